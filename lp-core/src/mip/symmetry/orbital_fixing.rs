//! Orbital fixing (Margot, 2003; Ostrowski, Linderoth, Rossi and Smriglio, 2011).
//!
//! Take the symmetries that keep every branching of a node but those of binaries to 0. If one maps a
//! binary to another that was branched to 0, any point with the first at 1 has a twin in the other
//! child of that branching. So the first can be fixed at 0 here.

use std::sync::Arc;

use super::{Permutation, add_conjugates, generators};
use crate::mip::census;
use crate::mip::domain::Bound;
use crate::mip::program::Program;
use crate::mip::settings::Feature;
use crate::mip::subproblem::Context;

/// The listed symmetries may together move as many columns as this many passes over the program visit.
const LISTED_PASSES: u64 = 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Symmetries {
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

impl Symmetries {
    fn root(&mut self, mut column: u32) -> usize {
        while self.parents[column as usize] != column {
            let parent = self.parents[column as usize];
            (self.parents[column as usize], column) = (self.parents[parent as usize], parent);
        }
        column as usize
    }

    /// Whether orbital fixing has anything to work with. The first call looks for symmetries.
    pub(crate) fn exist(&mut self, cx: &Context) -> bool {
        // A planted optimum may be the twin that is given up.
        let is_planted = cx.task.settings.planted.is_some();
        if !cx.allows(Feature::Symmetry) || cx.task.depth > 0 || is_planted {
            return false;
        }
        let (program, work_limit) = (cx.program, (cx.work() / 10).min(10_000_000));
        let generators = self.generators.get_or_insert_with(|| {
            let mut found = generators(&program.problem, &program.integer_or_implied, work_limit);
            let most_moves = LISTED_PASSES * program.size();
            add_conjugates(&mut found, program.columns(), most_moves as usize);
            self.parents = (0..program.columns() as u32).collect();
            self.roles = vec![Role::Untouched; program.columns()];
            found.into()
        });
        !generators.is_empty()
    }

    /// Adds the fixings for a node with these branchings to its domain, without propagating them.
    pub(crate) fn fix_orbits(&mut self, cx: &mut Context, branchings: &[Bound]) {
        for &bound in branchings {
            self.roles[bound.column()] = role(cx.program, bound);
        }
        let mut moved = Vec::new();
        for generator in self.generators.clone().unwrap_or_default().iter() {
            let is_kept = |&(column, image): &(u32, u32)| match self.roles[column as usize] {
                Role::One => self.roles[image as usize] == Role::One,
                role => role != Role::Other,
            };
            cx.monitor.work += generator.len() as u64;
            if generator.iter().all(is_kept) {
                for &(column, image) in generator {
                    let (root, other) = (self.root(column), self.root(image));
                    self.parents[root] = other as u32;
                    moved.push(column);
                }
            }
        }
        cx.monitor.work += 10 * moved.len() as u64;
        let mut orbits = Vec::new();
        for &bound in branchings {
            self.roles[bound.column()] = Role::Untouched;
            if role(cx.program, bound) == Role::Zero {
                orbits.push(self.root(bound.column() as u32));
            }
        }
        (orbits.iter()).for_each(|&root| self.roles[root] = Role::Zero);
        for &column in &moved {
            let root = self.root(column);
            if self.roles[root] == Role::Zero {
                census::note(Feature::Symmetry);
                cx.node.domain.assume(Bound::upper(column as usize, 0.0));
            }
        }
        (orbits.iter()).for_each(|&root| self.roles[root] = Role::Untouched);
        (moved.iter()).for_each(|&column| self.parents[column as usize] = column);
    }
}
