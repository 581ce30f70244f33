//! A value whose references have been followed, and its readings as each type.
//!
//! A reading that does not fit gives `None` and a warning; `@null` gives `None` alone. A number
//! that is not finite fails the load.

use std::sync::Arc;
use std::time::Duration;

use rendernode_content::parse_path_data;
use rendernode_tree::Color;
use rendernode_tree::kurbo::{BezPath, Rect};

use crate::diagnostic::{Position, nearest, quote};
use crate::load::Load;
use crate::source::File;
use crate::style::Style;
use crate::xml::{Element, Raw};
use crate::{limits, literal};

#[derive(Clone, Debug)]
pub(crate) enum Data {
    Null,
    Literal(Raw),
    /// `@id/name`. The framework's ids keep their package: `android:list`.
    Id(Arc<str>),
    Style(Arc<Style>),
    Array(Arc<Element>),
    File(Arc<File>),
    /// A resource that is written in place, or built in.
    Xml(Arc<Element>),
}

/// A length that may be a share of another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extent {
    /// `12dp`, in pixels.
    Pixels(f64),
    /// `12`, whose meaning is the attribute's.
    Plain(f64),
    /// `50%`, as 0.5.
    OfSelf(f64),
    /// `50%p`, as 0.5.
    OfParent(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct Value<'a> {
    pub(crate) load: Load<'a>,
    /// The attribute that holds it.
    pub(crate) name: Arc<str>,
    /// Where that attribute is.
    pub(crate) at: Position,
    /// Where the chain of references ends.
    pub(crate) origin: Position,
    pub(crate) data: Data,
}

impl Value<'_> {
    pub(crate) fn is_null(&self) -> bool {
        matches!(self.data, Data::Null)
    }

    /// The trimmed text, if it is text. Never warns, so it serves to tell formats apart.
    pub(crate) fn literal(&self) -> Option<&str> {
        match &self.data {
            Data::Literal(raw) => Some(raw.text()),
            _ => None,
        }
    }

    /// Warns that the value is not what was `expected`, such as "a colour".
    pub(crate) fn mismatch<T>(&self, expected: &str) -> Option<T> {
        self.load.warn(&self.at, self.mismatch_cause(expected)?);
        None
    }

    fn mismatch_cause(&self, expected: &str) -> Option<String> {
        let found = match &self.data {
            Data::Null => return None,
            Data::Literal(raw) => quote(raw.text()),
            Data::Id(_) => "an id".into(),
            Data::Style(_) => "a style".into(),
            Data::Array(_) => "an array".into(),
            Data::File(file) => quote(&format!("@{}/{}", file.kind, file.name)),
            Data::Xml(element) => quote(&format!("<{}>", element.name)),
        };
        Some(format!("{} needs {expected}, not {found}, and is ignored", quote(&self.name)))
    }

    /// The trimmed text with no escapes replaced: a name, a class, path data.
    pub(crate) fn text(&self) -> Option<&str> {
        self.literal().or_else(|| self.mismatch("text"))
    }

    /// Text to show, with its escapes replaced.
    pub(crate) fn string(&self) -> Option<String> {
        match &self.data {
            Data::Literal(Raw::Quoted(text)) => Some(literal::unescape(text, false)),
            Data::Literal(Raw::Declared(element)) if &*element.name != "plurals" => {
                // `<xliff:g>` only marks text for translators.
                if let Some(span) = element.children.iter().find(|span| &*span.name != "g") {
                    self.load.warn(&span.at, "markup in a string is not shown; its text is");
                }
                Some(literal::unescape(&element.text, true))
            }
            _ => self.mismatch("a string"),
        }
    }

    pub(crate) fn boolean(&self) -> Option<bool> {
        self.choice(&[("true", true), ("false", false)])
    }

    /// The number and its unit; no warning if it is not one.
    fn number(&self) -> Option<(f64, &str)> {
        let text = self.literal()?;
        let (number, unit) = literal::number(text)?;
        if !(number as f32).is_finite() {
            let cause = format!("{} must be finite, not {}", quote(&self.name), quote(text));
            return self.load.fail(&self.origin, cause);
        }
        Some((number, unit))
    }

    pub(crate) fn float(&self) -> Option<f64> {
        match self.number() {
            Some((number, "")) => Some(number),
            _ => self.mismatch("a number"),
        }
    }

    pub(crate) fn integer(&self) -> Option<i32> {
        match self.number() {
            Some((number, "")) if f64::from(number as i32) == number => Some(number as i32),
            _ => self.mismatch("a whole number"),
        }
    }

    /// A time in milliseconds.
    pub(crate) fn duration(&self) -> Option<Duration> {
        match self.number() {
            Some((millis, "")) if (0.0..=f64::from(i32::MAX)).contains(&millis) => {
                Some(Duration::from_nanos((millis * 1e6).round() as u64))
            }
            _ => self.mismatch("milliseconds from 0 to 2147483647"),
        }
    }

    /// A number with any unit or none.
    pub(crate) fn extent(&self) -> Option<Extent> {
        self.try_extent().or_else(|| self.mismatch("a number, a dimension or a percentage"))
    }

    fn try_extent(&self) -> Option<Extent> {
        Some(match self.number()? {
            (number, "") => Extent::Plain(number),
            (number, _) if number.abs() > limits::DIMENSION => self.too_large()?,
            (percent, "%") => Extent::OfSelf(percent / 100.0),
            (percent, "%p") => Extent::OfParent(percent / 100.0),
            (number, unit) => {
                Extent::Pixels(number * literal::pixels_per(unit, self.load.density())?)
            }
        })
    }

    fn too_large<T>(&self) -> Option<T> {
        let (name, limit) = (quote(&self.name), limits::DIMENSION);
        self.load.fail(&self.origin, format!("{name} passes the limit of {limit}"))
    }

    /// A length in pixels, not rounded.
    pub(crate) fn dimension(&self) -> Option<f64> {
        match self.try_extent() {
            Some(Extent::Pixels(pixels)) => Some(pixels),
            Some(Extent::Plain(0.0)) => Some(0.0),
            _ => self.mismatch("a dimension such as `8dp`"),
        }
    }

    /// A length in whole pixels, as Android takes sizes, margins and padding: rounded, but never
    /// from something to nothing.
    pub(crate) fn pixel_size(&self) -> Option<f64> {
        let pixels = self.dimension()?;
        Some(if pixels == 0.0 { 0.0 } else { pixels.abs().round().max(1.0).copysign(pixels) })
    }

    /// The colour, if it is written as one. Never warns.
    pub(crate) fn literal_color(&self) -> Option<Color> {
        literal::color(self.literal()?)
    }

    /// Path data, as in SVG. Malformed data fails the load, as it does on Android.
    pub(crate) fn path(&self) -> Option<BezPath> {
        let data = literal::unescape(self.text()?, true);
        let path = self.load.require(&self.origin, parse_path_data(&data))?;
        let Rect { x0, y0, x1, y1 } = path.control_box();
        if [x0, y0, x1, y1].iter().any(|edge| edge.abs() > limits::DIMENSION) {
            return self.too_large();
        }
        Some(path)
    }

    pub(crate) fn id(&self) -> Option<Arc<str>> {
        match &self.data {
            Data::Id(id) => Some(id.clone()),
            _ => self.mismatch("an id such as `@id/name`"),
        }
    }

    pub(crate) fn style(&self) -> Option<Arc<Style>> {
        match &self.data {
            Data::Style(style) => Some(style.clone()),
            _ => self.mismatch("a style"),
        }
    }

    /// The option that the value names.
    pub(crate) fn choice<T: Clone>(&self, options: &[(&str, T)]) -> Option<T> {
        self.pick(self.literal().unwrap_or_default(), options)
    }

    /// The options that the value names, as in `top|left`.
    pub(crate) fn flags<T: Clone>(&self, options: &[(&str, T)]) -> Option<Vec<T>> {
        let words = self.literal().unwrap_or_default().split('|');
        words.map(|word| self.pick(word.trim(), options)).collect()
    }

    /// The option that `word`, a part of the value, names.
    pub(crate) fn pick<T: Clone>(&self, word: &str, options: &[(&str, T)]) -> Option<T> {
        if let Some((_, option)) = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(word))
        {
            return Some(option.clone());
        }
        let names: Vec<_> = options.iter().map(|(name, _)| *name).collect();
        let expected = format!("one of {}", names.join(", "));
        self.load.suggest(&self.at, self.mismatch_cause(&expected)?, || nearest(word, names));
        None
    }

    /// The root element, if it is an XML resource that can be read. Never warns.
    pub(crate) fn root(&self) -> Option<Arc<Element>> {
        match &self.data {
            Data::File(file) if file.is_xml() => file.document().ok(),
            Data::Xml(element) => Some(element.clone()),
            _ => None,
        }
    }

    /// Runs `read` on the root element of the XML resource that the value is, guarding against
    /// cycles. `expected` says what it should be, such as "a drawable".
    pub(crate) fn read_xml<T>(
        &self,
        expected: &str,
        read: impl FnOnce(&Arc<Element>) -> Option<T>,
    ) -> Option<T> {
        let root = match &self.data {
            Data::File(file) if file.is_xml() => self.load.accept(file.document())?,
            Data::Xml(element) => element.clone(),
            _ => return self.mismatch(expected),
        };
        self.load.enter(&root, &self.at, read)
    }
}
