//! What steers a solve and what it reports as it runs: options, limits, progress and statistics.

mod deadline;
mod monitor;
mod options;
mod progress;
mod rule;
mod search;
mod stats;
mod witness;

pub(crate) use deadline::Deadline;
pub(crate) use monitor::{Iteration, Monitor};
pub use options::Options;
pub(crate) use progress::relative_gap;
pub use progress::{LimitReason, Phase, Progress};
pub use rule::{ColumnNorm, Method, Rule, UpdateScheme};
pub use stats::Stats;
pub use witness::Witness;

/// A result, unless a limit of the solve came first.
pub(crate) type Limited<T> = Result<T, LimitReason>;
