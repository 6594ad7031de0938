//! Threads, restarts, symmetry, components and the budget of memory.

use super::generate::{Generator, generate};
use super::*;
use crate::mip::domain::Bound;

fn optimum(program: &Program) -> f64 {
    let (result, _) = search(program, &plain(), &options());
    assert_eq!(result.status, SearchStatus::Complete);
    objective(&result)
}

/// Threads start almost at once, and meet every few nodes.
fn eager(settings: Settings) -> Settings {
    Settings {
        work_alone: Some(30_000),
        ..settings.without(Feature::PlainSearch)
    }
}

#[test]
fn threads_find_the_optimum_and_the_same_way_each_time() {
    let mut shared = 0;
    for_each(0..36, |seed| {
        let program = generate::any(3, seed);
        let settings =
            eager([tree_only(), without(&[Feature::Cuts]), bare()][seed as usize / 9 % 3].clone());
        let optimum = optimum(&program);
        let run = |threads: usize| {
            let (result, stats) = expect(&program, optimum, &settings, &options().threads(threads));
            (result.best.map(|best| best.values), stats)
        };
        let threads = 2 + seed as usize % 2;
        let first = run(threads);
        assert_eq!(first, run(threads));
        shared += usize::from(first.1 != run(1).1);
    });
    assert!(shared >= 10, "{shared}");
}

#[test]
fn threads_keep_to_a_node_limit_with_a_true_bound() {
    for_each(0..8, |seed| {
        let program = generate(Generator::knapsacks, 3, seed);
        let optimum = optimum(&program);
        for limit in [7, 20, 61] {
            let options = options().threads(3).node_limit(limit);
            let (result, stats) = search(&program, &eager(tree_only()), &options);
            assert!(stats.nodes <= limit && result.bound <= optimum + 1e-6);
            assert!(stats.nodes == limit || is_near(objective(&result), optimum));
        }
    });
}

#[test]
fn orbital_fixing_keeps_the_optimum_and_saves_nodes() {
    let (mut with, mut without) = (0, 0);
    for_each(0..60, |seed| {
        let structure = if seed % 3 == 0 {
            Generator::bin_packing
        } else {
            Generator::circulant
        };
        let program = generate(structure, 3, seed);
        let (optimum, settings) = (
            optimum(&program),
            tree_only().without(Feature::StrongBranching),
        );
        with += expect(&program, optimum, &settings, &options()).1.nodes;
        expect(
            &program,
            optimum,
            &eager(settings.clone()),
            &options().threads(2),
        );
        without += expect(
            &program,
            optimum,
            &settings.without(Feature::Symmetry),
            &options(),
        )
        .1
        .nodes;
    });
    assert!(10 * with < 9 * without, "{with} against {without}");
}

#[test]
fn a_search_that_is_out_of_memory_goes_depth_first_to_the_optimum() {
    let cramped = |settings: Settings| Settings {
        node_memory: Some(1),
        ..settings.without(Feature::PlainSearch)
    };
    let mut lagging = 0;
    for_each(0..12, |seed| {
        let program = generate(Generator::knapsacks, 3, seed);
        let optimum = optimum(&program);
        expect(&program, optimum, &cramped(bare()), &options());
        expect(
            &program,
            optimum,
            &cramped(eager(tree_only())),
            &options().threads(2),
        );
        // Depth first, the nodes near the root wait longest, and hold the bound down.
        let nodes = search(&program, &plain(), &options()).1.nodes;
        let bound = |settings: Settings| {
            search(&program, &settings, &options().node_limit(nodes / 2))
                .0
                .bound
        };
        lagging += usize::from(bound(cramped(plain())) < bound(plain()));
    });
    assert!(lagging >= 8, "{lagging}");
}

/// The tree is reviewed after its first plunge.
fn restless(settings: Settings) -> Settings {
    Settings {
        review_work: Some(0),
        ..settings.without(Feature::PlainSearch)
    }
}

#[test]
fn a_tree_that_is_begun_again_keeps_the_optimum() {
    let mut changed = 0;
    for_each(0..54, |seed| {
        let program = generate::any(3, seed);
        let optimum = optimum(&program);
        let usual = without(&[
            Feature::PlainSearch,
            Feature::Heuristics,
            Feature::StrongBranching,
        ]);
        for settings in [usual.clone(), usual.without(Feature::Cuts)] {
            let run = |settings: &Settings| expect(&program, optimum, settings, &options()).1;
            changed += usize::from(run(&restless(settings.clone())) != run(&settings));
            expect(
                &program,
                optimum,
                &eager(restless(settings)),
                &options().threads(2),
            );
        }
    });
    assert!(changed >= 20, "{changed}");
}

/// A review comes between plunges, when the domain still stands at the last node.
#[test]
fn a_restart_leaves_the_bounds_of_the_last_node_behind() {
    let program = generate(Generator::knapsacks, 3, 0);
    at_root(&program, &plain(), |cx| {
        let column = cx.node.lp.fractional[0] as usize;
        let upper = cx.node.domain.upper(column);
        let branch = Bound::upper(column, cx.node.lp.values[column].floor());
        assert!(cx.node.domain.decide(branch) && cx.node.domain.upper(column) < upper);
        assert_eq!(
            root::problem_to_restart(cx, true).column_upper[column],
            upper
        );
    });
}

/// The programs as one, in which they share no row.
fn view_by_view(parts: &[Program]) -> Program {
    let mut whole = Program::default();
    for part in parts {
        let first = whole.costs.len();
        for (column, &cost) in part.costs.iter().enumerate() {
            whole.column(cost, part.bounds[column], part.integer[column]);
        }
        for (lower, row, upper) in &part.rows {
            let terms: Vec<(usize, f64)> = (first..).zip(row.iter().copied()).collect();
            whole.row(*lower, &terms, *upper);
        }
        whole.constant += part.constant;
    }
    whole
}

#[test]
fn unrelated_parts_keep_their_optima_and_cost_less_apart() {
    let (mut apart, mut together) = (0, 0);
    for_each(0..4, |seed| {
        let parts = [0, 1, 2].map(|part| generate(Generator::knapsacks, 2, 3 * seed + part));
        let (whole, optimum) = (view_by_view(&parts), parts.iter().map(optimum).sum());
        let iterations =
            |settings: &Settings| expect(&whole, optimum, settings, &options()).1.iterations;
        let usual = without(&[Feature::PlainSearch]);
        apart += iterations(&usual);
        together += iterations(&usual.without(Feature::Components));
    });
    assert!(2 * apart < together, "{apart} against {together}");
}
