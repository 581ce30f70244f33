//! Draws the benchmark scenes with vello, vello_hybrid and Qt Quick beside rendernode, and prints
//! the ratios of their times as Markdown.

mod classic;
mod flat;
mod hybrid;
mod peer;
mod picture;
mod process;
mod scene;
mod table;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;

use picture::Picture;
use process::Qt;
use table::{Comparison, Ours, Run};

type Error = Box<dyn std::error::Error>;
type Result<T> = std::result::Result<T, Error>;

const USAGE: &str = "\
usage: cargo bench --manifest-path benches/peers/Cargo.toml -- [OPTIONS] [SCENE...]

  SCENE            swarm, cards, sparse, list, swarm_mixed, swarm_colour, zoom, chart or morph; all
                   by default. vello alone also draws the other swarm_* scenes
  --frames N       frames to time (3), or up to 45 of a quick peer
  --limit SECONDS  for one peer on one scene, its start-up included (150)
  --ours FILE      the executable of `cargo bench --bench frames`, in place of building it

Scenes and pictures are left in benches/peers/target/scenes.";
const SCENES: [&str; 9] =
    ["swarm", "cards", "sparse", "list", "swarm_mixed", "swarm_colour", "zoom", "chart", "morph"];
const FOR_VELLO: [&str; 7] = [
    "swarm_plain",
    "swarm_nested",
    "swarm_clipped",
    "swarm_bordered",
    "swarm_images",
    "swarm_icons",
    "swarm_bounds",
];

/// The title of each, the name of its pictures, and its back end if it is Qt.
const PEERS: [(&str, &str, Option<&str>); 4] = [
    ("vello", "vello", None),
    ("vello_hybrid", "vello_hybrid", None),
    ("Qt Quick, OpenGL", "qt_opengl", Some("opengl")),
    ("Qt Quick, Vulkan", "qt_vulkan", Some("vulkan")),
];

const OUR_FRAMES: &str = "20";

struct Options {
    scenes: Vec<String>,
    frames: usize,
    limit: Duration,
    ours: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--draw", "vello", scene, out] => {
            peer::run::<classic::Classic>(scene.as_ref(), out.as_ref())
        }
        ["--draw", "vello_hybrid", scene, out] => {
            peer::run::<hybrid::Hybrid>(scene.as_ref(), out.as_ref())
        }
        ["--help" | "-h", ..] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => parse(arguments).and_then(|options| compare_all(&options)),
    };
    result
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn parse(arguments: Vec<String>) -> Result<Options> {
    let mut options =
        Options { scenes: Vec::new(), frames: 3, limit: Duration::from_secs(150), ours: None };
    let mut arguments = arguments.into_iter();
    while let Some(argument) = arguments.next() {
        let mut count = || {
            let count = arguments.next().and_then(|count| count.parse::<u16>().ok());
            count
                .filter(|&count| count > 0)
                .ok_or_else(|| format!("{argument} needs a positive number"))
        };
        match argument.as_str() {
            "--bench" => {}
            "--frames" => options.frames = count()?.into(),
            "--limit" => options.limit = Duration::from_secs(count()?.into()),
            "--ours" => options.ours = Some(arguments.next().ok_or("--ours needs a file")?.into()),
            name if SCENES.contains(&name) || FOR_VELLO.contains(&name) => {
                options.scenes.push(argument)
            }
            _ => return Err(format!("unknown argument `{argument}`\n{USAGE}").into()),
        }
    }
    if options.scenes.is_empty() {
        options.scenes = SCENES.map(String::from).into();
    }
    Ok(options)
}

fn compare_all(options: &Options) -> Result<()> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = package.join("target/scenes");
    let qt = Qt::prepare(package)?;
    let comparisons =
        options.scenes.iter().map(|scene| compare(&qt, package, &folder, scene, options));
    table::print(&PEERS.map(|(title, ..)| title), &comparisons.collect::<Result<Vec<_>>>()?);
    Ok(())
}

/// Has rendernode's own benchmark describe the scene, save its picture and time it.
fn draw_ours(package: &Path, folder: &Path, scene: &str, options: &Options) -> Result<Ours> {
    let mut command = Command::new(options.ours.as_deref().unwrap_or(env!("CARGO").as_ref()));
    match options.ours {
        Some(_) => command.arg("--bench"),
        None => command
            .current_dir(package.join("../.."))
            .args(["bench", "--quiet", "--bench", "frames", "--"]),
    };
    command.args(["--frames", OUR_FRAMES, "--export"]).arg(folder).arg(scene);
    let json: serde_json::Value = process::output(&mut command)?.parse()?;
    Ok(Ours {
        to_texture: scene::numbers(&json["to_texture"])?,
        in_window: scene::numbers(&json["in_window"])?,
    })
}

/// The machine's speed drifts, so rendernode is timed just before and just after the peers.
fn compare(
    qt: &Qt,
    package: &Path,
    folder: &Path,
    scene: &str,
    options: &Options,
) -> Result<Comparison> {
    let before = draw_ours(package, folder, scene, options)?;
    let expected = Picture::load(&folder.join(format!("{scene}.rendernode.png")))?;
    let run = |(title, name, back_end): (&str, &str, Option<&str>)| {
        if name != "vello" && FOR_VELLO.contains(&scene) {
            return Ok(None);
        }
        let picture = folder.join(format!("{scene}.{name}.png"));
        if picture.exists() {
            std::fs::remove_file(&picture)?;
        }
        let mut command = match back_end {
            Some(back_end) => qt.command(back_end),
            None => Command::new(std::env::current_exe()?),
        };
        command.args(["--draw", name].into_iter().filter(|_| back_end.is_none()));
        command.arg(folder.join(format!("{scene}.json"))).arg(&picture);
        let frames = process::time_frames(&mut command, options.frames, options.limit)?;
        let difference = Picture::load(&picture).and_then(|picture| picture.compare(&expected));
        let difference =
            difference.inspect_err(|error| eprintln!("no picture to compare: {error}")).ok();
        let run = Run { in_window: back_end.is_some(), frames, difference };
        eprintln!("{scene}, {title}: {}", run.details());
        Ok(Some(run))
    };
    let peers = PEERS.into_iter().map(run).collect::<Result<_>>()?;
    let ours = before.mean(draw_ours(package, folder, scene, options)?);
    Ok(Comparison { scene: scene.into(), ours, peers })
}
