//! Plain tracks of paint values, in a form that takes a few vector instructions to sample.

use glam::Vec4;
use rendernode_tree::{Lanes, NodeId, PaintValue};

/// A colour or a length between two ends.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct PaintBlend {
    /// The colour channels are raised to the gamma of [`Blend`](crate::Blend) already.
    ends: [Vec4; 2],
    pub(crate) node: NodeId,
    /// Of its track, which has the exact ends.
    pub(crate) slot: u32,
    pub(crate) phase: u32,
    /// `None` once the track is gone.
    pub(crate) value: Option<PaintValue>,
}

impl PaintBlend {
    pub(crate) fn new(
        node: NodeId,
        value: PaintValue,
        ends: [Lanes; 2],
        slot: u32,
        phase: u32,
    ) -> Self {
        let ends = ends.map(|end| match Vec4::from_slice(&end) {
            length if !value.is_color() => length,
            color => unit(color).powf(2.2).with_w(unit(color).w),
        });
        Self { ends, node, slot, phase, value: Some(value) }
    }

    #[inline]
    pub(crate) fn length(&self, fraction: f32) -> Vec4 {
        self.ends[0] + (self.ends[1] - self.ends[0]) * fraction
    }

    /// What [`Blend`](crate::Blend) gives for a colour, to within 1e-5.
    #[inline]
    pub(crate) fn color(&self, fraction: f32) -> Vec4 {
        let [from, to] = self.ends;
        let alpha = from.w + (to.w - from.w) * fraction;
        // The part of the blend's opacity that comes from `to`.
        let share = match alpha {
            _ if from.w == to.w => fraction,
            ..=0.0 => f32::from(to.w > from.w),
            _ => (to.w * fraction / alpha).clamp(f32::MIN, f32::MAX),
        };
        encode(unit(from + (to - from) * share)).with_w(alpha.clamp(0.0, 1.0))
    }
}

#[inline]
fn unit(numbers: Vec4) -> Vec4 {
    numbers.clamp(Vec4::ZERO, Vec4::ONE)
}

/// Raises numbers in 0..=1 to the power of 1 / 2.2: a minimax polynomial of the eighth root, which
/// is exact at both ends.
#[inline]
fn encode(light: Vec4) -> Vec4 {
    const TERMS: [f32; 5] =
        [-0.636_895_1, -0.103_840_38, -0.130_792_82, 0.168_241_84, -0.203_941_93];
    let root = light.map(|light| light.sqrt().sqrt().sqrt());
    let rest = 1.0 - root;
    // In pairs, so that fewer steps wait for one another.
    let ([a, b, c, d, e], square) = (TERMS, rest * rest);
    let sum = (1.0 + a * rest) + square * ((b + c * rest) + square * (d + e * rest));
    root * root * root * sum
}
