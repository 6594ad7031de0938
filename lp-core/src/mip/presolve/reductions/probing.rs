//! Probing: set a binary to 0 and to 1, and propagate.
//!
//! A value that fails fixes the binary. A bound that both values imply always holds. A column that
//! both fix is a function of the binary. A row that one value leaves slack can be tightened.

use super::coefficients::{LEAST_CHANGE, sufficient};
use crate::lp::Line;
use crate::mip::domain::{Bound, Cliques, Domain, Literal};
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::{Column, Kind, Reducer};
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{LARGEST_BOUND, TRUNCATION};
use crate::reduce::{Interval, Reducing, SIGNS, Stop};
use crate::sparse::Ball;

/// Probing may visit each entry this many times without success.
const PASSES: u64 = 100;

/// Removing this share of the rows and columns earns the budget again.
const REWARDED_SHARE: f64 = 0.005;

/// The fewest removed columns that do.
const LEAST_REWARDED: f64 = 10.0;

/// However well it does, probing stops at this multiple of its budget.
const MOST_BUDGETS: u64 = 10;

/// This much of the domain's work takes about as long as one visit to an entry here.
const DOMAIN_WORK: u64 = 2;

/// The longest row whose coefficients probing tightens.
const LONGEST_LIFTED_ROW: usize = 100;

/// A column that takes `values[0]` when `binary` is 0, and `values[1]` when it is 1.
struct Tie {
    column: usize,
    binary: usize,
    values: [Ball; 2],
}

/// The state of one round. Until it ends, the reducer's bounds stay as they were.
struct Prober {
    domain: Domain,
    ties: Vec<Tie>,
    /// By column: whether it will be removed. With how many will be.
    is_gone: Vec<bool>,
    removed: u64,
    /// The bounds that changed with the binary at 0.
    at_zero: Vec<(usize, Interval)>,
    known: Cliques,
    most_conflicts: usize,
    /// By literal: the last one probed that is in a known clique with it.
    marks: Vec<Option<Literal>>,
}

fn bounds(domain: &Domain, column: usize) -> Interval {
    Interval::new(domain.lower(column), domain.upper(column))
}

fn range(domain: &Domain, column: usize) -> Range {
    Range::read([domain.lower(column), domain.upper(column)])
}

impl Reducer<'_> {
    pub(crate) fn probe(&mut self) -> Reducing {
        let order = self.probing_order();
        if order.is_empty() {
            return Ok(());
        }
        let mut prober = Prober {
            domain: self.domain(),
            ties: Vec::new(),
            is_gone: self.columns.iter().map(|column| !column.alive).collect(),
            removed: 0,
            at_zero: Vec::new(),
            known: Cliques::new(&self.list_cliques().0, self.columns.len()),
            most_conflicts: self.conflicts.len().min(self.matrix.nonzeros) + self.matrix.nonzeros,
            marks: vec![None; 2 * self.columns.len()],
        };
        prober.commit()?;
        let (budget, start) = (self.budget(PASSES), self.effort.work);
        let reward = budget as f64 / (REWARDED_SHARE * self.lines as f64).max(LEAST_REWARDED);
        for binary in order.into_iter().map(|key| key as u32 as usize) {
            self.effort.work += std::mem::take(&mut prober.domain.work) / DOMAIN_WORK;
            self.poll()?;
            let earned = reward as u64 * prober.removed;
            if self.effort.work - start > (budget + earned).min(MOST_BUDGETS * budget) {
                break;
            } else if !prober.is_gone[binary] {
                self.columns[binary].probed = true;
                self.probe_binary(binary, &mut prober);
                prober.commit()?;
            }
        }
        self.adopt(&prober);
        Ok(())
    }

    /// The problem as the search's propagator would be given it.
    fn domain(&self) -> Domain {
        let bounds = self.columns.iter().map(Column::written_bounds);
        let integral = self.columns.iter().map(Column::is_integral).collect();
        let mut domain =
            Domain::for_presolve(bounds.map(|ends| [ends.lower, ends.upper]), integral);
        let (mut indices, mut values) = (Vec::new(), Vec::new());
        for (row, state) in self.rows.iter().enumerate().filter(|(_, row)| row.alive) {
            let (entries, Interval { lower, upper }) =
                (&self.matrix.rows[row], state.sides.written());
            indices.splice(.., entries.iter().map(|entry| entry.index() as u32));
            values.splice(.., entries.iter().map(|entry| entry.coefficient.written()));
            domain.add_line(Line {
                indices: &indices,
                values: &values,
                lower,
                upper,
            });
        }
        domain.index_rows();
        domain
    }

    /// The binaries, each in the low half of its key: first those not probed before, and among them
    /// those in many short rows.
    fn probing_order(&mut self) -> Vec<u64> {
        let mut order = Vec::new();
        for (column, state) in self
            .columns
            .iter()
            .enumerate()
            .filter(|(_, state)| state.is_binary())
        {
            let entries = &self.matrix.columns[column];
            self.effort.work += entries.len() as u64;
            let weight = |row: usize| 4 + 256 / self.matrix.rows.length(row) as u64;
            let score: u64 = entries.iter().map(|entry| weight(entry.index())).sum();
            let rank = u64::from(state.probed) << 31 | (i32::MAX as u64).saturating_sub(score);
            order.push(rank << 32 | column as u64);
        }
        order.sort_unstable();
        order
    }

    fn probe_binary(&mut self, binary: usize, prober: &mut Prober) {
        for literal in [false, true].map(|value| Literal::new(binary, value)) {
            if !prober.domain.probe(literal) {
                return;
            } else if prober.domain.consequences().len() > 1 {
                self.lift(binary, literal.value(), &prober.domain);
                self.note_conflicts(literal, prober);
            }
            let domain = &prober.domain;
            if literal.value() {
                self.compare_branches(binary, prober);
            } else {
                let changed = domain.consequences().skip(1).map(Bound::column);
                (prober.at_zero).splice(.., changed.map(|column| (column, bounds(domain, column))));
            }
            prober.domain.backtrack(0);
        }
    }

    /// With the binary at 1, notes the ties, and the bounds that hold either way.
    fn compare_branches(&self, binary: usize, prober: &mut Prober) {
        for &(column, zero) in &prober.at_zero {
            let (one, domain) = (bounds(&prober.domain, column), &mut prober.domain);
            domain.learn_bound(Bound::lower(column, zero.lower.min(one.lower)));
            domain.learn_bound(Bound::upper(column, zero.upper.max(one.upper)));
            if zero.is_point()
                && one.is_point()
                && zero != one
                && zero.lower.abs().max(one.lower.abs()) <= LARGEST_BOUND
                && !prober.is_gone[column]
                && self.can_tie(column, binary)
            {
                prober.ties.push(Tie {
                    column,
                    binary,
                    values: [zero.lower, one.lower].map(Ball::read),
                });
                prober.is_gone[column] = true;
                prober.removed += 1;
            }
        }
    }

    /// Notes the literals that one excludes, unless a clique says so already. Implied integers are
    /// left out, since a later reduction may give them fractions.
    fn note_conflicts(&mut self, literal: Literal, prober: &mut Prober) {
        let is_binary = |state: &Column| state.is_binary() && state.kind == Kind::Integer;
        let has_room =
            self.allows(Family::Cliques) && self.conflicts.len() <= prober.most_conflicts;
        if has_room && is_binary(&self.columns[literal.column()]) {
            for other in prober.known.around(literal).flatten() {
                prober.marks[other.index()] = Some(literal);
            }
            let excluded = prober
                .domain
                .consequences()
                .skip(1)
                .map(Literal::excluded_by);
            let new = excluded.filter(|other| prober.marks[other.index()] != Some(literal));
            let new = new.filter(|other| is_binary(&self.columns[other.column()]));
            self.conflicts.extend(new.map(|other| [literal, other]));
        }
    }

    /// Tightens the binary's inequalities that cannot be tight while it has this value.
    fn lift(&mut self, binary: usize, value: bool, domain: &Domain) {
        // Backwards, because an entry that becomes zero gives its place to the last.
        for place in (0..self.matrix.columns.length(binary)).rev() {
            let entry = self.matrix.columns[binary][place];
            let (state, terms) = (&self.rows[entry.index()], &self.matrix.rows[entry.index()]);
            let Some(sign) = state.sides.only_sign() else {
                continue;
            };
            // Only the value that relaxes the row: the other would make a coefficient larger.
            if (sign * entry.value() < 0.0) != value || terms.len() > LONGEST_LIFTED_ROW {
                continue;
            }
            self.effort.work += terms.len() as u64;
            // The coefficient, less what the row has to spare.
            let mut needed = entry.coefficient.abs() - state.sides.limit(sign);
            for term in terms {
                let bounds = range(domain, term.index());
                needed = needed + bounds.greatest(term.coefficient.signed(sign));
            }
            let new = match needed.is_at_most(Ball::ZERO) {
                true => Ball::ZERO,
                // What is left of the coefficient would be only rounding.
                false if needed.may_be_zero() => continue,
                false => sufficient(needed, entry.value()),
            };
            if new.value() < (1.0 - LEAST_CHANGE) * entry.value().abs() {
                let anchor = Ball::exact((!value).into());
                self.pivot_coefficient(
                    entry.index(),
                    entry.twin(),
                    new.signed(entry.value()),
                    anchor,
                );
                self.count(Family::Probing);
            }
        }
    }

    /// Applies what a round has found.
    fn adopt(&mut self, prober: &Prober) {
        for column in 0..self.columns.len() {
            let (found, state) = (bounds(&prober.domain, column), self.columns[column]);
            for direction in SIGNS.into_iter().filter(|_| state.alive) {
                let (end, is_integral) = (found.end(direction), state.is_integral());
                let is_wide = found.upper - found.lower > TRUNCATION * end.abs();
                let gains = end != state.bounds.end(direction).value()
                    && (found.is_point()
                        || is_wide && state.bounds.gains(direction, end, is_integral));
                // An end that was rounded outwards would hide a round number from other reductions.
                if gains && self.columns[column].alive && Ball::read(end).is_exact() {
                    self.tighten(column, direction, Ball::read(end));
                    self.count(Family::Probing);
                }
            }
        }
        for &Tie {
            column,
            binary,
            values,
        } in &prober.ties
        {
            let state = self.columns[column];
            if state.alive
                && self.columns[binary].alive
                && values.map(|value| state.bounds.nearest(value)) == values
                && self.tie_to_binary(column, binary, values)
            {
                self.count(Family::Probing);
            }
        }
    }
}

impl Prober {
    /// Propagates the bounds that always hold, and counts the columns that they fix.
    fn commit(&mut self) -> Reducing {
        self.domain
            .propagate()
            .then_some(())
            .ok_or(Stop::Infeasible)?;
        self.domain.drain_changed(|column, lower, upper| {
            self.removed += u64::from(lower == upper && !self.is_gone[column]);
            self.is_gone[column] |= lower == upper;
        });
        Ok(())
    }
}
