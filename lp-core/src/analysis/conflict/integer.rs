//! The deletion filter for integer models (Guieu and Chinneck, 1999), in which each trial is a
//! search for any whole point.

use crate::control::{LimitReason, Monitor};
use crate::problem::Problem;
use crate::solve::{answer_integer, without_objective};
use crate::verify::CheckedAnswer;

/// Once its integers have lost their bounds a search may never end, so a trial has this many nodes.
const TRIAL_NODES: u64 = 1000;

/// And this multiple of the nodes that showed the whole model to be infeasible.
const TRIAL_MULTIPLE: u64 = 4;

#[derive(Clone, Copy, Debug)]
enum Member {
    Row(usize),
    Lower(usize),
    Upper(usize),
}

/// Rows and bounds that no whole point satisfies. The rows come first, so that they are tried while
/// the bounds still keep the searches small.
#[derive(Debug)]
pub(super) struct Members(Vec<Member>);

impl Members {
    /// These rows, and the columns with these lower and upper bounds.
    pub(super) fn new([rows, lower, upper]: [Vec<usize>; 3]) -> Self {
        let rows = rows.into_iter().map(Member::Row);
        let lower = lower.into_iter().map(Member::Lower);
        Self(
            rows.chain(lower)
                .chain(upper.into_iter().map(Member::Upper))
                .collect(),
        )
    }

    pub(super) fn all(problem: &Problem<'_>) -> Self {
        let finite = |bounds: &[f64]| {
            (0..bounds.len())
                .filter(|&j| bounds[j].is_finite())
                .collect()
        };
        let is_limited =
            |&row: &usize| problem.row_lower[row].is_finite() || problem.row_upper[row].is_finite();
        let rows = (0..problem.rows()).filter(is_limited).collect();
        Self::new([
            rows,
            finite(&problem.column_lower),
            finite(&problem.column_upper),
        ])
    }

    /// As [`Self::new`] takes them.
    pub(super) fn lists(&self) -> [Vec<usize>; 3] {
        let mut lists: [Vec<usize>; 3] = Default::default();
        for &member in &self.0 {
            match member {
                Member::Row(row) => lists[0].push(row),
                Member::Lower(column) => lists[1].push(column),
                Member::Upper(column) => lists[2].push(column),
            }
        }
        lists
    }

    /// Tries every member. Returns whether all that stay were shown to be needed.
    pub(super) fn reduce(
        &mut self,
        problem: &Problem<'_>,
        integer: &[bool],
        monitor: &mut Monitor<'_>,
    ) -> bool {
        let trial_nodes = TRIAL_NODES + TRIAL_MULTIPLE * monitor.stats.nodes;
        let node_limit = monitor.options.search.node_limit.unwrap_or(u64::MAX);
        // The batch doubles on success and halves on failure, as in the filter for an LP.
        let (mut kept, mut batch, mut irreducible) = (0, 1, true);
        while kept < self.0.len() {
            let end = self.0.len().min(kept + batch);
            let nodes = trial_nodes.min(node_limit.saturating_sub(monitor.stats.nodes));
            if nodes == 0 {
                return false;
            }
            let rest = only(problem, self.0[..kept].iter().chain(&self.0[end..]));
            let is_alone = end == kept + 1;
            match find_point(&rest, integer, nodes, monitor) {
                CheckedAnswer::Infeasible { .. } | CheckedAnswer::Crossed(_) => {
                    batch = 2 * self.0.drain(kept..end).len();
                    continue;
                }
                CheckedAnswer::Limit { reason, .. } if reason != LimitReason::Nodes => {
                    return false;
                }
                CheckedAnswer::Optimal(_) => {}
                _ => irreducible &= !is_alone,
            }
            batch = (end - kept).div_ceil(2);
            kept += usize::from(is_alone);
        }
        irreducible
    }
}

/// The problem with no objective, and no limits but these.
fn only<'a, 'm>(
    problem: &'a Problem<'_>,
    members: impl IntoIterator<Item = &'m Member>,
) -> Problem<'a> {
    let free = |count: usize| (vec![f64::NEG_INFINITY; count], vec![f64::INFINITY; count]);
    let (mut rows, mut columns) = (free(problem.rows()), free(problem.columns()));
    for &member in members {
        match member {
            Member::Row(i) => (rows.0[i], rows.1[i]) = (problem.row_lower[i], problem.row_upper[i]),
            Member::Lower(j) => columns.0[j] = problem.column_lower[j],
            Member::Upper(j) => columns.1[j] = problem.column_upper[j],
        }
    }
    Problem {
        row_lower: rows.0.into(),
        row_upper: rows.1.into(),
        column_lower: columns.0.into(),
        column_upper: columns.1.into(),
        ..without_objective(problem)
    }
}

/// A search of at most this many nodes, which counts against the monitor's other limits.
fn find_point(
    problem: &Problem<'_>,
    integer: &[bool],
    nodes: u64,
    monitor: &mut Monitor<'_>,
) -> CheckedAnswer {
    let options = monitor.options.clone().node_limit(nodes);
    let mut trial = Monitor::new(&options);
    (trial.deadline, trial.stats) = (monitor.deadline, monitor.stats);
    let earlier_nodes = std::mem::take(&mut trial.stats.nodes);
    let (found, _) = answer_integer(problem, integer, &[], &mut trial);
    monitor.stats = trial.stats;
    monitor.stats.nodes += earlier_nodes;
    found
}
