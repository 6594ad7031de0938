//! Writing a solution file.

use std::io::{self, Write};
use std::path::Path;

use super::{OBJECTIVE, spelt};
use crate::formats::file::replace::write_text;
use crate::model::{Decimal, Model, Variable};

/// Writes the objective and the `value` of every variable, each exact to the last bit. The file is
/// gzipped if its name ends in `.gz`.
pub fn write_solution(
    path: &Path,
    model: &Model,
    objective: f64,
    value: impl Fn(Variable) -> f64,
) -> io::Result<()> {
    write_text(path, |sink| {
        let mut out = io::BufWriter::new(sink);
        writeln!(out, "{OBJECTIVE} {}", Decimal(objective))?;
        for variable in model.variables() {
            let name = spelt(&model.variable_name(variable));
            writeln!(out, "{name} {}", Decimal(value(variable)))?;
        }
        out.flush()
    })
}
