//! Scenes, and putting them into their roots.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use rendernode_tree::{NodeId, Tree};
use rustc_hash::FxHashMap;

use crate::Result;

type Action = Rc<dyn Fn(&mut Tree, NodeId) -> rendernode_tree::Result<()>>;
type Builder = Rc<dyn Fn(&mut Tree) -> rendernode_tree::Result<NodeId>>;

/// One state of a *scene root*: what is in it, and what to do on entering and leaving it.
///
/// Entering a scene that has content takes all other children out of the root. They stay alive,
/// unless they came from [`once`](Self::once) or [`built`](Self::built). It is cheap to clone.
#[derive(Clone)]
#[must_use]
pub struct Scene {
    root: NodeId,
    content: Content,
    name: Option<Arc<str>>,
    enter: Option<Action>,
    exit: Option<Action>,
}

#[derive(Clone)]
enum Content {
    None,
    Kept(NodeId),
    Once(NodeId),
    Built(Builder),
}

impl Scene {
    /// A scene that shows `content`. That outlives it, so the scene can be entered again.
    pub fn new(root: NodeId, content: NodeId) -> Self {
        Self { content: Content::Kept(content), ..Self::in_place(root) }
    }

    /// A scene that shows `content`, which is freed when the scene has been left.
    pub fn once(root: NodeId, content: NodeId) -> Self {
        Self { content: Content::Once(content), ..Self::in_place(root) }
    }

    /// A scene whose content is made anew each time it is entered, and freed when it has been left.
    pub fn built(
        root: NodeId,
        build: impl Fn(&mut Tree) -> rendernode_tree::Result<NodeId> + 'static,
    ) -> Self {
        Self { content: Content::Built(Rc::new(build)), ..Self::in_place(root) }
    }

    /// A scene with no content of its own: its enter action changes the nodes that are there.
    pub fn in_place(root: NodeId) -> Self {
        Self { root, content: Content::None, name: None, enter: None, exit: None }
    }

    /// The name by which [rules](crate::TransitionManager::add_rule) refer to it.
    pub fn with_name(self, name: impl Into<Arc<str>>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Runs with the root once the content is in it, before the new state is captured.
    pub fn with_enter_action(
        self,
        action: impl Fn(&mut Tree, NodeId) -> rendernode_tree::Result<()> + 'static,
    ) -> Self {
        Self { enter: Some(Rc::new(action)), ..self }
    }

    /// Runs with the root when the scene is left, after the old state is captured.
    pub fn with_exit_action(
        self,
        action: impl Fn(&mut Tree, NodeId) -> rendernode_tree::Result<()> + 'static,
    ) -> Self {
        Self { exit: Some(Rc::new(action)), ..self }
    }

    /// The node that it fills.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// Its name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    fn run(&self, action: Option<&Action>, tree: &mut Tree) -> Result<()> {
        Ok(action.map_or(Ok(()), |action| action(tree, self.root))?)
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Scene");
        fields.field("root", &self.root).field("name", &self.name).finish_non_exhaustive()
    }
}

/// What each scene root shows.
#[derive(Debug, Default)]
pub(crate) struct Stages {
    roots: FxHashMap<NodeId, Showing>,
    /// [`Tree::freed_count`] when freed roots were last dropped.
    freed: u64,
}

#[derive(Clone, Debug, Default)]
struct Showing {
    scene: Option<Scene>,
    /// Content to free when it is replaced.
    disposable: Option<NodeId>,
}

/// What a root showed, to go back to.
#[derive(Debug)]
pub(crate) struct Bookmark {
    root: NodeId,
    showing: Showing,
    /// `None` if its children were not replaced.
    children: Option<Vec<NodeId>>,
}

impl Stages {
    pub(crate) fn current(&self, root: NodeId) -> Option<&Scene> {
        self.roots.get(&root)?.scene.as_ref()
    }

    /// Notes what `scene` is about to replace.
    pub(crate) fn bookmark(&self, tree: &Tree, scene: &Scene) -> Bookmark {
        let (root, replaces) = (scene.root, !matches!(scene.content, Content::None));
        let showing = self.roots.get(&root).cloned().unwrap_or_default();
        Bookmark { root, showing, children: replaces.then(|| tree.children(root).collect()) }
    }

    pub(crate) fn exit(&mut self, tree: &mut Tree, root: NodeId) -> Result<()> {
        let scene = self.roots.get_mut(&root).and_then(|showing| showing.scene.take());
        scene.map_or(Ok(()), |scene| scene.run(scene.exit.as_ref(), tree))
    }

    /// If the content cannot be put into the root, nothing changes. If an action fails, the scene
    /// is entered all the same, and the first error is returned.
    pub(crate) fn enter(&mut self, tree: &mut Tree, scene: &Scene) -> Result<()> {
        let root = scene.root;
        tree.check(root)?;
        if std::mem::replace(&mut self.freed, tree.freed_count()) != self.freed {
            self.roots.retain(|&root, _| tree.contains(root));
        }
        let content = match &scene.content {
            Content::None => None,
            Content::Kept(node) | Content::Once(node) => Some(*node),
            Content::Built(build) => Some(build(tree)?),
        };
        // Attached first, since only this can be refused.
        if let Some(content) = content {
            tree.append(root, content).inspect_err(|_| {
                if matches!(scene.content, Content::Built(_)) {
                    _ = tree.remove(content);
                }
            })?;
        }

        let exited = self.exit(tree, root);
        let showing = self.roots.entry(root).or_default();
        showing.scene = Some(scene.clone());
        if let Some(content) = content {
            showing.clear(tree, root, Some(content));
            showing.disposable = (!matches!(scene.content, Content::Kept(_))).then_some(content);
        }
        exited.and(scene.run(scene.enter.as_ref(), tree))
    }

    /// Returns to a bookmark whose nodes were retained meanwhile.
    pub(crate) fn restore(&mut self, tree: &mut Tree, bookmark: Bookmark) -> Result<()> {
        let Bookmark { root, showing, children } = bookmark;
        let exited = self.exit(tree, root);
        let current = self.roots.entry(root).or_default();
        if let Some(children) = children {
            current.clear(tree, root, None);
            // Content that came and went between two frames is no longer there to go back to.
            children.into_iter().for_each(|child| _ = tree.append(root, child));
        }
        *current = showing;
        let scene = current.scene.as_ref();
        exited.and(scene.map_or(Ok(()), |scene| scene.run(scene.enter.as_ref(), tree)))
    }
}

impl Showing {
    fn clear(&self, tree: &mut Tree, root: NodeId, except: Option<NodeId>) {
        let others: Vec<_> = tree.children(root).filter(|&child| Some(child) != except).collect();
        for child in others {
            _ = if self.disposable == Some(child) {
                tree.remove(child)
            } else {
                tree.detach(child)
            };
        }
    }
}
