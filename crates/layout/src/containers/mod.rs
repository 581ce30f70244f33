//! The ways in which a node can arrange its children.

mod coordinator;
mod dividers;
mod frame;
mod linear;
mod relative;
mod rule;
mod scroll;

pub use dividers::Dividers;
pub use frame::FrameLayout;
pub use linear::LinearLayout;
pub use relative::RelativeLayout;
pub use rule::Rule;
pub use scroll::{ScrollLayout, Snap};

use crate::engine::{Child, Job, Measured};
use crate::{ConstraintLayout, Result};

macro_rules! containers {
    ($($(#[$doc:meta])* $variant:ident($type:ty),)*) => {
        /// How a node arranges its children. Each kind converts into it.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Container {
            $($(#[$doc])* $variant($type),)*
        }

        $(impl From<$type> for Container {
            fn from(container: $type) -> Self {
                Self::$variant(container)
            }
        })*

        impl Container {
            /// Measures and places the children, and returns the container's own size.
            pub(crate) fn solve(&self, job: &mut Job<'_, '_>, children: &mut [Child]) -> Measured {
                match self {
                    $(Self::$variant(container) => container.solve(job, children),)*
                }
            }
        }
    };
}

containers! {
    /// On top of each other.
    Frame(FrameLayout),
    /// In a row or a column.
    Linear(LinearLayout),
    /// Beside each other and the parent's edges, by rules.
    Relative(RelativeLayout),
    /// By ties between their sides.
    Constraint(ConstraintLayout),
    /// In a frame that is as long as they like, and scrolls.
    Scroll(ScrollLayout),
}

impl Default for Container {
    fn default() -> Self {
        FrameLayout::new().into()
    }
}

impl Container {
    pub(crate) fn validate(&self) -> Result<()> {
        match self {
            Self::Linear(linear) => linear.validate(),
            Self::Scroll(scroll) => scroll.validate(),
            _ => Ok(()),
        }
    }
}

fn present(children: &mut [Child]) -> impl DoubleEndedIterator<Item = &mut Child> {
    children.iter_mut().filter(|child| !child.gone)
}

/// The greatest of some lengths, and at least zero.
fn longest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

/// A pair by axis, from what lies along `axis` and what lies across it.
fn oriented<T>(axis: usize, along: T, across: T) -> [T; 2] {
    if axis == crate::terms::X { [along, across] } else { [across, along] }
}
