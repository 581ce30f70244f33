//! Layout files: from elements to nodes.

mod behaviour;
mod census;
mod class;
mod common;
mod inflate;
pub(crate) mod preview;

use std::sync::Arc;

use rendernode_layout::Layout;
use rendernode_tree::{NodeId, Tree};

pub(crate) use behaviour::Behaviour;
pub(crate) use class::{canonical_class, extends, known_classes};
pub(crate) use common::VISIBILITIES;
pub(crate) use inflate::check;

use crate::{Attributes, Resources, Result};

/// Why a registered class could not be built. It is reported with the element's file and line.
pub type ClassError = Box<dyn std::error::Error + Send + Sync>;

pub(crate) type ViewClass = Arc<dyn Fn(&mut View<'_>) -> Result<(), ClassError> + Send + Sync>;

/// A view that is being inflated.
#[derive(Debug)]
#[non_exhaustive]
pub struct View<'a> {
    /// The tree that it is built in.
    pub tree: &'a mut Tree,
    /// Where its container and layout parameters go.
    pub layout: &'a mut Layout,
    /// Its node.
    pub node: NodeId,
    /// Its attributes, over its style and the theme.
    pub attributes: Attributes<'a>,
    /// The class as it is written: `com.google.android.material.button.MaterialButton`.
    pub(crate) tag: &'a str,
    /// The [canonical](canonical_class) class: `Button`.
    pub(crate) class: &'a str,
    /// Whether it has child views.
    pub(crate) has_children: bool,
    /// Whether `start` is its right side.
    pub(crate) right_to_left: bool,
}

impl View<'_> {
    /// Refuses the whole load, at this view, if `result` is an error.
    pub(crate) fn require<T>(&self, result: Result<T, impl std::fmt::Display>) -> Option<T> {
        self.attributes.load.require(self.attributes.at(), result)
    }
}

impl Resources {
    /// Builds the views of a layout file, and returns their root, which has no parent yet. The
    /// children of a `<merge>` come in a frame that fills its parent, and that a transition matches
    /// with the frame of another.
    ///
    /// A view's `android:id` becomes the node's id, its `android:transitionName` the name, and its
    /// class the kind: `Button` for any library's button, the full name for an app's own class.
    pub fn inflate(&self, name: &str, tree: &mut Tree, layout: &mut Layout) -> Result<NodeId> {
        self.load("layout", name, |file| inflate::detached(file, tree, layout))
    }

    /// Builds the views of a layout file as the last children of `parent`, and returns those
    /// children: one, unless the file is a `<merge>`.
    pub fn inflate_into(
        &self,
        name: &str,
        tree: &mut Tree,
        layout: &mut Layout,
        parent: NodeId,
    ) -> Result<Vec<NodeId>> {
        tree.check(parent)?;
        self.load("layout", name, |file| inflate::attached(file, tree, layout, parent))
    }

    /// Shows an app's own class as the built-in one that it extends, such as `TextView`.
    #[must_use]
    pub fn with_view_alias(mut self, class: &str, base: &str) -> Self {
        self.view_aliases.insert(class.into(), base.into());
        self
    }

    /// Registers a view class under its full name. `build` gets a view that has no children yet,
    /// but has the attributes common to all views, and those of its class or
    /// [alias](Self::with_view_alias) if that is built in.
    #[must_use]
    pub fn with_view_class(
        mut self,
        class: &str,
        build: impl Fn(&mut View<'_>) -> Result<(), ClassError> + Send + Sync + 'static,
    ) -> Self {
        self.view_classes.insert(class.into(), Arc::new(build));
        self
    }
}
