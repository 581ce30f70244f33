use std::f64::consts::PI;

use rendernode_content::{Error, VectorPath, parse_path_data};
use rendernode_tree::kurbo::{BezPath, Shape};

#[test]
fn agrees_with_kurbo_on_plain_svg() {
    for data in
        ["M1,2 3,4h5v-6H0V1z m1 1 l2-2", "m.5.5c1,2 3,4 5,6s1e1,2 3,4Q1,1 2,2t3,3 4,4Z l1,1"]
    {
        assert_eq!(parse_path_data(data).unwrap(), BezPath::from_svg(data).unwrap());
    }
}

#[test]
fn takes_what_android_takes() {
    for (loose, plain) in [
        ("L,1,,2,\n+3 4,z z", "M0,0 L1,2 L3,4 Z"),
        ("M0,0 Q1,1 2,0 S3,1 4,0", "M0,0 Q1,1 2,0 C2,0 3,1 4,0"),
        ("M0,0a1,1 0 01.5.5", "M0,0 a1,1 0 0 1 0.5,0.5"),
        ("M0,0a1,1 0 01.05.5", "M0,0 a1,1 0 0 1 0.05,0.5"),
        ("M0,0a1,1 0.0 1.0,0.0 2,0", "M0,0 a1,1 0 1 0 2,0"),
        ("M0,0 A0,0 0 0 0 2,2", "M0,0 L2,2"),
        ("M2 2 L9 2c M4 4 h1c ", "M2,2 L9,2 M4,4 L5,4"),
        ("M4,12a8,8 0 0.5,-2 16,0z", "M4,12 a8,8 0 1 1 16,0z"),
        ("M1,2 h1e z 3,4 l5,6;", "M1,2 h1 z l5,6"),
        (" ", ""),
    ] {
        assert_eq!(parse_path_data(loose), parse_path_data(plain), "{loose}");
    }
}

#[test]
fn arcs_are_round_at_any_size() {
    for radius in [0.01_f64, 10.0, 1e20] {
        let across = 2.0 * radius;
        let data = format!(
            "M0,0 a{radius},{radius} 0 1,0 {across},0 a{radius},{radius} 0 1,0 -{across},0z"
        );
        let path = parse_path_data(&data).unwrap();
        assert!((path.area().abs() / (PI * radius * radius) - 1.0).abs() < 1e-4);
        assert!(path.elements().len() < 20);
    }
}

#[test]
fn errors_say_where() {
    for (data, offset) in
        [("M1,2 L3", 7), ("M1,2 #", 5), ("M1,2 X3,4", 5), ("M1e99,0", 1), ("é", 0)]
    {
        let error = parse_path_data(data).unwrap_err();
        assert!(
            matches!(error, Error::PathData { offset: at, .. } if at == offset),
            "{data}: {error}"
        );
    }
}

#[test]
fn random_data_is_finite_or_refused() {
    let words = ["M", "a", "A", "c", "S", "t", "z", "h", "é"];
    let numbers = ["0", "1", "1", "0", "-2.5", "3e38", "-3e38", "1e-320", "1e-9", ".", "7e20"];
    let (mut rng, mut parsed) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..20_000 {
        let mut data = String::new();
        for _ in 0..rng.usize(1..3) {
            data += rng.choice(words).unwrap();
            for _ in 0..rng.choice([0, 1, 2, 4, 6, 7, 7]).unwrap() {
                data += &format!(" {}", rng.choice(numbers).unwrap());
            }
        }
        if let Ok(path) = parse_path_data(&data) {
            assert!(path.is_finite() && path.elements().len() < 40, "{data}");
            drop(VectorPath::new(path).with_trim(rng.f64(), rng.f64(), rng.f64()));
            parsed += 1;
        }
    }
    assert!(parsed > 1000);
}
