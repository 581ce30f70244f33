use std::time::Duration;

use rendernode_input::VelocityTracker;
use rendernode_tree::kurbo::{Point, Vec2};

fn track(samples: impl IntoIterator<Item = u64>, path: impl Fn(f64) -> Point) -> VelocityTracker {
    let mut tracker = VelocityTracker::new();
    for time in samples.into_iter().map(Duration::from_millis) {
        tracker.add(time, path(time.as_secs_f64()));
    }
    tracker
}

#[test]
fn an_accelerating_stroke_gives_its_final_velocity() {
    let tracker =
        track([0, 7, 16, 30, 41, 64, 70, 95, 120], |t| Point::new(500.0 * t * t, -300.0 * t));
    assert!((tracker.velocity() - Vec2::new(120.0, -300.0)).hypot() < 1e-6);
}

#[test]
fn a_prompt_lift_keeps_the_velocity_and_a_pause_loses_it() {
    let path = |t: f64| Point::new(1000.0 * t.min(0.05), 0.0);
    assert!((track([0, 10, 20, 30, 40, 50, 58], path).velocity().x - 1000.0).abs() < 1e-6);
    assert_eq!(track([0, 10, 20, 30, 40, 50, 150], path).velocity(), Vec2::ZERO);
    assert_eq!(track([0, 10, 20, 30, 40, 50, 70, 90, 110], path).velocity(), Vec2::ZERO);
}

#[test]
fn events_that_waited_in_a_queue_do_not_read_as_a_leap() {
    // A pixel a millisecond, read out every 30 ms.
    let mut tracker = VelocityTracker::new();
    for pixel in 0..60_u32 {
        let time = Duration::from_millis(30) * (pixel / 30) + Duration::from_micros(5) * pixel;
        tracker.add(time, Point::new(pixel.into(), 0.0));
        assert!(tracker.velocity().x < 1001.0);
    }
    assert!(tracker.velocity().x > 990.0);
}

#[test]
fn a_mouse_that_reports_very_often_has_its_true_velocity() {
    let mut tracker = VelocityTracker::new();
    for time in (0..2000).map(|step| Duration::from_micros(125) * step) {
        tracker.add(time, Point::new(700.0 * time.as_secs_f64(), 0.0));
    }
    assert!((tracker.velocity().x - 700.0).abs() < 1e-6);
}
