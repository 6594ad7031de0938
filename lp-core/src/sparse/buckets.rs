//! Rows or columns grouped by their number of entries.

const NONE: u32 = u32::MAX;

/// Doubly linked lists of items, one for each count. Nodes `0..items` are the items, and the
/// nodes after them head the lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buckets {
    items: usize,
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Buckets {
    /// Empties the lists, for `items` items with counts up to `items`.
    pub(crate) fn reset(&mut self, items: usize) {
        self.items = items;
        self.next.clear();
        self.next.resize(2 * items + 1, NONE);
        self.previous.resize(items, NONE);
    }

    #[inline]
    pub(crate) fn insert(&mut self, item: usize, count: usize) {
        let head = self.items + count;
        let first = std::mem::replace(&mut self.next[head], item as u32);
        self.next[item] = first;
        self.previous[item] = head as u32;
        if first != NONE {
            self.previous[first as usize] = item as u32;
        }
    }

    #[inline]
    pub(crate) fn remove(&mut self, item: usize) {
        let (previous, next) = (self.previous[item], self.next[item]);
        self.next[previous as usize] = next;
        if next != NONE {
            self.previous[next as usize] = previous;
        }
    }

    #[inline]
    pub(crate) fn with_count(&self, count: usize) -> impl Iterator<Item = usize> + '_ {
        let after = |node: usize| {
            Some(self.next[node])
                .filter(|&next| next != NONE)
                .map(|next| next as usize)
        };
        std::iter::successors(after(self.items + count), move |&item| after(item))
    }
}
