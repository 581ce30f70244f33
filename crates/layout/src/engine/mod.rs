//! The side tables, and the calls that edit them.
//!
//! Layout has two steps, as on Android. To *measure* a node is to ask what size it takes of an
//! [`Offer`]; that is a pure function of what lies inside it, so the answers are kept. To *arrange*
//! it is to write the bounds of its children for the offer that its parent settled on.

mod cache;
mod groups;
mod job;
mod lazy;
mod pass;
mod scroll;
mod update;

use std::collections::VecDeque;
use std::sync::Arc;

use rendernode_tree::kurbo::{Point, Size};
use rendernode_tree::{NodeId, NodeMap, Tree};
use rustc_hash::FxHashMap;

use cache::Cache;
pub(crate) use cache::{Measured, Offer};
pub(crate) use job::{Child, Job, Siblings, Solution};
pub use lazy::{Items, Row};
pub use scroll::ScrollTo;

use crate::constraint::{Helper, Plan};
use crate::error::check_unsigned;
use crate::{Container, Direction, LayoutParams, Result, Warning};

/// The containers and layout parameters of one tree, and what is known of their sizes.
///
/// Setters take the tree only to check the handle; bounds change in [`update`](Self::update).
#[derive(Debug, Default)]
pub struct Layout {
    entries: NodeMap<Entry>,
    /// Newest first.
    recent_params: VecDeque<Arc<LayoutParams>>,
    /// Whether any node was ever described. Until then the tree's requests need no look.
    in_use: bool,
    /// Nodes whose content, container or children's parameters have changed.
    changed: Vec<NodeId>,
    /// The work of an update, by depth. Kept for its capacity.
    levels: Vec<Vec<NodeId>>,
    /// Nodes that are sized by the program and lay out their children.
    roots: Vec<NodeId>,
    groups: Vec<groups::Group>,
    scrollers: FxHashMap<NodeId, scroll::Scroller>,
    awake: Vec<NodeId>,
    /// The scrollers that the input may have to hear of.
    unconnected: Vec<NodeId>,
    /// Rows of lazy lists that the program has yet to be asked for.
    to_fill: VecDeque<Row>,
    /// How often the lists have looked for rows in this update.
    rounds: u32,
    entrants: Vec<(NodeId, Point)>,
    /// How many nodes the tree had freed at the last update.
    freed: u64,
    pub(crate) deferred: crate::set::Deferred,
    suppressed: Vec<NodeId>,
    warnings: Vec<Warning>,
    updates: u64,
}

/// The work done by one [`Layout::update`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayoutStats {
    /// How often a node worked out its size or its children's places, and could not recall them.
    pub measured: usize,
    /// How many nodes placed their children.
    pub arranged: usize,
    /// How many nodes got new bounds.
    pub moved: usize,
}

#[derive(Debug, Default)]
struct Entry {
    container: Container,
    params: Option<Arc<LayoutParams>>,
    min_size: Size,
    max_size: [Option<f64>; 2],
    direction: Direction,
    cache: Cache,
    /// The children as they were last solved, which an arrangement for the same offer reuses.
    solution: Option<Box<Solution>>,
    /// The order in which a constraint layout solves its children. It outlasts offers, and changes
    /// inside the children.
    plan: Option<Box<Plan>>,
    /// The offer for which the children's bounds were written.
    arranged: Option<Offer>,
    /// Something inside has changed since then.
    stale: bool,
    /// Its bounds are the program's for now, though it keeps its parameters and its room.
    pinned: bool,
    /// Where a constraint layout last solved it to, with no size, while it was gone.
    vanishing_point: [f32; 2],
    has_warnings: bool,
    in_levels: bool,
    in_roots: bool,
}

impl Layout {
    /// A layout that knows no node.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how `node` arranges its children.
    pub fn set_container(
        &mut self,
        tree: &Tree,
        node: NodeId,
        container: impl Into<Container>,
    ) -> Result<()> {
        let container = container.into();
        container.validate()?;
        if !tree.contains(node) || self.container(node) != Some(&container) {
            // The next update has to see a scroller that is one no more.
            _ = self.scroller(tree, node);
            self.edit(tree, node)?.container = container;
        }
        Ok(())
    }

    /// How `node` arranges its children, if the layout knows it.
    pub fn container(&self, node: NodeId) -> Option<&Container> {
        Some(&self.entries.get(node)?.container)
    }

    /// Makes a node with these parameters as the last child of `parent`.
    pub fn add_child(
        &mut self,
        tree: &mut Tree,
        parent: NodeId,
        params: LayoutParams,
    ) -> Result<NodeId> {
        params.validate()?;
        let node = tree.add_child(parent)?;
        let params = self.share(params);
        self.store_params(tree, node, Some(params))?;
        Ok(node)
    }

    /// Hands the bounds of `node` to its parent, now or once it has one.
    pub fn set_params(&mut self, tree: &Tree, node: NodeId, params: LayoutParams) -> Result<()> {
        params.validate()?;
        let params = self.share(params);
        self.store_params(tree, node, Some(params))
    }

    /// Changes the parameters of `node`, starting from the default if it has none.
    pub fn edit_params(
        &mut self,
        tree: &Tree,
        node: NodeId,
        edit: impl FnOnce(LayoutParams) -> LayoutParams,
    ) -> Result<()> {
        self.set_params(tree, node, edit(self.params(node).cloned().unwrap_or_default()))
    }

    /// Hands the bounds of `node` back to the program. They stay as they are.
    pub fn clear_params(&mut self, tree: &Tree, node: NodeId) -> Result<()> {
        self.store_params(tree, node, None)?;
        self.changed.push(node);
        Ok(())
    }

    /// What `node` asks of its parent.
    pub fn params(&self, node: NodeId) -> Option<&LayoutParams> {
        self.entries.get(node)?.params.as_deref()
    }

    /// Sets the least that `node` asks for where it wraps its content.
    pub fn set_min_size(&mut self, tree: &Tree, node: NodeId, size: impl Into<Size>) -> Result<()> {
        let size = size.into();
        check_unsigned("the minimum width", size.width)?;
        check_unsigned("the minimum height", size.height)?;
        self.edit(tree, node)?.min_size = size;
        Ok(())
    }

    /// Sets the most that `node` asks for where it wraps its content. Infinity is no limit.
    pub fn set_max_size(&mut self, tree: &Tree, node: NodeId, size: impl Into<Size>) -> Result<()> {
        let size = size.into();
        let limits = [size.width, size.height].map(|max| (max != f64::INFINITY).then_some(max));
        limits.iter().flatten().try_for_each(|&max| check_unsigned("a maximum size", max))?;
        self.edit(tree, node)?.max_size = limits;
        Ok(())
    }

    /// Sets the reading direction of `node` and all that inherit it.
    pub fn set_direction(&mut self, tree: &Tree, node: NodeId, direction: Direction) -> Result<()> {
        self.edit(tree, node)?.direction = direction;
        // The node's own start and end margins turn with it.
        self.changed.extend(tree.parent(node));
        Ok(())
    }

    /// The direction that holds at `node`; never [`Direction::Inherit`].
    pub fn direction(&self, tree: &Tree, node: NodeId) -> Direction {
        std::iter::successors(Some(node), |&node| tree.parent(node))
            .filter_map(|node| Some(self.entries.get(node)?.direction))
            .find(|&direction| direction != Direction::Inherit)
            .unwrap_or(Direction::LeftToRight)
    }

    /// Freezes or thaws the bounds of all that is inside `node`. What changes meanwhile is laid
    /// out by the first update after the thaw.
    pub fn set_suppressed(&mut self, tree: &Tree, node: NodeId, suppressed: bool) -> Result<()> {
        tree.check(node)?;
        self.suppressed.retain(|&other| other != node);
        if suppressed {
            self.suppressed.push(node);
        } else {
            self.changed.push(node);
        }
        Ok(())
    }

    /// Lets the program set the bounds of `node`, within which its children are then laid out, or
    /// hands them back. Its siblings are placed as before.
    #[doc(hidden)]
    pub fn set_pinned(&mut self, tree: &Tree, node: NodeId, pinned: bool) -> Result<()> {
        self.edit(tree, node)?.pinned = pinned;
        self.changed.extend(tree.parent(node));
        Ok(())
    }

    /// The point that a gone child of a constraint layout has shrunk to.
    #[doc(hidden)]
    pub fn vanishing_point(&self, node: NodeId) -> Point {
        let [x, y] = self.entries.get(node).map_or([0.0; 2], |entry| entry.vanishing_point);
        Point::new(x.into(), y.into())
    }

    /// The cycles and conflicts in the layout as of the last update. Each is also logged through
    /// `tracing` when it first appears.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The rows of a list ask for the same few things over and over, and can share them.
    fn share(&mut self, params: LayoutParams) -> Arc<LayoutParams> {
        const REMEMBERED: usize = 8;
        if let Some(known) = self.recent_params.iter().find(|known| ***known == params) {
            return known.clone();
        }
        let new = Arc::new(params);
        self.recent_params.truncate(REMEMBERED - 1);
        self.recent_params.push_front(new.clone());
        new
    }

    fn store_params(
        &mut self,
        tree: &Tree,
        node: NodeId,
        params: Option<Arc<LayoutParams>>,
    ) -> Result<()> {
        let entry = self.entry(tree, node)?;
        if entry.params != params {
            let helper = params.as_ref().and_then(|params| params.as_helper());
            let is_group = matches!(helper, Some(Helper::Group(_)));
            entry.params = params;
            if is_group {
                self.groups.retain(|(group, _)| *group != node);
                self.groups.push((node, None));
            }
            self.changed.extend(tree.parent(node));
        }
        Ok(())
    }

    fn edit(&mut self, tree: &Tree, node: NodeId) -> Result<&mut Entry> {
        tree.check(node)?;
        self.changed.push(node);
        self.entry(tree, node)
    }

    fn entry(&mut self, tree: &Tree, node: NodeId) -> Result<&mut Entry> {
        tree.check(node)?;
        self.in_use = true;
        Ok(self.entries.get_or_insert_with(node, Entry::default))
    }
}
