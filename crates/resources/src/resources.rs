//! A res folder, and the way into it by name.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rendernode_content::Drawable;
use rustc_hash::FxHashMap;

use crate::diagnostic::{Position, Report, nearest, quote};
use crate::drawable::{Bitmaps, Setting};
use crate::load::{Failure, Load};
use crate::motion::transition::TransitionClasses;
use crate::reference::Reference;
use crate::source::KINDS;
use crate::style::{Shade, Theme, guess_app_theme, shade};
use crate::table::{BUILT_IN, Table};
use crate::value::{Data, Value};
use crate::view::ViewClass;
use crate::widget::FontFiles;
use crate::{Configuration, Diagnostic, Error, Result, Severity, source};

/// An Android `res` folder. Files are read when they are first needed, and kept.
///
/// A resource is named as `scene1`, as `@layout/scene1`, as `@android:transition/move`, or by the
/// path of its file. Clones are cheap, and share their files and warnings.
#[derive(Clone)]
pub struct Resources {
    folder: PathBuf,
    pub(crate) table: Arc<Table>,
    pub(crate) density: f64,
    pub(crate) preview: bool,
    given_theme: Option<Arc<str>>,
    guessed_theme: OnceLock<Option<Arc<str>>>,
    pub(crate) view_classes: FxHashMap<Arc<str>, ViewClass>,
    pub(crate) bitmaps: Arc<Bitmaps>,
    pub(crate) fonts: Arc<FontFiles>,
    pub(crate) view_aliases: FxHashMap<Arc<str>, Arc<str>>,
    pub(crate) transition_classes: TransitionClasses,
    warnings: Arc<Mutex<Report>>,
}

impl Resources {
    /// Lists the folder at `path`. Nothing outside it is ever read, not through a link either.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self::new(path.as_ref(), source::list_folder(path.as_ref())?))
    }

    /// A folder made of paths such as `layout/main.xml`, each with its contents.
    pub fn from_memory(
        files: impl IntoIterator<Item = (impl AsRef<Path>, impl AsRef<[u8]>)>,
    ) -> Self {
        let files = files.into_iter();
        let files =
            files.filter_map(|(path, data)| source::in_memory(path.as_ref(), data.as_ref()));
        Self::new("res".as_ref(), files.collect())
    }

    fn new(folder: &Path, files: Vec<source::File>) -> Self {
        Self {
            folder: folder.into(),
            table: Arc::new(Table::new(
                files.into_iter().map(Arc::new).collect(),
                Configuration::new(),
            )),
            density: 1.0,
            preview: false,
            given_theme: None,
            guessed_theme: OnceLock::new(),
            view_classes: FxHashMap::default(),
            bitmaps: Arc::default(),
            fonts: Arc::default(),
            view_aliases: FxHashMap::default(),
            transition_classes: TransitionClasses::default(),
            warnings: Arc::default(),
        }
    }

    /// Merges in the res folder of a module that the app depends on. Where two folders with the same
    /// qualifiers define a name, the one that was there first counts.
    pub fn with_library(self, path: impl AsRef<Path>) -> Result<Self> {
        let mut files = self.table.files.clone();
        let module = files.last().map_or(0, |last| last.module + 1);
        for mut file in source::list_folder(path.as_ref())? {
            file.module = module;
            files.push(Arc::new(file));
        }
        let table = Table::new(files, self.table.configuration.clone());
        Ok(self.with_table(table))
    }

    /// Sets what the qualifiers of folders are matched against, and the direction of layouts.
    #[must_use]
    pub fn with_configuration(self, configuration: Configuration) -> Self {
        let table = Table::new(self.table.files.clone(), configuration);
        self.with_table(table)
    }

    fn with_table(self, table: Table) -> Self {
        Self { table: Arc::new(table), guessed_theme: OnceLock::new(), ..self }
    }

    /// Chooses whether layouts are shown as an editor previews them, with their `tools:` attributes.
    #[must_use]
    pub fn with_preview(self, preview: bool) -> Self {
        Self { preview, ..self }
    }

    /// Sets the pixels per dp and per sp, which also choose among density folders. The default
    /// is 1.
    pub fn with_density(self, density: f64) -> Result<Self> {
        let is_valid = density > 0.0 && density <= 100.0;
        if is_valid { Ok(Self { density, ..self }) } else { Err(Error::Density(density)) }
    }

    /// Names the style that is laid over the built-in theme. The default is `AppTheme`, or else the
    /// folder's only theme.
    pub fn with_theme(self, name: &str) -> Result<Self> {
        self.load("style", name, |value| value.style())?;
        Ok(Self { given_theme: Some(name.into()), ..self })
    }

    /// Takes the warnings that loading has given since the last call. Each is given only once.
    pub fn take_warnings(&self) -> Vec<Diagnostic> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Finds the resource that a caller names, and runs `read` on it as one load.
    pub(crate) fn load<T>(
        &self,
        kind: &'static str,
        name: &str,
        read: impl FnOnce(&Value<'_>) -> Option<T>,
    ) -> Result<T> {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        for problem in &self.table.default_index().problems {
            match problem.severity() {
                Severity::Error => return Err(Error::Invalid(problem.clone())),
                Severity::Warning => warnings.add(problem.clone()),
            };
        }
        drop(warnings);
        let (target, at) = self.locate(kind, name.trim())?;
        let refused = |failure: Failure| Error::Invalid(failure.error);
        let theme = self.theme(&self.warnings).map_err(refused)?;
        let loaded = self.run(&theme, &self.warnings, |load| {
            let value = match target {
                Target::File(file) => Value::of_file(load, file),
                Target::Reference(reference) => load.value(&reference, &at)?,
            };
            read(&value)
        });
        let unusable = || {
            // A warning says why, but a caller that stops at the error never takes it.
            let warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
            let why = warnings.last_in(&at.file).map(|cause| format!(": {cause}"));
            at.error(format!("{} cannot be used{}", quote(name), why.unwrap_or_default()))
        };
        loaded.map_err(refused)?.ok_or_else(|| Error::Invalid(unusable()))
    }

    /// What the window shows behind the layouts, if the app's own theme sets `windowBackground` or
    /// `colorBackground`, or is dark because it is night.
    pub fn window_background(&self) -> Result<Option<Drawable>> {
        let refused = |failure: Failure| Error::Invalid(failure.error);
        let (theme, at) = (self.theme(&self.warnings).map_err(refused)?, self.start());
        let loaded = self.run(&theme, &self.warnings, |load| {
            let shade = self.theme_name().map_or(Shade::Light, |name| shade(load, name));
            if !sets_background(&theme) && shade != Shade::Night {
                if shade == Shade::Dark {
                    load.warn(
                        &at,
                        "a dark theme that sets no background of its own is shown light",
                    );
                }
                return None;
            }
            load.value("?android:attr/windowBackground", &at)?.drawable(&Setting::default())
        });
        loaded.map_err(refused)
    }

    fn start(&self) -> Position {
        Position::start_of(&self.folder.as_path().into())
    }

    fn theme_name(&self) -> Option<&str> {
        let guess = || guess_app_theme(&self.table, self.density).map(Arc::from);
        self.given_theme.as_deref().or_else(|| self.guessed_theme.get_or_init(guess).as_deref())
    }

    /// The app's theme, over the built-in one.
    pub(crate) fn theme(&self, report: &Mutex<Report>) -> Result<Theme, Failure> {
        self.run(&Theme::default(), report, |load| {
            let lay = |theme: Theme, name: Option<&str>| {
                let style =
                    name.and_then(|it| load.style(Reference::parse(it, "style"), &self.start()));
                style.map_or(theme.clone(), |style| theme.with(style))
            };
            let (base, own) =
                (lay(Theme::default(), Some("android:Theme.Default")), self.theme_name());
            let light = lay(base.clone(), own);
            match own.map(|name| shade(load, name)) {
                Some(Shade::Dark) if !sets_background(&light) => light,
                None | Some(Shade::Light) => light,
                _ => lay(lay(base, Some("android:Theme.Dark")), own),
            }
        })
    }

    fn locate(&self, kind: &'static str, name: &str) -> Result<(Target, Position)> {
        let is_path = name.ends_with(".xml") && name.contains(['/', std::path::MAIN_SEPARATOR]);
        let mut reference = Reference::parse(name.strip_suffix(".xml").unwrap_or(name), kind);
        let table = if reference.framework { &*BUILT_IN } else { &*self.table };
        if is_path {
            let mut files = self.table.files.iter().filter(|file| is_kin(file.kind, kind));
            if let Some(file) = files.find(|file| file.is_at(name.as_ref())) {
                return Ok((Target::File(file.clone()), file.start()));
            }
            reference.name = Path::new(name).file_stem().and_then(|it| it.to_str()).unwrap_or(name);
        } else if is_kin(reference.kind, kind) {
            // A name without a type may also be in the folder that old apps use.
            let older = (!name.contains('/') && is_kin("anim", kind)).then_some("anim");
            for kind in [reference.kind].into_iter().chain(older) {
                if let Some(definition) = table.find(kind, reference.name, self.density) {
                    let reference = Reference { kind, ..reference }.to_string();
                    return Ok((Target::Reference(reference), definition.position()));
                }
            }
        }
        let kind =
            KINDS.into_iter().find(|it| *it == reference.kind && is_kin(it, kind)).unwrap_or(kind);
        let own = nearest(reference.name, self.table.names(kind));
        let built_in = nearest(reference.name, BUILT_IN.names(kind));
        let built_in = built_in.into_iter().map(|name| format!("@android:{kind}/{name}"));
        let nearest = own.into_iter().chain(built_in).collect();
        Err(Error::NotFound { folder: self.folder.clone(), kind, name: name.into(), nearest })
    }
}

fn sets_background(theme: &Theme) -> bool {
    ["android:windowBackground", "android:colorBackground"]
        .iter()
        .any(|it| theme.own_item(it).is_some())
}

/// What a caller's name stands for.
enum Target {
    File(Arc<source::File>),
    Reference(String),
}

/// Whether a folder of the type `folder` may hold a `wanted`. Old apps keep all motion in `anim`.
fn is_kin(folder: &str, wanted: &str) -> bool {
    folder == wanted
        || matches!(
            (folder, wanted),
            ("anim", "animator" | "interpolator") | ("mipmap", "drawable")
        )
}

impl<'a> Value<'a> {
    /// A file as a value, whichever folder it is in.
    pub(crate) fn of_file(load: &Load<'a>, file: Arc<source::File>) -> Self {
        let (name, at) = (format!("@{}/{}", file.kind, file.name).into(), file.start());
        Self { load: load.clone(), name, origin: at.clone(), at, data: Data::File(file) }
    }
}

impl fmt::Debug for Resources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resources")
            .field("folder", &self.folder)
            .field("density", &self.density)
            .finish_non_exhaustive()
    }
}
