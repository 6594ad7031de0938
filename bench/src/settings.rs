//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use inline_lp::{Options, Rule};
use lexopt::prelude::*;

use crate::Result;

pub const USAGE: &str = "\
Usage: inline-lp-bench [SUITE]... [OPTION]...

  --only A,B*        only these problems; a final * matches any ending
  --skip A,B*        not these problems
  --peers A,B        any of highs, microlp, clp, cbc and good_lp, or none (default: all that are present)
  --jobs N           in the mip suites, work on N problems at once (default 1)
  --families A,B     in the features suites, switch off only these families of methods
  --seeds N          in those and mip-threads, solve under N seeds and orders of rows and columns (default 1);
                     in mip-soundness, draw the Nth set of models
  --runs N           take the best of N runs (default 5); in the soundness suites, N batches of models
  --budget SECONDS   stop repeating a solver on a problem once it has used this long (default 3)
  --time-limit SECONDS
                     give up on a solve after this long (default 60, and a quarter of it for microlp;
                     in the mip suites 30 for all, and 10 in mip-hard)
  --data DIR         the folder that holds the problem sets (default: $INLINE_LP_DATA)
  --rule R, --seed N, --no-presolve, --no-scaling, --no-perturbation
                     options for inline-lp; the targets are for its defaults
";

const PEERS: [&str; 5] = ["highs", "microlp", "clp", "cbc", "good_lp"];

pub struct Settings {
    pub suites: Vec<String>,
    pub runs: u32,
    pub budget: Duration,
    pub time_limit: Duration,
    pub data: PathBuf,
    /// The options of our own solves.
    pub options: Options,
    /// The peers asked for by name, if any were.
    pub peers: Option<Vec<String>>,
    pub jobs: usize,
    pub seeds: u64,
    pub families: Vec<String>,
    is_time_limit_given: bool,
    only: Vec<String>,
    skip: Vec<String>,
}

impl Settings {
    /// `None` asks for the usage text.
    pub fn from_arguments() -> Result<Option<Self>> {
        let mut settings = Self {
            suites: Vec::new(),
            runs: 5,
            budget: Duration::from_secs(3),
            time_limit: Duration::from_secs(60),
            data: std::env::var_os("INLINE_LP_DATA")
                .unwrap_or_default()
                .into(),
            options: Options::default(),
            peers: None,
            jobs: 1,
            seeds: 1,
            families: Vec::new(),
            is_time_limit_given: false,
            only: Vec::new(),
            skip: Vec::new(),
        };
        let mut options = Options::default();
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Value(suite) => settings.suites.push(suite.string()?),
                Long("only") => settings.only.extend(list(&mut parser)?),
                Long("skip") => settings.skip.extend(list(&mut parser)?),
                Long("peers") => settings.peers = Some(peers(&mut parser)?),
                Long("runs") => settings.runs = parser.value()?.parse::<u32>()?.max(1),
                Long("budget") => settings.budget = seconds(&mut parser)?,
                Long("time-limit") => {
                    settings.time_limit = seconds(&mut parser)?;
                    settings.is_time_limit_given = true;
                }
                Long("jobs") => settings.jobs = parser.value()?.parse::<usize>()?.max(1),
                Long("seeds") => settings.seeds = parser.value()?.parse::<u64>()?.max(1),
                Long("families") => settings.families.extend(list(&mut parser)?),
                Long("data") => settings.data = parser.value()?.into(),
                Long("rule") => options = options.rule(rule(&mut parser)?),
                Long("seed") => options = options.seed(parser.value()?.parse()?),
                Long("no-presolve") => options = options.presolve(false),
                Long("no-scaling") => options = options.scaling(false),
                Long("no-perturbation") => options = options.perturbation(false),
                Long("help") | Short('h') => return Ok(None),
                _ => return Err(argument.unexpected().into()),
            }
        }
        settings.options = options.time_limit(settings.time_limit);
        Ok(Some(settings))
    }

    /// `--time-limit`, for a suite that has a default of its own.
    pub fn seconds_or(&self, default: f64) -> f64 {
        match self.is_time_limit_given {
            true => self.time_limit.as_secs_f64(),
            false => default,
        }
    }

    /// Whether `--only` and `--skip` leave this problem in.
    pub fn wants_problem(&self, name: &str) -> bool {
        let matches = |pattern: &String| match pattern.strip_suffix('*') {
            Some(prefix) => name.starts_with(prefix),
            None => name == pattern,
        };
        (self.only.is_empty() || self.only.iter().any(matches)) && !self.skip.iter().any(matches)
    }

    /// Whether `--peers` leaves this peer in.
    pub fn wants_peer(&self, name: &str) -> bool {
        let peers = self.peers.as_ref();
        peers.is_none_or(|peers| peers.iter().any(|peer| peer == name))
    }
}

fn list(parser: &mut lexopt::Parser) -> Result<Vec<String>> {
    let text = parser.value()?.string()?;
    Ok(text.split(',').map(str::to_owned).collect())
}

fn peers(parser: &mut lexopt::Parser) -> Result<Vec<String>> {
    let mut names = list(parser)?;
    names.retain(|name| name != "none");
    if let Some(name) = names.iter().find(|name| !PEERS.contains(&name.as_str())) {
        return Err(format!("no peer is called `{name}`; there are {PEERS:?}").into());
    }
    if !cfg!(feature = "highs") && names.iter().any(|name| name == "highs") {
        return Err("HiGHS is not built in: run with `--features highs`".into());
    }
    Ok(names)
}

fn seconds(parser: &mut lexopt::Parser) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(parser.value()?.parse()?)?)
}

fn rule(parser: &mut lexopt::Parser) -> Result<Rule> {
    let name = parser.value()?.string()?;
    let found = Rule::ALL.iter().find(|rule| rule.name() == name);
    Ok(*found.ok_or_else(|| format!("no rule is called `{name}`"))?)
}
