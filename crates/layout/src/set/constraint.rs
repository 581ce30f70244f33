//! All that a constraint set says of one child.

use rendernode_animation::Interpolator;
use rendernode_tree::{Lanes, NodeId, Property, PropertyKey, Tree, Value, Visibility, prop};

use crate::{Layout, LayoutParams, Result};

/// The properties that every constraint sets, with their defaults.
const ALWAYS_SET: [(Property<f32>, f32); 9] = [
    (prop::ALPHA, 1.0),
    (prop::ROTATION, 0.0),
    (prop::ROTATION_X, 0.0),
    (prop::ROTATION_Y, 0.0),
    (prop::SCALE_X, 1.0),
    (prop::SCALE_Y, 1.0),
    (prop::TRANSLATION_X, 0.0),
    (prop::TRANSLATION_Y, 0.0),
    (prop::TRANSLATION_Z, 0.0),
];

/// The way that a child takes in a motion scene, as Android's `pathMotionArc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PathArc {
    /// No arc.
    Straight,
    /// A quarter of an ellipse that sets off up or down.
    StartVertical,
    /// A quarter of an ellipse that sets off sideways.
    StartHorizontal,
    /// The other arc than the one before.
    Flip,
}

/// The state of one child in a [`ConstraintSet`](crate::ConstraintSet): its layout parameters,
/// visibility, alpha and transform, its custom attributes, and how it moves in a motion scene.
#[derive(Clone, Debug)]
#[must_use]
pub struct Constraint {
    params: LayoutParams,
    visibility: Option<Visibility>,
    values: Vec<(PropertyKey, Lanes)>,
    custom: Vec<(PropertyKey, Lanes)>,
    arc: Option<PathArc>,
    easing: Option<Interpolator>,
    stagger: Option<f64>,
}

impl Constraint {
    /// A child that is visible, opaque and not transformed.
    pub fn new(params: LayoutParams) -> Self {
        let values = ALWAYS_SET.map(|(property, value)| (property.key(), value.to_lanes())).into();
        let visibility = Some(Visibility::Visible);
        Self {
            params,
            visibility,
            values,
            custom: Vec::new(),
            arc: None,
            easing: None,
            stagger: None,
        }
    }

    /// The targets of a live node. Its elevation is left out, as on Android.
    pub fn of(tree: &Tree, layout: &Layout, node: NodeId) -> Result<Self> {
        let targets = tree.targets(node)?;
        let mut constraint = Self::new(layout.params(node).cloned().unwrap_or_default())
            .with_visibility(tree.visibility(node)?);
        for (property, _) in ALWAYS_SET {
            constraint = constraint.with_value(property, targets.get(property));
        }
        Ok(match targets.get(prop::PIVOT) {
            None => constraint,
            pivot => constraint.with_value(prop::PIVOT, pivot),
        })
    }

    /// Other layout parameters.
    pub fn with_params(mut self, params: LayoutParams) -> Self {
        self.params = params;
        self
    }

    /// Its visibility. `None` leaves the child's as it is.
    pub fn with_visibility(mut self, visibility: impl Into<Option<Visibility>>) -> Self {
        self.visibility = visibility.into();
        self
    }

    /// A value of its transform, its alpha or its elevation. Alpha, rotations, scales and
    /// translations are applied even if they are not given, as their defaults.
    pub fn with_value<T: Value>(mut self, property: Property<T>, value: T) -> Self {
        let (key, lanes) = (property.key(), value.to_lanes());
        let mut is_new = true;
        // A pair such as `SCALE` goes into its two parts, so that no number is held twice.
        for (held, part) in &mut self.values {
            if *held == key {
                (*part, is_new) = (lanes, false);
            } else if let Some((whole, inner)) = key.lanes().zip(held.lanes())
                && inner.len() == 1
                && whole.contains(&inner.start)
            {
                (part[0], is_new) = (lanes[inner.start - whole.start], false);
            }
        }
        self.values.extend(is_new.then_some((key, lanes)));
        self
    }

    /// A custom attribute: any other property, such as a colour or a text size.
    pub fn with_custom<T: Value>(self, property: Property<T>, value: T) -> Self {
        self.with_custom_lanes(property.key(), value.to_lanes())
    }

    /// [`with_custom`](Self::with_custom) for a property of any type.
    pub fn with_custom_lanes(mut self, key: PropertyKey, value: Lanes) -> Self {
        self.custom.retain(|(held, _)| *held != key);
        self.custom.push((key, value));
        self
    }

    /// The way that it takes when a motion scene starts from this set.
    pub fn with_arc(mut self, arc: impl Into<Option<PathArc>>) -> Self {
        self.arc = arc.into();
        self
    }

    /// The pace at which it moves when a motion scene starts from this set.
    pub fn with_easing(mut self, easing: impl Into<Option<Interpolator>>) -> Self {
        self.easing = easing.into();
        self
    }

    /// Its rank in a staggered motion scene that starts from this set. The highest sets off first.
    pub fn with_stagger(mut self, rank: impl Into<Option<f64>>) -> Self {
        self.stagger = rank.into();
        self
    }

    /// Its layout parameters.
    pub fn params(&self) -> &LayoutParams {
        &self.params
    }

    /// Its visibility, unless that is left alone.
    pub fn visibility(&self) -> Option<Visibility> {
        self.visibility
    }

    /// Its alpha and transform, and its pivot and elevation if it has them.
    pub fn values(&self) -> &[(PropertyKey, Lanes)] {
        &self.values
    }

    /// Its custom attributes.
    pub fn custom(&self) -> &[(PropertyKey, Lanes)] {
        &self.custom
    }

    /// Its way in a motion scene, if it has one of its own.
    pub fn arc(&self) -> Option<PathArc> {
        self.arc
    }

    /// Its pace in a motion scene, if it has one of its own.
    pub fn easing(&self) -> Option<&Interpolator> {
        self.easing.as_ref()
    }

    /// Its rank in a staggered motion scene, if it has one.
    pub fn stagger(&self) -> Option<f64> {
        self.stagger
    }

    pub(super) fn edit_params(&mut self, edit: impl FnOnce(LayoutParams) -> LayoutParams) {
        self.params = edit(std::mem::take(&mut self.params));
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.params.validate()?;
        let mut values = self.values.iter().chain(&self.custom);
        Ok(values.try_for_each(|(key, value)| key.validate(value))?)
    }
}

impl Default for Constraint {
    fn default() -> Self {
        Self::new(LayoutParams::default())
    }
}

impl From<LayoutParams> for Constraint {
    fn from(params: LayoutParams) -> Self {
        Self::new(params)
    }
}
