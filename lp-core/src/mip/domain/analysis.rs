//! Conflict analysis (Achterberg, 2007): why is this node empty, in as few bounds as possible?
//!
//! It starts from the bounds that violate a row or a dual proof (Witzig, Berthold and Heinz, 2017),
//! and replaces the latest by its reasons until only one is left from the last level.

use std::collections::BinaryHeap;

use super::{Bound, Change, Domain, NONE, Reason, Term};
use crate::mip::census;
use crate::mip::program::Program;
use crate::mip::settings::Feature;
use crate::mip::tolerance::rounding;
use crate::sparse::sort_by_rank;

/// Each conflict counts this much more than the one before in the columns' scores.
const SCORE_GROWTH: f64 = 1.02;

/// A search that relies on its nogoods lets them lie idle this many times as long.
const PATIENCE: u32 = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct Analysis {
    /// The places in the trail of the bounds that make up the conflict, and are still to be seen.
    open: BinaryHeap<u32>,
    is_member: Vec<bool>,
    members: Vec<u32>,
    /// The changes that an inequality might need: what each adds, its place and its coefficient.
    candidates: Vec<(f64, u32, f64)>,
    longest_nogood: usize,
    most_work: u64,
    work: u64,
    /// By view: how often it has been in a conflict lately.
    scores: Vec<f64>,
    total_score: f64,
    increment: f64,
}

impl Analysis {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            longest_nogood: (20 + program.integers.len() / 8).min(300),
            most_work: 2000 + 2 * program.size(),
            scores: vec![0.0; 2 * program.columns()],
            increment: 1.0,
            ..Self::default()
        }
    }

    fn include(&mut self, place: u32) {
        if !std::mem::replace(&mut self.is_member[place as usize], true) {
            self.members.push(place);
            self.open.push(place);
        }
    }

    /// Includes enough of the changes before `before` to keep the terms' sum above `rhs`. The term
    /// on the view `except` is left out.
    fn explain(&mut self, domain: &Domain, terms: &[Term], rhs: f64, except: u32, before: u32) {
        self.work += 2 * terms.len() as u64;
        let mut candidates = std::mem::take(&mut self.candidates);
        let (mut excess, mut size) = (-rhs, rhs.abs());
        for term in terms.iter().filter(|term| term.view != except) {
            let view = term.view as usize;
            let (mut place, mut limit) = (domain.latest[view], domain.limits[view]);
            while place != NONE && place >= before {
                Change {
                    old: limit,
                    previous: place,
                    ..
                } = domain.trail[place as usize];
            }
            excess += term.coefficient * limit;
            size += (term.coefficient * limit).abs();
            if place != NONE && !self.is_member[place as usize] {
                let added = term.coefficient * (limit - domain.global[view]);
                candidates.push((added, place, term.coefficient));
            }
        }
        excess -= 100.0 * rounding(terms.len()) * size;
        self.work += 10 * candidates.len() as u64;
        // Those that add least are given up first, and among equals the latest.
        sort_by_rank(&mut candidates, |&(added, place, _)| {
            u64::from((added as f32).to_bits()) << 32 | u64::from(!place)
        });
        for (_, mut place, coefficient) in candidates.drain(..) {
            while place != NONE {
                let change = &domain.trail[place as usize];
                let step = coefficient * (change.bound.value - change.old);
                if step < excess {
                    (excess, place) = (excess - step, change.previous);
                } else {
                    self.include(place);
                    break;
                }
            }
        }
        self.candidates = candidates;
    }

    /// Includes the changes that made a nogood's bounds hold, but for the one on the view `except`.
    fn explain_nogood(&mut self, domain: &Domain, nogood: u32, except: u32) {
        for bound in domain
            .nogoods
            .get(nogood)
            .filter(|bound| bound.view != except)
        {
            let place = domain.place_of(bound);
            if place != NONE {
                self.include(place);
            }
            self.work += 4;
        }
    }

    /// Includes the reasons for a change, or for the empty domain if there is no `place`. Returns
    /// false if there are none to give.
    fn resolve(&mut self, domain: &Domain, reason: Reason, place: Option<u32>) -> bool {
        let bound = place.map(|place| domain.trail[place as usize].bound);
        let except = bound.map_or(NONE, |bound| bound.view ^ 1);
        let (terms, mut rhs) = match reason {
            Reason::Decision => return false,
            Reason::Change(cause) => {
                self.include(cause);
                return true;
            }
            Reason::Nogood(nogood) => {
                self.explain_nogood(domain, nogood, except);
                return true;
            }
            Reason::Row(row) => domain.rows.row(row),
            Reason::Proof(proof) => {
                let (terms, rhs, _) = &domain.proofs[proof as usize];
                (&terms[..], *rhs)
            }
        };
        if let Some(bound) = bound {
            // The first value that the bound forbids must violate the inequality.
            let forbidden = f64::from(domain.integer_or_implied[bound.column()]) - bound.value;
            let own = terms.iter().find(|term| term.view == except);
            let used = own.map_or(0.0, |term| term.coefficient) * forbidden;
            rhs += rounding(0) * (rhs.abs() + used.abs()) - used;
        }
        self.explain(domain, terms, rhs, except, place.unwrap_or(NONE));
        true
    }

    /// Resolves the conflict back to its first unique implication point, and to whole columns.
    fn nogood(&mut self, domain: &Domain) -> Option<Vec<Bound>> {
        let last = self.open.peek().copied().unwrap_or(0);
        let level = domain.levels.partition_point(|&start| start <= last);
        let level_start = level.checked_sub(1).map_or(0, |level| domain.levels[level]);
        let mut bounds: Vec<Bound> = Vec::new();
        while let Some(place) = self.open.pop() {
            if self.work > self.most_work || bounds.len() > self.longest_nogood {
                return None;
            }
            let Change { bound, reason, .. } = domain.trail[place as usize];
            let is_integral = domain.integer_or_implied[bound.column()];
            let has_company = self.open.peek().is_some_and(|&next| next >= level_start);
            // A change with a single cause is replaced by it, which can only shorten the nogood.
            let is_single = matches!(reason, Reason::Change(_)) && place < level_start;
            if (has_company || !is_integral || is_single)
                && self.resolve(domain, reason, Some(place))
            {
                continue;
            } else if !is_integral {
                return None;
            } else if bounds.iter().all(|later| later.view != bound.view) {
                bounds.push(bound);
            }
        }
        Some(bounds)
    }

    fn reward(&mut self, bounds: &[Bound]) {
        for bound in bounds {
            self.scores[bound.view as usize] += self.increment;
            self.total_score += self.increment;
        }
        self.increment *= SCORE_GROWTH;
        if self.increment > 1e100 {
            self.scores.iter_mut().for_each(|score| *score *= 1e-100);
            (self.total_score, self.increment) =
                (self.total_score * 1e-100, self.increment * 1e-100);
        }
    }
}

impl Domain {
    /// Learns from the propagation that has just failed, and returns false as that did.
    pub(crate) fn learn_from_conflict(&mut self) -> bool {
        if let Some(reason) = self.conflict {
            self.learn(&|own, domain| own.resolve(domain, reason, None), None);
        }
        false
    }

    /// Learns from a dual proof that the present bounds violate.
    pub(crate) fn learn_from_proof(&mut self, terms: &[Term], rhs: f64) {
        let begin = |analysis: &mut Analysis, domain: &Self| {
            analysis.explain(domain, terms, rhs, NONE, NONE);
            true
        };
        self.learn(&begin, None);
    }

    /// Learns from the propagation that has just failed, returns to the first level at which the
    /// nogood says something, and propagates. The columns that took part are added to `culprits`.
    pub(crate) fn jump_back(&mut self, culprits: &mut Vec<u32>) -> bool {
        let (Some(reason), Some(&start)) = (self.conflict, self.levels.last()) else {
            return false;
        };
        let begin = |analysis: &mut Analysis, domain: &Self| analysis.resolve(domain, reason, None);
        let (last, learnt) = (self.level() - 1, self.nogoods_learnt());
        let decision = self.trail.get(start as usize).map(|change| change.bound);
        match self.learn(&begin, Some(culprits)) {
            Some(bounds) if bounds.len() < 2 => self.backtrack(0),
            Some(bounds) if self.nogoods_learnt() > learnt => {
                let place = self.place_of(bounds[1]);
                self.backtrack(
                    self.levels
                        .partition_point(|&start| start <= place)
                        .min(last),
                );
            }
            // With no nogood, all that is known is that the last decision fails.
            _ => {
                self.backtrack(last);
                decision
                    .into_iter()
                    .for_each(|bound| self.assume(bound.negated()));
            }
        }
        self.propagate()
    }

    /// Adds the nogood of the decisions in force.
    pub(crate) fn forbid_decisions(&mut self) {
        let mut bounds: Vec<Bound> = Vec::new();
        for change in self.trail.iter().rev() {
            if change.reason == Reason::Decision
                && self.latest[change.bound.view as usize] != NONE
                && bounds.iter().all(|later| later.view != change.bound.view)
            {
                bounds.push(change.bound);
            }
        }
        self.learn_nogood(&bounds);
    }

    /// The place in the trail of the change that made a bound hold, or `NONE` if it holds at the root.
    fn place_of(&self, bound: Bound) -> u32 {
        let mut place = self.latest[bound.view as usize];
        while place != NONE && self.trail[place as usize].old >= bound.value {
            place = self.trail[place as usize].previous;
        }
        place
    }

    /// Returns the nogood, with its latest bound first.
    fn learn(
        &mut self,
        begin: &dyn Fn(&mut Analysis, &Self) -> bool,
        culprits: Option<&mut Vec<u32>>,
    ) -> Option<Vec<Bound>> {
        if self.levels.is_empty() || self.analysis.longest_nogood == 0 {
            return None;
        }
        let mut analysis = std::mem::take(&mut self.analysis);
        analysis.is_member.resize(self.trail.len(), false);
        let nogood = begin(&mut analysis, self)
            .then(|| analysis.nogood(self))
            .flatten();
        if let Some(bounds) = &nogood {
            census::note(Feature::Learning);
            analysis.reward(bounds);
            self.learn_nogood(bounds);
        }
        if let Some(culprits) = culprits {
            let changes = analysis
                .members
                .iter()
                .map(|&place| &self.trail[place as usize]);
            culprits.extend(changes.map(|change| change.bound.view / 2));
        }
        analysis.open.clear();
        self.work += std::mem::take(&mut analysis.work) + 20 * analysis.members.len() as u64;
        for place in analysis.members.drain(..) {
            analysis.is_member[place as usize] = false;
        }
        self.analysis = analysis;
        nogood
    }

    /// A copy at the root, which keeps longer nogoods, and keeps them for longer.
    pub(crate) fn for_learning(&self) -> Self {
        let mut copy = self.clone();
        copy.backtrack(0);
        copy.analysis.longest_nogood *= 10;
        copy.analysis.most_work *= 10;
        copy.nogoods.patience = PATIENCE;
        copy
    }

    pub(crate) fn disable_learning(&mut self) {
        self.analysis.longest_nogood = 0;
    }

    /// How often a view has been in a conflict lately, as a multiple of the mean.
    pub(crate) fn conflict_score(&self, view: usize) -> f64 {
        let Analysis {
            scores,
            total_score,
            ..
        } = &self.analysis;
        scores[view] * scores.len() as f64 / total_score.max(f64::MIN_POSITIVE)
    }
}
