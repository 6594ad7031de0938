//! Bounds that hold whatever the error in the duals (Neumaier and Shcherbina, 2004).
//!
//! Any multipliers y give the valid inequality (c − yA) x ≤ cutoff − y b. If the bounds of a node
//! violate it, the node is empty. Poor multipliers make the inequality weak, but never wrong.
//!
//! Each coefficient has a rounding error, which is paid for in the right-hand side over the
//! column's [extent](Relaxation::extent). So is a coefficient that should be zero, on a column that
//! is unbounded in the direction that matters.

use super::{Relaxation, line};
use crate::control::Monitor;
use crate::mip::domain::{Domain, Inequality, Term};
use crate::mip::program::Program;
use crate::mip::tolerance::{CANCELLATION, FAR, MULTIPLIER_NOISE, rounding};
use crate::problem::Status;
use crate::problem::tolerance::USUAL;
use crate::sparse::{Ball, Sum, largest_magnitude};

/// A coefficient within this many times its error is left out of the inequality, and paid for.
const UNCERTAIN: f64 = 100.0;

#[derive(Clone, Debug)]
pub(crate) struct Proof {
    /// For a bound on the objective, the cutoff is still to be added to its right-hand side.
    pub(crate) row: Inequality,
    multipliers: Vec<(usize, f64)>,
    /// By column; all zero between proofs.
    sums: Vec<Sum>,
    largest_cost: f64,
}

/// The coefficient that inaccurate multipliers can leave where there should be none.
#[derive(Clone, Copy)]
struct Residue {
    /// On any column, beyond a [`CANCELLATION`] of its terms.
    anywhere: f64,
    /// On a basic column: a share of its terms, and more.
    basic: (f64, f64),
}

impl Proof {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            row: Inequality::default(),
            multipliers: Vec::new(),
            sums: vec![Sum::default(); program.columns()],
            largest_cost: largest_magnitude(&program.problem.costs),
        }
    }
}

impl Relaxation<'_> {
    /// A lower bound on the objective within the domain, from the duals of the present basis. It
    /// leaves the inequality in `proof`.
    pub(crate) fn prove_bound(&mut self, domain: &Domain, monitor: &mut Monitor<'_>) -> f64 {
        self.proof.multipliers.clear();
        self.proof.multipliers.extend(self.engine.duals());
        self.combine(domain, 1.0, self.dual_residue(), monitor)
    }

    /// Whether the engine's Farkas multipliers prove the domain empty.
    pub(super) fn prove_infeasible(&mut self, domain: &Domain, monitor: &mut Monitor<'_>) -> bool {
        self.proof.multipliers.clear();
        self.proof.multipliers.extend(self.engine.farkas());
        let residue = self.residue(CANCELLATION, f64::INFINITY);
        self.combine(domain, 0.0, residue, monitor) > 0.0
    }

    fn dual_residue(&self) -> Residue {
        self.residue(USUAL, USUAL * self.proof.largest_cost.min(1.0))
    }

    /// What the present multipliers may leave: at `most` this on any column, and a `share` more.
    fn residue(&self, share: f64, most: f64) -> Residue {
        let (mut largest, mut largest_unusable) = (0.0_f64, 0.0_f64);
        for &(row, multiplier) in &self.proof.multipliers {
            let line = self.row(row);
            if [line.upper, line.lower][usize::from(multiplier > 0.0)].is_infinite() {
                let term = multiplier.abs() * largest_magnitude(line.values);
                largest_unusable = largest_unusable.max(term);
            }
            largest = largest.max(multiplier.abs());
        }
        let anywhere = (MULTIPLIER_NOISE * largest).min(most);
        // A multiplier of the wrong sign is left out. What that leaves on basic columns is real.
        let is_noise = largest_unusable <= (CANCELLATION * largest).min(most);
        let basic = match is_noise {
            true => (share, (share * largest).min(most)),
            false => (0.0, 0.0),
        };
        Residue { anywhere, basic }
    }

    /// Whether a column's coefficient, a sum of terms of this size, may be meant to be zero.
    fn is_residue(&self, residue: Residue, column: usize, coefficient: f64, size: f64) -> bool {
        coefficient <= residue.anywhere + CANCELLATION * size
            || coefficient <= residue.basic.0 * size + residue.basic.1
                && self.engine.status(column) == Status::Basic
    }

    /// How far from zero a column is taken to go. For a basic one that is twice its value: the true
    /// duals of the basis leave it no coefficient, and ours differ from them by about that much.
    #[inline]
    fn extent(&self, domain: &Domain, column: usize) -> f64 {
        let (lower, upper) = domain.global(column);
        let bounded = upper.max(-lower);
        if bounded <= self.program.reach {
            return bounded;
        }
        let value = 2.0 * self.engine.value(column).abs();
        match self.engine.status(column) {
            Status::Basic => value.max(1.0),
            _ => value.max(self.program.reach),
        }
    }

    /// The least value within the domain of `weight` × the objective, less the multipliers times
    /// their rows' slacks.
    fn combine(
        &mut self,
        domain: &Domain,
        weight: f64,
        residue: Residue,
        monitor: &mut Monitor<'_>,
    ) -> f64 {
        let problem = &self.program.problem;
        let (mut sums, mut terms) = (
            std::mem::take(&mut self.proof.sums),
            std::mem::take(&mut self.proof.row.terms),
        );
        let mut constant = Sum::default();
        constant.add(weight * problem.constant);
        for &(row, multiplier) in &self.proof.multipliers {
            let line = line(self.program, &self.cuts, row);
            let limit = [line.upper, line.lower][usize::from(multiplier > 0.0)];
            if limit.is_finite() {
                constant.add(multiplier * limit);
                for (column, value) in line.entries() {
                    sums[column].add(-multiplier * value);
                }
                monitor.work += 10 + line.indices.len() as u64;
            }
        }
        monitor.work += 4 * sums.len() as u64;
        terms.clear();
        let (limits, global) = (domain.limits(), domain.global_limits());
        let share = rounding(self.proof.multipliers.len());
        let (mut least, mut paid) = (Sum::default(), 0.0);
        for (column, (sum, cost)) in sums.iter_mut().zip(problem.costs.iter()).enumerate() {
            let mut sum = std::mem::take(sum);
            sum.add(weight * cost);
            if sum.size == 0.0 {
                continue;
            }
            let (mut term, error) = (Term::new(column, sum.value), share * sum.size);
            let view = term.view as usize;
            let is_uncertain = term.coefficient <= UNCERTAIN * error;
            if global[view] > -FAR && (is_uncertain || global[view] == -global[view ^ 1]) {
                constant.add(term.coefficient * global[view]);
                paid += error * self.extent(domain, column);
            } else if global[view] <= -FAR
                && (is_uncertain
                    || limits[view] <= -FAR
                        && self.is_residue(residue, column, term.coefficient, sum.size))
            {
                paid += (term.coefficient + error) * self.extent(domain, column);
            } else {
                // The least that the coefficient can be is safe while the view is not negative.
                term.coefficient -= error;
                if global[view] < 0.0 {
                    paid += 2.0 * error * self.extent(domain, column).max(-limits[view]);
                }
                least.add(term.coefficient * limits[view]);
                terms.push(term);
            }
        }
        let sum_error = rounding(self.proof.multipliers.len() + sums.len());
        self.proof.row.rhs = paid + sum_error * (constant.size + least.size) - constant.value;
        (self.proof.sums, self.proof.row.terms) = (sums, terms);
        match least.value - self.proof.row.rhs {
            bound if bound.is_finite() => bound,
            _ => f64::NEG_INFINITY,
        }
    }

    /// The bound that the last [`Self::prove_bound`] would give in doubled precision, which loses
    /// nothing to terms that cancel.
    pub(crate) fn precise_bound(&self, domain: &Domain, monitor: &mut Monitor<'_>) -> f64 {
        let (problem, residue) = (&self.program.problem, self.dual_residue());
        let start = |&cost: &f64| (Ball::read(cost), cost.abs());
        let mut sums: Vec<(Ball, f64)> = problem.costs.iter().map(start).collect();
        let mut bound = Ball::read(problem.constant);
        for &(row, multiplier) in &self.proof.multipliers {
            let line = self.row(row);
            let limit = [line.upper, line.lower][usize::from(multiplier > 0.0)];
            if limit.is_finite() {
                bound = bound + Ball::exact(multiplier) * Ball::read(limit);
                for (column, value) in line.entries() {
                    let (sum, size) = &mut sums[column];
                    *sum = *sum - Ball::exact(multiplier) * Ball::read(value);
                    *size += (multiplier * value).abs();
                }
                monitor.work += 20 * line.indices.len() as u64;
            }
        }
        monitor.work += 20 * sums.len() as u64;
        for (column, &(sum, size)) in sums.iter().enumerate() {
            let view = Term::new(column, sum.value()).view as usize;
            let (limit, coefficient) = (domain.limits()[view], sum.abs());
            if limit <= -FAR && self.is_residue(residue, column, coefficient.value(), size) {
                bound = bound.blurred(coefficient.most() * self.extent(domain, column));
            } else if sum.may_be_zero() {
                let most = self.extent(domain, column).max(-limit);
                bound = bound.blurred(coefficient.most() * most);
            } else {
                bound = bound + coefficient * Ball::read(limit);
            }
        }
        bound.least()
    }
}
