//! `rendernode play`.

use notify::{RecursiveMode, Watcher};
use rendernode::Result;
use rendernode::prelude::*;
use rendernode::window::{Threading, Waker};

use crate::args::{Play, Script};
use crate::show::Show;
use crate::terminal;

/// FROM stays for this long before the script's time 0, so that its start can be seen.
const LEAD_IN: Duration = Duration::from_millis(300);
/// Editors save in several steps; the folder is read once it has been quiet for this long.
const QUIET: Duration = Duration::from_millis(100);
/// The part of a transition that an arrow key moves by.
const SCRUB_STEP: f64 = 1.0 / 20.0;

pub(crate) fn run(args: &Play) -> Result<()> {
    let script = &args.script;
    let mut stage = Stage::new();
    let size = Size::new(script.size.0.into(), script.size.1.into());
    stage.resize(size)?;
    stage.input.set_clickable(stage.root(), true);
    let show = Show::load(script, &mut stage, LEAD_IN)?;
    let mut player = Player { script, show, held: None, reload_at: None, banner: None };

    let threading = if args.single_thread { Threading::Single } else { Threading::RenderThread };
    let window = Window::new(format!("rendernode: {}", script.from));
    let window = window.with_size(size).with_scale_factor(1.0).with_threading(threading);
    let profiler = window.profiler();
    profiler.show_graph(args.stats);
    profiler.show_damage(args.show_damage);
    let _watcher = watch(script, window.waker())
        .inspect_err(|error| tracing::warn!("saved files will not be loaded again: {error}"));
    stage.run(window, |stage, event| player.event(stage, event))?;
    if args.stats {
        terminal::result(profiler.report())?;
    }
    Ok(())
}

fn watch(script: &Script, waker: Waker) -> notify::Result<impl Watcher + use<>> {
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
        // Loading reads the files, which must not set off another load; nor must an editor's own.
        let counts = |path: &std::path::PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            !name.starts_with('.') && !name.ends_with('~')
        };
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(counts)) {
            waker.wake();
        }
    })?;
    watcher.watch(&script.folder.res, RecursiveMode::Recursive)?;
    Ok(watcher)
}

struct Player<'a> {
    script: &'a Script,
    show: Show,
    /// The fraction at which the arrow keys hold the transition.
    held: Option<f64>,
    reload_at: Option<Duration>,
    /// Shows why the last save did not load.
    banner: Option<NodeId>,
}

impl Player<'_> {
    fn event(&mut self, stage: &mut Stage, event: Event) -> Result<()> {
        match event {
            // The root has the focus, so space and Enter click it too.
            Event::Gesture(Gesture::Click { .. }) if self.held.take().is_some() => {
                self.show.playing.iter().for_each(|&id| stage.transitions.resume(id));
            }
            Event::Gesture(Gesture::Click { .. }) => self.show.turn_around(stage)?,
            Event::Gesture(Gesture::Key { key, .. }) => match key {
                Key::Right | Key::Down => self.scrub(stage, Endpoint::End)?,
                Key::Left | Key::Up => self.scrub(stage, Endpoint::Start)?,
                Key::Escape | Key::Character('q') => stage.exit(),
                _ => {}
            },
            Event::Wake => {
                let time = *self.reload_at.insert(stage.now() + QUIET);
                stage.set_alarm(time);
            }
            Event::Alarm(time) if self.reload_at == Some(time) => self.reload(stage)?,
            Event::Alarm(_) => self.show.keep_up(stage)?,
            _ => {}
        }
        Ok(())
    }

    fn scrub(&mut self, stage: &mut Stage, toward: Endpoint) -> Result<()> {
        self.show.playing.retain(|&id| stage.transitions.contains(id));
        let reached =
            self.show.playing.first().map(|&id| stage.transitions.fraction(&stage.animations, id));
        let from = match reached {
            Some(reached) => self.held.or(reached).unwrap_or(0.0),
            None if toward == self.show.heading() => return Ok(()),
            None => self.show.turn_around(stage).map(|()| 0.0)?,
        };
        let fraction = from + if toward == self.show.heading() { SCRUB_STEP } else { -SCRUB_STEP };
        self.held =
            (SCRUB_STEP / 2.0..1.0 - SCRUB_STEP / 2.0).contains(&fraction).then_some(fraction);
        if self.held.is_none() && fraction < 0.5 {
            return self.show.retreat(stage);
        }
        for &id in &self.show.playing {
            match self.held {
                Some(fraction) => stage.transitions.seek(id, fraction)?,
                None => stage.transitions.resume(id),
            }
        }
        Ok(())
    }

    /// Plays the script again from the saved files, or keeps what is there and says why.
    fn reload(&mut self, stage: &mut Stage) -> Result<()> {
        if let Some(banner) = self.banner.take() {
            stage.tree.remove(banner)?;
        }
        match Show::load(self.script, stage, stage.now() + LEAD_IN) {
            Ok(show) => {
                self.held = None;
                std::mem::replace(&mut self.show, show).close(stage)
            }
            Err(error) => {
                terminal::note(format_args!("error: {error}"));
                let place = LayoutParams::new(Length::MatchParent, Length::WrapContent);
                let banner = *self
                    .banner
                    .insert(stage.add(stage.root(), place.with_gravity(Gravity::BOTTOM))?);
                stage.set_background(banner, Color::from_rgb8(0xB3, 0x26, 0x1E))?;
                stage.tree.set(banner, prop::PADDING, Insets::uniform(12.0))?;
                stage.set_content(banner, Label::new(error.to_string()).with_color(Color::WHITE))
            }
        }
    }
}
