//! Drawables and colour lists, by what they record and measure.

use std::io::Cursor;
use std::time::Duration;

use image::{ImageFormat, Rgba, RgbaImage};
use rendernode_content::{Drawable, States};
use rendernode_resources::{Error, Resources};
use rendernode_tree::draw::Op;
use rendernode_tree::kurbo::{Insets, Point, Rect, Size};
use rendernode_tree::peniko::GradientKind;
use rendernode_tree::{Color, Paint, Shape, Slot, Tree};

use crate::support::{assert_reports, complete, folder};

const RED: Color = Color::from_rgb8(255, 0, 0);
const BOX: Size = Size::new(100.0, 60.0);

/// Loads a drawable that gives no warning.
#[track_caller]
fn load(xml: &str) -> Drawable {
    let resources = folder(&[("drawable/it.xml", xml)]);
    let drawable = resources.drawable("it").unwrap();
    assert_reports(resources.take_warnings(), &[]);
    drawable
}

fn ops(drawable: Drawable) -> Vec<Op> {
    let mut tree = Tree::new();
    tree.set(tree.root(), rendernode_tree::prop::SIZE, BOX).unwrap();
    tree.set_content(tree.root(), Slot::Background, drawable).unwrap();
    tree.commit();
    tree.display_list(tree.root()).map_or(Vec::new(), |list| list.under().to_vec())
}

fn fills(drawable: Drawable) -> Vec<(Rect, Color)> {
    let fill = |op| match op {
        Op::Fill(shape, Paint::Solid(color)) => Some((shape.bounds(BOX).round(), color)),
        _ => None,
    };
    ops(drawable).into_iter().filter_map(fill).collect()
}

fn png(image: &RgbaImage) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

#[test]
fn a_shape_has_its_corners_stroke_size_and_padding() {
    let shape = load(
        r##"<shape><solid android:color="#F00"/><size android:width="20dp" android:height="10dp"/>
        <stroke android:width="2dp" android:color="#000" android:dashWidth="3dp" android:dashGap="1dp"/>
        <corners android:radius="4dp" android:bottomLeftRadius="9dp"/><padding android:left="5dp"/></shape>"##,
    );
    assert_eq!(shape.natural_size(), Size::new(20.0, 10.0));
    assert_eq!(shape.padding(), Insets::new(5.0, 0.0, 0.0, 0.0));
    let [Op::Fill(Shape::Rect(_, radii), Paint::Solid(_)), Op::Stroke(_, _, stroke)] =
        &ops(shape)[..]
    else {
        panic!("not a fill and a stroke")
    };
    assert_eq!((*radii, &stroke.dash_pattern[..]), ([4.0, 4.0, 4.0, 9.0], &[3.0, 1.0][..]));
}

#[test]
fn a_gradients_angle_turns_anticlockwise() {
    for (angle, start) in [(0, (0.0, 0.5)), (45, (0.0, 1.0)), (90, (0.5, 1.0)), (-90, (0.5, 0.0))] {
        let xml = format!(
            r##"<shape><gradient android:angle="{angle}" android:startColor="#F00"
            android:centerColor="#0F0" android:centerY="0.25" android:endColor="#00F"/></shape>"##
        );
        let [Op::Fill(_, Paint::RelativeGradient(gradient))] = &ops(load(&xml))[..] else {
            panic!()
        };
        let GradientKind::Linear(line) = gradient.kind else { panic!() };
        assert_eq!(
            (line.start, line.start.midpoint(line.end)),
            (start.into(), Point::new(0.5, 0.5))
        );
        assert!(gradient.stops.iter().map(|stop| stop.offset).eq([0.0, 0.25, 1.0]));
    }
}

#[test]
fn a_clip_path_cuts_what_follows_it_in_its_group() {
    let vector = load(
        r##"<vector android:width="48dp" android:height="48dp" android:viewportWidth="24" android:viewportHeight="24">
        <group android:rotation="90" android:pivotX="12" android:pivotY="12" android:scaleX="0.5">
          <path android:pathData="M2,2h4v4z" android:fillColor="#F00" android:fillAlpha="0.5"/>
          <clip-path android:pathData="M0,0h9v9z"/>
          <path android:pathData="M2,2h4v4z"><aapt:attr name="android:fillColor">
            <gradient android:endX="24"><item android:offset="0" android:color="#F00"/>
            <item android:offset="1" android:color="#00F"/></gradient></aapt:attr></path>
        </group><path android:pathData="M2,2h4v4z" android:fillColor="#F00"/></vector>"##,
    );
    assert_eq!(vector.natural_size(), Size::new(48.0, 48.0));
    let [
        Op::PushViewport(..),
        Op::PushTransform(turn),
        Op::Fill(_, Paint::Solid(faint)),
        Op::PushClip(_),
        Op::Fill(_, Paint::Gradient(_)),
        Op::Pop,
        Op::Pop,
        Op::Fill(..),
        Op::Pop,
    ] = ops(vector)[..]
    else {
        panic!("the steps are not in Android's order")
    };
    assert_eq!(
        ((turn * Point::new(24.0, 12.0)).round(), faint),
        (Point::new(12.0, 18.0), RED.with_alpha(0.5))
    );
}

#[test]
fn layers_and_insets_place_their_drawables() {
    let layers = load(
        r##"<layer-list><item android:drawable="#F00" android:left="10dp" android:bottom="5dp"/>
        <item android:drawable="#F00" android:width="20dp" android:height="8dp" android:gravity="end|center_vertical"/>
        <item><inset android:drawable="#F00" android:inset="10%" android:insetTop="1dp"/></item></layer-list>"##,
    );
    let boxes = [(10.0, 0.0, 100.0, 55.0), (80.0, 26.0, 100.0, 34.0), (10.0, 1.0, 90.0, 54.0)];
    assert_eq!(fills(layers), boxes.map(|(x0, y0, x1, y1)| (Rect::new(x0, y0, x1, y1), RED)));
}

#[test]
fn what_waits_for_a_touch_or_a_call_is_shown_at_rest() {
    let (red, blue) = (r##"android:drawable="#F00""##, r##"android:drawable="#00F""##);
    for xml in [
        format!(
            r##"<ripple android:color="#0F0"><item android:id="@android:id/mask" {blue}/><item {red}/></ripple>"##
        ),
        format!("<transition><item {red}/><item {blue}/></transition>"),
        format!(
            r#"<selector><item app:state_own="true" {blue}/><item android:state_enabled="true" {red}/></selector>"#
        ),
        format!(
            r#"<level-list><item android:minLevel="1" android:maxLevel="9" {blue}/><item {red}/></level-list>"#
        ),
    ] {
        assert_eq!(fills(load(&xml)), [(BOX.to_rect(), RED)], "{xml}");
    }
}

#[test]
fn a_frame_list_keeps_its_times() {
    let list = load(
        r##"<animation-list android:oneshot="true"><item android:drawable="#F00" android:duration="50"/>
        <item android:duration="70"><shape/></item></animation-list>"##,
    );
    let frames = list.frames().unwrap();
    assert!(frames.is_one_shot() && frames.durations().eq([50, 70].map(Duration::from_millis)));
}

#[test]
fn a_colour_list_follows_the_states() {
    let list = r##"<selector><item android:state_enabled="false" android:color="#F00" android:alpha="0.5"/>
        <item android:state_pressed="true" android:state_checked="false" android:color="#F00"/>
        <item android:color="@android:color/white"/></selector>"##;
    let colors = folder(&[("color/it.xml", list)]).colors("it").unwrap();
    assert_eq!(colors.color(States::DISABLED), RED.with_alpha(0.5));
    assert_eq!(colors.color(States::PRESSED), RED);
    assert_eq!(colors.color(States::PRESSED | States::CHECKED), Color::WHITE);
}

#[test]
fn bitmaps_are_scaled_from_their_folders_density_and_decoded_once() {
    let plain = png(&RgbaImage::from_pixel(30, 12, Rgba([255; 4])));
    let marks = |x, y| Rgba([0, 0, 0, if (x, y) == (3, 0) || (x, y) == (0, 2) { 255 } else { 0 }]);
    let centered = complete(r#"<bitmap android:src="@drawable/dense" android:gravity="center"/>"#);
    let files = [
        ("drawable-xxhdpi/dense.png", plain.clone()),
        ("drawable-nodpi/fixed.png", plain),
        ("drawable-mdpi/patch.9.png", png(&RgbaImage::from_fn(8, 6, marks))),
        ("drawable/centered.xml", centered.into_bytes()),
    ];
    let resources = Resources::from_memory(files).with_density(2.0).unwrap();
    let get = |name| resources.drawable(name).unwrap();
    assert_eq!(get("dense").natural_size(), Size::new(20.0, 8.0));
    assert_eq!(get("fixed").natural_size(), Size::new(30.0, 12.0));
    assert_eq!(get("patch").padding(), Insets::new(4.0, 2.0, 6.0, 4.0));
    let ([Op::Image(_, first)], [Op::Image(place, second)]) =
        (&ops(get("dense"))[..], &ops(get("centered"))[..])
    else {
        panic!("not one image each")
    };
    assert_eq!(
        (first.image.id(), place.resolve(BOX)),
        (second.image.id(), Rect::new(40.0, 26.0, 60.0, 34.0))
    );
}

#[test]
fn what_is_unsupported_is_one_warning_and_the_rest_loads() {
    let xml = r##"<layer-list><item><sparkle/></item>
        <item><shape android:tint="#F00" android:tintMode="screen"><solid android:color="#FFF"/>
        <glow/></shape></item>
        <item android:drawable="@drawable/missing"/></layer-list>"##;
    let resources = folder(&[("drawable/it.xml", xml)]);
    assert_eq!(fills(resources.drawable("it").unwrap()), [(BOX.to_rect(), RED)]);
    let causes = [(1, "<sparkle>"), (2, "`screen`"), (3, "<glow>"), (4, "missing")];
    assert_reports(resources.take_warnings(), &causes.map(|(line, cause)| ("it.xml", line, cause)));
}

#[test]
fn an_animated_drawable_that_does_not_play_says_so_and_names_what_it_lacks() {
    let vector = r#"<vector android:width="1dp" android:height="1dp" android:viewportWidth="1"
        android:viewportHeight="1"><group android:name="arm" /></vector>"#;
    let animated = r#"<animated-vector android:drawable="@drawable/vector">
        <target android:name="arm" android:animation="@animator/lost" />
        <target android:name="leg" android:animation="@android:animator/fade_in" /></animated-vector>"#;
    let selector = r##"<animated-selector><item android:drawable="#F00" /><transition /></animated-selector>"##;
    let resources = folder(&[
        ("drawable/vector.xml", vector),
        ("drawable/a.xml", animated),
        ("drawable/b.xml", selector),
    ]);
    assert_eq!(fills(resources.drawable("b").unwrap()), [(BOX.to_rect(), RED)]);
    let expected = [
        ("a.xml", 1, "does not play"),
        ("a.xml", 2, "@animator/lost"),
        ("a.xml", 3, "`leg`"),
        ("b.xml", 1, "do not play"),
    ];
    assert_reports(resources.check(), &expected);
}

#[test]
fn broken_files_and_endless_ones_are_errors() {
    let vector = r#"<vector android:width="1dp" android:height="1dp" android:viewportWidth="1" android:viewportHeight="1">
        <path android:pathData="M1,2 L3"/></vector>"#;
    let mut files = vec![
        ("drawable/path.xml".to_owned(), vector.to_owned()),
        ("drawable/picture.png".to_owned(), "<text/>".to_owned()),
        (
            "drawable/cycle.xml".to_owned(),
            r#"<inset android:drawable="@drawable/cycle"/>"#.to_owned(),
        ),
        ("drawable/many30.xml".to_owned(), "<shape/>".to_owned()),
    ];
    files.extend((0..30).map(|index| {
        let item = format!(r#"<item android:drawable="@drawable/many{}"/>"#, index + 1);
        (format!("drawable/many{index}.xml"), format!("<layer-list>{item}{item}</layer-list>"))
    }));
    let resources = folder(&files);
    for (name, cause) in
        [("path", "at byte 7"), ("picture", "decode"), ("cycle", "cycle"), ("many0", "limit")]
    {
        let Err(Error::Invalid(error)) = resources.drawable(name) else { panic!("{name} loads") };
        assert!(error.cause().contains(cause), "{error}");
    }
}
