//! Seeded problems with a known optimum, rich in the structures that presolve removes.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::problem::Problem;
use crate::sparse::MatrixBuilder;

pub(super) const INF: f64 = f64::INFINITY;

/// A problem from each column's (cost, lower, upper) and each row's (lower, entries, upper).
pub(super) fn problem(columns: &[(f64, f64, f64)], rows: &[Row]) -> Problem<'static> {
    let mut by_rows = MatrixBuilder::new();
    for (_, entries, _) in rows {
        entries
            .iter()
            .for_each(|&(column, value)| by_rows.push(column, value));
        by_rows.end_line();
    }
    Problem {
        matrix: by_rows.finish().transposed(columns.len()),
        costs: columns.iter().map(|column| column.0).collect(),
        constant: 0.0,
        column_lower: columns.iter().map(|column| column.1).collect(),
        column_upper: columns.iter().map(|column| column.2).collect(),
        row_lower: rows.iter().map(|row| row.0).collect(),
        row_upper: rows.iter().map(|row| row.2).collect(),
    }
}

pub(super) type Row = (f64, Vec<(usize, f64)>, f64);

pub(super) struct Generator(Xoshiro256PlusPlus);

impl Generator {
    pub(super) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub(super) fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u32) as usize
    }

    fn coefficient(&mut self) -> f64 {
        self.pick(&[1.0, 1.0, 1.0, 2.0, 3.0, 0.5, 7.0]) * self.pick(&[1.0, -1.0])
    }

    /// Bounds around `value`, and a multiplier that is complementary to them, often with a tie.
    fn bounds_around(&mut self, value: f64, gaps: &[f64]) -> (f64, f64, f64) {
        let (below, above) = (self.pick(gaps), self.pick(gaps));
        let multiplier = match self.pick(&[0.0, 0.0, 1.0, 2.0, -1.0, -3.0]) {
            up if up > 0.0 && below == 0.0 => up,
            down if down < 0.0 && above == 0.0 => down,
            _ => 0.0,
        };
        (value - below, value + above, multiplier)
    }

    /// A dense table of a sparse matrix, with some rows and columns multiples of others.
    fn table(&mut self, height: usize, width: usize) -> Vec<Vec<f64>> {
        let longest = self.pick(&[3, 4, 7]);
        let mut table = vec![vec![0.0; width]; height];
        for row in 0..height {
            if row > 0 && self.below(8) == 0 {
                let (source, ratio) = (self.below(row), self.coefficient());
                table[row] = table[source].iter().map(|value| ratio * value).collect();
            } else {
                for _ in 0..=self.below(longest) {
                    table[row][self.below(width)] = self.coefficient();
                }
            }
        }
        for _ in 0..self.below(width / 4 + 1) {
            let (source, copy, ratio) = (self.below(width), self.below(width), self.coefficient());
            for row in &mut table {
                row[copy] = ratio * row[source];
            }
        }
        table
    }

    /// A problem built around a primal and dual optimal pair, and its optimal objective. All its
    /// numbers are exact. `far` is the distance that stands in for a missing bound now and then.
    pub(super) fn planted(&mut self, size: usize, far: f64) -> (Problem<'static>, f64) {
        let (height, width) = (1 + self.below(size), 1 + self.below(size + size / 2));
        let table = self.table(height, width);
        let values: Vec<f64> = (0..width)
            .map(|_| self.pick(&[0.0, 0.0, 0.0, 1.0, 2.0, 5.0, -1.0, -4.0]))
            .collect();
        let mut columns = Vec::new();
        for &value in &values {
            let gaps = [0.0, 0.0, 0.0, 1.0, 3.0, 20.0, far, INF, INF];
            let (lower, upper, reduced_cost) = self.bounds_around(value, &gaps);
            columns.push((reduced_cost, lower, upper));
        }
        let mut rows = Vec::new();
        for line in table {
            let entries: Vec<_> = line
                .into_iter()
                .enumerate()
                .filter(|e| e.1 != 0.0)
                .collect();
            let activity = entries.iter().map(|&(column, a)| a * values[column]).sum();
            let gaps = [0.0, 0.0, 0.0, 0.0, 2.0, 9.0, far, INF];
            let (lower, upper, dual) = self.bounds_around(activity, &gaps);
            for &(column, coefficient) in &entries {
                columns[column].0 += dual * coefficient;
            }
            rows.push((lower, entries, upper));
        }
        let problem = problem(&columns, &rows);
        let objective = problem.objective(&values);
        (problem, objective)
    }

    /// Moves a few costs and rows, after which the problem may have no optimum.
    pub(super) fn disturb(&mut self, problem: &mut Problem) {
        for _ in 0..2 {
            let (row, column) = (self.below(problem.rows()), self.below(problem.columns()));
            let shift = self.coefficient();
            problem.row_lower.to_mut()[row] += shift;
            problem.row_upper.to_mut()[row] += shift;
            problem.costs.to_mut()[column] += self.coefficient();
        }
    }

    /// Lets some rows be violated at a price, which leaves the optimum alone if it is high.
    pub(super) fn add_penalties(&mut self, problem: &mut Problem, penalty: f64) {
        for row in (0..problem.rows() as u32).step_by(3) {
            let matrix = &mut problem.matrix;
            matrix.indices.to_mut().push(row);
            matrix.values.to_mut().push(self.coefficient());
            matrix.starts.to_mut().push(matrix.indices.len() as u32);
            problem.costs.to_mut().push(penalty);
            problem.column_lower.to_mut().push(0.0);
            problem.column_upper.to_mut().push(INF);
        }
    }

    /// Changes the units of rows and columns by up to 1e±4.
    pub(super) fn rescale(&mut self, problem: &mut Problem) {
        let mut unit = || 10_f64.powf(self.0.random_range(-4.0..4.0));
        let row_units: Vec<f64> = (0..problem.rows()).map(|_| unit()).collect();
        for (row, unit) in row_units.iter().enumerate() {
            problem.row_lower.to_mut()[row] *= unit;
            problem.row_upper.to_mut()[row] *= unit;
        }
        for column in 0..problem.columns() {
            let unit = unit();
            problem.costs.to_mut()[column] *= unit;
            problem.column_lower.to_mut()[column] /= unit;
            problem.column_upper.to_mut()[column] /= unit;
            let matrix = &mut problem.matrix;
            for place in matrix.starts[column] as usize..matrix.starts[column + 1] as usize {
                matrix.values.to_mut()[place] *= unit * row_units[matrix.indices[place] as usize];
            }
        }
    }
}

/// A transportation problem with varied costs. With equal sides and `equations`, an assignment.
pub(super) fn transportation(sources: usize, sinks: usize, equations: bool) -> Problem<'static> {
    let mut generator = Generator::new(1);
    let upper = if equations { 1.0 } else { INF };
    let columns: Vec<_> = (0..sources * sinks)
        .map(|_| (1.0 + generator.below(100) as f64, 0.0, upper))
        .collect();
    let supply = (sinks / sources) as f64;
    let mut rows = Vec::new();
    for source in 0..sources {
        let entries = (0..sinks).map(|sink| (source * sinks + sink, 1.0));
        rows.push((
            if equations { supply } else { -INF },
            entries.collect(),
            supply,
        ));
    }
    for sink in 0..sinks {
        let entries = (0..sources).map(|source| (source * sinks + sink, 1.0));
        rows.push((1.0, entries.collect(), upper));
    }
    problem(&columns, &rows)
}
