//! Numbers as the formats spell them.

use std::fmt::{self, Write};

use lp_output::Decimal;

use crate::formats::error::quoted;
use crate::formats::text::parse_error::{ParseError, Parsed};

/// A bound or right-hand side of this size or more means that there is none.
pub(in crate::formats) const INFINITE: f64 = 1e20;

/// What is written for an infinite right-hand side, since not every reader knows `inf`.
pub(in crate::formats) const NO_LIMIT: f64 = 1e30;

/// The value of `field`, with `E` or Fortran's `D` before an exponent. It may be infinite or NaN.
pub(in crate::formats) fn parse(field: &str) -> Option<f64> {
    let fortran = || field.replacen(['d', 'D'], "e", 1).parse().ok();
    field.parse().ok().or_else(fortran)
}

/// A bound, right-hand side or range as written, which may be infinite.
pub(in crate::formats) fn extended(field: &str) -> Parsed<f64> {
    match parse(field) {
        Some(value) if !value.is_nan() => Ok(value),
        _ => Err(not_a_number(field)),
    }
}

/// A coefficient or a constant.
pub(in crate::formats) fn finite(field: &str) -> Parsed<f64> {
    let value = extended(field)?;
    if value.is_infinite() {
        let cause = format!("a coefficient must be finite, and {} is not", quoted(field));
        return Err(ParseError::malformed(field, cause));
    }
    Ok(value)
}

/// `value` as a bound: an infinity if it is huge.
pub(in crate::formats) fn as_bound(value: f64) -> f64 {
    if value.abs() >= INFINITE {
        f64::INFINITY.copysign(value)
    } else {
        value
    }
}

pub(in crate::formats) fn not_a_number(field: &str) -> ParseError {
    let hint = if field.contains(',') && parse(&field.replace([',', '.'], "")).is_some() {
        ": it has a comma; write decimals with a point, and no thousands separators"
    } else if parse(field).is_some_and(f64::is_nan) {
        ": a model cannot hold NaN"
    } else {
        ""
    };
    ParseError::malformed(field, format!("{} is not a number{hint}", quoted(field)))
}

/// Whether a file may leave `value` out. It may not leave out −0.
pub(in crate::formats) fn is_default(value: f64) -> bool {
    value.to_bits() == 0
}

/// Prints the fewest digits that read back as the same number, and the sign of −0.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Shortest(pub(crate) f64);

impl fmt::Display for Shortest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0.is_sign_negative() { "-" } else { "" };
        write!(f, "{sign}{}", Decimal(self.0.abs()))
    }
}

/// Puts `value` in `text`, exactly, and in at most `width` characters if any spelling is so short.
pub(in crate::formats) fn spell_within(width: usize, value: f64, text: &mut String) {
    text.clear();
    write!(text, "{}", Shortest(value)).expect("a string takes any text");
    if text.len() <= width {
        return;
    }
    let scientific = format!("{value:e}");
    let mut spellings = vec![value.to_string(), scientific.clone()];
    if value.abs() < 1.0 {
        spellings.push(value.to_string().replacen("0.", ".", 1));
    }
    // Moving the point to the end of the digits saves it, and may shorten the exponent.
    if let Some((mantissa, exponent)) = scientific.split_once('e')
        && let (Some((whole, part)), Ok(exponent)) =
            (mantissa.split_once('.'), exponent.parse::<i32>())
    {
        spellings.push(format!("{whole}{part}e{}", exponent - part.len() as i32));
    }
    if let Some(short) = spellings
        .into_iter()
        .find(|spelling| spelling.len() <= width)
    {
        *text = short;
    }
}
