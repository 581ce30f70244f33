//! A program that does things at random, often before the last is over.

use std::time::Duration;

use fastrand::Rng;
use rendernode::Stage;
use rendernode::animation::{Animator, Endpoint, Spring, Tween};
use rendernode::compositor::{Gpu, Offscreen};
use rendernode::content::{Label, ShapeDrawable, Text, set_background};
use rendernode::layout::{FrameLayout, LayoutParams, LinearLayout};
use rendernode::transition::{Edge, Scene, Transition};
use rendernode::tree::kurbo::{Size, Vec2};
use rendernode::tree::{NodeId, Slot, Visibility, prop};
use rendernode_benches::scene::{color, random_color, words};
use rendernode_benches::{Effect, Result, Rig};

/// Small, so that the caches fill early and evict all the time.
const CACHE_BUDGET: u64 = 8 << 20;
const MOST_ITEMS: usize = 8;
/// The mean number of frames from one action to the next.
const PAUSE: u32 = 5;

pub(crate) struct Monkey {
    rig: Rig,
    rng: Rng,
    /// The content of the present scene, and its children.
    page: NodeId,
    items: Vec<NodeId>,
    most_cached: u64,
    texts_made: u32,
}

impl Monkey {
    pub(crate) fn new(gpu: &Gpu) -> Result<Self> {
        let rig = Rig::new(gpu)?;
        rig.compositor.warm_up(Offscreen::FORMAT)?;
        let page = rig.stage.tree.root();
        let mut monkey = Self {
            rig,
            rng: Rng::with_seed(0),
            page,
            items: Vec::new(),
            most_cached: 0,
            texts_made: 0,
        };
        monkey.tidy_up()?;
        Ok(monkey)
    }

    /// From here on does what it did after the last call with this seed, but for the text.
    pub(crate) fn reseed(&mut self, seed: u64) {
        self.rng.seed(seed);
    }

    pub(crate) fn frame(&mut self) -> Result<()> {
        if self.rng.u32(..PAUSE) == 0 {
            self.act()?;
        }
        self.most_cached = self.most_cached.max(self.rig.frame()?.render.cache_bytes);
        self.rig.wait()
    }

    /// The most that the caches held after any frame since the last call.
    pub(crate) fn take_most_cached(&mut self) -> u64 {
        std::mem::take(&mut self.most_cached)
    }

    /// Goes to an empty scene, lets all come to rest, and empties the caches, whose chance contents
    /// would hide a small leak. Returns how many nodes are left.
    pub(crate) fn tidy_up(&mut self) -> Result<usize> {
        self.set_budget(0);
        self.resize(128, 96, 1.0)?;
        self.go(0)?;
        for _ in 0..4 {
            self.rig.frame()?;
            self.rig.wait()?;
            self.rig.skip(Duration::from_secs(10));
        }
        self.set_budget(CACHE_BUDGET);
        Ok(self.rig.stage.tree.node_count())
    }

    fn set_budget(&mut self, bytes: u64) {
        let stand_in = self.rig.compositor.sibling();
        self.rig.compositor =
            std::mem::replace(&mut self.rig.compositor, stand_in).with_budget(bytes);
    }

    fn act(&mut self) -> Result<()> {
        let (count, item) = (self.rng.usize(1..=MOST_ITEMS), self.rng.choice(&self.items).copied());
        match (self.rng.u32(..10), item) {
            (0, _) | (_, None) => self.go(count),
            (1, _) => {
                let (width, height) = (self.rng.u32(48..160), self.rng.u32(48..160));
                let scale_factor = [1.0, 1.25, 2.0][self.rng.usize(..3)];
                self.resize(width, height, scale_factor)
            }
            (2 | 3, Some(item)) => self.set_text(item),
            (4 | 5, Some(item)) => self.animate(item),
            (_, Some(item)) => self.edit_in_transition(item),
        }
    }

    fn resize(&mut self, width: u32, height: u32, scale_factor: f64) -> Result<()> {
        self.rig.offscreen.resize(width, height)?;
        self.rig.offscreen.set_scale_factor(scale_factor);
        Ok(self.rig.stage.resize(Size::new(width.into(), height.into()) / scale_factor)?)
    }

    /// Goes to a new scene, some of whose items share names with those of the old one.
    fn go(&mut self, count: usize) -> Result<()> {
        let Stage { tree, layout, .. } = &mut self.rig.stage;
        self.page = tree.create();
        layout.set_params(tree, self.page, LayoutParams::fill())?;
        match self.rng.u32(..3) {
            0 => layout.set_container(tree, self.page, LinearLayout::row())?,
            1 => layout.set_container(tree, self.page, LinearLayout::column())?,
            _ => layout.set_container(tree, self.page, FrameLayout::new())?,
        }
        self.items.clear();
        let first_name = self.rng.usize(..MOST_ITEMS);
        for name in first_name..first_name + count {
            let item = self.add_item()?;
            self.rig.stage.tree.set_name(item, name.to_string())?;
        }
        let transition = self.transition();
        let Stage { tree, transitions, .. } = &mut self.rig.stage;
        let id = transitions.go(tree, &Scene::once(tree.root(), self.page), transition)?;
        if self.rng.u32(..4) == 0 {
            transitions.seek(id, self.rng.f64())?;
            transitions.release(id, Endpoint::End, None)?;
        }
        Ok(())
    }

    fn add_item(&mut self) -> Result<NodeId> {
        let (rng, Stage { tree, layout, .. }) = (&mut self.rng, &mut self.rig.stage);
        let mut length = |most| f64::from(rng.u32(4..most));
        let params = LayoutParams::new(length(64), length(48)).with_margins(length(12));
        let item = Effect::ALL[rng.usize(..Effect::ALL.len())].add(tree, self.page)?;
        layout.set_params(tree, item, params)?;
        set_background(
            tree,
            item,
            ShapeDrawable::rounded(4.0).with_fill(color(random_color(rng))),
        )?;
        self.items.push(item);
        if self.rng.u32(..3) == 0 {
            self.set_text(item)?;
        }
        Ok(item)
    }

    /// Text that was never shown before, at any size.
    fn set_text(&mut self, item: NodeId) -> Result<()> {
        self.texts_made += 1;
        let string = format!("{} {:07}", words(&mut self.rng, 2), self.texts_made);
        let text = Text::new(string).with_size(6.0 + 30.0 * self.rng.f32());
        Ok(self.rig.stage.tree.set_content(item, Slot::Main, Label::new(text))?)
    }

    fn animate(&mut self, item: NodeId) -> Result<()> {
        let (rng, Stage { tree, animations, .. }) = (&mut self.rng, &mut self.rig.stage);
        let animator = match rng.u32(..5) {
            0 => Animator::new().to(prop::SCALE, Vec2::splat(0.5 + 2.0 * rng.f64())),
            1 => Animator::new().to(prop::ROTATION, 360.0 * rng.f32()).with_spring(Spring::SMOOTH),
            2 => Animator::new().to(prop::ALPHA, rng.f32()),
            3 => Animator::new().to(prop::BACKGROUND_COLOR, color(random_color(rng))),
            _ => {
                let tween = Tween::alpha(0.0, 1.0).with_duration(Duration::from_millis(200));
                return Ok(animations.start_tween(tree, item, &tween).map(drop)?);
            }
        };
        let id = animations.start(tree, item, &animator)?;
        animations.on_end(id, |_, _| {});
        Ok(())
    }

    fn edit_in_transition(&mut self, item: NodeId) -> Result<()> {
        let transition = self.transition();
        let Stage { tree, transitions, .. } = &mut self.rig.stage;
        transitions.begin_delayed_transition(tree, tree.root(), transition)?;
        match self.rng.u32(..5) {
            0 => tree.append(self.page, item)?,
            1 if tree.visibility(item)? == Visibility::Gone => {
                tree.set_visibility(item, Visibility::Visible)?;
            }
            1 => tree.set_visibility(item, Visibility::Gone)?,
            2 | 3 if self.items.len() < MOST_ITEMS => _ = self.add_item()?,
            _ => {
                self.items.retain(|&other| other != item);
                tree.remove(item)?;
            }
        }
        Ok(())
    }

    fn transition(&mut self) -> Transition {
        let presence = match self.rng.u32(..5) {
            0 => return Transition::auto(),
            1 => Transition::slide(Edge::Left),
            2 => Transition::explode(),
            3 => Transition::circular_reveal(),
            _ => Transition::fade(),
        };
        let change = [Transition::change_bounds, Transition::shared_element][self.rng.usize(..2)]();
        let all = [presence, change, Transition::recolor(), Transition::change_text_size()];
        Transition::together(all).with_duration(Duration::from_millis(self.rng.u64(50..400)))
    }
}
