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
//! The [manual] has [models to copy](manual::recipes), and pages on
//! [integer variables](manual::integers), [explaining an answer](manual::analysis) and
//! [files](manual::formats).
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

// The first definition of a link wins, so these replace the page's own, which name files.
/// [recipes]: manual::recipes
/// [integers]: manual::integers
/// [expansion]: manual::expansion
///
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

/// The manual. Its page on the language is that of [`lp!`].
///
/// These modules hold no code, and exist only in the documentation.
#[cfg(any(doc, doctest))]
pub mod manual {
    /// Makes a module of each page, so that rustdoc shows it and tests its examples. The pages link
    /// to each other's Markdown files, and the script points those links at the modules instead.
    macro_rules! pages {
        ($($name:ident: $file:literal,)*) => {$(
            #[doc = include_str!(concat!("../docs/", $file))]
            #[doc = r#"
<script>
for (const link of document.querySelectorAll(".docblock a[href]")) {
    const [, page, anchor] = link.getAttribute("href").match(/^([a-z-]+)\.md(.*)/) ?? [];
    if (page === "language") link.href = `../../macro.lp.html${anchor}`;
    else if (page) link.href = `../${page.replaceAll("-", "_")}/index.html${anchor}`;
}
</script>"#]
            pub mod $name {}
        )*};
    }

    pages! {
        algorithm: "algorithm.md",
        analysis: "analysis.md",
        benchmarks: "benchmarks.md",
        checks: "checks.md",
        cli: "cli.md",
        expansion: "expansion.md",
        formats: "formats.md",
        integers: "integers.md",
        other_tools: "other-tools.md",
        presolve: "presolve.md",
        recipes: "recipes.md",
    }
}
