//! Taking pictures on both sides of each moment in which anything may have popped.

use rendernode::compositor::{Compositor, Gpu, Offscreen, Picture};
use rendernode::kurbo::Affine;
use rendernode::prelude::*;
use rendernode::tree::{Properties, PropertyKey, RenderTree, Transform};

use super::world::{Member, SIDE, World};

/// The widest that the stage gets.
pub(super) const WIDTH: f64 = SIDE + 16.0;

pub(super) struct Camera {
    compositor: Compositor,
    screen: Offscreen,
}

impl Camera {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let (device, queue) = (gpu.device(), gpu.queue());
        let mut screen = Offscreen::new(device, queue, WIDTH as u32, SIDE as u32).unwrap();
        screen.set_background(Color::WHITE);
        Self { compositor: Compositor::new(device, queue), screen }
    }

    pub(super) fn shoot(&mut self, drawn: &mut RenderTree) -> Picture {
        self.screen.render_at_rest(&mut self.compositor, drawn).unwrap();
        self.screen.read().unwrap()
    }
}

/// The numbers that a picture follows from. They are much cheaper to watch than the picture.
#[derive(Default)]
pub(super) struct Gist(Vec<(NodeId, Option<NodeId>, Option<Properties>)>);

/// With the change in a step that calls for a look.
const WATCHED: [(PropertyKey, f32); 11] = [
    (prop::BOUNDS.key(), 1.0),
    (prop::TRANSLATION.key(), 1.5),
    (prop::SCALE.key(), 0.03),
    (prop::ROTATION.key(), 1.0),
    (prop::ALPHA.key(), 0.05),
    (prop::TRANSITION_ALPHA.key(), 0.06),
    (prop::TRANSLATION_Z.key(), 1.0),
    (prop::SCROLL.key(), 1.5),
    (prop::CLIP_RECT.key(), 0.9),
    (prop::REVEAL.key(), 0.9),
    (prop::PLACEMENT.key(), 0.9),
];

impl Gist {
    /// Of each node that is drawn: its host, and its properties if a transition has any. One that
    /// lets go of a node thus calls for a look.
    pub(super) fn of(world: &World) -> Self {
        let (Stage { tree, animations, .. }, mut gist) = (&world.stage, Vec::new());
        for member in &world.members {
            let mut next = Some(member.node).filter(|&it| tree.style(it).is_ok_and(|it| it.drawn));
            while let Some(node) = next {
                let is_gate = node != member.node && animations.is_animated(node, prop::SCALE);
                let is_watched = animations.is_followed(node, None) && !is_gate;
                let (host, shown) = (tree.host(node), tree.shown(node).unwrap());
                gist.push((node, host, is_watched.then(|| shown.clone())));
                next = host.filter(|&host| tree.is_rigging(host));
            }
        }
        Self(gist)
    }

    pub(super) fn is_near(&self, other: &Self) -> bool {
        let near = |a: &Properties, b: &Properties| {
            let watched = if a.is_simple() && b.is_simple() { &WATCHED[..6] } else { &WATCHED };
            watched.iter().all(|&(key, limit)| {
                let (a, b) = (a.read(key), b.read(key));
                a == b || a.iter().zip(b).all(|(a, b)| (a - b).abs() <= limit)
            })
        };
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(a, b)| match (&a.2, &b.2) {
                _ if (a.0, a.1) != (b.0, b.1) => false,
                (Some(a), Some(b)) => near(a, b),
                (a, b) => a.is_none() && b.is_none(),
            })
    }
}

/// How the members of a world are stacked, back to front.
pub(super) struct Stack(Vec<Layer>);

struct Layer {
    identity: usize,
    has_travelled: bool,
    /// On screen, with its shadow and all that it holds.
    bounds: Rect,
    /// The same without what it holds.
    own: Rect,
    /// The nodes that it is drawn in, innermost first, and whether each fades, blurs or tilts.
    line: Vec<(NodeId, bool)>,
    node: NodeId,
    z: f32,
}

impl Stack {
    pub(super) fn of(world: &World, drawn: &RenderTree) -> Self {
        let mut stack = Self(Vec::new());
        stack.add(world, drawn, drawn.root().unwrap(), Transform::IDENTITY, &[]);
        stack
    }

    fn add(
        &mut self,
        world: &World,
        drawn: &RenderTree,
        node: NodeId,
        outer: Transform,
        line: &[(NodeId, bool)],
    ) -> Option<Rect> {
        let found = drawn.node(node).filter(|it| it.style().drawn)?;
        let shown = found.properties();
        let (transform, z) = (outer * shown.transform(), shown.z());
        let margin = f64::from((2.0 * z).max(3.0 * shown.get(prop::BLUR))) + 1.0;
        let mut own = shown.local_bounds();
        own = own.union(
            found
                .display_list()
                .and_then(|it| it.outline())
                .map_or(own, |it| it.shape.bounds(shown.size())),
        );
        let own = transform.map_rect(own.inflate(margin, margin))?;
        let (member, index) = (world.members.iter().find(|it| it.node == node), self.0.len());
        self.0.extend(member.map(|&Member { identity, has_travelled, .. }| Layer {
            identity,
            has_travelled,
            bounds: own,
            own,
            line: line.to_vec(),
            node,
            z,
        }));

        let filters = shown.opacity() < 1.0
            || shown.get(prop::BLUR) > 0.0
            || shown.get(prop::ROTATION_Y) != 0.0;
        let line = [&[(node, filters)], line].concat();
        let inner = transform * Affine::translate(-shown.get(prop::SCROLL)).into();
        let mut children = found.children().to_vec();
        let height = |&child: &NodeId| drawn.node(child).unwrap().properties().z() + 0.0;
        children.sort_by(|a, b| height(a).total_cmp(&height(b)));
        let held = children.iter().chain(found.overlay());
        let held: Vec<_> =
            held.filter_map(|&child| self.add(world, drawn, child, inner, &line)).collect();
        let Some(layer) = member.map(|_| &mut self.0[index]) else {
            return held.into_iter().reduce(|all, it| all.union(it));
        };
        if !found.style().clip_to_bounds {
            layer.bounds = held.into_iter().fold(own, |all, it| all.union(it));
        }
        Some(layer.bounds)
    }

    /// Where two pictures may differ because a traveller has taken off or landed between them. No
    /// transition animates what covers what, nor which nodes are faded or blurred as one picture.
    pub(super) fn restacked(&self, next: &Self) -> Vec<Rect> {
        let mut areas = Vec::new();
        for (a, b) in [(self, next), (next, self)] {
            let counterpart = |layer: &Layer| {
                let same = b.0.iter().position(|it| it.node == layer.node);
                same.or(b.0.iter().position(|it| it.identity == layer.identity))
            };
            for (from, old) in a.0.iter().enumerate().filter(|(_, it)| it.has_travelled) {
                let Some((to, new)) = counterpart(old).map(|to| (to, &b.0[to])) else { continue };
                let is_left =
                    |&&(node, _): &&(NodeId, bool)| new.line.iter().all(|it| it.0 != node);
                if old.line.iter().filter(is_left).any(|it| it.1) {
                    areas.push(old.bounds.inflate(5.0, 5.0));
                }
                let moves = old.line.iter().map(|it| it.0).ne(new.line.iter().map(|it| it.0));
                for (rank, other) in a.0.iter().enumerate().filter(|_| moves) {
                    let swaps = counterpart(other).is_some_and(|it| (rank < from) != (it < to));
                    // Siblings of one height cast no shadows on each other.
                    let is_level = other.z > 0.0
                        && other.line.first().is_some_and(|parent| {
                            let line = [old.node].into_iter().chain(old.line.iter().map(|it| it.0));
                            line.filter_map(|it| a.0.iter().find(|layer| layer.node == it)).any(
                                |it| {
                                    it.z == other.z
                                        && it.node != other.node
                                        && it.line.first() == Some(parent)
                                },
                            )
                        });
                    if other.identity != old.identity && (swaps || is_level) {
                        let area =
                            old.bounds.intersect(if is_level { other.bounds } else { other.own });
                        let spread = if old.line.iter().any(|it| it.1) { 5.0 } else { 0.0 };
                        areas.extend((!area.is_zero_area()).then(|| area.inflate(spread, spread)));
                    }
                }
            }
        }
        areas
    }
}

/// The corner of a square of `side` pixels, outside `excused`, in which one picture is more than
/// `tolerance` from all that the other has within a pixel. So edges may move, but nothing may pop.
pub(super) fn find_pop(
    pictures: [&Picture; 2],
    side: usize,
    tolerance: u8,
    excused: &[Rect],
) -> Option<(usize, usize)> {
    let (width, height) = (WIDTH as usize, SIDE as usize);
    let [a, b] = pictures.map(Picture::rgba);
    let around = |at: usize, end: usize| at.saturating_sub(1)..(at + 2).min(end);
    let is_off = |x: usize, y: usize| {
        let strays = |own: &[u8], other: &[u8], channel: usize| {
            let value = own[4 * (y * width + x) + channel];
            let near = || {
                around(y, height).flat_map(|y| {
                    around(x, width).map(move |x| other[4 * (y * width + x) + channel])
                })
            };
            near().all(|it| value > it.saturating_add(tolerance))
                || near().all(|it| value.saturating_add(tolerance) < it)
        };
        let center = Point::new(x as f64 + 0.5, y as f64 + 0.5);
        (0..3).any(|channel| strays(a, b, channel) || strays(b, a, channel))
            && !excused.iter().any(|area| area.contains(center))
    };
    let row = |y: usize| 4 * y * width..4 * (y + 1) * width;
    let differs = |x: usize, y: usize| {
        let at = 4 * (y * width + x);
        a[at].abs_diff(b[at]).max(a[at + 1].abs_diff(b[at + 1])).max(a[at + 2].abs_diff(b[at + 2]))
            > tolerance
    };
    let rows = (0..=height - side).filter(|&y| a[row(y)] != b[row(y)]);
    rows.flat_map(|y| (0..=width - side).map(move |x| (x, y))).find(|&(x, y)| {
        let square = || (0..side * side).map(|i| (x + i % side, y + i / side));
        differs(x, y) && square().all(|(x, y)| differs(x, y)) && square().all(|(x, y)| is_off(x, y))
    })
}
