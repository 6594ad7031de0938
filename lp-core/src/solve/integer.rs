//! An integer model, from the search to a checked answer.

use super::{answer, report};
use crate::control::{LimitReason, Limited, Monitor, Options, relative_gap};
use crate::mip::{self, Feature, SearchResult, SearchStatus, Settings};
use crate::model::{Model, Variable};
use crate::problem::tolerance::Tolerances;
use crate::problem::{Problem, Status, Vertex};
use crate::simplex::resting_vertex;
use crate::solution::{Basis, Limit, Numerical, Solution, SolveError};
use crate::sparse::Ball;
use crate::verify::{Accuracy, CheckedAnswer, Fault, Optimum, check_optimum};

const UNRESOLVED: &str = "a node of the search could be neither solved nor ruled out";

impl Options {
    /// Gives an integer search a point to start from. Missing integers are tried at zero, and a short
    /// search looks for better values. A start that cannot be completed, or a variable of another
    /// model, is ignored.
    ///
    /// ```
    /// # use lp_core::{Model, Options, variable};
    /// let mut model = Model::new();
    /// let trucks = model.add_variable(variable().min(0).integer());
    /// model.minimize(trucks);
    /// model.add_constraint((12 * trucks).geq(100));
    /// let best = model.solve_with(&Options::default().start([(trucks, 10.0)]))?;
    /// assert_eq!(best.value(trucks), 9.0);
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    pub fn start(mut self, values: impl IntoIterator<Item = (Variable, f64)>) -> Self {
        let values = values
            .into_iter()
            .map(|(variable, value)| (variable.parts(), value));
        self.search.start = values.collect();
        self
    }
}

impl Model {
    pub(super) fn solve_integer(
        &self,
        problem: &Problem<'_>,
        integer: &[bool],
        hint: Option<&Basis>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Solution, SolveError> {
        let (labels, sign) = (self.labels(), self.sense().sign());
        let is_own = |parts: [u32; 2]| {
            (parts[1] as usize) < integer.len()
                && labels.variable(parts[1] as usize).parts() == parts
        };
        let given = monitor
            .options
            .search
            .start
            .iter()
            .filter(|&&(parts, _)| is_own(parts));
        let mut start: Vec<(usize, f64)> = given
            .map(|&(parts, value)| (parts[1] as usize, value))
            .collect();
        if let Some(hint) = hint.filter(|_| start.is_empty()) {
            let known = hint
                .whole_values
                .iter()
                .filter(|&&(column, _)| column < integer.len());
            start.extend(known.map(|&(column, value)| (column, value as f64)));
        }
        let (found, Searched { bound, status }) = answer_integer(problem, integer, &start, monitor);
        match report(
            found,
            problem,
            self.sense(),
            labels,
            monitor.finished_stats(),
        ) {
            Ok(mut best) => {
                best.gap = relative_gap(sign * best.objective, bound, problem.constant);
                best.bound = sign * bound + 0.0;
                let columns = (0..integer.len()).filter(|&column| integer[column]);
                best.basis.whole_values = columns
                    .map(|column| (column, best.values[column] as i64))
                    .collect();
                match status {
                    SearchStatus::Limit(reason) => {
                        Err(SolveError::Limit(Box::new(Limit::at_best(best, reason))))
                    }
                    SearchStatus::Unresolved => Err(SolveError::Numerical(Box::new(Numerical {
                        cause: UNRESOLVED.to_owned(),
                        stats: best.stats,
                        best: Some(best),
                    }))),
                    _ => Ok(best),
                }
            }
            Err(SolveError::Limit(mut limit)) => {
                limit.bound = sign * bound + 0.0;
                Err(SolveError::Limit(limit))
            }
            Err(error) => Err(error),
        }
    }
}

/// What a search adds to an answer, as a minimisation.
#[derive(Clone, Debug)]
pub(crate) struct Searched {
    /// No point has a lower objective.
    pub(crate) bound: f64,
    /// Unless it is complete, an optimal answer is only its best point.
    pub(crate) status: SearchStatus,
}

/// Solves a problem whose `integer` columns must be whole. An `Infeasible` answer with no
/// multipliers says that only integrality fails.
pub(crate) fn answer_integer(
    problem: &Problem<'_>,
    integer: &[bool],
    start: &[(usize, f64)],
    monitor: &mut Monitor<'_>,
) -> (CheckedAnswer, Searched) {
    let mut settings = Settings {
        disabled: monitor.options.search.disabled,
        ..Settings::default()
    };
    if !monitor.options.presolve {
        settings = settings.without(Feature::Presolve);
    }
    answer_with(problem, integer, start, &settings, monitor)
}

/// [`answer_integer`] with a choice of methods.
pub(crate) fn answer_with(
    problem: &Problem<'_>,
    integer: &[bool],
    start: &[(usize, f64)],
    settings: &Settings,
    monitor: &mut Monitor<'_>,
) -> (CheckedAnswer, Searched) {
    let result = search(problem, integer, start, settings, monitor);
    let searched = Searched {
        bound: result.bound,
        status: result.status,
    };
    let best = result
        .best
        .and_then(|best| best.checked)
        .map(std::sync::Arc::unwrap_or_clone);
    let found = match (result.status, best) {
        (SearchStatus::Complete, None) => explain_infeasibility(problem, monitor),
        (SearchStatus::RelaxationUnbounded, _) => {
            unbounded_or_infeasible(problem, integer, settings, monitor)
        }
        (_, Some(best)) => CheckedAnswer::Optimal(best),
        (SearchStatus::Unresolved, None) => CheckedAnswer::Numerical(Fault::Abandoned(UNRESOLVED)),
        (SearchStatus::Limit(reason), None) => without_point(problem, reason),
    };
    (found, searched)
}

/// Runs the search, with the solver of linear programs as its referee.
pub(crate) fn search(
    problem: &Problem<'_>,
    integer: &[bool],
    start: &[(usize, f64)],
    settings: &Settings,
    monitor: &mut Monitor<'_>,
) -> SearchResult {
    mip::solve(problem, integer, start, (settings, &referee), monitor)
}

/// Solves and checks a linear program for the search.
fn referee(problem: &Problem<'_>, monitor: &mut Monitor<'_>) -> Limited<CheckedAnswer> {
    if let Some(optimum) = only_point(problem, monitor.options.tolerances()) {
        return Ok(CheckedAnswer::Optimal(optimum));
    }
    monitor.work += 30 * (problem.matrix.nonzeros() + problem.columns()) as u64;
    match answer(problem, None, monitor) {
        CheckedAnswer::Limit { reason, .. } if reason != LimitReason::Stall => Err(reason),
        answer => Ok(answer),
    }
}

/// The optimum of a problem whose columns are all fixed, if that point is plainly feasible.
fn only_point(problem: &Problem<'_>, tolerances: Tolerances) -> Option<Optimum> {
    (problem.column_lower == problem.column_upper).then_some(())?;
    // In doubled precision, since a cent can hide in the rounding of large terms.
    let mut activities = vec![Ball::ZERO; problem.rows()];
    let mut objective = Ball::read(problem.constant);
    let values = problem.column_lower.iter().map(|&value| Ball::read(value));
    for (column, value) in values.enumerate().filter(|(_, value)| !value.is_zero()) {
        objective = objective + Ball::read(problem.costs[column]) * value;
        for (row, coefficient) in problem.matrix.entries(column) {
            activities[row] = activities[row] + Ball::read(coefficient) * value;
        }
    }
    let may_hold = |(row, &activity): (usize, &Ball)| {
        (Ball::read(problem.row_lower[row]) - activity).least() <= 0.0
            && (activity - Ball::read(problem.row_upper[row])).least() <= 0.0
    };
    activities.iter().enumerate().all(may_hold).then_some(())?;
    let vertex = Vertex {
        values: problem.column_lower.to_vec(),
        duals: vec![0.0; problem.rows()],
        column_status: vec![Status::Lower; problem.columns()],
        row_status: vec![Status::Basic; problem.rows()],
    };
    let mut optimum = check_optimum(problem, vertex, tolerances).ok()?;
    optimum.objective = objective.value() + 0.0;
    if activities.iter().all(|activity| activity.is_exact()) {
        optimum.accuracy = Accuracy::Plain;
    }
    (optimum.accuracy == Accuracy::Plain).then_some(optimum)
}

/// No whole point exists. The relaxation gives a certificate if it has no point either.
fn explain_infeasibility(problem: &Problem<'_>, monitor: &mut Monitor<'_>) -> CheckedAnswer {
    match answer(&without_objective(problem), None, monitor) {
        proved if proved.is_infeasible() => proved,
        _ => CheckedAnswer::Infeasible {
            multipliers: Vec::new(),
        },
    }
}

/// With rational data, a ray of the relaxation leads from any whole point through others without
/// end (Meyer, 1974). So the problem is unbounded if it has a whole point at all.
fn unbounded_or_infeasible(
    problem: &Problem<'_>,
    integer: &[bool],
    settings: &Settings,
    monitor: &mut Monitor<'_>,
) -> CheckedAnswer {
    let ray = match answer(problem, None, monitor) {
        CheckedAnswer::Unbounded { ray, .. } => ray,
        CheckedAnswer::Optimal(_) => {
            return CheckedAnswer::Numerical(Fault::Abandoned(
                "a ray of the presolved model is not one of the model",
            ));
        }
        CheckedAnswer::Limit { reason, .. } => return without_point(problem, reason),
        other => return other,
    };
    monitor.hide_objective();
    let result = search(&without_objective(problem), integer, &[], settings, monitor);
    match (result.best, result.status) {
        (Some(point), _) => CheckedAnswer::Unbounded {
            values: point.values,
            ray,
        },
        (None, SearchStatus::Complete) => CheckedAnswer::Infeasible {
            multipliers: Vec::new(),
        },
        (None, SearchStatus::Limit(reason)) => without_point(problem, reason),
        (None, _) => CheckedAnswer::Numerical(Fault::Abandoned(
            "the relaxation is unbounded, and no whole point could be found or ruled out",
        )),
    }
}

pub(crate) fn without_objective<'a>(problem: &'a Problem<'_>) -> Problem<'a> {
    Problem {
        costs: vec![0.0; problem.columns()].into(),
        constant: 0.0,
        ..problem.borrowed()
    }
}

fn without_point(problem: &Problem<'_>, reason: LimitReason) -> CheckedAnswer {
    CheckedAnswer::Limit {
        reason,
        feasible: false,
        vertex: resting_vertex(problem),
    }
}
