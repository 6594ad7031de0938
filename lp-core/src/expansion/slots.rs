//! Filling in a model whose shape was fixed at compile time.

use super::value::Value;
use super::writer::{Sink, Writer};
use crate::model::mistake::Place;
use crate::model::pending::{self, Entry, PendingRows};
use crate::model::{Constraint, Expression, Labels, Model, Sense, Variable};

/// Writes values into a copy of a static model, which has zeros where they go.
pub struct Slots {
    /// For each term to come, in order: its place among the matrix's values if it is in a
    /// constraint, and otherwise its column.
    slots: std::slice::Iter<'static, u32>,
    /// The column or row that the next statement fills.
    next: usize,
    /// Whether more terms came than there are slots.
    overrun: bool,
}

impl Slots {
    /// A writer into `model`, which becomes a model of its own.
    pub fn writer<'m>(model: &'m mut Model, slots: &'static [u32]) -> Writer<'m, Self> {
        model.labels.replace_identity();
        model.owns_identity = true;
        let slots = Self {
            slots: slots.iter(),
            next: 0,
            overrun: false,
        };
        Writer::new(model, slots)
    }

    fn advance(&mut self) -> usize {
        self.next += 1;
        self.next - 1
    }
}

impl Sink for Slots {
    fn column(&mut self, model: &mut Model, lower: f64, upper: f64) -> usize {
        let column = self.advance();
        if column < model.arrays.columns() {
            model.arrays.column_lower.to_mut()[column] = lower;
            model.arrays.column_upper.to_mut()[column] = upper;
        }
        column
    }

    fn row(&mut self, model: &mut Model, terms: &mut PendingRows, bounds: (f64, f64)) -> usize {
        self.name_columns(&mut terms.entries);
        if !self.overrun {
            for entry in terms.entries.drain(..) {
                model.arrays.matrix.values.to_mut()[entry.column as usize] += entry.value;
            }
        }
        let row = self.advance();
        if row < model.arrays.rows() {
            model.set_row_bounds(row, bounds);
        }
        row
    }

    fn name_columns(&mut self, terms: &mut [Entry]) {
        self.overrun |= terms.len() > self.slots.len();
        for (entry, &slot) in terms.iter_mut().zip(&mut self.slots) {
            entry.column = slot;
        }
    }

    fn objective(&mut self, model: &mut Model, _: Sense, costs: Vec<f64>, constant: f64) {
        model.arrays.costs = costs.into();
        model.arrays.constant = constant;
    }

    fn columns(&self, model: &Model) -> usize {
        model.arrays.columns()
    }
}

impl Writer<'_, Slots> {
    /// Moves to the first column or row of a statement.
    #[inline]
    pub fn seek(&mut self, index: usize) {
        self.sink.next = index;
    }

    /// Appends the coefficient of the next term.
    #[inline]
    pub fn put(&mut self, coefficient: f64) {
        self.terms.push(0, coefficient);
    }

    /// Appends the coefficients of a `let`, times `sign`.
    pub fn named<K>(
        &mut self,
        (expression, value): &(Expression, Value<K>),
        sign: f64,
    ) -> Value<K> {
        expression
            .written()
            .for_each(|term| self.put(sign * term.1));
        Value::new(sign * value.0)
    }

    /// Drops the coefficients that turned out to be zero, and hands over any mistake.
    pub fn finish(mut self) -> Handles {
        if self.sink.overrun || self.sink.slots.len() > 0 {
            let fault = "found other terms at run time than at compile time";
            self.mistakes.record(Place::Named("lp!"), fault);
        }
        pending::tidy(&mut self.model.arrays.matrix);
        self.model.mistakes = self.mistakes;
        Handles(self.model.labels())
    }
}

/// Gives out the handles of a model that has been filled in.
pub struct Handles(Labels);

impl Handles {
    /// The handle of a column.
    pub fn variable(&self, column: usize) -> Variable {
        self.0.variable(column)
    }

    /// The handle of a row.
    pub fn constraint(&self, row: usize) -> Constraint {
        self.0.constraint(row)
    }
}
