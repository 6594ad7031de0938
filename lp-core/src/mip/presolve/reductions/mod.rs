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

pub(super) use cliques::Literal;

/// Spreads a key over all 64 bits.
#[inline]
fn mix(key: u64) -> u64 {
    let spread = key.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ (spread >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// The bit that stands for `key` in a signature. One set can be within another only if its
/// signature's bits are.
#[inline]
fn signature_bit(key: usize) -> u64 {
    1 << ((key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58)
}
