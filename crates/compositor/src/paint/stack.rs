//! Drawing a faded group as one quad, with no layer.

use rendernode_tree::RenderNode;

use super::lane::{Footprint, State};
use super::pen::Pen;
use super::quad::touched;
use super::{Painter, Role};
use crate::cache::PageId;
use crate::device::Needs;
use crate::device::records::{self, Entry};
use crate::scene::{Flags, Plate, Stack};

/// A layer costs a tile, a pass and a new raster at each step of scale, and then one sample for a
/// pixel. A stack costs only arithmetic, but more of it. It is taken up to this many pixels.
const LARGEST: f32 = 256.0 * 256.0;

impl Painter<'_> {
    /// Returns `None`, and draws nothing, if the node needs a layer. `pen` is in its own space.
    #[inline(never)]
    pub(super) fn draw_stack(&mut self, pen: &Pen, slot: u32, node: &RenderNode) -> Option<()> {
        let stacks = self.scene.nodes[slot as usize].flags.has(Flags::STACKS);
        if !(stacks && pen.clips.is_empty() && pen.matrix.is_similarity()) {
            return None;
        }
        let Stack { outline, plates } = self.scene.stack(self.tree, slot, node)?;
        let bounds = pen.matrix.map_bounds(outline.rect);
        let pixels = outline.rect.area() * pen.matrix.0.determinant().abs() as f32;
        if pixels > LARGEST || bounds.size().max_element() > LARGEST.sqrt() * 8.0 {
            return None;
        }

        let needs = Needs::STACK
            | Needs::THIRD_PLATE.when(plates.len() > 2)
            | Needs::FOURTH_PLATE.when(plates.len() > 3);
        let mut record: records::Stack = bytemuck::Zeroable::zeroed();
        for (lane, Plate { rect, radius, color }) in plates.into_iter().enumerate() {
            for (edges, edge) in record.edges.iter_mut().zip(rect.edges()) {
                edges[lane] = edge;
            }
            (record.radii[lane], record.colors[lane]) = (radius, color);
        }
        let owner = Role::Stack.of(slot);
        let (stack, _) = self.memory.stacks.claim(owner, self.memory.frame);
        self.commands.tables.stacks.set(stack, record);
        let quad = records::Quad {
            rect: outline.rect.edges(),
            color: [u8::MAX; 4],
            radius: outline.radii[0],
            inset: 0.0,
            flags: stack << records::Quad::DETAIL_SHIFT,
        };
        let entry = Entry::whole(self.place_quad(pen, owner, quad));
        let state = State { needs, textures: [PageId::NONE; 2], scissor: pen.scissor };
        let footprint = Footprint::new(touched(bounds, pen.matrix.keeps_axes()), pixels);
        self.surface.push(&[entry], &state, &footprint);
        self.stats.quads += 1;
        Some(())
    }
}
