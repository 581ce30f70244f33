//! What one node covers, in its own space.

use glam::Vec2;
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Shape as _, Size};
use rendernode_tree::{LayerMode, Paint, Region, RenderNode, ScaleType, Shape, prop};
use smallvec::SmallVec;

use super::{Flags, Group, Node};
use crate::cache::Outline;
use crate::geometry::{Bounds, Matrix, Rounded};

/// Sigmas beyond which a blur changes no pixel.
pub(super) const BLUR_REACH: f32 = 3.0;

/// A node with more parts than this is taken to have some that overlap.
const MAX_PARTS: usize = 2048;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure {
    /// Around its content and children, cut by its bounds and outline, and then blurred.
    pub(crate) body: Bounds,
    /// The same with its backdrop, cut by its clip rectangle and reveal.
    pub(crate) outer: Bounds,
    pub(super) flags: Flags,
}

impl Measure {
    pub(super) fn of(node: &RenderNode, group: Option<&Group>) -> Self {
        let (size, style) = (node.properties().size(), node.style());
        let mut content = group.map_or(Bounds::EMPTY, |group| group.union.offset(-scroll_of(node)));
        for_each_part(node, |part| content = content.union(part));
        let lone_shape = lone_op(node).filter(|_| group.is_none()).and_then(|op| match op {
            Op::Fill(shape, paint) | Op::Border(shape, paint, _) => {
                let solid_fill = matches!((op, paint), (Op::Fill(..), Paint::Solid(_)));
                Some((Rounded::of(shape, size)?, solid_fill))
            }
            _ => None,
        });

        let mut flags = Flags::default();
        let (mut body, bounds) = (content, Bounds::from(size.to_rect()));
        if style.clip_to_bounds {
            flags.set(Flags::CUT_BY_BOUNDS, !bounds.contains(content));
            body = body.intersect(bounds);
        }
        if let Some(shape) = clipping_outline(node) {
            let holds = Rounded::of(shape, size).is_some_and(|outline| {
                outline.contains(&Matrix::IDENTITY, body)
                    || lone_shape.is_some_and(|(lone, _)| outline.encloses(&lone))
            });
            flags.set(Flags::CUT_BY_OUTLINE, !holds);
            body = body.intersect(shape.bounds(size).into());
        }
        let (blur, backdrop, clip) = (blur_of(node), backdrop_shape(node), outer_clip(node));
        body = body.inflate(blur * BLUR_REACH);
        let behind = backdrop.map_or(Bounds::EMPTY, |(shape, _)| shape.bounds(size).into());
        let outer = if style.drawn { body.union(behind).intersect(clip) } else { Bounds::EMPTY };

        let direct = blur == 0.0 && backdrop.is_none() && style.layer != LayerMode::Cached;
        let uncut = flags == Flags::default() && clip == Bounds::EVERYTHING;

        flags.set(Flags::PLAIN, direct && uncut && lone_shape.is_some_and(|(_, solid)| solid));
        flags.set(Flags::CRISP, direct && lone_shape.is_some());

        flags.set(Flags::FILLS, outer == bounds && !bounds.is_empty());
        flags.set(Flags::BACKDROP, backdrop.is_some());
        flags.set(Flags::EXTERNAL, external_images(node).next().is_some());
        Self { body, outer, flags }
    }
}

pub(crate) fn scroll_of(node: &RenderNode) -> Vec2 {
    let scroll = node.properties().get(prop::SCROLL);
    Vec2::new(scroll.x as f32, scroll.y as f32)
}

/// What the padding leaves of a node, in the space of its children.
pub(crate) fn within_padding(node: &RenderNode) -> Bounds {
    let inside = node.properties().local_bounds() - node.properties().get(prop::PADDING);
    Bounds::from(inside).offset(scroll_of(node))
}

/// The sigma of the node's blur, or 0 if that would not show.
pub(crate) fn blur_of(node: &RenderNode) -> f32 {
    usable_sigma(node.properties().get(prop::BLUR))
}

/// The shape behind which the backdrop is blurred, and the sigma.
pub(crate) fn backdrop_shape(node: &RenderNode) -> Option<(&Shape, f32)> {
    let sigma = usable_sigma(node.properties().get(prop::BACKDROP_BLUR));
    (sigma > 0.0).then(|| (outline_of(node).unwrap_or(&Shape::BOUNDS), sigma))
}

/// The outline, if the node is cut by it.
pub(crate) fn clipping_outline(node: &RenderNode) -> Option<&Shape> {
    let clips = node.style().clip_to_outline && node.properties().get(prop::REVEAL).is_none();
    clips.then(|| outline_of(node)).flatten()
}

/// The box that the clip rectangle and the reveal leave.
pub(super) fn outer_clip(node: &RenderNode) -> Bounds {
    let properties = node.properties();
    if properties.is_simple() {
        return Bounds::EVERYTHING;
    }
    let reveal = properties.get(prop::REVEAL).map(|circle| circle.bounding_box());
    let boxes = properties.get(prop::CLIP_RECT).into_iter().chain(reveal);
    boxes.fold(Bounds::EVERYTHING, |left, rect| left.intersect(rect.into()))
}

/// The map from a viewport's box to what is around it.
pub(crate) fn viewport(region: Region, inner: Size, fit: ScaleType, outer: Size) -> Affine {
    let room = region.resolve(outer);
    fit.matrix(inner, room.size()).then_translate(room.origin().to_vec2())
}

/// The ids of the images in a node that stand for textures of the host's.
pub(super) fn external_images(node: &RenderNode) -> impl Iterator<Item = u64> {
    ops(node).filter_map(|op| match op {
        Op::Image(_, paint) if paint.image.premultiplied().is_none() => Some(paint.image.id()),
        _ => None,
    })
}

/// Whether fading each of a node's own draws and children by itself could differ from fading them
/// together. `parts` is room to work in.
pub(super) fn parts_overlap(
    node: &RenderNode,
    group: Option<&Group>,
    nodes: &[Node],
    parts: &mut Vec<Bounds>,
) -> bool {
    parts.clear();
    for_each_part(node, |part| parts.push(part));
    if let Some(group) = group {
        let casts = |child: &u32| nodes[*child as usize].flags.has(Flags::CASTS);
        if group.children.len() > MAX_PARTS || group.children.iter().any(casts) {
            return true;
        }
        parts.extend(group.extents.iter().map(|extent| extent.offset(-scroll_of(node))));
    }
    parts.retain(|part| !part.is_empty());
    parts.sort_unstable_by(|a, b| a.min().y.total_cmp(&b.min().y));
    parts.len() > MAX_PARTS
        || parts.iter().enumerate().any(|(index, part)| {
            let mut beside =
                parts[index + 1..].iter().take_while(|other| other.min().y < part.max().y);
            beside.any(|other| other.intersects(*part))
        })
}

fn usable_sigma(sigma: f32) -> f32 {
    if sigma >= 0.05 { sigma.min(1e4) } else { 0.0 }
}

fn outline_of(node: &RenderNode) -> Option<&Shape> {
    Some(&node.display_list()?.outline()?.shape)
}

/// The steps under and over a node's children.
pub(crate) fn own_ops(node: &RenderNode) -> (&[Op], &[Op]) {
    node.display_list().map_or((&[], &[]), |list| (list.under(), list.over()))
}

fn ops(node: &RenderNode) -> impl Iterator<Item = &Op> {
    let (under, over) = own_ops(node);
    under.iter().chain(over)
}

fn lone_op(node: &RenderNode) -> Option<&Op> {
    let mut ops = ops(node);
    ops.next().filter(|_| ops.next().is_none())
}

/// Gives the box around each thing that the node's display list draws.
fn for_each_part(node: &RenderNode, mut visit: impl FnMut(Bounds)) {
    let mut scope = (None::<Affine>, node.properties().size(), Bounds::EVERYTHING);
    let mut outer_scopes = SmallVec::<[_; 4]>::new();
    for op in ops(node) {
        let (transform, size, clip) = scope;
        let place = |bounds: Bounds| {
            transform.map_or(bounds, |map| Matrix::from(map).map_bounds(bounds)).intersect(clip)
        };
        let then = |first| Some(transform.unwrap_or_default() * first);
        let mut enter = |inner| outer_scopes.push(std::mem::replace(&mut scope, inner));
        match op {
            Op::Fill(shape, _) | Op::Border(shape, ..) => visit(place(shape.bounds(size).into())),
            Op::Stroke(shape, _, stroke) => {
                visit(place(Outline { shape, size, stroke: Some(stroke) }.bounds()));
            }
            Op::Image(region, _) => visit(place(region.resolve(size).into())),
            Op::Text(text) => {
                visit(place((text.text.ink_bounds() + text.origin(size).to_vec2()).into()));
            }
            Op::PushTransform(first) => enter((then(*first), size, clip)),
            Op::PushViewport(region, inner, fit) => {
                enter((then(viewport(*region, *inner, **fit, size)), *inner, clip));
            }
            Op::PushClip(shape) => enter((transform, size, place(shape.bounds(size).into()))),
            Op::Pop => scope = outer_scopes.pop().unwrap_or(scope),
            _ => {}
        }
    }
}
