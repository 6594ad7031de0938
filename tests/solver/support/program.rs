//! A linear program as plain data, which the oracles read and the generators write.

use inline_lp::{Constraint, Expression, Model, Sense};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub(crate) lower: f64,
    pub(crate) upper: f64,
}

impl Limits {
    pub(crate) const FREE: Self = Self::of((f64::NEG_INFINITY, f64::INFINITY));

    pub(crate) const fn of((lower, upper): (f64, f64)) -> Self {
        Self { lower, upper }
    }

    pub(crate) fn pair(self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// The limit at which `rate` times the value is least.
    pub(crate) fn best_for(self, rate: f64) -> f64 {
        if rate > 0.0 { self.lower } else { self.upper }
    }

    fn times(self, factor: f64) -> Self {
        Self::of((self.lower * factor, self.upper * factor))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(crate) cost: f64,
    pub(crate) bounds: Limits,
    /// (row, coefficient)
    pub(crate) entries: Vec<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub(crate) maximize: bool,
    pub(crate) constant: f64,
    pub(crate) rows: Vec<Limits>,
    pub(crate) columns: Vec<Column>,
}

impl Program {
    pub(crate) fn of(model: &Model) -> Self {
        let rows = model.constraints().map(|row| model.constraint_bounds(row));
        let mut program = Self {
            maximize: model.sense() == Sense::Maximize,
            constant: model.objective_constant(),
            rows: rows.map(Limits::of).collect(),
            columns: Vec::new(),
        };
        program.columns.extend(model.variables().map(|v| Column {
            cost: model.cost(v),
            bounds: Limits::of(model.bounds(v)),
            entries: Vec::new(),
        }));
        // A removed row leaves a gap in the indices.
        let indices: Vec<usize> = model.constraints().map(|row| row.index()).collect();
        for (row, column, value) in model.coefficients() {
            let place = indices.binary_search(&row.index()).unwrap();
            program.columns[column.index()].entries.push((place, value));
        }
        program
    }

    pub(crate) fn model(&self) -> Model {
        let mut model = Model::new();
        if self.maximize {
            model.maximize(self.constant);
        } else {
            model.minimize(self.constant);
        }
        let rows: Vec<Constraint> = (self.rows.iter())
            .map(|row| model.add_constraint(Expression::default().between(row.lower, row.upper)))
            .collect();
        for Column {
            cost,
            bounds,
            entries,
        } in &self.columns
        {
            let entries = entries.iter().map(|&(row, value)| (rows[row], value));
            model.add_column(bounds.pair(), cost, entries);
        }
        model
    }

    /// The factor that makes the objective one to minimise.
    pub(crate) fn sign(&self) -> f64 {
        if self.maximize { -1.0 } else { 1.0 }
    }

    /// The same program in other units: every row and column is multiplied by a positive factor.
    pub(crate) fn rescaled(mut self, mut factor: impl FnMut() -> f64) -> Self {
        let row_factors: Vec<f64> = self.rows.iter().map(|_| factor()).collect();
        for (row, &factor) in self.rows.iter_mut().zip(&row_factors) {
            *row = row.times(factor);
        }
        for column in &mut self.columns {
            let factor = factor();
            column.cost *= factor;
            column.bounds = column.bounds.times(1.0 / factor);
            for (row, coefficient) in &mut column.entries {
                *coefficient *= factor * row_factors[*row];
            }
        }
        self
    }

    pub(crate) fn with_objective_times(mut self, factor: f64) -> Self {
        self.constant *= factor;
        for column in &mut self.columns {
            column.cost *= factor;
        }
        self
    }
}
