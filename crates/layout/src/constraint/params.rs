//! The part of a child's parameters that a constraint layout reads.

use crate::error::{check_signed, check_unsigned};
use crate::terms::Sides;
use crate::{Axis, Error, LayoutParams, Length, Result, Side, Target};

/// How a chain uses the room that its members leave. Only the style of its first member counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ChainStyle {
    /// Equal gaps between the members and at both ends.
    #[default]
    Spread,
    /// Equal gaps between the members only.
    SpreadInside,
    /// No gaps; the first member's bias places them all.
    Packed,
}

/// A line that keeps to the outermost edge of several siblings. It converts into the
/// [`LayoutParams`] of an empty node, which others can then connect to.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Barrier {
    pub(super) side: Side,
    pub(super) members: Vec<Target>,
    pub(super) margin: f64,
    pub(super) counts_gone: bool,
}

impl Barrier {
    /// A barrier on this side of all the members.
    pub fn new(side: Side, members: impl IntoIterator<Item = impl Into<Target>>) -> Self {
        let members = members.into_iter().map(Into::into).collect();
        Self { side, members, margin: 0.0, counts_gone: true }
    }

    /// Moves it right or down, whichever side it is on.
    pub fn with_margin(mut self, margin: f64) -> Self {
        self.margin = margin;
        self
    }

    /// Whether gone members count, as points. By default they do.
    pub fn with_gone_members(mut self, count: bool) -> Self {
        self.counts_gone = count;
        self
    }
}

impl From<Barrier> for LayoutParams {
    fn from(barrier: Barrier) -> Self {
        Self::helper(Helper::Barrier(barrier))
    }
}

/// A child that is there for the sake of others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Helper {
    /// So many pixels and such a fraction of the container in from one of its sides.
    Guideline {
        from: Side,
        distance: f64,
        fraction: f64,
    },
    Barrier(Barrier),
    Group(Vec<Target>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Constraints {
    pub(crate) tag: Option<Box<str>>,
    pub(super) anchors: Sides<(Target, Side)>,
    pub(super) gone_margins: Sides<f64>,
    pub(super) axes: [AxisParams; 2],
    /// Width over height, and the axis that the ratio is meant to decide.
    pub(super) ratio: Option<(f64, Option<Axis>)>,
    /// The centre, the radius and the angle.
    pub(super) circle: Option<(Target, f64, f64)>,
    pub(crate) helper: Option<Helper>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct AxisParams {
    pub(super) bias: Option<f64>,
    pub(super) style: ChainStyle,
    pub(super) weight: Option<f64>,
    pub(super) min: Option<Length>,
    pub(super) max: Option<Length>,
    pub(super) fraction: Option<f64>,
    pub(super) constrained: bool,
}

/// # In a constraint layout
impl LayoutParams {
    /// A line at this distance in from one side of the container, for others to connect to.
    pub fn guideline(from: Side, distance: f64) -> Self {
        Self::helper(Helper::Guideline { from, distance, fraction: 0.0 })
    }

    /// A line at this fraction of the container, counted from one of its sides.
    pub fn guideline_at_fraction(from: Side, fraction: f64) -> Self {
        Self::helper(Helper::Guideline { from, distance: 0.0, fraction })
    }

    /// An empty node whose visibility, whenever it changes, becomes that of these siblings.
    pub fn group(members: impl IntoIterator<Item = impl Into<Target>>) -> Self {
        Self::helper(Helper::Group(members.into_iter().map(Into::into).collect()))
    }

    /// Ties one side to a side of a sibling or of the parent, a [margin](Self::with_margin) away.
    ///
    /// Neighbours that are tied to each other form a chain. Once a start or end is tied, ties of
    /// the left and right are ignored; once the baseline is, those of the top and bottom.
    pub fn connect(mut self, side: Side, target: impl Into<Target>, target_side: Side) -> Self {
        self.constraints_mut().anchors[side as usize] = Some((target.into(), target_side));
        self
    }

    /// Ties one side to the same side of a sibling or of the parent.
    pub fn align(self, side: Side, target: impl Into<Target>) -> Self {
        self.connect(side, target, side)
    }

    /// Ties both sides along an axis to those of the target, so that the child is centred on it, or
    /// with [`Length::MatchConstraint`] spans it.
    pub fn align_both(self, axis: Axis, target: impl Into<Target>) -> Self {
        let (target, [low, high]) = (target.into(), axis.sides());
        self.align(low, target.clone()).align(high, target)
    }

    /// Unties one side.
    pub fn disconnect(mut self, side: Side) -> Self {
        self.constraints_mut().anchors[side as usize] = None;
        self
    }

    /// The margin that a side has while what it is tied to is gone.
    pub fn with_gone_margin(mut self, side: Side, margin: f64) -> Self {
        self.constraints_mut().gone_margins[side as usize] = Some(margin);
        self
    }

    /// Where the child sits between two ties: 0 is at the start or top, and 0.5 is the default.
    pub fn with_bias(self, axis: Axis, bias: f64) -> Self {
        self.along(axis, |params| params.bias = Some(bias))
    }

    /// The style of the chain that this child leads.
    pub fn with_chain_style(self, axis: Axis, style: ChainStyle) -> Self {
        self.along(axis, |params| params.style = style)
    }

    /// Its share among the members of a chain that are [`Length::MatchConstraint`]; 1 by default.
    pub fn with_chain_weight(self, axis: Axis, weight: f64) -> Self {
        self.along(axis, |params| params.weight = Some(weight))
    }

    /// The least that a length which is not fixed may be: pixels, or [`Length::WrapContent`].
    pub fn with_min(self, axis: Axis, min: impl Into<Length>) -> Self {
        self.along(axis, |params| params.min = Some(min.into()))
    }

    /// The most that a length which is not fixed may be: pixels, or [`Length::WrapContent`].
    pub fn with_max(self, axis: Axis, max: impl Into<Length>) -> Self {
        self.along(axis, |params| params.max = Some(max.into()))
    }

    /// Makes a [`Length::MatchConstraint`] this fraction of the container.
    pub fn with_fraction(self, axis: Axis, fraction: f64) -> Self {
        self.along(axis, |params| params.fraction = Some(fraction))
    }

    /// Whether a [`Length::WrapContent`] shrinks to stay between its ties.
    pub fn with_constrained(self, axis: Axis, constrained: bool) -> Self {
        self.along(axis, |params| params.constrained = constrained)
    }

    /// Width over height. It decides a length that is [`Length::MatchConstraint`]. If both are, it
    /// decides the one that lacks two ties, or else makes the largest box that fits.
    pub fn with_ratio(mut self, ratio: f64) -> Self {
        self.constraints_mut().ratio = Some((ratio, None));
        self
    }

    /// A ratio that decides the length along `axis`, as Android's `W,` and `H,` do. If only the
    /// other length can be decided, the ratio is inverted.
    pub fn with_ratio_deciding(mut self, axis: Axis, ratio: f64) -> Self {
        self.constraints_mut().ratio = Some((ratio, Some(axis)));
        self
    }

    /// Puts the child's centre on a circle around the target's, in place of any ties. The angle is
    /// in degrees, clockwise from straight up.
    pub fn with_circle(mut self, target: impl Into<Target>, radius: f64, angle: f64) -> Self {
        self.constraints_mut().circle = Some((target.into(), radius, angle));
        self
    }

    pub(crate) fn as_helper(&self) -> Option<&Helper> {
        self.constraints.as_ref()?.helper.as_ref()
    }

    fn helper(helper: Helper) -> Self {
        let mut params = Self::new(0.0, 0.0);
        params.constraints_mut().helper = Some(helper);
        params
    }

    fn constraints_mut(&mut self) -> &mut Constraints {
        self.constraints.get_or_insert_default()
    }

    fn along(mut self, axis: Axis, edit: impl FnOnce(&mut AxisParams)) -> Self {
        edit(&mut self.constraints_mut().axes[axis as usize]);
        self
    }
}

impl Constraints {
    pub(crate) fn validate(&self) -> Result<()> {
        for (side, anchor) in Side::ALL.into_iter().zip(&self.anchors) {
            if let Some((_, other)) = anchor
                && other.axis() != side.axis()
            {
                return Err(Error::CrossedSides(side, *other));
            }
        }
        for &margin in self.gone_margins.iter().flatten() {
            check_signed("a gone margin", margin)?;
        }
        for axis in &self.axes {
            check_signed("a bias", axis.bias.unwrap_or(0.0))?;
            check_unsigned("a chain weight", axis.weight.unwrap_or(0.0))?;
            check_unsigned("a fraction", axis.fraction.unwrap_or(0.0))?;
            for limit in [axis.min, axis.max].into_iter().flatten().filter_map(Length::fixed) {
                check_unsigned("a minimum or maximum", limit)?;
            }
        }
        if let Some((ratio, _)) = self.ratio {
            check_unsigned("a ratio", ratio)?;
            check_unsigned("the inverse of a ratio", ratio.recip())?;
        }
        if let Some((_, radius, angle)) = self.circle {
            check_signed("a radius", radius)?;
            check_signed("an angle", angle)?;
        }
        match self.helper {
            Some(Helper::Guideline { distance, fraction, .. }) => {
                check_signed("the distance of a guideline", distance)?;
                check_signed("the fraction of a guideline", fraction)
            }
            Some(Helper::Barrier(Barrier { margin, .. })) => check_signed("a margin", margin),
            Some(Helper::Group(_)) | None => Ok(()),
        }
    }
}
