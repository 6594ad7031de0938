//! From a stream to the file's bytes: gzip, and the limit on size.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::formats::error::{ReadError, ReadErrorKind};

const GZIP: &[u8] = b"\x1f\x8b";

const OTHER_ARCHIVES: [(&[u8], &str); 5] = [
    (b"BZh", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"PK\x03\x04", "zip"),
    (b"7z\xbc\xaf", "7z"),
];

/// A gzip stream longer than this is measured before it is stored, so that refusing a small file
/// that unpacks to a huge one takes little memory.
const STORED_UNMEASURED: u64 = 64 << 20;

/// All of a file, decompressed if it is gzip.
pub(in crate::formats) fn unpack_file(path: &Path, limit: u64) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path).map_err(ReadError::io)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    unpack(file, length, limit)
}

/// All of `source`, decompressed if it is gzip. `length` is its own size, if that is known.
pub(in crate::formats) fn unpack(
    source: impl Read,
    length: u64,
    limit: u64,
) -> Result<Vec<u8>, ReadError> {
    check_size(length, limit)?;
    let mut bytes = with_room(length)?;
    let mut source = source.take(limit.saturating_add(1));
    source.read_to_end(&mut bytes).map_err(ReadError::io)?;
    check_size(bytes.len() as u64, limit)?;
    if bytes.starts_with(GZIP) {
        bytes = gunzip(&bytes, limit, STORED_UNMEASURED)?;
    }
    let mut archives = OTHER_ARCHIVES.iter();
    if let Some((_, name)) = archives.find(|(magic, _)| bytes.starts_with(magic)) {
        let cause = format!("this is a {name} archive, and only gzip is read: unpack it first");
        return Err(ReadError::new(ReadErrorKind::Malformed, cause));
    }
    Ok(bytes)
}

fn gunzip(packed: &[u8], limit: u64, unmeasured: u64) -> Result<Vec<u8>, ReadError> {
    let open = || MultiGzDecoder::new(packed).take(limit.saturating_add(1));
    let damaged = |error: io::Error| match error.kind() {
        io::ErrorKind::OutOfMemory => ReadError::io(error),
        _ => {
            let cause = format!("the gzip data is damaged or truncated: {error}");
            ReadError::new(ReadErrorKind::Malformed, cause)
        }
    };
    let mut stream = open();
    let mut bytes = Vec::new();
    let mut start = stream.by_ref().take(unmeasured);
    start.read_to_end(&mut bytes).map_err(damaged)?;
    let rest = io::copy(&mut stream, &mut io::sink()).map_err(damaged)?;
    let length = bytes.len() as u64 + rest;
    check_size(length, limit)?;
    if rest > 0 {
        bytes = with_room(length)?;
        open().read_to_end(&mut bytes).map_err(damaged)?;
    }
    Ok(bytes)
}

fn with_room(length: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    match bytes.try_reserve_exact(usize::try_from(length).unwrap_or(usize::MAX)) {
        Ok(()) => Ok(bytes),
        Err(_) => Err(ReadError::io(io::ErrorKind::OutOfMemory.into())),
    }
}

fn check_size(length: u64, limit: u64) -> Result<(), ReadError> {
    if length <= limit {
        return Ok(());
    }
    let size = match limit % (1 << 20) {
        0 => format!("{} MiB", limit >> 20),
        _ => format!("{limit} bytes"),
    };
    let cause = format!(
        "the text is larger than the limit of {size}; \
         raise it with --size-limit (in Rust, `ReadOptions::size_limit`)"
    );
    Err(ReadError::new(ReadErrorKind::TooLarge, cause))
}

#[cfg(test)]
mod tests {
    use super::*;
    use flate2::{Compression, bufread::GzEncoder};

    #[test]
    fn a_stream_that_is_measured_first_comes_out_whole() {
        let plain: Vec<u8> = (0..=255).cycle().take(5000).collect();
        let mut packed = Vec::new();
        let mut encoder = GzEncoder::new(&plain[..], Compression::fast());
        encoder.read_to_end(&mut packed).unwrap();
        for unmeasured in [0, 100, 4999, 5000, 5001] {
            assert_eq!(gunzip(&packed, 5000, unmeasured).unwrap(), plain);
            let error = gunzip(&packed, 4999, unmeasured).unwrap_err();
            assert_eq!(error.kind(), ReadErrorKind::TooLarge);
        }
    }
}
