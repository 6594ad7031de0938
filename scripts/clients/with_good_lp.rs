//! Solves models with known answers through good_lp, with `$INLINE_LP_CBC` in CBC's place.
#![cfg(test)]

use good_lp::solvers::lp_solvers::{CbcSolver, LpSolver, Model, WithNbThreads};
use good_lp::solvers::{WithMipGap, WithTimeLimit};
use good_lp::{Expression, ResolutionError, Solution, SolverModel, variable, variables};

const WORTHS: [i32; 14] = [63, 71, 43, 79, 88, 45, 40, 36, 27, 86, 99, 66, 35, 55];
const WEIGHTS: [i32; 14] = [51, 59, 34, 71, 82, 40, 32, 29, 23, 72, 91, 58, 28, 49];

fn solver() -> LpSolver<CbcSolver> {
    let program = std::env::var("INLINE_LP_CBC").unwrap();
    LpSolver(CbcSolver::new().command_name(program).with_nb_threads(2))
}

/// A model whose optimum is 348, its objective, and the number of things taken.
fn knapsack() -> (Model<CbcSolver>, Expression, Expression) {
    let mut all = variables!();
    let take = all.add_vector(variable().binary(), WORTHS.len());
    let total = |factors: [i32; 14]| -> Expression {
        take.iter()
            .zip(factors)
            .map(|(&x, factor)| factor * x)
            .sum()
    };
    let model = all.maximise(total(WORTHS)).using(solver());
    (
        model.with(total(WEIGHTS).leq(287)),
        total(WORTHS),
        total([1; 14]),
    )
}

#[test]
fn a_continuous_model() {
    variables! { all: 0 <= chairs; 0 <= tables <= 40; }
    let shop = all.maximise(45 * chairs + 80 * tables).using(solver());
    let shop = shop.with((5 * chairs + 20 * tables).leq(400));
    let best = shop
        .with((10 * chairs + 15 * tables).leq(450))
        .solve()
        .unwrap();
    assert_eq!((best.value(chairs), best.value(tables)), (24.0, 14.0));
}

#[test]
fn integers_with_a_time_limit_and_a_gap() {
    let (model, worth, _) = knapsack();
    assert_eq!(
        model.with_time_limit(60).solve().unwrap().eval(&worth),
        348.0
    );
    let (model, worth, _) = knapsack();
    let found = model
        .with_mip_gap(0.1)
        .unwrap()
        .solve()
        .unwrap()
        .eval(&worth);
    assert!((313.0..=348.0).contains(&found));
}

#[test]
fn a_stop_with_no_point_is_an_error() {
    let (model, _, count) = knapsack();
    assert!(model.with(count.geq(3)).with_time_limit(0).solve().is_err());
}

#[test]
fn infeasible_and_unbounded() {
    let (model, _, count) = knapsack();
    let odd = model.with((2 * count).eq(7)).solve();
    assert_eq!(odd.err(), Some(ResolutionError::Infeasible));
    variables! { all: 0 <= x; }
    let endless = all.maximise(x).using(solver()).solve();
    assert_eq!(endless.err(), Some(ResolutionError::Unbounded));
}
