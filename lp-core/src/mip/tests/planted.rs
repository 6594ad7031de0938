//! Programs too large to enumerate, whose optimum plain branch and bound finds and plants.

use std::sync::Arc;

use super::*;
use crate::mip::settings::Planted;

/// The first step of a search that loses this point.
fn lost_by(
    program: &Program,
    values: &[f64],
    settings: Settings,
    seed: u64,
) -> Option<&'static str> {
    let planted = Arc::new(Planted {
        values: values.to_vec(),
        ..Planted::default()
    });
    let settings = Settings {
        planted: Some(Arc::clone(&planted)),
        ..settings.without(Feature::PlainSearch)
    };
    search(program, &settings, &options().seed(seed));
    planted.lost_by.get().copied()
}

/// Returns the nodes that the searches took.
fn keeps_the_optimum(size: usize, seed: u64) -> u64 {
    let program = generate::any(size, seed);
    let (reference, _) = search(&program, &plain(), &options());
    assert_eq!(reference.status, SearchStatus::Complete);
    let (optimum, options, mut nodes) = (objective(&reference), options().seed(seed), 0);
    for settings in [
        Settings::default(),
        without(&[Feature::Heuristics]),
        bare(),
        tree_only(),
    ] {
        if let Some(best) = &reference.best {
            assert_eq!(
                lost_by(&program, &best.values, settings.clone(), seed),
                None,
                "without {:?}",
                switched_off(&settings)
            );
        }
        // A plant keeps out dual reductions and symmetry, which may trade it for its equal.
        nodes += expect(&program, optimum, &settings, &options).1.nodes;
    }
    for gap in [0.01, 0.05] {
        let (result, _) = search(&program, &Settings::default(), &options.clone().gap(gap));
        assert!(
            result.bound <= optimum + 1e-5,
            "the bound {} is beyond {optimum}",
            result.bound
        );
    }
    nodes
}

#[test]
fn no_step_loses_a_planted_optimum() {
    let mut nodes = 0;
    for_each(0..54, |seed| nodes += keeps_the_optimum(3, seed));
    assert!(nodes > 2000, "{nodes}");
}

#[test]
#[ignore = "needs a release build"]
fn no_step_loses_any_of_hundreds_of_planted_optima() {
    for_each(100..400, |seed| {
        _ = keeps_the_optimum(2 + seed as usize / 9 % 3, seed)
    });
}

#[test]
fn the_step_that_loses_a_false_plant_is_named() {
    // At most one of three binaries may be 1, though the relaxation lets each be a half.
    let mut program = Program::default();
    let columns = [-4.0, -5.0, -6.0].map(|cost| program.column(cost, (0.0, 1.0), true));
    for (a, b) in [(0, 1), (1, 2), (0, 2)] {
        program.row(-INF, &[(columns[a], 1.0), (columns[b], 1.0)], 1.0);
    }
    let lost_by = |values: [f64; 3], settings: Settings| lost_by(&program, &values, settings, 0);
    assert_eq!(lost_by([0.0, 0.0, 1.0], bare()), None);
    assert_eq!(lost_by([0.5; 3], bare()), Some("separation"));
    assert_eq!(lost_by([1.0; 3], plain()), Some("propagation"));
}
