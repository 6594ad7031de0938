//! For tests: finds the step that loses the [planted optimum](crate::mip::settings::Planted).

use super::Context;
use crate::mip::domain::{Bound, signed};
use crate::sparse::dot;

/// Absolute. Far above the search's tolerances, and far below a real loss.
const TOLERANCE: f64 = 1e-5;

fn is_within(values: &[f64], limits: &[f64]) -> bool {
    let mut views = (0..).zip(limits);
    views.all(|(view, limit)| signed(view, values[view as usize / 2]) >= limit - TOLERANCE)
}

fn satisfies(values: &[f64], mut bounds: impl Iterator<Item = Bound>) -> bool {
    bounds.all(|bound| bound.violation(values) <= TOLERANCE)
}

impl Context<'_, '_, '_> {
    /// The planted optimum in the program's columns, if there is one and it is still wanted.
    fn planted(&self) -> Option<Vec<f64>> {
        let values = &self.task.settings.planted.as_ref()?.values;
        (self.task.depth == 0 && self.task.problem.objective(values) <= self.cutoff())
            .then(|| self.pools.incumbent.reduce(values))
    }

    /// Whether it is within the node's bounds.
    pub(crate) fn holds_planted(&self) -> bool {
        (self.planted()).is_some_and(|values| is_within(&values, self.node.domain.limits()))
    }

    /// Whether it satisfies these bounds, if there is one.
    pub(crate) fn planted_satisfies(&self, bounds: impl IntoIterator<Item = Bound>) -> bool {
        (self.planted()).is_none_or(|values| satisfies(&values, bounds.into_iter()))
    }

    /// Blames `step` if the planted optimum violates anything that is said to hold everywhere, or
    /// if the node `held` it before the step and is now closed or without it.
    pub(crate) fn check_planted(&self, step: &'static str, held: bool, is_closed: bool) {
        let (Some(planted), Some(values)) = (&self.task.settings.planted, self.planted()) else {
            return;
        };
        let (domain, lp) = (&self.node.domain, &self.node.lp);
        let mut cuts = self.pools.cuts.cuts().chain(lp.cuts().map(|cut| &**cut));
        let is_lost = held && (is_closed || !is_within(&values, domain.limits()))
            || domain.is_exhausted
            || !is_within(&values, domain.global_limits())
            || cuts.any(|cut| {
                dot((&cut.indices, &cut.values), &values)
                    > cut.rhs + TOLERANCE * cut.rhs.abs().max(1.0)
            })
            || domain.nogoods().any(|bounds| satisfies(&values, bounds));
        if is_lost {
            planted.lost_by.get_or_init(|| step);
        }
    }
}
