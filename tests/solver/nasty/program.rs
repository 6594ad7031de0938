//! A linear program in rational numbers.

use inline_lp::{Expression, Model};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

pub(super) type Exact = BigRational;

pub(super) fn whole(number: i64) -> Exact {
    Exact::from_integer(number.into())
}

pub(super) fn ten_to(exponent: i64) -> Exact {
    whole(10).pow(exponent as i32)
}

pub(super) fn nearest(number: &Exact) -> f64 {
    number.to_f64().unwrap()
}

/// A number as a program would print it: in full, or to so many significant digits.
pub(super) fn printed(number: f64, digits: Option<usize>) -> Exact {
    let text = match digits {
        Some(digits) => format!("{number:.*e}", digits - 1),
        None => format!("{number:e}"),
    };
    let (mantissa, exponent) = text.split_once('e').unwrap();
    let places = mantissa.split_once('.').map_or(0, |(_, rest)| rest.len());
    let figures: BigInt = mantissa.replace('.', "").parse().unwrap();
    ten_to(exponent.parse::<i64>().unwrap() - places as i64) * figures
}

pub(super) fn dot(left: &[Exact], right: &[Exact]) -> Exact {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// The lower and the upper limit.
pub(super) type Limits = [Option<Exact>; 2];

pub(super) const FREE: Limits = [None, None];

pub(super) fn at_least(limit: Exact) -> Limits {
    [Some(limit), None]
}

pub(super) fn at_most(limit: Exact) -> Limits {
    [None, Some(limit)]
}

pub(super) fn exactly(limit: Exact) -> Limits {
    [Some(limit.clone()), Some(limit)]
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) coefficients: Vec<Exact>,
    pub(super) limits: Limits,
}

/// A minimisation.
#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub(super) costs: Vec<Exact>,
    pub(super) bounds: Vec<Limits>,
    pub(super) rows: Vec<Row>,
}

impl Program {
    /// Adds a column that is in no row yet.
    pub(super) fn column(&mut self, cost: Exact, bounds: Limits) -> usize {
        self.costs.push(cost);
        self.bounds.push(bounds);
        for row in &mut self.rows {
            row.coefficients.push(Exact::zero());
        }
        self.costs.len() - 1
    }

    pub(super) fn row(&mut self, terms: impl IntoIterator<Item = (usize, Exact)>, limits: Limits) {
        let mut coefficients = vec![Exact::zero(); self.costs.len()];
        for (column, coefficient) in terms {
            coefficients[column] += coefficient;
        }
        self.rows.push(Row {
            coefficients,
            limits,
        });
    }

    pub(super) fn numbers(&mut self) -> impl Iterator<Item = &mut Exact> {
        let rows = self.rows.iter_mut().flat_map(|row| {
            let limits = row.limits.iter_mut().flatten();
            row.coefficients.iter_mut().chain(limits)
        });
        let bounds = self.bounds.iter_mut().flatten().flatten();
        self.costs.iter_mut().chain(bounds).chain(rows)
    }

    pub(super) fn model(&self) -> Model {
        let range = |[lower, upper]: &Limits| {
            lower.as_ref().map_or(f64::NEG_INFINITY, nearest)
                ..=upper.as_ref().map_or(f64::INFINITY, nearest)
        };
        let mut model = Model::new();
        let variables: Vec<_> = (self.bounds.iter())
            .map(|bounds| model.add_variable(range(bounds)))
            .collect();
        let sum = |coefficients: &[Exact]| -> Expression {
            let terms = coefficients.iter().zip(&variables);
            terms.map(|(a, &variable)| nearest(a) * variable).sum()
        };
        model.minimize(sum(&self.costs));
        for row in &self.rows {
            let constraint = model.add_constraint(sum(&row.coefficients).leq(0));
            model.set_constraint_bounds(constraint, range(&row.limits));
        }
        model
    }
}
