//! Questions that go beyond one optimum: what if the data moves, and why is there no solution?

mod conflict;
mod sensitivity;
mod sweep;

pub use conflict::Conflict;
pub use sensitivity::Sensitivity;
pub use sweep::{Segment, Sweep};

use crate::control::Monitor;
use crate::model::Model;
use crate::problem::Problem;
use crate::solution::SolveError;
use crate::solve::report;
use crate::verify::CheckedAnswer;

impl Model {
    /// The error for an answer that is not an optimum.
    fn failure(
        &self,
        answer: CheckedAnswer,
        problem: &Problem<'_>,
        monitor: &Monitor<'_>,
    ) -> SolveError {
        let stats = monitor.finished_stats();
        report(answer, problem, self.sense(), self.labels(), stats)
            .expect_err("an optimum is not a failure")
    }
}
