//! Implied integers: continuous columns that are whole once the integers are.

use crate::mip::presolve::reducer::{Kind, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::Size;
use crate::reduce::{Entry, Reducing, SIGNS, Stop};
use crate::sparse::Ball;

impl Reducer<'_> {
    pub(crate) fn find_implied_integers(&mut self) -> Reducing {
        let is_continuous =
            |column: &usize| self.columns[*column].alive && !self.columns[*column].is_integral();
        let mut pending: Vec<usize> = (0..self.columns.len()).filter(is_continuous).collect();
        if pending.is_empty() {
            return Ok(());
        }
        let mut continuous_counts = vec![0_u32; self.rows.len()];
        for &column in &pending {
            for entry in &self.matrix.columns[column] {
                continuous_counts[entry.index()] += 1;
            }
        }
        while let Some(column) = pending.pop() {
            self.poll()?;
            if self.columns[column].is_integral()
                || !self.is_implied_integer(column, &continuous_counts)
            {
                continue;
            }
            self.columns[column].kind = Kind::ImpliedInteger;
            self.count(Family::ImpliedIntegers);
            for place in 0..self.matrix.columns.length(column) {
                let row = self.matrix.columns[column][place].index();
                continuous_counts[row] -= 1;
                self.rows[row].edited = true;
                self.row_queue.push(row);
                if continuous_counts[row] == 1 {
                    self.spend(self.matrix.rows.length(row));
                    let mut others = self.matrix.rows[row].iter().map(|entry| entry.index());
                    pending.extend(others.find(|&other| !self.columns[other].is_integral()));
                }
            }
            self.round_bounds(column)?;
        }
        Ok(())
    }

    /// An equation of otherwise whole terms makes a column whole. So does any vertex, if its
    /// bounds and all its rows can only stop it at whole values.
    fn is_implied_integer(&mut self, column: usize, continuous_counts: &[u32]) -> bool {
        self.spend(self.matrix.columns.length(column));
        let bounds = self.columns[column].bounds;
        let is_alone = |entry: &Entry<Ball>| continuous_counts[entry.index()] == 1;
        let mut stops_whole = self.settings.dual_reductions
            && bounds.is_round()
            && self.matrix.columns[column].iter().all(is_alone);
        // The tests of the rows take the column itself for an integer.
        self.columns[column].kind = Kind::ImpliedInteger;
        let mut is_equated = false;
        for place in 0..self.matrix.columns.length(column) {
            let entry = self.matrix.columns[column][place];
            let is_equation = self.rows[entry.index()].sides.is_point();
            if is_alone(&entry) && (is_equation || stops_whole) && !is_equated {
                let is_even = self.steps_evenly(entry.index(), entry.coefficient);
                is_equated = is_even && is_equation;
                stops_whole &= is_even;
            }
        }
        self.columns[column].kind = Kind::Continuous;
        is_equated || stops_whole
    }

    fn round_bounds(&mut self, column: usize) -> Reducing {
        let old = self.columns[column].bounds;
        let new = old.in_whole_steps(Size::AS_WRITTEN, Ball::ONE);
        if new.rough_width() < 0.0 {
            return Err(Stop::Infeasible);
        } else if new.is_point() {
            self.fix(column, new.lower);
            return Ok(());
        }
        for direction in SIGNS {
            if new.end(direction) != old.end(direction) {
                self.set_bound(column, direction, new.end(direction));
            }
        }
        self.column_queue.push(column);
        Ok(())
    }
}
