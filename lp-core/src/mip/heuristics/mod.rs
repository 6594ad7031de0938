//! Primal heuristics, and the schedule that gives each a budget of work in step with its success.

mod call;
mod cdcl;
mod diving;
mod feasibility_jump;
mod mutation;
mod neighbourhood;
mod one_opt;
mod propagation;
mod pump;
mod rounding;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::census;
use super::settings::Feature;
use super::subproblem::Context;
use crate::control::{Limited, Monitor};
use Moment::{AfterCuts, BeforeLp, BetweenCuts, FirstLp, NewPlunge, Node};
use call::Call;
pub(super) use call::SubSearch;
use neighbourhood::FixedShare;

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

/// What each heuristic keeps from one of its calls to the next.
#[derive(Clone, Debug, Default)]
struct Memories {
    dives: diving::Dives,
    cdcl: cdcl::Cdcl,
    rens: FixedShare,
    rins: FixedShare,
    mutations: mutation::Mutations,
}

struct Heuristic {
    feature: Feature,
    run: fn(&mut Memories, &mut Call) -> Limited<()>,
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
    Heuristic { feature: Feature::FeasibilityJump, run: |_, call| feasibility_jump::run(call), shares: [0.05, 0.02], nests: false, passes: 60, moments: &[BeforeLp, NewPlunge] },
    Heuristic { feature: Feature::Rounding, run: |_, call| rounding::run(call), shares: [0.05, 0.05], nests: true, passes: 5, moments: &[FirstLp, BetweenCuts, AfterCuts, NewPlunge, Node] },
    Heuristic { feature: Feature::Rounding, run: |_, call| propagation::run(call), shares: [0.03, 0.03], nests: true, passes: 100, moments: &[FirstLp, BetweenCuts, AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::Diving, run: |own, call| own.dives.run(call), shares: [0.1, 0.1], nests: true, passes: 500, moments: &[FirstLp, BetweenCuts, AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::ConflictDriven, run: |own, call| own.cdcl.run(call), shares: [0.1, 0.0], nests: false, passes: 200, moments: &[BeforeLp, FirstLp] },
    Heuristic { feature: Feature::Neighbourhoods, run: |own, call| neighbourhood::rens(&mut own.rens, call), shares: [0.1, 0.1], nests: true, passes: 1000, moments: &[BetweenCuts, AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::Neighbourhoods, run: |own, call| neighbourhood::rins(&mut own.rins, call), shares: [0.0, 0.1], nests: true, passes: 1000, moments: &[AfterCuts, NewPlunge] },
    Heuristic { feature: Feature::FeasibilityPump, run: |_, call| pump::run(call), shares: [0.05, 0.0], nests: false, passes: 500, moments: &[AfterCuts] },
    Heuristic { feature: Feature::ConflictDriven, run: |own, call| own.cdcl.run(call), shares: [0.3, 0.1], nests: false, passes: 200, moments: &[BetweenCuts, NewPlunge] },
    Heuristic { feature: Feature::Mutation, run: |own, call| own.mutations.run(call), shares: [0.0, 0.1], nests: false, passes: 1000, moments: &[NewPlunge] },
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

#[derive(Clone, Debug)]
pub(super) struct Heuristics {
    records: [Record; HEURISTICS.len()],
    /// The work of the search proper for which they have been credited.
    credited: u64,
    memories: Memories,
    random: Xoshiro256PlusPlus,
    sub_search: SubSearch,
}

impl Heuristics {
    pub(super) fn new(sub_search: SubSearch, monitor: &Monitor<'_>) -> Self {
        let (factor, credit) = (1.0, 0.0);
        let seed = monitor.options.seed ^ monitor.work.rotate_left(32);
        Self {
            records: [Record { factor, credit }; HEURISTICS.len()],
            credited: 0,
            memories: Memories::default(),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            sub_search,
        }
    }

    /// Makes these a helper thread's, which must not repeat what the original will try.
    pub(super) fn diverge(&mut self, turn: usize) {
        self.memories.dives.count += turn;
        self.memories.mutations.count += turn;
        self.memories.cdcl = cdcl::Cdcl::Off;
        self.random = Xoshiro256PlusPlus::seed_from_u64(self.random.random::<u64>() ^ turn as u64);
        for record in &mut self.records {
            record.credit = record.credit.min(0.0);
        }
    }

    pub(super) fn run(&mut self, cx: &mut Context, moment: Moment) -> Limited<()> {
        let (proper, size) = (cx.work() - cx.pools.effort.heuristics, cx.program.size());
        let earned = proper - std::mem::replace(&mut self.credited, proper);
        for (heuristic, record) in HEURISTICS.iter().zip(&mut self.records) {
            let share = heuristic.shares[usize::from(cx.cutoff().is_finite())];
            let is_wanted = heuristic.moments.contains(&moment)
                && cx.allows(Feature::Heuristics)
                && cx.allows(heuristic.feature)
                && share > 0.0
                && (heuristic.nests || cx.task.depth == 0)
                && !cx.node.domain.is_exhausted
                && cx.node.bound <= cx.cutoff();
            record.credit += share * record.factor * earned as f64;
            // Between cuts a call must have been half earned, since the root may soon be over.
            let price = match moment {
                BetweenCuts => (heuristic.passes * size) as f64 * 0.5,
                NewPlunge | Node => 0.0,
                _ => f64::NEG_INFINITY,
            };
            if !is_wanted || record.credit < price {
                continue;
            }
            let (start, improvements) = (cx.monitor.work, cx.pools.incumbent.improvements);
            // Where the LP is hard for its size, a call must be able to solve it about once more.
            let for_lp = heuristic.passes * cx.pools.effort.first_lp / PASSES_PER_LP;
            let allowance =
                for_lp.max((heuristic.passes * size).max((share * proper as f64) as u64));
            cx.node.domain.set_cutoff(cx.cutoff());
            let mut call = Call {
                task: cx.task,
                program: cx.program,
                node: cx.node,
                incumbent: &mut cx.pools.incumbent,
                pseudocosts: &cx.pools.pseudocosts,
                random: &mut self.random,
                sub_search: self.sub_search,
                monitor: cx.monitor,
                work_limit: (start + allowance).min(cx.task.work_limit),
            };
            (heuristic.run)(&mut self.memories, &mut call)?;
            cx.monitor.work += std::mem::take(&mut cx.node.domain.work);
            cx.check_planted("a heuristic", false, false);
            let spent = cx.monitor.work - start;
            record.credit = record.credit.min(allowance as f64) - spent as f64;
            if cx.pools.incumbent.improvements > improvements {
                census::note(Feature::Heuristics);
                census::note(heuristic.feature);
                record.factor = AFTER_SUCCESS;
            } else if spent > size && cx.cutoff().is_finite() {
                record.factor = (AFTER_FAILURE * record.factor).max(LEAST_FACTOR);
            }
            cx.pools.effort.heuristics += spent;
        }
        Ok(())
    }
}
