//! Layouts that cannot be satisfied as they are written.

use std::fmt;

use rendernode_tree::NodeId;

use crate::Target;

/// How many views a message names before it only counts them.
const NAMED: usize = 8;

/// Something that could not be done as it was asked for. The rest was.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// The container.
    pub container: NodeId,
    /// What is wrong.
    pub problem: Problem,
    /// The children concerned, by id where they have one.
    pub views: Vec<Target>,
}

/// The kinds of [`Warning`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    /// The views are placed against each other in a circle. Unless that comes to rest by itself,
    /// one link of it is ignored.
    Cycle,
    /// The view is placed against something that is not its sibling. That link is ignored.
    MissingTarget(Target),
    /// The view asks for things that exclude each other. The text says which, and what was done.
    Conflict(&'static str),
    /// A constraint set says nothing of the views, and has left them as they were.
    NotInSet,
    /// A constraint set has a custom attribute of this name for a view that has no such property.
    NoSuchProperty(&'static str),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, view) in self.views.iter().take(NAMED).enumerate() {
            write!(f, "{}{view}", if index == 0 { "" } else { ", " })?;
        }
        if self.views.len() > NAMED {
            write!(f, " and {} more", self.views.len() - NAMED)?;
        }
        match &self.problem {
            Problem::Cycle => f.write_str(": the constraints form a cycle"),
            Problem::MissingTarget(target) => {
                write!(f, ": refers to {target}, which is not a sibling; that link is ignored")
            }
            Problem::Conflict(what) => write!(f, ": {what}"),
            Problem::NotInSet => f.write_str(": not in the constraint set"),
            Problem::NoSuchProperty(name) => write!(f, ": has no property `{name}` to set"),
        }
    }
}
