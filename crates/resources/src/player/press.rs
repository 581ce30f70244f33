//! Views under a finger: their states, the animators that those start, and their ripples.

use std::time::Duration;

use rendernode_animation::{Animator, Interpolator};
use rendernode_content::{Ripple, States};
use rendernode_input::Gesture;
use rendernode_tree::kurbo::Point;
use rendernode_tree::{NodeId, Tree};

use super::Engines;
use crate::Result;
use crate::view::Behaviour;

/// A ripple does not fade out before it has spread.
const SPREAD: Duration = Duration::from_millis(225);
const FADE_IN: Duration = Duration::from_millis(75);
const FADE_OUT: Duration = Duration::from_millis(150);

/// A view that is pressed.
#[derive(Debug)]
pub(super) struct Press {
    node: NodeId,
    since: Duration,
    /// It and the views inside that are pressed with it, each with its states before.
    views: Vec<(NodeId, States)>,
}

pub(super) fn follow(
    engines: &mut Engines<'_>,
    presses: &mut Vec<Press>,
    gesture: &Gesture,
) -> Result<()> {
    let now = engines.animations.now();
    match *gesture {
        Gesture::Press { node, local, .. } if is_clickable(engines.tree, node) => {
            let mut views = Vec::new();
            gather(engines.tree, node, &mut views);
            if !views[0].1.contains(States::DISABLED) {
                views.iter().try_for_each(|&(view, states)| {
                    set_states(engines, view, states | States::PRESSED)
                })?;
                presses.push(Press { node, since: now, views });
                ripple(engines, node, local)?;
            }
        }
        Gesture::Click { node, .. }
        | Gesture::Cancel { node, .. }
        | Gesture::DragStart { node, .. } => {
            for Press { since, views, .. } in presses.extract_if(.., |press| press.node == node) {
                for (view, states) in views {
                    if engines.tree.contains(view) {
                        set_states(engines, view, states)?;
                    }
                }
                if engines.tree.target(node, Ripple::OPACITY).is_ok() {
                    let fade = linear(FADE_OUT)
                        .to(Ripple::OPACITY, 0.0)
                        .with_delay((since + SPREAD).saturating_sub(now));
                    let id = engines.animations.start(engines.tree, node, &fade)?;
                    engines.tree.set_note(
                        node,
                        Behaviour {
                            fade: Some(id),
                            ..engines.tree.note::<Behaviour>(node).cloned().unwrap_or_default()
                        },
                    )?;
                }
            }
        }
        _ => {}
    }
    Ok(())
}

pub(super) fn set_states(engines: &mut Engines<'_>, node: NodeId, states: States) -> Result<()> {
    let Engines { tree, animations, .. } = engines;
    rendernode_content::set_states(tree, node, states)?;
    let mut behaviour = tree.note::<Behaviour>(node).cloned().unwrap_or_default();
    let (before, case) = (behaviour.case(behaviour.states), behaviour.case(states));
    if case != before {
        behaviour.animation.take().into_iter().for_each(|id| animations.cancel(tree, id));
        // One for a property that the view lacks has nothing to play.
        behaviour.animation =
            case.and_then(|it| animations.start(tree, node, &behaviour.animators[it].1).ok());
    }
    Ok(tree.set_note(node, Behaviour { states, ..behaviour })?)
}

fn is_clickable(tree: &Tree, node: NodeId) -> bool {
    tree.note::<Behaviour>(node).is_some_and(|it| it.is_clickable)
}

/// As on Android, a press goes on to the views inside that are not clickable themselves.
fn gather(tree: &Tree, node: NodeId, views: &mut Vec<(NodeId, States)>) {
    views.push((node, tree.note::<Behaviour>(node).map_or(States::NONE, |it| it.states)));
    tree.children(node)
        .filter(|&it| !is_clickable(tree, it))
        .for_each(|it| gather(tree, it, views));
}

fn ripple(
    Engines { tree, animations, .. }: &mut Engines<'_>,
    node: NodeId,
    origin: Point,
) -> Result<()> {
    if tree.target(node, Ripple::OPACITY).is_err() || !origin.is_finite() {
        return Ok(());
    }
    let Behaviour { overflows, fade, .. } =
        tree.note::<Behaviour>(node).cloned().unwrap_or_default();
    // The last ripple's fade may still be waiting for its turn.
    fade.into_iter().for_each(|id| animations.cancel(tree, id));
    if overflows {
        tree.set_clip_to_bounds(node, false)?;
    }
    tree.set(node, Ripple::ORIGIN, origin)?;
    let spread = Animator::new().between(Ripple::SPREAD, 0.0, 1.0).with_duration(SPREAD);
    animations.start(tree, node, &spread.with_interpolator(Interpolator::FAST_OUT_SLOW_IN))?;
    animations.start(tree, node, &linear(FADE_IN).to(Ripple::OPACITY, 1.0))?;
    Ok(())
}

fn linear(duration: Duration) -> Animator {
    Animator::new().with_duration(duration).with_interpolator(Interpolator::LINEAR)
}
