//! Sums of terms.

use super::doubts::starts_like_number;
use super::heading::{heading, heading_after_objective};
use super::keyword::LpSection;
use super::misfit::NO_ARITHMETIC;
use super::read::LpReader;
use super::scanner::Scanner;
use crate::formats::draft::{Draft, accumulate};
use crate::formats::error::quoted;
use crate::formats::format::is_one_of;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;

/// Where the terms of a sum go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SumOf {
    Objective,
    Row(usize),
}

impl<'t> LpReader<'t> {
    /// Reads terms while signs join them, and returns the sum of the constants among them.
    pub(super) fn sum(&mut self, owner: SumOf) -> Parsed<f64> {
        let mut constant = 0.0;
        let mut sign = self.scanner.sign().unwrap_or(1.0);
        loop {
            self.term(sign, owner, &mut constant)?;
            match self.scanner.sign() {
                Some(next) => sign = next,
                None => return Ok(constant),
            }
        }
    }

    fn term(&mut self, sign: f64, owner: SumOf, constant: &mut f64) -> Parsed<()> {
        let start = self.scanner;
        let mut numeral = None;
        if !self.at_numeric_name() {
            numeral = coefficient(&mut self.scanner, &mut self.draft)?;
        }
        if let Some(text) = numeral {
            if self.scanner.at_product() {
                self.multiplication()?;
            } else if !self.at_factor(owner) {
                // HiGHS writes variables whose names are numbers, and a constant as `+7`.
                let is_offset = owner == SumOf::Objective && start.touches;
                if is_offset || !self.doubts.is_variable(text, &self.draft) {
                    self.doubts.took_number = true;
                    return accumulate(constant, sign * number::finite(text)?, text);
                }
                (self.scanner, numeral) = (start, None);
            }
        }
        let value = sign * numeral.map_or(Ok(1.0), number::finite)?;
        let (name, known) = (self.scanner.word(), self.draft.columns.len());
        if numeral.is_none() && is_number_word(name) && !self.draft.has_column(name) {
            number::finite(name)?;
        }
        let joined = numeral.filter(|_| self.scanner.touches);
        let name_start = self.scanner.rest;
        self.take_name(name)?;
        let column = self.draft.column(name)?;
        match joined.filter(|text| start.word().len() == text.len() + name.len()) {
            Some(text) => self
                .doubts
                .met_joined(column, column == known, start.word(), text)?,
            None => {
                self.doubts.spaces_coefficients |= numeral.is_some();
                self.doubts.met_alone(column);
            }
        }
        if column == known {
            self.meet(name)?;
        }
        if self.scanner.touches {
            self.note_touching(name_start, joined.is_some());
        }
        match owner {
            SumOf::Objective => accumulate(&mut self.draft.columns[column].cost, value, name),
            SumOf::Row(row) => self.draft.add_entry(row, column, value, name),
        }
    }

    /// Whether the next word is a variable such as `1st`, and not a number joined to a name.
    fn at_numeric_name(&self) -> bool {
        let scanner = self.scanner;
        self.doubts.has_numeric_names
            && starts_like_number(scanner.rest)
            && scanner.word().len() > scanner.numeral(b"eE").len()
            && self.doubts.is_variable(scanner.word(), &self.draft)
    }

    /// Takes the `*` of `2 * x`, and refuses `2 * 3` and `2 ^ 3`.
    fn multiplication(&mut self) -> Parsed<()> {
        let operator = self.scanner.take(1);
        let word = self.scanner.word();
        let is_name = !starts_like_number(word) || number::parse(word).is_none();
        match operator == "*" && is_name && !self.scanner.at_sign() {
            true => Ok(()),
            false => Err(ParseError::malformed(operator, NO_ARITHMETIC)),
        }
    }

    /// Whether a variable follows the number just read, which is otherwise a constant.
    fn at_factor(&mut self, owner: SumOf) -> bool {
        let scanner = self.scanner;
        if !scanner.starts_line {
            return !scanner.word().is_empty();
        }
        let at_heading = match owner {
            SumOf::Objective => heading_after_objective(scanner, &self.draft).is_some(),
            SumOf::Row(_) => heading(scanner, LpSection::Constraints, &self.draft).is_some(),
        };
        self.scanner.eat('*') || !(scanner.word().is_empty() || at_heading || scanner.at_label())
    }

    /// Learns from the piece that touches a variable's name, which starts `text`.
    fn note_touching(&mut self, text: &'t str, is_joined: bool) {
        let next = self.scanner;
        self.doubts.is_compact |= next.rest.starts_with('+') || next.at_relation();
        if is_joined || !next.rest.starts_with('-') {
            return;
        }
        let after = next.after(1);
        if after.touches && !after.word().is_empty() {
            let both = &text[..text.len() - after.rest.len() + after.word().len()];
            self.draft.warnings.note(Topic::Hyphen, Some(both), || {
                format!(
                    "{} is read as a subtraction, though Gurobi would take it for one name; \
                     put spaces around the minus sign, or rename the variable",
                    quoted(both)
                )
            });
        }
    }

    /// Takes the next `word`, which must not be empty.
    fn take_name(&mut self, word: &str) -> Parsed<&'t str> {
        match word.len() {
            0 => Err(self.scanner.expected("a variable")),
            length => Ok(self.scanner.take(length)),
        }
    }

    /// Takes note of a variable that has not been met before.
    fn meet(&mut self, name: &'t str) -> Parsed<()> {
        self.doubts.has_numeric_names |= starts_like_number(name);
        vet(name, &mut self.draft)
    }

    /// Takes the name of a variable that `has` a bound or a type, and returns its column.
    pub(super) fn described_variable(&mut self, has: &str) -> Parsed<usize> {
        let (name, known) = (
            self.take_name(self.scanner.word())?,
            self.draft.columns.len(),
        );
        let column = self.draft.described_column(name, has)?;
        if column == known {
            self.meet(name)?;
        }
        self.doubts.met_alone(column);
        Ok(column)
    }
}

/// Takes the number that starts a term, if there is one.
///
/// `2d1` may be twenty or twice the variable `d1`. It is a number only if a variable follows it,
/// or if it has the point and the signed exponent that Fortran prints.
fn coefficient<'t>(scanner: &mut Scanner<'t>, draft: &mut Draft<'t>) -> Parsed<Option<&'t str>> {
    let mut numeral = scanner.numeral(b"eE");
    if numeral.is_empty() {
        return Ok(None);
    }
    let fortran = scanner.numeral(b"eEdD");
    if fortran.len() > numeral.len() {
        let after = scanner.after(fortran.len());
        let has_factor = !after.word().is_empty()
            && !after.touches
            && heading(after, LpSection::Constraints, draft).is_none();
        let (is_signed, has_point) = (fortran.contains(['+', '-']), fortran.contains('.'));
        let is_number = match is_signed {
            false => has_factor && !after.at_label(),
            true => has_point || has_factor && fortran.contains('D'),
        };
        if is_signed && (!has_point || after.touches) {
            draft.warnings.note(Topic::Exponent, Some(fortran), || {
                let reading = if is_number {
                    "one number"
                } else {
                    "a variable and what follows"
                };
                format!(
                    "{} is read as {reading}; spaces or an E would settle it",
                    quoted(fortran)
                )
            });
        }
        if is_number {
            numeral = fortran;
        }
    }
    let start = *scanner;
    scanner.take(numeral.len());
    if scanner.touches && scanner.rest.starts_with([',', '.', '/', '\'']) {
        return Err(number::not_a_number(start.word()));
    }
    Ok(Some(numeral))
}

/// Refuses a new name that is surely a mistake, and warns of one that may be.
fn vet<'t>(name: &'t str, draft: &mut Draft<'t>) -> Parsed<()> {
    if name.starts_with('(') && !name.contains(')') {
        let cause = "LP has no parentheses: multiply the terms out";
        return Err(ParseError::malformed(name, cause));
    }
    if name == "/" {
        let cause = "LP has no division: write the coefficient as a decimal";
        return Err(ParseError::malformed(name, cause));
    }
    if starts_like_number(name)
        || name.starts_with('(')
        || is_number_word(name)
        || name.contains(['/', '·', '×', '²'])
        || name.ends_with([';', ','])
    {
        draft.warnings.note(Topic::OddName, Some(name), || {
            format!("{} is read as the name of one variable", quoted(name))
        });
    }
    Ok(())
}

/// These are names only where a coefficient before them rules out a number.
fn is_number_word(word: &str) -> bool {
    is_one_of(word, &["inf", "infinity", "nan"])
}
