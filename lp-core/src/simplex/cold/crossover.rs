//! The crossover, which turns a PDHG estimate into a basis for the simplex method to start from.

use super::course::Course;
use super::push::push_to_vertex;
use crate::control::Monitor;
use crate::pdhg::Estimate;
use crate::problem::tolerance::{AMPLIFIED, EXPLODED};
use crate::problem::{Problem, Status};
use crate::simplex::plan::Opening;
use crate::simplex::pricing::Shortlist;
use crate::simplex::sifting::{Sifting, is_wide};
use crate::simplex::state::{Tableau, resting_status};

/// How the estimate sees one variable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guess {
    pub(super) value: f64,
    /// Zero unless the value is on a bound that this sign suits.
    pub(super) reduced_cost: f64,
    /// The bound that the value is nearer to.
    pub(super) status: Status,
    /// How likely the variable is to be basic: its distance from that bound or, if it is on the
    /// bound, minus the size of its reduced cost.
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
        let is_held = distance <= 0.0 && (reduced_cost > 0.0) == (status == Status::Lower);
        Self {
            value: value.max(lower).min(upper),
            reduced_cost: if is_held || lower == upper {
                reduced_cost
            } else {
                0.0
            },
            status,
            promise: promise as f32,
        }
    }

    pub(super) fn is_interior(&self) -> bool {
        self.promise > 0.0
    }

    fn of_column(problem: &Problem<'_>, estimate: &Estimate, column: usize) -> Self {
        let entries = problem.matrix.line(column).1;
        let square: f64 = entries.iter().map(|entry| entry * entry).sum();
        let bounds = (problem.column_lower[column], problem.column_upper[column]);
        let (value, reduced_cost) = (estimate.values[column], estimate.reduced_costs[column]);
        Self::new(value, reduced_cost, bounds, (1.0 + square).sqrt())
    }

    /// A row with a dual is taken to be at the limit that the dual prices.
    fn of_row(problem: &Problem<'_>, row: usize, activity: f64, dual: f64) -> Self {
        let limits = (problem.row_lower[row], problem.row_upper[row]);
        let priced = if dual > 0.0 { limits.0 } else { limits.1 };
        let is_priced = dual != 0.0 && priced.is_finite();
        Self::new(if is_priced { priced } else { activity }, dual, limits, 1.0)
    }
}

/// Whether the estimate is near enough to a vertex. A vertex has no more nonzero duals than there
/// are columns, and each one beyond that needs a push.
fn is_practical(problem: &Problem<'_>, estimate: &Estimate) -> bool {
    const MOST_DUALS_PER_COLUMN: usize = 8;
    let duals = estimate.duals.iter().filter(|&&dual| dual != 0.0).count();
    duals <= MOST_DUALS_PER_COLUMN * problem.columns()
}

/// The course that starts from an estimate, unless that leads to no sound basis. On a wide problem,
/// it works with the columns that are off their bounds and those whose reduced costs are nearest to
/// zero.
pub(super) fn course<'a>(
    problem: &'a Problem<'a>,
    estimate: Estimate,
    monitor: &mut Monitor<'_>,
) -> Option<Course<'a>> {
    if !is_practical(problem, &estimate) {
        return None;
    }
    let columns = (0..problem.columns()).map(|column| Guess::of_column(problem, &estimate, column));
    let activities = problem.activities(&estimate.values).into_iter().enumerate();
    let rows = activities
        .map(|(row, activity)| Guess::of_row(problem, row, activity, estimate.duals[row]));
    if !is_wide(problem) {
        let guesses: Vec<Guess> = columns.chain(rows).collect();
        let (tableau, opening) = first_tableau(problem, &guesses, monitor)?;
        return Some(Course::whole(tableau, opening));
    }
    let (mut members, mut statuses) = (Vec::new(), Vec::with_capacity(problem.columns()));
    let mut near = Shortlist::new(problem.rows());
    for (column, guess) in columns.enumerate() {
        statuses.push(guess.status);
        if guess.is_interior() {
            members.push(column as u32);
        } else {
            near.offer(column, guess.promise);
        }
    }
    members.extend(near.take());
    members.sort_unstable();
    let of_member = |&column: &u32| Guess::of_column(problem, &estimate, column as usize);
    let guesses: Vec<Guess> = members.iter().map(of_member).chain(rows).collect();
    let (guide, seed) = (estimate.reduced_costs, monitor.options.seed);
    let mut sifting = Sifting::guided(problem, statuses, members, guide, seed);
    let (tableau, opening) = first_tableau(&sifting.part(), &guesses, monitor)?;
    sifting.start(tableau, opening);
    Some(Course::Columns(Box::new(sifting)))
}

/// Makes the most promising variables basic, and pushes the rest to their bounds. `None` if those
/// variables are so nearly dependent that their values explode.
fn first_tableau(
    problem: &Problem<'_>,
    guesses: &[Guess],
    monitor: &mut Monitor<'_>,
) -> Option<(Tableau, Opening)> {
    let mut statuses: Vec<Status> = guesses.iter().map(|guess| guess.status).collect();
    let mut best = Shortlist::new(problem.rows());
    for (variable, guess) in guesses.iter().enumerate() {
        best.offer(variable, guess.promise);
    }
    for variable in best.take() {
        statuses[variable as usize] = Status::Basic;
    }
    let mut tableau = Tableau::new(problem, statuses.into_iter());
    tableau.condition(monitor).ok()?;
    let opening = match tableau.primal_infeasibility() {
        violation if violation < AMPLIFIED => Opening::ShiftedDual,
        // Such a basis amplifies the error in the duals too, and the shifts would swamp the costs.
        violation if violation < EXPLODED => Opening::Primal,
        _ => return None,
    };
    push_to_vertex(&mut tableau, guesses, monitor);
    Some((tableau, opening))
}
