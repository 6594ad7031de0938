//! Independent components (Gamrath, Koch, Martin, Miltenberger and Weninger, 2015).
//!
//! A tree over two unrelated parts is as large as the product of their trees. So each part but the
//! largest is solved alone, and its integers are fixed at its optimum. That removes feasible points,
//! so the optimum must pass the check plainly, and its search must have given nothing away.

use super::restarts::search;
use crate::control::Limited;
use crate::mip::census;
use crate::mip::domain::Bound;
use crate::mip::program::Program;
use crate::mip::settings::Feature;
use crate::mip::subproblem::Context;
use crate::mip::task::{SearchStatus, Task};
use crate::mip::tolerance::nearest;
use crate::problem::Problem;
use crate::sparse::{MatrixBuilder, sort_by_rank};
use crate::verify::Accuracy;

/// A component that needs more nodes than this is left to the main search.
const COMPONENT_NODES: u64 = 20_000;

/// So is one that needs more work than this, some tenths of a second.
const COMPONENT_WORK: u64 = 300_000_000;

/// Some columns and the rows that hold them, both rising.
#[derive(Default)]
struct Component {
    columns: Vec<usize>,
    rows: Vec<usize>,
}

/// The components that have an integer, smallest first.
fn components(program: &Program) -> Vec<Component> {
    let (mut seen_columns, mut seen_rows) = (
        vec![false; program.columns()],
        vec![false; program.problem.rows()],
    );
    let mut all = Vec::new();
    for first in program.integers() {
        if std::mem::replace(&mut seen_columns[first], true) {
            continue;
        }
        let (mut component, mut waiting) = (Component::default(), vec![first]);
        while let Some(column) = waiting.pop() {
            component.columns.push(column);
            for (row, _) in program.problem.matrix.entries(column) {
                if !std::mem::replace(&mut seen_rows[row], true) {
                    component.rows.push(row);
                    let columns = program.rows.entries(row).map(|(column, _)| column);
                    waiting.extend(
                        columns
                            .filter(|&column| !std::mem::replace(&mut seen_columns[column], true)),
                    );
                }
            }
        }
        all.push(component);
    }
    sort_by_rank(&mut all, |component| component.columns.len() as u64);
    all
}

impl Component {
    fn problem(&mut self, whole: &Problem<'_>) -> Problem<'static> {
        sort_by_rank(&mut self.columns, |&column| column as u64);
        sort_by_rank(&mut self.rows, |&row| row as u64);
        let mut matrix = MatrixBuilder::new();
        for &column in &self.columns {
            for (row, value) in whole.matrix.entries(column) {
                matrix.push(self.rows.partition_point(|&other| other < row), value);
            }
            matrix.end_line();
        }
        let pick =
            |all: &[f64], members: &[usize]| members.iter().map(|&member| all[member]).collect();
        Problem {
            matrix: matrix.finish(),
            costs: pick(&whole.costs, &self.columns),
            constant: 0.0,
            column_lower: pick(&whole.column_lower, &self.columns),
            column_upper: pick(&whole.column_upper, &self.columns),
            row_lower: pick(&whole.row_lower, &self.rows),
            row_upper: pick(&whole.row_upper, &self.rows),
        }
    }
}

/// Fixes the integers of the components that it can solve, before anything else is known. Returns
/// whether it fixed any.
pub(super) fn solve_components(cx: &mut Context) -> Limited<bool> {
    let (program, mut is_any_fixed) = (cx.program, false);
    let mut smaller = components(program);
    smaller.pop();
    cx.monitor.work += 3 * program.size();
    for mut component in smaller {
        let problem = &component.problem(&program.problem);
        let columns = component.columns.iter().copied();
        let integer: &Vec<bool> = &columns.clone().map(|j| program.integer[j]).collect();
        let task = Task {
            problem,
            integer,
            start: None,
            margin: cx.task.margin.for_part(problem, integer),
            cutoff: f64::INFINITY,
            node_limit: COMPONENT_NODES.min(cx.task.node_limit),
            work_limit: cx.task.work_limit.min(cx.monitor.work + COMPONENT_WORK),
            depth: cx.task.depth + 1,
            ..*cx.task
        };
        let result = search(task, Default::default(), cx.monitor);
        cx.monitor.poll()?;
        match result.status {
            SearchStatus::Complete => {}
            // The larger ones would be no easier.
            SearchStatus::Limit(_) => break,
            _ => continue,
        }
        let Some(best) = result.best else {
            cx.node.domain.is_exhausted = true;
            break;
        };
        let is_plain = (best.checked.iter()).all(|checked| checked.accuracy == Accuracy::Plain);
        if !is_plain || result.bound < best.objective {
            continue;
        }
        census::note(Feature::Components);
        for (column, value) in columns
            .zip(best.values)
            .filter(|&(j, _)| program.integer[j])
        {
            cx.node.domain.assume(Bound::lower(column, nearest(value)));
            cx.node.domain.assume(Bound::upper(column, nearest(value)));
        }
        is_any_fixed = true;
    }
    Ok(is_any_fixed)
}
