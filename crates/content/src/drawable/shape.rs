//! Rectangles, ovals, rings and lines.

use std::sync::Arc;

use rendernode_tree::kurbo::{
    Cap, Circle, Insets, Join, Line, Rect, RoundedRectRadii, Size, Stroke,
};
use rendernode_tree::peniko::{Fill, Gradient, GradientKind};
use rendernode_tree::{Canvas, Color, Lanes, Paint, Path, PropertyKey, Region, Shape, Value, prop};

use super::{Brush, Surface};
use crate::{ColorList, States};

/// A length of a ring.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RingLength {
    /// In logical pixels.
    Pixels(f64),
    /// A fraction of the width of the box.
    OfWidth(f64),
}

#[derive(Clone, Debug)]
enum Form {
    Rectangle([f32; 4]),
    Oval,
    Ring(Box<[RingLength; 2]>),
    Line,
}

#[derive(Clone, Debug)]
struct Border {
    width: f64,
    colors: ColorList,
    /// The lengths of a dash and of the gap after it.
    dashes: Option<[f64; 2]>,
}

/// A rectangle, an oval, a ring or a line, with a fill and a stroke.
///
/// As on Android, the stroke lies just inside the box, and the fill and the corner radii belong to
/// its middle line. A resize records a ring, a dashed line or a
/// [scaled gradient](Self::with_scaled_radii) again.
#[derive(Clone, Debug)]
pub struct ShapeDrawable {
    form: Form,
    fill: Option<Brush>,
    scaled_radii: bool,
    border: Option<Box<Border>>,
    size: Size,
    padding: Insets,
}

impl ShapeDrawable {
    /// A rectangle with square corners.
    pub fn rectangle() -> Self {
        Self::rounded(0.0)
    }

    /// A rectangle with one radius, or with four from the top left clockwise. Radii that are too
    /// large shrink to fit.
    pub fn rounded(radii: impl Into<RoundedRectRadii>) -> Self {
        let r = radii.into();
        let radii = [r.top_left, r.top_right, r.bottom_right, r.bottom_left];
        Self::new(Form::Rectangle(radii.map(|radius| radius as f32)))
    }

    /// The ellipse that fills the box.
    pub fn oval() -> Self {
        Self::new(Form::Oval)
    }

    /// A round band about the centre of the box.
    pub fn ring(inner_radius: RingLength, thickness: RingLength) -> Self {
        Self::new(Form::Ring(Box::new([inner_radius, thickness])))
    }

    /// A level line through the middle of the box. Only its stroke is drawn.
    pub fn line() -> Self {
        Self::new(Form::Line)
    }

    fn new(form: Form) -> Self {
        Self {
            form,
            fill: None,
            scaled_radii: false,
            border: None,
            size: Size::ZERO,
            padding: Insets::ZERO,
        }
    }

    /// Fills it. The points of a gradient are fractions of the box, and its radii are pixels.
    #[must_use]
    pub fn with_fill(self, fill: impl Into<Brush>) -> Self {
        Self { fill: Some(fill.into()), ..self }
    }

    /// Chooses whether the radii of a radial gradient are fractions of the box's shorter side.
    #[must_use]
    pub fn with_scaled_radii(self, scaled_radii: bool) -> Self {
        Self { scaled_radii, ..self }
    }

    /// Draws its edge.
    #[must_use]
    pub fn with_stroke(self, width: f64, color: impl Into<ColorList>) -> Self {
        Self {
            border: Some(Box::new(Border { width, colors: color.into(), dashes: None })),
            ..self
        }
    }

    /// Draws its edge in dashes of length `dash`, with `gap` between them.
    #[must_use]
    pub fn with_dashed_stroke(
        self,
        width: f64,
        color: impl Into<ColorList>,
        dash: f64,
        gap: f64,
    ) -> Self {
        let dashes = (dash != 0.0 && gap != 0.0).then_some([dash, gap]);
        Self { border: Some(Box::new(Border { width, colors: color.into(), dashes })), ..self }
    }

    /// Gives it a natural size, which a node with it as background is at least.
    #[must_use]
    pub fn with_size(self, size: impl Into<Size>) -> Self {
        Self { size: size.into(), ..self }
    }

    /// Asks content to leave this much room at its edges.
    #[must_use]
    pub fn with_padding(self, padding: impl Into<Insets>) -> Self {
        Self { padding: padding.into(), ..self }
    }

    pub(super) fn size(&self) -> Size {
        self.size
    }

    pub(super) fn padding(&self) -> Insets {
        self.padding
    }

    fn stroke_width(&self) -> f64 {
        self.border.as_ref().map_or(0.0, |border| border.width)
    }

    pub(super) fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let half = self.stroke_width() / 2.0;
        let middle = on.part(Region::BOUNDS.inset(half));
        let (centre_line, outer_edge) = match &self.form {
            Form::Rectangle(radii) => {
                let outer = radii.map(|r| if r > 0.0 { r + half as f32 } else { r });
                (Shape::Rect(middle.region, *radii), Shape::Rect(on.region, outer))
            }
            Form::Oval => (Shape::Oval(middle.region), Shape::Oval(on.region)),
            Form::Ring(lengths) => return self.paint_ring(canvas, middle, **lengths),
            Form::Line => return self.paint_line(canvas, middle),
        };
        if let Some(paint) = self.fill_paint(canvas, middle) {
            canvas.fill(centre_line.clone(), paint);
        }
        self.paint_border(canvas, on, centre_line, outer_edge);
    }

    fn paint_ring(&self, canvas: &mut Canvas<'_>, on: Surface, lengths: [RingLength; 2]) {
        let rect = on.rect(canvas);
        let [inner, thickness] = lengths.map(|length| match length {
            RingLength::Pixels(pixels) => pixels,
            RingLength::OfWidth(fraction) => fraction * rect.width(),
        });
        let circle = |radius: f64| Shape::from(Circle::new(rect.center(), radius));
        if let Some(paint) = self.fill_paint(canvas, on) {
            canvas.border(circle(inner + thickness), thickness as f32, paint);
        }
        for radius in [inner, inner + thickness] {
            self.paint_border(
                canvas,
                on,
                circle(radius),
                circle(radius + self.stroke_width() / 2.0),
            );
        }
    }

    fn paint_line(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let Some(border) = &self.border else { return };
        let band = self.band(on);
        if border.dashes.is_some() {
            let rect = on.rect(canvas);
            let line = Line::new((rect.x0, rect.center().y), (rect.x1, rect.center().y));
            self.paint_border(canvas, on, Path::new(line, Fill::NonZero).into(), band);
        } else if let Some(color) = on.visible(border.colors.color(on.states)) {
            canvas.fill(band, color);
        }
    }

    /// What a line covers.
    fn band(&self, on: Surface) -> Shape {
        let half = self.stroke_width() / 2.0;
        let band = Region::new(Rect::new(0.0, 0.5, 1.0, 0.5), Rect::new(0.0, -half, 0.0, half));
        on.part(band).region.into()
    }

    /// A plain stroke is a border, which a compositor draws without tessellating it.
    fn paint_border(
        &self,
        canvas: &mut Canvas<'_>,
        on: Surface,
        centre_line: Shape,
        outer_edge: Shape,
    ) {
        let Some(border) = self.border.as_ref().filter(|border| border.width != 0.0) else {
            return;
        };
        let Some(color) = on.visible(border.colors.color(on.states)) else { return };
        match border.dashes {
            None => canvas.border(outer_edge, border.width as f32, color),
            Some(dashes) => {
                let stroke = Stroke::new(border.width).with_caps(Cap::Butt).with_join(Join::Miter);
                canvas.stroke(centre_line, &stroke.with_dashes(0.0, dashes), color);
            }
        }
    }

    fn fill_paint(&self, canvas: &mut Canvas<'_>, on: Surface) -> Option<Paint> {
        self.fill.as_ref()?.paint(on, |mut gradient: Arc<Gradient>| {
            if self.scaled_radii
                && let GradientKind::Radial(cone) = &mut Arc::make_mut(&mut gradient).kind
            {
                let side = on.rect(canvas).size().min_side() as f32;
                cone.start_radius *= side;
                cone.end_radius *= side;
            }
            Paint::RelativeGradient(gradient)
        })
    }

    pub(super) fn outline(&self, on: Surface) -> Option<(Shape, f32)> {
        let shape = match self.form {
            Form::Rectangle(radii) => Shape::Rect(on.region, radii),
            Form::Oval => Shape::Oval(on.region),
            Form::Line => self.band(on),
            Form::Ring(_) => return None,
        };
        // As on Android, a shape that is not evenly opaque casts no shadow.
        let fill = self.fill.as_ref().map_or(0.0, |fill| fill.opacity(on.states));
        let even = self.border.as_ref().is_none_or(|border| {
            border.width == 0.0 || border.colors.color(on.states).components[3] == fill
        });
        Some((shape, if even { fill * on.alpha } else { 0.0 }))
    }

    pub(super) fn get(&self, key: PropertyKey, states: States) -> Option<Lanes> {
        match (&self.form, &self.fill) {
            (_, Some(fill)) if key == prop::BACKGROUND_COLOR.key() => {
                fill.color(states).map(Value::to_lanes)
            }
            (_, None) if key == prop::BACKGROUND_COLOR.key() => Some(Color::TRANSPARENT.to_lanes()),
            (Form::Rectangle(radii), _) if key == prop::CORNER_RADIUS.key() => {
                Some(largest(*radii).to_lanes())
            }
            _ => None,
        }
    }

    pub(super) fn set(&mut self, key: PropertyKey, value: Lanes) {
        if key == prop::BACKGROUND_COLOR.key() {
            self.fill = Some(Color::from_lanes(value).into());
        } else if let Form::Rectangle(radii) = &mut self.form {
            // Unequal corners keep their proportions, so a sheet stays square at the bottom.
            let (old, new) = (largest(*radii), f32::from_lanes(value).max(0.0));
            *radii = radii.map(|radius| if old > 0.0 { radius / old * new } else { new });
        }
    }
}

fn largest(radii: [f32; 4]) -> f32 {
    radii.into_iter().fold(0.0, f32::max)
}
