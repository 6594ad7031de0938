//! Linear and integer programming written as algebra inside Rust.
//!
//! [`lp!`] compiles a model, and a pure-Rust solver finds the best values and checks them.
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
//! Write `var trucks >= 0: integer;` for a whole number, or `var open: binary;` for 0 or 1.
//!
//! | To | See |
//! | --- | --- |
//! | learn the language | [`lp!`] |
//! | build a model with operators, edit it, or read it from a file | [`Model`] |
//! | read the answer, or learn why there is none | [`Solution`], [`SolveError`] |
//! | set a time limit, a gap or the number of threads | [`Options`] |
//! | explain an answer | [`Model::conflict`], [`Model::sensitivity`], [`Model::sweep`] |
//!
//! The manual is in the `docs` folder of this package.
//!
//! # Debug builds
//!
//! Without `--release` the solver is several times slower. To optimise it in debug builds too, add
//! this to the `Cargo.toml` at the root of your workspace:
//!
//! ```toml
//! [profile.dev.package.lp-core]
//! opt-level = 3
//! ```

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
#[doc = include_str!("../docs/integers.md")]
struct IntegersPage;

#[cfg(doctest)]
#[doc = include_str!("../docs/expansion.md")]
struct ExpansionPage;
