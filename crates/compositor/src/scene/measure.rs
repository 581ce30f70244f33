//! What one node covers, in its own space.

use glam::{DVec2, Vec2};
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Shape as _};
use rendernode_tree::{LayerMode, Region, RenderNode, Shape, prop};
use smallvec::SmallVec;

use super::steps::{Framed, own_ops, viewport};
use super::{Flags, Group, Node};
use crate::geometry::{Bounds, Matrix, Outline, Rounded};

/// Sigmas beyond which a blur changes no pixel.
pub(super) const BLUR_REACH: f32 = 3.0;

/// How far the children of a [roomy](Flags::ROOMY) node keep from its bounds.
const ROOM: f32 = 3.0;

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
        let children = group.map_or(Bounds::EMPTY, |group| group.union.offset(-scroll_of(node)));
        let (mut content, mut parts) = (children, 0);
        for_each_part(node, |part| (content, parts) = (content.union(part), parts + 1));

        let (mut body, bounds) = (content, Bounds::from(size.to_rect()));
        let mut flags = Flags::NONE;
        // A leaf's clips are wholly a matter of its drawing.
        if group.is_some() {
            flags |= Flags::PARENT;
            flags.set(Flags::CUT_BY_BOUNDS, style.clip_to_bounds && !bounds.contains(children));
            flags.set(
                Flags::CUT_BY_PADDING,
                style.clip_to_padding && !within_padding(node).contains(children),
            );
        }
        if style.clip_to_bounds {
            body = body.intersect(bounds);
        }
        let outline = clipping_outline(node);
        if let Some(shape) = outline {
            let holds = |outline: Rounded| outline.contains(&Matrix::IDENTITY, children);
            flags.set(
                Flags::CUT_BY_OUTLINE,
                group.is_some() && !Rounded::of(shape, size).is_some_and(holds),
            );
            body = body.intersect(shape.bounds(size).into());
        }
        let (blur, backdrop, clip) = (blur_of(node), backdrop_shape(node), outer_clip(node));
        body = body.inflate(blur * BLUR_REACH);
        let behind = backdrop.map_or(Bounds::EMPTY, |(shape, _)| shape.bounds(size).into());
        let outer = if style.drawn { body.union(behind).intersect(clip) } else { Bounds::EMPTY };

        let effects = blur > 0.0
            || backdrop.is_some()
            || clip != Bounds::EVERYTHING
            || style.layer != LayerMode::Auto;
        flags |= Flags::EFFECTS.when(effects) | Flags::BACKDROP.when(backdrop.is_some());
        flags |= Flags::EXTERNAL.when(external_images(node).next().is_some());
        let cuts =
            flags.has_any(Flags::CUT_BY_BOUNDS | Flags::CUT_BY_OUTLINE | Flags::CUT_BY_PADDING);
        let holds = |group: &Group| group.is_small() && group.scroll == DVec2::ZERO;
        flags |= Flags::HOLDER.when(!effects && !cuts && group.is_some_and(holds));
        let roomy = outline.is_none()
            && !style.clip_to_padding
            && (!style.clip_to_bounds || bounds.inflate(-ROOM).contains(children));
        flags |= Flags::ROOMY.when(roomy && flags.has(Flags::HOLDER));
        if group.is_none() && !effects {
            let is_crisp = |op: &Op| matches!(op, Op::Fill(shape, _) | Op::Border(shape, ..) if !matches!(shape, Shape::Path(_)));
            let fills_bounds = |op: &Op| match op {
                Op::Fill(shape, _) | Op::Border(shape, ..) => has_the_bounds(shape),
                Op::Image(region, _) => *region == Region::BOUNDS,
                _ => false,
            };
            let is_push = |op: &&Op| {
                matches!(op, Op::PushTransform(_) | Op::PushViewport(..) | Op::PushClip(_))
            };
            let snug = style.drawn
                && style.clip_to_bounds
                && outline.is_none_or(has_the_bounds)
                && ops(node).take_while(|op| !is_push(op)).any(fills_bounds);
            flags |= Flags::LEAF | Flags::SINGLE.when(parts <= 1) | Flags::SNUG.when(snug);
            flags |= Flags::CRISP.when(parts <= 1 && ops(node).all(is_crisp));
        }
        Self { body, outer, flags }
    }
}

fn has_the_bounds(shape: &Shape) -> bool {
    matches!(shape, Shape::Rect(region, _) | Shape::Oval(region) if *region == Region::BOUNDS)
}

pub(super) fn exact_scroll_of(node: &RenderNode) -> DVec2 {
    let scroll = node.properties().get(prop::SCROLL);
    DVec2::new(scroll.x, scroll.y)
}

fn scroll_of(node: &RenderNode) -> Vec2 {
    exact_scroll_of(node).as_vec2()
}

/// What the padding leaves of a node.
pub(crate) fn within_padding(node: &RenderNode) -> Bounds {
    (node.properties().local_bounds() - node.properties().get(prop::PADDING)).into()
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
    node.style().clip_to_outline.then(|| outline_of(node)).flatten()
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

fn ops(node: &RenderNode) -> impl Iterator<Item = &Op> {
    let (under, over) = own_ops(node);
    under.iter().chain(over)
}

/// Gives the box around each thing that the node's display list draws.
fn for_each_part(node: &RenderNode, mut visit: impl FnMut(Bounds)) {
    let mut scope = (None::<Affine>, node.properties().size(), Bounds::EVERYTHING);
    let mut outer_scopes = SmallVec::<[_; 4]>::new();
    let (under, over) = own_ops(node);
    let steps = [under, over].into_iter().flat_map(|ops| (0..ops.len()).map(|at| &ops[at..]));
    // The border of a pair stands for both.
    for op in steps.filter(|rest| Framed::of(rest).is_none()).map(|rest| &rest[0]) {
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
