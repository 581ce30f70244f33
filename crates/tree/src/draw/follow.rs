//! Recording ops that follow paint values.

use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec4;
use peniko::Color;
use smallvec::SmallVec;

use super::link::{Link, Links, OUTLINE, RecentLinks, SoleOps, Subjects, Values};
use super::{Canvas, Op, Rule, Term};
use crate::paint_value::{PAINT_VALUES, as_drawn};
use crate::{Error, Lanes, PaintSet, PaintValue, Property, PropertyKey, Value, ValueKind, prop};

/// By [`PaintValue`]: the targets of those that a content is the first of its node to offer.
pub(crate) type Offers = [Option<Lanes>; PAINT_VALUES];

/// The links of a recording that is being made.
#[derive(Debug, Default)]
pub(super) struct Linker {
    pub(super) offers: Offers,
    links: SmallVec<[Link; 8]>,
    values: Values,
    followed: PaintSet,
    /// By value: whether the content used it with no link. Atomic, so that a canvas is `Sync`.
    read: [AtomicBool; PAINT_VALUES],
    tint_is_background: bool,
}

impl Linker {
    pub(super) fn note_read(&self, key: PropertyKey) {
        if let Some(value) = key.paint_value().filter(|&v| self.offers[v as usize].is_some()) {
            self.read[value as usize].store(true, Ordering::Relaxed);
        }
    }

    pub(super) fn forget_outline(&mut self) {
        self.links.retain(|link| link.op != OUTLINE);
    }

    pub(super) fn follows_any(&self) -> bool {
        !self.followed.is_empty()
    }

    pub(super) fn sole_ops(&self) -> SoleOps {
        // Patches of a colour that has two names must all pass through the values.
        SoleOps::new(if self.tint_is_background { &[] } else { &self.links })
    }

    pub(super) fn finish(&self, recent: &mut RecentLinks) -> Links {
        let Self { values, followed, tint_is_background, .. } = *self;
        let only_followed = followed.filter(|v| !self.read[v as usize].load(Ordering::Relaxed));
        let links = recent.share(&self.links);
        Links { links, followed, only_followed, tint_is_background, values }
    }
}

fn drawn(key: PropertyKey, lanes: Lanes) -> Vec4 {
    as_drawn(key.kind() == ValueKind::Color, Vec4::from_slice(&lanes))
}

impl Canvas<'_> {
    /// Lets what `draw` draws follow a property that this content [offers](crate::Content::property),
    /// and whose target is `target`.
    ///
    /// | The property | What follows it |
    /// |---|---|
    /// | any colour | all colours are replaced with it, as by a tint; the alphas multiply |
    /// | [`CORNER_RADIUS`](crate::prop::CORNER_RADIUS) | radii, also the outline's, are multiples of it |
    /// | [`STROKE_WIDTH`](crate::prop::STROKE_WIDTH) | widths of borders and strokes are multiples of it |
    ///
    /// Those two, [`BACKGROUND_COLOR`](crate::prop::BACKGROUND_COLOR),
    /// [`TEXT_COLOR`](crate::prop::TEXT_COLOR), [`STROKE_COLOR`](crate::prop::STROKE_COLOR) and
    /// [`TINT`](crate::prop::TINT) are the *paint values*. A change of one that is followed, and not
    /// read through [`animated`](Self::animated), causes neither a recording nor a layout, and a
    /// render thread can animate it alone. Any other property records again when it changes.
    ///
    /// ```
    /// use rendernode_tree::{kurbo::Size, *};
    ///
    /// struct Dot(Color);
    ///
    /// impl Content for Dot {
    ///     fn record(&mut self, canvas: &mut Canvas<'_>) {
    ///         canvas.follow(prop::TINT, self.0, |canvas| canvas.fill(Shape::OVAL, Color::BLACK));
    ///     }
    ///
    ///     fn property(&self, key: PropertyKey, _size: Size) -> Option<Lanes> {
    ///         (key == prop::TINT.key()).then(|| self.0.to_lanes())
    ///     }
    ///
    ///     fn set_property(&mut self, _key: PropertyKey, value: Lanes) {
    ///         self.0 = Color::from_lanes(value);
    ///     }
    /// }
    ///
    /// let (mut tree, mut drawn) = (Tree::new(), RenderTree::new());
    /// tree.set_content(tree.root(), Slot::Main, Dot(Color::BLACK))?;
    /// drawn.sync(&mut tree)?;
    /// tree.set(tree.root(), prop::TINT, Color::WHITE)?;
    /// assert_eq!(drawn.sync(&mut tree)?.lists_recorded, 0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn follow<T: Value>(
        &mut self,
        property: Property<T>,
        target: T,
        draw: impl FnOnce(&mut Self),
    ) {
        let (key, first) = (property.key(), self.ops.len());
        match key.paint_value() {
            _ if key.kind() == ValueKind::Color => {
                let (value, now) = self.source(key, target.to_lanes());
                self.colored(value, now, draw);
            }
            Some(PaintValue::CornerRadius) => {
                let radius = self.term(property, target);
                self.with_rules(&[Rule::Radii { radius, stroke: Term::Constant(0.0) }], draw);
            }
            Some(_) => {
                let by = self.term(property, target);
                draw(self);
                for op in first..self.ops.len() {
                    let times = match &self.ops[op] {
                        Op::Border(.., width) => *width,
                        Op::Stroke(.., stroke) => stroke.width as f32,
                        _ => continue,
                    };
                    self.link(op as u32, Rule::Width { by, times, fixed: 0.0 });
                }
            }
            None => draw(self),
        }
    }

    /// [`follow`](Self::follow) for a colour that is any number of paint values at once.
    #[doc(hidden)]
    pub fn follow_all(&mut self, values: PaintSet, target: Color, draw: impl FnOnce(&mut Self)) {
        let (mut followed, mut now) = (None, self.checked(prop::TINT.key(), target.to_lanes()));
        let mut is_held = false;
        for key in values.iter().map(PaintValue::key) {
            let (value, shown) = self.source(key, target.to_lanes());
            self.linker.tint_is_background |= followed.is_some() && value.is_some();
            followed = value.or(followed);
            if self.holds(key) || !is_held {
                (now, is_held) = (shown, self.holds(key));
            }
        }
        if let Some(value) = followed {
            self.linker.values[value as usize] = now;
        }
        self.colored(followed, now, draw);
    }

    /// A length, or the alpha of a colour, for a [`Rule`] to follow.
    #[doc(hidden)]
    pub fn term<T: Value>(&mut self, property: Property<T>, target: T) -> Term {
        let (value, now) = self.source(property.key(), target.to_lanes());
        value.map_or(Term::Constant(now.w), Term::Value)
    }

    /// A [`term`](Self::term) that follows nothing.
    #[doc(hidden)]
    pub fn constant<T: Value>(&mut self, property: Property<T>, own: T) -> Term {
        Term::Constant(self.checked(property.key(), own.to_lanes()).w)
    }

    /// Applies rules to the ops that `draw` draws, and to the outline that it gives.
    #[doc(hidden)]
    pub fn with_rules(&mut self, rules: &[Rule], draw: impl FnOnce(&mut Self)) {
        let (first, had_outline) = (self.ops.len() as u32, self.outline.is_some());
        draw(self);
        let outline = (!had_outline && self.outline.is_some()).then_some(OUTLINE);
        for op in (first..self.ops.len() as u32).chain(outline) {
            rules.iter().for_each(|&rule| self.link(op, rule));
        }
    }

    /// Whether an animation holds a content property.
    #[doc(hidden)]
    pub fn holds(&self, key: PropertyKey) -> bool {
        self.held(key).is_some()
    }

    /// The paint value that a property is, if a link can follow it, and what it shows now.
    fn source(&mut self, key: PropertyKey, target: Lanes) -> (Option<PaintValue>, Vec4) {
        let own = self.checked(key, target);
        let now = self.held(key).map_or(own, |held| drawn(key, held));
        // With another target, what is drawn here is not what the property sets.
        let value = key.paint_value().filter(|&v| self.linker.offers[v as usize] == Some(target));
        match value {
            Some(value) => {
                self.linker.followed |= value;
                self.linker.values[value as usize] = now;
            }
            None => self.linker.note_read(key),
        }
        (value, now)
    }

    /// A colour or a length as it is drawn. A bad one is reported, and counts as nothing.
    fn checked(&mut self, key: PropertyKey, lanes: Lanes) -> Vec4 {
        let is_color = key.kind() == ValueKind::Color;
        let valid = match key.check_finite(&lanes) {
            Err(_) if is_color => Err(Error::NotFinite("a colour")),
            Ok(()) if !is_color && lanes[0] < 0.0 => Err(Error::Negative(key.name())),
            valid => valid,
        };
        if self.accept(valid) { drawn(key, lanes) } else { Vec4::ZERO }
    }

    /// Tints what `draw` draws with a value, or else with `now`.
    fn colored(&mut self, by: Option<PaintValue>, now: Vec4, draw: impl FnOnce(&mut Self)) {
        let (first_op, first_link) = (self.ops.len() as u32, self.linker.links.len());
        draw(self);
        let inner: SmallVec<[Link; 4]> = self.linker.links.drain(first_link..).collect();
        let is_color = |link: &&Link| matches!(link.rule, Rule::Color { .. });
        self.linker.links.extend(inner.iter().filter(|link| !is_color(link)).copied());
        // Those of colours are in the order of their ops and stops.
        let mut inner = inner.iter().filter(is_color).peekable();
        for op in first_op..self.ops.len() as u32 {
            let mut stop = 0;
            while let Some(color) = self.ops[op as usize].color(stop) {
                let (alphas, alpha) = match inner.next_if(|link| link.op == op) {
                    Some(&Link { rule: Rule::Color { alphas, .. }, drawn, .. }) => {
                        (alphas, drawn[3])
                    }
                    _ => (PaintSet::NONE, color.components[3]),
                };
                let drawn = if by.is_some() { Vec4::W } else { now } * Vec4::ONE.with_w(alpha);
                let rule = Rule::Color { stop, by, alphas: alphas | by };
                self.keep(Link::new(op, rule, drawn.to_array()));
                stop += 1;
            }
        }
    }

    fn link(&mut self, op: u32, rule: Rule) {
        let mut subjects = Subjects { ops: &mut self.ops, outline: self.outline.as_mut() };
        if let Some(link) = Link::of(&mut subjects, op, rule) {
            self.keep(link);
        }
    }

    /// Applies a link, and keeps it if its outcome can change.
    fn keep(&mut self, link: Link) {
        let mut subjects = Subjects { ops: &mut self.ops, outline: self.outline.as_mut() };
        link.apply(&self.linker.values, &mut subjects);
        if !link.needs.is_empty() {
            self.linker.links.push(link);
        }
    }
}
