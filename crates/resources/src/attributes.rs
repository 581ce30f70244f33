//! The attributes of one element, with its styles beneath them, and a record of which were read.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use rendernode_tree::Color;
use rustc_hash::FxHashSet;

use crate::diagnostic::{Position, quote};
use crate::harmless::is_harmless;
use crate::load::Load;
use crate::style::Style;
use crate::value::Value;
use crate::xml::{Attribute, Element};

/// The attributes of an element, for a class that a program has registered.
///
/// A name is `android:name` for the framework's namespace and `app:name` for any other, whatever
/// prefixes the file uses. References, styles and the theme are resolved. A value of the wrong type
/// reads as `None` and gives a warning, as does an attribute that nothing reads.
#[derive(Debug)]
pub struct Attributes<'a> {
    pub(crate) load: Load<'a>,
    pub(crate) element: &'a Element,
    /// No two have the same name.
    entries: Vec<Entry>,
    /// Whether the theme supplies what is not set, as it does for views.
    themed: bool,
}

#[derive(Debug)]
struct Entry {
    attribute: Attribute,
    read: Cell<bool>,
}

impl Entry {
    fn new(attribute: &Attribute, read: bool) -> Self {
        Self { attribute: attribute.clone(), read: Cell::new(read) }
    }
}

impl<'a> Load<'a> {
    /// A reader of `element`'s own attributes. End with [`Attributes::finish`].
    pub(crate) fn attributes<'b>(&self, element: &'b Element) -> Attributes<'b>
    where
        'a: 'b,
    {
        self.spend(&element.at, element.attributes.len());
        let entries = element.attributes.iter().map(|it| Entry::new(it, false)).collect();
        Attributes { load: self.clone(), element, entries, themed: false }
    }
}

impl Attributes<'_> {
    /// Text, with its escapes replaced.
    pub fn string(&self, name: &str) -> Option<String> {
        self.get(name)?.string()
    }

    /// `true` or `false`.
    pub fn boolean(&self, name: &str) -> Option<bool> {
        self.get(name)?.boolean()
    }

    /// A whole number.
    pub fn integer(&self, name: &str) -> Option<i32> {
        self.get(name)?.integer()
    }

    /// A finite number.
    pub fn float(&self, name: &str) -> Option<f64> {
        self.get(name)?.float()
    }

    /// A length, in pixels.
    pub fn dimension(&self, name: &str) -> Option<f64> {
        self.get(name)?.dimension()
    }

    /// A time that is written in milliseconds.
    pub fn duration(&self, name: &str) -> Option<Duration> {
        self.get(name)?.duration()
    }

    /// A colour, or the default colour of a colour list.
    pub fn color(&self, name: &str) -> Option<Color> {
        self.get(name)?.color()
    }

    /// The name in `@id/name`, as [`Tree::find`](rendernode_tree::Tree::find) takes it.
    pub fn id(&self, name: &str) -> Option<Arc<str>> {
        self.get(name)?.id()
    }
}

impl<'a> Attributes<'a> {
    /// The value of an attribute, which now counts as read.
    pub(crate) fn get(&self, name: &str) -> Option<Value<'a>> {
        let attribute = match self.entry(name) {
            Some(entry) => {
                entry.read.set(true);
                &entry.attribute
            }
            None if self.themed => &self.load.theme.own_item(name)?.attribute,
            None => return None,
        };
        self.load.resolve(attribute)
    }

    /// The first of `names` that has a value. All count as read.
    pub(crate) fn first(&self, names: &[&str]) -> Option<Value<'a>> {
        self.ignore(names);
        names.iter().find_map(|name| self.get(name))
    }

    /// [`get`](Self::get), with a warning if the attribute is not there.
    pub(crate) fn required(&self, name: &str) -> Option<Value<'a>> {
        if !self.has(name) {
            self.warn(format!("{} needs `{name}`", quote(&format!("<{}>", self.element.name))));
        }
        self.get(name)
    }

    pub(crate) fn pixel_size(&self, name: &str) -> Option<f64> {
        self.get(name)?.pixel_size()
    }

    pub(crate) fn choice<T: Clone>(&self, name: &str, options: &[(&str, T)]) -> Option<T> {
        self.get(name)?.choice(options)
    }

    /// Whether the attribute is set. It does not count as read.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    /// The names of all that are set.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| &*entry.attribute.name)
    }

    /// Counts attributes as read that make no difference here.
    pub(crate) fn ignore(&self, names: &[&str]) {
        names.iter().filter_map(|name| self.entry(name)).for_each(|entry| entry.read.set(true));
    }

    /// Where the element is.
    pub(crate) fn at(&self) -> &'a Position {
        &self.element.at
    }

    /// A warning at the element.
    pub(crate) fn warn(&self, cause: impl Into<String>) {
        self.load.warn(self.at(), cause);
    }

    /// Lays `style` beneath all that is set so far.
    pub(crate) fn underlay(&mut self, style: &Style) {
        let own = style.items.values().filter(|item| !item.built_in).count();
        if self.load.spend(self.at(), own).is_some() {
            let set: FxHashSet<_> = self.names().collect();
            let unset = style.items.values().filter(|item| !set.contains(&*item.attribute.name));
            let added: Vec<_> = unset.map(|it| Entry::new(&it.attribute, it.built_in)).collect();
            self.entries.extend(added);
        }
    }

    /// Lays the element's `style` beneath its attributes, and the theme beneath that.
    pub(crate) fn apply_style(&mut self) {
        if let Some(style) = self.get("style").and_then(|value| value.style()) {
            self.underlay(&style);
        }
        self.themed = true;
    }

    /// Drops the attributes that `is_replaced` names, and takes those of `other` in their place.
    pub(crate) fn replace(&mut self, other: &Attributes<'_>, is_replaced: impl Fn(&str) -> bool) {
        self.entries.retain(|entry| !is_replaced(&entry.attribute.name));
        for entry in other.entries.iter().filter(|entry| is_replaced(&entry.attribute.name)) {
            self.entries.push(Entry::new(&entry.attribute, entry.read.replace(true)));
        }
    }

    /// Puts `attribute` in place of those that `is_replaced` names.
    pub(crate) fn overlay(&mut self, attribute: &Attribute, is_replaced: impl Fn(&str) -> bool) {
        self.entries.retain(|entry| !is_replaced(&entry.attribute.name));
        self.entries.push(Entry::new(attribute, false));
    }

    /// An attribute as it is written, for one whose reference is not to be followed.
    pub(crate) fn written(&self, name: &str) -> Option<&str> {
        Some(self.entry(name)?.attribute.raw.text())
    }

    /// Takes the attributes that nothing has read and that could change the picture.
    pub(crate) fn take_unread(&self) -> impl Iterator<Item = &Attribute> {
        let unread = self.entries.iter().filter(|entry| !entry.read.replace(true));
        unread.map(|entry| &entry.attribute).filter(|attribute| !is_harmless(attribute))
    }

    /// Warns of each attribute that nothing has read and that could change the picture.
    pub(crate) fn finish(&self) {
        for Attribute { name, at, .. } in self.take_unread() {
            // An item of a style is reported once, not once for each class that uses it.
            let is_own = self.element.attributes.iter().any(|own| own.at == *at);
            let class = self.element.name.rsplit('.').next().unwrap_or_default();
            let place = if is_own {
                format!(" on {}", quote(class))
            } else {
                " where this style is used".into()
            };
            self.load.warn(at, format!("{} is not supported{place}, and is ignored", quote(name)));
        }
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| &*entry.attribute.name == name)
    }
}
