//! Which rows have been removed, and so where the others now stand.
//!
//! A row's *id* counts every row that was added before it, and never changes. Its *position*
//! counts only those that remain. Handles and the model's own storage use ids. The arrays that a
//! solver is given, and its results, use positions.

use std::sync::{Arc, OnceLock};

const WORD: usize = u64::BITS as usize;

/// A set of row ids. Cheap to clone, and free while it is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RemovedRows(Option<Arc<Bits>>);

#[derive(Clone, Debug, Default)]
struct Bits {
    words: Vec<u64>,
    count: usize,
    /// How many rows remain before each word. Counted on demand, so that a removal costs O(1).
    kept_before: OnceLock<Vec<usize>>,
}

impl Bits {
    fn kept_before(&self) -> &[usize] {
        self.kept_before.get_or_init(|| {
            let mut kept = 0;
            let before = |word: &u64| {
                let before = kept;
                kept += word.count_zeros() as usize;
                before
            };
            self.words.iter().map(before).collect()
        })
    }
}

impl PartialEq for Bits {
    fn eq(&self, other: &Self) -> bool {
        self.words == other.words
    }
}

impl Eq for Bits {}

impl RemovedRows {
    pub(crate) const NONE: Self = Self(None);

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |bits| bits.count)
    }

    #[inline]
    pub(crate) fn contains(&self, id: usize) -> bool {
        let word = self.0.as_ref().and_then(|bits| bits.words.get(id / WORD));
        word.is_some_and(|word| word >> (id % WORD) & 1 == 1)
    }

    pub(super) fn insert(&mut self, id: usize) {
        debug_assert!(!self.contains(id));
        let bits = Arc::make_mut(self.0.get_or_insert_default());
        if bits.words.len() <= id / WORD {
            bits.words.resize(id / WORD + 1, 0);
        }
        bits.words[id / WORD] |= 1 << (id % WORD);
        bits.count += 1;
        bits.kept_before.take();
    }

    /// The position of the row with this id, unless it was removed.
    #[inline]
    pub(crate) fn position(&self, id: usize) -> Option<usize> {
        let Some(bits) = &self.0 else {
            return Some(id);
        };
        let Some(word) = bits.words.get(id / WORD) else {
            return Some(id - bits.count);
        };
        let kept_below = !word & ((1 << (id % WORD)) - 1);
        (!self.contains(id))
            .then(|| bits.kept_before()[id / WORD] + kept_below.count_ones() as usize)
    }

    /// The id of the row at this position.
    #[inline]
    pub(crate) fn id(&self, position: usize) -> usize {
        let Some(bits) = &self.0 else {
            return position;
        };
        if position + bits.count >= bits.words.len() * WORD {
            return position + bits.count;
        }
        let kept_before = bits.kept_before();
        let word = kept_before.partition_point(|&kept| kept <= position) - 1;
        let mut kept = !bits.words[word];
        for _ in kept_before[word]..position {
            kept &= kept - 1;
        }
        word * WORD + kept.trailing_zeros() as usize
    }
}
