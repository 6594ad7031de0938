//! What a search says when its points cannot be decided, or its proofs fall just short.

use super::*;
use crate::problem::Problem;
use crate::solve::answer;
use crate::verify::{CheckedAnswer, Fault};

/// The best of two items that do not fit together is worth 7.
fn two_items() -> Program {
    let mut program = Program::default();
    let items = [-5.0, -7.0].map(|cost| (program.column(cost, (0.0, 1.0), true), 2.0));
    program.row(-INF, &items, 3.0);
    program
}

#[test]
fn an_unresolved_search_keeps_its_checked_point_and_a_true_bound() {
    let (program, options) = (two_items(), options());
    let referee = |problem: &Problem<'_>, monitor: &mut Monitor<'_>| {
        Ok(match answer(problem, None, monitor) {
            CheckedAnswer::Optimal(optimum) if problem.column_upper.get(1) == Some(&0.0) => {
                CheckedAnswer::Optimal(optimum)
            }
            _ => CheckedAnswer::Numerical(Fault::Unconvincing),
        })
    };
    let (settings, monitor) = (Settings::default(), &mut Monitor::new(&options));
    let judged = (&settings, &referee as crate::mip::task::Referee<'_>);
    let result = crate::mip::solve(&program.problem(), &program.integer, &[], judged, monitor);
    assert_eq!(result.status, SearchStatus::Unresolved);
    assert_eq!((objective(&result), result.bound), (-5.0, -7.0));
}

/// The relaxation is better than the start by 5e-10 of it, which is too little to branch for.
#[test]
fn a_negligible_gain_stays_in_the_bound() {
    let mut program = Program::default();
    let [first, second] = [0.0, -1e-3].map(|cost| program.column(cost, (0.0, 1.0), true));
    let [spare, _] = [(0.0, 1.0), (1e3, 2e3)].map(|bounds| program.column(1e3, bounds, false));
    program.row(-INF, &[(second, 2.0), (first, -2.0), (spare, -1.0)], 0.0);
    program.row(-INF, &[(second, 2.0), (first, 2.0), (spare, -1.0)], 2.0);
    // Makes 1e3 the typical cost.
    program.column(1e3, (0.0, 1.0), false);
    let (problem, options) = (program.problem(), options());
    let (start, monitor) = ([(first, 0.0), (second, 0.0)], &mut Monitor::new(&options));
    let result = crate::solve::search(&problem, &program.integer, &start, &plain(), monitor);
    assert_eq!(
        (result.status, objective(&result)),
        (SearchStatus::Complete, 1e6)
    );
    assert!(
        (result.bound - (1e6 - 5e-4)).abs() < 1e-6,
        "{}",
        result.bound
    );
}
