//! The device that resources are chosen for.

use rendernode_tree::kurbo::Size;

/// The languages that are written from right to left.
const RIGHT_TO_LEFT: [&str; 10] = ["ar", "ckb", "dv", "fa", "he", "ks", "ps", "sd", "ur", "yi"];

/// What the qualifiers of folders are matched against. The default is a phone of no particular size
/// or language, by day.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Configuration {
    pub(crate) size: Option<Size>,
    pub(crate) night: bool,
    pub(crate) locale: Locale,
    right_to_left: Option<bool>,
}

impl Configuration {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size of the window in dp, which also decides the orientation.
    pub fn with_size(self, size: impl Into<Size>) -> Self {
        Self { size: Some(size.into()), ..self }
    }

    /// Whether `night` folders apply, and a `DayNight` theme is dark.
    pub fn with_night(self, night: bool) -> Self {
        Self { night, ..self }
    }

    /// The language, with a script or a region if need be: `fr`, `pt-BR`, `sr-Latn`.
    pub fn with_locale(self, tag: &str) -> Self {
        Self { locale: Locale::parse(tag.split(['-', '_', '+'])), ..self }
    }

    /// The direction of layouts. The default is that of the language.
    pub fn with_right_to_left(self, right_to_left: bool) -> Self {
        Self { right_to_left: Some(right_to_left), ..self }
    }

    pub(crate) fn is_right_to_left(&self) -> bool {
        self.right_to_left.unwrap_or(RIGHT_TO_LEFT.contains(&&*self.locale.language))
    }
}

/// In lower case. A part that is not stated is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Locale {
    language: String,
    script: String,
    region: String,
}

impl Locale {
    pub(crate) fn parse<'a>(parts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut parts = parts.into_iter().map(str::to_ascii_lowercase);
        let language = match parts.next().unwrap_or_default().as_str() {
            "iw" => "he",
            "in" => "id",
            "ji" => "yi",
            other => other,
        }
        .to_owned();
        let mut locale = Self { language, ..Self::default() };
        for part in parts {
            match (part.len(), part.strip_prefix('r')) {
                (4, _) => locale.script = part,
                (3, Some(region)) => locale.region = region.into(),
                (2 | 3, _) => locale.region = part,
                _ => {}
            }
        }
        locale
    }

    fn script(&self) -> &str {
        match (&*self.language, &*self.script, &*self.region) {
            ("zh", "", "tw" | "hk" | "mo") => "hant",
            ("zh", "", _) => "hans",
            ("sr", "", _) => "cyrl",
            (_, stated, _) => stated,
        }
    }

    /// How well a folder of this locale serves `wanted`, from 1 up, if it does at all. Another
    /// region's is better than another language's, but the default counts as American English.
    pub(crate) fn rank(&self, wanted: &Self) -> Option<u32> {
        let is_american = wanted.language == "en" && matches!(&*wanted.region, "" | "us");
        let scripts = [self.script(), wanted.script()];
        if self.language != wanted.language || !scripts.contains(&"") && scripts[0] != scripts[1] {
            return None;
        }
        match &*self.region {
            region if region == wanted.region => Some(3),
            "" => Some(2),
            region => (!is_american || region == "us").then_some(1),
        }
    }
}
