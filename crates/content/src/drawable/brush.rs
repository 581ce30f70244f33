//! What shapes and paths are painted with.

use std::sync::Arc;

use rendernode_tree::peniko::Gradient;
use rendernode_tree::peniko::color::{DynamicColor, Srgb};
use rendernode_tree::{Color, Paint};

use super::Surface;
use crate::{ColorList, States};

/// A colour, a [`ColorList`] or a [`Gradient`], each of which converts into it.
#[derive(Clone, Debug, PartialEq)]
pub struct Brush {
    kind: Kind,
    alpha: f32,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Colors(ColorList),
    Gradient(Arc<Gradient>),
}

impl Brush {
    /// Multiplies the alpha of all its colours.
    #[must_use]
    pub fn with_alpha(self, alpha: f32) -> Self {
        Self { alpha: self.alpha * alpha.clamp(0.0, 1.0), ..self }
    }

    /// Its colour, unless it is a gradient.
    pub(super) fn color(&self, states: States) -> Option<Color> {
        match &self.kind {
            Kind::Colors(colors) => Some(colors.color(states).multiply_alpha(self.alpha)),
            Kind::Gradient(_) => None,
        }
    }

    /// Replaces what [`color`](Self::color) returns, and keeps the colours of other states.
    pub(super) fn set_color(&mut self, states: States, color: Color) {
        if let Kind::Colors(colors) = &mut self.kind {
            colors.multiply_alpha(std::mem::replace(&mut self.alpha, 1.0));
            colors.set(states, color);
        }
    }

    /// The alpha that it has everywhere. A gradient that is not opaque counts as clear.
    pub(super) fn opacity(&self, states: States) -> f32 {
        self.alpha
            * match &self.kind {
                Kind::Colors(colors) => colors.color(states).components[3],
                Kind::Gradient(gradient) => {
                    f32::from(gradient.stops.iter().all(|stop| stop.color.components[3] >= 1.0))
                }
            }
    }

    /// The paint, unless nothing would show of it. `place` says what a gradient's points mean.
    pub(super) fn paint(
        &self,
        on: Surface,
        place: impl FnOnce(Arc<Gradient>) -> Paint,
    ) -> Option<Paint> {
        let on = Surface { alpha: on.alpha * self.alpha, ..on };
        match &self.kind {
            Kind::Colors(colors) => on.visible(colors.color(on.states)).map(Paint::Solid),
            Kind::Gradient(gradient) => {
                let mut gradient = gradient.clone();
                if on.tint.is_some() || on.alpha != 1.0 {
                    for stop in Arc::make_mut(&mut gradient).stops.iter_mut() {
                        let color = on.color(stop.color.to_alpha_color::<Srgb>());
                        stop.color = DynamicColor::from_alpha_color(color);
                    }
                }
                Some(place(gradient))
            }
        }
    }
}

impl From<Color> for Brush {
    fn from(color: Color) -> Self {
        ColorList::new(color).into()
    }
}

impl From<ColorList> for Brush {
    fn from(colors: ColorList) -> Self {
        Self { kind: Kind::Colors(colors), alpha: 1.0 }
    }
}

impl From<Gradient> for Brush {
    fn from(gradient: Gradient) -> Self {
        Self { kind: Kind::Gradient(Arc::new(gradient)), alpha: 1.0 }
    }
}
