//! The transition that plays a motion scene.
//!
//! Every course is worked out from the scene's start to its end, as a function of progress. Played
//! backward, only the progress is turned round.

use std::sync::{Arc, OnceLock};

use rendernode_animation::{Endpoint, Interpolator, Track};
use rendernode_transition::{Capture, Change, Effect, Presence, Result, Tracks};
use rendernode_tree::{Color, Lanes, NodeId, Property, PropertyKey, Tree, Value, prop};

use super::MotionScene;
use super::course::{Delays, Pace, Role};

pub(super) struct Motion {
    /// The scene, and those that it drives.
    parts: Vec<Part>,
}

struct Part {
    scene: MotionScene,
    /// Whether it is played from its end to its start.
    backward: bool,
    delays: OnceLock<Delays>,
}

impl Part {
    /// The first call must come while the tree is laid out at the scene's end.
    fn delays(&self, tree: &Tree) -> &Delays {
        let corner = |node| tree.target(node, prop::POSITION).unwrap_or_default();
        self.delays.get_or_init(|| self.scene.delays(tree, corner))
    }
}

impl Motion {
    /// `tree` is at the end that the scene sets off from.
    pub(super) fn new(scene: &MotionScene, to: Endpoint, tree: &Tree) -> Self {
        let driven = scene.driven.iter().filter(|(_, [start, end])| start != end);
        let driven = driven.map(|(scene, [start, _])| (scene, *start == Endpoint::End));
        let parts = std::iter::once((scene, false)).chain(driven).map(|(scene, turned)| {
            let backward = (to == Endpoint::Start) != turned;
            let part = Part { scene: scene.clone(), backward, delays: OnceLock::new() };
            if backward {
                part.delays(tree);
            }
            part
        });
        Self { parts: parts.collect() }
    }

    /// Of nodes deeper than a container's children, a scene says nothing.
    fn role(&self, tree: &Tree, node: NodeId) -> (Role<'_>, &Part) {
        match self.parts.iter().find(|part| Some(part.scene.container) == tree.parent(node)) {
            Some(part) => (part.scene.role(tree, node), part),
            None => (Role::default(), &self.parts[0]),
        }
    }
}

impl Effect for Motion {
    type Values = Vec<(PropertyKey, Lanes)>;

    fn capture(&self, node: Capture<'_>) -> Option<Self::Values> {
        let keys = self.role(node.tree(), node.node()).0.properties();
        Some(keys.into_iter().filter_map(|key| Some((key, node.lanes(key)?))).collect())
    }

    fn animate(&self, change: &Change<'_, Self::Values>, tracks: &mut Tracks<'_>) -> Result<()> {
        let (tree, node) = (change.tree(), change.node());
        let (role, part) = self.role(tree, node);
        let view = Arc::new(View {
            node,
            backward: part.backward,
            whole: self.parts[0].scene.interpolator.clone(),
            pace: role.pace(part.delays(tree).get(&node).copied()),
        });
        if let Some(bounds) = change.bounds() {
            let parent = tree.parent(node).and_then(|it| tree.target(it, prop::SIZE).ok());
            let way = Arc::new(role.way(view.forward(bounds), parent.unwrap_or_default())?);
            if way.resizes() {
                let way = way.clone();
                tracks.push(view.track(prop::SIZE, move |at| way.size(at)));
            }
            if way.moves {
                tracks.push(view.track(prop::POSITION, move |at| way.corner(at)));
            }
        }

        let drawn = change.start().filter(|start| start.is_drawn());
        let shown = drawn.map_or(0.0, |start| start.get(prop::TRANSITION_ALPHA));
        let mut fade = match change.presence() {
            Presence::Staying => None,
            Presence::Appearing => Some((shown, 1.0)),
            Presence::Disappearing => {
                tracks.keep();
                Some((shown, 0.0))
            }
        };
        let (before, after) = change.values().map_or((&[][..], &[][..]), |(a, b)| (&a[..], &b[..]));
        for &(key, mut to) in after {
            let Some(&(_, mut from)) = before.iter().find(|(other, _)| *other == key) else {
                continue;
            };
            // A hidden end is an alpha of zero on the same curve as the keys.
            if let Some((start, end)) = fade.take_if(|_| key == prop::ALPHA.key()) {
                (from[0], to[0]) = (from[0] * start, to[0] * end);
            }
            let Some(course) = role.course(key, view.forward((from, to))) else { continue };
            tracks.push(match (key.typed::<f32>(), key.typed::<Color>()) {
                (Some(number), _) => view.track(number, move |at| course.at(at)[0]),
                (_, Some(color)) => view.track(color, move |at| Color::from_lanes(course.at(at))),
                _ => view.paced(Track::from_lanes(node, key, from, to)),
            });
        }
        if let Some((from, to)) = fade {
            tracks.push(view.paced(Track::new(node, prop::TRANSITION_ALPHA, from, to)));
        }
        Ok(())
    }
}

/// Makes the tracks of one node.
struct View {
    node: NodeId,
    backward: bool,
    whole: Interpolator,
    pace: Pace,
}

impl View {
    /// An old and a new value, as those at the scene's start and end.
    fn forward<T>(&self, (old, new): (T, T)) -> [T; 2] {
        if self.backward { [new, old] } else { [old, new] }
    }

    /// From the fraction of the transition to the view's own progress.
    fn progress(&self, fraction: f64) -> f64 {
        self.pace.at(self.whole.sample(if self.backward { 1.0 - fraction } else { fraction }))
    }

    /// Gives the view's pace to a track that goes straight from its old value to its new one.
    fn paced(self: &Arc<Self>, mut track: Track) -> Track {
        let view = self.clone();
        track.set_interpolator(Interpolator::custom(move |fraction| match view.backward {
            true => 1.0 - view.progress(fraction),
            false => view.progress(fraction),
        }));
        track
    }

    fn track<T: Value>(
        self: &Arc<Self>,
        property: Property<T>,
        course: impl Fn(f64) -> T + Send + Sync + 'static,
    ) -> Track {
        let view = self.clone();
        let mut track = Track::from_fn(self.node, property, move |it| course(view.progress(it)));
        track.set_interpolator(Interpolator::LINEAR);
        track
    }
}
