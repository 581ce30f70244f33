//! What a child asks of its parent.

use rendernode_tree::kurbo::Insets;

use crate::constraint::Constraints;
use crate::error::{check_signed, check_unsigned};
use crate::terms::{Sides, X, Y};
use crate::{Gravity, Length, Result, Rule, Side};

/// What a child asks of its parent. Each kind of container reads the parts that concern it and
/// ignores the rest. The default wraps the content.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LayoutParams {
    pub(crate) lengths: [Length; 2],
    pub(crate) margins: Sides<f64>,
    pub(crate) gravity: Option<Gravity>,
    pub(crate) weight: f64,
    pub(crate) rules: Vec<Rule>,
    pub(crate) constraints: Option<Box<Constraints>>,
}

impl LayoutParams {
    /// A width and a height, each a number of pixels or a [`Length`].
    pub fn new(width: impl Into<Length>, height: impl Into<Length>) -> Self {
        Self { lengths: [width.into(), height.into()], ..Self::default() }
    }

    /// As large as the parent.
    pub fn fill() -> Self {
        Self::new(Length::MatchParent, Length::MatchParent)
    }

    /// As large as the content.
    pub fn wrap() -> Self {
        Self::default()
    }

    /// The width asked for.
    pub fn width(&self) -> Length {
        self.lengths[X]
    }

    /// The height asked for.
    pub fn height(&self) -> Length {
        self.lengths[Y]
    }

    /// The gravity asked for.
    pub fn gravity(&self) -> Option<Gravity> {
        self.gravity
    }

    /// Another width.
    pub fn with_width(mut self, width: impl Into<Length>) -> Self {
        self.lengths[X] = width.into();
        self
    }

    /// Another height.
    pub fn with_height(mut self, height: impl Into<Length>) -> Self {
        self.lengths[Y] = height.into();
        self
    }

    /// The room kept clear on one side; it may be negative. Start and end win over left and right.
    pub fn with_margin(mut self, side: Side, margin: f64) -> Self {
        self.margins[side as usize] = Some(margin);
        self
    }

    /// All four margins, in place of any set before: one number, `(x, y)`, or
    /// `(left, top, right, bottom)`.
    pub fn with_margins(mut self, margins: impl Into<Insets>) -> Self {
        let Insets { x0, y0, x1, y1 } = margins.into();
        self.margins = Sides::default();
        let sides = [(Side::Left, x0), (Side::Top, y0), (Side::Right, x1), (Side::Bottom, y1)];
        sides.into_iter().fold(self, |params, (side, margin)| params.with_margin(side, margin))
    }

    /// Where the child sits in a frame, or across a linear layout.
    pub fn with_gravity(mut self, gravity: Gravity) -> Self {
        self.gravity = Some(gravity);
        self
    }

    /// The child's share of the room that a linear layout has over, or lacks. With a length of
    /// zero, the share is all it gets.
    pub fn with_weight(mut self, weight: f64) -> Self {
        self.weight = weight;
        self
    }

    /// A rule for a relative layout, in place of an earlier one of the same kind and side.
    pub fn with_rule(mut self, rule: Rule) -> Self {
        self.rules.retain(|earlier| !rule.replaces(earlier));
        self.rules.push(rule);
        self
    }

    /// A label by which a motion scene can pick the child.
    #[doc(hidden)]
    pub fn with_tag(mut self, tag: &str) -> Self {
        self.constraints.get_or_insert_default().tag = Some(tag.into());
        self
    }

    #[doc(hidden)]
    pub fn tag(&self) -> Option<&str> {
        self.constraints.as_ref()?.tag.as_deref()
    }

    pub(crate) fn validate(&self) -> Result<()> {
        for (name, length) in ["width", "height"].into_iter().zip(self.lengths) {
            if let Length::Fixed(length) = length {
                check_unsigned(name, length)?;
            }
        }
        self.margins.iter().flatten().try_for_each(|&margin| check_signed("a margin", margin))?;
        check_unsigned("weight", self.weight)?;
        self.constraints.as_deref().map_or(Ok(()), Constraints::validate)
    }
}
