//! The numbers of one node, and the matrix, alpha and height that follow from them.
//!
//! Every node property is a run of `f32` lanes. The first few, which most nodes use, are stored in
//! place; the rest are boxed when one first leaves its default.

use glam::{Mat3, Mat4, Vec3, Vec4};
use kurbo::{Point, Rect, Size};

use crate::dirty::Fields;
use crate::{Lanes, Property, PropertyKey, Transform, Value, ValueKind, prop};

pub(crate) const COMMON_COUNT: usize = 12;
pub(crate) const LANE_COUNT: usize = 49;
pub(crate) const COMMON: Fields = (1 << COMMON_COUNT) - 1;
pub(crate) const RARE: Fields = ((1 << LANE_COUNT) - 1) & !COMMON;

pub(crate) type CommonLanes = [f32; COMMON_COUNT];
pub(crate) type RareLanes = [f32; LANE_COUNT - COMMON_COUNT];

/// Alphas this close to 0 or 1 count as exactly that, and tilts this small as none.
const SNAP: f32 = 0.001;

const fn lane(key: PropertyKey) -> usize {
    key.fields().trailing_zeros() as usize
}

const DEFAULTS: [f32; LANE_COUNT] = {
    let mut lanes = [0.0; LANE_COUNT];
    lanes[lane(prop::SCALE_X.key())] = 1.0;
    lanes[lane(prop::SCALE_Y.key())] = 1.0;
    lanes[lane(prop::ALPHA.key())] = 1.0;
    lanes[lane(prop::TRANSITION_ALPHA.key())] = 1.0;
    lanes[lane(prop::ANIMATION_ALPHA.key())] = 1.0;
    lanes[lane(prop::CAMERA_DISTANCE.key())] = 576.0;
    lanes[lane(prop::ANIMATION_MATRIX.key())] = 1.0;
    lanes[lane(prop::ANIMATION_MATRIX.key()) + 3] = 1.0;
    lanes[lane(prop::PLACEMENT.key())] = 1.0;
    lanes[lane(prop::PLACEMENT.key()) + 3] = 1.0;
    lanes
};

pub(crate) const RARE_DEFAULTS: RareLanes = {
    let mut lanes = [0.0; LANE_COUNT - COMMON_COUNT];
    lanes.copy_from_slice(DEFAULTS.split_at(COMMON_COUNT).1);
    lanes
};

/// The values of all node properties of one node.
#[derive(Clone, Debug)]
pub struct Properties {
    pub(crate) common: CommonLanes,
    pub(crate) rare: Option<Box<RareLanes>>,
}

/// What [`Properties::place_four`] returns. Each vector has a lane for each node.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct FourPlaced {
    /// The coefficients of [`Properties::transform`].
    pub matrix: [Vec4; 6],
    /// The width and the height.
    pub size: [Vec4; 2],
    /// [`Properties::opacity`].
    pub opacity: Vec4,
    /// [`Properties::z`].
    pub z: Vec4,
}

impl Default for Properties {
    fn default() -> Self {
        Self { common: std::array::from_fn(|lane| DEFAULTS[lane]), rare: None }
    }
}

impl Properties {
    /// The value of a node property. A content property reads as zero.
    #[inline]
    pub fn get<T: Value>(&self, property: Property<T>) -> T {
        T::from_lanes(self.read(property.key()))
    }

    /// Whether only bounds, 2D translation, scale and rotation, the alphas of node and transition,
    /// and elevation were ever set. All else is then at its default and need not be looked at.
    #[inline]
    #[doc(hidden)]
    pub fn is_simple(&self) -> bool {
        self.rare.is_none()
    }

    /// Whether all values are those of `other`.
    #[inline]
    #[doc(hidden)]
    pub fn is_same(&self, other: &Self) -> bool {
        let [a, b] = [self, other].map(|it| it.rare.as_deref().unwrap_or(&RARE_DEFAULTS));
        self.common == other.common && (self.is_simple() && other.is_simple() || a == b)
    }

    /// The size of the bounds.
    #[inline]
    pub fn size(&self) -> Size {
        self.get(prop::SIZE)
    }

    /// The bounds in the node's own space.
    #[inline]
    pub fn local_bounds(&self) -> Rect {
        self.size().to_rect()
    }

    /// The product of the node's three alphas, in 0..=1.
    #[inline]
    pub fn opacity(&self) -> f32 {
        let factor = |alpha| self.scalar(alpha).clamp(0.0, 1.0);
        let own = factor(prop::ALPHA) * factor(prop::TRANSITION_ALPHA);
        match if self.is_simple() { own } else { own * factor(prop::ANIMATION_ALPHA) } {
            ..SNAP => 0.0,
            alpha if alpha > 1.0 - SNAP => 1.0,
            alpha => alpha,
        }
    }

    /// The height above the parent: elevation plus translation Z.
    #[inline]
    pub fn z(&self) -> f32 {
        self.scalar(prop::ELEVATION) + self.scalar(prop::TRANSLATION_Z)
    }

    /// From the node's space to its parent's content, as it is drawn.
    #[inline]
    pub fn transform(&self) -> Transform {
        if self.is_simple() { self.simple_transform() } else { self.full_transform(true) }
    }

    /// [`transform`](Self::transform) without the animation matrix: where the node is hit.
    #[inline]
    pub fn hit_transform(&self) -> Transform {
        if self.is_simple() { self.simple_transform() } else { self.full_transform(false) }
    }

    /// How four nodes are put into their parents, if all are [simple](Self::is_simple). That takes
    /// hardly longer than for one.
    #[inline(always)]
    #[doc(hidden)]
    pub fn place_four([a, b, c, d]: [&Self; 4]) -> Option<FourPlaced> {
        let simple = a.is_simple() & b.is_simple() & c.is_simple() & d.is_simple();
        let block = |first: usize| {
            let load = |node: &Self| Vec4::from_slice(&node.common[first..]);
            let lanes = Mat4::from_cols(load(a), load(b), load(c), load(d)).transpose();
            [lanes.x_axis, lanes.y_axis, lanes.z_axis, lanes.w_axis]
        };
        let [rotation, alpha, transition_alpha, z] = block(lane(prop::ROTATION.key()));
        let factor = |alpha: Vec4| alpha.clamp(Vec4::ZERO, Vec4::ONE);
        let opacity = factor(alpha) * factor(transition_alpha);
        let opacity = Vec4::select(opacity.cmplt(Vec4::splat(SNAP)), Vec4::ZERO, opacity);
        let opacity = Vec4::select(opacity.cmpgt(Vec4::splat(1.0 - SNAP)), Vec4::ONE, opacity);
        let bounds @ [_, _, width, height] = block(0);
        let matrix = simple_matrices(bounds, block(4), rotation);
        simple.then_some(FourPlaced { matrix, size: [width, height], opacity, z })
    }

    fn simple_transform(&self) -> Transform {
        let block =
            |first: usize| std::array::from_fn(|lane| Vec4::splat(self.common[first + lane]));
        let matrix = simple_matrices(block(0), block(4), Vec4::splat(self.scalar(prop::ROTATION)));
        Transform::from_coefficients(matrix.map(|lanes| lanes.x))
    }

    fn full_transform(&self, with_animation_matrix: bool) -> Transform {
        let [x, y, _, _, dx, dy, scale_x, scale_y, ..] = self.common;
        let [px, py, ..] = self.resolve(prop::PIVOT.key(), self.read(prop::PIVOT.key()));
        let shift = |x, y| Transform::from_coefficients([1.0, 0.0, 0.0, 1.0, x, y]);
        let scale = Transform::from_coefficients([scale_x, 0.0, 0.0, scale_y, 0.0, 0.0]);
        let mut local = shift(dx, dy) * (shift(px, py) * self.rotation() * scale * shift(-px, -py));
        if with_animation_matrix {
            local = Transform::from_coefficients(self.read(prop::ANIMATION_MATRIX.key())) * local;
        }
        Transform::from_coefficients(self.read(prop::PLACEMENT.key())) * shift(x, y) * local
    }

    /// Turns about z, then y, then x, and projects from a camera above the origin.
    fn rotation(&self) -> Transform {
        let (sin, cos) = sin_cos(self.scalar(prop::ROTATION));
        let flat = Transform::from_coefficients([cos, sin, -sin, cos, 0.0, 0.0]);
        let tilts = [prop::ROTATION_X, prop::ROTATION_Y].map(|tilt| self.scalar(tilt));
        if tilts.iter().all(|tilt| tilt.abs() <= SNAP) {
            return flat;
        }
        let [(sin_x, cos_x), (sin_y, cos_y)] = tilts.map(sin_cos);
        // A camera in the node's own plane has no picture; the nearest that has is a pixel away.
        let distance = self.scalar(prop::CAMERA_DISTANCE).max(1.0);
        let x_axis = Vec3::new(cos_y, sin_x * sin_y, cos_x * sin_y / distance);
        let y_axis = Vec3::new(0.0, cos_x, -sin_x / distance);
        Transform(Mat3::from_cols(x_axis, y_axis, Vec3::Z)) * flat
    }

    /// [`read`](Self::read), with the geometry that a `None` stands for.
    #[doc(hidden)]
    pub fn resolved(&self, key: PropertyKey) -> Lanes {
        self.resolve(key, self.read(key))
    }

    /// Fills a `None` with the geometry that it stands for, so that it can be blended.
    pub(crate) fn resolve(&self, key: PropertyKey, value: Lanes) -> Lanes {
        if key.is_content() || value[key.kind().lanes() - 1] != 0.0 {
            return value;
        }
        let Size { width, height } = self.size();
        let Point { x, y } = self.local_bounds().center();
        let filled = match key.kind() {
            ValueKind::OptionalPoint => [x, y, 0.0, 0.0, 0.0, 0.0],
            ValueKind::OptionalCircle => [x, y, x.hypot(y), 0.0, 0.0, 0.0],
            ValueKind::OptionalRect => [0.0, 0.0, width, height, 0.0, 0.0],
            _ => return value,
        };
        filled.map(|lane| lane as f32)
    }

    #[inline(always)]
    fn scalar(&self, property: Property<f32>) -> f32 {
        self.lane(lane(property.key()))
    }

    #[inline]
    pub(crate) fn lane(&self, lane: usize) -> f32 {
        match lane.checked_sub(COMMON_COUNT) {
            None => self.common[lane],
            Some(rare) => self.rare.as_deref().unwrap_or(&RARE_DEFAULTS)[rare],
        }
    }

    /// Returns the lane's bit if its value changed.
    #[inline]
    pub(crate) fn set_lane(&mut self, lane: usize, value: f32) -> Fields {
        if self.lane(lane) == value {
            return 0;
        }
        match lane.checked_sub(COMMON_COUNT) {
            None => self.common[lane] = value,
            Some(rare) => self.rare.get_or_insert_with(|| Box::new(RARE_DEFAULTS))[rare] = value,
        }
        1 << lane
    }

    /// [`get`](Self::get) for a property of any type.
    #[inline]
    #[doc(hidden)]
    pub fn read(&self, key: PropertyKey) -> Lanes {
        let mut value = Lanes::default();
        for (part, lane) in value.iter_mut().zip(key.lanes().unwrap_or_default()) {
            *part = self.lane(lane);
        }
        value
    }

    /// Writes the lanes of `key` that are not in `except`, and returns those that changed.
    #[inline]
    pub(crate) fn write(&mut self, key: PropertyKey, value: &Lanes, except: Fields) -> Fields {
        let lanes = key.lanes().unwrap_or_default().zip(value);
        lanes
            .filter(|(lane, _)| except >> lane & 1 == 0)
            .fold(0, |changed, (lane, &part)| changed | self.set_lane(lane, part))
    }
}

/// The coefficients of four simple nodes' transforms. Each vector holds one number of all four.
#[inline(always)]
fn simple_matrices(
    [x, y, width, height]: [Vec4; 4],
    [dx, dy, scale_x, scale_y]: [Vec4; 4],
    rotation: Vec4,
) -> [Vec4; 6] {
    let (sin, cos) = sines_and_cosines(rotation);
    // Adding to zero leaves no negative zero.
    let (a, b) = (cos * scale_x + 0.0, sin * scale_x + 0.0);
    let (c, d) = (0.0 - sin * scale_y, cos * scale_y + 0.0);
    let (px, py) = (width.max(Vec4::ZERO) * 0.5, height.max(Vec4::ZERO) * 0.5);
    // The pivot's terms are summed first, so that they cancel exactly when nothing turns.
    [a, b, c, d, x + dx + (px - a * px - c * py), y + dy + (py - b * px - d * py)]
}

fn sin_cos(degrees: f32) -> (f32, f32) {
    let (sin, cos) = sines_and_cosines(Vec4::splat(degrees));
    (sin.x, cos.x)
}

/// Exact at quarter turns, so that a node turned by one stays on the pixel grid.
#[inline(always)]
fn sines_and_cosines(mut degrees: Vec4) -> (Vec4, Vec4) {
    if degrees.abs().cmpge(Vec4::splat(1e6)).any() {
        degrees = degrees.map(|degrees| degrees % 360.0);
    }
    // At this size an `f32` has no fraction, so adding it rounds.
    let round = |number: Vec4| (number + 12_582_912.0) - 12_582_912.0;
    let quarters = round(degrees * (1.0 / 90.0));
    let x = (degrees - quarters * 90.0) * 1_f32.to_radians();
    // Within an eighth of a turn these Taylor series are as exact as an `f32`.
    let xx = x * x;
    let sin = -1.0 / 6.0 + xx * (1.0 / 120.0 + xx * (-1.0 / 5040.0 + xx * (1.0 / 362_880.0)));
    let cos = -0.5 + xx * (1.0 / 24.0 + xx * (-1.0 / 720.0 + xx * (1.0 / 40_320.0)));
    let (sin, cos) = (x + x * xx * sin, 1.0 + xx * cos);
    // Turn on by the quarters, counted from -2 to 2.
    let quarters = quarters - 4.0 * round(quarters * 0.25);
    let (turn_sin, turn_cos) = (quarters * (2.0 - quarters.abs()), 1.0 - quarters.abs());
    (sin * turn_cos + cos * turn_sin, cos * turn_cos - sin * turn_sin)
}
