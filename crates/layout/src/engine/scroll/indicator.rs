//! The bar that shows where a scroller is.
//!
//! It is a node in the scroller's overlay and no child of it, so layout, hit tests and transitions
//! know nothing of it. An overlay scrolls too, which the bar's translation undoes.

use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::{Animations, Animator, Rider};
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::{Color, NodeId, Property, Shape, Tree, prop};

use super::{ScrollTo, Scroller};
use crate::Result;
use crate::terms::{HIGH, LOW, X};

const THICKNESS: f64 = 4.0;
/// Its distance from the edges.
const INSET: f64 = 2.0;
const SHORTEST: f64 = 24.0;
/// How far beside it a press still takes hold of it.
const GRIP: f64 = 12.0;
/// How long it stays after the last move, and how long it then fades.
const LINGER: Duration = Duration::from_millis(900);
const FADE: Duration = Duration::from_millis(250);

#[derive(Debug)]
pub(super) struct Indicator {
    node: NodeId,
    color: Color,
    /// How far from its start a pointer holds it.
    grip: Option<f64>,
    /// Whether it shows and has yet to begin its fade.
    lit: bool,
}

/// The bar's way, along the scroller's own axis.
#[derive(Clone, Copy)]
struct Groove {
    /// The bar's box at the low end.
    bar: Rect,
    travel: f64,
    /// The values of `SCROLL` at the two ends.
    scrolls: [f64; 2],
}

impl Groove {
    fn shift(self, scroll: f64) -> f64 {
        let [low, high] = self.scrolls;
        if high > low { ((scroll - low) / (high - low)).clamp(0.0, 1.0) * self.travel } else { 0.0 }
    }

    fn translation(self, scroll: f32) -> f32 {
        (f64::from(scroll) + self.shift(scroll.into())) as f32
    }
}

impl Scroller {
    fn groove(&self, tree: &Tree) -> Groove {
        let size = tree.target(self.node, prop::SIZE).unwrap_or_default();
        let room = (self.length - 2.0 * INSET).max(0.0);
        let share = self.length / (self.length + self.range[HIGH] - self.range[LOW]).max(1.0);
        let length = (room * share).round().max(SHORTEST).min(room);
        let far = |breadth: f64| breadth - INSET - THICKNESS;
        let bar = match self.axis() {
            X => Rect::from_origin_size((INSET, far(size.height)), (length, THICKNESS)),
            _ if self.rtl => Rect::from_origin_size((INSET, INSET), (THICKNESS, length)),
            _ => Rect::from_origin_size((far(size.width), INSET), (THICKNESS, length)),
        };
        let [a, b] = self.range.map(|end| self.turn(end));
        Groove { bar, travel: room - length, scrolls: [a.min(b), a.max(b)] }
    }

    fn sliding(&self) -> Property<f32> {
        if self.axis() == X { prop::TRANSLATION_X } else { prop::TRANSLATION_Y }
    }

    pub(super) fn remove_indicator(&mut self, tree: &mut Tree) {
        if let Some(indicator) = self.indicator.take() {
            _ = tree.remove(indicator.node);
        }
    }

    /// Places the bar, lights it if the scroller has `moved`, and fades it once that is over.
    pub(super) fn show_indicator(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        moved: bool,
    ) -> Result<()> {
        let wanted = self.options.indicator.filter(|_| self.range[LOW] < self.range[HIGH]);
        let is_right = |bar: &Indicator| Some(bar.color) == wanted && tree.contains(bar.node);
        if !self.indicator.as_ref().is_some_and(is_right) {
            self.remove_indicator(tree);
            let Some(color) = wanted.filter(|_| moved) else { return Ok(()) };
            let node = tree.create();
            self.indicator = Some(Indicator { node, color, grip: None, lit: false });
            tree.record(node, move |canvas| canvas.fill(Shape::rounded(THICKNESS / 2.0), color))?;
            tree.lift(node, self.node)?;
        }
        let (groove, sliding, glides) = (self.groove(tree), self.sliding(), self.is_animated(tree));
        let Some(bar) = &mut self.indicator else { return Ok(()) };
        tree.set(bar.node, prop::BOUNDS, groove.bar)?;
        let scroll = tree.get(self.node, prop::SCROLL)?;
        tree.set(bar.node, prop::TRANSLATION, scroll)?;
        let along = if sliding == prop::TRANSLATION_X { scroll.x } else { scroll.y };
        tree.set(bar.node, sliding, groove.translation(along as f32))?;
        // Sends it even if it is unchanged here: a render thread may have moved it on.
        tree.let_go(bar.node, sliding.key())?;

        if moved || bar.grip.is_some() {
            tree.set(bar.node, prop::ALPHA, 1.0)?;
            animations.note_targets(tree);
            bar.lit = true;
        }
        if bar.lit && !glides && !self.disturbed && bar.grip.is_none() {
            let fade = Animator::new().to(prop::ALPHA, 0.0).with_delay(LINGER).with_duration(FADE);
            animations.start(tree, bar.node, &fade)?;
            bar.lit = false;
        }
        Ok(())
    }

    pub(super) fn rider(&self, tree: &Tree) -> Option<Rider> {
        let (node, groove) = (self.indicator.as_ref()?.node, self.groove(tree));
        let value = Arc::new(move |scroll| groove.translation(scroll));
        Some(Rider { node, property: self.sliding(), value })
    }

    /// A point of the screen in the scroller's space, and its place along the axis.
    fn locate(&self, tree: &Tree, pointer: Point) -> Option<(Point, f64)> {
        let local = rendernode_input::to_local(tree, self.node, pointer)?;
        Some((local, [local.x, local.y][self.axis()]))
    }

    /// Takes hold of the bar, if it shows and the pointer is on it.
    pub(super) fn grab_indicator(&mut self, tree: &Tree, pointer: Point) {
        let (groove, scroll) = (self.groove(tree), self.turn(self.shown(tree)));
        let (shift, axis) = (groove.shift(scroll), self.axis());
        let Some(((local, along), bar)) = self.locate(tree, pointer).zip(self.indicator.as_mut())
        else {
            return;
        };
        let local = local - if axis == X { (shift, 0.0) } else { (0.0, shift) };
        let shows = tree.get(bar.node, prop::ALPHA).is_ok_and(|alpha| alpha > 0.0);
        bar.grip =
            (shows && groove.bar.inflate(GRIP, GRIP).contains(local)).then_some(along - shift);
    }

    /// Returns whether the bar is held, and if so scrolls to where the pointer has taken it.
    pub(super) fn drag_indicator(&mut self, tree: &Tree, pointer: Point) -> bool {
        let Some(grip) = self.indicator.as_ref().and_then(|bar| bar.grip) else { return false };
        if let Some((_, along)) = self.locate(tree, pointer) {
            let share = ((along - grip) / self.groove(tree).travel.max(1.0)).clamp(0.0, 1.0);
            let offset = match if self.is_mirrored() { 1.0 - share } else { share } {
                1.0 => f64::INFINITY,
                share => (self.range[LOW] + (self.range[HIGH] - self.range[LOW]) * share).round(),
            };
            (self.goal, self.disturbed) = (Some(ScrollTo::offset(offset - self.origin())), true);
        }
        true
    }

    /// Returns whether the bar was held.
    pub(super) fn drop_indicator(&mut self) -> bool {
        self.indicator.as_mut().and_then(|bar| bar.grip.take()).is_some()
    }
}
