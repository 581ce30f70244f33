//! A tree with a layout, and content that behaves like text.

use rendernode_layout::{Container, Layout, LayoutParams, LayoutStats};
use rendernode_tree::kurbo::{Insets, Rect, Size};
use rendernode_tree::{
    Canvas, Content, MeasureSpec, Measurement, NodeId, Slot, Tree, Visibility, prop,
};

/// A run of this width that breaks anywhere, into lines whose baseline is at three quarters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Words {
    pub(crate) width: f64,
    pub(crate) line: f64,
}

impl Content for Words {
    fn record(&mut self, _: &mut Canvas<'_>) {}

    fn measure(&mut self, width: MeasureSpec, _: MeasureSpec) -> Measurement {
        let width = width.limit().map_or(self.width, |limit| limit.min(self.width)).max(1.0);
        let size = Size::new(width, (self.width / width).ceil() * self.line);
        Measurement::new(size).with_baseline(self.line * 0.75)
    }
}

pub(crate) struct Screen {
    pub(crate) tree: Tree,
    pub(crate) layout: Layout,
    pub(crate) root: NodeId,
}

impl Screen {
    /// 300 wide and 200 high.
    pub(crate) fn new(container: impl Into<Container>) -> Self {
        let (tree, mut layout) = (Tree::new(), Layout::new());
        let root = tree.root();
        layout.set_container(&tree, root, container).unwrap();
        let mut screen = Self { tree, layout, root };
        screen.resize(300.0, 200.0);
        screen
    }

    pub(crate) fn resize(&mut self, width: f64, height: f64) {
        self.tree.set(self.root, prop::BOUNDS, Rect::new(0.0, 0.0, width, height)).unwrap();
    }

    pub(crate) fn add(&mut self, params: LayoutParams) -> NodeId {
        self.add_to(self.root, params)
    }

    pub(crate) fn add_to(&mut self, parent: NodeId, params: LayoutParams) -> NodeId {
        self.layout.add_child(&mut self.tree, parent, params).unwrap()
    }

    pub(crate) fn named(&mut self, id: &str, params: LayoutParams) -> NodeId {
        let node = self.add(params);
        self.tree.set_id(node, id).unwrap();
        node
    }

    pub(crate) fn group(
        &mut self,
        parent: NodeId,
        container: impl Into<Container>,
        params: LayoutParams,
    ) -> NodeId {
        let node = self.add_to(parent, params);
        self.layout.set_container(&self.tree, node, container).unwrap();
        node
    }

    pub(crate) fn words(
        &mut self,
        parent: NodeId,
        width: f64,
        line: f64,
        params: LayoutParams,
    ) -> NodeId {
        let node = self.add_to(parent, params);
        self.write(node, width, line);
        node
    }

    pub(crate) fn write(&mut self, node: NodeId, width: f64, line: f64) {
        self.tree.set_content(node, Slot::Main, Words { width, line }).unwrap();
    }

    pub(crate) fn edit(&mut self, node: NodeId, edit: impl FnOnce(LayoutParams) -> LayoutParams) {
        self.layout.edit_params(&self.tree, node, edit).unwrap();
    }

    pub(crate) fn pad(&mut self, node: NodeId, padding: impl Into<Insets>) {
        self.tree.set(node, prop::PADDING, padding.into()).unwrap();
    }

    pub(crate) fn hide(&mut self, node: NodeId) {
        self.tree.set_visibility(node, Visibility::Gone).unwrap();
    }

    pub(crate) fn update(&mut self) -> LayoutStats {
        self.layout.update(&mut self.tree).unwrap()
    }

    /// Left, top, right and bottom, after an update.
    pub(crate) fn edges(&mut self, node: NodeId) -> [i32; 4] {
        self.update();
        let Rect { x0, y0, x1, y1 } = self.tree.target(node, prop::BOUNDS).unwrap();
        [x0, y0, x1, y1].map(|edge| {
            assert_eq!(edge.fract(), 0.0, "{edge} is not a whole pixel");
            edge as i32
        })
    }

    pub(crate) fn warnings(&mut self) -> Vec<String> {
        self.update();
        self.layout.warnings().iter().map(ToString::to_string).collect()
    }
}
