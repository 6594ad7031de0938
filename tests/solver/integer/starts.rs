//! Points to start from. With no nodes allowed, the start is all that a search has.

use inline_lp::{SolveError, lp};

use super::*;

fn first_point(result: Result<Solution, SolveError>) -> Option<Solution> {
    match result {
        Err(SolveError::Limit(limit)) => limit.into_solution(),
        other => panic!("{other:?}"),
    }
}

fn started(model: &Model, start: impl IntoIterator<Item = (Variable, f64)>) -> Option<Solution> {
    first_point(model.solve_with(&Options::default().start(start).node_limit(0)))
}

#[test]
fn a_full_start_is_the_first_point_and_a_partial_one_is_completed() {
    let Knapsacks { model, take, .. } = Knapsacks::new(0);
    assert!(started(&model, []).is_none());
    let start: Vec<f64> = (0..take.len()).map(|item| f64::from(item < 3)).collect();
    let pairs = take.iter().copied().zip(start.clone());
    let full = started(&model, pairs.clone()).unwrap();
    assert_eq!(values(&model, &full), start);

    let completed = started(&model, pairs.take(12)).unwrap();
    assert_eq!(values(&model, &completed)[..12], start[..12]);
    assert!(checked(&model, &completed) > full.objective());
}

#[test]
fn a_bad_start_does_no_harm() {
    let Knapsacks {
        mut model,
        take,
        optimum,
    } = Knapsacks::new(0);
    assert!(started(&model, take.iter().map(|&item| (item, 1.0))).is_none());
    let foreign = Knapsacks::new(0).take;
    assert!(started(&model, foreign.iter().map(|&item| (item, 0.0))).is_none());

    let count = model.add_variable(variable().integer());
    model.add_constraint((count - take[0]).geq(0));
    for value in [1.0, 0.5, -3.0, 1e18, 1e300, f64::INFINITY, f64::NAN] {
        let start = take.iter().chain([&count]).map(|&item| (item, value));
        for options in both_ways() {
            let best = model.solve_with(&options.start(start.clone())).unwrap();
            assert_eq!(checked(&model, &best), optimum);
        }
    }
}

#[test]
fn a_start_that_misses_only_by_a_small_cost_is_improved() {
    // Presolve settles the tip, and leaves costs that are all multiples of a million.
    let Knapsacks {
        mut model,
        take,
        optimum,
    } = Knapsacks::new(0);
    let best = model.solve().unwrap();
    let tip = model.add_variable(variable().min(0).max(9).integer());
    model.maximize(1e6 * model.objective() + 100 * tip);
    let start = take
        .iter()
        .map(|&item| (item, best.value(item)))
        .chain([(tip, 4.0)]);
    let best = model.solve_with(&Options::default().start(start)).unwrap();
    assert_eq!(best.objective(), 1e6 * optimum + 900.0);
}

#[test]
fn solve_from_starts_at_the_earlier_point_and_survives_edits() {
    let Knapsacks {
        mut model,
        take,
        optimum,
    } = Knapsacks::new(1);
    let (best, options) = (model.solve().unwrap(), Options::default());
    let again = first_point(model.solve_from(best.basis(), &options.clone().node_limit(0)));
    assert_eq!(again.unwrap().objective(), optimum);

    let taken = take.iter().find(|&&item| best.value(item) == 1.0).unwrap();
    model.set_bounds(*taken, 0..=0);
    let other = lp! { var x: binary; maximize x; }.solve().unwrap();
    let relaxed = model.relaxed().solve().unwrap();
    let right = model.solve().unwrap().objective();
    for hint in [&best, &other, &relaxed] {
        assert_eq!(
            checked(&model, &model.solve_from(hint.basis(), &options).unwrap()),
            right
        );
    }
}
