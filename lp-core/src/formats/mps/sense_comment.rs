//! The comment `*SENSE:Maximize`, which is all that PuLP writes of the objective's sense.
//!
//! PuLP 3 writes the costs as they are. PuLP 4 writes the same comment above costs that it has
//! negated, to be minimised. Only their exponents tell the two apart.

use crate::formats::draft::Draft;
use crate::formats::format::sense_named;
use crate::formats::warning::Topic;
use crate::model::Sense;

/// Both versions write a number with this many decimals.
const DECIMALS: usize = 12;

/// The sense that a line names, if it is such a comment.
pub(super) fn named_by(line: &str) -> Option<Sense> {
    let (key, value) = line.strip_prefix('*')?.split_once(':')?;
    sense_named(value.trim_ascii()).filter(|_| key.eq_ignore_ascii_case("SENSE"))
}

/// Sets the sense of a draft of `text` by its comment, if it has one that asks for a maximum.
pub(in crate::formats) fn obey(draft: &mut Draft<'_>, text: &str) {
    let Some(comment) = draft.maximizing_comment else {
        return;
    };
    let is_negated = text.split_ascii_whitespace().find_map(is_pulp_4) == Some(true);
    let (sense, reading) = match is_negated {
        true => (
            Sense::Minimize,
            "minimised despite this comment: the numbers are spelt as by PuLP 4, which negates the \
             costs of a maximisation, so the optimum has the opposite sign",
        ),
        false => (
            Sense::Maximize,
            "maximised because of this comment, which other solvers ignore",
        ),
    };
    draft.sense = sense;
    draft.warnings.note(Topic::SenseComment, Some(comment), || {
        format!("the objective is {reading}; an OBJSENSE section would leave no doubt")
    });
}

/// Whether a field is a number of PuLP 4 (`e1`, `e-2`) or of PuLP 3 (`e+01`, `e-02`). `None` if it
/// is neither, or could be both (`e-10`).
fn is_pulp_4(field: &str) -> Option<bool> {
    let (mantissa, exponent) = field.split_once('e')?;
    let (_, decimals) = mantissa.split_once('.')?;
    if decimals.len() != DECIMALS || field.parse::<f64>().is_err() {
        return None;
    }
    match exponent.as_bytes() {
        [b'+', ..] | [b'-', b'0', ..] => Some(false),
        [b'-', _, _, ..] => None,
        _ => Some(true),
    }
}
