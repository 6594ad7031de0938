//! Names and numbers as they are printed.

use std::fmt::{self, Write};

/// Text with every character that could steer a terminal or break a line written as an escape.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            // Line and paragraph separators, and the overrides of text direction.
            let steers = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if c.is_control() || steers {
                write!(f, "{}", c.escape_default())
            } else {
                f.write_char(c)
            }
        })
    }
}

/// `text` with everything that a terminal would obey written as an escape.
pub fn printable(text: &str) -> String {
    Escaped(text).to_string()
}

/// The shortest decimal that reads back as the same number, with an exponent if it is far from one.
pub struct Decimal(pub f64);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 {
            f.write_str("0")
        } else if (1e-5..1e15).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

/// Ten significant digits, which hide rounding but nothing that the tolerances vouch for.
pub fn rounded(value: f64) -> String {
    let value = format!("{value:.9e}").parse().unwrap_or(value);
    Decimal(value).to_string()
}
