use std::collections::HashMap;

use rendernode_tree::kurbo::{BezPath, Insets, Shape as _};
use rendernode_tree::peniko::Fill;
use rendernode_tree::{Canvas, Color, Path};

/// A path of up to four segments, whose numbers are few, so that many come out equal or nearly so.
fn curves(random: &mut fastrand::Rng, numbers: &[f64]) -> BezPath {
    let (count, mut path) = (random.usize(..5), BezPath::new());
    let kinds: Vec<_> = (0..count).map(|_| random.u8(..5)).collect();
    let mut point = || [(); 2].map(|()| *random.choice(numbers).unwrap());
    let mut point = || <(f64, f64)>::from(point());
    path.move_to(point());
    for kind in kinds {
        match kind {
            0 => path.move_to(point()),
            1 => path.line_to(point()),
            2 => path.quad_to(point(), point()),
            3 => path.curve_to(point(), point(), point()),
            _ => path.close_path(),
        }
    }
    path
}

#[test]
fn bounds_are_those_of_kurbo() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let curves = curves(&mut random, &[-7.0, -1.5, 0.0, 2.0, 3.25, 40.0]);
        let (got, wanted) = (Path::new(&curves, Fill::NonZero).bounds(), curves.bounding_box());
        let Insets { x0, y0, x1, y1 } = got - wanted;
        assert!([x0, y0, x1, y1].iter().all(|off| off.abs() < 1e-12), "{curves:?}");
    }
}

#[test]
fn digests_are_equal_just_where_curves_and_rules_are() {
    let mut random = fastrand::Rng::with_seed(2);
    let (mut by_digest, mut by_content) = (HashMap::new(), HashMap::new());
    for _ in 0..20_000 {
        let curves = curves(&mut random, &[-1.0, 0.0, 1.0, 1.0_f64.next_up()]);
        let rule = if random.bool() { Fill::NonZero } else { Fill::EvenOdd };
        let (content, digest) = (format!("{curves:?} {rule:?}"), Path::new(curves, rule).digest());
        assert_eq!(*by_content.entry(content.clone()).or_insert(digest), digest);
        assert_eq!(*by_digest.entry(digest).or_insert(content.clone()), content);
    }
}

#[test]
fn a_bad_number_anywhere_is_refused() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let curves = curves(&mut random, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, f64::NAN, f64::INFINITY]);
        let path = Path::new(&curves, Fill::NonZero);
        let checked = Canvas::check_finite(|canvas| canvas.fill(path, Color::BLACK));
        assert_eq!(checked.is_ok(), curves.is_finite(), "{curves:?}");
    }
}
