//! Finds the places in which leavers and travellers are drawn, once the first values are shown.
//!
//! Each stays as deep in the tree as it can, so that all above it goes on acting on it. A leaver is
//! seated where it was, in the nearest node that is still there. A traveller is seated in the nearest
//! node that holds both of its ends. A [`Cradle`] stands in for the nodes in between.

use rendernode_animation::{AnimationId, Animations, Track};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{NodeId, Tree, prop};
use rustc_hash::FxHashMap;

use crate::Reparent;
use crate::comparison::{Comparison, is_identity};
use crate::cradle::Cradle;
use crate::guests::{Guests, is_drawn_in};
use crate::setting::{Area, Setting, shown_space};
use crate::tracks::Requests;

/// A height that nothing else has.
const ON_TOP: f32 = 1e6;
/// Siblings whose heights differ by this much cast shadows on each other.
const LEVEL: f32 = 0.11;

pub(super) struct Lodging<'a> {
    pub(super) animation: AnimationId,
    pub(super) comparison: &'a Comparison,
    pub(super) requests: &'a [Requests],
    pub(super) tree: &'a mut Tree,
    pub(super) animations: &'a mut Animations,
    pub(super) guests: &'a mut Guests,
}

/// A traveller that is in its cradle, and has yet to find its place among the host's children.
struct Journey {
    frame: NodeId,
    /// The host's entry, and that of its child which is or holds the traveller, in both states.
    hosts: [usize; 2],
    branches: [usize; 2],
    /// The traveller's own.
    entries: [usize; 2],
    boxes: [Rect; 2],
}

/// What is drawn among the children of a traveller's host.
struct Siblings {
    back_to_front: Vec<Sibling>,
    /// The height and the rank of their entries, in both states.
    levels: [FxHashMap<usize, (f32, usize)>; 2],
}

struct Sibling {
    node: NodeId,
    z: f32,
    /// Its entry and the box around it, in each state that draws it.
    states: [Option<(usize, Rect)>; 2],
}

impl Lodging<'_> {
    pub(super) fn lodge(mut self, leavers: &[usize], paces: &FxHashMap<usize, Track>) {
        let comparison = self.comparison;
        let mut travellers: Vec<_> = paces.keys().copied().collect();
        comparison.end.sort_as_painted(&mut travellers);
        let lifts = comparison.reparent == Reparent::InOverlay;
        let mut journeys = Vec::new();
        for end in travellers {
            journeys.extend(lifts.then(|| self.send_off(end, &paces[&end])).flatten());
            self.accompany(end);
        }

        self.guests.regroup(self.tree, self.animations);

        // By the entry of their host: the node that stands for it, and what is seated for which child.
        let mut seated: FxHashMap<usize, (NodeId, Vec<[usize; 2]>)> = FxHashMap::default();
        for &start in leavers {
            if let Some((above, host, branch)) = self.shelter(start) {
                seated.entry(above).or_insert((host, Vec::new())).1.push([branch, start]);
            }
        }
        for (above, (host, leavers)) in seated {
            self.restore_order(above, host, leavers);
        }

        let mut siblings = FxHashMap::default();
        for journey in journeys {
            let hosts = journey.hosts;
            let siblings = siblings.entry(hosts).or_insert_with(|| self.siblings(hosts));
            self.stack(&journey, siblings);
        }
    }

    /// In the root, or on screen through a cradle above that.
    fn is_drawn(&self, node: NodeId) -> bool {
        let roots = [self.comparison.root(), self.tree.root()];
        roots.into_iter().any(|root| is_drawn_in(self.tree, node, root))
    }

    /// Whether `node` shows its children where a start entry did.
    fn carries_on(&self, start: usize, node: NodeId) -> bool {
        let shown = shown_space(self.tree, node, self.comparison.root());
        is_identity(shown.inverse() * self.comparison.start.inner_space(start))
    }

    fn send_off(&mut self, end: usize, pace: &Track) -> Option<Journey> {
        let Comparison { start: before, end: after, pairs, .. } = self.comparison;
        let start = pairs[end].start?;
        let (old, new) = (&before.entries[start], &after.entries[end]);

        // One that is on a journey through a node around the root stays in that node.
        let abroad = before.abroad(start).filter(|(host, _)| {
            std::iter::successors(Some(new.node), |&it| self.tree.parent(it)).any(|it| it == *host)
        });
        let holds_both = |[above, branch]: [usize; 2]| {
            let old_self = pairs[above].start?;
            let [_, old_branch] = before.line(start).find(|[it, _]| *it == old_self)?;
            let fits = self.carries_on(old_self, after.entries[above].node);
            fits.then_some(([old_self, above], [old_branch, branch]))
        };
        let (hosts, branches) = after.line(end).find_map(holds_both)?;
        let (host, mut setting) = match abroad {
            Some((host, setting)) => (host, setting.clone()),
            None => (after.entries[hosts[1]].node, before.setting(start, hosts[0], self.tree)),
        };

        let area = Area::of(self.tree, old.node, &old.properties, setting.space * old.placement());
        if pairs[end].reparented {
            setting.space *= old.placement() * self.comparison.conversion(pairs[end]).inverse();
        }
        setting.z = if abroad.is_some() { setting.z } else { ON_TOP };
        let mut cradle = Cradle::new(self.tree, new.node, host, &setting, area).ok()?;
        cradle.set_out(self.tree, self.animations, (new.node, area), (self.animation, pace));
        let frame = cradle.frame;
        self.guests.lodge(self.tree, new.node, Some(cradle));

        let home = after.inner_space(hosts[1]).inverse() * after.space(end);
        let boxes = [area, Area::of(self.tree, new.node, &new.properties, home)].map(Area::bounds);
        abroad.is_none().then_some(Journey { frame, hosts, branches, entries: [start, end], boxes })
    }

    /// Lays a traveller's old self on it, if the two are to be one.
    fn accompany(&mut self, end: usize) {
        let comparison = self.comparison;
        let pair = comparison.pairs[end];
        if let (true, Some((old, new))) = (self.requests[end].merge, comparison.twins(pair)) {
            // On the way back the two keep the order that they had.
            let beneath = comparison.start.lies_on(new, old);
            self.guests.accompany(self.tree, self.animations, old, new, beneath);
        }
    }

    /// Has a leaver drawn, unless it is already. Returns the entry of its host, the node that stands
    /// for that, and the entry of the child that is or holds the leaver.
    fn shelter(&mut self, start: usize) -> Option<(usize, NodeId, usize)> {
        let comparison = self.comparison;
        let before = &comparison.start;
        let (old, own) = (&before.entries[start], self.requests[comparison.pair_of_start[start]]);
        let is_lodged = old.lifted && self.tree.host(old.node).is_some();

        if self.guests.leader(old.node).is_some()
            || is_lodged && self.is_drawn(old.node) && !own.travel
        {
            return None;
        }

        let stand_in = |[above, branch]: [usize; 2]| {
            let (pair, node) = (comparison.pair_of_start[above], before.entries[above].node);
            let heir = comparison.entries(comparison.pairs[pair]).1.map(|new| new.node);
            let is_drawn = |node: &NodeId| above == 0 || self.is_drawn(*node);
            let twin = heir.filter(|&heir| heir != node && !self.requests[pair].keep);
            let takes_over = |twin: &NodeId| {
                self.tree.parent(old.node) == Some(*twin) || self.carries_on(above, *twin)
            };
            let host = twin.filter(is_drawn).filter(takes_over).or(Some(node).filter(is_drawn))?;
            Some((above, host, branch))
        };
        // The old self of a traveller stays over it.
        let over = own.travel.then(|| before.line(start).last()).flatten();
        let (above, host, branch) =
            over.into_iter().chain(before.line(start)).find_map(stand_in)?;

        if branch == start && !before.is_cradled(start) && !own.travel {
            if self.tree.parent(old.node) == Some(host) && !old.lifted {
                return None;
            }
            self.tree.seat(old.node, host, None).ok()?;
            self.guests.lodge(self.tree, old.node, None);
        } else {
            let setting = before.setting(start, above, self.tree);
            let setting = Setting { z: if own.travel { ON_TOP } else { setting.z }, ..setting };
            let space = setting.space * old.placement();
            let area = Area::of(self.tree, old.node, &old.properties, space);
            let cradle = Cradle::new(self.tree, old.node, host, &setting, area).ok()?;
            self.guests.lodge(self.tree, old.node, Some(cradle));
        }
        (!own.travel).then_some((above, host, branch))
    }

    /// Moves each leaver to just before the next of its old siblings that is still there. So it lies
    /// over what is new in its place.
    fn restore_order(&mut self, above: usize, host: NodeId, leavers: Vec<[usize; 2]>) {
        let comparison = self.comparison;
        let before = &comparison.start;
        let mut held: Vec<_> = leavers.iter().map(|&[_, start]| start).collect();
        before.sort_as_painted(&mut held);
        let branches: FxHashMap<_, _> = leavers.iter().map(|&[branch, it]| (it, branch)).collect();
        let mut by_branch: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        held.into_iter()
            .for_each(|start| by_branch.entry(branches[&start]).or_default().push(start));

        let mut next = None;
        for branch in before.lineup(above).into_iter().rev() {
            for start in by_branch.remove(&branch).into_iter().flatten().rev() {
                let perch = self.guests.perch(before.entries[start].node);
                if self.tree.seat(perch, host, next).is_ok() {
                    next = Some(perch);
                }
            }
            let pair = comparison.pairs[comparison.pair_of_start[branch]];
            let (old, new) = (&before.entries[branch], comparison.entries(pair).1);
            let heir = new.filter(|_| !pair.reparented).map(|new| new.node);
            let is_there = |&node: &NodeId| self.tree.drawn_parent(node) == Some(host);
            let travels = self.requests[comparison.pair_of_start[branch]].travel;
            let stays_put = !travels && (old.lifted || !pair.reparented);
            if !branches.contains_key(&branch) {
                let perch = Some(self.guests.perch(old.node)).filter(|_| stays_put);
                next = heir.into_iter().chain(perch).find(is_there).or(next);
            }
        }
    }

    fn siblings(&self, hosts: [usize; 2]) -> Siblings {
        let comparison = self.comparison;
        let mut states: FxHashMap<NodeId, [_; 2]> = FxHashMap::default();
        let mut levels = [(); 2].map(|()| FxHashMap::default());
        for (side, snapshot) in [&comparison.start, &comparison.end].into_iter().enumerate() {
            let to_host = snapshot.inner_space(hosts[side]).inverse();
            for (rank, place) in snapshot.lineup(hosts[side]).into_iter().enumerate() {
                let entry = &snapshot.entries[place];
                let pair = if side == 0 { comparison.pair_of_start[place] } else { place };
                let heir = comparison.entries(comparison.pairs[pair]).1.filter(|new| new.drawn);
                let node = self.guests.perch(heir.unwrap_or(entry).node);
                let space = to_host * snapshot.space(place);
                let bounds = Area::of(self.tree, entry.node, &entry.properties, space).bounds();
                levels[side].insert(place, (snapshot.height(place), rank));
                states.entry(node).or_default()[side] = entry.drawn.then_some((place, bounds));
            }
        }
        let sibling = |node| {
            let z = self.tree.targets(node).ok()?.z() + 0.0;
            Some(Sibling { node, z, states: *states.get(&node)? })
        };
        let host = comparison.end.entries[hosts[1]].node;
        let mut siblings: Vec<_> = self.tree.lineup(host).filter_map(sibling).collect();
        siblings.retain(|sibling| sibling.z < ON_TOP);
        siblings.sort_by(|a, b| a.z.total_cmp(&b.z));
        Siblings { back_to_front: siblings, levels }
    }

    /// Puts a traveller under the first sibling that covers it at an end of its way, unless it must
    /// be over a later one. With no such sibling it stays on top.
    fn stack(&mut self, journey: &Journey, Siblings { back_to_front, levels }: &Siblings) {
        let own = [0, 1].map(|side| levels[side].get(&journey.branches[side]));
        let [Some(from), Some(to)] = own else { return };
        let (mut cover, mut floor) = (None, from.0.max(to.0));
        for sibling in back_to_front {
            let covers = [0, 1].map(|side| {
                let (place, bounds) = sibling.states[side]?;
                let meets = place == journey.branches[side]
                    || !bounds.intersect(journey.boxes[side]).is_zero_area();
                (meets && place != journey.entries[side])
                    .then(|| levels[side].get(&place) > own[side])
            });
            if covers.contains(&Some(false)) {
                (cover, floor) = (None, floor.max(sibling.z));
            } else if covers.contains(&Some(true)) {
                cover = cover.or(Some(sibling));
            }
        }
        let (Some(cover), Some(host)) = (cover, self.tree.host(journey.frame)) else { return };
        if floor < cover.z {
            _ = self.tree.set(journey.frame, prop::ELEVATION, floor.max(cover.z - LEVEL));
        } else {
            _ = self.tree.set(journey.frame, prop::ELEVATION, cover.z);
            _ = self.tree.seat(journey.frame, host, Some(cover.node));
        }
    }
}
