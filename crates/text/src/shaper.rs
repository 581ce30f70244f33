//! The faces of one set of fonts, and the choice between them.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use cosmic_text::fontdb::{FaceInfo, ID, Query};
use cosmic_text::skrifa::{FontRef, MetadataProvider, Tag};
use cosmic_text::{Family, Font, FontSystem, Style, Weight};

use crate::ink::InkCache;
use crate::rich::Recent;
use crate::words::Pens;
use crate::{Error, Result, TextStyle, registry};

/// The families that stand for a generic name, best first.
const SANS_SERIF: &[&str] =
    &["Roboto", "Noto Sans", "Segoe UI", "Helvetica", "Arial", "DejaVu Sans", "Liberation Sans"];
const SERIF: &[&str] =
    &["Noto Serif", "Times New Roman", "Times", "DejaVu Serif", "Liberation Serif"];
const MONOSPACE: &[&str] =
    &["Noto Sans Mono", "Consolas", "Menlo", "DejaVu Sans Mono", "Liberation Mono", "Courier New"];
const EMOJI: &[&str] =
    &["Noto Color Emoji", "Apple Color Emoji", "Segoe UI Emoji", "Twemoji Mozilla", "Twemoji"];

/// How many choices of a face are remembered, since names and weights are the caller's.
const MAX_CHOICES: usize = 256;

/// The reach of a font's glyphs above and below the baseline, as fractions of its size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extents {
    pub(crate) ascent: f32,
    pub(crate) descent: f32,
    /// Of the tallest glyph.
    pub(crate) top: f32,
    /// Of the deepest glyph.
    pub(crate) bottom: f32,
}

impl Extents {
    pub(crate) fn of(font: &Font) -> Self {
        let metrics = font.metrics();
        let em = f32::from(metrics.units_per_em.max(1));
        let (ascent, descent) = (metrics.ascent / em, -metrics.descent / em);
        let (top, bottom) = metrics.bounds.map_or((0.0, 0.0), |b| (b.y_max / em, -b.y_min / em));
        Self { ascent, descent, top: top.max(ascent), bottom: bottom.max(descent) }
    }
}

/// A family and a weight that it really has. Given any other, cosmic-text leaves the family.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub(crate) family: Arc<str>,
    pub(crate) weight: Weight,
    pub(crate) extents: Extents,
}

/// The fonts as they were when some text was first shaped. Empty for as long as they still are.
pub(crate) type Edition = Arc<OnceLock<Mutex<Shaper>>>;

pub(crate) struct Shaper {
    pub(crate) system: FontSystem,
    pub(crate) ink: InkCache,
    pub(crate) pens: Pens,
    pub(crate) recent: Recent,
    pub(crate) edition: Edition,
    members: HashSet<ID>,
    /// The members that were added to this set alone, and go when it does.
    added: Vec<ID>,
    may_load_system: bool,
    default_family: Option<String>,
    choices: HashMap<(Option<Arc<str>>, Weight), Face>,
}

impl Shaper {
    pub(crate) fn empty() -> Self {
        Self {
            system: registry::font_system(Default::default()),
            ink: InkCache::default(),
            pens: Pens::default(),
            recent: Recent::default(),
            edition: Edition::default(),
            members: HashSet::new(),
            added: Vec::new(),
            may_load_system: false,
            default_family: None,
            choices: HashMap::new(),
        }
    }

    pub(crate) fn standard() -> Self {
        let mut shaper = Self::empty();
        shaper.may_load_system = true;
        shaper.admit(registry::BUNDLED.iter().copied());
        shaper
    }

    pub(crate) fn add(
        &mut self,
        file: impl AsRef<[u8]> + Send + Sync + 'static,
    ) -> Result<TextStyle> {
        let found = registry::parse(file);
        let usable = |face: &FaceInfo| {
            Font::new(&found, face.id, face.weight).is_some_and(|f| f.metrics().units_per_em > 0)
        };
        let first = found.faces().next().filter(|_| found.faces().all(usable));
        let first = first.ok_or(Error::NotAFont)?;
        let family = family_of(first).ok_or(Error::NotAFont)?.to_owned();
        self.begin_edition();
        if self.members.is_empty() && !self.may_load_system {
            self.default_family.get_or_insert_with(|| family.clone());
        }
        let hidden = self.system.db().faces().filter(|face| family_of(face) == Some(&family));
        for face in hidden.filter(|face| !self.added.contains(&face.id)) {
            self.members.remove(&face.id);
        }
        let ids = registry::register(&found);
        self.added.extend(&ids);
        self.admit(ids);
        let style = TextStyle::new().with_family(family).with_weight(first.weight);
        Ok(style.with_italic(first.style != Style::Normal))
    }

    pub(crate) fn set_default_family(&mut self, family: &str) {
        self.begin_edition();
        self.default_family = Some(family.to_owned());
        self.choices.clear();
    }

    /// Leaves a copy of itself to the blocks that it has shaped, which may need shaping again.
    fn begin_edition(&mut self) {
        self.pens = Pens::default();
        if let Err(shared) = Arc::try_unwrap(std::mem::take(&mut self.edition)) {
            let mut copy = Self::empty();
            copy.may_load_system = self.may_load_system;
            copy.default_family.clone_from(&self.default_family);
            copy.admit(self.members.iter().copied());
            shared.get_or_init(|| Mutex::new(copy));
        }
    }

    /// Takes in the system's fonts, and tells whether that is news.
    pub(crate) fn load_system(&mut self) -> bool {
        if !std::mem::take(&mut self.may_load_system) {
            return false;
        }
        let (installed, all) = (&*registry::SYSTEM, registry::snapshot());
        // A family that is here stays as it is, so that no text depends on when this happens.
        let known: HashSet<_> = self.system.db().faces().filter_map(family_of).collect();
        let is_new =
            |id: &ID| all.face(*id).and_then(family_of).is_some_and(|f| !known.contains(f));
        let new: Vec<ID> = installed.iter().copied().filter(is_new).collect();
        self.admit(new);
        true
    }

    fn admit(&mut self, ids: impl IntoIterator<Item = ID>) {
        self.members.extend(ids);
        let mut faces = registry::snapshot();
        let ids: Vec<ID> = faces.faces().map(|face| face.id).collect();
        for id in ids.into_iter().filter(|id| !self.members.contains(id)) {
            faces.remove_face(id);
        }
        *self.system.db_mut() = faces;
        self.pens = Pens::default();
        self.choices.clear();
    }

    /// The exact name of the family that `name` stands for.
    pub(crate) fn find_family(&mut self, name: &str) -> Option<String> {
        let candidates = match name {
            "sans-serif" => SANS_SERIF,
            "serif" => SERIF,
            "monospace" => MONOSPACE,
            "emoji" => EMOJI,
            _ => &[name],
        };
        let search = |shaper: &Self| {
            candidates.iter().find_map(|wanted| {
                let mut names = shaper.system.db().faces().flat_map(|face| &face.families);
                names.find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(|(n, _)| n.clone())
            })
        };
        search(self).or_else(|| self.load_system().then(|| search(self))?)
    }

    /// The face for a family, or for the default one if it is `None` or missing.
    pub(crate) fn face(&mut self, family: Option<&Arc<str>>, weight: Weight) -> Result<Face> {
        let key = (family.cloned(), weight);
        if let Some(face) = self.choices.get(&key) {
            return Ok(face.clone());
        }
        let default = self.default_family.clone();
        let face = ([family.map(|name| &**name), default.as_deref(), Some("sans-serif")].iter())
            .find_map(|name| self.named_face((*name)?, weight))
            .or_else(|| {
                let names = self.system.db().faces().filter_map(family_of).map(str::to_owned);
                names.collect::<Vec<_>>().iter().find_map(|name| self.named_face(name, weight))
            })
            .ok_or(Error::NoFonts)?;
        if self.choices.len() >= MAX_CHOICES {
            self.choices.clear();
        }
        self.choices.insert(key, face.clone());
        Ok(face)
    }

    pub(crate) fn named_face(&mut self, name: &str, wanted: Weight) -> Option<Face> {
        let family = self.find_family(name)?;
        let query =
            Query { families: &[Family::Name(&family)], weight: wanted, ..Query::default() };
        let faces = self.system.db();
        let id = faces.query(&query)?;
        let variable = faces.with_face_data(id, |data, index| {
            let axis =
                FontRef::from_index(data, index).ok()?.axes().get_by_tag(Tag::new(b"wght"))?;
            Some(Weight(f32::from(wanted.0).max(axis.min_value()).min(axis.max_value()) as u16))
        })?;
        let weight = variable.unwrap_or(faces.face(id)?.weight);
        let font = self.system.get_font(id, weight)?;
        Some(Face { family: family.into(), weight, extents: Extents::of(&font) })
    }
}

impl fmt::Debug for Shaper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shaper").finish_non_exhaustive()
    }
}

impl Drop for Shaper {
    fn drop(&mut self) {
        registry::unregister(&self.added);
    }
}

fn family_of(face: &FaceInfo) -> Option<&str> {
    face.families.first().map(|(name, _)| name.as_str())
}
