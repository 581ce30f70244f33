//! The frame graph and the damage tint: a tree of their own, drawn over the finished frame so that
//! they add nothing to its damage.

use std::time::Duration;

use rendernode_compositor::{Compositor, PixelRect, Target};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{Canvas, Color, RenderTree, Shape, Tree, prop};

use crate::Viewport;
use crate::error::Result;
use crate::profile::{Profile, Times};

const BARS: usize = 120;
const BAR_WIDTH: f64 = 2.0;
/// The graph is two periods high.
const GRAPH_HEIGHT: f64 = 64.0;
const MARGIN: f64 = 8.0;

const DAMAGE: Color = Color::from_rgba8(255, 0, 96, 255);
const PANEL: Color = Color::from_rgba8(16, 18, 32, 216);
/// In the order of the phases.
const PHASES: [Color; 7] = [
    Color::from_rgb8(0x4C, 0xD9, 0x7B),
    Color::from_rgb8(0x35, 0xD0, 0xE0),
    Color::from_rgb8(0x5B, 0x8D, 0xEF),
    Color::from_rgb8(0xB3, 0x7B, 0xF5),
    Color::from_rgb8(0xFF, 0x6B, 0x6B),
    Color::from_rgb8(0xFF, 0xC8, 0x57),
    Color::from_rgb8(0xA0, 0xA4, 0xB8),
];

/// What the overlay shows in one frame.
pub(super) struct Figures {
    viewport: Viewport,
    period: Duration,
    damage: Vec<PixelRect>,
    /// Newest first.
    graph: Option<Vec<Times>>,
}

impl Figures {
    /// `None` if the overlay is switched off.
    pub(super) fn new(
        profile: &Profile,
        damage: &[PixelRect],
        viewport: Viewport,
        period: Duration,
    ) -> Option<Self> {
        (profile.shows_graph || profile.shows_damage).then(|| Self {
            viewport,
            period,
            damage: if profile.shows_damage { damage.to_vec() } else { Vec::new() },
            graph: profile
                .shows_graph
                .then(|| profile.recent.iter().rev().take(BARS).copied().collect()),
        })
    }

    fn record(&self, canvas: &mut Canvas<'_>) {
        for &PixelRect { x0, y0, x1, y1, .. } in &self.damage {
            let rect = Rect::new(x0.into(), y0.into(), x1.into(), y1.into());
            let rect = rect.scale_from_origin(self.viewport.scale_factor.recip());
            canvas.fill(rect, DAMAGE.with_alpha(0.2));
            canvas.border(rect, 1.0, DAMAGE);
        }
        let Some(frames) = &self.graph else { return };
        let size = self.viewport.size();
        let (right, bottom) = (size.width - 2.0 * MARGIN, size.height - 2.0 * MARGIN);
        let plot = Rect::new(right - BARS as f64 * BAR_WIDTH, bottom - GRAPH_HEIGHT, right, bottom);
        canvas.fill(Shape::rounded_in(plot.inflate(MARGIN, MARGIN), MARGIN), PANEL);
        for (age, times) in frames.iter().enumerate() {
            let (right, mut floor) = (plot.x1 - age as f64 * BAR_WIDTH, plot.y1);
            for (time, color) in times.0.into_iter().zip(PHASES) {
                let top =
                    (floor - time.div_duration_f64(self.period) * GRAPH_HEIGHT / 2.0).max(plot.y0);
                canvas.fill(Rect::new(right - BAR_WIDTH, top, right, floor), color);
                floor = top;
            }
        }
        let budget = plot.center().y;
        canvas.fill(Rect::new(plot.x0, budget, plot.x1, budget + 1.0), Color::WHITE);
    }
}

pub(super) struct Overlay {
    tree: Tree,
    drawn: RenderTree,
    compositor: Compositor,
}

impl Overlay {
    pub(super) fn new(compositor: Compositor) -> Self {
        Self { tree: Tree::new(), drawn: RenderTree::new(), compositor }
    }

    /// Lets go of its picture, which is as large as the window.
    pub(super) fn release(&mut self) {
        if self.drawn.root().is_some() {
            *self = Self::new(self.compositor.sibling());
        }
    }

    pub(super) fn draw(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        image: &wgpu::TextureView,
        figures: Figures,
    ) -> Result<()> {
        let (root, viewport) = (self.tree.root(), figures.viewport);
        self.tree.set(root, prop::SIZE, viewport.size())?;
        self.tree.record(root, move |canvas| figures.record(canvas))?;
        self.drawn.sync(&mut self.tree)?;
        let target = Target::over(image).with_scale_factor(viewport.scale_factor);
        self.compositor.render(encoder, &mut self.drawn, target)?;
        Ok(())
    }
}
