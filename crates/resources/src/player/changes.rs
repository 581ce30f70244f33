//! `animateLayoutChanges`: children fade as they come and go, and the others make way.

use std::time::Duration;

use rendernode_animation::{Interpolator, Tween};
use rendernode_layout::Length;
use rendernode_transition::Transition;
use rendernode_tree::{NodeId, Tree, Visibility};
use rustc_hash::FxHashMap;

use super::Engines;
use crate::Result;

/// The length of each stage: first children fade out, then the rest move, then children fade in.
const STAGE: Duration = Duration::from_millis(300);

/// A container, and its children as they last were. They are retained, so that one that is removed
/// can still be seen off.
#[derive(Debug)]
pub(super) struct Watch {
    pub(super) container: NodeId,
    children: Vec<(NodeId, Visibility)>,
}

fn children(tree: &Tree, container: NodeId) -> impl Iterator<Item = (NodeId, Visibility)> {
    tree.children(container).filter_map(|child| Some((child, tree.visibility(child).ok()?)))
}

impl Watch {
    pub(super) fn new(tree: &mut Tree, container: NodeId) -> Result<Self> {
        let children: Vec<_> = children(tree, container).collect();
        children.iter().try_for_each(|&(child, _)| tree.retain(child))?;
        Ok(Self { container, children })
    }

    /// Animates what has changed since the last call, which must not have been laid out yet.
    pub(super) fn update(&mut self, engines: &mut Engines<'_>) -> Result<()> {
        if children(engines.tree, self.container).eq(self.children.iter().copied()) {
            return Ok(());
        }
        let before = std::mem::replace(self, Self::new(engines.tree, self.container)?).children;
        let animated = if engines.tree.contains(self.container) {
            self.animate(engines, &before)
        } else {
            Ok(())
        };
        before.into_iter().try_for_each(|(child, _)| engines.tree.release(child))?;
        animated
    }

    fn animate(&self, engines: &mut Engines<'_>, before: &[(NodeId, Visibility)]) -> Result<()> {
        let Engines { tree, layout, animations, transitions, .. } = engines;
        let shown_only_in = |these: &[(NodeId, Visibility)], those: &[(NodeId, Visibility)]| {
            let those: FxHashMap<_, _> = those.iter().copied().collect();
            let is_new = |it: &&(NodeId, Visibility)| {
                it.1 == Visibility::Visible && those.get(&it.0) != Some(&it.1)
            };
            these.iter().filter(is_new).map(|it| it.0).collect::<Vec<_>>()
        };
        let (leaving, coming) =
            (shown_only_in(before, &self.children), shown_only_in(&self.children, before));

        // The containers around it that wrap their content change size with it.
        let wraps = |node: &NodeId| {
            layout
                .params(*node)
                .is_some_and(|it| [it.width(), it.height()].contains(&Length::WrapContent))
        };
        let outward = std::iter::successors(tree.parent(self.container), |&node| tree.parent(node));
        let root = outward.take_while(wraps).last().unwrap_or(self.container);
        let wait = if coming.is_empty() && !leaving.is_empty() { STAGE } else { Duration::ZERO };
        let moves = Transition::change_bounds().with_duration(STAGE).with_delay(wait);
        transitions.begin_delayed_transition(
            tree,
            root,
            moves.with_interpolator(Interpolator::DECELERATE),
        )?;

        for child in leaving {
            if tree.is_removed(child) {
                tree.lift(child, self.container)?;
            } else if tree.parent(child) != Some(self.container) {
                continue;
            }
            animations.start_tween(tree, child, &Tween::alpha(1.0, 0.0).with_duration(STAGE))?;
        }
        for child in coming {
            animations.start_tween(
                tree,
                child,
                &Tween::alpha(0.0, 1.0).with_duration(STAGE).with_start_offset(STAGE),
            )?;
        }
        Ok(())
    }
}
