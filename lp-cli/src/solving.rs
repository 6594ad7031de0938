//! One solve, whose best point outlives a shortage of memory.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, PoisonError};

use lp_core::__cli::{Witness, salvage};
use lp_core::{Basis, Model, Options, Progress, Solution, SolveError, Stats};

use crate::exit::{self, Exit, Failure};
use crate::input::has_integers;
use crate::{console, memory};

/// The memory kept back to report a point with: this much, and this much more for each variable
/// and each constraint.
const REPORT_BYTES: usize = 2 << 20;
const LINE_BYTES: usize = 400;

/// Solves a continuous model from any `basis`, or searches an integer one until `is_enough` is true
/// of its progress and its count of ever better points.
///
/// If memory runs out after a point is found, `deliver` is given a limit at the best one, and the
/// process ends.
pub(crate) fn solve(
    model: &Model,
    options: Options,
    basis: Option<&Basis>,
    mut is_enough: impl FnMut(&Progress, u64) -> bool,
    deliver: impl FnOnce(SolveError) -> Result<Exit, Failure> + Send,
) -> Result<Solution, SolveError> {
    if !has_integers(model) {
        return match basis {
            Some(basis) => model.solve_from(basis, &options),
            None => model.solve_with(&options),
        };
    }
    let witness = Arc::new(Witness::default());
    let options = witness.watching(options);
    let shown: Mutex<Option<Progress>> = Mutex::new(None);
    let last_shown = || shown.lock().unwrap_or_else(PoisonError::into_inner);
    let rescue = || {
        let (mut stats, last) = (Stats::default(), *last_shown());
        if let Some(last) = last {
            (stats.iterations, stats.nodes, stats.time) =
                (last.iterations, last.nodes, last.elapsed);
        }
        let limit = salvage(model, &witness, last.and_then(|last| last.bound), stats)?;
        console::remark(
            "warning",
            "out of memory: the search ends at its best point",
        );
        Some(exit::conclude(deliver(limit)))
    };
    let lines = model.variables().len() + model.constraints().len();
    memory::with_rescue(REPORT_BYTES + LINE_BYTES * lines, rescue, || {
        model.solve_watching(&options, |progress| {
            *last_shown() = Some(*progress);
            match is_enough(progress, witness.improvements()) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })
    })
}
