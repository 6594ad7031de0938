//! The model, solver, analysis and file formats of inline-lp.
//!
//! Depend on the `inline-lp` crate, which adds the `lp!` macro and re-exports everything here.

mod analysis;
mod control;
mod exact;
mod formats;
mod lp;
mod lu;
mod mip;
mod model;
mod pdhg;
mod presolve;
mod problem;
mod reduce;
mod refine;
mod scale;
mod simplex;
mod solution;
mod solve;
mod sparse;
mod verify;

pub use analysis::{Conflict, Segment, Sensitivity, Sweep};
pub use control::{
    ColumnNorm, LimitReason, Method, Options, Phase, Progress, Rule, Stats, UpdateScheme,
};
pub use formats::{Format, ReadError, ReadErrorKind, ReadOptions, Warning, WriteError};
pub use model::{
    Bounds, Comparison, Constraint, Evaluate, Expression, Family, FamilyIter, Handle, InvalidModel,
    Location, Model, Number, Sense, Variable, VariableDefinition, variable,
};
pub use solution::{Basis, Infeasible, Limit, Numerical, Solution, SolveError, Unbounded};
pub use solve::Solver;

#[doc(hidden)]
#[path = "cli.rs"]
pub mod __cli;
#[doc(hidden)]
pub use unlisted::expansion as __private;

/// The compiler's messages spell out the whole path of an item in a hidden module, but not of one
/// that is only re-exported as hidden.
#[path = ""]
mod unlisted {
    pub mod expansion;
}
