//! Bounds of a column that depend on an integer, such as flow ≤ capacity × open.

use crate::mip::domain::{Bound, Domain, Literal, signed};
use crate::mip::program::Program;
use crate::mip::tolerance::{FAR, INTEGRALITY};

/// A view is at least `slope` × the `integer` column + `offset`.
#[derive(Clone, Copy, Debug)]
pub(super) struct VariableBound {
    pub(super) view: u32,
    pub(super) integer: u32,
    pub(super) slope: f64,
    pub(super) offset: f64,
}

impl VariableBound {
    /// The bound that interpolates between a literal's implied `bound` and the one at the root.
    pub(super) fn implied(domain: &Domain, literal: Literal, bound: Bound) -> Option<Self> {
        let usual = domain.global_limits()[bound.view as usize];
        (usual > -FAR && bound.value > usual).then(|| Self {
            view: bound.view,
            integer: literal.0 / 2,
            slope: signed(literal.0, bound.value - usual),
            offset: if literal.value() { usual } else { bound.value },
        })
    }

    /// How far above the bound a point is.
    pub(super) fn distance(&self, values: &[f64]) -> f64 {
        signed(self.view, values[self.view as usize / 2])
            - (self.slope * values[self.integer as usize] + self.offset)
    }
}

#[derive(Clone, Debug)]
pub(super) struct VariableBounds {
    all: Vec<VariableBound>,
    /// By view: the one that is nearest to the LP's point, and its distance from there.
    nearest: Vec<(u32, f64)>,
    is_continuous: Vec<bool>,
    /// By row of the program: whether it is one of them.
    pub(super) is_row: Vec<bool>,
}

impl VariableBounds {
    /// Finds the rows that have one continuous column and one integer.
    pub(super) fn new(program: &Program) -> Self {
        let (mut all, mut is_row) = (Vec::new(), vec![false; program.problem.rows()]);
        for (row, is_row) in is_row.iter_mut().enumerate() {
            let line = program.row(row);
            let (&[first, second], &[a, b]) = (line.indices, line.values) else {
                continue;
            };
            let (column, a, integer, b) =
                match [first, second].map(|j| program.integer_or_implied[j as usize]) {
                    [false, true] => (first, a, second, b),
                    [true, false] => (second, b, first, a),
                    _ => continue,
                };
            *is_row = true;
            for (sign, limit) in [(1.0, line.lower), (-1.0, line.upper)] {
                if limit.is_finite() {
                    let (view, scale) = (2 * column + u32::from(sign * a < 0.0), sign / a.abs());
                    all.push(VariableBound {
                        view,
                        integer,
                        slope: -b * scale,
                        offset: limit * scale,
                    });
                }
            }
        }
        let is_continuous = program
            .integer_or_implied
            .iter()
            .map(|whole| !whole)
            .collect();
        Self {
            all,
            nearest: Vec::new(),
            is_continuous,
            is_row,
        }
    }

    pub(super) fn add_implication(&mut self, domain: &Domain, literal: Literal, bound: Bound) {
        if self.is_continuous[bound.column()] {
            self.all
                .extend(VariableBound::implied(domain, literal, bound));
        }
    }

    /// Picks each view's nearest bound. Among equals it takes the one with the smallest big M.
    pub(super) fn choose(&mut self, domain: &Domain, values: &[f64]) {
        self.nearest.clear();
        if !self.all.is_empty() {
            self.nearest.resize(2 * values.len(), (u32::MAX, 0.0));
        }
        for (place, bound) in self.all.iter().enumerate() {
            let (lower, upper) = domain.global(bound.integer as usize);
            let distance = bound.distance(values);
            let nearest = &mut self.nearest[bound.view as usize];
            let is_better = self.all.get(nearest.0 as usize).is_none_or(|other| {
                let gain = nearest.1.max(0.0) - distance.max(0.0);
                gain > INTEGRALITY || gain > -INTEGRALITY && bound.slope.abs() < other.slope.abs()
            });
            if is_better && lower < upper {
                *nearest = (place as u32, distance);
            }
        }
    }

    /// With its distance from the LP's point.
    #[inline(always)]
    pub(super) fn nearest(&self, view: usize) -> Option<(&VariableBound, f64)> {
        let &(place, distance) = self.nearest.get(view)?;
        Some((self.all.get(place as usize)?, distance))
    }
}
