//! Draws the benchmark scenes with vello, vello_hybrid and Qt Quick beside rendernode, and prints
//! the times and their ratios as Markdown.

mod classic;
mod hybrid;
mod peer;
mod picture;
mod process;
mod scene;
mod table;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Duration;

use picture::Picture;
use process::Qt;
use table::{Comparison, Ours, Run};

type Error = Box<dyn std::error::Error>;
type Result<T> = std::result::Result<T, Error>;

const USAGE: &str = "\
usage: cargo bench --manifest-path benches/peers/Cargo.toml -- [OPTIONS] [SCENE...]

  SCENE            swarm, cards, sparse or list; all by default
  --frames N       frames to time (15), or up to three times as many of a quick peer
  --limit SECONDS  for one peer on one scene, its start-up included (150)

Scenes and pictures are left in benches/peers/target/scenes.";
const SCENES: [&str; 4] = ["swarm", "cards", "sparse", "list"];

/// A slow peer is timed for over a minute. A few frames of rendernode's would take a second, and
/// tell more of the machine's load in that second than of rendernode.
const OUR_FRAMES: &str = "200";

struct Options {
    scenes: Vec<String>,
    frames: usize,
    limit: Duration,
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
    let mut options = Options { scenes: Vec::new(), frames: 15, limit: Duration::from_secs(150) };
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
            name if SCENES.contains(&name) => options.scenes.push(argument),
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
    table::print(&comparisons.collect::<Result<Vec<_>>>()?);
    Ok(())
}

/// Has rendernode's own benchmark describe the scene, save its picture and time it.
fn draw_ours(package: &Path, folder: &Path, scene: &str) -> Result<Ours> {
    eprintln!("{scene}: rendernode");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(package.join("../..")).args(["bench", "--quiet", "--bench", "frames", "--"]);
    cargo.args(["--frames", OUR_FRAMES]);
    let json: serde_json::Value =
        process::output(cargo.arg("--export").arg(folder).arg(scene))?.parse()?;
    Ok(Ours {
        to_texture: scene::numbers(&json["to_texture"])?,
        in_window: scene::numbers(&json["in_window"])?,
    })
}

/// The machine's speed drifts over the minutes that this takes, so rendernode is timed just before
/// and just after each peer.
fn compare(
    qt: &Qt,
    package: &Path,
    folder: &Path,
    scene: &str,
    options: &Options,
) -> Result<Comparison> {
    let this_program = std::env::current_exe()?;
    let built_in = |name| {
        let mut command = Command::new(&this_program);
        command.args(["--draw", name]);
        (name, name, false, command)
    };
    let peers = [
        built_in("vello"),
        built_in("vello_hybrid"),
        ("Qt Quick, OpenGL", "qt_opengl", true, qt.command("opengl")),
        ("Qt Quick, Vulkan", "qt_vulkan", true, qt.command("vulkan")),
    ];
    let mut before = draw_ours(package, folder, scene)?;
    let expected = Picture::load(&folder.join(format!("{scene}.rendernode.png")))?;
    let run = |(peer, file, in_window, mut command): (_, _, _, Command)| {
        eprintln!("{scene}: {peer}");
        let picture = folder.join(format!("{scene}.{file}.png"));
        if picture.exists() {
            std::fs::remove_file(&picture)?;
        }
        command.arg(folder.join(format!("{scene}.json"))).arg(&picture);
        let frames = process::time_frames(&mut command, options.frames, options.limit)?;
        let after = draw_ours(package, folder, scene)?;
        let ours = std::mem::replace(&mut before, after).mean(after);
        let difference = Picture::load(&picture).and_then(|picture| picture.compare(&expected));
        let difference =
            difference.inspect_err(|error| eprintln!("no picture to compare: {error}")).ok();
        Ok(Run { peer, in_window, frames, difference, ours })
    };
    Ok(Comparison {
        scene: scene.into(),
        peers: peers.into_iter().map(run).collect::<Result<_>>()?,
    })
}
