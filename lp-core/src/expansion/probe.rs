//! Choices that depend on a type which only the compiler knows.
//!
//! Method lookup prefers an inherent method whose bounds hold to a trait's, and a receiver with
//! more references to one with fewer. The emitted code calls each method on a concrete type, so it
//! gets the best version that the user's key type allows.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use crate::model::family::axis::Integer;
use crate::model::family::log::{Atoms, KeyLog};
use crate::model::family::with_tuples;

/// Wraps a value for these methods alone to be called on.
pub struct Probe<T>(pub T);

/// A way to record a key.
pub(super) type Recorder<T> = fn(&T, &mut KeyLog);

/// Takes the place of a binding that is data and not part of the key.
pub struct Skipped;

impl Atoms for Skipped {
    fn record(&self, _: &mut KeyLog) {}
}

impl<'a, T: ?Sized> Probe<&&'a T> {
    /// Removes a reference, as long as one is left.
    #[inline]
    pub fn peel(self) -> Probe<&'a T> {
        Probe(*self.0)
    }
}

impl<T: Clone> Probe<&T> {
    /// Replaces a reference by a clone.
    #[inline]
    pub fn owned(self) -> Probe<T> {
        Probe(self.0.clone())
    }
}

impl<T: Iterator + Clone> Probe<&T> {
    /// A copy of a named range or other iterator, which leaves the original for another loop.
    #[inline]
    pub fn replica(self) -> Option<T> {
        Some(self.0.clone())
    }

    /// Stands before the move of a set that has no replica. This one has, so it is never reached.
    pub fn moved(self) -> ! {
        unreachable!("an iterator that can be cloned is not moved")
    }
}

/// The methods of a [`Probe`] of any other set.
#[expect(missing_docs, reason = "each is described at its inherent twin")]
pub trait OtherSet<T>: Sized {
    #[inline]
    fn replica(self) -> Option<T> {
        None
    }

    #[inline]
    fn moved(self) {}
}

impl<T> OtherSet<T> for Probe<&T> {}

impl<T: Integer> Probe<T> {
    /// Takes an integer to a type in which a small step cannot overflow.
    #[inline]
    pub fn widened(self) -> i128 {
        self.0.wide()
    }
}

impl<T: Hash + Eq> Probe<T> {
    /// Keeps a binding only if it can be part of a key.
    #[inline]
    pub fn if_key(self) -> Self {
        self
    }
}

impl Probe<Skipped> {
    /// Appends a part to a tuple, unless it was skipped.
    #[inline]
    pub fn onto<P>(self, parts: Probe<P>) -> Probe<P> {
        parts
    }
}

impl<T> Probe<(T,)> {
    /// Takes a lone part out of its tuple.
    #[inline]
    pub fn key(self) -> T {
        self.0.0
    }
}

/// A tuple that can take one more field.
pub trait Append<T> {
    type Longer;
    fn append(self, last: T) -> Self::Longer;
}

macro_rules! append {
    ($($place:tt $Key:ident $_:ident)*) => {
        impl<$($Key,)* Z> Append<Z> for ($($Key,)*) {
            type Longer = ($($Key,)* Z,);

            #[inline]
            fn append(self, last: Z) -> Self::Longer {
                ($(self.$place,)* last,)
            }
        }
    };
}

append!();
append!(0 A P);
with_tuples!(append);

/// The methods of a [`Probe`] where no inherent one applies.
#[expect(missing_docs, reason = "each is described at its inherent twin")]
pub trait Otherwise<T>: Sized {
    fn inner(self) -> T;

    #[inline]
    fn peel(self) -> Self {
        self
    }

    #[inline]
    fn owned(self) -> Self {
        self
    }

    #[inline]
    fn if_key(self) -> Probe<Skipped> {
        Probe(Skipped)
    }

    #[inline]
    fn onto<P: Append<T>>(self, parts: Probe<P>) -> Probe<P::Longer> {
        Probe(parts.0.append(self.inner()))
    }

    #[inline]
    fn key(self) -> T {
        self.inner()
    }

    #[inline]
    fn widened(self) -> T {
        self.inner()
    }

    #[inline]
    fn view<Q>(self, _: Recorder<Q>) -> T {
        self.inner()
    }
}

impl<T> Otherwise<T> for Probe<T> {
    #[inline]
    fn inner(self) -> T {
        self.0
    }
}

/// `(&&&&Probe(&key)).recorder()` is the first of these that applies.
macro_rules! recorders {
    ($($name:ident [$($bound:ident)?] $receiver:ty => $recorder:expr;)*) => {$(
        /// One way to record a key.
        pub trait $name<T> {
            /// The function that does so.
            fn recorder(&self) -> Recorder<T>;
        }

        impl<T $(: $bound)?> $name<T> for $receiver {
            #[inline]
            fn recorder(&self) -> Recorder<T> {
                $recorder
            }
        }
    )*};
}

recorders! {
    ByAtoms [Atoms] &&&Probe<&T> => T::record;
    ByDisplay [Display] &&Probe<&T> => |key, log| log.format(format_args!("{key}"));
    ByDebug [Debug] &Probe<&T> => |key, log| log.format(format_args!("{key:?}"));
    ByOrdinal [] Probe<&T> => |_, log| log.ordinal();
}

/// The traits that the emitted code needs in scope, without their names.
pub mod fallbacks {
    pub use super::{
        ByAtoms as _, ByDebug as _, ByDisplay as _, ByOrdinal as _, OtherSet as _, Otherwise as _,
    };
}
