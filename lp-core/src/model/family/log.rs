//! A record of keys that outlives their types, from which names are spelt on demand.

use std::fmt::{self, Write};

use super::axis::{Axis, Integer};

/// The parts of a family's keys, one after another. Every key has the same number of parts.
#[derive(Clone, Debug, Default)]
pub struct KeyLog {
    /// An integer is stored as twice itself, and text as twice its place in `ends` plus one.
    atoms: Vec<i64>,
    text: String,
    ends: Vec<usize>,
    keys: usize,
    /// The number of atoms in a key, known once the first has ended.
    width: usize,
    stray: bool,
}

impl KeyLog {
    /// Ends the key whose parts were written last.
    #[inline]
    pub fn end_key(&mut self) {
        if self.keys == 0 {
            self.width = self.atoms.len();
        }
        self.keys += 1;
    }

    pub(crate) fn keys(&self) -> usize {
        self.keys
    }

    /// A log for a single key that belongs to no family, and so has no number.
    pub(crate) fn stray() -> Self {
        Self {
            stray: true,
            ..Self::default()
        }
    }

    #[inline]
    fn integer(&mut self, value: &(impl Integer + fmt::Display)) {
        match value.wide().checked_mul(2).map(i64::try_from) {
            Some(Ok(atom)) => self.atoms.push(atom),
            _ => self.format(format_args!("{value}")),
        }
    }

    fn string(&mut self, text: &str) {
        // An outer index stays the same from key to key, and its text is stored once.
        let above = self.atoms.len().checked_sub(self.width);
        match above.and_then(|place| self.atoms.get(place)) {
            Some(&atom) if self.text_of(atom) == Some(text) => self.atoms.push(atom),
            _ => {
                self.text.push_str(text);
                self.end_text();
            }
        }
    }

    pub(crate) fn format(&mut self, text: fmt::Arguments) {
        // Only a key's own `fmt` can fail, and its name is then as much as it wrote.
        let _ = self.text.write_fmt(text);
        self.end_text();
    }

    /// Writes a part that cannot be printed as the number of its key.
    pub(crate) fn ordinal(&mut self) {
        match self.keys {
            _ if self.stray => self.string("?"),
            ordinal => self.format(format_args!("#{ordinal}")),
        }
    }

    fn end_text(&mut self) {
        self.atoms.push(2 * self.ends.len() as i64 + 1);
        self.ends.push(self.text.len());
    }

    fn text_of(&self, atom: i64) -> Option<&str> {
        let place = (atom % 2 != 0).then_some(atom as usize / 2)?;
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        Some(&self.text[start..self.ends[place]])
    }

    /// The parts of one key.
    pub(crate) fn parts(&self, key: usize) -> impl Iterator<Item = String> {
        let atoms = self.atoms[key * self.width..][..self.width].iter();
        atoms.map(|&atom| {
            self.text_of(atom)
                .map_or_else(|| (atom / 2).to_string(), str::to_owned)
        })
    }

    /// The least grid that holds every key, if there are any and they are made of integers.
    pub(crate) fn bounds(&self) -> Option<Box<[Axis]>> {
        let axis = |part: usize| {
            let values = self.atoms[part..].iter().step_by(self.width);
            let (least, most) = (values.clone().min()?, values.max()?);
            Some(Axis::spanning((least / 2).into(), (most / 2).into()))
        };
        let integers = self.ends.is_empty() && self.width > 0;
        integers.then(|| (0..self.width).map(axis).collect())?
    }
}

/// A key that is recorded without formatting: integers, strings and tuples of these.
pub trait Atoms {
    /// Writes the key's parts.
    fn record(&self, log: &mut KeyLog);
}

impl Atoms for str {
    fn record(&self, log: &mut KeyLog) {
        log.string(self);
    }
}

impl Atoms for String {
    fn record(&self, log: &mut KeyLog) {
        log.string(self);
    }
}

impl<A: Atoms + ?Sized> Atoms for &A {
    #[inline]
    fn record(&self, log: &mut KeyLog) {
        A::record(self, log);
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Atoms for $integer {
            #[inline]
            fn record(&self, log: &mut KeyLog) {
                log.integer(self);
            }
        }
    )*};
}

with_integers!(integers);

macro_rules! tuples {
    ($($place:tt $Key:ident $_:ident)*) => {
        impl<$($Key: Atoms),*> Atoms for ($($Key,)*) {
            fn record(&self, log: &mut KeyLog) {
                $(self.$place.record(log);)*
            }
        }
    };
}

with_tuples!(tuples);
