//! Random edits, laid out one by one, against a layout that starts from nothing.

use std::collections::HashMap;

use fastrand::Rng;
use rendernode_layout::{
    Axis, Barrier, ChainStyle, ConstraintLayout, Container, Direction, FrameLayout, Gravity,
    Layout, LayoutParams, Length, LinearLayout, RelativeLayout, Rule, ScrollLayout, Side, Target,
};
use rendernode_tree::{NodeId, Visibility};

use crate::support::Screen;

const VISIBILITIES: [Visibility; 3] =
    [Visibility::Gone, Visibility::Invisible, Visibility::Visible];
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

/// What cannot be read back from a layout.
struct Model {
    nodes: Vec<NodeId>,
    min_sizes: HashMap<NodeId, (f64, f64)>,
}

fn edit(screen: &mut Screen, Model { nodes, min_sizes }: &mut Model, rng: &mut Rng) {
    nodes.retain(|&node| screen.tree.contains(node));
    let (node, other) = (pick(rng, nodes), pick(rng, nodes));
    let Screen { tree, layout, .. } = screen;
    // The tree refuses some of these, such as cycles.
    match rng.u8(..20) {
        0 if rng.bool() => _ = tree.remove(node),
        1 if rng.bool() => _ = tree.detach(node),
        1 => _ = tree.append(tree.root(), node),
        2 | 3 => _ = tree.append(other, node),
        4 => tree.set_id(node, pick(rng, &IDS)).unwrap(),
        5 if node != tree.root() => {
            tree.set_visibility(node, pick(rng, &VISIBILITIES)).unwrap();
        }
        6 => layout.set_container(tree, node, container(rng)).unwrap(),
        7 | 8 => layout.set_params(tree, node, params(rng)).unwrap(),
        9 => {
            min_sizes.insert(node, (pixels(rng, 60), pixels(rng, 60)));
            layout.set_min_size(tree, node, min_sizes[&node]).unwrap();
        }
        10 => {
            let all = [Direction::Inherit, Direction::LeftToRight, Direction::RightToLeft];
            layout.set_direction(tree, node, pick(rng, &all)).unwrap();
        }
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

/// Describes `node` and all inside it to another layout. Returns how many those are.
fn describe(screen: &Screen, model: &Model, node: NodeId, fresh: &mut Layout) -> usize {
    let Screen { tree, layout, .. } = screen;
    fresh.set_container(tree, node, layout.container(node).unwrap().clone()).unwrap();
    fresh.set_params(tree, node, layout.params(node).cloned().unwrap_or_default()).unwrap();
    fresh.set_direction(tree, node, layout.direction(tree, node)).unwrap();
    fresh
        .set_min_size(tree, node, model.min_sizes.get(&node).copied().unwrap_or_default())
        .unwrap();
    1 + tree.children(node).map(|child| describe(screen, model, child, fresh)).sum::<usize>()
}

#[test]
fn a_fresh_layout_finds_nothing_to_move_after_any_edit() {
    let mut compared = 0;
    for seed in 0..30 {
        let mut rng = Rng::with_seed(seed);
        let mut screen = Screen::new(container(&mut rng));
        let mut model = Model { nodes: vec![screen.root], min_sizes: HashMap::new() };
        for step in 0..80 {
            let frozen = pick(&mut rng, &model.nodes);
            let freezes = rng.u8(..5) == 0;
            // The node may be removed before it is thawed.
            _ = screen.layout.set_suppressed(&screen.tree, frozen, freezes);
            for _ in 0..rng.u8(1..4) {
                edit(&mut screen, &mut model, &mut rng);
            }
            if freezes {
                screen.update();
                _ = screen.layout.set_suppressed(&screen.tree, frozen, false);
            }
            screen.update();

            let mut fresh = Layout::new();
            compared += describe(&screen, &model, screen.root, &mut fresh);
            assert_eq!(
                fresh.update(&mut screen.tree).unwrap().moved,
                0,
                "seed {seed}, step {step}"
            );
        }
    }
    assert!(compared > 20_000, "only {compared} nodes were compared");
}
