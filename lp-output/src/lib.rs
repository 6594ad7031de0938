//! How inline-lp and its commands print names, numbers and tables, and replace files.
//!
//! It is no part of inline-lp's API.

mod replace;
mod table;
mod text;

pub use replace::{check_replaceable, discard_unfinished_files, replace_file};
pub use table::{Noise, Table};
pub use text::{Decimal, Escaped, printable, rounded};
