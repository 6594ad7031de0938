//! Models that are finished at compile time.

use std::borrow::Cow;
use std::marker::PhantomData;

use crate::model::expression::Terms;
use crate::model::integrality::Integers;
use crate::model::labels::LITERAL_IDENTITY;
use crate::model::mistake::Mistakes;
use crate::model::names::{Block, Names};
use crate::model::{Constraint, Expression, Labels, Model, RemovedRows, Sense, Variable};
use crate::problem::Problem;
use crate::sparse::Matrix;

/// The finished column-major arrays of a model.
#[expect(
    missing_docs,
    reason = "the fields are those of `Problem` and `Labels`"
)]
pub struct Arrays {
    pub identity: u32,
    pub sense: Sense,
    pub constant: f64,
    pub costs: &'static [f64],
    pub column_lower: &'static [f64],
    pub column_upper: &'static [f64],
    pub integers: &'static [bool],
    pub row_lower: &'static [f64],
    pub row_upper: &'static [f64],
    pub starts: &'static [u32],
    pub indices: &'static [u32],
    pub values: &'static [f64],
    pub column_names: &'static [Block],
    pub row_names: &'static [Block],
}

/// The terms and constant of a named expression.
pub type LiteralExpression = (&'static [(Variable, f64)], f64);

/// A type that stands for some static data.
pub trait Literal<T: 'static> {
    /// The data.
    const DATA: &'static T;
}

/// Makes values from static data.
///
/// They are constants and not `const fn`s so that the compiler can see that they own nothing.
/// Only then may `static M: Model = lp! { … }.model;` drop the rest of the macro's value.
pub struct Constant<L>(PhantomData<L>);

impl<L: Literal<Arrays>> Constant<L> {
    /// The model.
    pub const MODEL: Model = Model {
        arrays: Problem {
            matrix: Matrix {
                starts: Cow::Borrowed(L::DATA.starts),
                indices: Cow::Borrowed(L::DATA.indices),
                values: Cow::Borrowed(L::DATA.values),
            },
            costs: Cow::Borrowed(L::DATA.costs),
            constant: L::DATA.constant,
            column_lower: Cow::Borrowed(L::DATA.column_lower),
            column_upper: Cow::Borrowed(L::DATA.column_upper),
            row_lower: Cow::Borrowed(L::DATA.row_lower),
            row_upper: Cow::Borrowed(L::DATA.row_upper),
        },
        pending: None,
        revisions: None,
        integers: Integers(Cow::Borrowed(L::DATA.integers)),
        sense: L::DATA.sense,
        objective_name: None,
        labels: Labels {
            identity: L::DATA.identity | LITERAL_IDENTITY,
            ancestors: Cow::Borrowed(&[]),
            removed: RemovedRows::NONE,
            helpers: None,
            columns: Names {
                letter: Names::NO_COLUMNS.letter,
                len: L::DATA.costs.len(),
                blocks: Cow::Borrowed(L::DATA.column_names),
            },
            rows: Names {
                letter: Names::NO_ROWS.letter,
                len: L::DATA.row_lower.len(),
                blocks: Cow::Borrowed(L::DATA.row_names),
            },
        },
        owns_identity: false,
        mistakes: Mistakes::NONE,
        lifted: Cow::Borrowed(&[]),
    };
}

impl<L: Literal<LiteralExpression>> Constant<L> {
    /// The expression.
    pub const EXPRESSION: Expression = Expression {
        terms: Terms::Literal(L::DATA.0),
        constant: L::DATA.1,
    };
}

macro_rules! literal_handles {
    ($($handle:ident $one:ident $many:ident)*) => {$(
        /// A handle into the literal model with this identity.
        pub const fn $one(identity: u32, index: u32) -> $handle {
            let model = identity | LITERAL_IDENTITY;
            $handle { model, index }
        }

        /// `N` consecutive handles into the literal model with this identity.
        pub const fn $many<const N: usize>(identity: u32, first: u32) -> [$handle; N] {
            let mut handles = [$one(identity, first); N];
            let mut position = 0;
            while position < N {
                handles[position].index += position as u32;
                position += 1;
            }
            handles
        }
    )*};
}

literal_handles!(Variable variable variables Constraint constraint constraints);
