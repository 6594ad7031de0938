//! Solution files: a value for each variable, by name.
//!
//! We write the form that MIPLIB uses:
//!
//! ```text
//! =obj= 2200
//! chairs 24
//! tables 14
//! ```

use lp_output::printable;

mod read;
mod write;

pub(crate) use write::write_solution;

/// Starts the line that gives the objective.
const OBJECTIVE: &str = "=obj=";

/// A variable's name as a solution file spells it: on one line, with no space around it.
fn spelt(name: &str) -> String {
    printable(name.trim())
}
