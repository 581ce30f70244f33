//! Text in a node.

use std::sync::Arc;

use rendernode_text::{Align, Fonts, Text, TextBlock};
use rendernode_tree::kurbo::{Insets, Size, Vec2};
use rendernode_tree::{
    Canvas, Color, Content, Edge, Error, Lanes, MeasureSpec, Measurement, PaintValue, PropertyKey,
    Region, Result, ScaleType, Value, prop,
};

use crate::anchor::pin;
use crate::drawable::Surface;
use crate::{Anchor, ColorList, Drawable, States};

/// The pixels by which text and a box that was measured for it may differ through rounding.
const SLACK: f64 = 1.0;

/// How far text is enlarged before it is shaped at the larger size. Its lines are on whole pixels,
/// and enlarging multiplies that rounding.
const MAX_SCALE: f64 = 4.0;

/// [`Text`] in the padded box of a node, as in Android's `TextView`.
///
/// It wraps for the node's target size, so its lines stay as they are while the bounds animate. It
/// offers [`prop::TEXT_SIZE`] and [`prop::TEXT_COLOR`], and animating either shapes nothing, unless
/// the text shrinks to a small fraction of its size. Text that cannot be shaped is left out, with
/// a `tracing` warning that says why. If it has drawables, it offers [`prop::TINT`] for all of them.
#[derive(Clone, Debug)]
pub struct Label {
    text: Text,
    fonts: Fonts,
    colors: ColorList,
    vertical: Anchor,
    min_lines: usize,
    /// By [`Edge`].
    drawables: Option<Box<[Option<Drawable>; 4]>>,
    drawable_gap: f64,
    states: States,
    /// The block that was drawn last. A layout that tries other widths must not replace it, since a
    /// compositor has its picture.
    drawn: Option<Arc<TextBlock>>,
    /// The block that was made last.
    latest: Option<Arc<TextBlock>>,
    extent: Option<Extent>,
}

/// What measuring needs of a block. A resize measures every label of a long list, and fetching
/// their blocks from memory would take longer than all the rest.
#[derive(Clone, Copy, Debug)]
struct Extent {
    /// The least and the greatest width for which it holds.
    widths: [f64; 2],
    /// `None` if it fills its room.
    width: Option<f32>,
    height: f32,
    baseline: f32,
    line_height: f32,
    line_count: usize,
}

impl Extent {
    fn of(block: &TextBlock) -> Self {
        Self {
            widths: block.widths().into_inner().into(),
            width: (!block.fills_room()).then_some(block.size().width as f32),
            height: block.size().height as f32,
            baseline: block.baseline() as f32,
            line_height: block.line_height() as f32,
            line_count: block.line_count(),
        }
    }
}

impl Label {
    /// Black text at the top of its box, in the [shared fonts](Fonts::shared).
    pub fn new(text: impl Into<Text>) -> Self {
        Self {
            text: text.into(),
            fonts: Fonts::shared(),
            colors: Color::BLACK.into(),
            vertical: Anchor::Start,
            min_lines: 1,
            drawables: None,
            drawable_gap: 0.0,
            states: States::NONE,
            drawn: None,
            latest: None,
            extent: None,
        }
    }

    /// Shapes it with these fonts.
    #[must_use]
    pub fn with_fonts(self, fonts: Fonts) -> Self {
        Self { fonts, drawn: None, latest: None, extent: None, ..self }
    }

    /// Sets the colour of the letters that have none of their own.
    #[must_use]
    pub fn with_color(self, color: impl Into<ColorList>) -> Self {
        Self { colors: color.into(), ..self }
    }

    /// Sets where the lines lie across the box, and where the text lies down it.
    #[must_use]
    pub fn with_gravity(mut self, horizontal: Align, vertical: Anchor) -> Self {
        self.set_text(self.text.clone().with_align(horizontal));
        Self { vertical, ..self }
    }

    /// Puts the text in the middle of the box.
    #[must_use]
    pub fn centered(self) -> Self {
        self.with_gravity(Align::Center, Anchor::Center)
    }

    /// Asks for the height of at least this many lines.
    #[must_use]
    pub fn with_min_lines(self, min_lines: usize) -> Self {
        Self { min_lines, ..self }
    }

    /// Shows a drawable, at its natural size, between an edge of the box and the text.
    #[must_use]
    pub fn with_drawable(mut self, edge: Edge, drawable: impl Into<Drawable>) -> Self {
        self.drawables.get_or_insert_default()[edge as usize] = Some(drawable.into());
        self
    }

    /// Sets the room between the text and each of its drawables.
    #[must_use]
    pub fn with_drawable_gap(self, drawable_gap: f64) -> Self {
        Self { drawable_gap, ..self }
    }

    /// What it says, and how.
    pub fn text(&self) -> &Text {
        &self.text
    }

    /// Replaces the text and its styles.
    pub fn set_text(&mut self, text: Text) {
        if text != self.text {
            (self.text, self.drawn, self.latest, self.extent) = (text, None, None, None);
        }
    }

    /// Replaces the string, and keeps the style of the whole text.
    pub fn set_string(&mut self, string: impl Into<Arc<str>>) {
        self.set_text(self.text.clone().with_string(string));
    }

    /// The states that choose between its colours and drawables.
    pub fn states(&self) -> States {
        self.states
    }

    /// Sets the [`states`](Self::states).
    pub fn set_states(&mut self, states: States) {
        self.states = states;
    }

    /// The text wrapped for a width, reusing what was shaped before.
    fn block(&mut self, width: Option<f64>) -> Option<Arc<TextBlock>> {
        // Centred lines would move by a fraction of a pixel.
        let serves = |block: &&Arc<TextBlock>| match width {
            Some(width) if block.anchor() != 0.5 => block.widths().contains(&width),
            _ => block.suits(width),
        };
        let kept = [&self.drawn, &self.latest].into_iter().flatten().find(serves);
        let block = match (kept, &self.latest) {
            (Some(block), _) => return Some(block.clone()),
            (None, Some(other)) => other.rewrap(width),
            (None, None) => self.fonts.shape(&self.text, width),
        };
        self.latest =
            block.inspect_err(|error| tracing::warn!("a label is left out: {error}")).ok();
        self.latest.clone()
    }

    /// Each drawable with its edge and its size.
    fn drawables(&self) -> impl Iterator<Item = (Edge, &Drawable, Size)> {
        let edges = [Edge::Left, Edge::Top, Edge::Right, Edge::Bottom].into_iter();
        edges.filter_map(|edge| {
            let drawable = self.drawables.as_ref()?[edge as usize].as_ref()?;
            Some((edge, drawable, drawable.size_in(self.states)))
        })
    }

    /// The room that the drawables take at each edge, and the least box between them.
    fn margins(&self) -> (Insets, Size) {
        let (mut margins, mut least) = ([0.0; 4], Size::ZERO);
        for (edge, _, size) in self.drawables() {
            let (taken, beside) = match edge {
                Edge::Left | Edge::Right => (size.width, Size::new(0.0, size.height)),
                Edge::Top | Edge::Bottom => (size.height, Size::new(size.width, 0.0)),
            };
            margins[edge as usize] = taken + self.drawable_gap;
            least = least.max(beside);
        }
        let [left, top, right, bottom] = margins;
        (Insets::new(left, top, right, bottom), least)
    }

    fn record_drawables(&self, canvas: &mut Canvas<'_>, margins: Insets) {
        for (edge, drawable, size) in self.drawables() {
            let at_rest = canvas.target_size();
            let Insets { x0, y0, x1, y1 } = margins;
            let (share, clear) = match edge {
                Edge::Left => ((0.0, 0.5), Insets::new(0.0, y0, 0.0, y1)),
                Edge::Right => ((1.0, 0.5), Insets::new(0.0, y0, 0.0, y1)),
                Edge::Top => ((0.5, 0.0), Insets::new(x0, 0.0, x1, 0.0)),
                Edge::Bottom => ((0.5, 1.0), Insets::new(x0, 0.0, x1, 0.0)),
            };
            let room = Region::BOUNDS.inset(canvas.padding() + clear);
            let place = pin(size, share.into(), room.resolve(at_rest).size()).within(room);
            if drawable.own(prop::TINT.key(), self.states).is_none() {
                // It has nothing to follow a tint with, so a change must record again.
                canvas.animated(prop::TINT);
            }
            let follows = PaintValue::Tint.into();
            drawable.paint(canvas, Surface { follows, ..Surface::new(place, self.states) });
        }
    }

    /// Where text of this size goes in `region`, which is `room` large.
    fn place(&self, block: &TextBlock, size: Size, region: Region, room: Size) -> Region {
        let down = if size.height > room.height { 0.0 } else { self.vertical.fraction() };
        pin(size, Vec2::new(block.anchor(), down), room).within(region)
    }

    /// The least and the greatest room in which a block that takes `needed` is recorded as it is
    /// in `room`: with the same lines, cut or not, and at the same distance from an edge.
    fn rooms_alike(&self, block: &TextBlock, needed: Size, room: Size) -> [Size; 2] {
        let along = |needed: f64, room: f64, share: f64| match share {
            // A box that its padding has closed says nothing of the node's size.
            _ if room <= 0.0 || share == 0.5 || share == 1.0 && room < needed => (room, room),
            1.0 => (needed, f64::INFINITY),
            _ if needed > room + SLACK => (room.min(1.0), room.max(needed - 2.0 * SLACK)),
            _ => (needed - SLACK, f64::INFINITY),
        };
        let (left, right) = along(needed.width, room.width, block.anchor());
        let (top, bottom) = along(needed.height, room.height, self.vertical.fraction());
        let (narrowest, widest) = block.widths().into_inner();
        [
            Size::new(left.max(narrowest), top).min(room),
            Size::new(right.min(widest), bottom).max(room),
        ]
    }

    fn record_text(&mut self, canvas: &mut Canvas<'_>, region: Region, color: Color) -> Option<()> {
        let target = canvas.peek_target_size();
        let room = region.resolve(target).size();
        let Some(block) = self.block(Some(room.width)) else {
            canvas.rely_on_target(target, target);
            return None;
        };
        let (size, place) = (block.size(), self.place(&block, block.size(), region, room));
        let needed = Size::new(if block.fills_room() { 0.0 } else { size.width }, size.height);
        let [least, most] = self.rooms_alike(&block, needed, room);
        canvas.rely_on_target(target + (least - room), target + (most - room));
        if needed.width > room.width + SLACK || needed.height > room.height + SLACK {
            canvas.with_clip(region, |canvas| draw(&block, canvas, place, color));
        } else {
            draw(&block, canvas, place, color);
        }
        self.drawn = Some(block);
        Some(())
    }

    /// Draws the text at `size`, by scaling what is shaped for its target size.
    fn record_scaled(
        &mut self,
        canvas: &mut Canvas<'_>,
        region: Region,
        color: Color,
        size: f32,
    ) -> Option<()> {
        let scale = f64::from(size / self.text.size());
        if scale > MAX_SCALE {
            let mut larger = self.clone();
            larger.set_text(self.text.clone().with_size(size));
            return larger.record_scaled(canvas, region, color, size);
        }
        let room = region.resolve(canvas.size()).size();
        // A box that has already closed around the target says nothing of the room for other sizes.
        let has_closed = canvas.size() == canvas.target_size()
            && self.drawn.as_ref().or(self.latest.as_ref()).is_some_and(|block| {
                block.suits(None) && (room.width - block.size().width).abs() <= SLACK
            });
        let block = self.block((!has_closed).then_some((room.width + SLACK) / scale))?;
        let place = self.place(&block, block.size() * scale, region, room);
        canvas.with_viewport(place, block.size(), ScaleType::FitXy, |canvas| {
            draw(&block, canvas, Region::BOUNDS, color);
        });
        self.drawn = Some(block);
        Some(())
    }
}

/// Draws text that follows the label's colour, whose target is `color`.
fn draw(block: &Arc<TextBlock>, canvas: &mut Canvas<'_>, at: Region, color: Color) {
    block.draw_in(canvas, at, |canvas, draw| {
        canvas.follow(prop::TEXT_COLOR, color, |canvas| draw(canvas, Color::BLACK));
    });
}

impl Content for Label {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let (margins, _) = self.margins();
        self.record_drawables(canvas, margins);
        let region = Region::BOUNDS.inset(canvas.padding() + margins);
        let color = self.colors.color(self.states);
        match canvas.animated(prop::TEXT_SIZE).filter(|&size| size != self.text.size()) {
            None => self.record_text(canvas, region, color),
            Some(size) if size > 0.0 => self.record_scaled(canvas, region, color, size),
            Some(_) => None,
        };
    }

    fn validate(&self) -> Result<()> {
        if let Err(rendernode_text::Error::OutOfRange { what, value, .. }) = self.text.validate()
            && !value.is_finite()
        {
            return Err(Error::NotFinite(what));
        }
        if !self.drawable_gap.is_finite() {
            return Err(Error::NotFinite("the gap beside a label's drawables"));
        }
        prop::TEXT_COLOR.key().validate(&self.colors.color(self.states).to_lanes())?;
        self.drawables().try_for_each(|(_, drawable, _)| drawable.validate())
    }

    fn measure(&mut self, width: MeasureSpec, height: MeasureSpec) -> Measurement {
        let (margins, least) = self.margins();
        let room = width.shrink(margins.x_value()).limit();
        let limit = room.unwrap_or(f64::INFINITY);
        if !self.extent.is_some_and(|it| (it.widths[0]..=it.widths[1]).contains(&limit)) {
            self.extent = self.block(room).as_deref().map(Extent::of);
        }
        let Some(extent) = self.extent else { return Measurement::new(least + margins.size()) };
        let block = Size::new(extent.width.map_or(limit, f64::from), extent.height.into());
        let missing_lines = self.min_lines.saturating_sub(extent.line_count) as f64;
        let text = block.ceil() + Size::new(0.0, missing_lines * f64::from(extent.line_height));
        let size = text.max(least) + margins.size();
        let spare = height.resolve(size.height) - margins.y_value() - block.height;
        let top = margins.y0 + (spare.max(0.0) * self.vertical.fraction()).floor();
        Measurement::new(size).with_baseline(top + f64::from(extent.baseline))
    }

    fn property(&self, key: PropertyKey, _size: Size) -> Option<Lanes> {
        if key == prop::TEXT_SIZE.key() {
            Some(self.text.size().to_lanes())
        } else if key == prop::TINT.key() {
            self.drawables().find_map(|(_, drawable, _)| drawable.get(key, self.states))
        } else {
            (key == prop::TEXT_COLOR.key()).then(|| self.colors.color(self.states).to_lanes())
        }
    }

    fn set_property(&mut self, key: PropertyKey, value: Lanes) {
        if key == prop::TEXT_SIZE.key() {
            self.set_text(self.text.clone().with_size(f32::from_lanes(value)));
        } else if key == prop::TINT.key() {
            let drawables = self.drawables.iter_mut().flat_map(|all| all.iter_mut().flatten());
            drawables.for_each(|drawable| drawable.set(key, value, self.states));
        } else {
            self.colors.set(self.states, Color::from_lanes(value));
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        let Self {
            text,
            fonts,
            colors,
            vertical,
            min_lines,
            drawables,
            drawable_gap,
            states,
            drawn: _,
            latest: _,
            extent: _,
        } = self;
        (text, colors, drawables) == (&other.text, &other.colors, &other.drawables)
            && (*vertical, *min_lines) == (other.vertical, other.min_lines)
            && (*drawable_gap, *states) == (other.drawable_gap, other.states)
            && other.latest.as_ref().is_some_and(|block| block.is_shaped_with(fonts))
    }

    fn snapshot(&self) -> Option<Self> {
        Some(self.clone())
    }
}
