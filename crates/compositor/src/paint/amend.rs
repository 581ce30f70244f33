//! Writing new colours and lengths into a drawing, which spares painting it again.

use std::mem::take;

use glam::{Vec4, Vec4Swizzles};
use rendernode_tree::draw::Op;
use rendernode_tree::{Paint, Region, RenderNode, RenderTree, Shape};

use super::image::tint_of;
use super::ops::bytes;
use super::{Drawing, Drawings, Sight, Traits};
use crate::cache::Caches;
use crate::device::records::Quad;
use crate::device::{Commands, Needs, Tables};
use crate::geometry::{Bounds, Form, Matrix};
use crate::scene::{Flags, Framed, Scene, own_ops};

/// A node that grows beyond this may need to be painted only in part.
const MAX_SIDE: f64 = 1024.0;

impl Drawings {
    /// Follows what the scene's last update restyled, where that is possible.
    pub(crate) fn amend(
        &mut self,
        tree: &RenderTree,
        scene: &mut Scene,
        caches: &mut Caches,
        commands: &mut Commands,
    ) {
        let (recolored, mut reshaped) = (take(&mut scene.recolored), take(&mut scene.reshaped));
        tree.for_each_list(&recolored, |slot, node| {
            let drawing =
                self.kept.get(slot as usize).filter(|drawing| drawing.traits.has(Traits::DYEABLE));
            match drawing.and_then(|drawing| dye(drawing, node, &mut commands.tables)) {
                Some(()) => _ = scene.nodes[slot as usize].flags.take(Flags::STALE_DRAWING),
                None => scene.drop_run(slot),
            }
        });
        for &slot in &scene.resized {
            let state = &mut scene.nodes[slot as usize];
            match self.resize(slot, state.outer, &mut commands.tables) {
                Some(()) => _ = state.flags.take(Flags::STALE_DRAWING),
                None => reshaped.push(slot),
            }
        }
        // The drawing notes what it relies on of this, and is painted in earnest where that fails.
        let sight =
            Sight { matrix: Matrix::IDENTITY, form: Form::SHIFT, visible: Bounds::EVERYTHING };
        tree.for_each_list(&reshaped, |slot, node| {
            let state = &mut scene.nodes[slot as usize];
            let moved = state.moved_at == scene.clock;
            if self.reshape((caches, commands), (slot, node), &sight, moved).is_some() {
                state.flags.take(Flags::STALE_DRAWING);
            }
            scene.drop_run(slot);
        });
        (scene.recolored, scene.reshaped) = (recolored, reshaped);
    }

    /// Gives a quad that fills its node the node's new box, unless its corners are or were too tight.
    #[inline]
    fn resize(&mut self, slot: u32, mut rect: Bounds, tables: &mut Tables) -> Option<()> {
        let drawing = self.kept.get_mut(slot as usize)?;
        drawing.traits.has(Traits::FILLS).then_some(())?;
        let notes = &mut self.notes[slot as usize];
        if !drawing.traits.has(Traits::LOOSE) {
            let edges = Vec4::from(rect.edges()) + notes.rest?.edges;
            rect = Bounds::from_corners(edges.xy(), edges.zw());
        }
        let (item, mut quads) =
            (&mut self.items.all[drawing.first as usize], tables.quads.entries());
        let (quad, size) = (quads.edit(drawing.first), rect.size());
        let roomy = size.min(item.content.size()).min_element() > 2.0 * quad.radius + 0.01;
        (roomy && size.max_element() <= MAX_SIDE as f32).then_some(())?;
        let inset = item.interior.min().x - item.content.min().x;
        (quad.rect, item.content, item.interior) = (rect.edges(), rect, rect.inflate(-inset));
        (drawing.traits, notes.bounds) = (drawing.traits.without(Traits::RESTED), rect);
        Some(())
    }

    /// Writes the quads of plain shapes anew, with the offsets that snapping last gave their node.
    #[inline]
    fn reshape(
        &mut self,
        tools: (&mut Caches, &mut Commands),
        (slot, node): (u32, &RenderNode),
        sight: &Sight,
        moved: bool,
    ) -> Option<()> {
        let (index, size, (ops, _)) = (slot as usize, node.properties().size(), own_ops(node));
        let old = *self.kept.get(index)?;
        (old.traits.has(Traits::SHAPES) && size.max_side() <= MAX_SIDE).then_some(())?;
        let edges =
            if old.traits.has(Traits::LOOSE) { Vec4::ZERO } else { self.notes[index].rest?.edges };
        let mut painter = self.painter(tools, slot, sight, &old);
        painter.enter_box(size, edges);
        painter.bounds = (painter.scope.size.to_rect() + painter.scope.shift).into();
        painter.paint_ops(ops);

        let (mut drawing, bounds) = (painter.drawing, painter.bounds);
        self.notes[index].bounds = bounds;
        let kept = old.traits.only(Traits::LOOSE | Traits::SCALED | Traits::RESTED.when(!moved));
        (drawing.under, drawing.settled_at) = (drawing.count, old.settled_at);
        let whole = |shape| matches!(shape, &Shape::Rect(region, _) if region == Region::BOUNDS);
        let fills = match ops {
            [Op::Fill(shape, _)] => whole(shape),
            [_, _] => Framed::of(ops).is_some_and(|framed| whole(framed.shape)),
            _ => false,
        };
        let simple = drawing.count == 1 && !drawing.needs.has(Needs::SHAPE);
        drawing.traits |= kept | Traits::FILLS.when(fills && simple);
        self.kept[index] = drawing;
        Some(())
    }
}

/// Gives each quad the colour of its step.
#[inline]
fn dye(drawing: &Drawing, node: &RenderNode, tables: &mut Tables) -> Option<()> {
    let (under, over) = own_ops(node);
    let color_at = |step: usize| match under.get(step).or_else(|| over.get(step - under.len()))? {
        Op::Fill(_, Paint::Solid(color))
        | Op::Border(_, Paint::Solid(color), _)
        | Op::Stroke(_, Paint::Solid(color), _) => Some(bytes(*color)),
        Op::Text(text) => Some(bytes(text.color)),
        Op::Image(_, paint) => Some(tint_of(paint)),
        _ => None,
    };
    let mut quads = tables.quads.entries();
    for number in drawing.first..drawing.first + drawing.count {
        let quad = quads.edit(number);
        let step = (quad.flags >> Quad::STEP_SHIFT) as usize;
        // What is transparent is painted otherwise, or not at all.
        quad.color = color_at(step).filter(|color| color[3] > 0)?;
        if quad.flags & Quad::BORDERED != 0 {
            let mut detail = tables.details[number];
            detail.border.color = color_at(step + 1)?;
            tables.details.set(number, detail);
        }
    }
    Some(())
}
