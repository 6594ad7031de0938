//! What the code that `lp!` emits calls. None of it is public API.
//!
//! A model of literals is a [`Constant`]. The other two expansions drive a [`Writer`], into either
//! the [`Slots`] of a fixed shape or the growing arrays of a [`Builder`].

mod additions;
mod builder;
mod extremum;
mod key_types;
mod literal;
mod lookup;
mod probe;
mod slots;
mod value;
mod writer;

pub use std::convert::identity;

pub use crate::model::bounds::binary_bounds;
pub use crate::model::comparison::Relation;
pub use crate::model::family::axis::{Axis, Integer, IntegerRange};
pub use crate::model::family::keys::Formula;
pub use crate::model::family::log::KeyLog;
pub use crate::model::family::members::{Members, Run};
pub use crate::model::family::subscript::Parts;
pub use crate::model::helpers::Extremum;
pub use crate::model::names::Block;
pub use crate::model::{Constraint, Expression, Family, Model, Sense, Variable};
pub use builder::{Builder, Gathered};
pub use key_types::KeyOf;
pub use literal::{Arrays, Constant, Literal, LiteralExpression, constraints, variables};
pub use literal::{constraint, variable};
pub use lookup::{AsFamily, or_nothing};
pub use probe::{Probe, fallbacks};
pub use slots::Slots;
pub use value::{
    Bound, Divisor, Factor, Linear, Numeric, OptionalBound, Target, Value, fixed_bounds,
};
pub use writer::Writer;

/// A missing bound.
pub const INFINITY: f64 = f64::INFINITY;
/// What literals such as `f64::INFINITY * 0` fold to.
pub const NAN: f64 = f64::NAN;
