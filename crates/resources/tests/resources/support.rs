//! Short ways to write a folder and to look at what it loads as.

use rendernode_layout::Layout;
use rendernode_resources::{Diagnostic, Error, Resources};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{NodeId, Property, Tree, Value, prop};

const NAMESPACES: &str = concat!(
    r#" xmlns:android="http://schemas.android.com/apk/res/android""#,
    r#" xmlns:app="http://schemas.android.com/apk/res-auto""#,
    r#" xmlns:tools="http://schemas.android.com/tools""#,
    r#" xmlns:aapt="http://schemas.android.com/aapt""#,
);

/// Completes a file: the root gets the usual namespaces, and `FILL` stands for both layout sizes.
pub(crate) fn complete(xml: &str) -> String {
    let end = xml.find([' ', '\n', '/', '>']).unwrap_or(xml.len());
    let fill = r#"android:layout_width="match_parent" android:layout_height="match_parent""#;
    [&xml[..end], NAMESPACES, &xml[end..]].concat().replace("FILL", fill)
}

pub(crate) fn folder(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> Resources {
    Resources::from_memory(files.iter().map(|(path, xml)| (path.as_ref(), complete(xml.as_ref()))))
}

/// A folder of `layout/main.xml` and the contents of one values file.
pub(crate) fn with_values(main: &str, values: &str) -> Resources {
    let values = format!("<resources>{values}</resources>");
    folder(&[("layout/main.xml", main), ("values/values.xml", &values)])
}

pub(crate) struct Screen {
    pub(crate) tree: Tree,
    pub(crate) layout: Layout,
}

impl Screen {
    pub(crate) fn empty() -> Self {
        let mut tree = Tree::new();
        tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 400.0, 600.0)).unwrap();
        Self { tree, layout: Layout::new() }
    }

    pub(crate) fn of(resources: &Resources) -> Self {
        let mut screen = Self::empty();
        screen.add(resources, "main").unwrap();
        screen
    }

    pub(crate) fn add(&mut self, resources: &Resources, name: &str) -> Result<Vec<NodeId>, Error> {
        let root = self.tree.root();
        let added = resources.inflate_into(name, &mut self.tree, &mut self.layout, root)?;
        self.layout.update(&mut self.tree).unwrap();
        Ok(added)
    }

    pub(crate) fn node(&self, id: &str) -> NodeId {
        self.tree.find(self.tree.root(), id).unwrap_or_else(|| panic!("no view `{id}`"))
    }

    pub(crate) fn get<T: Value>(&self, id: &str, property: Property<T>) -> T {
        self.tree.get(self.node(id), property).unwrap()
    }
}

/// Why `layout/main` is refused. The tree must be as it was.
#[track_caller]
pub(crate) fn refusal(resources: &Resources) -> Diagnostic {
    let mut screen = Screen::empty();
    let result = screen.add(resources, "main");
    let Err(Error::Invalid(diagnostic)) = result else { panic!("not refused: {result:?}") };
    assert_eq!(screen.tree.node_count(), 1, "a refused load left nodes behind");
    diagnostic
}

/// Asserts a file, a line and a part of the cause for each diagnostic, in order of place.
#[track_caller]
pub(crate) fn assert_reports(
    found: impl IntoIterator<Item = Diagnostic>,
    expected: &[(&str, u32, &str)],
) {
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort();
    let matches = |(found, (file, line, cause)): (&Diagnostic, &(&str, u32, &str))| {
        found.file().ends_with(file) && found.line() == *line && found.cause().contains(cause)
    };
    let shown: Vec<_> = found.iter().map(Diagnostic::to_string).collect();
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(matches),
        "expected {expected:#?}, found {shown:#?}"
    );
}
