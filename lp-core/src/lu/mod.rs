//! The sparse LU factorisation of a basis, its solves and its Forrest–Tomlin updates.
//!
//! Three kinds of index meet here. A *row* is a row of the matrix, a *position* is a place in the
//! list of basic columns, and a *slot* is a pivot's place in the order of elimination. An update
//! retires one slot and appends a new one, so L and U stay triangular and nothing is moved.

mod build;
mod checkpoint;
mod dense;
mod lines;
mod markowitz;
mod pool;
#[cfg(test)]
mod tests;
mod triangle;

pub(crate) use build::FactorError;

use crate::control::Deadline;
use crate::problem::tolerance::{FEW_UPDATES, LU_SINGULAR, LU_STRICT_THRESHOLD, LU_THRESHOLD};
use crate::sparse::{Matrix, Packed, Rhs, RhsPair, vectorized};
use build::Builder;
use checkpoint::Checkpoint;
use triangle::{Triangle, Work};

/// B = LU with rows and columns in slot order.
#[derive(Clone, Debug, Default)]
struct Factors {
    lower: Triangle<true>,
    upper: Triangle<false>,
    slot_of_row: Vec<u32>,
    /// Only the factorisation's slots have rows.
    row_of_slot: Vec<u32>,
    slot_of_position: Vec<u32>,
    position_of_slot: Vec<u32>,
    /// The slot that each update retired, and what its inverse diagonal entry was.
    retirements: Vec<(u32, f64)>,
}

/// Which entries of the kernel may be pivots.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pivoting {
    /// The least share of the largest entry in its column.
    threshold: f64,
    /// The least size.
    pub(crate) least: f64,
}

/// The factorised basis.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    factors: Factors,
    builder: Builder,
    pub(crate) pivoting: Pivoting,
    most_updates: usize,
    /// What the factorisation cost, in multiply-adds of a solve.
    build_work: usize,
    /// What the updates have added to the solves since.
    update_work: usize,
    checkpoint: Checkpoint,
}

/// The result and workspace of one kind of solve, which learns how dense that kind tends to be.
#[derive(Clone, Debug)]
pub(crate) struct Solve<T = f64> {
    /// The solution: by position after `ftran`, by row after `btran`.
    pub(crate) result: Packed<T>,
    /// The vector between the two triangular solves, by slot.
    halfway: Packed<T>,
    work: Work<T>,
    halfway_density: f64,
    result_density: f64,
    /// The weight of the next solve in those running densities.
    learning: f64,
}

impl Factor {
    pub(crate) fn new(rows: usize) -> Self {
        Self {
            factors: Factors::default(),
            builder: Builder::default(),
            pivoting: Pivoting {
                threshold: LU_THRESHOLD,
                least: LU_SINGULAR,
            },
            // Rounding grows with the updates that touch the same rows, so large bases take more.
            most_updates: (100 + rows / 8).min(4 * rows + 8).min(4000),
            build_work: 0,
            update_work: 0,
            checkpoint: Checkpoint::default(),
        }
    }

    /// Takes over the memory of a factor that is no longer needed.
    pub(crate) fn reuse(&mut self, old: &mut Self) {
        std::mem::swap(&mut self.factors, &mut old.factors);
        std::mem::swap(&mut self.builder, &mut old.builder);
    }

    /// A workspace for solves with this factor.
    pub(crate) fn new_solve<T: Rhs>(&self, rows: usize) -> Solve<T> {
        let slots = rows + self.most_updates;
        Solve {
            result: Packed::with_capacity(rows),
            halfway: Packed::with_capacity(slots),
            work: Work::new(slots),
            halfway_density: 0.0,
            result_density: 0.0,
            learning: 1.0,
        }
    }

    /// Factorises the columns of `matrix` that `basis` lists.
    pub(crate) fn factorize(
        &mut self,
        matrix: &Matrix<'_>,
        basis: &[u32],
        deadline: &Deadline,
    ) -> Result<(), FactorError> {
        self.checkpoint.before_factorizing(&mut self.factors);
        self.build_work =
            self.builder
                .build(matrix, basis, self.pivoting, deadline, &mut self.factors)?;
        self.update_work = 0;
        Ok(())
    }

    /// Prefers stability to sparsity from now on.
    pub(crate) fn become_strict(&mut self) {
        self.pivoting.threshold = LU_STRICT_THRESHOLD;
    }

    /// What the last factorisation cost, in multiply-adds of a solve.
    pub(crate) fn build_work(&self) -> usize {
        self.build_work
    }

    /// About what a solve costs for each nonzero of its result.
    pub(crate) fn work_per_nonzero(&self) -> usize {
        let Factors {
            lower,
            upper,
            row_of_slot,
            ..
        } = &self.factors;
        15 + (lower.lines.nonzeros() + upper.lines.nonzeros()) / row_of_slot.len().max(1)
    }

    pub(crate) fn updates(&self) -> usize {
        self.factors.position_of_slot.len() - self.factors.row_of_slot.len()
    }

    /// Whether so few updates have been made that the factors are as accurate as fresh ones.
    pub(crate) fn has_few_updates(&self) -> bool {
        self.updates() <= FEW_UPDATES
    }

    /// Whether to factorise again, if the caller spends `other_work` each time it does. The cost
    /// of an iteration is least when the updates have cost as much as starting afresh.
    pub(crate) fn needs_refactorization(&self, other_work: usize) -> bool {
        self.updates() >= self.most_updates || self.update_work > self.build_work + other_work
    }

    /// Solves B x = b, for b given by row.
    #[inline]
    pub(crate) fn ftran<T: Rhs>(
        &mut self,
        b: impl Iterator<Item = (usize, T)>,
        solve: &mut Solve<T>,
    ) {
        let Factors {
            lower,
            upper,
            slot_of_row,
            position_of_slot,
            ..
        } = &self.factors;
        let count = solve.load(b, slot_of_row);
        self.update_work += solve.run(count, lower, upper, position_of_slot);
    }

    /// Solves y B = c, for c given by position.
    #[inline]
    pub(crate) fn btran<T: Rhs>(
        &mut self,
        c: impl Iterator<Item = (usize, T)>,
        solve: &mut Solve<T>,
    ) {
        let Factors {
            lower,
            upper,
            slot_of_position,
            row_of_slot,
            ..
        } = &self.factors;
        let count = solve.load(c, slot_of_position);
        self.update_work += solve.run(count, upper, lower, row_of_slot);
    }

    /// [`Self::ftran`] of values rather than coefficients, where even a tiny entry may be data and
    /// none is dropped.
    pub(crate) fn ftran_dense(
        &mut self,
        b: &[f64],
        solve: &mut Solve,
        mut each: impl FnMut(usize, f64),
    ) {
        self.ftran_aside(magnified(b.iter().copied()), solve);
        solve
            .result
            .iter()
            .for_each(|(position, value)| each(position, value / MAGNIFICATION));
    }

    /// [`Self::ftran`] that is no part of an iteration, and so brings no factorisation nearer.
    pub(crate) fn ftran_aside<T: Rhs>(
        &mut self,
        b: impl Iterator<Item = (usize, T)>,
        solve: &mut Solve<T>,
    ) {
        let work = self.update_work;
        self.ftran(b, solve);
        self.update_work = work;
    }

    /// [`Self::btran`] of a dense vector, as [`Self::ftran_dense`].
    pub(crate) fn btran_dense(
        &mut self,
        c: impl Iterator<Item = f64>,
        solve: &mut Solve,
        mut each: impl FnMut(usize, f64),
    ) {
        self.btran_aside(magnified(c), solve);
        solve
            .result
            .iter()
            .for_each(|(row, value)| each(row, value / MAGNIFICATION));
    }

    /// [`Self::btran`] that is no part of an iteration, and so brings no factorisation nearer.
    pub(crate) fn btran_aside(&mut self, c: impl Iterator<Item = (usize, f64)>, solve: &mut Solve) {
        let work = self.update_work;
        self.btran(c, solve);
        self.update_work = work;
    }

    /// Replaces the column at `position`. `column` is the `ftran` of the new column, `pivot` its
    /// entry at that position, and `row` the `btran` of the unit vector there, as its first
    /// right-hand side.
    pub(crate) fn update<T: Rhs>(
        &mut self,
        position: usize,
        pivot: f64,
        column: &Solve,
        row: &Solve<T>,
    ) {
        debug_assert!(self.updates() < self.most_updates);
        let Factors {
            lower,
            upper,
            slot_of_position,
            position_of_slot,
            retirements,
            ..
        } = &mut self.factors;
        let retired = slot_of_position[position] as usize;
        retirements.push((retired as u32, upper.inverse_diagonal[retired]));
        let diagonal = 1.0 / std::mem::take(&mut upper.inverse_diagonal[retired]);

        // The row of U⁻¹ is the combination of U's rows that clears the retired row.
        let combination = row
            .halfway
            .iter()
            .map(|(slot, value)| (slot, value.first()));
        lower.append(
            combination
                .filter(|(_, value)| value.matters())
                .map(|(slot, value)| (slot, -value * diagonal)),
        );

        let live = std::mem::take(&mut upper.inverse_diagonal);
        upper.append(column.halfway.iter().filter(|&(slot, _)| live[slot] != 0.0));
        upper.inverse_diagonal = live;
        upper.inverse_diagonal.push(1.0 / (diagonal * pivot));

        slot_of_position[position] = position_of_slot.len() as u32;
        position_of_slot.push(position as u32);
    }
}

/// A power of two that lifts any meaningful value above the noise threshold.
const MAGNIFICATION: f64 = (1_u128 << 100) as f64;

fn magnified(dense: impl Iterator<Item = f64>) -> impl Iterator<Item = (usize, f64)> {
    dense
        .enumerate()
        .filter(|&(_, value)| value != 0.0)
        .map(|(index, value)| (index, value * MAGNIFICATION))
}

impl Solve<RhsPair> {
    /// Gives `first` the solve of the first right-hand side, and `second` the entries of the other
    /// result at the indices that `first` lists, in that order.
    pub(crate) fn split(&self, first: &mut Solve, second: &mut Vec<f64>) {
        let mut halfway = first.halfway.refill();
        for (slot, RhsPair([value, _])) in self.halfway.iter() {
            halfway.push_if(value.matters(), slot, value);
        }
        second.resize(second.len().max(self.result.len()), 0.0);
        let (mut result, mut kept) = (first.result.refill(), 0);
        for (index, RhsPair([value, other])) in self.result.iter() {
            result.push_if(value.matters(), index, value);
            second[kept] = other;
            kept += usize::from(value.matters());
        }
    }
}

impl<T: Rhs> Solve<T> {
    #[inline(always)]
    fn load(&mut self, entries: impl Iterator<Item = (usize, T)>, slots: &[u32]) -> usize {
        let mut count = 0;
        entries.for_each(|(index, value)| {
            self.work.add(slots[index] as usize, value);
            count += 1;
        });
        count
    }

    /// Runs both triangular solves on `count` loaded entries. Returns the work due to updates.
    fn run<const A: bool, const B: bool>(
        &mut self,
        count: usize,
        first: &Triangle<A>,
        second: &Triangle<B>,
        names: &[u32],
    ) -> usize {
        /// The densities are plain means until a solve's weight has fallen to this.
        const LEAST_LEARNING: f64 = 0.1;
        /// Above this density, visiting every slot is cheaper than marking.
        const FILLS: f64 = 0.12;
        let share = 1.0 / names.len().max(1) as f64;
        let first_fills = self.halfway_density.max(count as f64 * share) > FILLS;
        let update_work = vectorized(
            #[inline(always)]
            || {
                let ascent = if first_fills {
                    first.ascend_all(&mut self.work, &mut self.halfway)
                } else {
                    first.ascend_marked(&mut self.work, &mut self.halfway)
                };
                let expected = self.result_density.max(self.halfway.len() as f64 * share);
                if first_fills || expected > FILLS {
                    ascent + second.descend_all(&mut self.work, names, &mut self.result)
                } else {
                    ascent + second.descend_marked(&mut self.work, names, &mut self.result)
                }
            },
        );
        self.halfway_density +=
            self.learning * (self.halfway.len() as f64 * share - self.halfway_density);
        self.result_density +=
            self.learning * (self.result.len() as f64 * share - self.result_density);
        self.learning = LEAST_LEARNING.max(0.6 * self.learning);
        update_work
    }
}
