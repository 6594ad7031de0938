//! The names of a model's columns or rows, kept in blocks and spelt out only on demand.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use lp_output::Escaped;

use super::family::axis::{Axis, coordinate};
use super::family::log::KeyLog;

/// The place in a Rust source file where `lp!` wrote a constraint. It prints as `file:line`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub(super) file: &'static str,
    pub(super) line: u32,
}

impl Location {
    /// The path, as `file!` gives it.
    pub fn file(&self) -> &'static str {
        self.file
    }

    /// The line, counting from one.
    pub fn line(&self) -> u32 {
        self.line
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// The names of all columns, or of all rows.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    /// What has no name is called by this letter and its index.
    pub(crate) letter: char,
    pub(crate) len: usize,
    /// In rising order, with gaps where nothing is named.
    pub(crate) blocks: Cow<'static, [Block]>,
}

/// Consecutive columns or rows that are named in one way.
#[derive(Clone, Debug)]
pub struct Block {
    start: usize,
    len: usize,
    naming: Naming,
    location: Option<Location>,
}

#[derive(Clone, Debug)]
pub(crate) enum Naming {
    Listed(Arc<List>),
    /// The rest come from `lp!`, where a statement with no name has an empty stem.
    Single(&'static str),
    Spelt(&'static str, &'static [&'static str]),
    Grid(&'static str, Arc<[Axis]>),
    Logged(&'static str, Arc<KeyLog>),
    /// A helper variable, by its function and its number in the model: `abs#3`.
    Helper(&'static str, usize),
    /// The rows that define one: `abs#3.1`, `abs#3.2`.
    HelperRows(&'static str, usize),
}

impl Naming {
    /// The name without any key.
    pub(crate) fn stem(&self) -> &'static str {
        match self {
            Self::Listed(_) => "",
            Self::Single(stem)
            | Self::Spelt(stem, _)
            | Self::Grid(stem, _)
            | Self::Logged(stem, _)
            | Self::Helper(stem, _)
            | Self::HelperRows(stem, _) => stem,
        }
    }

    /// The stem and key of one member.
    fn spelt(&self, position: usize) -> Cow<'_, str> {
        match self {
            Self::Listed(list) => Cow::Borrowed(&list.names[position]),
            Self::Single(name) => Cow::Borrowed(name),
            Self::Spelt(stem, keys) => spell(stem, [keys[position].to_owned()].into_iter()).into(),
            Self::Grid(stem, axes) => {
                let part = |axis| coordinate(&axes[axis..], position).to_string();
                spell(stem, (0..axes.len()).map(part)).into()
            }
            Self::Logged(stem, log) => spell(stem, log.parts(position)).into(),
            Self::Helper(stem, number) => format!("{stem}#{number}").into(),
            Self::HelperRows(stem, number) => format!("{stem}#{number}.{}", position + 1).into(),
        }
    }

    fn is_anonymous(&self) -> bool {
        !matches!(self, Self::Listed(_)) && self.stem().is_empty()
    }
}

/// `ship[Seattle, Chicago]`
pub(crate) fn spell(stem: &str, parts: impl Iterator<Item = String>) -> String {
    format!("{stem}[{}]", parts.collect::<Vec<_>>().join(", "))
}

impl Block {
    /// One column or row that a statement of `lp!` made.
    pub const fn single(index: usize, name: &'static str, file: &'static str, line: u32) -> Self {
        Self::new(index, 1, Naming::Single(name), file, line)
    }

    /// The columns or rows that a statement of `lp!` made, with keys known at compile time.
    pub const fn family(
        start: usize,
        name: &'static str,
        keys: &'static [&'static str],
        file: &'static str,
        line: u32,
    ) -> Self {
        Self::new(start, keys.len(), Naming::Spelt(name, keys), file, line)
    }

    pub(crate) const fn new(
        start: usize,
        len: usize,
        naming: Naming,
        file: &'static str,
        line: u32,
    ) -> Self {
        let location = Some(Location { file, line });
        Self {
            start,
            len,
            naming,
            location,
        }
    }

    pub(crate) fn span(&self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// Every index with this name.
    fn find(&self, name: &str) -> Vec<usize> {
        let positions = match &self.naming {
            Naming::Listed(list) => list.find(name),
            naming if naming.is_anonymous() || !name.starts_with(naming.stem()) => Vec::new(),
            naming => (0..self.len)
                .filter(|&position| naming.spelt(position) == name)
                .collect(),
        };
        let indices = positions.into_iter().map(|position| self.start + position);
        indices.collect()
    }
}

/// Names given one by one.
#[derive(Debug)]
pub(crate) struct List {
    names: Vec<String>,
    /// The positions of each name, made by the first search.
    positions: OnceLock<HashMap<String, Vec<usize>>>,
}

impl List {
    fn find(&self, name: &str) -> Vec<usize> {
        let positions = self.positions.get_or_init(|| {
            let mut positions = HashMap::<_, Vec<_>>::with_capacity(self.names.len());
            for (position, name) in self.names.iter().enumerate() {
                positions.entry(name.clone()).or_default().push(position);
            }
            positions
        });
        positions.get(name).cloned().unwrap_or_default()
    }

    fn push(&mut self, name: String) {
        if let Some(positions) = self.positions.get_mut() {
            positions
                .entry(name.clone())
                .or_default()
                .push(self.names.len());
        }
        self.names.push(name);
    }
}

impl Names {
    pub(crate) const NO_COLUMNS: Self = Self {
        letter: 'v',
        len: 0,
        blocks: Cow::Borrowed(&[]),
    };
    pub(crate) const NO_ROWS: Self = Self {
        letter: 'c',
        len: 0,
        blocks: Cow::Borrowed(&[]),
    };

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn push(&mut self, name: Option<String>) {
        let Some(name) = name else {
            self.len += 1;
            return;
        };
        // A list that a solution shares is left alone, since copying it would cost its length.
        if let Some(last) = self.blocks.to_mut().last_mut()
            && last.start + last.len == self.len
            && let Naming::Listed(list) = &mut last.naming
            && let Some(list) = Arc::get_mut(list)
        {
            list.push(name);
            last.len += 1;
            self.len += 1;
        } else {
            self.push_listed(vec![name]);
        }
    }

    pub(super) fn push_listed(&mut self, names: Vec<String>) {
        let (len, positions) = (names.len(), OnceLock::new());
        self.blocks.to_mut().push(Block {
            start: self.len,
            len,
            naming: Naming::Listed(Arc::new(List { names, positions })),
            location: None,
        });
        self.len += len;
    }

    fn block(&self, index: usize) -> Option<&Block> {
        let ended = |block: &Block| block.start + block.len <= index;
        let block = self.blocks.get(self.blocks.partition_point(ended));
        block.filter(|block| block.start <= index)
    }

    pub(super) fn get(&self, index: usize) -> Cow<'_, str> {
        match self
            .block(index)
            .filter(|block| !block.naming.is_anonymous())
        {
            Some(block) => block.naming.spelt(index - block.start),
            None => format!("{}{index}", self.letter).into(),
        }
    }

    /// The name for a message, with all that is known of where it came from.
    pub(super) fn describe(&self, index: usize) -> String {
        let mut text = self.get(index).into_owned();
        if let Some(block) = self.block(index) {
            let key = block.naming.spelt(index - block.start);
            if block.naming.is_anonymous() && !key.is_empty() {
                text += &format!(" with key {key}");
            }
            if let Some(location) = block.location {
                text += &format!(" ({location})");
            }
        }
        Escaped(&text).to_string()
    }

    pub(super) fn location(&self, index: usize) -> Option<Location> {
        self.block(index)?.location
    }

    /// The first index that `remains` and was given this name, or else the one that has the name
    /// for want of another. A name from `lp!` must be the only one of its kind.
    pub(super) fn find(&self, name: &str, remains: impl Fn(usize) -> bool) -> Option<usize> {
        let given = self.blocks.iter().flat_map(|block| block.find(name));
        let mut given = given.filter(|&index| remains(index));
        if let Some(first) = given.next() {
            let from_macro = |index| self.location(index).is_some();
            let is_ambiguous = given.any(|other| from_macro(first) || from_macro(other));
            return (!is_ambiguous).then_some(first);
        }
        let index = name.strip_prefix(self.letter)?.parse().ok()?;
        (index < self.len && remains(index) && self.get(index) == name).then_some(index)
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && (0..self.len).all(|index| self.get(index) == other.get(index))
    }
}
