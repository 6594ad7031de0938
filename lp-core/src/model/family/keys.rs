//! Finding a key's position in a family.

use std::hash::{BuildHasherDefault, Hash, Hasher};

use indexmap::{Equivalent, IndexSet};

use super::axis::{Axis, GridKey, Integer, volume};
use crate::sparse::mix;

/// Integer keys get a table of their bounding box if it has at most this many cells for each key.
const CELLS_PER_KEY: usize = 8;
const VACANT: u32 = u32::MAX;

/// Keys that are computed from their position, and so need no storage.
pub struct Formula<K> {
    /// The axes, if the keys are a grid.
    axes: &'static [Axis],
    key: fn(&[Axis], usize) -> K,
}

impl<K> Formula<K> {
    /// The cells of a grid, as keys of the same type as `_example`.
    pub const fn grid(axes: &'static [Axis], _example: K) -> Self
    where
        K: GridKey,
    {
        Self { axes, key: K::at }
    }

    /// A short list, searched from its start.
    pub const fn list(key: fn(&[Axis], usize) -> K) -> Self {
        Self { axes: &[], key }
    }

    pub(super) fn key(&self, position: usize) -> K {
        (self.key)(self.axes, position)
    }

    pub(super) fn find<Q: Hash>(&self, len: usize, query: &Query<Q, K>) -> Option<usize> {
        if self.axes.is_empty() {
            (0..len).find(|&position| query.equivalent(&self.key(position)))
        } else {
            cell(self.axes, query)
        }
    }
}

impl<K> Clone for Formula<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Formula<K> {}

/// Keys in the order of creation.
pub(in crate::model) type KeySet<K> = IndexSet<K, BuildHasherDefault<Mixer>>;

/// The keys of a family that was made at run time.
#[derive(Clone)]
pub(crate) enum Keys<K> {
    Formula(Formula<K>),
    Grid(Box<[Axis]>, fn(&[Axis], usize) -> K),
    /// Integer keys that fill much of a grid, with the position of the key in each cell.
    Table(Box<[Axis]>, Vec<u32>, Vec<K>),
    Hashed(KeySet<K>),
}

impl<K> Keys<K> {
    /// Indexes `keys`, which lie within `bounds` if they are integers. Also gives the position of
    /// the first key that repeats an earlier one.
    pub(crate) fn index(keys: Vec<K>, bounds: Option<Box<[Axis]>>) -> (Self, Option<usize>)
    where
        K: Hash + Eq,
    {
        let mut repeat = None;
        if let Some(axes) = bounds.filter(|axes| volume(axes) / CELLS_PER_KEY <= keys.len()) {
            let mut table = vec![VACANT; volume(&axes)];
            for (position, key) in keys.iter().enumerate() {
                let cell = cell(&axes, key).expect("the bounds were taken from these keys");
                if std::mem::replace(&mut table[cell], position as u32) != VACANT {
                    repeat.get_or_insert(position);
                }
            }
            return (Self::Table(axes, table, keys), repeat);
        }
        let mut set = IndexSet::with_capacity_and_hasher(keys.len(), BuildHasherDefault::new());
        for (position, key) in keys.into_iter().enumerate() {
            if !set.insert(key) {
                repeat.get_or_insert(position);
            }
        }
        (Self::Hashed(set), repeat)
    }

    /// The number of keys, where they are stored.
    pub(in crate::model) fn stored(&self) -> Option<usize> {
        match self {
            Self::Formula(_) | Self::Grid(..) => None,
            Self::Table(_, _, keys) => Some(keys.len()),
            Self::Hashed(set) => Some(set.len()),
        }
    }

    pub(super) fn key(&self, position: usize) -> K
    where
        K: Clone,
    {
        match self {
            Self::Formula(formula) => formula.key(position),
            Self::Grid(axes, key) => key(axes, position),
            Self::Table(_, _, keys) => keys[position].clone(),
            Self::Hashed(set) => set[position].clone(),
        }
    }

    #[inline]
    pub(super) fn find<Q: Hash>(&self, len: usize, query: &Query<Q, K>) -> Option<usize> {
        match self {
            Self::Formula(formula) => formula.find(len, query),
            Self::Grid(axes, _) => cell(axes, query),
            Self::Table(axes, table, _) => {
                let position = table[cell(axes, query)?];
                (position != VACANT).then_some(position as usize)
            }
            Self::Hashed(set) => set.get_index_of(query),
        }
    }
}

/// A subscript, with the way to compare it with a key.
pub(super) struct Query<Q, K>(pub(super) Q, pub(super) fn(&Q, &K) -> bool);

impl<Q: Hash, K> Hash for Query<Q, K> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<Q, K> Equivalent<K> for Query<Q, K> {
    #[inline]
    fn equivalent(&self, key: &K) -> bool {
        self.1(&self.0, key)
    }
}

/// The methods of `Hasher` that take an integer, all passed on to `self.integer` by value.
macro_rules! integers_by_value {
    () => {
        integers_by_value! {
            write_i8 i8 write_i16 i16 write_i32 i32 write_i64 i64 write_i128 i128 write_isize isize
            write_u8 u8 write_u16 u16 write_u32 u32 write_u64 u64 write_u128 u128 write_usize usize
        }
    };
    ($($method:ident $integer:ty)*) => {$(
        #[inline]
        fn $method(&mut self, value: $integer) {
            self.integer(value.wide());
        }
    )*};
}

/// The cell that a key of integers names.
///
/// Nothing is hashed: `Hash` is merely the one trait through which a tuple of any integer types
/// and references lists its parts.
#[inline]
fn cell(axes: &[Axis], key: &impl Hash) -> Option<usize> {
    struct Walk<'a>(std::slice::Iter<'a, Axis>, Option<usize>);

    impl Walk<'_> {
        #[inline]
        fn integer(&mut self, coordinate: i128) {
            let next = self.0.next().zip(self.1);
            self.1 = next.and_then(|(axis, position)| axis.step(position, coordinate));
        }
    }

    impl Hasher for Walk<'_> {
        integers_by_value!();

        fn write(&mut self, _: &[u8]) {
            self.1 = None;
        }

        fn finish(&self) -> u64 {
            0
        }
    }

    let mut walk = Walk(axes.iter(), Some(0));
    key.hash(&mut walk);
    walk.1
}

/// A fast hasher under which equal integers of different types hash alike.
#[derive(Default)]
pub(crate) struct Mixer(u64);

impl Mixer {
    #[inline]
    fn integer(&mut self, value: i128) {
        self.word(value as u64);
        if i64::try_from(value).is_err() {
            self.word((value >> 64) as u64);
        }
    }

    #[inline]
    fn word(&mut self, word: u64) {
        self.0 = mix(self.0 ^ word);
    }
}

impl Hasher for Mixer {
    integers_by_value!();

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            self.word(
                chunk
                    .iter()
                    .fold(0, |word, &byte| word << 8 | u64::from(byte)),
            );
        }
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
