//! Scroll offsets that a change of layout brings with it.
//!
//! When a list that is scrolled to its end gets shorter, layout scrolls it back. Its rows only stand
//! still on screen if that offset moves in step with their bounds. The scroller may lie above the
//! transition's root, and then so must all that is laid out between the two.

use rendernode_animation::Track;
use rendernode_tree::kurbo::Vec2;
use rendernode_tree::{NodeId, Properties, PropertyKey, Tree, prop};

use crate::Presence;
use crate::comparison::Comparison;

/// The tracks that go with the bounds in one scroller.
pub(crate) struct Scroll {
    /// The scroller's pair, unless it is above the root.
    pub(crate) pair: Option<usize>,
    pub(crate) tracks: Vec<Track>,
}

/// What was shown around a root, up to the outermost node that is scrolled: for each parent, from
/// the inside out, itself and then its children.
pub(crate) struct Surroundings(Vec<Vec<(NodeId, Properties)>>);

impl Surroundings {
    pub(crate) fn capture(tree: &Tree, root: NodeId) -> Self {
        let mut line: Vec<_> =
            std::iter::successors(tree.parent(root), |&node| tree.parent(node)).collect();
        while line.pop_if(|node| tree.get(*node, prop::SCROLL) == Ok(Vec2::ZERO)).is_some() {}
        let family = |parent| {
            let nodes = std::iter::once(parent).chain(tree.children(parent));
            nodes.filter_map(|node| Some((node, tree.shown(node).ok()?.clone()))).collect()
        };
        Self(line.into_iter().map(family).collect())
    }

    /// The scrollers, in and around the root, whose offset has changed along with their layout.
    pub(crate) fn scrolls(mut self, comparison: &Comparison, tree: &Tree) -> Vec<Scroll> {
        let mut scrolls = within(comparison);
        self.0.iter_mut().flatten().for_each(|(node, shown)| _ = tree.copy_held(*node, shown));
        let (mut tracks, mut moves) = (Vec::new(), Vec::new());
        for family in &self.0 {
            let now =
                |(node, old): &_| Some((*node, tree.targets(*node).ok()?, Properties::clone(old)));
            let Some((parent, new, old)) = now(&family[0]) else { break };
            let mut is_laid_out = old.size() != new.size();
            for (node, new, old) in family[1..].iter().filter_map(now) {
                is_laid_out |= old.get(prop::BOUNDS) != new.get(prop::BOUNDS);
                if node != comparison.root() && tree.parent(node) == Some(parent) {
                    moves.extend(differences(
                        node,
                        [prop::POSITION.key(), prop::SIZE.key()],
                        &old,
                        new,
                    ));
                }
            }
            if is_laid_out && old.get(prop::SCROLL) != new.get(prop::SCROLL) {
                tracks.extend(differences(parent, OFFSETS, &old, new).chain(moves.drain(..)));
            }
        }
        scrolls.extend((!tracks.is_empty()).then_some(Scroll { pair: None, tracks }));
        scrolls
    }
}

/// Apart, so that a fling along the other axis goes on.
const OFFSETS: [PropertyKey; 2] = [prop::SCROLL_X.key(), prop::SCROLL_Y.key()];

fn within(comparison: &Comparison) -> Vec<Scroll> {
    let mut scrolls = Vec::new();
    for (index, &pair) in comparison.pairs.iter().enumerate() {
        if let (Some(old), Some(new)) = comparison.entries(pair)
            && !(old.properties.is_simple() && new.properties.is_simple())
            && old.node == new.node
            && old.drawn
        {
            let tracks: Vec<_> =
                differences(new.node, OFFSETS, &old.properties, &new.properties).collect();
            scrolls.extend((!tracks.is_empty()).then_some(Scroll { pair: Some(index), tracks }));
        }
    }
    if scrolls.is_empty() {
        return scrolls;
    }
    let mut is_laid_out = vec![false; comparison.pairs.len()];
    for (index, &pair) in comparison.pairs.iter().enumerate() {
        let (old, new) = comparison.entries(pair);
        let [from, to] = [old, new].map(|it| it.map(|it| it.properties.get(prop::BOUNDS)));
        is_laid_out[index] |= from.map(|it| it.size()) != to.map(|it| it.size());
        if from != to || pair.reparented || pair.presence != Presence::Staying {
            let before = old.and_then(|old| Some(comparison.pair_of_start[old.parent?]));
            for parent in before.into_iter().chain(new.and_then(|new| new.parent)) {
                is_laid_out[parent] = true;
            }
        }
    }
    scrolls.retain(|scroll| scroll.pair.is_some_and(|pair| is_laid_out[pair]));
    scrolls
}

fn differences(
    node: NodeId,
    keys: [PropertyKey; 2],
    old: &Properties,
    new: &Properties,
) -> impl Iterator<Item = Track> + use<> {
    let ends = keys.map(|key| (key, old.read(key), new.read(key)));
    let changed = ends.into_iter().filter(|(_, from, to)| from != to);
    changed.map(move |(key, from, to)| Track::from_lanes(node, key, from, to))
}
