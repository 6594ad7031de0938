//! A cut while it is summed, and what is done to make it safe and strong before it is kept.

use crate::mip::divisor::common_divisor;
use crate::mip::domain::{Domain, signed};
use crate::mip::program::Program;
use crate::mip::relaxation::Cut;
use crate::mip::tolerance::{CUT_DYNAMISM, FAR, LEAST_EFFICACY, floor, nearest, rounding};
use crate::sparse::{Sum, falling, kept_if, sort_by_rank};

/// A cut is scaled to whole coefficients only if none is then above this.
const LARGEST_WHOLE: f64 = 1000.0;

/// Relative. It is scaled only if each is then this near a whole number.
const NEARLY_WHOLE: f64 = 1e-12;

/// A cut may have this many terms. Dense cuts slow every later pivot by more than they gain.
const SHORT_CUT: usize = 30;

/// It may have one more for every this many columns.
const COLUMNS_PER_TERM: usize = 20;

/// Where sparse cuts have not been enough, a cut may be this many times as long.
const DENSE_FACTOR: usize = 4;

/// Relative to the terms that were summed. A coefficient this small is a cancellation.
const CANCELLED: f64 = 1e-13;

/// The sum of some terms is at most `rhs`.
#[derive(Clone, Debug, Default)]
pub(super) struct Draft {
    /// By column.
    sums: Vec<Sum>,
    /// Its first `len` entries are the columns in use. It has room for one more than all.
    support: Vec<u32>,
    pub(super) len: usize,
    pub(super) rhs: Sum,
    /// The most terms that were summed for one column.
    pub(super) depth: usize,
    pub(super) may_be_dense: bool,
    /// By column: how far from zero it is taken to go, where its coefficient's rounding is paid for.
    pub(super) extents: Vec<f64>,
}

/// The most terms that a cut usually has.
pub(crate) fn usual_length(program: &Program) -> usize {
    SHORT_CUT + program.columns() / COLUMNS_PER_TERM
}

impl Draft {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            sums: vec![Sum::default(); columns],
            support: vec![0; columns + 1],
            ..Self::default()
        }
    }

    /// Sets the extents for a round at these values: the bounds, or for a column without any, as far
    /// as the point and the program's numbers reach.
    pub(super) fn measure(&mut self, program: &Program, domain: &Domain, values: &[f64]) {
        let views = domain.global_limits().chunks_exact(2).zip(values);
        let extent = |(limits, value): (&[f64], &f64)| {
            (-limits[0].min(limits[1])).min((2.0 * value.abs()).max(program.reach))
        };
        self.extents.clear();
        self.extents.extend(views.map(extent));
    }

    #[inline(always)]
    pub(super) fn add(&mut self, column: usize, coefficient: f64) {
        self.support[self.len] = column as u32;
        self.len += usize::from((self.sums[column].size == 0.0) & (coefficient != 0.0));
        self.sums[column].add(coefficient);
    }

    /// Adds a multiple of a view.
    pub(super) fn add_view(&mut self, view: u32, coefficient: f64) {
        self.add(view as usize / 2, signed(view, coefficient));
    }

    /// Takes out the terms, but for those that cancelled, and the right-hand side. With that comes
    /// the most by which rounding can have changed the inequality at any point.
    pub(super) fn drain_into(&mut self, terms: &mut Vec<(u32, f64)>) -> (Sum, f64) {
        terms.resize(self.len, (0, 0.0));
        let (mut size, mut dropped, mut kept) = (self.rhs.size, 0.0, 0);
        for &column in &self.support[..std::mem::take(&mut self.len)] {
            let sum = std::mem::take(&mut self.sums[column as usize]);
            let extent = self.extents[column as usize];
            let stays = sum.value.abs() > CANCELLED * sum.size;
            size += sum.size * extent;
            dropped += kept_if(!stays, sum.value.abs() * extent);
            terms[kept] = (column, sum.value);
            kept += usize::from(stays);
        }
        terms.truncate(kept);
        let share = rounding(std::mem::take(&mut self.depth) + terms.len());
        (std::mem::take(&mut self.rhs), share * size + dropped)
    }

    /// Empties the draft. Returns its cut if that is numerically safe and cuts off the LP's point.
    pub(super) fn finish(
        &mut self,
        program: &Program,
        domain: &Domain,
        values: &[f64],
    ) -> Option<Cut> {
        let mut terms = Vec::new();
        let summed = self.support[..self.len]
            .iter()
            .map(|&column| self.sums[column as usize].size)
            .fold(0.0, f64::max);
        let (mut rhs, error) = self.drain_into(&mut terms);
        relax_small_terms(&mut terms, &mut rhs, domain)?;
        // What is left when the main terms are fixed or have cancelled may be only rounding.
        if terms.iter().all(|term| term.1.abs() < 1e-9 * summed) {
            return None;
        }
        let mut rhs = rhs.value + error;
        let longest = usual_length(program) * if self.may_be_dense { DENSE_FACTOR } else { 1 };
        if terms.len() > longest {
            shorten(&mut terms, &mut rhs, longest, domain, values)?;
        }
        tighten_coefficients(&mut terms, &mut rhs, program, domain);
        let is_whole = terms
            .iter()
            .all(|&(column, _)| program.integer_or_implied[column as usize])
            && make_whole(&mut terms, &mut rhs, &self.extents);

        let activity: f64 = terms
            .iter()
            .map(|&(column, value)| value * values[column as usize])
            .sum();
        let norm = terms
            .iter()
            .map(|(_, value)| value * value)
            .sum::<f64>()
            .sqrt();
        if terms.is_empty() || !rhs.is_finite() || activity - rhs <= LEAST_EFFICACY * norm {
            return None;
        }
        sort_by_rank(&mut terms, |&(column, _)| column.into());
        let (indices, values) = terms.into_iter().unzip();
        Some(Cut {
            indices,
            values,
            rhs,
            is_whole,
        })
    }
}

/// The bound at which a term is least, or `None` if it has none.
fn least_at(domain: &Domain, (column, coefficient): (u32, f64)) -> Option<f64> {
    let (lower, upper) = domain.global(column as usize);
    Some(if coefficient > 0.0 { lower } else { upper }).filter(|bound| bound.abs() < FAR)
}

/// Replaces fixed columns, and terms that are tiny beside the largest, by their least values.
fn relax_small_terms(terms: &mut Vec<(u32, f64)>, rhs: &mut Sum, domain: &Domain) -> Option<()> {
    let is_fixed =
        |column: u32| domain.global(column as usize).0 == domain.global(column as usize).1;
    let free = terms.iter().filter(|term| !is_fixed(term.0));
    let least = free.map(|term| term.1.abs()).fold(0.0, f64::max) / CUT_DYNAMISM;
    let mut bounded = true;
    terms.retain(|&term| {
        let stays = term.1.abs() >= least && !is_fixed(term.0);
        match least_at(domain, term) {
            _ if stays => {}
            Some(bound) => rhs.add(-term.1 * bound),
            None => bounded = false,
        }
        stays
    });
    bounded.then_some(())
}

/// Gives up the smallest terms that are at their least already, which costs no violation.
fn shorten(
    terms: &mut Vec<(u32, f64)>,
    rhs: &mut f64,
    longest: usize,
    domain: &Domain,
    values: &[f64],
) -> Option<()> {
    let is_idle = |term: (u32, f64)| least_at(domain, term) == Some(values[term.0 as usize]);
    (terms.iter().filter(|&&term| !is_idle(term)).count() <= longest).then_some(())?;
    sort_by_rank(terms, |&term| {
        u64::from(is_idle(term)) << 63 | falling(term.1.abs())
    });
    for term in terms.drain(longest..) {
        *rhs -= term.1 * values[term.0 as usize];
    }
    Some(())
}

/// No integer needs a larger coefficient than the most by which the cut can be violated.
fn tighten_coefficients(
    terms: &mut [(u32, f64)],
    rhs: &mut f64,
    program: &Program,
    domain: &Domain,
) {
    let mut most = Sum::default();
    for &(column, coefficient) in terms.iter() {
        let Some(bound) = least_at(domain, (column, -coefficient)) else {
            return;
        };
        most.add(coefficient * bound);
    }
    let excess = most.value - *rhs + rounding(terms.len()) * (most.size + rhs.abs());
    for (column, coefficient) in terms {
        if program.integer_or_implied[*column as usize]
            && coefficient.abs() > excess
            && excess > 1e-6 * most.size
        {
            let tightened = excess.copysign(*coefficient);
            let bound = least_at(domain, (*column, -tightened)).unwrap_or(0.0);
            *rhs -= (*coefficient - tightened) * bound;
            *coefficient = tightened;
        }
    }
}

/// Scales a cut on whole columns to small whole coefficients, if it can, and rounds it down.
fn make_whole(terms: &mut [(u32, f64)], rhs: &mut f64, extents: &[f64]) -> bool {
    let Some(divisor) =
        common_divisor(terms.iter().map(|term| term.1), LARGEST_WHOLE, NEARLY_WHOLE)
    else {
        return false;
    };
    // Rounding a coefficient moves the sum by at most the change times the column's size.
    let mut error = 1e-6;
    for (column, coefficient) in terms {
        let scaled = *coefficient / divisor;
        *coefficient = nearest(scaled);
        error += (scaled - *coefficient).abs() * extents[*column as usize];
    }
    *rhs = floor(*rhs / divisor + error);
    true
}
