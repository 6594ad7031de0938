//! Naming the cause when a piece of an LP file does not fit where it stands.

use super::scanner::Scanner;
use crate::formats::error::quoted;
use crate::formats::text::parse_error::ParseError;

pub(super) const NO_ARITHMETIC: &str =
    "LP has no arithmetic: a term is one number and then one variable, as in `2 x`";

/// The error for the piece that `scanner` is at, where `wanted` should be.
pub(super) fn explain(scanner: Scanner<'_>, wanted: &str) -> ParseError {
    let first = scanner.rest.chars().next().map_or(0, char::len_utf8);
    let found = &scanner.rest[..scanner.word().len().max(first)];
    let next = scanner.after(found.len());
    let closes_more =
        |open: char, close: char| found.matches(close).count() > found.matches(open).count();
    let cause = match found {
        ":" => "a colon ends a constraint's label, so no name can hold one",
        "*" if scanner.starts_line => "in LP a comment starts with \\, not with *",
        "*" if next.at_sign() || !next.numeral(b"").is_empty() => NO_ARITHMETIC,
        "^" if next.numeral(b"") != "2" => return ParseError::unsupported(found, "powers"),
        "[" if !encloses_product(scanner.rest) => {
            "a name cannot start with `[`, nor have a space before it"
        }
        "*" | "^" | "[" => return ParseError::unsupported(found, "quadratic terms"),
        "-" if scanner.touches
            && next.touches
            && !next.word().is_empty()
            && wanted.contains("variable") =>
        {
            "a hyphen is a minus sign, so no variable's name can hold one"
        }
        _ if found.starts_with('/') => "LP has no division: write the coefficient as a decimal",
        _ if closes_more('[', ']') || closes_more('(', ')') => {
            "this closes a bracket that it did not open: a name cannot hold a space"
        }
        _ => {
            return ParseError::malformed(
                found,
                format!("expected {wanted}, found {}", quoted(found)),
            );
        }
    };
    ParseError::malformed(found, cause)
}

/// Whether a `*` or `^` comes before the bracket that opens `text` closes.
fn encloses_product(text: &str) -> bool {
    let mut depth = 0;
    for byte in text.bytes() {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        if depth == 0 || matches!(byte, b'*' | b'^') {
            return depth > 0;
        }
    }
    false
}
