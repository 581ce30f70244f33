//! Painting: turning a node's display list into quads in the node's own space.
//!
//! The result is a [`Drawing`], which stays on the GPU. It is painted again when the node's content
//! changes, when the node comes to rest on other pixels, and when a motion stretches its rasters too
//! far. New colours, and new lengths for plain shapes, are written into it. Nothing else touches it:
//! not the node's pose, and nothing of its ancestors.

mod amend;
mod clip;
mod drawing;
mod drawings;
mod fit;
mod gradient;
mod image;
mod ops;
mod quad;
mod raster;
mod rest;
mod shadow;

pub(crate) use clip::{Cut, LocalClip, Mask};
pub(crate) use drawing::{Drawing, Item, Stretch, Traits};
pub(crate) use drawings::{Drawings, Motion};
pub(crate) use fit::{Fit, Grid, SLACK, STRETCH};
pub(crate) use raster::Raster;
use rendernode_tree::kurbo::{Affine, Size, Vec2};

use crate::cache::{Caches, Key};
use crate::device::Commands;
use crate::geometry::{Bounds, Form, Matrix, Phase};
use drawing::Items;

/// How a node is seen as it is painted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sight {
    /// From the node to its surface.
    pub(crate) matrix: Matrix,
    pub(crate) form: Form,
    /// Around all that the surface and the clips let through, whatever the damage is.
    pub(crate) visible: Bounds,
}

/// Whether a drawing is fitted to the pixels.
#[derive(Clone, Copy, Debug)]
enum Mode {
    Resting,
    /// It keeps the offsets that it had at its last rest, but for a share of those of the next.
    Moving {
        last: Option<Phase>,
        share: f64,
    },
}

/// What a drawing has beside its quads.
#[derive(Debug, Default)]
pub(crate) struct Extras {
    rasters: Vec<Key>,
    /// The clips of the node's children, but for that to its bounds.
    pub(crate) cuts: Vec<Cut>,
    /// The point of the node that its quads are measured from. Only a giant's is not zero.
    pub(crate) origin: Vec2,
    /// If it is [`Traits::PARTIAL`]: the node's matrix then, and the part of the surface it is for.
    seen: Option<(Matrix, Bounds)>,
}

/// The coordinates that the steps of a list are in.
#[derive(Clone, Copy, Debug)]
struct Scope {
    /// From there to those of the quads.
    shift: Vec2,
    /// From those to the drawing's, if they are others.
    map: Option<Affine>,
    /// What regions resolve against.
    size: Size,
    /// How many clips are in force.
    clips: usize,
}

/// Paints one drawing. Its methods return `None` where they find that nothing is left to draw.
pub(crate) struct Painter<'a> {
    items: &'a mut Items,
    caches: &'a mut Caches,
    commands: &'a mut Commands,
    extras: &'a mut Extras,
    clips: &'a mut Vec<LocalClip>,
    slot: u32,
    /// The number of the step that is being painted.
    step: u32,
    sight: &'a Sight,
    scale_factor: f64,
    mode: Mode,
    drawing: Drawing,
    stretch: Stretch,
    scope: Scope,
    /// Around all that the node draws, and its bounds if they clip.
    outer: Bounds,
    bounds: Bounds,
    /// What snapping added to the node's left, top, right and bottom edge.
    edges: glam::Vec4,
}

impl Painter<'_> {
    /// From the coordinates of the steps to the drawing's.
    fn map(&self) -> Affine {
        self.scope.map.unwrap_or_default().pre_translate(self.scope.shift)
    }

    /// From the drawing's coordinates to the surface.
    fn to_surface(&self, map: Affine) -> Matrix {
        self.sight.matrix * map.then_translate(self.extras.origin).into()
    }

    /// The part of the surface that is painted, where not all of something is.
    fn seen(&self) -> Bounds {
        self.sight.visible.inflate(SLACK)
    }

    /// Whether to paint what lies within `bounds` of the steps' coordinates.
    fn shows(&mut self, bounds: Bounds) -> bool {
        let hidden = self.extras.seen.is_some()
            && !self.to_surface(self.map()).map_bounds(bounds).intersects(self.seen());
        self.drawing.traits |= Traits::PARTIAL.when(hidden);
        !hidden
    }

    /// Whether the quads' matrix has this form. If so, the drawing needs it to stay so.
    #[inline]
    fn relies_on(&mut self, form: Form, map: Option<Affine>) -> bool {
        let Some(map) = map else {
            self.drawing.form |= form.when(self.sight.form.has(form));
            return self.sight.form.has(form);
        };
        self.drawing.form |= self.sight.form;
        self.sight.form.after(Matrix::from(map).form()).has(form)
    }
}
