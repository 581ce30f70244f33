//! Paint values: a patched list must equal that of content which was built with the new values.

use rendernode::animation::{Blend, channel};
use rendernode::content::{
    Brush, ColorList, Frames, Layers, RingLength, Selector, States, TextStyle, Vector, VectorPath,
    set_states,
};
use rendernode::input::hit_test;
use rendernode::kurbo::{Circle, Stroke};
use rendernode::peniko::Gradient;
use rendernode::prelude::*;
use rendernode::tree::draw::{DisplayList, Op};
use rendernode::tree::{Content, ImagePaint, Lanes, PropertyKey, RenderTree, Value};

use crate::{GPU, ms};

const RED: Color = Color::from_rgb8(255, 0, 0);
const BLUE: Color = Color::from_rgb8(0, 0, 255);

const FILL: usize = 0;
const STROKE: usize = 1;
const TINT: usize = 2;
const TEXT: usize = 3;
const WIDTH: usize = 4;
const RADIUS: usize = 5;
const KEYS: [PropertyKey; 6] = [
    prop::BACKGROUND_COLOR.key(),
    prop::STROKE_COLOR.key(),
    prop::TINT.key(),
    prop::TEXT_COLOR.key(),
    prop::STROKE_WIDTH.key(),
    prop::CORNER_RADIUS.key(),
];

/// By the index of [`KEYS`].
type Values = [Lanes; 6];

/// Often transparent, opaque or zero, where it is tempting to leave an op out.
fn any_value(random: &mut fastrand::Rng, which: usize) -> Lanes {
    let part = [0.0, 1.0, 1.0, f32::from(random.u8(1..16)) / 16.0][random.usize(..4)];
    match which {
        WIDTH | RADIUS => (part * 8.0).to_lanes(),
        _ => Color::new([random.f32(), random.f32(), random.f32(), part]).to_lanes(),
    }
}

/// One sort of content, the values that it has, and how to give it to a node.
type Case = (&'static [usize], Box<dyn Fn(&mut Stage, NodeId, &Values)>);

fn case<T: Content>(
    has: &'static [usize],
    slot: Slot,
    make: impl Fn(&Values) -> T + 'static,
) -> Case {
    (has, Box::new(move |stage, node, all| stage.tree.set_content(node, slot, make(all)).unwrap()))
}

fn drawable<T: Into<Drawable>>(
    has: &'static [usize],
    make: impl Fn(&Values) -> T + 'static,
) -> Case {
    case(has, Slot::Background, move |values| make(values).into())
}

fn cases() -> Vec<Case> {
    fn color(values: &Values, which: usize) -> Color {
        Color::from_lanes(values[which])
    }
    fn stroked(shape: ShapeDrawable, v: &Values) -> ShapeDrawable {
        shape.with_fill(color(v, FILL)).with_stroke(v[WIDTH][0].into(), color(v, STROKE))
    }
    fn dashed(shape: ShapeDrawable, v: &Values) -> ShapeDrawable {
        shape.with_dashed_stroke(v[WIDTH][0].into(), color(v, STROKE), 4.0, 2.0)
    }
    fn card(v: &Values) -> ShapeDrawable {
        stroked(ShapeDrawable::rounded(f64::from(v[RADIUS][0])), v)
    }
    fn glow() -> Gradient {
        Gradient::new_radial((0.5, 0.5), 0.5).with_stops([RED, BLUE.with_alpha(0.5)])
    }
    fn icon() -> Vector {
        let disc = VectorPath::new(Circle::new((12.0, 12.0), 9.0)).with_fill(glow());
        Vector::new((24.0, 24.0)).with_path(disc.with_stroke(Stroke::new(2.0), RED.with_alpha(0.5)))
    }
    static IMAGE: std::sync::LazyLock<Image> =
        std::sync::LazyLock::new(|| Image::from_rgba(2, 1, vec![200; 8]).unwrap());
    const SHAPE: &[usize] = &[FILL, STROKE, WIDTH, RADIUS];
    let ring = || ShapeDrawable::ring(RingLength::OfWidth(0.25), RingLength::OfWidth(0.125));
    vec![
        drawable(&[FILL], |v| color(v, FILL)),
        drawable(SHAPE, card),
        case(SHAPE, Slot::Foreground, |v| Drawable::from(card(v)).with_insets(2.0).with_alpha(0.5)),
        case(SHAPE, Slot::Main, |v| Drawable::from(card(v)).mirrored().with_clip(Shape::OVAL)),
        drawable(&SHAPE[..3], |v| stroked(ShapeDrawable::oval(), v)),
        drawable(&SHAPE[..3], move |v| stroked(ring(), v)),
        drawable(&SHAPE[..3], |v| stroked(ShapeDrawable::line(), v)),
        drawable(SHAPE, |v| dashed(card(v), v)),
        drawable(&[STROKE, WIDTH], |v| dashed(ShapeDrawable::line(), v)),
        drawable(&SHAPE[1..], |v| card(v).with_fill(glow()).with_scaled_radii(true)),
        drawable(SHAPE, |v| Layers::new().with(IMAGE.clone()).with(card(v)).with(RED)),
        drawable(SHAPE, |v| Selector::new().with(States::PRESSED, RED).with(States::NONE, card(v))),
        drawable(SHAPE, |v| Frames::new().with(card(v), ms(9)).with(RED, ms(9))),
        drawable(&[TINT, STROKE, WIDTH, RADIUS], |v| {
            Drawable::from(card(v).with_fill(RED.with_alpha(0.5))).with_tint(color(v, TINT))
        }),
        drawable(&[FILL], |v| Drawable::from(icon()).with_tint(color(v, FILL))),
        drawable(&[TINT], |v| ImagePaint::new(IMAGE.clone()).with_tint(color(v, TINT))),
        case(&[TINT], Slot::Main, |v| ImageView::new(IMAGE.clone()).with_tint(color(v, TINT))),
        case(&[TINT], Slot::Main, |v| ImageView::new(icon()).with_tint(color(v, TINT))),
        case(&[TINT], Slot::Main, |v| {
            ImageView::new(Drawable::from(IMAGE.clone()).with_tint(color(v, TINT)).with_alpha(0.5))
        }),
        case(&[TEXT, TINT], Slot::Main, |v| {
            let line = TextStyle::new().with_underline(true);
            let text = Text::new("Hi you").with_span(0..2, line.clone());
            Label::new(text.with_span(3..6, line.with_color(BLUE)))
                .with_color(color(v, TEXT))
                .with_drawable(Edge::Left, Drawable::from(icon()).with_tint(color(v, TINT)))
        }),
    ]
}

fn stage_with((_, give): &Case, values: &Values) -> (Stage, NodeId) {
    let mut stage = Stage::new();
    let node = stage.add(stage.root(), Rect::new(8.0, 8.0, 88.0, 56.0)).unwrap();
    stage.tree.set(node, prop::ELEVATION, 3.0).unwrap();
    give(&mut stage, node, values);
    (stage, node)
}

#[track_caller]
fn assert_same(got: &DisplayList, wanted: &DisplayList, context: &str) {
    let ops = |list: &DisplayList| -> Vec<_> {
        // Blocks that were shaped apart are not equal.
        let plain = |op: &Op| match op {
            Op::Text(text) => Op::Fill(text.at.into(), text.color.into()),
            op => op.clone(),
        };
        list.under().iter().chain(list.over()).map(plain).collect()
    };
    assert_eq!((ops(got), got.outline()), (ops(wanted), wanted.outline()), "{context}");
}

fn list(drawn: &RenderTree, node: NodeId) -> &DisplayList {
    drawn.node(node).unwrap().display_list().unwrap()
}

/// Values are set, shown, let go and replaced at random, and frames pile up on their way.
#[test]
fn patched_lists_equal_new_recordings() {
    for (index, case) in cases().iter().enumerate() {
        let random = &mut fastrand::Rng::with_seed(index as u64);
        let mut targets: Values = std::array::from_fn(|which| any_value(random, which));
        let (mut held, (mut stage, node)) = ([None; 6], stage_with(case, &targets));
        let (mut sender, mut receiver) = channel();
        sender.send(&mut stage.tree, &mut stage.animations, ());
        for step in 0..120 {
            let which = *random.choice(case.0).unwrap();
            let (key, value, action) = (KEYS[which], any_value(random, which), random.u8(..8));
            match action {
                0..3 => {
                    stage.tree.set_lanes(node, key, value).unwrap();
                    targets[which] = value;
                }
                3..5 => stage.tree.show(node, key, *held[which].insert(value)).unwrap(),
                5..7 => held[which] = stage.tree.let_go(node, key).map(|()| None).unwrap(),
                _ => {
                    targets[which] = value;
                    case.1(&mut stage, node, &targets);
                }
            }
            let context = format!("case {index}, step {step}");
            let stats = sender.send(&mut stage.tree, &mut stage.animations, ());
            assert!(action == 7 || stats.lists_recorded == 0, "{context}");
            if random.bool() {
                let shown = std::array::from_fn(|which| held[which].unwrap_or(targets[which]));
                let (mut fresh, twin) = stage_with(case, &shown);
                assert_eq!(fresh.tree.commit().stats().lists_incomplete, 0);
                let wanted = fresh.tree.display_list(twin).unwrap();
                receiver.receive().unwrap();
                assert_same(list(receiver.tree(), node), wanted, &context);
                assert_same(stage.tree.display_list(node).unwrap(), wanted, &context);
            }
        }
    }
}

#[test]
fn a_redrawn_picture_equals_a_first_one() {
    let picture = |harness: &mut Harness| harness.picture().unwrap();
    let idle = |_: &mut Stage, _| Ok(());
    let harness = |stage| Harness::new(stage, 96, 64, idle).unwrap().with_gpu(GPU.clone());
    let (cases, random) = (cases(), &mut fastrand::Rng::with_seed(1));
    let mut values = || -> Vec<Values> {
        cases.iter().map(|_| std::array::from_fn(|which| any_value(random, which))).collect()
    };
    let (before, after) = (values(), values());
    let sheet = |values: &[Values]| {
        let mut harness = harness(Stage::new());
        let (stage, mut nodes) = (&mut harness.stage, Vec::new());
        for (index, (case, values)) in cases.iter().zip(values).enumerate() {
            let corner = ((index % 4 * 24) as f64, (index / 4 * 12) as f64);
            nodes.push(
                stage.add(stage.root(), Rect::from_origin_size(corner, (40.0, 24.0))).unwrap(),
            );
            stage.tree.set(nodes[index], prop::ELEVATION, 1.0).unwrap();
            case.1(stage, nodes[index], values);
        }
        harness.advance(Duration::ZERO).unwrap();
        (harness, nodes)
    };
    let (mut patched, nodes) = sheet(&before);
    let first = picture(&mut patched);
    for ((case, node), values) in cases.iter().zip(nodes).zip(&after) {
        for &which in case.0 {
            patched.stage.tree.set_lanes(node, KEYS[which], values[which]).unwrap();
        }
    }
    assert_eq!(patched.advance(ms(16)).unwrap().lists_recorded, 0);
    let second = picture(&mut patched);
    assert!(second != first && second == picture(&mut sheet(&after).0));
}

#[test]
fn a_render_thread_animates_them_while_the_app_is_blocked() {
    let timing = Animator::new().with_duration(ms(100)).with_interpolator(Interpolator::LINEAR);
    for (index, case) in cases().iter().enumerate() {
        let random = &mut fastrand::Rng::with_seed(index as u64);
        let [from, to]: [Values; 2] =
            [(); 2].map(|()| std::array::from_fn(|which| any_value(random, which)));
        let (mut stage, node) = stage_with(case, &from);
        let animator =
            case.0.iter().fold(timing.clone(), |all, &which| match KEYS[which].typed() {
                Some(color) => all.to(color, Color::from_lanes(to[which])),
                None => all.to(KEYS[which].typed().unwrap(), to[which][0]),
            });
        stage.animate(node, &animator).unwrap();
        let (mut sender, mut receiver) = channel();
        sender.send(&mut stage.tree, &mut stage.animations, ());
        let render = std::thread::spawn(move || {
            receiver.receive().unwrap();
            [0, 30, 80, 100].map(|time| (time, list(receiver.sample(ms(time)), node).clone()))
        });
        for (time, got) in render.join().unwrap() {
            stage.tick(ms(time));
            assert_eq!(stage.animations.stats().general_tracks, 0);
            assert_eq!(stage.tree.commit().stats().lists_recorded, 0);
            let shown = KEYS.map(|key| stage.tree.shown_lanes(node, key).unwrap_or_default());
            let (mut fresh, twin) = stage_with(case, &shown);
            fresh.tree.commit();
            assert_same(
                &got,
                fresh.tree.display_list(twin).unwrap(),
                &format!("case {index} at {time}"),
            );
        }
    }
}

#[test]
fn many_colours_are_sampled_as_one_is_blended() {
    let (random, mut stage) = (&mut fastrand::Rng::with_seed(1), Stage::new());
    let timing = Animator::new().with_duration(ms(100)).with_interpolator(Interpolator::OVERSHOOT);
    let tracks = [(); 200].map(|()| {
        let [from, to] = [(); 2].map(|()| Color::from_lanes(any_value(random, FILL)));
        let node = stage.add(stage.root(), Rect::ZERO).unwrap();
        stage.set_background(node, from).unwrap();
        (
            stage.animate(node, &timing.clone().to(prop::BACKGROUND_COLOR, to)).unwrap(),
            node,
            from,
            to,
        )
    });
    for time in (0..100).step_by(7) {
        stage.tick(ms(time));
        for (id, node, from, to) in tracks {
            let wanted = from.blend(&to, stage.animations.fraction(id).unwrap());
            let got = stage.tree.get(node, prop::BACKGROUND_COLOR).unwrap();
            let off = got.components.iter().zip(wanted.components).map(|(a, b)| (a - b).abs());
            assert!(off.fold(0.0, f32::max) < 1e-4, "{got:?} is not {wanted:?}");
        }
    }
}

fn fill_of(stage: &mut Stage, node: NodeId) -> Op {
    stage.tree.commit();
    stage.tree.display_list(node).unwrap().under()[0].clone()
}

#[test]
fn setting_a_colour_keeps_those_of_other_states() {
    let colors = || ColorList::new(Color::WHITE).with(States::PRESSED, BLUE);
    let shape = ShapeDrawable::oval().with_fill(Brush::from(colors()).with_alpha(0.5));
    let cases = [
        (drawable(&[FILL], move |_| shape.clone()), 0.5),
        (drawable(&[STROKE], move |_| ShapeDrawable::oval().with_stroke(1.0, colors())), 1.0),
        (drawable(&[TINT], move |_| Drawable::from(RED).with_tint(colors())), 1.0),
        (case(&[TINT], Slot::Main, move |_| ImageView::new(RED).with_tint(colors())), 1.0),
        (case(&[TEXT], Slot::Main, move |_| Label::new("Hi").with_color(colors())), 1.0),
    ];
    for (case, alpha) in cases {
        let ((mut stage, node), key) = (stage_with(&case, &Values::default()), KEYS[case.0[0]]);
        let mut replace = |states, color: Color| {
            set_states(&mut stage.tree, node, states).unwrap();
            let old = stage.tree.target_lanes(node, key).unwrap();
            stage.tree.set_lanes(node, key, color.to_lanes()).unwrap();
            Color::from_lanes(old)
        };
        replace(States::NONE, RED);
        assert_eq!(replace(States::PRESSED, Color::BLACK), BLUE.with_alpha(alpha));
        assert_eq!(replace(States::NONE, RED), RED);
        assert_eq!(replace(States::PRESSED, RED), Color::BLACK);
    }
}

#[test]
fn a_stroke_or_a_tint_is_added_by_one_recording_and_square_corners_stay_square() {
    let (mut stage, node) = crate::square();
    stage
        .set_background(node, ShapeDrawable::rounded((4.0, 4.0, 0.0, 0.0)).with_fill(RED))
        .unwrap();
    stage.tree.commit();
    let steps = [
        (RADIUS, 0.0.to_lanes(), 0),
        (RADIUS, 6.0.to_lanes(), 0),
        (WIDTH, 2.0.to_lanes(), 1),
        (STROKE, RED.to_lanes(), 0),
        (TINT, Color::WHITE.to_lanes(), 1),
        (FILL, Color::BLACK.to_lanes(), 0),
        (TINT, BLUE.to_lanes(), 0),
    ];
    for (which, value, recorded) in steps {
        stage.tree.set_lanes(node, KEYS[which], value).unwrap();
        assert_eq!(stage.tree.commit().stats().lists_recorded, recorded);
    }
    let shape = Shape::Rect(Region::BOUNDS.inset(1.0), [6.0, 6.0, 0.0, 0.0]);
    assert_eq!(fill_of(&mut stage, node), Op::Fill(shape, BLUE.into()));
    assert!(stage.tree.set(node, prop::STROKE_WIDTH, -1.0).is_err());
}

#[test]
fn recolor_animates_strokes_and_tints_and_a_hit_follows_the_radius() {
    let (mut stage, node) = crate::square();
    stage.set_background(node, ShapeDrawable::rectangle().with_stroke(2.0, RED)).unwrap();
    stage.set_content(node, ImageView::new(Color::BLACK).with_tint(RED)).unwrap();
    stage.tree.set_clip_to_outline(node, true).unwrap();
    let mut harness = Harness::new(stage, 20, 20, |_, _| Ok(())).unwrap();
    let stage = &mut harness.stage;
    let both =
        Transition::together([Transition::recolor(), Transition::change(prop::CORNER_RADIUS)]);
    stage.begin_transition(stage.root(), both).unwrap();
    stage.tree.set(node, prop::STROKE_COLOR, BLUE).unwrap();
    stage.tree.set(node, prop::TINT, BLUE).unwrap();
    stage.tree.set(node, prop::CORNER_RADIUS, 10.0).unwrap();
    for (time, red, hits) in [(0, 255, [true; 2]), (150, 186, [false, true]), (300, 0, [false; 2])]
    {
        assert_eq!(harness.advance_to(ms(time)).unwrap().lists_recorded, 0);
        let tree = &harness.stage.tree;
        let colors = [prop::STROKE_COLOR, prop::TINT].map(|color| tree.get(node, color).unwrap());
        assert_eq!(colors.map(|color| color.to_rgba8().r), [red; 2]);
        assert_eq!([1.0, 2.0].map(|at| hit_test(tree, (at, at)).unwrap().node == node), hits);
    }
}
