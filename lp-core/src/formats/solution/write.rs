//! Writing a solution file.

use std::io::{self, Write};
use std::path::Path;

use lp_output::Decimal;

use super::{OBJECTIVE, spelt};
use crate::formats::WriteError;
use crate::formats::file::pack::write_text;
use crate::model::Labels;

pub(crate) fn write_solution(
    path: &Path,
    labels: &Labels,
    (objective, values): (f64, &[f64]),
) -> Result<(), WriteError> {
    let written = write_text(path, |sink| {
        let mut out = io::BufWriter::new(sink);
        writeln!(out, "{OBJECTIVE} {}", Decimal(objective))?;
        for (column, &value) in values.iter().enumerate() {
            writeln!(
                out,
                "{} {}",
                spelt(&labels.column_name(column)),
                Decimal(value)
            )?;
        }
        out.flush()
    });
    let path = Some(path.to_owned());
    written.map_err(|error| WriteError::Io { path, error })
}
