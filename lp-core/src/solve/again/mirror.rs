//! An engine that is kept equal to a changing problem, by comparing that with a copy of the last.

use std::borrow::Cow;

use crate::control::Monitor;
use crate::lp::{Engine, Line};
use crate::problem::{Problem, Status};
use crate::scale::Scaling;
use crate::sparse::{Matrix, MatrixBuilder};

#[derive(Clone, Debug)]
pub(super) struct Mirror {
    pub(super) engine: Engine,
    /// The problem that the engine holds.
    problem: Problem<'static>,
    row_ids: Vec<usize>,
}

/// How the coefficients that two problems both have a place for compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Likeness {
    Same,
    /// Some differ, but the old basis is still worth starting from.
    Revised,
    /// Most columns have their nonzeros in other rows.
    Unrelated,
}

impl Mirror {
    /// An engine at these statuses, or else at the basis of logicals.
    pub(super) fn new(
        problem: &Problem<'_>,
        row_ids: &[usize],
        statuses: Option<Vec<Status>>,
        monitor: &Monitor<'_>,
    ) -> Self {
        let options = monitor.options;
        let scaling = match options.scaling {
            true => Scaling::choose(problem, &monitor.deadline),
            false => Scaling::none(problem),
        };
        let mut engine = Engine::new(problem, &scaling, options.tolerances(), options.seed);
        if let Some(statuses) = statuses {
            engine.start_from(statuses.into_iter());
        }
        Self {
            engine,
            problem: problem.borrowed().into_owned(),
            row_ids: row_ids.to_vec(),
        }
    }

    pub(super) fn statuses(&self) -> Vec<Status> {
        let variables = 0..self.engine.columns() + self.engine.rows();
        variables.map(|each| self.engine.status(each)).collect()
    }

    /// The mirror of another problem, unless that has too little in common with this one.
    pub(super) fn follow(
        mut self,
        problem: &Problem<'_>,
        row_ids: &[usize],
        monitor: &Monitor<'_>,
    ) -> Option<Self> {
        if row_ids == self.row_ids && problem.matrix == self.problem.matrix {
            self.follow_numbers(problem);
            return Some(self);
        }
        let kept = self.kept_rows(row_ids)?;
        let likeness = self.likeness(problem, &kept);
        if likeness == Likeness::Unrelated {
            return None;
        }
        self.reshape(problem, &kept);
        if likeness == Likeness::Revised {
            return Some(Self::new(problem, row_ids, Some(self.statuses()), monitor));
        }
        (self.problem, self.row_ids) = (problem.borrowed().into_owned(), row_ids.to_vec());
        let columns = problem.columns();
        for column in 0..columns {
            let (lower, upper) = (problem.column_lower[column], problem.column_upper[column]);
            self.engine.set_bounds(column, lower, upper);
            self.engine.set_cost(column, problem.costs[column]);
        }
        for row in 0..problem.rows() {
            (self.engine).set_bounds(
                columns + row,
                problem.row_lower[row],
                problem.row_upper[row],
            );
        }
        self.engine.set_constant(problem.constant);
        Some(self)
    }

    /// Takes in the costs and bounds of a problem with the same matrix.
    fn follow_numbers(&mut self, new: &Problem<'_>) {
        let (old, engine, columns) = (&mut self.problem, &mut self.engine, new.columns());
        copy_changes(&mut old.costs, &new.costs, |column| {
            engine.set_cost(column, new.costs[column]);
        });
        let mut set_column = |column: usize| {
            engine.set_bounds(column, new.column_lower[column], new.column_upper[column]);
        };
        copy_changes(&mut old.column_lower, &new.column_lower, &mut set_column);
        copy_changes(&mut old.column_upper, &new.column_upper, &mut set_column);
        let mut set_row =
            |row: usize| engine.set_bounds(columns + row, new.row_lower[row], new.row_upper[row]);
        copy_changes(&mut old.row_lower, &new.row_lower, &mut set_row);
        copy_changes(&mut old.row_upper, &new.row_upper, &mut set_row);
        engine.set_constant(new.constant);
    }

    /// Whether each old row remains. Those that do come first among the new ones, since an added
    /// row goes last. If most have gone, the problem is taken to be another.
    fn kept_rows(&self, row_ids: &[usize]) -> Option<Vec<bool>> {
        let mut new = row_ids.iter().peekable();
        let old = self.row_ids.iter();
        let kept: Vec<bool> = old.map(|id| new.next_if_eq(&id).is_some()).collect();
        let count = row_ids.len() - new.len();
        (2 * count + 2 >= kept.len()).then_some(kept)
    }

    fn likeness(&self, new: &Problem<'_>, kept: &[bool]) -> Likeness {
        let old = &self.problem;
        if new.columns() < old.columns() {
            return Likeness::Unrelated;
        }
        let mut count = 0;
        let renumber = |&kept: &bool| {
            count += usize::from(kept);
            count.wrapping_sub(1)
        };
        let renumbered: Vec<usize> = kept.iter().map(renumber).collect();
        let (mut revised, mut moved) = (0, 0);
        for column in 0..old.columns() {
            let before = old.matrix.entries(column).filter(|&(row, _)| kept[row]);
            let before = before.map(|(row, value)| (renumbered[row], value));
            let after = new
                .matrix
                .entries(column)
                .take_while(|&(row, _)| row < count);
            if !before.clone().eq(after.clone()) {
                revised += 1;
                moved += usize::from(!before.map(|(row, _)| row).eq(after.map(|(row, _)| row)));
            }
        }
        match revised {
            0 => Likeness::Same,
            _ if 2 * moved > old.columns() + 2 => Likeness::Unrelated,
            _ => Likeness::Revised,
        }
    }

    /// Deletes the rows that are not `kept`, and adds the new problem's further columns and rows.
    fn reshape(&mut self, new: &Problem<'_>, kept: &[bool]) {
        if kept.contains(&false) {
            self.engine.delete_rows(kept);
        }
        let (rows, columns) = (self.engine.rows(), self.engine.columns());
        let in_old_rows = |indices: &[u32]| indices.partition_point(|&row| (row as usize) < rows);
        if new.columns() > columns {
            let added = (columns..new.columns()).map(|column| {
                let (indices, values) = new.matrix.line(column);
                let line = Line {
                    indices: &indices[..in_old_rows(indices)],
                    values: &values[..in_old_rows(indices)],
                    lower: new.column_lower[column],
                    upper: new.column_upper[column],
                };
                (line, new.costs[column])
            });
            self.engine.add_columns(&added.collect::<Vec<_>>());
        }
        if new.rows() > rows {
            let by_row = last_rows(&new.matrix, rows).transposed(new.rows() - rows);
            let added = by_row.each_line().zip(rows..).map(|(line, row)| Line {
                indices: line.0,
                values: line.1,
                lower: new.row_lower[row],
                upper: new.row_upper[row],
            });
            self.engine.add_rows(&added.collect::<Vec<_>>());
        }
    }
}

/// Makes `old` equal to `new`, and reports each place at which they differed.
fn copy_changes(old: &mut Cow<'static, [f64]>, new: &[f64], mut changed: impl FnMut(usize)) {
    for (place, (old, &new)) in old.to_mut().iter_mut().zip(new).enumerate() {
        if *old != new {
            *old = new;
            changed(place);
        }
    }
}

/// The rows from `first` on, numbered from zero.
fn last_rows(matrix: &Matrix<'_>, first: usize) -> Matrix<'static> {
    let mut kept = MatrixBuilder::new();
    for (rows, entries) in matrix.each_line() {
        let last = rows.iter().rev().take_while(|&&row| row as usize >= first);
        let skipped = rows.len() - last.count();
        for (&row, &value) in rows.iter().zip(entries).skip(skipped) {
            kept.push(row as usize - first, value);
        }
        kept.end_line();
    }
    kept.finish()
}
