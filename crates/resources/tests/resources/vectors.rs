//! Vectors, by what their display lists paint at a point.

use rendernode_tree::Paint;
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Affine, Point, Size};

use crate::support::{Screen, assert_reports, folder};

/// The premultiplied red and the alpha at some points of the viewport, and the warnings.
fn paint(view: &str, attributes: &str, body: &str, points: &[(f64, f64)]) -> (Vec<[u8; 2]>, usize) {
    let vector = format!(
        r#"<vector android:width="100px" android:height="100px" android:viewportWidth="100"
        android:viewportHeight="100" {attributes}>{}</vector>"#,
        body.replace(" D=", " android:pathData=")
    );
    let main =
        format!(r#"<ImageView FILL android:id="@+id/it" android:src="@drawable/it" {view} />"#);
    let gradient =
        r##"<gradient android:startColor="#F00" android:endColor="#00F" android:endX="9" />"##;
    let resources = folder(&[
        ("layout/main.xml", &*main),
        ("drawable/it.xml", &vector),
        ("color/g.xml", gradient),
    ]);
    let mut screen = Screen::of(&resources);
    screen.tree.commit();
    let ops = screen.tree.display_list(screen.node("it")).unwrap().under().to_vec();
    let at = |&point: &(f64, f64)| {
        let (mut transforms, mut sum) = (vec![Affine::IDENTITY], [0.0; 2]);
        for op in &ops {
            let transform = transforms[transforms.len() - 1];
            match op {
                Op::PushTransform(inner) => transforms.push(transform * *inner),
                Op::PushViewport(..) | Op::PushClip(_) => transforms.push(transform),
                Op::Pop => drop(transforms.pop()),
                Op::Fill(shape, Paint::Solid(color))
                    if shape.contains(Size::ZERO, transform.inverse() * Point::from(point)) =>
                {
                    let [red, .., alpha] = color.premultiply().components;
                    sum = [red + sum[0] * (1.0 - alpha), alpha + sum[1] * (1.0 - alpha)];
                }
                _ => {}
            }
        }
        sum.map(|part| (part * 100.0).round() as u8)
    };
    (points.iter().map(at).collect(), resources.take_warnings().len())
}

/// On the first bar of a cross, on both, on the second, and beside them.
const CROSS: [(f64, f64); 4] = [(5.0, 50.0), (50.0, 50.0), (50.0, 5.0), (5.0, 5.0)];

#[test]
fn alpha_and_tint_act_on_the_whole_picture() {
    let (alpha, tint) = (r#"android:alpha="0.5""#, r##"android:tint="#80FF0000""##);
    let stroked = r##"android:strokeColor="#000" android:strokeWidth="20" D="M50,0v100""##;
    let filled = |color| format!(r#"android:fillColor="{color}" D="M40,0v100h20v-100z""#);
    for (view, own, second, expected) in [
        ("", tint, filled("#000"), [[50, 50], [50, 50], [50, 50], [0, 0]]),
        (tint, "", stroked.into(), [[50, 50], [50, 50], [50, 50], [0, 0]]),
        ("", alpha, stroked.into(), [[50, 50], [0, 50], [0, 50], [0, 0]]),
        ("", alpha, filled("#3000"), [[50, 50], [40, 50], [0, 10], [0, 0]]),
        ("", tint, filled("#3000"), [[50, 50], [50, 50], [10, 10], [0, 0]]),
    ] {
        let body = format!(
            r##"<path android:fillColor="#F00" D="M0,40h100v20h-100z" /><path {second} />"##
        );
        assert_eq!(paint(view, own, &body, &CROSS), (expected.into(), 0), "{view}{own} {second}");
    }
}

#[test]
fn pieces_keep_to_groups_clips_and_fill_rules_and_a_gradient_warns() {
    let body = r##"<path android:fillColor="#F00" android:fillType="evenOdd" D="M0,40h100v20h-100z M0,45h10v10h-10z" />
        <group android:rotation="90" android:pivotX="50" android:pivotY="50"><clip-path D="M30,0h70v100h-70z" />
        <path android:fillColor="#000" D="M0,40h100v20h-100z" /></group>"##;
    let alpha = r#"android:alpha="0.5""#;
    assert_eq!(paint("", alpha, body, &CROSS), (vec![[0, 0], [0, 50], [0, 0], [0, 0]], 0));
    assert_eq!(paint("", alpha, &body.replace("#000", "@color/g"), &[]).1, 1);
}

#[test]
fn a_stroke_keeps_one_width_under_an_uneven_scale() {
    let body = r##"<group android:scaleX="4" android:scaleY="0.5">
        <path android:strokeColor="#F00" android:strokeWidth="20" D="M10,0v100h15" /></group>"##;
    let points = [(44.5, 10.0), (45.5, 10.0), (80.0, 54.5), (80.0, 55.5)];
    assert_eq!(paint("", "", body, &points).0, [[100, 100], [0, 0], [100, 100], [0, 0]]);
}

#[test]
fn random_overlapping_paths_load() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..60 {
        let mut number = || {
            rng.choice(["0", "1", "12", "24", "-3", "1e-30", "7.5", "9000", "23.999999"]).unwrap()
        };
        let mut path = |_| {
            let [a, b, c, d, e, f, width, scale] = std::array::from_fn(|_| number());
            format!(
                r##"<group android:scaleX="{scale}"><path android:fillColor="#8F00" android:strokeColor="#00F"
                android:strokeWidth="{width}" android:pathData="M{a},{b}Q{c},{d} {e},{f}L{b},{a}z" /></group>"##
            )
        };
        let vector = format!(
            r#"<vector android:width="24px" android:height="24px" android:viewportWidth="24"
            android:viewportHeight="24" android:alpha="0.5">{}</vector>"#,
            [0; 3].map(&mut path).concat()
        );
        let resources = folder(&[("drawable/it.xml", vector)]);
        resources.drawable("it").unwrap();
        assert_reports(
            resources.take_warnings().into_iter().filter(|it| !it.cause().contains("intricate")),
            &[],
        );
    }
}
