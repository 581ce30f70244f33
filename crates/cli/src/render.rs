//! `rendernode render`.

use indicatif::{ProgressBar, ProgressFinish};
use rendernode::{Error, Recording, RecordingFormat, Result};

use crate::args::Render;
use crate::timeline::{DEFAULT_FPS, Timeline};

pub(crate) fn run(args: &Render) -> Result<()> {
    let is_png =
        args.out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    match RecordingFormat::of(&args.out) {
        None if is_png => still(args),
        None => {
            Err(Error::other(format!("{} must end in .png, .gif or .apng", args.out.display())))
        }
        Some(_) if args.at.is_some() => {
            Err(Error::other("--at is for a .png file; a .gif or an .apng holds every frame"))
        }
        Some(format) => animated(args, format),
    }
}

fn still(args: &Render) -> Result<()> {
    let mut harness = Timeline::new(&args.script)?.harness;
    harness.advance_to(args.at.unwrap_or_default())?;
    Ok(harness.picture()?.save_png(&args.out)?)
}

fn animated(args: &Render, format: RecordingFormat) -> Result<()> {
    let mut timeline = Timeline::new(&args.script)?;
    let fps = args.fps.unwrap_or(DEFAULT_FPS).min(format.max_fps());
    if args.fps.is_some_and(|wanted| wanted > fps) {
        tracing::warn!(
            "viewers play no more than {fps} frames a second of this format, so it gets {fps}"
        );
    }
    let mut recording = Recording::create(&args.out, fps)?;
    let progress = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
    timeline.each_frame(fps, |timeline| {
        progress.set_message(format!("drawing the frame at {} ms", recording.time().as_millis()));
        progress.tick();
        recording.push(timeline.harness.picture()?).map(|()| true)
    })?;
    recording.finish()
}
