//! A tree with one node and a manual clock, and readers for the fixtures.

use std::time::Duration;

use rendernode_animation::{AnimationId, Animations, Animator, Interpolator};
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::{NodeId, Property, Tree, Value, prop};
use serde_json::Value as Json;

pub(crate) struct Rig {
    pub(crate) tree: Tree,
    pub(crate) animations: Animations,
    pub(crate) node: NodeId,
}

impl Rig {
    /// A node of 100 by 50 in a root of 400 by 300.
    pub(crate) fn new() -> Self {
        let mut tree = Tree::new();
        let node = tree.add_child(tree.root()).unwrap();
        tree.set(tree.root(), prop::BOUNDS, Rect::new(0.0, 0.0, 400.0, 300.0)).unwrap();
        tree.set(node, prop::BOUNDS, Rect::new(0.0, 0.0, 100.0, 50.0)).unwrap();
        Self { tree, animations: Animations::new(), node }
    }

    pub(crate) fn start(&mut self, animator: &Animator) -> AnimationId {
        self.animations.start(&mut self.tree, self.node, animator).unwrap()
    }

    pub(crate) fn tick(&mut self, millis: impl Into<f64>) {
        self.animations.tick(&mut self.tree, ms(millis));
    }

    pub(crate) fn get<T: Value>(&self, property: Property<T>) -> T {
        self.tree.get(self.node, property).unwrap()
    }

    pub(crate) fn target<T: Value>(&self, property: Property<T>) -> T {
        self.tree.target(self.node, property).unwrap()
    }

    /// Ticks, and reads the horizontal translation.
    pub(crate) fn x_at(&mut self, millis: impl Into<f64>) -> f32 {
        self.tick(millis);
        self.get(prop::TRANSLATION_X)
    }
}

pub(crate) fn ms(millis: impl Into<f64>) -> Duration {
    Duration::from_nanos((millis.into() * 1e6).round() as u64)
}

/// An animator that runs for 100 ms at a constant speed.
pub(crate) fn linear() -> Animator {
    Animator::new().with_duration(ms(100)).with_interpolator(Interpolator::LINEAR)
}

#[track_caller]
pub(crate) fn assert_near(
    got: impl Into<f64>,
    wanted: f64,
    tolerance: f64,
    context: impl std::fmt::Display,
) {
    let got = got.into();
    assert!(
        (got - wanted).abs() <= tolerance,
        "{got} is not within {tolerance} of {wanted}: {context}"
    );
}

pub(crate) fn cases(name: &str) -> Vec<Json> {
    let path = format!("{}/tests/fixtures/{name}.jsonl", env!("CARGO_MANIFEST_DIR"));
    let lines = std::fs::read_to_string(path).unwrap();
    let cases: Vec<_> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());
    cases
}

#[track_caller]
pub(crate) fn number(json: &Json) -> f64 {
    json.as_f64().unwrap()
}

#[track_caller]
pub(crate) fn list(json: &Json) -> &[Json] {
    json.as_array().unwrap()
}

pub(crate) fn point(json: &Json) -> Point {
    Point::new(number(&json[0]), number(&json[1]))
}

pub(crate) fn interpolator(name: &Json) -> Option<Interpolator> {
    Some(match name.as_str()? {
        "linear" => Interpolator::LINEAR,
        "accelerate" => Interpolator::ACCELERATE,
        "decelerate" => Interpolator::DECELERATE,
        "accelerateDecelerate" => Interpolator::ACCELERATE_DECELERATE,
        "anticipate" => Interpolator::ANTICIPATE,
        "overshoot" => Interpolator::OVERSHOOT,
        "anticipateOvershoot" => Interpolator::ANTICIPATE_OVERSHOOT,
        "bounce" => Interpolator::BOUNCE,
        "fastOutSlowIn" => Interpolator::FAST_OUT_SLOW_IN,
        "fastOutLinearIn" => Interpolator::FAST_OUT_LINEAR_IN,
        "linearOutSlowIn" => Interpolator::LINEAR_OUT_SLOW_IN,
        other => panic!("no interpolator is called {other}"),
    })
}
