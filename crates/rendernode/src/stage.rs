//! The app's side of a frame.

use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use crate::animation::{AnimationId, Animations, Animator};
use crate::content::Drawable;
use crate::input::{Input, InputEvent};
use crate::kurbo::{Rect, Size};
use crate::layout::{Container, Layout, LayoutParams};
use crate::scrolling::Scrolling;
use crate::transition::{Scene, Transition, TransitionId, TransitionManager};
use crate::tree::{Content, NodeId, Slot, Tree, prop};
use crate::{Event, Result};

/// How often listeners and the program may answer each other within one frame. What is left then
/// waits for the next, so that two that never stop cannot hang it.
const MAX_ROUNDS: usize = 16;

/// A tree and the engines that move it.
///
/// The engines are fields, so that they can be borrowed apart; the methods are short ways to their
/// commonest calls. A frame is: input, [`tick`](Self::tick), layout, transitions, commit. A window
/// or a [`Harness`](crate::Harness) runs that for you. A host with a loop of its own calls
/// [`resize`](Self::resize), [`dispatch`](Self::dispatch) and [`frame`](Self::frame), and then
/// commits the tree:
///
/// ```
/// use rendernode::{prelude::*, tree::RenderTree};
///
/// let (mut stage, mut drawn) = (Stage::new(), RenderTree::new());
/// let mut app = |_: &mut Stage, _: Event| Ok(());
/// stage.resize((320.0, 240.0))?;
///
/// // In each frame, for as long as `stage.is_running()` or there is input:
/// let now = Duration::from_millis(16);
/// stage.tick(now);
/// stage.dispatch(now, InputEvent::mouse(Phase::Down, (10.0, 10.0)), &mut app)?;
/// stage.frame(now, &mut app)?;
/// drawn.sync(&mut stage.tree)?; // or send it through `animation::channel` to another thread
/// # Ok::<(), rendernode::Error>(())
/// ```
///
/// A stage stays on the thread that made it, since it holds the program's listeners.
#[derive(Debug, Default)]
pub struct Stage {
    /// The nodes.
    pub tree: Tree,
    /// Property animations and tweens.
    pub animations: Animations,
    /// Scenes and transitions.
    pub transitions: TransitionManager,
    /// Containers and layout parameters.
    pub layout: Layout,
    /// Touch dispatch.
    pub input: Input,
    /// What views from layout files do by themselves: see [`playing`](Self::playing).
    #[cfg(feature = "xml")]
    pub player: crate::resources::Player,
    pub(crate) scrolling: Scrolling,
    size: Option<Size>,
    events: VecDeque<Event>,
    alarms: BTreeSet<Duration>,
    frame_requested: bool,
    unsettled: bool,
    exiting: bool,
}

/// Who places a node. A [`Rect`] and [`LayoutParams`] both convert into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Place {
    /// The program does, with these bounds.
    Bounds(Rect),
    /// The parent's layout does, by these parameters.
    Layout(LayoutParams),
}

impl From<Rect> for Place {
    fn from(bounds: Rect) -> Self {
        Self::Bounds(bounds)
    }
}

impl From<LayoutParams> for Place {
    fn from(params: LayoutParams) -> Self {
        Self::Layout(params)
    }
}

/// Building and changing.
impl Stage {
    /// A stage that holds only its root, at time zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// The node that fills the stage. It lays its children out as a frame does.
    pub fn root(&self) -> NodeId {
        self.tree.root()
    }

    /// The size in logical pixels; zero until the first [`Event::Resized`].
    pub fn size(&self) -> Size {
        self.size.unwrap_or_default()
    }

    /// The time of the frame that is being made.
    pub fn now(&self) -> Duration {
        self.animations.now()
    }

    /// Makes a node as the last child of `parent`. With `None` it has no parent yet, as the content
    /// of a [`Scene`] has none.
    pub fn add(
        &mut self,
        parent: impl Into<Option<NodeId>>,
        place: impl Into<Place>,
    ) -> Result<NodeId> {
        let node = match parent.into() {
            Some(parent) => self.tree.add_child(parent)?,
            None => self.tree.create(),
        };
        let placed = self.place(node, place);
        if placed.is_err() {
            self.tree.remove(node)?;
        }
        placed.map(|()| node)
    }

    /// Sets how a node arranges its children, such as in a [`LinearLayout`](crate::layout::LinearLayout).
    pub fn set_container(&mut self, node: NodeId, container: impl Into<Container>) -> Result<()> {
        Ok(self.layout.set_container(&self.tree, node, container)?)
    }

    /// Changes where a node is. Bounds take it out of its parent's layout, which would otherwise
    /// write over them, and [`LayoutParams`] hand it back.
    pub fn place(&mut self, node: NodeId, place: impl Into<Place>) -> Result<()> {
        match place.into() {
            Place::Bounds(bounds) => {
                self.tree.set(node, prop::BOUNDS, bounds)?;
                if self.layout.params(node).is_some() {
                    self.layout.clear_params(&self.tree, node)?;
                }
            }
            Place::Layout(params) => self.layout.set_params(&self.tree, node, params)?,
        }
        Ok(())
    }

    /// Gives a node a background: a colour, a shape, an image or any other drawable.
    pub fn set_background(&mut self, node: NodeId, drawable: impl Into<Drawable>) -> Result<()> {
        Ok(crate::content::set_background(&mut self.tree, node, drawable)?)
    }

    /// Gives a node its main content, such as a [`Label`](crate::content::Label).
    pub fn set_content(&mut self, node: NodeId, content: impl Content) -> Result<()> {
        Ok(self.tree.set_content(node, Slot::Main, content)?)
    }

    /// Starts an animator on a node: see [`Animations::start`].
    pub fn animate(&mut self, node: NodeId, animator: &Animator) -> Result<AnimationId> {
        Ok(self.animations.start(&mut self.tree, node, animator)?)
    }

    /// Animates whatever changes under `root` before the next frame: see
    /// [`TransitionManager::begin_delayed_transition`].
    pub fn begin_transition(
        &mut self,
        root: NodeId,
        transition: Transition,
    ) -> Result<TransitionId> {
        Ok(self.transitions.begin_delayed_transition(&mut self.tree, root, transition)?)
    }

    /// Enters a scene with a transition: see [`TransitionManager::go`].
    pub fn go(&mut self, scene: &Scene, transition: Transition) -> Result<TransitionId> {
        Ok(self.transitions.go(&mut self.tree, scene, transition)?)
    }

    /// The player with the engines that it needs. [Attach](crate::resources::Playing::attach) an
    /// inflated layout to it, and the stage plays its motion and answers its touches.
    #[cfg(feature = "xml")]
    pub fn playing(&mut self) -> crate::resources::Playing<'_> {
        let Self { tree, layout, animations, transitions, input, player, .. } = self;
        player.on(tree, layout, animations, transitions, input)
    }

    /// Asks for an [`Event::Alarm`] in the first frame at or after `time`. Nothing runs meanwhile.
    /// Two for the same time are one.
    pub fn set_alarm(&mut self, time: Duration) {
        self.alarms.insert(time);
    }

    /// Asks for one more frame, which begins with an [`Event::Frame`]. Animations need no asking.
    pub fn request_frame(&mut self) {
        self.frame_requested = true;
    }

    /// Asks the window to close.
    pub fn exit(&mut self) {
        self.exiting = true;
    }
}

/// Running frames.
impl Stage {
    /// Gives the root a new size, which the program hears of in the next frame.
    pub fn resize(&mut self, size: impl Into<Size>) -> Result<()> {
        let size = size.into();
        if self.size != Some(size) {
            self.tree.set(self.root(), prop::SIZE, size)?;
            self.size = Some(size);
            self.events.push_back(Event::Resized(size));
        }
        Ok(())
    }

    /// Moves the animations on to `time`. After a pause in the frames, call it before input is
    /// dispatched, or what that starts would start in the past.
    pub fn tick(&mut self, time: Duration) {
        self.animations.tick(&mut self.tree, time);
    }

    /// Routes input that `happened` at that time, on any steady clock, and hands the gestures to
    /// scroll containers and to `app`.
    pub fn dispatch(
        &mut self,
        happened: Duration,
        event: InputEvent,
        mut app: impl FnMut(&mut Self, Event) -> Result<()>,
    ) -> Result<()> {
        let _span = tracing::trace_span!("input").entered();
        self.input.dispatch(&mut self.tree, happened, event)?;
        self.deliver(&mut app).map(drop)
    }

    /// Makes the frame for `time`: ticks, tells `app` what happened, lays out and starts the pending
    /// transitions. The tree is then ready to be committed.
    pub fn frame(
        &mut self,
        time: Duration,
        mut app: impl FnMut(&mut Self, Event) -> Result<()>,
    ) -> Result<()> {
        self.tick(time);
        self.input.cancel_absent(&mut self.tree);
        while let Some(alarm) = self.next_alarm().filter(|&alarm| alarm <= self.now()) {
            self.alarms.remove(&alarm);
            self.events.push_back(Event::Alarm(alarm));
        }
        if std::mem::take(&mut self.frame_requested) {
            self.events.push_back(Event::Frame);
        }
        self.deliver(&mut app)?;
        for _ in 0..MAX_ROUNDS {
            self.unsettled = self.update()? | self.deliver(&mut app)?;
            if !self.unsettled {
                break;
            }
        }
        Ok(())
    }

    /// Lays out and starts the pending transitions now, rather than at the end of the frame, so that
    /// bounds can be read. Returns whether a listener ran, which may have changed the tree again.
    pub fn update(&mut self) -> Result<bool> {
        #[cfg(feature = "xml")]
        self.playing().update()?;
        self.layout.update(&mut self.tree)?;
        // A row that fails must not keep the rest of the frame from being made.
        let scrolled = self.update_scrolling();
        let listened = self.transitions.update(&mut self.tree, &mut self.animations);
        scrolled.and(self.tie_transitions()).map(|()| listened)
    }

    /// Whether the next refresh needs a frame.
    pub fn is_running(&self) -> bool {
        #[cfg(feature = "xml")]
        if self.player.is_running() {
            return true;
        }
        self.animations.is_running()
            || self.transitions.is_running()
            || self.frame_requested
            || self.unsettled
    }

    /// The time of the earliest alarm.
    pub fn next_alarm(&self) -> Option<Duration> {
        self.alarms.first().copied()
    }

    /// Whether [`exit`](Self::exit) was called.
    pub fn is_exiting(&self) -> bool {
        self.exiting
    }

    /// Hands all that waits to `app`, and returns whether there was anything.
    fn deliver(&mut self, app: &mut impl FnMut(&mut Self, Event) -> Result<()>) -> Result<bool> {
        while let Some(gesture) = self.input.pop_gesture() {
            #[cfg(feature = "xml")]
            let left = self.playing().gesture(&gesture)?;
            #[cfg(not(feature = "xml"))]
            let left = Some(gesture);
            if let Some(gesture) = left {
                self.layout.scroll(&mut self.tree, &mut self.animations, &gesture)?;
            }
            self.events.push_back(Event::Gesture(gesture));
        }
        self.events
            .extend(std::iter::from_fn(|| self.animations.poll_event()).map(Event::Animation));
        self.events
            .extend(std::iter::from_fn(|| self.transitions.poll_event()).map(Event::Transition));
        let any = !self.events.is_empty();
        while let Some(event) = self.events.pop_front() {
            app(self, event)?;
        }
        Ok(any)
    }
}
