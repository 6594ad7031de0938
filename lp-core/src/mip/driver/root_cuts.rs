//! How long to cut the root, and which cuts are worth what they cost the LP.

use super::root::Root;
use crate::control::Limited;
use crate::mip::cuts::{add_best_cuts, cheap_length, least_gain, usual_length};
use crate::mip::heuristics::Moment;
use crate::mip::settings::Feature;
use crate::mip::subproblem::{Context, NodeState};
use crate::mip::tree::{Methods, Stage, Tree, may_restart, wants_restart};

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

/// Cuts that close less than this share of the gap are not worth much of an LP's time.
const POOR_CLOSURE: f64 = 0.1;

/// How many rounds in a row may gain little before cutting stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Patience {
    Short = 3,
    /// Where many parts of a model are alike, the bound moves only when all of them are cut.
    Long = 12,
}

impl Root {
    /// Adds rounds of cuts to a fractional root while they raise the bound.
    pub(super) fn cut(
        &mut self,
        cx: &mut Context,
        methods: &mut Methods,
        patience: Patience,
    ) -> Limited<NodeState> {
        let (mut state, mut idle_rounds, mut fewest) = (NodeState::Fractional, 0, usize::MAX);
        let most_rounds = [MOST_ROUNDS, NESTED_ROUNDS][usize::from(cx.task.depth > 0)];
        let work_limit = match patience {
            Patience::Short => cx.task.work_limit,
            Patience::Long => cx.monitor.work + cx.work() / 2,
        };
        for round in 0..most_rounds {
            if state != NodeState::Fractional
                || idle_rounds >= patience as u32
                || !cx.allows(Feature::Cuts)
                || cx.monitor.work > work_limit && (idle_rounds > 0 || patience == Patience::Short)
                || wants_restart(cx)
            {
                break;
            }
            let before = cx.node.lp.objective;
            fewest = fewest.min(cx.node.lp.fractional.len());
            cx.node.lp.age_cuts();
            (methods.cutter).separate(cx, 300_000 + 40 * cx.program.size())?;
            let added = add_best_cuts(cx, CUT_AGE, usize::MAX);
            state = self.bound(cx)?;
            let gained = cx.node.lp.objective - before > self.little_gain(cx, before, patience);
            idle_rounds = match gained || 5 * cx.node.lp.fractional.len() < 4 * fewest {
                _ if !added => u32::MAX,
                true => 0,
                false => idle_rounds + 1,
            };
            if state == NodeState::Fractional && round % 3 == 2 {
                methods.heuristics.run(cx, Moment::BetweenCuts)?;
                state = self.bound(cx)?;
            }
        }
        Ok(state)
    }

    /// What a round must gain over the objective `before` it, not to be idle.
    fn little_gain(&self, cx: &Context, before: f64, patience: Patience) -> f64 {
        let (gap, effort) = (cx.cutoff() - before, cx.pools.effort);
        let mut little = LITTLE_GAIN * self.gain(cx).min(gap);
        if patience == Patience::Short {
            if gap.is_finite() {
                little = little.max(LEAST_CLOSURE * gap.min(before.abs()));
            }
            // More is asked once cutting has cost much more than the LP did.
            let work = cx.work() - effort.heuristics;
            little *= (work as f64 / (CUTTING_WORK + effort.first_lp) as f64).clamp(1.0, 4.0);
        }
        little.max(least_gain(cx))
    }

    /// Leaves in the LP the cuts that are tight, and only the cheap ones if they closed little.
    pub(super) fn thin_cuts(&self, cx: &mut Context) {
        cx.node.lp.drop_cuts(0, 1, cx.monitor);
        let (gain, gap) = (self.gain(cx), cx.cutoff() - self.first_objective);
        if gain <= least_gain(cx) || gap.is_finite() && gain < POOR_CLOSURE * gap {
            drop_long_cuts(cx, cheap_length(cx.program));
        }
    }

    /// Returns to the root's LP, and restarts if more and denser cuts do better than the tree has.
    pub(super) fn cut_again(&mut self, cx: &mut Context, tree: &mut Tree) -> Limited<Stage> {
        let (basis, bound) = self.left_at.take().expect("a tree is slow only once");
        let (solves, tree_work) = (cx.node.solves, cx.tree_work());
        cx.node.lp.load_basis(&basis, cx.monitor);
        cx.node.bound = bound;
        let mut state = self.bound(cx)?;
        if state == NodeState::Fractional {
            tree.methods.cutter.allow_dense(true);
            state = self.cut(cx, &mut tree.methods, Patience::Long)?;
            tree.methods.cutter.allow_dense(false);
        }
        cx.node.solves = solves;
        cx.pools.effort.root += cx.tree_work().saturating_sub(tree_work);
        let least = tree.least_bound();
        let (gain, gap) = (cx.node.bound - least, cx.cutoff() - least);
        let is_better = gain > least_gain(cx) && (gap.is_infinite() || gain > POOR_CLOSURE * gap);
        if state == NodeState::Closed {
            return Ok(Stage::Complete);
        } else if wants_restart(cx) {
            return Ok(Stage::Restart);
        } else if !(is_better && may_restart(cx)) {
            drop_long_cuts(cx, usual_length(cx.program));
            self.thin_cuts(cx);
        } else if tree.methods.symmetries.exist(cx) {
            // Presolve would lose either the cuts or the symmetry.
            cx.node.lp.drop_cuts(0, 1, cx.monitor);
            tree.begin_at(cx.node.bound);
        } else {
            return Ok(Stage::Restart);
        }
        Ok(Stage::Open)
    }
}

fn drop_long_cuts(cx: &mut Context, longest: usize) {
    (cx.node.lp).retain_cuts(|_, cut| cut.indices.len() <= longest, cx.monitor);
}
