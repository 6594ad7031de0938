//! The bounds of the columns at one node, and what follows from them.

mod analysis;
mod bound;
mod implications;
mod nogoods;
mod rows;

pub(super) use bound::{Bound, Literal, signed};
pub(super) use implications::{Cliques, Implications};
pub(super) use rows::{Inequality, Term};

use super::program::Program;
use super::tolerance::INTEGRALITY;
use analysis::Analysis;
use nogoods::Nogoods;
use rows::Rows;

const NONE: u32 = u32::MAX;

/// The most work of one propagation in presolve, which keeps its polls frequent.
const PROBE_WORK: u64 = 800_000;

/// What made a bound change, or the domain empty.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Reason {
    /// A branching, or anything else that conflict analysis cannot look behind.
    Decision,
    Row(u32),
    /// A row in which the change at this place of the trail was the only one.
    Change(u32),
    Nogood(u32),
    /// An entry of `proofs`.
    Proof(u32),
}

#[derive(Clone, Copy, Debug)]
struct Change {
    bound: Bound,
    old: f64,
    /// The place in the trail of the view's change before this one.
    previous: u32,
    reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Domain {
    /// By view.
    limits: Vec<f64>,
    /// The limits at the root.
    global: Vec<f64>,
    /// By view: the place in the trail of its last change below the root.
    latest: Vec<u32>,
    integer_or_implied: Vec<bool>,
    trail: Vec<Change>,
    /// Where each level begins in the trail.
    levels: Vec<u32>,
    /// How much of the trail the nogoods have seen.
    watched: usize,
    rows: Rows,
    nogoods: Nogoods,
    /// The dual proofs that changed bounds, with their right-hand sides and levels.
    proofs: Vec<(Vec<Term>, f64, usize)>,
    analysis: Analysis,
    conflict: Option<Reason>,
    /// Bounds that hold everywhere, to be applied when the search is next at the root.
    pending: Vec<Bound>,
    /// The columns whose bounds may have changed since the LP last saw them.
    changed: Vec<u32>,
    is_changed: Vec<bool>,
    /// Whether it is presolve's, which follows smaller gains, and keeps exact bounds exact.
    is_for_presolve: bool,
    /// Whether no point is left anywhere that beats the cutoff.
    pub(super) is_exhausted: bool,
    /// Counted as the monitor's is, until the search takes it.
    pub(super) work: u64,
}

impl Domain {
    pub(super) fn new(program: &Program) -> Self {
        let (problem, integral) = (&program.problem, program.integer_or_implied.clone());
        let mut domain = Self::of_columns((0..integral.len()).map(|j| problem.bounds(j)), integral);
        domain.analysis = Analysis::new(program);
        domain.add_program(program);
        domain
    }

    /// One that learns nothing and has no objective. Its rows are still to be added.
    pub(super) fn for_presolve(
        bounds: impl Iterator<Item = [f64; 2]>,
        integral: Vec<bool>,
    ) -> Self {
        Self {
            is_for_presolve: true,
            ..Self::of_columns(bounds, integral)
        }
    }

    fn of_columns(bounds: impl Iterator<Item = [f64; 2]>, integral: Vec<bool>) -> Self {
        let limits: Vec<f64> = bounds.flat_map(|[lower, upper]| [lower, -upper]).collect();
        Self {
            global: limits.clone(),
            latest: vec![NONE; limits.len()],
            is_changed: vec![false; integral.len()],
            limits,
            integer_or_implied: integral,
            ..Self::default()
        }
    }

    #[inline(always)]
    pub(super) fn lower(&self, column: usize) -> f64 {
        self.limits[2 * column]
    }

    #[inline(always)]
    pub(super) fn upper(&self, column: usize) -> f64 {
        0.0 - self.limits[2 * column + 1]
    }

    #[inline(always)]
    pub(super) fn is_fixed(&self, column: usize) -> bool {
        self.lower(column) == self.upper(column)
    }

    /// The nearest value within the column's bounds.
    #[inline(always)]
    pub(super) fn clamp(&self, column: usize, value: f64) -> f64 {
        value.max(self.lower(column)).min(self.upper(column))
    }

    /// The limit of each view, at this node.
    pub(super) fn limits(&self) -> &[f64] {
        &self.limits
    }

    /// The limit of each view, at the root.
    pub(super) fn global_limits(&self) -> &[f64] {
        &self.global
    }

    /// The column's bounds at the root.
    #[inline(always)]
    pub(super) fn global(&self, column: usize) -> (f64, f64) {
        (self.global[2 * column], 0.0 - self.global[2 * column + 1])
    }

    /// Whether the column is whole and has the bounds 0 and 1 at the root.
    #[inline]
    pub(super) fn is_binary(&self, column: usize) -> bool {
        self.integer_or_implied[column] && self.global(column) == (0.0, 1.0)
    }

    #[inline(always)]
    pub(super) fn holds(&self, bound: Bound) -> bool {
        self.limits[bound.view as usize] >= bound.value
    }

    /// The number of decisions in force. The root is level 0.
    pub(super) fn level(&self) -> usize {
        self.levels.len()
    }

    /// The bounds that the last decision changed, its own first.
    pub(super) fn consequences(&self) -> impl ExactSizeIterator<Item = Bound> + '_ {
        let start = self.levels.last().map_or(0, |&start| start as usize);
        self.trail[start..].iter().map(|change| change.bound)
    }

    /// Opens a level with this bound and propagates it. Returns false if no point is left.
    pub(super) fn decide(&mut self, bound: Bound) -> bool {
        self.levels.push(self.trail.len() as u32);
        self.assume(bound);
        self.propagate()
    }

    /// [`Self::decide`] for both bounds of a column.
    pub(super) fn fix(&mut self, column: usize, value: f64) -> bool {
        self.levels.push(self.trail.len() as u32);
        self.assume(Bound::lower(column, value));
        self.assume(Bound::upper(column, value));
        self.propagate()
    }

    /// Adds a bound to the present level, without propagating it.
    pub(super) fn assume(&mut self, bound: Bound) {
        if bound.value > -self.limits[bound.view as usize ^ 1] {
            self.conflict.get_or_insert(Reason::Decision);
        } else if !self.holds(bound) {
            self.tighten(bound, Reason::Decision);
        }
    }

    /// Notes a bound that every point worth finding satisfies.
    pub(super) fn learn_bound(&mut self, bound: Bound) {
        if self.global[bound.view as usize] < bound.value {
            self.pending.push(bound);
        }
    }

    /// [`Self::learn_bound`] for the integers' part of these limits of the views.
    pub(super) fn learn_limits(&mut self, program: &Program, limits: &[f64]) {
        for column in &program.integers {
            for view in [2 * column, 2 * column + 1] {
                self.learn_bound(Bound {
                    view,
                    value: limits[view as usize],
                });
            }
        }
    }

    /// Whether something has been learnt that can be used only at the root.
    pub(super) fn wants_root(&self) -> bool {
        !self.pending.is_empty() || self.nogoods.needs_thinning() || self.rows.has_new_cutoff
    }

    /// The bound must be tighter than the view's limit, and not cross the other view's.
    #[inline]
    fn tighten(&mut self, bound: Bound, reason: Reason) {
        let view = bound.view as usize;
        let old = std::mem::replace(&mut self.limits[view], bound.value);
        let previous = self.latest[view];
        if self.levels.is_empty() {
            self.global[view] = bound.value;
        } else {
            self.latest[view] = self.trail.len() as u32;
        }
        self.trail.push(Change {
            bound,
            old,
            previous,
            reason,
        });
        self.work += self.rows.raise(view, old, bound.value);
        self.note_changed(view / 2);
    }

    #[inline(always)]
    fn note_changed(&mut self, column: usize) {
        if !std::mem::replace(&mut self.is_changed[column], true) {
            self.changed.push(column as u32);
        }
    }

    /// Draws the consequences of the changes so far. Returns false if no point is left.
    pub(super) fn propagate(&mut self) -> bool {
        // Integers with wide bounds can push each other along almost for ever.
        let longest_trail = self.trail.len() + 4 * self.limits.len() + 1000;
        let most_work = [u64::MAX, self.work + PROBE_WORK][usize::from(self.is_for_presolve)];
        if self.levels.is_empty() {
            while let Some(bound) = self.pending.pop() {
                self.assume(bound);
            }
            self.work += self.nogoods.thin(&self.limits);
            self.rows.has_new_cutoff = false;
        }
        self.rows.queue_cutoff_rows();
        self.examine_new_nogoods();
        while self.conflict.is_none() && self.trail.len() < longest_trail && self.work < most_work {
            if let Some(change) = self.trail.get(self.watched) {
                self.watched += 1;
                self.propagate_nogoods(change.bound.view);
            } else if let Some(row) = self.rows.next_queued() {
                self.propagate_row(row);
            } else {
                break;
            }
        }
        self.rows.clear_queue();
        if self.levels.is_empty() {
            self.trail.clear();
            self.is_exhausted |= self.conflict.is_some();
        }
        self.watched = self.trail.len();
        self.conflict.is_none() && !self.is_exhausted
    }

    /// Undoes every decision after the first `level`.
    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else {
            return;
        };
        for place in (start as usize..self.trail.len()).rev() {
            let Change {
                bound,
                old,
                previous,
                ..
            } = self.trail[place];
            let view = bound.view as usize;
            (self.limits[view], self.latest[view]) = (old, previous);
            self.rows.lower(view, bound.value, old);
            self.note_changed(view / 2);
        }
        self.trail.truncate(start as usize);
        self.levels.truncate(level);
        while self.proofs.pop_if(|proof| proof.2 > level).is_some() {}
        self.rows.clear_queue();
        (self.watched, self.conflict) = (self.trail.len(), None);
    }

    /// Whether a change that the LP has not seen leaves this value of a whole column outside.
    pub(super) fn excludes(&self, values: &[f64]) -> bool {
        let mut columns = self.changed.iter().map(|&column| column as usize);
        columns.any(|column| {
            self.integer_or_implied[column]
                && (self.clamp(column, values[column]) - values[column]).abs() > INTEGRALITY
        })
    }

    /// Shows `each` the columns whose bounds may have changed since the last call, with those bounds.
    pub(super) fn drain_changed(&mut self, mut each: impl FnMut(usize, f64, f64)) {
        for column in self.changed.drain(..).map(|column| column as usize) {
            self.is_changed[column] = false;
            each(
                column,
                self.limits[2 * column],
                0.0 - self.limits[2 * column + 1],
            );
        }
    }
}
