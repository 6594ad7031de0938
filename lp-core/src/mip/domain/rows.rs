//! Bound propagation through linear inequalities (Savelsbergh, 1994; Achterberg, 2007, chapter 7).

use std::collections::VecDeque;
use std::ops::Range;

use super::{Bound, Domain, NONE, Reason};
use crate::lp::Line;
use crate::mip::census;
use crate::mip::program::{Program, row_tolerance};
use crate::mip::settings::Feature;
use crate::mip::tolerance::{FAR, INTEGRALITY, floor, rounding};
use crate::sparse::{Ball, DATA_ERROR, Lists, falling, sort_by_rank};

/// A continuous or wide range must shrink by this share for the change to be worth following.
const LEAST_SHRINKAGE: f64 = 0.3;

/// The same for the first change of a bound when presolve probes.
const FIRST_SHRINKAGE: f64 = 1e-3;

/// An integer with a range up to this is tightened by any amount.
const NARROW_RANGE: f64 = 1000.0;

/// One view with its coefficient, which is positive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) view: u32,
    /// The term cannot be tightened while the inequality has this much slack.
    reach: f32,
    pub(crate) coefficient: f64,
}

impl Term {
    pub(crate) fn new(column: usize, coefficient: f64) -> Self {
        Self {
            view: 2 * column as u32 + u32::from(coefficient < 0.0),
            reach: f32::INFINITY,
            coefficient: coefficient.abs(),
        }
    }
}

/// The sum of the terms is at most `rhs`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Inequality {
    pub(crate) terms: Vec<Term>,
    pub(crate) rhs: f64,
}

/// The least that a sum of terms can be.
#[derive(Clone, Copy, Debug, Default)]
struct Activity {
    /// Over the views that have a limit.
    least: f64,
    /// Above this, the row may tighten something.
    trigger: f64,
    /// How many views have none.
    open: u32,
    is_queued: bool,
}

#[derive(Clone, Debug)]
struct Row {
    terms: Range<usize>,
    rhs: f64,
    tolerance: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Rows {
    rows: Vec<Row>,
    /// In each row, by falling reach.
    terms: Vec<Term>,
    activities: Vec<Activity>,
    /// By view: its rows and coefficients.
    occurrences: Lists<(u32, f64)>,
    queue: VecDeque<u32>,
    /// The rows whose right-hand side is the cutoff plus a number, with that number.
    cutoff_rows: Vec<(u32, f64)>,
    cutoff: f64,
    pub(super) has_new_cutoff: bool,
}

impl Rows {
    pub(super) fn row(&self, row: u32) -> (&[Term], f64) {
        let row = &self.rows[row as usize];
        (&self.terms[row.terms.clone()], row.rhs + row.tolerance)
    }

    /// Follows a tighter limit, and returns the work done.
    #[inline]
    pub(super) fn raise(&mut self, view: usize, old: f64, new: f64) -> u64 {
        let (closed, rise) = difference(old, new);
        let occurrences = &self.occurrences[view];
        for &(row, coefficient) in occurrences {
            let activity = &mut self.activities[row as usize];
            activity.least += coefficient * rise;
            activity.open -= closed;
            if (activity.least > activity.trigger) & (activity.open <= 1) & !activity.is_queued {
                activity.is_queued = true;
                self.queue.push_back(row);
            }
        }
        20 + 4 * occurrences.len() as u64
    }

    /// Undoes [`Self::raise`].
    #[inline]
    pub(super) fn lower(&mut self, view: usize, new: f64, old: f64) {
        let (closed, rise) = difference(old, new);
        for &(row, coefficient) in &self.occurrences[view] {
            let activity = &mut self.activities[row as usize];
            activity.least -= coefficient * rise;
            activity.open += closed;
        }
    }

    fn enqueue(&mut self, row: u32) {
        let activity = &mut self.activities[row as usize];
        if activity.least > activity.trigger && activity.open <= 1 && !activity.is_queued {
            activity.is_queued = true;
            self.queue.push_back(row);
        }
    }

    /// Below the root, a new cutoff is applied at every level, since any of them may be undone.
    pub(super) fn queue_cutoff_rows(&mut self) {
        if self.has_new_cutoff {
            (0..self.cutoff_rows.len()).for_each(|place| self.enqueue(self.cutoff_rows[place].0));
        }
    }

    pub(super) fn next_queued(&mut self) -> Option<u32> {
        let row = self.queue.pop_front()?;
        self.activities[row as usize].is_queued = false;
        Some(row)
    }

    pub(super) fn clear_queue(&mut self) {
        while self.next_queued().is_some() {}
    }

    fn push(&mut self, terms: impl Iterator<Item = Term>, rhs: f64, tolerance: f64) {
        let start = self.terms.len();
        self.terms.extend(terms);
        self.rows.push(Row {
            terms: start..self.terms.len(),
            rhs,
            tolerance,
        });
    }

    fn set_trigger(&mut self, row: usize) {
        let Row { terms, rhs, .. } = &self.rows[row];
        let reach = self.terms[terms.clone()]
            .first()
            .map_or(0.0, |term| f64::from(term.reach));
        self.activities[row].trigger = if rhs.is_finite() { rhs - reach } else { *rhs };
    }
}

/// Whether a change of limit gives a view its first, and how much it adds to the finite part.
#[inline(always)]
fn difference(old: f64, new: f64) -> (u32, f64) {
    match (old > -FAR, new > -FAR) {
        (true, _) => (0, new - old),
        (false, true) => (1, new),
        (false, false) => (0, 0.0),
    }
}

impl Domain {
    /// Adds both sides of a row. They count once [`Self::index_rows`] has been called.
    pub(crate) fn add_line(&mut self, line: Line<'_>) {
        for (sign, rhs) in [(1.0, line.upper), (-1.0, -line.lower)] {
            if rhs.is_finite() {
                let terms = line.entries().map(|(j, value)| Term::new(j, sign * value));
                self.rows.push(terms, rhs, row_tolerance(line.values));
            }
        }
    }

    pub(super) fn add_program(&mut self, program: &Program) {
        (0..program.problem.rows()).for_each(|row| self.add_line(program.row(row)));
        let costs = program
            .problem
            .costs
            .iter()
            .enumerate()
            .filter(|(_, cost)| **cost != 0.0);
        let objective = Inequality {
            terms: costs
                .map(|(column, &cost)| Term::new(column, cost))
                .collect(),
            // The constant may cancel against the cutoff, which would hide its rounding.
            rhs: rounding(0) * program.problem.constant.abs() - program.problem.constant,
        };
        self.rows.cutoff = f64::INFINITY;
        self.add_rows(&[], &[objective]);
    }

    /// At the root, adds inequalities that hold everywhere, and others that hold once the cutoff is
    /// added to their right-hand side.
    pub(crate) fn add_rows(&mut self, plain: &[Inequality], with_cutoff: &[Inequality]) {
        debug_assert!(self.levels.is_empty());
        let rows = &mut self.rows;
        for row in plain {
            let coefficients: Vec<f64> = row.terms.iter().map(|term| term.coefficient).collect();
            rows.push(
                row.terms.iter().copied(),
                row.rhs,
                row_tolerance(&coefficients),
            );
        }
        for row in with_cutoff {
            rows.cutoff_rows.push((rows.rows.len() as u32, row.rhs));
            // A cutoff moves continuous columns by a little at every node, to no purpose.
            let terms = row.terms.iter().map(|&term| Term {
                reach: if self.integer_or_implied[term.view as usize / 2] {
                    term.reach
                } else {
                    0.0
                },
                ..term
            });
            rows.push(terms, row.rhs + rows.cutoff, 0.0);
        }
        self.index_rows();
    }

    /// Orders each row's terms for the present bounds, and lists the rows of each view.
    pub(crate) fn index_rows(&mut self) {
        let (rows, limits) = (&mut self.rows, &self.limits);
        rows.queue.clear();
        rows.activities.clear();
        for row in 0..rows.rows.len() {
            let mut activity = Activity::default();
            let terms = &mut rows.terms[rows.rows[row].terms.clone()];
            for term in terms.iter_mut() {
                let view = term.view as usize;
                let is_eager = self.integer_or_implied[view / 2] || self.is_for_presolve;
                let share = if is_eager { 1.0 } else { 1.0 - LEAST_SHRINKAGE };
                let reach = share * term.coefficient * (-limits[view ^ 1] - limits[view]);
                term.reach = term.reach.min(reach as f32);
                if limits[view] > -FAR {
                    activity.least += term.coefficient * limits[view];
                } else {
                    activity.open += 1;
                }
            }
            sort_by_rank(terms, |term| falling(term.reach.into()));
            rows.activities.push(activity);
            rows.set_trigger(row);
            rows.enqueue(row as u32);
        }
        let uses = (0..).zip(&rows.rows).flat_map(|(index, row)| {
            let terms = rows.terms[row.terms.clone()].iter();
            terms.map(move |term| (term.view as usize, (index, term.coefficient)))
        });
        rows.occurrences = Lists::group(limits.len(), uses);
        self.work += 10 * rows.terms.len() as u64;
    }

    /// From now on, only points with an objective up to `cutoff` are wanted.
    pub(crate) fn set_cutoff(&mut self, cutoff: f64) {
        let rows = &mut self.rows;
        if cutoff < rows.cutoff {
            (rows.cutoff, rows.has_new_cutoff) = (cutoff, true);
            for place in 0..rows.cutoff_rows.len() {
                let (row, offset) = rows.cutoff_rows[place];
                rows.rows[row as usize].rhs = offset + cutoff;
                rows.set_trigger(row as usize);
            }
        }
    }

    pub(super) fn propagate_row(&mut self, index: u32) {
        let Row {
            terms,
            rhs,
            tolerance,
        } = self.rows.rows[index as usize].clone();
        let Activity { least, open, .. } = self.rows.activities[index as usize];
        let all = std::mem::take(&mut self.rows.terms);
        let terms = &all[terms];
        // The updated activity has rounding in it, so it only says whether to look closely.
        let slack = rhs - least;
        let mut near = terms
            .iter()
            .take_while(|term| f64::from(term.reach) > slack);
        let mut seen = 0;
        let promising = open > 0
            || slack < -tolerance
            || near.any(|term| {
                seen += 1;
                self.deduce(
                    term,
                    self.limits[term.view as usize],
                    slack.max(0.0),
                    tolerance,
                )
                .is_some()
            });
        self.work += 10 + 2 * seen;
        if promising {
            let least = self.propagate_terms(terms, rhs, tolerance, Reason::Row(index));
            self.rows.activities[index as usize].least = least;
        }
        self.rows.terms = all;
    }

    /// Reduced-cost fixing: tightens bounds by a dual proof with this right-hand side, and
    /// propagates. Returns false if no point is left.
    pub(crate) fn apply_proof(&mut self, terms: &[Term], rhs: f64) -> bool {
        let (before, reason) = (self.trail.len(), Reason::Proof(self.proofs.len() as u32));
        self.propagate_terms(terms, rhs, 0.0, reason);
        if self.trail.len() == before && self.conflict.is_none() {
            return true;
        }
        census::note(Feature::ReducedCostFixing);
        if !self.levels.is_empty() {
            self.proofs.push((terms.to_vec(), rhs, self.levels.len()));
        }
        self.propagate()
    }

    /// Computes the least activity afresh, tightens what that allows, and returns it.
    fn propagate_terms(&mut self, terms: &[Term], rhs: f64, tolerance: f64, reason: Reason) -> f64 {
        let (mut least, mut size, mut open, mut open_term) = (0.0, rhs.abs(), 0, 0);
        let (mut changes, mut last_change) = (0, 0);
        for (place, term) in terms.iter().enumerate() {
            let (limit, latest) = (
                self.limits[term.view as usize],
                self.latest[term.view as usize],
            );
            if limit > -FAR {
                least += term.coefficient * limit;
                size += (term.coefficient * limit).abs();
            } else {
                (open, open_term) = (open + 1, place);
            }
            changes += u32::from(latest != NONE);
            last_change = if latest != NONE { latest } else { last_change };
        }
        self.work += 4 * terms.len() as u64;
        let slack = rhs - least + rounding(terms.len()) * size;
        if open == 0 && slack < -tolerance {
            self.conflict = Some(reason);
            return least;
        }
        let is_proof = matches!(reason, Reason::Proof(_));
        let reason = if changes == 1 {
            Reason::Change(last_change)
        } else {
            reason
        };
        let (candidates, slack) = match open {
            0 => (terms, slack.max(0.0)),
            1 => (&terms[open_term..=open_term], slack),
            _ => return least,
        };
        let mut exact_slack = None;
        for term in candidates
            .iter()
            .take_while(|t| open == 1 || f64::from(t.reach) > slack)
        {
            let view = term.view as usize;
            let base = if open == 0 { self.limits[view] } else { 0.0 };
            let Some(mut bound) = self.deduce(term, base, slack, tolerance) else {
                continue;
            };
            if self.is_for_presolve && !self.integer_or_implied[view / 2] {
                let slack = *exact_slack.get_or_insert_with(|| self.exact_slack(terms, rhs));
                let most = Ball::read(base) + slack / Ball::read(term.coefficient);
                let is_exact = most.is_exact() && (open == 1 || most.value() >= base);
                let outwards = Ball::exact(-bound.value).blurred(DATA_ERROR * bound.value.abs());
                bound.value = 0.0 - if is_exact { most } else { outwards }.written();
            }
            // A view whose limit is far out may still be crossed.
            if (!is_proof || open == 1 || self.integer_or_implied[view / 2])
                && bound.value <= -self.limits[view]
            {
                self.tighten(bound, reason);
            }
        }
        least
    }

    /// What the views that have limits leave of `rhs`, with nothing added for rounding.
    fn exact_slack(&self, terms: &[Term], rhs: f64) -> Ball {
        let limits = terms
            .iter()
            .map(|term| (term.coefficient, self.limits[term.view as usize]));
        (limits.filter(|&(_, limit)| limit > -FAR && limit != 0.0))
            .fold(Ball::read(rhs), |rest, (a, limit)| {
                rest - Ball::read(a) * Ball::read(limit)
            })
    }

    /// The bound on a term that may exceed `base` by `slack`, if it is worth having.
    #[inline(always)]
    fn deduce(&self, term: &Term, base: f64, slack: f64, tolerance: f64) -> Option<Bound> {
        let view = term.view as usize;
        let (lower, upper) = (self.limits[view], -self.limits[view ^ 1]);
        if term.coefficient * (upper - base) <= slack {
            return None;
        }
        let (range, is_integral) = (upper - lower, self.integer_or_implied[view / 2]);
        let most = if is_integral && (0.0..0.99 * term.coefficient).contains(&(slack + tolerance)) {
            // It cannot take one step, which is the usual case.
            base
        } else if is_integral {
            floor(base + (slack + tolerance) / term.coefficient + INTEGRALITY)
        } else {
            base + slack / term.coefficient
        };
        let is_first = self.is_for_presolve && self.level() > 0 && self.latest[view ^ 1] == NONE;
        let share = [LEAST_SHRINKAGE, FIRST_SHRINKAGE][usize::from(is_first)];
        let least_gain = match () {
            () if is_integral && range <= NARROW_RANGE => 0.0,
            () if range.is_finite() => (share * range).max(1e-3 * f64::from(most > lower)),
            () => share * most.abs().max(1.0),
        };
        (upper - most > least_gain && most.abs() < FAR).then_some(Bound {
            view: term.view ^ 1,
            value: -most,
        })
    }
}
