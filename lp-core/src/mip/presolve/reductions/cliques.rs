//! Clique merging. A clique is a set of literals of which at most one is true. A row that states
//! one is extended by literals in conflict with all of it, and replaces the rows that it then covers.

use crate::mip::domain::{Cliques, Literal};
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Column, Reducer};
use crate::mip::presolve::settings::Family;
use crate::reduce::{Reducing, SIGNS};
use crate::sparse::{Ball, sort_by_rank};

/// Merging may visit each entry this many times, and more as it succeeds.
const PASSES: u64 = 30;

/// The work that each removed row or column earns.
const REWARD: u64 = 2_000;

/// The row that says just what a clique does, or that exactly one of its literals is true, with the
/// sign of that side.
type Statement = Option<(usize, f64)>;

/// Two literals conflict if some clique holds both.
struct ConflictGraph {
    cliques: Cliques,
    /// By clique.
    statements: Vec<Statement>,
    /// For each literal, the total size of its cliques.
    degrees: Vec<usize>,
    /// For each literal, the last `stamp` at which it was marked.
    marks: Vec<u32>,
    stamp: u32,
    work: u64,
}

impl ConflictGraph {
    /// Marks the literals that share a clique other than `except` with `literal`, and adds to
    /// `found` those that were not marked.
    fn mark_neighbours(
        &mut self,
        literal: Literal,
        except: usize,
        mut found: Option<&mut Vec<Literal>>,
    ) {
        for &clique in &self.cliques.memberships[literal.index()] {
            if clique as usize != except {
                let members = &self.cliques.members[clique as usize];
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
        let members = &self.cliques.members[clique];
        self.work += 2 * members.len() as u64;
        self.stamp += 1;
        let mut rarest = members[0];
        for &member in members {
            self.marks[2 * member.column()..][..2].fill(self.stamp);
            if self.degrees[member.index()] < self.degrees[rarest.index()] {
                rarest = member;
            }
        }
        self.mark_neighbours(rarest, clique, Some(candidates));
        for place in 0..self.cliques.members[clique].len() {
            let member = self.cliques.members[clique][place];
            if candidates.is_empty() || self.work > work {
                return candidates.clear();
            } else if member != rarest {
                self.keep_neighbours(member, clique, candidates);
            }
        }
    }
}

impl Reducer<'_> {
    pub(crate) fn merge_cliques(&mut self) -> Reducing {
        let (pairs, statements) = self.list_cliques();
        let stated = (0..statements.len()).filter(|&clique| statements[clique].is_some());
        let mut shortest_first: Vec<usize> = stated.collect();
        if shortest_first.is_empty() {
            return Ok(());
        }
        let cliques = Cliques::new(&pairs, self.columns.len());
        sort_by_rank(&mut shortest_first, |&k| cliques.members[k].len() as u64);
        let literals = (0..2 * self.columns.len() as u32).map(Literal);
        let degree = |literal: Literal| cliques.around(literal).map(<[Literal]>::len).sum();
        let mut graph = ConflictGraph {
            degrees: literals.map(degree).collect(),
            marks: vec![0; 2 * self.columns.len()],
            stamp: 0,
            work: 3 * pairs.len() as u64,
            cliques,
            statements,
        };
        let mut limit = self.effort.work + self.budget(PASSES);
        let [mut candidates, mut members, mut false_literals] = [const { Vec::new() }; 3];
        let mut hits = vec![0; graph.statements.len()];
        for clique in shortest_first {
            self.effort.work += std::mem::take(&mut graph.work);
            self.poll()?;
            let statement = graph.statements[clique].filter(|&(row, _)| self.rows[row].alive);
            let Some((row, sign)) = statement else {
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
            members.extend_from_slice(&graph.cliques.members[clique]);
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
                    graph.statements[clique] = None;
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

    /// The largest clique of each side of each row, and the conflicts that probing has left: each
    /// member with its clique's number, and by clique any row that states it.
    pub(crate) fn list_cliques(&mut self) -> (Vec<(u32, Literal)>, Vec<Statement>) {
        let (mut pairs, mut statements) = (Vec::new(), Vec::new());
        let is_binary: Vec<bool> = self.columns.iter().map(Column::is_binary).collect();
        for (row, state) in self.rows.iter().enumerate().filter(|(_, row)| row.alive) {
            for sign in SIGNS.into_iter().filter(|&sign| state.sides.blocks(sign)) {
                let (slack, entries, start) =
                    (state.slack(sign), &self.matrix.rows[row], pairs.len());
                let half = 0.5 * (slack.value.most() + slack.size.allowance());
                if half.is_infinite() {
                    continue;
                }
                self.effort.work += entries.len() as u64;
                let mut is_exact = state.sides.is_point() || !state.sides.blocks(-sign);
                for entry in entries.iter().filter(|entry| entry.value().abs() > half) {
                    let size = entry.coefficient.abs();
                    if size.least() > half && is_binary[entry.index()] {
                        let literal = Literal::new(entry.index(), sign * entry.value() > 0.0);
                        pairs.push((statements.len() as u32, literal));
                        is_exact &= size == Ball::ONE;
                    }
                }
                is_exact &= pairs.len() - start == entries.len();
                match pairs.len() - start {
                    0 | 1 => pairs.truncate(start),
                    _ => statements
                        .push((is_exact && slack.value == Ball::ONE).then_some((row, sign))),
                }
            }
        }
        let is_unchanged =
            |one: &Literal| is_binary[one.column()] && !self.columns[one.column()].is_redefined;
        self.conflicts.retain(|pair| pair.iter().all(is_unchanged));
        (self.columns.iter_mut()).for_each(|state| state.is_redefined = false);
        for pair in &self.conflicts {
            pairs.extend(pair.map(|literal| (statements.len() as u32, literal)));
            statements.push(None);
        }
        (pairs, statements)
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
            let cliques = &graph.cliques.memberships[member.index()];
            graph.work += 2 * cliques.len() as u64;
            for index in cliques.iter().map(|&index| index as usize) {
                hits[index] += 1;
                if hits[index] == graph.cliques.members[index].len()
                    && index != own
                    && let Some((row, _)) = graph.statements[index]
                    && self.rows[row].alive
                    && !self.rows[row].sides.is_point()
                {
                    covered.push(row);
                }
            }
        }
        for &member in members {
            for &index in &graph.cliques.memberships[member.index()] {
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
