//! Solves with one basis, refined until they are accurate to doubled precision.

use crate::control::{Deadline, LimitReason};
use crate::lu::{Factor, FactorError, Solve};
use crate::problem::tolerance::{REFINED, REFINED_AT_WORST, REFINEMENT_SINGULAR};
use crate::problem::{Problem, Status};
use crate::scale::Scaling;
use crate::simplex::SimplexHalt;
use crate::sparse::{Double, Matrix, MatrixBuilder, largest_magnitude};

const SINGULAR: SimplexHalt =
    SimplexHalt::Trouble("the last basis is too close to singular to prove anything");

/// The factorised columns of [A −I] that are basic. Vectors go in and come out unscaled.
pub(super) struct Basis<'a> {
    /// The variable at each position.
    pub(super) variables: Vec<usize>,
    /// The scaled columns, by position.
    scaled: Matrix<'static>,
    /// The same entries, unscaled and as they were written.
    written: Vec<Double>,
    /// The size of each position's scaled unit.
    units: Vec<f64>,
    row_factors: &'a [f64],
    factor: Factor,
    workspace: Solve,
}

/// A refined solution, and how far each entry may still be from the true one.
pub(super) struct Refined {
    pub(super) values: Vec<Double>,
    pub(super) errors: Vec<f64>,
}

/// Which system is solved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum System {
    /// B x = b, for b by row and x by position.
    Primal,
    /// y B = c, for c by position and y by row.
    Dual,
}

/// A column of [A −I].
pub(super) fn entries<'a>(
    problem: &'a Problem<'_>,
    variable: usize,
) -> impl Iterator<Item = (usize, f64)> + 'a {
    let row = variable.checked_sub(problem.columns());
    let column = row.is_none().then(|| problem.matrix.entries(variable));
    (column.into_iter().flatten()).chain(row.map(|row| (row, -1.0)))
}

/// What one scaled unit of a column, or of a row's activity, is in the problem's units.
pub(super) fn unit(scaling: &Scaling, variable: usize) -> f64 {
    match variable.checked_sub(scaling.columns.len()) {
        None => scaling.columns[variable],
        Some(row) => scaling.rows[row].recip(),
    }
}

impl<'a> Basis<'a> {
    pub(super) fn new(
        problem: &Problem<'_>,
        scaling: &'a Scaling,
        statuses: &[Status],
        deadline: &Deadline,
    ) -> Result<Self, SimplexHalt> {
        let is_basic = |&variable: &usize| statuses[variable] == Status::Basic;
        let variables: Vec<usize> = (0..statuses.len()).filter(is_basic).collect();
        if variables.len() != problem.rows() {
            return Err(SINGULAR);
        }
        let units: Vec<f64> = variables.iter().map(|&v| unit(scaling, v)).collect();
        let mut scaled = MatrixBuilder::new();
        let mut written = Vec::new();
        for (&variable, unit) in variables.iter().zip(&units) {
            entries(problem, variable).for_each(|(row, coefficient)| {
                scaled.push(row, coefficient * scaling.rows[row] * unit);
                written.push(Double::as_written(coefficient));
            });
            scaled.end_line();
        }
        let scaled = scaled.finish();
        let mut factor = Factor::new(problem.rows());
        factor.pivoting.least = REFINEMENT_SINGULAR;
        let positions: Vec<u32> = (0..problem.rows() as u32).collect();
        match factor.factorize(&scaled, &positions, deadline) {
            Ok(()) => Ok(Self {
                variables,
                scaled,
                written,
                units,
                row_factors: &scaling.rows,
                workspace: factor.new_solve(problem.rows()),
                factor,
            }),
            Err(FactorError::Singular(_)) => Err(SINGULAR),
            Err(FactorError::Interrupted) => Err(SimplexHalt::Limit(LimitReason::Time)),
        }
    }

    /// Solves once, in ordinary precision.
    pub(super) fn estimate(
        &mut self,
        system: System,
        given: impl Iterator<Item = f64>,
    ) -> Vec<f64> {
        let mut solution = self.solve_scaled(system, given);
        let units = solution.iter_mut().zip(self.solution_units(system));
        units.for_each(|(value, unit)| *value *= unit);
        solution
    }

    /// Solves, and corrects the solution by its residual for as long as that helps.
    pub(super) fn solve(
        &mut self,
        system: System,
        given: &[Double],
    ) -> Result<Refined, SimplexHalt> {
        /// The error left is taken to be this many times the last correction.
        const SAFETY: f64 = 16.0;
        let mut values = vec![Double::default(); given.len()];
        let mut residual = given.to_vec();
        let (mut first, mut last) = (0.0, f64::INFINITY);
        loop {
            let correction = self.solve_scaled(system, residual.iter().map(|entry| entry.high));
            let units = self.solution_units(system);
            for ((value, change), unit) in values.iter_mut().zip(&correction).zip(units) {
                *value += Double::from(change * unit);
            }
            let size = largest_magnitude(&correction);
            first = size.max(first);
            let is_converging = size < 0.25 * std::mem::replace(&mut last, size);
            if size <= REFINED * first || !is_converging {
                break;
            }
            residual.copy_from_slice(given);
            self.subtract_product(system, &values, &mut residual);
        }
        if last > REFINED_AT_WORST * first || !values.iter().all(|value| value.high.is_finite()) {
            return Err(SINGULAR);
        }
        let error = SAFETY * last.max(f64::EPSILON * f64::EPSILON * first);
        let units = self.solution_units(system);
        let errors: Vec<f64> = units.iter().map(|unit| error * unit).collect();
        for (value, error) in values.iter_mut().zip(&errors) {
            if value.high.abs() <= *error {
                *value = Double::default();
            }
        }
        Ok(Refined { values, errors })
    }

    fn solution_units(&self, system: System) -> &[f64] {
        match system {
            System::Primal => &self.units,
            System::Dual => self.row_factors,
        }
    }

    /// The scaled solution for an unscaled right-hand side.
    fn solve_scaled(&mut self, system: System, given: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut solution = vec![0.0; self.units.len()];
        let store = |index: usize, value: f64| solution[index] = value;
        if system == System::Primal {
            let scaled: Vec<f64> = given.zip(self.row_factors).map(|(b, r)| b * r).collect();
            self.factor.ftran_dense(&scaled, &mut self.workspace, store);
        } else {
            let scaled = given.zip(&self.units).map(|(cost, unit)| cost * unit);
            self.factor.btran_dense(scaled, &mut self.workspace, store);
        }
        solution
    }

    fn subtract_product(&self, system: System, values: &[Double], residual: &mut [Double]) {
        for (position, span) in self.scaled.starts.windows(2).enumerate() {
            for entry in span[0] as usize..span[1] as usize {
                let row = self.scaled.indices[entry] as usize;
                let (from, to) = match system {
                    System::Primal => (position, row),
                    System::Dual => (row, position),
                };
                if values[from].high != 0.0 {
                    residual[to] += -(self.written[entry] * values[from]);
                }
            }
        }
    }
}
