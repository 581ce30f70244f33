//! Writing pictures to an animated file.

mod apng;
mod gif;
mod palette;
mod patch;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use self::patch::Patch;
use crate::compositor::Picture;
use crate::{Error, Result};

/// The kinds of animated file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordingFormat {
    /// 255 colours a frame, over white. The commonest colours are kept exactly.
    Gif,
    /// Animated PNG, which loses nothing.
    Apng,
}

impl RecordingFormat {
    /// The format that a path's extension names: `gif` or `apng`, in any case.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "gif" => Some(Self::Gif),
            "apng" => Some(Self::Apng),
            _ => None,
        }
    }

    /// The most frames a second. Viewers slow a GIF down whose frames are shorter than 20 ms.
    pub fn max_fps(self) -> u16 {
        match self {
            Self::Gif => 50,
            Self::Apng => 1000,
        }
    }
}

/// An animated file that loops, in the making. Until it is [finished](Self::finish), a file of
/// that name stays as it was.
///
/// ```
/// use rendernode::{Recording, prelude::*};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("fade.gif");
/// let mut harness = Harness::new(Stage::new(), 64, 64, |_, _| Ok(()))?;
/// let mut recording = Recording::create(path, 25)?;
/// while recording.time() <= Duration::from_millis(200) {
///     harness.advance_to(recording.time())?;
///     recording.push(harness.picture()?)?;
/// }
/// recording.finish()?;
/// # Ok::<(), rendernode::Error>(())
/// ```
pub struct Recording {
    path: PathBuf,
    format: RecordingFormat,
    fps: u16,
    frames: u32,
    /// The encoder, which needs the first picture's size, and the latest picture.
    open: Option<(Box<dyn Encoder>, Picture)>,
    /// It has no name, so nothing is left behind if the process is interrupted.
    draft: File,
}

trait Encoder: Send {
    /// Adds frame number `index`, given as the part that differs from the one before.
    fn push(&mut self, index: u32, patch: &Patch<'_>) -> io::Result<()>;

    /// Ends `file`, which it has written `frames` frames to.
    fn finish(self: Box<Self>, file: &mut File, frames: u32) -> io::Result<()>;
}

impl Recording {
    /// Begins a `.gif` or an `.apng` file with this many frames a second.
    pub fn create(path: impl Into<PathBuf>, fps: u16) -> Result<Self> {
        let path = path.into();
        let begin = || {
            let format = RecordingFormat::of(&path)
                .ok_or_else(|| invalid("its name must end in .gif or .apng"))?;
            if !(1..=format.max_fps()).contains(&fps) {
                return Err(invalid(format!(
                    "it can have 1 to {} frames a second",
                    format.max_fps()
                )));
            }
            Ok((format, tempfile::tempfile_in(folder_of(&path))?))
        };
        match begin() {
            Ok((format, draft)) => Ok(Self { path, format, fps, frames: 0, open: None, draft }),
            Err(cause) => Err(Error::Record { path, cause }),
        }
    }

    /// When the next picture will be shown, counted from the first.
    pub fn time(&self) -> Duration {
        Duration::from_secs(self.frames.into()) / self.fps.into()
    }

    /// Adds a frame. All must have the size of the first.
    pub fn push(&mut self, picture: Picture) -> Result<()> {
        self.encode(picture).map_err(|cause| Error::Record { path: self.path.clone(), cause })
    }

    /// Ends the file and puts it in place.
    pub fn finish(self) -> Result<()> {
        let Self { path, frames, open, mut draft, .. } = self;
        let finish = || {
            let (encoder, _) = open.ok_or_else(|| invalid("it has no frames"))?;
            encoder.finish(&mut draft, frames)?;
            // Beside the file, so that the rename is atomic, and with the rights of any new file.
            let create = |name: &Path| File::create_new(name);
            let mut named = tempfile::Builder::new().make_in(folder_of(&path), create)?;
            draft.rewind()?;
            io::copy(&mut draft, named.as_file_mut())?;
            named.persist(&path).map(drop).map_err(io::Error::from)
        };
        finish().map_err(|cause| Error::Record { path, cause })
    }

    fn encode(&mut self, picture: Picture) -> io::Result<()> {
        let size = [picture.width(), picture.height()];
        if let Some((encoder, last)) = &mut self.open {
            if size != [last.width(), last.height()] {
                return Err(invalid("its frames must all have one size"));
            }
            encoder.push(self.frames, &Patch::between(last, &picture))?;
            *last = picture;
        } else {
            let file = BufWriter::new(self.draft.try_clone()?);
            let mut encoder: Box<dyn Encoder> = match self.format {
                RecordingFormat::Gif => Box::new(gif::Gif::new(file, size, self.fps)?),
                RecordingFormat::Apng => Box::new(apng::Apng::new(file, size, self.fps)?),
            };
            encoder.push(0, &Patch::whole(&picture))?;
            self.open = Some((encoder, picture));
        }
        self.frames += 1;
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidInput, cause.into())
}

impl std::fmt::Debug for Recording {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Recording").field("path", &self.path).finish_non_exhaustive()
    }
}
