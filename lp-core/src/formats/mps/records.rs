//! The records of ROWS, COLUMNS, RHS, RANGES and BOUNDS.

use super::bounds::Bound;
use super::remark::{is_unmarked_remark, marked_remark, starts_remark};
use super::rows::{Role, Rows};
use super::section::MpsSection;
use crate::formats::draft::{Draft, accumulate, warn_of_repeat};
use crate::formats::error::quoted;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;

/// What the records so far have said.
pub(super) struct Records<'t> {
    pub(super) draft: Draft<'t>,
    pub(super) rows: Rows<'t>,
    /// The row that the last range was for.
    pub(super) last_ranged: Option<usize>,
    /// The name and index of the column that the last record was about.
    column: Option<(&'t str, usize)>,
    in_integers: bool,
    /// The first set named in RHS, RANGES and BOUNDS.
    sets: [Option<&'t str>; 3],
}

impl<'t> Records<'t> {
    pub(super) fn new(mut draft: Draft<'t>) -> Self {
        draft.repeats_are_suspect = true;
        Self {
            draft,
            rows: Rows::default(),
            last_ranged: None,
            column: None,
            in_integers: false,
            sets: [None; 3],
        }
    }

    pub(super) fn row(&mut self, fields: &[&'t str]) -> Parsed<()> {
        let (kind, name) = match *fields {
            [kind, name] => (kind, name),
            [kind, name, remark, ..] if starts_remark(remark) => (kind, name),
            ["N" | "n", _, priority, _, _, _] if number::parse(priority).is_some() => {
                return Err(ParseError::unsupported(fields[1], "multiple objectives"));
            }
            _ => {
                return Err(ParseError::malformed(
                    fields[0],
                    "expected a row type and one name",
                ));
            }
        };
        if !kind.eq_ignore_ascii_case("N") {
            self.draft
                .quotas
                .rows
                .admit(self.rows.constraints.len(), name)?;
        }
        if let Role::Free = self.rows.declare(kind, name)? {
            self.draft.warnings.note(Topic::FreeRow, Some(name), || {
                format!(
                    "N row {} is not the objective, and is dropped",
                    quoted(name)
                )
            });
        }
        Ok(())
    }

    /// Obeys the record if it is a marker, and says whether it was.
    pub(super) fn marker(&mut self, words: &[&'t str]) -> Parsed<bool> {
        let is = |word: &str, keyword| {
            word.trim_matches(['\'', '"', '`'])
                .eq_ignore_ascii_case(keyword)
        };
        let [.., marker, kind] = *words else {
            return Ok(false);
        };
        if !is(marker, "MARKER") || number::parse(kind).is_some() {
            return Ok(false);
        }
        if is(kind, "SOSORG") || is(kind, "SOSEND") {
            return Err(ParseError::unsupported(kind, "special ordered sets"));
        }
        if !is(kind, "INTORG") && !is(kind, "INTEND") {
            return Err(ParseError::malformed(
                kind,
                format!("unknown marker {}", quoted(kind)),
            ));
        }
        self.in_integers = is(kind, "INTORG");
        self.column = None;
        Ok(true)
    }

    /// A record of COLUMNS. In fixed MPS a blank name continues the column above.
    pub(super) fn entries(&mut self, fields: &[&'t str], unnamed: bool) -> Parsed<()> {
        let (name, column) = match self.column {
            Some((name, column)) if unnamed || name == fields[0] => (name, column),
            _ => {
                let column = self.draft.column(fields[0])?;
                if self.in_integers {
                    self.draft.declare_integer(column, fields[0]);
                }
                *self.column.insert((fields[0], column))
            }
        };
        let entries = self.without_marked_remark(&fields[usize::from(!unnamed)..]);
        let entries = self.without_unmarked_remark(entries);
        for &[row, value] in pairs(entries, fields[0], "a column name")? {
            let (role, value) = (self.rows.role(row)?, number::finite(value)?);
            match role {
                Role::Constraint(index) => self.draft.add_entry(index, column, value, row)?,
                Role::Objective => {
                    let cost = &mut self.draft.columns[column].cost;
                    if *cost != 0.0 {
                        warn_of_repeat(&mut self.draft.warnings, name, row);
                    }
                    accumulate(cost, value, name)?;
                }
                Role::Free => {}
            }
        }
        Ok(())
    }

    /// A record of RHS or RANGES, whose set name may be missing.
    pub(super) fn row_values(&mut self, section: MpsSection, fields: &[&'t str]) -> Parsed<()> {
        let first = fields[0];
        let fields = &fields[..1 + self.without_marked_remark(&fields[1..]).len()];
        let named =
            fields.len() % 2 == 1 || (!self.rows.contains(first) && self.rows.contains(fields[1]));
        let entries = self.without_unmarked_remark(&fields[usize::from(named)..]);
        let entries = pairs(entries, first, "a set name")?;
        let wanted = !named || self.is_first_set(section, first);
        for &[name, field] in entries {
            let (role, value) = (self.rows.role(name)?, number::extended(field)?);
            let repeated = match (role, section) {
                _ if !wanted => false,
                (Role::Objective, MpsSection::Rhs) => {
                    std::mem::replace(&mut self.draft.constant, 0.0 - number::finite(field)?) != 0.0
                }
                (Role::Constraint(row), MpsSection::Rhs) => self.rows.constraints[row]
                    .rhs
                    .replace((value, field))
                    .is_some(),
                (Role::Constraint(row), _) => {
                    self.last_ranged = Some(row);
                    self.rows.constraints[row].range.replace(value).is_some()
                }
                _ => false,
            };
            if repeated {
                self.draft
                    .warnings
                    .note(Topic::RepeatedValue, Some(name), || {
                        format!(
                            "row {} is given a second value, which replaces the first",
                            quoted(name)
                        )
                    });
            }
        }
        Ok(())
    }

    pub(super) fn bound(&mut self, fields: &[&'t str]) -> Parsed<()> {
        let bound = Bound::parse(fields, &self.draft, self.sets[2])?;
        if bound
            .set
            .is_none_or(|set| self.is_first_set(MpsSection::Bounds, set))
        {
            bound.apply(&mut self.draft)?;
        }
        Ok(())
    }

    fn without_marked_remark<'f>(&self, fields: &'f [&'t str]) -> &'f [&'t str] {
        &fields[..marked_remark(fields, |name| self.rows.contains(name))]
    }

    /// `fields`, which start with a row's name, without any words after the two pairs that fill a
    /// record.
    fn without_unmarked_remark<'f>(&mut self, fields: &'f [&'t str]) -> &'f [&'t str] {
        match fields.split_at_checked(4) {
            Some((record, rest @ [word, ..]))
                if !self.rows.contains(word) && is_unmarked_remark(rest) =>
            {
                self.draft
                    .warnings
                    .note(Topic::UnmarkedRemark, Some(word), || {
                        format!(
                            "the record is full before {}, so the rest of the line is ignored",
                            quoted(word)
                        )
                    });
                record
            }
            _ => fields,
        }
    }

    /// Whether `set` is the one that counts in this section. Warns if it is not.
    fn is_first_set(&mut self, section: MpsSection, set: &'t str) -> bool {
        let (slot, section) = match section {
            MpsSection::Rhs => (0, "RHS"),
            MpsSection::Ranges => (1, "RANGES"),
            _ => (2, "BOUNDS"),
        };
        let first = *self.sets[slot].get_or_insert(set);
        let is_first = first.eq_ignore_ascii_case(set);
        if !is_first {
            self.draft.warnings.note(Topic::ExtraSet(section), Some(set), || {
                let (first, set) = (quoted(first), quoted(set));
                format!("only the first {section} set, {first}, is used: this line of {set} is ignored")
            });
        }
        is_first
    }
}

/// `fields` as one or more pairs of a row and a value. They follow `lead` on the line of `piece`.
fn pairs<'f, 't>(fields: &'f [&'t str], piece: &str, lead: &str) -> Parsed<&'f [[&'t str; 2]]> {
    match fields.as_chunks() {
        (pairs @ [_, ..], []) => Ok(pairs),
        _ => {
            let cause = format!("expected {lead}, then pairs of a row name and a value");
            Err(ParseError::malformed(piece, cause))
        }
    }
}
