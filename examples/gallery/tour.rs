//! Recording with no display: a finger goes through each page's steps.

use rendernode::prelude::*;
use rendernode::{Recording, Result};

use crate::pages::PAGES;
use crate::shell::{PANEL_CORNER, menu_row};
use crate::theme::{INK, WHITE, ms, rect};

/// One thing that the finger does. Points are in the panel, and times in milliseconds.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    /// Taps, and then waits.
    Tap((f64, f64), u64),
    /// Drags from one point to another in this time, and lets go.
    Drag((f64, f64), (f64, f64), u64),
    Wait(u64),
}

struct Tour<'a> {
    harness: Harness<'a>,
    recording: Recording,
    finger: NodeId,
}

pub(crate) fn record(
    mut harness: Harness<'_>,
    recording: Recording,
    pages: &[usize],
) -> Result<()> {
    let stage = &mut harness.stage;
    let finger = stage.add(stage.root(), rect(-16.0, -16.0, 32.0, 32.0))?;
    stage.set_background(
        finger,
        ShapeDrawable::oval().with_fill(INK.with_alpha(0.3)).with_stroke(2.0, WHITE),
    )?;
    stage.tree.set(finger, prop::ALPHA, 0.0)?;
    let mut tour = Tour { harness, recording, finger };

    let in_panel = |point: (f64, f64)| PANEL_CORNER + Vec2::from(point);
    for (turn, &index) in pages.iter().enumerate() {
        eprintln!("recording {}", PAGES[index].name);
        if turn > 0 {
            tour.stroke([menu_row(index).center(); 2], 0)?;
        }
        tour.wait(500)?;
        for &step in PAGES[index].tour {
            match step {
                Step::Tap(at, time) => {
                    tour.stroke([in_panel(at); 2], 0).and_then(|()| tour.wait(time))?;
                }
                Step::Drag(from, to, time) => tour.stroke([from, to].map(in_panel), time)?,
                Step::Wait(time) => tour.wait(time)?,
            }
        }
    }
    tour.recording.finish()
}

impl Tour<'_> {
    fn stroke(&mut self, [from, to]: [Point; 2], time: u64) -> Result<()> {
        const STEP: u64 = 10;
        self.touch(Phase::Down, from)?;
        for step in 1..=time / STEP {
            self.wait(STEP)?;
            self.touch(Phase::Move, from.lerp(to, (step * STEP) as f64 / time as f64))?;
        }
        self.touch(Phase::Up, to)?;
        self.harness.stage.animate(self.finger, &Animator::new().to(prop::ALPHA, 0.0)).map(drop)
    }

    fn touch(&mut self, phase: Phase, at: Point) -> Result<()> {
        let tree = &mut self.harness.stage.tree;
        tree.set(self.finger, prop::TRANSLATION, at.to_vec2())?;
        tree.set(self.finger, prop::ALPHA, 1.0)?;
        self.harness.send(InputEvent::mouse(phase, at))
    }

    fn wait(&mut self, time: u64) -> Result<()> {
        let end = self.harness.stage.now() + ms(time);
        while self.recording.time() < end {
            self.harness.advance_to(self.recording.time())?;
            self.recording.push(self.harness.picture()?)?;
        }
        self.harness.advance_to(end).map(drop)
    }
}
