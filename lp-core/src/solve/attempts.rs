//! Scale, simplex, unscale, verify; and what to try when the check fails.

use crate::control::{LimitReason, Monitor};
use crate::problem::tolerance::{PROOF_MARGIN, Tolerances, ZERO_TOLERANCES};
use crate::problem::{Problem, Status, Vertex};
use crate::scale::Scaling;
use crate::simplex::{self, SimplexHalt, SimplexProof, SimplexRun, Start, resting_vertex};
use crate::sparse::kept_if;
use crate::verify::{
    CheckedAnswer, Fault, Optimum, check_farkas, check_optimum, check_point, check_ray,
};

/// One run of the simplex method. Each goes on from the basis where the last one ended.
#[derive(Clone, Copy, Debug)]
struct Attempt {
    /// Whether to scale as the options say, or to do the opposite.
    scale_as_asked: bool,
    /// How many times the working tolerances are tightened.
    tightenings: usize,
    /// Whether the dual method may run. Phase 1 gives a second opinion on infeasibility.
    dual: bool,
}

#[rustfmt::skip]
const ATTEMPTS: [Attempt; 6] = [
    Attempt { scale_as_asked: true, tightenings: 0, dual: true },
    Attempt { scale_as_asked: true, tightenings: 1, dual: true },
    Attempt { scale_as_asked: true, tightenings: 2, dual: false },
    Attempt { scale_as_asked: false, tightenings: 1, dual: true },
    Attempt { scale_as_asked: false, tightenings: 3, dual: false },
    Attempt { scale_as_asked: true, tightenings: 4, dual: false },
];

/// Runs the attempts in turn until one gives an answer that passes its check. The statuses of the
/// last basis come with it, unless it holds them itself.
pub(crate) fn attempt_until_verified(
    problem: &Problem<'_>,
    mut statuses: Option<Vec<Status>>,
    monitor: &mut Monitor<'_>,
) -> (CheckedAnswer, Vec<Status>) {
    let asked = monitor.options.tolerances();
    // An optimum that passed, held while tighter tolerances try to better it.
    let mut rough_optimum = None;
    let mut first_fault = None;
    for attempt in ATTEMPTS {
        let start = match &statuses {
            None => Start::Cold,
            Some(statuses) if attempt.tightenings == 0 => Start::Changed(statuses),
            Some(statuses) if attempt.dual => Start::Warm(statuses),
            Some(statuses) => Start::Primal(statuses),
        };
        let Some((outcome, scaling)) = run_scaled(problem, start, attempt, monitor) else {
            let vertex = resting_vertex(problem);
            return (
                stopped(problem, LimitReason::Time, vertex, false, asked),
                Vec::new(),
            );
        };
        let needs_polish = |optimum: &Optimum| match attempt.tightenings {
            0 => outcome.rough || optimum.is_loose,
            1 => optimum.is_loose && attempt.scale_as_asked,
            _ => false,
        };
        match (
            check(problem, &outcome, &scaling, asked),
            rough_optimum.take(),
        ) {
            (Ok(CheckedAnswer::Optimal(optimum)), _) if needs_polish(&optimum) => {
                statuses = Some(optimum.vertex.statuses());
                rough_optimum = Some(optimum);
            }
            (Ok(CheckedAnswer::Limit { .. }) | Err(_), Some(optimum)) => {
                return (CheckedAnswer::Optimal(optimum), Vec::new());
            }
            (Ok(answer @ CheckedAnswer::Optimal(_)), _) => return (answer, Vec::new()),
            (Ok(answer), _) => return (answer, outcome.vertex.statuses()),
            (Err(fault), None) => {
                monitor.stats.recoveries += 1;
                first_fault.get_or_insert(fault);
                statuses = Some(outcome.vertex.statuses());
            }
        }
    }
    let fault = first_fault.unwrap_or(Fault::Unconvincing);
    (
        CheckedAnswer::Numerical(fault),
        statuses.unwrap_or_default(),
    )
}

/// Runs the simplex method once. The outcome is in scaled units. There is none if time runs out
/// before a cold start, which is slow to set up on a huge problem and has nothing to lose.
fn run_scaled(
    problem: &Problem<'_>,
    start: Start<'_>,
    attempt: Attempt,
    monitor: &mut Monitor<'_>,
) -> Option<(SimplexRun, Scaling)> {
    let deadline = monitor.deadline;
    let in_time = || (!matches!(start, Start::Cold) || !deadline.has_passed()).then_some(());
    in_time()?;
    let tolerances = (0..attempt.tightenings)
        .fold(monitor.options.tolerances(), |tolerances, _| {
            tolerances.tightened()
        });
    let scaling = match start {
        _ if monitor.options.scaling != attempt.scale_as_asked => Scaling::none(problem),
        Start::Changed(_) => Scaling::choose_quickly(problem, &monitor.deadline),
        _ => Scaling::choose(problem, &monitor.deadline),
    };
    (monitor.objective_scale, monitor.constant) = (scaling.objective, problem.constant);
    let scaled = scaling.apply(problem);
    in_time()?;
    let outcome = simplex::solve(&scaled, start, tolerances, monitor);
    Some((outcome, scaling))
}

/// Checks an outcome in the original units.
pub(super) fn check(
    problem: &Problem<'_>,
    outcome: &SimplexRun,
    scaling: &Scaling,
    tolerances: Tolerances,
) -> Result<CheckedAnswer, Fault> {
    let unscaled = |zero: f64| {
        let mut vertex = outcome.vertex.clone();
        let entries = vertex.values.iter_mut().chain(&mut vertex.duals);
        entries.for_each(|entry| *entry = kept_if(entry.abs() >= zero || entry.is_nan(), *entry));
        scaling.unscale(&mut vertex);
        vertex
    };
    match &outcome.ending {
        Ok(SimplexProof::Optimal) => first_passing(|zero| {
            check_optimum(problem, unscaled(zero), tolerances).map_err(|(fault, _)| fault)
        })
        .map(CheckedAnswer::Optimal),
        Ok(SimplexProof::Infeasible(multipliers)) => {
            let multipliers = check_farkas(problem, multipliers, |multipliers| {
                scaling.unscale_duals(multipliers)
            })?;
            Ok(CheckedAnswer::Infeasible { multipliers })
        }
        Ok(SimplexProof::Unbounded(ray)) => {
            let values = first_passing(|zero| {
                let mut values = unscaled(zero).values;
                check_point(problem, &mut values, tolerances.primal).map(|_| values)
            })?;
            Ok(CheckedAnswer::Unbounded {
                values,
                ray: check_ray(problem, ray, |ray| scaling.unscale_columns(ray))?,
            })
        }
        &Err(SimplexHalt::Limit(reason)) => Ok(stopped(
            problem,
            reason,
            unscaled(ZERO_TOLERANCES[0]),
            outcome.feasible,
            tolerances,
        )),
        &Err(SimplexHalt::Trouble(cause)) => Err(Fault::Abandoned(cause)),
        Err(SimplexHalt::Paused | SimplexHalt::OutOfWork) => {
            Err(Fault::Abandoned("the run was left unfinished"))
        }
    }
}

/// Retries the check, rounding ever larger entries to zero.
fn first_passing<T>(check: impl Fn(f64) -> Result<T, Fault>) -> Result<T, Fault> {
    check(ZERO_TOLERANCES[0]).or_else(|fault| {
        ZERO_TOLERANCES[1..]
            .iter()
            .find_map(|&zero| check(zero).ok())
            .ok_or(fault)
    })
}

/// The answer of a solve that a limit stopped at `vertex`. Large values can hide a violation from
/// the check, so a point that is not `believed_feasible` is allowed nothing but rounding.
pub(super) fn stopped(
    problem: &Problem<'_>,
    reason: LimitReason,
    mut vertex: Vertex,
    believed_feasible: bool,
    tolerances: Tolerances,
) -> CheckedAnswer {
    let tolerance = if believed_feasible {
        tolerances.primal
    } else {
        PROOF_MARGIN
    };
    let feasible = check_point(problem, &mut vertex.values, tolerance).is_ok();
    CheckedAnswer::Limit {
        reason,
        feasible,
        vertex,
    }
}
