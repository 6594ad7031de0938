//! inline-lp.

use inline_lp::{LimitReason, Model, Options, SolveError};

use super::{Attempt, Claim, Loaded, Setup, Status};
use crate::mip::program::Program;
use crate::perturbation::Pivots;
use crate::timing::timed;

pub fn load(program: &Program, setup: &Setup) -> Loaded {
    let (model, options) = (program.to_model(), setup.options.clone());
    Box::new(move || solve(&model, &options))
}

pub fn solve(model: &Model, options: &Options) -> Attempt {
    let (result, seconds) = timed(|| model.solve_with(options));
    let stats = result
        .as_ref()
        .map_or_else(SolveError::stats, |best| Some(best.stats()));
    let nodes = stats.map_or(0, |stats| stats.nodes);
    let pivots = stats.map(Pivots::of).unwrap_or_default();
    let (status, bound, best) = match result {
        Ok(best) => (Status::Optimal, best.bound(), Some(best)),
        Err(SolveError::Infeasible(_)) => (Status::Infeasible, f64::INFINITY, None),
        Err(SolveError::Limit(limit)) if limit.reason() == LimitReason::Time => {
            (Status::Stopped, limit.bound(), limit.into_solution())
        }
        Err(error) => return Err(error.to_string()),
    };
    Ok(Claim {
        status,
        point: best.map(|best| model.variables().map(|v| best.value(v)).collect()),
        integrality: 0.0,
        bound,
        nodes,
        pivots,
        seconds,
    })
}
