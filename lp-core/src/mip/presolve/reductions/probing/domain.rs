//! Bounds that can be tightened for a while, with the propagation of what follows.
//!
//! A scan sums in `f64`, with an allowance for its rounding. That is enough to find a conflict or
//! fix an integer. Any other bound is worked out again in full precision.

use crate::mip::presolve::edit::bound_from;
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Measured, Reducer};
use crate::mip::presolve::tolerance::{HUGE_TERM, INTEGRALITY, Size};
use crate::mip::tolerance::rounding;
use crate::reduce::SIGNS;
use crate::sparse::Ball;

/// One propagation moves the bounds of a column that is not binary at most this often.
const MOST_MOVES: u8 = 4;

/// The bounds cannot all hold.
pub(super) struct Conflict;

/// What tells whether an inequality is worth scanning. It may drift: a scan sums afresh.
#[derive(Clone, Copy)]
struct Watch {
    /// The limit less the finite terms of the least activity.
    slack: f64,
    /// No term can vary by more than this, so a larger slack tightens nothing.
    widest: f64,
    infinite_terms: u32,
    queued: bool,
    touched: bool,
}

/// One side of a row, as `terms ≤ limit`.
struct Inequality {
    terms: std::ops::Range<usize>,
    limit: Ball,
    carried: Size,
    /// Whether it allows at most one of its binaries to leave its best bound.
    is_clique: bool,
    /// The watch under the committed bounds.
    committed: Watch,
}

pub(super) struct Domain {
    pub(super) bounds: Vec<Range>,
    /// The columns that have changed since the last commit, with their committed bounds.
    pub(super) trail: Vec<(u32, Range)>,
    /// The spans of the trail that follow directly from a clique of the first column on it.
    pub(super) obvious: Vec<std::ops::Range<usize>>,
    pub(super) work: u64,
    integral: Vec<bool>,
    moves: Vec<u8>,
    inequalities: Vec<Inequality>,
    watches: Vec<Watch>,
    terms: Vec<(u32, f64)>,
    /// The coefficients of `terms` in full, as far as the last that is not a plain `f64`.
    coefficients: Vec<Ball>,
    /// The nearest `f64` to each bound, by [`bound_index`].
    ends: Vec<f64>,
    /// For each bound, the span of `uses` that lists the inequalities whose least activity it is in.
    starts: Vec<usize>,
    uses: Vec<(u32, f64)>,
    queue: Vec<u32>,
    touched: Vec<u32>,
}

/// The number of a column's bound in `direction`.
#[inline]
fn bound_index(column: usize, direction: f64) -> usize {
    2 * column + usize::from(direction > 0.0)
}

impl Domain {
    pub(super) fn new(reducer: &Reducer<'_>) -> Self {
        let columns = reducer.columns.iter();
        let bounds: Vec<Range> = columns.map(|column| column.bounds.widened()).collect();
        let mut inequalities = Vec::with_capacity(reducer.rows.len());
        let mut terms = Vec::with_capacity(reducer.matrix.nonzeros);
        let mut coefficients = Vec::new();
        let both_ends = |bounds: &Range| [bounds.lower.value(), bounds.upper.value()];
        let ends: Vec<f64> = bounds.iter().flat_map(both_ends).collect();
        let mut starts = vec![0; 2 * bounds.len() + 2];
        for (row, state) in reducer
            .rows
            .iter()
            .enumerate()
            .filter(|(_, state)| state.alive)
        {
            for sign in SIGNS.into_iter().filter(|&sign| state.sides.blocks(sign)) {
                let (start, limit) = (terms.len(), state.sides.limit(sign));
                let mut watch = Watch {
                    slack: limit.value(),
                    widest: 0.0,
                    infinite_terms: 0,
                    queued: false,
                    touched: false,
                };
                for entry in &reducer.matrix.rows[row] {
                    let (column, coefficient) = (entry.index(), sign * entry.value());
                    if !entry.coefficient.is_plain() {
                        let plain = terms[coefficients.len()..].iter();
                        coefficients.extend(plain.map(|&(_, value)| Ball::exact(value)));
                        coefficients.push(entry.coefficient.signed(sign));
                    }
                    terms.push((column as u32, coefficient));
                    starts[bound_index(column, -coefficient) + 2] += 1;
                    watch.widest = watch
                        .widest
                        .max(coefficient.abs() * bounds[column].rough_width());
                    match -coefficient * ends[bound_index(column, -coefficient)] {
                        term if term.abs() < HUGE_TERM => watch.slack += term,
                        _ => watch.infinite_terms += 1,
                    }
                }
                let is_heavy = |&(column, coefficient): &(u32, f64)| {
                    2.0 * coefficient.abs() > watch.slack
                        && reducer.columns[column as usize].is_binary()
                };
                let is_clique = terms[start..].iter().all(is_heavy);
                inequalities.push(Inequality {
                    is_clique,
                    terms: start..terms.len(),
                    limit,
                    carried: state.carried,
                    committed: watch,
                });
            }
        }
        // `starts[k + 1]` is the cursor of bound k while filling, and so ends as the start of the next.
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut uses = vec![(0, 0.0); terms.len()];
        for (index, inequality) in inequalities.iter().enumerate() {
            for &(column, coefficient) in &terms[inequality.terms.clone()] {
                let cursor = &mut starts[bound_index(column as usize, -coefficient) + 1];
                uses[*cursor] = (index as u32, coefficient);
                *cursor += 1;
            }
        }
        Self {
            trail: Vec::new(),
            obvious: Vec::new(),
            work: 2 * terms.len() as u64,
            integral: reducer
                .columns
                .iter()
                .map(|column| column.is_integral())
                .collect(),
            moves: vec![0; bounds.len()],
            watches: inequalities
                .iter()
                .map(|inequality| inequality.committed)
                .collect(),
            queue: Vec::new(),
            touched: Vec::new(),
            bounds,
            inequalities,
            terms,
            coefficients,
            ends,
            starts,
            uses,
        }
    }

    /// Whether a column's bounds have changed since the last commit.
    pub(super) fn has_moved(&self, column: usize) -> bool {
        self.moves[column] > 0
    }

    /// Moves a bound inwards, without propagating it yet.
    #[inline]
    pub(super) fn tighten(&mut self, column: usize, direction: f64, value: Ball) {
        let old = self.bounds[column];
        if self.moves[column] == 0 {
            self.trail.push((column as u32, old));
        }
        self.moves[column] = self.moves[column].saturating_add(1);
        self.bounds[column] = old.with_end(direction, value);
        let (index, value) = (bound_index(column, direction), value.value());
        let old = std::mem::replace(&mut self.ends[index], value);
        let uses = &self.uses[self.starts[index]..self.starts[index + 1]];
        self.work += 2 + uses.len() as u64;
        for &(inequality, coefficient) in uses {
            let watch = &mut self.watches[inequality as usize];
            let (before, after) = (coefficient * old, coefficient * value);
            if before.abs() < HUGE_TERM {
                watch.slack += before - after;
            } else if after.abs() < HUGE_TERM {
                watch.infinite_terms = watch.infinite_terms.saturating_sub(1);
                watch.slack -= after;
            }
            if !watch.touched {
                watch.touched = true;
                self.touched.push(inequality);
            }
            let may_tighten = watch.infinite_terms == 1
                || (watch.infinite_terms == 0 && watch.slack < watch.widest);
            if may_tighten && !watch.queued {
                watch.queued = true;
                self.queue.push(inequality);
            }
        }
    }

    /// Tightens what follows from the changes so far, until nothing does or `work` is spent.
    pub(super) fn propagate(&mut self, work: u64) -> Result<(), Conflict> {
        let (mut next, limit) = (0, self.work + work);
        let direct = self.queue.len();
        self.obvious.clear();
        while next < self.queue.len() && self.work < limit {
            let inequality = self.queue[next] as usize;
            next += 1;
            let start = self.trail.len();
            self.scan(inequality)?;
            if next <= direct && self.inequalities[inequality].is_clique {
                self.obvious.push(start..self.trail.len());
            }
            self.watches[inequality].queued = false;
        }
        Ok(())
    }

    fn coefficient(&self, place: usize) -> Ball {
        let plain = Ball::exact(self.terms[place].1);
        self.coefficients.get(place).copied().unwrap_or(plain)
    }

    /// The greatest value of `-coefficient · x`, and by how much it can be less.
    #[inline]
    fn term(&self, (column, coefficient): (u32, f64)) -> (f64, f64) {
        let index = bound_index(column as usize, -coefficient);
        let (best, worst) = (self.ends[index], self.ends[index ^ 1]);
        (-coefficient * best, coefficient * (worst - best))
    }

    fn scan(&mut self, index: usize) -> Result<(), Conflict> {
        let inequality = &self.inequalities[index];
        let (span, limit) = (inequality.terms.clone(), inequality.limit);
        let (mut slack, mut size) = (limit.value(), limit.value().abs());
        let (mut widest, mut unbounded) = (0.0, None);
        self.work += 2 + span.len() as u64;
        for place in span.clone() {
            let (term, variation) = self.term(self.terms[place]);
            if term.abs() < HUGE_TERM {
                (slack, size) = (slack + term, size + term.abs());
                widest = crate::sparse::larger(variation, widest);
            } else if unbounded.replace(place).is_some() {
                return Ok(());
            }
        }
        let error = rounding(span.len()) * size + limit.error();
        let size = inequality.carried.plus(size);
        // The most that the terms can use beyond their least.
        let most = slack + error + size.allowance();
        let mut exact_slack = None;
        if let Some(place) = unbounded {
            return self.enforce(index, place, (slack, size), &mut exact_slack);
        } else if most < 0.0 {
            return Err(Conflict);
        }
        let spare = slack.max(0.0);
        if widest > spare {
            self.work += span.len() as u64;
            for place in span {
                let (column, coefficient) = (self.terms[place].0 as usize, self.terms[place].1);
                let (term, variation) = self.term(self.terms[place]);
                if variation <= spare {
                    continue;
                } else if self.integral[column] && coefficient.abs() > most {
                    // It cannot take one step, so it stays where it is.
                    self.tighten(column, coefficient, self.bounds[column].end(-coefficient));
                } else {
                    self.enforce(index, place, (spare - term, size), &mut exact_slack)?;
                }
            }
        }
        // Every term that could vary by more has just been tightened, or is not worth it.
        self.watches[index].widest = widest.min(spare);
        Ok(())
    }

    /// Bounds the column at `place` by the room that the other terms leave it, if that gains enough.
    /// `slack` keeps the sum of the finite terms from one call of a scan to the next.
    fn enforce(
        &mut self,
        index: usize,
        place: usize,
        (rough_room, size): (f64, Size),
        slack: &mut Option<Ball>,
    ) -> Result<(), Conflict> {
        self.work += 4;
        let (column, direction) = (self.terms[place].0 as usize, self.terms[place].1);
        let (bounds, integral) = (self.bounds[column], self.integral[column]);
        let other = bounds.end(-direction);
        let mut rough = rough_room / direction.abs();
        if integral {
            rough = (rough + INTEGRALITY).floor();
        }
        let rough = direction.signum() * rough;
        let is_wanted = self.moves[column] < MOST_MOVES && bounds.gains(direction, rough, integral);
        if bounds.is_point() || !is_wanted && direction * (rough - other.value()) > 0.0 {
            return Ok(());
        }
        let finite_term = |place: usize| {
            let term = self.bounds[self.terms[place].0 as usize].greatest(-self.coefficient(place));
            Some(term).filter(|term| term.value().abs() < HUGE_TERM)
        };
        let Inequality { terms, limit, .. } = &self.inequalities[index];
        let mut value = *slack.get_or_insert_with(|| {
            (terms.clone().filter_map(finite_term)).fold(*limit, |sum, term| sum + term)
        });
        finite_term(place).inspect(|&term| value.include(term, -1.0));
        let coefficient = self.coefficient(place);
        let bound = bound_from(coefficient, Measured { value, size }, integral);
        let bound = bound.signed(direction).raised().signed(direction);
        let overshoot = (coefficient * (other - bound)).least();
        if overshoot > size.plus(direction * other.value()).allowance() {
            return Err(Conflict);
        } else if overshoot >= 0.0 {
            self.tighten(column, direction, other);
        } else if is_wanted
            && !size.dwarfs(-overshoot)
            && bounds.gains(direction, bound.value(), integral)
        {
            self.tighten(column, direction, bound);
        }
        Ok(())
    }

    /// Returns to the committed bounds.
    pub(super) fn undo(&mut self) {
        self.work += (self.trail.len() + self.touched.len()) as u64;
        for (column, bounds) in self.trail.drain(..) {
            self.bounds[column as usize] = bounds;
            self.ends[2 * column as usize] = bounds.lower.value();
            self.ends[2 * column as usize + 1] = bounds.upper.value();
            self.moves[column as usize] = 0;
        }
        for index in self.touched.drain(..) {
            self.watches[index as usize] = self.inequalities[index as usize].committed;
        }
        self.queue.clear();
    }

    /// Keeps the present bounds for good.
    pub(super) fn commit(&mut self) {
        for (column, _) in self.trail.drain(..) {
            self.moves[column as usize] = 0;
        }
        for index in self.touched.drain(..) {
            let watch = &mut self.watches[index as usize];
            (watch.queued, watch.touched) = (false, false);
            self.inequalities[index as usize].committed = *watch;
        }
        self.queue.clear();
    }
}
