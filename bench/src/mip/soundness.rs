//! Answers to integer programs with awkward numbers: small ones against exact arithmetic, and larger
//! ones against each other.
//!
//! If `AWKWARD_MODELS` names a folder, each model that is not answered rightly is written there.

#[path = "../../../lp-core/src/mip/tests/awkward/mod.rs"]
mod awkward;

use std::io;
use std::path::Path;

use inline_lp::{Expression, Model, Options, SolveError};
use lp_core::__cli::without;

use super::each;
use crate::Result;
use crate::report::{Table, targets};
use crate::settings::Settings;
use awkward::{Case, Claim, FAMILIES, Family, Program};

/// Of each family, for each of `--runs`.
const SMALL_PER_RUN: u64 = 1000;
const LARGE_PER_RUN: u64 = 20;

/// One small model in this many is solved again, too large for the solver's exact arithmetic.
const PADDED_PERIOD: u64 = 50;

/// A search that takes more has no answer.
const NODE_LIMIT: u64 = 20_000;

/// The small models that were wrong and unanswered, as users solve them and then without the plain
/// search, and then padded; and last the larger ones whose runs disagreed.
type Tally = [u64; 7];

fn model(program: &Program) -> Model {
    let mut model = Model::new();
    let mut objective = Expression::from(program.constant());
    let mut variables = Vec::new();
    for column in &program.columns {
        let (lower, upper) = column.bounds();
        let variable = model.add_variable(lower..=upper);
        model.set_integer(variable, column.integer);
        objective += column.cost() * variable;
        variables.push(variable);
    }
    model.minimize(objective);
    for row in &program.rows {
        let sum: Expression = row.terms().map(|(j, a)| a * variables[j]).sum();
        let (constraint, (lower, upper)) = (model.add_constraint(sum.leq(0)), row.limits());
        model.set_constraint_bounds(constraint, lower..=upper);
    }
    model
}

fn pad(model: &mut Model) {
    let extra: Vec<_> = (0..520).map(|_| model.add_variable(0..)).collect();
    for pair in extra.windows(2) {
        model.add_constraint((pair[0] - pair[1]).leq(1));
    }
}

fn claim(model: &Model, options: &Options) -> Option<Claim> {
    match model.solve_with(options) {
        Ok(best) => Some(Claim::Optimal {
            objective: best.objective(),
            bound: best.bound(),
        }),
        Err(SolveError::Infeasible(_)) => Some(Claim::Infeasible),
        Err(SolveError::Unbounded(_)) => Some(Claim::Unbounded),
        Err(_) => None,
    }
}

fn tally(family: &Family, settings: &Settings) -> io::Result<Tally> {
    let usual = settings.options.clone().node_limit(NODE_LIMIT);
    let full = without(usual.clone(), "plain-search").expect("the method exists");
    let keep = |name: String, program: &Program| match std::env::var_os("AWKWARD_MODELS") {
        Some(folder) => std::fs::write(Path::new(&folder).join(name + ".lp"), program.to_string()),
        None => Ok(()),
    };
    let (mut tally, runs) = (Tally::default(), u64::from(settings.runs));
    let first = (settings.seeds - 1) << 24;
    for seed in first..first + SMALL_PER_RUN * runs {
        let case = Case::new(family, seed);
        let mut model = model(&case.program);
        for (way, options) in [&usual, &full, &usual].into_iter().enumerate() {
            match way {
                2 if seed % PADDED_PERIOD == 0 => pad(&mut model),
                2 => break,
                _ => {}
            }
            let (place, fault) = match claim(&model, options) {
                Some(claim) if case.agrees_with(claim) => continue,
                Some(_) => (0, "wrong"),
                None => (1, "unanswered"),
            };
            tally[2 * way + place] += 1;
            keep(
                format!("{fault}-{way}-{}-{seed}", family.name),
                &case.program,
            )?;
        }
    }
    for seed in first..first + LARGE_PER_RUN * runs {
        let program = family.large(2 + seed as i64 % 3, seed);
        let ways = [usual.clone(), full.clone(), full.clone().presolve(false)];
        let run = |(options, order): (Options, u64)| {
            let options = options.seed(order).node_limit(NODE_LIMIT / 10);
            claim(&model(&program.clone().permuted(order)), &options)
        };
        let claims: Vec<Claim> = ways.into_iter().zip(seed..).filter_map(run).collect();
        if !program.is_consistent(&claims) {
            tally[6] += 1;
            keep(format!("refuted-{}-{seed}", family.name), &program)?;
        }
    }
    Ok(tally)
}

pub fn run(settings: &Settings) -> Result<()> {
    let table = Table::new(&[
        "Family",
        "Small models",
        "Wrong",
        "No answer",
        "Wrong, no plain search",
        "No answer, no plain search",
        "Padded models",
        "Wrong, padded",
        "No answer, padded",
        "Larger models",
        "Refuted",
    ]);
    let show = |name: &str, runs: u64, [a, b, c, d, e, f, refuted]: Tally| {
        let (small, large) = (SMALL_PER_RUN * runs, LARGE_PER_RUN * runs);
        let figures = [
            small,
            a,
            b,
            c,
            d,
            small / PADDED_PERIOD,
            e,
            f,
            large,
            refuted,
        ];
        let mut cells = vec![name.to_owned()];
        cells.extend(figures.map(|figure| figure.to_string()));
        table.row(&cells);
    };
    let is_wanted = |family: &&Family| settings.wants_problem(family.name);
    let families: Vec<&Family> = FAMILIES.iter().filter(is_wanted).collect();
    let tallies = each(
        settings,
        &families,
        |family| tally(family, settings),
        |family, &tally| show(family.name, settings.runs.into(), tally),
    )?;
    let total: Tally = std::array::from_fn(|n| tallies.iter().map(|tally| tally[n]).sum());
    let runs = u64::from(settings.runs) * families.len() as u64;
    show("All", runs, total);
    let unanswered = 100.0 * total[1].max(total[3]) as f64 / (SMALL_PER_RUN * runs) as f64;
    let wrong = total[0] + total[2] + total[6];
    targets(&[
        ("Wrong or refuted answers", Some(wrong as f64), 0.0),
        ("No answer, in percent", Some(unanswered), 0.1),
    ]);
    Ok(())
}
