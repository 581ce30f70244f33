//! The walk over a layout file and the files that it includes.

use std::sync::Arc;

use rendernode_layout::{Layout, LayoutParams, Target};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{NodeId, Tree, Visibility, prop};
use rustc_hash::FxHashMap;

use super::{View, behaviour, canonical_class, census, common, extends, preview};
use crate::diagnostic::{Position, quote};
use crate::load::Load;
use crate::motion_scene::Description;
use crate::value::Value;
use crate::xml::Element;
use crate::{Attributes, Resources, layout, widget};

/// What a view takes from the one that it is in.
#[derive(Clone, Copy)]
struct Parent {
    /// `None` at the top of the file, where views stay detached until all has gone well.
    node: Option<NodeId>,
    clips_children: bool,
    right_to_left: bool,
}

struct Inflater<'a> {
    tree: &'a mut Tree,
    layout: &'a mut Layout,
    /// The views at the top of the file.
    roots: Vec<NodeId>,
    /// Whether a `<merge>` is above them.
    merges: bool,
    /// Every view, with the place of its element.
    views: Vec<(NodeId, Position)>,
}

pub(super) fn detached(file: &Value<'_>, tree: &mut Tree, layout: &mut Layout) -> Option<NodeId> {
    let Inflater { roots, merges, .. } = build(file, tree, layout)?;
    if let ([root], false) = (&roots[..], merges) {
        return Some(*root);
    }
    let frame = tree.create();
    // The frame stands for the parent, so that of one scene must match that of the next.
    _ = tree.set_name(frame, "<merge>");
    let filled = file.load.require(&file.at, layout.set_params(tree, frame, LayoutParams::fill()));
    let framed = adopt(file, tree, frame, &roots).and(filled);
    if framed.is_none() {
        discard(tree, &[frame]);
    }
    framed.map(|()| frame)
}

pub(super) fn attached(
    file: &Value<'_>,
    tree: &mut Tree,
    layout: &mut Layout,
    parent: NodeId,
) -> Option<Vec<NodeId>> {
    let roots = build(file, tree, layout)?.roots;
    adopt(file, tree, parent, &roots).map(|()| roots)
}

/// Inflates the file on a phone's screen of its own, and reports what layout has to settle.
pub(crate) fn check(file: &Value<'_>) -> Option<()> {
    const SCREEN: Size = Size::new(360.0, 640.0);
    let (load, mut tree, mut layout) = (&file.load, Tree::new(), Layout::new());
    let Inflater { roots, views, .. } = build(file, &mut tree, &mut layout)?;
    let screen = tree.root();
    adopt(file, &mut tree, screen, &roots)?;
    load.require(&file.at, tree.set(screen, prop::SIZE, SCREEN * load.density()))?;
    load.require(&file.at, layout.update(&mut tree))?;
    let places: FxHashMap<_, _> = views.into_iter().collect();
    for warning in layout.warnings() {
        let first = warning.views.first().and_then(|view| match view {
            Target::Node(node) => Some(*node),
            Target::Id(id) => tree.find(warning.container, id),
            _ => None,
        });
        // The siblings of a file's outermost views are in the file that includes it.
        if warning.container != screen {
            let at = places.get(&first.unwrap_or(warning.container));
            load.warn(at.unwrap_or(&file.at), warning.to_string());
        }
    }
    Some(())
}

/// Makes the views of the file. Those at its top are left detached.
fn build<'a>(file: &Value<'_>, tree: &'a mut Tree, layout: &'a mut Layout) -> Option<Inflater<'a>> {
    census::take(file);
    let right_to_left = file.load.resources.table.configuration.is_right_to_left();
    let parent = Parent { node: None, clips_children: true, right_to_left };
    let mut inflater =
        Inflater { tree, layout, roots: Vec::new(), merges: false, views: Vec::new() };
    let built = inflater.file(&file.load, file, parent, None);
    if built.is_none() || file.load.has_failed() {
        discard(inflater.tree, &inflater.roots);
        return None;
    }
    Some(inflater)
}

fn adopt(file: &Value<'_>, tree: &mut Tree, parent: NodeId, roots: &[NodeId]) -> Option<()> {
    let appended = roots.iter().try_for_each(|&root| tree.append(parent, root));
    if appended.is_err() {
        discard(tree, roots);
    }
    file.load.require(&file.at, appended)
}

fn discard(tree: &mut Tree, nodes: &[NodeId]) {
    for &node in nodes {
        // Only a node that a registered class has already freed can be refused.
        _ = tree.remove(node);
    }
}

impl Inflater<'_> {
    fn file(
        &mut self,
        load: &Load<'_>,
        file: &Value<'_>,
        parent: Parent,
        include: Option<&Attributes<'_>>,
    ) -> Option<()> {
        file.read_xml("a layout", |root| {
            let root = without_binding(load, root)?;
            let is_outermost = parent.node.is_none() && include.is_none();
            if &*root.name == "merge" && !(is_outermost && stand_in(load, root).is_some()) {
                // A merge has no view for the attributes of an include to go to.
                self.merges |= parent.node.is_none();
                self.children(load, root, parent);
                Some(())
            } else {
                self.element(load, root, parent, include)
            }
        })
    }

    fn children(&mut self, load: &Load<'_>, element: &Element, parent: Parent) {
        if load.spend(&element.at, element.children.len()).is_some() {
            for child in element.children.iter().filter(|child| is_view(child)) {
                self.element(load, child, parent, None);
            }
        }
    }

    fn element(
        &mut self,
        load: &Load<'_>,
        element: &Element,
        parent: Parent,
        include: Option<&Attributes<'_>>,
    ) -> Option<()> {
        load.nested(element, || {
            let mut attributes = load.attributes(element);
            if load.resources.preview {
                preview::overlay(&mut attributes);
            }
            if let Some(include) = include {
                take_overrides(&mut attributes, include);
            }
            // A view's own theme is in force for its style, and that may name a theme instead.
            let is_themed = apply_theme(&mut attributes);
            attributes.apply_style();
            if !is_themed {
                apply_theme(&mut attributes);
            }
            let load = attributes.load.clone();
            match &*element.name {
                "include" => self.include(&attributes, parent),
                "merge" | "layout" if stand_in(&load, element).is_none() => {
                    load.unsupported(element)
                }
                _ => {
                    let description = Description::read(&attributes);
                    let inner = self.view(attributes, parent)?;
                    self.children(&load, element, inner);
                    description.apply(self.tree, self.layout, inner.node?, inner.right_to_left);
                    Some(())
                }
            }
        })
    }

    fn include(&mut self, attributes: &Attributes<'_>, parent: Parent) -> Option<()> {
        let file = attributes.required("layout")?;
        self.file(&attributes.load, &file, parent, Some(attributes))?;
        for unread in attributes.take_unread() {
            let name = quote(&unread.name);
            let cause = format!("as on Android, {name} has no effect on this <include>");
            attributes.load.warn(&unread.at, cause);
        }
        Some(())
    }

    /// Makes the node of one view, without its children.
    fn view(&mut self, attributes: Attributes<'_>, parent: Parent) -> Option<Parent> {
        let (load, element) = (attributes.load.clone(), attributes.element);
        census::admit(&load, &element.at, self.views.len() + 1)?;
        let node = match parent.node {
            Some(parent) => load.require(&element.at, self.tree.add_child(parent))?,
            None => *self.roots.push_mut(self.tree.create()),
        };
        self.views.push((node, element.at.clone()));
        load.require(&element.at, self.tree.set_clip_to_bounds(node, parent.clips_children))?;

        attributes.ignore(&["class"]);
        let tag = element.literal("class").filter(|_| &*element.name == "view");
        let tag = tag.or(stand_in(&load, element)).unwrap_or(&element.name);
        let class = canonical_class(tag);
        let contents = preview::contents(&attributes, class);
        let of_locale = load.resources.table.configuration.is_right_to_left();
        let directions = [
            ("ltr", Some(false)),
            ("rtl", Some(true)),
            ("locale", Some(of_locale)),
            ("inherit", None),
        ];
        let direction = attributes.choice("android:layoutDirection", &directions).flatten();
        let right_to_left = direction.unwrap_or(parent.right_to_left);
        let clips_children = attributes.boolean("android:clipChildren").unwrap_or(true);
        let mut view = View {
            tree: self.tree,
            layout: self.layout,
            node,
            attributes,
            tag,
            class,
            has_children: element.children.iter().any(|child| is_view(child)),
            right_to_left,
        };
        let holder = if contents.is_empty() { None } else { preview::holder(&mut view) };
        configure(&mut view, holder)?;
        for (file, count) in contents {
            let holder = Parent { node: holder, clips_children, right_to_left };
            (0..count).try_for_each(|_| self.file(&load, &file, holder, None));
        }
        Some(Parent { node: Some(node), clips_children, right_to_left })
    }
}

/// The class that a preview takes a `<merge>` for.
fn stand_in<'a>(load: &Load<'_>, element: &'a Element) -> Option<&'a str> {
    let is_previewed = load.resources.preview && &*element.name == "merge";
    Some(element.tool("parentTag").filter(|_| is_previewed)?.raw.text())
}

/// `holder` is the node that a preview fills, if it does.
fn configure(view: &mut View<'_>, holder: Option<NodeId>) -> Option<()> {
    let Resources { view_classes, view_aliases, .. } = view.attributes.load.resources;
    let registered = view_classes.get(view.tag).or_else(|| view_classes.get(view.class));
    let identified = common::identify(view);
    view.require(identified)?;
    if let Some(base) = view_aliases.get(view.tag).or_else(|| view_aliases.get(view.class)) {
        (view.tag, view.class) = (base, canonical_class(base));
    }
    let class = view.class;
    widget::apply(view);
    layout::apply(view);
    let applied = common::apply(view);
    view.require(applied)?;
    behaviour::apply(view, holder.unwrap_or(view.node));
    if let Some(build) = registered {
        let built =
            build(view).map_err(|error| format!("cannot build {}: {error}", quote(view.tag)));
        view.require(built)?;
    } else if class == "ViewStub" {
        // A stub shows nothing until the app's code inflates it.
        view.attributes.ignore(&["android:layout", "android:inflatedId"]);
        let hidden = view.tree.set_visibility(view.node, Visibility::Gone);
        view.require(hidden)?;
    } else if holder.is_none()
        && !matches!(class, "View" | "Space")
        && !layout::is_known(class)
        && !widget::is_known(class)
    {
        report_unknown_class(view);
    }
    ignore_leftovers(view);
    view.attributes.finish();
    Some(())
}

/// Passes over what is often left from another class or comes with a shared style, and does
/// nothing on Android either.
fn ignore_leftovers(view: &View<'_>) {
    let View { attributes, class, .. } = view;
    if *class == "View" {
        attributes.ignore(&["android:gravity"]);
    }
    if *class == "View" || widget::is_known(class) {
        attributes.ignore(&["android:orientation"]);
    }
    let plain = ["View", "FrameLayout", "LinearLayout", "RelativeLayout", "ConstraintLayout"];
    if plain.contains(class) || extends(class, "ImageView") {
        let is_of_text = |name: &&str| name.starts_with("android:text") || name.contains(":title");
        attributes.ignore(&attributes.names().filter(is_of_text).collect::<Vec<_>>());
    }
}

/// One warning serves for the class and for the attributes that only it would understand.
fn report_unknown_class(view: &View<'_>) {
    const LISTED: usize = 8;
    let stand_in = match view.has_children {
        true if view.attributes.has("app:layoutDescription") => "a MotionLayout",
        true => "a FrameLayout",
        false => "a plain box",
    };
    let mut cause = format!("unknown class {} is shown as {stand_in}", quote(view.tag));
    let unread: Vec<_> = view.attributes.take_unread().map(|it| quote(&it.name)).collect();
    if !unread.is_empty() {
        cause += &format!(", without {}", unread[..unread.len().min(LISTED)].join(", "));
    }
    if unread.len() > LISTED {
        cause += &format!(" and {} more", unread.len() - LISTED);
    }
    view.attributes.warn(cause);
}

/// Lays the element's theme, if it has one, over the one that it is in.
fn apply_theme(attributes: &mut Attributes<'_>) -> bool {
    let names = ["android:theme", "app:theme"];
    let is_set = names.iter().any(|name| attributes.has(name));
    if is_set && let Some(style) = attributes.first(&names).and_then(|theme| theme.style()) {
        attributes.load = attributes.load.themed(style);
    }
    is_set
}

/// As on Android, layout parameters are taken only from an include that gives both sizes.
fn take_overrides(root: &mut Attributes<'_>, include: &Attributes<'_>) {
    let is_sized = include.has("android:layout_width") && include.has("android:layout_height");
    root.replace(include, |name| match name {
        "android:id" | "android:visibility" | "android:theme" => include.has(name),
        _ => is_sized && name.contains(":layout_"),
    });
}

/// The view inside data binding's `<layout>` wrapper.
fn without_binding<'a>(load: &Load<'_>, root: &'a Arc<Element>) -> Option<&'a Element> {
    if &*root.name != "layout" {
        return Some(root);
    }
    let mut views = root.children.iter().filter(|child| &*child.name != "data");
    match (views.next(), views.next()) {
        (Some(view), None) => Some(view),
        _ => load.fail(&root.at, "<layout> must hold exactly one view"),
    }
}

pub(super) fn is_view(element: &Element) -> bool {
    !matches!(&*element.name, "requestFocus" | "tag")
}
