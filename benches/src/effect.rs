//! One small scene for each thing that the compositor draws in a way of its own.

use rendernode::content::{ImageView, Label};
use rendernode::tree::kurbo::{Circle, Rect, Shape as _, Size, Stroke, Triangle};
use rendernode::tree::peniko::{Fill, Gradient};
use rendernode::tree::{
    Color, Image, LayerMode, NodeId, OutlineSource, Path, Result, Shape, Slot, Tree, prop,
};

use crate::scene::{AVATAR_SIDE, avatars};

const SIZE: Size = Size::new(160.0, 120.0);
const INK: Color = Color::from_rgb8(40, 90, 200);

/// Something that can be put on a node.
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    /// What reports call it.
    pub name: &'static str,
    apply: fn(&mut Tree, NodeId) -> Result<()>,
}

impl Effect {
    /// Every effect.
    pub const ALL: [Self; 16] = [
        Self::new("rounded rectangle", fill),
        Self::new("border", |tree, node| {
            tree.record(node, |canvas| canvas.border(Shape::OVAL, 3.0, INK))
        }),
        Self::new("gradient", |tree, node| {
            let gradient = Gradient::new_radial((80.0, 60.0), 90.0).with_stops([
                INK,
                Color::WHITE,
                Color::BLACK,
            ]);
            tree.record(node, move |canvas| canvas.fill(Shape::BOUNDS, gradient.clone()))
        }),
        Self::new("image", |tree, node| {
            let image = Image::from_rgba(AVATAR_SIDE, AVATAR_SIDE, avatars().swap_remove(0))?;
            tree.set_content(node, Slot::Main, ImageView::new(image))
        }),
        Self::new("text", |tree, node| {
            tree.set_content(node, Slot::Main, Label::new("First frame"))
        }),
        Self::new("path", |tree, node| {
            let path = triangle();
            tree.record(node, move |canvas| canvas.fill(path.clone(), INK))
        }),
        Self::new("dashed stroke", |tree, node| {
            let (path, stroke) = (triangle(), Stroke::new(3.0).with_dashes(0.0, [8.0, 4.0]));
            tree.record(node, move |canvas| canvas.stroke(path.clone(), &stroke, INK))
        }),
        Self::new("shadow", |tree, node| {
            tree.set_outline(node, OutlineSource::Shape(Shape::rounded(12.0)))?;
            tree.set(node, prop::ELEVATION, 8.0).and(fill(tree, node))
        }),
        Self::new("rounded clip", |tree, node| clip(tree, node, Shape::rounded(40.0))),
        Self::new("path clip", |tree, node| clip(tree, node, triangle())),
        Self::new("circular reveal", |tree, node| {
            tree.set(node, prop::REVEAL, Some(Circle::new((40.0, 40.0), 70.0)))
                .and(fill(tree, node))
        }),
        Self::new("perspective", |tree, node| {
            tree.set(node, prop::ROTATION_Y, 50.0).and(fill(tree, node))
        }),
        Self::new("group alpha", |tree, node| {
            tree.set(node, prop::ALPHA, 0.5).and(overlap(tree, node))
        }),
        Self::new("layer", |tree, node| {
            tree.set_layer(node, LayerMode::Cached).and(overlap(tree, node))
        }),
        Self::new("blur", |tree, node| tree.set(node, prop::BLUR, 6.0).and(fill(tree, node))),
        Self::new("backdrop blur", |tree, node| {
            tree.set_outline(node, OutlineSource::Shape(Shape::rounded(12.0)))?;
            tree.set(node, prop::BACKDROP_BLUR, 6.0)
        }),
    ];

    const fn new(name: &'static str, apply: fn(&mut Tree, NodeId) -> Result<()>) -> Self {
        Self { name, apply }
    }

    /// Adds a node that shows it to `parent`.
    pub fn add(self, tree: &mut Tree, parent: NodeId) -> Result<NodeId> {
        let node = tree.add_child(parent)?;
        tree.set(node, prop::BOUNDS, Rect::from_origin_size((40.0, 40.0), SIZE))?;
        (self.apply)(tree, node)?;
        Ok(node)
    }
}

fn fill(tree: &mut Tree, node: NodeId) -> Result<()> {
    tree.record(node, |canvas| canvas.fill(Shape::rounded(12.0), INK))
}

fn overlap(tree: &mut Tree, node: NodeId) -> Result<()> {
    let child = tree.add_child(node)?;
    tree.set(child, prop::BOUNDS, SIZE.to_rect().inset(-10.0))?;
    tree.record(child, |canvas| canvas.fill(Shape::BOUNDS, Color::BLACK))?;
    fill(tree, node)
}

fn clip(tree: &mut Tree, node: NodeId, shape: Shape) -> Result<()> {
    tree.set_outline(node, OutlineSource::Shape(shape))?;
    tree.set_clip_to_outline(node, true)?;
    overlap(tree, node)
}

fn triangle() -> Shape {
    let corners = Triangle::new((80.0, 5.0), (155.0, 115.0), (5.0, 115.0));
    Path::new(corners.to_path(0.1), Fill::NonZero).into()
}
