//! Generators against groups whose orders are known, or found by trying every permutation.

use std::collections::HashSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::generators;
use super::graph::Graph;
use crate::mip::presolve::tests::program::{INF, Program};

fn binaries(count: usize) -> Program {
    let mut program = Program::default();
    for _ in 0..count {
        program.column(-1.0, (0.0, 1.0), true);
    }
    program
}

/// The independent sets of a graph.
fn packing(vertices: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Program {
    let mut program = binaries(vertices);
    edges
        .into_iter()
        .for_each(|(first, second)| program.row(-INF, &[(first, 1.0), (second, 1.0)], 1.0));
    program
}

/// Items of different weights, in bins that are alike.
fn bin_packing(items: usize, bins: usize) -> Program {
    let mut program = binaries(items * bins);
    for item in 0..items {
        program.row(
            1.0,
            &(0..bins)
                .map(|bin| (item * bins + bin, 1.0))
                .collect::<Vec<_>>(),
            1.0,
        );
    }
    for bin in 0..bins {
        // Every other row is written negated.
        let sign = if bin % 2 == 0 { 1.0 } else { -1.0 };
        let terms: Vec<_> = (0..items)
            .map(|item| (item * bins + bin, sign * (item + 1) as f64))
            .collect();
        program.row(
            f64::min(sign * 9.0, -sign * INF),
            &terms,
            f64::max(sign * 9.0, -sign * INF),
        );
    }
    program
}

fn is_symmetry(program: &Program, images: &[usize]) -> bool {
    let rows = |order: &[usize]| {
        let views = program
            .rows
            .iter()
            .flat_map(|(lower, row, upper)| [(-1.0, row, lower), (1.0, row, upper)]);
        let numbers = |(sign, row, view): (f64, &Vec<f64>, &f64)| {
            order
                .iter()
                .map(|&column| row[column])
                .chain([*view])
                .map(|value| (sign * value + 0.0).to_bits())
                .collect()
        };
        let mut rows: Vec<Vec<u64>> = views.map(numbers).collect();
        rows.sort();
        rows
    };
    let label = |column: usize| {
        (
            program.costs[column],
            program.bounds[column],
            program.integer[column],
        )
    };
    let identity: Vec<usize> = (0..images.len()).collect();
    identity
        .iter()
        .all(|&column| label(column) == label(images[column]))
        && rows(images) == rows(&identity)
}

/// The generators as whole permutations, each checked.
fn permutations(program: &Program, work_limit: u64) -> Vec<Vec<usize>> {
    let expand = |moved: Vec<(u32, u32)>| {
        let mut images: Vec<usize> = (0..program.costs.len()).collect();
        moved
            .iter()
            .for_each(|&(column, image)| images[column as usize] = image as usize);
        assert!(moved.is_sorted() && moved.iter().all(|(column, image)| column != image));
        assert_eq!(images.iter().collect::<HashSet<_>>().len(), images.len());
        assert!(is_symmetry(program, &images));
        images
    };
    generators(&program.problem(), &program.integer, work_limit)
        .into_iter()
        .map(expand)
        .collect()
}

fn group_order(program: &Program) -> usize {
    let generators = permutations(program, u64::MAX);
    let mut pending = vec![(0..program.costs.len()).collect::<Vec<usize>>()];
    let mut group: HashSet<_> = pending.iter().cloned().collect();
    while let Some(element) = pending.pop() {
        let products = generators.iter().map(|images| {
            element
                .iter()
                .map(|&column| images[column])
                .collect::<Vec<_>>()
        });
        pending.extend(products.filter(|product| group.insert(product.clone())));
    }
    group.len()
}

fn count_symmetries(program: &Program, images: &mut [usize], chosen: usize) -> usize {
    if chosen == images.len() {
        return usize::from(is_symmetry(program, images));
    }
    let mut count = 0;
    for next in chosen..images.len() {
        images.swap(chosen, next);
        count += count_symmetries(program, images, chosen + 1);
        images.swap(chosen, next);
    }
    count
}

#[test]
fn known_groups_are_found_whole() {
    let cycle = |first: usize, length: usize| {
        (0..length).map(move |step| (first + step, first + (step + 1) % length))
    };
    let petersen = (0..5).flat_map(|step| [(step, step + 5), (step + 5, (step + 2) % 5 + 5)]);
    let cube = (0..16)
        .flat_map(|corner| [1, 2, 4, 8].map(|bit| (corner, corner ^ bit)))
        .filter(|(first, second)| first < second);
    assert_eq!(group_order(&packing(10, petersen.chain(cycle(0, 5)))), 120);
    assert_eq!(group_order(&packing(16, cube)), 384);
    // Refinement alone cannot tell a hexagon from two triangles.
    assert_eq!(
        group_order(&packing(
            12,
            cycle(0, 6).chain(cycle(6, 3)).chain(cycle(9, 3))
        )),
        12 * 72
    );
    assert_eq!(group_order(&bin_packing(4, 5)), 120);
    assert_eq!(group_order(&binaries(0)), 1);
}

#[test]
fn random_groups_match_every_permutation() {
    let mut symmetric = 0;
    for seed in 0..150 {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut program = binaries(5);
        program.costs[0] = f64::from(random.random_range(-1..=0));
        let mut shuffle: Vec<usize> = (0..5).collect();
        (0..3).for_each(|_| shuffle.swap(random.random_range(0..5), random.random_range(0..5)));
        for _ in 0..random.random_range(1..=2) {
            let mut terms = [0; 3].map(|_| {
                (
                    random.random_range(0..5),
                    f64::from(random.random_range(1..=2)),
                )
            });
            for _ in 0..random.random_range(1..=6) {
                program.row(-INF, &terms, 2.0);
                terms = terms.map(|(column, value)| (shuffle[column], value));
            }
        }
        let expected = count_symmetries(&program, &mut [0, 1, 2, 3, 4], 0);
        assert_eq!(group_order(&program), expected, "seed {seed}");
        symmetric += usize::from(expected > 1);
    }
    assert!(symmetric > 30);
}

#[test]
fn the_least_difference_breaks_a_symmetry() {
    let edits: [fn(&mut Program); 5] = [
        |program| program.costs[0] -= 1e-15,
        |program| program.bounds[0].1 = 2.0,
        |program| program.integer[0] = false,
        |program| program.rows[2].1[0] += 1e-15,
        |program| program.rows[2].2 += 1.0,
    ];
    for edit in edits {
        let mut program = bin_packing(2, 3);
        edit(&mut program);
        assert_eq!(group_order(&program), 2);
    }
}

#[test]
fn a_map_that_is_no_automorphism_is_refused() {
    let program = packing(3, [(0, 1), (1, 2)]);
    let graph = Graph::new(&program.problem(), &program.integer).expect("the ends are alike");
    let holds = |images: [u32; 5]| {
        graph.is_automorphism(
            &[0, 2, 3, 4],
            &|vertex| images[vertex as usize],
            &mut [0; 5],
        )
    };
    assert!(holds([2, 1, 0, 4, 3]));
    assert!(!holds([2, 1, 0, 3, 4]));
}

#[test]
fn many_small_symmetries_take_linear_work() {
    let mut program = binaries(3000);
    program.row(
        -INF,
        &(0..3000).map(|column| (column, 1.0)).collect::<Vec<_>>(),
        7.0,
    );
    assert_eq!(
        generators(&program.problem(), &program.integer, 200 * 3000).len(),
        2999
    );
}

#[test]
fn less_work_finds_fewer_generators() {
    let counts =
        [0, 7_000, 100_000].map(|work_limit| permutations(&bin_packing(6, 12), work_limit).len());
    assert!(
        counts[0] == 0 && (1..11).contains(&counts[1]) && counts[2] == 11,
        "{counts:?}"
    );
}
