//! A search that stops early still tells the truth.

use std::ops::ControlFlow;
use std::time::Duration;

use inline_lp::{Limit, LimitReason, Phase, Progress, SolveError, lp};

use super::*;

#[track_caller]
fn stopped(result: Result<Solution, SolveError>, reason: LimitReason) -> Limit {
    match result {
        Err(SolveError::Limit(limit)) if limit.reason() == reason => *limit,
        other => panic!("{other:?}"),
    }
}

/// The limit's point, bound and gap agree with each other and with a maximum.
#[track_caller]
fn brackets(model: &Model, limit: Limit, optimum: f64) {
    let (bound, gap, is_feasible) = (limit.bound(), limit.gap(), limit.is_feasible());
    assert!(bound >= optimum - 1e-6, "{bound}");
    match limit.into_solution() {
        Some(best) => {
            let objective = checked(model, &best);
            assert!(is_feasible && objective <= optimum && best.bound() == bound);
            assert_eq!(gap, (bound - objective) / objective);
        }
        None => assert!(!is_feasible && gap == f64::INFINITY),
    }
}

#[test]
fn a_gap_is_kept_to_and_leaves_out_the_constant() {
    let mut saved = 0;
    for Knapsacks {
        mut model, optimum, ..
    } in (0..4).map(Knapsacks::new)
    {
        model.maximize(model.objective() + 1e7);
        let exact = model.solve().unwrap();
        for gap in [0.002, 0.03, 5.0, f64::INFINITY] {
            let best = model.solve_with(&Options::default().gap(gap)).unwrap();
            let (found, bound) = (checked(&model, &best) - 1e7, best.bound() - 1e7);
            assert!(bound >= optimum - 1e-6, "{bound} at {gap}");
            assert!(best.gap() <= gap && (found == 0.0 || bound - found <= gap * found));
            saved += usize::from(best.stats().iterations < exact.stats().iterations);
        }
        for gap in [-1.0, f64::NAN] {
            let best = model.solve_with(&Options::default().gap(gap)).unwrap();
            assert_eq!((best.objective(), best.gap()), (optimum + 1e7, 0.0));
        }
    }
    assert!(saved >= 8, "{saved}");
}

#[test]
fn node_and_iteration_limits_are_not_passed() {
    let Knapsacks { model, optimum, .. } = Knapsacks::new(1);
    for nodes in [0, 1, 2, 5] {
        let limit = stopped(
            model.solve_with(&Options::default().node_limit(nodes)),
            LimitReason::Nodes,
        );
        assert_eq!(limit.stats().nodes, nodes);
        brackets(&model, limit, optimum);
    }
    for iterations in [0, 1, 7, 40] {
        let options = Options::default().iteration_limit(iterations);
        let limit = stopped(model.solve_with(&options), LimitReason::Iterations);
        assert!(limit.stats().iterations <= iterations);
        brackets(&model, limit, optimum);
    }
}

#[test]
fn a_callback_can_stop_the_search_at_any_call() {
    // A continuous column makes the check of each point an LP, which must stop too.
    let Knapsacks {
        mut model,
        optimum,
        take,
    } = Knapsacks::new(2);
    let count = model.add_variable(variable().min(0));
    model.add_constraint((take[0] + take[1] - count).leq(0));
    for options in both_ways() {
        let mut total = 0;
        let counted = model.solve_watching(&options, |_| {
            total += 1;
            ControlFlow::Continue(())
        });
        assert_eq!(counted.unwrap().objective(), optimum);
        for last in (1..30).chain((30..total * 9 / 10).step_by(total / 20)) {
            let (mut calls, mut nodes) = (0, 0);
            let result = model.solve_watching(&options, |progress| {
                calls += 1;
                if calls == last {
                    nodes = progress.nodes;
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            });
            let limit = stopped(result, LimitReason::Cancelled);
            assert!(
                limit.stats().nodes <= nodes + 1 && calls <= last + 5,
                "{calls} for {last}"
            );
            brackets(&model, limit, optimum);
        }
    }
}

#[test]
fn progress_closes_in_on_the_optimum_from_both_sides() {
    let Knapsacks { model, optimum, .. } = Knapsacks::new(3);
    let mut seen: Vec<Progress> = Vec::new();
    let watched = model.solve_watching(&Options::default(), |progress| {
        seen.push(*progress);
        ControlFlow::Continue(())
    });
    let (watched, unwatched) = (watched.unwrap(), model.solve().unwrap());
    assert_eq!(watched.stats().iterations, unwatched.stats().iterations);
    assert!(seen.iter().all(|progress| progress.phase == Phase::Search));
    assert!(seen.is_sorted_by_key(|progress| progress.nodes));
    assert!(seen.is_sorted_by_key(|progress| progress.best));
    assert!(seen.is_sorted_by_key(|progress| progress.bound.map(|bound| -bound)));
    let last = seen.last().unwrap();
    let (best, bound) = (last.best.unwrap(), last.bound.unwrap());
    assert!(best <= optimum && optimum <= bound + 1e-6);
    assert_eq!(last.gap, Some((bound - best) / best));
}

#[test]
fn the_clock_and_the_callback_stop_a_search_on_any_number_of_threads() {
    let model = market_split();
    let at_once = model.solve_with(&Options::default().time_limit(Duration::ZERO));
    assert!(
        stopped(at_once, LimitReason::Time)
            .into_solution()
            .is_none()
    );
    for threads in [1, 2, 0] {
        let options = Options::default().threads(threads);
        let timed = model.solve_with(&options.clone().time_limit(Duration::from_millis(200)));
        assert!(stopped(timed, LimitReason::Time).bound() <= 1e-6);

        let cancelled = model.solve_watching(&options, |progress| match progress.nodes {
            ..2000 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        });
        let limit = stopped(cancelled, LimitReason::Cancelled);
        assert!(limit.bound().abs() <= 1e-6);
        assert!(checked(&model, &limit.into_solution().unwrap()) > 0.0);
    }
}

#[test]
fn a_search_that_cannot_end_stops_at_its_limit_and_says_so() {
    // x is even by one row and odd by the other, and branching only moves along the line.
    let plan = lp! {
        var x: integer; var y: integer; var z: integer;
        minimize 0 * x;
        x - 2 * y == 0;
        x - 2 * z == 1;
    };
    let options = Options::default().presolve(false).node_limit(300);
    match plan.model.solve_with(&options) {
        Err(SolveError::Infeasible(proof)) => assert!(!proof.has_certificate()),
        result => {
            let limit = stopped(result, LimitReason::Nodes);
            assert_eq!(limit.stats().nodes, 300);
            let message = limit.to_string();
            assert!(message.contains("node limit") && message.contains("before a feasible point"));
        }
    }
}
