//! The model as its user sees it: handles, expressions, names, and the arrays behind them.

mod algebra;
pub(crate) mod bounds;
pub(crate) mod comparison;
mod edit;
pub(crate) mod expression;
pub(crate) mod family;
pub(crate) mod handle;
pub(crate) mod helpers;
pub(crate) mod integrality;
pub(crate) mod labels;
pub(crate) mod mistake;
pub(crate) mod names;
mod number;
mod operators;
pub(crate) mod pending;
mod read;
mod removed;
mod revise;

use std::borrow::Cow;

pub use bounds::{Bounds, VariableDefinition, variable};
pub use comparison::Comparison;
pub(crate) use comparison::Relation;
pub use expression::{Evaluate, Expression};
pub use family::{Family, FamilyIter};
pub(crate) use handle::Member;
pub use handle::{Constraint, Handle, Variable};
pub(crate) use labels::Labels;
pub use mistake::InvalidModel;
pub use names::Location;
pub use number::Number;
pub(crate) use removed::RemovedRows;

use crate::problem::Problem;
use crate::sparse::Matrix;

use integrality::Integers;
use mistake::Mistakes;
use pending::PendingRows;
use revise::Revisions;

/// The direction of the objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sense {
    /// Smaller is better.
    Minimize,
    /// Larger is better.
    Maximize,
}

impl Sense {
    /// The factor that turns this objective into one to minimise, and back.
    pub(crate) fn sign(self) -> f64 {
        if self == Sense::Maximize { -1.0 } else { 1.0 }
    }
}

/// A linear or integer program, written with `lp!`, read from a file, or built with operators.
///
/// ```
/// # use lp_core::{Model, variable};
/// let mut model = Model::new();
/// let x = model.add_variable(variable().min(0).name("x"));
/// let y = model.add_variable(0.0..=4.0);
/// model.maximize(3 * x + 2 * y);
/// let limit = model.add_constraint((2 * x + y).leq(10).name("limit"));
/// assert_eq!(model.constraint_bounds(limit), (f64::NEG_INFINITY, 10.0));
/// ```
///
/// Building and editing never fail. A mistake in the data, such as a NaN or a handle from another
/// model, comes back from `solve` as an [`InvalidModel`]. A bad number can be mended by another
/// edit, and a bad objective by a new one; any other mistake stays with the model.
///
/// A clone accepts the handles that its original had when it was cloned. Two models are equal when
/// they have the same sense, numbers, integer variables and names. A model prints as algebra,
/// shortened if it is huge; `{:#}` prints all of it.
#[derive(Debug)]
pub struct Model {
    /// Everything but `pending` and `revisions`, and not yet checked for mistakes. Rows are
    /// stored by id, so a removed one keeps its place.
    pub(crate) arrays: Problem<'static>,
    pub(crate) pending: Option<Box<PendingRows>>,
    pub(crate) revisions: Option<Box<Revisions>>,
    pub(crate) integers: Integers,
    pub(crate) sense: Sense,
    /// What a file called the objective. It is kept only to be written again.
    pub(crate) objective_name: Option<Box<str>>,
    pub(crate) labels: Labels,
    /// Whether new handles may carry the identity in `labels`. A clone shares that identity with
    /// its original, and a literal model with every other evaluation of the same `lp!`.
    pub(crate) owns_identity: bool,
    pub(crate) mistakes: Mistakes,
    /// The rows that `set_rhs` made free, with the relation that their bounds no longer show.
    pub(crate) lifted: Cow<'static, [(usize, Relation)]>,
}

impl Model {
    const EMPTY: Self = Self {
        arrays: Problem {
            matrix: Matrix {
                starts: Cow::Borrowed(&[0]),
                indices: Cow::Borrowed(&[]),
                values: Cow::Borrowed(&[]),
            },
            costs: Cow::Borrowed(&[]),
            constant: 0.0,
            column_lower: Cow::Borrowed(&[]),
            column_upper: Cow::Borrowed(&[]),
            row_lower: Cow::Borrowed(&[]),
            row_upper: Cow::Borrowed(&[]),
        },
        pending: None,
        revisions: None,
        integers: Integers::NONE,
        sense: Sense::Minimize,
        objective_name: None,
        labels: Labels::EMPTY,
        owns_identity: false,
        mistakes: Mistakes::NONE,
        lifted: Cow::Borrowed(&[]),
    };

    /// A model with no variables and no constraints, which minimises zero.
    pub const fn new() -> Self {
        Self::EMPTY
    }

    /// A model from finished arrays, whose costs and constant are in the given sense.
    pub(crate) fn from_arrays(
        arrays: Problem<'static>,
        sense: Sense,
        column_names: Vec<String>,
        row_names: Vec<String>,
    ) -> Self {
        let mut model = Self::new();
        model.claim_identity();
        model.labels.columns.push_listed(column_names);
        model.labels.rows.push_listed(row_names);
        debug_assert_eq!(model.labels.columns.len(), arrays.columns());
        debug_assert_eq!(model.labels.rows.len(), arrays.rows());
        model.arrays = arrays;
        model.sense = sense;
        model
    }

    /// The model's arrays, with the costs and constant in the model's own sense.
    pub(crate) fn arrays(&self) -> Result<Problem<'_>, InvalidModel> {
        self.mistakes.report(&self.labels)?;
        mistake::check_size(&self.arrays, self.pending.as_deref())?;
        let arrays = self.unchecked_arrays();
        mistake::check_numbers(&arrays, &self.labels)?;
        self.labels.check_helpers(&arrays, self.sense)?;
        Ok(arrays)
    }

    /// The arrays as they were written, NaNs and all.
    fn unchecked_arrays(&self) -> Problem<'_> {
        let mut arrays = self.arrays.borrowed();
        arrays.matrix = self.merged_matrix();
        self.revise(&mut arrays);
        arrays
    }

    /// The stored matrix plus the pending rows, unless the two are too large to index.
    fn merged_matrix(&self) -> Matrix<'_> {
        match &self.pending {
            Some(pending) if mistake::check_size(&self.arrays, Some(pending)).is_ok() => {
                pending.merged_with(&self.arrays.matrix, self.arrays.columns())
            }
            _ => self.arrays.matrix.borrowed(),
        }
    }

    pub(crate) fn labels(&self) -> Labels {
        self.labels.clone()
    }

    /// Makes sure that no other model gives out the handles that this one is about to.
    pub(crate) fn claim_identity(&mut self) {
        if !self.owns_identity {
            self.labels.renew_identity();
            self.owns_identity = true;
        }
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl Clone for Model {
    fn clone(&self) -> Self {
        Self {
            arrays: self.arrays.clone(),
            pending: self.pending.clone(),
            revisions: self.revisions.clone(),
            integers: self.integers.clone(),
            sense: self.sense,
            objective_name: self.objective_name.clone(),
            labels: self.labels.clone(),
            owns_identity: false,
            mistakes: self.mistakes.clone(),
            lifted: self.lifted.clone(),
        }
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.sense == other.sense
            && self.integers == other.integers
            && self.mistakes == other.mistakes
            && self.unchecked_arrays() == other.unchecked_arrays()
            && self.labels.columns == other.labels.columns
            && (0..self.labels.rows())
                .all(|row| self.labels.row_name(row) == other.labels.row_name(row))
    }
}
