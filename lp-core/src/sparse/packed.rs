//! A sparse vector as a list.

/// The nonzeros of a vector, in no particular order. It never allocates once made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Packed<T = f64> {
    indices: Vec<u32>,
    values: Vec<T>,
    len: usize,
}

impl<T: Copy + Default> Packed<T> {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        // `push_if` writes one past the end.
        Self {
            indices: vec![0; capacity + 1],
            values: vec![T::default(); capacity + 1],
            len: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn indices(&self) -> &[u32] {
        &self.indices[..self.len]
    }

    pub(crate) fn values(&self) -> &[T] {
        &self.values[..self.len]
    }

    /// The entry at one index, found by a search of the list.
    pub(crate) fn get(&self, index: usize) -> T {
        let place = self
            .indices()
            .iter()
            .position(|&other| other == index as u32);
        place.map_or_else(T::default, |place| self.values[place])
    }

    #[inline(always)]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, T)> + Clone + '_ {
        self.indices()
            .iter()
            .zip(self.values())
            .map(|(&index, &value)| (index as usize, value))
    }

    /// Empties the list and returns a writer for it.
    #[inline(always)]
    pub(crate) fn refill(&mut self) -> Filler<'_, T> {
        let capacity = self.indices.len();
        Filler {
            indices: &mut self.indices,
            values: &mut self.values[..capacity],
            len: 0,
            total: &mut self.len,
        }
    }
}

/// Appends to a [`Packed`], keeping the length in a register until it is dropped.
pub(crate) struct Filler<'a, T> {
    indices: &'a mut [u32],
    values: &'a mut [T],
    len: usize,
    total: &'a mut usize,
}

impl<T> Filler<'_, T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, index: usize, value: T) {
        self.push_if(true, index, value);
    }

    /// Does not branch on `keep`, which is hard to predict.
    #[inline(always)]
    pub(crate) fn push_if(&mut self, keep: bool, index: usize, value: T) {
        self.indices[self.len] = index as u32;
        self.values[self.len] = value;
        self.len += usize::from(keep);
    }
}

impl<T> Drop for Filler<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.total = self.len;
    }
}
