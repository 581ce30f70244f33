//! The trait behind every transition, and what it is shown.

use std::any::{Any, type_name};
use std::fmt;

use rendernode_animation::PathMotion;
use rendernode_tree::kurbo::{Affine, Point, Rect};
use rendernode_tree::{
    Keys, Lanes, NodeId, Properties, Property, PropertyKey, Tree, Value, Visibility, prop,
};

use crate::comparison::{Comparison, Pair};
use crate::setting::Area;
use crate::snapshot::{Entry, Snapshot, own_transform};
use crate::{Result, Tracks};

/// One kind of transition: it captures values of nodes before and after a change, and returns
/// tracks for the differences. [`Transition::custom`](crate::Transition::custom) wraps it.
///
/// Targets, timing, interruption and seeking are taken care of.
///
/// ```
/// use rendernode_animation::Track;
/// use rendernode_transition::{Capture, Change, Effect, Result, Tracks};
/// use rendernode_tree::prop;
///
/// struct ChangeBlur;
///
/// impl Effect for ChangeBlur {
///     type Values = f32;
///
///     fn capture(&self, node: Capture<'_>) -> Option<f32> {
///         node.get(prop::BLUR)
///     }
///
///     fn animate(&self, change: &Change<'_, f32>, tracks: &mut Tracks<'_>) -> Result<()> {
///         if let Some((&from, &to)) = change.values().filter(|(from, to)| from != to) {
///             tracks.push(Track::new(change.node(), prop::BLUR, from, to));
///         }
///         Ok(())
///     }
/// }
/// ```
pub trait Effect: Send + Sync + 'static {
    /// What it remembers of a node. Node properties need not be: [`NodeState`] has them all.
    type Values: 'static;

    /// Reads one node, in the old state or in the new. The default remembers nothing.
    fn capture(&self, _node: Capture<'_>) -> Option<Self::Values> {
        None
    }

    /// Gives the tracks for one node. It is called for every node of either state that the
    /// transition applies to, changed or not, except those that come or go with their parent.
    /// An error becomes a `tracing` warning, and the transition goes on.
    fn animate(&self, change: &Change<'_, Self::Values>, tracks: &mut Tracks<'_>) -> Result<()>;

    /// Whether it has nothing to do about a node whose node properties and place are as they were.
    /// If all effects say so of a whole subtree, that is left out of the transition.
    #[doc(hidden)]
    fn is_idle(&self, _start: Option<&Self::Values>, _now: Capture<'_>) -> bool {
        false
    }
}

/// A node whose values are being captured.
#[derive(Clone, Copy, Debug)]
pub struct Capture<'a> {
    tree: &'a Tree,
    node: NodeId,
    at_start: bool,
}

impl<'a> Capture<'a> {
    /// The value that is shown in the old state, or the target in the new. `None` if the node's
    /// content does not offer the property.
    pub fn get<T: Value>(self, property: Property<T>) -> Option<T> {
        self.lanes(property.key()).map(T::from_lanes)
    }

    /// [`get`](Self::get) for a property of any type.
    pub fn lanes(self, key: PropertyKey) -> Option<Lanes> {
        let read = if self.at_start { Tree::shown_lanes } else { Tree::target_lanes };
        read(self.tree, self.node, key).ok()
    }

    /// The node.
    pub fn node(self) -> NodeId {
        self.node
    }

    /// The tree, for all else.
    pub fn tree(self) -> &'a Tree {
        self.tree
    }
}

/// Whether a node comes or goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// It is visible now, and was hidden or not there.
    Appearing,
    /// It was visible, and is hidden or not there now.
    Disappearing,
    /// Neither.
    Staying,
}

/// A node as it is in one of the two states: what it showed, or what its targets are.
#[derive(Clone, Copy)]
pub struct NodeState<'a> {
    snapshot: &'a Snapshot,
    place: usize,
}

impl<'a> NodeState<'a> {
    #[inline]
    fn entry(self) -> &'a Entry {
        &self.snapshot.entries[self.place]
    }

    #[inline]
    pub(crate) fn properties(self) -> &'a Properties {
        &self.entry().properties
    }

    /// The node.
    #[inline]
    pub fn node(self) -> NodeId {
        self.entry().node
    }

    /// Its keys.
    pub fn keys(self) -> &'a Keys {
        self.snapshot.keys(self.entry())
    }

    /// One of its node properties. Those of content read as zero: capture them.
    #[inline]
    pub fn get<T: Value>(self, property: Property<T>) -> T {
        self.entry().properties.get(property)
    }

    /// Its own visibility.
    pub fn visibility(self) -> Visibility {
        self.entry().visibility
    }

    /// Whether it is on screen. A node that appears may be so in the old state too, if an earlier
    /// transition has not finished seeing it off.
    pub fn is_drawn(self) -> bool {
        self.entry().drawn
    }

    /// From the space that its bounds are in to that of the scene root's children.
    pub fn to_root(self) -> Affine {
        self.snapshot.space(self.place)
    }

    /// Where its centre is drawn, in the space of the scene root's children.
    pub fn center(self) -> Point {
        let properties = &self.entry().properties;
        self.to_root() * own_transform(properties) * properties.local_bounds().center()
    }
}

impl fmt::Debug for NodeState<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.entry().fmt(f)
    }
}

/// One node before and after, for an effect whose captured values are `V`.
///
/// The two can be different nodes that were matched by a key, and either can be missing.
pub struct Change<'a, V> {
    context: &'a Context<'a>,
    pair: Pair,
    values: (Option<&'a V>, Option<V>),
}

/// What all the changes shown to one effect share.
pub(crate) struct Context<'a> {
    pub(crate) tree: &'a Tree,
    pub(crate) comparison: &'a Comparison,
    pub(crate) path_motion: &'a PathMotion,
    pub(crate) epicenter: Option<Point>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn states(&self, pair: Pair) -> [Option<NodeState<'a>>; 2] {
        let state =
            |snapshot, place: Option<usize>| place.map(|place| NodeState { snapshot, place });
        [state(&self.comparison.start, pair.start), state(&self.comparison.end, pair.end)]
    }

    /// The state of the node that is seen during the transition.
    #[inline]
    pub(crate) fn subject(&self, pair: Pair) -> NodeState<'a> {
        match (self.states(pair), pair.presence) {
            ([Some(start), _], Presence::Disappearing) | ([Some(start), None], _) => start,
            _ => NodeState { snapshot: &self.comparison.end, place: pair.end.unwrap_or_default() },
        }
    }

    #[inline]
    pub(crate) fn bounds(&self, pair: Pair) -> Option<(Rect, Rect)> {
        let [Some(start), Some(end)] = self.states(pair) else { return None };
        let placed =
            |state: NodeState<'_>| state.visibility() != Visibility::Gone || state.is_drawn();
        let comparable = !start.entry().unplaced
            && (!pair.reparented || self.comparison.is_drawn_throughout(pair));
        if !(placed(start) && placed(end) && comparable && self.subject(pair).node() == end.node())
        {
            return None;
        }
        let mut from = start.get(prop::BOUNDS);
        if pair.displaced {
            from = from.with_origin(self.comparison.conversion(pair) * from.origin());
        }
        Some((from, end.get(prop::BOUNDS)))
    }
}

impl<'a, V> Change<'a, V> {
    /// The node to animate: the old one if it disappears, and else the new one.
    #[inline]
    pub fn node(&self) -> NodeId {
        self.subject().node()
    }

    /// That node's state: the old one if it disappears, and else the new one.
    #[inline]
    pub fn subject(&self) -> NodeState<'a> {
        self.context.subject(self.pair)
    }

    /// Whether it comes or goes.
    #[inline]
    pub fn presence(&self) -> Presence {
        self.pair.presence
    }

    /// The node in the old state, if it was there.
    #[inline]
    pub fn start(&self) -> Option<NodeState<'a>> {
        self.context.states(self.pair)[0]
    }

    /// The node in the new state, if it is there.
    #[inline]
    pub fn end(&self) -> Option<NodeState<'a>> {
        self.context.states(self.pair)[1]
    }

    /// What was captured in the old state.
    pub fn start_values(&self) -> Option<&V> {
        self.values.0
    }

    /// What was captured in the new state.
    pub fn end_values(&self) -> Option<&V> {
        self.values.1.as_ref()
    }

    /// Both, if there are both.
    pub fn values(&self) -> Option<(&V, &V)> {
        self.start_values().zip(self.end_values())
    }

    /// The old and the new bounds, both in the new parent. `None` unless the node has a place in
    /// both states, from one of which it can move to the other.
    #[inline]
    pub fn bounds(&self) -> Option<(Rect, Rect)> {
        self.context.bounds(self.pair)
    }

    /// The scene root's box, in the space of its children.
    pub fn root_bounds(&self) -> Rect {
        self.context.comparison.root_bounds()
    }

    /// The transition's epicentre in that space, if it was given one.
    pub fn epicenter(&self) -> Option<Point> {
        self.context.epicenter
    }

    /// The transition's path motion.
    #[inline]
    pub fn path_motion(&self) -> &'a PathMotion {
        self.context.path_motion
    }

    /// The tree in its new state.
    pub fn tree(&self) -> &'a Tree {
        self.context.tree
    }

    /// The new node in the old state, if an earlier transition was still seeing it off.
    pub(crate) fn lingering(&self) -> Option<NodeState<'a>> {
        let snapshot = &self.context.comparison.start;
        let state = NodeState { snapshot, place: snapshot.place(self.end()?.node())? };
        (state.is_drawn() && state.entry().leaving).then_some(state)
    }

    /// Whether the root lets through any of an area in the subject's parent, in either state.
    pub(crate) fn is_in_sight(&self, area: Area) -> bool {
        let (comparison, subject) = (self.context.comparison, self.subject());
        let shows = |snapshot: &Snapshot, space: Affine| {
            let root = &snapshot.entries[0].properties;
            let bounds = Area { space: space * area.space, ..area }.bounds();
            (root.local_bounds() + root.get(prop::SCROLL)).intersect(bounds).size().min_side()
                > 1e-2
        };
        let parent = subject.entry().host.or(subject.entry().parent);
        let (other, parent) = match std::ptr::eq(subject.snapshot, &comparison.start) {
            true => (
                &comparison.end,
                parent.and_then(|it| comparison.pairs[comparison.pair_of_start[it]].end),
            ),
            false => (&comparison.start, parent.and_then(|it| comparison.pairs[it].start)),
        };
        self.tree().style(comparison.root()).is_ok_and(|style| !style.clip_to_bounds)
            || subject.place == 0
            || subject.entry().lifted
            || shows(subject.snapshot, subject.to_root())
            || parent.is_some_and(|parent| shows(other, other.inner_space(parent)))
    }
}

impl<V> fmt::Debug for Change<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Change");
        fields.field("start", &self.start()).field("end", &self.end()).finish_non_exhaustive()
    }
}

/// An [`Effect`] of any type.
pub(crate) trait AnyEffect: Send + Sync {
    fn name(&self) -> &'static str;

    fn capture_start(&self, tree: &Tree, start: &Snapshot) -> Box<dyn Any>;

    /// Adds to what `capture_start` returned, for the entries that `start` has gained since.
    fn capture_late(&self, captured: &mut dyn Any, tree: &Tree, start: &Snapshot);

    /// Clears `idle` for the entries that it may have work for. `captured` is what `capture_start`
    /// returned.
    fn find_idle(&self, captured: &dyn Any, tree: &Tree, start: &Snapshot, idle: &mut [bool]);

    /// Drops what it captured of the entries that are not kept.
    fn retain(&self, captured: &mut dyn Any, kept: &[bool]);

    fn animate_pair(&self, captured: &dyn Any, pair: Pair, tracks: &mut Tracks<'_>) -> Result<()>;
}

impl<E: Effect> AnyEffect for E {
    fn name(&self) -> &'static str {
        type_name::<E>()
    }

    fn capture_start(&self, tree: &Tree, start: &Snapshot) -> Box<dyn Any> {
        let capture =
            |entry: &Entry| self.capture(Capture { tree, node: entry.node, at_start: true });
        Box::new(start.entries.iter().map(capture).collect::<Vec<_>>())
    }

    fn capture_late(&self, captured: &mut dyn Any, tree: &Tree, start: &Snapshot) {
        if let Some(captured) = captured.downcast_mut::<Vec<Option<E::Values>>>() {
            let late = start.entries[captured.len()..].iter().map(|entry| entry.node);
            captured.extend(late.map(|node| self.capture(Capture { tree, node, at_start: true })));
        }
    }

    fn find_idle(&self, captured: &dyn Any, tree: &Tree, start: &Snapshot, idle: &mut [bool]) {
        let captured = captured.downcast_ref::<Vec<Option<E::Values>>>().into_iter().flatten();
        for ((values, entry), idle) in captured.zip(&start.entries).zip(idle) {
            let now = Capture { tree, node: entry.node, at_start: false };
            *idle = *idle && self.is_idle(values.as_ref(), now);
        }
    }

    fn retain(&self, captured: &mut dyn Any, kept: &[bool]) {
        if let Some(captured) = captured.downcast_mut::<Vec<Option<E::Values>>>() {
            let mut kept = kept.iter();
            captured.retain(|_| kept.next() == Some(&true));
        }
    }

    fn animate_pair(&self, captured: &dyn Any, pair: Pair, tracks: &mut Tracks<'_>) -> Result<()> {
        let context = tracks.context();
        let captured = captured.downcast_ref::<Vec<Option<E::Values>>>();
        let start = pair.start.and_then(|place| captured?[place].as_ref());
        let end = context.comparison.entries(pair).1.and_then(|entry| {
            self.capture(Capture { tree: context.tree, node: entry.node, at_start: false })
        });
        self.animate(&Change { context, pair, values: (start, end) }, tracks)
    }
}

impl fmt::Debug for dyn AnyEffect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
