//! The pieces of an LP file: words, numbers, signs and comparisons.
//!
//! What a piece is depends on where it stands (`2e1` may be a number or a row's name), so the
//! parser asks for the piece it expects. A scanner is `Copy`, and a copy looks ahead.

use super::misfit;
use crate::formats::format::is_one_of;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::model::Relation;

/// How far ahead a bracket in a name may close and still shield signs, as in `x[-1]`.
const BRACKET_REACH: usize = 255;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'t> {
    text: &'t str,
    /// Starts at a piece, never at white space or a comment.
    pub(super) rest: &'t str,
    /// Whether the next piece is the first on its line.
    pub(super) starts_line: bool,
    /// Whether the next piece touches the one before.
    pub(super) touches: bool,
}

impl<'t> Scanner<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            rest: text,
            starts_line: false,
            touches: false,
        }
        .after(0)
    }

    /// Takes `length` bytes, and moves on to the next piece.
    pub(super) fn take(&mut self, length: usize) -> &'t str {
        let (piece, after) = self.rest.split_at(length);
        let mut rest = after.trim_ascii_start();
        while rest.starts_with('\\') {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_ascii_start();
        }
        let gap = &after.as_bytes()[..after.len() - rest.len()];
        (self.rest, self.starts_line, self.touches) = (rest, gap.contains(&b'\n'), gap.is_empty());
        piece
    }

    /// A copy that has moved past `length` bytes.
    pub(super) fn after(mut self, length: usize) -> Self {
        self.take(length);
        self
    }

    pub(super) fn eat(&mut self, symbol: char) -> bool {
        let found = self.rest.starts_with(symbol);
        if found {
            self.take(symbol.len_utf8());
        }
        found
    }

    /// The run of name characters that comes next, which may be empty. It is not taken.
    pub(super) fn word(&self) -> &'t str {
        let bytes = self.rest.as_bytes();
        let mut end = 0;
        while let Some(&byte) = bytes.get(end) {
            end += match byte {
                b'[' if end == 0 => break,
                b'[' | b'(' if end > 0 => bracket_length(&bytes[end..]),
                b'+' | b'-' | b'<' | b'>' | b'=' | b':' | b'*' | b'^' | b'\\' => break,
                0xe2 if self.rest[end..].starts_with(['≤', '≥', '–', '—']) => break,
                _ if byte.is_ascii_whitespace() => break,
                _ => 1,
            };
        }
        &self.rest[..end]
    }

    /// A name and its colon. The colon shows where the name ends, so it may hold signs, as in
    /// `min-demand:`.
    pub(super) fn label(&mut self) -> Option<&'t str> {
        let mut end = self.word().len();
        while end > 0 && self.rest[end..].starts_with(['-', '+', '*', '^']) {
            let part = Self {
                rest: &self.rest[end + 1..],
                ..*self
            };
            end += 1 + part.word().len();
        }
        let mut ahead = *self;
        let name = ahead.take(end);
        (end > 0 && ahead.eat(':')).then(|| {
            *self = ahead;
            name
        })
    }

    pub(super) fn at_label(mut self) -> bool {
        self.label().is_some()
    }

    /// How many bytes stand before the next piece on its line.
    pub(super) fn indent(&self) -> usize {
        let before = &self.text.as_bytes()[..self.text.len() - self.rest.len()];
        before
            .iter()
            .rev()
            .take_while(|&&byte| byte != b'\n')
            .count()
    }

    pub(super) fn at_sign(&self) -> bool {
        self.rest.starts_with(['+', '-'])
    }

    /// Whether the piece before goes on as a product or a power.
    pub(super) fn at_product(&self) -> bool {
        !self.starts_line && self.rest.starts_with(['*', '^'])
    }

    /// A run of signs, as 1 or −1.
    pub(super) fn sign(&mut self) -> Option<f64> {
        let mut sign = None;
        loop {
            if self.eat('+') {
                sign = sign.or(Some(1.0));
            } else if self.eat('-') {
                sign = Some(-sign.unwrap_or(1.0));
            } else {
                return sign;
            }
        }
    }

    pub(super) fn relation(&mut self) -> Option<Relation> {
        let (length, relation) = match self.rest.as_bytes() {
            [b'<', b'=', ..] | [b'=', b'<', ..] => (2, Relation::AtMost),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (2, Relation::AtLeast),
            [b'=', b'=', ..] => (2, Relation::Equal),
            [b'<', ..] => (1, Relation::AtMost),
            [b'>', ..] => (1, Relation::AtLeast),
            [b'=', ..] => (1, Relation::Equal),
            _ if self.rest.starts_with('≤') => ('≤'.len_utf8(), Relation::AtMost),
            _ if self.rest.starts_with('≥') => ('≥'.len_utf8(), Relation::AtLeast),
            _ => return None,
        };
        self.take(length);
        Some(relation)
    }

    pub(super) fn at_relation(mut self) -> bool {
        self.relation().is_some()
    }

    /// The unsigned number that comes next, which may be empty, with an exponent if one of
    /// `letters` brings it in. It is not taken.
    pub(super) fn numeral(&self, letters: &[u8]) -> &'t str {
        let bytes = self.rest.as_bytes();
        let digits = |from: usize| {
            bytes[from..]
                .iter()
                .take_while(|b| b.is_ascii_digit())
                .count()
        };
        let mut end = digits(0);
        if bytes.get(end) == Some(&b'.') && end + digits(end + 1) > 0 {
            end += 1 + digits(end + 1);
        }
        if end > 0 && bytes.get(end).is_some_and(|byte| letters.contains(byte)) {
            let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            if digits(start) > 0 {
                end = start + digits(start);
            }
        }
        &self.rest[..end]
    }

    /// A signed number or infinity that stands as a word of its own, with its unsigned text.
    pub(super) fn limit(&mut self) -> Option<(f64, &'t str)> {
        let mut ahead = *self;
        let sign = ahead.sign().unwrap_or(1.0);
        let piece = match ahead.numeral(b"eEdD") {
            "" => Some(ahead.word()).filter(|word| is_one_of(word, &["inf", "infinity"]))?,
            numeral => numeral,
        };
        ahead.take(piece.len());
        if ahead.touches && !ahead.word().is_empty() {
            return None;
        }
        let value = sign * number::parse(piece)?;
        *self = ahead;
        Some((value, piece))
    }

    pub(super) fn expect_limit(&mut self) -> Parsed<(f64, &'t str)> {
        self.limit().ok_or_else(|| {
            self.sign();
            match self.word() {
                word if word.contains(',') || is_one_of(word, &["nan"]) => {
                    number::not_a_number(word)
                }
                _ => self.expected("a number after the comparison (variables go before it)"),
            }
        })
    }

    /// The error of finding something other than `wanted` here.
    pub(super) fn expected(&self, wanted: &str) -> ParseError {
        match self.rest.is_empty() {
            true => ParseError::truncated(self.text, "End"),
            false => misfit::explain(*self, wanted),
        }
    }
}

/// The length of the bracket that opens `bytes`, if it closes within the word; otherwise 1.
fn bracket_length(bytes: &[u8]) -> usize {
    let (open, close) = (bytes[0], if bytes[0] == b'[' { b']' } else { b')' });
    let mut depth = 0;
    let word = bytes
        .iter()
        .take(BRACKET_REACH)
        .take_while(|byte| !byte.is_ascii_whitespace());
    for (index, &byte) in word.enumerate() {
        depth += i32::from(byte == open) - i32::from(byte == close);
        if depth == 0 {
            return index + 1;
        }
    }
    1
}
