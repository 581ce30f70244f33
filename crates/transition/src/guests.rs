//! The nodes that transitions have borrowed, and giving them back.
//!
//! A node has at most one role, whichever transitions are running, and leaving a role undoes all
//! that it did. That is why no interruption can leave a node lifted, hidden or alive.

use std::collections::BTreeMap;
use std::time::Duration;

use rendernode_animation::Animations;
use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree, Visibility, prop};
use smallvec::SmallVec;

use crate::TransitionId;
use crate::cradle::Cradle;
use crate::setting::Setting;

#[derive(Debug, Default)]
pub(crate) struct Guests(BTreeMap<NodeId, Guest>);

#[derive(Debug)]
struct Guest {
    role: Role,
    /// The transitions that need it so.
    runs: SmallVec<[TransitionId; 2]>,
    lodging: Lodging,
    /// Whether it was off stage when it got its role, which it then loses by coming back.
    absent: bool,
    /// Properties that are held at the value that they had.
    pins: SmallVec<[PropertyKey; 2]>,
}

/// Where a guest is drawn.
#[derive(Debug, Default)]
enum Lodging {
    /// Where the program has put it.
    #[default]
    Home,
    Seat,
    Cradle(Box<Cradle>),
    /// On this node, whose geometry and fill it takes on.
    Company(NodeId),
}

/// What a node that keeps another company takes from that.
const MIMICKED: [PropertyKey; 14] = [
    prop::POSITION.key(),
    prop::SIZE.key(),
    prop::TRANSLATION.key(),
    prop::SCALE.key(),
    prop::ROTATION.key(),
    prop::ROTATION_X.key(),
    prop::ROTATION_Y.key(),
    prop::CAMERA_DISTANCE.key(),
    prop::PIVOT.key(),
    prop::PLACEMENT.key(),
    prop::ALPHA.key(),
    prop::ELEVATION.key(),
    prop::BACKGROUND_COLOR.key(),
    prop::CORNER_RADIUS.key(),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// Kept alive and on screen until this play time of its transition. Once it has `left`, it is
    /// only kept alive, in case the transition is sought back.
    Leaving { until: Duration, left: bool },
    /// Drawn in a cradle, on its way to the place that its parent would draw it in.
    Travelling,
    /// Not drawn, because a traveller stands in for it or it was put into something that leaves.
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

/// The node of the program's that a node is drawn in, if it is not drawn in place.
#[inline]
pub(crate) fn host_of(tree: &Tree, node: NodeId) -> Option<NodeId> {
    std::iter::successors(tree.host(node), |&host| tree.host(host)).find(|&it| !tree.is_rigging(it))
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

    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.0.keys().copied()
    }

    /// Those that are on their way out and not gone yet.
    pub(crate) fn leavers(&self) -> impl Iterator<Item = NodeId> {
        self.nodes()
            .filter(|&node| matches!(self.role(node), Some(Role::Leaving { left: false, .. })))
    }

    /// The node that this one keeps company.
    pub(crate) fn leader(&self, node: NodeId) -> Option<NodeId> {
        let Lodging::Company(leader) = self.0.get(&node)?.lodging else { return None };
        Some(leader)
    }

    fn cradle(&self, node: NodeId) -> Option<&Cradle> {
        let Lodging::Cradle(cradle) = &self.0.get(&node)?.lodging else { return None };
        Some(cradle)
    }

    /// What is seated for a node: the frame of its cradle, or else the node itself.
    pub(crate) fn perch(&self, node: NodeId) -> NodeId {
        self.cradle(node).map_or(node, |cradle| cradle.frame)
    }

    /// What the cradle that a node is in does to it.
    pub(crate) fn setting(&self, tree: &Tree, node: NodeId) -> Option<Setting> {
        self.cradle(self.leader(node).unwrap_or(node))?.setting(tree)
    }

    /// Gives a node a role in place of the one it has. A traveller is shared with the transitions
    /// that it is travelling for already, and one that leaves does so in its cradle.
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
        let leaves = |guest: &&mut Guest| guest.role == Role::Travelling && role != Role::Replaced;
        let lodging =
            self.0.get_mut(&node).filter(leaves).map(|it| std::mem::take(&mut it.lodging));
        let lodging = lodging.unwrap_or_default();
        self.dismiss(tree, animations, node);
        _ = match role {
            Role::Leaving { .. } => tree.keep_drawing(node),
            Role::Replaced => tree.set_concealed(node, true),
            Role::Travelling => Ok(()),
        };
        let (runs, absent) = ([run].into_iter().collect(), !is_on_stage(tree, node));
        self.0.insert(node, Guest { role, runs, lodging, absent, pins: SmallVec::new() });
    }

    /// Notes that a guest was put into a cradle, or else into a seat.
    pub(crate) fn lodge(&mut self, tree: &mut Tree, node: NodeId, cradle: Option<Cradle>) {
        let lodging = cradle.map_or(Lodging::Seat, |cradle| Lodging::Cradle(Box::new(cradle)));
        let before = match self.0.get_mut(&node) {
            Some(guest) => std::mem::replace(&mut guest.lodging, lodging),
            None => lodging,
        };
        if let Lodging::Cradle(cradle) = before {
            if let Some(stand) = tree.overlay_host(node) {
                // Its company moves with it.
                let company: Vec<_> = tree.overlay(cradle.stand).collect();
                company.into_iter().for_each(|other| _ = tree.lift(other, stand));
            }
            cradle.dismantle(tree);
        }
    }

    /// Lays a guest on `leader`, or beneath it, to be one with that from now on.
    pub(crate) fn accompany(
        &mut self,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
        leader: NodeId,
        beneath: bool,
    ) {
        let Some(guest) = self.0.get_mut(&node) else { return };
        guest.lodging = Lodging::Company(leader);
        guest.pins = MIMICKED.into_iter().collect();
        _ = tree.lower(node);
        keep_company(tree, animations, node, leader);
        if let (true, Some(stand)) = (beneath, tree.overlay_host(leader)) {
            _ = tree.lift(leader, stand);
        }
    }

    /// Makes those that keep a leaver company leave when it does, and returns them.
    pub(crate) fn take_company_along(&mut self, leader: NodeId) -> Vec<NodeId> {
        let Some((role, runs)) = self.0.get(&leader).map(|it| (it.role, it.runs.clone())) else {
            return Vec::new();
        };
        let follows = |(_, guest): &(_, &mut Guest)| {
            matches!(guest.lodging, Lodging::Company(it) if it == leader)
                && matches!(guest.role, Role::Leaving { left: false, .. })
        };
        let recast = |(&node, guest): (_, &mut Guest)| {
            (guest.role, guest.runs) = (role, runs.clone());
            node
        };
        self.0.iter_mut().filter(follows).map(recast).collect()
    }

    /// For each pair, gives the second node the company of the first.
    pub(crate) fn pass_company_on(&mut self, heirs: &[(NodeId, NodeId)]) {
        for guest in self.0.values_mut() {
            if let Lodging::Company(leader) = &mut guest.lodging {
                *leader = heirs.iter().find(|(old, _)| old == leader).map_or(*leader, |it| it.1);
            }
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
        self.0.retain(|&node, guest| {
            guest.runs.retain(|run| play_time(animations, *run).is_some());
            let time = guest.runs.first().and_then(|&run| play_time(animations, run));
            let stays = match (guest.role, time, &mut guest.lodging) {
                (Role::Replaced, ..) => true,
                // It lands once the place that it goes to has stopped moving.
                (Role::Travelling, _, Lodging::Cradle(cradle)) => cradle
                    .follow(tree, animations, node)
                    .is_some_and(|moves| moves || time.is_some()),
                // It was shown again, but in something that is itself on its way out.
                (Role::Leaving { .. }, None, Lodging::Home)
                    if tree.visibility(node) == Ok(Visibility::Visible)
                        && !is_on_stage(tree, node) =>
                {
                    guest.role = Role::Replaced;
                    tree.stop_drawing(node).and_then(|()| tree.set_concealed(node, true)).is_ok()
                }
                (Role::Travelling, ..) | (_, None, _) => false,
                (Role::Leaving { .. }, ..) if guest.absent && is_on_stage(tree, node) => {
                    send_home(tree, animations, node);
                    false
                }
                (Role::Leaving { until, left }, Some(time), _) => {
                    if left != (time >= until) {
                        guest.role = Role::Leaving { until, left: !left };
                        _ = tree.set_concealed(node, !left);
                    }
                    true
                }
            };
            if !stays {
                if matches!(guest.lodging, Lodging::Company(_)) {
                    part_company(tree, animations, node);
                }
                guest.dismiss(tree, animations, node);
            }
            stays
        });
        self.regroup(tree, animations);
        self.uncover(tree, animations);
    }

    /// Puts each node that keeps another company on that, and dismisses it if that is gone.
    pub(crate) fn regroup(&mut self, tree: &mut Tree, animations: &mut Animations) {
        let is_lost = |&node: &NodeId| {
            self.leader(node).is_some_and(|leader| !keep_company(tree, animations, node, leader))
        };
        for node in self.nodes().filter(is_lost).collect::<Vec<_>>() {
            part_company(tree, animations, node);
            self.dismiss(tree, animations, node);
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

    fn dismiss(&self, tree: &mut Tree, animations: &mut Animations, node: NodeId) {
        if !matches!(self.lodging, Lodging::Home) {
            _ = tree.lower(node);
        }
        if let Lodging::Cradle(cradle) = &self.lodging {
            cradle.dismantle(tree);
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

/// Draws a node on `leader`, and makes it look like that. False if the leader is not drawn.
fn keep_company(
    tree: &mut Tree,
    animations: &mut Animations,
    node: NodeId,
    leader: NodeId,
) -> bool {
    let is_drawn = tree.style(leader).is_ok_and(|style| style.drawn);
    let Some(host) = tree.drawn_parent(leader).filter(|_| is_drawn) else { return false };
    if tree.host(node) != Some(host) {
        let next = tree.lineup(host).skip_while(|&other| other != leader).nth(1);
        let is_lifted = tree.overlay_host(leader).is_some();
        if if is_lifted { tree.lift(node, host) } else { tree.seat(node, host, next) }.is_err() {
            return false;
        }
    }
    let mut followers = animations.followers(tree);
    MIMICKED.into_iter().for_each(|key| followers.mimic(node, leader, key));
    true
}

/// Drops the tracks that a node has copied.
fn part_company(tree: &mut Tree, animations: &mut Animations, node: NodeId) {
    let mut followers = animations.followers(tree);
    MIMICKED.into_iter().for_each(|key| followers.stop(node, Some(key)));
}

/// Turns back the exit of a node, and that of its children if they had a part in it.
pub(crate) fn send_home(tree: &mut Tree, animations: &mut Animations, node: NodeId) {
    let is_visible = |&child: &NodeId| tree.visibility(child) == Ok(Visibility::Visible);
    for node in tree.children(node).filter(is_visible).chain([node]).collect::<Vec<_>>() {
        animations.followers(tree).send_home(node);
    }
}
