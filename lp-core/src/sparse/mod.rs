//! Compressed columns, sparse vectors, and the arithmetic that hot loops share.

mod ball;
mod buckets;
mod double;
mod hash;
mod lists;
mod matrix;
mod packed;
mod rhs;
mod simd;
mod sort;
mod sum;

pub(crate) use ball::{Ball, DATA_ERROR};
pub(crate) use buckets::Buckets;
pub(crate) use double::{Double, WHOLE_RANGE, is_whole};
pub(crate) use hash::mix;
pub(crate) use lists::Lists;
pub(crate) use matrix::{Matrix, MatrixBuilder, transpose_into};
pub(crate) use packed::{Filler, Packed};
pub(crate) use rhs::{NOISE, Rhs, RhsPair, dense_dot, dot, long_dot};
pub(crate) use simd::{kept_if, larger, vectorized};
pub(crate) use sort::{falling, rising, sort_by_rank};
pub(crate) use sum::{Sum, largest_magnitude};
