//! Random edits, laid out one by one, against the same edits laid out once.

use fastrand::Rng;
use rendernode_layout::{
    Axis, Barrier, ChainStyle, ConstraintLayout, Container, Direction, FrameLayout, Gravity,
    LayoutParams, Length, LinearLayout, RelativeLayout, Rule, ScrollLayout, Side, Target,
};
use rendernode_tree::kurbo::Rect;
use rendernode_tree::{NodeId, Visibility, prop};

use crate::support::Screen;

const IDS: [&str; 5] = ["a", "b", "c", "d", "e"];
const ACROSS: [Side; 4] = [Side::Left, Side::Right, Side::Start, Side::End];
const DOWN: [Side; 3] = [Side::Top, Side::Bottom, Side::Baseline];

fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())].clone()
}

fn pixels(rng: &mut Rng, below: u32) -> f64 {
    f64::from(rng.u32(..below))
}

fn container(rng: &mut Rng) -> Container {
    let gravity = pick(rng, &[Gravity::default(), Gravity::CENTER, Gravity::END | Gravity::BOTTOM]);
    match rng.u8(..7) {
        0 => FrameLayout::new().with_measure_all_children(rng.bool()).into(),
        1 => LinearLayout::row().with_gravity(gravity).into(),
        2 => LinearLayout::column().with_baseline_child(rng.usize(..2)).into(),
        3 => RelativeLayout::new().with_gravity(gravity).into(),
        4 => ScrollLayout::vertical().with_fill_viewport(rng.bool()).into(),
        _ => ConstraintLayout::new().into(),
    }
}

fn params(rng: &mut Rng) -> LayoutParams {
    use Length::{Fixed, MatchConstraint, MatchParent, WrapContent};
    let [width, height] = [(); 2].map(|()| {
        let fixed = Fixed(pixels(rng, 150));
        pick(rng, &[fixed, WrapContent, WrapContent, MatchParent, MatchConstraint])
    });
    let mut params = LayoutParams::new(width, height).with_weight(pixels(rng, 3));
    for _ in 0..rng.u8(..8) {
        let (axis, sides) =
            pick(rng, &[(Axis::Horizontal, &ACROSS[..]), (Axis::Vertical, &DOWN[..])]);
        let (side, other) = (pick(rng, sides), pick(rng, sides));
        let target = if rng.bool() { Target::Parent } else { pick(rng, &IDS).into() };
        params = match rng.u8(..16) {
            0 => params.with_margin(side, pixels(rng, 20) - 4.0),
            1 => params.with_gravity(Gravity::CENTER),
            2 => params.with_rule(Rule::beside(side, target)),
            3 => params.with_rule(Rule::align(side, target)),
            4 => params.with_rule(Rule::center(axis)),
            5 => params.with_ratio(0.5 + rng.f64()),
            6 => params.with_constrained(axis, true).with_bias(axis, rng.f64()),
            7 => params.with_min(axis, pixels(rng, 80)).with_max(axis, WrapContent),
            8 => params.with_fraction(axis, rng.f64()).with_chain_style(axis, ChainStyle::Packed),
            9 if rng.bool() => params.with_circle(target, 30.0, pixels(rng, 360)),
            9 => Barrier::new(side, [pick(rng, &IDS), pick(rng, &IDS)]).into(),
            10 | 11 => params.align_both(axis, target),
            12 => {
                params.connect(Side::Top, "a", Side::Bottom).connect(Side::Bottom, "b", Side::Top)
            }
            _ => params.connect(side, target, other),
        };
    }
    params
}

/// Makes one edit, which depends on nothing that layout writes.
fn edit(screen: &mut Screen, nodes: &mut Vec<NodeId>, rng: &mut Rng) {
    nodes.retain(|&node| screen.tree.contains(node));
    let (node, other) = (pick(rng, nodes), pick(rng, nodes));
    let Screen { tree, layout, .. } = screen;
    // The tree refuses some of these, such as cycles, and does so alike in both runs.
    match rng.u8(..20) {
        0 => _ = tree.remove(node),
        1 => _ = tree.detach(node),
        2 | 3 => _ = tree.append(other, node),
        4 => tree.set_id(node, pick(rng, &IDS)).unwrap(),
        5 => {
            tree.set_visibility(node, pick(rng, &[Visibility::Gone, Visibility::Visible])).unwrap();
        }
        6 => layout.set_container(tree, node, container(rng)).unwrap(),
        7 | 8 => layout.set_params(tree, node, params(rng)).unwrap(),
        9 => layout.set_min_size(tree, node, (pixels(rng, 60), pixels(rng, 60))).unwrap(),
        10 => {
            let all = [Direction::Inherit, Direction::LeftToRight, Direction::RightToLeft];
            layout.set_direction(tree, node, pick(rng, &all)).unwrap();
        }
        11 => layout.set_suppressed(tree, node, rng.u8(..3) == 0).unwrap(),
        12 => screen.pad(node, pixels(rng, 10)),
        13 | 14 => screen.write(node, pixels(rng, 400), 8.0 + pixels(rng, 3) * 4.0),
        15 => screen.resize(100.0 + pixels(rng, 400), 100.0 + pixels(rng, 400)),
        _ => {
            let parent = nodes[rng.usize(..nodes.len().div_ceil(3))];
            let child = screen.group(parent, container(rng), params(rng));
            screen.tree.set_id(child, pick(rng, &IDS)).unwrap();
            nodes.push(child);
        }
    }
}

fn on_screen(screen: &Screen, node: NodeId, found: &mut Vec<Rect>) {
    found.push(screen.tree.target(node, prop::BOUNDS).unwrap());
    for child in screen.tree.children(node) {
        if screen.tree.visibility(child) != Ok(Visibility::Gone) {
            on_screen(screen, child, found);
        }
    }
}

fn play(seed: u64, mut is_update_due: impl FnMut() -> bool) -> Vec<Rect> {
    let mut rng = Rng::with_seed(seed);
    let mut screen = Screen::new(container(&mut rng));
    let mut nodes = vec![screen.root];
    for _ in 0..rng.usize(20..200) {
        edit(&mut screen, &mut nodes, &mut rng);
        if is_update_due() {
            screen.update();
        }
    }
    for node in nodes {
        _ = screen.layout.set_suppressed(&screen.tree, node, false);
    }
    screen.update();
    assert_eq!(screen.update().measured, 0, "seed {seed}: one update did not finish the work");
    let mut found = Vec::new();
    on_screen(&screen, screen.root, &mut found);
    found
}

#[test]
fn incremental_layout_equals_a_fresh_one() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        assert_eq!(play(seed, || rng.u8(..4) > 0), play(seed, || false), "seed {seed}");
    }
}
