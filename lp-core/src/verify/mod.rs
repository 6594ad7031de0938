//! The check of every answer against the original, unscaled problem.
//!
//! It trusts nothing from the solver but the vectors it is handed. An error in a sum is measured
//! against the size of the sum's terms, so that the units of a model do not decide what passes.
//!
//! Passing is not yet proof: large terms can hide a real miss. So each answer also gets an
//! [`Accuracy`], and `solve::confirm` must see it before a user does.

mod accuracy;
mod data;
mod optimum;
mod proof;
#[cfg(test)]
mod tests;

pub(crate) use accuracy::Accuracy;
pub(crate) use data::{Spread, Weighted, has_computed_numbers};
pub(crate) use optimum::{Optimum, check_optimum, check_point, point_accuracy};
pub(crate) use proof::{check_farkas, check_ray, farkas_accuracy, ray_accuracy};

use crate::control::LimitReason;
use crate::problem::{Problem, Vertex};
use crate::sparse::Sum;

/// The result of a solve. The first three are proved, once `confirm` has seen them.
#[derive(Clone, Debug)]
pub(crate) enum CheckedAnswer {
    Optimal(Optimum),
    Infeasible {
        multipliers: Vec<f64>,
    },
    Unbounded {
        values: Vec<f64>,
        ray: Vec<f64>,
    },
    Crossed(Crossed),
    Limit {
        reason: LimitReason,
        feasible: bool,
        vertex: Vertex,
    },
    Numerical(Fault),
}

impl CheckedAnswer {
    pub(crate) fn is_infeasible(&self) -> bool {
        matches!(self, Self::Infeasible { .. } | Self::Crossed(_))
    }
}

/// A column or row whose lower bound is above its upper bound.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Crossed {
    Column(usize),
    Row(usize),
}

/// The first thing wrong with an answer, and by how much.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    /// A row's activity is outside its bounds.
    Row(usize, f64),
    /// A column's reduced cost, or its part in a certificate, has the wrong sign.
    Column(usize, f64),
    /// A ray runs into a limit of this row.
    Blocked(usize),
    /// The primal and dual objectives differ.
    Gap(f64),
    /// A certificate proves nothing.
    Unconvincing,
    /// The simplex method gave up, for this reason.
    Abandoned(&'static str),
}

/// A x, row by row.
fn row_sums(problem: &Problem<'_>, values: &[f64]) -> Vec<Sum> {
    let mut sums = vec![Sum::default(); problem.rows()];
    for (column, &value) in values
        .iter()
        .enumerate()
        .filter(|&(_, &value)| value != 0.0)
    {
        problem
            .matrix
            .entries(column)
            .for_each(|(row, coefficient)| sums[row].add(coefficient * value));
    }
    sums
}
