//! MPS, free and fixed.

pub(super) mod basis;
mod bounds;
mod fields;
mod read;
mod records;
mod remark;
mod rows;
mod section;
mod sense_comment;
mod write;

pub(super) use fields::Layout;
pub(super) use read::{read, read_fixed};
pub(super) use sense_comment::obey as obey_sense_comment;
pub(super) use write::{check, spelling, write};

/// Whether `word` opens a section.
pub(super) fn is_heading(word: &str) -> bool {
    section::MpsSection::named(word).is_some()
}

/// Starts a comment that follows a range, and gives the row's far limit to the last bit. Some
/// pairs of limits differ by no `f64`, so the range alone cannot always carry them.
const EXACT_LIMIT: &str = "* exact limit:";
