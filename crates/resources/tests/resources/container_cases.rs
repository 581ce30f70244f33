//! Layout files against what Android's FrameLayout, LinearLayout and RelativeLayout make of them.

use rendernode_layout::{Container, Direction, Length};
use rendernode_resources::Resources;
use rendernode_tree::kurbo::{Rect, Size};
use rendernode_tree::{NodeId, prop};
use serde_json::Value;

use crate::support::Screen;

/// Rules that cross give a view a negative size on Android, and none here.
const CROSSED_EDGES: [usize; 11] = [25, 29, 48, 50, 63, 136, 245, 310, 348, 355, 390];
/// On Android, a right-to-left RelativeLayout that wraps its width is not the mirror image of its
/// left-to-right twin: it takes the wrong padding, and what it centres may lie outside it.
const WRAPPING_RIGHT_TO_LEFT: [usize; 4] = [175, 189, 192, 340];

fn wraps_right_to_left(screen: &Screen, node: NodeId) -> bool {
    let Screen { tree, layout } = screen;
    let widths = std::iter::successors(Some(node), |&node| tree.parent(node))
        .filter_map(|node| Some(layout.params(node)?.width()));
    matches!(layout.container(node), Some(Container::Relative(_)))
        && layout.direction(tree, node) == Direction::RightToLeft
        && widths.into_iter().find(|&it| it != Length::MatchParent) == Some(Length::WrapContent)
}

#[test]
fn every_case_is_exact_but_for_two_bugs_of_android_s() {
    let cases: Vec<_> = include_str!("../fixtures/containers/cases.jsonl").lines().collect();
    assert_eq!(cases.len(), 400);
    let mut unexplained = Vec::new();
    for (number, case) in cases.into_iter().enumerate() {
        let case: Value = serde_json::from_str(case).unwrap();
        let resources =
            Resources::from_memory([("layout/main.xml", case["xml"].as_str().unwrap())]);
        let mut screen = Screen::empty();
        let (root, size) =
            (screen.tree.root(), [0, 1].map(|it| case["size"][it].as_f64().unwrap()));
        screen.tree.set(root, prop::SIZE, Size::new(size[0], size[1])).unwrap();
        screen.add(&resources, "main").unwrap();
        assert_eq!(resources.take_warnings(), [], "case {number}");

        let (mut wrong, mut crossed) = (Vec::new(), false);
        for (id, edges) in case["bounds"].as_object().unwrap() {
            let [x0, y0, x1, y1] = [0, 1, 2, 3].map(|edge| edges[edge].as_f64().unwrap());
            let found = screen.get(id, prop::BOUNDS);
            crossed |= x1 < x0 || y1 < y0;
            if found != Rect::new(x0, y0, x1, y1) {
                wrong.push(format!("{id} is at {found}, not {edges}"));
            }
        }
        let wraps = screen.tree.descendants(root).any(|node| wraps_right_to_left(&screen, node));
        let has_a_cause = CROSSED_EDGES.contains(&number) && crossed
            || WRAPPING_RIGHT_TO_LEFT.contains(&number) && wraps;
        if wrong.is_empty() == has_a_cause {
            unexplained.push(format!("case {number}: {wrong:?}"));
        }
    }
    assert!(unexplained.is_empty(), "{}", unexplained.join("\n"));
}
