//! Putting one quad into a drawing, with the least that it needs of a shader.

use rendernode_tree::kurbo::Affine;

use super::drawing::ItemScope;
use super::{Item, Painter, Traits};
use crate::device::records::{self, Border, Detail};
use crate::device::{Needs, PageId, Tile};
use crate::geometry::{Bounds, Form, Rounded};

/// The most texels for each pixel that one bilinear sample serves.
pub(super) const DENSEST: f64 = 2.05;

/// An `f32` finds an edge poorly from the centre of a quad that is more pixels long than this.
const GIANT: f32 = 4096.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Quad {
    pub(super) shape: Rounded,
    /// From its coordinates to the drawing's, if they are others.
    pub(super) map: Option<Affine>,
    /// Around what is not transparent.
    pub(super) content: Bounds,
    /// A box in which nothing needs drawing while its node is opaque.
    pub(super) hollow: Bounds,
    /// The edges that are not antialiased, as in [`records::Quad::HARD_EDGES`], and those of them
    /// that abut another quad.
    pub(super) hard: u32,
    pub(super) seams: u32,
    /// sRGB with straight alpha. It multiplies the brush.
    pub(super) color: [u8; 4],
    /// With a brush that is not solid, it is the band that is painted.
    pub(super) border: Option<Border>,
    pub(super) brush: Brush,
}

/// A paint, in the terms of the shaders.
#[derive(Clone, Copy, Debug)]
pub(super) struct Brush {
    pub(super) needs: Needs,
    /// Its kind and options, as in [`records::Quad`].
    pub(super) flags: u32,
    pub(super) page: PageId,
    pub(super) texels: [[f32; 4]; 3],
}

impl Brush {
    pub(super) const SOLID: Self =
        Self { needs: Needs::SOLID, flags: 0, page: PageId::NONE, texels: [[0.0; 4]; 3] };

    /// `map` leads from the quad to the texels of `tile`.
    pub(super) fn texture(tile: Tile, map: Affine) -> Self {
        let [a, b, c, d, e, f] = map.as_coeffs().map(|entry| entry as f32);
        let [x, y, ..] = tile.rect.bounds().edges();
        let texels = [[a, c, e, x], [b, d, f, y], Self::limits(tile)];
        Self { needs: Needs::TEXTURE, flags: records::Quad::TEXTURE, page: tile.page, texels }
    }

    /// The texels within which a bilinear sample reads only this tile.
    pub(super) fn limits(tile: Tile) -> [f32; 4] {
        [0.5, 0.5, tile.rect.width() as f32 - 0.5, tile.rect.height() as f32 - 0.5]
    }

    pub(super) fn minify(&mut self) {
        self.flags |= records::Quad::MINIFIED;
        self.needs |= Needs::THE_REST;
    }
}

impl Quad {
    /// Tries to get the effect of a clip, given in the quad's coordinates, by changing the shape.
    pub(super) fn absorb(&mut self, clip: &Rounded) -> bool {
        if clip.encloses(&self.shape) && self.hard == 0 {
            return true;
        }
        let is_box = self.shape.is_sharp() && self.border.is_none();
        if is_box && clip.is_sharp() {
            let (own, limits) = (self.shape.rect.edges(), clip.rect.edges());
            let cut =
                [own[0] < limits[0], own[1] < limits[1], own[2] > limits[2], own[3] > limits[3]];
            self.hard &= !records::Quad::edge_flags(cut);
            self.shape.rect = self.shape.rect.intersect(clip.rect);
        } else if is_box && self.shape.rect.inflate(Rounded::SLACK).contains(clip.rect) {
            (self.shape, self.hard) = (*clip, 0);
        } else {
            return false;
        }
        self.content = self.content.intersect(clip.rect);
        true
    }
}

impl Painter<'_> {
    /// One of one colour, in the coordinates of the present scope.
    #[inline]
    pub(super) fn quad(&self, shape: Rounded, color: [u8; 4]) -> Quad {
        let (map, content, hollow) = (self.scope.map, shape.rect, Bounds::EMPTY);
        Quad {
            shape,
            map,
            content,
            hollow,
            hard: 0,
            seams: 0,
            color,
            border: None,
            brush: Brush::SOLID,
        }
    }

    /// [`put`](Self::put) for a shape of one colour, which mostly needs no looking at.
    #[inline(always)]
    pub(super) fn solid(&mut self, shape: Rounded, color: [u8; 4], border: Option<Border>) {
        let usual = self.scope.map.is_none() && self.clips.is_empty() && self.extras.seen.is_none();
        if usual && self.bounds.contains(shape.rect) {
            self.write(&Quad { map: None, border, ..self.quad(shape, color) }, None);
        } else {
            self.put(Quad { border, ..self.quad(shape, color) });
        }
    }

    /// Adds a quad to the drawing, cut by the clips in force.
    #[inline(never)]
    pub(super) fn put(&mut self, mut quad: Quad) -> Option<()> {
        let graded = quad.brush.needs.has_any(Needs::RAMP | Needs::GRADIENT);
        self.drawing.traits =
            self.drawing.traits.without(Traits::SHAPES | Traits::DYEABLE.when(graded));
        let clips = self.cutting_clips(&mut quad)?;
        if self.extras.seen.is_some() {
            self.crop(&mut quad)?;
        }
        let scope =
            (quad.map.is_some() || !clips.is_empty()).then_some(ItemScope { map: quad.map, clips });
        self.write(&quad, scope.map(Box::new));
        Some(())
    }

    /// Leaves out what of a large node's quad is far from being seen.
    fn crop(&mut self, quad: &mut Quad) -> Option<()> {
        let matrix = self.to_surface(quad.map.unwrap_or_default());
        let bounds = matrix.map_bounds(quad.shape.rect);
        let giant = bounds.size().max_element() > GIANT && !quad.shape.oval && matrix.is_affine();
        let hidden = !bounds.intersects(self.seen());
        self.drawing.traits |= Traits::PARTIAL.when(giant || hidden);
        if giant {
            let border = quad.border.map_or(0.0, |border| border.width);
            let corners = quad.shape.radii.into_iter().fold(border, f32::max);
            let near = matrix.unmap_bounds(self.seen().inflate(8.0)).inflate(2.0 * corners);
            (quad.shape.rect, quad.content) =
                (quad.shape.rect.intersect(near), quad.content.intersect(near));
        }
        (!hidden).then_some(())
    }

    #[inline(always)]
    fn write(&mut self, quad: &Quad, scope: Option<Box<ItemScope>>) {
        let Quad { shape, map, content, hollow, hard, color, border, brush, .. } = *quad;
        let dyeable = (color[3] > 0 || brush.needs != Needs::SOLID)
            && self.step < 1 << (32 - records::Quad::STEP_SHIFT);
        self.drawing.traits = self.drawing.traits.without(Traits::DYEABLE.when(!dyeable));
        if shape.rect.is_empty()
            || (brush.needs == Needs::SOLID
                && color[3] == 0
                && border.is_none_or(|border| border.color[3] == 0))
        {
            return;
        }
        let (solid, shadow) = (brush.needs == Needs::SOLID, brush.needs == Needs::SHADOW);
        let (edgeless, seams) = (hard == records::Quad::HARD_EDGES, quad.seams & hard);
        let tinted = brush.needs.has(Needs::TEXTURE) && brush.flags & records::Quad::TINTED != 0;
        // A shadow's radii are those of its caster.
        let radius = shape.single_radius().filter(|_| !shadow);
        let fenced = !self.relies_on(
            if seams != 0 {
                Form::UPRIGHT
            } else if edgeless {
                Form::AFFINE
            } else {
                Form::ORTHOGONAL
            },
            map,
        );
        let simple = !fenced
            && (solid || border.is_none())
            && (edgeless
                || radius
                    .is_some_and(|radius| radius == 0.0 || self.relies_on(Form::SIMILAR, map)));
        // An interior may be drawn by a simple shader, which must not see corners that it gets wrong.
        let radius = radius.filter(|_| simple);
        let needs = brush.needs
            | Needs::BLEND
            | Needs::EDGE.when(!edgeless || tinted)
            | Needs::BORDER.when(border.is_some())
            | Needs::SHAPE.when(!simple);
        let flag = |flag: u32, on: bool| flag * u32::from(on);
        let flags = hard
            | brush.flags
            | self.step << records::Quad::STEP_SHIFT
            | flag(records::Quad::OVAL, shape.oval)
            | flag(records::Quad::CORNERS, radius.is_none())
            | flag(records::Quad::BORDERED, border.is_some())
            | flag(records::Quad::FENCED, fenced)
            | flag(records::Quad::SEAMED, fenced && seams != 0);

        let tables = &mut self.commands.tables;
        let number = self.items.append(&mut self.drawing, tables);
        let record = records::Quad {
            rect: shape.rect.edges(),
            color,
            radius: radius.unwrap_or(0.0),
            slot: self.slot,
            flags,
        };
        tables.quads.set(number, record);
        if record.has_detail() {
            let border = border.unwrap_or_default();
            tables.details.set(number, Detail { radii: shape.radii, paint: brush.texels, border });
        }

        let inset = shape.corner_inset() + border.map_or(0.0, |border| border.width);
        let (interior, interior_needs) = match () {
            () if shadow => (hollow, Needs::NONE),
            () if edgeless => (Bounds::EVERYTHING, needs),
            () if (solid && color[3] == 0) || (border.is_some() && !solid) => {
                (shape.rect.inflate(-inset), Needs::NONE)
            }
            () => {
                (shape.rect.inflate(-inset), brush.needs | Needs::BLEND | Needs::EDGE.when(tinted))
            }
        };
        let drawing = &mut self.drawing;
        let same_page =
            [PageId::NONE, drawing.page].contains(&brush.page) || drawing.page == PageId::NONE;
        drawing.traits =
            drawing.traits.without(Traits::PLAIN.when(scope.is_some() || seams != 0 || !same_page));
        (drawing.needs, drawing.page) = (drawing.needs | needs, drawing.page.min(brush.page));
        self.items.all[number as usize] = Item {
            content,
            interior,
            interior_needs,
            needs,
            page: brush.page,
            seams: seams as u8,
            scope,
        };
    }
}
