//! The results as Markdown.

use crate::picture::Difference;
use crate::process::{End, Frames};

/// The greatest share of the best peer's time that each target allows: scene, [`CPU`] or
/// [`FRAME`], share.
const TARGETS: [(&str, usize, f64); 4] =
    [("swarm", CPU, 0.25), ("cards", FRAME, 0.5), ("list", CPU, 0.5), ("list", FRAME, 0.5)];
const CPU: usize = 0;
const FRAME: usize = 1;

/// One scene, drawn by all.
pub struct Comparison {
    pub scene: String,
    pub peers: Vec<Run>,
}

/// rendernode's cpu and frame time, in milliseconds.
#[derive(Clone, Copy)]
pub struct Ours {
    pub to_texture: [f64; 2],
    /// Timed as a peer in a window must be: cpu ends before the submit, which there cannot be told
    /// from presenting, and the frame goes to a texture that keeps nothing, as in our own window.
    pub in_window: [f64; 2],
}

impl Ours {
    pub fn mean(self, other: Self) -> Self {
        let mean = |a: [f64; 2], b: [f64; 2]| [CPU, FRAME].map(|time| a[time].midpoint(b[time]));
        Self {
            to_texture: mean(self.to_texture, other.to_texture),
            in_window: mean(self.in_window, other.in_window),
        }
    }
}

pub struct Run {
    pub peer: &'static str,
    pub in_window: bool,
    pub frames: Frames,
    pub difference: Option<Difference>,
    /// As it was around this run.
    pub ours: Ours,
}

impl Run {
    /// Our times, taken as the peer's were.
    fn ours_alike(&self) -> [f64; 2] {
        if self.in_window { self.ours.in_window } else { self.ours.to_texture }
    }

    fn medians(&self) -> Option<[f64; 2]> {
        let median = |which: usize| {
            let mut times: Vec<f64> = self.frames.times.iter().map(|times| times[which]).collect();
            times.sort_by(f64::total_cmp);
            times.get(times.len() / 2).copied()
        };
        Some([median(CPU)?, median(FRAME)?])
    }

    fn picture(&self) -> String {
        let Some(difference) = self.difference else { return "none".into() };
        let verdict = if difference.is_same_work() { "same" } else { "**differs**" };
        format!("{verdict} ({:.2}, {:.2}%)", difference.mean, difference.off)
    }

    fn count(&self) -> String {
        let count = self.frames.times.len();
        match self.frames.end {
            End::Finished => count.to_string(),
            End::TimeLimit => format!("{count}, then the time limit"),
            End::Failed => format!("{count}, then it failed"),
        }
    }
}

impl Comparison {
    fn print_rows(&self) {
        let scene = &self.scene;
        for run in &self.peers {
            let figures = match run.medians() {
                Some(theirs) => {
                    let column = |time: usize| {
                        let (theirs, ours) = (theirs[time], run.ours_alike()[time]);
                        format!("{theirs:.2} | {ours:.2} | {:.1}x", theirs / ours)
                    };
                    [CPU, FRAME].map(column).join(" | ")
                }
                None => "| | | | |".into(),
            };
            println!(
                "| `{scene}` | {} | {figures} | {} | {} |",
                run.peer,
                run.count(),
                run.picture()
            );
        }
    }

    fn print_targets(&self) {
        for (scene, which, limit) in TARGETS.into_iter().filter(|target| target.0 == self.scene) {
            // The best peer is the one beside which we look worst. One whose picture differs counts
            // too: leaving it out could only flatter us.
            let verdict = |ours: fn(&Run) -> [f64; 2]| {
                let share = |run| Some((ours(run)[which] / Run::medians(run)?[which], run.peer));
                let worst = self.peers.iter().filter_map(share).max_by(|a, b| a.0.total_cmp(&b.0));
                let failed = self.peers.iter().find(|run| run.frames.end == End::Failed);
                match (failed, worst) {
                    (Some(run), _) => format!("unknown: {} failed", run.peer),
                    (_, None) => "unknown: none drew it".into(),
                    (_, Some((share, peer))) if share <= limit => {
                        format!("{share:.3} of {peer}: met")
                    }
                    (_, Some((share, peer))) => format!("{share:.3} of {peer}: **not met**"),
                }
            };
            let (alike, whole) = (verdict(Run::ours_alike), verdict(|run| run.ours.to_texture));
            let time = ["cpu", "frame"][which];
            println!("| `{scene}` {time} at most {limit} of the best peer's | {alike} | {whole} |");
        }
    }
}

pub fn print(comparisons: &[Comparison]) {
    println!(
        "| Scene | Peer | Its cpu | Ours | Ratio | Its frame | Ours | Ratio | Frames timed \
         | Picture (mean error of 255, blocks off) |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|---|---|");
    comparisons.iter().for_each(Comparison::print_rows);
    println!("\n| Target | Timed alike | With our submit, to a kept texture |\n|---|---|---|");
    comparisons.iter().for_each(Comparison::print_targets);
}
