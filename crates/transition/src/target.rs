//! Choosing the nodes that a transition applies to.

use std::sync::Arc;

use rendernode_tree::{Keys, NodeId};
use rustc_hash::FxHashSet;

use crate::snapshot::{Entry, Snapshot};

/// Picks out nodes by their handle or by one of their [keys](rendernode_tree::Keys).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TransitionTarget {
    /// This very node.
    Node(NodeId),
    /// The nodes with this id.
    Id(Arc<str>),
    /// The nodes with this shared-element name.
    Name(Arc<str>),
    /// The nodes of this kind.
    Kind(Arc<str>),
}

impl TransitionTarget {
    /// The nodes with this id.
    pub fn id(id: impl Into<Arc<str>>) -> Self {
        Self::Id(id.into())
    }

    /// The nodes with this shared-element name.
    pub fn name(name: impl Into<Arc<str>>) -> Self {
        Self::Name(name.into())
    }

    /// The nodes of this kind.
    pub fn kind(kind: impl Into<Arc<str>>) -> Self {
        Self::Kind(kind.into())
    }

    /// All that pick out this entry.
    fn of(entry: &Entry, keys: &Keys) -> impl Iterator<Item = Self> {
        let (id, kind) = (keys.id.clone().map(Self::Id), keys.kind.clone().map(Self::Kind));
        [Some(Self::Node(entry.node)), id, kind, keys.name.clone().map(Self::Name)]
            .into_iter()
            .flatten()
    }
}

impl From<NodeId> for TransitionTarget {
    fn from(node: NodeId) -> Self {
        Self::Node(node)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Filter {
    pub(crate) targets: FxHashSet<TransitionTarget>,
    pub(crate) excluded: FxHashSet<TransitionTarget>,
    pub(crate) children_excluded: FxHashSet<TransitionTarget>,
}

/// In the order in which the verdict on one node of a pair beats that on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    NotTargeted,
    Targeted,
    Excluded,
}

impl Filter {
    pub(crate) fn is_open(&self) -> bool {
        self.targets.is_empty() && self.excluded.is_empty() && self.children_excluded.is_empty()
    }

    /// A verdict for each entry. On the `outermost` transition, an exclusion by anything but a name
    /// covers the whole subtree.
    pub(crate) fn judge(&self, snapshot: &Snapshot, outermost: bool) -> Vec<Verdict> {
        let mut closed = Vec::with_capacity(snapshot.entries.len());
        let judge = |entry: &Entry| {
            let inside_closed = entry.parent.is_some_and(|parent| closed[parent]);
            let mut closes = inside_closed;
            let mut verdict = match self.targets.is_empty() {
                _ if inside_closed => Verdict::Excluded,
                true => Verdict::Targeted,
                false => Verdict::NotTargeted,
            };
            for target in TransitionTarget::of(entry, snapshot.keys(entry)) {
                if self.excluded.contains(&target) {
                    verdict = Verdict::Excluded;
                    closes |= outermost && !matches!(target, TransitionTarget::Name(_));
                } else if self.targets.contains(&target) {
                    verdict = verdict.max(Verdict::Targeted);
                }
                closes |= self.children_excluded.contains(&target);
            }
            closed.push(closes);
            verdict
        };
        snapshot.entries.iter().map(judge).collect()
    }
}
