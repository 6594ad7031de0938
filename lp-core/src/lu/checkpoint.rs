//! Going back to earlier factors. Updates only append, so undoing them costs what making them did.

use super::{Factor, Factors};

#[derive(Clone, Debug, Default)]
pub(super) struct Checkpoint {
    /// The number of updates, the work of the factorisation and that of the updates.
    counts: Option<[usize; 3]>,
    /// The factors of the checkpoint, if `displaced` by a factorisation since.
    spare: Factors,
    displaced: bool,
}

impl Checkpoint {
    pub(super) fn before_factorizing(&mut self, factors: &mut Factors) {
        if self.counts.is_some() && !std::mem::replace(&mut self.displaced, true) {
            std::mem::swap(factors, &mut self.spare);
        }
    }
}

impl Factor {
    /// Makes the present factors the ones that [`Self::roll_back`] returns to.
    pub(crate) fn set_checkpoint(&mut self) {
        self.checkpoint.counts = Some([self.updates(), self.build_work, self.update_work]);
        self.checkpoint.displaced = false;
    }

    pub(crate) fn drop_checkpoint(&mut self) {
        self.checkpoint.counts = None;
    }

    /// Returns to the checkpoint, which stays set.
    pub(crate) fn roll_back(&mut self) {
        let Some([updates, build_work, update_work]) = self.checkpoint.counts else {
            return;
        };
        let factors = &mut self.factors;
        if std::mem::take(&mut self.checkpoint.displaced) {
            std::mem::swap(factors, &mut self.checkpoint.spare);
        }
        for (slot, inverse_diagonal) in factors.retirements.drain(updates..).rev() {
            factors.lower.pop();
            factors.upper.pop();
            factors.upper.inverse_diagonal.pop();
            factors.upper.inverse_diagonal[slot as usize] = inverse_diagonal;
            factors.position_of_slot.pop();
            factors.slot_of_position[factors.position_of_slot[slot as usize] as usize] = slot;
        }
        (self.build_work, self.update_work) = (build_work, update_work);
    }
}
