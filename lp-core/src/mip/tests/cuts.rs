//! Every cut of every family holds at every point.

use super::*;
use crate::mip::relaxation::Cut;

use Feature::{
    AggregationCuts, CliqueCuts, CoverCuts, FlowCoverCuts, GomoryCuts, ImpliedBoundCuts, MirCuts,
    ZeroHalfCuts,
};

/// Each separator, with the rounding that it is to use if it needs one.
const FAMILIES: [&[Feature]; 7] = [
    &[ImpliedBoundCuts],
    &[CliqueCuts],
    &[AggregationCuts, CoverCuts],
    &[AggregationCuts, FlowCoverCuts],
    &[AggregationCuts, MirCuts],
    &[GomoryCuts, MirCuts],
    &[ZeroHalfCuts, MirCuts],
];

/// The cuts that the root leaves. With no heuristics, none was derived from a cutoff.
fn root_cuts(program: &Program, settings: &Settings) -> Vec<Cut> {
    at_root(program, settings, |cx| {
        let in_lp = cx.node.lp.cuts().map(|cut| &**cut);
        cx.pools.cuts.cuts().chain(in_lp).cloned().collect()
    })
}

/// Checks the root's cuts under the case's own costs and under others, and counts them. The points
/// that are best under other costs put the continuous columns at other corners.
pub(super) fn count_valid(case: &Case, settings: &Settings, seed: u64) -> usize {
    let repriced = generate::repriced(&case.program, seed);
    let is_mixed = repriced.integer.contains(&false);
    let corners = if is_mixed {
        repriced.points()
    } else {
        Vec::new()
    };
    let cuts = [
        root_cuts(&case.program, settings),
        root_cuts(&repriced, settings),
    ]
    .concat();
    for cut in &cuts {
        for point in case.points.iter().chain(&corners) {
            let line = cut.line();
            let terms = line.entries().map(|(j, a)| a * point[j]);
            let (activity, size) = terms.fold((0.0, 0.0), |(sum, size), term| {
                (sum + term, size + term.abs())
            });
            assert!(
                activity <= cut.rhs + 1e-9 * (1.0 + size),
                "{cut:?} cuts off {point:?}"
            );
            assert!(!cut.is_whole || activity == activity.round() && cut.rhs == cut.rhs.round());
        }
    }
    cuts.len()
}

#[test]
fn each_family_makes_cuts_and_all_are_valid() {
    for family in FAMILIES {
        let others = FAMILIES
            .concat()
            .into_iter()
            .filter(|feature| !family.contains(feature));
        let (settings, mut count) = (others.fold(bare(), Settings::without), 0);
        for_each(SEEDS, |seed| {
            count += count_valid(case(seed), &settings, seed)
        });
        assert!(count >= 30, "{family:?} made {count} cuts");
    }
}

#[test]
fn cuts_that_build_on_each_other_are_valid_and_raise_the_bound() {
    let mut raised = 0;
    for_each(SEEDS, |seed| {
        count_valid(case(seed), &bare(), seed);
        let bound = |settings: Settings| {
            let settings = settings.without(Feature::StrongBranching);
            search(&case(seed).program, &settings, &options().node_limit(1))
                .0
                .bound
        };
        raised += usize::from(bound(bare()) > bound(tree_only()) + 1e-3);
    });
    assert!(raised > 90, "{raised}");
}

#[test]
fn the_cliques_of_presolve_give_cuts_without_any_probing() {
    // At most one of four binaries may be 1, though the relaxation lets each be a half.
    let mut program = Program::default();
    let columns = [-4.0, -5.0, -6.0, -7.0].map(|cost| program.column(cost, (0.0, 1.0), true));
    for (a, b) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
        program.row(-INF, &[(columns[a], 1.0), (columns[b], 1.0)], 1.0);
    }
    let nodes = |features: &[Feature]| {
        let settings = Settings {
            disabled: !without(features).disabled,
            disabled_reductions: u32::MAX,
            ..plain()
        };
        expect(&program, -7.0, &settings, &options()).1.nodes
    };
    assert_eq!(
        nodes(&[Feature::Presolve, Feature::Cuts, Feature::CliqueCuts]),
        1
    );
    assert!(nodes(&[Feature::Cuts, Feature::CliqueCuts]) > 1);
}
