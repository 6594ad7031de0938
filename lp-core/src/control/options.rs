//! The settings of a solve.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::search::SearchOptions;
use super::{ColumnNorm, Method, Progress, Rule, UpdateScheme};
use crate::problem::tolerance::{LOOSEST, TIGHTEST, Tolerances, USUAL};

/// The settings of a solve: its limits, the gap to accept, and the number of threads.
///
/// Start from `Options::default()`, chain what differs, and pass the result to
/// [`Model::solve_with`](crate::Model::solve_with). By default a solve has no limit, seeks the
/// optimum and uses one thread.
///
/// ```
/// # use lp_core::Options;
/// use std::time::Duration;
///
/// let options = Options::default()
///     .time_limit(Duration::from_secs(10))
///     .gap(0.01)
///     .threads(4);
/// ```
///
/// | To | Call |
/// | --- | --- |
/// | stop at a limit | [`time_limit`](Self::time_limit), [`iteration_limit`](Self::iteration_limit), [`node_limit`](Self::node_limit) |
/// | accept an integer point that is nearly the best | [`gap`](Self::gap) |
/// | use more cores in an integer search | [`threads`](Self::threads) |
/// | start an integer search from a known point | [`start`](Self::start) |
/// | watch or cancel a solve | [`on_progress`](Self::on_progress) |
///
/// The other methods change how the solver works, and are rarely needed.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) rule: Rule,
    pub(crate) column_norm: ColumnNorm,
    pub(crate) update_scheme: UpdateScheme,
    pub(crate) seed: u64,
    pub(crate) presolve: bool,
    pub(crate) scaling: bool,
    pub(crate) partial_pricing: bool,
    pub(crate) perturbation: bool,
    pub(crate) feasibility_tolerance: f64,
    pub(crate) optimality_tolerance: f64,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) iteration_limit: Option<u64>,
    pub(crate) callback: Option<Callback>,
    pub(crate) search: SearchOptions,
}

#[derive(Clone)]
pub(crate) struct Callback(pub(crate) Arc<ProgressFn>);

type ProgressFn = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::default(),
            rule: Rule::default(),
            column_norm: ColumnNorm::default(),
            update_scheme: UpdateScheme::default(),
            seed: 0,
            presolve: true,
            scaling: true,
            partial_pricing: true,
            perturbation: true,
            feasibility_tolerance: USUAL,
            optimality_tolerance: USUAL,
            time_limit: None,
            iteration_limit: None,
            callback: None,
            search: SearchOptions::default(),
        }
    }
}

impl Options {
    /// Stops with [`SolveError::Limit`](crate::SolveError::Limit) after this long. Default: no limit.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self {
            time_limit: Some(limit),
            ..self
        }
    }

    /// Stops with [`SolveError::Limit`](crate::SolveError::Limit) rather than go past this many
    /// iterations. Default: no limit.
    pub fn iteration_limit(self, limit: u64) -> Self {
        Self {
            iteration_limit: Some(limit),
            ..self
        }
    }

    /// Stops an integer search with [`SolveError::Limit`](crate::SolveError::Limit) rather than go
    /// past this many nodes. The root is the first. Default: no limit.
    pub fn node_limit(mut self, limit: u64) -> Self {
        self.search.node_limit = Some(limit);
        self
    }

    /// Accepts a point of an integer model once no other can be better by more than this share of
    /// its objective: `0.01` is 1%. The objective's constant does not count. Default: 0, which
    /// asks for the optimum. A negative or NaN gap is taken as 0.
    pub fn gap(mut self, gap: f64) -> Self {
        self.search.gap = gap.max(0.0);
        self
    }

    /// How many threads search the tree of an integer model; 0 for one on each core. The same seed
    /// and number give the same result. Default: 1, which starts no thread.
    pub fn threads(mut self, threads: usize) -> Self {
        self.search.threads = threads;
        self
    }

    /// Calls `callback` after every iteration, and again during long work between two. Returning
    /// `ControlFlow::Break(())` cancels the solve, which then ends with
    /// [`SolveError::Limit`](crate::SolveError::Limit). A callback that borrows the caller's data
    /// goes to [`Model::solve_watching`](crate::Model::solve_watching) instead.
    ///
    /// ```
    /// # use lp_core::Options;
    /// use std::ops::ControlFlow;
    ///
    /// let options = Options::default().on_progress(|progress| {
    ///     if progress.iterations % 1000 == 0 {
    ///         eprintln!("{:>8} {}", progress.iterations, progress.objective);
    ///     }
    ///     ControlFlow::Continue(())
    /// });
    /// ```
    pub fn on_progress(
        self,
        callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self {
            callback: Some(Callback(Arc::new(callback))),
            ..self
        }
    }

    /// Seeds the solver's random choices. The same model and seed give the same pivots.
    /// Default: 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How far an answer may violate a bound or constraint, relative to the size of its terms.
    /// Default: 1e-7. Values are held between 1e-11 and 1e-3, and NaN changes nothing.
    pub fn feasibility_tolerance(self, tolerance: f64) -> Self {
        Self {
            feasibility_tolerance: usable(tolerance, self.feasibility_tolerance),
            ..self
        }
    }

    /// How far a reduced cost may have the wrong sign, relative to the size of its terms.
    /// Default: 1e-7. Values are held between 1e-11 and 1e-3, and NaN changes nothing.
    pub fn optimality_tolerance(self, tolerance: f64) -> Self {
        Self {
            optimality_tolerance: usable(tolerance, self.optimality_tolerance),
            ..self
        }
    }

    /// The simplex method that a solve starts with. Default: [`Method::Auto`].
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The rule that chooses the entering column. Default: [`Rule::Parametric`].
    pub fn rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// The norm that [`Rule::Parametric1988`] uses. Default: Euclidean.
    pub fn column_norm(self, column_norm: ColumnNorm) -> Self {
        Self {
            column_norm,
            ..self
        }
    }

    /// How [`Rule::Parametric1988`] updates its second cost row. Default: from the pivot row.
    pub fn update_scheme(self, update_scheme: UpdateScheme) -> Self {
        Self {
            update_scheme,
            ..self
        }
    }

    /// Whether to simplify the model before solving it. Default: on.
    pub fn presolve(self, presolve: bool) -> Self {
        Self { presolve, ..self }
    }

    /// Whether to scale rows and columns before solving. Default: on.
    pub fn scaling(self, scaling: bool) -> Self {
        Self { scaling, ..self }
    }

    /// Whether [`Rule::Parametric`] and [`Rule::SteepestEdge`] may work with only some of the
    /// columns or rows at a time, and start a costly solve again from a PDHG estimate. Turn it off to
    /// compare rules on equal terms: [`Method::Auto`] then means the primal method. Default: on.
    pub fn partial_pricing(self, partial_pricing: bool) -> Self {
        Self {
            partial_pricing,
            ..self
        }
    }

    /// Whether the dual method may change the costs a little, at random, so that it seldom stalls.
    /// Without that the parametric rule alone ends every stall, in the LPs of an integer search
    /// too. Default: on.
    pub fn perturbation(self, perturbation: bool) -> Self {
        Self {
            perturbation,
            ..self
        }
    }

    pub(crate) fn tolerances(&self) -> Tolerances {
        Tolerances {
            primal: self.feasibility_tolerance,
            dual: self.optimality_tolerance,
        }
    }
}

fn usable(tolerance: f64, current: f64) -> f64 {
    if tolerance.is_nan() {
        current
    } else {
        tolerance.clamp(TIGHTEST, LOOSEST)
    }
}
