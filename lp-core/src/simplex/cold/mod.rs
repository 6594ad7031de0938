//! Solving with no basis to start from.
//!
//! The simplex method runs first, and most solves end there. In one that proves costly, it takes
//! turns with PDHG, and starts again from PDHG's estimate whenever that has become much better.

mod course;
mod crossover;
mod push;
mod row_sifting;
#[cfg(test)]
mod tests;

use super::sifting::is_wide;
use super::{SimplexHalt, SimplexRun};
use crate::control::Monitor;
use crate::pdhg::{Pdhg, pass_work};
use crate::problem::Problem;
use crate::problem::tolerance::Tolerances;
use course::{Course, may_take_shortcuts};

/// The simplex method's first turn lasts as long as this many passes of PDHG would.
const FIRST_TURN: u64 = 300;

/// No turn is shorter than this much work, which takes about a fiftieth of a second.
const LEAST_TURN: u64 = 20_000_000;

/// The simplex method looks nearly done if it has made this many pivots for each infeasibility that
/// is left. It then gets another turn at once.
const NEARLY_DONE: usize = 4;

/// How often it may look so in one solve.
const MOST_EXTENSIONS: usize = 2;

/// The passes in PDHG's first turn.
const FIRST_PASSES: usize = 600;

/// The simplex method's second turn is this many times as long as its first.
const SECOND_TURN: u64 = 8;

/// Each later turn is this many times as long as the one before.
const TURN_GROWTH: u64 = 4;

/// After its first turn, PDHG gets one unit of work for this many of the simplex method's.
const PDHG_SHARE: u64 = 2;

/// An estimate with a larger error than this misleads.
const USABLE: f64 = 0.1;

/// The same for a wide problem, where the estimate also decides which columns are left aside.
const USABLE_IF_WIDE: f64 = 0.02;

/// PDHG is given up if a turn leaves a larger error than this.
const HOPELESS: f64 = 0.2;

/// To be worth another new start, an estimate's error must have shrunk by this factor.
const MUCH_BETTER: f64 = 0.2;

/// An estimate needs no more passes once its error is below this times the passes that it has
/// taken in its first turn. So one that converges quickly is taken further.
const SHARP_PER_PASS: f64 = 1e-6;

pub(super) fn solve(
    problem: &Problem<'_>,
    tolerances: Tolerances,
    monitor: &mut Monitor<'_>,
) -> SimplexRun {
    let mut course = Course::first(problem, monitor.options);
    let pass_work = pass_work(problem);
    let first_turn = LEAST_TURN.max(FIRST_TURN * pass_work);
    let mut turn = may_take_shortcuts(monitor.options).then_some(first_turn);
    let (mut pdhg, mut passes) = (None, FIRST_PASSES);
    let mut wanted = if is_wide(problem) {
        USABLE_IF_WIDE
    } else {
        USABLE
    };
    let (first_iteration, mut extensions) = (monitor.stats.iterations, 0);
    let mut may_hand_over = course.is_dual();
    let mut best: Option<SimplexRun> = None;
    loop {
        monitor.limit_work(turn);
        let outcome = course.run(tolerances, monitor);
        monitor.limit_work(None);
        if let Some(outcome) = outcome {
            match outcome.ending {
                Err(SimplexHalt::OutOfWork) => best = Some(better(problem, outcome, best)),
                Err(SimplexHalt::Limit(_)) => return better(problem, outcome, best),
                Err(SimplexHalt::Trouble(_)) if std::mem::take(&mut may_hand_over) => {
                    monitor.stats.recoveries += 1;
                    (course, turn) = (Course::primal(problem, monitor.options), None);
                    continue;
                }
                _ => return outcome,
            }
        }
        let pivots = (monitor.stats.iterations - first_iteration) as usize;
        let left = course.infeasibilities(tolerances);
        if extensions < MOST_EXTENSIONS && left.is_some_and(|left| NEARLY_DONE * left < pivots) {
            extensions += 1;
            continue;
        }
        let method = pdhg.get_or_insert_with(|| Pdhg::new(problem));
        let is_sharp = advance(method, passes, pass_work, monitor);
        let error = method.error;
        let estimate =
            (error < wanted && monitor.permit().is_ok()).then(|| method.estimate(problem));
        let next = turn
            .unwrap_or(0)
            .saturating_mul(TURN_GROWTH)
            .max(SECOND_TURN * first_turn);
        (turn, passes) = (
            Some(next),
            method.passes + (next / pass_work / PDHG_SHARE) as usize,
        );
        if is_sharp || error > HOPELESS {
            (turn, pdhg) = (None, None);
        }
        let Some(estimate) = estimate else { continue };
        let work = monitor.work;
        if let Some(restarted) = crossover::course(problem, estimate, monitor) {
            (course, wanted) = (restarted, MUCH_BETTER * error);
            // The new start gets time to repay its cost.
            turn = turn.map(|turn| turn.max(2 * (monitor.work - work)));
        } else {
            (turn, pdhg) = (None, None);
        }
    }
}

/// Runs PDHG until it has made this many passes in all. Returns whether it needs no more.
fn advance(pdhg: &mut Pdhg, passes: usize, pass_work: u64, monitor: &mut Monitor<'_>) -> bool {
    let before = pdhg.passes;
    let is_sharp = |pdhg: &Pdhg| pdhg.error < SHARP_PER_PASS * pdhg.passes.min(FIRST_PASSES) as f64;
    while pdhg.passes < passes && !is_sharp(pdhg) && monitor.permit().is_ok() {
        pdhg.advance(passes, || {
            monitor.report();
            monitor.permit().is_ok()
        });
        monitor.report();
    }
    monitor.work += (pdhg.passes - before) as u64 * pass_work;
    is_sharp(pdhg)
}

/// The `last` outcome, or its ending with an `earlier` point if that was better. A limit thus
/// returns the best point so far, even from before a new start.
fn better(problem: &Problem<'_>, last: SimplexRun, earlier: Option<SimplexRun>) -> SimplexRun {
    let standing = |outcome: &SimplexRun| match outcome.feasible {
        true => problem.objective(&outcome.vertex.values),
        false => f64::INFINITY,
    };
    match earlier {
        Some(earlier) if standing(&earlier) < standing(&last) => SimplexRun {
            ending: last.ending,
            ..earlier
        },
        _ => last,
    }
}
