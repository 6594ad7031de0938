//! HiGHS on one thread, through the `highs` crate.

use std::num::NonZeroU32;

use highs::{ColProblem, HighsModelStatus, HighsSolutionStatus, Sense};

use super::{Claim, Loaded, Setup, Status};
use crate::mip::GAP;
use crate::mip::program::Program;
use crate::timing::timed;

pub fn load(program: &Program, setup: &Setup) -> Loaded {
    let mut problem = ColProblem::new();
    let rows = program.arrays.rows.iter();
    let rows: Vec<_> = rows.map(|limits| problem.add_row(limits.clone())).collect();
    for (column, &integer) in program.arrays.columns.iter().zip(&program.integer) {
        let entries = column.entries.iter().map(|&(row, a)| (rows[row], a));
        problem.add_column_with_integrality(column.cost, column.bounds.clone(), entries, integer);
    }
    let mut model = problem.optimise(Sense::Minimise);
    model.set_option("mip_rel_gap", GAP);
    model.set_option("time_limit", setup.limit.as_secs_f64());
    model.set_threads(NonZeroU32::MIN);
    let constant = program.arrays.constant;
    Box::new(move || {
        let (solved, seconds) = timed(|| model.solve());
        let status = match solved.status() {
            HighsModelStatus::Optimal => Status::Optimal,
            HighsModelStatus::Infeasible => return Ok(Claim::new(Status::Infeasible, seconds)),
            HighsModelStatus::ReachedTimeLimit => Status::Stopped,
            status => return Err(format!("{status:?}")),
        };
        let has_point = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
        let bound = solved.double_info_value(c"mip_dual_bound");
        Ok(Claim {
            point: has_point.then(|| solved.get_solution().columns().to_vec()),
            bound: constant + bound.unwrap_or(f64::NEG_INFINITY),
            ..Claim::new(status, seconds)
        })
    })
}
