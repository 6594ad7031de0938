//! Dominated columns. One column dominates another if trading the other for it never costs more
//! and never harms a row. Then, in some optimum, the trade has gone on until a bound stopped it.

use super::signature_bit;
use crate::mip::presolve::edit::bound_from;
use crate::mip::presolve::reducer::Reducer;
use crate::mip::presolve::settings::Family;
use crate::mip::presolve::tolerance::{FAR_VALUE, LARGEST_BOUND};
use crate::reduce::{Entry, Reducing, SIGNS};
use crate::sparse::Ball;

/// The search may visit each entry this many times, and more as it succeeds.
const PASSES: u64 = 30;

/// The work that each fixed column earns.
const REWARD: u64 = 2_000;

/// A column, moving up or down.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) column: usize,
    pub(super) direction: f64,
}

impl Move {
    fn reversed(self) -> Self {
        Self {
            direction: -self.direction,
            ..self
        }
    }

    /// The signatures of the sides that the move harms, and of those that it helps.
    #[inline]
    fn signatures(self, all: &[[u64; 2]]) -> (u64, u64) {
        let down = usize::from(self.direction < 0.0);
        (all[self.column][down], all[self.column][1 - down])
    }
}

impl Reducer<'_> {
    pub(crate) fn fix_dominated_columns(&mut self) -> Reducing {
        let signatures = self.lock_signatures();
        let mut dense = vec![Ball::ZERO; self.rows.len()];
        let mut limit = self.effort.work + self.budget(PASSES);
        for column in 0..self.columns.len() {
            for direction in SIGNS {
                self.poll()?;
                if self.effort.work > limit {
                    return Ok(());
                }
                let better = Move { column, direction };
                if let Some(lock) = self.shortest_lock(better)
                    && (self.columns[column].is_binary() || self.is_implied(column, direction))
                {
                    limit += REWARD * self.fix_dominated_by(better, lock, &signatures, &mut dense);
                }
            }
        }
        Ok(())
    }

    /// For each column, the signatures of the sides that lock it upwards and downwards.
    fn lock_signatures(&mut self) -> Vec<[u64; 2]> {
        self.spend(self.matrix.nonzeros);
        let mut signatures = vec![[0; 2]; self.columns.len()];
        for (row, state) in self.rows.iter().enumerate() {
            for sign in SIGNS.into_iter().filter(|&sign| state.sides.blocks(sign)) {
                let bit = signature_bit(2 * row + usize::from(sign < 0.0));
                for entry in &self.matrix.rows[row] {
                    signatures[entry.index()][usize::from(sign * entry.value() < 0.0)] |= bit;
                }
            }
        }
        signatures
    }

    /// The entry in the shortest row that locks a move, which holds every column that the move
    /// dominates. A column of equations alone can dominate only those that are parallel to it.
    fn shortest_lock(&mut self, step: Move) -> Option<Entry<Ball>> {
        self.spend(self.matrix.columns.length(step.column));
        let entries = self.matrix.columns[step.column].iter();
        if entries
            .clone()
            .all(|entry| self.rows[entry.index()].sides.is_point())
        {
            return None;
        }
        entries
            .filter(|entry| {
                self.rows[entry.index()]
                    .sides
                    .blocks(step.direction * entry.value())
            })
            .min_by_key(|entry| self.matrix.rows.length(entry.index()))
            .copied()
    }

    /// Returns the number of columns fixed.
    fn fix_dominated_by(
        &mut self,
        better: Move,
        lock: Entry<Ball>,
        signatures: &[[u64; 2]],
        dense: &mut [Ball],
    ) -> u64 {
        let (harms, helps) = better.signatures(signatures);
        let row = lock.index();
        let cost = self.columns[better.column].cost.signed(better.direction);
        let mut fixed = 0;
        self.spend(self.matrix.rows.length(row));
        for place in (0..self.matrix.rows.length(row)).rev() {
            let entry = self.matrix.rows[row][place];
            let direction = better.direction * (lock.value() * entry.value()).signum();
            let worse = Move {
                column: entry.index(),
                direction,
            };
            let (its_harms, its_helps) = worse.signatures(signatures);
            if (harms & !its_harms) | (its_helps & !helps) == 0
                && entry.value().abs() >= lock.value().abs()
                && worse.column != better.column
                && cost.is_at_most(self.columns[worse.column].cost.signed(direction))
                && self.harms_no_row(better, worse, dense)
                && self.exploit_dominance(better, worse, Ball::ONE)
            {
                fixed += 1;
                if !self.columns[better.column].alive {
                    break;
                }
            }
        }
        fixed
    }

    /// Whether a step of `better` in place of a step of `worse` keeps every row satisfied.
    fn harms_no_row(&mut self, better: Move, worse: Move, dense: &mut [Ball]) -> bool {
        let (own, other) = (
            &self.matrix.columns[better.column],
            &self.matrix.columns[worse.column],
        );
        self.effort.work += 2 * (own.len() + other.len()) as u64;
        own.iter()
            .for_each(|entry| dense[entry.index()] = entry.coefficient.signed(better.direction));
        let is_harmless = |row: usize, change: Ball| {
            let is_safe = |sign: f64| {
                change.signed(sign).is_at_most(Ball::ZERO) || !self.rows[row].sides.blocks(sign)
            };
            SIGNS.into_iter().all(is_safe)
        };
        let mut harmless = other.iter().all(|entry| {
            let gained = std::mem::take(&mut dense[entry.index()]);
            is_harmless(
                entry.index(),
                gained - entry.coefficient.signed(worse.direction),
            )
        });
        for entry in own {
            harmless &= is_harmless(entry.index(), std::mem::take(&mut dense[entry.index()]));
        }
        harmless
    }

    /// Fixes one of two columns if it can, given that `steps` steps of `better` can always replace
    /// one step of `worse`.
    pub(super) fn exploit_dominance(&mut self, better: Move, worse: Move, steps: Ball) -> bool {
        let fixed = self.give_up(better, worse, steps)
            || self.give_up(worse.reversed(), better.reversed(), Ball::ONE / steps);
        if fixed {
            self.count(Family::DominatedColumns);
        }
        fixed
    }

    /// Fixes `worse` where its move starts, if the bound of `better` cannot stop the trade earlier.
    fn give_up(&mut self, better: Move, worse: Move, steps: Ball) -> bool {
        let (own, other) = (self.columns[better.column], self.columns[worse.column]);
        let start = other.bounds.end(-worse.direction);
        let stays_whole = !own.is_integral() || (other.is_integral() && steps.whole().is_some());
        if start.value().abs() > FAR_VALUE || !stays_whole {
            return false;
        }
        let meets_bound = if own.is_integral() {
            steps == Ball::ONE
        } else {
            !other.is_integral()
        };
        let can_fix = (meets_bound
            && (self.supersedes(better, worse) || self.excludes(better, worse)))
            || self.is_implied(better.column, better.direction);
        if can_fix {
            self.fix(worse.column, start);
        }
        can_fix
    }

    /// Whether `worse` is of no use to any row, nor to the objective, once `better` has reached its
    /// bound. This is the dominance of set covering.
    fn supersedes(&mut self, better: Move, worse: Move) -> bool {
        let (own, other) = (self.columns[better.column], self.columns[worse.column]);
        worse.direction * other.cost.value() >= 0.0
            && own.bounds.rough_width() <= LARGEST_BOUND
            && self.matrix.columns[worse.column].iter().all(|entry| {
                let (row, sign) = (entry.index(), -(worse.direction * entry.value()).signum());
                self.effort.work += 4;
                !self.rows[row].sides.blocks(sign)
                    || self.matrix.find(row, better.column).is_some_and(|place| {
                        let coefficient = self.matrix.rows[row][place].coefficient;
                        let change =
                            coefficient.signed(sign * better.direction) * own.bounds.width();
                        self.rows[row].excess(sign).value.is_at_most(-change)
                    })
            })
    }

    /// Whether some row keeps `worse` at its start once `better` has reached its bound.
    fn excludes(&mut self, better: Move, worse: Move) -> bool {
        let (own, other) = (self.columns[better.column], self.columns[worse.column]);
        self.spend(2 * self.matrix.columns.length(better.column));
        self.matrix.columns[better.column].iter().any(|entry| {
            let (row, sign) = (entry.index(), (better.direction * entry.value()).signum());
            let (state, used) = (
                &self.rows[row],
                entry.coefficient.abs() * own.bounds.width(),
            );
            if !state.sides.blocks(sign) || own.bounds.rough_width() > LARGEST_BOUND {
                return false;
            }
            let Some(place) = self.matrix.find(row, worse.column) else {
                return false;
            };
            let coefficient = self.matrix.rows[row][place].coefficient.signed(sign);
            let room = state
                .room(sign, other.bounds.greatest(-coefficient))
                .plus(-used);
            let reach = bound_from(coefficient, room, other.is_integral());
            let start = other.bounds.end(-worse.direction);
            coefficient.value() * worse.direction > 0.0
                && (reach - start)
                    .signed(worse.direction)
                    .is_at_most(Ball::ZERO)
        })
    }
}
