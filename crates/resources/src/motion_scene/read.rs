//! `<MotionScene>` files, and the views that name them.

use std::sync::Arc;

use rendernode_animation::{Endpoint, Interpolator};
use rendernode_content::set_background;
use rendernode_layout::{ConstraintSet, Direction, Layout};
use rendernode_tree::{Color, Lanes, NodeId, Slot, Tree, Value as _, prop};
use rustc_hash::FxHashMap;

use super::keys::{self, Keys, ViewKeys};
use super::touch::{self, Click, Cues, Swipe};
use super::{Attached, DEFAULT_DURATION, MotionScene, PROGRESS, SharedState, index};
use crate::diagnostic::quote;
use crate::layout::set;
use crate::load::Load;
use crate::value::{Data, Value};
use crate::xml::Element;
use crate::{Attributes, Resources, Result, limits};

impl Resources {
    /// Loads the initial transition of a MotionScene file for the children of `container`, which stay
    /// as they are until it is [played](MotionScene::play) or [jumps](MotionScene::jump).
    ///
    /// A view with a `layoutDescription` has its scenes already: see [`MotionScene::of`].
    pub fn motion_scene(
        &self,
        name: &str,
        tree: &mut Tree,
        layout: &Layout,
        container: NodeId,
    ) -> Result<MotionScene> {
        let base = match tree.content::<Attached>(container, Slot::Main) {
            Some(attached) => attached.base.clone(),
            None => ConstraintSet::of(tree, layout, container)?,
        };
        self.load("xml", name, |file| {
            let right_to_left = layout.direction(tree, container) == Direction::RightToLeft;
            MotionScene::initial(&bind(file, base, tree, (container, right_to_left))?.scenes)
                .cloned()
        })
    }
}

/// A container, and whether it reads from right to left.
type Place = (NodeId, bool);

/// What a view's attributes ask for that has to wait until its children are there.
pub(crate) struct Description<'a> {
    set: Option<Value<'a>>,
    scene: Option<Value<'a>>,
    progress: f64,
}

impl<'a> Description<'a> {
    pub(crate) fn read(attributes: &Attributes<'a>) -> Self {
        let applies = attributes.boolean("app:applyMotionScene").unwrap_or(true);
        let scene = attributes.get("app:layoutDescription").filter(|_| applies);
        let progress = scene.as_ref().and_then(|_| attributes.float("app:motionProgress"));
        Self { set: attributes.get("app:constraintSet"), scene, progress: progress.unwrap_or(0.0) }
    }

    pub(crate) fn apply(
        &self,
        tree: &mut Tree,
        layout: &mut Layout,
        node: NodeId,
        right_to_left: bool,
    ) -> Option<()> {
        if let Some(file) = &self.set
            && let Some(set) = set::from_file(file, ConstraintSet::new())
        {
            file.load.require(&file.at, set.apply(tree, layout, node))?;
        }
        let file @ Value { load, at, .. } = self.scene.as_ref()?;
        let base = load.require(at, ConstraintSet::of(tree, layout, node))?;
        let mut attached = bind(file, base, tree, (node, right_to_left))?;
        attached.progress = (self.progress as f32).to_lanes();
        if let Some(first) = MotionScene::initial(&attached.scenes) {
            load.require(at, first.apply(tree, layout, Endpoint::Start))?;
        }
        load.require(at, tree.set_content(node, Slot::Main, attached))
    }
}

/// Loads a file of `xml` if it is a constraint set or a motion scene.
pub(crate) fn check(file: &Value<'_>) -> Option<()> {
    match file.read_xml("XML", |root| Some(root.name.clone()))?.as_ref() {
        "ConstraintSet" => set::from_file(file, ConstraintSet::new()).map(drop),
        "MotionScene" => scenes(file, &ConstraintSet::new(), (Tree::new().root(), false)).map(drop),
        _ => Some(()),
    }
}

/// Reads a file's scenes for the children of `container`.
///
/// A property that only some sets state, such as a colour, must go back to the child's own value in
/// the others. So once it is known which those are, they join `base` and the file is read again.
fn bind(
    file: &Value<'_>,
    mut base: ConstraintSet,
    tree: &mut Tree,
    place @ (container, _): Place,
) -> Option<Attached> {
    let first = scenes(file, &base, place)?;
    let mut grown = false;
    for child in tree.children(container).collect::<Vec<_>>() {
        let Some(id) = tree.keys(child).ok()?.id.clone() else { continue };
        let sets = first.iter().flat_map(|scene| &scene.sets);
        let stated = sets.filter_map(|set| set.get(id.clone()));
        let stated = stated.flat_map(|it| it.values().iter().chain(it.custom())).map(|it| it.0);
        let keys: Vec<_> = first.iter().filter_map(|scene| scene.keys_of(tree, child)).collect();
        for key in stated.chain(keys.into_iter().flat_map(ViewKeys::properties)) {
            let Some(own) = base.get(id.clone()) else { break };
            if own.values().iter().chain(own.custom()).any(|(known, _)| *known == key) {
                continue;
            }
            if key == prop::BACKGROUND_COLOR.key() && tree.target_lanes(child, key).is_err() {
                file.load.require(&file.at, set_background(tree, child, Color::TRANSPARENT))?;
            }
            let Ok(value) = tree.target_lanes(child, key) else {
                let (view, name) = (quote(&id), key.name());
                file.load.warn(
                    &file.at,
                    format!("{view} has no property `{name}` for the scene to set"),
                );
                continue;
            };
            grown = true;
            base.edit(id.clone(), |own| match key {
                _ if key == prop::ELEVATION.key() => own.with_value(prop::ELEVATION, value[0]),
                _ if key == prop::PIVOT.key() => {
                    own.with_value(prop::PIVOT, Option::from_lanes(value))
                }
                _ => own.with_custom_lanes(key, value),
            });
        }
    }
    let mut scenes = if grown { scenes(file, &base, place)? } else { first };
    scenes.iter_mut().for_each(|scene| find_driven(tree, scene));
    Some(Attached { scenes, base, progress: Lanes::default() })
}

fn find_driven(tree: &Tree, scene: &mut MotionScene) {
    for child in tree.children(scene.container) {
        let progress = scene.sets.each_ref().map(|set| {
            let custom = set.find(tree, child)?.custom();
            custom.iter().find(|(key, _)| *key == PROGRESS.key()).map(|(_, value)| value[0])
        });
        let (Some(inner), [Some(start), Some(end)]) =
            (MotionScene::initial(MotionScene::of(tree, child)), progress)
        else {
            continue;
        };
        let ends = [start, end].map(|at| if at < 0.5 { Endpoint::Start } else { Endpoint::End });
        let deeper =
            inner.driven.iter().map(|(it, at)| (it.clone(), ends.map(|end| at[index(end)])));
        scene.driven.push((MotionScene { driven: Vec::new(), ..inner.clone() }, ends));
        scene.driven.extend(deeper);
    }
}

fn scenes(
    file: &Value<'_>,
    base: &ConstraintSet,
    (container, right_to_left): Place,
) -> Option<Vec<MotionScene>> {
    file.read_xml("a MotionScene", |root| {
        let load = &file.load;
        if &*root.name != "MotionScene" {
            return load.unsupported(root);
        }
        let attributes = load.attributes(root);
        let duration = attributes.duration("app:defaultDuration").unwrap_or(DEFAULT_DURATION);
        attributes.ignore(&["android:id", "app:layoutDuringTransition"]);
        attributes.finish();
        let mut sets =
            Sets { load, base, written: FxHashMap::default(), read: FxHashMap::default() };
        let mut transitions = Vec::new();
        for child in &root.children {
            match &*child.name {
                "ConstraintSet" => sets.declare(child),
                "Transition" => transitions.push((child, Vec::from_iter(&child.children))),
                // Android gives what stands after a transition to that one.
                "OnSwipe" | "OnClick" | "KeyFrameSet"
                    if let Some((_, parts)) = transitions.last_mut() =>
                {
                    parts.push(child);
                }
                _ => _ = load.unsupported::<()>(child),
            }
        }
        let state = SharedState::default();
        let mut scenes = Vec::new();
        for (element, parts) in transitions {
            scenes.extend(load.nested(element, || {
                let attributes = load.attributes(element);
                let ends = [
                    attributes.get("app:constraintSetStart"),
                    Some(attributes.required("app:constraintSetEnd")?),
                ];
                let names = ends.each_ref().map(|end| match &end.as_ref()?.data {
                    Data::Id(id) => Some(id.clone()),
                    _ => None,
                });
                let is_open = ends[0].is_none();
                let [start, end] = ends.map(|end| {
                    end.map_or_else(|| Some(Arc::new(base.clone())), |end| sets.get(&end, 0))
                });
                let plain = MotionScene::between(container, [start?, end?]);
                Some(transition(
                    &attributes,
                    &parts,
                    MotionScene { names, is_open, duration, state: state.clone(), ..plain },
                    right_to_left,
                ))
            }));
        }
        // Sets that no transition uses are read for their warnings.
        for id in sets.written.keys().cloned().collect::<Vec<_>>() {
            sets.named(&id, 0);
        }
        Some(scenes)
    })
}

fn transition(
    attributes: &Attributes<'_>,
    parts: &[&Arc<Element>],
    scene: MotionScene,
    right_to_left: bool,
) -> MotionScene {
    let (load, mut keys) = (&attributes.load, Keys::default());
    let mut cues = Cues { automatic: touch::automatic(attributes), ..Cues::default() };
    for &child in parts {
        let part = load.attributes(child);
        match &*child.name {
            "KeyFrameSet" => {
                keys::read(load, child, &scene.sets.each_ref().map(|it| &**it), &mut keys);
            }
            "OnSwipe" => cues.swipe = Some(Swipe::read(&part, right_to_left)),
            "OnClick" => cues.clicks.push(Click::read(&part)),
            _ => {
                load.unsupported::<()>(child);
                continue;
            }
        }
        part.finish();
    }
    if attributes.boolean("app:transitionDisable") == Some(true) {
        cues = Cues::default();
    }
    let interpolator = attributes.get("app:motionInterpolator").and_then(|it| interpolator(&it));
    let scene = MotionScene {
        id: attributes.id("android:id"),
        poses: [0, 1].map(|end| pose(attributes, &scene.sets[end], &keys, end as f64)),
        duration: attributes.duration("app:duration").unwrap_or(scene.duration),
        interpolator: interpolator.unwrap_or(scene.interpolator),
        arc: set::arc(attributes),
        stagger: attributes.float("app:staggered").unwrap_or(0.0),
        keys: Arc::new(keys),
        cues: Arc::new(cues),
        ..scene
    };
    // These say when Android measures and starts its clock, to save work.
    attributes.ignore(&["app:layoutDuringTransition", "app:transitionFlags"]);
    attributes.finish();
    scene
}

/// A set with the values that keys give at its `time`, which stay when the scene rests there.
fn pose(
    attributes: &Attributes<'_>,
    set: &Arc<ConstraintSet>,
    keys: &Keys,
    time: f64,
) -> Arc<ConstraintSet> {
    let mut pose = set.clone();
    for (view, keys) in keys.iter().filter(|(view, _)| set.get((*view).clone()).is_some()) {
        for (key, value) in keys.at_rest(time) {
            Arc::make_mut(&mut pose).edit(view.clone(), |it| match key.typed::<f32>() {
                Some(number) if !key.is_content() => it.with_value(number, value[0]),
                _ => it.with_custom_lanes(key, value),
            });
        }
    }
    if !Arc::ptr_eq(&pose, set) {
        attributes.load.spend(attributes.at(), limits::STEPS_PER_ELEMENT * set.iter().count());
    }
    pose
}

fn interpolator(value: &Value<'_>) -> Option<Interpolator> {
    match value.literal() {
        None => value.interpolator(),
        Some(text) if text.starts_with("cubic") => set::cubic(value),
        Some(_) => value.choice(&[
            ("easeInOut", Interpolator::ACCELERATE_DECELERATE),
            ("easeIn", Interpolator::ACCELERATE),
            ("easeOut", Interpolator::DECELERATE),
            ("linear", Interpolator::LINEAR),
            ("bounce", Interpolator::BOUNCE),
            ("overshoot", Interpolator::OVERSHOOT),
            ("anticipate", Interpolator::ANTICIPATE),
        ]),
    }
}

/// The constraint sets of one file, each read once and after the one that it derives from.
struct Sets<'a> {
    load: &'a Load<'a>,
    base: &'a ConstraintSet,
    written: FxHashMap<Arc<str>, &'a Element>,
    read: FxHashMap<Arc<str>, Arc<ConstraintSet>>,
}

impl<'a> Sets<'a> {
    fn declare(&mut self, element: &'a Element) {
        let id = self.load.attributes(element).required("android:id").and_then(|id| id.id());
        self.written.extend(id.map(|id| (id, element)));
    }

    /// `depth` counts the sets that wait to derive from this one.
    fn get(&mut self, value: &Value<'_>, depth: usize) -> Option<Arc<ConstraintSet>> {
        let Data::Id(id) = &value.data else {
            return set::from_file(value, self.copy(value, self.base)?).map(Arc::new);
        };
        if !self.written.contains_key(id) {
            self.load
                .warn(&value.at, format!("there is no ConstraintSet with the id {}", quote(id)));
            return None;
        }
        self.named(id, depth)
    }

    fn named(&mut self, id: &Arc<str>, depth: usize) -> Option<Arc<ConstraintSet>> {
        if let Some(set) = self.read.get(id) {
            return Some(set.clone());
        }
        let (load, element) = (self.load, *self.written.get(id)?);
        if depth > limits::CHAIN {
            let cause = format!(
                "{} derives from itself, or through more than {} sets",
                quote(id),
                limits::CHAIN
            );
            return load.fail(&element.at, cause);
        }
        let attributes = load.attributes(element);
        let id_value = attributes.get("android:id")?;
        let parent =
            attributes.get("app:deriveConstraintsFrom").and_then(|it| self.get(&it, depth + 1));
        attributes.finish();
        let inherited = self.copy(&id_value, parent.as_deref().unwrap_or(self.base))?;
        let set = Arc::new(set::read(load, element, inherited)?);
        self.read.insert(id.clone(), set.clone());
        Some(set)
    }

    /// Every set holds every view, so the copies count as work.
    fn copy(&self, by: &Value<'_>, set: &ConstraintSet) -> Option<ConstraintSet> {
        self.load.spend(&by.at, limits::STEPS_PER_ELEMENT * set.iter().count())?;
        Some(set.clone())
    }
}
