//! Orbital fixing (Margot, 2003; Ostrowski, Linderoth, Rossi and Smriglio, 2011).
//!
//! Take the symmetries that keep every branching of a node but those of binaries to 0. If one maps a
//! binary to another that was branched to 0, any point with the first at 1 has a twin in the other
//! child of that branching. So the first can be fixed at 0 here.

use std::sync::Arc;

use crate::control::Monitor;
use crate::mip::census;
use crate::mip::domain::Bound;
use crate::mip::program::Program;
use crate::mip::search::Search;
use crate::mip::settings::Feature;
use crate::mip::symmetry::{self, Permutation};

/// Symmetry is sought when the tree has this many nodes, so that a small one never pays for it.
const NODES_BEFORE_DETECTION: u64 = 10;

/// The listed symmetries may together move as many columns as this many passes over the program visit.
const LISTED_PASSES: u64 = 2;

#[derive(Clone, Debug, Default)]
pub(in crate::mip) struct Symmetries {
    generators: Option<Arc<[Permutation]>>,
    /// By column: its parent in a union–find forest. Between calls each is its own.
    parents: Vec<u32>,
    /// By column; all `Untouched` between calls.
    roles: Vec<Role>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Untouched,
    Zero,
    One,
    /// Branched on, and not a binary.
    Other,
}

impl Symmetries {
    fn root(&mut self, mut column: u32) -> usize {
        while self.parents[column as usize] != column {
            let parent = self.parents[column as usize];
            (self.parents[column as usize], column) = (self.parents[parent as usize], parent);
        }
        column as usize
    }
}

fn role(program: &Program, bound: Bound) -> Role {
    let (problem, column) = (&program.problem, bound.column());
    match (
        problem.column_lower[column],
        problem.column_upper[column],
        bound.is_upper(),
    ) {
        (0.0, 1.0, true) => Role::Zero,
        (0.0, 1.0, false) => Role::One,
        _ => Role::Other,
    }
}

impl Search<'_> {
    /// Whether orbital fixing has anything to work with. The first call looks for symmetries.
    pub(in crate::mip) fn is_symmetric(&mut self, monitor: &Monitor<'_>) -> bool {
        // A planted optimum may be the twin that is given up.
        if !self.allows(Feature::Symmetry) || self.task.depth > 0 || self.planted.is_some() {
            return false;
        }
        let (program, work_limit) = (self.program, (self.work(monitor) / 10).min(10_000_000));
        let generators = self.symmetries.generators.get_or_insert_with(|| {
            let mut found = symmetry::generators(&program.problem, &program.whole, work_limit);
            let most_moves = LISTED_PASSES * program.size();
            symmetry::add_conjugates(&mut found, program.columns(), most_moves as usize);
            self.symmetries.parents = (0..program.columns() as u32).collect();
            self.symmetries.roles = vec![Role::Untouched; program.columns()];
            found.into()
        });
        !generators.is_empty()
    }

    /// Adds the fixings to the domain's present level, without propagating them.
    pub(super) fn fix_orbits(&mut self, monitor: &mut Monitor<'_>) {
        if self.tree.nodes < NODES_BEFORE_DETECTION || !self.is_symmetric(monitor) {
            return;
        }
        let (program, symmetries) = (self.program, &mut self.symmetries);
        let generators = symmetries.generators.clone().unwrap_or_default();
        let branchings = self
            .tree
            .applied
            .iter()
            .filter(|path| path.is_branching)
            .map(|path| path.bound);
        branchings
            .clone()
            .for_each(|bound| symmetries.roles[bound.column()] = role(program, bound));
        let mut moved = Vec::new();
        for generator in generators.iter() {
            let is_kept = |&(column, image): &(u32, u32)| match symmetries.roles[column as usize] {
                Role::One => symmetries.roles[image as usize] == Role::One,
                role => role != Role::Other,
            };
            monitor.work += generator.len() as u64;
            if generator.iter().all(is_kept) {
                for &(column, image) in generator {
                    let (root, other) = (symmetries.root(column), symmetries.root(image));
                    symmetries.parents[root] = other as u32;
                    moved.push(column);
                }
            }
        }
        monitor.work += 10 * moved.len() as u64;
        branchings
            .clone()
            .for_each(|bound| symmetries.roles[bound.column()] = Role::Untouched);
        let zeros = branchings.filter(|&bound| role(program, bound) == Role::Zero);
        let orbits: Vec<usize> = zeros
            .map(|bound| symmetries.root(bound.column() as u32))
            .collect();
        orbits
            .iter()
            .for_each(|&root| symmetries.roles[root] = Role::Zero);
        for &column in &moved {
            let root = symmetries.root(column);
            if symmetries.roles[root] == Role::Zero {
                census::note(Feature::Symmetry);
                self.domain.assume(Bound::upper(column as usize, 0.0));
            }
        }
        orbits
            .iter()
            .for_each(|&root| symmetries.roles[root] = Role::Untouched);
        moved
            .iter()
            .for_each(|&column| symmetries.parents[column as usize] = column);
    }
}
