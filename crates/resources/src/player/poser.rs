//! Puts the children of a MotionLayout where a scene has them at some progress.
//!
//! As on Android, both sets are laid out once, and from then on the children's bounds and properties
//! are set in each frame. What is inside a child is thus laid out for the size of the moment.

use rendernode_animation::Endpoint;
use rendernode_layout::{Layout, LayoutParams};
use rendernode_tree::kurbo::{Point, Rect, Size, Vec2};
use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree, Value, ValueKind, Visibility, prop};
use rustc_hash::FxHashMap;

use crate::motion_scene::{Course, Pace, Way, index};
use crate::{MotionScene, Result};

#[derive(Debug, Default)]
pub(super) struct Poser {
    plan: Option<Plan>,
    /// The progress that the plan shows, or the end whose set is applied.
    shown: Option<f64>,
    /// What triggers have shown or hidden, whatever the sets say.
    pub(super) overrides: FxHashMap<NodeId, Visibility>,
}

#[derive(Debug)]
struct Plan {
    views: Vec<View>,
    /// The container's size at the two ends, and as it was last seen.
    sizes: [Size; 2],
    size: Size,
    /// If the container wraps its children: its own parameters, and those of the moment.
    params: Option<[LayoutParams; 2]>,
}

#[derive(Debug)]
struct View {
    node: NodeId,
    visibility: [Visibility; 2],
    pace: Pace,
    way: Way,
    courses: Vec<(PropertyKey, Course)>,
}

/// A child at one end.
struct State {
    bounds: Rect,
    visibility: Visibility,
    values: Vec<Option<Lanes>>,
}

impl Poser {
    /// For a layout that is at the start of its scene.
    pub(super) fn at_start() -> Self {
        Self { shown: Some(0.0), ..Self::default() }
    }

    /// Hands the children back to layout, for another scene or for rest.
    pub(super) fn let_go(
        &mut self,
        tree: &Tree,
        layout: &mut Layout,
        container: NodeId,
    ) -> Result<()> {
        self.shown = None;
        let Some(plan) = self.plan.take() else { return Ok(()) };
        for view in plan.views.iter().filter(|view| tree.contains(view.node)) {
            layout.set_pinned(tree, view.node, false)?;
        }
        match plan.params {
            Some([own, ours]) if layout.params(container) == Some(&ours) => {
                Ok(layout.set_params(tree, container, own)?)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn rest(
        &mut self,
        tree: &mut Tree,
        layout: &mut Layout,
        scene: &MotionScene,
        end: Endpoint,
    ) -> Result<()> {
        let progress = Some(index(end) as f64);
        if self.plan.is_some() || self.shown != progress {
            self.let_go(tree, layout, scene.container())?;
            self.pose(tree, layout, scene, index(end))?;
            self.shown = progress;
        }
        Ok(())
    }

    pub(super) fn show(
        &mut self,
        tree: &mut Tree,
        layout: &mut Layout,
        scene: &MotionScene,
        progress: f64,
    ) -> Result<()> {
        self.prepare(tree, layout, scene)?;
        let is_new = self.shown.replace(progress) != Some(progress);
        let Some(plan) = self.plan.as_mut().filter(|_| is_new) else { return Ok(()) };
        for view in &plan.views {
            let (node, at) = (view.node, view.pace.at(progress));
            if !tree.contains(node) {
                continue;
            }
            tree.set(node, prop::BOUNDS, view.way.bounds(at))?;
            for (key, course) in &view.courses {
                // An overshoot may ask for what a property cannot be. It then keeps its last value.
                _ = tree.set_lanes(node, *key, course.at(at));
            }
            if let [start, end] = view.visibility
                && start != end
                && !self.overrides.contains_key(&node)
            {
                let between = if at < 1.0 { Visibility::Visible } else { end };
                tree.set_visibility(node, if at <= 0.0 { start } else { between })?;
            }
        }
        if let Some([own, ours]) = &mut plan.params {
            let [from, to] = plan.sizes;
            let size = (from + (to - from) * progress).max(Size::ZERO);
            let width = if from.width == to.width { own.width() } else { size.width.into() };
            let height = if from.height == to.height { own.height() } else { size.height.into() };
            *ours = own.clone().with_width(width).with_height(height);
            layout.set_params(tree, scene.container(), ours.clone())?;
            layout.update(tree)?;
            plan.size = tree.target(scene.container(), prop::SIZE)?;
        }
        Ok(())
    }

    /// How far a point of a child goes for each unit of progress, about `progress` and on the whole.
    pub(super) fn slopes(&self, node: NodeId, point: Vec2, progress: f64) -> Option<[Vec2; 2]> {
        const SPAN: f64 = 0.01;
        let view = self.plan.as_ref()?.views.iter().find(|view| view.node == node)?;
        let at = |progress: f64| {
            let bounds = view.way.bounds(view.pace.eased(progress));
            bounds.origin() + Vec2::new(bounds.width() * point.x, bounds.height() * point.y)
        };
        let from = (progress - SPAN / 2.0).clamp(0.0, 1.0 - SPAN);
        Some([(at(from + SPAN) - at(from)) / SPAN, at(1.0) - at(0.0)])
    }

    /// Lays both ends out, unless that was done for a container of this size.
    pub(super) fn prepare(
        &mut self,
        tree: &mut Tree,
        layout: &mut Layout,
        scene: &MotionScene,
    ) -> Result<()> {
        let container = scene.container();
        if self
            .plan
            .as_ref()
            .is_some_and(|plan| tree.target(container, prop::SIZE) == Ok(plan.size))
        {
            return Ok(());
        }
        self.let_go(tree, layout, container)?;
        let children = tree.children(container).filter(|&child| layout.params(child).is_some());
        let roles: Vec<_> = children.map(|child| (child, scene.role(tree, child))).collect();
        let keys: Vec<_> = roles.iter().map(|(_, role)| role.properties()).collect();
        let mut sizes = [Size::ZERO; 2];
        let mut measure = |end: usize| -> Result<Vec<State>> {
            self.pose(tree, layout, scene, end)?;
            layout.update(tree)?;
            sizes[end] = tree.target(container, prop::SIZE)?;
            roles
                .iter()
                .zip(&keys)
                .map(|((node, _), keys)| State::of(tree, layout, *node, keys))
                .collect()
        };
        let (starts, ends) = (measure(0)?, measure(1)?);

        let corners: FxHashMap<_, _> =
            roles.iter().zip(&ends).map(|(it, end)| (it.0, end.bounds.origin())).collect();
        let delays = scene.delays(tree, |node| corners.get(&node).copied().unwrap_or(Point::ZERO));
        let mut views = Vec::new();
        for (((node, role), keys), (start, end)) in
            roles.iter().zip(keys).zip(starts.iter().zip(&ends))
        {
            let visibility = [start.visibility, end.visibility];
            if visibility == [Visibility::Gone; 2] {
                continue;
            }
            let course = |(place, key): (usize, PropertyKey)| {
                let mut values = [start.values[place]?, end.values[place]?];
                for (value, own) in values.iter_mut().zip(visibility) {
                    // A hidden end is an alpha of zero on the same curve as the keys.
                    let fades = visibility[0] != visibility[1] && own != Visibility::Visible;
                    value[0] *= f32::from(!(fades && key == prop::ALPHA.key()));
                }
                Some((key, role.course(key, values)?))
            };
            layout.set_pinned(tree, *node, true)?;
            views.push(View {
                node: *node,
                visibility,
                pace: role.pace(delays.get(node).copied()),
                way: role.way([start.bounds, end.bounds], sizes[1])?,
                courses: keys.into_iter().enumerate().filter_map(course).collect(),
            });
        }
        let own = layout.params(container).filter(|_| sizes[0] != sizes[1]);
        let params = own.map(|own| [own.clone(), own.clone()]);
        self.plan = Some(Plan { views, sizes, size: sizes[1], params });
        Ok(())
    }

    fn pose(
        &mut self,
        tree: &mut Tree,
        layout: &mut Layout,
        scene: &MotionScene,
        end: usize,
    ) -> Result<()> {
        scene.pose(tree, layout, end)?;
        self.overrides
            .retain(|&node, &mut visibility| tree.set_visibility(node, visibility).is_ok());
        Ok(())
    }
}

impl State {
    fn of(tree: &Tree, layout: &Layout, node: NodeId, keys: &[PropertyKey]) -> Result<Self> {
        let visibility = tree.visibility(node)?;
        let bounds = match visibility {
            Visibility::Gone => Rect::from_origin_size(layout.vanishing_point(node), Size::ZERO),
            _ => tree.target(node, prop::BOUNDS)?,
        };
        let value = |&key: &PropertyKey| {
            let lanes = tree.target_lanes(node, key).ok()?;
            // A pivot that follows the centre blends as that point.
            let point = || Some(Point::from_lanes(lanes)).to_lanes();
            Some(if key.kind() == ValueKind::OptionalPoint { point() } else { lanes })
        };
        Ok(Self { bounds, visibility, values: keys.iter().map(value).collect() })
    }
}
