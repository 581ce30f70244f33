//! Constraint sets: states of the children of one container, kept apart from the tree.

mod apply;
mod constraint;

use rendernode_tree::{NodeId, PropertyKey, Tree};
use rustc_hash::FxHashMap;

pub(crate) use apply::Deferred;
pub use constraint::{Constraint, PathArc};

use crate::{Axis, ChainStyle, Layout, LayoutParams, Result, Side, Target};

/// A state of the children of a container: a keyframe. Apply it after `begin_delayed_transition`,
/// and they move there.
///
/// ```
/// use rendernode_layout::{ConstraintLayout, ConstraintSet, Layout, LayoutParams, Side, Target};
/// use rendernode_tree::{Tree, kurbo::Rect, prop};
///
/// let (mut tree, mut layout) = (Tree::new(), Layout::new());
/// let root = tree.root();
/// tree.set(root, prop::BOUNDS, Rect::new(0.0, 0.0, 320.0, 480.0))?;
/// layout.set_container(&tree, root, ConstraintLayout::new())?;
/// let dot = layout.add_child(&mut tree, root, LayoutParams::new(20.0, 20.0))?;
///
/// let mut lowered = ConstraintSet::of(&tree, &layout, root)?;
/// lowered.connect(dot, Side::Bottom, Target::Parent, Side::Bottom);
/// lowered.edit(dot, |dot| dot.with_value(prop::ALPHA, 0.5));
/// lowered.apply(&mut tree, &mut layout, root)?;
/// layout.update(&mut tree)?;
/// assert_eq!(tree.target(dot, prop::BOUNDS)?.y1, 480.0);
/// # Ok::<(), rendernode_layout::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ConstraintSet {
    entries: Vec<(Target, Constraint)>,
    /// A child that was cloned is found by its id and by its handle.
    indices: FxHashMap<Target, usize>,
}

impl ConstraintSet {
    /// A set that says nothing of any child.
    pub fn new() -> Self {
        Self::default()
    }

    /// The present state of the children of `container` that have layout parameters. Those with an
    /// id go by it, so the set also fits another container whose children have the same ids.
    pub fn of(tree: &Tree, layout: &Layout, container: NodeId) -> Result<Self> {
        Self::of_with_custom(tree, layout, container, &[])
    }

    /// [`of`](Self::of), with these properties as custom attributes of the children that have them.
    pub fn of_with_custom(
        tree: &Tree,
        layout: &Layout,
        container: NodeId,
        custom: &[PropertyKey],
    ) -> Result<Self> {
        tree.check(container)?;
        let mut set = Self::new();
        for child in tree.children(container).filter(|&child| layout.params(child).is_some()) {
            let mut constraint = Constraint::of(tree, layout, child)?;
            for &key in custom {
                if let Ok(value) = tree.target_lanes(child, key) {
                    constraint = constraint.with_custom_lanes(key, value);
                }
            }
            let view = Some(Target::of(tree, child)).filter(|id| !set.indices.contains_key(id));
            set.set(view.unwrap_or(child.into()), constraint);
            set.indices.insert(child.into(), set.entries.len() - 1);
        }
        Ok(set)
    }

    /// What the set says of a child.
    pub fn get(&self, view: impl Into<Target>) -> Option<&Constraint> {
        Some(&self.entries[*self.indices.get(&view.into())?].1)
    }

    /// What the set says of a live node, by its handle or else by its id.
    pub fn find(&self, tree: &Tree, node: NodeId) -> Option<&Constraint> {
        self.get(node).or_else(|| self.get(Target::of(tree, node)))
    }

    /// Every child that the set knows, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = (&Target, &Constraint)> {
        self.entries.iter().map(|(view, constraint)| (view, constraint))
    }

    /// Replaces all that the set says of a child. Layout parameters convert into a constraint.
    pub fn set(&mut self, view: impl Into<Target>, constraint: impl Into<Constraint>) -> &mut Self {
        *self.entry(view.into()) = constraint.into();
        self
    }

    /// Changes what the set says of a child, starting from the default if it says nothing.
    pub fn edit(
        &mut self,
        view: impl Into<Target>,
        edit: impl FnOnce(Constraint) -> Constraint,
    ) -> &mut Self {
        let entry = self.entry(view.into());
        *entry = edit(std::mem::take(entry));
        self
    }

    /// Changes the layout parameters of a child.
    pub fn edit_params(
        &mut self,
        view: impl Into<Target>,
        edit: impl FnOnce(LayoutParams) -> LayoutParams,
    ) -> &mut Self {
        self.entry(view.into()).edit_params(edit);
        self
    }

    /// Ties a side of a child, as [`LayoutParams::connect`] does.
    pub fn connect(
        &mut self,
        view: impl Into<Target>,
        side: Side,
        target: impl Into<Target>,
        target_side: Side,
    ) -> &mut Self {
        self.edit_params(view, |params| params.connect(side, target, target_side))
    }

    /// Unties a side of a child.
    pub fn disconnect(&mut self, view: impl Into<Target>, side: Side) -> &mut Self {
        self.edit_params(view, |params| params.disconnect(side))
    }

    /// Ties children into a chain across the whole container. To shorten it, connect its ends anew.
    pub fn chain(
        &mut self,
        axis: Axis,
        style: ChainStyle,
        views: impl IntoIterator<Item = impl Into<Target>>,
    ) -> &mut Self {
        let [first, last] = axis.sides();
        let mut before: Option<Target> = None;
        for view in views.into_iter().map(Into::into) {
            self.edit_params(view.clone(), |params| {
                params.align_both(axis, Target::Parent).with_chain_style(axis, style)
            });
            if let Some(before) = before.replace(view.clone()) {
                self.connect(before.clone(), last, view.clone(), first);
                self.connect(view, first, before, last);
            }
        }
        self
    }

    /// Takes a child out of the set, so that applying it leaves that child alone.
    pub fn remove(&mut self, view: impl Into<Target>) -> Option<Constraint> {
        let removed = *self.indices.get(&view.into())?;
        self.indices.retain(|_, index| *index != removed);
        self.indices.values_mut().for_each(|index| *index -= usize::from(*index > removed));
        Some(self.entries.remove(removed).1)
    }

    fn entry(&mut self, view: Target) -> &mut Constraint {
        let index = *self.indices.entry(view).or_insert_with_key(|view| {
            self.entries.push((view.clone(), Constraint::default()));
            self.entries.len() - 1
        });
        &mut self.entries[index].1
    }
}
