//! Remarks at the end of a record.

use crate::formats::text::number;

/// Whether `field` has the mark of a remark. A name may start in the same way.
pub(super) fn starts_remark(field: &str) -> bool {
    field.starts_with(['$', '*'])
}

/// The index of the field at which a marked remark starts, or else the number of fields.
pub(super) fn marked_remark(fields: &[&str], is_name: impl Fn(&str) -> bool) -> usize {
    let start = fields
        .iter()
        .position(|field| starts_remark(field) && !is_name(field));
    start
        .filter(|&start| !is_product(&fields[start..]))
        .unwrap_or(fields.len())
}

/// Whether `text`, which runs from between two fixed fields to the end of the line, is a remark.
pub(super) fn is_marked_remark(text: &str) -> bool {
    let text = text.trim_ascii();
    starts_remark(text) && !is_product(&[text])
}

/// Whether `fields` are the end of `2 * 3`, which must not be read as 2.
fn is_product(fields: &[&str]) -> bool {
    match *fields {
        ["*", factor] => number::parse(factor).is_some(),
        [field] => field
            .strip_prefix('*')
            .map(str::trim_ascii)
            .and_then(number::parse)
            .is_some(),
        _ => false,
    }
}

/// Whether `fields`, which follow a full record, are plainly words: neither the rest of a number
/// nor a misspelt row with its value.
pub(super) fn is_unmarked_remark(fields: &[&str]) -> bool {
    let is_numeric = |field: &&str| {
        field.starts_with(|first: char| first.is_ascii_digit() || "+-.*".contains(first))
    };
    !fields.iter().take(2).any(is_numeric)
}
