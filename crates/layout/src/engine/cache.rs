//! The answers that a node has given to its parent's offers.

use rendernode_tree::MeasureSpec;
use smallvec::SmallVec;

/// How many answers outlive the update that made them. Within one update none is dropped, which is
/// what keeps containers that measure their children twice from costing 2 to the power of depth.
const KEPT: usize = 2;

/// All that a node's size depends on, besides what is inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Offer {
    pub(crate) specs: [MeasureSpec; 2],
    pub(crate) rtl: bool,
}

impl Offer {
    pub(crate) fn exactly(size: [f64; 2], rtl: bool) -> Self {
        Self { specs: size.map(MeasureSpec::Exactly), rtl }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measured {
    pub(crate) size: [f64; 2],
    pub(crate) baseline: Option<f64>,
}

#[derive(Debug, Default)]
pub(super) struct Cache {
    answers: SmallVec<[(Offer, Measured); KEPT]>,
    /// The update that added the last answer.
    update: u64,
    /// The parent may rely on an answer that is no longer here.
    lossy: bool,
}

impl Cache {
    pub(super) fn get(&self, offer: Offer) -> Option<Measured> {
        self.answers.iter().rev().find(|(asked, _)| *asked == offer).map(|&(_, answer)| answer)
    }

    pub(super) fn insert(&mut self, offer: Offer, answer: Measured, update: u64) {
        if std::mem::replace(&mut self.update, update) != update && self.answers.len() >= KEPT {
            self.answers.clear();
            self.lossy = true;
        }
        self.answers.push((offer, answer));
    }

    /// Every answer that the parent may rely on, newest first, if they are all known.
    pub(super) fn answers(&self) -> Option<impl Iterator<Item = (Offer, Measured)>> {
        (!self.lossy).then(|| self.answers.iter().rev().copied())
    }
}
