//! Groups, which pass their visibility on to their members.

use rendernode_tree::{NodeId, Tree, Visibility};

use super::Layout;
use crate::constraint::Helper;

/// A node that is a group, with the parent and the visibility that it last passed on.
pub(super) type Group = (NodeId, Option<(NodeId, Visibility)>);

impl Layout {
    /// The tree asks for no layout when a node turns invisible, so groups are looked at each time.
    pub(super) fn apply_groups(&mut self, tree: &mut Tree) {
        let entries = &self.entries;
        self.groups.retain_mut(|(group, applied)| {
            let params = entries.get(*group).and_then(|entry| entry.params.as_ref());
            let (Some(Helper::Group(members)), Ok(visibility)) =
                (params.and_then(|params| params.as_helper()), tree.visibility(*group))
            else {
                return false;
            };
            let now = tree.parent(*group).map(|parent| (parent, visibility));
            if std::mem::replace(applied, now) != now
                && let Some((parent, _)) = now
            {
                let is_member = |&child: &NodeId| members.iter().any(|m| m.means(tree, child));
                for child in tree.children(parent).filter(is_member).collect::<Vec<_>>() {
                    // A child that was just listed is alive.
                    _ = tree.set_visibility(child, visibility);
                }
            }
            true
        });
    }
}
