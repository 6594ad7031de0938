//! Turning a complete draft into a model.

use std::collections::HashSet;
use std::fmt::Write;
use std::iter::repeat_n;

use super::size::{try_collect, try_to_owned, try_with_capacity};
use super::{Coefficient, Draft, accumulate, warn_of_repeat};
use crate::formats::text::alias::NameKind;
use crate::formats::text::parse_error::Parsed;
use crate::formats::warning::Warnings;
use crate::model::Model;
use crate::problem::Problem;
use crate::sparse::Matrix;

impl Draft<'_> {
    pub(in crate::formats) fn finish(mut self) -> Parsed<(Model, Warnings)> {
        let row_names = self.row_names()?;
        let mut matrix = by_column(
            std::mem::take(&mut self.entries),
            self.rows.len(),
            self.columns.len(),
        )?;
        self.merge_repeats(&mut matrix, &row_names)?;
        let (columns, rows) = (|| self.columns.values(), || self.rows.iter());
        let arrays = Problem {
            matrix,
            costs: try_collect(columns().map(|column| column.cost))?.into(),
            constant: self.constant,
            column_lower: try_collect(columns().map(|column| column.bounds().lower))?.into(),
            column_upper: try_collect(columns().map(|column| column.bounds().upper))?.into(),
            row_lower: try_collect(rows().map(|row| row.limits.lower))?.into(),
            row_upper: try_collect(rows().map(|row| row.limits.upper))?.into(),
        };
        let integers = try_collect(columns().map(|column| column.integer && !self.relax))?;
        let mut column_names = try_with_capacity(self.columns.len())?;
        for name in self.columns.keys() {
            column_names.push(try_to_owned(
                self.aliases.resolve(NameKind::Variable, name),
            )?);
        }
        // What is left to allocate is small and cannot fail softly, so room is made for it.
        drop((self.columns, self.rows));
        let mut model = Model::from_arrays(arrays, self.sense, column_names, row_names);
        let resolve = |name| self.aliases.resolve(NameKind::Constraint, name).into();
        model.objective_name = self.objective_name.map(resolve);
        Ok((model.with_integrality(integers), self.warnings))
    }

    /// A row with no name is called `c` and its number, made unlike every name that was given.
    fn row_names(&self) -> Parsed<Vec<String>> {
        let mut given = HashSet::new();
        if self.rows.iter().any(|row| row.name.is_none()) {
            let names = self.rows.iter().filter_map(|row| row.name);
            given.try_reserve(names.clone().count())?;
            given.extend(names);
        }
        let mut invented = String::with_capacity(64);
        let mut names = try_with_capacity(self.rows.len())?;
        for (row, number) in self.rows.iter().zip(1_usize..) {
            names.push(try_to_owned(match row.name {
                Some(name) => self.aliases.resolve(NameKind::Constraint, name),
                None => {
                    invented.clear();
                    write!(invented, "c{number}").expect("a string takes any text");
                    while given.contains(invented.as_str()) {
                        invented.push('_');
                    }
                    &invented
                }
            })?);
        }
        Ok(names)
    }

    /// Adds up entries in the same place, which are neighbours, and drops those that cancel.
    fn merge_repeats(&mut self, matrix: &mut Matrix<'_>, row_names: &[String]) -> Parsed<()> {
        let starts = matrix.starts.to_mut();
        let (rows, values) = (matrix.indices.to_mut(), matrix.values.to_mut());
        let (mut next, mut kept) = (0, 0);
        for (end, name) in starts[1..].iter_mut().zip(self.columns.keys()) {
            while next < *end as usize {
                let (row, mut sum) = (rows[next], values[next]);
                next += 1;
                while next < *end as usize && rows[next] == row {
                    accumulate(&mut sum, values[next], name)?;
                    next += 1;
                    if self.repeats_are_suspect {
                        warn_of_repeat(&mut self.warnings, name, &row_names[row as usize]);
                    }
                }
                (rows[kept], values[kept]) = (row, sum);
                kept += usize::from(sum != 0.0);
            }
            *end = kept as u32;
        }
        rows.truncate(kept);
        values.truncate(kept);
        Ok(())
    }
}

/// The entries as columns whose rows never fall. Entries in one place keep their order.
fn by_column(entries: Vec<Coefficient>, rows: usize, columns: usize) -> Parsed<Matrix<'static>> {
    let by_row = sorted(
        entries
            .iter()
            .map(|entry| (entry.row, entry.column, entry.value)),
        entries.len(),
        rows,
    )?;
    drop(entries);
    let swapped = (0..rows).flat_map(|row| {
        let entries = by_row.entries(row);
        entries.map(move |(column, value)| (column as u32, row as u32, value))
    });
    sorted(swapped, by_row.nonzeros(), columns)
}

/// A stable counting sort of `count` triples of line, index and value into `lines` lines.
fn sorted(
    triples: impl Iterator<Item = (u32, u32, f64)> + Clone,
    count: usize,
    lines: usize,
) -> Parsed<Matrix<'static>> {
    // `starts[k + 1]` is line k's cursor while filling, and so ends as the start of line k + 1.
    let mut starts = try_collect(repeat_n(0_u32, lines + 2))?;
    triples
        .clone()
        .for_each(|(line, ..)| starts[line as usize + 2] += 1);
    for line in 0..=lines {
        starts[line + 1] += starts[line];
    }
    let mut indices = try_collect(repeat_n(0, count))?;
    let mut values = try_collect(repeat_n(0.0, count))?;
    triples.for_each(|(line, index, value)| {
        let cursor = &mut starts[line as usize + 1];
        (indices[*cursor as usize], values[*cursor as usize]) = (index, value);
        *cursor += 1;
    });
    starts.pop();
    Ok(Matrix {
        starts: starts.into(),
        indices: indices.into(),
        values: values.into(),
    })
}
