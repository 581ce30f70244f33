//! The content of nodes: setting, editing, measuring and recording it.

use std::any::{Any, type_name};

use kurbo::Size;

use super::{Node, Tree};
use crate::draw::{DisplayList, Offers};
use crate::{
    Canvas, Content, Error, Lanes, MeasureSpec, Measurement, NodeId, OutlineSource, PaintSet,
    PaintValue, PropertyKey, Result, Slot, dirty, prop,
};

/// The order in which slots are asked for a property or a type.
const LOOKUP: [Slot; 3] = [Slot::Main, Slot::Background, Slot::Foreground];

struct Drawing<F>(F);

impl<F: Fn(&mut Canvas<'_>) + Send + 'static> Content for Drawing<F> {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        (self.0)(canvas);
    }
}

impl Tree {
    /// Makes a closure the node's [`Slot::Main`] content. It runs at once, so that a bad number is
    /// refused here, and again when a change calls for a new [recording](Content::record).
    pub fn record(
        &mut self,
        node: NodeId,
        draw: impl Fn(&mut Canvas<'_>) + Send + 'static,
    ) -> Result<()> {
        let slot = self.slot(node)?;
        let entry = &self.nodes[slot];
        let mut canvas = Canvas::new(&self.shown[slot], entry.target.size());
        draw(&mut canvas);
        let (list, error) = canvas.finish(entry.outline(), &mut self.recent_links);
        drop(canvas);
        error.map_or(Ok(()), Err)?;

        let drawing = Drawing(draw);
        match self.content_mut(slot, Slot::Main) {
            // The same closure with other captures measures nothing and offers nothing either.
            Some(old) => *old = drawing,
            None => self.change_content(slot, |contents| {
                contents[Slot::Main as usize] = Some(Box::new(drawing));
            }),
        }
        // With nothing else in the node, what it has just drawn is the whole list.
        if !matches!(self.nodes[slot].contents, [None, _, None]) {
            self.to_record.insert(slot);
        } else if self.put_list(slot, list) {
            self.statuses[slot].recorded_early = true;
        }
        Ok(())
    }

    /// Puts content into a slot, in place of what was there, unless it fails to
    /// [validate](Content::validate).
    pub fn set_content(&mut self, node: NodeId, slot: Slot, content: impl Content) -> Result<()> {
        self.check(node)?;
        if self.content(node, slot).is_some_and(|old| content.is_same(old)) {
            return Ok(());
        }
        content.validate()?;
        self.change_content(node.slot(), |all| all[slot as usize] = Some(Box::new(content)));
        self.to_record.insert(node.slot());
        Ok(())
    }

    /// Empties a slot.
    pub fn clear_content(&mut self, node: NodeId, slot: Slot) -> Result<()> {
        if self.nodes[self.slot(node)?].contents[slot as usize].is_some() {
            self.change_content(node.slot(), |all| all[slot as usize] = None);
            self.to_record.insert(node.slot());
        }
        Ok(())
    }

    /// The content in a slot, if it is a `T`.
    pub fn content<T: Content>(&self, node: NodeId, slot: Slot) -> Option<&T> {
        let content: &dyn Any =
            self.nodes[self.slot(node).ok()?].contents[slot as usize].as_deref()?;
        content.downcast_ref()
    }

    /// Changes the `T` in a slot, which is then measured and recorded again, unless it is stock
    /// content that the edit left as it was.
    pub fn edit_content<T: Content, R>(
        &mut self,
        node: NodeId,
        slot: Slot,
        edit: impl FnOnce(&mut T) -> R,
    ) -> Result<R> {
        let targets = self.held_targets(self.slot(node)?);
        let missing = Error::NoSuchContent(node, type_name::<T>());
        let content: &mut T = self.content_mut(node.slot(), slot).ok_or(missing)?;
        let before = content.snapshot();
        let result = edit(content);
        if !before.is_some_and(|before| content.is_same(&before)) {
            self.content_changed(node.slot(), targets);
            self.to_record.insert(node.slot());
        }
        Ok(result)
    }

    /// Chooses where the node's outline comes from.
    pub fn set_outline(&mut self, node: NodeId, source: OutlineSource) -> Result<()> {
        let slot = self.slot(node)?;
        if let OutlineSource::Shape(shape) = &source {
            shape.validate()?;
        }
        if *self.nodes[slot].outline() != source {
            self.nodes[slot].extras_mut().outline = source;
            self.to_record.insert(slot);
        }
        Ok(())
    }

    /// The room that the node's own content wants: its main content plus padding, and at least what
    /// its background wants. Children play no part, and the result is not fitted to the offer.
    pub fn measure_content(
        &mut self,
        node: NodeId,
        width: MeasureSpec,
        height: MeasureSpec,
    ) -> Result<Measurement> {
        let slot = self.slot(node)?;
        let node = &mut self.nodes[slot];
        let padding = node.target.get(prop::PADDING);
        let mut measure = |slot: Slot, width, height| {
            let content = node.contents[slot as usize].as_mut();
            content.map(|content| content.measure(width, height)).unwrap_or_default()
        };
        let least = measure(Slot::Background, width, height).size;
        let main =
            measure(Slot::Main, width.shrink(padding.x_value()), height.shrink(padding.y_value()));
        let size = (main.size + padding.size()).max(least);
        if !size.is_finite() || main.baseline.is_some_and(|baseline| !baseline.is_finite()) {
            return Err(Error::NotFinite("the measured size of content"));
        }
        Ok(Measurement { size, baseline: main.baseline.map(|baseline| baseline + padding.y0) })
    }

    /// The first slot that offers a property, and the target there.
    pub(super) fn content_property(&self, slot: usize, key: PropertyKey) -> Result<(Slot, Lanes)> {
        let node = &self.nodes[slot];
        let offer = |place: Slot| {
            Some((place, node.contents[place as usize].as_ref()?.property(key, node.room(place))?))
        };
        let missing = || Error::NoSuchProperty(self.handle(slot), key.name());
        LOOKUP.into_iter().find_map(offer).ok_or_else(missing)
    }

    pub(super) fn set_content_property(
        &mut self,
        slot: usize,
        key: PropertyKey,
        value: Lanes,
    ) -> Result<()> {
        let (place, before) = self.content_property(slot, key)?;
        if before != value
            && let Some(content) = &mut self.nodes[slot].contents[place as usize]
        {
            content.set_property(key, value);
            if !key.paint_value().is_some_and(|value| self.aim_paint(slot, value)) {
                self.to_record.insert(slot);
                self.to_lay_out.insert(slot);
            }
        }
        Ok(())
    }

    /// Records the node's list anew, and returns the first call that was refused.
    pub(super) fn record_list(&mut self, slot: usize) -> Option<Error> {
        // Two slots may offer one property, but it belongs to the first alone.
        let mut animated = [const { Vec::new() }; 3];
        for key in self.held_keys(slot) {
            if let Ok((place, _)) = self.content_property(slot, key) {
                animated[place as usize].extend(self.held_content(slot, key).map(|now| (key, now)));
            }
        }
        let node = &mut self.nodes[slot];
        let offers = node.offers();
        let mut canvas = Canvas::new(&self.shown[slot], node.target.size());
        for (place, content) in node.contents.iter_mut().enumerate() {
            if place == Slot::Foreground as usize {
                canvas.begin_foreground();
            }
            if let Some(content) = content {
                canvas.begin_content(&animated[place], offers[place]);
                content.record(&mut canvas);
            }
        }
        let (list, error) = canvas.finish(node.outline(), &mut self.recent_links);
        drop(canvas);
        self.put_list(slot, list);
        error
    }

    /// Gives a node a new list, unless the render tree has the same. Returns whether it did.
    fn put_list(&mut self, slot: usize, list: Option<DisplayList>) -> bool {
        let patched = self.paints.recorded(slot, list.as_ref());
        let same = match (&self.nodes[slot].list, &list) {
            (Some(old), Some(new)) => !patched && old.is_same(new),
            (old, new) => old.is_none() && new.is_none(),
        };
        if !same {
            self.statuses[slot].reads_size = list.as_ref().is_some_and(DisplayList::reads_size);
            self.nodes[slot].list = list;
            self.mark(slot, dirty::LIST);
        }
        !same
    }

    fn content_mut<T: Content>(&mut self, slot: usize, place: Slot) -> Option<&mut T> {
        let content: &mut dyn Any = self.nodes[slot].contents[place as usize].as_deref_mut()?;
        content.downcast_mut()
    }

    fn change_content(
        &mut self,
        slot: usize,
        change: impl FnOnce(&mut [Option<Box<dyn Content>>; 3]),
    ) {
        let targets = self.held_targets(slot);
        change(&mut self.nodes[slot].contents);
        self.content_changed(slot, targets);
    }

    /// Asks for a layout, and reports the held properties whose targets are no longer these.
    fn content_changed(&mut self, slot: usize, targets: Vec<(PropertyKey, Option<Lanes>)>) {
        let node = self.handle(slot);
        for (key, before) in targets {
            if self.target_lanes(node, key).ok() != before {
                self.retargeted.push_back((node, key));
            }
        }
        self.to_lay_out.insert(slot);
    }

    fn held_targets(&self, slot: usize) -> Vec<(PropertyKey, Option<Lanes>)> {
        let node = self.handle(slot);
        self.held_keys(slot).map(|key| (key, self.target_lanes(node, key).ok())).collect()
    }

    /// The content properties that are held.
    fn held_keys(&self, slot: usize) -> impl Iterator<Item = PropertyKey> {
        let paints = self.paints.held(slot).iter().map(PaintValue::key);
        self.nodes[slot].animated().iter().map(|&(key, _)| key).chain(paints)
    }
}

impl Node {
    /// The size that the content of a slot was measured for.
    fn room(&self, place: Slot) -> Size {
        match place {
            Slot::Main => {
                (self.target.size() - self.target.get(prop::PADDING).size()).max(Size::ZERO)
            }
            _ => self.target.size(),
        }
    }

    /// The paint values that belong to each slot.
    fn offers(&self) -> [Offers; 3] {
        let (mut offers, mut left) = ([Offers::default(); 3], PaintSet::ALL);
        for place in LOOKUP {
            let Some(content) = &self.contents[place as usize] else { continue };
            let (own, room) = (&mut offers[place as usize], self.room(place));
            left.iter().for_each(|value| own[value as usize] = content.property(value.key(), room));
            left = left.filter(|value| own[value as usize].is_none());
        }
        offers
    }
}
