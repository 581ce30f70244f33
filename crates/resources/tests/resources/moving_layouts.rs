//! Layouts that change while a transition runs.

use rendernode_animation::Interpolator;
use rendernode_resources::Resources;
use rendernode_transition::{Edge, Transition};
use rendernode_tree::kurbo::{Point, Rect};
use rendernode_tree::{Visibility, prop};

use crate::stage::Stage;
use crate::support::folder;

const ROWS: [&str; 4] = ["a", "b", "c", "d"];

fn list() -> Resources {
    let row = |id| {
        format!(
            r#"<View android:id="@+id/{id}" android:layout_width="match_parent" android:layout_height="250px" />"#
        )
    };
    let xml = format!(
        r#"<ScrollView FILL android:id="@+id/scroll">
            <LinearLayout FILL android:orientation="vertical">{}</LinearLayout>
        </ScrollView>"#,
        ROWS.map(row).concat()
    );
    folder(&[("layout/main.xml", xml)])
}

impl Stage {
    fn set_height(&mut self, id: &str, height: f64) {
        let (node, screen) = (self.screen.node(id), &mut self.screen);
        screen.layout.edit_params(&screen.tree, node, |params| params.with_height(height)).unwrap();
    }

    fn show(&mut self, id: &str, visibility: Visibility) {
        self.screen.tree.set_visibility(self.screen.node(id), visibility).unwrap();
    }

    fn on_screen(&self, id: &str) -> Rect {
        let transform = self.screen.tree.screen_transform(self.screen.node(id)).unwrap();
        self.bounds(id).with_origin(transform.map_point(Point::ZERO).unwrap())
    }

    fn rows(&self) -> [Rect; 4] {
        ROWS.map(|id| self.on_screen(id))
    }
}

#[test]
fn a_row_that_slides_in_while_the_one_above_grows_ends_where_a_fresh_layout_puts_it() {
    let mut stage = Stage::of(&list());
    stage.show("b", Visibility::Gone);
    stage.advance(0);
    stage
        .begin(Transition::together([Transition::slide(Edge::Right), Transition::change_bounds()]));
    stage.show("b", Visibility::Visible);
    stage.advance(0);
    stage.advance(150);
    let (sliding, moving) = (stage.on_screen("b"), stage.on_screen("c"));
    assert!(sliding.x0 > 0.0 && (250.0..500.0).contains(&moving.y0));
    stage.set_height("a", 290.0);
    stage.advance(0);
    assert_eq!(stage.on_screen("c"), moving, "what was on its way leapt");

    let mut fresh = Stage::of(&list());
    for height in [290.0, 100.0] {
        for stage in [&mut stage, &mut fresh] {
            stage.set_height("a", height);
            stage.advance(1000);
        }
        assert_eq!(stage.rows(), fresh.rows());
    }
}

#[test]
fn rows_keep_their_order_when_the_list_is_scrolled_while_one_expands() {
    let run = |transition| {
        let mut stage = Stage::of(&list());
        stage.begin(transition);
        stage.set_height("b", 400.0);
        for frame in 0..25 {
            if frame == 10 {
                stage.screen.tree.set(stage.screen.node("scroll"), prop::SCROLL_Y, 200.0).unwrap();
            }
            stage.advance(16);
            for pair in stage.rows().windows(2) {
                assert!((pair[0].y1 - pair[1].y0).abs() < 0.01, "frame {frame}: {pair:?}");
            }
        }
        stage.rows()
    };
    let animated = run(Transition::change_bounds());
    assert_eq!(animated, run(Transition::none()));
    assert_eq!(animated[1], Rect::new(0.0, 50.0, 400.0, 450.0));
}

#[test]
fn views_of_a_relative_layout_slide_out_from_where_they_stood() {
    let xml = r#"<RelativeLayout FILL>
        <TextView android:id="@+id/caption" android:layout_width="100px" android:layout_height="40px" android:layout_marginTop="30px" />
        <View android:id="@+id/field" android:layout_width="100px" android:layout_height="50px" android:layout_below="@id/caption" />
        <Button android:id="@+id/button" android:layout_width="100px" android:layout_height="60px" android:layout_below="@id/field" />
    </RelativeLayout>"#;
    let ids = ["caption", "field", "button"];
    let mut stage = Stage::of(&folder(&[("layout/main.xml", xml)]));
    let before = ids.map(|id| stage.on_screen(id));
    let both = Transition::together([Transition::slide(Edge::Left), Transition::change_bounds()]);
    stage.begin(both.with_interpolator(Interpolator::LINEAR));
    stage.show("caption", Visibility::Gone);
    stage.show("field", Visibility::Gone);
    stage.advance(0);
    assert_eq!(ids.map(|id| stage.on_screen(id)), before);
    stage.advance(150);
    for (id, before) in ids.into_iter().zip(before).take(2) {
        let now = stage.on_screen(id);
        assert!(now.x0 < 0.0 && now.y0 == before.y0, "{id} is at {now:?}");
        assert!(stage.screen.tree.style(stage.screen.node(id)).unwrap().drawn);
    }
    stage.advance(1000);
    assert_eq!(stage.on_screen("button"), Rect::new(0.0, 0.0, 100.0, 60.0));
}
