//! The crossover crash, which starts the simplex method from a PDHG estimate:
//! which columns to work with, and which of them to make basic.

use crate::pdhg::Estimate;
use crate::problem::tolerance::{EXPLODED, Tolerances};
use crate::problem::{Problem, Status};
use crate::simplex::crash::crash_from;
use crate::simplex::pricing::Shortlist;
use crate::simplex::sifting::Sifting;
use crate::simplex::state::{Tableau, resting_status};
use crate::simplex::{Monitor, Outcome};

/// How the PDHG estimate sees one variable.
#[derive(Clone, Copy, Debug)]
struct Guess {
    /// The bound that it is nearer to.
    status: Status,
    /// Its distance from that bound if it looks basic, and otherwise minus its reduced cost's size.
    promise: f32,
}

impl Guess {
    fn new(value: f64, reduced_cost: f64, (lower, upper): (f64, f64), norm: f64) -> Self {
        let distance = (value - lower).min(upper - value);
        let status = match resting_status(lower, upper) {
            Status::Zero => Status::Zero,
            _ if value - lower <= upper - value => Status::Lower,
            _ => Status::Upper,
        };
        let promise = match () {
            () if lower == upper => f64::NEG_INFINITY,
            () if distance > 0.0 => distance * norm,
            () => -reduced_cost.abs() / norm,
        };
        Self {
            status,
            promise: promise as f32,
        }
    }
}

/// Solves the problem from the PDHG estimate's advice.
pub(super) fn solve(
    problem: &Problem<'_>,
    estimate: Estimate,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> Outcome {
    let columns: Vec<Guess> = (0..problem.columns())
        .map(|column| {
            let square: f64 = problem
                .matrix
                .line(column)
                .1
                .iter()
                .map(|entry| entry * entry)
                .sum();
            let bounds = (problem.column_lower[column], problem.column_upper[column]);
            Guess::new(
                estimate.values[column],
                estimate.reduced_costs[column],
                bounds,
                (1.0 + square).sqrt(),
            )
        })
        .collect();
    let rows = problem
        .activities(&estimate.values)
        .into_iter()
        .enumerate()
        .map(|(row, activity)| {
            let (dual, bounds) = (
                estimate.duals[row],
                (problem.row_lower[row], problem.row_upper[row]),
            );
            let priced_bound = if dual > 0.0 { bounds.0 } else { bounds.1 };
            Guess::new(
                if dual != 0.0 && priced_bound.is_finite() {
                    priced_bound
                } else {
                    activity
                },
                dual,
                bounds,
                1.0,
            )
        });

    // Every column that looks basic, and the nearest misses.
    let mut members = Vec::new();
    let mut near = Shortlist::new(problem.rows() / 4);
    for (column, guess) in columns.iter().enumerate() {
        if guess.promise > 0.0 {
            members.push(column as u32)
        } else {
            near.offer(column, guess.promise)
        }
    }
    members.extend(near.take());
    members.sort_unstable();

    let guesses: Vec<Guess> = members
        .iter()
        .map(|&column| columns[column as usize])
        .chain(rows)
        .collect();
    let statuses = columns.into_iter().map(|guess| guess.status).collect();
    let set = Sifting::guided(
        problem,
        statuses,
        members,
        estimate.reduced_costs,
        monitor.options.seed,
    );
    set.solve(
        |part, monitor| first_tableau(part, &guesses, monitor),
        tolerances,
        monitor,
    )
}

/// Makes the most promising variables basic. They can be so nearly dependent that the values
/// explode, and a triangular basis is the fallback for that.
fn first_tableau(problem: &Problem<'_>, guesses: &[Guess], monitor: &mut Monitor<'_>) -> Tableau {
    let mut statuses: Vec<Status> = guesses.iter().map(|guess| guess.status).collect();
    let off_basis = statuses[..problem.columns()].to_vec();
    let mut best = Shortlist::new(problem.rows());
    guesses
        .iter()
        .enumerate()
        .for_each(|(variable, guess)| best.offer(variable, guess.promise));
    best.take()
        .for_each(|variable| statuses[variable as usize] = Status::Basic);
    let mut tableau = Tableau::new(problem, statuses.into_iter());
    if tableau.condition(monitor).is_ok() && tableau.primal_infeasibility() < EXPLODED {
        return tableau;
    }
    /// Outweighs the crash's own penalties.
    const PREFERENCE: f64 = 10.0;
    let penalty = |column: usize| {
        if guesses[column].promise > 0.0 {
            -PREFERENCE
        } else {
            0.0
        }
    };
    Tableau::new(problem, crash_from(problem, off_basis, penalty).into_iter())
}
