//! `rendernode play`.

use std::path::PathBuf;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use rendernode::prelude::*;
use rendernode::window::{Threading, Waker};
use rendernode::{Error, Result};

use crate::args::{Play, Script};
use crate::show::Show;
use crate::terminal;

/// FROM stays for this long before the script's time 0, so that its start can be seen.
const LEAD_IN: Duration = Duration::from_millis(300);
/// Editors save in several steps; the folder is read once it has been quiet for this long.
const QUIET: Duration = Duration::from_millis(100);
/// A folder that is gone cannot be watched, so it is looked for this often.
const SEARCH: Duration = Duration::from_millis(250);

pub(crate) fn run(args: &Play) -> Result<()> {
    let script = &args.script;
    let size = Size::new(script.size.0.into(), script.size.1.into());
    let threading = if args.single_thread { Threading::Single } else { Threading::RenderThread };
    let window = Window::new(format!("rendernode: {}", script.from));
    let mut window = window.with_size(size).with_threading(threading);
    if script.folder.density.is_some() {
        window = window.with_scale_factor(1.0);
    }
    let (waker, profiler) = (window.waker(), window.profiler());
    profiler.show_graph(args.stats);
    profiler.show_damage(args.show_damage);

    let mut stage = Stage::new();
    stage.resize(size)?;
    stage.input.set_clickable(stage.root(), true);
    let folder = Folder::watch(script, &waker);
    let show = Show::load(script, &mut stage, LEAD_IN)?;
    let mut player = Player { script, show, waker, folder, reload_at: None, banner: None };
    // Whatever has become of the files, the window stays and says what is wrong.
    stage.run(window, |stage, event| {
        player.event(stage, event).or_else(|error| player.complain(stage, &error))
    })?;
    if args.stats {
        terminal::result(profiler.report())?;
    }
    Ok(())
}

/// The `res` folder as it was last seen.
enum Folder {
    There { _watcher: Option<RecommendedWatcher> },
    Gone,
}

impl Folder {
    /// Has `waker` woken at each save. Call it before loading, so that none falls in between.
    fn watch(script: &Script, waker: &Waker) -> Self {
        let waker = waker.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            if event.is_ok_and(|event| is_save(&event)) {
                waker.wake();
            }
        })
        .and_then(|mut watcher| {
            script
                .folder
                .paths()
                .try_for_each(|path| watcher.watch(path, RecursiveMode::Recursive))?;
            Ok(watcher)
        });
        if !script.folder.paths().all(|path| path.is_dir()) {
            return Self::Gone;
        }
        let warn = |error: &_| tracing::warn!("saved files will not be loaded again: {error}");
        Self::There { _watcher: watcher.inspect_err(warn).ok() }
    }
}

/// Loading reads the files, which must not set off another load; nor must an editor's own files.
fn is_save(event: &notify::Event) -> bool {
    let counts = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        !name.starts_with(['.', '#']) && !name.ends_with('~')
    };
    event.need_rescan() || (!event.kind.is_access() && event.paths.iter().any(counts))
}

struct Player<'a> {
    script: &'a Script,
    show: Show,
    waker: Waker,
    folder: Folder,
    reload_at: Option<Duration>,
    /// Shows the last error, until a save loads.
    banner: Option<NodeId>,
}

impl Player<'_> {
    fn event(&mut self, stage: &mut Stage, event: Event) -> Result<()> {
        match event {
            // The root has the focus, so space and Enter click it too.
            Event::Gesture(Gesture::Click { node, .. }) => {
                let is_scripted = self.script.strokes().next().is_some() && node != stage.root();
                if !is_scripted && !stage.player.is_click_target(&stage.tree, node) {
                    self.show.click(stage)?;
                }
            }
            Event::Gesture(Gesture::Key { key, .. }) => match key {
                Key::Right | Key::Down => self.show.scrub(stage, Endpoint::End)?,
                Key::Left | Key::Up => self.show.scrub(stage, Endpoint::Start)?,
                Key::Escape | Key::Character('q') => stage.exit(),
                _ => {}
            },
            Event::Wake => self.reload_after(stage, QUIET),
            Event::Alarm(_) => {
                let reloaded = match self.reload_at.take_if(|time| *time <= stage.now()) {
                    Some(_) => self.reload(stage),
                    None => Ok(()),
                };
                reloaded.and(self.show.keep_up(stage))?;
            }
            _ => {}
        }
        Ok(())
    }

    fn reload_after(&mut self, stage: &mut Stage, wait: Duration) {
        let time = *self.reload_at.insert(stage.now() + wait);
        stage.set_alarm(time);
    }

    /// Plays the script again from the saved files. An error leaves what is there.
    fn reload(&mut self, stage: &mut Stage) -> Result<()> {
        // A watch ends with the folder, which may have been replaced.
        let folder = Folder::watch(self.script, &self.waker);
        let before = std::mem::replace(&mut self.folder, folder);
        if let Folder::Gone = self.folder {
            self.reload_after(stage, SEARCH);
            if let Folder::Gone = before {
                return Ok(());
            }
        }
        let show = Show::load(self.script, stage, stage.now() + LEAD_IN)?;
        self.remove_banner(stage)?;
        std::mem::replace(&mut self.show, show).close(stage)
    }

    fn complain(&mut self, stage: &mut Stage, error: &Error) -> Result<()> {
        terminal::note(format_args!("error: {error}"));
        self.remove_banner(stage)?;
        let place = LayoutParams::new(Length::MatchParent, Length::WrapContent);
        let banner = stage.add(stage.root(), place.with_gravity(Gravity::BOTTOM))?;
        self.banner = Some(banner);
        stage.set_background(banner, Color::from_rgb8(0xB3, 0x26, 0x1E))?;
        stage.tree.set(banner, prop::PADDING, Insets::uniform(12.0))?;
        stage.set_content(banner, Label::new(error.to_string()).with_color(Color::WHITE))
    }

    fn remove_banner(&mut self, stage: &mut Stage) -> Result<()> {
        Ok(self.banner.take().map_or(Ok(()), |banner| stage.tree.remove(banner))?)
    }
}
