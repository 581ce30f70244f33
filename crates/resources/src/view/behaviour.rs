//! What a view does by itself and under a finger, which a player acts on.

use std::sync::Arc;
use std::time::Duration;

use rendernode_animation::{AnimationId, Animations, Animator};
use rendernode_content::{Ripple, StateRule, States};
use rendernode_tree::{NodeId, prop};

use super::{View, extends};
use crate::motion::{Entrance, read_states};
use crate::{Attributes, widget};

/// How far a button and a floating one rise while they are pressed, in dp, and how long that takes.
const RISES: [f64; 2] = [4.0, 6.0];
const RISE_TIME: Duration = Duration::from_millis(100);

/// It is kept as the node's note.
#[derive(Clone, Debug, Default)]
pub(crate) struct Behaviour {
    pub(crate) is_clickable: bool,
    /// Whether its ripple spreads past its bounds.
    pub(crate) overflows: bool,
    pub(crate) states: States,
    pub(crate) animators: Arc<[(StateRule, Animator)]>,
    /// The last of those that was started.
    pub(crate) animation: Option<AnimationId>,
    /// The fade of its last ripple.
    pub(crate) fade: Option<AnimationId>,
    pub(crate) entrance: Option<Arc<Entrance>>,
    pub(crate) animates_changes: bool,
}

impl Behaviour {
    /// Which of the animators belongs to these states.
    pub(crate) fn case(&self, states: States) -> Option<usize> {
        self.animators.iter().position(|(rule, _)| rule.matches(states))
    }
}

/// `holder` is the node that holds the view's children.
pub(super) fn apply(view: &mut View<'_>, holder: NodeId) -> Option<()> {
    let (attributes, load, states) =
        (&view.attributes, &view.attributes.load, widget::states(view));
    let own = attributes.get("android:stateListAnimator");
    let animators = match attributes.has("android:stateListAnimator") {
        true => {
            own.and_then(|it| it.read_xml("a state list animator", |root| read_states(load, root)))
        }
        false => rise(attributes, view.class),
    };
    attributes.ignore(&["app:pressedTranslationZ"]);
    // The app's code makes views clickable. One that is dressed for a press is taken to be.
    let answers = ["Button", "ImageButton"].iter().any(|base| extends(view.class, base))
        || attributes.has("android:onClick")
        || view.tree.target(view.node, Ripple::OPACITY).is_ok()
        || animators
            .iter()
            .flatten()
            .any(|(rule, _)| rule.matches(states | States::PRESSED) != rule.matches(states));
    let entrance = attributes.get("android:layoutAnimation");
    let entrance = entrance
        .and_then(|it| it.read_xml("a layout animation", |root| Entrance::read(load, root)));
    let mut behaviour = Behaviour {
        is_clickable: attributes.boolean("android:clickable").unwrap_or(answers),
        overflows: !view.has_children && has_borderless_ripple(attributes),
        states,
        animators: animators.unwrap_or_default().into(),
        animation: None,
        fade: None,
        entrance: entrance.map(Arc::new),
        animates_changes: attributes.boolean("android:animateLayoutChanges") == Some(true),
    };
    if let Some(case) =
        behaviour.case(states).filter(|_| attributes.has("android:stateListAnimator"))
    {
        // A view appears as its animator leaves it.
        let mut animations = Animations::new();
        let started = animations.start(view.tree, view.node, &behaviour.animators[case].1);
        match load.tolerate(attributes.at(), started) {
            Some(id) => animations.end(view.tree, id),
            None => behaviour.animators = Arc::default(),
        }
    }
    if holder != view.node {
        let rows = Behaviour { entrance: behaviour.entrance.take(), ..Behaviour::default() };
        let kept = view.tree.set_note(holder, rows);
        view.require(kept)?;
    }
    let Behaviour { is_clickable, animators, entrance, animates_changes, .. } = &behaviour;
    if *is_clickable
        || !animators.is_empty()
        || entrance.is_some()
        || *animates_changes
        || states != States::NONE
    {
        let kept = view.tree.set_note(view.node, behaviour);
        view.require(kept)?;
    }
    Some(())
}

/// What a raised button does unless it is given an animator of its own.
fn rise(attributes: &Attributes<'_>, class: &str) -> Option<Vec<(StateRule, Animator)>> {
    let is_floating = class.ends_with("FloatingActionButton");
    let is_raised = class == "Button"
        && attributes.dimension("app:restingElevation").is_some_and(|it| it > 0.0);
    let usual = || RISES[usize::from(is_floating)] * attributes.load.density();
    let height = (is_floating || is_raised)
        .then(|| attributes.dimension("app:pressedTranslationZ").unwrap_or_else(usual))?;
    let to = |height: f64| {
        Animator::new().to(prop::TRANSLATION_Z, height as f32).with_duration(RISE_TIME)
    };
    Some(vec![(States::PRESSED.into(), to(height)), (States::NONE.into(), to(0.0))])
}

/// Whether the background or the foreground is a `<ripple>` with no layer and no mask.
fn has_borderless_ripple(attributes: &Attributes<'_>) -> bool {
    let values = ["android:background", "android:foreground"].into_iter();
    let mut roots =
        values.filter(|name| attributes.has(name)).filter_map(|name| attributes.get(name)?.root());
    roots.any(|root| &*root.name == "ripple" && root.children.is_empty())
}
