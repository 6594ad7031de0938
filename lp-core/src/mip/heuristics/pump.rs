//! The feasibility pump (Fischetti, Glover and Lodi, 2005), with the objective fading out
//! (Achterberg and Berthold, 2007) and with propagation in its rounding (Fischetti and Salvagnin,
//! 2009). It rounds the LP's point, finds the LP's point nearest to that, and repeats.

use std::collections::HashSet;

use rand::RngExt;

use super::call::Call;
use super::propagation::{fix_all, fix_near};
use crate::control::Limited;
use crate::lp::Termination;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality};
use crate::simplex::Budget;
use crate::sparse::{mix, rising, sort_by_rank};

/// The objective's weight shrinks by this factor in each round.
const FADING: f64 = 0.7;

const MOST_PUMPS: usize = 100;

pub(super) fn run(call: &mut Call) -> Limited<()> {
    let (program, costs) = (call.program, &call.program.problem.costs);
    call.node.lp.follow(&mut call.node.domain);
    let (mut engine, mut values) = (call.node.lp.engine.clone(), call.node.lp.values.clone());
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
            return call.offer_if_better(values);
        }
        let targets = round_with_propagation(call, &values, noise)?;
        if call.incumbent.best.is_some() || call.is_spent()? {
            break;
        }
        let hash = |&(column, target): &(usize, f64)| mix(target.to_bits() ^ column as u64);
        // A rounding that comes back is a cycle, which more noise breaks.
        noise = if seen.insert(targets.iter().map(hash).fold(0, u64::wrapping_add)) {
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
                _ if target <= call.node.domain.lower(column) => 1.0,
                _ if target >= call.node.domain.upper(column) => -1.0,
                _ if (values[column] - target).abs() <= INTEGRALITY => 0.0,
                _ => (values[column] - target).signum(),
            };
            engine.set_cost(
                column,
                weight * costs[column] + (1.0 - weight) * unit * pull,
            );
        }
        match engine.solve(Budget::UNLIMITED, call.monitor) {
            Termination::Optimal => engine.write_values(&mut values),
            _ => break,
        }
    }
    call.monitor.poll()
}

/// A whole value for each integer, the most nearly whole first. Once propagation has failed,
/// the rest are rounded within the bounds reached.
fn round_with_propagation(
    call: &mut Call,
    values: &[f64],
    noise: f64,
) -> Limited<Vec<(usize, f64)>> {
    let mut order: Vec<usize> = call.program.integers().collect();
    sort_by_rank(&mut order, |&column| {
        let is_lowest = values[column] <= call.node.domain.lower(column);
        rising(f64::from(is_lowest) + fractionality(values[column]))
    });
    let (level, mut is_feasible) = (call.node.domain.level(), true);
    let mut targets = Vec::with_capacity(order.len());
    for (place, column) in order.into_iter().enumerate() {
        let target = floor(values[column] + 0.5 + call.random.random_range(-noise..noise));
        is_feasible = is_feasible && fix_near(&mut call.node.domain, column, target);
        targets.push((column, call.node.domain.clamp(column, target)));
        if place % 256 == 0 {
            call.monitor.poll()?;
        }
    }
    call.node.domain.backtrack(level);
    call.monitor.work += 40 * targets.len() as u64;
    if is_feasible {
        // A rounding that has come this far is finished, whatever work is left.
        let work_limit = std::mem::replace(&mut call.work_limit, u64::MAX);
        call.excursion(|call| fix_all(call, &targets))?;
        call.work_limit = work_limit;
    }
    Ok(targets)
}
