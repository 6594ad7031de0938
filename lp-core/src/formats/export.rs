//! A model made ready for a format: checked, and with names that the format allows.

use std::borrow::Cow;
use std::io::{self, Write};

use super::bound_pair::BoundPair;
use super::draft::NAME_LIMIT;
use super::error::{WriteError, quoted};
use super::text::alias::{self, NameKind};
use super::text::escape::Spelling;
use super::text::number::INFINITE;
use super::warning::{Topic, Warnings};
use crate::model::Sense;
use crate::problem::Problem;

/// The names of the columns or of the rows.
pub(super) struct LegalNames<'m> {
    kind: NameKind,
    original: &'m [Cow<'m, str>],
    legal: Vec<Cow<'m, str>>,
}

impl<'m> LegalNames<'m> {
    pub(super) fn new(
        kind: NameKind,
        original: &'m [Cow<'m, str>],
        spelling: &Spelling,
    ) -> Result<Self, WriteError> {
        if original.len() > spelling.capacity() {
            let cause = format!("its names are too short for so many {}s", kind.word());
            return Err(WriteError::Inexpressible { cause });
        }
        let legal = spelling.escape(original);
        Ok(Self {
            kind,
            original,
            legal,
        })
    }

    /// Such as ``variable `x` ``.
    pub(super) fn describe(&self, index: usize) -> String {
        format!("{} {}", self.kind.word(), quoted(&self.original[index]))
    }

    fn changed(&self) -> impl Iterator<Item = usize> {
        (0..self.legal.len()).filter(|&index| self.legal[index] != self.original[index])
    }

    fn check(
        &self,
        lower: &[f64],
        upper: &[f64],
        warnings: &mut Warnings,
    ) -> Result<(), WriteError> {
        for index in self.changed() {
            warnings.note(Topic::Renamed, None, || {
                let (name, legal) = (self.describe(index), quoted(&self.legal[index]));
                format!("to suit the format, {name} is written as {legal}")
            });
        }
        for (index, (&lower, &upper)) in lower.iter().zip(upper).enumerate() {
            let is_huge = |limit: f64| limit.is_finite() && limit.abs() >= INFINITE;
            let huge = || {
                let name = self.describe(index);
                format!("{name} has a limit of size 1e20 or more, which a file takes for infinity")
            };
            if lower >= INFINITE || upper <= -INFINITE {
                return Err(WriteError::Inexpressible { cause: huge() });
            } else if is_huge(lower) || is_huge(upper) {
                warnings.note(Topic::HugeBound, None, huge);
            }
        }
        Ok(())
    }
}

impl std::ops::Index<usize> for LegalNames<'_> {
    type Output = str;

    fn index(&self, index: usize) -> &str {
        &self.legal[index]
    }
}

pub(super) struct Export<'m> {
    pub(super) arrays: Problem<'m>,
    pub(super) sense: Sense,
    /// A flag for each column, or `None` for a continuous model.
    pub(super) integers: Option<Cow<'m, [bool]>>,
    pub(super) columns: LegalNames<'m>,
    /// The rows, and after them the objective.
    pub(super) rows: LegalNames<'m>,
}

impl Export<'_> {
    /// Refuses what no format can hold, and warns of what will change.
    pub(super) fn check(&self, warnings: &mut Warnings) -> Result<(), WriteError> {
        let Self {
            arrays,
            columns,
            rows,
            ..
        } = self;
        columns.check(&arrays.column_lower, &arrays.column_upper, warnings)?;
        rows.check(&arrays.row_lower, &arrays.row_upper, warnings)
    }

    pub(super) fn objective_name(&self) -> &str {
        &self.rows[self.arrays.rows()]
    }

    pub(super) fn is_integer(&self, column: usize) -> bool {
        self.integers.as_ref().is_some_and(|flags| flags[column])
    }

    /// Whether a column is an integer whose bounds are exactly 0 and 1.
    pub(super) fn is_binary(&self, column: usize) -> bool {
        let binary = BoundPair {
            lower: 0.0,
            upper: 1.0,
        };
        self.is_integer(column) && self.column_bounds(column).is_identical_to(binary)
    }

    pub(super) fn column_bounds(&self, column: usize) -> BoundPair {
        BoundPair {
            lower: self.arrays.column_lower[column],
            upper: self.arrays.column_upper[column],
        }
    }

    pub(super) fn row_limits(&self, row: usize) -> BoundPair {
        BoundPair {
            lower: self.arrays.row_lower[row],
            upper: self.arrays.row_upper[row],
        }
    }

    /// Records the names that were changed, in comments that start with `mark`.
    pub(super) fn write_aliases(&self, out: &mut impl Write, mark: char) -> io::Result<()> {
        for names in [&self.columns, &self.rows] {
            for index in names.changed() {
                let original = &names.original[index];
                if original.len() <= NAME_LIMIT {
                    alias::write(out, mark, names.kind, &names[index], original)?;
                }
            }
        }
        Ok(())
    }
}
