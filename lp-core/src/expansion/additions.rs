//! `+=` and `-=`, which add terms to a row or objective that is already written.

use super::builder::Builder;
use super::value::Value;
use super::writer::Writer;
use crate::model::Constraint;
use crate::model::handle::Member;
use crate::model::mistake::{Place, stray_constraint};

impl Writer<'_, Builder> {
    /// Ends `constraint += …`, for a constraint of this `lp!`.
    #[inline]
    pub fn add_to_own<K>(&mut self, constraint: Constraint, value: Value<K>) {
        let row = (constraint != *Constraint::MISSING).then_some(constraint.index());
        self.add_to_row(row, value.0);
    }

    /// Ends `constraint += …`, for a constraint that the model had before.
    pub fn add_to<K>(&mut self, constraint: Constraint, value: Value<K>) {
        let row = self.model.labels.id_of(constraint);
        if row.is_none() {
            let fault = stray_constraint(constraint, &self.model.labels);
            self.fail(|| fault.to_owned());
        }
        self.add_to_row(row, value.0);
    }

    #[inline]
    fn add_to_row(&mut self, row: Option<usize>, constant: f64) {
        let Some(row) = row else {
            self.take_terms().for_each(drop);
            return self.end_statement(Place::Named("+="));
        };
        self.terms.end_row(row);
        if constant != 0.0 {
            self.sink.shifts.push((row, constant));
        }
        self.end_statement(Place::Row(row));
    }

    /// Ends `objective += …`.
    pub fn add_to_objective<K>(&mut self, value: Value<K>) {
        let costs: Vec<_> = self.take_terms().collect();
        self.sink.extra_costs.extend(costs);
        *self.sink.constant.get_or_insert(self.model.arrays.constant) += value.0;
        self.end_statement(Place::Objective);
    }
}
