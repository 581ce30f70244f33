//! Rectangles, ovals, rings and lines.

use std::sync::Arc;

use rendernode_tree::draw::{Rule, Term};
use rendernode_tree::kurbo::{
    Cap, Circle, Insets, Join, Line, Rect, RoundedRectRadii, Size, Stroke,
};
use rendernode_tree::peniko::{Fill, Gradient, GradientKind};
use rendernode_tree::{Canvas, Color, Lanes, Paint, PaintValue, Path, Region, Shape, Value, prop};

use super::{Brush, Surface, corners};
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

#[derive(Clone, Debug, PartialEq)]
enum Form {
    /// Each corner has its share of the radius, so a sheet stays square at the bottom.
    Rectangle {
        radius: f32,
        shares: [f32; 4],
    },
    Oval,
    Ring(Box<[RingLength; 2]>),
    Line,
}

#[derive(Clone, Debug, PartialEq)]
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
#[derive(Clone, Debug, PartialEq)]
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
        let radii = radii.map(|radius| radius as f32);
        let radius = radii.into_iter().fold(0.0, f32::max);
        // Bad radii stay bad, for the canvas to refuse.
        let shares = match radius {
            0.0 if radii == [0.0; 4] => [1.0; 4],
            0.0 => radii,
            _ => radii.map(|own| own / radius),
        };
        Self::new(Form::Rectangle { radius, shares })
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

    /// The width of its stroke, to which all its geometry is linear.
    fn stroke_width(&self, canvas: &mut Canvas<'_>, on: Surface) -> Term {
        let Some(border) = &self.border else { return Term::Constant(0.0) };
        on.term(canvas, prop::STROKE_WIDTH, border.width as f32)
    }

    pub(super) fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let width = self.stroke_width(canvas, on);
        let (shape, radius) = match &self.form {
            &Form::Rectangle { radius, shares } => {
                (Shape::Rect(on.region, shares), on.term(canvas, prop::CORNER_RADIUS, radius))
            }
            Form::Oval => (Shape::Oval(on.region), Term::Constant(0.0)),
            Form::Ring(lengths) => return self.paint_ring(canvas, on, **lengths, width),
            Form::Line => return self.paint_line(canvas, on, width),
        };
        let middle = [Rule::Radii { radius, stroke: Term::Constant(0.0) }, grown(width, -0.5)];
        self.paint_fill(canvas, on, width, |canvas, paint| {
            canvas.with_rules(&middle, |canvas| canvas.fill(shape.clone(), paint));
        });
        self.paint_border(
            canvas,
            on,
            width,
            shape,
            &middle,
            &[Rule::Radii { radius, stroke: width }],
        );
    }

    fn paint_ring(
        &self,
        canvas: &mut Canvas<'_>,
        on: Surface,
        lengths: [RingLength; 2],
        width: Term,
    ) {
        let rect = on.rect(canvas);
        // Each is a length, and what a pixel of the stroke's width adds to it.
        let [inner, thickness] = lengths.map(|length| match length {
            RingLength::Pixels(pixels) => (pixels, 0.0),
            RingLength::OfWidth(fraction) => (fraction * rect.width(), -fraction as f32),
        });
        let outer = (inner.0 + thickness.0, inner.1 + thickness.1);
        let circle = |radius: f64| Shape::from(Circle::new(rect.center(), radius));
        self.paint_fill(canvas, on, width, |canvas, paint| {
            let (fixed, times) = (thickness.0 as f32, thickness.1);
            let rules = [grown(width, outer.1), Rule::Width { by: width, times, fixed }];
            canvas.with_rules(&rules, |canvas| canvas.border(circle(outer.0), fixed, paint));
        });
        for (radius, times) in [inner, outer] {
            let (middle, edge) = ([grown(width, times)], [grown(width, times + 0.5)]);
            self.paint_border(canvas, on, width, circle(radius), &middle, &edge);
        }
    }

    fn paint_line(&self, canvas: &mut Canvas<'_>, on: Surface, width: Term) {
        let Some(border) = &self.border else { return };
        if border.dashes.is_some() {
            let rect = on.rect(canvas);
            let line = Line::new((rect.x0, rect.center().y), (rect.x1, rect.center().y));
            let ends = [Rule::Edges(width, [0.5, 0.0, -0.5, 0.0])];
            self.paint_border(canvas, on, width, Path::new(line, Fill::NonZero).into(), &ends, &[]);
        } else {
            on.ink(canvas, PaintValue::Stroke, border.colors.color(on.states), |canvas, color| {
                let rule = Rule::Edges(width, [0.5, -0.5, -0.5, 0.5]);
                canvas.with_rules(&[rule], |canvas| canvas.fill(level(on), color));
            });
        }
    }

    /// Strokes a shape, which the rules take to the middle and to the outer edge of the stroke. A
    /// plain stroke is a border, which a compositor draws without tessellating it.
    fn paint_border(
        &self,
        canvas: &mut Canvas<'_>,
        on: Surface,
        width: Term,
        shape: Shape,
        to_middle: &[Rule],
        to_edge: &[Rule],
    ) {
        let Some(border) = self.border.as_ref().filter(|_| width != Term::Constant(0.0)) else {
            return;
        };
        let draw = |canvas: &mut Canvas<'_>, color| match border.dashes {
            None => {
                canvas
                    .with_rules(to_edge, |canvas| canvas.border(shape, border.width as f32, color));
            }
            Some(dashes) => {
                let stroke = Stroke::new(border.width).with_caps(Cap::Butt).with_join(Join::Miter);
                let stroke = stroke.with_dashes(0.0, dashes);
                canvas.with_rules(to_middle, |canvas| canvas.stroke(shape, &stroke, color));
            }
        };
        canvas.with_rules(&[Rule::Width { by: width, times: 1.0, fixed: 0.0 }], |canvas| {
            on.ink(canvas, PaintValue::Stroke, border.colors.color(on.states), draw);
        });
    }

    fn paint_fill(
        &self,
        canvas: &mut Canvas<'_>,
        on: Surface,
        width: Term,
        draw: impl FnOnce(&mut Canvas<'_>, Paint),
    ) {
        let Some(fill) = &self.fill else { return };
        if let Some(color) = fill.color(on.states) {
            return on.ink(canvas, PaintValue::Background, color, |canvas, color| {
                draw(canvas, color.into());
            });
        }
        let mut rule = None;
        let paint = fill.paint(on, |mut gradient: Arc<Gradient>| {
            if self.scaled_radii
                && let GradientKind::Radial(cone) = &mut Arc::make_mut(&mut gradient).kind
            {
                // The side is that of the box within the stroke's middle.
                rule = Some(Rule::GradientRadii(width, [-cone.start_radius, -cone.end_radius]));
                let side = on.rect(canvas).size().min_side() as f32;
                cone.start_radius *= side;
                cone.end_radius *= side;
            }
            Paint::RelativeGradient(gradient)
        });
        if let Some(paint) = paint {
            canvas.with_rules(rule.as_slice(), |canvas| draw(canvas, paint));
        }
    }

    /// Offers its shape as the outline, and returns whether it has one.
    pub(super) fn outline(&self, canvas: &mut Canvas<'_>, on: Surface) -> bool {
        let width = self.stroke_width(canvas, on);
        let (shape, form) = match self.form {
            Form::Rectangle { radius, shares } => {
                (Shape::Rect(on.region, shares), corners(canvas, on, radius))
            }
            Form::Oval => (Shape::Oval(on.region), grown(Term::Constant(0.0), 0.0)),
            Form::Line => (level(on).into(), Rule::Edges(width, [0.0, -0.5, 0.0, 0.5])),
            Form::Ring(_) => return false,
        };
        let fill = match self.fill.as_ref().map(|fill| (fill, fill.color(on.states))) {
            Some((_, Some(color))) => on.term(canvas, prop::BACKGROUND_COLOR, color),
            Some((gradient, None)) => Term::Constant(gradient.opacity(on.states)),
            None => Term::Constant(0.0),
        };
        let stroke = self.border.as_ref().map_or(Term::Constant(0.0), |border| {
            on.term(canvas, prop::STROKE_COLOR, border.colors.color(on.states))
        });
        // As on Android, a shape that is not evenly opaque casts no shadow.
        let rules = [form, Rule::Shadow { fill, stroke, width }];
        canvas.with_rules(&rules, |canvas| canvas.set_outline(shape, on.alpha));
        true
    }

    pub(super) fn get(&self, value: PaintValue, states: States) -> Option<Lanes> {
        Some(match (value, &self.form) {
            (PaintValue::Background, _) => match &self.fill {
                Some(fill) => fill.color(states)?.to_lanes(),
                None => Color::TRANSPARENT.to_lanes(),
            },
            (PaintValue::Stroke, _) => self.border.as_ref()?.colors.color(states).to_lanes(),
            (PaintValue::StrokeWidth, _) => (self.border.as_ref()?.width as f32).to_lanes(),
            (PaintValue::CornerRadius, Form::Rectangle { radius, .. }) => radius.to_lanes(),
            _ => return None,
        })
    }

    pub(super) fn set(&mut self, value: PaintValue, lanes: Lanes, states: States) {
        let (color, length) = (Color::from_lanes(lanes), f32::from_lanes(lanes).max(0.0));
        let none =
            || Box::new(Border { width: 0.0, colors: Color::TRANSPARENT.into(), dashes: None });
        match (value, &mut self.form) {
            (PaintValue::Background, _) => {
                self.fill.get_or_insert(color.into()).set_color(states, color);
            }
            (PaintValue::Stroke, _) => {
                self.border.get_or_insert_with(none).colors.set(states, color);
            }
            (PaintValue::StrokeWidth, _) => {
                self.border.get_or_insert_with(none).width = length.into();
            }
            (PaintValue::CornerRadius, Form::Rectangle { radius, .. }) => *radius = length,
            _ => {}
        }
    }
}

/// The rule that moves all edges outward by a multiple of a width.
fn grown(width: Term, times: f32) -> Rule {
    Rule::Edges(width, [-times, -times, times, times])
}

/// A level line of no width through the middle.
fn level(on: Surface) -> Region {
    on.part(Region::new(Rect::new(0.0, 0.5, 1.0, 0.5), Rect::ZERO)).region
}
