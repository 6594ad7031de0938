//! Clique merging. A clique is a set of literals of which at most one is true. A row that states
//! one is extended by literals in conflict with all of it, and replaces the rows that it then covers.

use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::reduce::{Reducing, SIGNS};
use crate::sparse::Ball;

/// Merging may visit each entry this many times, and more as it succeeds.
const PASSES: u64 = 30;

/// The work that each removed row or column earns.
const REWARD: u64 = 2_000;

/// A binary at one of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal(u32);

impl Literal {
    pub(super) fn new(column: usize, value: bool) -> Self {
        Self(2 * column as u32 + u32::from(value))
    }

    fn index(self) -> usize {
        self.0 as usize
    }

    fn column(self) -> usize {
        self.index() / 2
    }

    fn value(self) -> bool {
        self.0 % 2 == 1
    }
}

struct Clique {
    /// A span of [`ConflictGraph::literals`].
    members: std::ops::Range<usize>,
    /// The row that says just this, or that exactly one literal is true, with the sign of that side.
    row: Option<(usize, f64)>,
}

/// Two literals conflict if some clique holds both.
#[derive(Default)]
struct ConflictGraph {
    cliques: Vec<Clique>,
    literals: Vec<Literal>,
    /// For each literal, the span of `memberships` that lists its cliques.
    starts: Vec<usize>,
    memberships: Vec<u32>,
    /// For each literal, the total size of its cliques.
    degrees: Vec<usize>,
    /// For each literal, the last `stamp` at which it was marked.
    marks: Vec<u32>,
    stamp: u32,
    work: u64,
}

impl ConflictGraph {
    /// Makes a clique of the literals pushed since `start`.
    fn close(&mut self, start: usize, row: Option<(usize, f64)>) {
        if self.literals.len() < start + 2 {
            self.literals.truncate(start);
        } else {
            self.cliques.push(Clique {
                members: start..self.literals.len(),
                row,
            });
        }
    }

    fn index_literals(&mut self, columns: usize) {
        self.work += 3 * self.literals.len() as u64;
        self.starts = vec![0; 2 * columns + 2];
        self.literals
            .iter()
            .for_each(|literal| self.starts[literal.index() + 2] += 1);
        for index in 1..self.starts.len() {
            self.starts[index] += self.starts[index - 1];
        }
        self.memberships = vec![0; self.literals.len()];
        self.degrees = vec![0; 2 * columns];
        self.marks = vec![0; 2 * columns];
        for (index, clique) in self.cliques.iter().enumerate() {
            for literal in &self.literals[clique.members.clone()] {
                let cursor = &mut self.starts[literal.index() + 1];
                self.memberships[*cursor] = index as u32;
                *cursor += 1;
                self.degrees[literal.index()] += clique.members.len();
            }
        }
    }

    fn cliques_of(&self, literal: Literal) -> std::ops::Range<usize> {
        self.starts[literal.index()]..self.starts[literal.index() + 1]
    }

    fn members(&self, clique: usize) -> &[Literal] {
        &self.literals[self.cliques[clique].members.clone()]
    }

    /// Marks the literals that share a clique other than `except` with `literal`, and adds to
    /// `found` those that were not marked.
    fn mark_neighbours(
        &mut self,
        literal: Literal,
        except: usize,
        mut found: Option<&mut Vec<Literal>>,
    ) {
        for &clique in &self.memberships[self.cliques_of(literal)] {
            if clique as usize != except {
                let members = &self.literals[self.cliques[clique as usize].members.clone()];
                self.work += 1 + members.len() as u64;
                for &member in members {
                    let old = std::mem::replace(&mut self.marks[member.index()], self.stamp);
                    if let Some(found) = found.as_mut().filter(|_| old != self.stamp) {
                        found.push(member);
                    }
                }
            }
        }
    }

    fn keep_neighbours(&mut self, literal: Literal, except: usize, candidates: &mut Vec<Literal>) {
        self.stamp += 1;
        self.mark_neighbours(literal, except, None);
        self.work += candidates.len() as u64;
        candidates.retain(|other| {
            self.marks[other.index()] == self.stamp && other.column() != literal.column()
        });
    }

    /// Lists the literals that conflict with all of a clique: none, if `work` does not suffice.
    fn common_neighbours(&mut self, clique: usize, work: u64, candidates: &mut Vec<Literal>) {
        candidates.clear();
        let span = self.cliques[clique].members.clone();
        self.work += 2 * span.len() as u64;
        self.stamp += 1;
        let mut rarest = self.literals[span.start];
        for &member in &self.literals[span.clone()] {
            self.marks[2 * member.column()..][..2].fill(self.stamp);
            if self.degrees[member.index()] < self.degrees[rarest.index()] {
                rarest = member;
            }
        }
        self.mark_neighbours(rarest, clique, Some(candidates));
        for place in span {
            if candidates.is_empty() || self.work > work {
                return candidates.clear();
            } else if self.literals[place] != rarest {
                self.keep_neighbours(self.literals[place], clique, candidates);
            }
        }
    }
}

impl Reducer<'_> {
    pub(crate) fn merge_cliques(&mut self) -> Reducing {
        let mut graph = self.conflict_graph();
        let stated = graph
            .cliques
            .iter()
            .enumerate()
            .filter(|(_, clique)| clique.row.is_some());
        let key =
            |(index, clique): (usize, &Clique)| (clique.members.len() as u64) << 32 | index as u64;
        let mut shortest_first: Vec<u64> = stated.map(key).collect();
        if shortest_first.is_empty() {
            return Ok(());
        }
        shortest_first.sort_unstable();
        graph.index_literals(self.columns.len());
        let mut limit = self.effort.work + self.budget(PASSES);
        let (mut candidates, mut members, mut false_literals) =
            (Vec::new(), Vec::new(), Vec::new());
        let mut hits = vec![0; graph.cliques.len()];
        for clique in shortest_first.into_iter().map(|key| key as u32 as usize) {
            self.effort.work += std::mem::take(&mut graph.work);
            self.poll()?;
            let Some((row, sign)) = graph.cliques[clique]
                .row
                .filter(|&(row, _)| self.rows[row].alive)
            else {
                continue;
            };
            let Some(work) = limit.checked_sub(self.effort.work) else {
                break;
            };
            graph.common_neighbours(clique, work, &mut candidates);
            if self.rows[row].sides.is_point() {
                false_literals.extend_from_slice(&candidates);
                continue;
            }
            members.clear();
            members.extend_from_slice(graph.members(clique));
            let stated = members.len();
            // A binary at 0 comes first: it turns the clique into a bound by that binary, the strongest kind.
            while graph.work <= work
                && let Some(&next) = candidates.iter().min_by_key(|literal| literal.value())
            {
                members.push(next);
                graph.keep_neighbours(next, clique, &mut candidates);
            }
            if members.len() > stated {
                let covered = self.covered_rows(&mut graph, clique, &members, &mut hits);
                let saved: usize = covered
                    .iter()
                    .map(|&row| self.matrix.rows.length(row))
                    .sum();
                // A row may grow by more than it saves, because the larger clique is also stronger.
                if members.len() - stated <= saved + stated {
                    self.extend_row(row, sign, &members[stated..]);
                    graph.cliques[clique].row = None;
                    limit += REWARD * covered.len() as u64;
                    covered.into_iter().for_each(|row| self.remove_row(row));
                    self.count(Family::Cliques);
                }
            }
        }
        for literal in false_literals {
            if self.columns[literal.column()].alive {
                self.fix(literal.column(), Ball::exact(f64::from(!literal.value())));
                self.count(Family::Cliques);
            }
        }
        Ok(())
    }

    /// The largest clique of each side of each row, and the conflicts that probing has left.
    fn conflict_graph(&mut self) -> ConflictGraph {
        let mut graph = ConflictGraph::default();
        for (row, state) in self
            .rows
            .iter()
            .enumerate()
            .filter(|(_, state)| state.alive)
        {
            for sign in SIGNS.into_iter().filter(|&sign| state.sides.blocks(sign)) {
                let (slack, entries) = (state.slack(sign), &self.matrix.rows[row]);
                let (start, half) = (
                    graph.literals.len(),
                    0.5 * (slack.value.most() + slack.size.allowance()),
                );
                if half.is_infinite() {
                    continue;
                }
                self.effort.work += entries.len() as u64;
                let mut is_exact = state.sides.is_point() || !state.sides.blocks(-sign);
                for entry in entries {
                    if entry.coefficient.abs().least() > half
                        && self.columns[entry.index()].is_binary()
                    {
                        graph
                            .literals
                            .push(Literal::new(entry.index(), sign * entry.value() > 0.0));
                        is_exact &= entry.coefficient.abs() == Ball::ONE;
                    } else {
                        is_exact = false;
                    }
                }
                graph.close(
                    start,
                    (is_exact && slack.value == Ball::ONE).then_some((row, sign)),
                );
            }
        }
        for pair in std::mem::take(&mut self.conflicts) {
            if pair
                .iter()
                .all(|literal| self.columns[literal.column()].is_binary())
            {
                graph.literals.extend(pair);
                graph.close(graph.literals.len() - 2, None);
            }
        }
        graph
    }

    /// The inequalities, other than that of `own`, that state a part of `members`. `hits` is all
    /// zeros, before and after.
    fn covered_rows(
        &self,
        graph: &mut ConflictGraph,
        own: usize,
        members: &[Literal],
        hits: &mut [usize],
    ) -> Vec<usize> {
        let mut covered = Vec::new();
        for &member in members {
            graph.work += 2 * graph.cliques_of(member).len() as u64;
            for index in graph.memberships[graph.cliques_of(member)]
                .iter()
                .map(|&index| index as usize)
            {
                hits[index] += 1;
                let clique = &graph.cliques[index];
                if hits[index] == clique.members.len()
                    && index != own
                    && let Some((row, _)) = clique.row
                    && self.rows[row].alive
                    && !self.rows[row].sides.is_point()
                {
                    covered.push(row);
                }
            }
        }
        for &member in members {
            for &index in &graph.memberships[graph.cliques_of(member)] {
                hits[index as usize] = 0;
            }
        }
        covered
    }

    fn extend_row(&mut self, row: usize, sign: f64, literals: &[Literal]) {
        let mut limit = self.rows[row].sides.limit(sign);
        for literal in literals {
            self.add_to_entry(
                row,
                literal.column(),
                Ball::exact(if literal.value() { sign } else { -sign }),
            );
            limit = limit - Ball::exact(f64::from(!literal.value()));
        }
        self.set_sides(row, Range::free().with_end(sign, limit.signed(sign)));
    }
}
