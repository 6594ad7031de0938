//! Large neighbourhood search: fix many integers and solve the rest as a smaller integer program.
//!
//! RENS (Berthold, 2014) fixes those that are whole in the LP, and RINS (Danna, Rothberg and
//! Le Pape, 2005) those on which the LP and the best point agree. The share to fix follows how hard
//! the smaller programs turn out (Hendel, 2022).

use rand::RngExt;

use super::call::Call;
use crate::control::Limited;
use crate::mip::domain::Bound;
use crate::mip::subproblem::Subproblem;
use crate::mip::task::SearchStatus;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality, nearest};
use crate::sparse::{rising, sort_by_rank};

/// How many searches deep a neighbourhood may itself search neighbourhoods.
pub(super) const DEEPEST: u32 = 2;

/// The free share grows by this factor after a neighbourhood that held nothing.
const WIDENING: f64 = 1.5;

/// The first neighbourhood has at least this share of the integers fixed.
const FIRST_FIXED: f64 = 0.65;

/// A neighbourhood with less than this share of the integers fixed is no easier than the whole.
const LEAST_FIXED: f64 = 0.25;

/// The share of the integers to fix in one kind of neighbourhood, once one has been searched.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FixedShare(pub(super) Option<f64>);

impl FixedShare {
    /// Searches within limits that have this `share` fixed, and sets the next share.
    pub(super) fn search(&mut self, call: &mut Call, limits: &[f64], share: f64) -> Limited<()> {
        let result = call.search_within(limits);
        // More is left free after a neighbourhood that held nothing, and less after one that could
        // not be searched.
        let widening = match (result.status, &result.best) {
            (SearchStatus::Complete, None) => WIDENING,
            (SearchStatus::Complete, Some(_)) => 1.0,
            (_, None) => 0.65,
            (_, Some(_)) => 0.85,
        };
        self.0 = Some((1.0 - (1.0 - share) * widening).clamp(LEAST_FIXED + 0.05, 0.995));
        (result.best).map_or(Ok(()), |best| call.offer_if_better(best.values))?;
        call.monitor.poll()
    }
}

pub(super) fn rens(next: &mut FixedShare, call: &mut Call) -> Limited<()> {
    let targets: Vec<f64> = call.node.lp.values.iter().map(|&x| nearest(x)).collect();
    search_near(next, call, &targets, true)
}

pub(super) fn rins(next: &mut FixedShare, call: &mut Call) -> Limited<()> {
    let guide = call.incumbent.guide.clone();
    guide.map_or(Ok(()), |guide| search_near(next, call, &guide, false))
}

fn search_near(next: &mut FixedShare, call: &mut Call, targets: &[f64], rens: bool) -> Limited<()> {
    if call.task.depth >= DEEPEST {
        return Ok(());
    }
    let (program, values) = (call.program, &call.node.lp.values);
    // The first call fixes most of the integers that the LP has at their targets.
    let share = next.0.unwrap_or_else(|| {
        let agrees = |&column: &usize| (values[column] - targets[column]).abs() <= INTEGRALITY;
        let share =
            program.integers().filter(agrees).count() as f64 / program.integers.len() as f64;
        (1.0 - WIDENING * (1.0 - share)).max(FIRST_FIXED)
    });
    let level = call.node.domain.level();
    fix_near_targets(call, targets, share)?;
    if rens {
        (program.integers()).for_each(|column| keep_near_lp(call.node, column));
    }
    let limits = call.node.domain.limits().to_vec();
    call.node.domain.backtrack(level);
    if program.fixed_share(&limits) < LEAST_FIXED {
        return Ok(());
    }
    next.search(call, &limits, share)
}

/// Fixes integers at their targets until this share is fixed. Those go first that the LP has at
/// their targets, and among them those that it would be dearest to move.
fn fix_near_targets(call: &mut Call, targets: &[f64], share: f64) -> Limited<()> {
    let (program, Subproblem { domain, lp, .. }) = (call.program, &mut *call.node);
    let mut order: Vec<(f64, usize)> = Vec::new();
    for column in program.integers().filter(|&j| !domain.is_fixed(j)) {
        let distance = (lp.values[column] - targets[column]).abs();
        let price = lp.engine.reduced_cost(column).abs() + 1e-9;
        let noise = call.random.random_range(0.2..1.0);
        order.push(match distance > INTEGRALITY {
            true => (distance * (0.5 + noise), column),
            false => (-price * noise, column),
        });
    }
    sort_by_rank(&mut order, |&(rank, _)| rising(rank));
    call.monitor.work += 40 * order.len() as u64;
    let wanted = (share * program.integers.len() as f64) as usize;
    let (mut fixed, mut failures) = (program.integers.len() - order.len(), 0);
    for (place, (_, column)) in order.into_iter().enumerate() {
        if fixed >= wanted || failures > 20 {
            break;
        } else if place % 256 == 0 {
            call.monitor.poll()?;
        }
        let (level, target) = (domain.level(), nearest(targets[column]));
        if domain.is_fixed(column) || domain.clamp(column, target) != target {
        } else if domain.fix(column, target) || domain.learn_from_conflict() {
            let is_fixed = |&column: &usize| program.integer[column] && domain.is_fixed(column);
            let changed = domain.consequences().map(Bound::column);
            fixed += changed.filter(is_fixed).count();
        } else {
            domain.backtrack(level);
            failures += 1;
        }
    }
    Ok(())
}

/// Leaves a fractional general integer only the two whole numbers beside its value.
fn keep_near_lp(Subproblem { domain, lp, .. }: &mut Subproblem<'_>, column: usize) {
    let (level, value) = (domain.level(), lp.values[column]);
    if domain.upper(column) - domain.lower(column) > 1.0
        && fractionality(value) > INTEGRALITY
        && !(domain.decide(Bound::lower(column, floor(value)))
            && domain.decide(Bound::upper(column, floor(value) + 1.0)))
    {
        domain.backtrack(level);
    }
}
