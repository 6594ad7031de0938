//! When to separate, for how long, and which cuts are worth what they cost the LP.

use super::census;
use super::cuts::usual_length;
use super::heuristics::Moment;
use super::relaxation::StoredBasis;
use super::root::Stage;
use super::search::{Effort, NodeState, Search};
use super::settings::Feature;
use crate::control::{LimitReason, Monitor};

/// A round gains little if it adds less than this share to what cuts have gained so far, and closes
/// less than this share of the gap.
const LITTLE_GAIN: f64 = 0.01;

/// Work that any root may spend on cuts at that rate, some hundredths of a second.
const CUTTING_WORK: u64 = 50_000_000;

/// A round at the root that closes less than this share of a known gap gains little in any case.
const LEAST_CLOSURE: f64 = 5e-4;

const MOST_ROUNDS: u32 = 80;

/// The same for a search within another.
const NESTED_ROUNDS: u32 = 5;

/// At the root, a cut leaves the LP when it has been slack for this many rounds.
const CUT_AGE: u32 = 2;

/// In the tree, it leaves when it has been slack at this many nodes in a row.
pub(super) const NODE_CUT_AGE: u32 = 20;

/// Separation in the tree may take this share of the work, if every round is of use.
const SEPARATION_SHARE: f64 = 0.2;

/// A round in the tree is of use if it gains this share of what a branching does.
const USEFUL_GAIN: f64 = 0.3;

/// Cuts that close less than this share of the gap are not worth much of an LP's time.
const POOR_CLOSURE: f64 = 0.1;

/// How many rounds in a row may gain little before cutting stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Patience {
    Short = 3,
    /// Where many parts of a model are alike, the bound moves only when all of them are cut.
    Long = 12,
}

impl Search<'_> {
    /// Adds rounds of cuts while they raise the bound.
    pub(super) fn cut_root(
        &mut self,
        mut state: NodeState,
        patience: Patience,
        monitor: &mut Monitor<'_>,
    ) -> Result<NodeState, LimitReason> {
        let (mut idle_rounds, mut fewest_fractional) = (0, usize::MAX);
        let most_rounds = if self.task.depth == 0 {
            MOST_ROUNDS
        } else {
            NESTED_ROUNDS
        };
        let work_limit = match patience {
            Patience::Short => self.task.work_limit,
            Patience::Long => monitor.work + self.work(monitor) / 2,
        };
        for round in 0..most_rounds {
            if state != NodeState::Fractional
                || idle_rounds >= patience as u32
                || !self.allows(Feature::Cuts)
                || monitor.work > work_limit && (idle_rounds > 0 || patience == Patience::Short)
                || self.wants_restart()
            {
                break;
            }
            let before = self.lp.objective;
            fewest_fractional = fewest_fractional.min(self.lp.fractional.len());
            self.lp.age_cuts();
            let effort = 300_000 + 40 * self.program.size();
            let added = self.separate(effort, CUT_AGE, usize::MAX, monitor)?;
            state = self.bound_root(monitor)?;
            let gained = self.lp.objective - before > self.little_gain(before, patience, monitor);
            idle_rounds = match gained || 5 * self.lp.fractional.len() < 4 * fewest_fractional {
                _ if !added => u32::MAX,
                true => 0,
                false => idle_rounds + 1,
            };
            if state == NodeState::Fractional && round % 3 == 2 {
                self.run_heuristics(Moment::BetweenCuts, monitor)?;
                state = self.bound_root(monitor)?;
            }
        }
        Ok(state)
    }

    /// What a round at the root must gain over the objective `before` it, not to be idle.
    fn little_gain(&self, before: f64, patience: Patience, monitor: &Monitor<'_>) -> f64 {
        let gap = self.incumbent.cutoff - before;
        let mut little = LITTLE_GAIN * (self.lp.objective - self.first_objective).min(gap);
        if patience == Patience::Short {
            if gap.is_finite() {
                little = little.max(LEAST_CLOSURE * gap.min(before.abs()));
            }
            // More is asked once cutting has cost much more than the LP did.
            let work = self.work(monitor) - self.effort.heuristics;
            little *= (work as f64 / (CUTTING_WORK + self.effort.first_lp) as f64).clamp(1.0, 4.0);
        }
        little.max(self.least_gain())
    }

    /// A rise of the objective that is more than the LP's tolerance.
    fn least_gain(&self) -> f64 {
        1e-7 * self.lp.objective.abs().max(self.task.margin.unit())
    }

    /// One round of separation, with each separator given this `effort`. Cuts of the given `age`
    /// make room for new ones of up to `longest` terms. Returns whether there were any.
    fn separate(
        &mut self,
        effort: u64,
        age: u32,
        longest: usize,
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, LimitReason> {
        let held = self.holds_planted();
        let context = (self.program, self.task.settings);
        self.cutter
            .separate(context, &mut self.domain, &mut self.lp, effort, monitor)?;
        self.check_planted("separation", held, false);
        let most = 100 + self.program.problem.rows() / 2;
        let cuts = self
            .cutter
            .select(&self.lp.values, (most, longest), monitor);
        let added = !cuts.is_empty();
        if added {
            census::note(Feature::Cuts);
            self.lp.drop_cuts(age, 1, monitor);
            self.lp.add_cuts(cuts, monitor);
        }
        Ok(added)
    }

    /// The most terms of a cut that costs the LP about what one of the program's rows does.
    fn cheap_length(&self) -> usize {
        10 + self.program.rows.nonzeros() / self.program.problem.rows().max(1)
    }

    /// Leaves in the LP the cuts that are tight, and only the cheap ones if they closed little.
    pub(super) fn thin_root_cuts(&mut self, monitor: &mut Monitor<'_>) {
        self.lp.drop_cuts(0, 1, monitor);
        let (gain, gap) = (
            self.lp.objective - self.first_objective,
            self.incumbent.cutoff - self.first_objective,
        );
        if gain <= self.least_gain() || gap.is_finite() && gain < POOR_CLOSURE * gap {
            let longest = self.cheap_length();
            self.lp
                .retain_cuts(|_, cut| cut.indices.len() <= longest, monitor);
        }
    }

    /// Returns to the root's LP, once, and restarts if more and denser cuts do better than the tree has.
    pub(super) fn cut_root_again(
        &mut self,
        basis: &StoredBasis,
        monitor: &mut Monitor<'_>,
    ) -> Result<Stage, LimitReason> {
        let (effort, start) = (self.effort, monitor.work);
        self.lp.load_basis(basis, monitor);
        self.bound = self.root_bound;
        let state = self.bound_root(monitor)?;
        self.cutter.allow_dense(true);
        let state = self.cut_root(state, Patience::Long, monitor)?;
        self.cutter.allow_dense(false);
        let heuristics = self.effort.heuristics;
        self.effort = Effort {
            heuristics,
            ..effort
        };
        self.effort.root += (monitor.work - start).saturating_sub(heuristics - effort.heuristics);
        let least = self.tree.least_bound();
        let gain = self.bound - least;
        let is_better = gain > self.least_gain()
            && (self.incumbent.cutoff.is_infinite()
                || gain > POOR_CLOSURE * (self.incumbent.cutoff - least));
        Ok(match state {
            NodeState::Closed => Stage::Complete,
            _ if self.wants_restart() => Stage::Restart,
            _ if self.may_restart() && is_better => {
                if !self.is_symmetric(monitor) {
                    return Ok(Stage::Restart);
                }
                // Presolve would lose either the cuts or the symmetry.
                self.root_bound = self.bound;
                self.lp.drop_cuts(0, 1, monitor);
                self.tree.begin_at(self.bound);
                Stage::Open
            }
            _ => {
                let longest = usual_length(self.program);
                self.lp
                    .retain_cuts(|_, cut| cut.indices.len() <= longest, monitor);
                self.thin_root_cuts(monitor);
                Stage::Open
            }
        })
    }

    /// A round of cuts at a node, if their record has earned the work. They are taken out again
    /// unless they gain a fair part of what a branching would.
    pub(super) fn cut_node(&mut self, monitor: &mut Monitor<'_>) -> Result<NodeState, LimitReason> {
        let (effort, start) = (self.effort, monitor.work);
        let record = f64::from(1 + effort.useful_rounds) / f64::from(2 + effort.node_rounds);
        let budget = SEPARATION_SHARE
            * record
            * self
                .work(monitor)
                .saturating_sub(effort.root + effort.heuristics) as f64;
        if !self.allows(Feature::Cuts) || effort.separation as f64 >= budget {
            return Ok(NodeState::Fractional);
        }
        let (before, basis) = (self.lp.objective, self.lp.store_basis());
        let longest = 4 * self.cheap_length();
        let mut state = NodeState::Fractional;
        if self.separate(
            30_000 + 10 * self.program.size(),
            NODE_CUT_AGE,
            longest,
            monitor,
        )? {
            state = self.bound_node(monitor)?;
            // A branching moves its column by about this much.
            let usual = 0.3 * self.pseudocosts.mean_gain();
            let is_useful = state != NodeState::Fractional
                || self.lp.objective - before >= USEFUL_GAIN * usual - self.least_gain();
            self.effort.useful_rounds += u32::from(is_useful);
            if !is_useful {
                self.lp.load_basis(&basis, monitor);
                self.lp.drop_cuts(0, 1, monitor);
                state = self.bound_node(monitor)?;
            }
        }
        self.effort.node_rounds += 1;
        self.effort.separation += monitor.work - start;
        Ok(state)
    }
}
