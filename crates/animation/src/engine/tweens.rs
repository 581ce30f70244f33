//! Playing tweens, which depend on the size of their node and keep it on screen.

use rendernode_tree::kurbo::Affine;
use rendernode_tree::{NodeId, Tree, Value, prop};
use smallvec::smallvec;

use super::{AnimationId, Animations, Playback, Role};
use crate::score::Score;
use crate::time::{FOREVER, Nanos};
use crate::track::Course;
use crate::tween::FlatTween;
use crate::{Result, Track, Tween, TweenSizes};

#[derive(Debug)]
pub(super) struct Tweening {
    node: NodeId,
    tween: FlatTween,
    sizes: TweenSizes,
    /// The last parent that the node had.
    parent: Option<NodeId>,
    /// Whether it is in that parent's overlay because it was removed.
    lifted: bool,
}

impl Tweening {
    fn matrix_course(&self) -> Course {
        let (tween, sizes) = (self.tween.clone(), self.sizes);
        Course::of_time(move |time| tween.matrix(time, sizes).to_lanes())
    }

    /// Follows the node's size and parent. Returns whether the sizes changed.
    fn tend(&mut self, tree: &mut Tree) -> bool {
        if tree.is_removed(self.node) {
            let ends = self.tween.part().span.end() < FOREVER;
            if let (None, Some(parent), true) = (tree.host(self.node), self.parent, ends) {
                self.lifted = tree.lift(self.node, parent).is_ok();
            }
            return false;
        }
        self.lower(tree);
        self.parent = tree.parent(self.node);
        let sizes = sizes(tree, self.node);
        std::mem::replace(&mut self.sizes, sizes) != sizes
    }

    fn lower(&mut self, tree: &mut Tree) {
        if std::mem::take(&mut self.lifted) && tree.overlay_host(self.node) == self.parent {
            _ = tree.lower(self.node);
        }
    }

    /// Lets the node go. `end` is the tween's length, if it played that far.
    pub(super) fn leave(mut self, tree: &mut Tree, end: Option<Nanos>) {
        if let Some(end) = end {
            let matrix = self.tween.matrix(end, self.sizes).to_lanes();
            _ = tree.aim(self.node, prop::ANIMATION_MATRIX.key(), matrix);
            _ = tree.aim(self.node, prop::ANIMATION_ALPHA.key(), self.tween.alpha(end).to_lanes());
        }
        self.lower(tree);
        _ = tree.stop_drawing(self.node).and_then(|()| tree.release(self.node));
    }
}

fn sizes(tree: &Tree, node: NodeId) -> TweenSizes {
    let size = |node| tree.target(node, prop::SIZE).unwrap_or_default();
    TweenSizes { node: size(node), parent: size(tree.parent(node).unwrap_or(node)) }
}

impl Animations {
    /// Starts a tween on `node`, in place of any that it has.
    ///
    /// While it plays, the node is drawn even if it is hidden or removed. A removed node is freed
    /// when the tween ends, or at once if that repeats forever.
    pub fn start_tween(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        tween: &Tween,
    ) -> Result<AnimationId> {
        tree.check(node)?;
        let (tween, sizes, parent) = (tween.flatten()?, sizes(tree, node), tree.parent(node));
        let tweening = Tweening { node, tween: tween.clone(), sizes, parent, lifted: false };
        let (part, has_matrix) = (tween.part(), tween.has_matrix());
        let alpha = Course::of_time(move |time| tween.alpha(time).to_lanes());
        let mut tracks = vec![Track::from_course(node, prop::ANIMATION_ALPHA.key(), alpha)];
        if has_matrix {
            let key = prop::ANIMATION_MATRIX.key();
            tracks.push(Track::from_course(node, key, tweening.matrix_course()));
        }
        for track in &mut tracks {
            (track.span, track.easing) = (part.span, part.easing.clone());
            track.bind(tree)?;
        }

        tree.retain(node)?;
        tree.keep_drawing(node)?;
        self.clear_tween(tree, node)?;
        let score =
            Score { tracks, length: part.span.end(), parts: smallvec![part], ..Score::default() };
        let id = self.perform(tree, score, Role::Tween(Box::new(tweening)), false);
        self.tweens.push(id);
        Ok(id)
    }

    /// Cancels the node's tween, and undoes what an earlier one left by its fill after.
    pub fn clear_tween(&mut self, tree: &mut Tree, node: NodeId) -> Result<()> {
        tree.set(node, prop::ANIMATION_MATRIX, Affine::IDENTITY)?;
        tree.set(node, prop::ANIMATION_ALPHA, 1.0)?;
        self.note_targets(tree);
        Ok(())
    }

    pub(super) fn tend_tweens(&mut self, tree: &mut Tree) {
        let mut tweens = std::mem::take(&mut self.tweens);
        tweens.retain(|&id| {
            let Some(Playback { role: Role::Tween(tweening), .. }) = self.playback_mut(id) else {
                return false;
            };
            let (node, resized) = (tweening.node, tweening.tend(tree));
            if tree.is_removed(node) && tree.host(node).is_none() {
                // Its parent went too, or it would never have left.
                self.abort(tree, id);
            } else if resized {
                let course = tweening.matrix_course();
                let matrix = self.store.overlapping(node, prop::ANIMATION_MATRIX.key()).next();
                if let Some((slot, _)) = matrix.filter(|&(slot, _)| self.store.owner(slot) == id) {
                    self.store.edit(slot, |cue| cue.track.course = Some(course));
                    self.show(tree, id);
                }
            }
            true
        });
        self.tweens = tweens;
    }
}
