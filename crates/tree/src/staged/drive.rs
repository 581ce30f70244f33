//! What an animation engine needs: parting the shown value from the target, and joining them again.

use glam::Vec4;
use prefetch_index::prefetch_index;

use super::{Status, Tree};
use crate::properties::LANE_COUNT;
use crate::{
    LaneSet, Lanes, NodeId, OutlineSource, Properties, PropertyKey, Result, Sample, dirty, prop,
};

#[doc(hidden)]
impl Tree {
    /// Parts a property's shown value from its target. Until [`let_go`](Self::let_go), setters
    /// change only the target and [`show`](Self::show) only what is shown. Holds do not nest.
    #[inline]
    pub fn hold(&mut self, node: NodeId, key: PropertyKey) -> Result<()> {
        let slot = self.slot(node)?;
        if !key.is_content() {
            self.nodes[slot].held |= key.fields();
            if key.fields() & prop::SCROLL.key().fields() != 0 {
                self.scrolled.insert(slot);
            }
        } else if !self.is_held(node, key) {
            let value = self.target_lanes(node, key)?;
            match key.paint_value() {
                Some(paint) => self.hold_paint(slot, paint, value),
                None => self.nodes[slot].extras_mut().animated.push((key, value)),
            }
        }
        Ok(())
    }

    /// Whether any part of the property is held.
    #[inline]
    pub fn is_held(&self, node: NodeId, key: PropertyKey) -> bool {
        self.slot(node).is_ok_and(|slot| match key.is_content() {
            true => self.held_content(slot, key).is_some(),
            false => self.nodes[slot].held & key.fields() != 0,
        })
    }

    /// What a content property shows, if it is held.
    pub(super) fn held_content(&self, slot: usize, key: PropertyKey) -> Option<Lanes> {
        match key.paint_value() {
            Some(paint) => self.paints.shown(slot, paint),
            None => Some(self.nodes[slot].animated().iter().find(|(held, _)| *held == key)?.1),
        }
    }

    /// Writes the shown value of a held property. It never causes a layout.
    #[inline]
    pub fn show(&mut self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<()> {
        let slot = self.slot(node)?;
        key.check_finite(&value)?;
        if key.is_content() {
            return self.show_content(node, key, value);
        }
        let changed = self.shown[slot].write(key, &value, 0);
        self.mark(slot, changed);
        Ok(())
    }

    /// [`show`](Self::show) for many values.
    #[inline]
    pub fn show_all(&mut self, lanes: LaneSet, samples: impl Iterator<Item = Sample>) {
        let (statuses, listed) = (&mut self.statuses[..self.shown.len()], &mut self.changed);
        let (id, shown) = (self.id, &mut self.shown[..]);
        let write = lanes.writer();
        for Sample { node, value, upcoming } in samples {
            prefetch_index(&*shown, upcoming);
            let is_live =
                |status: &&mut Status| status.generation == node.generation && node.tree == id;
            if let Some(status) = statuses.get_mut(node.slot()).filter(is_live) {
                let changed = write(&mut shown[node.slot()], value);
                dirty::mark(&mut status.changed, changed, node.index, listed);
            }
        }
    }

    /// Brings an earlier copy of what a node showed up to date with its animations, and with
    /// nothing else.
    #[inline]
    pub fn copy_held(&self, node: NodeId, copy: &mut Properties) -> Result<()> {
        let slot = self.slot(node)?;
        let held = self.nodes[slot].held;
        if held != 0 {
            for lane in (0..LANE_COUNT).filter(|lane| held >> lane & 1 != 0) {
                copy.set_lane(lane, self.shown[slot].lane(lane));
            }
        }
        Ok(())
    }

    /// Writes what a node shows of one node property into a copy of its properties.
    pub fn copy_shown(&self, node: NodeId, key: PropertyKey, copy: &mut Properties) -> Result<()> {
        copy.write(key, &self.shown(node)?.read(key), 0);
        Ok(())
    }

    /// Whether the node's outline is the one that its content offers.
    pub fn has_content_outline(&self, node: NodeId) -> bool {
        let extras = self.slot(node).ok().and_then(|slot| self.nodes[slot].extras.as_ref());
        extras.is_none_or(|extras| matches!(extras.outline, OutlineSource::Content))
    }

    /// Records the node now if the next commit would, so that its outline can be read.
    pub fn refresh_list(&mut self, node: NodeId) -> Result<()> {
        let slot = self.slot(node)?;
        if self.to_record.contains(slot) {
            // The commit records it again, and reports what is wrong with it.
            self.record_list(slot);
        }
        Ok(())
    }

    /// Starts to bring what a transition reads of a node into the processor's cache.
    #[inline]
    pub fn prefetch(&self, node: NodeId) {
        let slot = node.slot();
        prefetch_index(&self.statuses, slot);
        self.overlays.prefetch(slot);
        if let (Some(node), Some(shown)) = (self.nodes.get(slot), self.shown.get(slot)) {
            // Both may straddle cache lines.
            for properties in [&node.target, shown] {
                prefetch_index(properties.common.as_slice(), 0);
                prefetch_index(std::slice::from_ref(&properties.rare), 0);
            }
            prefetch_index(std::slice::from_ref(&node.changed), 0);
        }
    }

    /// Whether the node was made since the last commit, and so has never been drawn.
    #[inline]
    pub fn is_new(&self, node: NodeId) -> bool {
        self.slot(node).is_ok_and(|slot| self.nodes[slot].changed & dirty::LIFE != 0)
    }

    /// Fills in the geometry that a `None` stands for at the node's target size.
    #[inline]
    pub fn resolve(&self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<Lanes> {
        Ok(self.targets(node)?.resolve(key, value))
    }

    fn show_content(&mut self, node: NodeId, key: PropertyKey, value: Lanes) -> Result<()> {
        self.hold(node, key)?;
        if let Some(paint) = key.paint_value() {
            self.show_paint(node.slot(), paint, Vec4::from_slice(&value));
            return Ok(());
        }
        for (held, shown) in &mut self.nodes[node.slot()].extras_mut().animated {
            if *held == key && std::mem::replace(shown, value) != value {
                self.to_record.insert(node.slot());
            }
        }
        Ok(())
    }

    /// Ends a hold: the property shows its target again.
    #[inline]
    pub fn let_go(&mut self, node: NodeId, key: PropertyKey) -> Result<()> {
        let slot = self.slot(node)?;
        if key.is_content() && self.is_held(node, key) {
            if let Some(paint) = key.paint_value() {
                self.let_go_of_paint(slot, paint);
            } else {
                self.nodes[slot].extras_mut().animated.retain(|(held, _)| *held != key);
                self.to_record.insert(slot);
            }
        }
        let node = &mut self.nodes[slot];
        node.held &= !key.fields();
        self.shown[slot].write(key, &node.target.read(key), 0);
        // Sent even if unchanged here: a render thread may have been showing a value of its own.
        self.mark(slot, key.fields());
        Ok(())
    }

    /// Takes the oldest report that a held property was given a target, be it a new one or not.
    pub fn pop_retargeted(&mut self) -> Option<(NodeId, PropertyKey)> {
        self.retargeted.pop_front()
    }

    /// Draws the node whatever its visibility, until a matching [`stop_drawing`](Self::stop_drawing).
    /// It is not hit meanwhile, unless it is visible.
    pub fn keep_drawing(&mut self, node: NodeId) -> Result<()> {
        let slot = self.slot(node)?;
        self.restyle(slot, |node| node.kept_drawn += 1);
        Ok(())
    }

    /// Undoes one [`keep_drawing`](Self::keep_drawing).
    pub fn stop_drawing(&mut self, node: NodeId) -> Result<()> {
        let slot = self.slot(node)?;
        self.restyle(slot, |node| node.kept_drawn = node.kept_drawn.saturating_sub(1));
        Ok(())
    }

    /// Keeps the node off the screen whatever its visibility, while another stands in for it.
    pub fn set_concealed(&mut self, node: NodeId, concealed: bool) -> Result<()> {
        let slot = self.slot(node)?;
        self.restyle(slot, |node| node.concealed = concealed);
        Ok(())
    }
}
