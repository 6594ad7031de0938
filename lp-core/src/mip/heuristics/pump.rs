//! The feasibility pump (Fischetti, Glover and Lodi, 2005), with the objective fading out
//! (Achterberg and Berthold, 2007) and with propagation in its rounding (Fischetti and Salvagnin,
//! 2009). It rounds the LP's point, finds the LP's point nearest to that, and repeats.

use std::collections::HashSet;

use rand::RngExt;

use crate::control::{LimitReason, Monitor};
use crate::lp::Termination;
use crate::mip::search::Search;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality};
use crate::simplex::Budget;
use crate::sparse::{rising, sort_by_rank};

/// The objective's weight shrinks by this factor in each round.
const FADING: f64 = 0.7;

const MOST_PUMPS: usize = 100;

pub(super) fn run(
    search: &mut Search<'_>,
    work_limit: u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), LimitReason> {
    let (program, costs) = (search.program, &search.program.problem.costs);
    search.lp.follow(&mut search.domain);
    let (mut engine, mut values) = (search.lp.engine.clone(), search.lp.values.clone());
    let norm = costs.iter().map(|cost| cost * cost).sum::<f64>().sqrt();
    // The distance is given the size of the objective, which the engine is scaled for.
    let unit = if norm > 0.0 {
        norm / (program.integers.len() as f64).sqrt()
    } else {
        1.0
    };
    let (mut seen, mut weight, mut noise) = (HashSet::new(), 1.0, 0.1);
    for _ in 0..MOST_PUMPS {
        if program
            .integers()
            .all(|column| fractionality(values[column]) <= INTEGRALITY)
        {
            return search.offer_if_better(&values, monitor);
        }
        let targets = search.round_with_propagation(&values, noise, monitor)?;
        if search.incumbent.best.is_some() || search.is_spent(work_limit, monitor)? {
            break;
        }
        let mix = |hash: u64, &(column, target): &(usize, f64)| {
            hash.wrapping_add(
                (target.to_bits() ^ column as u64)
                    .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                    .rotate_left(column as u32),
            )
        };
        // A rounding that comes back is a cycle, which more noise breaks.
        noise = if seen.insert(targets.iter().fold(0, mix)) {
            0.1
        } else {
            (2.0 * noise).min(0.7)
        };
        weight *= FADING;
        costs
            .iter()
            .enumerate()
            .for_each(|(column, cost)| engine.set_cost(column, weight * cost));
        for &(column, target) in &targets {
            let pull = match target {
                _ if target <= search.domain.lower(column) => 1.0,
                _ if target >= search.domain.upper(column) => -1.0,
                _ if (values[column] - target).abs() <= INTEGRALITY => 0.0,
                _ => (values[column] - target).signum(),
            };
            engine.set_cost(
                column,
                weight * costs[column] + (1.0 - weight) * unit * pull,
            );
        }
        match engine.solve(Budget::UNLIMITED, monitor) {
            Termination::Optimal => engine.write_values(&mut values),
            _ => break,
        }
    }
    monitor.poll()
}

impl Search<'_> {
    /// A whole value for each integer, the most nearly whole first. Once propagation has failed,
    /// the rest are rounded within the bounds reached.
    fn round_with_propagation(
        &mut self,
        values: &[f64],
        noise: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Vec<(usize, f64)>, LimitReason> {
        let mut order: Vec<usize> = self.program.integers().collect();
        sort_by_rank(&mut order, |&column| {
            let is_lowest = values[column] <= self.domain.lower(column);
            rising(f64::from(is_lowest) + fractionality(values[column]))
        });
        let (level, mut is_feasible) = (self.domain.level(), true);
        let mut targets = Vec::with_capacity(order.len());
        for (place, column) in order.into_iter().enumerate() {
            let target = floor(values[column] + 0.5 + self.random.random_range(-noise..noise));
            is_feasible = is_feasible && self.fix_near(column, target);
            targets.push((column, self.domain.clamp(column, target)));
            if place % 256 == 0 {
                monitor.poll()?;
            }
        }
        self.domain.backtrack(level);
        monitor.work += 40 * targets.len() as u64;
        if is_feasible {
            self.excursion(monitor, |search, monitor| {
                search.fix_all(&targets, u64::MAX, monitor)
            })?;
        }
        Ok(targets)
    }
}
