//! Statements about one column.
//!
//! A *view* is a column with a sign: view 2j is xⱼ and view 2j + 1 is −xⱼ. Every bound is then a
//! lower limit on a view, and every row a sum of views with positive coefficients that is at most
//! some number.

/// The statement that a view is at least `value`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bound {
    pub(crate) view: u32,
    pub(crate) value: f64,
}

impl Bound {
    pub(crate) fn lower(column: usize, value: f64) -> Self {
        Self {
            view: 2 * column as u32,
            value,
        }
    }

    pub(crate) fn upper(column: usize, value: f64) -> Self {
        Self {
            view: 2 * column as u32 + 1,
            value: -value,
        }
    }

    pub(crate) fn column(self) -> usize {
        self.view as usize / 2
    }

    pub(crate) fn is_upper(self) -> bool {
        self.view % 2 == 1
    }

    /// The opposite statement, for a column that is whole.
    pub(crate) fn negated(self) -> Self {
        Self {
            view: self.view ^ 1,
            value: 1.0 - self.value,
        }
    }

    /// How far a point is from satisfying it; not positive if it does.
    pub(crate) fn violation(self, values: &[f64]) -> f64 {
        self.value - signed(self.view, values[self.column()])
    }
}

/// The value of a view whose column has this value.
#[inline(always)]
pub(crate) fn signed(view: u32, value: f64) -> f64 {
    f64::from_bits(value.to_bits() ^ (u64::from(view & 1) << 63))
}

/// A binary at one of its values, as the view that the value raises: 2j for 1, and 2j + 1 for 0.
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
            view: self.0,
            value: self.value().into(),
        }
    }

    /// The literal that a bound on a binary makes false.
    pub(crate) fn excluded_by(bound: Bound) -> Self {
        Self(bound.view ^ 1)
    }
}
