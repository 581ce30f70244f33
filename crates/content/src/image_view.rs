//! A picture fitted into a node.

use rendernode_tree::kurbo::{Affine, Insets, Size};
use rendernode_tree::{
    Canvas, Color, Content, Lanes, MeasureSpec, Measurement, PaintValue, PropertyKey, Region,
    Result, ScaleType, Value, prop,
};

use crate::drawable::Surface;
use crate::{ColorList, Drawable, Frames, States};

/// A [`Drawable`] fitted into the padded box of a node, as by Android's `ImageView`.
///
/// A resize records nothing. It offers [`prop::TINT`], [`prop::IMAGE_MATRIX`] if the drawable has a
/// natural size, and [`prop::FRAME`] if it has [`Frames`].
#[derive(Clone, Debug, PartialEq)]
pub struct ImageView {
    drawable: Drawable,
    scale_type: ScaleType,
    tint: Option<ColorList>,
    adjust_bounds: bool,
    crop_to_padding: bool,
    states: States,
}

impl ImageView {
    /// Shows a drawable or an [`Image`](rendernode_tree::Image), as large as fits and centred.
    pub fn new(drawable: impl Into<Drawable>) -> Self {
        Self {
            drawable: drawable.into(),
            scale_type: ScaleType::FitCenter,
            tint: None,
            adjust_bounds: false,
            crop_to_padding: false,
            states: States::NONE,
        }
    }

    /// Sets how the picture is fitted. One with no natural size always fills the box.
    #[must_use]
    pub fn with_scale_type(self, scale_type: ScaleType) -> Self {
        Self { scale_type, ..self }
    }

    /// Replaces the picture's colours with one. The alphas multiply.
    #[must_use]
    pub fn with_tint(self, tint: impl Into<ColorList>) -> Self {
        Self { tint: Some(tint.into()), ..self }
    }

    /// Chooses whether it asks for a box of the picture's proportions where it has the choice.
    #[must_use]
    pub fn with_adjust_bounds(self, adjust_bounds: bool) -> Self {
        Self { adjust_bounds, ..self }
    }

    /// Chooses whether a picture that overflows is cut at the padding, and not at the node's edge.
    #[must_use]
    pub fn with_crop_to_padding(self, crop_to_padding: bool) -> Self {
        Self { crop_to_padding, ..self }
    }

    /// What it shows.
    pub fn drawable(&self) -> &Drawable {
        &self.drawable
    }

    /// Replaces what it shows.
    pub fn set_drawable(&mut self, drawable: impl Into<Drawable>) {
        self.drawable = drawable.into();
    }

    /// How the picture is fitted.
    pub fn scale_type(&self) -> ScaleType {
        self.scale_type
    }

    /// Changes how the picture is fitted.
    pub fn set_scale_type(&mut self, scale_type: ScaleType) {
        self.scale_type = scale_type;
    }

    /// The list that [`prop::FRAME`] steps through, if it shows one.
    pub fn frames(&self) -> Option<&Frames> {
        self.drawable.frames_in(self.states)
    }

    /// The states that choose between its tints and pictures.
    pub fn states(&self) -> States {
        self.states
    }

    /// Sets the [`states`](Self::states).
    pub fn set_states(&mut self, states: States) {
        self.states = states;
    }

    fn paint(&self, canvas: &mut Canvas<'_>, on: Surface) {
        let mut drawable = self.drawable.clone();
        if let Some(frame) = canvas.animated(prop::FRAME) {
            drawable.set(prop::FRAME.key(), frame.to_lanes(), self.states);
        }
        let fit = canvas.animated(prop::IMAGE_MATRIX).map_or(self.scale_type, ScaleType::Matrix);
        let (natural, padding) = (drawable.size_in(self.states), canvas.padding());
        let room = on.region;
        if natural.is_zero_area() || fit == ScaleType::FitXy {
            return drawable.paint(canvas, on);
        }

        let may_overflow =
            matches!(fit, ScaleType::Center | ScaleType::CenterCrop | ScaleType::Matrix(_));
        let cut_at_room = self.crop_to_padding || padding == Insets::ZERO;
        if (cut_at_room || !may_overflow)
            && let Some(image) = drawable.as_image(on)
        {
            // One quad, which is cut at its region with no clip.
            let image = image.with_scale_type(fit);
            return match image.tint.filter(|_| on.follows.has(PaintValue::Tint)) {
                Some(tint) => canvas.follow(prop::TINT, tint, |canvas| {
                    canvas.image(room, image.with_tint(Color::BLACK));
                }),
                None => canvas.image(room, image),
            };
        }
        let paint = |canvas: &mut Canvas<'_>| {
            canvas.with_viewport(room, natural, fit, |canvas| {
                drawable.paint(
                    canvas,
                    Surface { region: Region::BOUNDS, viewport: Some(natural), ..on },
                );
            });
        };
        if may_overflow {
            canvas.with_clip(if cut_at_room { room } else { Region::BOUNDS }, paint);
        } else {
            paint(canvas);
        }
    }
}

impl Content for ImageView {
    fn record(&mut self, canvas: &mut Canvas<'_>) {
        let (room, follows) = (Region::BOUNDS.inset(canvas.padding()), PaintValue::Tint.into());
        let on = Surface { follows, ..Surface::new(room, self.states) };
        match self.tint.as_ref().map(|tint| tint.color(self.states)) {
            Some(tint) => on.tinted(canvas, follows, tint, |canvas, on| self.paint(canvas, on)),
            None => self.paint(canvas, on),
        }
    }

    fn validate(&self) -> Result<()> {
        self.drawable.validate()?;
        Canvas::check_finite(|canvas| self.clone().record(canvas))
    }

    fn measure(&mut self, width: MeasureSpec, height: MeasureSpec) -> Measurement {
        let natural = self.drawable.size_in(self.states);
        if !self.adjust_bounds || natural.is_zero_area() {
            return Measurement::new(natural);
        }
        let aspect = natural.width / natural.height;
        // Android truncates. The margin keeps a whole quotient whole.
        let whole = |length: f64| (length + 1e-6).floor();
        let size = match (width, height) {
            (MeasureSpec::Exactly(w), _) => Size::new(w, height.resolve(whole(w / aspect))),
            (_, MeasureSpec::Exactly(h)) => Size::new(width.resolve(whole(h * aspect)), h),
            _ => {
                let (w, h) = (width.resolve(natural.width), height.resolve(natural.height));
                if h * aspect <= w {
                    Size::new(whole(h * aspect), h)
                } else {
                    Size::new(w, whole(w / aspect))
                }
            }
        };
        Measurement::new(size)
    }

    fn property(&self, key: PropertyKey, size: Size) -> Option<Lanes> {
        if key == prop::IMAGE_MATRIX.key() {
            let natural =
                Some(self.drawable.size_in(self.states)).filter(|size| !size.is_zero_area());
            natural.map(|natural| self.scale_type.matrix(natural, size).to_lanes())
        } else if key == prop::TINT.key() {
            let own = self.tint.as_ref().map(|tint| tint.color(self.states).to_lanes());
            Some(own.or_else(|| self.drawable.own(key, self.states)).unwrap_or_default())
        } else {
            (key == prop::FRAME.key()).then(|| self.drawable.own(key, self.states))?
        }
    }

    fn set_property(&mut self, key: PropertyKey, value: Lanes) {
        if key == prop::IMAGE_MATRIX.key() {
            self.scale_type = ScaleType::Matrix(Affine::from_lanes(value));
        } else if key == prop::TINT.key()
            && (self.tint.is_some() || self.drawable.own(key, self.states).is_none())
        {
            let tint = Color::from_lanes(value);
            self.tint.get_or_insert(tint.into()).set(self.states, tint);
        } else {
            self.drawable.set(key, value, self.states);
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    fn snapshot(&self) -> Option<Self> {
        Some(self.clone())
    }
}
