//! Fix and propagate (Gamrath, Berthold, Heinz and Winkler, 2019): the integers are fixed in turn
//! near the LP's point, each within the bounds that the earlier ones leave it.

use rand::RngExt;

use super::call::Call;
use crate::control::Limited;
use crate::mip::domain::{Bound, Domain};
use crate::mip::relaxation::LpStatus;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality, nearest};
use crate::sparse::{rising, sort_by_rank};

pub(super) fn run(call: &mut Call) -> Limited<()> {
    let targets = rounding_targets(call);
    call.excursion(|call| fix_all(call, &targets))
}

/// The free integers in the order to fix them, each with a whole value beside the LP's.
pub(super) fn rounding_targets(call: &mut Call) -> Vec<(usize, f64)> {
    let (program, domain, lp) = (call.program, &call.node.domain, &call.node.lp);
    let mut targets: Vec<(f64, usize, f64)> = Vec::new();
    for column in program.integers().filter(|&j| !domain.is_fixed(j)) {
        let (value, [down_locks, up_locks]) = (lp.values[column], program.locks[column]);
        let push = match (down_locks, up_locks) {
            _ if fractionality(value) < INTEGRALITY => 0.5,
            (1.., 0) => 1.0,
            (0, 1..) => 0.0,
            _ => call.random.random_range(0.2..0.8),
        };
        // Columns that the LP has raised go first. Of those that it has left at their lower bounds
        // the cheapest go last, so that they are the ones that propagation raises if it must.
        let raised = (value - domain.lower(column)).min(1.0);
        let rank = if raised > INTEGRALITY {
            -raised
        } else {
            1.0 / (1.0 + lp.engine.reduced_cost(column).abs())
        };
        targets.push((rank, column, floor(value + push)));
    }
    sort_by_rank(&mut targets, |&(rank, ..)| rising(rank));
    call.monitor.work += 40 * targets.len() as u64;
    targets
        .into_iter()
        .map(|(_, column, target)| (column, target))
        .collect()
}

/// Fixes each integer at its target or as near as propagation allows, solves for the continuous
/// columns, and offers the point. It must be called within an excursion.
pub(super) fn fix_all(call: &mut Call, targets: &[(usize, f64)]) -> Limited<()> {
    for (place, &(column, target)) in targets.iter().enumerate() {
        if !fix_near(&mut call.node.domain, column, target) || place % 64 == 0 && call.is_spent()? {
            return Ok(());
        }
    }
    let (columns, domain) = (0..call.program.columns(), &call.node.domain);
    if columns.clone().all(|column| domain.is_fixed(column)) {
        call.offer_if_better(columns.map(|column| domain.lower(column)).collect())?;
    } else if call.solve_lp(100)? == LpStatus::Optimal {
        call.offer_if_better(call.node.lp.values.clone())?;
    }
    Ok(())
}

/// Fixes a column at the value nearest to `target`, or failing that at a neighbour of it.
/// Returns false, with the domain as it was, if neither leaves a point.
pub(super) fn fix_near(domain: &mut Domain, column: usize, target: f64) -> bool {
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
