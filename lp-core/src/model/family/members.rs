//! The storage behind a family.

use std::hash::Hash;
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use super::Family;
use super::keys::{Formula, KeySet, Keys, Query};
use super::subscript::Part;
use crate::model::handle::{Handle, Member};

/// Consecutive handles with one name.
#[derive(Clone, Copy)]
pub struct Run<H> {
    /// The name that the statement gave them.
    pub name: &'static str,
    /// The first handle, or the one that would be first.
    pub first: H,
    /// How many there are.
    pub len: usize,
}

impl<H: Handle> Run<H> {
    /// The family with these handles, whose keys are known at compile time.
    pub fn family<K>(self, keys: Formula<K>) -> Family<K, H> {
        self.with_keys(Keys::Formula(keys))
    }

    pub(crate) fn with_keys<K>(self, keys: Keys<K>) -> Family<K, H> {
        Shared::family(self.name, self.len, keys, Store::Consecutive(self.first))
    }
}

/// A family's keys and members.
pub enum Members<K, H: Member> {
    /// Wholly static.
    Literal(Run<H>, Formula<K>, &'static [H]),
    /// Made at run time.
    Shared(Arc<Shared<K, H>>),
}

/// The parts of a family that was made at run time.
#[derive(Clone)]
pub struct Shared<K, H> {
    /// Empty if the family was collected.
    name: &'static str,
    len: usize,
    keys: Keys<K>,
    store: Store<H>,
    /// Only `Index` needs consecutive handles in memory, since it returns a reference.
    spelt_out: OnceLock<Box<[H]>>,
}

/// The members in the order of their keys.
#[derive(Clone)]
pub(super) enum Store<H> {
    /// This handle and those that follow it.
    Consecutive(H),
    Listed(Arc<Vec<H>>),
}

impl<H: Member> Store<H> {
    #[inline]
    pub(super) fn at(&self, position: usize) -> H {
        match self {
            Self::Consecutive(first) => first.clone().after(position),
            Self::Listed(members) => members[position].clone(),
        }
    }
}

impl<K, H: Member> Shared<K, H> {
    fn family(name: &'static str, len: usize, keys: Keys<K>, store: Store<H>) -> Family<K, H> {
        let shared = Self {
            name,
            // Fewer keys than members, if one repeats. The model is then invalid.
            len: keys.stored().unwrap_or(len),
            keys,
            store,
            spelt_out: OnceLock::new(),
        };
        Family {
            __members: Members::Shared(Arc::new(shared)),
        }
    }
}

impl<K, H: Member> Family<K, H> {
    /// A family with a member for each key, in the same order.
    pub(crate) fn listed(name: &'static str, keys: Keys<K>, members: Vec<H>) -> Self {
        Shared::family(name, members.len(), keys, Store::Listed(Arc::new(members)))
    }

    /// A family with the same name and keys.
    pub(crate) fn mapped<M: Member>(&self, change: impl FnMut(H) -> M) -> Family<K, M>
    where
        K: Clone,
    {
        let keys = match &self.__members {
            Members::Literal(_, formula, _) => Keys::Formula(*formula),
            Members::Shared(shared) => shared.keys.clone(),
        };
        Family::listed(self.name(), keys, self.values().map(change).collect())
    }
}

impl<K, H: Member> Members<K, H> {
    /// The member with this key.
    #[inline]
    pub fn get<Q: Part<K>>(&self, key: Q) -> Option<H> {
        self.get_by(key, Q::matches)
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Literal(run, ..) => run.name,
            Self::Shared(shared) => shared.name,
        }
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Literal(run, ..) => run.len,
            Self::Shared(shared) => shared.len,
        }
    }

    pub(super) fn store(&self) -> Store<H> {
        match self {
            Self::Literal(run, ..) => Store::Consecutive(run.first.clone()),
            Self::Shared(shared) => shared.store.clone(),
        }
    }

    #[inline]
    fn at(&self, position: usize) -> H {
        match self {
            Self::Literal(_, _, handles) => handles[position].clone(),
            Self::Shared(shared) => shared.store.at(position),
        }
    }

    #[inline]
    fn position(&self, query: Query<impl Hash, K>) -> Option<usize> {
        match self {
            Self::Literal(run, formula, _) => formula.find(run.len, &query),
            Self::Shared(shared) => shared.keys.find(shared.len, &query),
        }
    }

    #[inline]
    pub(crate) fn get_by<Q: Hash>(&self, key: Q, matches: fn(&Q, &K) -> bool) -> Option<H> {
        Some(self.at(self.position(Query(key, matches))?))
    }

    #[track_caller]
    pub(super) fn stored_member(&self, query: Query<impl Hash, K>) -> &H {
        let Some(position) = self.position(query) else {
            match self.name() {
                "" => panic!("the family has no member with this key"),
                name => panic!("the family `{name}` has no member with this key"),
            }
        };
        let shared = match self {
            Self::Literal(_, _, handles) => return &handles[position],
            Self::Shared(shared) => shared,
        };
        match &shared.store {
            Store::Listed(members) => &members[position],
            store => {
                let spell_out = || (0..shared.len).map(|at| store.at(at)).collect();
                &shared.spelt_out.get_or_init(spell_out)[position]
            }
        }
    }

    pub(super) fn entry(&self, position: usize) -> (K, H)
    where
        K: Clone,
    {
        let key = match self {
            Self::Literal(_, formula, _) => formula.key(position),
            Self::Shared(shared) => shared.keys.key(position),
        };
        (key, self.at(position))
    }

    /// Adds a member, or replaces and returns the one with this key.
    pub(super) fn put(&mut self, key: K, member: H) -> Option<H>
    where
        K: Clone + Hash + Eq,
    {
        if let Self::Shared(shared) = self
            && let Shared {
                len,
                keys: Keys::Hashed(keys),
                store: Store::Listed(members),
                ..
            } = Arc::make_mut(shared)
        {
            let replaced = put(keys, Arc::make_mut(members), key, member);
            *len = keys.len();
            return replaced;
        }
        let (mut keys, mut members): (KeySet<K>, Vec<H>) =
            (0..self.count()).map(|at| self.entry(at)).collect();
        let replaced = put(&mut keys, &mut members, key, member);
        *self = Family::listed(self.name(), Keys::Hashed(keys), members).__members;
        replaced
    }
}

/// Adds a member to parallel lists, or replaces and returns the one with this key.
pub(super) fn put<K: Hash + Eq, H>(
    keys: &mut KeySet<K>,
    members: &mut Vec<H>,
    key: K,
    member: H,
) -> Option<H> {
    let (position, is_new) = keys.insert_full(key);
    if is_new {
        // A repeated key in `lp!` leaves more members than keys.
        members.truncate(position);
        members.push(member);
        return None;
    }
    Some(std::mem::replace(&mut members[position], member))
}

impl<K, H: Member, Q: Part<K>> Index<Q> for Members<K, H> {
    type Output = H;

    #[track_caller]
    fn index(&self, key: Q) -> &H {
        self.stored_member(Query(key, Q::matches))
    }
}

impl<K, H: Member> Clone for Members<K, H> {
    fn clone(&self) -> Self {
        match self {
            Self::Literal(run, formula, handles) => Self::Literal(run.clone(), *formula, handles),
            Self::Shared(shared) => Self::Shared(Arc::clone(shared)),
        }
    }
}
