//! The solver's options as the commands spell them.

use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use lp_core::{Method, Options, Rule};

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Limits {
    /// Stop a solve after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop a solve after this many iterations
    #[arg(long, value_name = "N", value_parser = count::<u64>, allow_negative_numbers = true)]
    iteration_limit: Option<u64>,
}

impl Limits {
    /// The default options, under these limits.
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        if let Some(limit) = self.time_limit {
            options = options.time_limit(limit);
        }
        if let Some(limit) = self.iteration_limit {
            options = options.iteration_limit(limit);
        }
        options
    }

    /// `options`, with the time that is left once some has been `spent`.
    pub(crate) fn after(&self, spent: Duration, options: Options) -> Options {
        match self.time_limit {
            Some(limit) => options.time_limit(limit.saturating_sub(spent)),
            None => options,
        }
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("expected a number of seconds, zero or more"),
    }
}

pub(crate) fn gap(text: &str) -> Result<f64, &'static str> {
    let gap = text
        .parse::<f64>()
        .ok()
        .filter(|gap| (0.0..f64::INFINITY).contains(gap));
    gap.ok_or("expected a fraction, zero or more, such as 0.01 for 1%")
}

pub(crate) fn count<N: FromStr>(text: &str) -> Result<N, &'static str> {
    text.parse()
        .map_err(|_| "expected a whole number, zero or more")
}

pub(crate) fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(["auto", "primal", "dual"]).map(|name| match name.as_str() {
        "primal" => Method::Primal,
        "dual" => Method::Dual,
        _ => Method::Auto,
    })
}

pub(crate) fn rule_parser() -> impl TypedValueParser<Value = Rule> {
    PossibleValuesParser::new(Rule::ALL.iter().map(|rule| rule.name())).try_map(|name| {
        let mut rules = Rule::ALL.iter().copied();
        rules.find(|rule| rule.name() == name).ok_or("unknown rule")
    })
}
