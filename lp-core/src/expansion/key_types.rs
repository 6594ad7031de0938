//! Keys whose type is stated, or is `usize` because the model has a named type.

use std::rc::Rc;
use std::sync::Arc;

use super::builder::Builder;
use super::writer::Writer;
use crate::model::family::axis::Integer;
use crate::model::mistake::Place;

/// A value that can be the key whose type is stated as `K`.
#[diagnostic::on_unimplemented(
    message = "this key is declared as `{K}`, but it is `{Self}`",
    label = "expected `{K}`",
    note = "a reference counts as the value it points to, and `&str` as any owned string"
)]
pub trait KeyOf<K> {
    /// The key.
    fn key(self) -> K;
}

#[diagnostic::do_not_recommend]
impl<K> KeyOf<K> for K {
    #[inline]
    fn key(self) -> K {
        self
    }
}

macro_rules! strings {
    ($($value:ty => $($key:ty),*;)*) => {$($(
        #[diagnostic::do_not_recommend]
        impl KeyOf<$key> for $value {
            fn key(self) -> $key {
                self.into()
            }
        }
    )*)*};
}

strings! {
    &str => String, Box<str>, Rc<str>, Arc<str>;
    String => Box<str>, Rc<str>, Arc<str>;
}

/// A key that needs no stated type in a named type.
#[diagnostic::on_unimplemented(
    message = "this key has to state its type, because it is not an integer",
    label = "this is `{Self}`",
    note = "the model has a named type, so write the key as in `[name: String for name in &names]`"
)]
pub trait Position {
    /// The integer.
    fn integer(&self) -> i128;
}

#[diagnostic::do_not_recommend]
impl<I: Integer> Position for I {
    #[inline]
    fn integer(&self) -> i128 {
        self.wide()
    }
}

impl Writer<'_, Builder> {
    /// An integer key of the family `name`, as a `usize`.
    #[inline]
    pub fn position(&mut self, name: &'static str, key: &impl Position) -> usize {
        let key = key.integer();
        usize::try_from(key).unwrap_or_else(|_| {
            let fault = format!("has the key {key}, which is no `usize`: state its type, as in `[t: i32 for t in -3..3]`");
            self.mistakes.record(Place::Named(name), &fault);
            key as usize
        })
    }
}
