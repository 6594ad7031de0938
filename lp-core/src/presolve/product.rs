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
    pub(super) fn overlap(&mut self, matrix: &EditableMatrix) -> Option<usize> {
        if self.row.is_empty() || self.column.is_empty() {
            return Some(0);
        }
        let (lines, factors, vector) = match self.scatter(matrix) {
            true => (&matrix.rows, &self.column, &self.row),
            false => (&matrix.columns, &self.row, &self.column),
        };
        let (mut overlap, mut erodes) = (0, false);
        for &(line, factor) in factors {
            for entry in &lines[line as usize] {
                if let Some(own) = (self.places[entry.index()] as usize).checked_sub(1) {
                    let old = entry.value().abs();
                    let left = (entry.value() - factor * vector[own].1).abs();
                    erodes |= left < ERODED_COEFFICIENT * old && left > VANISHED_COEFFICIENT * old;
                    overlap += 1;
                }
            }
        }
        (vector.iter()).for_each(|&(index, _)| self.places[index as usize] = 0);
        (!erodes).then_some(overlap)
    }

    pub(super) fn subtract_from(&mut self, matrix: &mut EditableMatrix) {
        let by_rows = self.scatter(matrix);
        let (factors, vector) = match by_rows {
            true => (&self.column, &self.row),
            false => (&self.row, &self.column),
        };
        for &(line, factor) in factors {
            let line = line as usize;
            self.is_met.clear();
            self.is_met.resize(vector.len(), false);
            let lines = if by_rows {
                &matrix.rows
            } else {
                &matrix.columns
            };
            // Backwards, so that an entry moved into a gap has already been seen.
            for place in (0..lines.length(line)).rev() {
                let entry = match by_rows {
                    true => matrix.rows[line][place],
                    false => matrix.columns[line][place],
                };
                let Some(own) = (self.places[entry.index()] as usize).checked_sub(1) else {
                    continue;
                };
                self.is_met[own] = true;
                let new = entry.value() - factor * vector[own].1;
                let vanishes = new.abs() <= VANISHED_COEFFICIENT * entry.value().abs();
                let new = if vanishes { 0.0 } else { new };
                match by_rows {
                    true => matrix.set(line, place, new),
                    false => matrix.set(entry.index(), entry.twin(), new),
                }
            }
            for (&(index, value), _) in vector.iter().zip(&self.is_met).filter(|(_, met)| !**met) {
                match by_rows {
                    true => matrix.insert(line, index as usize, -factor * value),
                    false => matrix.insert(index as usize, line, -factor * value),
                }
            }
        }
        (vector.iter()).for_each(|&(index, _)| self.places[index as usize] = 0);
    }

    /// Scatters the row and returns true if searching by rows is cheaper, and otherwise the column.
    fn scatter(&mut self, matrix: &EditableMatrix) -> bool {
        let (along, down) = self.search_lengths(matrix);
        let by_rows = along <= down;
        let vector = if by_rows { &self.row } else { &self.column };
        (self.places).resize(matrix.rows.count().max(matrix.columns.count()), 0);
        for (&(index, _), place) in vector.iter().zip(1..) {
            self.places[index as usize] = place;
        }
        by_rows
    }
}
