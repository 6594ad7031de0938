//! What the heuristics find on their own.

use super::generate::{Generator, generate};
use super::*;

/// No method but this heuristic.
fn only(feature: Feature) -> Settings {
    Settings {
        disabled: !without(&[feature, Feature::Heuristics, Feature::Learning]).disabled,
        ..plain()
    }
}

/// Each of the pigeons needs a hole to itself. The relaxation does not see that.
fn pigeonhole(pigeons: usize, holes: usize) -> Program {
    let mut program = Program::default();
    for _ in 0..pigeons {
        let places: Vec<(usize, f64)> = (0..holes)
            .map(|_| (program.column(0.0, (0.0, 1.0), true), 1.0))
            .collect();
        program.row(1.0, &places, INF);
    }
    for first in 0..pigeons * holes {
        for second in (first + holes..pigeons * holes).step_by(holes) {
            program.row(-INF, &[(first, 1.0), (second, 1.0)], 1.0);
        }
    }
    program
}

#[test]
fn the_conflict_driven_search_decides_without_a_tree() {
    for (pigeons, optimum) in [(3, 0.0), (4, INF)] {
        let program = pigeonhole(pigeons, 3);
        let (_, stats) = expect(
            &program,
            optimum,
            &only(Feature::ConflictDriven),
            &options(),
        );
        assert_eq!(stats.nodes, 1);
    }
    assert!(expect(&pigeonhole(4, 3), INF, &plain(), &options()).1.nodes > 1);
}

/// No choice of the integers has a best point, which is not to say that it has none.
#[test]
fn a_point_that_cannot_be_completed_is_not_taken_for_a_proof() {
    let mut program = pigeonhole(2, 2);
    let [up, down] = [-1.0, 0.5].map(|cost| program.column(cost, (0.0, INF), false));
    program.row(-INF, &[(0, 1.0), (up, 1.0), (down, -1.0)], 1.0);
    let (result, _) = search(&program, &only(Feature::ConflictDriven), &options());
    assert_eq!(result.status, SearchStatus::RelaxationUnbounded);
}

#[test]
fn each_heuristic_finds_better_points_than_the_tree_alone() {
    use Feature::*;
    let programs: Vec<Program> = (0..12)
        .map(|seed| {
            generate(
                [Generator::knapsacks, Generator::packing][seed as usize % 2],
                4,
                seed,
            )
        })
        .collect();
    for (feature, nodes) in [
        (FeasibilityJump, 1),
        (Rounding, 1),
        (Diving, 1),
        (FeasibilityPump, 1),
        (Neighbourhoods, 1),
        (ConflictDriven, 1),
        (Mutation, 60),
    ] {
        let is_better = |program: &&Program| {
            let best =
                |settings: Settings| search(program, &settings, &options().node_limit(nodes)).0;
            let (with, without) = (best(only(feature)), best(only(feature).without(feature)));
            assert!(
                with.best
                    .iter()
                    .all(|best| program.is_feasible(&best.values))
            );
            objective(&with) < objective(&without)
        };
        let better = programs.iter().filter(is_better).count();
        assert!(better >= 2, "{feature:?} did better on {better}");
    }
}
