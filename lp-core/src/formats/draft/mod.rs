//! A model while it is being read, in either format.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::formats::bound_pair::BoundPair;
use crate::formats::error::{ReadErrorKind, quoted};
use crate::formats::text::alias::{Aliases, NameKind};
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::{Topic, Warnings};
use crate::model::{Model, Sense};
use crate::problem::Problem;
use crate::sparse::Matrix;

/// The longest name that is read, in bytes. Other tools stop at 255.
pub(in crate::formats) const NAME_LIMIT: usize = 4096;

#[derive(Clone, Copy, Default)]
pub(in crate::formats) struct DraftColumn<'t> {
    pub(in crate::formats) cost: f64,
    pub(in crate::formats) lower: Option<f64>,
    /// The upper bound, and the piece of text that gave it.
    pub(in crate::formats) upper: Option<(f64, &'t str)>,
    pub(in crate::formats) integer: bool,
}

impl<'t> DraftColumn<'t> {
    pub(in crate::formats) fn bounds(&self) -> BoundPair {
        BoundPair {
            lower: self.lower.unwrap_or(0.0),
            upper: self.upper.map_or(f64::INFINITY, |(upper, _)| upper),
        }
    }

    /// Sets the bounds that are given, as `piece` of the text says.
    pub(in crate::formats) fn bound(
        &mut self,
        lower: Option<f64>,
        upper: Option<f64>,
        piece: &'t str,
    ) -> Parsed<()> {
        self.lower = lower.or(self.lower);
        self.upper = upper.map(|upper| (upper, piece)).or(self.upper);
        self.bounds().attainable(piece).map(drop)
    }

    /// The text of an upper bound below zero, if no lower bound goes with it.
    pub(in crate::formats) fn lone_negative_upper(&self) -> Option<&'t str> {
        let (upper, piece) = self.upper?;
        (upper < 0.0 && self.lower.is_none()).then_some(piece)
    }
}

pub(in crate::formats) struct DraftRow<'t> {
    pub(in crate::formats) name: Option<&'t str>,
    pub(in crate::formats) limits: BoundPair,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Coefficient {
    pub(in crate::formats) row: u32,
    pub(in crate::formats) column: u32,
    pub(in crate::formats) value: f64,
}

/// Every name in it is a slice of the text, which lives for `'t`.
pub(in crate::formats) struct Draft<'t> {
    pub(in crate::formats) sense: Sense,
    pub(in crate::formats) objective_name: Option<&'t str>,
    pub(in crate::formats) constant: f64,
    pub(in crate::formats) columns: IndexMap<&'t str, DraftColumn<'t>>,
    pub(in crate::formats) rows: Vec<DraftRow<'t>>,
    /// In any order. Entries in the same place add up.
    pub(in crate::formats) entries: Vec<Coefficient>,
    /// Whether entries in the same place deserve a warning.
    pub(in crate::formats) repeats_are_suspect: bool,
    pub(in crate::formats) aliases: Aliases<'t>,
    pub(in crate::formats) warnings: Warnings,
    relax: bool,
}

impl<'t> Draft<'t> {
    pub(in crate::formats) fn new(relax: bool) -> Self {
        Self {
            sense: Sense::Minimize,
            objective_name: None,
            constant: 0.0,
            columns: IndexMap::new(),
            rows: Vec::new(),
            entries: Vec::new(),
            repeats_are_suspect: false,
            aliases: Aliases::default(),
            warnings: Warnings::default(),
            relax,
        }
    }

    /// The index of the column called `name`, which is added if it is new.
    pub(in crate::formats) fn column(&mut self, name: &'t str) -> Parsed<usize> {
        let entry = self.columns.entry(within_limit(name)?);
        let index = entry.index();
        entry.or_default();
        Ok(index)
    }

    pub(in crate::formats) fn add_entry(&mut self, row: usize, column: usize, value: f64) {
        if value != 0.0 {
            // `finish` refuses a model whose indices do not fit.
            let (row, column) = (row as u32, column as u32);
            self.entries.push(Coefficient { row, column, value });
        }
    }

    /// Takes note that `piece` of the text makes a column integer.
    pub(in crate::formats) fn declare_integer(&mut self, column: usize, piece: &str) {
        let (name, column) = self.columns.get_index_mut(column).expect("a known column");
        if !std::mem::replace(&mut column.integer, true) && self.relax {
            self.warnings.note(Topic::Relaxed, Some(piece), || {
                format!("integer variable {} is read as continuous", quoted(name))
            });
        }
    }

    /// Warns of names whose spelling rests on a guess at the code page.
    pub(in crate::formats) fn doubt_spelling(&mut self) {
        let rows = self.rows.iter().filter_map(|row| row.name);
        let names = rows.chain(self.columns.keys().copied());
        for name in names.filter(|name| !name.is_ascii()) {
            self.warnings.note(Topic::CodePage, Some(name), || {
                let name = quoted(name);
                format!("the file is not UTF-8, so the name {name} is read as Windows-1252")
            });
        }
    }

    pub(in crate::formats) fn finish(mut self, text: &str) -> Parsed<(Model, Warnings)> {
        let counts = [self.rows.len(), self.columns.len(), self.entries.len()];
        if counts.iter().any(|&count| count > i32::MAX as usize) {
            let cause = "the model has more than 2³¹ − 1 rows, columns or coefficients";
            return Err(ParseError::new(ReadErrorKind::TooLarge, text, cause));
        }
        let row_names = self.row_names();
        let by_row = by_row(std::mem::take(&mut self.entries), self.rows.len());
        let mut matrix = by_row.transposed(self.columns.len());
        drop(by_row);
        self.merge_repeats(&mut matrix, &row_names)?;
        let columns = self.columns.values();
        let arrays = Problem {
            matrix,
            costs: columns.clone().map(|column| column.cost).collect(),
            constant: self.constant,
            column_lower: columns.clone().map(|c| c.bounds().lower).collect(),
            column_upper: columns.map(|c| c.bounds().upper).collect(),
            row_lower: self.rows.iter().map(|row| row.limits.lower).collect(),
            row_upper: self.rows.iter().map(|row| row.limits.upper).collect(),
        };
        let integers = self
            .columns
            .values()
            .map(|c| c.integer && !self.relax)
            .collect();
        let resolve = |name| self.aliases.resolve(NameKind::Variable, name);
        let column_names = self.columns.into_keys().map(resolve).collect();
        let mut model = Model::from_arrays(arrays, self.sense, column_names, row_names)
            .with_integrality(integers);
        model.objective_name = self
            .objective_name
            .map(|name| self.aliases.resolve(NameKind::Constraint, name).into());
        Ok((model, self.warnings))
    }

    /// A row with no name is called `c` and its number, made unlike every name that was given.
    fn row_names(&self) -> Vec<String> {
        let mut given = HashSet::new();
        if self.rows.iter().any(|row| row.name.is_none()) {
            given.extend(self.rows.iter().filter_map(|row| row.name));
        }
        let name = |(row, number): (&DraftRow<'t>, usize)| match row.name {
            Some(name) => self.aliases.resolve(NameKind::Constraint, name),
            None => {
                let mut name = format!("c{number}");
                while given.contains(name.as_str()) {
                    name.push('_');
                }
                name
            }
        };
        self.rows.iter().zip(1..).map(name).collect()
    }

    /// Adds up entries in the same place, which are neighbours, and drops those that cancel.
    fn merge_repeats(&mut self, matrix: &mut Matrix<'_>, row_names: &[String]) -> Parsed<()> {
        let starts = matrix.starts.to_mut();
        let (rows, values) = (matrix.indices.to_mut(), matrix.values.to_mut());
        let (mut next, mut kept) = (0, 0);
        for (end, name) in starts[1..].iter_mut().zip(self.columns.keys()) {
            while next < *end as usize {
                let (row, mut sum) = (rows[next], values[next]);
                next += 1;
                while next < *end as usize && rows[next] == row {
                    accumulate(&mut sum, values[next], name)?;
                    next += 1;
                    if self.repeats_are_suspect {
                        warn_of_repeat(&mut self.warnings, name, &row_names[row as usize]);
                    }
                }
                (rows[kept], values[kept]) = (row, sum);
                kept += usize::from(sum != 0.0);
            }
            *end = kept as u32;
        }
        rows.truncate(kept);
        values.truncate(kept);
        Ok(())
    }
}

pub(in crate::formats) fn warn_of_repeat(warnings: &mut Warnings, column: &str, row: &str) {
    warnings.note(Topic::RepeatedEntry, Some(column), || {
        let (column, row) = (quoted(column), quoted(row));
        format!("column {column} has more than one entry in row {row}, and they are added up")
    });
}

/// Adds a repeated term of `name` to `sum`. A lone −0 keeps its sign.
pub(in crate::formats) fn accumulate(sum: &mut f64, term: f64, name: &str) -> Parsed<()> {
    *sum = if *sum == 0.0 { term } else { *sum + term };
    if sum.is_infinite() {
        let cause = format!("repeated terms overflow when {} is added", quoted(name));
        return Err(ParseError::malformed(name, cause));
    }
    Ok(())
}

pub(in crate::formats) fn within_limit(name: &str) -> Parsed<&str> {
    if name.len() > NAME_LIMIT {
        let name_shown = quoted(name);
        let cause = format!("the name {name_shown} is longer than the limit of {NAME_LIMIT} bytes");
        return Err(ParseError::new(ReadErrorKind::TooLarge, name, cause));
    }
    Ok(name)
}

/// A counting sort into one line for each row. Lines are in file order, not yet by column.
fn by_row(entries: Vec<Coefficient>, rows: usize) -> Matrix<'static> {
    let mut starts = vec![0_u32; rows + 1];
    for entry in &entries {
        starts[entry.row as usize] += 1;
    }
    for row in 0..rows {
        starts[row + 1] += starts[row];
    }
    let mut indices = vec![0; entries.len()];
    let mut values = vec![0.0; entries.len()];
    for entry in entries.into_iter().rev() {
        let slot = &mut starts[entry.row as usize];
        *slot -= 1;
        (indices[*slot as usize], values[*slot as usize]) = (entry.column, entry.value);
    }
    Matrix {
        starts: starts.into(),
        indices: indices.into(),
        values: values.into(),
    }
}
