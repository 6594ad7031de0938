//! Iterative refinement: a basis is solved in doubled precision, and any miss that rounding cannot
//! explain is magnified and pivoted away.
//!
//! A. M. Gleixner, D. E. Steffy and K. Wolter, "Iterative refinement for linear programming",
//! INFORMS Journal on Computing 28 (2016).

mod basis;
mod certificate;
mod correction;
mod solution;

use crate::control::Monitor;
use crate::problem::tolerance::rounding_level;
use crate::problem::{Problem, Status, Vertex};
use crate::scale::Scaling;
use crate::simplex::{SimplexHalt, SimplexProof};
use basis::Basis;
use certificate::Certificate;
use solution::BasicSolution;

/// Each round removes the misses within seven orders of magnitude of the largest.
const MOST_ROUNDS: usize = 6;

const UNFINISHED: SimplexHalt =
    SimplexHalt::Trouble("refinement left a miss that is more than rounding");

/// Where refinement of a basic solution led.
#[derive(Clone, Debug)]
pub(crate) enum Refinement {
    Optimal {
        vertex: Vertex,
        objective: f64,
        /// Whether the vertex is optimal only for data that differ by their rounding.
        leans_on_rounding: bool,
    },
    Infeasible(Certificate),
    Unbounded {
        values: Vec<f64>,
        ray: Certificate,
    },
}

/// Refines answers to one problem.
pub(crate) struct Refiner<'a> {
    problem: &'a Problem<'a>,
    scaling: Scaling,
}

impl<'a> Refiner<'a> {
    pub(crate) fn new(problem: &'a Problem<'a>, monitor: &Monitor<'_>) -> Self {
        let scaling = Scaling::choose(problem, &monitor.deadline);
        Self { problem, scaling }
    }

    /// Goes on from `statuses` until the basis has no real miss, and leaves that basis there.
    pub(crate) fn optimize(
        &self,
        statuses: &mut [Status],
        monitor: &mut Monitor<'_>,
    ) -> Result<Refinement, SimplexHalt> {
        self.iterate(statuses, false, monitor)
    }

    /// The same, with each row's limits eased by the rounding of its computed data. A basis can
    /// put the rounding of large rows on a small one, and this moves it back where it came from.
    pub(crate) fn optimize_eased(
        &self,
        statuses: &mut [Status],
        monitor: &mut Monitor<'_>,
    ) -> Result<Refinement, SimplexHalt> {
        let mut basis = self.basis(statuses, monitor)?;
        let solution = BasicSolution::new(self.problem, statuses, &mut basis, true)?;
        let (mut eased, level) = (self.problem.borrowed(), rounding_level(self.problem.rows()));
        for (row, size) in solution
            .inexact_row_sizes(self.problem, statuses)
            .iter()
            .enumerate()
        {
            eased.row_lower.to_mut()[row] -= level * size;
            eased.row_upper.to_mut()[row] += level * size;
        }
        let refiner = Refiner {
            problem: &eased,
            scaling: self.scaling.clone(),
        };
        match refiner.iterate(statuses, true, monitor)? {
            Refinement::Infeasible(_) => Err(UNFINISHED),
            refinement => Ok(refinement),
        }
    }

    fn iterate(
        &self,
        statuses: &mut [Status],
        is_eased: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Refinement, SimplexHalt> {
        let Self { problem, scaling } = self;
        let mut ray = None;
        for _ in 0..MOST_ROUNDS {
            let mut basis = self.basis(statuses, monitor)?;
            let solution = BasicSolution::new(problem, statuses, &mut basis, is_eased)?;
            drop(basis);
            let vertex = solution.vertex(statuses, problem.columns());
            let is_feasible = (0..statuses.len()).all(|v| solution.violation(v) == 0.0);
            if is_feasible && (0..statuses.len()).all(|v| solution.gain(v) == 0.0) {
                return Ok(Refinement::Optimal {
                    vertex,
                    objective: solution.objective(problem),
                    leans_on_rounding: solution.leans_on_rounding || is_eased,
                });
            } else if let Some(ray) = ray.take().filter(|_| is_feasible) {
                let values = vertex.values;
                return Ok(Refinement::Unbounded { values, ray });
            }
            match correction::correct(problem, scaling, &solution, statuses, monitor)? {
                SimplexProof::Optimal => {}
                SimplexProof::Infeasible(mut multipliers) => {
                    scaling.unscale_duals(&mut multipliers);
                    return self.infeasible(&multipliers, statuses, monitor);
                }
                SimplexProof::Unbounded(mut found) => {
                    found.truncate(problem.columns());
                    scaling.unscale_columns(&mut found);
                    let mut basis = self.basis(statuses, monitor)?;
                    ray = Some(certificate::ray(problem, &found, &mut basis)?);
                }
            }
        }
        Err(UNFINISHED)
    }

    /// Refines a Farkas certificate from the basis that gave it.
    pub(crate) fn infeasible(
        &self,
        multipliers: &[f64],
        statuses: &[Status],
        monitor: &mut Monitor<'_>,
    ) -> Result<Refinement, SimplexHalt> {
        let mut basis = self.basis(statuses, monitor)?;
        certificate::farkas(self.problem, multipliers, &mut basis).map(Refinement::Infeasible)
    }

    fn basis(
        &self,
        statuses: &[Status],
        monitor: &mut Monitor<'_>,
    ) -> Result<Basis<'_>, SimplexHalt> {
        monitor.stats.factorizations += 1;
        Basis::new(self.problem, &self.scaling, statuses, &monitor.deadline)
    }
}
