//! The textbook two-phase simplex method with Bland's rule, in rational numbers. It shares nothing
//! with the solver's own exact arithmetic.

use std::fmt;

use num_traits::{One, Signed, Zero};

use super::program::{Exact, Program, dot, nearest};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Truth {
    Optimal(Exact),
    Infeasible,
    Unbounded,
}

impl fmt::Display for Truth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(optimum) => write!(f, "{:e}", nearest(optimum)),
            Self::Infeasible => f.write_str("infeasible"),
            Self::Unbounded => f.write_str("unbounded"),
        }
    }
}

/// Each row gives a basic variable as a constant (its last entry) plus multiples of the others.
/// All variables are nonnegative. The last rows are objectives.
struct Dictionary {
    rows: Vec<Vec<Exact>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

/// The variable of phase 1 that is added to every row. Its number makes it the first to leave.
const ARTIFICIAL: usize = 0;

pub(super) fn truth(program: &Program) -> Truth {
    let mut dictionary = Dictionary::of(program);
    let (height, width) = (dictionary.basic.len(), dictionary.nonbasic.len());
    let worst = (0..height).min_by_key(|&row| &dictionary.rows[row][width]);
    if let Some(row) = worst.filter(|&row| dictionary.rows[row][width].is_negative()) {
        dictionary.pivot(row, ARTIFICIAL);
        dictionary.minimize(height + 1);
        if dictionary.rows[height + 1][width].is_positive() {
            return Truth::Infeasible;
        }
    }
    // At zero it has left the basis, since it leaves on any tie.
    let place = dictionary.nonbasic.iter().position(|&v| v == ARTIFICIAL);
    for row in &mut dictionary.rows {
        row[place.unwrap()].set_zero();
    }
    match dictionary.minimize(height) {
        true => Truth::Optimal(dictionary.rows[height][width].clone()),
        false => Truth::Unbounded,
    }
}

impl Dictionary {
    fn of(program: &Program) -> Self {
        // Each column is an origin plus or minus nonnegative parts.
        let (mut origins, mut parts) = (Vec::new(), Vec::new());
        for (column, [lower, upper]) in program.bounds.iter().enumerate() {
            origins.push(lower.clone().or(upper.clone()).unwrap_or_default());
            if lower.is_some() || upper.is_none() {
                parts.push((column, Exact::one()));
            }
            if lower.is_none() {
                parts.push((column, -Exact::one()));
            }
        }
        let form = |artificial: Exact, coefficients: &[Exact], sign: Exact, limit: &Exact| {
            let terms = parts.iter().map(|(j, way)| &coefficients[*j] * way * &sign);
            let constant = (dot(coefficients, &origins) - limit) * &sign;
            [artificial]
                .into_iter()
                .chain(terms)
                .chain([constant])
                .collect::<Vec<_>>()
        };
        let (zero, one) = (Exact::zero, Exact::one);
        let mut rows = Vec::new();
        for row in &program.rows {
            for (limit, sign) in row.limits.iter().zip([one(), -one()]) {
                rows.extend(
                    limit
                        .iter()
                        .map(|b| form(one(), &row.coefficients, sign.clone(), b)),
                );
            }
        }
        let zeros = vec![zero(); origins.len()];
        for (column, bounds) in program.bounds.iter().enumerate() {
            if let [Some(_), Some(upper)] = bounds {
                let mut unit = zeros.clone();
                unit[column] = one();
                rows.push(form(one(), &unit, -one(), upper));
            }
        }
        let (height, width) = (rows.len(), parts.len() + 1);
        rows.push(form(zero(), &program.costs, one(), &zero()));
        rows.push(form(one(), &zeros, one(), &zero()));
        Self {
            rows,
            basic: (width..width + height).collect(),
            nonbasic: (0..width).collect(),
        }
    }

    /// Whether the `objective` row has a minimum.
    fn minimize(&mut self, objective: usize) -> bool {
        let width = self.nonbasic.len();
        loop {
            let improving = (0..width).filter(|&place| self.rows[objective][place].is_negative());
            let Some(place) = improving.min_by_key(|&place| self.nonbasic[place]) else {
                return true;
            };
            let blocking = (0..self.basic.len()).filter(|&row| self.rows[row][place].is_negative());
            let step = |row: usize| -&self.rows[row][width] / &self.rows[row][place];
            match blocking.min_by_key(|&row| (step(row), self.basic[row])) {
                Some(row) => self.pivot(row, place),
                None => return false,
            }
        }
    }

    fn pivot(&mut self, row: usize, place: usize) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let pivot = -std::mem::replace(&mut solved[place], -Exact::one());
        solved.iter_mut().for_each(|entry| *entry /= &pivot);
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::take(&mut other[place]);
            for (entry, term) in other.iter_mut().zip(&solved) {
                if !factor.is_zero() && !term.is_zero() {
                    *entry += &factor * term;
                }
            }
        }
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[place]);
    }
}
