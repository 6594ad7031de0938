//! HiGHS's simplex on one thread, through the `highs` crate.

use std::num::NonZeroU32;

use highs::{Col, ColProblem, HighsModelStatus, Model, RowProblem, Sense, SolvedModel};

use super::{Answer, Attempt, Loaded, Point, TIMED_OUT};
use crate::arrays::Arrays;
use crate::instance::Instance;
use crate::settings::Settings;
use crate::timing::{Run, timed};

pub fn load<const PRESOLVE: bool>(instance: &Instance, settings: &Settings) -> Loaded {
    let model = model(&instance.arrays, PRESOLVE, settings);
    Box::new(move || answer(timed(|| model.solve())))
}

pub fn model(arrays: &Arrays, presolve: bool, settings: &Settings) -> Model {
    let mut problem = ColProblem::new();
    let rows = arrays.rows.iter();
    let rows: Vec<_> = rows.map(|limits| problem.add_row(limits.clone())).collect();
    for column in &arrays.columns {
        let entries = column.entries.iter().map(|&(row, a)| (rows[row], a));
        problem.add_column(column.cost, column.bounds.clone(), entries);
    }
    let mut model = problem.optimise(Sense::Minimise);
    model.set_option("solver", "simplex");
    model.set_option("time_limit", settings.time_limit.as_secs_f64());
    model.set_threads(NonZeroU32::MIN);
    if !presolve {
        model.set_option("presolve", "off");
    }
    model
}

/// Handles to a model's first columns. They are bare indices, which only a `RowProblem` hands out.
pub fn columns(count: usize) -> Vec<Col> {
    let mut problem = RowProblem::new();
    (0..count).map(|_| problem.add_column(0.0, 0..)).collect()
}

/// Reads the result of a timed solve.
pub fn answer((solved, seconds): (SolvedModel, f64)) -> Attempt {
    read(&solved, seconds)
}

/// [`answer`], for a model that is to be used again.
pub fn read(solved: &SolvedModel, seconds: f64) -> Attempt {
    match solved.status() {
        HighsModelStatus::Optimal => Ok(Answer {
            run: Run {
                seconds,
                iterations: solved.simplex_iteration_count().try_into().ok(),
            },
            point: Point::Values(solved.get_solution().columns().to_vec()),
        }),
        HighsModelStatus::ReachedTimeLimit => Err(TIMED_OUT.to_owned()),
        status => Err(format!("{status:?}")),
    }
}
