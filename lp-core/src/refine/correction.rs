//! The correction problem: the same LP, seen from a basic solution and magnified until that
//! solution's misses are large enough for the simplex method to see.

use super::basis::unit;
use super::solution::BasicSolution;
use crate::control::Monitor;
use crate::problem::tolerance::{LARGEST_CORRECTION_COST, MAGNIFICATIONS};
use crate::problem::{Problem, Status};
use crate::scale::Scaling;
use crate::simplex::{self, SimplexHalt, SimplexProof, Start};

/// Pivots the misses of `solution` away and updates `statuses`. A certificate is in scaled units.
pub(super) fn correct(
    problem: &Problem<'_>,
    scaling: &Scaling,
    solution: &BasicSolution,
    statuses: &mut [Status],
    monitor: &mut Monitor<'_>,
) -> Result<SimplexProof, SimplexHalt> {
    let (rows, variables) = (problem.rows(), 0..statuses.len());
    let units: Vec<f64> = variables.clone().map(|v| unit(scaling, v)).collect();
    let magnification = |miss: &dyn Fn(usize) -> f64| {
        let largest = variables.clone().map(miss).fold(0.0, f64::max);
        let [least, most] = MAGNIFICATIONS;
        match largest {
            0.0 => least,
            _ => largest.recip().clamp(least, most),
        }
    };
    let primal = magnification(&|v| solution.violation(v) / units[v]);
    let dual =
        scaling.objective * magnification(&|v| solution.gain(v) * units[v] * scaling.objective);

    let rooms = |side: usize, sign: f64| {
        let pairs = solution.rooms.iter().zip(&units);
        pairs.map(move |(room, unit)| sign * room[side] / unit * primal)
    };
    let costs = (solution.reduced_costs.iter().zip(&units)).map(|(cost, unit)| {
        (cost * unit * dual).clamp(-LARGEST_CORRECTION_COST, LARGEST_CORRECTION_COST)
    });
    // The activities become columns, because here they have costs.
    let correction = Problem {
        matrix: scaling.apply(problem).matrix.with_logicals(rows),
        costs: costs.collect(),
        constant: 0.0,
        column_lower: rooms(0, -1.0).collect(),
        column_upper: rooms(1, 1.0).collect(),
        row_lower: vec![0.0; rows].into(),
        row_upper: vec![0.0; rows].into(),
    };
    let start = [statuses, &vec![Status::Lower; rows][..]].concat();
    (monitor.objective_scale, monitor.constant) = (primal * dual, solution.objective(problem));
    let tolerances = monitor.options.tolerances();
    let outcome = simplex::solve(&correction, Start::Warm(&start), tolerances, monitor);

    for (variable, &status) in outcome.vertex.column_status.iter().enumerate() {
        // Far from both bounds, a variable stays where it was. Only at zero is that a vertex.
        let [down, up] = solution.rooms[variable];
        statuses[variable] = match status {
            Status::Zero if solution.values[variable].high != 0.0 && down.min(up).is_finite() => {
                Status::towards(down - up)
            }
            _ => status,
        };
    }
    let equations = outcome.vertex.row_status.iter();
    for (status, &equation) in statuses[problem.columns()..].iter_mut().zip(equations) {
        if equation == Status::Basic {
            *status = Status::Basic;
        }
    }
    outcome.ending
}
