//! Linear and integer programming written as algebra inside Rust.
//!
//! [`lp!`] compiles a model, and a pure-Rust simplex solves it and checks the answer.
//!
//! ```
//! use inline_lp::lp;
//!
//! let shop = lp! {
//!     var chairs >= 0;
//!     var 0 <= tables <= 40;
//!     maximize 45 * chairs + 80 * tables;
//!     wood: 5 * chairs + 20 * tables <= 400;
//!     labour: 10 * chairs + 15 * tables <= 450;
//! };
//! let best = shop.solve()?;
//! assert!((best.objective() - 2200.0).abs() < 1e-9);
//! assert!((best.value(shop.chairs) - 24.0).abs() < 1e-9);
//! assert!((best.dual(shop.wood) - 1.0).abs() < 1e-9);
//! # Ok::<(), inline_lp::SolveError>(())
//! ```
//!
//! A [`Model`] can also be built with operators or read from a file. Solving gives a [`Solution`],
//! or a [`SolveError`] with its evidence.

#[doc(hidden)]
pub use lp_core::__private;
pub use lp_core::{
    Basis, Bounds, ColumnNorm, Comparison, Conflict, Constraint, Evaluate, Expression, Family,
    FamilyIter, Format, Handle, Infeasible, InvalidModel, Limit, LimitReason, Location, Method,
    Model, Number, Numerical, Options, Phase, Progress, ReadError, ReadErrorKind, ReadOptions,
    Rule, Segment, Sense, Sensitivity, Solution, SolveError, Solver, Stats, Sweep, Unbounded,
    UpdateScheme, Variable, VariableDefinition, Warning, WriteError, variable,
};
#[doc(hidden)]
pub use lp_macros::lp as __lp;

#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! lp {
    // A procedural macro cannot learn what the user has named this crate, but `$crate` knows.
    ($($model:tt)*) => {
        $crate::__lp! { $crate $($model)* }
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/formats.md")]
struct FormatsPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/analysis.md")]
struct AnalysisPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/recipes.md")]
struct RecipesPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/expansion.md")]
struct ExpansionPage;
