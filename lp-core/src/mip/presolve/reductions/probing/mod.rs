//! Probing: set a binary to 0 and to 1, and propagate.
//!
//! A value that fails fixes the binary. A bound that both values imply always holds. A column that
//! both fix is a function of the binary. A row that one value leaves slack can be tightened.

mod domain;

use super::cliques::Literal;
use super::coefficients::{LEAST_CHANGE, sufficient};
use crate::mip::presolve::range::Range;
use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::LARGEST_BOUND;
use crate::reduce::{Reducing, SIGNS, Stop};
use crate::sparse::Ball;
use domain::Domain;

/// Probing may visit each entry this many times without success.
const PASSES: u64 = 100;

/// Removing this share of the rows and columns earns the budget again.
const REWARDED_SHARE: f64 = 0.005;

/// The fewest removed columns that do.
const LEAST_REWARDED: f64 = 10.0;

/// However well it does, probing stops at this multiple of its budget.
const MOST_BUDGETS: u64 = 10;

/// The work of one propagation, which keeps the polls for interruption frequent.
const MOST_PROBE_WORK: u64 = 200_000;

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
    is_tied: Vec<bool>,
    /// The bounds that changed with the binary at 0.
    at_zero: Vec<(usize, Range)>,
    /// Pairs of literals that cannot both be true.
    conflicts: Vec<[Literal; 2]>,
    /// The number of columns that will be removed.
    removed: usize,
}

impl Reducer<'_> {
    pub(crate) fn probe(&mut self) -> Reducing {
        let order = self.probing_order();
        if order.is_empty() {
            return Ok(());
        }
        let mut prober = Prober {
            domain: Domain::new(self),
            ties: Vec::new(),
            is_tied: vec![false; self.columns.len()],
            at_zero: Vec::new(),
            conflicts: Vec::new(),
            removed: 0,
        };
        let budget = self.budget(PASSES);
        let reward =
            (budget as f64 / (REWARDED_SHARE * self.lines as f64).max(LEAST_REWARDED)) as u64;
        let start = self.effort.work;
        for binary in order.into_iter().map(|key| key as u32 as usize) {
            self.effort.work += std::mem::take(&mut prober.domain.work);
            self.poll()?;
            let earned = reward * prober.removed as u64;
            if self.effort.work - start > (budget + earned).min(MOST_BUDGETS * budget) {
                break;
            } else if !prober.domain.bounds[binary].is_point() && !prober.is_tied[binary] {
                self.columns[binary].probed = true;
                self.probe_binary(binary, &mut prober)?;
            }
        }
        self.adopt(&prober);
        if self.allows(Family::Cliques) {
            self.conflicts = prober.conflicts;
        }
        Ok(())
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

    fn probe_binary(&mut self, binary: usize, prober: &mut Prober) -> Reducing {
        for value in [false, true] {
            let direction = if value { -1.0 } else { 1.0 };
            prober
                .domain
                .tighten(binary, direction, Ball::exact(value.into()));
            if prober.domain.propagate(MOST_PROBE_WORK).is_err() {
                prober.domain.undo();
                prober
                    .domain
                    .tighten(binary, -direction, Ball::exact((!value).into()));
                return prober.commit();
            }
            if prober.domain.trail.len() > 1 {
                self.lift(binary, value, &prober.domain);
                self.note_conflicts(binary, value, prober);
            }
            let domain = &prober.domain;
            if value {
                self.compare_branches(binary, prober);
            } else {
                let changed = domain.trail[1..].iter().map(|&(column, _)| column as usize);
                prober.at_zero.clear();
                prober
                    .at_zero
                    .extend(changed.map(|column| (column, domain.bounds[column])));
            }
            prober.domain.undo();
        }
        for &(column, hull) in &prober.at_zero {
            for direction in SIGNS {
                let (bounds, end) = (prober.domain.bounds[column], hull.end(direction));
                if bounds.gains(direction, end.value(), self.columns[column].is_integral()) {
                    prober.domain.tighten(column, direction, end);
                }
            }
        }
        prober.commit()
    }

    /// With the binary at 1, notes the ties, and leaves in `at_zero` the bounds that hold either way.
    fn compare_branches(&self, binary: usize, prober: &mut Prober) {
        prober.at_zero.retain_mut(|(column, zero)| {
            let (column, one) = (*column, prober.domain.bounds[*column]);
            if !prober.domain.has_moved(column) {
                return false;
            }
            let values = [zero.lower, one.lower];
            if zero.is_point()
                && one.is_point()
                && *zero != one
                && values
                    .iter()
                    .all(|value| value.value().abs() <= LARGEST_BOUND)
                && !prober.is_tied[column]
                && self.can_tie(column, binary)
            {
                prober.ties.push(Tie {
                    column,
                    binary,
                    values,
                });
                prober.is_tied[column] = true;
                prober.removed += 1;
            }
            *zero = Range::new(zero.lower.min(one.lower), zero.upper.max(one.upper));
            true
        });
    }

    /// Notes the binaries that a value fixes, unless a clique row says so already.
    fn note_conflicts(&self, binary: usize, value: bool, prober: &mut Prober) {
        if prober.conflicts.len() > self.matrix.nonzeros {
            return;
        }
        let (domain, mut start) = (&prober.domain, 1);
        let end = domain.trail.len()..domain.trail.len();
        for skipped in domain.obvious.iter().chain([&end]) {
            for &(column, _) in &domain.trail[start..skipped.start] {
                if self.columns[column as usize].is_binary() {
                    let excluded = domain.bounds[column as usize].lower.is_zero();
                    prober.conflicts.push([
                        Literal::new(binary, value),
                        Literal::new(column as usize, excluded),
                    ]);
                }
            }
            start = skipped.end;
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
                let bounds = &domain.bounds[term.index()];
                needed = needed + bounds.greatest(term.coefficient.signed(sign));
            }
            let new = match needed.is_at_most(Ball::ZERO) {
                true => Ball::ZERO,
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
        for (column, &bounds) in prober.domain.bounds.iter().enumerate() {
            for direction in SIGNS {
                let state = &self.columns[column];
                let gain = (state.bounds.end(direction) - bounds.end(direction)).signed(direction);
                if state.alive && gain.least() > 0.0 {
                    self.tighten(column, direction, bounds.end(direction));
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
    /// Propagates bounds that always hold, and keeps them.
    fn commit(&mut self) -> Reducing {
        let domain = &mut self.domain;
        domain
            .propagate(MOST_PROBE_WORK)
            .map_err(|_| Stop::Infeasible)?;
        let changed = domain
            .trail
            .iter()
            .map(|&(column, _)| domain.bounds[column as usize]);
        self.removed += changed.filter(|bounds| bounds.is_point()).count();
        domain.commit();
        Ok(())
    }
}
