//! Random arguments, most of them sound and some at the ends of their types.

use rendernode::animation::{AnimationId, Fling};
use rendernode::kurbo::{Affine, Circle};
use rendernode::layout::{Axis, Rule};
use rendernode::peniko::Gradient;
use rendernode::prelude::*;
use rendernode::transition::{Propagation, TransitionId};
use rendernode::tree::{Lanes, PropertyKey};

const WILD: [f64; 12] = [
    f64::NAN,
    f64::INFINITY,
    -f64::INFINITY,
    f64::MAX,
    3e38,
    -3e38,
    1e19,
    1e7,
    -1.0,
    0.0,
    1e-30,
    1e-310,
];

const PROPERTIES: &[PropertyKey] = &[
    prop::BOUNDS.key(),
    prop::TRANSLATION.key(),
    prop::SCALE.key(),
    prop::ROTATION.key(),
    prop::ALPHA.key(),
    prop::ELEVATION.key(),
    prop::ROTATION_X.key(),
    prop::CAMERA_DISTANCE.key(),
    prop::PIVOT.key(),
    prop::SCROLL.key(),
    prop::CLIP_RECT.key(),
    prop::REVEAL.key(),
    prop::BLUR.key(),
    prop::BACKDROP_BLUR.key(),
    prop::ANIMATION_MATRIX.key(),
    prop::PADDING.key(),
    prop::BACKGROUND_COLOR.key(),
    prop::CORNER_RADIUS.key(),
    prop::STROKE_COLOR.key(),
    prop::STROKE_WIDTH.key(),
    prop::TINT.key(),
    prop::TEXT_SIZE.key(),
    prop::IMAGE_MATRIX.key(),
    prop::FRAME.key(),
];

pub(super) struct Dice {
    pub(super) rng: fastrand::Rng,
    /// Handles of each kind: live ones, ones that have gone stale, and one of another stage.
    pub(super) nodes: Vec<NodeId>,
    pub(super) animations: Vec<AnimationId>,
    pub(super) transitions: Vec<TransitionId>,
}

impl Dice {
    pub(super) fn new(seed: u64, stage: &Stage) -> Self {
        let (mut other, node) = crate::square();
        Self {
            rng: fastrand::Rng::with_seed(seed),
            nodes: vec![stage.root(), stage.root(), node],
            animations: vec![other.animate(node, &Animator::new()).unwrap()],
            transitions: vec![other.begin_transition(node, Transition::auto()).unwrap()],
        }
    }

    pub(super) fn pick<T: Clone>(&mut self, from: &[T]) -> T {
        self.rng.choice(from).unwrap().clone()
    }

    pub(super) fn node(&mut self) -> NodeId {
        *self.rng.choice(&self.nodes).unwrap()
    }

    pub(super) fn animation(&mut self) -> AnimationId {
        *self.rng.choice(self.animations.iter().rev().take(3)).unwrap()
    }

    pub(super) fn running(&mut self) -> TransitionId {
        *self.rng.choice(self.transitions.iter().rev().take(2)).unwrap()
    }

    pub(super) fn number(&mut self) -> f64 {
        if self.rng.u8(..6) == 0 {
            self.pick(&WILD)
        } else {
            self.rng.f64() * self.pick(&[1.0, 40.0])
        }
    }

    pub(super) fn float(&mut self) -> f32 {
        self.number() as f32
    }

    pub(super) fn pair(&mut self) -> (f64, f64) {
        (self.number(), self.number())
    }

    pub(super) fn rect(&mut self) -> Rect {
        let ((x, y), (width, height)) = (self.pair(), self.pair());
        Rect::new(x, y, x + width, y + height)
    }

    pub(super) fn color(&mut self) -> Color {
        Color::new([self.float(), 0.5, 0.5, self.float()])
    }

    pub(super) fn time(&mut self) -> Duration {
        let wild = [Duration::MAX, Duration::MAX / 2, Duration::ZERO, Duration::from_nanos(1)];
        if self.rng.u8(..3) == 0 { self.pick(&wild) } else { crate::ms(self.rng.u64(..200)) }
    }

    pub(super) fn property(&mut self) -> (PropertyKey, Lanes) {
        let key = self.pick(PROPERTIES);
        let used = key.kind().lanes();
        (key, std::array::from_fn(|lane| if lane < used { self.float() } else { 0.0 }))
    }

    pub(super) fn shape(&mut self) -> Shape {
        match self.rng.u8(..3) {
            0 => Shape::rounded_in(self.rect(), self.number()),
            1 => Circle::new(self.pair(), self.number()).into(),
            _ => rendernode::tree::Path::new(self.rect(), Default::default()).into(),
        }
    }

    pub(super) fn affine(&mut self) -> Affine {
        Affine::scale(self.number()).then_translate(self.pair().into())
    }

    pub(super) fn drawable(&mut self) -> Drawable {
        let shape = ShapeDrawable::rounded(self.number()).with_fill(self.color());
        let image = Image::from_rgba(2, 2, vec![200; 16]).unwrap();
        let colors = [self.color(), self.color()];
        match self.rng.u8(..7) {
            0 => shape
                .with_dashed_stroke(self.number(), colors[0], self.number(), self.number())
                .into(),
            1 => shape.with_size(self.pair()).with_padding(self.number()).into(),
            2 => shape
                .with_fill(Gradient::new_linear(self.pair(), self.pair()).with_stops(colors))
                .into(),
            3 => Drawable::from(image).with_insets(self.number()).with_alpha(self.float()),
            4 => Drawable::from(shape).with_rotation(self.number(), Region::BOUNDS),
            5 => Drawable::from(image).with_clip(self.shape()),
            _ => shape.into(),
        }
    }

    pub(super) fn params(&mut self) -> LayoutParams {
        let lengths = [
            self.number().into(),
            Length::MatchParent,
            Length::WrapContent,
            Length::MatchConstraint,
        ];
        let params = LayoutParams::new(self.pick(&lengths), self.pick(&lengths));
        match self.rng.u8(..7) {
            0 => params.with_margins(self.number()),
            1 => params.with_weight(self.number()),
            2 => params.with_ratio(self.number()),
            3 => params
                .align_both(Axis::Vertical, self.node())
                .with_bias(Axis::Vertical, self.number()),
            4 => params.with_circle(self.node(), self.number(), self.number()),
            5 => params.with_rule(Rule::below(self.node())),
            _ => params,
        }
    }

    fn curve(&mut self) -> Interpolator {
        let number = self.number();
        match self.rng.u8(..5) {
            0 => Interpolator::accelerate(number),
            1 => Interpolator::overshoot(number),
            2 => Interpolator::cycle(number),
            3 => Interpolator::custom(move |t| t * number),
            _ => Interpolator::cubic(0.5, number, 0.5, 1.0).unwrap_or_default(),
        }
    }

    fn spring(&mut self) -> Spring {
        Spring::new(self.float(), self.float()).unwrap_or_default()
    }

    fn repeat(&mut self) -> Repeat {
        self.pick(&[Repeat::Count(1), Repeat::Count(u32::MAX), Repeat::Forever])
    }

    pub(super) fn animator(&mut self) -> Animator {
        let (key, value) = self.property();
        let keyframes = Keyframes::new(self.pick(&[1.0, 1.0, 0.5, f64::NAN]), Some(value));
        let animator = Animator::new().through_lanes(key, keyframes);
        match self.rng.u8(..9) {
            0 => Animator::sequence([self.animator(), self.animator()]),
            1 => self.animator().with_delay(self.time()),
            2 => {
                animator.with_duration(self.time()).with_repeat(self.repeat(), RepeatMode::Reverse)
            }
            3 => animator.with_spring(self.spring()).with_least_visible_change(self.number()),
            4 => Animator::new()
                .by(prop::ROTATION, self.float())
                .with_spring(self.spring())
                .with_velocity(prop::ROTATION, self.float()),
            5 => Animator::fling(
                prop::SCROLL_Y,
                Fling::new(self.number())
                    .with_friction(self.number())
                    .with_bounds(-self.number(), self.number()),
            ),
            6 => Animator::frames([self.time(), self.time()]),
            _ => animator.with_duration(self.time()).with_interpolator(self.curve()),
        }
    }

    pub(super) fn tween(&mut self) -> Tween {
        let lengths = [TweenLength::Pixels(self.number()), TweenLength::OfParent(self.number())];
        let tween = match self.rng.u8(..5) {
            0 => Tween::set([self.tween(), self.tween()]),
            1 => Tween::alpha(self.float(), self.float()).with_repeat(self.repeat()),
            2 => Tween::scale(self.pair(), self.pair(), lengths).with_fill_after(true),
            3 => {
                Tween::rotate(self.number(), self.number(), lengths).with_interpolator(self.curve())
            }
            _ => Tween::translate(lengths, TweenLength::CENTER),
        };
        tween.with_duration(self.time()).with_start_offset(self.time())
    }

    pub(super) fn transition(&mut self) -> Transition {
        match self.rng.u8(..14) {
            0 => Transition::sequence([self.transition(), self.transition()]),
            1 => self.transition().with_duration(self.time()),
            2 => self.transition().with_delay(self.time()),
            3 => self.transition().with_interpolator(self.curve()),
            4 => self.transition().with_spring(self.spring()),
            5 => {
                self.transition().with_propagation(Propagation::CIRCULAR.with_speed(self.number()))
            }
            6 => self.transition().with_path_motion(PathMotion::arc()).excluding(self.node()),
            7 => Transition::explode().with_epicenter(self.pair()),
            8 => Transition::circular_reveal().with_epicenter(self.pair()),
            9 => Transition::shared_element().with_child(Transition::slide(Edge::Left)),
            10 => Transition::container_transform(),
            11 => Transition::change(self.property().0),
            _ => Transition::auto(),
        }
    }
}
