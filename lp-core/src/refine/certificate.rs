//! Farkas certificates and rays, solved for again and tested in doubled precision.

use super::basis::{Basis, System, entries};
use super::solution::{inexact, remainder};
use crate::problem::Problem;
use crate::problem::tolerance::{REFINED, SURELY_NONZERO, rounding_level};
use crate::simplex::SimplexHalt;
use crate::sparse::{Double, Sum, largest_magnitude};

/// Farkas multipliers by row, or a ray by column.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    /// Rounded, with a largest entry of 1.
    pub(crate) vector: Vec<f64>,
    /// Whether it held before it was rounded, by more than computed data could account for.
    pub(crate) is_proof: bool,
}

impl Certificate {
    fn new(precise: &[Double], is_proof: bool) -> Self {
        let mut vector: Vec<f64> = precise.iter().map(|entry| entry.high).collect();
        let largest = largest_magnitude(&vector);
        vector
            .iter_mut()
            .for_each(|entry| *entry = *entry / largest + 0.0);
        Self { vector, is_proof }
    }
}

/// A sum of data times weights.
#[derive(Clone, Copy, Default)]
struct PreciseSum {
    value: Double,
    size: f64,
    /// The size of the terms whose data hold rounding.
    inexact: f64,
}

impl PreciseSum {
    fn add(&mut self, datum: f64, weight: Double) {
        if weight.high != 0.0 {
            self.value += Double::as_written(datum) * weight;
            self.size += (datum * weight.high).abs();
            self.inexact += inexact(datum, weight.high);
        }
    }

    fn is_surely_positive(self, problem: &Problem<'_>) -> bool {
        self.value.high > REFINED * self.size + rounding_level(problem.rows()) * self.inexact
    }
}

fn zero_if_cancelled(sum: Sum) -> Double {
    if sum.value.abs() < SURELY_NONZERO * sum.size {
        Double::default()
    } else {
        sum.value.into()
    }
}

/// Multipliers that cancel exactly in the basic columns where the `rough` ones nearly do.
pub(super) fn farkas(
    problem: &Problem<'_>,
    rough: &[f64],
    basis: &mut Basis<'_>,
) -> Result<Certificate, SimplexHalt> {
    let combined = |&variable: &usize| {
        let terms = entries(problem, variable).map(|(row, a)| a * rough[row]);
        zero_if_cancelled(Sum::of(terms))
    };
    let wanted: Vec<Double> = basis.variables.iter().map(combined).collect();
    let multipliers = basis.solve(System::Dual, &wanted)?.values;

    // y[A −I] times the variables must be zero. The margin is how far below that it must stay.
    let (mut margin, mut is_bounded) = (PreciseSum::default(), true);
    for variable in 0..problem.columns() + problem.rows() {
        let mut sum = PreciseSum::default();
        entries(problem, variable).for_each(|(row, a)| sum.add(a, multipliers[row]));
        if sum.value.high.abs() > REFINED * sum.size {
            let bound = problem.bounds(variable)[usize::from(sum.value.high > 0.0)];
            is_bounded &= bound.is_finite();
            margin.add(bound, -sum.value);
            margin.inexact += sum.inexact * bound.abs();
        }
    }
    let is_proof = is_bounded && margin.is_surely_positive(problem);
    Ok(Certificate::new(&multipliers, is_proof))
}

/// A ray that keeps exactly to the limits off the basis that the `rough` one nearly keeps to.
pub(super) fn ray(
    problem: &Problem<'_>,
    rough: &[f64],
    basis: &mut Basis<'_>,
) -> Result<Certificate, SimplexHalt> {
    let mut changes = vec![Sum::default(); problem.rows()];
    for (column, component) in rough.iter().enumerate() {
        entries(problem, column).for_each(|(row, a)| changes[row].add(a * component));
    }
    let mut moves: Vec<Double> = rough.iter().map(|&component| component.into()).collect();
    moves.extend(changes.into_iter().map(zero_if_cancelled));
    for &variable in &basis.variables {
        moves[variable] = Double::default();
    }
    let refined = basis.solve(System::Primal, &remainder(problem, &moves))?;
    for (&variable, &value) in basis.variables.iter().zip(&refined.values) {
        moves[variable] = value;
    }

    let is_endless = moves.iter().enumerate().all(|(variable, rate)| {
        rate.high == 0.0 || problem.bounds(variable)[usize::from(rate.high > 0.0)].is_infinite()
    });
    let mut gain = PreciseSum::default();
    (problem.costs.iter().zip(&moves)).for_each(|(&cost, &rate)| gain.add(cost, -rate));
    let is_proof = is_endless && gain.is_surely_positive(problem);
    Ok(Certificate::new(&moves[..rough.len()], is_proof))
}
