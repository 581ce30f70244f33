//! What the nodes around a node do to it: where they put it, and how they fade, blur and cut it.

use rendernode_tree::kurbo::{Affine, ParamCurveNearest, Point, Rect, Size, Vec2};
use rendernode_tree::{NodeId, Properties, Region, Shape, Tree, prop};
use smallvec::SmallVec;

use crate::snapshot::{content_transform, own_transform};

/// The sum of some ancestors of a node, as seen from the node that those are in.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    /// From the space that the node's bounds are in.
    pub(crate) space: Affine,
    pub(crate) opacity: f32,
    pub(crate) blur: f32,
    /// The height of the outermost.
    pub(crate) z: f32,
    pub(crate) clips: SmallVec<[Clip; 4]>,
}

/// One clip of an ancestor.
#[derive(Clone, Debug)]
pub(crate) struct Clip {
    /// The ancestor, and which of its clips this is.
    pub(crate) source: (NodeId, u8),
    pub(crate) space: Affine,
    /// Of a fixed size. Unless it is a path, its centre is the origin, where scaling is most exact.
    pub(crate) shape: Shape,
}

impl Setting {
    /// That of a node with these properties in its own parent.
    pub(crate) fn of(properties: &Properties) -> Self {
        let (space, clips) = (Affine::IDENTITY, SmallVec::new());
        Self { space, opacity: 1.0, blur: 0.0, z: properties.z(), clips }
    }

    /// Goes out through one more ancestor. The style and the outline are those in `tree`.
    pub(crate) fn enclose(&mut self, tree: &Tree, node: NodeId, properties: &Properties) {
        self.transform(Affine::translate(-properties.get(prop::SCROLL)));
        let (style, bounds) = (tree.style(node).unwrap_or_default(), properties.local_bounds());
        let outline = tree.display_list(node).and_then(|list| list.outline());
        let outline = outline.filter(|_| style.clip_to_outline).map(|it| it.shape.clone());
        let padded = || Region::BOUNDS.inset(properties.get(prop::PADDING)).into();
        let shapes = [
            style.clip_to_padding.then(padded),
            style.clip_to_bounds.then_some(Shape::BOUNDS),
            outline,
            properties.get(prop::REVEAL).map(Shape::from),
            properties.get(prop::CLIP_RECT).map(Shape::from),
        ];
        for (shape, which) in shapes.into_iter().zip(0..) {
            self.clips.extend(shape.map(|shape| Clip::new((node, which), shape, bounds.size())));
        }
        self.blur = self.blur.hypot(properties.get(prop::BLUR));
        self.transform(own_transform(properties));
        (self.opacity, self.z) = (self.opacity * properties.opacity(), properties.z());
    }

    /// Goes out through all that another stands for.
    pub(crate) fn put_in(&mut self, outer: &Self) {
        self.transform(outer.space);
        (self.opacity, self.z) = (self.opacity * outer.opacity, outer.z);
        self.blur = self.blur.hypot(outer.blur);
        self.clips.extend(outer.clips.iter().cloned());
    }

    pub(crate) fn transform(&mut self, matrix: Affine) {
        self.space = matrix * self.space;
        self.blur *= matrix.determinant().abs().sqrt() as f32;
        self.clips.iter_mut().for_each(|clip| clip.space = matrix * clip.space);
    }
}

impl Clip {
    /// Half the side of a clip that lets nothing through, but can be scaled until it does.
    const LEAST: f64 = 0.005;

    fn new(source: (NodeId, u8), shape: Shape, size: Size) -> Self {
        let bounds = shape.bounds(size);
        let sides = bounds.size().max(Size::new(2.0, 2.0) * Self::LEAST);
        let centred = Rect::from_center_size(Point::ZERO, sides).into();
        let shape = match shape {
            Shape::Rect(_, radii) => Shape::Rect(centred, Shape::fit_radii(radii, sides)),
            Shape::Oval(_) => Shape::Oval(centred),
            shape => return Self { source, space: Affine::IDENTITY, shape },
        };
        Self { source, space: Affine::translate(bounds.center().to_vec2()), shape }
    }

    pub(crate) fn has_shape_of(&self, other: &Self) -> bool {
        match (&self.shape, &other.shape) {
            (Shape::Rect(a, a_radii), Shape::Rect(b, b_radii)) => a == b && a_radii == b_radii,
            (Shape::Oval(a), Shape::Oval(b)) => a == b,
            (Shape::Path(a), Shape::Path(b)) => a.curves() == b.curves(),
            _ => false,
        }
    }

    /// Whether it may cut anything off an area.
    pub(crate) fn cuts(&self, area: Area) -> bool {
        let (to_own, Rect { x0, y0, x1, y1 }) =
            (self.space.inverse() * area.space, area.rect.inflate(-1e-2, -1e-2));
        let holds =
            |corner: (f64, f64)| self.shape.contains(Size::ZERO, to_own * Point::from(corner));
        let convex = !matches!(self.shape, Shape::Path(_));
        !(convex && [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].into_iter().all(holds))
    }

    /// A box that lies within the shape.
    pub(crate) fn core(&self) -> Rect {
        let bounds = self.shape.bounds(Size::ZERO);
        let Shape::Path(path) = &self.shape else {
            let is_sharp = matches!(self.shape, Shape::Rect(_, radii) if radii == [0.0; 4]);
            return bounds.scale_from_origin(if is_sharp { 1.0 } else { 0.5_f64.sqrt() });
        };
        const STEPS: u8 = 9;
        let part = |step| (f64::from(step) + 0.5) / f64::from(STEPS);
        let at =
            |x, y| bounds.origin() + Vec2::new(bounds.width() * part(x), bounds.height() * part(y));
        let grid = (0..STEPS).flat_map(|y| (0..STEPS).map(move |x| at(x, y)));
        let room = |point| {
            let distances = path.curves().segments().map(|it| it.nearest(point, 0.1).distance_sq);
            (distances.fold(f64::INFINITY, f64::min), point)
        };
        let inside = grid.filter(|&point| self.shape.contains(Size::ZERO, point));
        let (squared, center) =
            inside.map(room).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, bounds.center()));
        let half = (squared / 2.0).sqrt().max(Self::LEAST);
        Rect::from_center_size(center, (2.0 * half, 2.0 * half))
    }
}

/// A box that holds all that a node draws, and the way from its space to some other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Area {
    pub(crate) space: Affine,
    pub(crate) rect: Rect,
    /// The same without the node's own shadow.
    pub(crate) body: Rect,
}

impl Area {
    /// Pixels by which a shadow reaches beyond its caster, for each pixel of height.
    const SHADOW_REACH: f64 = 2.0;

    /// That of a node with these properties, whose bounds are in `space`.
    pub(crate) fn of(tree: &Tree, node: NodeId, properties: &Properties, space: Affine) -> Self {
        let mut rect = properties.local_bounds();
        if tree.style(node).is_ok_and(|style| !style.clip_to_bounds) {
            let scroll = Affine::translate(-properties.get(prop::SCROLL));
            for child in tree.lineup(node).chain(tree.overlay(node)) {
                for state in [tree.shown(child), tree.targets(child)].into_iter().flatten() {
                    let space = scroll * state.get(prop::PLACEMENT);
                    rect = rect.union(Self::of(tree, child, state, space).bounds());
                    if !tree.is_held(child, prop::BOUNDS.key()) {
                        break;
                    }
                }
            }
        }
        let z = f64::from(properties.z());
        let shadow = if z > 0.0 { z * Self::SHADOW_REACH + 1.0 } else { 0.0 };
        let blur = 3.0 * f64::from(properties.get(prop::BLUR));
        let outline = tree.display_list(node).and_then(|list| list.outline()).filter(|_| z > 0.0);
        let caster =
            outline.map_or(properties.local_bounds(), |it| it.shape.bounds(properties.size()));
        let body = rect.inflate(blur, blur).union(caster);
        let rect = body.union(caster.inflate(shadow, shadow));
        Self { space: space * own_transform(properties), rect, body }
    }

    pub(crate) fn bounds(self) -> Rect {
        self.space.transform_rect_bbox(self.rect)
    }
}

/// From the space of a node's children to that of the children of `root`, as it is drawn now.
pub(crate) fn shown_space(tree: &Tree, node: NodeId, root: NodeId) -> Affine {
    let line = std::iter::successors(Some(node), |&node| tree.drawn_parent(node));
    let shown = line.take_while(|&node| node != root).filter_map(|node| tree.shown(node).ok());
    shown
        .fold(Affine::IDENTITY, |space, it| it.get(prop::PLACEMENT) * content_transform(it) * space)
}
