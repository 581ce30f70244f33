//! The faces of all [`Fonts`](crate::Fonts), under ids that are unique in the process.
//!
//! A renderer caches glyphs by font id, so two sets of fonts must never use one id for different
//! faces. Every database is therefore a copy of this one, which is locked only to copy or edit it.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use cosmic_text::FontSystem;
use cosmic_text::fontdb::{Database, ID, Source};

static FACES: LazyLock<Mutex<Database>> = LazyLock::new(Mutex::default);

/// Counts the edits of [`FACES`].
static VERSION: AtomicU64 = AtomicU64::new(0);

/// The bundled faces, regular first.
pub(crate) static BUNDLED: LazyLock<Vec<ID>> = LazyLock::new(|| {
    #[cfg(feature = "bundled-font")]
    let files = {
        use damascene_fonts_roboto::{ROBOTO_BOLD, ROBOTO_ITALIC, ROBOTO_MEDIUM, ROBOTO_REGULAR};
        [ROBOTO_REGULAR, ROBOTO_MEDIUM, ROBOTO_BOLD, ROBOTO_ITALIC]
    };
    #[cfg(not(feature = "bundled-font"))]
    let files: [&[u8]; 0] = [];
    files.into_iter().flat_map(|file| register(&parse(file))).collect()
});

/// The faces installed on the system. Finding them reads every font file.
pub(crate) static SYSTEM: LazyLock<Vec<ID>> = LazyLock::new(|| {
    let _span = tracing::debug_span!("load_system_fonts").entered();
    let mut found = Database::new();
    found.load_system_fonts();
    register(&found)
});

fn faces() -> MutexGuard<'static, Database> {
    FACES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The faces of one font file.
pub(crate) fn parse(file: impl AsRef<[u8]> + Send + Sync + 'static) -> Database {
    let mut found = Database::new();
    found.load_font_source(Source::Binary(Arc::new(file)));
    found
}

pub(crate) fn register(found: &Database) -> Vec<ID> {
    let mut faces = faces();
    VERSION.fetch_add(1, Ordering::Release);
    found.faces().map(|face| faces.push_face_info(face.clone())).collect()
}

pub(crate) fn unregister(ids: &[ID]) {
    if !ids.is_empty() {
        let mut faces = faces();
        VERSION.fetch_add(1, Ordering::Release);
        ids.iter().for_each(|&id| faces.remove_face(id));
    }
}

/// A copy of the registry.
pub(crate) fn snapshot() -> Database {
    faces().clone()
}

pub(crate) fn font_system(faces: Database) -> FontSystem {
    let locale = sys_locale::get_locale().unwrap_or_else(|| "en-US".into());
    FontSystem::new_with_locale_and_db(locale, faces)
}

/// A renderer's own access to the fonts of every [`TextBlock`](crate::TextBlock), whichever
/// [`Fonts`](crate::Fonts) shaped it. Using it never waits for shaping on another thread.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct RenderFonts {
    current: Option<(u64, FontSystem)>,
}

impl RenderFonts {
    /// Loads nothing until it is first used.
    pub fn new() -> Self {
        Self::default()
    }

    /// A font system that knows the font ids of all blocks that exist now. No id is ever reused
    /// for another face, so glyph caches stay valid when fonts come and go.
    pub fn font_system(&mut self) -> &mut FontSystem {
        let version = VERSION.load(Ordering::Acquire);
        self.current.take_if(|(seen, _)| *seen != version);
        &mut self.current.get_or_insert_with(|| (version, font_system(snapshot()))).1
    }
}
