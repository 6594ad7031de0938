//! Standard output and standard error, either of which may be closed at any time.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};

use crate::exit::{Exit, Failure};

/// Has `write` print to standard output, and says whether anyone is still reading it.
pub(crate) fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
) -> Result<bool, Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Failure::new(
            Exit::Other,
            format!("standard output: {error}"),
        )),
    }
}

/// Prints a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn remark(level: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{level}: {message}");
}

pub(crate) fn warn_of(warnings: impl IntoIterator<Item = impl Display>) {
    for warning in warnings {
        remark("warning", warning);
    }
}

/// A fraction as a percentage that looks like zero only if it is.
pub(crate) fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        0.0 => "0%".into(),
        tiny if tiny < 0.01 => format!("{tiny:.0e}%"),
        usual if usual.is_finite() => format!("{usual:.2}%"),
        _ => "infinite".into(),
    }
}
