//! Reliability branching (Achterberg, Koch and Martin, 2005): pseudocosts choose the column, and
//! strong branching stands in for them until they rest on enough samples.

use super::census;
use super::domain::Bound;
use super::relaxation::{LpStatus, Purpose};
use super::settings::Feature;
use super::subproblem::Context;
use super::tolerance::{floor, fractionality};
use crate::control::Limited;
use crate::sparse::{falling, sort_by_rank};

/// A column's pseudocosts are trusted once each direction has this many samples.
const RELIABLE: f64 = 4.0;

/// Strong branching stops after this many columns in a row that are no better than the best.
const LOOKAHEAD: usize = 6;

/// Strong branching may take this share of the rest of the tree's work.
const STRONG_SHARE: f64 = 0.5;

/// And this multiple of what the root took.
const STRONG_ADVANCE: f64 = 2.0;

/// A child is given twice a node's usual iterations, but within these.
const FEWEST_ITERATIONS: u64 = 30;
const MOST_ITERATIONS: u64 = 300;

/// What to do with a node that is still open.
#[derive(Clone, Copy, Debug)]
pub(super) enum Choice {
    /// Split it into this bound and its negation, whose objectives are expected to rise by `gains`.
    Branch { first: Bound, gains: [f64; 2] },
    /// One child is empty, so this bound holds.
    Tighten(Bound),
}

#[derive(Clone, Copy, Debug)]
struct Candidate {
    column: usize,
    value: f64,
    /// Up and then down.
    gains: [f64; 2],
}

impl Candidate {
    /// Up and then down.
    fn bounds(&self) -> [Bound; 2] {
        let up = Bound::lower(self.column, floor(self.value) + 1.0);
        [up, up.negated()]
    }

    fn score(&self, cx: &Context) -> f64 {
        (cx.pools.pseudocosts).score(self.column, self.gains, &cx.node.domain)
    }

    /// The child that settles more goes first, since it ends sooner: in a point or a conflict. For
    /// a binary that is nearly always the one at 1.
    fn order_children(&self, cx: &Context) -> Choice {
        let inferences = |bound: Bound| cx.pools.pseudocosts.inferences(bound.view as usize);
        let ([up, down], [up_gain, down_gain]) = (self.bounds(), self.gains);
        let rises = inferences(up) >= inferences(down) || cx.node.domain.is_binary(self.column);
        let (first, gains) = match rises {
            true => (up, [up_gain, down_gain]),
            false => (down, [down_gain, up_gain]),
        };
        Choice::Branch { first, gains }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Brancher {
    /// The work of strong branching so far.
    work: u64,
}

impl Brancher {
    /// Chooses among the fractional integers, of which there is at least one.
    pub(super) fn choose(&mut self, cx: &mut Context) -> Limited<Choice> {
        let (lp, pseudocosts) = (&cx.node.lp, &cx.pools.pseudocosts);
        let candidate = |&column: &u32| {
            let (column, value) = (column as usize, lp.values[column as usize]);
            Candidate {
                column,
                value,
                gains: pseudocosts.gains(column, value - floor(value)),
            }
        };
        let mut candidates: Vec<Candidate> = lp.fractional.iter().map(candidate).collect();
        cx.monitor.work += 60 * candidates.len() as u64;
        sort_by_rank(&mut candidates, |candidate| {
            falling(candidate.score(cx) + 1e-12 * fractionality(candidate.value))
        });
        let (reliable, start) = (self.reliability(cx), cx.monitor.work);
        let is_doubtful = |candidate: &Candidate| pseudocosts.samples(candidate.column) < reliable;
        if candidates.len() > 1
            && candidates.iter().take(LOOKAHEAD).any(is_doubtful)
            && let Some(mark) = cx.node.mark(cx.monitor)?
        {
            let held = cx.holds_planted();
            let choice = try_candidates(cx, &mut candidates, reliable);
            cx.node.return_to(mark, cx.monitor);
            self.work += cx.monitor.work - start;
            let is_lost = matches!(choice, Ok(Choice::Tighten(b)) if !cx.planted_satisfies([b]));
            cx.check_planted("strong branching", held, is_lost);
            return choice;
        }
        Ok(candidates[0].order_children(cx))
    }

    /// How many samples make a pseudocost reliable. It falls as strong branching uses its budget.
    fn reliability(&self, cx: &Context) -> f64 {
        let others = cx.tree_work().saturating_sub(self.work);
        let budget = STRONG_SHARE * others as f64 + STRONG_ADVANCE * cx.pools.effort.root as f64;
        // Where the objective seldom moves, strong branching has little to tell.
        let budget = budget * (2.0 * cx.pools.pseudocosts.informative_share()).min(1.0);
        match self.work as f64 / budget {
            _ if !cx.allows(Feature::StrongBranching) => 0.0,
            ..0.5 if cx.task.depth == 0 => RELIABLE,
            ..1.0 => 1.0,
            _ => 0.0,
        }
    }
}

/// Solves both children of the candidates that are not reliable, until one is empty.
fn try_candidates(cx: &mut Context, all: &mut [Candidate], reliable: f64) -> Limited<Choice> {
    let (objective, mut best) = (cx.node.lp.objective, 0);
    for place in 0..all.len() {
        if place > best + LOOKAHEAD {
            break;
        }
        let candidate = &mut all[place];
        if cx.pools.pseudocosts.samples(candidate.column) < reliable {
            for (direction, bound) in candidate.bounds().into_iter().enumerate() {
                let Some(reached) = try_child(cx, bound)? else {
                    census::note(Feature::StrongBranching);
                    return Ok(Choice::Tighten(bound.negated()));
                };
                let distance = (bound.value.abs() - candidate.value.abs()).abs();
                candidate.gains[direction] = (reached - objective).max(0.0);
                (cx.pools.pseudocosts).note_gain(bound.view, reached - objective, distance);
            }
        }
        // The mean gain moves with every sample, so both scores are taken afresh.
        if all[place].score(cx) > all[best].score(cx) {
            best = place;
        }
    }
    Ok(all[best].order_children(cx))
}

/// The objective that a few iterations reach with one more bound, or `None` if that child is
/// proved empty.
fn try_child(cx: &mut Context, bound: Bound) -> Limited<Option<f64>> {
    let (level, objective) = (cx.node.domain.level(), cx.node.lp.objective);
    let (solves, iterations) = cx.node.solves;
    let iterations = (2 * (iterations / solves.max(1))).clamp(FEWEST_ITERATIONS, MOST_ITERATIONS);
    let status = match cx.node.domain.decide(bound) || cx.node.domain.learn_from_conflict() {
        true => cx.solve_lp(Purpose::Estimate(iterations))?,
        false => LpStatus::Empty,
    };
    let (node, inferences) = (&cx.node, cx.node.domain.consequences().len());
    (cx.pools.pseudocosts).note_trial(bound.view, inferences, status == LpStatus::Empty);
    let is_whole = status == LpStatus::Optimal && node.lp.fractional.is_empty();
    if is_whole && node.lp.objective <= cx.pools.incumbent.worthwhile {
        cx.offer_lp_point()?;
    }
    let reached = std::mem::replace(&mut cx.node.lp.objective, objective);
    cx.node.domain.backtrack(level);
    cx.node.lp.engine.restore();
    cx.monitor.work += 2 * (cx.program.columns() + 2 * cx.node.lp.rows()) as u64;
    Ok(match status {
        LpStatus::Empty => None,
        LpStatus::Failed => Some(objective),
        _ => Some(reached),
    })
}
