//! Clique cuts (Atamtürk, Nemhauser and Savelsbergh, 2000): of literals that exclude each other in
//! pairs, at most one is true.

use std::collections::HashSet;

use super::Round;
use crate::mip::domain::Literal;
use crate::mip::settings::Feature;
use crate::mip::tolerance::INTEGRALITY;
use crate::sparse::{falling, sort_by_rank};

/// The most fractional binaries in the graph.
const MOST_COLUMNS: usize = 2000;

/// A clique must weigh this much more than 1.
const LEAST_VIOLATION: f64 = 0.02;

/// The conflict graph among the fractional literals, heaviest first.
struct Graph {
    literals: Vec<(f64, Literal)>,
    /// A row of `words` for each vertex.
    adjacent: Vec<u64>,
    words: usize,
}

fn weight(literal: Literal, values: &[f64]) -> f64 {
    1.0 - literal.bound().violation(values)
}

impl Graph {
    fn new(round: &mut Round<'_, '_>) -> Self {
        let (implications, columns) = (&*round.implications, round.lp.fractional.iter());
        let binaries = columns.filter(|&&column| round.domain.is_binary(column as usize));
        let mut literals: Vec<(f64, Literal)> = (binaries.take(MOST_COLUMNS))
            .flat_map(|&column| Literal::both(column as usize))
            .map(|literal| (weight(literal, &round.lp.values), literal))
            .collect();
        sort_by_rank(&mut literals, |&(weight, _)| falling(weight));
        let (mut vertices, mut memberships) =
            (vec![u32::MAX; 2 * round.program.columns()], Vec::new());
        for (vertex, &(_, literal)) in literals.iter().enumerate() {
            vertices[literal.index()] = vertex as u32;
            let cliques = implications.cliques.memberships[literal.index()].iter();
            memberships.extend(cliques.map(|&clique| (clique as usize, vertex)));
        }
        let words = literals.len().div_ceil(64);
        let mut adjacent = vec![0; words * literals.len()];
        let mut join = |vertex: usize, other: usize| {
            round.work += 1;
            if other < literals.len() && other != vertex {
                adjacent[vertex * words + other / 64] |= 1 << (other % 64);
                adjacent[other * words + vertex / 64] |= 1 << (vertex % 64);
            }
        };
        for (vertex, &(_, literal)) in literals.iter().enumerate() {
            let excluded = implications.of(literal).0.iter();
            excluded.for_each(|other| join(vertex, vertices[other.index()] as usize));
        }
        sort_by_rank(&mut memberships, |&(clique, _)| clique as u64);
        let mut budget = round.work_limit as usize;
        for clique in memberships.chunk_by(|one, other| one.0 == other.0) {
            let Some(left) = budget.checked_sub(clique.len() * clique.len()) else {
                continue;
            };
            budget = left;
            for (place, &(_, vertex)) in clique.iter().enumerate() {
                (clique[..place].iter()).for_each(|&(_, other)| join(vertex, other));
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
    let mut marks = Vec::new();
    for (_, clique) in cliques {
        if round.is_spent() || round.domain.is_exhausted {
            break;
        }
        marks.resize(2 * round.program.columns(), 0);
        let mut literals: Vec<Literal> = clique.iter().map(|&v| graph.literals[v].1).collect();
        extend(round, &mut literals, &mut marks);
        for literal in literals {
            round.draft.add_view(literal.0, 1.0);
            round.draft.rhs.add(-f64::from(!literal.value()));
        }
        round.draft.rhs.add(1.0);
        round.propose();
    }
}

/// Adds literals that are false at the LP's point, which make the cut stronger at other points.
fn extend(round: &mut Round<'_, '_>, clique: &mut Vec<Literal>, marks: &mut [u64]) {
    let is_candidate = |&literal: &Literal| {
        weight(literal, &round.lp.values) <= INTEGRALITY && round.domain.is_binary(literal.column())
    };
    let excluded = round.implications.excluded(clique[0]);
    let (mut common, mut next): (Vec<Literal>, _) = (excluded.filter(is_candidate).collect(), 1);
    while !common.is_empty() && !round.is_spent() {
        if next == clique.len() {
            // The one that the LP is likeliest to turn to.
            let price = |place: &usize| round.lp.engine.reduced_cost(common[*place].column()).abs();
            let place = (0..common.len()).min_by_key(|place| price(place).to_bits());
            clique.push(common.swap_remove(place.unwrap_or(0)));
            let may_probe =
                round.domain.level() == 0 && round.settings.allows(Feature::Implications);
            if may_probe && !common.is_empty() {
                round.implications.probe(round.domain, clique[next]);
            }
        }
        // The count of work only rises, so it serves as a stamp.
        round.work += 4 * common.len() as u64 + 1;
        let stamp = round.work;
        round.implications.excluded(clique[next]).for_each(|other| {
            marks[other.index()] = stamp;
            round.work += 2;
        });
        common.retain(|literal| marks[literal.index()] == stamp);
        next += 1;
    }
}
