//! The basic solution in doubled precision, and which of its misses are more than rounding.

use super::basis::{Basis, System, entries};
use crate::problem::tolerance::{SURELY_NONZERO, rounding_level};
use crate::problem::{Problem, Status, Vertex, is_computed};
use crate::simplex::SimplexHalt;
use crate::sparse::{Double, Sum, is_whole, mix};

/// By variable: the columns, and then the rows' activities.
pub(super) struct BasicSolution {
    pub(super) values: Vec<Double>,
    /// How far each variable may fall and rise. A negative room is a real violation.
    pub(super) rooms: Vec<[f64; 2]>,
    /// Those of the activities are the duals. A wrong sign is real.
    pub(super) reduced_costs: Vec<f64>,
    /// Whether some miss was set to zero because rounding in the data would explain it.
    pub(super) leans_on_rounding: bool,
}

fn cost(problem: &Problem<'_>, variable: usize) -> f64 {
    problem.costs.get(variable).copied().unwrap_or(0.0)
}

/// The size of the term `datum × times` if `datum` holds rounding, and otherwise zero. Beyond the
/// range of [`Double::as_written`], every number does.
pub(super) fn inexact(datum: f64, times: f64) -> f64 {
    let is_held = is_whole(datum) || (1e-8..1e15).contains(&datum.abs()) && !is_computed(datum);
    if is_held { 0.0 } else { (datum * times).abs() }
}

/// How far the solution moves when each equation is disturbed by its entry of `sizes`, for two
/// choices of signs and weights. That estimates |B⁻¹| × sizes at the price of two solves.
fn disturbances(basis: &mut Basis<'_>, system: System, sizes: &[f64]) -> [Vec<f64>; 2] {
    [0, 1].map(|choice| {
        let weighted = sizes.iter().zip(0_u64..).map(|(size, index)| {
            let draw = mix(2 * index + choice) as i64 as f64;
            size * (draw / i64::MAX as f64 + 0.5_f64.copysign(draw))
        });
        basis.estimate(system, weighted)
    })
}

impl BasicSolution {
    /// In a problem whose rows have been eased by their rounding, every violation is real.
    pub(super) fn new(
        problem: &Problem<'_>,
        statuses: &[Status],
        basis: &mut Basis<'_>,
        is_eased: bool,
    ) -> Result<Self, SimplexHalt> {
        let resting = |(variable, status): (usize, &Status)| match status {
            Status::Lower => Double::as_written(problem.bounds(variable)[0]),
            Status::Upper => Double::as_written(problem.bounds(variable)[1]),
            Status::Zero | Status::Basic => Double::default(),
        };
        let mut solution = Self {
            values: statuses.iter().enumerate().map(resting).collect(),
            rooms: Vec::new(),
            reduced_costs: vec![0.0; statuses.len()],
            leans_on_rounding: false,
        };
        let violations = solution.find_values(problem, basis)?;
        if !violations.is_empty() && !is_eased {
            solution.excuse(problem, statuses, basis, &violations);
        }
        solution.find_reduced_costs(problem, statuses, basis)?;
        Ok(solution)
    }

    /// Returns the positions and sides of the bounds that are violated.
    fn find_values(
        &mut self,
        problem: &Problem<'_>,
        basis: &mut Basis<'_>,
    ) -> Result<Vec<(usize, usize)>, SimplexHalt> {
        let refined = basis.solve(System::Primal, &remainder(problem, &self.values))?;
        for (&variable, &value) in basis.variables.iter().zip(&refined.values) {
            self.values[variable] = value;
        }
        let rooms = self.values.iter().enumerate().map(|(variable, &value)| {
            let distance = |bound: f64| match bound.is_finite() {
                true => (Double::as_written(bound) - value).high,
                false => bound,
            };
            let [lower, upper] = problem.bounds(variable);
            [-distance(lower), distance(upper)]
        });
        self.rooms = rooms.collect();

        let mut violations = Vec::new();
        for (position, &variable) in basis.variables.iter().enumerate() {
            for (side, room) in self.rooms[variable].iter_mut().enumerate() {
                if room.abs() <= refined.errors[position] {
                    *room = 0.0;
                } else if *room < 0.0 {
                    violations.push((position, side));
                }
            }
        }
        Ok(violations)
    }

    /// Sets to zero the violations that rounding in computed data would explain.
    fn excuse(
        &mut self,
        problem: &Problem<'_>,
        statuses: &[Status],
        basis: &mut Basis<'_>,
        violations: &[(usize, usize)],
    ) {
        let sizes = self.inexact_row_sizes(problem, statuses);
        let [first, second] = disturbances(basis, System::Primal, &sizes);
        for &(position, side) in violations {
            let variable = basis.variables[position];
            let own = inexact(problem.bounds(variable)[side], 1.0);
            let noise = own + first[position].abs() + second[position].abs();
            if -self.rooms[variable][side] <= rounding_level(problem.rows()) * noise {
                (self.rooms[variable][side], self.leans_on_rounding) = (0.0, true);
            }
        }
    }

    /// For each row, the size of the terms whose data hold rounding.
    pub(super) fn inexact_row_sizes(&self, problem: &Problem<'_>, statuses: &[Status]) -> Vec<f64> {
        let mut sizes = vec![0.0; problem.rows()];
        for (variable, &Double { high: value, .. }) in self.values.iter().enumerate() {
            if value != 0.0 {
                let is_datum = f64::from(statuses[variable] != Status::Basic);
                entries(problem, variable).for_each(|(row, a)| {
                    sizes[row] += inexact(a, value) + is_datum * inexact(value, a);
                });
            }
        }
        sizes
    }

    fn find_reduced_costs(
        &mut self,
        problem: &Problem<'_>,
        statuses: &[Status],
        basis: &mut Basis<'_>,
    ) -> Result<(), SimplexHalt> {
        let written_cost = |variable: usize| Double::as_written(cost(problem, variable));
        let costs: Vec<Double> = basis.variables.iter().map(|&v| written_cost(v)).collect();
        let duals = basis.solve(System::Dual, &costs)?;
        let mut wrong = Vec::new();
        for variable in (0..statuses.len()).filter(|&v| statuses[v] != Status::Basic) {
            let column = || entries(problem, variable);
            let mut rough = Sum::of(column().map(|(row, a)| -a * duals.values[row].high));
            rough.add(cost(problem, variable));
            let mut reduced = rough.value;
            if reduced.abs() < SURELY_NONZERO * rough.size {
                let terms = column().map(|(row, a)| Double::as_written(a) * duals.values[row]);
                let precise = terms.fold(written_cost(variable), |sum, term| sum - term);
                let error: f64 = column().map(|(row, a)| a.abs() * duals.errors[row]).sum();
                reduced = f64::from(precise.high.abs() > error) * precise.high;
            }
            self.reduced_costs[variable] = reduced;
            if self.gain(variable) > 0.0 {
                wrong.push(variable);
            }
        }
        if wrong.is_empty() {
            return Ok(());
        }
        let inexact_size = |variable: usize| {
            let terms =
                entries(problem, variable).map(|(row, a)| inexact(a, duals.values[row].high));
            inexact(cost(problem, variable), 1.0) + terms.sum::<f64>()
        };
        let sizes: Vec<f64> = basis.variables.iter().map(|&v| inexact_size(v)).collect();
        let changes = disturbances(basis, System::Dual, &sizes);
        for variable in wrong {
            let effect = |change: &Vec<f64>| {
                let terms = entries(problem, variable).map(|(row, a)| a * change[row]);
                terms.sum::<f64>().abs()
            };
            let noise = inexact_size(variable) + changes.iter().map(effect).sum::<f64>();
            if self.gain(variable) <= rounding_level(problem.rows()) * noise {
                (self.reduced_costs[variable], self.leans_on_rounding) = (0.0, true);
            }
        }
        Ok(())
    }

    /// How far a variable is outside its bounds.
    pub(super) fn violation(&self, variable: usize) -> f64 {
        let [down, up] = self.rooms[variable];
        (-down.min(up)).max(0.0)
    }

    /// How fast the objective would fall if a variable moved its best way.
    pub(super) fn gain(&self, variable: usize) -> f64 {
        let reduced = self.reduced_costs[variable];
        f64::from(self.rooms[variable][usize::from(reduced < 0.0)] > 0.0) * reduced.abs()
    }

    /// With the constant.
    pub(super) fn objective(&self, problem: &Problem<'_>) -> f64 {
        let terms = problem.costs.iter().zip(&self.values);
        let terms = terms.filter(|(_, value)| value.high != 0.0);
        let terms = terms.map(|(&cost, &value)| Double::as_written(cost) * value);
        let constant = Double::as_written(problem.constant);
        terms.fold(constant, |sum, term| sum + term).high
    }

    pub(super) fn vertex(&self, statuses: &[Status], columns: usize) -> Vertex {
        Vertex {
            values: self.values[..columns].iter().map(|x| x.high).collect(),
            duals: self.reduced_costs[columns..].to_vec(),
            column_status: statuses[..columns].to_vec(),
            row_status: statuses[columns..].to_vec(),
        }
    }
}

/// −[A −I] × `values`: what the variables that are zero there must make up.
pub(super) fn remainder(problem: &Problem<'_>, values: &[Double]) -> Vec<Double> {
    let mut sums = vec![Double::default(); problem.rows()];
    for (variable, &value) in values.iter().enumerate() {
        if value.high != 0.0 {
            entries(problem, variable)
                .for_each(|(row, a)| sums[row] += -(Double::as_written(a) * value));
        }
    }
    sums
}
