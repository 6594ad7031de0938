//! Replacing a column by what an equation says it is.
//!
//! This is where coefficients and costs cancel. So each sum is tried before any is made, and the
//! column stays unless all come out zero or accurate.

use super::range::Range;
use super::reducer::{Measured, Reducer};
use super::tolerance::{Size, may_change};
use crate::sparse::Ball;

/// `pivot · column + terms = side`.
pub(super) struct Equation {
    pub(super) column: usize,
    pub(super) pivot: Ball,
    pub(super) terms: Vec<(usize, Ball)>,
    pub(super) side: Measured,
}

impl Reducer<'_> {
    /// A row at its lower side, solved for a column.
    pub(super) fn equation(&mut self, row: usize, column: usize, pivot: Ball) -> Equation {
        Equation {
            column,
            pivot,
            terms: self.other_terms(row, column),
            side: Measured {
                value: self.rows[row].sides.lower,
                size: self.rows[row].carried,
            },
        }
    }

    pub(super) fn can_eliminate(&mut self, equation: &Equation) -> bool {
        let entries = &self.matrix.columns[equation.column];
        self.effort.work += (entries.len() * equation.terms.len()) as u64;
        self.can_move_cost(equation)
            && entries.iter().all(|entry| {
                let factor = entry.coefficient / equation.pivot;
                equation.terms.iter().all(|&(other, coefficient)| {
                    let old = self.matrix.coefficient(entry.index(), other);
                    may_change(old, -(factor * coefficient))
                })
            })
    }

    /// The column's bounds must follow from what remains.
    pub(super) fn eliminate(&mut self, equation: &Equation) {
        let &Equation {
            column,
            pivot,
            side,
            ..
        } = equation;
        self.record(column, pivot, Range::point(side.value), &equation.terms);
        for place in 0..self.matrix.columns.length(column) {
            let entry = self.matrix.columns[column][place];
            let (row, factor) = (entry.index(), entry.coefficient / pivot);
            for &(other, coefficient) in &equation.terms {
                self.add_to_entry(row, other, -(factor * coefficient));
            }
            self.rows[row].take_constant(factor * side.value);
            self.rows[row].carried.terms += factor.value().abs() * side.size.terms;
        }
        self.move_cost(equation);
        self.discard(column);
    }

    pub(super) fn can_move_cost(&self, equation: &Equation) -> bool {
        let price = self.columns[equation.column].cost / equation.pivot;
        price.is_zero()
            || equation.terms.iter().all(|&(other, coefficient)| {
                let change = -(price * coefficient);
                change.value().abs() <= self.largest_moved_cost
                    && may_change(self.columns[other].cost, change)
            })
    }

    /// Moves the column's cost to the other terms.
    pub(super) fn move_cost(&mut self, equation: &Equation) {
        let price = std::mem::take(&mut self.columns[equation.column].cost) / equation.pivot;
        if !price.is_zero() {
            self.constant = self.constant + price * equation.side.value;
            for &(other, coefficient) in &equation.terms {
                self.columns[other].cost = self.columns[other].cost - price * coefficient;
                self.column_queue.push(other);
            }
        }
    }

    /// Whether a column may be tied to a binary: an integer must not rest on an implied one.
    pub(super) fn can_tie(&self, column: usize, binary: usize) -> bool {
        self.columns[binary].is_binary() && self.columns[column].kind <= self.columns[binary].kind
    }

    /// Tries to eliminate a column that takes `values[0]` when `binary` is 0, and `values[1]` when
    /// it is 1. Both are within its bounds.
    pub(super) fn tie_to_binary(
        &mut self,
        column: usize,
        binary: usize,
        values: [Ball; 2],
    ) -> bool {
        if values[0].is(values[1]) {
            self.fix(column, values[0]);
            return true;
        }
        let equation = Equation {
            column,
            pivot: Ball::ONE,
            terms: vec![(binary, values[0] - values[1])],
            side: Measured {
                value: values[0],
                size: Size::AS_WRITTEN,
            },
        };
        let can_eliminate = self.can_eliminate(&equation);
        if can_eliminate {
            self.eliminate(&equation);
        }
        can_eliminate
    }
}
