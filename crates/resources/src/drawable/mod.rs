//! Drawables and colour lists.

use rendernode_tree::Color;

use crate::value::Value;

impl Value<'_> {
    /// A colour, or the default colour of a colour list.
    pub(crate) fn color(&self) -> Option<Color> {
        self.literal_color().or_else(|| self.mismatch("a colour"))
    }
}
