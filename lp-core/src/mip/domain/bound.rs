//! Statements about one column.
//!
//! A *side* is a column with a sign: side 2j is xⱼ and side 2j + 1 is −xⱼ. Every bound is then a
//! lower limit on a side, and every row a sum of sides with positive coefficients that is at most
//! some number.

/// The statement that a side is at least `value`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bound {
    pub(crate) side: u32,
    pub(crate) value: f64,
}

impl Bound {
    pub(crate) fn lower(column: usize, value: f64) -> Self {
        Self {
            side: 2 * column as u32,
            value,
        }
    }

    pub(crate) fn upper(column: usize, value: f64) -> Self {
        Self {
            side: 2 * column as u32 + 1,
            value: -value,
        }
    }

    pub(crate) fn column(self) -> usize {
        self.side as usize / 2
    }

    pub(crate) fn is_upper(self) -> bool {
        self.side % 2 == 1
    }

    /// The opposite statement, for a column that is whole.
    pub(crate) fn negated(self) -> Self {
        Self {
            side: self.side ^ 1,
            value: 1.0 - self.value,
        }
    }

    /// How far a point is from satisfying it; not positive if it does.
    pub(crate) fn violation(self, values: &[f64]) -> f64 {
        self.value - signed(self.side, values[self.column()])
    }
}

/// The value of a side whose column has this value.
#[inline(always)]
pub(crate) fn signed(side: u32, value: f64) -> f64 {
    f64::from_bits(value.to_bits() ^ (u64::from(side & 1) << 63))
}

/// A binary at one of its values, as the side that the value raises: 2j for 1, and 2j + 1 for 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Literal(pub(crate) u32);

impl Literal {
    pub(crate) fn new(column: usize, value: bool) -> Self {
        Self(2 * column as u32 + u32::from(!value))
    }

    pub(crate) fn both(column: usize) -> [Self; 2] {
        [Self::new(column, true), Self::new(column, false)]
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn column(self) -> usize {
        self.index() / 2
    }

    pub(crate) fn value(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The bound that makes it true.
    pub(crate) fn bound(self) -> Bound {
        Bound {
            side: self.0,
            value: self.value().into(),
        }
    }

    /// The literal that a bound on a binary makes false.
    pub(crate) fn excluded_by(bound: Bound) -> Self {
        Self(bound.side ^ 1)
    }
}
