//! A node's own clips. Most cut nothing of a quad, or can be had by changing its shape.

use glam::DVec2;
use rendernode_tree::kurbo::{Affine, Size, Vec2};
use rendernode_tree::{RenderNode, Shape};

use super::Painter;
use super::quad::Quad;
use super::rest::lattice;
use crate::device::Tile;
use crate::geometry::{Bounds, Matrix, Outline, Rounded};
use crate::scene::{Flags, within_padding};

/// A clip within a drawing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalClip {
    /// For a path, the box around it.
    pub(crate) shape: Rounded,
    /// From its coordinates to the drawing's, if they are others.
    pub(crate) map: Option<Affine>,
    pub(crate) mask: Option<Mask>,
}

/// The coverage of a path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mask {
    pub(crate) tile: Tile,
    /// From the clip's coordinates to the tile's texels.
    pub(crate) map: Affine,
}

/// A clip of a node's children.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub(crate) clip: LocalClip,
    /// Its shape before snapping, which is what the children's extents are held against.
    pub(crate) exact: Rounded,
    /// The flag that says whether it cuts any of them, and so which clip it is.
    pub(crate) flag: Flags,
}

impl Painter<'_> {
    /// Cuts what follows to a shape, and returns that clip unless it leaves nothing.
    pub(crate) fn clip_to(&mut self, shape: &Shape) -> Option<LocalClip> {
        self.clip(shape).and(self.clips.last().copied())
    }

    pub(super) fn clip(&mut self, shape: &Shape) -> Option<()> {
        match self.rounded(shape) {
            Some(shape) => self.push_clip(LocalClip { shape, map: self.scope.map, mask: None }),
            None => self.clip_outline(&Outline { shape, size: self.scope.size, stroke: None }),
        }
    }

    /// As [`clip`](Self::clip), for any path or stroke.
    pub(super) fn clip_outline(&mut self, outline: &Outline<'_>) -> Option<()> {
        let (key, basis) = self.path_raster(outline, false)?;
        let (window, tile) = self.keep(key).next()?;
        let corner = Vec2::new(window.x0.into(), window.y0.into());
        let mask = Some(Mask { tile, map: basis.to_affine().then_translate(-corner) });
        self.push_clip(LocalClip {
            shape: Rounded::sharp(outline.bounds()),
            map: Some(self.map()),
            mask,
        })
    }

    /// Notes the clips of a node's children. That to its outline is in force, if it is `shown`.
    pub(super) fn keep_cuts(&mut self, node: &RenderNode, outline: Option<&Shape>, shown: bool) {
        let (origin, size) = (self.extras.origin, node.properties().size());
        let plain = |rect| LocalClip { shape: Rounded::sharp(rect), map: None, mask: None };
        let lattice = self
            .resting_matrix()
            .and_then(|matrix| lattice(&matrix, matrix.form(), self.scale_factor));
        let origin = DVec2::new(origin.x, origin.y);
        let snap = |exact: Bounds| {
            let [min, max] = [exact.min(), exact.max()].map(|corner| {
                let corner = corner.as_dvec2();
                (corner + lattice.map_or(DVec2::ZERO, |lattice| lattice.snap(corner)) - origin)
                    .as_vec2()
            });
            if exact.is_empty() { exact } else { Bounds::from_corners(min, max) }
        };
        if let Some(shape) = outline {
            let mut clip =
                self.clips.last().copied().filter(|_| shown).unwrap_or(plain(Bounds::EMPTY));
            // A node of no size has no box to snap its outline with.
            if size == Size::ZERO && matches!(shape, Shape::Rect(..)) {
                clip.shape.rect = snap(shape.bounds(size).into());
            }
            let exact = Rounded::placed(shape, size, -self.extras.origin).unwrap_or(clip.shape);
            self.extras.cuts.push(Cut { clip, exact, flag: Flags::CUT_BY_OUTLINE });
        }
        if node.style().clip_to_padding {
            let inside = within_padding(node);
            let (clip, exact) =
                (plain(snap(inside)), Rounded::sharp(inside.offset(-origin.as_vec2())));
            self.extras.cuts.push(Cut { clip, exact, flag: Flags::CUT_BY_PADDING });
        }
    }

    /// The clips that a shader must apply to a quad, after it has absorbed what it can. Returns
    /// `None` if they leave nothing.
    pub(super) fn cutting_clips(&self, quad: &mut Quad) -> Option<Vec<LocalClip>> {
        let bounds = LocalClip { shape: Rounded::sharp(self.bounds), map: None, mask: None };
        let mut cutting = Vec::new();
        for clip in self.clips.iter().rev().chain([&bounds]) {
            let beside = clip.map == quad.map && clip.mask.is_none();
            let to_clip = match beside {
                true => Matrix::IDENTITY,
                false => {
                    (clip.map.unwrap_or_default().inverse() * quad.map.unwrap_or_default()).into()
                }
            };
            let holds = match beside && clip.shape.is_sharp() {
                true => clip.shape.rect.inflate(Rounded::SLACK).contains(quad.content),
                false => clip.mask.is_none() && clip.shape.contains(&to_clip, quad.content),
            };
            if !(holds || (beside && quad.absorb(&clip.shape))) {
                to_clip.map_bounds(quad.content).intersects(clip.shape.rect).then_some(())?;
                cutting.insert(0, *clip);
            }
        }
        (!quad.content.is_empty()).then_some(cutting)
    }

    fn push_clip(&mut self, clip: LocalClip) -> Option<()> {
        self.clips.push(clip);
        self.scope.clips = self.clips.len();
        (!clip.shape.rect.is_empty()).then_some(())
    }
}
