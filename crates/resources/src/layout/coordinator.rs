//! The attributes that a CoordinatorLayout reads of its children.

use rendernode_layout::{LayoutParams, Rule};

use super::params::{gravity, set};
use crate::View;

pub(super) fn read(view: &View<'_>, mut params: LayoutParams) -> LayoutParams {
    let attributes = &view.attributes;
    let scrolls = ["/appbar_scrolling_view_behavior", "AppBarLayout$ScrollingViewBehavior"];
    let behavior = attributes.written("app:layout_behavior").unwrap_or_default();
    if scrolls.iter().any(|name| behavior.ends_with(name)) {
        attributes.ignore(&["app:layout_behavior"]);
        params = params.with_rule(Rule::under_kind("AppBarLayout"));
    }
    let point = gravity(attributes, "app:layout_anchorGravity").unwrap_or_default();
    let anchor = attributes.id("app:layout_anchor");
    set(params, anchor, |params, anchor| params.with_rule(Rule::anchor(anchor, point)))
}
