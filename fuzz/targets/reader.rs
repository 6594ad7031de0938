//! What must hold of a reader, whatever the bytes.

use lp_core::{Format, Model, ReadOptions, WriteError};

/// Reading gives a printable error, or a valid model that every format gives back equal.
pub fn check(bytes: &[u8], format: Format) {
    let options = ReadOptions::default().size_limit(1 << 20);
    let model = match Model::read_from(bytes, &options.clone().format(format)) {
        Ok((model, _)) => model,
        Err(error) => {
            let message = error.to_string();
            assert!(!message.contains(|c: char| c.is_control() && c != '\n'));
            return;
        }
    };
    for format in [Format::Mps, Format::FixedMps, Format::Lp] {
        let mut text = Vec::new();
        match model.write_to(&mut text, format) {
            Err(WriteError::Inexpressible { .. }) if format != Format::Lp => continue,
            written => written.unwrap(),
        };
        let (back, _) = Model::read_from(&text[..], &ReadOptions::default()).unwrap();
        assert!(back == model, "{}", String::from_utf8_lossy(&text));
    }
}
