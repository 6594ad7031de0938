//! From bytes to clean text: encodings, line ends, and what word processors leave behind.

use crate::formats::error::{ReadError, ReadErrorKind};
use crate::formats::text::parse_error::ParseError;

/// A file's text. Lines end in `\n`, perhaps after `\r`.
pub(in crate::formats) struct Decoded {
    pub(in crate::formats) text: String,
    /// Whether some bytes were not Unicode, and were taken as Windows-1252.
    pub(in crate::formats) guessed: bool,
}

pub(in crate::formats) fn decode(bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    let (mut text, guessed) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => (utf32(&bytes, u32::from_le_bytes)?, false),
        [0, 0, 0xfe, 0xff, ..] => (utf32(&bytes, u32::from_be_bytes)?, false),
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => (utf16(&bytes, u16::from_le_bytes)?, false),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => (utf16(&bytes, u16::from_be_bytes)?, false),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) => (legacy(error.as_bytes())?, true),
        },
    };
    if !text.is_ascii() {
        text = gather(text.len(), text.chars().filter_map(plain))?;
    }
    if has_bare_return(&text) {
        text = gather(text.len(), with_line_feeds(&text))?;
    }
    // DOS ends a file with Ctrl-Z, and block devices pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    if let Some(offset) = text.find('\0') {
        let cause = "there is a NUL byte here: this is binary data, not an MPS or LP file";
        return Err(ParseError::malformed(&text[offset..], cause).locate(&text));
    }
    Ok(Decoded { text, guessed })
}

/// `characters` as a string, for which `room` bytes are enough.
fn gather(room: usize, characters: impl Iterator<Item = char>) -> Result<String, ReadError> {
    let mut text = String::new();
    text.try_reserve_exact(room)
        .map_err(|error| ParseError::from(error).locate(""))?;
    characters.for_each(|character| text.push(character));
    Ok(text)
}

/// The text with LF in place of each CR, CR LF, and CR CR LF that a second conversion has left.
fn with_line_feeds(text: &str) -> impl Iterator<Item = char> {
    text.char_indices()
        .filter_map(|(offset, character)| match text.as_bytes()[offset..] {
            [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..] => None,
            [b'\r', ..] => Some('\n'),
            _ => Some(character),
        })
}

fn has_bare_return(text: &str) -> bool {
    let mut returns = text.match_indices('\r');
    returns.any(|(offset, _)| text.as_bytes().get(offset + 1) != Some(&b'\n'))
}

/// The character that was meant by one that only looks like it, or none for an invisible one.
fn plain(character: char) -> Option<char> {
    match character {
        '\u{feff}' | '\u{200b}' | '\u{2060}' => None,
        '\u{2212}' => Some('-'),
        _ if !character.is_ascii() && character.is_whitespace() => Some(' '),
        _ => Some(character),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (units, []) = bytes.as_chunks() else {
        return Err(damaged("UTF-16"));
    };
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    transcode(characters.map(Result::ok), "UTF-16")
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let (units, []) = bytes.as_chunks() else {
        return Err(damaged("UTF-32"));
    };
    transcode(
        units.iter().map(|&bytes| char::from_u32(unit(bytes))),
        "UTF-32",
    )
}

/// `characters` as a string, unless one of them could not be decoded from `encoding`.
fn transcode(
    characters: impl Iterator<Item = Option<char>> + Clone,
    encoding: &str,
) -> Result<String, ReadError> {
    let room: Option<usize> = characters.clone().map(|c| c.map(char::len_utf8)).sum();
    gather(room.ok_or_else(|| damaged(encoding))?, characters.flatten())
}

fn damaged(encoding: &str) -> ReadError {
    let cause = format!("the file starts like {encoding} text, but is damaged or truncated");
    ReadError::new(ReadErrorKind::Malformed, cause)
}

/// UTF-8 where the bytes allow it, and Windows-1252 elsewhere. That page gives every byte its own
/// character, so a wrong guess can misspell names but keeps them apart.
fn legacy(bytes: &[u8]) -> Result<String, ReadError> {
    /// The characters of bytes 0x80 to 0x9F. The rest are as in Unicode.
    const HIGH: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž',
        '\u{8f}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}',
        'ž', 'Ÿ',
    ];
    let guess = |&byte: &u8| match byte {
        0x80..0xa0 => HIGH[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    let characters = bytes.utf8_chunks().flat_map(|chunk| {
        chunk
            .valid()
            .chars()
            .chain(chunk.invalid().iter().map(guess))
    });
    gather(characters.clone().map(char::len_utf8).sum(), characters)
}
