//! The results as Markdown.

use crate::picture::Difference;
use crate::process::{End, Frames};

const CPU: usize = 0;
const FRAME: usize = 1;

/// One scene, drawn by all.
pub struct Comparison {
    pub scene: String,
    pub ours: Ours,
    /// One for each column; `None` for a peer that was not asked.
    pub peers: Vec<Option<Run>>,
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
    pub in_window: bool,
    pub frames: Frames,
    pub difference: Option<Difference>,
}

impl Run {
    fn medians(&self) -> Option<[f64; 2]> {
        let median = |which: usize| {
            let mut times: Vec<f64> = self.frames.times.iter().map(|times| times[which]).collect();
            times.sort_by(f64::total_cmp);
            times.get(times.len() / 2).copied()
        };
        Some([median(CPU)?, median(FRAME)?])
    }

    /// The figures behind its cell.
    pub fn details(&self) -> String {
        let [cpu, frame] = self.medians().unwrap_or([f64::NAN; 2]);
        let picture = self.difference.map_or("no picture".into(), |Difference { mean, off }| {
            format!("mean error {mean:.2} of 255, {off:.2}% of blocks off")
        });
        format!(
            "cpu {cpu:.2} ms, frame {frame:.1} ms, {} frames; {picture}",
            self.frames.times.len()
        )
    }

    /// Its times as multiples of ours, taken alike.
    fn cell(&self, ours: Ours) -> String {
        let ours = if self.in_window { ours.in_window } else { ours.to_texture };
        let theirs = match (self.frames.end, self.medians()) {
            (End::Failed, _) => return "failed".into(),
            (_, None) => return "over the time limit".into(),
            (_, Some(theirs)) => theirs,
        };
        let [cpu, frame] = [CPU, FRAME].map(|time| match theirs[time] / ours[time] {
            ratio @ ..1.0 => format!("{ratio:.2}x"),
            ratio @ ..10.0 => format!("{ratio:.1}x"),
            ratio => format!("{ratio:.0}x"),
        });
        let same = self.difference.is_some_and(Difference::is_same_work);
        format!("{cpu} / {frame}{}", if same { "" } else { ", picture differs" })
    }
}

pub fn print(peers: &[&str], comparisons: &[Comparison]) {
    println!("| Scene | Ours: cpu / frame, ms | {} |", peers.join(" | "));
    println!("|---|--:|{}", "--:|".repeat(peers.len()));
    for Comparison { scene, ours, peers } in comparisons {
        let cell = |run: &Option<Run>| run.as_ref().map_or(String::new(), |run| run.cell(*ours));
        let ([cpu, frame], cells) = (ours.to_texture, peers.iter().map(cell).collect::<Vec<_>>());
        println!("| `{scene}` | {cpu:.2} / {frame:.1} | {} |", cells.join(" | "));
    }
}
