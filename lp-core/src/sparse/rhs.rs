//! The element type of a solve: one right-hand side, or two at once.

/// In the units of a scaled problem. A computed entry this small is rounding noise; dropping it
/// keeps vectors sparse.
pub(crate) const NOISE: f64 = 1e-14;

/// What a triangular solve needs of its elements.
pub(crate) trait Rhs: Copy + Default {
    fn times(self, factor: f64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// Whether this is more than rounding noise.
    fn matters(self) -> bool;
    /// The entry for the first right-hand side.
    fn first(self) -> f64;
}

impl Rhs for f64 {
    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        self * factor
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self + other
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self - other
    }

    #[inline(always)]
    fn matters(self) -> bool {
        self.abs() > NOISE
    }

    #[inline(always)]
    fn first(self) -> f64 {
        self
    }
}

/// Entries of two vectors side by side. They share one pass over the factors and one vector
/// register, so the second solve is nearly free.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(crate) struct RhsPair(pub(crate) [f64; 2]);

impl Rhs for RhsPair {
    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor])
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1]])
    }

    #[inline(always)]
    fn matters(self) -> bool {
        self.0[0].abs() + self.0[1].abs() > NOISE
    }

    #[inline(always)]
    fn first(self) -> f64 {
        self.0[0]
    }
}

/// The dot product of a sparse line with a dense vector.
#[inline(always)]
pub(crate) fn dot<T: Rhs>((indices, values): (&[u32], &[f64]), dense: &[T]) -> T {
    let mut sum = T::default();
    for (&index, &value) in indices.iter().zip(values) {
        sum = sum.plus(dense[index as usize].times(value));
    }
    sum
}

/// [`dot`] for long lines, with four sums so that the additions overlap.
#[inline(always)]
pub(crate) fn long_dot<T: Rhs>((indices, values): (&[u32], &[f64]), dense: &[T]) -> T {
    let (index_chunks, index_rest) = indices.as_chunks::<4>();
    let (value_chunks, value_rest) = values.as_chunks::<4>();
    let mut sums = [T::default(); 4];
    for (indices, values) in index_chunks.iter().zip(value_chunks) {
        for k in 0..4 {
            sums[k] = sums[k].plus(dense[indices[k] as usize].times(values[k]));
        }
    }
    sums[0]
        .plus(sums[1])
        .plus(sums[2].plus(sums[3]))
        .plus(dot((index_rest, value_rest), dense))
}

/// The dot product of two dense vectors, with four sums so that the additions overlap.
pub(crate) fn dense_dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (left, right) in left.iter().zip(right) {
        for k in 0..4 {
            sums[k] += left[k] * right[k];
        }
    }
    let rest = left_rest.iter().zip(right_rest).map(|(a, b)| a * b);
    (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest.sum::<f64>()
}
