//! Large neighbourhood search: fix many integers and solve the rest as a smaller integer program.
//!
//! RENS (Berthold, 2014) fixes those that are whole in the LP, and RINS (Danna, Rothberg and
//! Le Pape, 2005) those on which the LP and the best point agree. The share to fix follows how hard
//! the smaller programs turn out (Hendel, 2022).

use rand::RngExt;

use crate::control::{LimitReason, Monitor};
use crate::mip::domain::Bound;
use crate::mip::search::Search;
use crate::mip::tolerance::{INTEGRALITY, floor, fractionality, nearest};
use crate::mip::{Outcome, Start, Task, solve_task};
use crate::sparse::{rising, sort_by_rank};

/// How many searches deep a neighbourhood may itself search neighbourhoods.
pub(super) const DEEPEST: u32 = 2;

/// The free share grows by this factor after a neighbourhood that held nothing.
const WIDENING: f64 = 1.5;

/// The first neighbourhood has at least this share of the integers fixed.
const FIRST_FIXED: f64 = 0.65;

const SUB_NODES: u64 = 500;

/// A neighbourhood with less than this share of the integers fixed is no easier than the whole.
const LEAST_FIXED: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Rens,
    Rins,
    Scattered,
    Connected,
}

/// By kind of neighbourhood: the share of the integers to fix, once one has been searched.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FixingShares([Option<f64>; 4]);

impl FixingShares {
    pub(super) fn get(&self, kind: Kind) -> Option<f64> {
        self.0[kind as usize]
    }
}

pub(super) fn rens(
    search: &mut Search<'_>,
    work_limit: u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), LimitReason> {
    let targets = search
        .lp
        .values
        .iter()
        .map(|&value| nearest(value))
        .collect();
    search.search_near(targets, Kind::Rens, work_limit, monitor)
}

pub(super) fn rins(
    search: &mut Search<'_>,
    work_limit: u64,
    monitor: &mut Monitor<'_>,
) -> Result<(), LimitReason> {
    match search.incumbent.guide.clone() {
        Some(targets) => search.search_near(targets, Kind::Rins, work_limit, monitor),
        None => Ok(()),
    }
}

impl Search<'_> {
    fn search_near(
        &mut self,
        targets: Vec<f64>,
        kind: Kind,
        work_limit: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        if self.task.depth >= DEEPEST {
            return Ok(());
        }
        // The first call fixes most of the integers that the LP has at their targets.
        let share = self.schedule.fixing_shares.get(kind).unwrap_or_else(|| {
            let agrees =
                |&column: &usize| (self.lp.values[column] - targets[column]).abs() <= INTEGRALITY;
            let share = self.program.integers().filter(agrees).count() as f64
                / self.program.integers.len() as f64;
            (1.0 - WIDENING * (1.0 - share)).max(FIRST_FIXED)
        });
        let level = self.domain.level();
        self.fix_near_targets(&targets, share, monitor)?;
        if kind == Kind::Rens {
            self.keep_near_lp();
        }
        let limits = self.domain.limits().to_vec();
        self.domain.backtrack(level);
        if self.fixed_share(&limits) < LEAST_FIXED {
            return Ok(());
        }
        let outcome = self.search_within(&limits, work_limit, monitor);
        self.take_outcome(outcome, kind, share, monitor)
    }

    /// A short search of the program within these limits of the sides.
    pub(super) fn search_within(
        &self,
        limits: &[f64],
        work_limit: u64,
        monitor: &mut Monitor<'_>,
    ) -> Outcome {
        let task = Task {
            referee: None,
            cutoff: self.incumbent.worthwhile,
            node_limit: SUB_NODES,
            work_limit,
            depth: self.task.depth + 1,
            ..*self.task
        };
        let start = Start {
            best: None,
            pseudocosts: Some(&self.pseudocosts),
        };
        solve_task(
            &task,
            &self.program.restricted(limits),
            &self.program.integer,
            start,
            monitor,
        )
    }

    /// Offers the best point within limits that fix every integer.
    pub(super) fn complete(
        &mut self,
        limits: &[f64],
        work_limit: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        let values = if limits.chunks(2).all(|sides| sides[0] == -sides[1]) {
            Some(limits.iter().step_by(2).copied().collect())
        } else {
            self.search_within(limits, work_limit, monitor)
                .best
                .map(|best| best.values)
        };
        values.map_or(Ok(()), |values| self.offer_if_better(&values, monitor))
    }

    /// Offers the point of a neighbourhood that had this `share` fixed, and sets the next share.
    pub(super) fn take_outcome(
        &mut self,
        outcome: Outcome,
        kind: Kind,
        share: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        // More is left free after a neighbourhood that held nothing, and less after one that could
        // not be searched.
        let free = (1.0 - share)
            * match (outcome.is_complete(), outcome.best.is_some()) {
                (true, false) => WIDENING,
                (false, false) => 0.65,
                (false, true) => 0.85,
                (true, true) => 1.0,
            };
        self.schedule.fixing_shares.0[kind as usize] =
            Some((1.0 - free).clamp(LEAST_FIXED + 0.05, 0.995));
        outcome
            .best
            .map_or(Ok(()), |best| self.offer_if_better(&best.values, monitor))?;
        monitor.poll()
    }

    /// Fixes integers at their targets until this share is fixed. Those go first that the LP has
    /// at their targets, and among them those that it would be dearest to move.
    fn fix_near_targets(
        &mut self,
        targets: &[f64],
        share: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        let free = self
            .program
            .integers()
            .filter(|&column| !self.domain.is_fixed(column));
        let mut order: Vec<(f64, usize)> = Vec::new();
        for column in free {
            let distance = (self.lp.values[column] - targets[column]).abs();
            let price = self.lp.engine.reduced_cost(column).abs() + 1e-9;
            let noise = self.random.random_range(0.2..1.0);
            order.push((
                if distance > INTEGRALITY {
                    distance * (0.5 + noise)
                } else {
                    -price * noise
                },
                column,
            ));
        }
        sort_by_rank(&mut order, |&(rank, _)| rising(rank));
        monitor.work += 40 * order.len() as u64;
        let wanted = (share * self.program.integers.len() as f64) as usize;
        let (mut fixed, mut failures) = (self.program.integers.len() - order.len(), 0);
        for (place, (_, column)) in order.into_iter().enumerate() {
            if fixed >= wanted || failures > 20 {
                break;
            } else if place % 256 == 0 {
                monitor.poll()?;
            }
            let (level, target) = (self.domain.level(), nearest(targets[column]));
            if self.domain.is_fixed(column) || self.domain.clamp(column, target) != target {
            } else if self.domain.fix(column, target) {
                let columns = self.domain.consequences().map(Bound::column);
                fixed += columns
                    .filter(|&column| self.program.integer[column] && self.domain.is_fixed(column))
                    .count();
            } else {
                self.domain.learn_from_conflict();
                self.domain.backtrack(level);
                failures += 1;
            }
        }
        Ok(())
    }

    /// Leaves each fractional general integer only the two whole numbers beside its value.
    fn keep_near_lp(&mut self) {
        for column in self.program.integers() {
            let (level, value) = (self.domain.level(), self.lp.values[column]);
            let is_wide = self.domain.upper(column) - self.domain.lower(column) > 1.0;
            let bounds = [
                Bound::lower(column, floor(value)),
                Bound::upper(column, floor(value) + 1.0),
            ];
            if is_wide
                && fractionality(value) > INTEGRALITY
                && !bounds.into_iter().all(|bound| self.domain.decide(bound))
            {
                self.domain.backtrack(level);
            }
        }
    }
}
