//! The content of nodes: setting, editing, measuring and recording it.

use std::any::{Any, type_name};

use kurbo::Size;

use super::Tree;
use crate::draw::DisplayList;
use crate::{
    Canvas, Content, Error, Lanes, MeasureSpec, Measurement, NodeId, OutlineSource, PropertyKey,
    Result, Slot, dirty, prop,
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
    /// refused here, and again whenever [`Content::record`] would.
    pub fn record(
        &mut self,
        node: NodeId,
        draw: impl Fn(&mut Canvas<'_>) + Send + 'static,
    ) -> Result<()> {
        let mut trial = Canvas::new(self.shown(node)?, self.targets(node)?.size());
        draw(&mut trial);
        match trial.finish(&OutlineSource::None) {
            (_, Some(error)) => Err(error),
            (_, None) => self.set_content(node, Slot::Main, Drawing(draw)),
        }
    }

    /// Puts content into a slot, in place of what was there, unless it fails to
    /// [validate](Content::validate).
    pub fn set_content(&mut self, node: NodeId, slot: Slot, content: impl Content) -> Result<()> {
        self.change_content(node, |contents| {
            content.validate()?;
            contents[slot as usize] = Some(Box::new(content));
            Ok(())
        })
    }

    /// Empties a slot.
    pub fn clear_content(&mut self, node: NodeId, slot: Slot) -> Result<()> {
        self.change_content(node, |contents| {
            contents[slot as usize] = None;
            Ok(())
        })
    }

    /// The content in a slot, if it is a `T`.
    pub fn content<T: Content>(&self, node: NodeId, slot: Slot) -> Option<&T> {
        let content: &dyn Any =
            self.nodes[self.slot(node).ok()?].contents[slot as usize].as_deref()?;
        content.downcast_ref()
    }

    /// Changes the `T` in a slot, which is then measured and recorded again.
    pub fn edit_content<T: Content, R>(
        &mut self,
        node: NodeId,
        slot: Slot,
        edit: impl FnOnce(&mut T) -> R,
    ) -> Result<R> {
        self.change_content(node, |contents| {
            let content = contents[slot as usize].as_deref_mut();
            let content = content.and_then(|content| (content as &mut dyn Any).downcast_mut());
            content.map(edit).ok_or(Error::NoSuchContent(node, type_name::<T>()))
        })
    }

    /// Chooses where the node's outline comes from.
    pub fn set_outline(&mut self, node: NodeId, source: OutlineSource) -> Result<()> {
        let slot = self.slot(node)?;
        if let OutlineSource::Shape(shape) = &source {
            shape.validate()?;
        }
        self.nodes[slot].extras_mut().outline = source;
        self.to_record.insert(slot);
        Ok(())
    }

    /// The node's display list as of the last commit, which also holds its outline.
    pub fn display_list(&self, node: NodeId) -> Option<&DisplayList> {
        self.nodes[self.slot(node).ok()?].list.as_ref()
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
            let mut size = node.target.size();
            if place == Slot::Main {
                size = (size - node.target.get(prop::PADDING).size()).max(Size::ZERO);
            }
            Some((place, node.contents[place as usize].as_ref()?.property(key, size)?))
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
            self.to_record.insert(slot);
            self.to_lay_out.insert(slot);
        }
        Ok(())
    }

    /// Records the node's list anew, and returns the first call that was refused.
    pub(super) fn record_list(&mut self, slot: usize) -> Option<Error> {
        // Two slots may offer one property, but only the first is animated by it.
        let mut animated = [const { Vec::new() }; 3];
        for &(key, value) in self.nodes[slot].animated() {
            if let Ok((place, _)) = self.content_property(slot, key) {
                animated[place as usize].push((key, value));
            }
        }
        let node = &mut self.nodes[slot];
        let outline =
            node.extras.as_ref().map_or(&OutlineSource::Content, |extras| &extras.outline);
        let mut canvas = Canvas::new(&self.shown[slot], node.target.size());
        for (place, content) in node.contents.iter_mut().enumerate() {
            if place == Slot::Foreground as usize {
                canvas.begin_foreground();
            }
            canvas.set_animated(&animated[place]);
            content.iter_mut().for_each(|content| content.record(&mut canvas));
        }
        let (list, error) = canvas.finish(outline);
        node.list = list;
        self.mark(slot, dirty::LIST);
        error
    }

    fn change_content<R>(
        &mut self,
        node: NodeId,
        change: impl FnOnce(&mut [Option<Box<dyn Content>>; 3]) -> Result<R>,
    ) -> Result<R> {
        let slot = self.slot(node)?;
        let held = self.nodes[slot].animated().iter();
        let targets: Vec<_> =
            held.map(|&(key, _)| (key, self.target_lanes(node, key).ok())).collect();
        let result = change(&mut self.nodes[slot].contents)?;
        for (key, before) in targets {
            if self.target_lanes(node, key).ok() != before {
                self.retargeted.push_back((node, key));
            }
        }
        self.to_record.insert(slot);
        self.to_lay_out.insert(slot);
        Ok(result)
    }
}
