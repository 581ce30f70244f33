//! Stepping through a script with no window, for `render` and `trace`.

use std::cell::RefCell;
use std::rc::Rc;

use rendernode::Result;
use rendernode::prelude::*;

use crate::args::Script;
use crate::show::Show;

pub(crate) const DEFAULT_FPS: u16 = 60;
/// How long animations that never end are followed.
const ENDLESS: Duration = Duration::from_secs(3);
/// How long anything is followed frame by frame.
const LONGEST: Duration = Duration::from_secs(300);

pub(crate) struct Timeline {
    pub(crate) harness: Harness<'static>,
    show: Rc<RefCell<Show>>,
}

impl Timeline {
    /// The script at time 0.
    pub(crate) fn new(script: &Script) -> Result<Self> {
        let (width, height) = script.size;
        let mut stage = Stage::new();
        stage.resize((f64::from(width), f64::from(height)))?;
        let show = Rc::new(RefCell::new(Show::load(script, &mut stage, Duration::ZERO)?));
        let director = Rc::clone(&show);
        let app = move |stage: &mut Stage, event| match event {
            Event::Alarm(_) => director.borrow_mut().keep_up(stage),
            _ => Ok(()),
        };
        // A background that is given may be translucent, and then so is the picture.
        let behind = if script.background.is_some() { Color::TRANSPARENT } else { Color::WHITE };
        Ok(Self { harness: Harness::new(stage, width, height, app)?.with_background(behind), show })
    }

    /// The node that the layouts are shown in.
    pub(crate) fn root(&self) -> NodeId {
        self.show.borrow().root()
    }

    /// Calls `visit` at each frame, up to and with the first in which all is over, or until it
    /// returns false.
    pub(crate) fn each_frame(
        &mut self,
        fps: u16,
        mut visit: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<()> {
        for frame in 0.. {
            self.harness.advance_to(Duration::from_secs(frame) / fps.into())?;
            if !visit(self)? || self.is_over() {
                break;
            }
        }
        Ok(())
    }

    fn is_over(&self) -> bool {
        let stage = &self.harness.stage;
        if !stage.is_running() && stage.next_alarm().is_none() {
            return true;
        }
        let will_end = stage.transitions.is_running()
            || stage.player.will_stop()
            || stage.next_alarm().is_some()
            || self.show.borrow().awaits_an_end(stage);
        let (limit, why) = if will_end {
            (LONGEST, "is the limit")
        } else {
            (ENDLESS, "will do for an endless animation")
        };
        let over = stage.now() >= limit;
        if over {
            tracing::warn!("stopping at {:.0?}: {limit:?} {why}", stage.now());
        }
        over
    }
}
