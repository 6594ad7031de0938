//! Adding and deleting rows and columns. The basis and the weights carry over, and the next solve
//! factorises again.

use super::Engine;
use crate::problem::Status;
use crate::simplex::{Dual, Freedom, Tableau, Variables};
use crate::sparse::{MatrixBuilder, larger};

/// A new row or column, with the bounds of its variable. No value is zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    pub(crate) indices: &'a [u32],
    pub(crate) values: &'a [f64],
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

impl Line<'_> {
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        (self.indices.iter().zip(self.values)).map(|(&index, &value)| (index as usize, value))
    }
}

/// The power of two that is nearest below `size`, or 1 for an empty line.
fn power_of_two(size: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    if size.is_normal() {
        f64::from_bits(size.clamp(1e-60, 1e60).to_bits() & EXPONENT)
    } else {
        1.0
    }
}

impl Engine {
    /// Appends rows, whose logicals are basic.
    pub(crate) fn add_rows(&mut self, rows: &[Line<'_>]) {
        let (first, width) = (self.rows(), self.columns());
        let (mut columns, mut statuses) = self.take_apart();
        // Each column moves up by the new entries of the columns before it, from the last one down.
        let mut cursors = vec![0_u32; width];
        for row in rows {
            row.entries().for_each(|(column, _)| cursors[column] += 1);
        }
        let mut shift: usize = rows.iter().map(|row| row.indices.len()).sum();
        columns.indices.resize(columns.indices.len() + shift, 0);
        columns.values.resize(columns.indices.len(), 0.0);
        for column in (0..width).rev() {
            let old = columns.starts[column] as usize..columns.starts[column + 1] as usize;
            columns.starts[column + 1] += shift as u32;
            shift -= cursors[column] as usize;
            cursors[column] = (old.end + shift) as u32;
            if shift > 0 {
                columns.indices.copy_within(old.clone(), old.start + shift);
                columns.values.copy_within(old.clone(), old.start + shift);
            }
        }
        for (place, row) in rows.iter().enumerate() {
            let sizes = row
                .entries()
                .map(|(column, value)| (value * self.units[column]).abs());
            let unit = power_of_two(sizes.fold(0.0, larger));
            for (column, value) in row.entries() {
                columns.indices[cursors[column] as usize] = (first + place) as u32;
                columns.values[cursors[column] as usize] = value * self.units[column] / unit;
                cursors[column] += 1;
            }
            self.insert_variables(width + first + place, &[(*row, 0.0, unit)]);
            statuses.push(Status::Basic);
        }
        self.put_together(columns, first + rows.len(), statuses);
    }

    /// Appends columns with their costs, off the basis.
    pub(crate) fn add_columns(&mut self, added: &[(Line<'_>, f64)]) {
        let (rows, width) = (self.rows(), self.columns());
        let (mut columns, mut statuses) = self.take_apart();
        let row_units = &self.units[width..];
        let mut variables = Vec::with_capacity(added.len());
        for &(line, cost) in added {
            let entries = line.entries().map(|(row, value)| value / row_units[row]);
            let unit = 1.0 / power_of_two(entries.clone().map(f64::abs).fold(0.0, larger));
            columns.indices.extend_from_slice(line.indices);
            columns.values.extend(entries.map(|value| value * unit));
            columns.end_line();
            variables.push((line, cost, unit));
        }
        self.insert_variables(width, &variables);
        statuses.splice(width..width, added.iter().map(|_| Status::Zero));
        self.costs_changed = true;
        self.put_together(columns, rows, statuses);
    }

    /// Deletes the rows that are not to be `kept`. That is cheapest where their logicals are basic.
    pub(crate) fn delete_rows(&mut self, kept: &[bool]) {
        let width = self.columns();
        for (row, _) in kept.iter().enumerate().filter(|&(_, &kept)| !kept) {
            self.make_basic(width + row, kept);
        }
        let (mut columns, mut statuses) = self.take_apart();
        let mut count = 0;
        let renumbered: Vec<u32> = (kept.iter())
            .map(|&kept| {
                count += u32::from(kept);
                count.wrapping_sub(1)
            })
            .collect();
        let (mut from, mut end) = (0, 0);
        for start in &mut columns.starts[1..] {
            for place in from..*start as usize {
                let row = columns.indices[place] as usize;
                (columns.indices[end], columns.values[end]) =
                    (renumbered[row], columns.values[place]);
                end += usize::from(kept[row]);
            }
            from = std::mem::replace(start, end as u32) as usize;
        }
        columns.indices.truncate(end);
        columns.values.truncate(end);

        fn retain<T>(items: &mut Vec<T>, width: usize, kept: &[bool]) {
            let mut flags = std::iter::repeat_n(&true, width).chain(kept);
            items.retain(|_| flags.next() == Some(&true));
        }
        let Variables {
            lower,
            upper,
            costs,
            ..
        } = &mut self.tableau.variables;
        for numbers in [lower, upper, costs, &mut self.units] {
            retain(numbers, width, kept);
        }
        retain(&mut self.known_weights, width, kept);
        retain(&mut statuses, width, kept);
        self.put_together(columns, count as usize, statuses);
    }

    /// Takes a variable out of the basis in favour of a logical whose row is to go, so that what is
    /// left is still a basis. Without factors to tell which, the next factorisation repairs it.
    fn make_basic(&mut self, logical: usize, kept: &[bool]) {
        let (width, tableau) = (self.columns(), &mut self.tableau);
        if tableau.variables.freedom[logical] == Freedom::Basic || !tableau.factorized {
            return;
        }
        tableau.solve_column(logical);
        let stays = |variable: usize| {
            tableau.variables.freedom[variable] == Freedom::Basic
                && variable.checked_sub(width).is_none_or(|row| kept[row])
        };
        let leaving = (tableau.column.result.iter())
            .map(|(position, entry)| (tableau.basis[position] as usize, entry.abs()))
            .filter(|&(variable, _)| stays(variable))
            .max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((variable, _)) = leaving {
            tableau.variables.place(variable, Status::Zero);
        }
    }

    /// Inserts variables at `place`, each given by its line, cost and unit.
    fn insert_variables(&mut self, place: usize, added: &[(Line<'_>, f64, f64)]) {
        let (variables, scale) = (&mut self.tableau.variables, self.objective_scale);
        let (at, added) = (place..place, added.iter());
        (variables.lower).splice(
            at.clone(),
            added.clone().map(|(line, _, unit)| line.lower / unit),
        );
        (variables.upper).splice(
            at.clone(),
            added.clone().map(|(line, _, unit)| line.upper / unit),
        );
        (variables.costs).splice(
            at.clone(),
            added.clone().map(|(_, cost, unit)| cost * unit * scale),
        );
        (self.units).splice(at.clone(), added.clone().map(|&(_, _, unit)| unit));
        self.known_weights.splice(at, added.map(|_| 1.0));
    }

    /// The matrix without its logicals, and the statuses.
    fn take_apart(&mut self) -> (MatrixBuilder, Vec<Status>) {
        self.remember_weights();
        self.place_displaced();
        let statuses = (0..self.units.len())
            .map(|variable| self.status(variable))
            .collect();
        let width = self.columns();
        let matrix = &mut self.tableau.matrix;
        let mut columns = MatrixBuilder {
            starts: std::mem::take(&mut matrix.starts).into_owned(),
            indices: std::mem::take(&mut matrix.indices).into_owned(),
            values: std::mem::take(&mut matrix.values).into_owned(),
        };
        columns.starts.truncate(width + 1);
        columns.indices.truncate(columns.starts[width] as usize);
        columns.values.truncate(columns.indices.len());
        (columns, statuses)
    }

    fn put_together(&mut self, columns: MatrixBuilder, rows: usize, statuses: Vec<Status>) {
        let mut variables = std::mem::take(&mut self.tableau.variables);
        variables.values.resize(statuses.len(), 0.0);
        variables.freedom.resize(statuses.len(), Freedom::Basic);
        let mut tableau =
            Tableau::without_basis(columns.finish().with_logicals(rows), variables, rows);
        tableau.load(statuses.into_iter());
        tableau.factor.reuse(&mut self.tableau.factor);
        self.tableau = tableau;
        let trusted = self.dual.has_trusted_weights();
        self.dual = Dual::new(&self.tableau, self.seed);
        self.dual.trust_weights(trusted);
        self.after_new_basis();
    }
}
