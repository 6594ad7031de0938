//! The reductions, one family to a file. Each is a method of the reducer.

mod bounds;
mod cliques;
mod coefficients;
mod columns;
mod divisors;
mod dominated_columns;
mod dominated_rows;
mod dual;
mod implied_integers;
mod knapsacks;
mod parallel;
mod probing;
mod rows;
mod slacks;
mod sparsify;
mod stuffing;
mod substitution;

/// The bit that stands for `key` in a signature. One set can be within another only if its
/// signature's bits are.
#[inline]
fn signature_bit(key: usize) -> u64 {
    1 << (crate::sparse::mix(key as u64) >> 58)
}
