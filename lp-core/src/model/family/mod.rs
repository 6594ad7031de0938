//! Indexed variables and constraints.

/// Calls a macro with every primitive integer type.
macro_rules! with_integers {
    ($each:ident) => {
        $each!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    };
}

/// Calls a macro for each size of tuple that a key can be, with a field number and two type names
/// for each part.
macro_rules! with_tuples {
    ($each:ident) => {
        $each!(0 A P 1 B Q);
        $each!(0 A P 1 B Q 2 C R);
        $each!(0 A P 1 B Q 2 C R 3 D S);
        $each!(0 A P 1 B Q 2 C R 3 D S 4 E T);
        $each!(0 A P 1 B Q 2 C R 3 D S 4 E T 5 F U);
        $each!(0 A P 1 B Q 2 C R 3 D S 4 E T 5 F U 6 G V);
        $each!(0 A P 1 B Q 2 C R 3 D S 4 E T 5 F U 6 G V 7 I W);
    };
}
pub(crate) use with_tuples;

pub(crate) mod axis;
pub(crate) mod keys;
pub(crate) mod log;
pub(crate) mod members;
pub(crate) mod subscript;

use std::fmt;
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::{Deref, Index, Range};

use super::Expression;
use super::handle::{Handle, Member};
use keys::{KeySet, Keys, Query};
use members::Members;
use subscript::Parts;

/// Variables, constraints, expressions or numbers by key, in the order of creation. Each indexed
/// statement of `lp!` makes one, and so does [`Solution::values`](crate::Solution::values).
///
/// `H` is [`Variable`](super::Variable), [`Constraint`](super::Constraint), [`Expression`] or
/// `f64`. `K` is the type of
/// the index, or a tuple of the indices, with references replaced by clones: `p in &plants` over a
/// `Vec<String>` gives `String`.
///
/// `family[key]` is a member, and panics if there is none. `family.get(key)` is an `Option` of it.
/// Both take a key by value or by reference, with any integer type for any other and `&str` for
/// `String`, inside tuples too: `ship[("Seattle", 3)]`.
///
/// Cloning a family costs O(1). A family can also be collected and extended, like a map:
///
/// ```
/// # use lp_core::{Family, Model, Variable};
/// let mut model = Model::new();
/// let mut buy: Family<&str, Variable> = ["oats", "milk"]
///     .into_iter()
///     .map(|food| (food, model.add_variable(0..)))
///     .collect();
/// buy.insert("eggs", model.add_variable(0..=6));
/// assert_eq!(model.bounds(buy["eggs"]), (0.0, 6.0));
/// ```
pub struct Family<K, H: Member> {
    /// Public so that a constant can be seen to hold nothing that needs dropping.
    #[doc(hidden)]
    pub __members: Members<K, H>,
}

impl<K, H: Member> Family<K, H> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.__members.count()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each key with its member, in the order of creation.
    pub fn iter(&self) -> FamilyIter<'_, K, H> {
        FamilyIter {
            members: &self.__members,
            positions: 0..self.len(),
        }
    }

    /// The keys, in the order of creation.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = K> + DoubleEndedIterator + Clone
    where
        K: Clone,
    {
        self.iter().map(|(key, _)| key)
    }

    /// The members, in the order of creation.
    pub fn values(
        &self,
    ) -> impl ExactSizeIterator<Item = H> + DoubleEndedIterator + Clone + use<K, H> {
        let store = self.__members.store();
        (0..self.len()).map(move |position| store.at(position))
    }

    /// Adds a member at the end. If the key is there already, this replaces its member and returns
    /// the old one. Clones of the family are not affected.
    pub fn insert(&mut self, key: K, member: H) -> Option<H>
    where
        K: Clone + Hash + Eq,
    {
        self.__members.put(key, member)
    }
}

impl<K, H: Member> Default for Family<K, H> {
    fn default() -> Self {
        Self::listed("", Keys::Hashed(KeySet::default()), Vec::new())
    }
}

/// Of several members with one key, the last is kept.
impl<K: Hash + Eq, H: Member> FromIterator<(K, H)> for Family<K, H> {
    fn from_iter<I: IntoIterator<Item = (K, H)>>(entries: I) -> Self {
        let (mut keys, mut members) = (KeySet::default(), Vec::new());
        for (key, member) in entries {
            members::put(&mut keys, &mut members, key, member);
        }
        Self::listed("", Keys::Hashed(keys), members)
    }
}

impl<K: Clone + Hash + Eq, H: Member> Extend<(K, H)> for Family<K, H> {
    fn extend<I: IntoIterator<Item = (K, H)>>(&mut self, entries: I) {
        for (key, member) in entries {
            self.insert(key, member);
        }
    }
}

/// Lookups by a tuple. Those by any other key reach [`Members`] through `Deref`, because one
/// impl for every `K` would overlap these.
macro_rules! tuple_lookups {
    ($($place:tt $Key:ident $_:ident)*) => {
        impl<$($Key,)* H: Member> Family<($($Key,)*), H> {
            /// The member with this key, if there is one.
            #[inline]
            pub fn get<X: Parts<($($Key,)*)>>(&self, key: X) -> Option<H> {
                key.member(self)
            }
        }

        impl<$($Key,)* H: Member, X: Parts<($($Key,)*)>> Index<X> for Family<($($Key,)*), H> {
            type Output = H;

            #[track_caller]
            fn index(&self, key: X) -> &H {
                self.__members.stored_member(Query(key, X::match_all))
            }
        }
    };
}

with_tuples!(tuple_lookups);

/// Provides `get` and `[]` for keys that are not tuples. The target is no part of the API.
impl<K, H: Member> Deref for Family<K, H> {
    type Target = Members<K, H>;

    fn deref(&self) -> &Members<K, H> {
        &self.__members
    }
}

impl<K, H: Member> Clone for Family<K, H> {
    fn clone(&self) -> Self {
        Self {
            __members: self.__members.clone(),
        }
    }
}

impl<K, H: Member> Family<K, H> {
    fn summarize(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Family");
        fields
            .field("name", &self.name())
            .field("len", &self.len())
            .finish()
    }
}

impl<K, H: Handle> fmt::Debug for Family<K, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summarize(f)
    }
}

impl<K> fmt::Debug for Family<K, Expression> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summarize(f)
    }
}

/// Numbers print with their keys, as a map does.
impl<K: Clone + fmt::Debug> fmt::Debug for Family<K, f64> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}

impl<K: Clone> IntoIterator for Family<K, f64> {
    type Item = (K, f64);
    type IntoIter = std::vec::IntoIter<(K, f64)>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter().collect::<Vec<_>>().into_iter()
    }
}

impl<'a, K: Clone, H: Member> IntoIterator for &'a Family<K, H> {
    type Item = (K, H);
    type IntoIter = FamilyIter<'a, K, H>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The keys and members of a [`Family`].
#[derive(Clone)]
pub struct FamilyIter<'a, K, H: Member> {
    members: &'a Members<K, H>,
    positions: Range<usize>,
}

impl<K: Clone, H: Member> Iterator for FamilyIter<'_, K, H> {
    type Item = (K, H);

    fn next(&mut self) -> Option<(K, H)> {
        Some(self.members.entry(self.positions.next()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<K: Clone, H: Member> DoubleEndedIterator for FamilyIter<'_, K, H> {
    fn next_back(&mut self) -> Option<(K, H)> {
        Some(self.members.entry(self.positions.next_back()?))
    }
}

impl<K: Clone, H: Member> ExactSizeIterator for FamilyIter<'_, K, H> {}

impl<K: Clone, H: Member> FusedIterator for FamilyIter<'_, K, H> {}
