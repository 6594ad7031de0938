//! Dives (Achterberg, 2007, chapter 9): round a few fractional integers, solve the LP again, and
//! repeat, with one step back on a failure. The rules take turns.

use crate::control::{LimitReason, Monitor};
use crate::mip::domain::Bound;
use crate::mip::relaxation::{LpStatus, Purpose};
use crate::mip::search::Search;
use crate::mip::tolerance::floor;
use crate::sparse::{rising, sort_by_rank};

/// One in this many of the fractional integers is rounded between two solves.
const BATCH: usize = 10;

/// Says for a column and its fraction whether to round up, and how bad that is beside the others.
type Rule = fn(&Search<'_>, usize, f64) -> (bool, f64);

const RULES: [Rule; 5] = [
    largest_fraction,
    guided,
    pseudocost,
    vector_length,
    fewest_locks,
];

/// Up, where the fraction is largest. Raising a binary usually settles more than lowering it.
fn largest_fraction(_: &Search<'_>, _: usize, fraction: f64) -> (bool, f64) {
    (true, 1.0 - fraction)
}

/// Towards the best point (Danna, Rothberg and Le Pape, 2005), or else to the nearest whole number.
fn guided(search: &Search<'_>, column: usize, fraction: f64) -> (bool, f64) {
    let guide = search.incumbent.guide.as_ref();
    let up = guide.map_or(fraction > 0.5, |guide| {
        guide[column] > search.lp.values[column]
    });
    (up, if up { 1.0 - fraction } else { fraction })
}

/// The way that is expected to cost less, where the other way would cost most beside it.
fn pseudocost(search: &Search<'_>, column: usize, fraction: f64) -> (bool, f64) {
    let [rise, fall] = search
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
fn vector_length(search: &Search<'_>, column: usize, fraction: f64) -> (bool, f64) {
    let problem = &search.program.problem;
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
fn fewest_locks(search: &Search<'_>, column: usize, fraction: f64) -> (bool, f64) {
    let [down, up] = search.program.locks[column];
    let rises = up < down || up == down && fraction > 0.5;
    let locks = if up.min(down) == 0 {
        1e6
    } else {
        f64::from(up.min(down))
    };
    (rises, locks + if rises { 1.0 - fraction } else { fraction })
}

pub(super) fn run(
    search: &mut Search<'_>,
    work_limit: u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), LimitReason> {
    let rule = RULES[search.schedule.dives % RULES.len()];
    search.schedule.dives += 1;
    let start = monitor.work.min(work_limit);
    search.excursion(monitor, |search, monitor| {
        while !search.lp.fractional.is_empty() {
            if search.is_spent(work_limit, monitor)? {
                // The point has come some way, and propagation may finish it.
                let targets = search.rounding_targets(monitor);
                return search.fix_all(
                    &targets,
                    work_limit.saturating_add((work_limit - start) / 4),
                    monitor,
                );
            }
            // Batches grow as the work runs out.
            let haste = 1 + 3 * (monitor.work - start) / (work_limit - start).max(1);
            if !search.dive_once(rule, haste as usize, monitor)? {
                return Ok(());
            }
        }
        search.offer_if_better(&search.lp.values.clone(), monitor)
    })
}

impl Search<'_> {
    /// Rounds a batch, or failing that its first member alone, either way. Returns whether the LP
    /// is at a new optimum.
    fn dive_once(
        &mut self,
        rule: Rule,
        haste: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, LimitReason> {
        let rounding = |&column: &u32| {
            let (column, value) = (column as usize, self.lp.values[column as usize]);
            let (up, badness) = rule(self, column, value - floor(value));
            let bound = Bound::lower(column, floor(value) + 1.0);
            (badness, if up { bound } else { bound.negated() })
        };
        let mut roundings: Vec<(f64, Bound)> = self.lp.fractional.iter().map(rounding).collect();
        sort_by_rank(&mut roundings, |&(badness, _)| rising(badness));
        monitor.work += 50 * roundings.len() as u64;
        let batch: Vec<Bound> = roundings
            .iter()
            .take(1 + haste * roundings.len() / BATCH)
            .map(|&(_, bound)| bound)
            .collect();
        let level = self.domain.level();
        for bounds in [&batch[..], &batch[..1], &[batch[0].negated()]]
            .into_iter()
            .skip(usize::from(batch.len() == 1))
        {
            self.domain.backtrack(level);
            if !self.domain.decide(bounds[0]) {
                self.domain.learn_from_conflict();
                continue;
            }
            for &bound in &bounds[1..] {
                let level = self.domain.level();
                if !self.domain.decide(bound) {
                    self.domain.backtrack(level);
                }
            }
            let purpose = Purpose::Estimate(200 + self.lp.rows() as u64);
            match self
                .lp
                .solve(&mut self.domain, self.incumbent.cutoff, purpose, monitor)?
            {
                LpStatus::Optimal => {
                    self.lp.read_solution(&self.domain, monitor);
                    return Ok(true);
                }
                LpStatus::Empty => {}
                _ => break,
            }
        }
        Ok(false)
    }
}
