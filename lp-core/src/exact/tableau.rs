//! A dense simplex tableau in whole numbers.
//!
//! A pivot divides only where there is no remainder, so no fraction is ever reduced: J. Edmonds,
//! "Systems of distinct representatives and linear algebra", J. Res. NBS 71B (1967).

use super::integer::Integer;
use crate::control::Deadline;
use crate::problem::{Decimal, Problem, Status};

/// What an operation on long numbers costs beyond its products of limbs, in such products.
const OVERHEAD: usize = 40;

/// `denominator × variable = Σ entries[k] × (the k-th variable off the basis)`.
#[derive(Debug)]
pub(super) struct Row {
    pub(super) variable: usize,
    pub(super) entries: Vec<Integer>,
    /// The basis's determinant when the row last changed. It is positive.
    pub(super) denominator: Integer,
}

/// A column, a row's activity or the objective, in a unit that makes its numbers whole.
#[derive(Debug)]
pub(super) struct Variable {
    pub(super) lower: Option<Integer>,
    pub(super) upper: Option<Integer>,
    pub(super) status: Status,
    /// One unit here is 10 to this power in the problem.
    pub(super) unit: i32,
}

impl Variable {
    /// The bound that the variable meets when it moves with this sign.
    pub(super) fn bound(&self, direction: i8) -> Option<&Integer> {
        if direction > 0 {
            self.upper.as_ref()
        } else {
            self.lower.as_ref()
        }
    }

    /// Its value off the basis. `None` is zero.
    pub(super) fn resting_value(&self) -> Option<&Integer> {
        match self.status {
            Status::Lower => self.lower.as_ref(),
            Status::Upper => self.upper.as_ref(),
            Status::Zero | Status::Basic => None,
        }
    }

    /// Whether it can leave its place off the basis with this sign.
    pub(super) fn can_move(&self, direction: i8) -> bool {
        let bound = self.bound(direction);
        bound.is_none() || bound != self.resting_value()
    }

    /// Puts it off the basis where `status` says, or else as near to zero as it can be.
    fn place(&mut self, status: Status) {
        self.status = match (status, &self.lower, &self.upper) {
            (Status::Lower, Some(_), _) | (Status::Upper, _, Some(_)) => status,
            (_, Some(lower), _) if lower.sign() >= 0 => Status::Lower,
            (_, _, Some(upper)) if upper.sign() <= 0 => Status::Upper,
            (_, Some(_), None) => Status::Lower,
            (_, None, Some(_)) => Status::Upper,
            _ => Status::Zero,
        };
    }
}

/// How much more arithmetic may be done.
#[derive(Debug)]
pub(super) struct Budget {
    /// In products of two limbs.
    pub(super) work: usize,
    pub(super) deadline: Deadline,
}

impl Budget {
    /// Pays for multiplying every entry of a row by a number of `size` limbs.
    pub(super) fn spend(&mut self, entries: &[Integer], size: usize) -> Option<()> {
        let nonzero = entries.iter().filter(|entry| !entry.is_zero());
        let work: usize = nonzero.map(|entry| OVERHEAD + entry.size() * size).sum();
        self.work = self.work.checked_sub(entries.len() + work)?;
        (!self.deadline.has_passed()).then_some(())
    }
}

/// Methods that return `None` have run out of budget.
#[derive(Debug)]
pub(crate) struct Tableau {
    /// One for each row of the problem, and last the objective's.
    pub(super) rows: Vec<Row>,
    /// The columns, the rows' activities, and last the objective.
    pub(super) variables: Vec<Variable>,
    pub(super) nonbasic: Vec<usize>,
    determinant: Integer,
    pub(super) budget: Budget,
}

impl Tableau {
    /// The tableau of the basis in `statuses`, or of as much of it as is independent.
    pub(super) fn new(problem: &Problem<'_>, statuses: &[Status], budget: Budget) -> Option<Self> {
        let mut tableau = Self::of_logicals(problem, budget);
        let columns = problem.columns();
        for (variable, &status) in tableau.variables.iter_mut().zip(&statuses[..columns]) {
            variable.place(status);
        }
        for column in (0..columns).filter(|&column| statuses[column] == Status::Basic) {
            let leaving = tableau.rows[..problem.rows()].iter().position(|row| {
                statuses[row.variable] != Status::Basic && !row.entries[column].is_zero()
            });
            if let Some(row) = leaving {
                tableau.pivot(row, column, statuses[columns + row])?;
            }
        }
        Some(tableau)
    }

    fn of_logicals(problem: &Problem<'_>, budget: Budget) -> Self {
        let (height, width) = (problem.rows(), problem.columns());
        let decimals = |column: usize| -> Vec<(usize, Decimal)> {
            let cost = Some((height, problem.costs[column])).filter(|&(_, cost)| cost != 0.0);
            let entries = problem.matrix.entries(column).chain(cost);
            entries.map(|(row, a)| (row, Decimal::of(a))).collect()
        };
        let columns: Vec<_> = (0..width).map(decimals).collect();

        // Each row, and then each column, is given the largest unit in which it is whole.
        let mut row_units: Vec<Option<i32>> = vec![None; height + 1];
        for &(row, Decimal { exponent, .. }) in columns.iter().flatten() {
            row_units[row] = Some(row_units[row].map_or(exponent, |unit| unit.min(exponent)));
        }
        let row_units: Vec<i32> = row_units.iter().map(|unit| unit.unwrap_or(0)).collect();
        let column_unit = |column: &Vec<(usize, Decimal)>| {
            let needs = column.iter().map(|(row, a)| row_units[*row] - a.exponent);
            needs.max().unwrap_or(0)
        };
        let mut units: Vec<i32> = columns.iter().map(column_unit).collect();
        units.extend(&row_units);

        let mut rows: Vec<Row> = (0..=height)
            .map(|row| Row {
                variable: width + row,
                entries: vec![Integer::default(); width],
                denominator: Integer::one(),
            })
            .collect();
        for (column, entries) in columns.iter().enumerate() {
            for &(row, a) in entries {
                rows[row].entries[column] = Integer::of(a, units[column] - row_units[row]);
            }
        }
        Self {
            rows,
            variables: variables(problem, &units),
            nonbasic: (0..width).collect(),
            determinant: Integer::one(),
            budget,
        }
    }

    /// The value of a row's variable, times the row's denominator.
    pub(super) fn numerator(&self, row: &Row) -> Integer {
        let mut sum = Integer::default();
        for (entry, &variable) in row.entries.iter().zip(&self.nonbasic) {
            if let Some(value) = self.variables[variable].resting_value() {
                sum = sum + &(entry * value);
            }
        }
        sum
    }

    /// Exchanges a row's variable, which goes to `status`, with the one at `place` off the basis.
    pub(super) fn pivot(&mut self, row: usize, place: usize, status: Status) -> Option<()> {
        let Row {
            variable: leaving,
            entries,
            denominator,
        } = &self.rows[row];
        let leaving = *leaving;
        self.budget.spend(entries, 2 * self.determinant.size())?;
        let current = |entry: &Integer| (entry * &self.determinant).divided_exactly(denominator);
        let mut solved: Vec<Integer> = entries.iter().map(current).collect();
        let pivot = std::mem::replace(&mut solved[place], -self.determinant.clone());
        if pivot.sign() > 0 {
            solved = solved.into_iter().map(|entry| -entry).collect();
        }
        self.determinant = pivot.abs();

        for (index, other) in self.rows.iter_mut().enumerate() {
            if index == row || other.entries[place].is_zero() {
                continue;
            }
            let factor = std::mem::take(&mut other.entries[place]);
            self.budget.spend(&other.entries, 2 * pivot.size())?;
            self.budget.spend(&solved, factor.size())?;
            for (entry, term) in other.entries.iter_mut().zip(&solved) {
                let sum = &*entry * &self.determinant + &(&factor * term);
                *entry = sum.divided_exactly(&other.denominator);
            }
            other.denominator = self.determinant.clone();
        }
        let entering = std::mem::replace(&mut self.nonbasic[place], leaving);
        self.rows[row] = Row {
            variable: entering,
            entries: solved,
            denominator: self.determinant.clone(),
        };
        self.variables[entering].status = Status::Basic;
        self.variables[leaving].place(status);
        Some(())
    }
}

/// All variables, as basic. Their `units` are made smaller together until every bound is whole.
fn variables(problem: &Problem<'_>, units: &[i32]) -> Vec<Variable> {
    let columns = problem.column_lower.iter().zip(problem.column_upper.iter());
    let rows = problem.row_lower.iter().zip(problem.row_upper.iter());
    let decimal = |bound: &f64| bound.is_finite().then(|| Decimal::of(*bound));
    let bounds: Vec<[Option<Decimal>; 2]> = (columns.chain(rows))
        .map(|(lower, upper)| [decimal(lower), decimal(upper)])
        .chain([[None; 2]])
        .collect();
    let needs = bounds.iter().zip(units).flat_map(|(pair, unit)| {
        let nonzero = pair.iter().flatten().filter(|bound| bound.digits != 0);
        nonzero.map(move |bound| unit - bound.exponent)
    });
    let finer = needs.max().unwrap_or(0);
    let variable = |(pair, unit): (&[Option<Decimal>; 2], &i32)| {
        let unit = unit - finer;
        let [lower, upper] = pair.map(|bound| bound.map(|bound| Integer::of(bound, -unit)));
        Variable {
            lower,
            upper,
            status: Status::Basic,
            unit,
        }
    };
    bounds.iter().zip(units).map(variable).collect()
}
