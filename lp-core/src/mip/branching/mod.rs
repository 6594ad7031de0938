//! Reliability branching (Achterberg, Koch and Martin, 2005): pseudocosts choose the column, and
//! strong branching stands in for them until they rest on enough samples.

mod pseudocosts;

pub(super) use pseudocosts::Pseudocosts;

use super::census;
use super::domain::Bound;
use super::relaxation::{LpStatus, Purpose};
use super::search::Search;
use super::settings::Feature;
use super::tolerance::{floor, fractionality};
use crate::control::{LimitReason, Monitor};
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
    score: f64,
}

impl Candidate {
    /// Up and then down.
    fn bounds(&self) -> [Bound; 2] {
        let up = Bound::lower(self.column, floor(self.value) + 1.0);
        [up, up.negated()]
    }
}

impl Search<'_> {
    /// Chooses among the fractional integers, of which there is at least one.
    pub(super) fn choose_branching(
        &mut self,
        monitor: &mut Monitor<'_>,
    ) -> Result<Choice, LimitReason> {
        let candidate = |&column: &u32| {
            let (column, value) = (column as usize, self.lp.values[column as usize]);
            let gains = self.pseudocosts.gains(column, value - floor(value));
            let score =
                self.pseudocosts.score(column, gains, &self.domain) + 1e-12 * fractionality(value);
            Candidate {
                column,
                value,
                gains,
                score,
            }
        };
        let mut candidates: Vec<Candidate> = self.lp.fractional.iter().map(candidate).collect();
        monitor.work += 60 * candidates.len() as u64;
        sort_by_rank(&mut candidates, |candidate| falling(candidate.score));
        let reliable = self.reliability(monitor);
        let is_doubtful =
            |candidate: &Candidate| self.pseudocosts.samples(candidate.column) < reliable;
        let mut best = 0;
        if candidates.len() > 1 && candidates.iter().take(LOOKAHEAD).any(is_doubtful) {
            let (start, held) = (monitor.work, self.holds_planted());
            let forced = self.excursion(monitor, |search, monitor| {
                search.try_candidates(&mut candidates, &mut best, reliable, monitor)
            })?;
            self.effort.strong_branching += monitor.work - start;
            self.check_planted("strong branching", held, !self.planted_satisfies(forced));
            if let Some(bound) = forced {
                census::note(Feature::StrongBranching);
                return Ok(Choice::Tighten(bound));
            }
        }
        Ok(self.order_children(&candidates[best]))
    }

    /// How many samples make a pseudocost reliable. It falls as strong branching uses its budget.
    fn reliability(&self, monitor: &Monitor<'_>) -> f64 {
        let effort = &self.effort;
        let others = self
            .work(monitor)
            .saturating_sub(effort.heuristics + effort.strong_branching + effort.root);
        let budget = STRONG_SHARE * others as f64 + STRONG_ADVANCE * effort.root as f64;
        // Where the objective seldom moves, strong branching has little to tell.
        let budget = budget * (2.0 * self.pseudocosts.informative_share()).min(1.0);
        match effort.strong_branching as f64 / budget {
            _ if !self.allows(Feature::StrongBranching) => 0.0,
            ..0.5 if self.task.depth == 0 => RELIABLE,
            ..1.0 => 1.0,
            _ => 0.0,
        }
    }

    /// Solves both children of the candidates that are not reliable, and leaves the place of the
    /// best in `best`. Returns a bound that holds because its opposite is empty, if it finds one.
    fn try_candidates(
        &mut self,
        candidates: &mut [Candidate],
        best: &mut usize,
        reliable: f64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Bound>, LimitReason> {
        let objective = self.lp.objective;
        for place in 0..candidates.len() {
            if place > *best + LOOKAHEAD {
                break;
            }
            let candidate = &mut candidates[place];
            if self.pseudocosts.samples(candidate.column) < reliable {
                for (direction, bound) in candidate.bounds().into_iter().enumerate() {
                    let Some(reached) = self.try_child(bound, monitor)? else {
                        return Ok(Some(bound.negated()));
                    };
                    let distance = (bound.value.abs() - candidate.value.abs()).abs();
                    candidate.gains[direction] = (reached - objective).max(0.0);
                    self.pseudocosts
                        .note_gain(bound.side, reached - objective, distance);
                }
            }
            // The mean gain moves with every sample, so both scores are taken afresh.
            let [new, old] = [place, *best].map(|place| {
                self.pseudocosts.score(
                    candidates[place].column,
                    candidates[place].gains,
                    &self.domain,
                )
            });
            if new > old {
                *best = place;
            }
        }
        Ok(None)
    }

    /// The objective that a few iterations reach with one more bound, or `None` if that child is
    /// proved empty.
    fn try_child(
        &mut self,
        bound: Bound,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<f64>, LimitReason> {
        let (level, objective) = (self.domain.level(), self.lp.objective);
        let mean = self.effort.node_iterations / self.effort.node_solves.max(1);
        let purpose = Purpose::Estimate((2 * mean).clamp(FEWEST_ITERATIONS, MOST_ITERATIONS));
        let status = if self.domain.decide(bound) {
            self.lp
                .solve(&mut self.domain, self.incumbent.cutoff, purpose, monitor)?
        } else {
            self.domain.learn_from_conflict();
            LpStatus::Empty
        };
        let is_empty = status == LpStatus::Empty;
        self.pseudocosts
            .note_trial(bound.side, self.domain.consequences().len(), is_empty);
        if status == LpStatus::Optimal {
            self.lp.read_solution(&self.domain, monitor);
            if self.lp.fractional.is_empty() && self.lp.objective <= self.incumbent.worthwhile {
                self.incumbent.offer(&self.lp.values, monitor)?;
            }
        }
        let reached = std::mem::replace(&mut self.lp.objective, objective);
        self.domain.backtrack(level);
        self.lp.engine.restore();
        monitor.work += 2 * (self.lp.values.len() + 2 * self.lp.rows()) as u64;
        Ok((!is_empty).then_some(if status == LpStatus::Failed {
            objective
        } else {
            reached
        }))
    }

    /// The child that settles more goes first, since it ends sooner: in a point or a conflict. For
    /// a binary that is nearly always the one at 1.
    fn order_children(&self, candidate: &Candidate) -> Choice {
        let [up, down] = candidate.bounds();
        let [rising, falling] =
            [up, down].map(|bound| self.pseudocosts.inferences(bound.side as usize));
        let [up_gain, down_gain] = candidate.gains;
        if rising >= falling || self.domain.is_binary(candidate.column) {
            Choice::Branch {
                first: up,
                gains: [up_gain, down_gain],
            }
        } else {
            Choice::Branch {
                first: down,
                gains: [down_gain, up_gain],
            }
        }
    }
}
