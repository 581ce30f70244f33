//! Many views in one container, for timing layout.

use rendernode::Stage;
use rendernode::layout::{
    Axis, ConstraintLayout, LayoutParams, LayoutStats, Length, LinearLayout, Side, Target,
};
use rendernode::tree::kurbo::Size;
use rendernode::tree::{NodeId, prop};

use crate::scene::WINDOW;
use crate::{Result, empty_stage};

/// Views whose widths follow the root's.
#[derive(Debug)]
pub struct Form {
    stage: Stage,
    last: NodeId,
    /// Flips with every change, so that each undoes the one before.
    grown: bool,
}

impl Form {
    /// A column of rows.
    pub fn linear(count: usize) -> Result<Self> {
        let mut stage = empty_stage()?;
        let Stage { tree, layout, .. } = &mut stage;
        let mut last = tree.root();
        layout.set_container(tree, last, LinearLayout::column())?;
        for _ in 0..count {
            last = layout.add_child(
                tree,
                tree.root(),
                LayoutParams::new(Length::MatchParent, 20.0),
            )?;
        }
        Self::laid_out(stage, last)
    }

    /// Pairs of a caption and a field. Each caption hangs below the one before and sits off centre;
    /// its field fills the rest of the line.
    pub fn constrained(count: usize) -> Result<Self> {
        let mut stage = empty_stage()?;
        let Stage { tree, layout, .. } = &mut stage;
        let mut last = tree.root();
        layout.set_container(tree, last, ConstraintLayout::new())?;
        let mut above = (Target::Parent, Side::Top);
        for _ in 0..count / 2 {
            let caption = LayoutParams::new(80.0, 20.0)
                .connect(Side::Top, above.0, above.1)
                .with_margin(Side::Top, 4.0)
                .align_both(Axis::Horizontal, Target::Parent)
                .with_bias(Axis::Horizontal, 0.25);
            let caption = layout.add_child(tree, tree.root(), caption)?;
            let field = LayoutParams::new(Length::MatchConstraint, 16.0)
                .connect(Side::Left, caption, Side::Right)
                .align(Side::Right, Target::Parent)
                .align_both(Axis::Vertical, caption);
            last = layout.add_child(tree, tree.root(), field)?;
            above = (caption.into(), Side::Bottom);
        }
        Self::laid_out(stage, last)
    }

    fn laid_out(mut stage: Stage, last: NodeId) -> Result<Self> {
        stage.layout.update(&mut stage.tree)?;
        Ok(Self { stage, last, grown: false })
    }

    /// Changes the root's width, which moves every view, and lays out.
    pub fn resize(&mut self) -> Result<LayoutStats> {
        let width = self.flip(400.0, 480.0);
        let Stage { tree, layout, .. } = &mut self.stage;
        tree.set(tree.root(), prop::SIZE, Size::new(width, WINDOW[1].into()))?;
        Ok(layout.update(tree)?)
    }

    /// Changes the last view's height, and lays out.
    pub fn edit_one(&mut self) -> Result<LayoutStats> {
        let height = self.flip(12.0, 24.0);
        let Stage { tree, layout, .. } = &mut self.stage;
        layout.edit_params(tree, self.last, |params| params.with_height(height))?;
        Ok(layout.update(tree)?)
    }

    fn flip(&mut self, small: f64, large: f64) -> f64 {
        self.grown = !self.grown;
        if self.grown { large } else { small }
    }
}
