//! The pictures of the cards, drawn once on the CPU for their floor.

use crate::scene::Card;

const COLUMNS: usize = 15;
/// A card with a clear texel on each side.
const CELL: [usize; 2] = [Card::SIZE[0] as usize + 2, Card::SIZE[1] as usize + 2];

pub(super) struct Atlas {
    pub(super) size: [usize; 2],
    /// Premultiplied RGBA.
    pub(super) texels: Vec<[u8; 4]>,
    /// The centre of each card, in texels.
    pub(super) centres: Vec<[f32; 2]>,
}

impl Atlas {
    pub(super) fn new(cards: &[Card]) -> Self {
        let size = [COLUMNS * CELL[0], cards.len().div_ceil(COLUMNS) * CELL[1]];
        let mut texels = vec![[0; 4]; size[0] * size[1]];
        let mut centres = Vec::new();
        for (index, card) in cards.iter().enumerate() {
            let (left, top) = (index % COLUMNS * CELL[0], index / COLUMNS * CELL[1]);
            centres.push([(left + CELL[0] / 2) as f32, (top + CELL[1] / 2) as f32]);
            for y in 0..CELL[1] {
                for x in 0..CELL[0] {
                    let point = [x as f32 - 0.5, y as f32 - 0.5];
                    texels[(top + y) * size[0] + left + x] = shade(card, point);
                }
            }
        }
        Self { size, texels, centres }
    }
}

fn shade(card: &Card, point: [f32; 2]) -> [u8; 4] {
    let mut color = [0.0; 4];
    for (child, [r, g, b]) in Card::CHILDREN.into_iter().zip(card.colors) {
        let covered = coverage(child, Card::CHILD_RADIUS, point);
        for (under, over) in color.iter_mut().zip([r, g, b, u8::MAX]) {
            *under += (f32::from(over) - *under) * covered;
        }
    }
    let inside = coverage([0.0, 0.0, Card::SIZE[0], Card::SIZE[1]], Card::RADIUS, point);
    color.map(|channel| (channel * inside + 0.5) as u8)
}

fn coverage([left, top, width, height]: [f32; 4], radius: f32, [x, y]: [f32; 2]) -> f32 {
    let beyond =
        |at: f32, length: f32| ((at - length / 2.0).abs() - length / 2.0 + radius).max(0.0);
    (radius + 0.5 - beyond(x - left, width).hypot(beyond(y - top, height))).clamp(0.0, 1.0)
}
