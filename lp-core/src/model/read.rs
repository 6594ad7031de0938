//! Reading a model back.

use std::borrow::Cow;

use super::mistake::{self, FOREIGN_VARIABLE, Place};
use super::{Constraint, Expression, InvalidModel, Location, Model, Sense, Variable};

/// The name of a handle that belongs to another model.
const FOREIGN: Cow<'static, str> = Cow::Borrowed("(from another model)");

/// A number read through a handle from another model is NaN.
impl Model {
    /// The direction of the objective.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// Every variable, in the order of creation. Those that `lp!` made for `abs`, `max` and `min`
    /// are among them.
    pub fn variables(
        &self,
    ) -> impl ExactSizeIterator<Item = Variable> + DoubleEndedIterator + Clone {
        (0..self.arrays.columns()).map(|column| self.labels.variable(column))
    }

    /// Every constraint, in the order of creation. Those that `lp!` made for `abs`, `max` and `min`
    /// are among them.
    pub fn constraints(
        &self,
    ) -> impl ExactSizeIterator<Item = Constraint> + DoubleEndedIterator + Clone {
        (0..self.labels.rows()).map(|row| self.labels.constraint(row))
    }

    /// A variable's lower and upper bound, infinite where it has none.
    pub fn bounds(&self, variable: Variable) -> (f64, f64) {
        let column = self.labels.column(variable);
        pair(column, &self.arrays.column_lower, &self.arrays.column_upper)
    }

    /// The lower and upper limit on the sum of a constraint's variable terms.
    pub fn constraint_bounds(&self, constraint: Constraint) -> (f64, f64) {
        let row = self.labels.id_of(constraint);
        pair(row, &self.arrays.row_lower, &self.arrays.row_upper)
    }

    /// A variable's coefficient in the objective.
    pub fn cost(&self, variable: Variable) -> f64 {
        let column = self.labels.column(variable);
        column.map_or(f64::NAN, |column| self.arrays.costs[column])
    }

    /// The objective as an expression, constant included.
    pub fn objective(&self) -> Expression {
        let terms = self.variables().zip(self.arrays.costs.iter().copied());
        let terms = terms.filter(|&(_, cost)| cost != 0.0);
        Expression::from_terms(terms.collect(), self.arrays.constant)
    }

    /// The constant term of the objective.
    pub fn objective_constant(&self) -> f64 {
        self.arrays.constant
    }

    /// Every nonzero coefficient of the constraints, by variable and then by constraint.
    pub fn coefficients(&self) -> impl Iterator<Item = (Constraint, Variable, f64)> {
        let matrix = self.unchecked_arrays().matrix;
        let mut column = 0;
        (0..matrix.nonzeros()).map(move |slot| {
            while matrix.starts[column + 1] as usize <= slot {
                column += 1;
            }
            let constraint = self.labels.constraint(matrix.indices[slot] as usize);
            (
                constraint,
                self.labels.variable(column),
                matrix.values[slot],
            )
        })
    }

    /// A variable's name, with its key: `ship[Seattle, Chicago]`. One that was given no name is
    /// called `v` and its index.
    pub fn variable_name(&self, variable: Variable) -> Cow<'_, str> {
        let column = self.labels.column(variable);
        column.map_or(FOREIGN, |column| self.labels.column_name(column))
    }

    /// A constraint's name, with its key: `supply[Seattle]`. One that was given no name is called
    /// `c` and its index.
    pub fn constraint_name(&self, constraint: Constraint) -> Cow<'_, str> {
        let id = self.labels.id_of(constraint);
        id.map_or(FOREIGN, |id| self.labels.rows.get(id))
    }

    /// The variable with this name.
    ///
    /// A name that `lp!` gave finds nothing if another variable has it too, as when two blocks
    /// both declare `x`: use the handles that the blocks return. Of several variables that were all
    /// named with [`name`](super::VariableDefinition::name), this finds the first.
    pub fn variable_by_name(&self, name: &str) -> Option<Variable> {
        let column = self.labels.columns.find(name, |_| true)?;
        Some(self.labels.variable(column))
    }

    /// The constraint with this name, by the rules of [`Model::variable_by_name`].
    pub fn constraint_by_name(&self, name: &str) -> Option<Constraint> {
        let remains = |id| !self.labels.removed.contains(id);
        let id = self.labels.rows.find(name, remains)?;
        Some(self.labels.constraint_with_id(id))
    }

    /// The file and line that wrote a constraint, if it came from `lp!`.
    pub fn constraint_location(&self, constraint: Constraint) -> Option<Location> {
        self.labels.rows.location(self.labels.id_of(constraint)?)
    }

    /// A second objective as a cost for each column and a constant, all finite. An error blames
    /// `user`, the name of the public method that was given the expression.
    pub(crate) fn dense_costs(
        &self,
        objective: &Expression,
        user: &'static str,
    ) -> Result<(Vec<f64>, f64), InvalidModel> {
        let place = Place::Named(user);
        let foreign = || InvalidModel::at(place, FOREIGN_VARIABLE, &self.labels);
        let costs = self.dense(objective).ok_or_else(foreign)?;
        mistake::check_objective(&costs, objective.constant(), place, &self.labels)?;
        Ok((costs, objective.constant()))
    }

    /// The coefficient of each column, unless a variable is from another model.
    pub(super) fn dense(&self, expression: &Expression) -> Option<Vec<f64>> {
        let mut coefficients = vec![0.0; self.arrays.columns()];
        for (variable, coefficient) in expression.written() {
            coefficients[self.labels.column(variable)?] += coefficient;
        }
        Some(coefficients)
    }
}

fn pair(index: Option<usize>, lower: &[f64], upper: &[f64]) -> (f64, f64) {
    index.map_or((f64::NAN, f64::NAN), |index| (lower[index], upper[index]))
}
