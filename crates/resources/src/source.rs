//! The files of a res folder, on disk or in memory.
//!
//! The folder is listed once, and a name only ever picks from that list. No path is built from what
//! a file says, so no reference can reach outside.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::diagnostic::Position;
use crate::qualifiers::Qualifiers;
use crate::xml::{self, Element};
use crate::{Diagnostic, Error, Result, limits};

pub(crate) const KINDS: [&str; 14] = [
    "anim",
    "animator",
    "color",
    "drawable",
    "font",
    "interpolator",
    "layout",
    "menu",
    "mipmap",
    "navigation",
    "raw",
    "transition",
    "values",
    "xml",
];

/// One file of a res folder.
#[derive(Clone, Debug)]
pub(crate) struct File {
    /// The path that diagnostics show.
    pub(crate) path: Arc<Path>,
    /// The type of its folder, such as `drawable`.
    pub(crate) kind: &'static str,
    /// Its name without extensions.
    pub(crate) name: Arc<str>,
    /// What follows the name, in lower case: `xml`, `png`, `9.png`.
    pub(crate) extension: String,
    pub(crate) qualifiers: Qualifiers,
    /// Which of the merged res folders it is in. The lowest wins.
    pub(crate) module: usize,
    storage: Storage,
    document: OnceLock<Result<Arc<Element>, Diagnostic>>,
}

#[derive(Clone, Debug)]
enum Storage {
    Disk { root: Arc<Path>, path: PathBuf },
    Memory(Arc<[u8]>),
}

impl File {
    /// `None` for a stray file: one that is hidden, a backup, or of a type that its folder never
    /// holds.
    fn new(path: &Path, storage: Storage) -> Option<Self> {
        let (kind, qualifiers) = parse_folder(path.parent()?)?;
        let file_name = path.file_name()?.to_str()?;
        let (name, last) = file_name.rsplit_once('.').unwrap_or((file_name, ""));
        let last = last.to_ascii_lowercase();
        let belongs = matches!(
            (kind, last.as_str()),
            (_, "xml")
                | ("raw", _)
                | ("drawable" | "mipmap", "png" | "jpg" | "jpeg" | "webp" | "gif" | "bmp" | "avif")
                | ("font", "ttf" | "otf" | "ttc")
        );
        let (name, extension) = match name.strip_suffix(".9") {
            Some(name) => (name, format!("9.{last}")),
            None => (name, last),
        };
        (belongs && !file_name.starts_with(['.', '~', '#'])).then(|| Self {
            path: path.into(),
            kind,
            name: name.into(),
            extension,
            qualifiers,
            module: 0,
            storage,
            document: OnceLock::new(),
        })
    }

    pub(crate) fn is_xml(&self) -> bool {
        self.extension == "xml"
    }

    /// The name of the folder, with its qualifiers.
    pub(crate) fn folder(&self) -> &str {
        self.path.parent().and_then(|folder| folder.file_name()?.to_str()).unwrap_or(self.kind)
    }

    /// Where a problem with the whole file is reported.
    pub(crate) fn start(&self) -> Position {
        Position::start_of(&self.path)
    }

    /// Whether `path` leads to this file, from the working directory or from the res folder.
    pub(crate) fn is_at(&self, path: &Path) -> bool {
        match &self.storage {
            _ if self.path.file_name() != path.file_name() => false,
            _ if self.path.ends_with(path) && path.iter().count() > 1 => true,
            Storage::Disk { path: own, .. } => {
                own.canonicalize().is_ok_and(|own| path.canonicalize().is_ok_and(|it| it == own))
            }
            Storage::Memory(_) => false,
        }
    }

    pub(crate) fn bytes(&self) -> Result<Arc<[u8]>, Diagnostic> {
        let limit = if self.is_xml() { limits::XML_BYTES } else { limits::BINARY_BYTES };
        let bytes = match &self.storage {
            Storage::Memory(bytes) => bytes.clone(),
            Storage::Disk { root, path } => read_within(root, path, limit + 1)
                .map_err(|cause| self.start().error(format!("cannot read the file: {cause}")))?
                .into(),
        };
        if bytes.len() as u64 > limit {
            let cause = format!("the file is larger than the limit of {} MiB", limit >> 20);
            return Err(self.start().error(cause));
        }
        Ok(bytes)
    }

    /// The root element. The file is parsed once.
    pub(crate) fn document(&self) -> Result<Arc<Element>, Diagnostic> {
        self.document.get_or_init(|| xml::parse(&self.path, &self.bytes()?)).clone()
    }
}

fn read_within(root: &Path, path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let path = path.canonicalize()?;
    if !path.starts_with(root) {
        return Err(io::Error::other("it is a link to a place outside the res folder"));
    }
    // Opening a pipe would wait for ever.
    if !path.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn parse_folder(folder: &Path) -> Option<(&'static str, Qualifiers)> {
    let mut parts = folder.file_name()?.to_str()?.split('-');
    let kind = parts.next()?;
    Some((KINDS.into_iter().find(|known| *known == kind)?, Qualifiers::parse(parts)))
}

/// The resource files under `folder`.
pub(crate) fn list_folder(folder: &Path) -> Result<Vec<File>> {
    let unreadable = |folder: &Path, cause| Error::Unreadable { folder: folder.into(), cause };
    let entries = |folder: &Path| {
        fs::read_dir(folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect())
            .map_err(|cause| unreadable(folder, cause))
    };
    let root: Arc<Path> = folder.canonicalize().map_err(|cause| unreadable(folder, cause))?.into();
    let mut subfolders: Vec<_> = entries(folder)?;
    subfolders.retain(|name| parse_folder(name.as_ref()).is_some() && root.join(name).is_dir());
    if subfolders.is_empty() {
        return Err(Error::NotResources(folder.into()));
    }
    let mut files = Vec::new();
    for subfolder in subfolders {
        let shown = folder.join(&subfolder);
        let real = shown.canonicalize().map_err(|cause| unreadable(&shown, cause))?;
        if !real.starts_with(&root) {
            let cause = io::Error::other("it is a link to a place outside the res folder");
            return Err(unreadable(&shown, cause));
        }
        for name in entries(&shown)? {
            let path = real.join(&name);
            if !path.is_dir() {
                let storage = Storage::Disk { root: root.clone(), path };
                files.extend(File::new(&shown.join(name), storage));
            }
        }
    }
    Ok(files)
}

/// A file held in memory, unless it is a stray one.
pub(crate) fn in_memory(path: &Path, bytes: &[u8]) -> Option<File> {
    File::new(path, Storage::Memory(bytes.into()))
}
