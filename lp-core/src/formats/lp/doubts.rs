//! Terms that tools read in different ways, such as `1st` and `low-fat`.
//!
//! To CPLEX these are 1 times `st`, and `low` minus `fat`. PuLP and Gurobi write them as names.
//! The rest of the file is the only evidence of which was meant.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::formats::draft::Draft;
use crate::formats::error::quoted;
use crate::formats::text::parse_error::Parsed;
use crate::formats::warning::Topic;

#[derive(Default)]
pub(super) struct Doubts<'t> {
    /// The variables whose names start like a number, as an earlier reading found them.
    numeric_names: HashSet<&'t str>,
    /// Whether any such name is known yet. Most files have none, and skip the search for them.
    pub(super) has_numeric_names: bool,
    /// Whether any text that could be such a name was read as a number.
    pub(super) took_number: bool,
    /// Whether a variable touches a `+` or a comparison. A file typed so tightly comes from a
    /// person, who means algebra.
    pub(super) is_compact: bool,
    /// Whether some coefficient stands apart from its variable.
    pub(super) spaces_coefficients: bool,
    /// By column, the variables that were first met touching a coefficient.
    joined: IndexMap<usize, Joined<'t>>,
}

struct Joined<'t> {
    /// The first term, as in `1st`.
    term: &'t str,
    /// Whether the terms look more like names than products.
    is_odd: bool,
    /// Whether the variable was also met on its own, which shows that it is one.
    stands_alone: bool,
}

impl<'t> Doubts<'t> {
    /// What a second reading should start from, if the first may have split a name that it met
    /// only later.
    pub(super) fn for_second_reading(&self, draft: &Draft<'t>) -> Parsed<Option<Self>> {
        let mut numeric_names = HashSet::new();
        if self.took_number && self.has_numeric_names {
            for &name in draft.columns.keys().filter(|name| starts_like_number(name)) {
                numeric_names.try_reserve(1)?;
                numeric_names.insert(name);
            }
        }
        Ok((!numeric_names.is_empty()).then(|| Self {
            numeric_names,
            has_numeric_names: true,
            ..Self::default()
        }))
    }

    /// Whether the file has a variable called `word`, which starts like a number.
    pub(super) fn is_variable(&self, word: &str, draft: &Draft<'t>) -> bool {
        draft.has_column(word) || self.numeric_names.contains(word)
    }

    /// Takes note of a `term` in which a `numeral` touches the name of `column`.
    pub(super) fn met_joined(
        &mut self,
        column: usize,
        is_new: bool,
        term: &'t str,
        numeral: &str,
    ) -> Parsed<()> {
        self.took_number = true;
        let is_odd = numeral == "1" || term.contains('_');
        if is_new {
            self.joined.try_reserve(1)?;
            self.joined.insert(
                column,
                Joined {
                    term,
                    is_odd,
                    stands_alone: false,
                },
            );
        } else if let Some(joined) = self.joined.get_mut(&column) {
            joined.is_odd |= is_odd || joined.term == term;
        }
        Ok(())
    }

    pub(super) fn met_alone(&mut self, column: usize) {
        if let Some(joined) = self.joined.get_mut(&column) {
            joined.stands_alone = true;
        }
    }

    /// Leaves a warning for each doubt that the whole file has not settled.
    pub(super) fn report(&self, draft: &mut Draft<'t>) {
        if self.is_compact {
            return draft.warnings.withdraw(Topic::Hyphen);
        }
        for (&column, joined) in &self.joined {
            if !joined.stands_alone && (joined.is_odd || self.spaces_coefficients) {
                let (name, _) = draft.columns.get_index(column).expect("a known column");
                draft
                    .warnings
                    .note(Topic::JoinedTerm, Some(joined.term), || {
                        format!(
                            "{} is read as a number times {}; if it is one name, put a coefficient \
                         and a space before it",
                            quoted(joined.term),
                            quoted(name)
                        )
                    });
            }
        }
    }
}

pub(super) fn starts_like_number(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit() || first == '.')
}
