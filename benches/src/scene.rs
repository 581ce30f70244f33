//! The seeded scenes as plain data. rendernode, the floors and the peers all draw these.

use std::time::Duration;

use fastrand::Rng;
use rendernode::tree::Color;
use rendernode::tree::kurbo::Rect;

/// The width and height of every frame, in pixels.
pub const WINDOW: [u32; 2] = [1280, 720];
/// The time from one frame to the next.
pub const FRAME_TIME: Duration = Duration::from_micros(16_667);
/// A [`Motion`] takes this many frames from one end to the other, and then turns back.
pub const SWING_FRAMES: u32 = 120;
/// What every frame is cleared to.
pub const BACKGROUND: Rgb = [240, 242, 245];

/// An opaque sRGB colour.
pub type Rgb = [u8; 3];

/// The colour as rendernode takes it.
pub fn color([r, g, b]: Rgb) -> Color {
    Color::from_rgb8(r, g, b)
}

/// The rectangle of this left, top, width and height.
pub fn rect([left, top, width, height]: [f32; 4]) -> Rect {
    Rect::new(left.into(), top.into(), (left + width).into(), (top + height).into())
}

/// Where something is and how it looks at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    /// Its centre.
    pub centre: [f32; 2],
    /// Degrees clockwise about the centre.
    pub rotation: f32,
    /// The scale about the centre.
    pub scale: f32,
    /// The opacity of the whole.
    pub alpha: f32,
}

impl Pose {
    fn random(rng: &mut Rng) -> Self {
        let mut between = |low: f32, high: f32| low + (high - low) * rng.f32();
        Self {
            centre: WINDOW.map(|length| between(0.0, length as f32)),
            rotation: between(-180.0, 180.0),
            scale: between(0.6, 1.4),
            alpha: between(0.4, 0.95),
        }
    }

    /// x, y, rotation, scale and alpha.
    pub fn to_array(self) -> [f32; 5] {
        [self.centre[0], self.centre[1], self.rotation, self.scale, self.alpha]
    }
}

/// An even swing between two poses, back and forth for ever.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    /// The pose in frame 0.
    pub from: Pose,
    /// The pose after [`SWING_FRAMES`], or `None` for something at rest.
    pub to: Option<Pose>,
}

impl Motion {
    fn random(rng: &mut Rng) -> Self {
        Self { from: Pose::random(rng), to: Some(Pose::random(rng)) }
    }

    /// How far every motion is from its first pose to its second in a frame.
    pub fn progress(frame: u32) -> f32 {
        1.0 - ((frame % (2 * SWING_FRAMES)) as f32 / SWING_FRAMES as f32 - 1.0).abs()
    }
}

/// A rounded square of one colour.
#[derive(Clone, Copy, Debug)]
pub struct Sprite {
    /// How it moves.
    pub motion: Motion,
    /// Its fill.
    pub color: Rgb,
}

impl Sprite {
    /// The length of a side.
    pub const SIDE: f32 = 24.0;
    /// The radius of a corner.
    pub const RADIUS: f32 = 6.0;
    /// How many `swarm` and `sparse` show.
    pub const COUNT: usize = 10_000;

    /// Sprites all over the window, all moving.
    pub fn swarm(count: usize) -> Vec<Self> {
        let mut rng = Rng::with_seed(1);
        let sprite = |_| Self { motion: Motion::random(&mut rng), color: random_color(&mut rng) };
        (0..count).map(sprite).collect()
    }

    /// The swarm at rest but for one sprite, over as many times the window's area as `windows`.
    /// The window itself always shows the same. Sprites outside it are painted between those inside.
    pub fn sparse(count: usize, windows: usize) -> Vec<Self> {
        let columns = windows.isqrt();
        let copies = |(index, sprite): (usize, Self)| {
            (0..windows).map(move |window| {
                let Motion { mut from, to } = sprite.motion;
                from.centre[0] += (window % columns * WINDOW[0] as usize) as f32;
                from.centre[1] += (window / columns * WINDOW[1] as usize) as f32;
                let to = to.filter(|_| window == 0 && index == count / 2);
                Self { motion: Motion { from, to }, ..sprite }
            })
        };
        Self::swarm(count).into_iter().enumerate().flat_map(copies).collect()
    }
}

/// A group with a rounded clip and three opaque children that overlap, faded as one picture.
#[derive(Clone, Copy, Debug)]
pub struct Card {
    /// How it moves.
    pub motion: Motion,
    /// The fills of its children.
    pub colors: [Rgb; 3],
}

impl Card {
    /// Its width and height.
    pub const SIZE: [f32; 2] = [120.0, 80.0];
    /// The radius of its clip's corners.
    pub const RADIUS: f32 = 12.0;
    /// The left, top, width and height of each child. The first and last reach past the clip.
    pub const CHILDREN: [[f32; 4]; 3] =
        [[-10.0, -10.0, 90.0, 70.0], [20.0, 12.0, 90.0, 56.0], [50.0, 36.0, 80.0, 54.0]];
    /// The radius of a child's corners.
    pub const CHILD_RADIUS: f32 = 8.0;

    /// The cards of `cards`.
    pub fn all() -> Vec<Self> {
        let mut rng = Rng::with_seed(2);
        let card = |_| Self {
            motion: Motion::random(&mut rng),
            colors: std::array::from_fn(|_| random_color(&mut rng)),
        };
        (0..200).map(card).collect()
    }
}

/// A row of a list: a white card with a shadow, a round picture and two lines of text.
#[derive(Clone, Debug)]
pub struct Row {
    /// Which of the [`avatars`] it shows.
    pub avatar: usize,
    /// Its text, in the styles of [`Row::LINES`]. No two rows have the same.
    pub lines: [String; 2],
}

/// How a line of a [`Row`] is set.
#[derive(Clone, Copy, Debug)]
pub struct LineStyle {
    /// Its top left corner in the card.
    pub origin: [f32; 2],
    /// The font size.
    pub size: f32,
    /// The colour of the text.
    pub color: Rgb,
}

impl Row {
    /// How many `list` has.
    pub const COUNT: usize = 1_000;
    /// From the top of one row to that of the next.
    pub const PITCH: f32 = 76.0;
    /// The left, top, width and height of the card in its row.
    pub const CARD: [f32; 4] = [16.0, 6.0, 1248.0, 64.0];
    /// The radius of the card's corners.
    pub const RADIUS: f32 = 8.0;
    /// The height from which the card casts its shadow.
    pub const ELEVATION: f32 = 2.0;
    /// The left, top, width and height of the picture in the card.
    pub const AVATAR: [f32; 4] = [12.0, 8.0, AVATAR_SIDE as f32, AVATAR_SIDE as f32];
    /// The title and the line under it.
    pub const LINES: [LineStyle; 2] = [
        LineStyle { origin: [76.0, 11.0], size: 16.0, color: [28, 27, 31] },
        LineStyle { origin: [76.0, 34.0], size: 14.0, color: [96, 98, 108] },
    ];
    /// Pixels scrolled in a frame.
    pub const SPEED: f32 = 20.0;

    /// The rows of a list. A longer list begins with those of a shorter one.
    pub fn list(count: usize) -> Vec<Self> {
        let mut rng = Rng::with_seed(3);
        let row = |index| Self {
            avatar: rng.usize(..AVATAR_COUNT),
            lines: [format!("{index}. {}", words(&mut rng, 3)), words(&mut rng, 10)],
        };
        (0..count).map(row).collect()
    }
}

/// The width and height of each of the [`avatars`].
pub const AVATAR_SIDE: u32 = 48;
const AVATAR_COUNT: usize = 32;

/// Square, opaque RGBA pictures: ripples between two colours.
pub fn avatars() -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(4);
    let avatar = |_| {
        let (dark, light) = (random_color(&mut rng), random_color(&mut rng));
        let [cx, cy] = [(); 2].map(|()| rng.f32() * AVATAR_SIDE as f32);
        let pixel = |index: u32| {
            let (x, y) = ((index % AVATAR_SIDE) as f32, (index / AVATAR_SIDE) as f32);
            let wave = 0.5 + 0.5 * ((x - cx).hypot(y - cy) / 4.0).sin();
            let mix = |c: usize| f32::from(dark[c]) * (1.0 - wave) + f32::from(light[c]) * wave;
            [mix(0) as u8, mix(1) as u8, mix(2) as u8, u8::MAX]
        };
        (0..AVATAR_SIDE * AVATAR_SIDE).flat_map(pixel).collect()
    };
    (0..AVATAR_COUNT).map(avatar).collect()
}

/// A colour that stands out from the [`BACKGROUND`].
pub fn random_color(rng: &mut Rng) -> Rgb {
    std::array::from_fn(|_| rng.u8(20..220))
}

/// `count` words with spaces between them.
pub fn words(rng: &mut Rng, count: usize) -> String {
    const WORDS: [&str; 24] = [
        "amber", "bridge", "canyon", "delta", "evening", "forest", "glacier", "harbour", "island",
        "juniper", "kestrel", "lantern", "meadow", "north", "orchard", "pebble", "quartz", "river",
        "summit", "timber", "upland", "valley", "willow", "zephyr",
    ];
    (0..count).map(|_| WORDS[rng.usize(..WORDS.len())]).collect::<Vec<_>>().join(" ")
}
