//! Finding what is under a point.
//!
//! The search goes down from the root and skips all that a clip rules out, so it costs one inverse
//! matrix for each child of the nodes that the point is in. It keeps no index: that would need
//! upkeep in every frame, to speed up something that happens once a stroke.

use rendernode_tree::kurbo::{Affine, Point, Shape as _};
use rendernode_tree::{NodeId, Properties, Transform, Tree, Visibility, prop};
use smallvec::SmallVec;

/// A node under a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The node.
    pub node: NodeId,
    /// The point in the node's space.
    pub local: Point,
}

/// The topmost node whose bounds hold a point of the screen.
///
/// Hidden and leaving nodes are not hit, nor is what is clipped away. Alpha plays no part.
pub fn hit_test(tree: &Tree, point: impl Into<Point>) -> Option<Hit> {
    hit_test_where(tree, point, |_| true)
}

/// The topmost node under a point for which `accept` holds. It is asked from top to bottom.
pub fn hit_test_where(
    tree: &Tree,
    point: impl Into<Point>,
    mut accept: impl FnMut(Hit) -> bool,
) -> Option<Hit> {
    search(tree, enter(tree, tree.root(), point.into())?, &mut accept)
}

fn search(tree: &Tree, at: Hit, accept: &mut impl FnMut(Hit) -> bool) -> Option<Hit> {
    let inner = candidates(tree, at).into_iter().find_map(|child| search(tree, child, accept));
    inner.or_else(|| (is_in_bounds(tree, at) && accept(at)).then_some(at))
}

pub(crate) fn is_in_bounds(tree: &Tree, at: Hit) -> bool {
    tree.shown(at.node).is_ok_and(|shown| shown.local_bounds().contains(at.local))
}

/// The nodes drawn in `at` whose clips let the point through, topmost first.
pub(crate) fn candidates(tree: &Tree, at: Hit) -> SmallVec<[Hit; 4]> {
    let mut found = SmallVec::<[Hit; 4]>::new();
    let (Ok(shown), Ok(style)) = (tree.shown(at.node), tree.style(at.node)) else { return found };
    let point = at.local + shown.get(prop::SCROLL);
    let padded = shown.local_bounds() - shown.get(prop::PADDING);
    let is_welcome = |guest| tree.is_rigging(guest) || is_present(tree, guest);
    if !style.clip_to_padding || padded.contains(at.local) {
        if tree.seated(at.node).next().is_none() {
            let hits = tree.children(at.node).filter_map(|child| enter(tree, child, point));
            found.extend(hits.filter(|hit| tree.host(hit.node).is_none()));
        } else {
            let hits = tree.lineup(at.node).filter_map(|child| enter(tree, child, point));
            found.extend(hits.filter(|hit| tree.host(hit.node).is_none() || is_welcome(hit.node)));
        }
        // Adding zero makes the two zeros one, so that they tie.
        let z = |hit: &Hit| tree.shown(hit.node).map_or(0.0, Properties::z) + 0.0;
        found.sort_by(|a, b| z(a).total_cmp(&z(b)));
    }
    let guests = tree.overlay(at.node).filter(|&guest| is_welcome(guest));
    found.extend(guests.filter_map(|guest| enter(tree, guest, point)));
    // Rigging is no part of the program's tree: only what it holds counts.
    let mut topmost_first = SmallVec::new();
    for hit in found.into_iter().rev() {
        match tree.is_rigging(hit.node) {
            true => topmost_first.extend(candidates(tree, hit)),
            false => topmost_first.push(hit),
        }
    }
    topmost_first
}

/// Takes a point of the parent's content into `node`, unless the node is hidden or clips it away.
#[inline]
pub(crate) fn enter(tree: &Tree, node: NodeId, point: Point) -> Option<Hit> {
    let shown = tree.shown(node).ok()?;
    let local = unmap(shown.hit_transform(), point)?;
    let style = tree.style(node).ok()?;
    if style.clip_to_bounds && !shown.local_bounds().contains(local) {
        return None;
    }
    let in_outline = || {
        let outline = tree.display_list(node).and_then(|list| list.outline());
        outline.is_none_or(|outline| outline.shape.contains(shown.size(), local))
    };
    let in_circle = shown.get(prop::REVEAL).is_none_or(|circle| circle.contains(local));
    let in_shape = in_circle && (!style.clip_to_outline || in_outline());
    let in_rect = shown.get(prop::CLIP_RECT).is_none_or(|clip| clip.contains(local));
    let visible = style.drawn && tree.visibility(node) == Ok(Visibility::Visible);
    (in_shape && in_rect && visible).then_some(Hit { node, local })
}

/// Whether `node` hangs from the root by visible nodes. A leaving node does not.
pub(crate) fn is_present(tree: &Tree, node: NodeId) -> bool {
    std::iter::successors(Some(node), |&node| tree.parent(node))
        .take_while(|&node| tree.visibility(node) == Ok(Visibility::Visible))
        .any(|node| node == tree.root())
}

/// A point of the screen in the space of `node`, whether it is inside or not.
#[doc(hidden)]
pub fn to_local(tree: &Tree, node: NodeId, screen: Point) -> Option<Point> {
    let point = match tree.drawn_parent(node) {
        Some(parent) => to_local(tree, parent, screen)? + tree.get(parent, prop::SCROLL).ok()?,
        None => screen,
    };
    unmap(tree.shown(node).ok()?.hit_transform(), point)
}

#[inline]
fn unmap(transform: Transform, point: Point) -> Option<Point> {
    match transform.to_affine() {
        Some(affine) => Some(Affine::inverse(affine) * point).filter(|local| local.is_finite()),
        None => transform.unmap_point(point),
    }
}
