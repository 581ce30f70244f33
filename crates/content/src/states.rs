//! The states of a view, and colours that depend on them.

use std::ops::BitOr;
use std::sync::Arc;

use rendernode_tree::Color;

/// A set of states, joined with `|`. The empty set is an enabled view at rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct States(u8);

impl States {
    /// No state.
    pub const NONE: Self = Self(0);
    /// A pointer is down on it.
    pub const PRESSED: Self = Self(1);
    /// It takes the keys.
    pub const FOCUSED: Self = Self(1 << 1);
    /// A pointer is over it.
    pub const HOVERED: Self = Self(1 << 2);
    /// It is the chosen one of several.
    pub const SELECTED: Self = Self(1 << 3);
    /// It is ticked or switched on.
    pub const CHECKED: Self = Self(1 << 4);
    /// It is marked for some time, as the open row of a list is.
    pub const ACTIVATED: Self = Self(1 << 5);
    /// It cannot be used.
    pub const DISABLED: Self = Self(1 << 6);

    /// Whether all of `other` are in this set.
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The rule that asks for all of these states and none of `absent`.
    pub fn without(self, absent: Self) -> StateRule {
        StateRule { present: self, absent }
    }
}

impl BitOr for States {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// States that must be present, and others that must not. [`States::NONE`] always matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateRule {
    present: States,
    absent: States,
}

impl StateRule {
    /// Whether these states meet it.
    pub fn matches(self, states: States) -> bool {
        states.contains(self.present) && states.0 & self.absent.0 == 0
    }
}

impl From<States> for StateRule {
    fn from(present: States) -> Self {
        present.without(States::NONE)
    }
}

/// A colour that depends on the [`States`]. A plain [`Color`] converts into one.
#[derive(Clone, Debug, PartialEq)]
pub struct ColorList {
    otherwise: Color,
    cases: Option<Arc<Vec<(StateRule, Color)>>>,
}

impl ColorList {
    /// A list that gives this colour when no case matches.
    pub const fn new(otherwise: Color) -> Self {
        Self { otherwise, cases: None }
    }

    /// Adds a case. The first that matches counts.
    #[must_use]
    pub fn with(mut self, rule: impl Into<StateRule>, color: Color) -> Self {
        Arc::make_mut(self.cases.get_or_insert_default()).push((rule.into(), color));
        self
    }

    /// The colour in these states.
    pub fn color(&self, states: States) -> Color {
        let mut cases = self.cases.iter().flat_map(|cases| cases.iter());
        cases.find(|(rule, _)| rule.matches(states)).map_or(self.otherwise, |&(_, color)| color)
    }

    /// Replaces the colour that it gives in these states, and keeps the others.
    pub(crate) fn set(&mut self, states: States, color: Color) {
        let mut cases = self.cases.iter().flat_map(|cases| cases.iter());
        match cases.position(|(rule, _)| rule.matches(states)).zip(self.cases.as_mut()) {
            Some((index, cases)) => Arc::make_mut(cases)[index].1 = color,
            None => self.otherwise = color,
        }
    }

    pub(crate) fn multiply_alpha(&mut self, alpha: f32) {
        let cases = self.cases.iter_mut().flat_map(Arc::make_mut).map(|(_, color)| color);
        cases.chain([&mut self.otherwise]).for_each(|color| *color = color.multiply_alpha(alpha));
    }
}

impl From<Color> for ColorList {
    fn from(color: Color) -> Self {
        Self::new(color)
    }
}
