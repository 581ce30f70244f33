//! A tree with a manual clock, and ways to ask what it shows.

use std::fmt::{Debug, Display};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rendernode_animation::{Animations, Interpolator};
use rendernode_transition::{EventKind, Scene, Transition, TransitionId, TransitionManager};
use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{
    Canvas, Content, Lanes, NodeId, Property, PropertyKey, Slot, Tree, Value, Visibility, prop,
};
use tracing::field::{Field, Visit};
use tracing::{Event, Metadata, Subscriber, span};

pub(crate) struct Rig {
    pub(crate) tree: Tree,
    pub(crate) animations: Animations,
    pub(crate) transitions: TransitionManager,
    pub(crate) root: NodeId,
}

impl Rig {
    /// An empty root of 400 by 600.
    pub(crate) fn new() -> Self {
        let mut tree = Tree::new();
        let root = tree.root();
        tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, 400.0, 600.0)).unwrap();
        Self { tree, animations: Animations::new(), transitions: TransitionManager::new(), root }
    }

    /// A node with no parent. Rectangles are given as x, y, width and height.
    pub(crate) fn create(&mut self, id: &str, bounds: [i32; 4]) -> NodeId {
        let node = self.tree.create();
        self.place(node, bounds);
        if !id.is_empty() {
            self.tree.set_id(node, id).unwrap();
        }
        node
    }

    pub(crate) fn add(&mut self, parent: NodeId, id: &str, bounds: [i32; 4]) -> NodeId {
        let node = self.create(id, bounds);
        self.tree.append(parent, node).unwrap();
        node
    }

    /// A square of 50 in the root.
    pub(crate) fn square(&mut self, x: i32, y: i32) -> NodeId {
        self.add(self.root, "", [x, y, 50, 50])
    }

    pub(crate) fn place(&mut self, node: NodeId, bounds: [i32; 4]) {
        self.set(node, prop::BOUNDS, rect(bounds));
    }

    pub(crate) fn set<T: Value>(&mut self, node: NodeId, property: Property<T>, value: T) {
        self.tree.set(node, property, value).unwrap();
    }

    pub(crate) fn get<T: Value>(&self, node: NodeId, property: Property<T>) -> T {
        self.tree.get(node, property).unwrap()
    }

    pub(crate) fn set_visible(&mut self, node: NodeId, visible: bool) {
        let visibility = if visible { Visibility::Visible } else { Visibility::Gone };
        self.tree.set_visibility(node, visibility).unwrap();
    }

    /// Gives a node content that offers these properties.
    pub(crate) fn offer<const N: usize>(
        &mut self,
        node: NodeId,
        values: [(PropertyKey, Lanes); N],
    ) {
        self.tree.set_content(node, Slot::Main, Offer(values.into())).unwrap();
    }

    pub(crate) fn begin(&mut self, transition: Transition) -> TransitionId {
        self.transitions.begin_delayed_transition(&mut self.tree, self.root, transition).unwrap()
    }

    pub(crate) fn go(&mut self, scene: &Scene, transition: Transition) -> TransitionId {
        self.transitions.go(&mut self.tree, scene, transition).unwrap()
    }

    pub(crate) fn frame(&mut self, millis: impl Into<f64>) -> &mut Self {
        self.animations.tick(&mut self.tree, ms(millis));
        while self.transitions.update(&mut self.tree, &mut self.animations) {}
        self
    }

    /// Runs frames until nothing moves, and checks that nothing is left behind.
    #[track_caller]
    pub(crate) fn settle(&mut self) {
        let mut now = self.animations.now().as_secs_f64() * 1e3;
        let limit = now + 60_000.0;
        while self.frame(now).transitions.is_running() || self.animations.is_running() {
            now += 50.0;
            assert!(now < limit, "it never comes to rest");
        }
        for node in self.tree.descendants(self.root) {
            assert_eq!(
                (
                    self.tree.overlay(node).next(),
                    self.tree.seated(node).next(),
                    self.tree.host(node)
                ),
                (None, None, None)
            );
            let visible = self.tree.visibility(node) == Ok(Visibility::Visible);
            assert_eq!(self.tree.style(node).unwrap().drawn, visible, "{node}");
            assert!(self.get(node, prop::PLACEMENT) == Default::default(), "{node} is displaced");
            for key in TOUCHED {
                assert!(!self.tree.is_held(node, key), "{node} still holds {}", key.name());
            }
        }
    }

    /// The box around a node on screen.
    pub(crate) fn screen(&self, node: NodeId) -> Rect {
        let size = self.get(node, prop::SIZE);
        self.tree.screen_transform(node).unwrap().map_rect(size.to_rect()).unwrap()
    }

    /// The opacity with which a node is drawn; `None` if it is not drawn.
    pub(crate) fn opacity(&self, node: NodeId) -> Option<f32> {
        self.tree.style(node).ok().filter(|style| style.drawn)?;
        let above =
            if node == self.root { 1.0 } else { self.opacity(self.tree.drawn_parent(node)?)? };
        Some(above * self.tree.shown(node).ok()?.opacity())
    }

    /// The nodes that are drawn, back to front.
    pub(crate) fn painted(&self) -> Vec<NodeId> {
        let (mut painted, mut open) = (Vec::new(), vec![self.root]);
        while let Some(node) = open.pop() {
            if self.tree.style(node).unwrap().drawn {
                painted.extend(Some(node).filter(|&node| !self.tree.is_rigging(node)));
                open.extend(self.tree.painting_order(node).into_iter().rev());
            }
        }
        painted
    }

    /// The nodes with this id that can be seen.
    pub(crate) fn seen(&self, id: &str) -> Vec<NodeId> {
        let has_id = |node: &NodeId| self.tree.keys(*node).unwrap().id.as_deref() == Some(id);
        self.painted()
            .into_iter()
            .filter(has_id)
            .filter(|&node| self.opacity(node) > Some(0.0))
            .collect()
    }

    pub(crate) fn events(&mut self) -> Vec<(TransitionId, EventKind)> {
        std::iter::from_fn(|| self.transitions.poll_event())
            .map(|e| (e.transition, e.kind))
            .collect()
    }
}

/// The node properties that stock transitions hold.
pub(crate) const TOUCHED: [PropertyKey; 11] = [
    prop::BOUNDS.key(),
    prop::TRANSLATION.key(),
    prop::SCALE.key(),
    prop::ROTATION.key(),
    prop::ALPHA.key(),
    prop::TRANSITION_ALPHA.key(),
    prop::ELEVATION.key(),
    prop::SCROLL.key(),
    prop::CLIP_RECT.key(),
    prop::REVEAL.key(),
    prop::PLACEMENT.key(),
];

struct Offer(Vec<(PropertyKey, Lanes)>);

impl Content for Offer {
    fn record(&mut self, _: &mut Canvas<'_>) {}

    fn property(&self, key: PropertyKey, _: Size) -> Option<Lanes> {
        self.0.iter().find(|offered| offered.0 == key).map(|offered| offered.1)
    }

    fn set_property(&mut self, key: PropertyKey, value: Lanes) {
        self.0.iter_mut().filter(|offered| offered.0 == key).for_each(|offered| offered.1 = value);
    }
}

pub(crate) fn ms(millis: impl Into<f64>) -> Duration {
    Duration::from_nanos((millis.into() * 1e6).round() as u64)
}

pub(crate) fn rect([x, y, width, height]: [i32; 4]) -> Rect {
    Rect::new(x.into(), y.into(), (x + width).into(), (y + height).into())
}

/// The same transition over 100 ms a stage, at a constant speed.
pub(crate) fn linear(transition: Transition) -> Transition {
    transition.with_duration(ms(100)).with_interpolator(Interpolator::LINEAR)
}

#[track_caller]
pub(crate) fn assert_near(got: impl Into<f64>, wanted: f64, tolerance: f64, context: impl Display) {
    let got = got.into();
    assert!(
        (got - wanted).abs() <= tolerance,
        "{got} is not within {tolerance} of {wanted}: {context}"
    );
}

#[track_caller]
pub(crate) fn assert_same_place(got: Rect, wanted: Rect, context: impl Display) {
    let edges = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1];
    let same = edges(got).into_iter().zip(edges(wanted)).all(|(a, b)| (a - b).abs() < 0.02);
    assert!(same, "{got:?} is not {wanted:?}: {context}");
}

/// The warnings that `action` gives.
pub(crate) fn warnings(action: impl FnOnce()) -> Vec<String> {
    let log = Log::default();
    tracing::subscriber::with_default(log.clone(), action);
    log.0.lock().unwrap().clone()
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<String>>>);

impl Visit for Log {
    fn record_debug(&mut self, _: &Field, value: &dyn Debug) {
        self.0.lock().unwrap().push(format!("{value:?}"));
    }
}

impl Subscriber for Log {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.is_event()
    }

    fn event(&self, event: &Event<'_>) {
        event.record(&mut self.clone());
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }

    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}
