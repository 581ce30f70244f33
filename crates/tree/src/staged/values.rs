//! Reading and setting properties and switches.

use super::Tree;
use crate::{
    Lanes, LayerMode, NodeId, Properties, Property, PropertyKey, Result, Style, Value, Visibility,
    prop,
};

impl Tree {
    /// Sets the target of a property. Unless an animation holds it, that is also what is shown.
    #[inline]
    pub fn set<T: Value>(&mut self, node: NodeId, property: Property<T>, value: T) -> Result<()> {
        self.set_lanes(node, property.key(), value.to_lanes())
    }

    /// The value that is shown at this moment, animated or not.
    #[inline]
    pub fn get<T: Value>(&self, node: NodeId, property: Property<T>) -> Result<T> {
        self.shown_lanes(node, property.key()).map(T::from_lanes)
    }

    /// The value that the property has once its animation is over.
    #[inline]
    pub fn target<T: Value>(&self, node: NodeId, property: Property<T>) -> Result<T> {
        self.target_lanes(node, property.key()).map(T::from_lanes)
    }

    /// All node properties as they are shown.
    #[inline]
    pub fn shown(&self, node: NodeId) -> Result<&Properties> {
        Ok(&self.shown[self.slot(node)?])
    }

    /// The targets of all node properties.
    #[inline]
    pub fn targets(&self, node: NodeId) -> Result<&Properties> {
        Ok(&self.nodes[self.slot(node)?].target)
    }

    /// [`set`](Self::set) for a property of any type.
    #[inline]
    pub fn set_lanes(&mut self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<()> {
        self.aim(node, key, value)?;
        if self.is_held(node, key) {
            self.retargeted.push_back((node, key));
        }
        Ok(())
    }

    /// [`get`](Self::get) for a property of any type. A `None` comes with the geometry that it
    /// stands for, such as the centre for a pivot, so that it can be blended.
    #[inline]
    pub fn shown_lanes(&self, node: NodeId, key: PropertyKey) -> Result<Lanes> {
        let slot = self.slot(node)?;
        if key.is_content() {
            return self.held_content(slot, key).map_or_else(|| self.target_lanes(node, key), Ok);
        }
        let shown = &self.shown[slot];
        Ok(shown.resolve(key, shown.read(key)))
    }

    /// [`target`](Self::target) for a property of any type, with a `None` filled in likewise.
    #[inline]
    pub fn target_lanes(&self, node: NodeId, key: PropertyKey) -> Result<Lanes> {
        let slot = self.slot(node)?;
        if key.is_content() {
            return self.content_property(slot, key).map(|(_, value)| value);
        }
        let target = &self.nodes[slot].target;
        Ok(target.resolve(key, target.read(key)))
    }

    /// Sets a target as [`set_lanes`](Self::set_lanes) does, but for the animation that holds the
    /// property: [`pop_retargeted`](Self::pop_retargeted) does not report it.
    #[inline]
    #[doc(hidden)]
    pub fn aim(&mut self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<()> {
        let slot = self.slot(node)?;
        key.validate(&value)?;
        if key.is_content() {
            return self.set_content_property(slot, key, value);
        }
        if key.fields() & prop::SCROLL.key().fields() != 0 {
            self.scrolled.insert(slot);
        }
        let entry = &mut self.nodes[slot];
        let aimed = entry.target.write(key, &value, 0);
        if aimed & prop::PADDING.key().fields() != 0 {
            self.to_lay_out.insert(slot);
        }
        if aimed & prop::SIZE.key().fields() != 0
            && entry.list.as_ref().is_some_and(|list| !list.fits_target(entry.target.size()))
        {
            self.to_record.insert(slot);
        }
        let changed = self.shown[slot].write(key, &value, entry.held);
        self.mark(slot, changed);
        Ok(())
    }

    /// Whether the node is visible once its animations are over.
    #[inline]
    pub fn visibility(&self, node: NodeId) -> Result<Visibility> {
        Ok(self.nodes[self.slot(node)?].visibility)
    }

    /// Shows or hides the node and all in it.
    pub fn set_visibility(&mut self, node: NodeId, visibility: Visibility) -> Result<()> {
        let slot = self.slot(node)?;
        if (self.nodes[slot].visibility == Visibility::Gone) != (visibility == Visibility::Gone) {
            self.to_lay_out.insert(slot);
            if let Some(parent) = self.family.parent(slot) {
                self.to_lay_out.insert(parent);
            }
        }
        self.restyle(slot, |node| node.visibility = visibility);
        Ok(())
    }

    /// The node's switches.
    #[inline]
    pub fn style(&self, node: NodeId) -> Result<Style> {
        Ok(self.nodes[self.slot(node)?].style)
    }

    /// Sets [`Style::clip_to_bounds`], which is on by default.
    pub fn set_clip_to_bounds(&mut self, node: NodeId, clip: bool) -> Result<()> {
        self.edit_style(node, |style| style.clip_to_bounds = clip)
    }

    /// Sets [`Style::clip_to_outline`], which is off by default.
    pub fn set_clip_to_outline(&mut self, node: NodeId, clip: bool) -> Result<()> {
        self.edit_style(node, |style| style.clip_to_outline = clip)
    }

    /// Sets [`Style::clip_to_padding`], which is off by default.
    pub fn set_clip_to_padding(&mut self, node: NodeId, clip: bool) -> Result<()> {
        self.edit_style(node, |style| style.clip_to_padding = clip)
    }

    /// Sets [`Style::layer`].
    pub fn set_layer(&mut self, node: NodeId, layer: LayerMode) -> Result<()> {
        self.edit_style(node, |style| style.layer = layer)
    }

    fn edit_style(&mut self, node: NodeId, edit: impl FnOnce(&mut Style)) -> Result<()> {
        let slot = self.slot(node)?;
        self.restyle(slot, |node| edit(&mut node.style));
        Ok(())
    }
}
