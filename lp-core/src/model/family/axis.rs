//! Integer ranges as the axes of a grid, where a key's position is arithmetic.

use std::ops::{Range, RangeInclusive};

use num_traits::ToPrimitive;

/// An integer of any primitive type, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "this subscript must be an integer, not `{Self}`",
    label = "the index was declared over a range of integers"
)]
pub trait Integer {
    /// The value in a type that holds them all, with room for sums and differences.
    fn wide(&self) -> i128;
}

/// A key of a grid: an integer, or a tuple of them.
pub trait GridKey: Copy {
    /// The key at `position`, where the last axis runs fastest.
    fn at(axes: &[Axis], position: usize) -> Self;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Integer for $integer {
            #[inline]
            fn wide(&self) -> i128 {
                self.to_i128().unwrap_or(i128::MAX)
            }
        }

        impl GridKey for $integer {
            fn at(axes: &[Axis], position: usize) -> Self {
                coordinate(axes, position) as Self
            }
        }
    )*};
}

with_integers!(integers);

#[diagnostic::do_not_recommend]
impl<I: Integer> Integer for &I {
    #[inline]
    fn wide(&self) -> i128 {
        I::wide(self)
    }
}

macro_rules! grid_keys {
    ($($place:tt $Key:ident $_:ident)*) => {
        impl<$($Key: GridKey),*> GridKey for ($($Key,)*) {
            fn at(axes: &[Axis], position: usize) -> Self {
                ($($Key::at(&axes[$place..], position),)*)
            }
        }
    };
}

with_tuples!(grid_keys);

/// `len` consecutive integers.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// The first of them.
    pub start: i128,
    /// How many there are.
    pub len: usize,
}

impl Axis {
    /// The integers from `first` to `last`, or as many as a `usize` counts.
    pub(in crate::model) fn spanning(first: i128, last: i128) -> Self {
        let len = last.saturating_sub(first).saturating_add(1).max(0);
        Self {
            start: first,
            len: usize::try_from(len).unwrap_or(usize::MAX),
        }
    }

    /// Extends a position on the earlier axes by a coordinate on this one.
    #[inline]
    pub(crate) fn step(self, position: usize, coordinate: i128) -> Option<usize> {
        let offset = coordinate.wrapping_sub(self.start) as u128;
        (offset < self.len as u128).then(|| {
            position
                .wrapping_mul(self.len)
                .wrapping_add(offset as usize)
        })
    }
}

/// The number of cells in a grid, or `usize::MAX` if that is more.
pub(crate) fn volume(axes: &[Axis]) -> usize {
    axes.iter()
        .fold(1, |volume, axis| axis.len.saturating_mul(volume))
}

/// The coordinate of a cell on the first of `axes`.
pub(in crate::model) fn coordinate(axes: &[Axis], position: usize) -> i128 {
    axes[0].start + (position / volume(&axes[1..]) % axes[0].len) as i128
}

/// `a..b` or `a..=b`, over integers.
pub trait IntegerRange<I> {
    /// The range as an axis.
    fn axis(&self) -> Axis;

    /// The start, which shows the type of the keys.
    fn first(&self) -> I;
}

impl<I: Integer + Copy> IntegerRange<I> for Range<I> {
    fn axis(&self) -> Axis {
        Axis::spanning(self.start.wide(), self.end.wide().saturating_sub(1))
    }

    fn first(&self) -> I {
        self.start
    }
}

impl<I: Integer + Copy> IntegerRange<I> for RangeInclusive<I> {
    fn axis(&self) -> Axis {
        Axis::spanning(self.start().wide(), self.end().wide())
    }

    fn first(&self) -> I {
        *self.start()
    }
}
