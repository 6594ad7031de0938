//! The exact answer, by a method that shares nothing with the solver's.
//!
//! The objective becomes one more column. Fourier–Motzkin elimination takes the continuous columns
//! out, and the integers' box is then halved again and again. All arithmetic is in whole numbers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::program::{Limits, Number, ONE, Program};

/// The judge gives up beyond this many inequalities, or this many boxes.
const MOST_INEQUALITIES: usize = 300;
const MOST_BOXES: usize = 4_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Truth {
    Optimal(BigRational),
    Infeasible,
    Unbounded,
}

impl Truth {
    pub(crate) fn optimum(&self) -> Option<f64> {
        match self {
            Self::Optimal(optimum) => optimum.to_f64(),
            _ => None,
        }
    }

    /// The truth of two unrelated programs together.
    pub(super) fn beside(self, other: Self) -> Self {
        match (self, other) {
            (Self::Optimal(first), Self::Optimal(second)) => Self::Optimal(first + second),
            (Self::Infeasible, _) | (_, Self::Infeasible) => Self::Infeasible,
            _ => Self::Unbounded,
        }
    }
}

/// `coefficients · x + constant ≤ weight · objective`, where the weight is not negative.
#[derive(Clone)]
struct Inequality {
    coefficients: Vec<BigInt>,
    constant: BigInt,
    weight: BigInt,
    /// A bit for each of the first inequalities that it is a sum of.
    sources: u128,
}

/// `None` if the program is too large. Every integer must have both bounds.
pub(super) fn truth(program: &Program) -> Option<Truth> {
    let mut system = inequalities(program);
    let columns = program.columns.iter().enumerate();
    let mut continuous: Vec<usize> = columns.filter(|x| !x.1.integer).map(|x| x.0).collect();
    for eliminated in 1..=continuous.len() as u32 {
        let count = |column: usize, is_counted: fn(&BigInt) -> bool| {
            let coefficients = system.iter().map(|row| &row.coefficients[column]);
            coefficients.filter(|a| is_counted(a)).count()
        };
        let pairs = |j: usize| count(j, BigInt::is_positive) * count(j, BigInt::is_negative);
        let place = (0..continuous.len()).min_by_key(|&place| pairs(continuous[place]))?;
        system = eliminate(system, continuous.swap_remove(place), eliminated);
        (system.len() <= MOST_INEQUALITIES).then_some(())?;
    }
    let whole = |bound: Option<Number>| (bound.unwrap() / ONE) as i64;
    let bounds = program.columns.iter().map(|column| match column.integer {
        true => column.bounds.map(whole),
        false => [0, 0],
    });
    search(&system, bounds.collect())
}

fn inequalities(program: &Program) -> Vec<Inequality> {
    let mut system = Vec::new();
    let mut add = |terms: &[(usize, Number)], sign: Number, constant: Number, weight: Number| {
        let mut coefficients = vec![BigInt::zero(); program.columns.len()];
        for &(column, value) in terms {
            coefficients[column] = (sign * value).into();
        }
        system.push(Inequality {
            coefficients,
            constant: constant.into(),
            weight: weight.into(),
            sources: 1 << system.len(),
        });
    };
    let costs = program.columns.iter().map(|column| column.cost);
    add(
        &costs.enumerate().collect::<Vec<_>>(),
        1,
        program.constant,
        ONE,
    );
    let mut limit = |terms: &[(usize, Number)], limits: Limits| {
        for (sign, limit) in [-1, 1].into_iter().zip(limits) {
            limit.inspect(|limit| add(terms, sign, -sign * limit, 0));
        }
    };
    for row in &program.rows {
        limit(&row.terms, row.limits);
    }
    for (column, state) in program.columns.iter().enumerate().filter(|x| !x.1.integer) {
        limit(&[(column, ONE)], state.bounds);
    }
    system
}

/// After k eliminations, a sum of more than k + 1 inequalities is redundant (Chernikov, 1965).
fn eliminate(system: Vec<Inequality>, column: usize, eliminated: u32) -> Vec<Inequality> {
    let (mut rest, holding): (Vec<_>, Vec<_>) =
        (system.into_iter()).partition(|row| row.coefficients[column].is_zero());
    let (above, below): (Vec<_>, Vec<_>) =
        (holding.into_iter()).partition(|row| row.coefficients[column].is_positive());
    for (first, second) in above.iter().flat_map(|a| below.iter().map(move |b| (a, b))) {
        let sources = first.sources | second.sources;
        if sources.count_ones() <= eliminated + 1 {
            let ratio = BigRational::new(
                -&second.coefficients[column],
                first.coefficients[column].clone(),
            );
            let sum = |a: &BigInt, b: &BigInt| a * ratio.numer() + b * ratio.denom();
            let pairs = first.coefficients.iter().zip(&second.coefficients);
            rest.push(Inequality {
                coefficients: pairs.map(|(a, b)| sum(a, b)).collect(),
                constant: sum(&first.constant, &second.constant),
                weight: sum(&first.weight, &second.weight),
                sources,
            });
        }
    }
    rest
}

/// Bounds on the integers, and the least that each inequality's left side can be within them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Region {
    bounds: Vec<[i64; 2]>,
    least: Vec<BigInt>,
}

/// Takes the box of least bound each time, so the first that is one point is the best.
fn search(system: &[Inequality], bounds: Vec<[i64; 2]>) -> Option<Truth> {
    let least = system.iter().map(|row| {
        let terms = row.coefficients.iter().zip(&bounds);
        let terms = terms.map(|(a, ends)| a * ends[usize::from(a.is_negative())]);
        &row.constant + terms.sum::<BigInt>()
    });
    let root = Region {
        least: least.collect(),
        bounds,
    };
    let is_used = |&column: &usize| system.iter().any(|row| !row.coefficients[column].is_zero());
    let used: Vec<usize> = (0..root.bounds.len()).filter(is_used).collect();
    let mut open = BinaryHeap::new();
    let mut fresh = vec![root];
    for order in 0..MOST_BOXES {
        for region in fresh.drain(..) {
            let (mut bound, mut is_empty) = (None, false);
            for (row, least) in system.iter().zip(&region.least) {
                if row.weight.is_zero() {
                    is_empty |= least.is_positive();
                } else {
                    let own = BigRational::new_raw(least.clone(), row.weight.clone());
                    bound = bound.max(Some(own));
                }
            }
            if !is_empty {
                open.push((Reverse(bound), order, region));
            }
        }
        let Some((Reverse(bound), _, region)) = open.pop() else {
            return Some(Truth::Infeasible);
        };
        let width = |&column: &usize| region.bounds[column][1] - region.bounds[column][0];
        let Some(column) = used
            .iter()
            .copied()
            .max_by_key(width)
            .filter(|j| width(j) > 0)
        else {
            return Some(bound.map_or(Truth::Unbounded, |bound| Truth::Optimal(bound.reduced())));
        };
        let middle = region.bounds[column][0] + width(&column) / 2;
        for (end, value) in [(1, middle), (0, middle + 1)] {
            let mut half = region.clone();
            let change = value - std::mem::replace(&mut half.bounds[column][end], value);
            for (row, least) in system.iter().zip(&mut half.least) {
                let coefficient = &row.coefficients[column];
                if !coefficient.is_zero() && usize::from(coefficient.is_negative()) == end {
                    *least += coefficient * change;
                }
            }
            fresh.push(half);
        }
    }
    None
}
