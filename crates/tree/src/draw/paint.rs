//! What a shape is filled with.

use std::sync::Arc;

use peniko::{Color, Gradient, GradientKind};

use super::finite;
use crate::{Error, Result};

/// A colour or a gradient.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Paint {
    /// One colour.
    Solid(Color),
    /// A gradient whose points are in the canvas's pixels. As in peniko, sweep angles are radians.
    Gradient(Arc<Gradient>),
    /// A gradient whose points are fractions of the box around the shape, so that it follows a
    /// resize. Radii stay in pixels, and circles stay round.
    RelativeGradient(Arc<Gradient>),
}

impl Paint {
    /// A [`Paint::RelativeGradient`].
    pub fn relative(gradient: Gradient) -> Self {
        Self::RelativeGradient(Arc::new(gradient))
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let gradient = match self {
            Self::Solid(color) => return validate_color(*color),
            Self::Gradient(gradient) | Self::RelativeGradient(gradient) => gradient,
        };
        let geometry = match gradient.kind {
            GradientKind::Linear(line) => {
                finite([line.start.x, line.start.y, line.end.x, line.end.y])
            }
            GradientKind::Radial(cone) => {
                let (start, end) = (cone.start_center, cone.end_center);
                finite([
                    start.x,
                    start.y,
                    end.x,
                    end.y,
                    cone.start_radius.into(),
                    cone.end_radius.into(),
                ])
            }
            GradientKind::Sweep(fan) => {
                finite([fan.center.x, fan.center.y, fan.start_angle.into(), fan.end_angle.into()])
            }
        };
        let stops = gradient
            .stops
            .iter()
            .all(|stop| stop.offset.is_finite() && finite(stop.color.components.map(f64::from)));
        if geometry && stops { Ok(()) } else { Err(Error::NotFinite("a gradient")) }
    }
}

pub(super) fn validate_color(color: Color) -> Result<()> {
    if finite(color.components.map(f64::from)) { Ok(()) } else { Err(Error::NotFinite("a colour")) }
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self::Solid(color)
    }
}

impl From<Gradient> for Paint {
    fn from(gradient: Gradient) -> Self {
        Self::Gradient(Arc::new(gradient))
    }
}
