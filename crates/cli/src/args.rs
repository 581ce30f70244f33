//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum, value_parser};
use rendernode::input::{InputEvent, Phase};
use rendernode::kurbo::{Point, Size};
use rendernode::peniko::color::{Srgb, parse_color};
use rendernode::resources::{Configuration, Resources};
use rendernode::transition::Interruption;
use rendernode::tree::Color;

/// Plays the layouts, transitions and animations of an Android `res` folder, with no emulator.
#[derive(Debug, Parser)]
#[command(name = "rendernode", version)]
pub(crate) enum Command {
    /// Shows a transition in a window: click or space goes back and forth, arrow keys scrub
    Play(Play),
    /// Draws one frame to a .png file, or all of them to a .gif or an .apng file
    Render(Render),
    /// Prints where every view is, as one JSON line a frame; needs no GPU
    Trace(Trace),
    /// Loads every resource and lists the problems; fails on errors, but not on warnings
    Check(Folder),
}

impl Command {
    /// In a checkout, Cargo's configuration names a demo for a bare `cargo run` to play.
    pub(crate) fn from_environment() -> Self {
        match std::env::var("RENDERNODE_DEMO") {
            Ok(res) if std::env::args_os().len() == 1 => Self::parse_from([
                "rendernode",
                "play",
                &res,
                "start",
                "end",
                "--transition",
                "glide",
            ]),
            _ => Self::parse(),
        }
    }
}

#[derive(Clone, Debug, Args)]
pub(crate) struct Folder {
    /// An Android `res` folder
    pub(crate) res: PathBuf,
    /// Pixels for each dp [default: 1, which a window enlarges by its screen's scale factor]
    #[arg(long, value_name = "D")]
    pub(crate) density: Option<f64>,
    /// The style to use as the theme [default: AppTheme, or the folder's only theme]
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// The `res` folder of another module, which is merged beneath RES; may be repeated
    #[arg(long = "res", value_name = "FOLDER")]
    libraries: Vec<PathBuf>,
    /// Takes `night` folders, and shows a DayNight theme dark
    #[arg(long)]
    night: bool,
    /// The language whose folders are taken, such as fr or pt-BR
    #[arg(long, value_name = "TAG", value_parser = locale)]
    locale: Option<String>,
    /// The direction of layouts [default: that of the language]
    #[arg(long, value_parser = ["ltr", "rtl"])]
    direction: Option<String>,
    /// Applies `tools:` attributes, as an editor's preview does
    #[arg(long)]
    preview: bool,
}

impl Folder {
    /// RES and the folders that are merged beneath it.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        std::iter::once(&self.res).chain(&self.libraries)
    }

    /// Opens them for a window of so many pixels.
    pub(crate) fn open(&self, (width, height): (u32, u32)) -> rendernode::Result<Resources> {
        let density = self.density.unwrap_or(1.0);
        let size = Size::new(width.into(), height.into()) / density;
        let mut configuration = Configuration::new().with_size(size).with_night(self.night);
        if let Some(tag) = &self.locale {
            configuration = configuration.with_locale(tag);
        }
        if let Some(direction) = &self.direction {
            configuration = configuration.with_right_to_left(direction == "rtl");
        }
        let resources = (self.libraries.iter())
            .try_fold(Resources::open(&self.res)?, Resources::with_library)?
            .with_density(density)?
            .with_configuration(configuration)
            .with_preview(self.preview);
        Ok(match &self.theme {
            Some(theme) => resources.with_theme(theme)?,
            None => resources,
        })
    }
}

/// What to show, which all commands but `check` share.
#[derive(Clone, Debug, Args)]
pub(crate) struct Script {
    #[command(flatten)]
    pub(crate) folder: Folder,
    /// The layout to begin with: scene1, @layout/scene1 or the file's path
    pub(crate) from: String,
    /// The layout to go to at time 0; with none, FROM plays its MotionScene if it has one
    pub(crate) to: Option<String>,
    /// The size in pixels
    #[arg(long, value_name = "WxH", default_value = "360x640", value_parser = size)]
    pub(crate) size: (u32, u32),
    /// What lies behind the layouts: #RRGGBB, #AARRGGBB or a name [default: the theme's own windowBackground, or white]
    #[arg(long, value_name = "COLOUR", value_parser = color)]
    pub(crate) background: Option<Color>,
    /// NAME, @transition/NAME, @android:transition/NAME, a <transitionManager> file, @xml/NAME for a MotionScene, or the ID or START:END of a transition in FROM's own [default: AutoTransition]
    #[arg(long, value_name = "NAME")]
    pub(crate) transition: Option<String>,
    /// Goes on to another layout at that time; may be repeated
    #[arg(long, value_name = "MS:LAYOUT", value_parser = step)]
    pub(crate) then: Vec<(Duration, String)>,
    /// How a transition takes over from one that is still running
    #[arg(long, value_enum, default_value_t)]
    interruption: Takeover,
    /// Starts a tween, or an @animator/NAME, on a view at time 0; may be repeated
    #[arg(long, value_name = "ID=@anim/NAME", value_parser = animation)]
    pub(crate) animate: Vec<(String, String)>,
    /// Taps a point at that time, for HOLD milliseconds; may be repeated
    #[arg(long, value_name = "MS:X,Y[:HOLD]", value_parser = click)]
    click: Vec<Stroke>,
    /// Swipes at a steady speed for LENGTH milliseconds (300), and lets go HOLD later; may be repeated
    #[arg(long, value_name = "MS:X,Y:X,Y[:LENGTH[:HOLD]]", value_parser = swipe)]
    swipe: Vec<Stroke>,
    /// Makes a view gone at that time, or visible if it is hidden; may be repeated
    #[arg(long, value_name = "MS:ID", value_parser = step)]
    pub(crate) toggle: Vec<(Duration, String)>,
}

/// A scripted finger.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    start: Duration,
    ends: [Point; 2],
    length: Duration,
    hold: Duration,
}

impl Stroke {
    /// Its events, as those of the finger with this number.
    pub(crate) fn events(self, finger: u64) -> impl Iterator<Item = (Duration, InputEvent)> {
        const STEP: Duration = Duration::from_millis(10);
        let Self { start, ends: [from, to], length, hold } = self;
        let steps =
            (length.div_duration_f64(STEP).ceil() as u32).clamp((from != to).into(), 10_000);
        let moves = (1..=steps).map(move |step| {
            let part = f64::from(step) / f64::from(steps);
            (start + length * step / steps, Phase::Move, from.lerp(to, part))
        });
        let all = [(start, Phase::Down, from)].into_iter().chain(moves).chain([(
            start + length + hold,
            Phase::Up,
            to,
        )]);
        all.map(move |(time, phase, at)| (time, InputEvent::finger(finger, phase, at)))
    }
}

impl Script {
    pub(crate) fn strokes(&self) -> impl Iterator<Item = Stroke> {
        self.click.iter().chain(&self.swipe).copied()
    }

    pub(crate) fn interruption(&self) -> Interruption {
        match self.interruption {
            Takeover::Blend => Interruption::Blend,
            Takeover::Restart => Interruption::Restart,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
enum Takeover {
    /// Keeps position and velocity
    #[default]
    Blend,
    /// Starts again from rest, as on Android
    Restart,
}

#[derive(Debug, Args)]
pub(crate) struct Play {
    #[command(flatten)]
    pub(crate) script: Script,
    /// Shows a graph of frame times, and prints their percentiles on closing
    #[arg(long)]
    pub(crate) stats: bool,
    /// Tints what each frame draws again
    #[arg(long)]
    pub(crate) show_damage: bool,
    /// Draws on the app's thread, with no render thread
    #[arg(long)]
    pub(crate) single_thread: bool,
}

#[derive(Debug, Args)]
pub(crate) struct Render {
    #[command(flatten)]
    pub(crate) script: Script,
    /// The file to write: .png, .gif or .apng
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// The time of a .png file's frame [default: 0]
    #[arg(long, value_name = "MS", value_parser = milliseconds)]
    pub(crate) at: Option<Duration>,
    /// Frames a second [default: 50 for .gif, 60 for .apng]
    #[arg(long, value_parser = value_parser!(u16).range(1..=1000))]
    pub(crate) fps: Option<u16>,
}

#[derive(Debug, Args)]
pub(crate) struct Trace {
    #[command(flatten)]
    pub(crate) script: Script,
    /// The times to report [default: each frame to the end]
    #[arg(long, value_name = "MS,MS,...", value_delimiter = ',', value_parser = milliseconds)]
    pub(crate) at: Vec<Duration>,
    /// Frames a second, where no times are given
    #[arg(long, default_value_t = crate::timeline::DEFAULT_FPS, value_parser = value_parser!(u16).range(1..=1000))]
    pub(crate) fps: u16,
    /// Reports the topmost view with an id under this point
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    pub(crate) tap: Option<Point>,
}

type Parsed<T> = Result<T, &'static str>;

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

fn size(text: &str) -> Parsed<(u32, u32)> {
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let sides =
        text.split_once(['x', 'X']).and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or("expected a width and a height of at least 1, such as 360x640")
}

fn point(text: &str) -> Parsed<Point> {
    let point = text.split_once(',').and_then(|(x, y)| number(x).zip(number(y)));
    point.map(Point::from).ok_or("expected two numbers, such as 40,120")
}

fn color(text: &str) -> Parsed<Color> {
    // Android writes the alpha first, and CSS last.
    let css = match text.strip_prefix('#').filter(|it| it.is_ascii() && matches!(it.len(), 4 | 8)) {
        Some(digits) => format!("#{}{}", &digits[digits.len() / 4..], &digits[..digits.len() / 4]),
        None => text.into(),
    };
    let color = parse_color(&css).map_err(|_| "expected a colour, such as #202020 or white")?;
    Ok(color.to_alpha_color::<Srgb>())
}

fn locale(text: &str) -> Parsed<String> {
    let language = text.split(['-', '_']).next().unwrap_or_default();
    let is_code =
        matches!(language.len(), 2 | 3) && language.bytes().all(|it| it.is_ascii_alphabetic());
    is_code.then(|| text.into()).ok_or("expected a language tag, such as fr or pt-BR")
}

fn milliseconds(text: &str) -> Parsed<Duration> {
    const A_YEAR: f64 = 365.0 * 24.0 * 3600.0 * 1000.0;
    let ms = number(text).filter(|ms| (0.0..=A_YEAR).contains(ms));
    ms.map(|ms| Duration::from_nanos((ms * 1e6).round() as u64))
        .ok_or("expected milliseconds, from 0 up to a year")
}

fn step(text: &str) -> Parsed<(Duration, String)> {
    let (time, layout) =
        text.split_once(':').ok_or("expected a time and a name, such as 150:scene1")?;
    Ok((milliseconds(time)?, layout.into()))
}

fn click(text: &str) -> Parsed<Stroke> {
    let ([start, at], hold) = match text.split(':').collect::<Vec<_>>()[..] {
        [start, at] => ([start, at], "0"),
        [start, at, hold] => ([start, at], hold),
        _ => return Err("expected a time and a point, such as 0:40,120"),
    };
    swipe(&format!("{start}:{at}:{at}:0:{hold}"))
}

fn swipe(text: &str) -> Parsed<Stroke> {
    const SWIPE: &str = "expected a time and two points, such as 0:20,300:200,300";
    let parts: Vec<_> = text.split(':').collect();
    let [start, from, to, ref times @ ..] = parts[..] else { return Err(SWIPE) };
    let time = |place: usize, default| milliseconds(times.get(place).copied().unwrap_or(default));
    let ends = [point(from)?, point(to)?];
    let stroke =
        Stroke { start: milliseconds(start)?, ends, length: time(0, "300")?, hold: time(1, "0")? };
    if times.len() > 2 { Err(SWIPE) } else { Ok(stroke) }
}

fn animation(text: &str) -> Parsed<(String, String)> {
    let (id, name) =
        text.split_once('=').ok_or("expected an id and an animation, such as title=@anim/shake")?;
    let id = ["@+id/", "@id/"].iter().find_map(|prefix| id.strip_prefix(prefix)).unwrap_or(id);
    Ok((id.into(), name.into()))
}
