//! Packs what is left into a problem of its own.

use super::reducer::{Kind, Reducer};
use super::{Postsolve, Reduced};
use crate::mip::tolerance::whole_bounds;
use crate::presolve::Interval;
use crate::problem::Problem;
use crate::sparse::Matrix;

impl Reducer<'_> {
    pub(super) fn extract(self) -> Reduced {
        let Self {
            matrix,
            mut rows,
            mut columns,
            mut postsolve,
            ..
        } = self;

        // Where each column's next entry goes.
        let mut cursors = vec![0_u32; columns.len()];
        let mut starts = vec![0_u32];
        let mut nonzeros = 0;
        for column in (0..columns.len()).filter(|&column| columns[column].alive) {
            cursors[column] = nonzeros;
            nonzeros += matrix.columns.length(column) as u32;
            starts.push(nonzeros);
            postsolve.columns.push(column as u32);
        }

        // Filling from the rows leaves each column in order.
        let mut indices = vec![0_u32; nonzeros as usize];
        let mut values = vec![0.0; nonzeros as usize];
        for (new_row, row) in (0..rows.len()).filter(|&row| rows[row].alive).enumerate() {
            for entry in &matrix.rows[row] {
                let cursor = &mut cursors[entry.index()];
                indices[*cursor as usize] = new_row as u32;
                values[*cursor as usize] = entry.coefficient.written();
                *cursor += 1;
            }
        }

        rows.retain(|row| row.alive);
        columns.retain(|column| column.alive);
        let of_kind = |kind: Kind| columns.iter().map(|column| column.kind == kind).collect();
        let bounds: Vec<Interval> = (columns.iter())
            .map(|column| match column.is_integral() {
                true => column.bounds.values(),
                false => column.bounds.written(),
            })
            .collect();
        let sides: Vec<Interval> = rows.iter().map(|row| row.sides.written()).collect();
        let constant = match self.constant.is_accurate() {
            true => self.constant,
            false => -(-self.constant).raised(),
        };
        Reduced {
            problem: Problem {
                matrix: Matrix {
                    starts: starts.into(),
                    indices: indices.into(),
                    values: values.into(),
                },
                costs: columns.iter().map(|column| column.cost.written()).collect(),
                constant: constant.written(),
                column_lower: bounds.iter().map(|bounds| bounds.lower + 0.0).collect(),
                column_upper: bounds.iter().map(|bounds| bounds.upper + 0.0).collect(),
                row_lower: sides.iter().map(|sides| sides.lower).collect(),
                row_upper: sides.iter().map(|sides| sides.upper).collect(),
            },
            integer: of_kind(Kind::Integer),
            implied_integer: of_kind(Kind::ImpliedInteger),
            original_columns: postsolve.columns.clone(),
            postsolve,
            work: self.work + u64::from(nonzeros),
        }
    }
}

impl Reduced {
    /// Whether data near the ends of the floating-point range made a number overflow.
    pub(super) fn has_overflowed(&self) -> bool {
        let problem = &self.problem;
        let finite = |values: &[f64]| values.iter().all(|value| value.is_finite());
        let usable = |lower: &[f64], upper: &[f64]| {
            let mut pairs = lower.iter().zip(upper);
            pairs.all(|(&lower, &upper)| {
                lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY
            })
        };
        !(problem.constant.is_finite()
            && finite(&problem.costs)
            && finite(&problem.matrix.values)
            && usable(&problem.column_lower, &problem.column_upper)
            && usable(&problem.row_lower, &problem.row_upper))
    }

    /// The input, with only the bounds of its integers rounded.
    pub(super) fn unchanged(input: &Problem<'_>, integer: &[bool]) -> Self {
        let (mut lower, mut upper) = (input.column_lower.to_vec(), input.column_upper.to_vec());
        for column in (0..integer.len()).filter(|&column| integer[column]) {
            (lower[column], upper[column]) = whole_bounds(lower[column], upper[column]);
        }
        let columns: Vec<u32> = (0..integer.len() as u32).collect();
        Self {
            problem: Problem {
                matrix: Matrix {
                    starts: input.matrix.starts.to_vec().into(),
                    indices: input.matrix.indices.to_vec().into(),
                    values: input.matrix.values.to_vec().into(),
                },
                costs: input.costs.to_vec().into(),
                constant: input.constant,
                column_lower: lower.into(),
                column_upper: upper.into(),
                row_lower: input.row_lower.to_vec().into(),
                row_upper: input.row_upper.to_vec().into(),
            },
            integer: integer.to_vec(),
            implied_integer: vec![false; integer.len()],
            original_columns: columns.clone(),
            postsolve: Postsolve {
                values: vec![0.0; integer.len()],
                columns,
                ..Postsolve::default()
            },
            work: input.matrix.nonzeros() as u64,
        }
    }
}
