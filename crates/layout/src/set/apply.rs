//! Writing a constraint set to live nodes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rendernode_tree::{Lanes, NodeId, PropertyKey, Tree};
use rustc_hash::FxHashSet;

use super::ConstraintSet;
use crate::{Error, Layout, Problem, Result, Target, Warning};

#[derive(Clone, Copy, PartialEq)]
enum Parts {
    All,
    Stock,
    Custom,
}

/// The sets that the next update is to apply, each with its container.
#[derive(Clone, Debug, Default)]
pub(crate) struct Deferred(Arc<Mutex<Queue>>);

type Queue = Vec<(NodeId, Arc<ConstraintSet>)>;

impl Deferred {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Layout {
    /// Applies them all, and returns the first refusal.
    pub(crate) fn apply_deferred(&mut self, tree: &mut Tree) -> Option<Error> {
        let (queue, mut error) = (std::mem::take(&mut *self.deferred.lock()), None);
        for (container, set) in queue {
            if tree.contains(container) {
                error = error.or(set.apply(tree, self, container).err());
            }
        }
        error
    }
}

impl ConstraintSet {
    /// Overwrites the state of each child of `container` that the set knows, and makes the
    /// guidelines, barriers and groups that it lacks. Nothing is removed.
    ///
    /// Returns a warning for the children that the set does not know, and one for each custom
    /// attribute that its child does not have. If any number in the set is bad, nothing is applied.
    pub fn apply(
        &self,
        tree: &mut Tree,
        layout: &mut Layout,
        container: NodeId,
    ) -> Result<Vec<Warning>> {
        self.apply_parts(tree, layout, container, Parts::All)
    }

    /// [`apply`](Self::apply), but for the custom attributes.
    pub fn apply_without_custom(
        &self,
        tree: &mut Tree,
        layout: &mut Layout,
        container: NodeId,
    ) -> Result<Vec<Warning>> {
        self.apply_parts(tree, layout, container, Parts::Stock)
    }

    /// [`apply`](Self::apply) for the custom attributes alone.
    pub fn apply_custom(
        &self,
        tree: &mut Tree,
        layout: &mut Layout,
        container: NodeId,
    ) -> Result<Vec<Warning>> {
        self.apply_parts(tree, layout, container, Parts::Custom)
    }

    /// Gives `node` the layout parameters that the set has for `view`, and nothing else. Returns
    /// whether the set knows `view`.
    pub fn apply_params(
        &self,
        tree: &Tree,
        layout: &mut Layout,
        view: impl Into<Target>,
        node: NodeId,
    ) -> Result<bool> {
        let Some(constraint) = self.get(view) else { return Ok(false) };
        layout.set_params(tree, node, constraint.params().clone()).map(|()| true)
    }

    /// A closure that has the set applied by the next update. It needs no [`Layout`] to run, so it
    /// can be the way back of a seekable transition, or the action of a scene.
    pub fn deferred(
        &self,
        layout: &Layout,
        container: NodeId,
    ) -> impl Fn(&mut Tree) -> rendernode_tree::Result<()> + Send + use<> {
        let (set, queue) = (Arc::new(self.clone()), layout.deferred.clone());
        move |_| {
            queue.lock().push((container, set.clone()));
            Ok(())
        }
    }

    fn apply_parts(
        &self,
        tree: &mut Tree,
        layout: &mut Layout,
        container: NodeId,
        parts: Parts,
    ) -> Result<Vec<Warning>> {
        tree.check(container)?;
        self.iter().try_for_each(|(_, constraint)| constraint.validate())?;
        if parts != Parts::Custom {
            self.add_helpers(tree, layout, container)?;
        }
        let (mut warnings, mut unknown) = (Vec::new(), Vec::new());
        for child in tree.children(container).collect::<Vec<_>>() {
            let Some(constraint) = self.find(tree, child) else {
                unknown.extend(layout.params(child).map(|_| Target::of(tree, child)));
                continue;
            };
            let (mut stock, mut custom) = (constraint.values(), constraint.custom());
            match parts {
                Parts::All => {}
                Parts::Stock => custom = &[],
                Parts::Custom => stock = &[],
            }
            if parts != Parts::Custom {
                layout.set_params(tree, child, constraint.params().clone())?;
                constraint.visibility().map_or(Ok(()), |it| tree.set_visibility(child, it))?;
            }
            for &(key, value) in stock.iter().chain(custom) {
                if !write(tree, child, key, value) {
                    let (problem, view) =
                        (Problem::NoSuchProperty(key.name()), Target::of(tree, child));
                    warnings.push(Warning { container, problem, views: vec![view] });
                }
            }
        }
        if !unknown.is_empty() {
            warnings.push(Warning { container, problem: Problem::NotInSet, views: unknown });
        }
        Ok(warnings)
    }

    fn add_helpers(&self, tree: &mut Tree, layout: &mut Layout, container: NodeId) -> Result<()> {
        let present: FxHashSet<_> =
            tree.children(container).map(|it| Target::of(tree, it)).collect();
        for (view, constraint) in self.iter() {
            if let Target::Id(id) = view
                && constraint.params().as_helper().is_some()
                && !present.contains(view)
            {
                let helper = layout.add_child(tree, container, constraint.params().clone())?;
                tree.set_id(helper, id.clone())?;
            }
        }
        Ok(())
    }
}

/// Returns whether the node has the property. A target that stays is not set again, which would
/// stop the animation that is on its way there.
fn write(tree: &mut Tree, node: NodeId, key: PropertyKey, value: Lanes) -> bool {
    tree.target_lanes(node, key) == Ok(value) || tree.set_lanes(node, key, value).is_ok()
}
