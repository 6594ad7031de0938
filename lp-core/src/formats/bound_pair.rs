//! The lower and upper limit of a row or a column in a file.

use super::text::parse_error::{ParseError, Parsed};

#[derive(Clone, Copy, Debug)]
pub(super) struct BoundPair {
    pub(super) lower: f64,
    pub(super) upper: f64,
}

impl BoundPair {
    /// Refuses a lower limit of +∞ or an upper one of −∞, blaming `piece` of the text.
    pub(super) fn attainable(self, piece: &str) -> Parsed<Self> {
        if self.lower < f64::INFINITY && self.upper > f64::NEG_INFINITY {
            return Ok(self);
        }
        let cause = "no value can reach this limit: a size of 1e20 or more means infinity";
        Err(ParseError::malformed(piece, cause))
    }

    /// Whether one number can stand for both limits, to the last bit.
    pub(super) fn is_point(self) -> bool {
        self.lower.to_bits() == self.upper.to_bits()
    }

    pub(super) fn is_identical_to(self, other: Self) -> bool {
        let bits = |pair: Self| [pair.lower, pair.upper].map(f64::to_bits);
        bits(self) == bits(other)
    }
}
