//! The update of a pivot: a matrix of rank one, to be subtracted.

use super::tolerance::{ERODED_COEFFICIENT, VANISHED_COEFFICIENT};
use crate::reduce::{EditableMatrix, Lines};

/// A column times a row, each as (index, value) pairs.
#[derive(Default)]
pub(super) struct Product {
    pub(super) column: Vec<(u32, f64)>,
    pub(super) row: Vec<(u32, f64)>,
    /// For each index, one more than its place in the factor that is scattered, or else zero.
    places: Vec<u32>,
    /// For each place in that factor, whether the line has an entry there.
    is_met: Vec<bool>,
    /// The new values of one line's entries, each with its row and its place there.
    changes: Vec<((usize, usize), f64)>,
}

impl Product {
    /// The entries to be searched for those that it falls on, by rows and by columns.
    pub(super) fn search_lengths(&self, matrix: &EditableMatrix) -> (usize, usize) {
        let total = |lines: &Lines, factor: &[(u32, f64)]| {
            (factor.iter().map(|&(line, _)| lines.length(line as usize))).sum()
        };
        (
            total(&matrix.rows, &self.column),
            total(&matrix.columns, &self.row),
        )
    }

    /// How many of its entries fall on entries of the matrix. `None` if subtracting it would cancel
    /// most of an entry's digits, and leave the rest.
    pub(super) fn overlap(&mut self, matrix: &mut EditableMatrix) -> Option<usize> {
        let (mut overlap, mut erodes) = (0, false);
        self.sweep(matrix, false, |old, new| {
            let (old, left) = (old.abs(), new.abs());
            erodes |= left < ERODED_COEFFICIENT * old && left > VANISHED_COEFFICIENT * old;
            overlap += 1;
        });
        (!erodes).then_some(overlap)
    }

    pub(super) fn subtract_from(&mut self, matrix: &mut EditableMatrix) {
        self.sweep(matrix, true, |_, _| {});
    }

    /// Scatters one factor and visits the lines of the other, whichever is cheaper. It shows `visit`
    /// the old and new value of each entry that it falls on, and if it `edits` it subtracts itself.
    fn sweep(&mut self, matrix: &mut EditableMatrix, edits: bool, mut visit: impl FnMut(f64, f64)) {
        let (along, down) = self.search_lengths(matrix);
        let (by_rows, size) = (
            along <= down,
            matrix.rows.count().max(matrix.columns.count()),
        );
        let (factors, vector) = match by_rows {
            true => (&self.column, &self.row),
            false => (&self.row, &self.column),
        };
        self.places.resize(size, 0);
        (vector.iter().zip(1..))
            .for_each(|(&(index, _), place)| self.places[index as usize] = place);
        for (line, factor) in factors
            .iter()
            .map(|&(line, factor)| (line as usize, factor))
        {
            self.is_met.clear();
            self.is_met.resize(vector.len(), false);
            let entries = &[&matrix.columns, &matrix.rows][usize::from(by_rows)][line];
            // Backwards, so that no removal moves an entry that is still to be changed.
            for (place, entry) in entries.iter().enumerate().rev() {
                if let Some(own) = (self.places[entry.index()] as usize).checked_sub(1) {
                    let new = entry.value() - factor * vector[own].1;
                    visit(entry.value(), new);
                    self.is_met[own] = true;
                    let vanishes = new.abs() <= VANISHED_COEFFICIENT * entry.value().abs();
                    let at = [(entry.index(), entry.twin()), (line, place)][usize::from(by_rows)];
                    self.changes.push((at, if vanishes { 0.0 } else { new }));
                }
            }
            for ((row, place), new) in self.changes.drain(..).filter(|_| edits) {
                matrix.set(row, place, new);
            }
            for (&(index, value), _) in
                (vector.iter().zip(&self.is_met)).filter(|(_, met)| edits && !**met)
            {
                match by_rows {
                    true => matrix.insert(line, index as usize, -factor * value),
                    false => matrix.insert(index as usize, line, -factor * value),
                }
            }
        }
        (vector.iter()).for_each(|&(index, _)| self.places[index as usize] = 0);
    }
}
