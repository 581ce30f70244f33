//! What the reference layouts, which are tested with the resource loader, do not cover.

use rendernode_layout::Axis::{Horizontal, Vertical};
use rendernode_layout::Length::{MatchConstraint, WrapContent};
use rendernode_layout::Side::{Baseline, Bottom, End, Left, Right, Start, Top};
use rendernode_layout::Target::Parent;
use rendernode_layout::{
    Barrier, ChainStyle, ConstraintLayout, FrameLayout, LayoutParams, Problem, Target,
};
use rendernode_tree::kurbo::Size;
use rendernode_tree::{Canvas, Content, MeasureSpec, Measurement, Slot, Visibility};

use crate::support::Screen;

fn screen() -> Screen {
    Screen::new(ConstraintLayout::new())
}

fn small() -> LayoutParams {
    LayoutParams::new(40.0, 20.0)
}

#[test]
fn text_wraps_to_the_width_that_its_ties_leave() {
    let mut screen = screen();
    let icon = screen.add(small().with_width(100.0));
    let beside = LayoutParams::new(MatchConstraint, WrapContent)
        .connect(Start, icon, End)
        .align(End, Parent);
    let text = screen.words(screen.root, 500.0, 10.0, beside);
    let below = screen.add(small().connect(Top, text, Bottom));
    assert_eq!(screen.edges(text), [100, 0, 300, 30]);
    assert_eq!(screen.edges(below), [0, 30, 40, 50]);
}

#[test]
fn lengths_and_edges_are_rounded_as_on_android_but_text_keeps_its_size() {
    let mut screen = screen();
    let wide = screen.add(LayoutParams::new(MatchConstraint, 27.0).with_ratio(21.0 / 9.0));
    let out = |params: LayoutParams| params.align(Left, Parent).with_margin(Left, -18.0);
    let spread = screen.add(out(LayoutParams::new(MatchConstraint, 20.0)).align(Right, Parent));
    let text = screen.words(screen.root, 50.0, 10.0, out(LayoutParams::wrap()));
    assert_eq!(screen.edges(wide), [0, 0, 62, 27]);
    assert_eq!(screen.edges(spread), [-17, 0, 300, 20]);
    assert_eq!(screen.edges(text), [-17, 0, 33, 10]);
}

#[test]
fn a_baseline_wins_over_top_and_bottom() {
    let mut screen = screen();
    let large = screen.words(screen.root, 50.0, 40.0, LayoutParams::wrap().align(Bottom, Parent));
    let tied = LayoutParams::wrap().align(Top, Parent).align(Baseline, large);
    let label = screen.words(screen.root, 50.0, 12.0, tied);
    let on_top = LayoutParams::wrap().connect(Baseline, large, Top).with_margin(Baseline, -2.0);
    let caption = screen.words(screen.root, 50.0, 12.0, on_top);
    assert_eq!(screen.edges(label), [0, 181, 50, 193]);
    assert_eq!(screen.edges(caption), [0, 149, 50, 161]);
}

#[test]
fn a_constrained_member_of_a_chain_gives_way() {
    let mut screen = screen();
    let title = LayoutParams::wrap()
        .align(Start, Parent)
        .connect(End, "badge", Start)
        .with_chain_style(Horizontal, ChainStyle::Packed)
        .with_bias(Horizontal, 0.0)
        .with_constrained(Horizontal, true);
    let title = screen.words(screen.root, 100.0, 10.0, title);
    let badge = screen.named("badge", small().connect(Start, title, End).align(End, Parent));
    assert_eq!(screen.edges(badge), [100, 0, 140, 20]);
    screen.write(title, 400.0, 10.0);
    assert_eq!(screen.edges(title), [0, 0, 260, 20]);
    assert_eq!(screen.edges(badge), [260, 0, 300, 20]);
}

#[test]
fn a_wrapping_container_grows_with_its_text_up_to_the_room_that_it_has() {
    let mut screen = Screen::new(FrameLayout::new());
    let bubble = screen.group(screen.root, ConstraintLayout::new(), LayoutParams::wrap());
    let inside = LayoutParams::wrap()
        .align_both(Horizontal, Parent)
        .align_both(Vertical, Parent)
        .with_margins(10.0)
        .with_constrained(Horizontal, true);
    let text = screen.words(bubble, 100.0, 10.0, inside);
    assert_eq!(screen.edges(bubble), [0, 0, 120, 30]);
    screen.write(text, 600.0, 10.0);
    assert_eq!(screen.edges(bubble), [0, 0, 300, 50]);
}

#[test]
fn an_overhang_that_no_size_would_mend_does_not_grow_a_wrapping_container() {
    let mut screen = Screen::new(FrameLayout::new());
    let group = screen.group(screen.root, ConstraintLayout::new(), LayoutParams::wrap());
    let narrow = screen.add_to(group, small().align(Start, Parent));
    screen.add_to(group, small().with_width(60.0).align_both(Horizontal, narrow));
    assert_eq!(screen.edges(group), [0, 0, 50, 20]);
}

#[test]
fn a_width_may_follow_from_the_height_of_text_beside_it() {
    let mut screen = screen();
    let square = LayoutParams::new(MatchConstraint, MatchConstraint)
        .align_both(Vertical, "text")
        .with_ratio(1.0);
    let square = screen.add(square);
    let beside = LayoutParams::new(MatchConstraint, WrapContent)
        .connect(Start, square, End)
        .align(End, Parent);
    let text = screen.words(screen.root, 290.0, 20.0, beside);
    screen.tree.set_id(text, "text").unwrap();
    assert_eq!(screen.edges(square), [0, 0, 40, 40]);
    assert_eq!(screen.edges(text), [40, 0, 300, 40]);
    assert_eq!(screen.warnings(), [""; 0]);
}

#[test]
fn content_that_keeps_its_proportions_learns_its_height() {
    struct Banner;
    impl Content for Banner {
        fn record(&mut self, _: &mut Canvas<'_>) {}

        fn measure(&mut self, _: MeasureSpec, height: MeasureSpec) -> Measurement {
            let height = height.resolve(10.0);
            Measurement::new(Size::new(3.0 * height, height))
        }
    }
    let mut screen = screen();
    let tall = screen.add(small().with_height(50.0));
    let banner = screen.add(
        LayoutParams::new(WrapContent, MatchConstraint)
            .align_both(Vertical, tall)
            .align(End, Parent),
    );
    screen.tree.set_content(banner, Slot::Main, Banner).unwrap();
    assert_eq!(screen.edges(banner), [150, 0, 300, 50]);
}

#[test]
fn a_group_passes_on_each_change_of_its_visibility() {
    let mut screen = screen();
    let member = screen.named("member", small());
    let next = screen.add(small().connect(Top, member, Bottom));
    let group = screen.add(LayoutParams::group(["member"]));
    for (visibility, top) in
        [(Visibility::Gone, 0), (Visibility::Invisible, 20), (Visibility::Visible, 20)]
    {
        screen.tree.set_visibility(group, visibility).unwrap();
        assert_eq!(screen.edges(next)[1], top);
        assert_eq!(screen.tree.visibility(member), Ok(visibility));
    }
    screen.hide(member);
    assert_eq!(screen.edges(next)[1], 0, "a member can still be hidden by itself");
}

#[test]
fn a_cycle_is_named_until_it_is_mended() {
    let mut screen = screen();
    let outside = screen.named("outside", small().connect(Start, "a", End));
    let a = screen.named("a", small().connect(Start, "b", End));
    screen.named("b", small().connect(Start, "c", End));
    let c = screen.named("c", small().connect(Start, a, End));
    assert_eq!(screen.warnings(), ["`a`, `b`, `c`: the constraints form a cycle"]);
    assert_eq!(screen.edges(outside), [120, 0, 160, 20]);
    screen.edit(c, |params| params.disconnect(Start));
    assert_eq!(screen.warnings(), [""; 0]);
}

#[test]
fn a_cycle_that_has_an_answer_gets_it() {
    let mut screen = screen();
    let upper = screen.named("upper", small().align(Top, Parent).align(Bottom, "lower"));
    let lower = screen.named("lower", small().connect(Top, upper, Bottom).align(Bottom, Parent));
    // top = (lower bottom - 20) / 2, and lower bottom = (top + 20 + 200 + 20) / 2.
    assert_eq!(screen.edges(upper), [0, 67, 40, 87]);
    assert_eq!(screen.edges(lower), [0, 133, 40, 153]);
    assert_eq!(screen.warnings(), ["`upper`, `lower`: the constraints form a cycle"]);
}

#[test]
fn a_member_tied_to_its_own_barrier_still_pushes_it() {
    let mut screen = screen();
    let tied = small().align(Start, Parent).connect(End, "barrier", Start);
    let [narrow, wide] = [40.0, 90.0].map(|width| screen.add(tied.clone().with_width(width)));
    screen.named("barrier", Barrier::new(End, [narrow, wide]).into());
    let after = screen.add(small().connect(Start, "barrier", End));
    assert_eq!(screen.edges(after), [90, 0, 130, 20]);
}

#[test]
fn a_barrier_whose_members_are_all_gone_gets_out_of_the_way() {
    let mut screen = screen();
    let badge = screen.add(small().align(End, Parent));
    let barrier = screen.add(Barrier::new(Start, [badge]).with_gone_members(false).into());
    let title = screen
        .add(small().with_width(MatchConstraint).align(Start, Parent).connect(End, barrier, Start));
    assert_eq!(screen.edges(title), [0, 0, 260, 20]);
    screen.hide(badge);
    assert_eq!(screen.edges(title), [0, 0, 300, 20]);
}

#[test]
fn conflicts_and_missing_siblings_name_their_views() {
    let mut screen = screen();
    let stretchy = LayoutParams::new(MatchConstraint, 20.0).align_both(Horizontal, Parent);
    let crossed = screen
        .named("crossed", stretchy.clone().with_min(Horizontal, 90.0).with_max(Horizontal, 50.0));
    screen.named("mixed", small().align(Left, Parent).align(End, Parent));
    screen.named("lost", small().align_both(Vertical, "nobody"));
    let greedy = screen.named(
        "greedy",
        stretchy.clone().connect(End, "modest", Start).with_min(Horizontal, 200.0),
    );
    let modest = screen.named("modest", stretchy.connect(Start, greedy, End));
    assert_eq!(screen.edges(crossed), [105, 0, 195, 20]);
    assert_eq!(screen.edges(modest), [200, 0, 300, 20]);
    let warnings = screen.layout.warnings();
    let views: Vec<_> = warnings.iter().flat_map(|warning| warning.views.clone()).collect();
    assert_eq!(views, ["crossed", "mixed", "lost", "greedy"].map(Target::from));
    assert_eq!(warnings[2].problem, Problem::MissingTarget("nobody".into()));
}

#[test]
fn a_ring_of_fifty_thousand_ends_with_one_short_warning() {
    const COUNT: usize = 50_000;
    let mut screen = screen();
    let nodes: Vec<_> = (0..COUNT).map(|_| screen.add(small())).collect();
    for (index, &node) in nodes.iter().enumerate() {
        screen.edit(node, |params| params.connect(Top, nodes[(index + 1) % COUNT], Bottom));
    }
    assert_eq!(screen.edges(nodes[0])[3], 20 * COUNT as i32);
    let warnings = screen.warnings();
    assert!(warnings.len() == 1 && warnings[0].contains("and 49992 more"), "{warnings:?}");
}
