//! Tweens: animations of how a node is drawn, which leave its properties and its hit area alone.

use std::sync::Arc;
use std::time::Duration;

use rendernode_tree::kurbo::{Affine, Point, Size, Vec2};

use crate::score::Part;
use crate::shared::Shared;
use crate::time::{FOREVER, Nanos, Span, nanos};
use crate::{Blend, Interpolator, Repeat, RepeatMode, Result};

/// A distance along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TweenLength {
    /// In pixels.
    Pixels(f64),
    /// As a fraction of the node's size.
    OfSelf(f64),
    /// As a fraction of its parent's size.
    OfParent(f64),
}

impl TweenLength {
    /// No distance.
    pub const ZERO: Self = Self::Pixels(0.0);
    /// The middle of the node, as a pivot.
    pub const CENTER: [Self; 2] = [Self::OfSelf(0.5); 2];
}

/// The sizes that a tween's lengths refer to.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TweenSizes {
    /// The size of the node.
    pub node: Size,
    /// The size of its parent.
    pub parent: Size,
}

impl TweenSizes {
    /// A horizontal and a vertical length in pixels.
    pub fn resolve(self, [x, y]: [TweenLength; 2]) -> Vec2 {
        let resolve = |length, node: f64, parent: f64| match length {
            TweenLength::Pixels(pixels) => pixels,
            TweenLength::OfSelf(fraction) => fraction * node,
            TweenLength::OfParent(fraction) => fraction * parent,
        };
        let Self { node, parent } = self;
        Vec2::new(resolve(x, node.width, parent.width), resolve(y, node.height, parent.height))
    }
}

type MatrixFn = Shared<dyn Fn(f64, TweenSizes) -> Affine + Send + Sync>;
type AlphaFn = Shared<dyn Fn(f64) -> f32 + Send + Sync>;

#[derive(Clone, Debug)]
enum Effect {
    Matrix(MatrixFn),
    Alpha(AlphaFn),
}

/// Describes a tween, or a set of them. [`Animations::start_tween`] plays it.
///
/// As on Android, it has no duration until it is given one.
///
/// [`Animations::start_tween`]: crate::Animations::start_tween
#[derive(Clone, Debug)]
#[must_use]
pub struct Tween {
    /// `None` for a set.
    effect: Option<Effect>,
    children: Vec<Self>,
    settings: Settings,
    repeat: Repeat,
    fill_enabled: bool,
    shares_interpolator: bool,
}

/// What a set passes on to its children.
#[derive(Clone, Debug, Default)]
struct Settings {
    duration: Option<Duration>,
    start_offset: Duration,
    interpolator: Option<Interpolator>,
    mode: Option<RepeatMode>,
    fill_before: Option<bool>,
    fill_after: Option<bool>,
}

impl Tween {
    /// Multiplies the node's opacity.
    pub fn alpha(from: f32, to: f32) -> Self {
        Self::custom_alpha(move |fraction| from.blend(&to, fraction))
    }

    /// Moves the node from one offset to another, each given as x and y.
    pub fn translate(from: [TweenLength; 2], to: [TweenLength; 2]) -> Self {
        Self::custom(move |fraction, sizes| {
            Affine::translate(sizes.resolve(from).blend(&sizes.resolve(to), fraction))
        })
    }

    /// Scales the node about a pivot, measured from its top left corner.
    pub fn scale(from: impl Into<Vec2>, to: impl Into<Vec2>, pivot: [TweenLength; 2]) -> Self {
        let (from, to) = (from.into(), to.into());
        Self::custom(move |fraction, sizes| {
            let (Vec2 { x, y }, pivot) = (from.blend(&to, fraction), sizes.resolve(pivot));
            Affine::scale_non_uniform(x, y).pre_translate(-pivot).then_translate(pivot)
        })
    }

    /// Turns the node clockwise, in degrees, about a pivot measured from its top left corner.
    pub fn rotate(from: f64, to: f64, pivot: [TweenLength; 2]) -> Self {
        Self::custom(move |fraction, sizes| {
            let angle = from.blend(&to, fraction).to_radians();
            Affine::rotate_about(angle, Point::ZERO + sizes.resolve(pivot))
        })
    }

    /// Any matrix, as a pure function of the interpolated fraction.
    pub fn custom(matrix: impl Fn(f64, TweenSizes) -> Affine + Send + Sync + 'static) -> Self {
        Self { effect: Some(Effect::Matrix(Shared(Arc::new(matrix)))), ..Self::set([]) }
    }

    /// Any factor on the opacity, as a pure function of the interpolated fraction.
    pub fn custom_alpha(alpha: impl Fn(f64) -> f32 + Send + Sync + 'static) -> Self {
        Self { effect: Some(Effect::Alpha(Shared(Arc::new(alpha)))), ..Self::set([]) }
    }

    /// Plays `children` at once; the matrix of the first acts first.
    ///
    /// A duration, repeat mode, fill before or fill after that the set is given replaces theirs,
    /// and its start offset adds to theirs. Its own repeat count and fill enabled are not used.
    pub fn set(children: impl IntoIterator<Item = Self>) -> Self {
        Self {
            effect: None,
            children: children.into_iter().collect(),
            settings: Settings::default(),
            repeat: Repeat::Count(0),
            fill_enabled: false,
            shares_interpolator: true,
        }
    }

    /// Whether a set imposes its interpolator, even the default one, on its children. It does
    /// unless told otherwise.
    pub fn with_shared_interpolator(self, shares_interpolator: bool) -> Self {
        Self { shares_interpolator, ..self }
    }

    /// The length of one round.
    pub fn with_duration(mut self, duration: Duration) -> Self {
        self.settings.duration = Some(duration);
        self
    }

    /// The wait before each round. A tween with no duration does not wait.
    pub fn with_start_offset(mut self, offset: Duration) -> Self {
        self.settings.start_offset = offset;
        self
    }

    /// Its curve.
    pub fn with_interpolator(mut self, interpolator: Interpolator) -> Self {
        self.settings.interpolator = Some(interpolator);
        self
    }

    /// Plays again after the first round.
    pub fn with_repeat(self, repeat: Repeat) -> Self {
        Self { repeat, ..self }
    }

    /// Which way its repeats play.
    pub fn with_repeat_mode(mut self, mode: RepeatMode) -> Self {
        self.settings.mode = Some(mode);
        self
    }

    /// Makes it apply outside its own time only where fill before and fill after say so. Without
    /// this, it applies for as long as the node has it.
    pub fn with_fill_enabled(self, fill_enabled: bool) -> Self {
        Self { fill_enabled, ..self }
    }

    /// Whether it applies during its start offset; on by default. Only counts with fill enabled.
    pub fn with_fill_before(mut self, fill: bool) -> Self {
        self.settings.fill_before = Some(fill);
        self
    }

    /// Whether the node keeps the tween's last look when it has ended; off by default.
    pub fn with_fill_after(mut self, fill: bool) -> Self {
        self.settings.fill_after = Some(fill);
        self
    }

    pub(crate) fn flatten(&self) -> Result<FlatTween> {
        let mut layers = Vec::new();
        self.collect(&Settings::default(), &mut layers)?;
        let length = layers.iter().map(|layer| layer.span.end()).max().unwrap_or(0);
        let dropped = (self.settings.fill_after != Some(true)).then_some(length);
        Ok(FlatTween { layers: layers.into(), length, dropped })
    }

    fn collect(&self, outer: &Settings, layers: &mut Vec<Layer>) -> Result<()> {
        let own = &self.settings;
        let easing = outer.interpolator.clone().or_else(|| own.interpolator.clone());
        let easing = easing.unwrap_or_default();
        let settings = Settings {
            duration: outer.duration.or(own.duration),
            start_offset: outer.start_offset.saturating_add(own.start_offset),
            interpolator: self.shares_interpolator.then(|| easing.clone()),
            mode: outer.mode.or(own.mode),
            fill_before: outer.fill_before.or(own.fill_before),
            fill_after: outer.fill_after.or(own.fill_after),
        };
        let Some(effect) = self.effect.clone() else {
            return self.children.iter().try_for_each(|child| child.collect(&settings, layers));
        };
        easing.validate()?;
        let duration = nanos(settings.duration.unwrap_or_default());
        let offset = if duration == 0 { 0 } else { nanos(settings.start_offset) };
        let (repeat, mode) = (self.repeat, settings.mode.unwrap_or_default());
        layers.push(Layer {
            effect,
            span: Span { repeat, mode, ..Span::once(0, (offset + duration).min(FOREVER)) },
            offset,
            easing,
            before: !self.fill_enabled || settings.fill_before.unwrap_or(true),
            after: !self.fill_enabled || settings.fill_after.unwrap_or(false),
        });
        Ok(())
    }
}

/// A tween with the rules of its sets applied.
#[derive(Clone, Debug)]
pub(crate) struct FlatTween {
    layers: Arc<[Layer]>,
    length: Nanos,
    /// When it stops applying, unless it fills after.
    dropped: Option<Nanos>,
}

#[derive(Debug)]
struct Layer {
    effect: Effect,
    /// A round is the offset and then the duration.
    span: Span,
    offset: Nanos,
    easing: Interpolator,
    /// Whether it applies while it waits, and once it has ended.
    before: bool,
    after: bool,
}

impl Layer {
    fn fraction(&self, time: Nanos) -> Option<f64> {
        if self.span.period == 0 {
            let applies = time <= 0 || self.after;
            return applies.then(|| self.easing.sample(self.span.progress(time, false)));
        }
        let (round, within) = self.span.locate(time, false);
        if (within < self.offset && !self.before) || (time > self.span.end() && !self.after) {
            return None;
        }
        let moving = (self.span.period - self.offset).max(1);
        let progress = (within - self.offset).max(0) as f64 / moving as f64;
        Some(self.easing.sample(if self.span.is_mirrored(round) {
            1.0 - progress
        } else {
            progress
        }))
    }
}

impl FlatTween {
    /// The timeline of its events.
    pub(crate) fn part(&self) -> Part {
        let opens = self.layers.iter().map(|layer| if layer.before { 0 } else { layer.offset });
        let span = match &self.layers[..] {
            [only] => only.span,
            _ => Span::once(0, self.length),
        };
        Part { opens: opens.min().unwrap_or(0), ..Part::linear(span) }
    }

    pub(crate) fn has_matrix(&self) -> bool {
        self.layers.iter().any(|layer| matches!(layer.effect, Effect::Matrix(_)))
    }

    pub(crate) fn matrix(&self, time: Nanos, sizes: TweenSizes) -> Affine {
        self.layers_at(time).fold(Affine::IDENTITY, |earlier, layer| match &layer.effect {
            Effect::Matrix(matrix) => {
                layer.fraction(time).map_or(earlier, |f| (matrix.0)(f, sizes) * earlier)
            }
            Effect::Alpha(_) => earlier,
        })
    }

    pub(crate) fn alpha(&self, time: Nanos) -> f32 {
        let alpha = |layer: &Layer| match &layer.effect {
            Effect::Alpha(alpha) => layer.fraction(time).map(|fraction| (alpha.0)(fraction)),
            Effect::Matrix(_) => None,
        };
        self.layers_at(time).filter_map(alpha).product()
    }

    fn layers_at(&self, time: Nanos) -> impl Iterator<Item = &Layer> {
        let applies = self.dropped.is_none_or(|dropped| time < dropped);
        self.layers.iter().filter(move |_| applies)
    }
}
