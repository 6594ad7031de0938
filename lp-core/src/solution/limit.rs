//! A solve that stopped early.

use std::fmt;

use super::{Basis, Solution, of_constraint};
use crate::control::{LimitReason, Stats};
use crate::model::{Constraint, Evaluate, Labels};

/// Where a solve stood when it was stopped.
#[derive(Clone, Debug)]
pub struct Limit {
    pub(crate) labels: Labels,
    pub(crate) reason: LimitReason,
    pub(crate) feasible: bool,
    pub(crate) objective: f64,
    pub(crate) bound: f64,
    /// The best point of an integer search.
    pub(crate) best: Option<Solution>,
    pub(crate) values: Vec<f64>,
    pub(crate) activities: Vec<f64>,
    pub(crate) basis: Basis,
    pub(crate) stats: Stats,
}

impl Limit {
    /// An integer search that was stopped with this as its best point.
    pub(crate) fn at_best(best: Solution, reason: LimitReason) -> Self {
        Self {
            labels: best.labels.clone(),
            reason,
            feasible: true,
            objective: best.objective,
            bound: best.bound,
            values: best.values.clone(),
            activities: best.activities.clone(),
            basis: best.basis.clone(),
            stats: best.stats,
            best: Some(best),
        }
    }

    /// What stopped the solve.
    pub fn reason(&self) -> LimitReason {
        self.reason
    }

    /// Whether the current point passed the check of every bound and constraint.
    pub fn is_feasible(&self) -> bool {
        self.feasible
    }

    /// The objective at the current point.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// The objective that no point of an integer model can beat. It is infinite while none is
    /// known, and always for a continuous model.
    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The best point's [`Solution::gap`], or infinity if there is no such point.
    pub fn gap(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, Solution::gap)
    }

    /// The best point of an integer search, checked like any other, if it found one. A continuous
    /// model has none: its point is not a solution of any LP, and is read through [`Self::value`].
    pub fn into_solution(self) -> Option<Solution> {
        self.best
    }

    /// The value of a variable or an expression at the current point.
    pub fn value(&self, item: impl Evaluate) -> f64 {
        item.evaluate(&self.labels, &self.values)
    }

    /// The sum of a constraint's variable terms at the current point.
    pub fn activity(&self, constraint: Constraint) -> f64 {
        of_constraint(&self.labels, &self.activities, constraint)
    }

    /// The basis to resume from with [`Model::solve_from`](crate::Model::solve_from).
    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// The work done before the solve was stopped.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, noun) = match self.stats.nodes {
            0 => (self.stats.iterations, "iteration"),
            nodes => (nodes, "node"),
        };
        let plural = if count == 1 { "" } else { "s" };
        write!(f, "{} after {count} {noun}{plural}, ", self.reason)?;
        if self.feasible {
            write!(f, "at a feasible point with objective {}", self.objective)?;
        } else {
            f.write_str("before a feasible point was found")?;
        }
        if self.bound.is_finite() {
            write!(f, "; no point can beat {}", self.bound)?;
        }
        Ok(())
    }
}
