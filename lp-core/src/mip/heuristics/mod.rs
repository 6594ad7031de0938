//! Primal heuristics, and the schedule that gives each a budget of work in step with its success.

mod conflict_driven;
mod diving;
mod feasibility_jump;
mod mutation;
mod neighbourhood;
mod one_opt;
mod propagation;
mod pump;
mod rounding;

use super::census;
use super::search::Search;
use super::settings::Feature;
use crate::control::{LimitReason, Monitor};
use Moment::{AfterCuts, BeforeLp, BetweenCuts, FirstLp, NewPlunge, Node};

/// When heuristics are called. At all but the first, the LP is at a fractional optimum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Moment {
    BeforeLp,
    FirstLp,
    BetweenCuts,
    AfterCuts,
    /// At a node that was taken from the queue.
    NewPlunge,
    Node,
}

/// Looks for points and offers them to the incumbent, until the monitor's work reaches the limit
/// that it is given. It leaves the domain and the LP as it found them.
type Method = fn(&mut Search<'_>, u64, &mut Monitor<'_>) -> Result<(), LimitReason>;

struct Heuristic {
    feature: Feature,
    method: Method,
    moments: &'static [Moment],
    /// Its budget as a share of the work of the search proper, before its record counts: while
    /// there is no point, and once there is one.
    shares: [f64; 2],
    /// Whether it also runs in a search within another.
    nests: bool,
    /// The least work that a call is given, in passes over the program.
    passes: u64,
}

#[rustfmt::skip]
const HEURISTICS: [Heuristic; 10] = [
    Heuristic { feature: Feature::FeasibilityJump, method: feasibility_jump::run, shares: [0.05, 0.02], nests: false, passes: 60, moments: &[BeforeLp, NewPlunge] },
    Heuristic { feature: Feature::Rounding, method: rounding::run, shares: [0.05, 0.05], nests: true, passes: 5, moments: &[FirstLp, BetweenCuts, AfterCuts, NewPlunge, Node] },
    Heuristic { feature: Feature::Rounding, method: propagation::run, shares: [0.03, 0.03], nests: true, passes: 100, moments: &[FirstLp, BetweenCuts, AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::Diving, method: diving::run, shares: [0.1, 0.1], nests: true, passes: 500, moments: &[FirstLp, BetweenCuts, AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::ConflictDriven, method: conflict_driven::run, shares: [0.1, 0.0], nests: false, passes: 200, moments: &[BeforeLp, FirstLp] },
    Heuristic { feature: Feature::Neighbourhoods, method: neighbourhood::rens, shares: [0.1, 0.1], nests: true, passes: 1000, moments: &[BetweenCuts, AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::Neighbourhoods, method: neighbourhood::rins, shares: [0.0, 0.1], nests: true, passes: 1000, moments: &[AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::FeasibilityPump, method: pump::run, shares: [0.05, 0.0], nests: false, passes: 500, moments: &[AfterCuts] },
    Heuristic { feature: Feature::ConflictDriven, method: conflict_driven::run, shares: [0.3, 0.1], nests: false, passes: 200, moments: &[BetweenCuts, NewPlunge] },
    Heuristic { feature: Feature::Mutation, method: mutation::run, shares: [0.0, 0.1], nests: false, passes: 1000, moments: &[NewPlunge] },
];

/// A heuristic earns work at its share times a factor, which each success sets to this.
const AFTER_SUCCESS: f64 = 2.0;

/// Once there is a point, each failure multiplies the factor by this.
const AFTER_FAILURE: f64 = 0.8;

const LEAST_FACTOR: f64 = 0.2;

/// A root LP counts as at most this many passes, however much it took.
const PASSES_PER_LP: u64 = 700;

#[derive(Clone, Copy, Debug)]
struct Record {
    factor: f64,
    /// The work that it has earned and not spent.
    credit: f64,
}

impl Default for Record {
    fn default() -> Self {
        Self {
            factor: 1.0,
            credit: 0.0,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Schedule {
    records: [Record; HEURISTICS.len()],
    /// The work of the search proper for which they have been credited.
    credited: u64,
    /// How many dives have been made, which chooses the rule of the next.
    dives: usize,
    /// The same for neighbourhoods of the best point.
    mutations: usize,
    prover: Option<Box<conflict_driven::Prover>>,
    is_helper: bool,
    fixing_shares: neighbourhood::FixingShares,
}

impl Schedule {
    /// Makes this the schedule of a helper thread, which must not repeat what the original will try.
    pub(super) fn diverge(&mut self, turn: usize) {
        self.dives += turn;
        self.mutations += turn;
        (self.prover, self.is_helper) = (None, true);
        for record in &mut self.records {
            record.credit = record.credit.min(0.0);
        }
    }
}

impl Search<'_> {
    pub(super) fn run_heuristics(
        &mut self,
        moment: Moment,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        let proper = self.work(monitor) - self.effort.heuristics;
        let earned = proper - std::mem::replace(&mut self.schedule.credited, proper);
        for (place, heuristic) in HEURISTICS.iter().enumerate() {
            let share = heuristic.shares[usize::from(self.incumbent.cutoff.is_finite())];
            let is_wanted = heuristic.moments.contains(&moment)
                && self.allows(Feature::Heuristics)
                && self.allows(heuristic.feature)
                && share > 0.0
                && (heuristic.nests || self.task.depth == 0)
                && !self.domain.is_exhausted
                && self.bound <= self.incumbent.cutoff;
            let record = &mut self.schedule.records[place];
            record.credit += share * record.factor * earned as f64;
            // Between cuts a call must have been half earned, since the root may soon be over.
            let price = match moment {
                BetweenCuts => (heuristic.passes * self.program.size()) as f64 * 0.5,
                NewPlunge | Node => 0.0,
                _ => f64::NEG_INFINITY,
            };
            if !is_wanted || record.credit < price {
                continue;
            }
            let (start, improvements) = (monitor.work, self.incumbent.improvements);
            let allowance =
                (heuristic.passes * self.program.size()).max((share * proper as f64) as u64);
            // Where the LP is hard for its size, a call must be able to solve it about once more.
            let allowance = allowance.max(heuristic.passes * self.effort.first_lp / PASSES_PER_LP);
            self.domain.set_cutoff(self.incumbent.cutoff);
            (heuristic.method)(self, (start + allowance).min(self.task.work_limit), monitor)?;
            monitor.work += std::mem::take(&mut self.domain.work);
            self.check_planted("a heuristic", false, false);
            let record = &mut self.schedule.records[place];
            record.credit = record.credit.min(allowance as f64) - (monitor.work - start) as f64;
            if self.incumbent.improvements > improvements {
                census::note(Feature::Heuristics);
                census::note(heuristic.feature);
                record.factor = AFTER_SUCCESS;
            } else if monitor.work - start > self.program.size()
                && self.incumbent.cutoff.is_finite()
            {
                record.factor = (AFTER_FAILURE * record.factor).max(LEAST_FACTOR);
            }
            self.effort.heuristics += monitor.work - start;
        }
        Ok(())
    }

    /// Polishes a feasible point, and offers it unless it is plainly no better than the best.
    fn offer_if_better(
        &mut self,
        values: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        let mut values = values.to_vec();
        self.polish(&mut values, monitor);
        if self.program.problem.objective(&values) <= self.incumbent.worthwhile {
            self.incumbent.offer(&values, monitor)?;
        }
        Ok(())
    }

    /// Whether a heuristic with this limit must stop.
    fn is_spent(&self, work_limit: u64, monitor: &mut Monitor<'_>) -> Result<bool, LimitReason> {
        monitor.poll()?;
        Ok(monitor.work + self.domain.work > work_limit)
    }
}
