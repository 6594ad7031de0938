//! Packs what is left into a problem of its own.

use super::reducer::Reducer;
use super::{Presolved, Step};
use crate::reduce::Reducing;

impl Reducer<'_> {
    pub(super) fn extract(mut self) -> Reducing<Presolved> {
        let mut stack = self.stack;
        for (column, state) in (0..).zip(&self.columns).filter(|(_, state)| state.alive) {
            let (entries, cost) = (&self.matrix.columns[column as usize], state.cost);
            self.effort.spend(entries.len())?;
            stack.columns.push(column);
            if state.priced {
                (entries.iter()).for_each(|entry| stack.save(entry.index(), entry.value()));
                stack.record(Step::KeptColumn { column, cost });
            }
        }
        let alive = (0..self.rows.len()).filter(|&row| self.rows[row].alive);
        stack.rows.extend(alive.clone().map(|row| row as u32));
        let columns = stack.columns.iter().map(|&column| column as usize);
        let problem = self.matrix.into_problem(
            alive.map(|row| (row, self.rows[row].bounds)),
            columns.map(|column| (column, self.bounds[column], self.columns[column].cost)),
            (self.constant, std::convert::identity),
            &mut self.effort,
        )?;
        let reduced = problem.map(|problem| Presolved::Reduced { problem, stack });
        Ok(reduced.unwrap_or(Presolved::Unchanged))
    }
}
