//! Fix and propagate (Gamrath, Berthold, Heinz and Winkler, 2019): the integers are fixed in turn
//! near the LP's point, each within the bounds that the earlier ones leave it.

use rand::RngExt;

use crate::control::{LimitReason, Monitor};
use crate::mip::domain::Bound;
use crate::mip::relaxation::{LpStatus, Purpose};
use crate::mip::search::Search;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality, nearest};
use crate::sparse::{rising, sort_by_rank};

pub(super) fn run(
    search: &mut Search<'_>,
    work_limit: u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), LimitReason> {
    let targets = search.rounding_targets(monitor);
    search.excursion(monitor, |search, monitor| {
        search.fix_all(&targets, work_limit, monitor)
    })
}

impl Search<'_> {
    /// The free integers in the order to fix them, each with a whole value beside the LP's.
    pub(super) fn rounding_targets(&mut self, monitor: &mut Monitor<'_>) -> Vec<(usize, f64)> {
        let free = self
            .program
            .integers()
            .filter(|&column| !self.domain.is_fixed(column));
        let mut targets: Vec<(f64, usize, f64)> = Vec::new();
        for column in free {
            let (value, [down_locks, up_locks]) =
                (self.lp.values[column], self.program.locks[column]);
            let push = match (down_locks, up_locks) {
                _ if fractionality(value) < INTEGRALITY => 0.5,
                (1.., 0) => 1.0,
                (0, 1..) => 0.0,
                _ => self.random.random_range(0.2..0.8),
            };
            // Columns that the LP has raised go first. Of those that it has left at their lower bounds
            // the cheapest go last, so that they are the ones that propagation raises if it must.
            let raised = (value - self.domain.lower(column)).min(1.0);
            let rank = if raised > INTEGRALITY {
                -raised
            } else {
                1.0 / (1.0 + self.lp.engine.reduced_cost(column).abs())
            };
            targets.push((rank, column, floor(value + push)));
        }
        sort_by_rank(&mut targets, |&(rank, ..)| rising(rank));
        monitor.work += 40 * targets.len() as u64;
        targets
            .into_iter()
            .map(|(_, column, target)| (column, target))
            .collect()
    }

    /// Fixes each integer at its target or as near as propagation allows, solves for the continuous
    /// columns, and offers the point. It must be called within an excursion.
    pub(super) fn fix_all(
        &mut self,
        targets: &[(usize, f64)],
        work_limit: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        for (place, &(column, target)) in targets.iter().enumerate() {
            if !self.fix_near(column, target)
                || place % 64 == 0 && self.is_spent(work_limit, monitor)?
            {
                return Ok(());
            }
        }
        let columns = 0..self.program.columns();
        if columns.clone().all(|column| self.domain.is_fixed(column)) {
            let values: Vec<f64> = columns.map(|column| self.domain.lower(column)).collect();
            return self.offer_if_better(&values, monitor);
        }
        let purpose = Purpose::Estimate(100 + self.lp.rows() as u64);
        if self
            .lp
            .solve(&mut self.domain, self.incumbent.cutoff, purpose, monitor)?
            == LpStatus::Optimal
        {
            self.lp.read_solution(&self.domain, monitor);
            self.offer_if_better(&self.lp.values.clone(), monitor)?;
        }
        Ok(())
    }

    /// Fixes a column at the value nearest to `target`, or failing that at a neighbour of it.
    /// Returns false, with the domain as it was, if neither leaves a point.
    pub(super) fn fix_near(&mut self, column: usize, target: f64) -> bool {
        let domain = &mut self.domain;
        let (level, value) = (domain.level(), nearest(domain.clamp(column, target)));
        if domain.is_fixed(column) || domain.fix(column, value) {
            return true;
        }
        domain.learn_from_conflict();
        for bound in [
            Bound::lower(column, value + 1.0),
            Bound::upper(column, value - 1.0),
        ] {
            domain.backtrack(level);
            if domain.decide(bound) && domain.fix(column, domain.clamp(column, value)) {
                return true;
            }
        }
        domain.backtrack(level);
        false
    }
}
