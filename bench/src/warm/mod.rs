//! Solving again after each of a hundred changes, on the Netlib problems with more than 500 rows.
//!
//! Every solver gets the same changes, and keeps all that it would keep in use. The clock covers
//! the changes and the solves after them, and not the first solve.

mod changes;

use inline_lp::{Model, Solver};

use crate::Result;
use crate::arrays::{Arrays, agree};
use crate::comparison::Comparison;
use crate::instance::{Instance, listed};
use crate::report::targets;
use crate::settings::Settings;
use crate::solvers::{Answer, Attempt, HIGHS, OURS, Point, ours};
use crate::timing::{Entrant, Outcome, Run, race, timed};
use changes::{Change, Draw};

const CHANGES: usize = 100;

pub fn run(settings: &Settings) -> Result<()> {
    let kinds: [(&str, Draw); 2] = [
        ("Bound changes", changes::lower_a_bound),
        ("Added rows", changes::cut),
    ];
    let mut names = vec![OURS.name];
    if cfg!(feature = "highs") && settings.wants_peer("highs") {
        names.push(HIGHS);
    }
    let mut listings = listed(settings, "netlib")?;
    listings.retain(|listing| listing.rows > 500);
    for (kind, draw) in kinds {
        println!("### {kind}, {CHANGES} in a row\n");
        let mut results = Comparison::new(names.clone());
        for listing in &listings {
            let instance = Instance::read(listing)?;
            match changes::sequence(&instance.model, draw, CHANGES, &settings.options) {
                Ok(changes) if changes.len() == CHANGES => {
                    results.add(&listing.name, compare(&instance, &changes, settings));
                }
                Ok(changes) if changes.is_empty() => {}
                Ok(changes) => {
                    let name = format!("{} ({} only)", listing.name, changes.len());
                    results.add(&name, compare(&instance, &changes, settings));
                }
                Err(error) => {
                    eprintln!("inline-lp: {error}");
                    let mut outcomes = vec![Err("-".to_owned()); names.len()];
                    outcomes[0] = Err("FAILED".to_owned());
                    results.add(&listing.name, outcomes);
                }
            }
        }
        results.summarise();
        targets(&[
            ("Geometric mean against HiGHS", results.mean(HIGHS), 0.5),
            ("Total time against HiGHS", results.total(HIGHS), 0.5),
            ("Sequences failed", Some(results.unsolved() as f64), 0.0),
        ]);
    }
    Ok(())
}

fn compare(instance: &Instance, changes: &[(Change, f64)], settings: &Settings) -> Vec<Outcome> {
    let in_ours = || {
        let mut model = Model::clone(&instance.model);
        let mut solver = Solver::new(settings.options.clone());
        ours::answer(&model, (solver.solve(&model), 0.0))?;
        follow(instance, changes, |change| {
            let solved = timed(|| {
                change.apply(&mut model);
                solver.solve(&model)
            });
            ours::answer(&model, solved)
        })
    };
    let mut entrants: Vec<Entrant<'_>> = vec![Box::new(in_ours)];
    #[cfg(feature = "highs")]
    if settings.wants_peer("highs") {
        entrants.push(Box::new(|| in_highs(instance, changes, settings)));
    }
    race(settings, &mut entrants)
}

/// Adds up a solver's runs over the changes, and checks each answer.
fn follow(
    instance: &Instance,
    changes: &[(Change, f64)],
    mut solve: impl FnMut(&Change) -> Attempt,
) -> Outcome {
    let mut arrays = instance.arrays.clone();
    let (mut seconds, mut iterations) = (0.0, 0);
    for (change, optimum) in changes {
        record(change, &mut arrays);
        let Answer { run, point } = solve(change)?;
        let objective = match point {
            Point::Values(values) => arrays.feasible_objective(&values),
            Point::Objective(objective) => Some(objective),
        };
        if !objective.is_some_and(|objective| agree(objective, *optimum)) {
            return Err("WRONG".to_owned());
        }
        seconds += run.seconds;
        iterations += run.iterations.unwrap_or(0);
    }
    let iterations = Some(iterations);
    Ok(Run {
        seconds,
        iterations,
    })
}

/// Makes a change in the arrays that answers are checked against.
fn record(change: &Change, arrays: &mut Arrays) {
    match change {
        Change::UpperBound(variable, upper) => {
            let bounds = &mut arrays.columns[variable.index()].bounds;
            *bounds = *bounds.start()..=*upper;
        }
        Change::AtMost(terms, limit) => {
            for &(variable, coefficient) in terms {
                let entry = (arrays.rows.len(), coefficient);
                arrays.columns[variable.index()].entries.push(entry);
            }
            arrays.rows.push(f64::NEG_INFINITY..=*limit);
        }
    }
}

#[cfg(feature = "highs")]
fn in_highs(instance: &Instance, changes: &[(Change, f64)], settings: &Settings) -> Outcome {
    use crate::solvers::highs;
    let columns = highs::columns(instance.arrays.columns.len());
    let mut solved = Some(highs::model(&instance.arrays, true, settings).solve());
    follow(instance, changes, |change| {
        let mut model: ::highs::Model = solved.take().ok_or("no model")?.into();
        let (next, seconds) = timed(|| {
            match change {
                Change::UpperBound(variable, upper) => {
                    let lower = instance.model.bounds(*variable).0;
                    model.change_column_bounds(columns[variable.index()], lower..=*upper);
                }
                Change::AtMost(terms, limit) => {
                    let terms = terms.iter().map(|(x, a)| (columns[x.index()], *a));
                    model.add_row(..=*limit, terms);
                }
            }
            model.solve()
        });
        highs::read(solved.insert(next), seconds)
    })
}
