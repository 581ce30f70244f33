//! The stock effects. They use nothing that a program's own could not.

mod bounds;
mod container;
mod property;
mod visibility;

pub(crate) use bounds::{ChangeBounds, ChangeTransform};
pub(crate) use container::ContainerTransform;
pub(crate) use property::ChangeProperty;
pub(crate) use visibility::{Explode, Fade, Reveal, Slide};
