//! Numbers that pass through keys.

/// A function of time through given points. Beyond the first and the last it runs on straight.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Time and value: at least two, with times rising.
    points: Vec<(f64, f64)>,
    /// The slope at each point; `None` joins them by lines.
    tangents: Option<Vec<f64>>,
}

impl Curve {
    pub(super) fn new(points: Vec<(f64, f64)>, linear: bool) -> Self {
        Self { tangents: (!linear).then(|| monotone_tangents(&points)), points }
    }

    pub(super) fn at(&self, time: f64) -> f64 {
        let (span, t) = locate(&self.points, time);
        let [(start, from), (end, to)] = [self.points[span], self.points[span + 1]];
        let Some(tangents) = &self.tangents else { return from + (to - from) * t };
        let [out, into] = [tangents[span], tangents[span + 1]].map(|slope| slope * (end - start));
        match t {
            ..0.0 => from + out * t,
            1.0.. => to + into * (t - 1.0),
            _ => {
                let rest = 1.0 - t;
                from + (to - from) * t * t * (3.0 - 2.0 * t) + t * rest * (out * rest - into * t)
            }
        }
    }
}

/// The span between two points that `time` lies in, or is nearest to, and how far along it.
pub(super) fn locate<T>(points: &[(f64, T)], time: f64) -> (usize, f64) {
    let span = points[1..points.len() - 1].partition_point(|point| point.0 <= time);
    let (start, end) = (points[span].0, points[span + 1].0);
    (span, (time - start) / (end - start))
}

/// Fritsch and Carlson's slopes, with the loose limit that Android puts on them.
fn monotone_tangents(points: &[(f64, f64)]) -> Vec<f64> {
    let slopes: Vec<_> =
        points.windows(2).map(|it| (it[1].1 - it[0].1) / (it[1].0 - it[0].0)).collect();
    let around = |point: usize| {
        (slopes[point.saturating_sub(1)] + slopes[point.min(slopes.len() - 1)]) / 2.0
    };
    let mut tangents: Vec<_> = (0..points.len()).map(around).collect();
    for (span, &slope) in slopes.iter().enumerate() {
        let steepness = tangents[span].hypot(tangents[span + 1]) / slope.abs();
        let factor = match steepness {
            _ if slope == 0.0 => 0.0,
            ..=9.0 => 1.0,
            _ => 3.0 / steepness,
        };
        tangents[span] *= factor;
        tangents[span + 1] *= factor;
    }
    tangents
}
