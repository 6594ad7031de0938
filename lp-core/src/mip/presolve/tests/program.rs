//! An integer program that is easy to write down, and its solution by enumeration.

use crate::problem::Problem;
use crate::sparse::Matrix;

pub(crate) const INF: f64 = f64::INFINITY;

/// Enumeration keeps an unbounded integer within this distance of zero.
const INTEGER_BOX: f64 = 60.0;

/// The same for a continuous column.
const CONTINUOUS_BOX: f64 = 1e5;

/// A row, as its lower side, its coefficient for each column, and its upper side.
pub(crate) type DenseRow = (f64, Vec<f64>, f64);

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub(crate) costs: Vec<f64>,
    pub(crate) constant: f64,
    pub(crate) bounds: Vec<(f64, f64)>,
    pub(crate) integer: Vec<bool>,
    pub(crate) rows: Vec<DenseRow>,
}

impl Program {
    pub(crate) fn column(&mut self, cost: f64, bounds: (f64, f64), integer: bool) -> usize {
        self.costs.push(cost);
        self.bounds.push(bounds);
        self.integer.push(integer);
        self.rows.iter_mut().for_each(|row| row.1.push(0.0));
        self.costs.len() - 1
    }

    pub(crate) fn row(&mut self, lower: f64, terms: &[(usize, f64)], upper: f64) {
        let mut dense = vec![0.0; self.costs.len()];
        terms
            .iter()
            .for_each(|&(column, value)| dense[column] += value);
        self.rows.push((lower, dense, upper));
    }

    pub(crate) fn problem(&self) -> Problem<'static> {
        Problem {
            matrix: Matrix::from_dense_rows(self.rows.iter().map(|row| &row.1), self.costs.len()),
            costs: self.costs.clone().into(),
            constant: self.constant,
            column_lower: self.bounds.iter().map(|bounds| bounds.0).collect(),
            column_upper: self.bounds.iter().map(|bounds| bounds.1).collect(),
            row_lower: self.rows.iter().map(|row| row.0).collect(),
            row_upper: self.rows.iter().map(|row| row.2).collect(),
        }
    }

    pub(super) fn of(problem: &Problem<'_>, integer: &[bool]) -> Self {
        let mut program = Self {
            constant: problem.constant,
            ..Self::default()
        };
        for row in 0..problem.rows() {
            program.row(problem.row_lower[row], &[], problem.row_upper[row]);
        }
        for (column, &integer) in integer.iter().enumerate() {
            let bounds = (problem.column_lower[column], problem.column_upper[column]);
            program.column(problem.costs[column], bounds, integer);
            assert!(
                problem
                    .matrix
                    .line(column)
                    .0
                    .is_sorted_by(|first, second| first < second)
            );
            for (row, value) in problem.matrix.entries(column) {
                assert!(value != 0.0);
                program.rows[row].1[column] = value;
            }
        }
        program
    }

    /// Measures each column in a new unit.
    pub(crate) fn change_units(&mut self, units: &[f64]) {
        for (column, unit) in units.iter().enumerate() {
            self.costs[column] *= unit;
            self.bounds[column] = (self.bounds[column].0 / unit, self.bounds[column].1 / unit);
            self.rows.iter_mut().for_each(|row| row.1[column] *= unit);
        }
    }

    pub(crate) fn objective(&self, values: &[f64]) -> f64 {
        self.constant + dot(&self.costs, values)
    }

    pub(crate) fn is_feasible(&self, values: &[f64]) -> bool {
        let columns = self.bounds.iter().zip(&self.integer).zip(values);
        columns
            .into_iter()
            .all(|((&(lower, upper), &integer), &value)| {
                lower - 1e-7 <= value
                    && value <= upper + 1e-7
                    && (!integer || value == value.round())
            })
            && self.rows.iter().all(|(lower, row, upper)| {
                let terms = row
                    .iter()
                    .zip(values)
                    .filter(|(coefficient, _)| **coefficient != 0.0);
                let size: f64 = terms
                    .clone()
                    .map(|(coefficient, value)| (coefficient * value).abs())
                    .sum();
                let unit = terms.fold(1e6, |least: f64, (coefficient, _)| {
                    least.min(coefficient.abs())
                });
                let (activity, tolerance) = (dot(row, values), 1e-9 * size + 1e-7 * unit);
                lower - tolerance <= activity && activity <= upper + tolerance
            })
    }

    /// For each feasible choice of the integers, the best point.
    pub(crate) fn points(&self) -> Vec<Vec<f64>> {
        let boxed = self
            .bounds
            .iter()
            .zip(&self.integer)
            .map(|(&(lower, upper), &integer)| {
                if integer {
                    (
                        lower.max(-INTEGER_BOX).ceil(),
                        upper.min(INTEGER_BOX).floor(),
                    )
                } else {
                    (lower.max(-CONTINUOUS_BOX), upper.min(CONTINUOUS_BOX))
                }
            });
        let mut inequalities = Vec::new();
        for (lower, row, upper) in &self.rows {
            let sizes = row
                .iter()
                .map(|value| value.abs())
                .filter(|&size| size > 0.0);
            let unit = sizes.min_by(f64::total_cmp).unwrap_or(1.0);
            for (scale, side) in [(1.0 / unit, upper), (-1.0 / unit, lower)] {
                if side.is_finite() {
                    inequalities.push((
                        row.iter().map(|value| value * scale).collect(),
                        side * scale,
                    ));
                }
            }
        }
        let mut points = Vec::new();
        self.enumerate(&inequalities, &mut boxed.collect(), &mut points);
        points
    }

    fn enumerate(
        &self,
        inequalities: &[Inequality],
        bounds: &mut Vec<(f64, f64)>,
        points: &mut Vec<Vec<f64>>,
    ) {
        let least = |row: &[f64]| -> f64 {
            row.iter()
                .zip(&*bounds)
                .map(|(value, (lower, upper))| (value * lower).min(value * upper))
                .sum()
        };
        if bounds.iter().any(|(lower, upper)| lower > upper)
            || inequalities
                .iter()
                .any(|(row, side)| least(row) > side + 1e-8)
        {
            return;
        }
        let is_open =
            |column: &usize| self.integer[*column] && bounds[*column].0 < bounds[*column].1;
        let Some(column) = (0..bounds.len()).find(is_open) else {
            return points.extend(minimize(&self.costs, inequalities, bounds));
        };
        let (lower, upper) = bounds[column];
        for value in lower as i64..=upper as i64 {
            bounds[column] = (value as f64, value as f64);
            self.enumerate(inequalities, bounds, points);
        }
        bounds[column] = (lower, upper);
    }
}

/// `coefficients · x ≤ side`.
type Inequality = (Vec<f64>, f64);

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first
        .iter()
        .zip(second)
        .map(|(first, second)| first * second)
        .sum()
}

/// Solves a linear program in a finite box by Seidel's method: where the best point so far violates
/// the next inequality, the new best point lies on it.
fn minimize(costs: &[f64], inequalities: &[Inequality], bounds: &[(f64, f64)]) -> Option<Vec<f64>> {
    let corner = costs
        .iter()
        .zip(bounds)
        .map(|(&cost, &(lower, upper))| match cost {
            ..-1e-11 => upper,
            1e-11.. => lower,
            _ => 0.0_f64.clamp(lower, upper),
        });
    let mut point: Vec<f64> = corner.collect();
    for (index, (row, side)) in inequalities.iter().enumerate() {
        if dot(row, &point) <= side + 1e-9 {
            continue;
        }
        let movable = (0..row.len())
            .filter(|&column| bounds[column].0 < bounds[column].1 && row[column].abs() > 1e-11);
        let pivot =
            movable.max_by(|&first, &second| row[first].abs().total_cmp(&row[second].abs()))?;
        let project = |other: &[f64], limit: f64| -> Inequality {
            let factor = other[pivot] / row[pivot];
            (
                other
                    .iter()
                    .zip(row)
                    .map(|(own, value)| own - factor * value)
                    .collect(),
                limit - factor * side,
            )
        };
        let unit = |sign: f64| -> Vec<f64> {
            (0..row.len())
                .map(|column| sign * f64::from(column == pivot))
                .collect()
        };
        let mut projected = vec![
            project(&unit(1.0), bounds[pivot].1),
            project(&unit(-1.0), -bounds[pivot].0),
        ];
        projected.extend(
            inequalities[..index]
                .iter()
                .map(|(other, limit)| project(other, *limit)),
        );
        let mut rest = bounds.to_vec();
        rest[pivot] = (0.0, 0.0);
        point = minimize(&project(costs, 0.0).0, &projected, &rest)?;
        point[pivot] = (side - dot(row, &point)) / row[pivot];
    }
    Some(point)
}
