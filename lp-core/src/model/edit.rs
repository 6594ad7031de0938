//! Building and changing a model.

use super::comparison::Relation;
use super::mistake::{self, FOREIGN_VARIABLE, Place};
use super::pending::{self, PendingRows};
use super::{Bounds, Comparison, Constraint, Expression, Model, Number, Sense, Variable};

impl Model {
    /// Adds a variable with the given bounds: `0..`, `0.0..=4.5`, `..` for a free one, or
    /// [`variable()`](super::variable)`.min(0).name("x")`.
    pub fn add_variable(&mut self, bounds: impl Bounds) -> Variable {
        self.claim_identity();
        let definition = bounds.definition();
        let arrays = &mut self.arrays;
        arrays.costs.to_mut().push(0.0);
        arrays.column_lower.to_mut().push(definition.lower);
        arrays.column_upper.to_mut().push(definition.upper);
        let end = arrays.matrix.nonzeros() as u32;
        arrays.matrix.starts.to_mut().push(end);
        if definition.is_integer() {
            self.integers.insert(arrays.columns() - 1);
        }
        self.labels.columns.push(definition.name);
        self.labels.variable(arrays.columns() - 1)
    }

    /// Adds a variable with its cost and its coefficients in existing constraints, as column
    /// generation does.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let x = model.add_variable(0..);
    /// let demand = model.add_constraint(x.geq(10));
    /// let y = model.add_column(0.., 1.5, [(demand, 2)]);
    /// assert_eq!(model.coefficients().last(), Some((demand, y, 2.0)));
    /// ```
    pub fn add_column<N: Number>(
        &mut self,
        bounds: impl Bounds,
        cost: impl Number,
        entries: impl IntoIterator<Item = (Constraint, N)>,
    ) -> Variable {
        let variable = self.add_variable(bounds);
        self.set_cost(variable, cost);
        let mut column = Vec::new();
        for (constraint, coefficient) in entries {
            if let Some(row) = self.own_row(constraint, Place::Column(variable.index())) {
                column.push((row as u32, coefficient.as_f64()));
            }
        }
        let matrix = &mut self.arrays.matrix;
        for (row, coefficient) in pending::totals(&mut column) {
            matrix.indices.to_mut().push(row);
            matrix.values.to_mut().push(coefficient);
        }
        matrix.starts.to_mut()[variable.index() + 1] = matrix.nonzeros() as u32;
        variable
    }

    /// Adds a constraint, such as `(2 * x + y).leq(10)`, in time proportional to its length.
    pub fn add_constraint(&mut self, comparison: Comparison) -> Constraint {
        self.claim_identity();
        let row = self.arrays.rows();
        let pending = self.pending.get_or_insert_default();
        for (variable, coefficient) in comparison.terms.written() {
            match self.labels.column(variable) {
                Some(column) => pending.push(column as u32, coefficient),
                None => self.mistakes.record(Place::Row(row), FOREIGN_VARIABLE),
            }
        }
        pending.end_row(row);
        self.arrays.row_lower.to_mut().push(comparison.bounds.0);
        self.arrays.row_upper.to_mut().push(comparison.bounds.1);
        self.labels.rows.push(comparison.name);
        self.labels.constraint_with_id(row)
    }

    /// Adds coefficients to existing rows, in columns that the matrix may not have yet.
    pub(crate) fn add_coefficients(&mut self, mut more: PendingRows) {
        if let Some(revisions) = &mut self.revisions {
            revisions.add(&more);
        }
        if let Some(mut pending) = self.pending.take() {
            pending.append(more);
            more = *pending;
        }
        let width = self.arrays.columns();
        let fits = mistake::check_size(&self.arrays, Some(&more)).is_ok();
        let matrix = &mut self.arrays.matrix;
        // Merging only once the pending rows are as large as the matrix keeps the cost amortised.
        if fits && more.len() >= matrix.nonzeros() + matrix.lines() {
            more.entries.shrink_to_fit();
            *matrix = more.merged_with(matrix, width);
            return;
        }
        if matrix.lines() < width {
            let end = matrix.nonzeros() as u32;
            matrix.starts.to_mut().resize(width + 1, end);
        }
        self.pending = (more.len() > 0).then(|| Box::new(more));
    }

    /// Makes `objective` the one to minimise, in place of any other.
    pub fn minimize(&mut self, objective: impl Into<Expression>) {
        self.set_objective(Sense::Minimize, &objective.into());
    }

    /// Makes `objective` the one to maximise, in place of any other.
    pub fn maximize(&mut self, objective: impl Into<Expression>) {
        self.set_objective(Sense::Maximize, &objective.into());
    }

    fn set_objective(&mut self, sense: Sense, objective: &Expression) {
        self.sense = sense;
        self.mistakes.forget_objective();
        self.arrays.constant = objective.constant() + 0.0;
        match self.dense(objective) {
            Some(costs) => self.arrays.costs = costs.into(),
            None => self.mistakes.record(Place::Objective, FOREIGN_VARIABLE),
        }
    }

    /// Changes a variable's coefficient in the objective.
    pub fn set_cost(&mut self, variable: Variable, cost: impl Number) {
        if let Some(column) = self.own_column(variable, Place::Named("set_cost")) {
            self.arrays.costs.to_mut()[column] = cost.as_f64();
        }
    }

    /// Replaces both bounds of a variable. An integer variable stays one, and a definition that
    /// says `integer` or `binary` makes one.
    pub fn set_bounds(&mut self, variable: Variable, bounds: impl Bounds) {
        if let Some(column) = self.own_column(variable, Place::Named("set_bounds")) {
            let bounds = bounds.definition();
            self.arrays.column_lower.to_mut()[column] = bounds.lower;
            self.arrays.column_upper.to_mut()[column] = bounds.upper;
            if bounds.is_integer() {
                self.integers.insert(column);
            }
        }
    }

    /// Replaces both limits on the sum of a constraint's variable terms.
    pub fn set_constraint_bounds(&mut self, constraint: Constraint, bounds: impl Bounds) {
        if let Some(row) = self.own_row(constraint, Place::Named("set_constraint_bounds")) {
            let bounds = bounds.definition();
            self.take_lifted(row);
            self.set_row_bounds(row, (bounds.lower, bounds.upper));
        }
    }

    /// Changes a constraint's right-hand side: the number that stands alone once the variables
    /// are on the left and the constants on the right. Of `a <= … <= b` it changes `b`,
    /// unless the two are equal, which makes the constraint an equation.
    ///
    /// An infinite value lifts an inequality until the next call. A constraint that never had a
    /// finite side needs [`set_constraint_bounds`](Self::set_constraint_bounds).
    pub fn set_rhs(&mut self, constraint: Constraint, value: impl Number) {
        const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
        let Some(row) = self.own_row(constraint, Place::Named("set_rhs")) else {
            return;
        };
        let (lower, upper) = self.constraint_bounds(constraint);
        let relation = match (lower == FREE.0, upper == FREE.1) {
            (true, true) => self.take_lifted(row),
            (true, false) => Some(Relation::AtMost),
            (false, true) => Some(Relation::AtLeast),
            _ if lower == upper || (lower.is_nan() && upper.is_nan()) => Some(Relation::Equal),
            _ => return self.set_row_bounds(row, (lower, value.as_f64())),
        };
        let Some(relation) = relation else {
            let fault = "has no right-hand side for `set_rhs`: use `set_constraint_bounds`";
            return self.mistakes.record(Place::Row(row), fault);
        };
        let bounds = relation.bounds(value.as_f64());
        if bounds == FREE {
            self.lifted.to_mut().push((row, relation));
        }
        self.set_row_bounds(row, bounds);
    }

    pub(super) fn take_lifted(&mut self, row: usize) -> Option<Relation> {
        let position = self.lifted.iter().position(|lifted| lifted.0 == row)?;
        Some(self.lifted.to_mut().swap_remove(position).1)
    }

    pub(crate) fn set_row_bounds(&mut self, row: usize, (lower, upper): (f64, f64)) {
        self.arrays.row_lower.to_mut()[row] = lower;
        self.arrays.row_upper.to_mut()[row] = upper;
    }

    pub(super) fn own_column(&mut self, variable: Variable, user: Place) -> Option<usize> {
        let column = self.labels.column(variable);
        if column.is_none() {
            self.mistakes.record(user, FOREIGN_VARIABLE);
        }
        column
    }

    /// The id of a constraint's row, which is where the model stores it.
    pub(super) fn own_row(&mut self, constraint: Constraint, user: Place) -> Option<usize> {
        let row = self.labels.id_of(constraint);
        if row.is_none() {
            let fault = mistake::stray_constraint(constraint, &self.labels);
            self.mistakes.record(user, fault);
        }
        row
    }
}
