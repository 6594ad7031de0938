//! Small programs, whose every point is known.

use std::collections::BTreeSet;
use std::sync::Mutex;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::control::LimitReason;
use crate::mip::presolve::tests::generate::Generator;
use crate::problem::Problem;
use crate::solve::answer;
use crate::verify::{CheckedAnswer, Fault};

#[test]
fn the_cases_are_varied_and_need_a_search() {
    let infeasible = SEEDS.filter(|&seed| case(seed).points.is_empty()).count();
    assert!((3..40).contains(&infeasible), "{infeasible}");
    let nodes = |seed: u64| {
        search(&case(seed).program, &tree_only(), &options())
            .1
            .nodes
    };
    let branched = SEEDS.filter(|&seed| nodes(seed) > 1).count();
    assert!(branched > 60, "{branched}");
}

#[test]
fn the_optimum_is_found_with_each_feature_off() {
    for_each(SEEDS, |seed| {
        let (program, optimum) = (&case(seed).program, case(seed).optimum());
        for base in [without(&[Feature::PlainSearch]), bare()] {
            expect(program, optimum, &base, &options());
            for &(feature, _) in Feature::ALL.iter().skip(seed as usize / 9 % 2).step_by(2) {
                expect(program, optimum, &base.clone().without(feature), &options());
            }
        }
    });
}

#[test]
fn the_optimum_is_found_with_each_feature_alone() {
    for_each(SEEDS, |seed| {
        let (program, optimum) = (&case(seed).program, case(seed).optimum());
        for &(feature, _) in Feature::ALL {
            expect(program, optimum, &alone(feature), &options());
        }
    });
}

/// The usual settings, the bare ones, and a random choice of features.
fn some_settings(seed: u64) -> [Settings; 4] {
    let disabled = Xoshiro256PlusPlus::seed_from_u64(seed).random();
    [
        Settings::default(),
        bare(),
        tree_only(),
        Settings {
            disabled,
            ..plain()
        },
    ]
}

fn survives_odd_units(case: &Case, seed: u64) {
    let (program, unit) = generate::in_odd_units(&case.program, seed);
    for settings in some_settings(seed) {
        let (result, _) = search(&program, &settings, &options());
        let (found, optimum) = (objective(&result) / unit, case.optimum());
        assert!(
            result.status == SearchStatus::Complete && is_near(found, optimum),
            "{:?} at {found}, not {optimum}, in odd units and without {:?}",
            result.status,
            switched_off(&settings),
        );
    }
}

#[test]
fn units_do_not_change_the_optimum() {
    for_each(SEEDS, |seed| survives_odd_units(case(seed), seed));
}

/// In these, probing fixes all of a Gomory cut's columns but one whose coefficient is rounding.
#[test]
fn what_rounding_leaves_of_a_cut_is_not_scaled_up() {
    for seed in [1298, 1874, 2828, 3044, 3728, 4214] {
        survives_odd_units(&Case::new(generate::any(1, seed)), seed);
    }
}

fn survives_far_bounds(case: &Case, seed: u64) {
    let mut program = case.program.clone();
    let far = [1e9, 9e14, 1e15, 1e19, INF][seed as usize / 9 % 5];
    for column in
        (0..program.costs.len()).filter(|column| !(column + seed as usize).is_multiple_of(3))
    {
        let (lower, upper) = std::mem::replace(&mut program.bounds[column], (-far, far));
        program.row(lower, &[(column, 1.0)], upper);
    }
    for settings in some_settings(seed) {
        expect(&program, case.optimum(), &settings, &options());
    }
}

#[test]
fn bounds_may_be_rows_beside_far_ones() {
    for_each(SEEDS, |seed| survives_far_bounds(case(seed), seed));
}

/// Singletons, parallel rows, free columns and the like, which presolve usually takes away.
fn survives_redundancy(seed: u64) {
    let mut generator = Generator::new(seed, 7);
    if seed.is_multiple_of(4) {
        generator.spoil();
    }
    let case = Case::new(generator.program);
    for settings in some_settings(seed) {
        // So low an objective comes from the box that enumeration puts round the columns.
        if case.optimum() < -2e3 {
            let (result, _) = search(&case.program, &settings, &options());
            match answer(&case.program.problem(), None, &mut Monitor::new(&options())) {
                CheckedAnswer::Unbounded { .. } => {
                    assert_eq!(result.status, SearchStatus::RelaxationUnbounded)
                }
                _ => assert!(objective(&result) <= case.optimum() + 1e-5),
            }
        } else if !case.points.is_empty() {
            expect(&case.program, case.optimum(), &settings, &options());
        } else {
            assert!(
                search(&case.program, &settings, &options())
                    .0
                    .best
                    .is_none()
            );
        }
    }
}

#[test]
fn redundant_and_unbounded_programs_are_solved() {
    for_each(0..500, survives_redundancy);
}

/// With no best point there is no cutoff, so no cut, nogood or bound may lose any point at all.
fn shows_every_point(case: &Case, settings: Settings) {
    let program = &case.program;
    let integers = |values: &[f64]| -> Vec<i64> {
        let pairs = values.iter().zip(&program.integer);
        pairs
            .filter(|pair| *pair.1)
            .map(|(value, _)| value.round() as i64)
            .collect()
    };
    let seen = Mutex::new(BTreeSet::new());
    let referee = |problem: &Problem<'_>, _: &mut Monitor<'_>| {
        let values = integers(&problem.column_lower);
        if values != integers(&problem.column_upper) {
            return Ok(CheckedAnswer::Numerical(Fault::Unconvincing));
        }
        seen.lock().unwrap().insert(values);
        Ok(CheckedAnswer::Infeasible {
            multipliers: Vec::new(),
        })
    };
    let (settings, options) = (settings.without(Feature::Symmetry), options());
    let mut monitor = Monitor::new(&options);
    let result = crate::mip::solve(
        &program.problem(),
        &program.integer,
        &[],
        (&settings, &referee),
        &mut monitor,
    );
    assert_eq!(result.status, SearchStatus::Complete);
    assert!(result.best.is_none());
    let seen = seen.into_inner().unwrap();
    let lost = case
        .points
        .iter()
        .find(|point| !seen.contains(&integers(point)));
    assert_eq!(lost, None);
}

#[test]
fn a_referee_that_refuses_every_point_is_shown_them_all() {
    for_each(SEEDS, |seed| shows_every_point(case(seed), bare()));
}

fn keeps_its_word_when_stopped(case: &Case, seed: u64) {
    let (program, optimum) = (&case.program, case.optimum());
    for settings in some_settings(seed) {
        for (gap, nodes) in [
            (0.02, 9999),
            (0.1, 9999),
            (0.5, 9999),
            (3.0, 9999),
            (0.05, 2),
            (0.0, 1),
            (0.0, 4),
        ] {
            let (result, stats) = search(program, &settings, &options().gap(gap).node_limit(nodes));
            let (found, bound) = (objective(&result), result.bound);
            assert!(stats.nodes <= nodes, "{} nodes of {nodes}", stats.nodes);
            assert!(
                bound <= optimum + 1e-5,
                "the bound {bound} is beyond {optimum} at gap {gap}"
            );
            assert!(
                result
                    .best
                    .iter()
                    .all(|best| program.is_feasible(&best.values))
            );
            match result.status {
                SearchStatus::Complete => assert!(
                    found == bound
                        || found - bound <= gap.max(1e-9) * (found - program.constant).abs(),
                    "{found} is not within {gap} of {bound}"
                ),
                other => assert_eq!(other, SearchStatus::Limit(LimitReason::Nodes)),
            }
        }
    }
}

#[test]
fn the_bound_holds_at_a_gap_or_a_limit() {
    for_each(SEEDS, |seed| keeps_its_word_when_stopped(case(seed), seed));
}

#[test]
#[ignore = "needs a release build"]
fn thousands_of_programs_agree_with_enumeration() {
    for_each(1000..5000, |seed| {
        let case = Case::new(generate::any(1, seed));
        for settings in some_settings(seed) {
            expect(
                &case.program,
                case.optimum(),
                &settings,
                &options().seed(seed),
            );
        }
        survives_odd_units(&case, seed);
        survives_far_bounds(&case, seed);
        survives_redundancy(seed);
        shows_every_point(&case, bare());
        keeps_its_word_when_stopped(&case, seed);
        cuts::count_valid(&case, &bare(), seed);
    });
}
