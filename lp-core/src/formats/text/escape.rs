//! Turning any names into legal, unique ones.

use std::borrow::Cow;
use std::collections::HashSet;

/// What a format allows in a name.
pub(in crate::formats) struct Spelling {
    /// In bytes.
    pub(in crate::formats) longest: usize,
    pub(in crate::formats) allows: fn(char) -> bool,
    /// Whether a name of allowed characters would still be taken for something else. A name that
    /// starts with `_` must not be, and nor may `#` and digits after a name make it so.
    pub(in crate::formats) reserves: fn(&str) -> bool,
}

impl Spelling {
    fn accepts(&self, name: &str) -> bool {
        (1..=self.longest).contains(&name.len())
            && name.chars().all(self.allows)
            && name.trim_ascii() == name
            && !(self.reserves)(name)
    }

    /// A legal name that looks as much like `name` as it can.
    fn nearest(&self, name: &str) -> String {
        let mut near = String::with_capacity(name.len());
        for character in name.replace(", ", ",").trim().chars() {
            near.push(match character {
                _ if (self.allows)(character) && character != ' ' => character,
                '[' => '(',
                ']' => ')',
                _ => '_',
            });
        }
        shorten(&mut near, self.longest);
        if !self.accepts(&near) {
            near.insert(0, '_');
            shorten(&mut near, self.longest);
        }
        near
    }

    /// `names` made legal and unique. A legal name is kept by the first that has it.
    pub(in crate::formats) fn escape<'n>(&self, names: &'n [Cow<'_, str>]) -> Vec<Cow<'n, str>> {
        let mut taken: HashSet<Cow<'n, str>> = HashSet::with_capacity(names.len());
        let mut keeps = |name: &'n str| self.accepts(name) && taken.insert(name.into());
        let kept: Vec<bool> = names.iter().map(|name| keeps(name)).collect();
        // One counter serves all names, so the search for free ones is linear in all.
        let mut serial = 0_usize;
        let mut rename = |name: &str| {
            let near = self.nearest(name);
            let mut candidate = near.clone();
            while !self.accepts(&candidate) || !taken.insert(candidate.clone().into()) {
                serial += 1;
                let suffix = format!("#{serial}");
                candidate.clone_from(&near);
                shorten(&mut candidate, self.longest - suffix.len());
                candidate.push_str(&suffix);
            }
            candidate
        };
        let escape = |(name, kept): (&'n Cow<'_, str>, bool)| match kept {
            true => Cow::Borrowed(name.as_ref()),
            false => Cow::Owned(rename(name)),
        };
        names.iter().zip(kept).map(escape).collect()
    }

    /// How many names [`escape`](Self::escape) can tell apart: each may use up two serial numbers.
    pub(in crate::formats) fn capacity(&self) -> usize {
        10_usize.saturating_pow(self.longest as u32 - 1) / 2 - 1
    }
}

fn shorten(name: &mut String, longest: usize) {
    while name.len() > longest {
        name.pop();
    }
}
