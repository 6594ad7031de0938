//! The largest of many scores, few of which change between questions.

use crate::sparse::{larger, vectorized};

const BLOCK: usize = 32;

/// Scores in blocks, with each block's maximum cached, and those maxima in blocks again. A score
/// of zero means "not a candidate".
#[derive(Clone, Debug)]
pub(crate) struct Candidates {
    scores: Vec<[f64; BLOCK]>,
    block_maxima: Vec<[f64; BLOCK]>,
    /// Whether each block has changed since its maximum was taken.
    changed: Vec<[u8; BLOCK]>,
    group_maxima: Vec<f64>,
}

impl Candidates {
    pub(crate) fn new(len: usize) -> Self {
        let blocks = len.div_ceil(BLOCK);
        let groups = blocks.div_ceil(BLOCK);
        Self {
            scores: vec![[0.0; BLOCK]; blocks],
            block_maxima: vec![[0.0; BLOCK]; groups],
            changed: vec![[0; BLOCK]; groups],
            group_maxima: vec![0.0; groups],
        }
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, index: usize, score: f64) {
        self.scores.as_flattened_mut()[index] = score;
        self.changed.as_flattened_mut()[index / BLOCK] = 1;
    }

    /// [`Self::set`] for each, with the arrays held in registers.
    #[inline(always)]
    pub(crate) fn set_all(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        let (scores, changed) = (
            self.scores.as_flattened_mut(),
            self.changed.as_flattened_mut(),
        );
        for (index, score) in entries {
            scores[index] = score;
            changed[index / BLOCK] = 1;
        }
    }

    /// The index and value of the largest positive score; the first, among equals.
    pub(crate) fn best(&mut self) -> Option<(usize, f64)> {
        vectorized(
            #[inline(always)]
            || {
                let (mut best, mut best_group) = (0.0, 0);
                for (group, changed) in self.changed.iter_mut().enumerate() {
                    if *changed != [0; BLOCK] {
                        let mut pending = bits(changed, |flag| flag != 0);
                        while pending != 0 {
                            let place = pending.trailing_zeros() as usize;
                            pending &= pending - 1;
                            self.block_maxima[group][place] =
                                maximum(&self.scores[group * BLOCK + place]);
                        }
                        *changed = [0; BLOCK];
                        self.group_maxima[group] = maximum(&self.block_maxima[group]);
                    }
                    if self.group_maxima[group] > best {
                        (best, best_group) = (self.group_maxima[group], group);
                    }
                }
                if best == 0.0 {
                    return None;
                }
                let place_in = |block: &[f64; BLOCK]| {
                    bits(block, |score| score == best).trailing_zeros() as usize
                };
                let block = best_group * BLOCK + place_in(&self.block_maxima[best_group]);
                Some((block * BLOCK + place_in(&self.scores[block]), best))
            },
        )
    }
}

#[inline(always)]
fn bits<T: Copy>(block: &[T; BLOCK], test: impl Fn(T) -> bool) -> u32 {
    let mut bits = 0;
    for (place, &item) in block.iter().enumerate() {
        bits |= u32::from(test(item)) << place;
    }
    bits
}

/// The largest entry, or zero; NaN is passed over.
#[inline(always)]
fn maximum(block: &[f64; BLOCK]) -> f64 {
    let mut lanes = [0.0; 4];
    for chunk in block.as_chunks::<4>().0 {
        for k in 0..4 {
            lanes[k] = larger(chunk[k], lanes[k]);
        }
    }
    larger(larger(lanes[0], lanes[2]), larger(lanes[1], lanes[3]))
}
