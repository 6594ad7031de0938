//! Packs what is left into a problem of its own.

use super::reducer::{Kind, Reducer};
use super::{Presolved, Reduced};
use crate::mip::domain::{Cliques, Literal};
use crate::reduce::Reducing;
use crate::sparse::Ball;

impl Reducer<'_> {
    pub(super) fn extract(mut self) -> Reducing<Presolved> {
        let mut pairs = self.list_cliques().0;
        let rows = self.rows.iter().enumerate().filter(|(_, row)| row.alive);
        let columns = self.columns.iter().enumerate().filter(|(_, c)| c.alive);
        let of_kind = |kind: Kind| columns.clone().map(|(_, c)| c.kind == kind).collect();
        self.postsolve.columns = columns.clone().map(|(column, _)| column as u32).collect();
        let kept = &self.postsolve.columns;
        let mut places = vec![0; self.columns.len()];
        (kept.iter().enumerate()).for_each(|(place, &column)| places[column as usize] = place);
        for (_, member) in &mut pairs {
            *member = Literal::new(places[member.column()], member.value());
        }
        let cliques = Cliques::new(&pairs, kept.len());
        let constant = match self.constant.is_accurate() {
            true => self.constant,
            false => -(-self.constant).raised(),
        };
        let problem = self.matrix.into_problem(
            rows.map(|(row, state)| (row, state.sides.written())),
            (columns.clone()).map(|(j, state)| (j, state.written_bounds(), state.cost.written())),
            (constant.written(), Ball::written),
            &mut self.effort,
        )?;
        Ok(problem.map_or(Presolved::Unchanged, |problem| {
            Presolved::Reduced(Box::new(Reduced {
                problem,
                integer: of_kind(Kind::Integer),
                implied_integer: of_kind(Kind::ImpliedInteger),
                cliques,
                postsolve: self.postsolve,
                work: self.effort.work,
            }))
        }))
    }
}
