//! Following `@type/name` and `?attr/name` to a value.

use std::fmt;
use std::sync::Arc;

use crate::diagnostic::{Position, nearest, quote};
use crate::limits;
use crate::load::Load;
use crate::table::{BUILT_IN, Definition};
use crate::value::{Data, Value};
use crate::view::preview::sample;
use crate::xml::{Attribute, Raw};

/// A reference to a resource, or with the type `attr` to an item of the theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reference<'a> {
    pub(crate) framework: bool,
    pub(crate) kind: &'a str,
    pub(crate) name: &'a str,
}

impl<'a> Reference<'a> {
    /// Reads `[@|?][+|*][package:][type/]name`, where `kind` is the type if none is written.
    pub(crate) fn parse(text: &'a str, kind: &'a str) -> Self {
        let text = text.trim_start_matches(['@', '?', '+', '*']);
        let (package, rest) = text.split_once(':').unwrap_or(("", text));
        // The package may also follow the type: `@style/android:Theme`.
        let (kind, package) = package.split_once('/').unwrap_or((kind, package));
        let (kind, name) = rest.split_once('/').unwrap_or((kind, rest));
        Self { framework: package == "android", kind, name }
    }
}

impl fmt::Display for Reference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.kind == "attr" { '?' } else { '@' };
        let package = if self.framework { "android:" } else { "" };
        write!(f, "{sign}{package}{}/{}", self.kind, self.name)
    }
}

/// What one step along a chain of references comes to.
enum Step {
    Arrived(Data),
    /// Another value, and its place unless it is built in.
    Next(Raw, Option<Position>),
}

impl<'a> Load<'a> {
    /// The value of `attribute`. What cannot be resolved is reported.
    pub(crate) fn resolve(&self, attribute: &Attribute) -> Option<Value<'a>> {
        let (mut raw, mut origin) = (attribute.raw.clone(), attribute.at.clone());
        let mut chain: Vec<Raw> = Vec::new();
        loop {
            self.spend(&attribute.at, 1 + raw.text().len() / limits::BYTES_PER_STEP)?;
            let (next, at) = match self.step(&raw, &origin)? {
                Step::Next(next, at) => (next, at),
                Step::Arrived(data) => {
                    let Attribute { name, at, .. } = attribute.clone();
                    return Some(Value { load: self.clone(), name, at, origin, data });
                }
            };
            chain.push(std::mem::replace(&mut raw, next));
            if let Some(first) = chain.iter().position(|seen| seen.text() == raw.text()) {
                let names: Vec<_> = chain[first..].iter().chain([&raw]).map(Raw::text).collect();
                let cause = format!("references form a cycle: {}", names.join(" > "));
                return self.fail(&at.unwrap_or(origin), cause);
            } else if chain.len() > limits::CHAIN {
                let cause =
                    format!("more than the limit of {} references in a chain", limits::CHAIN);
                return self.fail(&attribute.at, cause);
            }
            origin = at.unwrap_or(origin);
        }
    }

    /// The value of `text`, such as `?attr/colorAccent`, as if it were written at `at`.
    pub(crate) fn value(&self, text: &str, at: &Position) -> Option<Value<'a>> {
        let text: Arc<str> = text.into();
        self.resolve(&Attribute { name: text.clone(), raw: Raw::Quoted(text), at: at.clone() })
    }

    fn step(&self, raw: &Raw, at: &Position) -> Option<Step> {
        let text = raw.text();
        let literal = match raw {
            Raw::Inline(element) => return Some(Step::Arrived(Data::Xml(element.clone()))),
            Raw::Declared(element) if element.name.ends_with("array") => {
                return Some(Step::Arrived(Data::Array(element.clone())));
            }
            _ => Step::Arrived(Data::Literal(raw.clone())),
        };
        if text == "@null" || text == "@empty" {
            Some(Step::Arrived(Data::Null))
        } else if let Some(expression) = text.strip_prefix("@{").or(text.strip_prefix("@={")) {
            self.binding_default(expression, at)
        } else if text.starts_with('@') && text.contains('/') {
            self.follow(Reference::parse(text, ""), at)
        } else if text.strip_prefix('?').is_some_and(is_name) {
            self.follow(Reference::parse(text, "attr"), at)
        } else {
            Some(literal)
        }
    }

    fn binding_default(&self, expression: &str, at: &Position) -> Option<Step> {
        let default = expression.strip_suffix('}').and_then(|expression| {
            let last = expression.rsplit_once(',')?.1.trim_start();
            last.strip_prefix("default")?.trim_start().strip_prefix('=')
        });
        let Some(default) = default else {
            self.warn(at, "a data-binding expression is not evaluated; the attribute is ignored");
            return None;
        };
        Some(Step::Next(Raw::Quoted(default.trim().trim_matches(['`', '"', '\'']).into()), None))
    }

    fn follow(&self, reference: Reference<'_>, at: &Position) -> Option<Step> {
        let Reference { framework, kind, name } = reference;
        match kind {
            "id" if framework => Some(Step::Arrived(Data::Id(format!("android:{name}").into()))),
            "id" => Some(Step::Arrived(Data::Id(name.into()))),
            "sample" if self.resources.preview => {
                Some(Step::Next(Raw::Quoted(sample(name).into()), None))
            }
            "style" => Some(Step::Arrived(Data::Style(self.style(reference, at)?))),
            "attr" => {
                let Some(item) = self.theme.attribute(reference) else {
                    let name = quote(&reference.to_string());
                    self.warn(at, format!("cannot resolve {name}: the theme does not set it"));
                    return None;
                };
                let at = (!item.built_in).then(|| item.attribute.at.clone());
                Some(Step::Next(item.attribute.raw.clone(), at))
            }
            _ => {
                let definition = self.find(reference, at)?;
                let Some(element) = &definition.element else {
                    return Some(Step::Arrived(Data::File(definition.file.clone())));
                };
                Some(match &element.children[..] {
                    [inline] if framework => Step::Arrived(Data::Xml(inline.clone())),
                    _ if framework => Step::Next(Raw::Declared(element.clone()), None),
                    _ => Step::Next(Raw::Declared(element.clone()), Some(element.at.clone())),
                })
            }
        }
    }

    /// The definition that `reference` means, or a warning at `at`.
    pub(crate) fn find(&self, reference: Reference<'_>, at: &Position) -> Option<&'a Definition> {
        let Reference { framework, kind, name } = reference;
        let table = if framework { &*BUILT_IN } else { &*self.resources.table };
        let shown = || quote(&reference.to_string());
        let Some(definition) = table.find(kind, name, self.density()) else {
            let why =
                if framework { "it is not built in" } else { "the folder does not define it" };
            let cause = format!("cannot resolve {}: {why}", shown());
            self.suggest(at, cause, || nearest(name, table.names(kind)));
            return None;
        };
        let file = &definition.file;
        if !table.applies(file) && self.is_default_configuration(at) {
            let folder = file.folder();
            self.warn(at, format!("{} has no default; the one in `{folder}` is used", shown()));
        }
        Some(definition)
    }

    fn is_default_configuration(&self, at: &Position) -> bool {
        let table = &self.resources.table;
        let modules = 0..=table.files.last().map_or(0, |last| last.module);
        let place = |module| {
            table.files.binary_search_by(|it| (it.module, &it.path).cmp(&(module, &at.file)))
        };
        modules
            .filter_map(|module| place(module).ok())
            .any(|index| table.applies(&table.files[index]))
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_.:/".contains(c))
}
