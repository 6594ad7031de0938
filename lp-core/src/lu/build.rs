//! A factorisation from start to end: peel off singletons, eliminate the kernel, write the factors.

use super::lines::PackedLines;
use super::markowitz::{Elimination, Kernel};
use super::{Factors, Pivoting};
use crate::control::Deadline;
use crate::problem::tolerance::LU_SINGULAR;
use crate::sparse::Matrix;

const UNPIVOTED: u32 = u32::MAX;

/// Why there is no factorisation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FactorError {
    /// The columns at these positions depend on the others. Putting the unit columns of the rows
    /// paired with them in their place makes the basis regular.
    Singular(Vec<(usize, usize)>),
    /// The deadline passed.
    Interrupted,
}

/// The workspace of a factorisation.
#[derive(Clone, Debug, Default)]
pub(super) struct Builder {
    /// The basis by row, with positions as indices, without its one-entry columns and their rows.
    pattern_starts: Vec<u32>,
    pattern: Vec<u32>,
    /// Entries in rows or columns that have no pivot yet.
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// The positions whose columns have more than one entry.
    longer: Vec<u32>,
    queue: Vec<u32>,
    kernel_rows: Vec<u32>,
    kernel_positions: Vec<u32>,
    /// A scratch renumbering.
    renumbering: Vec<u32>,
    kernel: Kernel,
    elimination: Elimination,
    kernel_upper: PackedLines,
}

impl Factors {
    fn reset(&mut self, size: usize) {
        for slots in [&mut self.slot_of_row, &mut self.slot_of_position] {
            slots.clear();
            slots.resize(size, UNPIVOTED);
        }
        self.retirements.clear();
        self.row_of_slot.clear();
        self.position_of_slot.clear();
        self.upper.inverse_diagonal.clear();
        self.row_of_slot.reserve(size);
        self.position_of_slot.reserve(2 * size);
        self.upper.inverse_diagonal.reserve(2 * size);
    }

    #[inline]
    fn add_pivot(&mut self, row: usize, position: usize, value: f64) {
        let slot = self.row_of_slot.len() as u32;
        self.slot_of_row[row] = slot;
        self.slot_of_position[position] = slot;
        self.row_of_slot.push(row as u32);
        self.position_of_slot.push(position as u32);
        self.upper.inverse_diagonal.push(1.0 / value);
    }

    #[inline]
    fn is_open(&self, row: usize) -> bool {
        self.slot_of_row[row] == UNPIVOTED
    }

    fn pivots(&self) -> usize {
        self.row_of_slot.len()
    }
}

/// The columns of the basis.
#[derive(Clone, Copy)]
struct Columns<'a> {
    starts: &'a [u32],
    rows: &'a [u32],
    values: &'a [f64],
    basis: &'a [u32],
}

impl<'a> Columns<'a> {
    #[inline(always)]
    fn at(self, position: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + 'a {
        let column = self.basis[position] as usize;
        let span = self.starts[column] as usize..self.starts[column + 1] as usize;
        self.rows[span.clone()]
            .iter()
            .zip(&self.values[span])
            .map(|(&row, &value)| (row as usize, value))
    }
}

fn unpivoted(slots: &[u32]) -> impl Iterator<Item = usize> + '_ {
    (0..slots.len()).filter(|&index| slots[index] == UNPIVOTED)
}

impl Builder {
    /// Writes the factors, and returns what they cost in multiply-adds of a solve.
    pub(super) fn build(
        &mut self,
        matrix: &Matrix<'_>,
        basis: &[u32],
        pivoting: Pivoting,
        deadline: &Deadline,
        factors: &mut Factors,
    ) -> Result<usize, FactorError> {
        let columns = Columns {
            starts: &matrix.starts,
            rows: &matrix.indices,
            values: &matrix.values,
            basis,
        };
        factors.reset(basis.len());
        self.peel_unit_columns(columns, factors);
        let units = factors.pivots();
        self.index_rows(columns, factors);
        self.peel_column_singletons(columns, factors);
        let column_singletons = factors.pivots();
        self.peel_row_singletons(columns, factors);
        let singletons = factors.pivots();

        self.load_kernel(columns, factors);
        self.kernel
            .eliminate(pivoting, deadline, &mut self.elimination)
            .ok_or(FactorError::Interrupted)?;
        for pivot in &self.elimination.pivots {
            let (row, position) = (
                self.kernel_rows[pivot.row as usize],
                self.kernel_positions[pivot.column as usize],
            );
            factors.add_pivot(row as usize, position as usize, pivot.value);
        }
        if factors.pivots() < basis.len() {
            let pairs = unpivoted(&factors.slot_of_position).zip(unpivoted(&factors.slot_of_row));
            return Err(FactorError::Singular(pairs.collect()));
        }

        self.write_lower(columns, column_singletons, singletons, factors);
        self.write_upper(columns, units, column_singletons, singletons, factors);
        let nonzeros = factors.lower.lines.nonzeros() + factors.upper.lines.nonzeros();
        Ok(self.elimination.work + 15 * basis.len() + 40 * self.longer.len() + 10 * nonzeros)
    }

    fn peel_unit_columns(&mut self, columns: Columns<'_>, factors: &mut Factors) {
        self.longer.clear();
        self.longer.reserve(columns.basis.len());
        self.queue.reserve(columns.basis.len());
        for position in 0..columns.basis.len() {
            let mut entries = columns.at(position);
            match entries.next() {
                Some((row, value))
                    if entries.len() == 0 && factors.is_open(row) && value.abs() >= LU_SINGULAR =>
                {
                    factors.add_pivot(row, position, value);
                }
                _ => self.longer.push(position as u32),
            }
        }
    }

    fn index_rows(&mut self, columns: Columns<'_>, factors: &Factors) {
        let size = columns.basis.len();
        self.row_counts.clear();
        self.row_counts.resize(size, 0);
        self.column_counts.resize(size, 0);
        for &position in &self.longer {
            let mut count = 0;
            for (row, _) in columns.at(position as usize) {
                let open = u32::from(factors.is_open(row));
                self.row_counts[row] += open;
                count += open;
            }
            self.column_counts[position as usize] = count;
        }
        // Each start begins at its row's end, and moves back as the row is filled.
        let mut total = 0;
        self.pattern_starts.clear();
        self.pattern_starts
            .extend(self.row_counts.iter().chain(&[0]).map(|count| {
                total += count;
                total
            }));
        self.pattern.resize(total as usize, 0);
        for &position in &self.longer {
            for (row, _) in columns
                .at(position as usize)
                .filter(|&(row, _)| factors.is_open(row))
            {
                self.pattern_starts[row] -= 1;
                self.pattern[self.pattern_starts[row] as usize] = position;
            }
        }
    }

    fn peel_column_singletons(&mut self, columns: Columns<'_>, factors: &mut Factors) {
        self.queue.clear();
        self.queue.extend(
            self.longer
                .iter()
                .filter(|&&position| self.column_counts[position as usize] == 1),
        );
        let mut next = 0;
        while let Some(&position) = self.queue.get(next) {
            next += 1;
            let entry = columns
                .at(position as usize)
                .find(|&(row, _)| factors.is_open(row));
            let Some((row, value)) = entry.filter(|(_, value)| value.abs() >= LU_SINGULAR) else {
                continue;
            };
            factors.add_pivot(row, position as usize, value);
            for &other in &self.pattern
                [self.pattern_starts[row] as usize..self.pattern_starts[row + 1] as usize]
            {
                self.column_counts[other as usize] -= 1;
                if self.column_counts[other as usize] == 1 {
                    self.queue.push(other);
                }
            }
        }
    }

    /// A row singleton changes no other entry, so it needs no threshold.
    fn peel_row_singletons(&mut self, columns: Columns<'_>, factors: &mut Factors) {
        self.queue.clear();
        let rows = unpivoted(&factors.slot_of_row).filter(|&row| self.row_counts[row] == 1);
        self.queue.extend(rows.map(|row| row as u32));
        let mut next = 0;
        while let Some(&row) = self.queue.get(next) {
            next += 1;
            let row = row as usize;
            let pattern = &self.pattern
                [self.pattern_starts[row] as usize..self.pattern_starts[row + 1] as usize];
            let mut positions = pattern.iter().map(|&position| position as usize);
            let Some(position) =
                positions.find(|&position| factors.slot_of_position[position] == UNPIVOTED)
            else {
                continue;
            };
            let entry = columns
                .at(position)
                .find(|&(other, value)| other == row && value.abs() >= LU_SINGULAR);
            let Some((_, value)) = entry else { continue };
            factors.add_pivot(row, position, value);
            for (other, _) in columns
                .at(position)
                .filter(|&(other, _)| factors.is_open(other))
            {
                self.row_counts[other] -= 1;
                if self.row_counts[other] == 1 {
                    self.queue.push(other as u32);
                }
            }
        }
    }

    fn load_kernel(&mut self, columns: Columns<'_>, factors: &Factors) {
        self.kernel_rows.clear();
        self.renumbering.resize(columns.basis.len(), 0);
        for row in unpivoted(&factors.slot_of_row) {
            self.renumbering[row] = self.kernel_rows.len() as u32;
            self.kernel_rows.push(row as u32);
        }
        self.kernel.reset(
            self.kernel_rows
                .iter()
                .map(|&row| self.row_counts[row as usize] as usize),
        );
        self.kernel_positions.clear();
        for &position in &self.longer {
            if factors.slot_of_position[position as usize] == UNPIVOTED {
                self.kernel_positions.push(position);
                let entries = columns
                    .at(position as usize)
                    .filter(|&(row, _)| factors.is_open(row));
                let count = self.column_counts[position as usize] as usize;
                self.kernel.add_column(
                    count,
                    entries.map(|(row, value)| (self.renumbering[row], value)),
                );
            }
        }
    }

    fn write_lower(
        &mut self,
        columns: Columns<'_>,
        column_singletons: usize,
        singletons: usize,
        factors: &mut Factors,
    ) {
        let lower = &mut factors.lower.across;
        lower.clear_for(columns.basis.len());
        lower.pad_to(column_singletons);
        for slot in column_singletons..singletons {
            for (row, value) in columns.at(factors.position_of_slot[slot] as usize) {
                if factors.slot_of_row[row] as usize > slot {
                    lower.push(
                        factors.slot_of_row[row],
                        value * factors.upper.inverse_diagonal[slot],
                    );
                }
            }
            lower.end_line();
        }
        for pivot in 0..self.elimination.pivots.len() {
            for (row, value) in self.elimination.lower.entries(pivot) {
                lower.push(factors.slot_of_row[self.kernel_rows[row] as usize], value);
            }
            lower.end_line();
        }
        factors.lower.lines.clear_for(columns.basis.len());
        factors.lower.lines.transpose_from(lower);
        factors.lower.seal();
    }

    fn write_upper(
        &mut self,
        columns: Columns<'_>,
        units: usize,
        column_singletons: usize,
        singletons: usize,
        factors: &mut Factors,
    ) {
        for (order, pivot) in self.elimination.pivots.iter().enumerate() {
            self.renumbering[pivot.column as usize] = order as u32;
        }
        self.elimination.upper.renumber(&self.renumbering);
        self.kernel_upper.transpose_from(&self.elimination.upper);

        let upper = &mut factors.upper.lines;
        upper.clear_for(columns.basis.len());
        upper.pad_to(units);
        for slot in units..columns.basis.len() {
            // Elimination never changes the rows of column singletons.
            let unchanged = slot.min(column_singletons) as u32;
            for (row, value) in columns.at(factors.position_of_slot[slot] as usize) {
                if factors.slot_of_row[row] < unchanged {
                    upper.push(factors.slot_of_row[row], value);
                }
            }
            if slot >= singletons {
                for (order, value) in self.kernel_upper.entries(slot - singletons) {
                    upper.push((singletons + order) as u32, value);
                }
            }
            upper.end_line();
        }
        factors.upper.across.clear_for(columns.basis.len());
        factors.upper.across.transpose_from(upper);
        factors.upper.seal();
    }
}
