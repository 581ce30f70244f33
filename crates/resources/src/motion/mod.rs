//! The files that describe motion: `anim`, `animator`, `interpolator` and `transition`.

mod animator;
mod entrance;
mod interpolator;
mod keyframes;
mod targets;
pub(crate) mod transition;
mod tween;

use rendernode_animation::{
    AnimationId, Animations, Animator, Interpolator, Keyframes, Repeat, RepeatMode, Tween,
};
use rendernode_content::{Drawable, Frames, ImageView};
use rendernode_tree::{NodeId, Slot, Tree};

pub(crate) use self::animator::read_states;
pub(crate) use self::entrance::Entrance;
use crate::load::Load;
use crate::value::Value;
use crate::xml::Element;
use crate::{Attributes, Resources, Result, limits};

/// What a file in `anim` or `animator` can be played as.
enum Playable {
    Tween(Tween),
    Animator(Animator),
}

impl Resources {
    /// Loads an interpolator from `interpolator` or `anim`.
    pub fn interpolator(&self, name: &str) -> Result<Interpolator> {
        self.load("interpolator", name, |value| value.interpolator())
    }

    /// Loads a tween from `anim`.
    pub fn tween(&self, name: &str) -> Result<Tween> {
        self.load("anim", name, |value| {
            value.read_xml("a tween", |root| tween::read(&value.load, root))
        })
    }

    /// Loads a property animator from `animator` or `anim`.
    pub fn animator(&self, name: &str) -> Result<Animator> {
        self.load("animator", name, |value| {
            value.read_xml("an animator", |root| animator::read(&value.load, root))
        })
    }

    /// Loads an `<animator>` of numbers (`f32`) or colours, as [`Animations::start_value`] takes it.
    pub fn value_animator<T: rendernode_tree::Value>(
        &self,
        name: &str,
    ) -> Result<(Keyframes<T>, Animator)> {
        self.load("animator", name, |value| {
            value.read_xml("an animator", |root| animator::read_values(&value.load, root))
        })
    }

    /// Starts a tween or an animator on `node`, whichever the file holds.
    pub fn animate(
        &self,
        name: &str,
        tree: &mut Tree,
        animations: &mut Animations,
        node: NodeId,
    ) -> Result<AnimationId> {
        let playable = self.load("animator", name, |value| {
            value.read_xml("an animation", |root| playable(&value.load, root))
        })?;
        Ok(match playable {
            Playable::Tween(tween) => animations.start_tween(tree, node, &tween)?,
            Playable::Animator(animator) => animations.start(tree, node, &animator)?,
        })
    }
}

/// Starts every `<animation-list>` that `within` or a node below it shows. Those that are not
/// one-shot loop until they are cancelled.
pub fn start_frame_animations(
    tree: &mut Tree,
    animations: &mut Animations,
    within: NodeId,
) -> Result<Vec<AnimationId>> {
    tree.check(within)?;
    let lists = tree.descendants(within).filter_map(|node| {
        let frames =
            frames(tree, node).filter(|frames| frames.durations().any(|it| !it.is_zero()))?;
        let repeat = if frames.is_one_shot() { Repeat::Count(0) } else { Repeat::Forever };
        Some((node, Animator::frames(frames.durations()).with_repeat(repeat, RepeatMode::Restart)))
    });
    let lists: Vec<_> = lists.collect();
    lists.into_iter().map(|(node, animator)| Ok(animations.start(tree, node, &animator)?)).collect()
}

fn frames(tree: &Tree, node: NodeId) -> Option<&Frames> {
    [Slot::Main, Slot::Background, Slot::Foreground].into_iter().find_map(|slot| {
        let image = tree.content::<ImageView>(node, slot).and_then(ImageView::frames);
        image.or_else(|| tree.content::<Drawable>(node, slot)?.frames())
    })
}

fn playable(load: &Load<'_>, root: &Element) -> Option<Playable> {
    if is_animator(root) {
        animator::read(load, root).map(Playable::Animator)
    } else {
        tween::read(load, root).map(Playable::Tween)
    }
}

/// Tweens and animators both have a `<set>`, which only its contents tell apart.
fn is_animator(element: &Element) -> bool {
    match &*element.name {
        "set" if element.literal("android:ordering").is_some() => true,
        "set" => element.children.iter().any(|child| is_animator(child)),
        name => matches!(name, "animator" | "objectAnimator" | "selector"),
    }
}

/// Loads a file of `anim`, `animator` or `interpolator` as whatever it holds.
pub(crate) fn check(file: &Value<'_>) -> Option<()> {
    let load = &file.load;
    file.read_xml("an animation", |root| match &*root.name {
        "animator" => animator::check_values(load, root),
        "animation-list" => Some(()),
        "selector" => read_states(load, root).map(drop),
        "layoutAnimation" => Entrance::read(load, root).map(drop),
        name if name.ends_with("Interpolator") => interpolator::read(load, root).map(drop),
        _ => playable(load, root).map(drop),
    })
}

/// Reads one animation or transition. Playing costs far more than reading, so each counts as much
/// work.
fn part<T>(
    load: &Load<'_>,
    element: &Element,
    read: impl FnOnce(&Attributes<'_>) -> Option<T>,
) -> Option<T> {
    load.nested(element, || {
        load.spend(&element.at, limits::STEPS_PER_ANIMATION)?;
        let attributes = load.attributes(element);
        let part = read(&attributes)?;
        attributes.finish();
        Some(part)
    })
}

/// Warns of the children of an element that takes none.
fn refuse_children(attributes: &Attributes<'_>) {
    for child in &attributes.element.children {
        attributes.load.unsupported::<()>(child);
    }
}

fn repeat(attributes: &Attributes<'_>) -> Option<Repeat> {
    let count = attributes.get("android:repeatCount")?;
    if count.literal().is_some_and(|word| word.eq_ignore_ascii_case("infinite")) {
        return Some(Repeat::Forever);
    }
    Some(u32::try_from(count.integer()?).map_or(Repeat::Forever, Repeat::Count))
}

fn repeat_mode(attributes: &Attributes<'_>) -> Option<RepeatMode> {
    use RepeatMode::{Restart, Reverse};
    let mode = attributes.get("android:repeatMode")?;
    match mode.literal() {
        Some("1") => Some(Restart),
        Some("2") => Some(Reverse),
        _ => mode.choice(&[("restart", Restart), ("reverse", Reverse)]),
    }
}

/// `with(target, value)` if there is a value.
fn with<T, V>(target: T, value: Option<V>, with: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => with(target, value),
        None => target,
    }
}
