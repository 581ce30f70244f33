use glam::{DMat3, DVec3};
use rendernode_tree::kurbo::{Affine, Point, Rect, Size, Vec2};
use rendernode_tree::{Region, prop};

use crate::one_node;

#[test]
fn the_matrix_equals_turning_a_point_in_space_and_projecting_it() {
    let mut rng = fastrand::Rng::with_seed(3);
    for case in 0..500 {
        let (mut tree, node) = one_node();
        let tilt = if case % 2 == 0 { 0.0 } else { 70.0 };
        let angles = [tilt, tilt, 800.0].map(|most| (rng.f32() * 2.0 - 1.0) * most);
        for (property, angle) in
            [prop::ROTATION_X, prop::ROTATION_Y, prop::ROTATION].into_iter().zip(angles)
        {
            tree.set(node, property, angle).unwrap();
        }
        tree.set(node, prop::SCALE, Vec2::new(2.0, 0.5)).unwrap();
        tree.set(node, prop::TRANSLATION, Vec2::new(7.0, -3.0)).unwrap();

        let local = Point::new(rng.f64() * 100.0, rng.f64() * 60.0);
        let [x, y, z] = angles.map(|angle| f64::from(angle).to_radians());
        let turn =
            DMat3::from_rotation_x(x) * DMat3::from_rotation_y(y) * DMat3::from_rotation_z(z);
        let q = turn * DVec3::new((local.x - 50.0) * 2.0, (local.y - 30.0) * 0.5, 0.0);
        let expected = Point::new(67.0, 47.0) + Vec2::new(q.x, q.y) * 576.0 / (576.0 - q.z);

        let transform = tree.screen_transform(node).unwrap();
        assert!(transform.map_point(local).unwrap().distance(expected) < 1e-3);
        assert!(transform.unmap_point(expected).unwrap().distance(local) < 0.05);
    }
}

#[test]
fn quarter_turns_are_exact() {
    let (mut tree, node) = one_node();
    tree.set(node, prop::ROTATION, -270.0).unwrap();
    let exact = Affine::new([0.0, 1.0, -1.0, 0.0, 90.0, 0.0]);
    assert_eq!(tree.screen_transform(node).unwrap().to_affine(), Some(exact));
}

#[test]
fn what_is_behind_the_camera_is_left_out() {
    let (mut tree, node) = one_node();
    tree.set(node, prop::CAMERA_DISTANCE, 10.0).unwrap();
    tree.set(node, prop::ROTATION_Y, 60.0).unwrap();
    let transform = tree.screen_transform(node).unwrap();
    assert_eq!(transform.map_point(Point::new(0.0, 30.0)), None);
    assert_eq!(transform.map_rect(Rect::new(0.0, 0.0, 20.0, 60.0)), None);
    let whole = transform.map_rect(Rect::new(0.0, 0.0, 100.0, 60.0)).unwrap();
    assert!(whole.x0 < -1000.0 && whole.x1 < 70.0);
}

#[test]
fn a_region_within_another_resolves_as_if_that_were_the_node() {
    let outer = Region::BOUNDS.inset((10.0, 20.0, 30.0, 0.0));
    let inner = Region::new(Rect::new(0.5, 0.0, 1.0, 0.5), Rect::new(1.0, 2.0, -3.0, 4.0));
    let size = Size::new(200.0, 100.0);
    let room = outer.resolve(size);
    assert_eq!(
        inner.within(outer).resolve(size),
        inner.resolve(room.size()) + room.origin().to_vec2()
    );
}
