//! Asks each effect for its tracks, and lays them all out on one timeline.

use std::any::Any;
use std::time::Duration;

use rendernode_animation::{Animations, Track};
use rendernode_tree::Tree;

use crate::comparison::Comparison;
use crate::effect::{AnyEffect, Context};
use crate::tracks::{Draft, Origin, Purpose};
use crate::transition::{Body, Settings};
use crate::{Presence, Propagation, Tracks, Transition};

/// What a propagation spreads over if the transition is given no duration.
const DEFAULT_DURATION: Duration = Duration::from_millis(300);

struct Scheduler<'a> {
    tree: &'a Tree,
    animations: &'a Animations,
    comparison: &'a Comparison,
    /// What each of the effects that are still to come captured at the start.
    captured: std::slice::Iter<'a, Box<dyn Any>>,
    draft: &'a mut Draft,
}

/// What a transition takes from the sets around it.
#[derive(Clone, Copy)]
struct Outer<'a> {
    settings: &'a Settings,
    admitted: &'a [bool],
    start: Duration,
    /// Only counts if there turns out to be something to wait for.
    delay: Duration,
    is_outermost: bool,
}

pub(super) fn schedule(
    transition: &Transition,
    captured: &[Box<dyn Any>],
    comparison: &Comparison,
    tree: &Tree,
    animations: &Animations,
    draft: &mut Draft,
) {
    let count = comparison.pairs.len();
    let mut scheduler =
        Scheduler { tree, animations, comparison, captured: captured.iter(), draft };
    let (settings, admitted) = (&Settings::default(), &vec![true; count]);
    let (start, delay) = (Duration::ZERO, Duration::ZERO);
    scheduler.add(transition, Outer { settings, admitted, start, delay, is_outermost: true });
}

impl Scheduler<'_> {
    /// Returns when the transition ends.
    fn add(&mut self, transition: &Transition, outer: Outer<'_>) -> Duration {
        let narrowed = (!transition.filter.is_open()).then(|| {
            let mut admitted = outer.admitted.to_vec();
            self.comparison.narrow(&mut admitted, &transition.filter, outer.is_outermost);
            admitted
        });
        let mut inner = Outer {
            settings: &outer.settings.or(&transition.settings),
            admitted: narrowed.as_deref().unwrap_or(outer.admitted),
            start: outer.start,
            delay: outer.delay.saturating_add(transition.delay),
            is_outermost: false,
        };
        match &transition.body {
            Body::Effect(effect) => self.add_effect(&**effect, inner),
            Body::Set { children, in_sequence } => {
                children.iter().fold(outer.start, |end, child| {
                    let end = end.max(self.add(child, inner));
                    if *in_sequence {
                        (inner.start, inner.delay) = (end, Duration::ZERO);
                    }
                    end
                })
            }
        }
    }

    fn add_effect(&mut self, effect: &dyn AnyEffect, outer: Outer<'_>) -> Duration {
        let Self { tree, animations, comparison, .. } = *self;
        let (settings, first) = (outer.settings, self.draft.tracks.len());
        let Some(captured) = self.captured.next() else { return outer.start };
        let path_motion = &settings.path_motion.clone().unwrap_or_default();
        let epicenter = settings.epicenter.and_then(|point| comparison.to_root_space(tree, point));
        let context = Context { tree, comparison, path_motion, epicenter };

        let carried = comparison.carried(outer.admitted, tree);
        for (index, &pair) in comparison.pairs.iter().enumerate() {
            let wanted = settings.only.is_none_or(|only| only == pair.presence);
            if wanted && outer.admitted[index] && !carried[index] {
                let mut tracks =
                    Tracks { context: &context, animations, draft: self.draft, pair: index };
                if let Err(error) = effect.animate_pair(&**captured, pair, &mut tracks) {
                    let node = context.subject(pair).node();
                    tracing::warn!("{} skips {node}: {error}", effect.name());
                }
            }
        }

        let duration = settings.spring.map(|spring| spring.duration()).or(settings.duration);
        let stagger = settings.propagation.map(|propagation| {
            self.stagger(&context, propagation, duration.unwrap_or(DEFAULT_DURATION), first)
        });
        let wait = outer.start.saturating_add(outer.delay);
        let time = |(index, (track, origin)): (usize, (&mut Track, &Origin))| {
            let stagger = stagger.as_ref().map_or(Duration::ZERO, |delays| delays[index]);
            track.set_delay(track.delay().saturating_add(wait).saturating_add(stagger));
            if let Some(duration) = duration {
                track.set_duration(duration);
            }
            match (settings.spring, &settings.interpolator) {
                (Some(spring), _) => track.set_spring(spring),
                (None, Some(interpolator)) => track.set_interpolator(interpolator.clone()),
                (None, None) => {}
            }
            (origin.purpose != Purpose::Pace).then(|| track.delay() + track.duration())
        };
        let tracks = self.draft.tracks[first..].iter_mut().zip(&self.draft.origins[first..]);
        tracks.enumerate().filter_map(time).max().unwrap_or(outer.start)
    }

    /// The delay of each track from `first` on. They are whole milliseconds, so that nodes at about
    /// the same distance share one evaluation of the curve.
    fn stagger(
        &self,
        context: &Context<'_>,
        propagation: Propagation,
        duration: Duration,
        first: usize,
    ) -> Vec<Duration> {
        let root = self.comparison.root_bounds();
        let epicenter = context.epicenter.unwrap_or(root.center());
        let origins = self.draft.origins[first..].iter();
        let delays: Vec<_> = origins
            .map(|origin| {
                let pair = self.comparison.pairs[origin.pair];
                let appearing = pair.presence == Presence::Appearing;
                let [start, _] = context.states(pair);
                let center = start.filter(|_| !appearing).unwrap_or(context.subject(pair)).center();
                let delay = propagation.delay(root, epicenter, center, appearing);
                // Halves go up, as on Android, also when rounding has left them a hair short.
                (delay * duration.as_secs_f64() * 1000.0 + 0.5 + 1e-9).floor() as i64
            })
            .collect();
        let least = delays.iter().copied().min().unwrap_or(0);
        delays.into_iter().map(|delay| Duration::from_millis(delay.abs_diff(least))).collect()
    }
}
