//! The deletion filter: a member goes if the rest is infeasible without it, and stays if not.

use super::suspects::Suspects;
use crate::control::Monitor;
use crate::solve::WarmSolver;
use crate::verify::CheckedAnswer;

/// Tries every member. Returns whether all that stay were shown to be needed.
///
/// Both verdicts are verified: a member goes on a checked certificate, with all else that the
/// certificate does not use, and stays on a checked point.
pub(super) fn reduce(suspects: &mut Suspects, monitor: &mut Monitor<'_>) -> bool {
    let mut irreducible = true;
    // Doubles on success and halves on failure, so that a run of needless members goes quickly.
    let mut batch = 1;
    let (mut solver, mut row_ids) = (WarmSolver::default(), suspects.rows());
    loop {
        let dropped: Vec<usize> = suspects.untried().take(batch).collect();
        if dropped.is_empty() {
            return irreducible;
        } else if monitor.deadline.has_passed() {
            return false;
        }
        match solver.answer(&suspects.without(&dropped), &row_ids, monitor) {
            CheckedAnswer::Infeasible { multipliers } => {
                suspects.shrink(&dropped, &multipliers);
                row_ids = suspects.rows();
                solver =
                    WarmSolver::at(&suspects.without(&[]), &row_ids, suspects.start(), monitor);
                batch = 2 * dropped.len();
                continue;
            }
            CheckedAnswer::Limit { .. } => return false,
            CheckedAnswer::Optimal(optimum) => suspects.remember(&optimum.vertex.statuses()),
            _ => irreducible &= dropped.len() > 1,
        }
        if let [only] = dropped[..] {
            suspects.keep(only);
        }
        batch = dropped.len().div_ceil(2);
    }
}
