//! Clique cuts (Atamtürk, Nemhauser and Savelsbergh, 2000): of literals that exclude each other in
//! pairs, at most one is true.

use std::collections::HashSet;

use super::Round;
use crate::mip::domain::signed;
use crate::mip::tolerance::INTEGRALITY;
use crate::sparse::{falling, sort_by_rank};

/// The most fractional binaries in the graph.
const MOST_COLUMNS: usize = 2000;

/// A clique must weigh this much more than 1.
const LEAST_VIOLATION: f64 = 0.02;

/// The conflict graph among the fractional literals, heaviest first.
struct Graph {
    literals: Vec<(f64, u32)>,
    /// A row of `words` for each vertex.
    adjacent: Vec<u64>,
    words: usize,
}

fn weight(literal: u32, values: &[f64]) -> f64 {
    f64::from(literal % 2) + signed(literal, values[literal as usize / 2])
}

impl Graph {
    fn new(round: &mut Round<'_, '_>) -> Self {
        let binaries = round
            .lp
            .fractional
            .iter()
            .filter(|&&column| round.domain.is_binary(column as usize));
        let mut literals: Vec<(f64, u32)> = (binaries.take(MOST_COLUMNS))
            .flat_map(|&column| [2 * column, 2 * column + 1])
            .map(|literal| (weight(literal, &round.lp.values), literal))
            .collect();
        sort_by_rank(&mut literals, |&(weight, _)| falling(weight));
        let mut vertices = vec![u32::MAX; 2 * round.program.columns()];
        for (vertex, &(_, literal)) in literals.iter().enumerate() {
            vertices[literal as usize] = vertex as u32;
        }
        let words = literals.len().div_ceil(64);
        let mut adjacent = vec![0; words * literals.len()];
        for (vertex, &(_, literal)) in literals.iter().enumerate() {
            let implied = round.implications.literals(literal);
            round.work += implied.len() as u64;
            for other in implied
                .iter()
                .map(|&implied| vertices[implied as usize ^ 1] as usize)
            {
                if other < literals.len() {
                    adjacent[vertex * words + other / 64] |= 1 << (other % 64);
                    adjacent[other * words + vertex / 64] |= 1 << (vertex % 64);
                }
            }
        }
        Self {
            literals,
            adjacent,
            words,
        }
    }

    fn neighbours(&self, vertex: usize) -> &[u64] {
        &self.adjacent[vertex * self.words..][..self.words]
    }

    /// Grows a clique from one vertex, always by the heaviest vertex that fits.
    fn greedy_clique(&self, start: usize) -> Vec<usize> {
        let (mut clique, mut common) = (vec![start], self.neighbours(start).to_vec());
        while let Some(word) = common.iter().position(|&bits| bits != 0) {
            let vertex = 64 * word + common[word].trailing_zeros() as usize;
            clique.push(vertex);
            common
                .iter_mut()
                .zip(self.neighbours(vertex))
                .for_each(|(bits, other)| *bits &= other);
        }
        sort_by_rank(&mut clique, |&vertex| vertex as u64);
        clique
    }
}

pub(super) fn separate(round: &mut Round<'_, '_>) {
    let graph = Graph::new(round);
    let (mut seen, mut cliques) = (HashSet::new(), Vec::new());
    for start in 0..graph.literals.len() {
        let clique = graph.greedy_clique(start);
        round.work += (30 + clique.len() * graph.words) as u64;
        let total: f64 = clique.iter().map(|&vertex| graph.literals[vertex].0).sum();
        if total > 1.0 + LEAST_VIOLATION && seen.insert(clique.clone()) {
            cliques.push((total, clique));
        }
    }
    sort_by_rank(&mut cliques, |&(total, _)| falling(total));
    let mut marks = vec![
        false;
        if cliques.is_empty() {
            0
        } else {
            2 * round.program.columns()
        }
    ];
    for (_, clique) in cliques {
        if round.is_spent() || round.domain.is_exhausted {
            break;
        }
        let mut literals: Vec<u32> = clique
            .iter()
            .map(|&vertex| graph.literals[vertex].1)
            .collect();
        extend(round, &mut literals, &mut marks);
        literals
            .iter()
            .for_each(|&literal| round.draft.add_literal(literal, 1.0));
        round.draft.rhs.add(1.0);
        round.propose();
    }
}

/// Adds literals that are false at the LP's point, which make the cut stronger at other points.
fn extend(round: &mut Round<'_, '_>, clique: &mut Vec<u32>, marks: &mut [bool]) {
    let excluded = round
        .implications
        .literals(clique[0])
        .iter()
        .map(|implied| implied ^ 1);
    let is_candidate = |&literal: &u32| {
        weight(literal, &round.lp.values) <= INTEGRALITY
            && round.domain.is_binary(literal as usize / 2)
    };
    let mut common: Vec<u32> = excluded.filter(is_candidate).collect();
    let mut next = 1;
    while !common.is_empty() && !round.is_spent() {
        if next == clique.len() {
            // The one that the LP is likeliest to turn to.
            let price = |place: &usize| {
                round
                    .lp
                    .engine
                    .reduced_cost(common[*place] as usize / 2)
                    .abs()
                    .to_bits()
            };
            let place = (0..common.len()).min_by_key(price).unwrap_or(0);
            clique.push(common.swap_remove(place));
            if round.domain.level() == 0 && !common.is_empty() {
                round.implications.probe(round.domain, clique[next]);
            }
        }
        let implied = round.implications.literals(clique[next]);
        implied
            .iter()
            .for_each(|&implied| marks[implied as usize ^ 1] = true);
        round.work += (2 * implied.len() + 4 * common.len()) as u64;
        common.retain(|&literal| marks[literal as usize]);
        implied
            .iter()
            .for_each(|&implied| marks[implied as usize ^ 1] = false);
        next += 1;
    }
}
