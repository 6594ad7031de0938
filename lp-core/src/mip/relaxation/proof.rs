//! Bounds that hold whatever the error in the duals (Neumaier and Shcherbina, 2004).
//!
//! Any multipliers y give the valid inequality (c − yA) x ≤ cutoff − y b. If the bounds of a node
//! violate it, the node is empty. Poor multipliers make the inequality weak, but never wrong.

use super::{Relaxation, line};
use crate::mip::domain::{Domain, Inequality, Term};
use crate::mip::program::Program;
use crate::mip::tolerance::{CANCELLATION, FAR, ROUNDING};
use crate::simplex::Monitor;
use crate::sparse::{Sum, largest_magnitude};

#[derive(Clone, Debug)]
pub(in crate::mip) struct Proof {
    /// For a bound on the objective, the cutoff is still to be added to its right-hand side.
    pub(in crate::mip) row: Inequality,
    multipliers: Vec<(usize, f64)>,
    /// By column; all zero between proofs.
    sums: Vec<Sum>,
    largest_cost: f64,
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
    pub(in crate::mip) fn prove_bound(
        &mut self,
        domain: &Domain,
        monitor: &mut Monitor<'_>,
    ) -> f64 {
        self.proof.multipliers.clear();
        self.proof.multipliers.extend(self.engine.duals());
        let (tolerance, unit) = (
            self.engine.tolerances.dual,
            self.proof.largest_cost.min(1.0),
        );
        self.combine(
            domain,
            1.0,
            |sum| sum.value.abs() <= tolerance * (sum.size + unit),
            monitor,
        )
    }

    /// Whether the engine's Farkas multipliers prove the domain empty.
    pub(super) fn prove_infeasible(&mut self, domain: &Domain, monitor: &mut Monitor<'_>) -> bool {
        self.proof.multipliers.clear();
        self.proof.multipliers.extend(self.engine.farkas());
        let sizes = self
            .proof
            .multipliers
            .iter()
            .map(|(_, multiplier)| multiplier.abs());
        let noise = ROUNDING * sizes.fold(0.0, f64::max);
        self.combine(
            domain,
            0.0,
            |sum| sum.value.abs() <= CANCELLATION * sum.size + noise,
            monitor,
        ) > 0.0
    }

    /// The least value within the domain of `weight` × the objective, less the multipliers times
    /// their rows' slacks. A coefficient with no bound to lean on is left out if it `is_zero`.
    fn combine(
        &mut self,
        domain: &Domain,
        weight: f64,
        is_zero: impl Fn(Sum) -> bool,
        monitor: &mut Monitor<'_>,
    ) -> f64 {
        let (problem, proof) = (&self.program.problem, &mut self.proof);
        let mut constant = Sum::default();
        constant.add(weight * problem.constant);
        for &(row, multiplier) in &proof.multipliers {
            let line = line(self.program, &self.cuts, row);
            let limit = if multiplier > 0.0 {
                line.lower
            } else {
                line.upper
            };
            if limit.is_finite() {
                constant.add(multiplier * limit);
                for (column, value) in line.entries() {
                    proof.sums[column].add(-multiplier * value);
                }
                monitor.work += 10 + line.indices.len() as u64;
            }
        }
        monitor.work += 4 * proof.sums.len() as u64;
        proof.row.terms.clear();
        let (limits, global) = (domain.limits(), domain.global_limits());
        let (mut least, mut size) = (0.0, 0.0);
        for (column, (sum, cost)) in proof.sums.iter_mut().zip(problem.costs.iter()).enumerate() {
            let mut sum = std::mem::take(sum);
            sum.add(weight * cost);
            if sum.value == 0.0 {
                continue;
            }
            let term = Term::new(column, sum.value);
            let side = term.side as usize;
            let is_noise = term.coefficient <= 100.0 * ROUNDING * sum.size;
            if global[side] > -FAR && (is_noise || global[side] == -global[side ^ 1]) {
                constant.add(term.coefficient * global[side]);
            } else if global[side] > -FAR || !is_zero(sum) {
                least += term.coefficient * limits[side];
                size += sum.size * limits[side].abs();
                proof.row.terms.push(term);
            }
        }
        proof.row.rhs = ROUNDING * (constant.size + size) - constant.value;
        least - proof.row.rhs
    }
}
