//! A model while it is being read, in either format.

mod finish;
pub(in crate::formats) mod size;

use indexmap::IndexMap;

use crate::formats::bound_pair::BoundPair;
use crate::formats::error::{ReadErrorKind, quoted};
use crate::formats::text::alias::Aliases;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::{Topic, Warnings};
use crate::model::Sense;
use size::{Quotas, try_push};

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
    /// A comment that asks for a maximum, in a file that has no other word on the sense.
    pub(in crate::formats) maximizing_comment: Option<&'t str>,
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
    pub(in crate::formats) quotas: Quotas,
    relax: bool,
}

impl<'t> Draft<'t> {
    pub(in crate::formats) fn new(relax: bool, quotas: Quotas) -> Self {
        Self {
            sense: Sense::Minimize,
            maximizing_comment: None,
            objective_name: None,
            constant: 0.0,
            columns: IndexMap::new(),
            rows: Vec::new(),
            entries: Vec::new(),
            repeats_are_suspect: false,
            aliases: Aliases::default(),
            warnings: Warnings::default(),
            quotas,
            relax,
        }
    }

    pub(in crate::formats) fn has_column(&self, name: &str) -> bool {
        self.columns.contains_key(name)
    }

    /// The index of the column called `name`, which is added if it is new.
    pub(in crate::formats) fn column(&mut self, name: &'t str) -> Parsed<usize> {
        self.columns.try_reserve(1)?;
        let entry = self.columns.entry(within_limit(name)?);
        let index = entry.index();
        self.quotas.columns.admit(index, name)?;
        entry.or_default();
        Ok(index)
    }

    /// Like [`column`](Self::column), for a name that `has` a bound or a type. If it is new it may
    /// be misspelt, which earns a warning.
    pub(in crate::formats) fn described_column(
        &mut self,
        name: &'t str,
        has: &str,
    ) -> Parsed<usize> {
        let known = self.columns.len();
        let column = self.column(name)?;
        if column == known {
            self.warnings.note(Topic::Unused, Some(name), || {
                let name = quoted(name);
                format!("{name} {has}, but is in no constraint and not in the objective")
            });
        }
        Ok(column)
    }

    /// Adds the coefficient that `piece` of the text gives.
    pub(in crate::formats) fn add_entry(
        &mut self,
        row: usize,
        column: usize,
        value: f64,
        piece: &str,
    ) -> Parsed<()> {
        if value == 0.0 {
            return Ok(());
        }
        self.quotas.coefficients.admit(self.entries.len(), piece)?;
        // The quotas keep every index within 32 bits.
        let (row, column) = (row as u32, column as u32);
        try_push(&mut self.entries, Coefficient { row, column, value })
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

    /// Warns of each name for which `is_suspect` is true. `message` is given it in quotes.
    pub(in crate::formats) fn doubt_names(
        &mut self,
        topic: Topic,
        is_suspect: fn(&str) -> bool,
        message: fn(String) -> String,
    ) {
        let rows = self.rows.iter().filter_map(|row| row.name);
        let names = rows.chain(self.columns.keys().copied());
        for name in names.filter(|name| is_suspect(name)) {
            self.warnings
                .note(topic, Some(name), || message(quoted(name)));
        }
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
