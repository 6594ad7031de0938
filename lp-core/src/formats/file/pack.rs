//! Writing a file, gzipped or not.

use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use lp_output::replace_file;

use crate::formats::format::is_gzip;

/// Replaces a file with what `print` writes, gzipped if its name ends in `.gz`.
pub(in crate::formats) fn write_text(
    path: &Path,
    print: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    replace_file(path, |file| {
        if !is_gzip(path) {
            return print(file);
        }
        let mut packer = GzEncoder::new(file, Compression::default());
        print(&mut packer)?;
        packer.try_finish()
    })
}
