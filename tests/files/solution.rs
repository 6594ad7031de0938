//! Solution files: writing a point, and starting a search from it.

use std::fs;
use std::ops::ControlFlow;

use inline_lp::{Model, Options, SolveError, Variable, WriteError, lp};

use crate::support::*;

/// A knapsack, with one value that no short decimal spells.
fn knapsack() -> Model {
    lp! {
        var take[0..30]: binary;
        var third;
        maximize sum((20 + i * 7 % 13) * take[i] for i in 0..30);
        sum((15 + i * 5 % 11) * take[i] for i in 0..30) <= 200;
        3 * third == 1;
    }
    .model
}

fn point(model: &Model, value: impl Fn(Variable) -> f64) -> Vec<(Variable, f64)> {
    model.variables().map(|x| (x, value(x))).collect()
}

#[test]
fn a_written_solution_reads_back_exactly_and_starts_a_search() {
    let (model, folder) = (knapsack(), scratch("solution"));
    let best = model.solve().unwrap();
    for (name, opening) in [("best.sol", &b"=obj="[..]), ("best.sol.gz", b"\x1f\x8b")] {
        let path = folder.join(name);
        best.write(&path).unwrap();
        assert!(fs::read(&path).unwrap().starts_with(opening), "{name}");
        let (start, warnings) = model.read_solution(&path).unwrap();
        assert!(warnings.is_empty(), "{warnings:?}");
        assert_eq!(start, point(&model, |x| best[x]));

        let first_point = |options: Options| {
            let mut first = None;
            let again = model.solve_watching(&options, |progress| {
                first = first.or(progress.best);
                ControlFlow::Continue(())
            });
            assert_eq!(again.unwrap().objective(), best.objective());
            first.unwrap()
        };
        assert!(first_point(Options::default()) < best.objective());
        assert_eq!(
            first_point(Options::default().start(start)),
            best.objective()
        );
    }
}

#[test]
fn the_point_at_a_limit_is_written_too() {
    let (model, folder) = (knapsack(), scratch("solution-at-limit"));
    let result = model.solve_watching(&Options::default(), |progress| match progress.best {
        Some(_) => ControlFlow::Break(()),
        None => ControlFlow::Continue(()),
    });
    let Err(SolveError::Limit(stopped)) = result else {
        panic!("the search was not stopped");
    };
    assert!(stopped.is_feasible());
    stopped.write(folder.join("so-far.sol")).unwrap();
    let (start, _) = model.read_solution(folder.join("so-far.sol")).unwrap();
    assert_eq!(start, point(&model, |x| stopped.value(x)));

    let refused = stopped.write(folder.join("absent/so-far.sol"));
    assert!(matches!(refused, Err(WriteError::Io { .. })));
}

#[test]
fn an_unwritable_path_is_an_io_error_that_names_it() {
    let unwritable = scratch("solution-unwritable").join("absent/best.sol");
    let error = shop().solve().unwrap().write(&unwritable).unwrap_err();
    let WriteError::Io { path, .. } = error else {
        panic!("{error}");
    };
    assert_eq!(path, Some(unwritable));
}
