//! Pictures made of paths.

use rendernode_tree::kurbo::{self, Affine, Join, Rect, Size, Stroke};
use rendernode_tree::peniko::Fill;
use rendernode_tree::{Canvas, Paint, Path, ScaleType};

use super::trim::trim;
use super::{Brush, Surface};

/// A picture made of paths, which is stretched to its box and cut at it.
///
/// ```
/// use rendernode_content::{Vector, VectorPath, parse_path_data};
/// use rendernode_tree::Color;
///
/// let play = VectorPath::new(parse_path_data("M8,5v14l11,-7z")?).with_fill(Color::BLACK);
/// let icon = Vector::new((24.0, 24.0)).with_size((48.0, 48.0)).with_path(play);
/// # Ok::<(), rendernode_content::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Vector {
    viewport: Size,
    size: Size,
    root: VectorGroup,
}

impl Vector {
    /// An empty picture whose paths have this much room. It is also the natural size.
    pub fn new(viewport: impl Into<Size>) -> Self {
        let viewport = viewport.into();
        Self { viewport, size: viewport, root: VectorGroup::new() }
    }

    /// Sets the natural size.
    #[must_use]
    pub fn with_size(self, size: impl Into<Size>) -> Self {
        Self { size: size.into(), ..self }
    }

    /// Adds a path on top.
    #[must_use]
    pub fn with_path(self, path: VectorPath) -> Self {
        Self { root: self.root.with_path(path), ..self }
    }

    /// Adds a group on top.
    #[must_use]
    pub fn with_group(self, group: VectorGroup) -> Self {
        Self { root: self.root.with_group(group), ..self }
    }

    pub(super) fn size(&self) -> Size {
        self.size
    }

    pub(super) fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let paint = |canvas: &mut Canvas<'_>| {
            canvas.with_viewport(on.region, self.viewport, ScaleType::FitXy, |canvas| {
                self.root.paint(canvas, on);
            });
        };
        match self.root.reach {
            _ if self.viewport.is_zero_area() => {}
            Some(reach) if self.viewport.to_rect().contains_rect(reach) => paint(canvas),
            Some(_) => canvas.with_clip(on.region, paint),
            None => {}
        }
    }
}

/// Paths and groups that are transformed and clipped together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VectorGroup {
    transform: Affine,
    clip: Option<Path>,
    children: Vec<Child>,
    /// A box around all that the children may paint, before the transform.
    reach: Option<Rect>,
}

#[derive(Clone, Debug, PartialEq)]
enum Child {
    Path(VectorPath),
    Group(VectorGroup),
}

impl VectorGroup {
    /// An empty group.
    pub fn new() -> Self {
        Self::default()
    }

    /// Transforms all that is in it, the clip included.
    #[must_use]
    pub fn with_transform(self, transform: Affine) -> Self {
        Self { transform, ..self }
    }

    /// Cuts all that is in it to a path.
    #[must_use]
    pub fn with_clip(self, clip: Path) -> Self {
        Self { clip: Some(clip), ..self }
    }

    /// Adds a path on top.
    #[must_use]
    pub fn with_path(self, path: VectorPath) -> Self {
        self.with(path.reach(), Child::Path(path))
    }

    /// Adds a group on top.
    #[must_use]
    pub fn with_group(self, group: Self) -> Self {
        let reach = group.reach.map(|reach| group.transform.transform_rect_bbox(reach));
        self.with(reach, Child::Group(group))
    }

    fn with(mut self, reach: Option<Rect>, child: Child) -> Self {
        if let Some(reach) = reach {
            self.reach = Some(self.reach.map_or(reach, |others| others.union(reach)));
            self.children.push(child);
        }
        self
    }

    fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let children = |canvas: &mut Canvas<'_>| {
            for child in &self.children {
                match child {
                    Child::Path(path) => path.paint(canvas, on),
                    Child::Group(group) => group.paint(canvas, on),
                }
            }
        };
        let clipped = |canvas: &mut Canvas<'_>| match &self.clip {
            Some(clip) => canvas.with_clip(clip.clone(), children),
            None => children(canvas),
        };
        if self.transform == Affine::IDENTITY {
            clipped(canvas);
        } else {
            canvas.with_transform(self.transform, clipped);
        }
    }
}

/// A path of a [`Vector`]. The points of its gradients are in the same space as its own.
#[derive(Clone, Debug, PartialEq)]
pub struct VectorPath {
    path: Path,
    fill: Option<Brush>,
    stroke: Option<Box<(Stroke, Brush)>>,
}

impl VectorPath {
    /// A path with neither fill nor stroke, whose inside is decided by the non-zero rule.
    pub fn new(curves: impl kurbo::Shape) -> Self {
        Self { path: Path::new(curves, Fill::NonZero), fill: None, stroke: None }
    }

    /// Sets the rule that decides what is inside.
    #[must_use]
    pub fn with_fill_rule(self, rule: Fill) -> Self {
        Self { path: Path::new(self.path.curves(), rule), ..self }
    }

    /// Fills it.
    #[must_use]
    pub fn with_fill(self, fill: impl Into<Brush>) -> Self {
        Self { fill: Some(fill.into()), ..self }
    }

    /// Strokes it, over the fill.
    #[must_use]
    pub fn with_stroke(self, stroke: Stroke, brush: impl Into<Brush>) -> Self {
        Self { stroke: Some(Box::new((stroke, brush.into()))), ..self }
    }

    /// Keeps only the part from `start` to `end`, which are fractions of its length. Both are moved
    /// by `offset` and wrap around. As on Android, a trimmed path loses all but its first subpath.
    #[must_use]
    pub fn with_trim(self, start: f64, end: f64, offset: f64) -> Self {
        if (start, end) == (0.0, 1.0) || !self.path.curves().is_finite() {
            return self;
        }
        let curves = trim(self.path.curves(), start, end, offset);
        Self { path: Path::new(curves, self.path.rule()), ..self }
    }

    /// Its curves, as they are trimmed.
    pub fn curves(&self) -> &kurbo::BezPath {
        self.path.curves()
    }

    fn reach(&self) -> Option<Rect> {
        let overhang = self.stroke.as_deref().map_or(0.0, |(stroke, _)| {
            let spike = if stroke.join == Join::Miter { stroke.miter_limit } else { 0.0 };
            stroke.width / 2.0 * spike.max(std::f64::consts::SQRT_2)
        });
        (!self.path.curves().is_empty()).then(|| self.path.bounds().inflate(overhang, overhang))
    }

    fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        if let Some(paint) = self.fill.as_ref().and_then(|fill| fill.paint(on, Paint::Gradient)) {
            canvas.fill(self.path.clone(), paint);
        }
        if let Some((stroke, brush)) = self.stroke.as_deref()
            && stroke.width != 0.0
            && let Some(paint) = brush.paint(on, Paint::Gradient)
        {
            canvas.stroke(self.path.clone(), stroke, paint);
        }
    }
}
