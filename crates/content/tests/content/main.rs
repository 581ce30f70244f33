//! Content as a program uses it, checked by what it records and measures.

mod decode;
mod drawables;
mod image_view;
mod label;
mod path_data;

use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Rect, Size};
use rendernode_tree::{
    Color, Content, Image, MeasureSpec, Measurement, NodeId, Paint, RenderTree, Slot, Tree, prop,
};

const RED: Color = Color::from_rgb8(255, 0, 0);
const BLUE: Color = Color::from_rgb8(0, 0, 255);

fn image(width: u32, height: u32) -> Image {
    Image::from_rgba(width, height, vec![255; (width * height * 4) as usize]).unwrap()
}

/// One node with content.
struct View {
    tree: Tree,
    drawn: RenderTree,
    node: NodeId,
}

impl View {
    fn new(slot: Slot, content: impl Content, size: impl Into<Size>) -> Self {
        let mut tree = Tree::new();
        let node = tree.add_child(tree.root()).unwrap();
        tree.set(node, prop::SIZE, size.into()).unwrap();
        tree.set_content(node, slot, content).unwrap();
        Self { tree, drawn: RenderTree::new(), node }
    }

    /// Commits, and returns how many lists that recorded.
    fn sync(&mut self) -> usize {
        let stats = self.drawn.sync(&mut self.tree).unwrap();
        assert_eq!(stats.lists_incomplete, 0);
        stats.lists_recorded
    }

    fn resize(&mut self, size: impl Into<Size>) -> usize {
        self.sync();
        self.tree.set(self.node, prop::SIZE, size.into()).unwrap();
        self.sync()
    }

    fn measure(&mut self, width: MeasureSpec, height: MeasureSpec) -> Measurement {
        self.tree.measure_content(self.node, width, height).unwrap()
    }

    /// The drawing steps, each with the box in the node where it lands, before any clip.
    fn marks(&mut self) -> Vec<(Rect, Op)> {
        self.sync();
        let mut stack = vec![(Affine::IDENTITY, self.tree.get(self.node, prop::SIZE).unwrap())];
        let mut marks = Vec::new();
        let Some(list) = self.tree.display_list(self.node) else { return marks };
        for op in list.under().iter().chain(list.over()) {
            let (matrix, size) = *stack.last().unwrap();
            let fitted = |room: Rect, fit: Affine| Affine::translate(room.origin().to_vec2()) * fit;
            let mut mark = |rect| marks.push((matrix.transform_rect_bbox(rect), op.clone()));
            match op {
                Op::Fill(shape, _) | Op::Border(shape, ..) | Op::Stroke(shape, ..) => {
                    mark(shape.bounds(size));
                }
                Op::Image(region, paint) => {
                    let (room, natural) = (region.resolve(size), paint.natural_size);
                    let fit = fitted(room, paint.scale_type.matrix(natural, room.size()));
                    mark(fit.transform_rect_bbox(natural.to_rect()));
                }
                Op::Text(text) => mark(text.at.resolve(size)),
                Op::PushTransform(transform) => stack.push((matrix * *transform, size)),
                Op::PushViewport(region, viewport, fit) => {
                    let room = region.resolve(size);
                    stack.push((
                        matrix * fitted(room, fit.matrix(*viewport, room.size())),
                        *viewport,
                    ));
                }
                Op::PushClip(_) => stack.push((matrix, size)),
                _ => drop(stack.pop()),
            }
        }
        marks
    }

    fn boxes(&mut self) -> Vec<Rect> {
        self.marks().into_iter().map(|(rect, _)| rect).collect()
    }

    fn colors(&mut self) -> Vec<Color> {
        let color = |(_, op)| match op {
            Op::Fill(_, Paint::Solid(color)) | Op::Border(_, Paint::Solid(color), _) => Some(color),
            Op::Text(text) => Some(text.color),
            Op::Image(_, paint) => paint.tint,
            _ => None,
        };
        self.marks().into_iter().filter_map(color).collect()
    }
}
