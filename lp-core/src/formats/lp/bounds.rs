//! The statements of the Bounds section.

use super::read::LpReader;
use super::scanner::Scanner;
use crate::formats::draft::Draft;
use crate::formats::error::quoted;
use crate::formats::format::is_one_of;
use crate::formats::text::number::as_bound;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;
use crate::model::Relation;

/// Reads `x free`, or a variable with a limit on one side or on both.
pub(super) fn statement<'t>(reader: &mut LpReader<'t>) -> Parsed<()> {
    let leading = leading_limit(&mut reader.scanner, &reader.draft)?;
    let name = reader.scanner.word();
    let column = reader.described_variable("has a bound")?;
    let (scanner, draft) = (&mut reader.scanner, &mut reader.draft);
    let column = &mut draft.columns[column];
    let mut apply = |relation: Relation, (value, piece): (f64, &'t str)| {
        let (lower, upper) = relation.sides(as_bound(value));
        column.bound(lower, upper, piece)
    };
    if let Some((relation, limit)) = leading {
        apply(relation.mirrored(), limit)?;
    }
    let comparison = scanner.rest;
    match scanner.relation() {
        Some(second) => {
            if let Some((first, _)) = leading {
                check_direction(first, second, comparison)?;
            }
            apply(second, scanner.expect_limit()?)
        }
        None if leading.is_some() => Ok(()),
        None if is_one_of(scanner.word(), &["free"]) => {
            let piece = scanner.take("free".len());
            column.bound(Some(f64::NEG_INFINITY), Some(f64::INFINITY), piece)
        }
        None => Err(scanner.expected(&format!(
            "<=, >=, = or `free` after the variable {}",
            quoted(name)
        ))),
    }
}

/// Takes a limit and the comparison after it. HiGHS writes variables whose names are numbers, so a
/// number is a limit only if it is not the variable itself.
fn leading_limit<'t>(
    scanner: &mut Scanner<'t>,
    draft: &Draft<'t>,
) -> Parsed<Option<(Relation, (f64, &'t str))>> {
    let mut ahead = *scanner;
    let (Some(limit), Some(relation)) = (ahead.limit(), ahead.relation()) else {
        return Ok(None);
    };
    let (left, right) = (scanner.word(), ahead.word());
    let mut end = ahead;
    if draft.columns.contains_key(left) && end.limit().is_some() && !end.at_relation() {
        if draft.columns.contains_key(right) && relation != Relation::Equal {
            let (first, second) = (quoted(left), quoted(right));
            let cause =
                format!("{first} and {second} are both variables, so either could be the bound");
            return Err(ParseError::malformed(left, cause));
        }
        return Ok(None);
    }
    *scanner = ahead;
    Ok(Some((relation, limit)))
}

/// Refuses two comparisons that do not enclose what stands between them.
pub(super) fn check_direction(first: Relation, second: Relation, piece: &str) -> Parsed<()> {
    if first == second && first != Relation::Equal {
        return Ok(());
    }
    Err(ParseError::malformed(
        piece,
        "two comparisons must both be <= or both be >=",
    ))
}

/// Narrows the `binaries` to between 0 and 1, and warns of bounds that cross by default.
pub(super) fn settle<'t>(draft: &mut Draft<'t>, binaries: &[(usize, &'t str)]) {
    for &(column, piece) in binaries {
        let column = &mut draft.columns[column];
        let bounds = column.bounds();
        column.lower = Some(bounds.lower.max(0.0));
        column.upper = Some((bounds.upper.min(1.0), piece));
    }
    for (name, column) in &draft.columns {
        if let Some(piece) = column.lone_negative_upper() {
            draft.warnings.note(Topic::NegativeUpper, Some(piece), || {
                format!(
                    "{} has a negative upper bound and keeps its lower bound of 0, so no value \
                     fits; to lift that, start the bound with `-inf <=`",
                    quoted(name)
                )
            });
        }
    }
}
