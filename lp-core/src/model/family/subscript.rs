//! Which types can look up which keys.
//!
//! A subscript that matches a key feeds a `Hasher` the same integers and bytes as the key does.

use std::borrow::Cow;
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use super::Family;
use super::axis::Integer;
use crate::model::handle::Member;

/// A type that can be the key of a family.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the key of a family",
    label = "a key must be `Hash + Eq`",
    note = "use integers, strings, your own `Hash + Eq` types or tuples of these",
    note = "to index by position, write `i in 0..items.len()`"
)]
pub trait Key: Hash + Eq {}

#[diagnostic::do_not_recommend]
impl<K: Hash + Eq> Key for K {}

/// A value that can be compared with a key, or one part of a key, of type `K`.
#[diagnostic::on_unimplemented(
    message = "wrong type or number of subscripts: expected `{K}`, found `{Self}`",
    label = "this does not match the keys that the family was declared with",
    note = "every `Hash + Eq` name that the declaration's patterns bind is part of the key"
)]
pub trait Part<K>: Hash {
    /// Whether this is that key.
    fn matches(&self, key: &K) -> bool;
}

macro_rules! parts {
    ($([$($generics:tt)*] $part:ty => $key:ty: |$a:ident, $b:ident| $matches:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Part<$key> for $part {
            #[inline]
            fn matches(&self, $b: &$key) -> bool {
                let $a = self;
                $matches
            }
        }
    )*};
}

parts! {
    [T: Hash + Eq] T => T: |a, b| a == b;
    [T: Hash + Eq] &T => T: |a, b| *a == b;
    [T: Hash + Eq] &&T => T: |a, b| **a == b;
    [T: Hash + Eq] T => &T: |a, b| a == *b;
    [A: Hash + Eq, B: Hash + Eq] &(&A, &B) => (A, B): |a, b| **a == (&b.0, &b.1);
    [] (&str, &str) => (String, String): |a, b| a.0 == b.0 && a.1 == b.1;
    [] &(&str, &str) => (String, String): |a, b| a.0 == b.0 && a.1 == b.1;
}

macro_rules! strings {
    ($($key:ty: $($part:ty),*;)*) => {
        parts!($($([] $part => $key: |a, b| a[..] == b[..];)*)*);
    };
}

strings! {
    String: &str, &&str;
    &str: String, &String;
    &String: &str;
    Box<str>: &str, &String;
    Rc<str>: &str, &String;
    Arc<str>: &str, &String;
    Cow<'_, str>: &str, &String;
}

/// Every integer type matches every other.
macro_rules! mixed_integers {
    () => {};
    ($first:ident $($other:ident)*) => {
        parts!($(
            [] $first => $other: |a, b| a.wide() == b.wide();
            [] $other => $first: |a, b| a.wide() == b.wide();
            [] &$first => $other: |a, b| a.wide() == b.wide();
            [] &$other => $first: |a, b| a.wide() == b.wide();
        )*);
        mixed_integers!($($other)*);
    };
}

with_integers!(mixed_integers);

/// A value that can be compared with a key that is the tuple `K`, part by part.
///
/// This cannot be `Part`, whose impl for every `T` already covers tuples.
#[diagnostic::on_unimplemented(
    message = "wrong type or number of subscripts: expected `{K}`, found `{Self}`",
    label = "this does not match the keys that the family was declared with",
    note = "every `Hash + Eq` name that the declaration's patterns bind is part of the key"
)]
pub trait Parts<K>: Hash {
    /// Whether this is that key.
    fn match_all(&self, key: &K) -> bool;

    /// The member of `family` with this key.
    #[inline]
    fn member<H: Member>(&self, family: &Family<K, H>) -> Option<H> {
        family.get_by(self, |parts, key| Self::match_all(parts, key))
    }
}

#[diagnostic::do_not_recommend]
impl<K, P: Parts<K>> Parts<K> for &P {
    fn match_all(&self, key: &K) -> bool {
        P::match_all(self, key)
    }
}

macro_rules! tuples {
    ($($place:tt $Key:ident $Part:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($Key, $Part: Part<$Key>),*> Parts<($($Key,)*)> for ($($Part,)*) {
            #[inline]
            fn match_all(&self, key: &($($Key,)*)) -> bool {
                $(self.$place.matches(&key.$place))&&*
            }
        }
    };
}

with_tuples!(tuples);

/// `flow[arc, t]` and `flow[i, j, t]` are the same, whichever way the family was declared.
macro_rules! regrouped {
    ($($parts:ty => $key:ty: $part_pattern:pat, $key_pattern:pat => $($p:ident $k:ident)*;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<A, B, C, P: Part<A>, Q: Part<B>, R: Part<C>> Parts<$key> for $parts {
            fn match_all(&self, $key_pattern: &$key) -> bool {
                let $part_pattern = self;
                $($p.matches($k))&&*
            }
        }
    )*};
}

regrouped! {
    ((P, Q), R) => (A, B, C): ((p, q), r), (a, b, c) => p a q b r c;
    (&(P, Q), R) => (A, B, C): ((p, q), r), (a, b, c) => p a q b r c;
    (P, Q, R) => ((A, B), C): (p, q, r), ((a, b), c) => p a q b r c;
}
