//! Packs what is left into a problem of its own.

use super::effort::Interruption;
use super::links::Links;
use super::postsolve::stack::{PostsolveStack, Step};
use super::reducer::Reducer;
use crate::problem::Problem;
use crate::sparse::Matrix;

impl Reducer {
    /// The reduced problem, and the way back from it.
    pub(super) fn extract(self) -> Result<(Problem<'static>, PostsolveStack), Interruption> {
        let Self {
            matrix,
            rows,
            columns,
            bounds,
            constant,
            mut effort,
            mut stack,
            ..
        } = self;
        let Links {
            rows: by_rows,
            columns: by_columns,
            ..
        } = matrix;

        // Where each column's next entry goes.
        let mut cursors = vec![0_u32; columns.len()];
        let mut starts = vec![0_u32];
        let mut nonzeros = 0;
        for (column, state) in columns.iter().enumerate().filter(|(_, state)| state.alive) {
            let entries = by_columns.line(column);
            effort.spend(entries.len())?;
            cursors[column] = nonzeros;
            nonzeros += entries.len() as u32;
            starts.push(nonzeros);
            stack.columns.push(column as u32);
            if state.priced {
                for entry in entries {
                    stack.save(entry.index(), entry.value);
                }
                stack.record(Step::KeptColumn {
                    column: column as u32,
                    cost: state.cost,
                });
            }
        }
        drop(by_columns);

        // Filling from the rows leaves each column in order.
        let mut indices = vec![0_u32; nonzeros as usize];
        let mut values = vec![0.0; nonzeros as usize];
        for row in (0..rows.len()).filter(|&row| rows[row].alive) {
            effort.spend(by_rows.length(row))?;
            for entry in by_rows.line(row) {
                let cursor = &mut cursors[entry.index()];
                indices[*cursor as usize] = stack.rows.len() as u32;
                values[*cursor as usize] = entry.value;
                *cursor += 1;
            }
            stack.rows.push(row as u32);
        }
        drop(by_rows);

        let mut gather = |kept: &[u32], field: &dyn Fn(usize) -> f64| {
            let gathered = effort.collect(kept.len(), |place| field(kept[place] as usize));
            gathered.map(Into::into)
        };
        let problem = Problem {
            matrix: Matrix {
                starts: starts.into(),
                indices: indices.into(),
                values: values.into(),
            },
            costs: gather(&stack.columns, &|column| columns[column].cost)?,
            constant,
            column_lower: gather(&stack.columns, &|column| bounds[column].lower)?,
            column_upper: gather(&stack.columns, &|column| bounds[column].upper)?,
            row_lower: gather(&stack.rows, &|row| rows[row].bounds.lower)?,
            row_upper: gather(&stack.rows, &|row| rows[row].bounds.upper)?,
        };
        Ok((problem, stack))
    }
}
