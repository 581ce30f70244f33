//! XML files as owned trees of elements that know where they stand.
//!
//! Prefixes are the author's choice, so attributes are renamed by their namespace's URI: `android:`
//! for the framework's, `app:` for an app's or a library's. Those of `tools:` are kept apart.

mod decode;
mod screen;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use roxmltree::{Document, Node, ParsingOptions};

use crate::diagnostic::{Position, quote};
use crate::{Diagnostic, limits};

const SCHEMAS: &str = "http://schemas.android.com/";

#[derive(Debug)]
pub(crate) struct Element {
    /// The tag, without a prefix.
    pub(crate) name: Box<str>,
    pub(crate) at: Position,
    pub(crate) attributes: Vec<Attribute>,
    /// The `tools:` attributes, named with no prefix.
    pub(crate) tools: Vec<Attribute>,
    pub(crate) children: Vec<Arc<Element>>,
    /// All text within, for the values and items of a `<resources>` file.
    pub(crate) text: Arc<str>,
    /// Where the text within lies among all the text of the file.
    pub(crate) text_range: Range<usize>,
}

/// An attribute, an item of a style or a value of a values file, as it is written.
#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub(crate) name: Arc<str>,
    pub(crate) raw: Raw,
    pub(crate) at: Position,
}

/// A value whose references are not yet followed.
#[derive(Clone, Debug)]
pub(crate) enum Raw {
    /// What stands between an attribute's quotes.
    Quoted(Arc<str>),
    /// An element of a values file.
    Declared(Arc<Element>),
    /// A resource written in place, inside `<aapt:attr>`.
    Inline(Arc<Element>),
}

impl Raw {
    pub(crate) fn text(&self) -> &str {
        match self {
            Self::Quoted(text) => text.trim(),
            Self::Declared(element) => element.text.trim(),
            Self::Inline(_) => "",
        }
    }
}

impl Element {
    /// An attribute as it is written, trimmed. For those that cannot be references.
    pub(crate) fn literal(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|it| &*it.name == name).map(|it| it.raw.text())
    }

    pub(crate) fn tool(&self, name: &str) -> Option<&Attribute> {
        self.tools.iter().find(|it| &*it.name == name)
    }
}

pub(crate) fn parse(file: &Arc<Path>, bytes: &[u8]) -> Result<Arc<Element>, Diagnostic> {
    let text = decode::decode(file, bytes)?;
    let mut cursor = Cursor::new(file, &text);
    screen::screen(&text).map_err(|(offset, cause)| cursor.advance(offset).error(cause))?;
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: limits::XML_NODES, ..Default::default() };
    let document = Document::parse_with_options(&text, options)
        .map_err(|error| malformed(&error, Cursor::new(file, &text)))?;
    let holds_values = document.root_element().tag_name().name() == "resources";
    convert(document.root_element(), 0, holds_values, &mut cursor)
}

fn malformed(error: &roxmltree::Error, mut cursor: Cursor<'_>) -> Diagnostic {
    use roxmltree::Error::{
        NoRootNode, NodesLimitReached, UnclosedRootNode, UnexpectedEndOfStream,
    };
    let place = error.pos();
    let mut at = Position { line: place.row, column: place.col, ..cursor.at.clone() };
    let cause = match error {
        NodesLimitReached => {
            return at.error(format!("more than the limit of {} XML nodes", limits::XML_NODES));
        }
        NoRootNode => "the file holds no element".to_owned(),
        UnclosedRootNode | UnexpectedEndOfStream => {
            at = cursor.advance(cursor.text.trim_end().len());
            "the file ends before its elements are closed".to_owned()
        }
        _ => error.to_string().replace(&format!(" at {place}"), ""),
    };
    at.error(format!("malformed XML: {cause}"))
}

fn convert(
    node: Node<'_, '_>,
    depth: usize,
    holds_values: bool,
    cursor: &mut Cursor<'_>,
) -> Result<Arc<Element>, Diagnostic> {
    let at = cursor.advance(node.range().start);
    if depth >= limits::NESTING {
        return Err(at.error(format!("elements nest deeper than the limit of {}", limits::NESTING)));
    }
    let (mut attributes, mut tools) = (Vec::new(), Vec::new());
    for attribute in node.attributes() {
        let is_tool = attribute
            .namespace()
            .is_some_and(|uri| uri.trim().strip_prefix(SCHEMAS) == Some("tools"));
        let (list, prefix) = match prefix(attribute.namespace()) {
            Some(prefix) => (&mut attributes, prefix),
            None if is_tool => (&mut tools, ""),
            None => continue,
        };
        list.push(Attribute {
            name: [prefix, attribute.name()].concat().into(),
            raw: Raw::Quoted(attribute.value().into()),
            at: cursor.advance(attribute.range().start),
        });
    }
    let mut children = Vec::new();
    let text_start = cursor.text_seen;
    for child in node.children() {
        if !child.is_element() {
            cursor.text_seen += child.text().filter(|_| child.is_text()).map_or(0, str::len);
            continue;
        }
        let element = convert(child, depth + 1, holds_values, cursor)?;
        if child.tag_name().namespace().and_then(|uri| uri.strip_prefix(SCHEMAS)) == Some("aapt") {
            attributes.push(inline_attribute(child, &element)?);
        } else {
            children.push(element);
        }
    }
    let text = if holds_values && matches!(depth, 1 | 2) {
        let runs = node.descendants().filter(Node::is_text).filter_map(|run| run.text());
        runs.collect::<String>().into()
    } else {
        Arc::default()
    };
    let (name, text_range) = (node.tag_name().name().into(), text_start..cursor.text_seen);
    Ok(Arc::new(Element { name, at, attributes, tools, children, text, text_range }))
}

/// The prefix under which the loader knows a namespace; `None` if its attributes are not meant for
/// a running app.
fn prefix(uri: Option<&str>) -> Option<&'static str> {
    let Some(uri) = uri else { return Some("") };
    match uri.trim().strip_prefix(SCHEMAS) {
        Some("apk/res/android") => Some("android:"),
        Some("tools") => None,
        _ if uri.starts_with("http://www.w3.org/") => None,
        _ => Some("app:"),
    }
}

fn inline_attribute(node: Node<'_, '_>, element: &Element) -> Result<Attribute, Diagnostic> {
    let (Some(name), [value]) = (element.literal("name"), &element.children[..]) else {
        return Err(element.at.error("<aapt:attr> needs a `name` and exactly one element"));
    };
    let name = match name.split_once(':') {
        None => format!("app:{name}"),
        Some((written, local)) => {
            let known = node.lookup_namespace_uri(Some(written)).and_then(|uri| prefix(Some(uri)));
            let unknown = || element.at.error(format!("unknown prefix in {}", quote(name)));
            [known.or((written == "android").then_some("android:")).ok_or_else(unknown)?, local]
                .concat()
        }
    };
    Ok(Attribute { name: name.into(), raw: Raw::Inline(value.clone()), at: element.at.clone() })
}

/// Turns rising byte offsets into lines and columns, in one pass over the text.
struct Cursor<'a> {
    text: &'a str,
    offset: usize,
    at: Position,
    /// The bytes of text between the tags that have been converted.
    text_seen: usize,
}

impl<'a> Cursor<'a> {
    fn new(file: &Arc<Path>, text: &'a str) -> Self {
        Self { text, offset: 0, at: Position::start_of(file), text_seen: 0 }
    }

    fn advance(&mut self, offset: usize) -> Position {
        for c in self.text.get(self.offset..offset).unwrap_or_default().chars() {
            self.offset += c.len_utf8();
            self.at.column += 1;
            if c == '\n' {
                (self.at.line, self.at.column) = (self.at.line + 1, 1);
            }
        }
        self.at.clone()
    }
}
