//! What a matrix keeps of a rectangle.

use crate::bits::bits;

bits! {
    /// What is known of a matrix. Each flag implies [`AFFINE`](Self::AFFINE).
    Form(u8) {
        AFFINE = 0;
        /// It keeps right angles between the axes.
        ORTHOGONAL = 1;
        /// It keeps circles round.
        SIMILAR = 2;
        /// It maps boxes to boxes: it turns by quarters, if at all.
        UPRIGHT = 3;
    }
}

impl Form {
    pub(crate) const SHIFT: Self = Self(0b1111);

    /// That of a turn and a scale.
    #[inline]
    pub(crate) fn unsheared(similar: bool, upright: bool) -> Self {
        Self::AFFINE | Self::ORTHOGONAL | Self::SIMILAR.when(similar) | Self::UPRIGHT.when(upright)
    }

    /// That of a product in which `first` acts first.
    #[inline]
    pub(crate) fn after(self, first: Self) -> Self {
        let square = self.has(Self::SIMILAR) || first.has(Self::UPRIGHT);
        self.only(first).without(Self::ORTHOGONAL.when(!square))
    }
}
