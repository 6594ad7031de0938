//! microlp, the other integer solver in pure Rust.

use microlp::{Error, OptimizationDirection, Problem, SolveOptions, TerminationReason};

use super::{Claim, Loaded, Setup, Status};
use crate::mip::GAP;
use crate::mip::program::Program;
use crate::solvers::microlp::add_rows;
use crate::timing::timed;

pub fn load(program: &Program, setup: &Setup) -> Loaded {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let columns = program.arrays.columns.iter().zip(&program.integer);
    let variables = columns.map(|(column, &integer)| {
        let (lower, upper) = column.bounds.clone().into_inner();
        // Its integers have 32-bit bounds, at which the casts saturate.
        let whole = (lower.ceil() as i32, upper.floor() as i32);
        match integer {
            true => problem.add_integer_var(column.cost, whole),
            false => problem.add_var(column.cost, (lower, upper)),
        }
    });
    let variables: Vec<_> = variables.collect();
    add_rows(&mut problem, &variables, &program.arrays);
    let mut options = SolveOptions::default();
    (options.time_limit, options.mip_gap) = (Some(setup.limit), GAP);
    Box::new(move || {
        let (result, seconds) = timed(|| problem.solve_with(options));
        let outcome = match result {
            Ok(outcome) => outcome,
            Err(Error::Infeasible) => return Ok(Claim::new(Status::Infeasible, seconds)),
            Err(error) => return Err(error.to_string()),
        };
        let Some(solution) = outcome.solution() else {
            return Ok(Claim::new(Status::Stopped, seconds));
        };
        let status = match solution.termination_reason() {
            TerminationReason::TimeLimit => Status::Stopped,
            _ => Status::Optimal,
        };
        Ok(Claim {
            point: Some(solution.iter().map(|(_, value)| value).collect()),
            ..Claim::new(status, seconds)
        })
    })
}
