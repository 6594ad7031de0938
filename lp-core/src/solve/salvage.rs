//! The result of a search that ran out of memory, and so will never return one.

use super::{minimizing, report};
use crate::control::{LimitReason, Stats, Witness};
use crate::model::Model;
use crate::problem::Vertex;
use crate::simplex::resting_vertex;
use crate::solution::SolveError;
use crate::verify::CheckedAnswer;

/// A limit at the best point of `model` that `witness` saw, if it saw any. `bound` and `stats` are
/// the last that the search showed.
pub fn salvage(
    model: &Model,
    witness: &Witness,
    bound: Option<f64>,
    stats: Stats,
) -> Option<SolveError> {
    let values = witness.best_values()?.to_vec();
    let problem = minimizing(model.arrays().ok()?, model.sense());
    let answer = CheckedAnswer::Limit {
        reason: LimitReason::Memory,
        feasible: true,
        vertex: Vertex {
            values,
            ..resting_vertex(&problem)
        },
    };
    let mut error = report(answer, &problem, model.sense(), model.labels(), stats).err()?;
    if let (SolveError::Limit(limit), Some(bound)) = (&mut error, bound) {
        limit.bound = bound;
    }
    Some(error)
}
