//! Proofs that a model has no optimum.

use std::borrow::Cow;
use std::fmt;

use lp_output::Escaped;

use super::{of_constraint, of_variable};
use crate::control::Stats;
use crate::model::{Constraint, Evaluate, Labels, Variable};
use crate::problem::Problem;
use crate::verify::Crossed;

/// A Farkas certificate: a weighted sum of the constraints that no point within the variables'
/// bounds can satisfy.
///
/// A positive multiplier weighs its constraint's lower limit and a negative one its upper limit.
/// With multipliers y, the largest value of (yA)x within the bounds is less than the weighted sum
/// of those limits.
///
/// A variable or constraint whose own bounds cross needs no such sum: every multiplier is then
/// zero, and the message names it.
///
/// An integer model whose relaxation is feasible has no such certificate: see
/// [`Infeasible::has_certificate`].
#[derive(Clone, Debug)]
pub struct Infeasible {
    pub(crate) labels: Labels,
    pub(crate) multipliers: Vec<f64>,
    pub(crate) has_certificate: bool,
    pub(crate) crossed: Option<Crossed>,
    pub(crate) stats: Stats,
}

impl Infeasible {
    /// False where only integrality fails: the constraints can hold, but not in whole numbers.
    /// That verdict rests on the search, and every multiplier is zero.
    pub fn has_certificate(&self) -> bool {
        self.has_certificate
    }

    /// The constraint's weight in the certificate.
    pub fn multiplier(&self, constraint: Constraint) -> f64 {
        of_constraint(&self.labels, &self.multipliers, constraint)
    }
}

impl fmt::Display for Infeasible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the model is infeasible: ")?;
        let name = match self.crossed {
            Some(Crossed::Column(column)) => self.labels.column_name(column),
            Some(Crossed::Row(row)) => self.labels.row_name(row),
            None if !self.has_certificate => {
                return f
                    .write_str("a search found no point at which every integer variable is whole");
            }
            None => {
                f.write_str("no point within the bounds satisfies ")?;
                let is_helper = |row| self.labels.is_helper_row(row);
                return list_support(f, &self.multipliers, is_helper, |row| {
                    self.labels.row_name(row)
                });
            }
        };
        write!(
            f,
            "the lower bound of {} is above its upper bound",
            Escaped(&name)
        )
    }
}

/// A feasible point, and a ray from it along which the objective improves without end.
#[derive(Clone, Debug)]
pub struct Unbounded {
    pub(crate) labels: Labels,
    pub(crate) values: Vec<f64>,
    pub(crate) ray: Vec<f64>,
    /// A variable with no bounds that the ray moves.
    pub(crate) free_column: Option<usize>,
    pub(crate) stats: Stats,
}

impl Unbounded {
    /// The value of a variable or an expression at the feasible point.
    pub fn value(&self, item: impl Evaluate) -> f64 {
        item.evaluate(&self.labels, &self.values)
    }

    /// The variable's component of the ray.
    pub fn ray(&self, variable: Variable) -> f64 {
        of_variable(&self.labels, &self.ray, variable)
    }
}

impl fmt::Display for Unbounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            "the model is unbounded: the objective improves without end along a ray that moves ",
        )?;
        let is_helper = |column| self.labels.is_helper_column(column);
        list_support(f, &self.ray, is_helper, |column| {
            self.labels.column_name(column)
        })?;
        self.free_column.map_or(Ok(()), |column| {
            let name = self.labels.column_name(column);
            write!(
                f,
                "; {} has no bounds: is a `>= 0` missing?",
                Escaped(&name)
            )
        })
    }
}

/// A free variable of the user's that the ray moves, and one that it lowers if there is any.
pub(crate) fn free_column_on(ray: &[f64], problem: &Problem<'_>, labels: &Labels) -> Option<usize> {
    let is_free = |&column: &usize| {
        problem.column_lower[column].is_infinite() && problem.column_upper[column].is_infinite()
    };
    let moved = (0..ray.len()).filter(|&column| ray[column] != 0.0);
    let own = moved.filter(|&column| !labels.is_helper_column(column));
    own.filter(is_free).min_by_key(|&column| ray[column] > 0.0)
}

/// Names the first few nonzero entries and counts the rest. Helpers are left out, unless there is
/// nothing else.
fn list_support<'a>(
    f: &mut fmt::Formatter<'_>,
    entries: &[f64],
    is_helper: impl Fn(usize) -> bool,
    name: impl Fn(usize) -> Cow<'a, str>,
) -> fmt::Result {
    const NAMED: usize = 8;
    let support = (0..entries.len()).filter(|&index| entries[index] != 0.0);
    let only_helpers = support.clone().all(&is_helper);
    let support = support.filter(|&index| only_helpers || !is_helper(index));
    let count = support.clone().count();
    for (place, index) in support.take(NAMED).enumerate() {
        let separator = match place {
            0 => "",
            _ if place + 1 == count => " and ",
            _ => ", ",
        };
        write!(f, "{separator}{}", Escaped(&name(index)))?;
    }
    if count > NAMED {
        write!(f, " and {} more", count - NAMED)?;
    }
    Ok(())
}
