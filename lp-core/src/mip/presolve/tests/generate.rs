//! Random programs, built around a point from the structures that the reductions look for.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::program::{INF, Program};

pub(crate) struct Generator {
    random: Xoshiro256PlusPlus,
    pub(crate) program: Program,
    /// A point that satisfies the program, until that is spoiled.
    pub(super) point: Vec<f64>,
}

impl Generator {
    /// A program of about `columns` columns.
    pub(crate) fn new(seed: u64, columns: usize) -> Self {
        let mut this = Self {
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            program: Program::default(),
            point: Vec::new(),
        };
        let variety = this.pick(&[1, 1, 4, 7, 7]);
        for _ in 0..columns {
            let kind = this.random.random_range(0..variety);
            this.add_column(kind);
        }
        let favourite = this.random.random_range(0..8);
        for _ in 0..this.random.random_range(columns / 2..=columns + 2) {
            let shape = this.random.random_range(0..14);
            this.add_row(if shape < 8 { shape } else { favourite });
        }
        for _ in 0..this.random.random_range(0..=1 + columns / 4) {
            this.add_related_column();
        }
        if this.random.random_range(0..4) == 0 {
            this.add_fixed_charges();
        }
        this
    }

    /// Moves the sides of one row, which often leaves no feasible point.
    pub(crate) fn spoil(&mut self) {
        let (row, shift) = (
            self.random.random_range(0..self.program.rows.len()),
            self.pick(&[-1.0, 0.5, 1.0]),
        );
        self.program.rows[row].0 += shift;
        self.program.rows[row].2 += shift;
    }

    /// The same program, with each row in other units.
    pub(super) fn in_other_units(&mut self) -> Program {
        let mut program = self.program.clone();
        for (lower, row, upper) in &mut program.rows {
            let unit = self.pick(&[1e-7, 3e-4, 0.1, 1.0 / 3.0, 7e3, 1e7]);
            row.iter_mut()
                .chain([lower, upper])
                .for_each(|value| *value *= unit);
        }
        program
    }

    /// Scales the rows and continuous columns by huge powers of two, and puts huge bounds for none.
    pub(super) fn make_extreme(&mut self) {
        let powers = [0, 0, 0, 30, -30, 62, -62, 480, -480].map(|exponent| 2_f64.powi(exponent));
        let integer = self.program.integer.clone();
        let units: Vec<f64> = integer
            .into_iter()
            .map(|integer| if integer { 1.0 } else { self.pick(&powers) })
            .collect();
        for column in 0..units.len() {
            let (far, (lower, upper)) = (
                self.pick(&[1e9, 1e15, 1e19, 1e150]),
                self.program.bounds[column],
            );
            self.program.bounds[column] = (lower.max(-far), upper.min(far));
        }
        self.program.change_units(&units);
        for index in 0..self.program.rows.len() {
            let unit = self.pick(&powers);
            let (lower, row, upper) = &mut self.program.rows[index];
            row.iter_mut()
                .chain([lower, upper])
                .for_each(|value| *value *= unit);
        }
    }

    /// A unit for each column, which is 1 for the integers.
    pub(super) fn column_units(&mut self) -> Vec<f64> {
        let integer = self.program.integer.clone();
        integer
            .into_iter()
            .map(|integer| {
                if integer {
                    1.0
                } else {
                    self.pick(&[1e-5, 0.3, 1.0, 700.0, 1e5])
                }
            })
            .collect()
    }

    /// Makes the point optimal, by costs that combine the rows and bounds that are tight there.
    pub(super) fn plant_optimum(&mut self) {
        let sign = |value: f64, lower: f64, upper: f64| {
            f64::from(value == lower) - f64::from(value == upper)
        };
        for column in 0..self.point.len() {
            let (lower, upper) = self.program.bounds[column];
            self.program.costs[column] = sign(self.point[column], lower, upper) * self.whole(0, 2);
        }
        for (lower, row, upper) in self.program.rows.clone() {
            let activity = row
                .iter()
                .zip(&self.point)
                .map(|(value, at)| value * at)
                .sum();
            let dual = if lower == upper {
                self.whole(-3, 3)
            } else {
                sign(activity, lower, upper) * self.whole(1, 3)
            };
            self.program
                .costs
                .iter_mut()
                .zip(row)
                .for_each(|(cost, value)| *cost += dual * value);
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    fn whole(&mut self, lower: i32, upper: i32) -> f64 {
        f64::from(self.random.random_range(lower..=upper))
    }

    fn add_column(&mut self, kind: u32) -> usize {
        let (cost, start) = (self.whole(-4, 4), self.pick(&[0.0, 0.0, -2.0, 1.0]));
        let (bounds, value) = match kind {
            0..=2 => ((0.0, 1.0), self.pick(&[0.0, 0.0, 1.0])),
            3 => ((start, start + self.whole(1, 4)), start + self.whole(0, 1)),
            4 | 5 => (
                (start, start + self.pick(&[1.0, 2.5, 6.0])),
                start + self.pick(&[0.0, 0.5, 1.0]),
            ),
            _ => (
                self.pick(&[(start, INF), (start, INF), (-INF, start + 1.0), (-INF, INF)]),
                start + self.whole(0, 1),
            ),
        };
        self.point.push(value);
        self.program.column(cost, bounds, kind <= 3)
    }

    fn add_row(&mut self, shape: u32) {
        let columns = self.point.len();
        let length = if shape < 2 {
            2
        } else {
            self.random.random_range(2..=5)
        };
        let first = self.random.random_range(0..columns);
        let mut row = vec![0.0; columns];
        for _ in 0..length {
            // Neighbouring columns, so that the rows of a large program overlap too.
            row[(first + self.random.random_range(0..8)) % columns] = match shape {
                0 => self.pick(&[1.0, 1.0, 1.0, -1.0]),
                1 => self.pick(&[1.0, -1.0, 2.0, -3.0, -20.0]),
                2 | 3 => 1.0,
                4 => self.whole(1, 9),
                5 => self.pick(&[2.0, 4.0, -6.0, 3.0, 0.5, -1.5]),
                _ => self.whole(-3, 3),
            };
        }
        if shape == 7 && !self.program.rows.is_empty() {
            let (source, factor) = (
                self.random.random_range(0..self.program.rows.len()),
                self.pick(&[1.0, 1.0, -2.0, 0.5]),
            );
            let extra = self.pick(&[0.0, 1.0, -1.0]);
            row = self.program.rows[source]
                .1
                .iter()
                .map(|value| value * factor)
                .collect();
            row[first] += extra;
        }
        let activity: f64 = row
            .iter()
            .zip(&self.point)
            .map(|(value, at)| value * at)
            .sum();
        let spare = if shape == 0 || shape == 2 {
            f64::from(activity == 0.0)
        } else {
            self.pick(&[0.0, 0.5, 1.0, 3.0])
        };
        let (lower, upper) = match self.random.random_range(0..10) {
            0 | 1 => (activity, activity),
            2 => (activity - spare, activity + 1.0),
            3..=5 if shape != 0 && shape != 2 => (activity - spare, INF),
            _ => (-INF, activity + spare),
        };
        self.program.rows.push((lower, row, upper));
    }

    /// Adds two binaries, each of which must be 1 for the same column to exceed some level.
    fn add_fixed_charges(&mut self) {
        let flow = self.random.random_range(0..self.point.len());
        let big = self.pick(&[4.0, 4.0, 1e3, 1e6]);
        for _ in 0..2 {
            let (switch, level) = (self.add_column(0), self.pick(&[0.0, 0.0, 0.0, 0.5]));
            self.point[switch] = 1.0;
            self.program
                .row(-INF, &[(flow, 1.0), (switch, -big)], level);
        }
    }

    /// Adds a singleton, or a multiple of another column.
    fn add_related_column(&mut self) {
        let source = self.random.random_range(0..self.point.len());
        let (kind, factor) = (
            self.pick(&[0, 0, 3, 4, 4, 6]),
            self.pick(&[1.0, 1.0, -1.0, 2.0, 0.5]),
        );
        let only_row = self.random.random_range(0..2 * self.program.rows.len());
        let column = self.add_column(kind);
        if self.random.random() {
            self.program.costs[column] = factor * self.program.costs[source];
        }
        let is_singleton = only_row < self.program.rows.len();
        for (index, (lower, row, upper)) in self.program.rows.iter_mut().enumerate() {
            row[column] = factor
                * if is_singleton {
                    f64::from(index == only_row)
                } else {
                    row[source]
                };
            *lower += row[column] * self.point[column];
            *upper += row[column] * self.point[column];
        }
    }
}
