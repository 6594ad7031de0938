//! The simplex method in exact arithmetic, for small problems that floating point leaves in doubt.
//!
//! Each number is taken as the [`Decimal`] that it stands for. The results
//! are rounded only as they are read.

mod integer;
mod simplex;
mod tableau;

use crate::control::Deadline;
use crate::problem::{Decimal, Problem, Status, Vertex};
use integer::Integer;
use simplex::FinalPivot;
use tableau::{Budget, Row, Tableau};

/// How large a problem is taken on, and how much work is spent on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// Rows times columns.
    entries: usize,
    /// Products of two 64-bit numbers.
    work: usize,
}

impl Effort {
    /// For an answer that is good to within rounding: some hundredths of a second at most.
    pub(crate) const SECOND_OPINION: Self = Self {
        entries: 4_000,
        work: 30_000_000,
    };

    /// For a problem that would otherwise have no proved answer: about a second at most.
    pub(crate) const LAST_RESORT: Self = Self {
        entries: 250_000,
        work: 600_000_000,
    };

    pub(crate) fn admits(self, problem: &Problem<'_>) -> bool {
        (problem.rows() + 1).saturating_mul(problem.columns() + 1) <= self.entries
    }
}

/// What is true of a problem.
#[derive(Clone, Debug)]
pub(crate) enum ExactAnswer {
    Optimal {
        vertex: Vertex,
        objective: f64,
        reduced_costs: Vec<f64>,
    },
    Infeasible {
        multipliers: Vec<f64>,
    },
    Unbounded {
        values: Vec<f64>,
        ray: Vec<f64>,
    },
}

/// Solves from the statuses of the columns and then the rows, unless effort or time runs out.
pub(crate) fn solve(
    problem: &Problem<'_>,
    statuses: &[Status],
    effort: Effort,
    deadline: Deadline,
) -> Option<ExactAnswer> {
    let mut tableau = load(problem, statuses, effort, deadline)?;
    let termination = tableau.optimize()?;
    Some(tableau.answer(termination, problem.constant))
}

/// The tableau of an optimal basis or, if that is singular, of an optimal basis near it.
pub(crate) fn tableau_at(
    problem: &Problem<'_>,
    statuses: &[Status],
    effort: Effort,
    deadline: Deadline,
) -> Option<Tableau> {
    let mut tableau = load(problem, statuses, effort, deadline)?;
    let mut basics = tableau.rows[..problem.rows()].iter();
    if basics.any(|row| statuses[row.variable] != Status::Basic) {
        matches!(tableau.optimize()?, FinalPivot::Optimal).then_some(())?;
    }
    Some(tableau)
}

fn load(
    problem: &Problem<'_>,
    statuses: &[Status],
    effort: Effort,
    deadline: Deadline,
) -> Option<Tableau> {
    effort.admits(problem).then_some(())?;
    let work = effort.work;
    Tableau::new(problem, statuses, Budget { work, deadline })
}

/// Variables are numbered with the columns first, then the rows' activities, then the objective.
impl Tableau {
    fn answer(&self, termination: FinalPivot, constant: f64) -> ExactAnswer {
        let Self { rows, nonbasic, .. } = self;
        let (columns, objective) = (nonbasic.len(), self.variables.len() - 1);
        let mut values = self.values();
        let mut vector = vec![0.0; objective + 1];
        match termination {
            FinalPivot::Optimal => {
                for (variable, rate) in self.rates(&rows[rows.len() - 1]) {
                    vector[variable] = rate;
                }
                let statuses = self.statuses();
                ExactAnswer::Optimal {
                    objective: self.objective(Decimal::of(constant)),
                    vertex: Vertex {
                        values: values[..columns].to_vec(),
                        duals: vector[columns..objective].to_vec(),
                        column_status: statuses[..columns].to_vec(),
                        row_status: statuses[columns..objective].to_vec(),
                    },
                    reduced_costs: vector[..columns].to_vec(),
                }
            }
            FinalPivot::Infeasible { row, direction } => {
                vector[rows[row].variable] = direction.into();
                for (variable, rate) in self.rates(&rows[row]) {
                    vector[variable] = -f64::from(direction) * rate;
                }
                let multipliers = vector[columns..objective].to_vec();
                ExactAnswer::Infeasible { multipliers }
            }
            FinalPivot::Unbounded { place, direction } => {
                vector[nonbasic[place]] = direction.into();
                for row in rows {
                    vector[row.variable] = f64::from(direction) * self.rate(row, place);
                }
                values.truncate(columns);
                let ray = vector[..columns].to_vec();
                ExactAnswer::Unbounded { values, ray }
            }
        }
    }

    /// The constant is added before rounding, since it may cancel most of the rest.
    fn objective(&self, constant: Decimal) -> f64 {
        let row = &self.rows[self.rows.len() - 1];
        let own_unit = self.variables[row.variable].unit;
        let unit = own_unit.min(constant.exponent);
        let numerator = self.numerator(row).times_ten_to(own_unit - unit)
            + &(&Integer::of(constant, -unit) * &row.denominator);
        numerator.ratio(&row.denominator, unit)
    }

    pub(crate) fn statuses(&self) -> Vec<Status> {
        let variables = self.variables.iter();
        variables.map(|variable| variable.status).collect()
    }

    pub(crate) fn values(&self) -> Vec<f64> {
        let variables = &self.variables;
        let resting = variables.iter().map(|variable| {
            let value = variable.resting_value();
            value.map_or(0.0, |value| value.ratio(&Integer::one(), variable.unit))
        });
        let mut values: Vec<f64> = resting.collect();
        for row in &self.rows {
            let (numerator, unit) = (self.numerator(row), variables[row.variable].unit);
            values[row.variable] = numerator.ratio(&row.denominator, unit);
        }
        values
    }

    /// Every nonzero of the tableau: a basic variable, one off the basis, and the rate at which the
    /// first moves with the second.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.rows.iter().flat_map(|row| {
            let rates = self.rates(row).filter(|&(_, rate)| rate != 0.0);
            rates.map(|(variable, rate)| (row.variable, variable, rate))
        })
    }

    fn rates(&self, row: &Row) -> impl Iterator<Item = (usize, f64)> {
        let nonbasic = self.nonbasic.iter().enumerate();
        nonbasic.map(move |(place, &variable)| (variable, self.rate(row, place)))
    }

    /// How fast a row's variable moves with the one at `place` off the basis.
    fn rate(&self, row: &Row, place: usize) -> f64 {
        let unit = |variable: usize| self.variables[variable].unit;
        let exponent = unit(row.variable) - unit(self.nonbasic[place]);
        row.entries[place].ratio(&row.denominator, exponent)
    }
}
