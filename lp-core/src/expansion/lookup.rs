//! Subscripts inside `lp!`, where a missing key is a mistake in the model and not a panic.

use std::ops::{Deref, Index};
use std::sync::OnceLock;

use lp_output::Escaped;

use super::builder::Grid;
use super::probe::{Probe, Recorder};
use super::writer::{Sink, Writer};
use crate::model::Family;
use crate::model::family::log::KeyLog;
use crate::model::family::subscript::{Part, Parts};
use crate::model::family::with_tuples;
use crate::model::handle::{Handle, Member};
use crate::model::names::spell;

impl<S: Sink> Writer<'_, S> {
    /// The member of a grid at these coordinates.
    #[inline]
    pub fn cell<H: Handle, const N: usize>(&mut self, grid: &Grid<H, N>, key: [i128; N]) -> H {
        let mut steps = grid.axes.iter().zip(key);
        match steps.try_fold(0, |position, (axis, coordinate)| {
            axis.step(position, coordinate)
        }) {
            Some(position) => grid.run.first.after(position),
            None => {
                let name = grid.run.name;
                self.fail(move || missing(name, key.iter().map(i128::to_string)));
                *H::MISSING
            }
        }
    }

    /// The member that a lookup in `family` gave, or else a note of the key that `record` writes.
    #[inline]
    pub fn found<K, H: Member>(
        &mut self,
        family: &Family<K, H>,
        member: Option<H>,
        record: impl FnOnce(&mut KeyLog),
    ) -> H {
        member.unwrap_or_else(|| {
            self.fail(|| missing_key(family, record));
            H::MISSING.clone()
        })
    }

    /// Notes the key that a view did not find, if any.
    #[inline]
    pub fn check(&mut self, view: &impl Subscript) {
        if let Some(fault) = view.fault() {
            self.fail(|| fault.clone());
        }
    }
}

/// What `x.get(key)` found, or else a member that adds no term.
#[inline]
pub fn or_nothing<H: Member>(member: Option<H>) -> H {
    member.unwrap_or_else(|| H::MISSING.clone())
}

fn missing(name: &str, parts: impl Iterator<Item = String>) -> String {
    let member = spell(name, parts);
    let member = Escaped(&member);
    match name {
        "" => format!("uses the key {member}, which is not in its family"),
        _ => format!("uses {member}, but `{name}` has no such key"),
    }
}

fn missing_key<K, H: Member>(family: &Family<K, H>, record: impl FnOnce(&mut KeyLog)) -> String {
    let mut log = KeyLog::stray();
    record(&mut log);
    log.end_key();
    missing(family.name(), log.parts(0))
}

/// A [`Family`], or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not take several subscripts",
    label = "only a family of variables or constraints is subscripted with commas",
    note = "subscript Rust data as in Rust: `cost[i][j]` or `cost[&(i, j)]`"
)]
pub trait AsFamily<K, H: Member> {
    /// The family that a Rust value with several subscripts must be.
    fn as_family(&self) -> &Family<K, H>;
}

macro_rules! families {
    ($($family:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<K, H: Member> AsFamily<K, H> for $family {
            fn as_family(&self) -> &Family<K, H> {
                self
            }
        }
    )*};
}

families!(Family<K, H>, &Family<K, H>, &&Family<K, H>, &mut Family<K, H>);

impl<'a, K, H: Member> Probe<&'a Family<K, H>> {
    /// Stands in for a Rust value with one subscript, if that value is a family.
    pub fn view<Q>(self, record: Recorder<Q>) -> View<'a, K, H, Q> {
        View(Lookup {
            family: self.0,
            record,
            member: OnceLock::new(),
            fault: OnceLock::new(),
        })
    }
}

/// A family that is subscripted once, and remembers a miss. It splits its impls of `Index` with
/// [`Lookup`] as a family does.
pub struct View<'a, K, H: Member, Q>(Lookup<'a, K, H, Q>);

/// The inside of a [`View`].
pub struct Lookup<'a, K, H: Member, Q> {
    family: &'a Family<K, H>,
    record: Recorder<Q>,
    member: OnceLock<H>,
    fault: OnceLock<String>,
}

impl<K, H: Member, Q> Lookup<'_, K, H, Q> {
    fn keep(&self, member: Option<H>, key: &Q) -> &H {
        let Some(member) = member else {
            let record = |log: &mut KeyLog| (self.record)(key, log);
            self.fault.get_or_init(|| missing_key(self.family, record));
            return H::MISSING;
        };
        self.member.get_or_init(|| member)
    }
}

impl<'a, K, H: Member, Q> Deref for View<'a, K, H, Q> {
    type Target = Lookup<'a, K, H, Q>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, H: Member, Q: Part<K>> Index<Q> for Lookup<'_, K, H, Q> {
    type Output = H;

    fn index(&self, key: Q) -> &H {
        self.keep(
            self.family.get_by(&key, |key, other| key.matches(other)),
            &key,
        )
    }
}

macro_rules! tuple_views {
    ($($place:tt $Key:ident $_:ident)*) => {
        impl<$($Key,)* H: Member, X: Parts<($($Key,)*)>> Index<X> for View<'_, ($($Key,)*), H, X> {
            type Output = H;

            fn index(&self, key: X) -> &H {
                self.keep(self.family.get(&key), &key)
            }
        }
    };
}

with_tuples!(tuple_views);

/// What a Rust value with one subscript was replaced by.
pub trait Subscript {
    /// The message for a key that was not found.
    fn fault(&self) -> Option<&String> {
        None
    }
}

impl<T: ?Sized> Subscript for &T {}

impl<K, H: Member, Q> Subscript for View<'_, K, H, Q> {
    fn fault(&self) -> Option<&String> {
        self.0.fault.get()
    }
}
