//! What a command line in CBC's style asks for.
//!
//! CBC obeys its words one by one. Its clients all ask for one solve of one model, so here the
//! words are gathered first and their order does not matter.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use lp_core::{Options, Sense};
use lp_output::printable;

use super::vocabulary::{Command, Setting};
use crate::exit::{Exit, Failure};
use crate::tuning;

#[derive(Default)]
pub(super) struct Job {
    pub(super) model: Option<PathBuf>,
    pub(super) start: Option<PathBuf>,
    pub(super) solution_files: Vec<PathBuf>,
    pub(super) basis_in: Option<PathBuf>,
    pub(super) basis_out: Option<PathBuf>,
    /// Overrides the model's own.
    pub(super) sense: Option<Sense>,
    pub(super) options: Options,
    pub(super) time_limit: Option<Duration>,
    pub(super) absolute_gap: f64,
    /// How many ever better points end a search.
    pub(super) solution_limit: Option<u64>,
    /// Whether a solution file lists the rows before the columns.
    pub(super) prints_rows: bool,
    pub(super) is_quiet: bool,
    pub(super) wants_help: bool,
    /// The flags that only tune CBC, as they were typed.
    pub(super) ignored: Vec<String>,
    asks_for_search: bool,
    asks_for_relaxation: bool,
    stops: bool,
}

impl Job {
    pub(super) fn parse(arguments: &[OsString]) -> Result<Self, Failure> {
        let mut job = Self {
            wants_help: arguments.is_empty(),
            ..Self::default()
        };
        let mut words = arguments.iter().cloned().enumerate();
        while let Some((place, word)) = words.next().filter(|_| !job.stops) {
            let text = word.to_string_lossy();
            let flag = text.trim_start_matches('-');
            let (name, attached) = match flag.split_once('=') {
                Some((name, value)) => (name, Some(OsString::from(value))),
                None => (flag, None),
            };
            let shown = printable(name);
            let obeyed = match Command::named(name) {
                Some(Command::Set(setting)) => {
                    let value = attached.or_else(|| Some(words.next()?.1));
                    value
                        .ok_or("it needs a value".into())
                        .and_then(|value| job.set(setting, name, value))
                }
                Some(command) => job.obey(command, name),
                None if place == 0 && flag == text => job.set(Setting::Model, name, word.clone()),
                // Pyomo looks for these first words to learn that -AMPL is not available.
                None => {
                    return Err(Failure::new(
                        Exit::BadInput,
                        format!(
                            "No match for {shown}: CBC has no such flag; -help lists those that work here"
                        ),
                    ));
                }
            };
            obeyed.map_err(|cause| Failure::new(Exit::BadInput, format!("-{shown}: {cause}")))?;
        }
        Ok(job)
    }

    /// Whether there is anything to do. As in CBC, a model alone is solved.
    pub(super) fn solves(&self) -> bool {
        let writes = !self.solution_files.is_empty() || self.basis_out.is_some();
        self.asks_for_search || self.asks_for_relaxation || writes || !self.stops
    }

    pub(super) fn relaxes(&self) -> bool {
        self.asks_for_relaxation && !self.asks_for_search
    }

    fn obey(&mut self, command: Command, name: &str) -> Result<(), String> {
        match command {
            Command::Sense(sense) => self.sense = Some(sense),
            Command::Solve => self.asks_for_search = true,
            Command::SolveRelaxation(method) => {
                self.asks_for_relaxation = true;
                self.options = self.options.clone().method(method);
            }
            Command::Help => self.wants_help = true,
            Command::Stop => self.stops = true,
            Command::TuningAction => self.ignored.push(name.into()),
            Command::Unsupported => {
                return Err("inline-lp-cbc does not support this flag of CBC".into());
            }
            Command::Statistics | Command::Set(_) => {}
        }
        Ok(())
    }

    fn set(&mut self, setting: Setting, name: &str, value: OsString) -> Result<(), String> {
        let text = value.to_string_lossy().to_ascii_lowercase();
        let cause =
            |cause: &str| format!("{cause}, found `{}`", printable(&value.to_string_lossy()));
        // Python may print a whole number as `100.0`.
        let digits = text.strip_suffix(".0").unwrap_or(&text);
        let count = || tuning::count::<u64>(digits).map_err(cause);
        let size = || tuning::gap(&text).map_err(|_| cause("expected a number, zero or more"));
        let options = self.options.clone();
        match setting {
            Setting::Model if self.model.is_some() => {
                return Err("only one model can be solved".into());
            }
            Setting::Model => self.model = Some(value.into()),
            Setting::Start => self.start = Some(value.into()),
            Setting::SolutionFile => self.solution_files.push(value.into()),
            Setting::BasisIn => self.basis_in = Some(value.into()),
            Setting::BasisOut => self.basis_out = Some(value.into()),
            Setting::Printing => {
                self.prints_rows = match &*text {
                    "all" | "rows" => true,
                    "normal" | "integer" => false,
                    _ => return Err(cause("expected normal, integer, rows or all")),
                }
            }
            Setting::Direction => match Command::named(&text) {
                Some(Command::Sense(sense)) => self.sense = Some(sense),
                _ => return Err(cause("expected min or max")),
            },
            // To CBC, −1 is no limit.
            Setting::Seconds if text.parse() == Ok(-1.0) => self.time_limit = None,
            Setting::Seconds => self.time_limit = Some(tuning::seconds(&text).map_err(cause)?),
            Setting::TimeMode if text == "elapsed" => {}
            Setting::Iterations => self.options = options.iteration_limit(count()?),
            Setting::Nodes => self.options = options.node_limit(count()?),
            // CBC has no limit until it is given one of 1 or more.
            Setting::Solutions if digits == "-1" || digits == "0" => self.solution_limit = None,
            Setting::Solutions => self.solution_limit = Some(count()?),
            Setting::RelativeGap => self.options = options.gap(size()?),
            Setting::AbsoluteGap => self.absolute_gap = size()?,
            // To CBC, the hundreds choose a mode, and 0 is no extra thread.
            Setting::Threads => self.options = options.threads((count()? % 100).max(1) as usize),
            Setting::Seed => {
                self.options = options.seed(tuning::count::<i64>(digits).map_err(cause)? as u64)
            }
            Setting::Presolve => self.options = options.presolve(text != "off"),
            Setting::Scaling => self.options = options.scaling(text != "off"),
            Setting::Perturbation => self.options = options.perturbation(text != "off"),
            Setting::PrimalTolerance => self.options = options.feasibility_tolerance(size()?),
            Setting::DualTolerance => self.options = options.optimality_tolerance(size()?),
            Setting::LogLevel => self.is_quiet = text == "0",
            Setting::TimeMode | Setting::Tuning => self.ignored.push(format!("{name} {text}")),
        }
        Ok(())
    }
}
