//! Comments that record the names that a format could not hold, so that reading restores them.
//!
//! One looks like `variable ship(A,B) stands for "ship[A, B]"`. Between the quotes, any byte but
//! plain ASCII is `%` and two hex digits. A long name goes on in further comments of the same form.

use std::collections::HashMap;
use std::io::{self, Write};

use super::parse_error::Parsed;
use crate::formats::draft::NAME_LIMIT;
use crate::formats::draft::size::try_with_capacity;

const STANDS_FOR: &str = " stands for \"";

/// Bytes of a name in one comment. Some readers take the tail of a long line for a new line.
const PIECE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::formats) enum NameKind {
    Variable,
    Constraint,
}

impl NameKind {
    pub(in crate::formats) fn word(self) -> &'static str {
        match self {
            NameKind::Variable => "variable",
            NameKind::Constraint => "constraint",
        }
    }
}

/// Writes the comments for one name, each opened by `mark`.
pub(in crate::formats) fn write(
    out: &mut impl Write,
    mark: char,
    kind: NameKind,
    alias: &str,
    name: &str,
) -> io::Result<()> {
    let empty = name.is_empty().then_some(&[][..]);
    for piece in name.as_bytes().chunks(PIECE).chain(empty) {
        write!(out, "{mark} {} {alias}{STANDS_FOR}", kind.word())?;
        for &byte in piece {
            if matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'%' | b'\\') {
                out.write_all(&[byte])?;
            } else {
                write!(out, "%{byte:02X}")?;
            }
        }
        out.write_all(b"\"\n")?;
    }
    Ok(())
}

/// The original names that a file's comments give.
#[derive(Default)]
pub(in crate::formats) struct Aliases<'t>(HashMap<(NameKind, &'t str), Vec<u8>>);

impl<'t> Aliases<'t> {
    /// Learns from a comment, given without its opening mark, if it records a name.
    pub(in crate::formats) fn read(&mut self, comment: &'t str) -> Parsed<()> {
        let Some((kind, alias, spelt)) = split(comment) else {
            return Ok(());
        };
        let mut piece = try_with_capacity(spelt.len())?;
        if unescape(spelt, &mut piece).is_some() {
            self.0.try_reserve(1)?;
            let name = self.0.entry((kind, alias)).or_default();
            name.try_reserve(piece.len())?;
            name.extend(piece);
        }
        Ok(())
    }

    /// The name that `alias` stands for, or else `alias` itself.
    pub(in crate::formats) fn resolve(&self, kind: NameKind, alias: &'t str) -> &str {
        let name = self.0.get(&(kind, alias));
        let name = name.filter(|name| name.len() <= NAME_LIMIT);
        let name = name.and_then(|name| str::from_utf8(name).ok());
        name.unwrap_or(alias)
    }
}

/// The kind, the alias and the text between the quotes, if the comment records a name.
fn split(comment: &str) -> Option<(NameKind, &str, &str)> {
    let (word, rest) = comment.trim_ascii().split_once(' ')?;
    let mut kinds = [NameKind::Variable, NameKind::Constraint].into_iter();
    let kind = kinds.find(|kind| kind.word() == word)?;
    let (alias, spelt) = rest.strip_suffix('"')?.rsplit_once(STANDS_FOR)?;
    Some((kind, alias, spelt))
}

/// Appends the bytes that `spelt` stands for, or fails at a bad escape.
fn unescape(spelt: &str, bytes: &mut Vec<u8>) -> Option<()> {
    let mut parts = spelt.split('%');
    bytes.extend(parts.next()?.as_bytes());
    for part in parts {
        let (digits, plain) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(plain.as_bytes());
    }
    Some(())
}
