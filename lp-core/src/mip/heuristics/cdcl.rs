//! A search with no LP, as a SAT solver makes it (Marques-Silva and Sakallah, 1999): decide,
//! propagate, learn from each conflict and jump back. It suits timetables and schedules, whose LPs
//! are slow and say little.
//!
//! The columns of the latest conflicts are decided first (Ryan, 2004), each at the value that it last
//! had (Pipatsrisawat and Darwiche, 2007). Each call goes on from where the last one stopped.

use super::call::Call;
use super::propagation::rounding_targets;
use crate::control::{Limited, Monitor};
use crate::mip::domain::{Bound, Domain};
use crate::mip::tolerance::nearest;
use crate::sparse::sort_by_rank;

/// Restarts come after this many conflicts, times a term of the sequence of Luby, Sinclair and
/// Zuckerman (1993).
const RESTART_CONFLICTS: u64 = 50;

/// Until this many restarts, each call takes its values from the LP. Later ones keep what was learnt.
const GUIDED_RESTARTS: u64 = 4;

/// The work between two looks at the clock and the callback, about a millisecond.
const POLL_WORK: u64 = 500_000;

#[derive(Clone, Debug)]
pub(super) struct CdclSearch {
    /// At the root between calls.
    domain: Domain,
    /// The integers, the most urgent last. An entry counts only if `places` points to it.
    order: Vec<u32>,
    places: Vec<u32>,
    /// By column: the value to try first.
    phases: Vec<f64>,
    /// The pair whose second member runs through 1, 1, 2, 1, 1, 2, 4, …
    luby: (u64, u64),
    /// Whether it has ruled out a point without proof, so that what it learns must stay with it.
    has_guessed: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Cdcl {
    #[default]
    Unbegun,
    Paused(Box<CdclSearch>),
    /// It takes little from the node, so on a second thread it would only repeat the first.
    Off,
}

impl Cdcl {
    pub(super) fn run(&mut self, call: &mut Call) -> Limited<()> {
        // It cannot weigh the continuous columns, so with those it seeks only a first point.
        if call.incumbent.cutoff.is_finite() && call.program.integer_or_implied.contains(&false) {
            *self = Self::Off;
        } else if matches!(self, Self::Unbegun) {
            *self = Self::Paused(Box::new(CdclSearch::new(call)));
        }
        match self {
            Self::Paused(search) => search.resume(call),
            _ => Ok(()),
        }
    }
}

/// Offers the best point within limits that fix every integer.
fn complete(call: &mut Call, limits: &[f64]) -> Limited<()> {
    let values = match limits.chunks(2).all(|views| views[0] == -views[1]) {
        true => Some(limits.iter().step_by(2).copied().collect()),
        false => call.search_within(limits).best.map(|best| best.values),
    };
    values.map_or(Ok(()), |values| call.offer_if_better(values))
}

impl CdclSearch {
    fn resume(&mut self, call: &mut Call) -> Limited<()> {
        let program = call.program;
        (self.domain).learn_limits(program, call.node.domain.global_limits());
        if call.node.lp.objective.is_finite() && self.luby.0 < GUIDED_RESTARTS {
            for (column, target) in rounding_targets(call).into_iter().rev() {
                self.phases[column] = target;
                self.promote(column);
            }
        }
        while !self.domain.is_exhausted && !call.is_spent()? {
            if let Some(guide) = &call.incumbent.guide {
                self.phases.copy_from_slice(guide);
            }
            let cutoff = call.incumbent.cutoff;
            self.domain.set_cutoff(cutoff);
            if self.seek(call.work_limit, call.monitor)? {
                complete(call, self.domain.limits())?;
                if call.incumbent.cutoff == cutoff {
                    self.has_guessed = true;
                    self.domain.forbid_decisions();
                } else if program.integer_or_implied.contains(&false) {
                    self.domain.backtrack(0);
                    break;
                }
            }
            self.domain.backtrack(0);
        }
        if !self.has_guessed {
            (call.node.domain).learn_limits(program, self.domain.global_limits());
            call.node.domain.is_exhausted |= self.domain.is_exhausted;
        }
        Ok(())
    }

    fn new(call: &mut Call) -> Self {
        let program = call.program;
        call.monitor.work += 4 * program.size();
        let mut search = Self {
            domain: call.node.domain.for_learning(),
            order: Vec::new(),
            places: vec![0; program.columns()],
            phases: vec![0.0; program.columns()],
            luby: (1, 1),
            has_guessed: false,
        };
        for &column in program.integers.iter().rev() {
            search.promote(column as usize);
        }
        search
    }

    fn promote(&mut self, column: usize) {
        self.places[column] = self.order.len() as u32;
        self.order.push(column as u32);
    }

    fn compact(&mut self) {
        let order = std::mem::take(&mut self.order);
        for (place, column) in (0..).zip(order) {
            if self.places[column as usize] == place {
                self.promote(column as usize);
            }
        }
    }

    /// Searches from the root until the next restart. Returns true if every integer is fixed.
    fn seek(&mut self, work_limit: u64, monitor: &mut Monitor<'_>) -> Limited<bool> {
        let (round, term) = self.luby;
        self.luby = if round & round.wrapping_neg() == term {
            (round + 1, 1)
        } else {
            (round, 2 * term)
        };
        let (mut conflicts, mut next) = (0, self.order.len());
        let (mut is_feasible, mut culprits) = (self.domain.propagate(), Vec::new());
        let mut polled = monitor.work;
        loop {
            monitor.work += std::mem::take(&mut self.domain.work);
            if monitor.work > polled + POLL_WORK {
                polled = monitor.work;
                monitor.poll()?;
            }
            if is_feasible {
                let is_free = |&column: &u32| !self.domain.is_fixed(column as usize);
                let Some(place) = self.order[..next].iter().rposition(is_free) else {
                    return Ok(true);
                };
                monitor.work += 20 + 2 * (next - place) as u64;
                next = place + 1;
                is_feasible = self
                    .domain
                    .decide(self.decision(self.order[place] as usize));
                if is_feasible {
                    for bound in self.domain.consequences() {
                        let column = bound.column();
                        self.phases[column] = self.domain.clamp(column, self.phases[column]);
                    }
                }
                if monitor.work > work_limit {
                    break;
                }
            } else if self.domain.is_exhausted || conflicts >= RESTART_CONFLICTS * term {
                break;
            } else {
                conflicts += 1;
                is_feasible = self.domain.jump_back(&mut culprits);
                culprits.retain(|&column| {
                    self.order.get(self.places[column as usize] as usize) == Some(&column)
                });
                sort_by_rank(&mut culprits, |&column| self.places[column as usize].into());
                monitor.work += 20 * culprits.len() as u64;
                culprits
                    .drain(..)
                    .for_each(|column| self.promote(column as usize));
                if self.order.len() > 2 * self.places.len() {
                    self.compact();
                }
                next = self.order.len();
            }
        }
        Ok(false)
    }

    /// A bound that brings a free integer nearer to being fixed at its phase.
    fn decision(&self, column: usize) -> Bound {
        let value = nearest(self.domain.clamp(column, self.phases[column]));
        if value > self.domain.lower(column) {
            Bound::lower(column, value)
        } else {
            Bound::upper(column, value)
        }
    }
}
