//! Dives (Achterberg, 2007, chapter 9): round a few fractional integers, solve the LP again, and
//! repeat, with one step back on a failure. The rules take turns.

use super::call::Call;
use super::propagation::{fix_all, rounding_targets};
use crate::control::Limited;
use crate::mip::domain::Bound;
use crate::mip::relaxation::LpStatus;
use crate::mip::tolerance::floor;
use crate::sparse::{rising, sort_by_rank};

/// One in this many of the fractional integers is rounded between two solves.
const BATCH: usize = 10;

/// Says for a column and its fraction whether to round up, and how bad that is beside the others.
type Rule = fn(&Call, usize, f64) -> (bool, f64);

const RULES: [Rule; 5] = [
    largest_fraction,
    guided,
    pseudocost,
    vector_length,
    fewest_locks,
];

/// Up, where the fraction is largest. Raising a binary usually settles more than lowering it.
fn largest_fraction(_: &Call, _: usize, fraction: f64) -> (bool, f64) {
    (true, 1.0 - fraction)
}

/// Towards the best point (Danna, Rothberg and Le Pape, 2005), or else to the nearest whole number.
fn guided(call: &Call, column: usize, fraction: f64) -> (bool, f64) {
    let guide = call.incumbent.guide.as_ref();
    let up = guide.map_or(fraction > 0.5, |guide| {
        guide[column] > call.node.lp.values[column]
    });
    (up, if up { 1.0 - fraction } else { fraction })
}

/// The way that is expected to cost less, where the other way would cost most beside it.
fn pseudocost(call: &Call, column: usize, fraction: f64) -> (bool, f64) {
    let [rise, fall] = call
        .pseudocosts
        .gains(column, fraction)
        .map(|gain| gain + 1e-9);
    let up = fraction > 0.7 || fraction > 0.3 && rise <= fall;
    (
        up,
        if up {
            (1.0 - fraction) * rise / fall
        } else {
            fraction * fall / rise
        },
    )
}

/// Against the cost, where that is least for each row covered. It suits covering and partitioning.
fn vector_length(call: &Call, column: usize, fraction: f64) -> (bool, f64) {
    let problem = &call.program.problem;
    let (cost, rows) = (problem.costs[column], problem.matrix.line(column).0.len());
    let distance = if cost >= 0.0 {
        1.0 - fraction
    } else {
        fraction
    };
    (
        cost >= 0.0,
        distance * (cost.abs() + 1e-9) / (rows + 1) as f64,
    )
}

/// The way that can violate fewest rows. Columns that can violate none are left for last.
fn fewest_locks(call: &Call, column: usize, fraction: f64) -> (bool, f64) {
    let [down, up] = call.program.locks[column];
    let rises = up < down || up == down && fraction > 0.5;
    let locks = if up.min(down) == 0 {
        1e6
    } else {
        f64::from(up.min(down))
    };
    (rises, locks + if rises { 1.0 - fraction } else { fraction })
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dives {
    /// It chooses the rule of the next.
    pub(super) count: usize,
}

impl Dives {
    pub(super) fn run(&mut self, call: &mut Call) -> Limited<()> {
        let rule = RULES[self.count % RULES.len()];
        self.count += 1;
        let start = call.monitor.work.min(call.work_limit);
        let allowance = call.work_limit - start;
        call.excursion(|call| {
            while !call.node.lp.fractional.is_empty() {
                if call.is_spent()? {
                    // The point has come some way, and propagation may finish it.
                    let targets = rounding_targets(call);
                    call.work_limit += allowance / 4;
                    return fix_all(call, &targets);
                }
                // Batches grow as the work runs out.
                let haste = 1 + 3 * (call.monitor.work - start) / allowance.max(1);
                if !dive_once(call, rule, haste as usize)? {
                    return Ok(());
                }
            }
            call.offer_if_better(call.node.lp.values.clone())
        })
    }
}

/// Rounds a batch, or failing that its first member alone, either way. Returns whether the LP is
/// at a new optimum.
fn dive_once(call: &mut Call, rule: Rule, haste: usize) -> Limited<bool> {
    let lp = &call.node.lp;
    let rounding = |&column: &u32| {
        let (column, value) = (column as usize, lp.values[column as usize]);
        let (up, badness) = rule(call, column, value - floor(value));
        let bound = Bound::lower(column, floor(value) + 1.0);
        (badness, if up { bound } else { bound.negated() })
    };
    let mut batch: Vec<(f64, Bound)> = lp.fractional.iter().map(rounding).collect();
    sort_by_rank(&mut batch, |&(badness, _)| rising(badness));
    call.monitor.work += 50 * batch.len() as u64;
    batch.truncate(1 + haste * batch.len() / BATCH);
    let (level, first) = (call.node.domain.level(), batch[0].1);
    let tries = [(first, &batch[1..]), (first, &[]), (first.negated(), &[])];
    for &(first, others) in &tries[usize::from(batch.len() == 1)..] {
        let domain = &mut call.node.domain;
        domain.backtrack(level);
        if domain.decide(first) || domain.learn_from_conflict() {
            for &(_, bound) in others {
                if !domain.decide(bound) {
                    domain.backtrack(domain.level() - 1);
                }
            }
            match call.solve_lp(200)? {
                LpStatus::Empty => {}
                status => return Ok(status == LpStatus::Optimal),
            }
        }
    }
    Ok(false)
}
