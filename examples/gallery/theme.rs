//! The palette, the spacing and the few parts that all pages share.

use rendernode::prelude::*;
use rendernode::{Place, Result};

pub(crate) const INK: Color = Color::from_rgb8(0x1B, 0x1F, 0x3B);
pub(crate) const MUTED: Color = Color::from_rgb8(0x6B, 0x71, 0x94);
pub(crate) const MIST: Color = Color::from_rgb8(0xE7, 0xE9, 0xF6);
pub(crate) const PAPER: Color = Color::from_rgb8(0xF7, 0xF8, 0xFC);
pub(crate) const WHITE: Color = Color::WHITE;
pub(crate) const INDIGO: Color = Color::from_rgb8(0x5B, 0x5F, 0xEF);
pub(crate) const CORAL: Color = Color::from_rgb8(0xFF, 0x6B, 0x6B);
pub(crate) const TEAL: Color = Color::from_rgb8(0x1F, 0xBF, 0xAE);
pub(crate) const SUN: Color = Color::from_rgb8(0xFF, 0xC8, 0x57);
pub(crate) const ACCENTS: [Color; 4] = [INDIGO, CORAL, TEAL, SUN];

pub(crate) const GAP: f64 = 24.0;
pub(crate) const RADIUS: f64 = 16.0;

pub(crate) const fn ms(ms: u64) -> Duration {
    Duration::from_millis(ms)
}

pub(crate) fn rect(x: f64, y: f64, width: f64, height: f64) -> Rect {
    Rect::from_origin_size((x, y), (width, height))
}

/// As large as its content, with its top left corner here.
pub(crate) fn at(x: f64, y: f64) -> LayoutParams {
    LayoutParams::wrap().with_margins((x, y, 0.0, 0.0))
}

/// The pace of most of the gallery.
pub(crate) fn paced(transition: Transition, duration: u64) -> Transition {
    transition.with_duration(ms(duration)).with_interpolator(Interpolator::FAST_OUT_SLOW_IN)
}

pub(crate) fn heading(text: &str, size: f32, color: Color) -> Label {
    Label::new(Text::new(text).with_size(size).with_weight(Weight::MEDIUM)).with_color(color)
}

pub(crate) fn body(text: &str) -> Label {
    Label::new(Text::new(text).with_size(14.0).with_line_spacing(1.0, 4.0)).with_color(MUTED)
}

/// The parts, as methods of the stage.
pub(crate) trait Parts {
    fn surface(
        &mut self,
        parent: NodeId,
        place: impl Into<Place>,
        radius: f64,
        color: Color,
    ) -> Result<NodeId>;
    fn label(&mut self, parent: NodeId, place: impl Into<Place>, label: Label) -> Result<NodeId>;
    fn button(&mut self, parent: NodeId, bounds: Rect, text: &str, color: Color) -> Result<NodeId>;
    /// One of the landscapes, cropped to fill rounded bounds.
    fn picture(&mut self, parent: NodeId, place: impl Into<Place>, which: usize) -> Result<NodeId>;
    fn relabel(&mut self, node: NodeId, text: &str) -> Result<()>;
}

impl Parts for Stage {
    fn surface(
        &mut self,
        parent: NodeId,
        place: impl Into<Place>,
        radius: f64,
        color: Color,
    ) -> Result<NodeId> {
        let node = self.add(parent, place)?;
        self.set_background(node, ShapeDrawable::rounded(radius).with_fill(color)).map(|()| node)
    }

    fn label(&mut self, parent: NodeId, place: impl Into<Place>, label: Label) -> Result<NodeId> {
        let node = self.add(parent, place)?;
        self.set_content(node, label).map(|()| node)
    }

    fn button(&mut self, parent: NodeId, bounds: Rect, text: &str, color: Color) -> Result<NodeId> {
        let node = self.surface(parent, bounds, bounds.height().min(40.0) / 2.0, color)?;
        self.input.set_clickable(node, true);
        self.set_content(node, heading(text, 14.0, WHITE).centered()).map(|()| node)
    }

    fn picture(&mut self, parent: NodeId, place: impl Into<Place>, which: usize) -> Result<NodeId> {
        let node = self.surface(parent, place, RADIUS, MIST)?;
        self.tree.set_clip_to_outline(node, true)?;
        let view = ImageView::new(crate::art::landscape(which)?);
        self.set_content(node, view.with_scale_type(ScaleType::CenterCrop)).map(|()| node)
    }

    fn relabel(&mut self, node: NodeId, text: &str) -> Result<()> {
        Ok(self.tree.edit_content(node, Slot::Main, |label: &mut Label| label.set_string(text))?)
    }
}

/// The node that was clicked, if the event is a click.
pub(crate) fn clicked(event: Event) -> Option<NodeId> {
    match event {
        Event::Gesture(Gesture::Click { node, .. }) => Some(node),
        _ => None,
    }
}
