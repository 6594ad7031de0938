//! Evaluates algebra straight into flat arrays.

use super::value::{HasVariable, Kind, Operand, Times, Value};
use crate::model::comparison::Relation;
use crate::model::handle::Member;
use crate::model::mistake::{FOREIGN_VARIABLE, Mistakes, Place};
use crate::model::pending::{Entry, PendingRows};
use crate::model::{Expression, Model, Sense, Variable};

/// Where a [`Writer`] puts finished statements.
pub trait Sink {
    /// Takes the bounds of the next column, and returns its index.
    fn column(&mut self, model: &mut Model, lower: f64, upper: f64) -> usize;

    /// Takes the bounds and the terms of the next row, and returns its index.
    fn row(&mut self, model: &mut Model, terms: &mut PendingRows, bounds: (f64, f64)) -> usize;

    /// Fills in the columns of terms that were written without them.
    fn name_columns(&mut self, terms: &mut [Entry]);

    /// Takes a new objective.
    fn objective(&mut self, model: &mut Model, sense: Sense, costs: Vec<f64>, constant: f64);

    /// The number of columns so far.
    fn columns(&self, model: &Model) -> usize;
}

/// An objective, which takes the terms that need no scaling directly.
pub struct Costs(Vec<f64>);

impl Costs {
    /// The zeros are written, not taken from the allocator: `term` reads first, and a fresh page
    /// that is read and then written faults twice.
    fn zeros(columns: usize) -> Self {
        Self(std::iter::repeat_n(std::hint::black_box(0.0), columns).collect())
    }

    /// Adds a term in a variable of this `lp!`, unless its key was missing.
    #[inline]
    pub fn term(&mut self, variable: Variable, coefficient: f64) {
        if let Some(cost) = self.0.get_mut(variable.index()) {
            *cost += coefficient;
        }
    }
}

/// Collects the terms of one statement after another.
///
/// Evaluating a piece of algebra appends its terms and returns its constant as a [`Value`].
/// Multiplying it scales those terms where they lie. The arithmetic is that of [`Expression`], in
/// the same order, so both give the same bits.
pub struct Writer<'m, S> {
    pub(super) model: &'m mut Model,
    pub(super) sink: S,
    pub(super) terms: PendingRows,
    /// The first thing wrong with the current statement.
    fault: Option<String>,
    pub(super) mistakes: Mistakes,
}

impl<'m, S: Sink> Writer<'m, S> {
    pub(super) fn new(model: &'m mut Model, sink: S) -> Self {
        Self {
            model,
            sink,
            terms: PendingRows::default(),
            fault: None,
            mistakes: Mistakes::NONE,
        }
    }

    /// Where the next term will go.
    #[inline]
    pub fn mark(&self) -> usize {
        self.terms.entries.len()
    }

    /// Appends the terms of a Rust value, times `sign`.
    #[inline]
    pub fn operand<T: Operand>(&mut self, value: &T, sign: f64) -> Value<T::Kind> {
        let constant =
            value.split(
                |variable, coefficient| match self.model.labels.column(variable) {
                    Some(column) => self.terms.push(column as u32, sign * coefficient),
                    None if variable == *Variable::MISSING => {}
                    None => self.fail(|| FOREIGN_VARIABLE.to_owned()),
                },
            );
        Value::new(sign * constant)
    }

    /// [`operand`](Self::operand) for a whole side of an inequality, which is `missing` if it is a
    /// `None` in place of a number.
    #[inline]
    pub fn side<T: Operand>(&mut self, value: &T, sign: f64, missing: f64) -> Value<T::Kind> {
        if value.is_missing_number() {
            return Value::new(missing);
        }
        self.operand(value, sign)
    }

    /// Multiplies the algebra that began at `mark` by a number.
    #[inline]
    pub fn scale<K>(&mut self, mark: usize, value: Value<K>, factor: f64) -> Value<K> {
        self.terms.entries[mark..]
            .iter_mut()
            .for_each(|entry| entry.value *= factor);
        Value::new(value.0 * factor)
    }

    /// Divides the algebra that began at `mark` by a number.
    #[inline]
    pub fn divide<K>(&mut self, mark: usize, value: Value<K>, divisor: f64) -> Value<K> {
        self.terms.entries[mark..]
            .iter_mut()
            .for_each(|entry| entry.value /= divisor);
        Value::new(value.0 / divisor)
    }

    /// Multiplies two pieces of algebra that began at `mark`, at most one of them with terms.
    #[inline]
    pub fn multiply<L: Kind, R: Times<L>>(
        &mut self,
        mark: usize,
        left: Value<L>,
        right: Value<R>,
    ) -> Value<L::Sum<R>> {
        let (constant, factor) = if L::LINEAR {
            (left.0, right.0)
        } else {
            (right.0, left.0)
        };
        self.scale(mark, Value::new(constant), factor)
    }

    /// Ends a variable.
    #[inline]
    pub fn column(&mut self, lower: f64, upper: f64) {
        let column = self.sink.column(self.model, lower, upper);
        self.end_statement(Place::Column(column));
    }

    /// Ends the constraint `left relation right`, given its left side and minus its right side.
    #[inline]
    pub fn row<L: Kind, R: Kind>(&mut self, relation: Relation, sides: (Value<L>, Value<R>))
    where
        L::Sum<R>: HasVariable,
    {
        self.open_row(relation, sides);
    }

    /// [`row`](Self::row) for a constraint that `+=` will add to, which needs no variable yet.
    #[inline]
    pub fn open_row<L: Kind, R: Kind>(
        &mut self,
        relation: Relation,
        (left, minus_right): (Value<L>, Value<R>),
    ) {
        let rhs = -minus_right.0 - left.0;
        let bounds = if L::LINEAR || !R::LINEAR {
            relation.bounds(rhs)
        } else {
            self.terms
                .open()
                .iter_mut()
                .for_each(|entry| entry.value *= -1.0);
            relation.mirrored().bounds(-rhs)
        };
        self.end_row(bounds);
    }

    /// Ends the constraint `lower <= middle <= upper`.
    #[inline]
    pub fn range<K: HasVariable>(&mut self, lower: f64, middle: Value<K>, upper: f64) {
        self.end_row((lower - middle.0, upper - middle.0));
    }

    #[inline]
    fn end_row(&mut self, (lower, upper): (f64, f64)) {
        // Adding zero turns -0 into 0.
        let bounds = (lower + 0.0, upper + 0.0);
        let row = self.sink.row(self.model, &mut self.terms, bounds);
        self.end_statement(Place::Row(row));
    }

    /// The costs of an objective that is about to be written: a zero for each column.
    pub fn costs(&self) -> Costs {
        Costs::zeros(self.sink.columns(self.model))
    }

    /// Ends the objective, whose terms are in `costs` or here.
    pub fn objective<K>(&mut self, sense: Sense, Costs(mut costs): Costs, value: Value<K>) {
        // `abs`, `max` and `min` add columns while the objective is written.
        costs.resize(self.sink.columns(self.model), 0.0);
        for Entry { column, value } in self.take_terms() {
            costs[column as usize] += value;
        }
        self.sink.objective(self.model, sense, costs, value.0 + 0.0);
        self.end_statement(Place::Objective);
    }

    /// Ends a `let`.
    pub fn define<K>(&mut self, name: &'static str, value: Value<K>) -> (Expression, Value<K>) {
        self.sink.name_columns(self.terms.open());
        let terms = self.terms.take_open();
        let terms = terms.map(|entry| {
            (
                self.model.labels.variable(entry.column as usize),
                entry.value,
            )
        });
        let expression = Expression::from_terms(terms.collect(), value.0);
        self.end_statement(Place::Named(name));
        (expression, value)
    }

    /// Removes the current statement's terms.
    pub(super) fn take_terms(&mut self) -> impl Iterator<Item = Entry> {
        self.sink.name_columns(self.terms.open());
        self.terms.take_open()
    }

    #[cold]
    pub(super) fn fail(&mut self, fault: impl FnOnce() -> String) {
        self.fault.get_or_insert_with(fault);
    }

    #[inline]
    pub(super) fn end_statement(&mut self, place: Place) {
        if let Some(fault) = self.fault.take() {
            self.mistakes.record(place, &fault);
        }
    }
}
