//! The choice between going on with the engine and solving from the start.

use super::mirror::Mirror;
use crate::control::Monitor;
use crate::lp::{Engine, Termination};
use crate::problem::{Problem, Status};
use crate::simplex::Budget;
use crate::solve::answer;
use crate::solve::attempts::check;
use crate::solve::confirm::confirm;
use crate::solve::pipeline::crossed_bounds;
use crate::verify::CheckedAnswer;

/// What a cold solve costs beyond the work that it counts, for each nonzero, row and column.
const SETUP_WORK: u64 = 100;

/// A warm solve is never given up before this much work, which takes about a millisecond.
const LEAST_WORK: u64 = 1_000_000;

/// Gives proved answers for a sequence of related problems.
#[derive(Clone, Debug, Default)]
pub(crate) struct WarmSolver {
    mirror: Option<Mirror>,
    /// The work of the last cold solve, if one has run to its end.
    cold_work: Option<u64>,
}

impl WarmSolver {
    /// A solver that starts from these statuses of the problem's columns and then its rows.
    pub(crate) fn at(
        problem: &Problem<'_>,
        row_ids: &[usize],
        statuses: Option<Vec<Status>>,
        monitor: &Monitor<'_>,
    ) -> Self {
        let mirror = statuses.map(|start| Mirror::new(problem, row_ids, Some(start), monitor));
        Self {
            mirror,
            cold_work: None,
        }
    }

    /// Solves a problem. The `row_ids` rise, and a row keeps its id from one problem to the next.
    /// Wrong ids only cost time.
    pub(crate) fn answer(
        &mut self,
        problem: &Problem<'_>,
        row_ids: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> CheckedAnswer {
        if let Some(crossed) = crossed_bounds(problem) {
            return CheckedAnswer::Crossed(crossed);
        }
        let mut start = None;
        let mirror = self.mirror.take();
        if let Some(mut mirror) = mirror.and_then(|old| old.follow(problem, row_ids, monitor)) {
            let size = (problem.matrix.nonzeros() + problem.rows() + problem.columns()) as u64;
            let allowed = (self.cold_work).map(|work| LEAST_WORK + SETUP_WORK * size + work);
            monitor.limit_work(allowed);
            let termination = go_on(&mut mirror.engine, monitor);
            monitor.limit_work(None);
            if let Some(answer) = proved(&mut mirror.engine, termination, problem, monitor) {
                self.mirror = Some(mirror);
                return answer;
            } else if termination != Termination::Trouble {
                // A basis that was too costly or too ill-conditioned is no help.
                monitor.stats.recoveries += 1;
                start = Some(mirror.statuses());
            }
        }
        let (is_cold, work) = (start.is_none(), monitor.work);
        let answer = answer(problem, start.clone(), monitor);
        if is_cold {
            let is_stopped = matches!(answer, CheckedAnswer::Limit { .. });
            self.cold_work = (!is_stopped).then_some(monitor.work - work);
        }
        let statuses = match &answer {
            CheckedAnswer::Optimal(optimum) => Some(optimum.vertex.statuses()),
            CheckedAnswer::Limit { vertex, .. } => Some(vertex.statuses()),
            _ => start,
        };
        self.mirror = Some(Mirror::new(problem, row_ids, statuses, monitor));
        answer
    }
}

/// Solves from where the engine stands, and polishes an optimum that leans on the tolerances.
fn go_on(engine: &mut Engine, monitor: &mut Monitor<'_>) -> Termination {
    let tolerances = engine.tolerances;
    let mut termination = engine.solve(Budget::UNLIMITED, monitor);
    if termination == Termination::Optimal && engine.is_rough() {
        engine.tolerances = tolerances.tightened();
        termination = engine.solve(Budget::UNLIMITED, monitor);
        engine.tolerances = tolerances;
    }
    termination
}

/// The engine's answer, if it can be proved.
fn proved(
    engine: &mut Engine,
    termination: Termination,
    problem: &Problem<'_>,
    monitor: &mut Monitor<'_>,
) -> Option<CheckedAnswer> {
    let tolerances = engine.tolerances;
    let (outcome, scaling) = engine.outcome(termination);
    let (answer, statuses) = match check(problem, &outcome, &scaling, tolerances).ok()? {
        CheckedAnswer::Optimal(optimum) if optimum.is_loose => return None,
        answer @ CheckedAnswer::Optimal(_) => (answer, Vec::new()),
        answer => (answer, outcome.vertex.statuses()),
    };
    match confirm(problem, answer, statuses, monitor) {
        CheckedAnswer::Numerical(_) => None,
        answer => Some(answer),
    }
}
