//! The handle through which text is shaped.

use std::fmt;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use crate::shaper::{Edition, Shaper};
use crate::{Result, Text, TextBlock, TextStyle};

/// A set of fonts. Clones share it, also between threads.
#[derive(Clone)]
pub struct Fonts(Arc<Mutex<Shaper>>);

impl Fonts {
    /// The bundled font, if that feature is on, backed by the system's. Those are looked for only
    /// once a family or a letter is missing.
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(Shaper::standard())))
    }

    /// One set like [`new`](Self::new) for the whole process, which labels use by default.
    pub fn shared() -> Self {
        static SHARED: LazyLock<Fonts> = LazyLock::new(Fonts::new);
        SHARED.clone()
    }

    /// A set that has only the fonts added to it, the first being the default. Text then looks the
    /// same on every machine.
    pub fn empty() -> Self {
        Self(Arc::new(Mutex::new(Shaper::empty())))
    }

    /// Adds the faces of a TrueType or OpenType file or collection, and returns the style that
    /// picks the first. They hide a system family of that name. Text already shaped stays as it is.
    pub fn add(&self, file: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<TextStyle> {
        self.lock().add(file)
    }

    /// Makes a family the one for text that names none, or a missing one.
    pub fn set_default_family(&self, family: &str) {
        self.lock().set_default_family(family);
    }

    /// Whether text that names this family gets it.
    pub fn has_family(&self, family: &str) -> bool {
        self.lock().find_family(family).is_some()
    }

    /// Shapes text and breaks it into lines no wider than `max_width`.
    pub fn shape(&self, text: &Text, max_width: Option<f64>) -> Result<Arc<TextBlock>> {
        TextBlock::shape(self, text, max_width)
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, Shaper> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The fonts as they were in `edition`.
    pub(crate) fn lock_as<'a>(&'a self, edition: &'a Edition) -> MutexGuard<'a, Shaper> {
        let current = self.lock();
        edition.get().map_or(current, |old| old.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Default for Fonts {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}
