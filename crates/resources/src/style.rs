//! Styles with their parents folded in, and themes as stacks of styles.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::diagnostic::{Position, quote};
use crate::limits;
use crate::load::Load;
use crate::reference::Reference;
use crate::table::{BUILT_IN, Table};
use crate::xml::{Attribute, Element, Raw};

/// The parts of a library style's name that only say which library it is from.
const FAMILIES: [&str; 9] = [
    "Base",
    "AppCompat",
    "Material",
    "MaterialComponents",
    "Material3",
    "Design",
    "Holo",
    "DeviceDefault",
    "Light",
];

/// Theme attributes that libraries keep equal.
const SYNONYMS: [[&str; 2]; 2] =
    [["colorAccent", "colorSecondary"], ["colorPrimaryDark", "colorPrimaryVariant"]];

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) attribute: Attribute,
    pub(crate) built_in: bool,
}

/// The items of a style and of all its ancestors, by name.
#[derive(Debug, Default)]
pub(crate) struct Style {
    pub(crate) items: BTreeMap<Arc<str>, Item>,
}

/// A style's element, and whether it is built in.
type Link<'a> = (&'a Arc<Element>, bool);

impl<'a> Load<'a> {
    pub(crate) fn style(&self, reference: Reference<'_>, at: &Position) -> Option<Arc<Style>> {
        self.fold_style(self.find_style(reference, at)?)
    }

    pub(crate) fn fold_style(&self, link: Link<'a>) -> Option<Arc<Style>> {
        let key = Arc::as_ptr(link.0);
        if let Some(style) = self.state.styles.borrow().get(&key) {
            return Some(style.clone());
        }
        let mut style = Style::default();
        for (element, built_in) in self.ancestry(link)? {
            self.spend(&element.at, element.children.len())?;
            // Of two items with one name in one style, the later counts.
            for item in element.children.iter().rev().filter(|item| &*item.name == "item") {
                let Some(name) = item.literal("name") else {
                    self.warn(&item.at, "<item> has no `name`, and is ignored");
                    continue;
                };
                let name = item_name(Reference::parse(name, "attr"));
                let (raw, at) = (Raw::Declared(item.clone()), item.at.clone());
                let attribute = Attribute { name: name.as_str().into(), raw, at };
                style.items.entry(name.into()).or_insert(Item { attribute, built_in });
            }
        }
        if style.items.len() > limits::STYLE_ITEMS {
            let cause = format!("more than the limit of {} items in a style", limits::STYLE_ITEMS);
            return self.fail(&link.0.at, cause);
        }
        let style = Arc::new(style);
        self.state.styles.borrow_mut().insert(key, style.clone());
        Some(style)
    }

    /// The style, its parent, and so on up.
    fn ancestry(&self, first: Link<'a>) -> Option<Vec<Link<'a>>> {
        let mut chain = vec![first];
        let mut link = first;
        while let Some(parent) = self.parent_style(link) {
            let seen = chain.iter().position(|(element, _)| Arc::ptr_eq(element, parent.0));
            chain.push(parent);
            if let Some(start) = seen {
                let names: Vec<_> = chain[start..].iter().map(|link| style_name(link.0)).collect();
                let cause = format!("style parents form a cycle: {}", names.join(" > "));
                return self.fail(&link.0.at, cause);
            } else if chain.len() > limits::CHAIN {
                let cause = format!("more than the limit of {} style parents", limits::CHAIN);
                return self.fail(&first.0.at, cause);
            }
            link = parent;
        }
        Some(chain)
    }

    fn parent_style(&self, (element, built_in): Link<'a>) -> Option<Link<'a>> {
        match element.literal("parent") {
            Some("" | "@null") => None,
            Some(parent) => {
                let mut parent = Reference::parse(parent, "style");
                parent.framework |= built_in;
                self.find_style(parent, &element.at)
            }
            None => {
                let (name, _) = style_name(element).rsplit_once('.')?;
                let own = self.own_style(name).filter(|_| !built_in);
                own.or_else(|| Some((library_style(name)?, true)))
            }
        }
    }

    fn own_style(&self, name: &str) -> Option<Link<'a>> {
        let definition = self.resources.table.find("style", name, self.density())?;
        Some((definition.element.as_ref()?, false))
    }

    fn find_style(&self, reference: Reference<'_>, at: &Position) -> Option<Link<'a>> {
        let own = self.own_style(reference.name).filter(|_| !reference.framework);
        let is_library = reference.framework || is_library_name(reference.name);
        if own.is_none() && is_library {
            let style = library_style(reference.name);
            if style.is_none() {
                let name = quote(reference.name);
                self.warn(at, format!("the library style {name} is not built in, and is ignored"));
            }
            return Some((style?, true));
        }
        Some((self.find(Reference { kind: "style", ..reference }, at)?.element.as_ref()?, false))
    }
}

fn style_name(element: &Element) -> &str {
    element.literal("name").unwrap_or_default()
}

fn item_name(reference: Reference<'_>) -> String {
    [if reference.framework { "android:" } else { "app:" }, reference.name].concat()
}

fn is_library_name(name: &str) -> bool {
    name.starts_with("CardView")
        || name.split('.').any(|part| !matches!(part, "Base" | "Light") && FAMILIES.contains(&part))
}

/// The built-in style of that name, or else the one for the same thing in any library:
/// `TextAppearance.Large` serves for `Base.TextAppearance.AppCompat.Large`.
fn library_style(name: &str) -> Option<&'static Arc<Element>> {
    let get = |name: &str| BUILT_IN.find("style", name, 1.0)?.element.as_ref();
    let parts: Vec<_> = name.split('.').filter(|part| !FAMILIES.contains(part)).collect();
    get(name).or_else(|| match parts[..] {
        ["ThemeOverlay", "Dark", ..] => get("ThemeOverlay.Dark"),
        ["ThemeOverlay", ..] if name.contains(".Light") => get("ThemeOverlay.Light"),
        // These change what a plain `<Button>` looks like.
        ["Theme", ..] if name.contains(".Material3") => get("Theme.Material3"),
        ["Theme", ..] if name.contains(".MaterialComponents") && !name.ends_with(".Bridge") => {
            get("Theme.MaterialComponents")
        }
        // The default theme lies beneath every other, so these have nothing to add.
        ["Theme" | "ThemeOverlay", ..] => get("Theme"),
        _ => get(&parts.join(".")),
    })
}

/// Whether the library theme that an app's theme descends from is a dark one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shade {
    Light,
    Dark,
    /// It follows the time of day, and it is night.
    Night,
}

pub(crate) fn shade(load: &Load<'_>, theme: &str) -> Shade {
    let mut reference = Reference::parse(theme, "style");
    for _ in 0..limits::CHAIN {
        let Some((own, _)) = load.own_style(reference.name).filter(|_| !reference.framework) else {
            break;
        };
        let implied = || style_name(own).rsplit_once('.').map_or("", |(parent, _)| parent);
        reference = Reference::parse(own.literal("parent").unwrap_or_else(implied), "style");
    }
    let has = |word| reference.name.split('.').any(|part| part == word);
    match (
        has("Theme") && (reference.framework || is_library_name(reference.name)),
        has("DayNight"),
    ) {
        (true, true) if load.resources.table.configuration.night => Shade::Night,
        (true, false) if !has("Light") => Shade::Dark,
        _ => Shade::Light,
    }
}

/// The styles in which `?attr/name` is looked up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Theme(Option<Arc<(Arc<Style>, Theme)>>);

impl Theme {
    /// This theme with `style` laid over it.
    pub(crate) fn with(&self, style: Arc<Style>) -> Self {
        Self(Some(Arc::new((style, self.clone()))))
    }

    fn layers(&self) -> impl Iterator<Item = &Style> {
        std::iter::successors(self.0.as_deref(), |(_, below)| below.0.as_deref())
            .map(|(style, _)| &**style)
    }

    /// The item of exactly that name, if the app's own styles set it.
    pub(crate) fn own_item(&self, name: &str) -> Option<&Item> {
        self.layers().find_map(|style| style.items.get(name).filter(|item| !item.built_in))
    }

    /// The item that `reference` means. Libraries mirror the framework's attributes, so an item of
    /// the other package or a synonym will do, unless it leads back to the one asked for.
    pub(crate) fn attribute(&self, reference: Reference<'_>) -> Option<&Item> {
        let mirrored = Reference { framework: !reference.framework, ..reference };
        let pair = SYNONYMS.iter().find(|pair| pair.contains(&reference.name));
        let synonyms = pair.into_iter().flatten();
        let synonyms = synonyms.map(|name| Reference { framework: false, name, ..reference });
        let exact = item_name(reference);
        let others: Vec<_> = [mirrored].into_iter().chain(synonyms).map(item_name).collect();
        self.layers().find_map(|style| {
            style.items.get(&*exact).or_else(|| {
                let mut items = others.iter().filter_map(|name| style.items.get(&**name));
                items.find(|item| item.built_in || !self.leads_to(item, &others))
            })
        })
    }

    /// Whether the item's chain of theme references reaches one of `names`, in either package.
    fn leads_to<'a>(&'a self, mut item: &'a Item, names: &[String]) -> bool {
        for _ in 0..limits::CHAIN {
            let text = item.attribute.raw.text();
            let next = Reference::parse(text, "attr");
            let spellings = [next.framework, !next.framework]
                .map(|framework| item_name(Reference { framework, ..next }));
            if !text.starts_with('?') {
                return false;
            } else if spellings.iter().any(|name| names.contains(name)) {
                return true;
            }
            let mut found = self
                .layers()
                .flat_map(|style| spellings.iter().filter_map(|it| style.items.get(&**it)));
            let Some(onward) = found.next() else { return false };
            item = onward;
        }
        true
    }
}

/// The style that is most likely the app's theme. The manifest would say, but it lies outside the
/// res folder.
pub(crate) fn guess_app_theme(table: &Table, density: f64) -> Option<&str> {
    let get = |name: &str| table.find("style", name, density)?.element.as_deref();
    if get("AppTheme").is_some() {
        return Some("AppTheme");
    }
    let extends_library_theme = |style: &&Element| {
        let parent = Reference::parse(style.literal("parent").unwrap_or_default(), "style");
        parent.name.split('.').next() == Some("Theme")
            && (parent.framework || get(parent.name).is_none())
    };
    let styles = table.default_index().definitions().filter(|(kind, ..)| *kind == "style");
    let mut themes: Vec<_> = styles.filter_map(|(_, name, _)| get(name)).collect();
    themes.retain(extends_library_theme);
    themes.dedup_by_key(|style| style_name(style));
    if themes.len() > 1 {
        let is_primary = |name: &str| Reference::parse(name, "attr").name == "colorPrimary";
        themes.retain(|style| style.children.iter().any(|item| is_primary(style_name(item))));
    }
    let [only] = themes[..] else { return None };
    let name = style_name(only);
    Some(name.strip_prefix("Base.").filter(|derived| get(derived).is_some()).unwrap_or(name))
}
