//! How well an answer that passed its check is proved.

use crate::problem::Problem;
use crate::problem::tolerance::{CLOSE, USUAL, rounding_level};

/// From best to worst. An answer is as good as the worst of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Accuracy {
    /// Every miss is the size of rounding, so the answer is plainly right.
    Plain,
    /// It is right for data that differ from the model's by their rounding.
    Rounding,
    /// Some miss is more than rounding, but tiny by any measure.
    Close,
    /// Some miss is tiny beside its terms, but above the tolerance in the model's own units. Among
    /// very large terms even a whole unit looks like rounding, so this is no proof.
    Coarse,
    /// It passed only because the tolerance grows with the terms, or its duals are huge.
    Unproved,
}

/// The share of a sum's terms that an error may be at each grade.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grades {
    plain: f64,
    close: f64,
    tolerance: f64,
}

impl Grades {
    /// A tolerance above the usual one asks for misses of that size to be let through.
    pub(super) fn new(problem: &Problem<'_>, tolerance: f64) -> Self {
        let is_loosened = tolerance > USUAL;
        let or_loosened = |share: f64| {
            if is_loosened {
                tolerance
            } else {
                share.min(tolerance)
            }
        };
        Self {
            plain: or_loosened(rounding_level(problem.rows())),
            close: or_loosened(CLOSE),
            tolerance,
        }
    }

    /// The best grade for a miss that is above the tolerance in the model's own units.
    pub(super) fn at_large_miss(self) -> Accuracy {
        if self.tolerance > USUAL {
            Accuracy::Plain
        } else {
            Accuracy::Coarse
        }
    }

    /// Grades the `error` in a sum whose terms add up to `size`, or gives `None` if it fails.
    ///
    /// Terms that are all rounded zeros have no size of their own. They are granted 1, or `scale`
    /// (the largest coefficient times the largest value) in a model whose numbers are all smaller.
    #[inline]
    pub(super) fn of(self, error: f64, size: f64, scale: impl FnOnce() -> f64) -> Option<Accuracy> {
        if !size.is_finite() {
            None
        } else if error <= self.plain * size {
            Some(Accuracy::Plain)
        } else {
            let size = size + scale().min(1.0);
            if error <= self.plain * size {
                Some(Accuracy::Plain)
            } else if error <= (self.close * size).max(self.tolerance * size.min(1.0)) {
                Some(Accuracy::Close)
            } else {
                (error <= self.tolerance * size).then_some(Accuracy::Unproved)
            }
        }
    }
}
