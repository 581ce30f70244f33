//! The state of all nodes under a scene root, before or after a change.

use rendernode_tree::kurbo::{Affine, Point, Rect};
use rendernode_tree::{Keys, LOOK_AHEAD, NodeId, Properties, Tree, Visibility, prop};
use rustc_hash::FxHashMap;

use crate::guests::Guests;
use crate::launch::Buffers;

/// Entries come after the parent and the host that they refer to. The first is the root.
#[derive(Debug, Default)]
pub(crate) struct Snapshot {
    pub(crate) entries: Vec<Entry>,
    /// The keys of the entries that have any, kept apart so that an entry stays small.
    keys: Vec<Keys>,
    /// The entry of each node's slot, in a start state.
    places: FxHashMap<u32, u32>,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) node: NodeId,
    pub(crate) parent: Option<usize>,
    /// The entry in whose overlay it is.
    pub(crate) host: Option<usize>,
    keys: u32,
    pub(crate) properties: Properties,
    pub(crate) visibility: Visibility,
    clips: bool,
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
        snapshot.places.reserve(snapshot.entries.len());
        let mut next = 0;
        while let Some(host) = snapshot.entries.get(next).map(|entry| entry.node) {
            snapshot.index();
            for guest in tree.overlay(host) {
                if guests.is_leaving(guest) && snapshot.place(guest).is_none() {
                    snapshot.add(tree, guest, None, Some(guests), true);
                    snapshot.index();
                }
            }
            next = if guests.is_empty() { usize::MAX } else { next + 1 };
        }
        snapshot
    }

    /// What will be: targets.
    pub(crate) fn of_end(tree: &Tree, root: NodeId, buffers: &mut Buffers) -> Self {
        let mut snapshot = Self::empty(buffers);
        snapshot.add(tree, root, None, None, false);
        snapshot
    }

    fn empty(buffers: &mut Buffers) -> Self {
        let mut snapshot = buffers.snapshots.pop().unwrap_or_default();
        snapshot.entries.clear();
        snapshot.places.clear();
        snapshot.keys.clear();
        snapshot.keys.push(Keys::default());
        snapshot
    }

    fn index(&mut self) {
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
        let host = guests.and(tree.overlay_host(node)).and_then(|host| {
            let mut above = std::iter::successors(parent, |&place| self.entries[place].parent);
            above.find(|&place| self.entries[place].node == host).or_else(|| self.place(host))
        });
        let concealed = visibility == Visibility::Visible && !style.drawn;
        if ghost && parent.is_some() && (concealed || leaving && host.is_some()) {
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
            clips: style.clip_to_bounds,
            unplaced: tree.is_new(node) && properties.get(prop::BOUNDS) == Rect::ZERO,
            drawn,
            leaving,
            ghost,
        });

        let children = tree.children(node);
        let mut ahead = children.clone().skip(LOOK_AHEAD);
        for child in children {
            if let Some(upcoming) = ahead.next() {
                tree.prefetch(upcoming);
            }
            self.add(tree, child, Some(place), guests, ghost);
        }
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

    /// Whether any node has been given bounds.
    pub(crate) fn is_laid_out(&self) -> bool {
        self.entries.iter().any(|entry| !entry.unplaced)
    }

    /// The entries that an entry is drawn in, innermost first, without the root.
    pub(crate) fn above(&self, place: usize) -> impl Iterator<Item = (usize, &Entry)> {
        let places = std::iter::successors(Some(place), |&place| self.entries[place].drawn_in());
        places.skip(1).take_while(|&place| place != 0).map(|place| (place, &self.entries[place]))
    }

    /// From the space that an entry's bounds are in to that of the root's children.
    pub(crate) fn space(&self, place: usize) -> Affine {
        let placement = |entry: &Entry| match entry.host {
            Some(_) => entry.properties.get(prop::PLACEMENT),
            None => Affine::IDENTITY,
        };
        self.above(place).fold(placement(&self.entries[place]), |space, (_, above)| {
            placement(above) * content_transform(&above.properties) * space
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

    /// The product of the opacities between an entry and the root.
    pub(crate) fn opacity_above(&self, place: usize) -> f32 {
        self.above(place).map(|(_, above)| above.properties.opacity()).product()
    }

    /// The part of an entry, in its own space, that the nodes between it and the root let through,
    /// if they cut any of it. A clip that is turned against it counts as the box around it.
    pub(crate) fn clip_above(&self, place: usize) -> Option<Rect> {
        let properties = &self.entries[place].properties;
        let to_root =
            |place: usize| self.space(place) * own_transform(&self.entries[place].properties);
        let clips = self.above(place).filter(|(_, above)| above.clips).map(|(index, above)| {
            (to_root(place).inverse() * to_root(index))
                .transform_rect_bbox(above.properties.local_bounds())
        });
        let clip = clips.reduce(|all, clip| all.intersect(clip))?;
        let whole = clip.inflate(1e-2, 1e-2).contains_rect(properties.local_bounds());
        (clip.is_finite() && !whole).then_some(clip)
    }

    /// Sorts entries as they are painted when none is lifted.
    pub(crate) fn sort_as_painted(&self, places: &mut [usize]) {
        let height = |place: usize| ((self.entries[place].properties.z() * 1024.0) as i64, place);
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
