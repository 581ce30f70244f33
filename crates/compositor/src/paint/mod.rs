//! Walking the nodes that touch the damage, in painting order, and planning their draws.

mod blur;
mod children;
mod clip;
mod crowd;
mod fit;
mod image;
mod lane;
mod layer;
mod ops;
mod pen;
mod plain;
mod quad;
mod raster;
mod replay;
mod shadow;
mod stack;
mod surface;
mod tape;

use std::cmp::Reverse;

use layer::Subject;
use pen::Pen;
use rendernode_tree::kurbo::Size;
use rendernode_tree::{LayerMode, RenderNode, RenderTree, prop};
use surface::Surface;

use crate::cache::{Caches, PageId, Tile};
use crate::damage::Damage;
use crate::device::{Commands, Owner, Resident, Stage};
use crate::geometry::{Bounds, Matrix, Rounded};
use crate::scene::{Flags, NONE, Scene, blur_of, clipping_outline, own_ops};
use crate::{Layer, LayerReason, PixelRect, Stats};

/// What painting keeps from frame to frame, and the room that it reuses.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    /// Those of the last frame.
    pub(crate) layers: Vec<Layer>,
    frame: u32,
    quads: Resident,
    details: Resident,
    stacks: Resident,
    spaces: pen::Spaces,
    clip_numbers: Resident,
    held_numbers: Resident,
    held: Vec<Option<fit::Held>>,
    tapes: replay::Tapes,
    clips: Vec<clip::Clip>,
    /// The children that are yet to be drawn, of all nodes that the walk is in.
    found: Vec<u32>,
    scopes: Vec<(Option<Pen>, Size)>,
    spare_surfaces: Vec<Surface>,
}

impl Memory {
    /// Makes the next frame take nothing to be in motion.
    pub(crate) fn forget_motion(&mut self) {
        self.held.clear();
        self.spaces.forget_motion();
    }
}

/// The picture that the host lends to backdrop blurs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Host {
    pub(crate) linear_light: bool,
}

/// What a node keeps in the tables beside the steps of its display list.
#[derive(Clone, Copy)]
enum Role {
    Target,
    Node,
    OuterClips,
    Bounds,
    Outline,
    Padding,
    Children,
    Layer,
    Stack,
    Backdrop,
    Shadow,
    AmbientShadow,
    SpotShadow,
}

impl Role {
    fn of(self, slot: u32) -> Owner {
        Owner::new(slot, u32::MAX - self as u32)
    }
}

/// One frame's walk. Its methods return `None` where they find that nothing is left to draw.
pub(crate) struct Painter<'a> {
    tree: &'a RenderTree,
    scene: &'a mut Scene,
    caches: &'a mut Caches,
    commands: &'a mut Commands,
    memory: &'a mut Memory,
    stats: &'a mut Stats,
    host: Option<Host>,
    surface: Surface,
}

impl<'a> Painter<'a> {
    pub(crate) fn new(
        (tree, scene): (&'a RenderTree, &'a mut Scene),
        (caches, commands): (&'a mut Caches, &'a mut Commands),
        memory: &'a mut Memory,
        stats: &'a mut Stats,
        host: Option<Host>,
    ) -> Self {
        memory.frame = memory.frame.wrapping_add(1);
        memory.tapes.begin_frame(memory.frame);
        memory.clips.clear();
        let surface = memory.spare_surfaces.pop().unwrap_or_default();
        Self { tree, scene, caches, commands, memory, stats, host, surface }
    }

    /// Plans the drawing of the damage. `matrix` leads from what the root is in to the target.
    pub(crate) fn paint(
        mut self,
        damage: &Damage,
        target: PixelRect,
        matrix: Matrix,
        background: [f32; 4],
    ) {
        let tile = Tile { page: PageId::ROOT, rect: target };
        (self.surface.stage, self.surface.depth) =
            (Stage::Surfaces { depth: Reverse(0), step: 0 }, 0);
        self.surface.begin(self.commands, (tile, target), target, damage.rects(), background);
        let pen = Pen {
            fresh: self.scene.is_still(),
            ..self.pen_for_surface(Role::Target.of(0), matrix)
        };
        self.draw_shadow(&pen, 0);
        self.draw_node(&pen, 0);
        self.surface.flush(self.commands);
        self.memory.spare_surfaces.push(self.surface);
    }

    /// Lets `draw` draw to a tile, which begins transparent and holds `window` of a new surface.
    fn on_surface(
        &mut self,
        stage: Stage,
        tile: Tile,
        window: PixelRect,
        draw: impl FnOnce(&mut Self),
    ) {
        let mut surface = self.memory.spare_surfaces.pop().unwrap_or_default();
        (surface.stage, surface.depth) = (stage, self.surface.depth + 1);
        let page = self.caches.atlas.extent(tile.page);
        surface.begin(self.commands, (tile, page), window, &[window], [0.0; 4]);
        std::mem::swap(&mut self.surface, &mut surface);
        draw(self);
        std::mem::swap(&mut self.surface, &mut surface);
        surface.flush(self.commands);
        self.memory.spare_surfaces.push(surface);
    }

    /// Draws a node, but not its shadow. `pen` is that of the parent's content.
    fn draw_node(&mut self, pen: &Pen, slot: u32) -> Option<()> {
        let node = self.scene.get(self.tree, slot)?;
        let mut pen = *pen;
        match self.prepare_node(&mut pen, slot, node)? {
            None => self.draw_contents(&mut pen, slot, node),
            Some(subject) => {
                let raster = self.layer(&pen, &subject, |painter, pen| {
                    painter.draw_contents(pen, slot, node);
                })?;
                self.draw_raster(&pen, subject.owner, &raster, [u8::MAX; 4]);
                Some(())
            }
        }
    }

    /// Does all that comes before a node's contents, and says what layer those need. A stack is
    /// drawn here, and leaves nothing.
    #[inline(never)]
    fn prepare_node(
        &mut self,
        pen: &mut Pen,
        slot: u32,
        node: &RenderNode,
    ) -> Option<Option<Subject>> {
        let (state, outer) =
            (self.scene.nodes[slot as usize], self.scene.links[slot as usize].outer);
        if outer.is_empty() || state.alpha == 0.0 {
            return None;
        }
        self.enter_node(pen, Role::Node.of(slot), slot, node.properties().transform().into())?;
        if !self.shows(pen, outer) {
            return None;
        }
        self.stats.nodes_painted += 1;
        self.drop_idle_clips(pen, outer);
        if !node.properties().is_simple() {
            let uncut = match state.flags.has(Flags::BACKDROP) {
                true => Bounds::EVERYTHING,
                false => self.scene.measure(slot, node).body,
            };
            self.clip_outside(pen, Role::OuterClips.of(slot), node, uncut)?;
        }
        if state.flags.has(Flags::BACKDROP) {
            self.draw_backdrop(&Pen { alpha: pen.alpha * state.alpha, ..*pen }, slot, node);
        }

        let (mode, sigma) = (node.style().layer, blur_of(node));
        let (fade, alpha) =
            if mode == LayerMode::PerDraw { (1.0, state.alpha) } else { (state.alpha, 1.0) };
        pen.fade *= fade;
        let reason = match mode {
            _ if sigma > 0.0 => Some(LayerReason::Blur),
            LayerMode::Cached => Some(LayerReason::Cached),
            _ if pen.fade < 1.0 => {
                let overlaps = self.scene.overlaps(self.tree, slot, node);
                if overlaps && alpha == 1.0 && self.draw_stack(pen, slot, node).is_some() {
                    return None;
                }
                overlaps.then_some(LayerReason::GroupAlpha)
            }
            _ => {
                self.scene.nodes[slot as usize].flags.remove(Flags::FADED);
                None
            }
        };
        let Some(reason) = reason else {
            pen.alpha *= alpha;
            return Some(None);
        };
        let bounds = self.scene.measure(slot, node).body;
        Some(Some(Subject { owner: Role::Layer.of(slot), reason, bounds, sigma, alpha }))
    }

    /// Takes the pen from the parent's content to the node's own space, by the node's matrix.
    fn enter_node(&mut self, pen: &mut Pen, owner: Owner, slot: u32, local: Matrix) -> Option<()> {
        if !local.is_affine() && !pen.matrix.is_affine() {
            // What lies behind both cameras would come out in front, unless the first cuts it.
            let extent = self.scene.extent(slot);
            let around = Rounded::sharp(extent.inflate(extent.size().max_element() * 0.01 + 2.0));
            let cuts = !around.contains(&local, self.scene.links[slot as usize].outer);
            if cuts {
                self.clip_rounded(pen, owner.child(0), around, true)?;
            }
        }
        self.transform(pen, owner, local)
    }

    /// Applies the clip rectangle and the reveal to what lies in `content`.
    fn clip_outside(
        &mut self,
        pen: &mut Pen,
        owner: Owner,
        node: &RenderNode,
        content: Bounds,
    ) -> Option<()> {
        let rect = node.properties().get(prop::CLIP_RECT).map(|rect| Rounded::sharp(rect.into()));
        let reveal = node.properties().get(prop::REVEAL).map(Rounded::circle);
        for (shape, which) in [rect, reveal].into_iter().zip(0..) {
            if let Some(shape) = shape {
                self.clip_rounded(
                    pen,
                    owner.child(which),
                    shape,
                    !shape.contains(&Matrix::IDENTITY, content),
                )?;
            }
        }
        Some(())
    }

    /// Draws what is in a node, with a pen in its own space.
    fn draw_contents(&mut self, pen: &mut Pen, slot: u32, node: &RenderNode) -> Option<()> {
        self.clip_inside(pen, slot, node)?;
        let (size, (under, over)) = (node.properties().size(), own_ops(node));
        let mut quad = self.draw_ops(pen, (slot, 0), under, size);
        self.draw_children(pen, slot, node);
        if !over.is_empty() {
            quad = self.draw_ops(pen, (slot, under.len()), over, size);
        }
        let state = &mut self.scene.nodes[slot as usize];
        state.quad = quad.filter(|_| state.flags.has(Flags::PLAIN)).unwrap_or(NONE);
        Some(())
    }

    /// Applies the clips to the bounds and to the outline.
    #[inline(never)]
    fn clip_inside(&mut self, pen: &mut Pen, slot: u32, node: &RenderNode) -> Option<()> {
        let (size, flags) = (node.properties().size(), self.scene.nodes[slot as usize].flags);
        let has_children = self.scene.links[slot as usize].group.is_some();
        let cuts = flags.has(Flags::CUT_BY_BOUNDS);
        // Whether a parent's clips cut changes as its children move. How the others are drawn must
        // not change with that, so its clips narrow the pen either way.
        if node.style().clip_to_bounds && (cuts || has_children) {
            self.clip_rounded(
                pen,
                Role::Bounds.of(slot),
                Rounded::sharp(size.to_rect().into()),
                cuts,
            )?;
        }
        let Some(shape) = clipping_outline(node) else { return Some(()) };
        let owner = Role::Outline.of(slot);
        match Rounded::of(shape, size) {
            Some(rounded) => {
                self.clip_rounded(pen, owner, rounded, flags.has(Flags::CUT_BY_OUTLINE))
            }
            None => self.clip(pen, owner, shape, size),
        }
    }
}
