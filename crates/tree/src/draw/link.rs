//! Which numbers of a display list follow which paint values.
//!
//! A [`Link`] holds a few numbers of one op as they were drawn, and the [`Rule`] that combines them
//! with the values. Recording and patching run the same rule, so a patched list equals a new
//! recording to the last bit.

use std::sync::Arc;

use glam::{Vec4, Vec4Swizzles};
use kurbo::{Line, PathEl};
use peniko::color::{DynamicColor, Srgb};
use peniko::{Color, GradientKind};

use super::{Op, Outline, Paint, Path, Shape};
use crate::paint_value::PAINT_VALUES;
use crate::{PaintSet, PaintValue};

/// By [`PaintValue`], [as drawn](crate::paint_value::as_drawn).
pub(super) type Values = [Vec4; PAINT_VALUES];

/// A length, or the alpha of a colour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum Term {
    Constant(f32),
    Value(PaintValue),
}

impl Term {
    #[inline]
    fn get(self, values: &Values) -> f32 {
        match self {
            Self::Constant(number) => number,
            Self::Value(value) => values[value as usize].w,
        }
    }

    fn value(self) -> Option<PaintValue> {
        match self {
            Self::Constant(_) => None,
            Self::Value(value) => Some(value),
        }
    }
}

/// How some numbers of an op, or of the outline, come from those that were drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum Rule {
    /// Multiplies the radii. Round corners then grow by half of `stroke`, to its outer edge.
    Radii { radius: Term, stroke: Term },
    /// Moves the left, top, right and bottom of a shape, or the ends of a path that is one line,
    /// by these multiples.
    Edges(Term, [f32; 4]),
    /// Makes the width of a border or a stroke `fixed` plus a multiple.
    Width { by: Term, times: f32, fixed: f32 },
    /// Adds these multiples to the radii of a radial gradient.
    GradientRadii(Term, [f32; 2]),
    /// Multiplies the outline's alpha by that of the fill, or by zero if a stroke of any width has
    /// another alpha.
    Shadow { fill: Term, stroke: Term, width: Term },
    /// Replaces a colour, or one stop of a gradient, with `by`, and multiplies its alpha.
    Color { stop: u32, by: Option<PaintValue>, alphas: PaintSet },
}

impl Rule {
    fn needs(self) -> PaintSet {
        let of = |terms: &[Term]| terms.iter().fold(PaintSet::NONE, |set, term| set | term.value());
        match self {
            Self::Radii { radius, stroke } => of(&[radius, stroke]),
            Self::Edges(by, _) | Self::Width { by, .. } | Self::GradientRadii(by, _) => of(&[by]),
            Self::Shadow { fill, stroke, width } => of(&[fill, stroke, width]),
            Self::Color { by, alphas, .. } => alphas | by,
        }
    }
}

/// Stands for the outline among the numbers of the ops.
pub(super) const OUTLINE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Link {
    pub(super) op: u32,
    /// The values that the rule reads.
    pub(super) needs: PaintSet,
    pub(super) rule: Rule,
    pub(super) drawn: [f32; 4],
}

/// What links write to.
pub(super) struct Subjects<'a> {
    pub(super) ops: &'a mut [Op],
    pub(super) outline: Option<&'a mut Outline>,
}

impl Subjects<'_> {
    fn shape(&mut self, op: u32) -> Option<&mut Shape> {
        match self.ops.get_mut(op as usize) {
            None => Some(&mut self.outline.as_mut()?.shape),
            Some(
                Op::Fill(shape, _)
                | Op::Border(shape, ..)
                | Op::Stroke(shape, ..)
                | Op::PushClip(shape),
            ) => Some(shape),
            Some(_) => None,
        }
    }
}

impl Link {
    pub(super) fn new(op: u32, rule: Rule, drawn: [f32; 4]) -> Self {
        Self { op, needs: rule.needs(), rule, drawn }
    }

    /// The link of a rule for lengths or for the shadow, if the op has the numbers that it is for.
    pub(super) fn of(subjects: &mut Subjects<'_>, op: u32, rule: Rule) -> Option<Self> {
        let drawn = match (rule, subjects.ops.get_mut(op as usize)) {
            (Rule::Width { .. }, Some(Op::Border(..) | Op::Stroke(..))) => [0.0; 4],
            (Rule::Shadow { .. }, None) => [subjects.outline.as_ref()?.alpha; 4],
            (Rule::GradientRadii(..), Some(op)) => match op.paint_mut()? {
                Paint::Gradient(gradient) | Paint::RelativeGradient(gradient)
                    if let GradientKind::Radial(cone) = gradient.kind =>
                {
                    [cone.start_radius, cone.end_radius, 0.0, 0.0]
                }
                _ => return None,
            },
            _ => match (rule, subjects.shape(op)?) {
                (Rule::Radii { .. }, Shape::Rect(_, radii)) => *radii,
                (Rule::Edges(..), Shape::Rect(region, _) | Shape::Oval(region)) => region.offsets,
                (Rule::Edges(..), Shape::Path(path)) => match *path.curves().elements() {
                    [PathEl::MoveTo(a), PathEl::LineTo(b)] => [a.x, a.y, b.x, b.y].map(|n| n as _),
                    _ => return None,
                },
                _ => return None,
            },
        };
        Some(Self::new(op, rule, drawn))
    }

    #[inline]
    pub(super) fn apply(&self, values: &Values, subjects: &mut Subjects<'_>) {
        let Rule::Color { stop, by, alphas } = self.rule else {
            self.apply_other(values, subjects);
            return;
        };
        let drawn = Vec4::from_array(self.drawn);
        let alpha = alphas.iter().fold(drawn.w, |alpha, value| alpha * values[value as usize].w);
        let color = by.map_or(drawn, |value| values[value as usize]).xyz().extend(alpha);
        subjects.ops[self.op as usize].set_color(stop, Color::new(color.to_array()));
    }

    fn apply_other(&self, values: &Values, subjects: &mut Subjects<'_>) -> Option<()> {
        // Products of finite numbers can overflow, and a list holds no infinity.
        let finite = |numbers: Vec4| numbers.clamp(Vec4::MIN, Vec4::MAX);
        let length = |number: f32| number.clamp(0.0, f32::MAX);
        let (drawn, get) = (Vec4::from_array(self.drawn), |term: Term| term.get(values));
        match self.rule {
            Rule::Radii { radius, stroke } => {
                let Shape::Rect(_, radii) = subjects.shape(self.op)? else { return None };
                let inner = drawn * get(radius);
                let outer = Vec4::select(inner.cmpgt(Vec4::ZERO), inner + get(stroke) / 2.0, inner);
                *radii = finite(outer).to_array();
            }
            Rule::Edges(by, times) => {
                let edges = finite(drawn + Vec4::from_array(times) * get(by)).to_array();
                match subjects.shape(self.op)? {
                    Shape::Rect(region, _) | Shape::Oval(region) => region.offsets = edges,
                    Shape::Path(path) => {
                        let [x0, y0, x1, y1] = edges.map(f64::from);
                        *path = Path::new(Line::new((x0, y0), (x1.max(x0), y1)), path.rule());
                    }
                }
            }
            Rule::Width { by, times, fixed } => match &mut subjects.ops[self.op as usize] {
                Op::Border(.., width) => *width = length(fixed + times * get(by)),
                Op::Stroke(.., stroke) => stroke.width = length(fixed + times * get(by)).into(),
                _ => {}
            },
            Rule::GradientRadii(by, [start, end]) => {
                if let Paint::Gradient(gradient) | Paint::RelativeGradient(gradient) =
                    subjects.ops[self.op as usize].paint_mut()?
                    && let GradientKind::Radial(cone) = &mut Arc::make_mut(gradient).kind
                {
                    cone.start_radius = length(drawn.x + start * get(by));
                    cone.end_radius = length(drawn.y + end * get(by));
                }
            }
            Rule::Shadow { fill, stroke, width } => {
                let even = get(width) == 0.0 || get(stroke) == get(fill);
                subjects.outline.as_mut()?.alpha = if even { drawn.x * get(fill) } else { 0.0 };
            }
            Rule::Color { .. } => {}
        }
        Some(())
    }
}

impl Op {
    #[inline]
    fn paint_mut(&mut self) -> Option<&mut Paint> {
        match self {
            Self::Fill(_, paint) | Self::Border(_, paint, _) | Self::Stroke(_, paint, _) => {
                Some(paint)
            }
            _ => None,
        }
    }

    /// One of its colours. Only a gradient has several, and an image has that of its tint.
    pub(super) fn color(&self, stop: u32) -> Option<Color> {
        let only = match self {
            Self::Fill(_, paint) | Self::Border(_, paint, _) | Self::Stroke(_, paint, _) => {
                match paint {
                    Paint::Solid(color) => *color,
                    Paint::Gradient(gradient) | Paint::RelativeGradient(gradient) => {
                        let stop = gradient.stops.get(stop as usize)?;
                        return Some(stop.color.to_alpha_color::<Srgb>());
                    }
                }
            }
            Self::Text(text) => text.color,
            Self::Image(_, image) => image.tint.unwrap_or(Color::BLACK),
            _ => return None,
        };
        (stop == 0).then_some(only)
    }

    /// Its colour or tint, if it has just one.
    #[inline]
    pub(super) fn color_mut(&mut self) -> Option<&mut Color> {
        match self {
            Self::Text(text) => Some(&mut text.color),
            Self::Image(_, image) => image.tint.as_mut(),
            _ => match self.paint_mut()? {
                Paint::Solid(color) => Some(color),
                _ => None,
            },
        }
    }

    #[inline]
    fn set_color(&mut self, stop: u32, color: Color) {
        match self {
            Self::Text(text) => text.color = color,
            Self::Image(_, image) => image.tint = Some(color),
            _ => match self.paint_mut() {
                Some(Paint::Solid(solid)) => *solid = color,
                Some(Paint::Gradient(gradient) | Paint::RelativeGradient(gradient)) => {
                    Arc::make_mut(gradient).stops[stop as usize].color =
                        DynamicColor::from_alpha_color(color);
                }
                None => {}
            },
        }
    }
}

/// The links of a recording, and the values that it shows.
#[derive(Clone, Debug, PartialEq)]
#[repr(C)]
pub(super) struct Links {
    pub(super) links: Arc<[Link]>,
    pub(super) followed: PaintSet,
    /// Those of the followed values that the content used in no other way.
    pub(super) only_followed: PaintSet,
    /// Whether the background's colour is its tint. Links then name the tint for both.
    pub(super) tint_is_background: bool,
    pub(super) values: Values,
}

/// For each value that is the very colour of one op and of no other, that op. While its alpha stays,
/// no link needs to run, and [`Links::values`] need not hear of it: the rest read only the alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SoleOps([u8; 4]);

impl SoleOps {
    const NONE: u8 = u8::MAX;

    pub(super) fn new(links: &[Link]) -> Self {
        let (mut ops, mut seen) = ([Self::NONE; 4], PaintSet::NONE);
        for link in links {
            if let Rule::Color { by: Some(value), .. } = link.rule {
                let is_sole =
                    !seen.has(value) && link.needs == value.into() && link.drawn[3] == 1.0;
                ops[value as usize] =
                    u8::try_from(link.op).ok().filter(|_| is_sole).unwrap_or(Self::NONE);
                seen |= value;
            }
        }
        Self(ops)
    }

    /// Past the end of any list if there is none.
    #[inline]
    pub(super) fn of(self, value: PaintValue) -> usize {
        self.0
            .get(value as usize)
            .filter(|&&op| op != Self::NONE)
            .map_or(usize::MAX, |&op| op.into())
    }
}

/// The lists of links that were made last. Nodes that are built alike have equal ones, and sharing
/// them keeps them in the processor's cache while all of those nodes are patched.
#[derive(Debug, Default)]
pub(crate) struct RecentLinks(Vec<Arc<[Link]>>);

impl RecentLinks {
    const KEPT: usize = 16;

    pub(super) fn share(&mut self, links: &[Link]) -> Arc<[Link]> {
        if let Some(known) = self.0.iter().find(|known| known[..] == *links) {
            return known.clone();
        }
        self.0.truncate(Self::KEPT - 1);
        self.0.insert(0, links.into());
        self.0[0].clone()
    }
}
