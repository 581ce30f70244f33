//! What is paid once: start-up, and the first frame of each effect.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rendernode::compositor::{Gpu, Offscreen};
use rendernode::tree::prop;
use rendernode_benches::scene::Row;
use rendernode_benches::workload::List;
use rendernode_benches::{Effect, Program, Result, Rig, wait};

use crate::measure::{median, ms, sample};

const STARTS: usize = 5;
/// The steps of [`start_up`], each of which ends with a line of output.
const STEPS: [&str; 3] =
    ["the device is open", "the pipelines are compiled", "the first frame is drawn"];

/// A whole program: it shows a screenful of the list.
pub(crate) fn start_up() -> Result<()> {
    let gpu = Gpu::new()?;
    println!("{}", STEPS[0]);
    let rig = warm_rig(&gpu)?;
    println!("{}", STEPS[1]);
    List::new(rig, &Row::list(10))?.frame()?;
    wait(&gpu)?;
    println!("{}", STEPS[2]);
    Ok(())
}

pub(crate) fn report(gpu: &Gpu) -> Result<()> {
    let starts = (0..STARTS).map(|_| time_start_up()).collect::<Result<Vec<_>>>()?;
    println!("| From the start of the process until | ms |\n|---|--:|");
    for (index, step) in STEPS.iter().enumerate() {
        println!(
            "| {step} | {:.0} |",
            ms(median(starts.iter().map(|times| times[index]).collect()))
        );
    }

    println!(
        "\n| Effect | First frame: cpu | frame | Pipelines compiled | Next frame: cpu | frame |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    let mut rig = warm_rig(gpu)?;
    let root = rig.stage.tree.root();
    for effect in Effect::ALL {
        sample(gpu, &mut rig)?;
        let node = effect.add(&mut rig.stage.tree, root)?;
        let first = sample(gpu, &mut rig)?;
        rig.stage.tree.set(node, prop::TRANSLATION_X, 10.0)?;
        let next = sample(gpu, &mut rig)?;
        rig.stage.tree.remove(node)?;
        println!(
            "| {} | {:.2} | {:.2} | {} | {:.2} | {:.2} |",
            effect.name,
            ms(first.cpu),
            ms(first.frame),
            first.cost.render.pipelines_compiled + next.cost.render.pipelines_compiled,
            ms(next.cpu),
            ms(next.frame),
        );
    }
    Ok(())
}

fn warm_rig(gpu: &Gpu) -> Result<Rig> {
    let rig = Rig::new(gpu)?;
    rig.compositor.warm_up(Offscreen::FORMAT)?;
    rig.wait()?;
    Ok(rig)
}

/// When each of the [`STEPS`] ended in a new process.
fn time_start_up() -> Result<Vec<Duration>> {
    let mut command = Command::new(std::env::current_exe()?);
    let start = Instant::now();
    let mut child = command.args(["--bench", "--start-up"]).stdout(Stdio::piped()).spawn()?;
    let lines = BufReader::new(child.stdout.take().ok_or("the process has no output")?).lines();
    let times: Vec<_> = lines.map_while(|line| line.ok().map(|_| start.elapsed())).collect();
    let status = child.wait()?;
    if !status.success() || times.len() != STEPS.len() {
        return Err(format!("the process whose start-up is timed failed: {status}").into());
    }
    Ok(times)
}
