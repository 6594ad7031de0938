//! What the library lends to the command line and the benchmarks. It is no part of the public API.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::control::Options;
pub use crate::control::Witness;
use crate::formats::ReadOptions;
pub use crate::formats::{
    check_replaceable, discard_unfinished_files, printable, read_solution, replace_file,
    write_solution,
};
use crate::mip::Feature;
use crate::solution;
pub use crate::solve::salvage;

/// The names of the families of methods that [`without`] can switch off.
pub fn search_features() -> impl Iterator<Item = &'static str> {
    Feature::ALL.iter().map(|&(_, name)| name)
}

/// Options whose integer search does without one family of methods, to measure what that is worth.
pub fn without(mut options: Options, name: &str) -> Option<Options> {
    let &(feature, _) = Feature::ALL.iter().find(|&&(_, known)| known == name)?;
    options.search.disabled |= 1 << feature as u32;
    Some(options)
}

/// Options whose integer search shows each of its points to `witness`.
pub fn witnessed(mut options: Options, witness: Arc<Witness>) -> Options {
    options.search.witness = Some(witness);
    options
}

/// Options under which PuLP's `*SENSE:Maximize` is a comment like any other.
pub fn ignoring_sense_comment(mut options: ReadOptions) -> ReadOptions {
    options.obeys_sense_comment = false;
    options
}

/// `value` as a solution prints it.
pub fn rounded(value: f64) -> String {
    solution::rounded(value)
}

/// Prints as a solution's tables do, after a blank line. With no rows it prints nothing.
pub struct Table<'a> {
    /// For the names, and then for each column of numbers.
    pub headings: &'a [&'a str],
    /// One for each row.
    pub names: &'a [Cow<'a, str>],
    /// A column at a time.
    pub numbers: &'a [&'a [f64]],
}

impl fmt::Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        solution::table(f, self.headings, self.numbers, |row| {
            Cow::Borrowed(&self.names[row])
        })
    }
}
