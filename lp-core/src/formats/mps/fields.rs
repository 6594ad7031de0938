//! Splitting a line into fields, by white space or by column.

use super::remark::{is_marked_remark, starts_remark};
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Layout {
    Free,
    Fixed,
}

/// Where the six fields of fixed MPS start and end, counting characters from 0.
pub(super) const SPANS: [(usize, usize); 6] =
    [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

/// Punched cards kept their sequence numbers from this character on.
const CARD_WIDTH: usize = 72;

/// No record has this many fields, so a line need not be split further to be refused.
pub(super) const MOST_FIELDS: usize = 1 << 16;

/// A line, ready to be split either way.
#[derive(Clone, Copy)]
pub(super) struct ScannedLine<'t> {
    pub(super) text: &'t str,
    /// For an ASCII line of under 64 bytes, as nearly all are, a bit for each byte that is not
    /// white space. Fields are then found without a look at each byte.
    ink: Option<u64>,
}

impl<'t> ScannedLine<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self {
            text,
            ink: ink(text),
        }
    }

    pub(super) fn split_free(self, fields: &mut Vec<&'t str>) {
        fields.clear();
        let Some(ink) = self.ink else {
            return fields.extend(self.text.split_ascii_whitespace().take(MOST_FIELDS));
        };
        let (mut starts, mut ends) = (ink & !(ink << 1), !ink & (ink << 1));
        while starts != 0 {
            let (start, end) = (starts.trailing_zeros(), ends.trailing_zeros());
            fields.push(&self.text[start as usize..end as usize]);
            (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
        }
    }

    /// The fields of a fixed record that are not blank, and whether the second, its name, is blank.
    ///
    /// Text between fields is refused, so that a free record is never taken for a fixed one.
    pub(super) fn split_fixed(self, fields: &mut Vec<&'t str>) -> Parsed<bool> {
        let plain = self.split_plain(fields);
        plain.map_or_else(|| split_irregular(self.text, fields), Ok)
    }

    /// Splits a fixed record if it has no remark, and nothing outside its fields.
    fn split_plain(self, fields: &mut Vec<&'t str>) -> Option<bool> {
        let spans = SPANS.map(|(start, end)| (1_u64 << end) - (1 << start));
        let inside: u64 = spans.iter().sum();
        let ink = self.ink.filter(|ink| ink & !inside == 0)?;
        fields.clear();
        for field in spans.map(|span| ink & span) {
            if field != 0 {
                let text = &self.text[field.trailing_zeros() as usize..=field.ilog2() as usize];
                if starts_remark(text) {
                    return None;
                }
                fields.push(text);
            }
        }
        Some(ink & spans[1] == 0)
    }
}

fn ink(text: &str) -> Option<u64> {
    /// Multiplies the low bit of each of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut bytes = [b' '; 64];
    let room = bytes[..63].get_mut(..text.len())?;
    room.copy_from_slice(text.as_bytes());
    let flags = bytes.map(|byte| u8::from(!byte.is_ascii_whitespace()));
    let (words, _) = flags.as_chunks();
    let gathered = |word: usize| (u64::from_le_bytes(words[word]).wrapping_mul(GATHER) >> 56) as u8;
    (bytes.is_ascii()).then(|| u64::from_le_bytes(std::array::from_fn(gathered)))
}

/// Splits any fixed record: one with accents, a remark, a long number or a sequence number too.
fn split_irregular<'t>(line: &'t str, fields: &mut Vec<&'t str>) -> Parsed<bool> {
    if line.is_ascii() {
        return split_at(line, fields, |place| place.min(line.len()));
    }
    // People line columns up by eye, where an accent takes no room. Programs count bytes.
    let is_accent = |character| matches!(character, '\u{300}'..='\u{36f}');
    let by_eye = |place| {
        let mut shown = line
            .char_indices()
            .filter(|&(_, character)| !is_accent(character));
        shown.nth(place).map_or(line.len(), |(offset, _)| offset)
    };
    let by_byte = |place| {
        (place..line.len())
            .find(|&offset| line.is_char_boundary(offset))
            .unwrap_or(line.len())
    };
    split_at(line, fields, by_eye).or_else(|_| split_at(line, fields, by_byte))
}

/// Splits a fixed record, given the `offset` in bytes of each column.
fn split_at<'t>(
    line: &'t str,
    fields: &mut Vec<&'t str>,
    offset: impl Fn(usize) -> usize,
) -> Parsed<bool> {
    fields.clear();
    let outside = |piece: &str| {
        let cause = "this text is outside the fields of fixed MPS, \
                     which start in columns 2, 5, 15, 25, 40 and 50";
        match piece.trim_ascii_start() {
            "" => Ok(()),
            stray => Err(ParseError::malformed(stray, cause)),
        }
    };
    let (mut done, mut unnamed) = (0, false);
    for (index, (start, end)) in SPANS.into_iter().enumerate() {
        let (start, mut end) = (offset(start), offset(end));
        if start < done {
            outside(&line[done..])?;
            return Ok(unnamed);
        }
        if index >= 2
            && starts_remark(line[done..start].trim_ascii_start())
            && is_marked_remark(&line[done..])
        {
            return Ok(unnamed);
        }
        outside(&line[done..start])?;
        if matches!(index, 3 | 5) && !line[start..end].ends_with(' ') {
            // A number that needs more than its twelve characters runs on.
            end += line[end..].find([' ', '\t']).unwrap_or(line.len() - end);
        }
        let field = line[start..end].trim_ascii();
        if matches!(index, 2 | 4) && starts_remark(field) && is_remark(&line[start..]) {
            return Ok(unnamed);
        }
        unnamed |= index == 1 && field.is_empty();
        fields.extend(Some(field).filter(|field| !field.is_empty()));
        done = end;
    }
    let rest = &line[done..offset(CARD_WIDTH).max(done)];
    if !is_marked_remark(rest) {
        outside(rest)?;
    }
    Ok(unnamed)
}

/// Whether text that starts with `$` or `*` is a remark, and not a name with a number in the next field.
fn is_remark(rest: &str) -> bool {
    let next = rest.get(8..).unwrap_or_default();
    let next = next.split_ascii_whitespace().next();
    match next {
        Some(word) => number::parse(word).is_none(),
        None => rest.trim_ascii_end().len() == 1,
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn splitting_by_bits_agrees_with_splitting_by_bytes() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut plain_records = 0;
        for _ in 0..20_000 {
            let character = |place: usize| {
                let inside = SPANS.iter().any(|span| (span.0..span.1).contains(&place));
                match random.random_range(0..200) {
                    0 => ['$', '*'][place % 2],
                    1 => 'é',
                    2 => '\u{b}',
                    3..8 => '\t',
                    8..90 if inside => 'x',
                    _ => ' ',
                }
            };
            let mut characters: Vec<char> = (0..70).map(character).collect();
            characters.truncate(random.random_range(0..=70));
            let text = String::from_iter(characters);
            let (line, mut fields, mut expected) =
                (ScannedLine::new(&text), Vec::new(), Vec::new());

            line.split_free(&mut fields);
            assert_eq!(fields, Vec::from_iter(text.split_ascii_whitespace()));
            if let Some(unnamed) = line.split_plain(&mut fields) {
                assert_eq!(split_irregular(&text, &mut expected).ok(), Some(unnamed));
                assert_eq!(fields, expected, "{text:?}");
                plain_records += 1;
            }
        }
        assert!(plain_records > 5_000);
    }
}
