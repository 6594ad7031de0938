//! The records of the BOUNDS section.

use super::remark::marked_remark;
use crate::formats::draft::Draft;
use crate::formats::error::quoted;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::Topic;

pub(super) struct Bound<'t> {
    code: &'t str,
    pub(super) set: Option<&'t str>,
    column: &'t str,
    lower: Option<f64>,
    upper: Option<f64>,
    integer: bool,
}

impl<'t> Bound<'t> {
    /// Reads `type [set] column [value]`. Earlier records have named `first_set`.
    pub(super) fn parse(
        fields: &[&'t str],
        draft: &Draft<'t>,
        first_set: Option<&str>,
    ) -> Parsed<Self> {
        let is_column = |name: &str| draft.has_column(name);
        let could_be_column = |name: &str| is_column(name) || first_set != Some(name);
        let code = fields[0];
        let fields = match fields.get(2..) {
            Some(rest) => &fields[1..2 + marked_remark(rest, is_column)],
            None => &[],
        };
        let kind = match *code.as_bytes() {
            [first, second] => [first, second].map(|byte| byte.to_ascii_uppercase()),
            _ => [0; 2],
        };
        let has_value = match &kind {
            b"UP" | b"LO" | b"FX" | b"UI" | b"LI" => true,
            b"FR" | b"MI" | b"PL" | b"BV" => false,
            b"SC" | b"SI" => {
                return Err(ParseError::unsupported(code, "semi-continuous variables"));
            }
            _ => {
                let cause = format!(
                    "{} is not a bound type: use UP, LO, FX, FR, MI, PL, BV, LI or UI",
                    quoted(code)
                );
                return Err(ParseError::malformed(code, cause));
            }
        };
        let (set, column, value) = match *fields {
            [set, column, value] => (Some(set), column, Some(value)),
            [column] if !has_value && could_be_column(column) => (None, column, None),
            [set, column] if !has_value && (is_column(column) || !is_column(set)) => {
                (Some(set), column, None)
            }
            [column, value]
                if is_column(column) || could_be_column(column) && !is_column(value) =>
            {
                (None, column, Some(value))
            }
            _ => {
                let value = if has_value { " and a value" } else { "" };
                let cause = format!(
                    "expected a set name, a column{value} after {}",
                    quoted(code)
                );
                return Err(ParseError::malformed(code, cause));
            }
        };
        let value = value.map(number::extended).transpose()?;
        let value = value.map(number::as_bound);
        let (lower, upper) = match &kind {
            b"UP" | b"UI" => (None, value),
            b"LO" | b"LI" => (value, None),
            b"FX" => (value, value),
            b"MI" => (Some(f64::NEG_INFINITY), None),
            b"PL" => (None, Some(f64::INFINITY)),
            b"BV" => (Some(0.0), Some(1.0)),
            _ => (Some(f64::NEG_INFINITY), Some(f64::INFINITY)),
        };
        let integer = matches!(&kind, b"UI" | b"LI" | b"BV");
        Ok(Self {
            code,
            set,
            column,
            lower,
            upper,
            integer,
        })
    }

    pub(super) fn apply(&self, draft: &mut Draft<'t>) -> Parsed<()> {
        let index = draft.described_column(self.column, "has a bound")?;
        if self.integer {
            draft.declare_integer(index, self.code);
        }
        draft.columns[index].bound(self.lower, self.upper, self.code)
    }
}

/// Supplies the bounds that MPS implies. It waits for the end, so the order of records is free.
pub(super) fn imply(draft: &mut Draft<'_>) {
    for (&name, column) in &mut draft.columns {
        if let Some(piece) = column.lone_negative_upper() {
            column.lower = Some(f64::NEG_INFINITY);
            draft.warnings.note(Topic::NegativeUpper, Some(piece), || {
                format!(
                    "{} has a negative upper bound and no lower bound, so its lower bound is \
                     -infinity; some tools keep 0, so say which with MI or LO",
                    quoted(name)
                )
            });
        } else if column.integer && column.lower.is_none() && column.upper.is_none() {
            column.upper = Some((1.0, name));
            draft.warnings.note(Topic::ImpliedBinary, Some(name), || {
                format!(
                    "integer column {} has no bounds, which in MPS means 0 to 1; \
                     a PL bound lifts the upper one",
                    quoted(name)
                )
            });
        }
    }
}
