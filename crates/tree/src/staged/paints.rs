//! The paint values of nodes. Their targets lie in the content; here is what animations show, and
//! what the render tree has yet to hear of.

use std::cell::OnceCell;

use glam::Vec4;

use super::Tree;
use crate::commit::PaintUpdate;
use crate::draw::DisplayList;
use crate::id::grow_to;
use crate::paint_value::PAINT_VALUES;
use crate::{Commit, Lanes, NodeId, PaintSet, PaintValue};

/// The tables are by slot, and grow only when a value is first set or held.
#[derive(Default)]
pub(super) struct Paints {
    states: Vec<State>,
    /// By value. An entry counts while the value is held.
    shown: [Vec<Vec4>; PAINT_VALUES],
    /// The slots whose [`State::changed`] is not empty.
    changed: Vec<u32>,
}

#[derive(Default)]
struct State {
    held: PaintSet,
    /// Those that can change with no recording.
    followed: PaintSet,
    /// Those that the next commit must carry.
    changed: PaintSet,
    /// Those that have changed since the node's list was recorded.
    patched: PaintSet,
    /// That list with the values of the moment, once it has been asked for.
    current: OnceCell<Box<DisplayList>>,
}

impl State {
    #[cold]
    fn forget_current(&mut self) {
        self.current.take();
    }
}

impl Paints {
    pub(super) fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    #[inline]
    pub(super) fn held(&self, slot: usize) -> PaintSet {
        self.states.get(slot).map_or(PaintSet::NONE, |state| state.held)
    }

    /// What a held value shows.
    pub(super) fn shown(&self, slot: usize, value: PaintValue) -> Option<Lanes> {
        self.held(slot).has(value).then(|| {
            let [a, b, c, d] = self.shown[value as usize][slot].to_array();
            [a, b, c, d, 0.0, 0.0]
        })
    }

    /// Notes a new recording, which has all values in it. Returns whether any had changed since
    /// the last.
    pub(super) fn recorded(&mut self, slot: usize, list: Option<&DisplayList>) -> bool {
        self.states.get_mut(slot).is_some_and(|state| {
            let new = State { held: state.held, followed: followed_by(list), ..State::default() };
            !std::mem::replace(state, new).patched.is_empty()
        })
    }

    pub(super) fn forget(&mut self, slot: usize) {
        if let Some(state) = self.states.get_mut(slot) {
            *state = State::default();
        }
    }
}

fn followed_by(list: Option<&DisplayList>) -> PaintSet {
    list.map_or(PaintSet::NONE, DisplayList::only_followed)
}

impl Tree {
    /// What the node draws: its last recording, with the paint values of the moment. It also holds
    /// the node's outline.
    pub fn display_list(&self, node: NodeId) -> Option<&DisplayList> {
        let slot = self.slot(node).ok()?;
        let recorded = self.nodes[slot].list.as_ref()?;
        let Some(state) = self.paints.states.get(slot).filter(|state| !state.patched.is_empty())
        else {
            return Some(recorded);
        };
        Some(state.current.get_or_init(|| {
            let mut list = recorded.clone();
            self.for_each_paint(slot, state.patched, |value, lanes| _ = list.patch(value, lanes));
            Box::new(list)
        }))
    }

    /// [`show`](Self::show) for one paint value of many nodes. The lanes must be finite.
    #[inline]
    #[doc(hidden)]
    pub fn show_paints(
        &mut self,
        value: PaintValue,
        samples: impl Iterator<Item = (NodeId, Vec4)>,
    ) {
        for (node, lanes) in samples {
            let Ok(slot) = self.slot(node) else { continue };
            if self.paints.held(slot).has(value) || self.hold(node, value.key()).is_ok() {
                self.show_paint(slot, value, lanes);
            }
        }
    }

    /// Shows a value that is held.
    #[inline(always)]
    pub(super) fn show_paint(&mut self, slot: usize, value: PaintValue, lanes: Vec4) {
        if std::mem::replace(&mut self.paints.shown[value as usize][slot], lanes) != lanes {
            self.repaint(slot, value);
        }
    }

    pub(super) fn hold_paint(&mut self, slot: usize, value: PaintValue, shown: Lanes) {
        self.paint_state(slot).held |= value;
        grow_to(&mut self.paints.shown[value as usize], slot + 1);
        self.paints.shown[value as usize][slot] = Vec4::from_slice(&shown);
    }

    pub(super) fn let_go_of_paint(&mut self, slot: usize, value: PaintValue) {
        let state = self.paint_state(slot);
        state.held = state.held - value;
        // Sent even if unchanged here: a render thread may have been showing a value of its own.
        self.repaint(slot, value);
    }

    /// Shows a new target, if that takes no recording.
    pub(super) fn aim_paint(&mut self, slot: usize, value: PaintValue) -> bool {
        let followed = followed_by(self.nodes[slot].list.as_ref()).has(value)
            && !self.to_record.contains(slot);
        if followed && !self.paint_state(slot).held.has(value) {
            self.repaint(slot, value);
        }
        followed
    }

    pub(super) fn publish_paints(&mut self, commit: &mut Commit) {
        for index in 0..self.paints.changed.len() {
            let slot = self.paints.changed[index];
            let changed = std::mem::take(&mut self.paints.states[slot as usize].changed);
            let only_painted = self.statuses[slot as usize].changed == 0 && !changed.is_empty();
            commit.stats.nodes_changed += usize::from(only_painted);
            self.for_each_paint(slot as usize, changed, |value, lanes| {
                commit.paints.push(PaintUpdate { slot, value, lanes: lanes.to_array() });
            });
        }
        self.paints.changed.clear();
    }

    /// Visits what some values show. Two may be one colour, so the held ones come last and win.
    #[inline(always)]
    fn for_each_paint(
        &self,
        slot: usize,
        values: PaintSet,
        mut visit: impl FnMut(PaintValue, Vec4),
    ) {
        let held = self.paints.held(slot);
        for value in (values - held).iter() {
            if let Ok((_, target)) = self.content_property(slot, value.key()) {
                visit(value, Vec4::from_slice(&target));
            }
        }
        for value in (values & held).iter() {
            visit(value, self.paints.shown[value as usize][slot]);
        }
    }

    fn paint_state(&mut self, slot: usize) -> &mut State {
        grow_to(&mut self.paints.states, slot + 1);
        let state = &mut self.paints.states[slot];
        state.followed = followed_by(self.nodes[slot].list.as_ref());
        state
    }

    #[inline(always)]
    fn repaint(&mut self, slot: usize, value: PaintValue) {
        let state = &mut self.paints.states[slot];
        state.patched |= value;
        if state.current.get().is_some() {
            state.forget_current();
        }
        if !state.followed.has(value) {
            return self.to_record.insert(slot);
        }
        if state.changed.is_empty() {
            self.paints.changed.push(slot as u32);
        }
        state.changed |= value;
    }
}
