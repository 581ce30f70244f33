//! Loads Android `res` folders into rendernode.

mod attributes;
mod diagnostic;
mod drawable;
mod error;
mod harmless;
mod layout;
mod limits;
mod literal;
mod load;
mod qualifiers;
mod reference;
mod resources;
mod source;
mod style;
mod table;
mod value;
mod view;
mod widget;
mod xml;

pub use attributes::Attributes;
pub use diagnostic::{Diagnostic, Severity};
pub use error::{Error, Result};
pub use resources::Resources;
pub use view::{ClassError, View};
