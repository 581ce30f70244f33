//! The names by which nodes are found, and matched across scenes.

use std::any::Any;
use std::sync::Arc;

use super::Tree;
use crate::{NodeId, Result};

/// What identifies a node besides its handle.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Keys {
    /// Its role in a scene, as `android:id`.
    pub id: Option<Arc<str>>,
    /// The shared element that it stands for, as `android:transitionName`.
    pub name: Option<Arc<str>>,
    /// The item of a list that it shows.
    pub item_id: Option<u64>,
    /// What sort of thing it is, as the class of a view.
    pub kind: Option<Arc<str>>,
}

static NO_KEYS: Keys = Keys { id: None, name: None, item_id: None, kind: None };

impl Tree {
    /// The keys of `node`.
    #[inline]
    pub fn keys(&self, node: NodeId) -> Result<&Keys> {
        let extras = &self.nodes[self.slot(node)?].extras;
        Ok(extras.as_ref().map_or(&NO_KEYS, |extras| &extras.keys))
    }

    /// Sets [`Keys::id`].
    pub fn set_id(&mut self, node: NodeId, id: impl Into<Arc<str>>) -> Result<()> {
        let id = Some(id.into());
        if self.keys(node)?.id == id {
            return Ok(());
        }
        self.keys_mut(node)?.id = id;
        // Layouts refer to siblings and to the parent by id.
        self.to_lay_out.insert(node.slot());
        if let Some(parent) = self.family.parent(node.slot()) {
            self.to_lay_out.insert(parent);
        }
        Ok(())
    }

    /// Sets [`Keys::name`].
    pub fn set_name(&mut self, node: NodeId, name: impl Into<Arc<str>>) -> Result<()> {
        self.keys_mut(node)?.name = Some(name.into());
        Ok(())
    }

    /// Takes away [`Keys::name`].
    pub fn clear_name(&mut self, node: NodeId) -> Result<()> {
        if self.keys(node)?.name.is_some() {
            self.keys_mut(node)?.name = None;
        }
        Ok(())
    }

    /// Sets [`Keys::item_id`].
    pub fn set_item_id(&mut self, node: NodeId, item_id: u64) -> Result<()> {
        self.keys_mut(node)?.item_id = Some(item_id);
        Ok(())
    }

    /// Sets [`Keys::kind`].
    pub fn set_kind(&mut self, node: NodeId, kind: impl Into<Arc<str>>) -> Result<()> {
        self.keys_mut(node)?.kind = Some(kind.into());
        Ok(())
    }

    /// The first node with this id, among `within` and all below it.
    pub fn find(&self, within: NodeId, id: &str) -> Option<NodeId> {
        let has_id =
            |node: &NodeId| self.keys(*node).is_ok_and(|keys| keys.id.as_deref() == Some(id));
        self.descendants(within).find(has_id)
    }

    /// Keeps a value with the node, in place of any other, until that is freed.
    #[doc(hidden)]
    pub fn set_note(&mut self, node: NodeId, note: impl Any + Send) -> Result<()> {
        let slot = self.slot(node)?;
        self.nodes[slot].extras_mut().note = Some(Box::new(note));
        Ok(())
    }

    #[doc(hidden)]
    pub fn note<T: Any>(&self, node: NodeId) -> Option<&T> {
        self.nodes[self.slot(node).ok()?].extras.as_ref()?.note.as_ref()?.downcast_ref()
    }

    fn keys_mut(&mut self, node: NodeId) -> Result<&mut Keys> {
        let slot = self.slot(node)?;
        Ok(&mut self.nodes[slot].extras_mut().keys)
    }
}
