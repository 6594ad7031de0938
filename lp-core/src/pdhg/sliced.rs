//! A matrix in sliced ELLPACK form (Kreutzer and others, 2014), for products with dense vectors.
//!
//! Lines are sorted by length and multiplied eight at a time, so that short lines cost no
//! mispredicted branch each.

use crate::sparse::vectorized;

const WIDTH: usize = 8;

/// A line with more than one in this many of the nonzeros would pad its slice too much, so it is
/// spread across a slice of its own.
const LONG_LINE: usize = 128;

/// The rows, or the columns, of a matrix in order of length.
pub(super) struct Order {
    /// The line at each place.
    pub(super) lines: Vec<u32>,
    /// The place of each line.
    pub(super) places: Vec<u32>,
    /// The length at each place.
    lengths: Vec<u32>,
}

impl Order {
    pub(super) fn new(lengths: &[u32]) -> Self {
        let longest = lengths.iter().copied().max().unwrap_or(0) as usize;
        let mut cursors = vec![0_u32; longest + 2];
        for &length in lengths {
            cursors[length as usize + 1] += 1;
        }
        for length in 0..longest {
            cursors[length + 1] += cursors[length];
        }
        let mut order = Self {
            lines: vec![0; lengths.len()],
            places: Vec::with_capacity(lengths.len()),
            lengths: vec![0; lengths.len()],
        };
        for (line, &length) in lengths.iter().enumerate() {
            let place = cursors[length as usize];
            cursors[length as usize] += 1;
            order.places.push(place);
            (order.lines[place as usize], order.lengths[place as usize]) = (line as u32, length);
        }
        order
    }

    /// Numbers that are given by line, by place.
    pub(super) fn arranged(&self, numbers: &[f64]) -> Vec<f32> {
        let at = |&line: &u32| numbers[line as usize] as f32;
        self.lines.iter().map(at).collect()
    }
}

/// One entry of each line in a slice. Padding has the value zero.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Block {
    indices: [u32; WIDTH],
    values: [f32; WIDTH],
}

pub(super) struct Sliced {
    blocks: Vec<Block>,
    /// The number of blocks in each slice: first the slices of eight lines, then the long lines.
    depths: Vec<u32>,
    /// How many lines are not long.
    short: usize,
}

impl Sliced {
    /// `entries` gives each nonzero as the place of its line, its index in that line, and its value.
    pub(super) fn new(order: &Order, entries: impl Iterator<Item = (u32, u32, f32)>) -> Self {
        let lengths = &order.lengths[..];
        let nonzeros: usize = lengths.iter().map(|&length| length as usize).sum();
        let longest_short = (nonzeros / LONG_LINE).max(4 * WIDTH);
        let short = lengths.partition_point(|&length| length as usize <= longest_short);
        // Where each line's next entry goes, counting eight to a block.
        let mut cursors = Vec::with_capacity(lengths.len());
        let (mut depths, mut total) = (Vec::new(), 0);
        let slices = lengths[..short].chunks(WIDTH);
        let slices = slices.map(|slice| (slice.len(), slice[slice.len() - 1]));
        let long = lengths[short..].iter();
        for (lines, depth) in slices.chain(long.map(|length| (1, length.div_ceil(WIDTH as u32)))) {
            cursors.extend((0..lines).map(|line| total * WIDTH + line));
            depths.push(depth);
            total += depth as usize;
        }
        let mut blocks = vec![Block::default(); total];
        entries.for_each(|(place, index, value)| {
            let cursor = &mut cursors[place as usize];
            let block = &mut blocks[*cursor / WIDTH];
            (
                block.indices[*cursor % WIDTH],
                block.values[*cursor % WIDTH],
            ) = (index, value);
            *cursor += if (place as usize) < short { WIDTH } else { 1 };
        });
        Self {
            blocks,
            depths,
            short,
        }
    }

    /// Writes each line's product with `vector`. Both vectors must have a [`padded`] length.
    pub(super) fn multiply(&self, vector: &[f32], products: &mut [f32]) {
        let (shared, long) = self.depths.split_at(self.short.div_ceil(WIDTH));
        vectorized(
            #[inline(always)]
            || {
                let mut blocks = &self.blocks[..];
                for (&depth, products) in shared.iter().zip(products.as_chunks_mut::<WIDTH>().0) {
                    *products = take_slice(&mut blocks, depth, vector);
                }
                for (&depth, product) in long.iter().zip(&mut products[self.short..]) {
                    *product = take_slice(&mut blocks, depth, vector).iter().sum();
                }
            },
        );
    }
}

/// The length to give a vector of `len` entries. With a power of two, a mask replaces the check
/// of each index.
pub(super) fn padded(len: usize) -> usize {
    len.max(WIDTH).next_power_of_two()
}

/// Multiplies the first `depth` blocks by `vector`, and takes them off the list.
#[inline(always)]
fn take_slice(blocks: &mut &[Block], depth: u32, vector: &[f32]) -> [f32; WIDTH] {
    assert!(!vector.is_empty());
    let mask = vector.len() - 1;
    let slice;
    (slice, *blocks) = blocks.split_at(depth as usize);
    let mut sums = [0.0; WIDTH];
    for block in slice {
        for k in 0..WIDTH {
            sums[k] += block.values[k] * vector[block.indices[k] as usize & mask];
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_match_the_plain_sums_for_short_long_and_empty_lines() {
        let lengths: Vec<u32> = (0..29).map(|line| [3, 0, 50, 1, 7][line % 5]).collect();
        let value = |line: usize, index: u32| (line as u32 + 2 * index + 1) as f32;
        let order = Order::new(&lengths);
        let entries = lengths.iter().enumerate().flat_map(|(line, &length)| {
            let place = order.places[line];
            (0..length).map(move |index| (place, index, value(line, index)))
        });
        let vector: Vec<f32> = (0..padded(50)).map(|index| (index % 7) as f32).collect();
        let mut products = vec![f32::NAN; padded(lengths.len())];
        Sliced::new(&order, entries).multiply(&vector, &mut products);
        for (place, &line) in order.lines.iter().enumerate() {
            let terms = (0..lengths[line as usize])
                .map(|index| value(line as usize, index) * vector[index as usize]);
            assert_eq!(products[place], terms.sum::<f32>());
        }
    }
}
