//! Model files (MPS, fixed and free, and CPLEX LP), solution files and basis files.
//!
//! Reading: `file` unpacks the bytes, `text` decodes them, `mps` or `lp` parses the text into a
//! `draft`, and the draft becomes a `Model`. Writing: `export` checks a model and gives it legal
//! names, `mps` or `lp` prints it, and `file` puts the result in place.

mod bound_pair;
mod draft;
mod error;
mod export;
mod file;
mod format;
mod lp;
mod mps;
mod read;
mod solution;
mod text;
mod warning;
mod write;

pub use error::{ReadError, ReadErrorKind, WriteError};
pub use format::Format;
pub(crate) use mps::basis::{read_basis, write_basis};
pub use read::ReadOptions;
pub(crate) use solution::write_solution;
pub use warning::Warning;
