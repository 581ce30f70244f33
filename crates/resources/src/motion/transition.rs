//! `res/transition`: transitions, their sets and paths, and the rules of a manager.

use std::sync::Arc;

use rendernode_animation::PathMotion;
use rendernode_transition::{Edge, MatchKey, Presence, Reparent, Transition, TransitionManager};
use rustc_hash::FxHashMap;

use super::{part, refuse_children, targets, with};
use crate::diagnostic::quote;
use crate::load::Load;
use crate::value::{Data, Value};
use crate::xml::Element;
use crate::{Attributes, ClassError, Resources, Result};

type Class<T> = Arc<dyn Fn(&Attributes<'_>) -> Result<T, ClassError> + Send + Sync>;

/// The classes that a program has registered, by full name.
#[derive(Clone, Default)]
pub(crate) struct TransitionClasses {
    transitions: FxHashMap<Arc<str>, Class<Transition>>,
    path_motions: FxHashMap<Arc<str>, Class<PathMotion>>,
}

struct Rule {
    from: Option<Arc<str>>,
    to: Arc<str>,
    transition: Transition,
}

impl Resources {
    /// Loads a transition.
    pub fn transition(&self, name: &str) -> Result<Transition> {
        self.load("transition", name, |value| value.transition())
    }

    /// Whether a file of `transition` holds a `<transitionManager>`'s rules, and not a transition.
    pub fn holds_transition_rules(&self, name: &str) -> Result<bool> {
        self.load("transition", name, |value| {
            value.read_xml("a transition", |root| Some(&*root.name == "transitionManager"))
        })
    }

    /// Adds the rules of a `<transitionManager>` file to `manager`. They know a scene by the name
    /// of its layout, so give each scene that name.
    pub fn add_transition_rules(&self, name: &str, manager: &mut TransitionManager) -> Result<()> {
        let rules = self.load("transition", name, |value| {
            value.read_xml("a transition manager", |root| rules(&value.load, root))
        })?;
        for Rule { from, to, transition } in rules {
            manager.add_rule(from.as_deref(), &to, transition);
        }
        Ok(())
    }

    /// Registers the class of a `<transition class="...">`. Its duration, delay, curve, targets and
    /// path are set on what `build` returns.
    #[must_use]
    pub fn with_transition_class(
        mut self,
        class: &str,
        build: impl Fn(&Attributes<'_>) -> Result<Transition, ClassError> + Send + Sync + 'static,
    ) -> Self {
        self.transition_classes.transitions.insert(class.into(), Arc::new(build));
        self
    }

    /// Registers the class of a `<pathMotion class="...">`.
    #[must_use]
    pub fn with_path_motion_class(
        mut self,
        class: &str,
        build: impl Fn(&Attributes<'_>) -> Result<PathMotion, ClassError> + Send + Sync + 'static,
    ) -> Self {
        self.transition_classes.path_motions.insert(class.into(), Arc::new(build));
        self
    }
}

/// Loads a file of `transition` as whatever it holds.
pub(crate) fn check(file: &Value<'_>) -> Option<()> {
    file.read_xml("a transition", |root| match &*root.name {
        "transitionManager" => rules(&file.load, root).map(drop),
        _ => read(&file.load, root).map(drop),
    })
}

impl Value<'_> {
    fn transition(&self) -> Option<Transition> {
        self.read_xml("a transition", |root| match &*root.name {
            "transitionManager" => {
                self.load.fail(&root.at, "this file holds a manager's rules, not a transition")
            }
            _ => read(&self.load, root),
        })
    }

    fn scene_name(&self) -> Option<Arc<str>> {
        match &self.data {
            Data::File(file) if file.kind == "layout" => Some(file.name.clone()),
            _ => self.mismatch("a layout"),
        }
    }
}

fn rules(load: &Load<'_>, root: &Element) -> Option<Vec<Rule>> {
    if &*root.name != "transitionManager" {
        return load.fail(&root.at, "a file of rules starts with <transitionManager>");
    }
    let rule = |attributes: &Attributes<'_>| {
        let from = match attributes.has("android:fromScene") {
            true => Some(attributes.get("android:fromScene")?.scene_name()?),
            false => None,
        };
        let to = attributes.required("android:toScene")?.scene_name()?;
        Some(Rule {
            from,
            to,
            transition: attributes.required("android:transition")?.transition()?,
        })
    };
    let rules = root.children.iter().filter_map(|child| match &*child.name {
        "transition" => part(load, child, rule),
        _ => load.unsupported(child),
    });
    Some(rules.collect())
}

fn read(load: &Load<'_>, element: &Element) -> Option<Transition> {
    part(load, element, |attributes| {
        let mut transition = match &*element.name {
            "transition" => by_class(attributes)?,
            tag => stock(tag, attributes).or_else(|| load.unsupported(element))?,
        };
        transition =
            with(transition, attributes.duration("android:duration"), Transition::with_duration);
        transition =
            with(transition, attributes.duration("android:startDelay"), Transition::with_delay);
        let curve = attributes.interpolator("android:interpolator");
        transition = with(transition, curve, Transition::with_interpolator);
        transition = with(transition, match_order(attributes), Transition::with_match_order);

        // In the file's order, since a set hands its targets only to the children that it has.
        let is_set = matches!(&*element.name, "transitionSet" | "autoTransition");
        Some(element.children.iter().fold(transition, |transition, child| match &*child.name {
            "targets" => targets::apply(load, child, transition),
            "arcMotion" | "patternPathMotion" | "pathMotion" => {
                with(transition, part(load, child, path_motion), Transition::with_path_motion)
            }
            _ if is_set => with(transition, read(load, child), Transition::with_child),
            _ => load.unsupported(child).unwrap_or(transition),
        }))
    })
}

fn stock(tag: &str, attributes: &Attributes<'_>) -> Option<Transition> {
    Some(match tag {
        "transitionSet" => {
            let orderings = [("together", false), ("sequential", true)];
            match attributes.choice("android:transitionOrdering", &orderings) {
                Some(true) => Transition::sequence([]),
                _ => Transition::together([]),
            }
        }
        "autoTransition" => Transition::auto(),
        "fade" => limited(Transition::fade(), attributes),
        "explode" => limited(Transition::explode(), attributes),
        "slide" => {
            let [start, end] =
                match attributes.load.resources.table.configuration.is_right_to_left() {
                    true => [Edge::Right, Edge::Left],
                    false => [Edge::Left, Edge::Right],
                };
            let edges = [
                ("left", Edge::Left),
                ("top", Edge::Top),
                ("right", Edge::Right),
                ("bottom", Edge::Bottom),
                ("start", start),
                ("end", end),
            ];
            let edge = attributes.choice("android:slideEdge", &edges).unwrap_or_default();
            limited(Transition::slide(edge), attributes)
        }
        "changeBounds" => match attributes.boolean("android:resizeClip") {
            Some(true) => Transition::change_bounds_by_clip(),
            _ => Transition::change_bounds(),
        },
        "changeTransform" => {
            let flags = ["android:reparent", "android:reparentWithOverlay"];
            let reparent = match flags.map(|flag| attributes.boolean(flag)) {
                [Some(false), _] => Some(Reparent::Ignore),
                [_, Some(false)] => Some(Reparent::InPlace),
                _ => None,
            };
            with(Transition::change_transform(), reparent, Transition::with_reparent)
        }
        "changeClipBounds" => Transition::change_clip_bounds(),
        "changeImageTransform" => Transition::change_image_transform(),
        "changeScroll" => Transition::change_scroll(),
        "recolor" => Transition::recolor(),
        _ => return None,
    })
}

/// Limits a transition to the views that appear or that disappear, if the element says so.
fn limited(transition: Transition, attributes: &Attributes<'_>) -> Transition {
    let (appearing, disappearing) = (Some(Presence::Appearing), Some(Presence::Disappearing));
    let modes = [("mode_in", appearing), ("mode_out", disappearing)];
    let modes = attributes.get("android:transitionVisibilityMode").and_then(|it| it.flags(&modes));
    let mode = modes.and_then(|modes| modes.into_iter().reduce(|a, b| a.filter(|_| a == b))?);
    let fadings = [("fade_in", appearing), ("fade_out", disappearing), ("fade_in_out", None)];
    let fading = attributes.choice("android:fadingMode", &fadings);
    with(transition, fading.unwrap_or(mode), Transition::only)
}

fn match_order(attributes: &Attributes<'_>) -> Option<Vec<MatchKey>> {
    let keys = [
        ("name", MatchKey::Name),
        ("viewName", MatchKey::Name),
        ("instance", MatchKey::Instance),
        ("id", MatchKey::Id),
        ("itemId", MatchKey::ItemId),
    ];
    let order = attributes.get("android:matchOrder")?;
    let words = order.text()?.split(',').map(str::trim).filter(|word| !word.is_empty());
    words.take(keys.len()).map(|word| order.pick(word, &keys)).collect()
}

fn by_class(attributes: &Attributes<'_>) -> Option<Transition> {
    let class = attributes.required("class")?;
    let class = class.text()?;
    if let Some(build) = attributes.load.resources.transition_classes.transitions.get(class) {
        return construct(class, build, attributes);
    }
    let known = match class {
        "com.google.android.material.transition.MaterialContainerTransform"
        | "com.google.android.material.transition.platform.MaterialContainerTransform" => {
            Some(Transition::container_transform())
        }
        _ => framework_tag(class).and_then(|tag| stock(&tag, attributes)),
    };
    Some(known.unwrap_or_else(|| {
        attributes.warn(format!("unknown transition class {} animates nothing", quote(class)));
        attributes.take_unread().for_each(drop);
        Transition::none()
    }))
}

/// The element that stands for a class of the framework: `fade` for `android.transition.Fade`.
fn framework_tag(class: &str) -> Option<String> {
    let packages = ["android.transition.", "androidx.transition.", "android.support.transition."];
    let name = packages.into_iter().find_map(|package| class.strip_prefix(package))?;
    let (first, rest) = name.split_at_checked(1)?;
    Some(first.to_ascii_lowercase() + rest)
}

fn construct<T>(class: &str, build: &Class<T>, attributes: &Attributes<'_>) -> Option<T> {
    let built =
        build(attributes).map_err(|error| format!("cannot build {}: {error}", quote(class)));
    attributes.load.require(attributes.at(), built)
}

fn path_motion(attributes: &Attributes<'_>) -> Option<PathMotion> {
    refuse_children(attributes);
    let mut tag = attributes.element.name.to_string();
    if tag == "pathMotion" {
        let class = attributes.required("class")?;
        let class = class.text()?;
        if let Some(build) = attributes.load.resources.transition_classes.path_motions.get(class) {
            return construct(class, build, attributes);
        }
        tag = framework_tag(class).unwrap_or_else(|| class.to_owned());
    }
    let angle = |name, default| attributes.float(name).unwrap_or(default);
    let motion = match tag.as_str() {
        "arcMotion" => PathMotion::arc_with_angles(
            angle("android:minimumHorizontalAngle", 0.0),
            angle("android:minimumVerticalAngle", 0.0),
            angle("android:maximumAngle", 70.0),
        ),
        "patternPathMotion" => {
            PathMotion::pattern(&attributes.required("android:patternPathData")?.path()?)
        }
        class => {
            attributes.warn(format!("unknown path motion class {} is ignored", quote(class)));
            return None;
        }
    };
    attributes.load.tolerate(attributes.at(), motion)
}
