//! Cutting planes. Each separator proposes cuts to a pool, which chooses the ones for the LP.
//!
//! Every cut is derived from the bounds at the root, so it holds at every node.

mod aggregation;
mod base_row;
mod clique;
mod cover;
mod flow_cover;
mod gomory;
mod implied_bounds;
mod mir;
mod tidy;
mod variable_bounds;
mod zero_half;

pub(super) use tidy::usual_length;

use super::census;
use super::domain::{Domain, Implications, Literal};
use super::pools::CutPool;
use super::program::Program;
use super::relaxation::Relaxation;
use super::settings::{Feature, Settings};
use super::subproblem::{Context, NodeState};
use crate::control::Limited;
use base_row::BaseRow;
use tidy::Draft;
use variable_bounds::VariableBounds;

/// In the tree, a cut leaves the LP when it has been slack at this many nodes in a row.
pub(super) const NODE_CUT_AGE: u32 = 20;

/// Separation in the tree may take this share of the work, if every round is of use.
const SEPARATION_SHARE: f64 = 0.2;

/// A round in the tree is of use if it gains this share of what a branching does.
const USEFUL_GAIN: f64 = 0.3;

/// A method that proposes cuts, and stops when the round's `work` passes its `work_limit`.
type Separator = fn(&mut Round<'_, '_>);

const SEPARATORS: [(Feature, Separator); 5] = [
    (Feature::ImpliedBoundCuts, implied_bounds::separate),
    (Feature::CliqueCuts, clique::separate),
    (Feature::AggregationCuts, aggregation::separate),
    (Feature::GomoryCuts, gomory::separate),
    (Feature::ZeroHalfCuts, zero_half::separate),
];

/// What is kept from one round of separation to the next.
#[derive(Clone, Debug)]
pub(super) struct Cutter {
    variable_bounds: VariableBounds,
    base: BaseRow,
    draft: Draft,
    /// The rounds in the tree, those of them that were worth keeping, and the work of all.
    node_rounds: u32,
    useful_rounds: u32,
    node_work: u64,
}

/// One round of separation at the LP's present optimum: all that a separator is handed.
struct Round<'r, 'a> {
    program: &'a Program,
    settings: &'r Settings,
    domain: &'r mut Domain,
    lp: &'r mut Relaxation<'a>,
    implications: &'r mut Implications,
    pool: &'r mut CutPool,
    variable_bounds: &'r mut VariableBounds,
    base: &'r mut BaseRow,
    draft: &'r mut Draft,
    work: u64,
    work_limit: u64,
}

impl Round<'_, '_> {
    fn is_spent(&self) -> bool {
        self.work + self.domain.work > self.work_limit
    }

    /// Tidies the draft's cut, and gives it to the pool if it is safe and violated.
    fn propose(&mut self) -> bool {
        self.work += 10 * self.draft.len as u64;
        let cut = (self.draft).finish(self.program, self.domain, &self.lp.values);
        cut.is_some_and(|cut| self.pool.add(cut))
    }

    /// At the root, finds the implications of the fractional binaries.
    fn probe_fractional(&mut self) {
        if self.domain.level() > 0 || !self.settings.allows(Feature::Implications) {
            return;
        }
        for place in 0..2 * self.lp.fractional.len() {
            let literal = Literal::new(self.lp.fractional[place / 2] as usize, place % 2 == 0);
            if self.is_spent() || self.domain.is_exhausted {
                break;
            } else if !self.implications.is_probed(literal) {
                census::note(Feature::Implications);
                self.implications.probe(self.domain, literal);
                for &bound in self.implications.of(literal).1 {
                    (self.variable_bounds).add_implication(self.domain, literal, bound);
                }
            }
        }
    }
}

/// A rise of the objective that is more than the LP's tolerance.
pub(super) fn least_gain(cx: &Context) -> f64 {
    1e-7 * cx.node.lp.objective.abs().max(cx.task.margin.unit())
}

/// The most terms of a cut that costs the LP about what one of the program's rows does.
pub(super) fn cheap_length(program: &Program) -> usize {
    10 + program.rows.nonzeros() / program.problem.rows().max(1)
}

impl Cutter {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            variable_bounds: VariableBounds::new(program),
            base: BaseRow::default(),
            draft: Draft::new(program.columns()),
            node_rounds: 0,
            useful_rounds: 0,
            node_work: 0,
        }
    }

    /// Says whether new cuts may be longer than usual.
    pub(super) fn allow_dense(&mut self, allowed: bool) {
        self.draft.may_be_dense = allowed;
    }

    /// Runs every separator, each for about `effort`. At the root this may tighten the domain.
    pub(super) fn separate(&mut self, cx: &mut Context, effort: u64) -> Limited<()> {
        let held = cx.holds_planted();
        cx.monitor.work += std::mem::take(&mut cx.node.domain.work);
        let mut round = Round {
            program: cx.program,
            settings: cx.task.settings,
            domain: &mut cx.node.domain,
            lp: &mut cx.node.lp,
            implications: &mut cx.pools.implications,
            pool: &mut cx.pools.cuts,
            variable_bounds: &mut self.variable_bounds,
            base: &mut self.base,
            draft: &mut self.draft,
            work: 0,
            work_limit: effort,
        };
        round.probe_fractional();
        (round.draft).measure(cx.program, round.domain, &round.lp.values);
        round.variable_bounds.choose(round.domain, &round.lp.values);
        for (feature, separator) in SEPARATORS {
            cx.monitor.work +=
                std::mem::take(&mut round.work) + std::mem::take(&mut round.domain.work);
            cx.monitor.poll()?;
            if round.settings.allows(feature) && !round.domain.is_exhausted {
                let known = round.pool.len();
                separator(&mut round);
                if round.pool.len() > known {
                    census::note(feature);
                }
            }
        }
        cx.monitor.work += round.work;
        cx.check_planted("separation", held, false);
        Ok(())
    }

    /// A round of cuts at a node, if their record has earned the work. They are taken out again
    /// unless they gain a fair part of what a branching would.
    pub(super) fn cut_node(&mut self, cx: &mut Context) -> Limited<NodeState> {
        let record = f64::from(1 + self.useful_rounds) / f64::from(2 + self.node_rounds);
        let budget = SEPARATION_SHARE * record * cx.tree_work() as f64;
        let (mut state, start) = (NodeState::Fractional, cx.monitor.work);
        if !cx.allows(Feature::Cuts) || self.node_work as f64 >= budget {
            return Ok(state);
        }
        let (before, basis) = (cx.node.lp.objective, cx.node.lp.store_basis());
        self.separate(cx, 30_000 + 10 * cx.program.size())?;
        if add_best_cuts(cx, NODE_CUT_AGE, 4 * cheap_length(cx.program)) {
            state = cx.bound_node()?;
            // A branching moves its column by about this much.
            let usual = 0.3 * cx.pools.pseudocosts.mean_gain();
            let is_useful = state != NodeState::Fractional
                || cx.node.lp.objective - before >= USEFUL_GAIN * usual - least_gain(cx);
            self.useful_rounds += u32::from(is_useful);
            if !is_useful {
                cx.node.lp.load_basis(&basis, cx.monitor);
                cx.node.lp.drop_cuts(0, 1, cx.monitor);
                state = cx.bound_node()?;
            }
        }
        self.node_rounds += 1;
        self.node_work += cx.monitor.work - start;
        Ok(state)
    }
}

/// Gives the LP the best of the pool's violated cuts of up to `longest` terms. Cuts of the given
/// `age` make room for them. Returns whether there were any.
pub(super) fn add_best_cuts(cx: &mut Context, age: u32, longest: usize) -> bool {
    let (lp, most) = (&mut cx.node.lp, 100 + cx.program.problem.rows() / 2);
    let cuts = (cx.pools.cuts).select(&lp.values, (most, longest), &mut cx.monitor.work);
    let added = !cuts.is_empty();
    if added {
        census::note(Feature::Cuts);
        lp.drop_cuts(age, 1, cx.monitor);
        lp.add_cuts(cuts, cx.monitor);
    }
    added
}
