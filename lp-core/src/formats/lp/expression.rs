//! Sums of terms.

use super::keyword::heading;
use super::scanner::Scanner;
use crate::formats::draft::{Draft, accumulate};
use crate::formats::error::quoted;
use crate::formats::format::is_one_of;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;

/// Where the terms of a sum go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Objective,
    Row(usize),
}

/// Reads terms while signs join them, and returns the sum of the constants among them.
pub(super) fn sum<'t>(
    scanner: &mut Scanner<'t>,
    draft: &mut Draft<'t>,
    target: Target,
) -> Parsed<f64> {
    let mut constant = 0.0;
    let mut sign = scanner.sign().unwrap_or(1.0);
    loop {
        let numeral = coefficient(scanner, draft)?;
        let value = sign * numeral.map_or(Ok(1.0), number::finite)?;
        match numeral {
            Some(numeral) if !scanner.eat('*') && !at_factor(*scanner) => {
                accumulate(&mut constant, value, numeral)?;
            }
            _ => {
                let name = scanner.word();
                if numeral.is_none() && is_number_word(name) && !draft.columns.contains_key(name) {
                    number::finite(name)?;
                }
                let column = variable(scanner, draft)?;
                match target {
                    Target::Objective => accumulate(&mut draft.columns[column].cost, value, name)?,
                    Target::Row(row) => draft.add_entry(row, column, value),
                }
            }
        }
        match scanner.sign() {
            Some(next) => sign = next,
            None => return Ok(constant),
        }
    }
}

/// Whether a variable follows the number just read, which is otherwise a constant.
fn at_factor(scanner: Scanner<'_>) -> bool {
    let starts_more = || heading(scanner).is_some() || scanner.at_label();
    !(scanner.word().is_empty() || scanner.starts_line && starts_more())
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
        let has_factor = !after.word().is_empty() && !after.touches && heading(after).is_none();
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

/// Takes a variable's name and returns its column, which is added if it is new.
pub(super) fn variable<'t>(scanner: &mut Scanner<'t>, draft: &mut Draft<'t>) -> Parsed<usize> {
    let name = scanner.word();
    if name.is_empty() {
        return Err(scanner.expected("a variable"));
    }
    let known = draft.columns.len();
    let column = draft.column(name)?;
    if column == known {
        vet(name, draft)?;
    }
    scanner.take(name.len());
    Ok(column)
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
    let starts_oddly =
        name.starts_with(|first: char| first.is_ascii_digit() || ".(".contains(first));
    if starts_oddly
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
