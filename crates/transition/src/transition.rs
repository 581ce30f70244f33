//! Descriptions of transitions.

use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::{Interpolator, PathMotion, Spring};
use rendernode_tree::kurbo::Point;
use rendernode_tree::{PropertyKey, prop};

use crate::effect::AnyEffect;
use crate::effects::{
    ChangeBounds, ChangeProperty, ChangeTransform, ContainerTransform, Explode, Fade, Reveal, Slide,
};
use crate::error::require_finite;
use crate::target::Filter;
use crate::{Edge, Effect, MatchKey, Presence, Propagation, Result, TransitionTarget};

/// Says how the differences between two states of a tree are animated.
///
/// It is plain data, and can be begun any number of times. A duration, curve, spring, path motion,
/// propagation or epicentre that a set is given replaces those of its children. The default is
/// [`auto`](Self::auto).
#[derive(Clone, Debug)]
#[must_use]
pub struct Transition {
    pub(crate) body: Body,
    pub(crate) delay: Duration,
    pub(crate) settings: Settings,
    pub(crate) filter: Filter,
    match_order: Option<Vec<MatchKey>>,
    name_overrides: Vec<(Arc<str>, Arc<str>)>,
    reparent: Option<Reparent>,
}

#[derive(Clone, Debug)]
pub(crate) enum Body {
    Effect(Arc<dyn AnyEffect>),
    Set { children: Vec<Transition>, in_sequence: bool },
}

/// What a set imposes on its children.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) duration: Option<Duration>,
    pub(crate) interpolator: Option<Interpolator>,
    pub(crate) spring: Option<Spring>,
    pub(crate) path_motion: Option<PathMotion>,
    pub(crate) propagation: Option<Propagation>,
    pub(crate) epicenter: Option<Point>,
    pub(crate) only: Option<Presence>,
}

impl Settings {
    pub(crate) fn or(&self, inner: &Self) -> Self {
        Self {
            duration: self.duration.or(inner.duration),
            interpolator: self.interpolator.as_ref().or(inner.interpolator.as_ref()).cloned(),
            spring: self.spring.or(inner.spring),
            path_motion: self.path_motion.as_ref().or(inner.path_motion.as_ref()).cloned(),
            propagation: self.propagation.or(inner.propagation),
            epicenter: self.epicenter.or(inner.epicenter),
            only: self.only.or(inner.only),
        }
    }
}

/// What happens to a node that is matched with one in another parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reparent {
    /// It travels from where the old one was on screen, over both parents.
    #[default]
    InOverlay,
    /// It travels likewise, but inside its new parent, which clips and fades it.
    InPlace,
    /// The parents are taken to be the same.
    Ignore,
}

impl Transition {
    /// Any effect, such as one of your own.
    pub fn custom(effect: impl Effect) -> Self {
        Self::new(Body::Effect(Arc::new(effect)))
    }

    /// Plays all of `children` at once.
    pub fn together(children: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Body::Set { children: children.into_iter().collect(), in_sequence: false })
    }

    /// Plays each of `children` when the one before has ended. One with nothing to do takes no time.
    pub fn sequence(children: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Body::Set { children: children.into_iter().collect(), in_sequence: true })
    }

    /// Animates nothing.
    pub fn none() -> Self {
        Self::together([])
    }

    /// Fades out, then moves and resizes, then fades in. A duration counts for each stage.
    pub fn auto() -> Self {
        Self::sequence([Self::fade_out(), Self::change_bounds(), Self::fade_in()])
    }

    /// Fades the nodes that appear or disappear.
    pub fn fade() -> Self {
        Self::custom(Fade)
    }

    /// Fades the nodes that appear.
    pub fn fade_in() -> Self {
        Self::fade().only(Presence::Appearing)
    }

    /// Fades the nodes that disappear.
    pub fn fade_out() -> Self {
        Self::fade().only(Presence::Disappearing)
    }

    /// Moves the nodes that appear or disappear past an edge, by the root's whole width or height.
    pub fn slide(edge: Edge) -> Self {
        Self::custom(Slide(edge)).with_propagation(Propagation::side(edge))
    }

    /// Moves the nodes that appear or disappear straight away from the epicentre.
    pub fn explode() -> Self {
        Self::custom(Explode).with_propagation(Propagation::CIRCULAR)
    }

    /// Shows the nodes that appear or disappear through a circle that grows or shrinks about the
    /// epicentre, or about their own centre if none is set.
    pub fn circular_reveal() -> Self {
        Self::custom(Reveal)
    }

    /// Moves and resizes nodes. Both corners follow the path motion. A scroll offset that changes
    /// along with the layout moves with them, also in a scroller above the root.
    pub fn change_bounds() -> Self {
        Self::custom(ChangeBounds { resize_clip: false })
    }

    /// Moves nodes, but keeps them at the larger of their sizes and resizes their clip instead.
    pub fn change_bounds_by_clip() -> Self {
        Self::custom(ChangeBounds { resize_clip: true })
    }

    /// Animates translation, scale, rotation and pivot.
    pub fn change_transform() -> Self {
        Self::custom(ChangeTransform)
    }

    /// Animates any one property, of nodes or of their content.
    pub fn change(property: impl Into<PropertyKey>) -> Self {
        Self::custom(ChangeProperty(property.into()))
    }

    /// Animates the clip rectangle. No clip counts as a box around all that the node draws.
    pub fn change_clip_bounds() -> Self {
        Self::change(prop::CLIP_RECT)
    }

    /// Animates how a picture is fitted into its node, from any scale type and size to any other.
    pub fn change_image_transform() -> Self {
        Self::change(prop::IMAGE_MATRIX)
    }

    /// Animates the scroll position.
    pub fn change_scroll() -> Self {
        Self::change(prop::SCROLL)
    }

    /// Animates the font size of labels.
    pub fn change_text_size() -> Self {
        Self::change(prop::TEXT_SIZE)
    }

    /// Animates the colours of backgrounds, labels and strokes, and tints.
    pub fn recolor() -> Self {
        let colors = [prop::BACKGROUND_COLOR, prop::TEXT_COLOR, prop::STROKE_COLOR, prop::TINT];
        Self::together(colors.map(Self::change))
    }

    /// All that a shared element needs, at once: bounds, transform, clip and image.
    pub fn shared_element() -> Self {
        Self::together([
            Self::change_bounds(),
            Self::change_transform(),
            Self::change_clip_bounds(),
            Self::change_image_transform(),
        ])
    }

    /// Grows a node into a different one of the same name, as a round button into a dialog: bounds,
    /// corners, colour and elevation change while the one content gives way to the other.
    pub fn container_transform() -> Self {
        Self::custom(ContainerTransform)
    }

    /// Adds a child to a set. Anything else becomes a set that plays it together with `child`.
    pub fn with_child(mut self, child: Self) -> Self {
        let Body::Set { children, .. } = &mut self.body else {
            return Self::together([self, child]);
        };
        children.push(child);
        self
    }

    /// How long each node moves; 300 ms unless the effect says otherwise.
    pub fn with_duration(mut self, duration: Duration) -> Self {
        self.settings.duration = Some(duration);
        self
    }

    /// Waits before it starts. A set's delay adds to that of each child, or of the first child if
    /// they play in sequence.
    pub fn with_delay(self, delay: Duration) -> Self {
        Self { delay, ..self }
    }

    /// Its curve, in place of the effect's own.
    pub fn with_interpolator(mut self, interpolator: Interpolator) -> Self {
        self.settings.interpolator = Some(interpolator);
        self
    }

    /// Moves on a spring, in place of a duration and a curve.
    pub fn with_spring(mut self, spring: Spring) -> Self {
        self.settings.spring = Some(spring);
        self
    }

    /// The path on which nodes move.
    pub fn with_path_motion(mut self, motion: PathMotion) -> Self {
        self.settings.path_motion = Some(motion);
        self
    }

    /// Staggers the nodes by where they are.
    pub fn with_propagation(mut self, propagation: Propagation) -> Self {
        self.settings.propagation = Some(propagation);
        self
    }

    /// The point on screen that it spreads from, such as a touch; by default the root's centre.
    pub fn with_epicenter(mut self, epicenter: impl Into<Point>) -> Self {
        self.settings.epicenter = Some(epicenter.into());
        self
    }

    /// Applies only to the nodes that appear, that disappear, or that stay.
    pub fn only(mut self, presence: Presence) -> Self {
        self.settings.only = Some(presence);
        self
    }

    /// Applies only to this target and the others that it is given. The children that a set has so
    /// far get the target too; a node must pass the targets of both set and child.
    pub fn with_target(mut self, target: impl Into<TransitionTarget>) -> Self {
        self.add_target(&target.into());
        self
    }

    /// Leaves these nodes out, even if they are targets. On the outermost transition, all that is
    /// inside them is left out too, unless they are picked by name.
    pub fn excluding(mut self, target: impl Into<TransitionTarget>) -> Self {
        self.filter.excluded.insert(target.into());
        self
    }

    /// Leaves out all that is inside these nodes, but not the nodes themselves.
    pub fn excluding_children_of(mut self, target: impl Into<TransitionTarget>) -> Self {
        self.filter.children_excluded.insert(target.into());
        self
    }

    /// The keys by which the nodes of the two states are paired, first to last. One order holds for
    /// a whole set: the outermost that is given.
    pub fn with_match_order(self, order: impl IntoIterator<Item = MatchKey>) -> Self {
        Self { match_order: Some(order.into_iter().collect()), ..self }
    }

    /// Pairs the node named `start` in the old state with the one named `end` in the new.
    pub fn with_name_override(
        mut self,
        start: impl Into<Arc<str>>,
        end: impl Into<Arc<str>>,
    ) -> Self {
        self.name_overrides.push((start.into(), end.into()));
        self
    }

    /// How nodes change parents. One rule holds for a whole set: the outermost that is given.
    pub fn with_reparent(self, reparent: Reparent) -> Self {
        Self { reparent: Some(reparent), ..self }
    }

    fn new(body: Body) -> Self {
        Self {
            body,
            delay: Duration::ZERO,
            settings: Settings::default(),
            filter: Filter::default(),
            match_order: None,
            name_overrides: Vec::new(),
            reparent: None,
        }
    }

    fn add_target(&mut self, target: &TransitionTarget) {
        self.filter.targets.insert(target.clone());
        if let Body::Set { children, .. } = &mut self.body {
            children.iter_mut().for_each(|child| child.add_target(target));
        }
    }

    /// Itself and all inside it, each set before its children.
    fn members(&self) -> impl Iterator<Item = &Self> {
        let mut open = vec![self];
        std::iter::from_fn(move || {
            let member = open.pop()?;
            if let Body::Set { children, .. } = &member.body {
                open.extend(children.iter().rev());
            }
            Some(member)
        })
    }

    pub(crate) fn effects(&self) -> impl Iterator<Item = &dyn AnyEffect> {
        self.members().filter_map(|member| match &member.body {
            Body::Effect(effect) => Some(&**effect),
            Body::Set { .. } => None,
        })
    }

    pub(crate) fn match_order(&self) -> &[MatchKey] {
        let given = self.members().find_map(|member| member.match_order.as_deref());
        given.unwrap_or(&MatchKey::DEFAULT_ORDER)
    }

    pub(crate) fn name_overrides(&self) -> impl Iterator<Item = (&str, &str)> {
        let overrides = self.members().flat_map(|member| &member.name_overrides);
        overrides.map(|(start, end)| (&**start, &**end))
    }

    pub(crate) fn reparent(&self) -> Reparent {
        self.members().find_map(|member| member.reparent).unwrap_or_default()
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.members().try_for_each(|Self { settings, .. }| {
            require_finite(settings.epicenter.is_none_or(Point::is_finite), "an epicentre")?;
            let usable = settings.propagation.is_none_or(Propagation::is_usable);
            require_finite(usable, "the time that a propagation takes")?;
            let curve = settings.interpolator.as_ref();
            require_finite(curve.is_none_or(|curve| curve.sample(0.5).is_finite()), "a curve")
        })
    }
}

impl Default for Transition {
    fn default() -> Self {
        Self::auto()
    }
}
