//! Cutting a part out of a path by length.

use rendernode_tree::kurbo::{BezPath, ParamCurve, ParamCurveArclen, PathEl, PathSeg};

/// How exactly lengths are measured, as a fraction of a curve's control polygon.
const ACCURACY: f64 = 1e-5;

/// The part of the path from `start` to `end`, both fractions of its length that are moved by
/// `offset` and wrap around. As on Android, only the first subpath counts.
pub(super) fn trim(path: &BezPath, start: f64, end: f64, offset: f64) -> BezPath {
    let elements = path.elements();
    let is_move = |element: &PathEl| matches!(element, PathEl::MoveTo(_));
    let first = elements.windows(2).position(|pair| !is_move(&pair[1])).unwrap_or_default();
    let count = elements.iter().skip(first + 1).take_while(|element| !is_move(element)).count();
    let subpath = elements.iter().skip(first).take(count + 1).copied();
    let segments: Vec<_> =
        rendernode_tree::kurbo::segments(subpath).map(|s| (s, s.arclen(accuracy(s)))).collect();
    let total: f64 = segments.iter().map(|(_, length)| length).sum();

    let mut trimmed = BezPath::new();
    let mut cut = |from: f64, to: f64| {
        let mut passed = 0.0;
        for &(segment, length) in &segments {
            let (from, to) = ((from * total - passed).max(0.0), (to * total - passed).min(length));
            passed += length;
            if from < to {
                let [from, to] = [from, to].map(|at| segment.inv_arclen(at, accuracy(segment)));
                let piece = segment.subsegment(from..to);
                let pen = trimmed.elements().last().and_then(PathEl::end_point);
                if pen.is_none_or(|pen| pen.distance(piece.start()) > total * ACCURACY) {
                    trimmed.move_to(piece.start());
                }
                trimmed.push(piece.as_path_el());
            }
        }
    };
    if start != end && total.is_finite() {
        let (start, end) = ((start + offset).rem_euclid(1.0), (end + offset).rem_euclid(1.0));
        if start < end {
            cut(start, end);
        } else {
            cut(start, 1.0);
            cut(0.0, end);
        }
    }
    trimmed
}

fn accuracy(segment: PathSeg) -> f64 {
    let c = segment.to_cubic();
    let polygon = c.p0.distance(c.p1) + c.p1.distance(c.p2) + c.p2.distance(c.p3);
    (polygon * ACCURACY).max(f64::MIN_POSITIVE)
}
