//! The nodes that transitions have borrowed, and giving them back.
//!
//! A node has at most one role, whichever transitions are running, and leaving a role undoes all
//! that it did. That is why no interruption can leave a node lifted, hidden or alive.

use std::collections::BTreeMap;
use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_tree::kurbo::Affine;
use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree, Value, Visibility, prop};
use smallvec::SmallVec;

use crate::TransitionId;
use crate::snapshot::content_transform;

#[derive(Debug, Default)]
pub(crate) struct Guests(BTreeMap<NodeId, Guest>);

#[derive(Debug)]
struct Guest {
    role: Role,
    /// The transitions that need it so.
    runs: SmallVec<[TransitionId; 2]>,
    /// The node in whose overlay it was put.
    host: Option<NodeId>,
    /// Whether it was off stage when it got its role, which it then loses by coming back.
    absent: bool,
    /// Properties that are held at the value that they had.
    pins: SmallVec<[PropertyKey; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// Kept alive and on screen until this play time of its transition. Once it has `left`, it is
    /// only kept alive, in case the transition is sought back.
    Leaving { until: Duration, left: bool },
    /// Drawn in an overlay, in the place that its parent would draw it in.
    Travelling,
    /// Not drawn, because a traveller stands in for it.
    Replaced,
}

/// Whether the node is in the tree, and it and all above it are visible.
pub(crate) fn is_on_stage(tree: &Tree, node: NodeId) -> bool {
    let line = std::iter::successors(Some(node), |&node| tree.parent(node));
    line.take_while(|&node| tree.visibility(node) == Ok(Visibility::Visible)).last()
        == Some(tree.root())
}

/// Whether the node is drawn in `root` at this moment.
pub(crate) fn is_drawn_in(tree: &Tree, node: NodeId, root: NodeId) -> bool {
    let line = std::iter::successors(Some(node), |&node| tree.drawn_parent(node));
    line.take_while(|&node| tree.style(node).is_ok_and(|style| style.drawn))
        .any(|node| node == root)
}

/// From the space of a node's bounds to that of the children of `host`, by their targets. `None`
/// unless the node is inside `host` and visible there.
fn home(tree: &Tree, node: NodeId, host: NodeId) -> Option<Affine> {
    let (mut space, mut at) = (Affine::IDENTITY, node);
    loop {
        let visible = tree.visibility(at) == Ok(Visibility::Visible);
        at = tree.parent(at).filter(|_| visible)?;
        if at == host {
            return Some(space);
        }
        space = content_transform(tree.targets(at).ok()?) * space;
    }
}

impl Guests {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn role(&self, node: NodeId) -> Option<Role> {
        self.0.get(&node).map(|guest| guest.role)
    }

    #[inline]
    pub(crate) fn is_leaving(&self, node: NodeId) -> bool {
        matches!(self.role(node), Some(Role::Leaving { .. }))
    }

    /// Gives a node a role in place of the one it has. A traveller is shared with the transitions
    /// that it is travelling for already.
    pub(crate) fn cast(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        role: Role,
        run: TransitionId,
    ) {
        if let Some(guest) =
            self.0.get_mut(&node).filter(|g| g.role == role && role == Role::Travelling)
        {
            return guest.runs.push(run);
        }
        // Retained first, or a removed node would be freed between its two roles.
        if tree.retain(node).is_err() {
            return;
        }
        self.dismiss(tree, animations, node);
        _ = match role {
            Role::Leaving { .. } => tree.keep_drawing(node),
            Role::Replaced => tree.set_concealed(node, true),
            Role::Travelling => Ok(()),
        };
        let (runs, absent) = ([run].into_iter().collect(), !is_on_stage(tree, node));
        self.0.insert(node, Guest { role, runs, host: None, absent, pins: SmallVec::new() });
    }

    /// Puts a guest on top of the overlay of `host`, with `space` as its placement.
    pub(crate) fn lift(&mut self, tree: &mut Tree, node: NodeId, host: NodeId, space: Affine) {
        if let Some(guest) = self.0.get_mut(&node).filter(|_| tree.lift(node, host).is_ok()) {
            guest.host = Some(host);
            _ = tree.set(node, prop::PLACEMENT, space);
        }
    }

    /// Holds a guest's property at `value`, unless it is on the move or an animator has it.
    pub(crate) fn pin(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        key: PropertyKey,
        value: Lanes,
    ) {
        if animations.is_animated(node, key) && animations.velocity(node, key) == [0.0; 6] {
            animations.followers(tree).stop(node, Some(key));
        }
        if let Some(guest) = self.0.get_mut(&node).filter(|_| !animations.is_animated(node, key)) {
            if !guest.pins.contains(&key) {
                guest.pins.push(key);
            }
            _ = tree.hold(node, key).and_then(|()| tree.show(node, key, value));
        }
    }

    /// Ends a node's role, if it has one.
    pub(crate) fn dismiss(&mut self, tree: &mut Tree, animations: &mut Animations, node: NodeId) {
        if let Some(guest) = self.0.remove(&node) {
            guest.dismiss(tree, animations, node);
        }
    }

    /// Lets nodes that had left and are back on stage start afresh.
    pub(crate) fn welcome_back(&mut self, tree: &mut Tree, animations: &mut Animations) {
        self.0.retain(|&node, guest| {
            let back =
                matches!(guest.role, Role::Leaving { left: true, .. }) && guest.is_back(tree, node);
            if back {
                animations.followers(tree).stop(node, None);
                guest.dismiss(tree, animations, node);
            }
            !back
        });
    }

    /// Brings all guests up to date with the tree and with their transitions. `play_time` is `None`
    /// for one that is over.
    pub(crate) fn tend(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        play_time: impl Fn(&Animations, TransitionId) -> Option<Duration>,
    ) {
        self.welcome_back(tree, animations);
        let mut returned_to = Vec::new();
        self.0.retain(|&node, guest| {
            guest.runs.retain(|run| play_time(animations, *run).is_some());
            let time = guest.runs.first().and_then(|&run| play_time(animations, run));
            let stays = match (guest.role, time) {
                (Role::Replaced, _) => true,
                (_, None) => false,
                (Role::Travelling, _) => guest.follow_parent(tree, node),
                (Role::Leaving { .. }, _) if guest.is_back(tree, node) => {
                    animations.followers(tree).send_home(node);
                    false
                }
                (Role::Leaving { until, left }, Some(time)) => {
                    if left != (time >= until) {
                        guest.role = Role::Leaving { until, left: !left };
                        _ = tree.set_concealed(node, !left);
                        match guest.host {
                            Some(host) if left => returned_to.push((host, node)),
                            Some(_) => _ = tree.lower(node),
                            None => {}
                        }
                    }
                    true
                }
            };
            if !stays {
                guest.dismiss(tree, animations, node);
            }
            stays
        });
        self.put_back(tree, &returned_to);
        self.uncover(tree, animations);
    }

    /// Lifts nodes that had left into the overlays that they were in, under the travellers.
    fn put_back(&self, tree: &mut Tree, returned: &[(NodeId, NodeId)]) {
        if returned.is_empty() {
            return;
        }
        let travellers = |host| {
            tree.overlay(host)
                .filter(|&n| self.role(n) == Some(Role::Travelling))
                .map(move |n| (host, n))
        };
        let mut hosts: Vec<_> = returned.iter().map(|&(host, _)| host).collect();
        hosts.sort_unstable();
        hosts.dedup();
        let above: Vec<_> = hosts.into_iter().flat_map(travellers).collect();
        for &(host, node) in returned.iter().chain(&above) {
            _ = tree.lift(node, host);
        }
    }

    /// Shows replaced nodes again: those that are back, and those whose traveller has arrived and
    /// that are not inside something that is still leaving.
    fn uncover(&mut self, tree: &mut Tree, animations: &mut Animations) {
        let due = |(&node, guest): (&NodeId, &Guest)| {
            let mut above = std::iter::successors(tree.parent(node), |&node| tree.parent(node));
            let due = guest.role == Role::Replaced
                && (guest.is_back(tree, node)
                    || guest.runs.is_empty() && !above.any(|node| self.is_leaving(node)));
            due.then_some(node)
        };
        for node in self.0.iter().filter_map(due).collect::<Vec<_>>() {
            self.dismiss(tree, animations, node);
        }
    }
}

impl Guest {
    fn is_back(&self, tree: &Tree, node: NodeId) -> bool {
        self.absent && is_on_stage(tree, node)
    }

    /// Keeps a traveller over the place where its parent will draw it. False if there is none.
    fn follow_parent(&self, tree: &mut Tree, node: NodeId) -> bool {
        let Some(space) = self.host.and_then(|host| home(tree, node, host)) else { return false };
        let key = prop::PLACEMENT.key();
        let space = space.to_lanes();
        if tree.target_lanes(node, key) != Ok(space) {
            _ = tree.set_lanes(node, key, space);
        }
        true
    }

    fn dismiss(&self, tree: &mut Tree, animations: &mut Animations, node: NodeId) {
        if self.host.is_some() {
            animations.followers(tree).stop(node, Some(prop::PLACEMENT.key()));
            _ = tree.lower(node).and_then(|()| tree.set(node, prop::PLACEMENT, Affine::IDENTITY));
        }
        for &key in self.pins.iter().filter(|&&key| !animations.is_animated(node, key)) {
            _ = tree.let_go(node, key);
        }
        if matches!(self.role, Role::Leaving { .. }) {
            _ = tree.stop_drawing(node);
        }
        _ = tree.set_concealed(node, false).and_then(|()| tree.release(node));
    }
}
