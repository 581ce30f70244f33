//! The state of all nodes under a scene root, before or after a change.

use rendernode_tree::kurbo::{Affine, Point, Rect};
use rendernode_tree::{Keys, LOOK_AHEAD, NodeId, Properties, Tree, Value, Visibility, prop};
use rustc_hash::FxHashMap;

use crate::guests::{Guests, host_of, is_drawn_in};
use crate::launch::Buffers;
use crate::setting::Setting;

/// Entries come after the parent and the host that they refer to. The first is the root.
#[derive(Debug, Default)]
pub(crate) struct Snapshot {
    pub(crate) entries: Vec<Entry>,
    /// The keys of the entries that have any, kept apart so that an entry stays small.
    keys: Vec<Keys>,
    /// The keys of what was pruned, which no other node can then be matched by.
    bystanders: Vec<u32>,
    /// By slot: whether all that is in the node was pruned.
    closed: Vec<bool>,
    /// The entry of each node's slot, in a start state.
    places: FxHashMap<u32, u32>,
    /// The entries drawn as the children of those that have guests seated among them.
    lineups: FxHashMap<usize, Vec<usize>>,
    /// The host of each entry that is in a cradle, and what the cradle does to it.
    cradles: FxHashMap<usize, (NodeId, Setting)>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) node: NodeId,
    pub(crate) parent: Option<usize>,
    /// The entry that it is drawn in, if it is lifted and that is not above the root.
    pub(crate) host: Option<usize>,
    keys: u32,
    pub(crate) properties: Properties,
    pub(crate) visibility: Visibility,
    /// Whether it has been put into an overlay, a seat or a cradle.
    pub(crate) lifted: bool,
    /// Whether its placement is in effect.
    displaced: bool,
    /// Whether it has yet to be laid out for the first time.
    pub(crate) unplaced: bool,
    /// Whether it and all above it are on screen.
    pub(crate) drawn: bool,
    /// Whether an earlier transition is seeing it off.
    pub(crate) leaving: bool,
    /// Whether it is on screen only as a part of something that is leaving.
    pub(crate) ghost: bool,
}

impl Entry {
    pub(crate) fn is_visible(&self) -> bool {
        self.visibility == Visibility::Visible && !self.leaving
    }

    pub(crate) fn placement(&self) -> Affine {
        if self.displaced { self.properties.get(prop::PLACEMENT) } else { Affine::IDENTITY }
    }

    fn drawn_in(&self) -> Option<usize> {
        self.host.or(self.parent)
    }
}

impl Snapshot {
    /// What is on screen: shown values, and also the nodes that earlier transitions are seeing off.
    pub(crate) fn of_start(
        tree: &Tree,
        root: NodeId,
        guests: &Guests,
        buffers: &mut Buffers,
    ) -> Self {
        let mut snapshot = Self::empty(buffers);
        snapshot.add(tree, root, None, Some(guests), false);
        snapshot.index();
        // What is leaving may be in something else that is.
        let (mut waiting, mut count): (Vec<_>, _) = (guests.leavers().collect(), 0);
        while std::mem::replace(&mut count, snapshot.entries.len()) < count {
            waiting.retain(|&guest| {
                let is_inside = host_of(tree, guest).is_some_and(|it| snapshot.place(it).is_some());
                if is_inside && snapshot.place(guest).is_none() {
                    snapshot.add(tree, guest, None, Some(guests), true);
                    snapshot.index();
                }
                !is_inside
            });
        }
        for host in guests.nodes().filter_map(|guest| host_of(tree, guest)) {
            if let Some(place) =
                snapshot.place(host).filter(|it| !snapshot.lineups.contains_key(it))
            {
                let mut lineup = Vec::new();
                tree.lineup(host).for_each(|node| snapshot.list(tree, node, &mut lineup));
                snapshot.lineups.insert(place, lineup);
            }
        }
        snapshot
    }

    /// Adds the entry of a node to a list, or those of what it holds if it is rigging.
    fn list(&self, tree: &Tree, node: NodeId, places: &mut Vec<usize>) {
        match tree.is_rigging(node) {
            true => tree.overlay(node).for_each(|held| self.list(tree, held, places)),
            false => places.extend(self.place(node)),
        }
    }

    /// What will be: targets. It leaves out what was pruned from `start`.
    pub(crate) fn of_end(tree: &Tree, start: &Self, buffers: &mut Buffers) -> Self {
        let mut snapshot = Self::empty(buffers);
        snapshot.closed.clone_from(&start.closed);
        snapshot.add(tree, start.entries[0].node, None, None, false);
        snapshot
    }

    fn empty(buffers: &mut Buffers) -> Self {
        let mut snapshot = buffers.snapshots.pop().unwrap_or_default();
        snapshot.entries.clear();
        snapshot.places.clear();
        snapshot.bystanders.clear();
        snapshot.closed.clear();
        snapshot.lineups.clear();
        snapshot.cradles.clear();
        snapshot.keys.clear();
        snapshot.keys.push(Keys::default());
        snapshot
    }

    fn index(&mut self) {
        self.places.reserve(self.entries.len() - self.places.len());
        let new = self.entries.iter().enumerate().skip(self.places.len());
        self.places.extend(new.map(|(place, entry)| (entry.node.slot() as u32, place as u32)));
    }

    /// `guests` is given for a start state.
    fn add(
        &mut self,
        tree: &Tree,
        node: NodeId,
        parent: Option<usize>,
        guests: Option<&Guests>,
        ghost: bool,
    ) {
        let properties = if guests.is_some() { tree.shown(node) } else { tree.targets(node) };
        let (Ok(properties), Ok(keys)) = (properties, tree.keys(node)) else { return };
        let (Ok(visibility), Ok(style)) = (tree.visibility(node), tree.style(node)) else { return };
        let leaving = guests.is_some_and(|guests| guests.is_leaving(node));
        let lodged = guests.and_then(|_| host_of(tree, node));
        let host = lodged.and_then(|host| {
            let mut above = std::iter::successors(parent, |&place| self.entries[place].parent);
            above.find(|&place| self.entries[place].node == host).or_else(|| self.place(host))
        });
        // A leaver in some other part of the root gets its entry once its host has one.
        let is_elsewhere = |host| is_drawn_in(tree, host, self.entries[0].node);
        let concealed = visibility == Visibility::Visible && !style.drawn;
        if parent.is_some()
            && (ghost && concealed
                || leaving && (ghost || host.is_none()) && lodged.is_some_and(is_elsewhere))
        {
            return;
        }

        let drawn = if guests.is_some() { style.drawn } else { visibility == Visibility::Visible };
        let drawn = drawn && host.or(parent).is_none_or(|above| self.entries[above].drawn);
        let (place, has_keys) = (self.entries.len(), *keys != self.keys[0]);
        self.keys.extend(has_keys.then(|| keys.clone()));
        self.entries.push(Entry {
            node,
            parent,
            host,
            keys: if has_keys { self.keys.len() as u32 - 1 } else { 0 },
            properties: properties.clone(),
            visibility,
            lifted: lodged.is_some(),
            displaced: guests.is_some()
                && !properties.is_simple()
                && (host.is_some() || tree.is_held(node, prop::PLACEMENT.key())),
            unplaced: tree.is_new(node) && properties.get(prop::BOUNDS) == Rect::ZERO,
            drawn,
            leaving,
            ghost,
        });

        if self.closed.get(node.slot()) == Some(&true) {
            return;
        }
        let children = tree.children(node);
        let mut ahead = children.clone().skip(LOOK_AHEAD);
        for child in children {
            if let Some(upcoming) = ahead.next() {
                tree.prefetch(upcoming);
            }
            self.add(tree, child, Some(place), guests, ghost);
        }
    }

    /// Drops the entries that are not kept, which are all that is in some nodes.
    pub(crate) fn retain(&mut self, kept: &[bool]) {
        let (mut moved, mut count) = (Vec::with_capacity(kept.len()), 0);
        for (entry, &is_kept) in self.entries.iter().zip(kept) {
            moved.push(count);
            count += usize::from(is_kept);
            if let Some(parent) = entry.parent.filter(|_| !is_kept) {
                let slot = self.entries[parent].node.slot();
                self.closed.resize(self.closed.len().max(slot + 1), false);
                self.closed[slot] = true;
                self.bystanders.extend((entry.keys != 0).then_some(entry.keys));
            }
        }
        let mut is_kept = kept.iter();
        self.entries.retain_mut(|entry| {
            [entry.parent, entry.host] = [entry.parent, entry.host].map(|it| Some(moved[it?]));
            is_kept.next() == Some(&true)
        });
        let lineup = |(host, lineup): (usize, Vec<usize>)| {
            (moved[host], lineup.into_iter().map(|place| moved[place]).collect())
        };
        self.lineups = self.lineups.drain().map(lineup).collect();
        self.places.clear();
        self.index();
    }

    /// The keys of the nodes that were pruned.
    pub(crate) fn bystanders(&self) -> impl Iterator<Item = &Keys> {
        self.bystanders.iter().map(|&keys| &self.keys[keys as usize])
    }

    /// Adds a child of a node of this start state, as it is now but at `position`. `None` if it has
    /// an entry already, or its parent has none.
    pub(crate) fn add_late(
        &mut self,
        tree: &mut Tree,
        node: NodeId,
        position: Point,
        guests: &Guests,
    ) -> Option<()> {
        let parent = self.place(tree.parent(node)?).filter(|_| self.place(node).is_none())?;
        let home = tree.get(node, prop::POSITION).ok()?;
        tree.show(node, prop::POSITION.key(), position.to_lanes()).ok()?;
        self.add(tree, node, Some(parent), Some(guests), false);
        _ = tree.show(node, prop::POSITION.key(), home.to_lanes());
        self.index();
        Some(())
    }

    /// Where a node is in a start state.
    pub(crate) fn place(&self, node: NodeId) -> Option<usize> {
        let place = *self.places.get(&(node.slot() as u32))? as usize;
        (self.entries[place].node == node).then_some(place)
    }

    #[inline]
    pub(crate) fn keys(&self, entry: &Entry) -> &Keys {
        &self.keys[entry.keys as usize]
    }

    /// Whether any entry has a key.
    pub(crate) fn has_keys(&self) -> bool {
        self.keys.len() > 1
    }

    /// Moves on to what running animations show by now.
    pub(crate) fn catch_up(&mut self, tree: &Tree) {
        for entry in &mut self.entries {
            _ = tree.copy_held(entry.node, &mut entry.properties);
        }
    }

    /// Notes what cradles do to their nodes by now.
    pub(crate) fn survey(&mut self, tree: &Tree, guests: &Guests) {
        for node in guests.nodes() {
            let cradle = host_of(tree, node).zip(guests.setting(tree, node));
            self.cradles.extend(self.place(node).zip(cradle));
        }
    }

    pub(crate) fn is_cradled(&self, place: usize) -> bool {
        self.entries[place].lifted && self.cradles.contains_key(&place)
    }

    /// The host of an entry's cradle, if that is above the root, and what the cradle does to it.
    pub(crate) fn abroad(&self, place: usize) -> Option<(NodeId, &Setting)> {
        let cradle = self.cradles.get(&place).filter(|_| self.entries[place].host.is_none());
        cradle.map(|(host, setting)| (*host, setting))
    }

    /// What a cradle inside the root does to an entry.
    fn cradle(&self, place: usize) -> Option<&Setting> {
        self.entries[place].host.and_then(|_| Some(&self.cradles.get(&place)?.1))
    }

    /// The height by which an entry is sorted in the one that it is drawn in.
    pub(crate) fn height(&self, place: usize) -> f32 {
        self.cradle(place).map_or(self.entries[place].properties.z(), |cradle| cradle.z) + 0.0
    }

    /// The entries drawn as the children of one, not yet sorted by height.
    pub(crate) fn lineup(&self, place: usize) -> Vec<usize> {
        self.lineups.get(&place).cloned().unwrap_or_else(|| {
            let later = self.entries.iter().enumerate().skip(place + 1);
            let below = later.take_while(|(_, entry)| entry.parent >= Some(place));
            let children = below.filter(|(_, entry)| entry.parent == Some(place) && !entry.lifted);
            children.map(|(child, _)| child).collect()
        })
    }

    /// Whether two nodes are guests of one host, the first later in its lineup than the second.
    pub(crate) fn lies_on(&self, upper: NodeId, lower: NodeId) -> bool {
        let rank = |node| {
            let (place, host) = self.place(node).map(|it| (it, self.entries[it].host))?;
            Some((host, self.lineups.get(&host?)?.iter().position(|&other| other == place)?))
        };
        rank(upper)
            .zip(rank(lower))
            .is_some_and(|(upper, lower)| upper.0 == lower.0 && upper > lower)
    }

    /// Whether any node has been given bounds.
    pub(crate) fn is_laid_out(&self) -> bool {
        self.entries.iter().any(|entry| !entry.unplaced)
    }

    /// The entries that an entry is drawn in, innermost first, without the root.
    pub(crate) fn above(&self, place: usize) -> impl Iterator<Item = (usize, &Entry)> {
        let places = std::iter::successors(Some(place), |&place| self.entries[place].drawn_in());
        places.skip(1).take_while(|&place| place != 0).map(|place| (place, &self.entries[place]))
    }

    /// The entries that an entry is drawn in, up to the root, each with its child on the way.
    pub(crate) fn line(&self, place: usize) -> impl Iterator<Item = [usize; 2]> {
        let step = |place: usize| Some([self.entries[place].drawn_in()?, place]);
        std::iter::successors(step(place), move |&[above, _]| step(above))
    }

    /// From the space that an entry's bounds are in to that of the root's children.
    pub(crate) fn space(&self, place: usize) -> Affine {
        let placement = |place: usize| {
            let own = self.entries[place].placement();
            self.cradle(place).map_or(own, |cradle| cradle.space * own)
        };
        self.above(place).fold(placement(place), |space, (place, above)| {
            placement(place) * content_transform(&above.properties) * space
        })
    }

    /// From the space of an entry's children to that of the root's.
    pub(crate) fn inner_space(&self, place: usize) -> Affine {
        if place == 0 {
            Affine::IDENTITY
        } else {
            self.space(place) * content_transform(&self.entries[place].properties)
        }
    }

    /// What the nodes between an entry and `host` do to it, without its own placement.
    pub(crate) fn setting(&self, place: usize, host: usize, tree: &Tree) -> Setting {
        let mut setting = Setting::of(&self.entries[place].properties);
        for [above, child] in self.line(place) {
            if child != place {
                setting.transform(self.entries[child].placement());
            }
            self.cradle(child).into_iter().for_each(|cradle| setting.put_in(cradle));
            if above == host {
                break;
            }
            setting.enclose(tree, self.entries[above].node, &self.entries[above].properties);
        }
        setting
    }

    /// Sorts entries as they are painted when none is lifted.
    pub(crate) fn sort_as_painted(&self, places: &mut [usize]) {
        let height = |place: usize| ((self.height(place) * 1024.0) as i64, place);
        places.sort_by_cached_key(|&place| {
            let mut path: smallvec::SmallVec<[_; 4]> = smallvec::smallvec![height(place)];
            path.extend(self.above(place).map(|(above, _)| height(above)));
            path.reverse();
            path
        });
    }
}

/// From a node's space to the one that its bounds are in. Perspective is flattened to the affine
/// map that agrees with it at three corners.
pub(crate) fn own_transform(properties: &Properties) -> Affine {
    let transform = properties.transform();
    let placed = transform.to_affine().unwrap_or_else(|| {
        let (width, height) = properties.size().max((1.0, 1.0).into()).into();
        let map = |x, y| transform.map_point(Point::new(x, y)).unwrap_or_default();
        let origin = map(0.0, 0.0);
        let (x, y) = ((map(width, 0.0) - origin) / width, (map(0.0, height) - origin) / height);
        Affine::new([x.x, x.y, y.x, y.y, origin.x, origin.y])
    });
    let own = properties.get(prop::PLACEMENT).inverse() * placed;
    if own.is_finite() { own } else { placed }
}

/// From the space of a node's children to the one that its own bounds are in.
pub(crate) fn content_transform(properties: &Properties) -> Affine {
    own_transform(properties).pre_translate(-properties.get(prop::SCROLL))
}
