//! Reading a solution file as MIPLIB, Gurobi, SCIP or CBC spells it, to start a search from.

use std::collections::HashMap;
use std::path::Path;

use lp_output::Decimal;

use super::{OBJECTIVE, spelt};
use crate::formats::draft::size::TEXT_LIMIT;
use crate::formats::error::{ReadError, quoted};
use crate::formats::file::unpack::unpack_file;
use crate::formats::text::decode::decode;
use crate::formats::text::number;
use crate::formats::text::parse_error::{ParseError, Parsed};
use crate::formats::warning::{Topic, Warning, Warnings};
use crate::model::{Model, Variable};

/// How far a value in a file may miss a limit or a whole number, relative to the larger of 1 and
/// the size of the terms. Other tools round what they write. It decides only about warnings and
/// omitted zeros: the search checks a start for itself.
const ROUNDING: f64 = 1e-6;

/// Values for some variables of a model.
type Start = Vec<(Variable, f64)>;

impl Model {
    /// Reads a solution file, plain or gzipped, as this library, MIPLIB, Gurobi, SCIP or CBC writes
    /// it. Returns values for [`Options::start`](crate::Options::start), and warnings of those that
    /// cannot be used.
    ///
    /// Solvers leave out zeros, and people leave out what they do not know. A variable that is left
    /// out is given 0 only if the file states an objective and zeros make the point feasible.
    ///
    /// ```no_run
    /// # use lp_core::{Model, Options};
    /// let model = Model::read("today.mps")?;
    /// let (start, _warnings) = model.read_solution("yesterday.sol")?;
    /// model.solve_with(&Options::default().start(start))?.write("today.sol")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or has a line that is not a name and a finite value.
    pub fn read_solution(
        &self,
        path: impl AsRef<Path>,
    ) -> Result<(Start, Vec<Warning>), ReadError> {
        read(path.as_ref(), self).map_err(|error| error.in_file(path.as_ref()))
    }
}

fn read(path: &Path, model: &Model) -> Result<(Start, Vec<Warning>), ReadError> {
    let text = decode(unpack_file(path, TEXT_LIMIT)?)?.text;
    let mut reader = SolutionReader::new(model);
    for line in text.lines().map(str::trim_ascii).filter(|l| !l.is_empty()) {
        reader.line(line).map_err(|error| error.locate(&text))?;
    }
    Ok((reader.finish(), reader.warnings.locate(&text, Some(path))))
}

struct SolutionReader<'m> {
    model: &'m Model,
    variables: HashMap<String, Variable>,
    /// By column.
    values: Vec<Option<f64>>,
    has_objective: bool,
    warnings: Warnings,
}

impl<'m> SolutionReader<'m> {
    fn new(model: &'m Model) -> Self {
        let named = |variable| (spelt(&model.variable_name(variable)), variable);
        Self {
            model,
            variables: model.variables().rev().map(named).collect(),
            values: vec![None; model.variables().len()],
            has_objective: false,
            warnings: Warnings::default(),
        }
    }

    fn line(&mut self, line: &str) -> Parsed<()> {
        // SCIP ends a line with the variable's cost.
        let line = line
            .rsplit_once("(obj:")
            .filter(|_| line.ends_with(')'))
            .map_or(line, |(record, _)| record.trim_ascii_end());
        let pair = line
            .rsplit_once([' ', '\t'])
            .map(|(name, value)| (name.trim_ascii_end(), value));
        let known = |(name, value)| Some((*self.variables.get(name)?, value));
        if let Some((variable, value)) = pair
            .and_then(known)
            .or_else(|| numbered(line).and_then(known))
        {
            return self.assign(variable, value);
        }
        let lowered = line.to_ascii_lowercase();
        if lowered.starts_with(OBJECTIVE) || lowered.contains("objective value") {
            self.has_objective = true;
        } else if !line.starts_with('#') && !lowered.starts_with("solution status:") {
            let (name, _) = numbered(line)
                .or(pair)
                .filter(|(_, value)| number::parse(value).is_some())
                .ok_or_else(|| {
                    ParseError::malformed(
                        line,
                        "expected a variable's name, a space, and its value",
                    )
                })?;
            self.warnings.note(Topic::UnknownName, Some(name), || {
                format!(
                    "the model has no variable {}, so its value is ignored",
                    quoted(name)
                )
            });
        }
        Ok(())
    }

    fn assign(&mut self, variable: Variable, field: &str) -> Parsed<()> {
        let value = number::extended(field)?;
        if value.is_infinite() {
            return Err(ParseError::malformed(
                field,
                "a variable's value must be finite",
            ));
        }
        let model = self.model;
        let name = || quoted(&model.variable_name(variable));
        if self.values[variable.index()].replace(value).is_some() {
            self.warnings.note(Topic::RepeatedValue, Some(field), || {
                format!(
                    "{} is given a second value, which replaces the first",
                    name()
                )
            });
        }
        if let Some(flaw) = flaw(model, variable, value) {
            self.warnings.note(Topic::InfeasibleValue, Some(field), || {
                format!(
                    "{} cannot start at {}, which is {flaw}",
                    name(),
                    Decimal(value)
                )
            });
        }
        Ok(())
    }

    fn finish(&mut self) -> Start {
        let model = self.model;
        let value = |variable: Variable| self.values[variable.index()];
        let given = model.variables().filter_map(|v| Some((v, value(v)?)));
        let filled: Start = model
            .variables()
            .map(|v| (v, value(v).unwrap_or(0.0)))
            .collect();
        let broken = broken_constraint(model, &filled);
        if given.clone().count() == filled.len() {
            if let Some(name) = broken {
                self.warnings.note(Topic::InfeasiblePoint, None, || {
                    format!("these values break the constraint {name}")
                });
            }
            return filled;
        }
        let is_allowed =
            |&(variable, value): &(Variable, f64)| flaw(model, variable, value).is_none();
        match self.has_objective && broken.is_none() && filled.iter().all(is_allowed) {
            true => filled,
            false => given.collect(),
        }
    }
}

/// The name and value in a line of CBC's: an index, a name, a value and perhaps a reduced cost.
fn numbered(line: &str) -> Option<(&str, &str)> {
    let mut fields = line.trim_start_matches('*').split_ascii_whitespace();
    let (index, name, value) = (fields.next()?, fields.next()?, fields.next()?);
    (index.parse::<usize>().is_ok() && fields.count() <= 1).then_some((name, value))
}

/// Why a variable cannot take a value, if it cannot.
fn flaw(model: &Model, variable: Variable, value: f64) -> Option<&'static str> {
    if !is_within(value, model.bounds(variable), value.abs()) {
        Some("outside its bounds")
    } else {
        let is_fractional = (value - value.round()).abs() > ROUNDING;
        (is_fractional && model.is_integer(variable)).then_some("not a whole number")
    }
}

/// The quoted name of the first constraint that `point`, with a value for every column, breaks.
fn broken_constraint(model: &Model, point: &[(Variable, f64)]) -> Option<String> {
    let mut sums = HashMap::new();
    for (constraint, variable, coefficient) in model.coefficients() {
        let (sum, size) = sums.entry(constraint).or_insert((0.0, 0.0));
        let term = coefficient * point[variable.index()].1;
        *sum += term;
        *size += term.abs();
    }
    let broken = model.constraints().find(|constraint| {
        let (sum, size) = sums.get(constraint).copied().unwrap_or_default();
        !is_within(sum, model.constraint_bounds(*constraint), size)
    })?;
    Some(quoted(&model.constraint_name(broken)))
}

fn is_within(value: f64, (lower, upper): (f64, f64), size: f64) -> bool {
    let margin = ROUNDING * size.max(1.0);
    (lower - margin..=upper + margin).contains(&value)
}
