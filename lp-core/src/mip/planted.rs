//! A debugging aid: a known optimum that the search must not lose before it has one as good.

use super::domain::{Bound, signed};
use super::search::Search;
use crate::sparse::dot;

/// Absolute. Far above the search's tolerances, and far below a real loss.
const TOLERANCE: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(super) struct Planted {
    /// In the program's columns.
    pub(super) values: Vec<f64>,
    pub(super) objective: f64,
    /// The first step that lost it.
    pub(super) lost_by: Option<&'static str>,
}

impl Planted {
    fn is_within(&self, limits: &[f64]) -> bool {
        (0..)
            .zip(limits)
            .all(|(side, limit)| signed(side, self.values[side as usize / 2]) >= limit - TOLERANCE)
    }
}

impl Search<'_> {
    /// Whether an optimum is planted, is still wanted, and is within the node's bounds.
    pub(super) fn holds_planted(&self) -> bool {
        self.planted.as_ref().is_some_and(|planted| {
            planted.objective <= self.incumbent.cutoff && planted.is_within(self.domain.limits())
        })
    }

    /// Whether the planted optimum, if there is one, satisfies these bounds.
    pub(super) fn planted_satisfies(&self, bounds: impl IntoIterator<Item = Bound>) -> bool {
        let planted = self.planted.as_ref();
        planted.is_none_or(|planted| {
            bounds
                .into_iter()
                .all(|bound| bound.violation(&planted.values) <= TOLERANCE)
        })
    }

    /// Blames `step` if the planted optimum violates anything that is said to hold everywhere, or
    /// if the node `held` it before the step and is now closed or without it.
    pub(super) fn check_planted(&mut self, step: &'static str, held: bool, is_closed: bool) {
        let holds = self.holds_planted() && !is_closed;
        let Some(planted) = self
            .planted
            .as_mut()
            .filter(|planted| planted.objective <= self.incumbent.cutoff)
        else {
            return;
        };
        let values = &planted.values;
        let mut cuts = self.cutter.cuts().chain(self.lp.cuts().map(|cut| &**cut));
        let is_lost = held && !holds
            || self.domain.is_exhausted
            || !planted.is_within(self.domain.global_limits())
            || cuts.any(|cut| {
                dot((&cut.indices, &cut.values), values)
                    > cut.rhs + TOLERANCE * cut.rhs.abs().max(1.0)
            })
            || self
                .domain
                .nogoods()
                .any(|mut bounds| bounds.all(|bound| bound.violation(values) <= TOLERANCE));
        if is_lost {
            planted.lost_by.get_or_insert(step);
        }
    }
}
