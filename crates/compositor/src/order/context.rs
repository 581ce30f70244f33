//! How things are drawn at one place in the walk.

use glam::{DVec2, Vec4, Vec4Swizzles};

use super::Walk;
use crate::PixelRect;
use crate::device::PageId;
use crate::device::records::Space;
use crate::geometry::{Bounds, Cross, Form, Matrix};
use crate::paint::{Drawing, Sight, Stretch, Traits};
use crate::scene::{Flags, NONE, Node, SOFT_MARGIN};

/// That of a parent's content, or with [`Self::placed`] that of one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context {
    /// To the surface. The coefficients are those of the context's space.
    pub(super) matrix: Matrix,
    pub(super) coefficients: [f32; 6],
    pub(super) form: Form,
    /// Its entry in the table of spaces, once it has one.
    pub(super) space: u32,
    /// A factor for each draw by itself.
    pub(super) alpha: f32,
    /// A factor for all draws together. A node whose parts overlap must make a layer for it.
    pub(super) fade: f32,
    /// The node in whose content it is.
    pub(super) parent: u32,
    /// Whether it has the pose of the node in it, and whether it is that of the node's own layer.
    pub(super) placed: bool,
    pub(super) layered: bool,

    /// Whether it moves over the pixels, and the clock when it last did or lay differently on them.
    pub(super) moving: bool,
    pub(super) since: u32,
    /// If all that moves it is scrolling, how far it is from where it would rest.
    pub(super) slip: Option<DVec2>,

    /// Its part of the walk's clips, and a box of its own coordinates within which none of them cuts.
    pub(super) clips: [u32; 2],
    pub(super) unclipped: Cross,
    /// The pixels that may be drawn, and a box within which nothing can reach beyond them.
    pub(super) scissor: PixelRect,
    pub(super) open: Bounds,
    /// Around all that the surface and the clips let through, whatever the damage is.
    pub(super) visible: Bounds,
}

/// What of a context decides whether a drawing serves in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub(super) axes: Vec4,
    pub(super) form: Form,
    pub(super) placed: bool,
    pub(super) layered: bool,
    pub(super) moving: bool,
    pub(super) since: u32,
    pub(super) clock: u32,
}

impl View {
    /// Those on the surface of something that has these axes in the context.
    #[inline(always)]
    pub(super) fn map_axes(&self, axes: Vec4) -> Vec4 {
        self.axes.xyxy() * axes.xxzz() + self.axes.zwzw() * axes.yyww()
    }

    /// If it is quick to tell that a drawing of a node still serves: whether it is as it would be
    /// at rest, or someone else owes the frame for that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn settles(
        &self,
        state: &Node,
        axes: impl FnOnce() -> Vec4,
        drawing: &Drawing,
        stretch: impl FnOnce() -> Stretch,
    ) -> Option<bool> {
        let form = if self.placed { self.form } else { self.form.after(state.form) };
        let moved_at = if self.layered { 0 } else { state.moved_at };
        if drawing.traits.only(Traits::PAINTED | Traits::PARTIAL) != Traits::PAINTED
            || !form.has(drawing.form)
        {
            return None;
        }
        if drawing.traits.has(Traits::LOOSE) && !form.has(Form::UPRIGHT) {
            return Some(true);
        }
        if !self.moving && drawing.settled_at >= moved_at.max(self.since) {
            return Some(true);
        }
        // What has just set out may have moved by whole pixels.
        let moving = self.moving || (moved_at == self.clock && drawing.settled_at == 0);
        let sharp = || {
            form.has(Form::AFFINE)
                && stretch().allows(if self.placed { self.axes } else { self.map_axes(axes()) })
        };
        (moving && (!drawing.traits.has(Traits::SCALED) || sharp())).then_some(self.moving)
    }
}

impl Context {
    #[inline]
    pub(super) fn opacity(&self) -> f32 {
        self.alpha * self.fade
    }

    #[inline]
    pub(super) fn view(&self, clock: u32) -> View {
        let Self { coefficients, form, placed, layered, moving, since, .. } = *self;
        View { axes: Vec4::from_slice(&coefficients), form, placed, layered, moving, since, clock }
    }

    /// The same for what has this matrix in it.
    #[inline]
    pub(super) fn transform(&mut self, first: &Matrix, form: Form) {
        (self.matrix, self.form, self.space) = (self.matrix * *first, self.form.after(form), NONE);
        // Whoever has few children to draw finds them no quicker for a box.
        self.unclipped =
            if self.clips[0] == self.clips[1] { Cross::EVERYTHING } else { Cross::EMPTY };
    }

    /// Cuts all to a box of pixels.
    pub(super) fn narrow(&mut self, pixels: PixelRect) {
        let inside = pixels.bounds().inflate(-SOFT_MARGIN);
        self.open =
            self.open.intersect(inside.open_where_beyond(pixels.bounds(), self.scissor.bounds()));
        (self.scissor, self.visible) =
            (self.scissor.intersect(pixels), self.visible.intersect(pixels.bounds()));
    }

    /// For a [placed](Self::placed) one.
    pub(super) fn sight(&self) -> Sight {
        Sight { matrix: self.matrix, form: self.form, visible: self.visible }
    }
}

impl Walk<'_> {
    /// One for the area of the current surface.
    pub(super) fn context_for_surface(&self, matrix: Matrix) -> Context {
        let (window, area, end) =
            (self.surface.window.bounds(), self.surface.area, self.room.clips.len() as u32);
        let mut open = area.bounds().inflate(-SOFT_MARGIN);
        if self.surface.page == PageId::ROOT {
            // Beyond the target there is nothing to harm.
            open = open.open_where_beyond(area.bounds(), window);
        }
        Context {
            matrix,
            coefficients: matrix.coefficients(),
            form: matrix.form(),
            space: NONE,
            alpha: 1.0,
            fade: 1.0,
            parent: NONE,
            placed: false,
            layered: false,
            moving: false,
            since: self.clock,
            slip: Some(DVec2::ZERO),
            clips: [end; 2],
            unclipped: Cross::EVERYTHING,
            scissor: area,
            open,
            visible: window,
        }
    }

    /// Gives it an entry in the table, after its matrix or its opacity has changed.
    #[inline]
    pub(super) fn with_space(&mut self, mut context: Context) -> Context {
        self.give_space(&mut context);
        context
    }

    #[inline]
    pub(super) fn give_space(&mut self, context: &mut Context) {
        context.coefficients = context.matrix.coefficients();
        context.space = self.commands.tables.spaces.push(Space::new(
            &context.matrix,
            self.surface.offset,
            context.opacity(),
        ));
        if !context.form.has(Form::AFFINE) {
            context.unclipped = Cross::EMPTY;
        }
    }

    /// From a node to its parent's content.
    #[inline]
    pub(super) fn local_matrix(&self, slot: u32) -> Matrix {
        match self.scene.nodes[slot as usize].flags.has(Flags::POSED) {
            true => self.scene.poses[slot].coefficients().into(),
            false => {
                let node = self.scene.get(self.tree, slot);
                node.map_or(Matrix::IDENTITY, |node| node.properties().transform().into())
            }
        }
    }

    /// How a node of this context is seen.
    #[inline]
    pub(super) fn sight(&self, context: &Context, slot: u32) -> Sight {
        if context.placed {
            return context.sight();
        }
        let form = context.form.after(self.scene.nodes[slot as usize].form);
        Sight { matrix: context.matrix * self.local_matrix(slot), form, visible: context.visible }
    }
}
