//! Dense elimination, for the end of a kernel that has filled in.

use super::markowitz::{Elimination, KernelPivot};
use crate::control::Deadline;
use crate::sparse::{Rhs, vectorized};

/// A column-major block, factorised column by column with partial pivoting.
#[derive(Clone, Debug, Default)]
pub(super) struct DenseTail {
    /// The kernel's row for each row of the block.
    rows: Vec<u32>,
    /// The kernel's column for each column of the block.
    columns: Vec<u32>,
    place_of_row: Vec<u32>,
    block: Vec<f64>,
}

impl DenseTail {
    /// Copies in the given rows and columns of a kernel with `size` of each.
    pub(super) fn load<I: Iterator<Item = (u32, f64)>>(
        &mut self,
        size: usize,
        rows: impl Iterator<Item = usize>,
        columns: impl Iterator<Item = usize>,
        entries: impl Fn(usize) -> I,
    ) {
        self.rows.clear();
        self.place_of_row.resize(size, 0);
        for row in rows {
            self.place_of_row[row] = self.rows.len() as u32;
            self.rows.push(row as u32);
        }
        self.columns.clear();
        self.columns.extend(columns.map(|column| column as u32));
        let height = self.rows.len();
        self.block.clear();
        self.block.resize(height * self.columns.len(), 0.0);
        for (&column, dense) in self.columns.iter().zip(self.block.chunks_exact_mut(height)) {
            for (row, value) in entries(column as usize) {
                dense[self.place_of_row[row as usize] as usize] = value;
            }
        }
    }

    /// Appends the block's factors to `out`, with no pivot below `least`. Returns `None` if the deadline passes.
    pub(super) fn eliminate(
        &mut self,
        least: f64,
        deadline: &Deadline,
        out: &mut Elimination,
    ) -> Option<()> {
        let height = self.rows.len();
        let mut done = 0;
        for (place, &column) in self.columns.iter().enumerate() {
            if deadline.has_passed() {
                return None;
            }
            let (current, later) = self.block[place * height..].split_at_mut(height);
            let mut best = done;
            for row in done..height {
                if current[row].abs() > current[best].abs() {
                    best = row;
                }
            }
            let Some(&value) = current.get(best).filter(|value| value.abs() >= least) else {
                continue;
            };
            current.swap(done, best);
            self.rows.swap(done, best);
            out.pivots.push(KernelPivot {
                row: self.rows[done],
                column,
                value,
            });

            let multipliers = &mut current[done + 1..];
            for (multiplier, &row) in multipliers.iter_mut().zip(&self.rows[done + 1..]) {
                *multiplier /= value;
                if multiplier.matters() {
                    out.lower.push(row, *multiplier);
                }
            }
            out.lower.end_line();

            vectorized(
                #[inline(always)]
                || {
                    for (other, &name) in later
                        .chunks_exact_mut(height)
                        .zip(&self.columns[place + 1..])
                    {
                        other.swap(done, best);
                        let factor = other[done];
                        if factor.matters() {
                            out.upper.push(name, factor);
                            for (entry, multiplier) in
                                other[done + 1..].iter_mut().zip(&*multipliers)
                            {
                                *entry -= factor * multiplier;
                            }
                            out.work += 10 + multipliers.len() / 4;
                        }
                    }
                },
            );
            out.upper.end_line();
            done += 1;
        }
        Some(())
    }
}
