//! Sparsification: adding a multiple of an equation to a row, where that cancels entries.

use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{LEAST_PIVOT, TRUNCATION, may_change};
use crate::reduce::{Entry, Reducing};
use crate::sparse::Ball;

/// The search may visit each entry this many times, and more as it succeeds.
const PASSES: u64 = 15;

/// The work that each cancelled entry earns.
const REWARD: u64 = 100;

impl Reducer<'_> {
    pub(crate) fn sparsify(&mut self) -> Reducing {
        let is_equation =
            |row: &usize| self.rows[*row].sides.is_point() && self.matrix.rows.length(*row) > 1;
        let key = |row: usize| (self.matrix.rows.length(row) as u64) << 32 | row as u64;
        let mut equations: Vec<u64> = (0..self.rows.len()).filter(is_equation).map(key).collect();
        if equations.is_empty() {
            return Ok(());
        }
        equations.sort_unstable();
        let signatures = self.row_signatures();
        let mut dense = vec![0.0; self.columns.len()];
        let mut targets = Vec::new();
        let mut limit = self.effort.work + self.budget(PASSES);
        for equation in equations.into_iter().map(|key| key as u32 as usize) {
            self.find_targets(equation, &signatures, &mut targets);
            self.matrix.rows[equation]
                .iter()
                .for_each(|entry| dense[entry.index()] = entry.value());
            for &(target, column) in &targets {
                self.poll()?;
                if self.effort.work > limit {
                    return Ok(());
                }
                limit += REWARD * self.cancel(equation, target, column, &dense) as u64;
            }
            self.matrix.rows[equation]
                .iter()
                .for_each(|entry| dense[entry.index()] = 0.0);
        }
        Ok(())
    }

    /// Lists the rows that may lack at most one column of an equation, each with a column that it
    /// has. Such a row has one of the equation's two shortest columns.
    fn find_targets(
        &mut self,
        equation: usize,
        signatures: &[u64],
        targets: &mut Vec<(usize, usize)>,
    ) {
        targets.clear();
        let entries = &self.matrix.rows[equation];
        let height = |entry: &&Entry<Ball>| self.matrix.columns.length(entry.index());
        let first = entries.iter().min_by_key(height).map(|entry| entry.index());
        let others = entries.iter().filter(|entry| Some(entry.index()) != first);
        let second = others.min_by_key(height).map(|entry| entry.index());
        self.effort.work += 4 * entries.len() as u64;
        for column in [first, second].into_iter().flatten() {
            self.effort.work += self.matrix.columns.length(column) as u64;
            for row in self.matrix.columns[column]
                .iter()
                .map(|entry| entry.index())
            {
                let missing = signatures[equation] & !signatures[row];
                if missing & missing.wrapping_sub(1) == 0
                    && row != equation
                    && self.matrix.rows.length(row) + 1 >= entries.len()
                {
                    targets.push((row, column));
                }
            }
        }
    }

    /// Cancels `column` in `target` if that shortens the row, and returns by how much. `dense`
    /// holds the equation.
    fn cancel(&mut self, equation: usize, target: usize, column: usize, dense: &[f64]) -> usize {
        self.spend(self.matrix.rows.length(target));
        let Some(place) = self.matrix.find(target, column) else {
            return 0;
        };
        let factor = self.matrix.rows[target][place].value() / dense[column];
        let (mut shared, mut cancelled) = (0, 0);
        for entry in self.matrix.rows[target]
            .iter()
            .filter(|entry| dense[entry.index()] != 0.0)
        {
            shared += 1;
            let rest = entry.value() - factor * dense[entry.index()];
            cancelled += usize::from(rest.abs() <= TRUNCATION * entry.value().abs());
        }
        let length = self.matrix.rows.length(equation);
        let fill = length - shared;
        // Where entries change without cancelling, a row can lose the form that cuts look for.
        let changed = length - cancelled;
        if changed > 1
            || cancelled <= fill
            || !(LEAST_PIVOT..=1.0 / LEAST_PIVOT).contains(&factor.abs())
        {
            return 0;
        }
        let factor =
            self.matrix.rows[target][place].coefficient / self.matrix.coefficient(equation, column);
        let is_sound = |entry: &Entry<Ball>| {
            let old = self.matrix.coefficient(target, entry.index());
            may_change(old, -(factor * entry.coefficient))
        };
        if !self.matrix.rows[equation].iter().all(is_sound) {
            return 0;
        }
        for place in 0..length {
            let entry = self.matrix.rows[equation][place];
            self.add_to_entry(target, entry.index(), -(factor * entry.coefficient));
        }
        let source = self.rows[equation];
        self.rows[target].take_constant(factor * source.sides.lower);
        self.rows[target].carried.terms += factor.value().abs() * source.carried.terms;
        self.count(Family::Sparsification);
        cancelled - fill
    }
}
