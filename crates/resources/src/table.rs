//! Every resource of a folder, by type and name.

use std::cmp::Reverse;
use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Position, quote};
use crate::reference::Reference;
use crate::source::{self, File};
use crate::xml::Element;
use crate::{Configuration, Diagnostic};

/// What stands in for the framework and the libraries: `@android:` resources, the default theme and
/// common styles.
pub(crate) static BUILT_IN: LazyLock<Table> = LazyLock::new(|| {
    let files = [
        ("<built-in>/values/values.xml", include_str!("builtin/values.xml")),
        ("<built-in>/values/theme.xml", include_str!("builtin/theme.xml")),
        ("<built-in>/values/motion.xml", include_str!("builtin/motion.xml")),
        ("<built-in>/values/widgets.xml", include_str!("builtin/widgets.xml")),
        ("<built-in>/values/drawables.xml", include_str!("builtin/drawables.xml")),
    ];
    let files = files.map(|(path, text)| source::in_memory(path.as_ref(), text.as_bytes()));
    Table::new(files.into_iter().flatten().map(Arc::new).collect(), Configuration::new())
});

/// One definition of a resource: a whole file, or an element of a values file.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) file: Arc<File>,
    pub(crate) element: Option<Arc<Element>>,
}

/// The definitions of a set of folders.
#[derive(Debug, Default)]
pub(crate) struct Index {
    kinds: FxHashMap<Box<str>, FxHashMap<Arc<str>, Vec<Definition>>>,
    /// What is wrong in the values files.
    pub(crate) problems: Vec<Diagnostic>,
}

#[derive(Debug)]
pub(crate) struct Table {
    pub(crate) files: Vec<Arc<File>>,
    pub(crate) configuration: Configuration,
    default: OnceLock<Index>,
    special: OnceLock<Index>,
    ids: OnceLock<FxHashSet<Box<str>>>,
}

impl Table {
    pub(crate) fn new(mut files: Vec<Arc<File>>, configuration: Configuration) -> Self {
        files.sort_by(|a, b| (a.module, &a.path).cmp(&(b.module, &b.path)));
        let (default, special, ids) = Default::default();
        Self { files, configuration, default, special, ids }
    }

    /// Whether the file's folder suits the configuration.
    pub(crate) fn applies(&self, file: &File) -> bool {
        file.qualifiers.apply(&self.configuration)
    }

    /// The folders that suit the configuration.
    pub(crate) fn default_index(&self) -> &Index {
        self.default.get_or_init(|| Index::new(self.files.iter().filter(|it| self.applies(it))))
    }

    /// The other folders. Translations can be many, so they are read only for a missing name.
    pub(crate) fn special_index(&self) -> &Index {
        self.special.get_or_init(|| Index::new(self.files.iter().filter(|it| !self.applies(it))))
    }

    /// The definition that suits `density` best, from a special folder only if no other has one.
    pub(crate) fn find(&self, kind: &str, name: &str, density: f64) -> Option<&Definition> {
        let all = self.default_index().get(kind, name);
        let all = all.or_else(|| self.special_index().get(kind, name))?;
        let fit =
            |file: &File| (file.qualifiers.fit(&self.configuration, density), Reverse(file.module));
        all.iter().max_by_key(|definition| fit(&definition.file))
    }

    /// The ids that layouts give to views or that values files declare.
    pub(crate) fn ids(&self) -> &FxHashSet<Box<str>> {
        self.ids.get_or_init(|| {
            let mut ids: FxHashSet<_> = self.names("id").map(Box::from).collect();
            let layouts = self.files.iter().filter(|file| file.kind == "layout");
            let mut open: Vec<_> = layouts.filter_map(|file| file.document().ok()).collect();
            while let Some(element) = open.pop() {
                let values = element.attributes.iter().map(|attribute| attribute.raw.text());
                let new = values.filter(|value| value.starts_with("@+"));
                let named = new.chain(element.literal("android:id"));
                ids.extend(named.map(|id| Reference::parse(id, "id").name.into()));
                open.extend(element.children.iter().cloned());
            }
            ids
        })
    }

    pub(crate) fn names(&self, kind: &str) -> impl Iterator<Item = &str> + use<'_> {
        let indexes = [self.default_index(), self.special_index()];
        let kinds = indexes.map(|index| index.kinds.get(kind));
        kinds.into_iter().flatten().flat_map(|names| names.keys().map(|name| &**name))
    }
}

impl Index {
    fn new<'a>(files: impl Iterator<Item = &'a Arc<File>>) -> Self {
        let mut index = Self::default();
        for file in files {
            if file.kind != "values" {
                index.add(file.kind, &file.name, Definition { file: file.clone(), element: None });
                continue;
            }
            match file.document() {
                Ok(root) if &*root.name == "resources" => {
                    root.children.iter().for_each(|element| index.declare(file, element));
                }
                Ok(root) => index.problems.push(root.at.warning(format!(
                    "a values file starts with <resources>, not {}; the file is ignored",
                    quote(&root.name)
                ))),
                Err(error) => index.problems.push(error),
            }
        }
        index
    }

    fn get(&self, kind: &str, name: &str) -> Option<&[Definition]> {
        Some(self.kinds.get(kind)?.get(name)?)
    }

    /// The type, name and definition of every resource.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = (&str, &str, &Definition)> {
        self.kinds.iter().flat_map(|(kind, names)| {
            names
                .iter()
                .flat_map(move |(name, all)| all.iter().map(move |it| (&**kind, &**name, it)))
        })
    }

    fn declare(&mut self, file: &Arc<File>, element: &Arc<Element>) {
        let kind = match &*element.name {
            "eat-comment" | "skip" | "public" | "public-group" | "java-symbol" | "add-resource"
            | "overlayable" | "declare-styleable" | "attr" => return,
            "item" => element.literal("type"),
            "string-array" | "integer-array" | "array" => Some("array"),
            kind @ ("bool" | "color" | "dimen" | "drawable" | "fraction" | "id" | "integer"
            | "macro" | "plurals" | "string" | "style") => Some(kind),
            other => {
                let cause = format!("{} is not a type of value, and is ignored", quote(other));
                return self.problems.push(element.at.warning(cause));
            }
        };
        let (Some(kind), Some(name)) = (kind, element.literal("name")) else {
            let missing = if kind.is_some() { "name" } else { "type" };
            let cause = format!("<{}> has no `{missing}`, and is ignored", element.name);
            return self.problems.push(element.at.warning(cause));
        };
        if element.literal("product").is_none_or(|product| product == "default") {
            self.add(kind, name, Definition { file: file.clone(), element: Some(element.clone()) });
        }
    }

    fn add(&mut self, kind: &str, name: &str, definition: Definition) {
        let all = self.kinds.entry(kind.into()).or_default().entry(name.into()).or_default();
        let folder = definition.file.folder();
        match all.iter().find(|other| other.file.folder() == folder) {
            None => all.push(definition),
            Some(first) if kind == "id" || first.file.module != definition.file.module => {}
            Some(first) => self.problems.push(definition.position().warning(format!(
                "{} is already defined at {}, which is the one that counts",
                quote(&format!("@{kind}/{name}")),
                first.position()
            ))),
        }
    }
}

impl Definition {
    pub(crate) fn position(&self) -> Position {
        self.element.as_ref().map_or_else(|| self.file.start(), |element| element.at.clone())
    }
}
