//! The primal simplex method on the exact tableau.
//!
//! Phase 1 brings one violated variable at a time within its bounds, and keeps the others that are
//! within theirs. After a step of zero the choices are Bland's, so no basis comes back.

use super::integer::Integer;
use super::tableau::Tableau;
use crate::problem::Status;

/// How the problem was decided.
#[derive(Clone, Copy, Debug)]
pub(super) enum FinalPivot {
    Optimal,
    /// This row's variable must move with this sign to reach its bounds, and cannot.
    Infeasible {
        row: usize,
        direction: i8,
    },
    /// The variable at this place off the basis can move with this sign for ever.
    Unbounded {
        place: usize,
        direction: i8,
    },
}

/// A bound that stops the entering variable after a step of `distance ÷ rate`.
struct Block {
    /// `None` for the entering variable's own bound.
    row: Option<usize>,
    variable: usize,
    status: Status,
    distance: Integer,
    rate: Integer,
}

impl Block {
    fn precedes(&self, other: &Self) -> bool {
        let (own, others) = (&self.distance * &other.rate, &other.distance * &self.rate);
        let order = own.compare_magnitudes(&others);
        order.then(self.variable.cmp(&other.variable)).is_lt()
    }
}

/// A basic variable's value times its row's denominator, and the sign with which it must move to
/// come within its bounds.
struct Basic {
    numerator: Integer,
    needs: i8,
}

impl Tableau {
    pub(super) fn optimize(&mut self) -> Option<FinalPivot> {
        let objective = self.rows.len() - 1;
        let mut is_stalled = false;
        loop {
            let basics = self.basics()?;
            let violated = basics.iter().position(|basic| basic.needs != 0);
            let (target, wanted) = violated.map_or((objective, -1), |row| (row, basics[row].needs));
            let Some((place, direction)) = self.entering(target, wanted, is_stalled) else {
                return Some(violated.map_or(FinalPivot::Optimal, |row| {
                    let direction = wanted;
                    FinalPivot::Infeasible { row, direction }
                }));
            };
            let Some(block) = self.ratio_test(&basics, place, direction) else {
                return Some(FinalPivot::Unbounded { place, direction });
            };
            is_stalled = block.distance.is_zero();
            match block.row {
                Some(row) => self.pivot(row, place, block.status)?,
                None => self.variables[block.variable].status = block.status,
            }
        }
    }

    fn basics(&mut self) -> Option<Vec<Basic>> {
        let mut basics = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let numerator = self.numerator(row);
            self.budget.spend(&row.entries, 2)?;
            let is_beyond = |side: i8| {
                let bound = self.variables[row.variable].bound(side);
                bound.is_some_and(|bound| (bound * &row.denominator - &numerator).sign() == -side)
            };
            let needs = i8::from(is_beyond(-1)) - i8::from(is_beyond(1));
            basics.push(Basic { numerator, needs });
        }
        Some(basics)
    }

    /// A place off the basis, and a direction, that move the `target` row with the `wanted` sign.
    fn entering(&self, target: usize, wanted: i8, is_stalled: bool) -> Option<(usize, i8)> {
        let entries = &self.rows[target].entries;
        let moves = (entries.iter().map(|entry| wanted * entry.sign())).enumerate();
        let useful = moves.filter(|&(place, direction)| {
            direction != 0 && self.variables[self.nonbasic[place]].can_move(direction)
        });
        if is_stalled {
            useful.min_by_key(|&(place, _)| self.nonbasic[place])
        } else {
            useful.max_by(|a, b| entries[a.0].compare_magnitudes(&entries[b.0]))
        }
    }

    fn ratio_test(&self, basics: &[Basic], place: usize, direction: i8) -> Option<Block> {
        let entering = &self.variables[self.nonbasic[place]];
        let own = entering.bound(direction).map(|bound| Block {
            row: None,
            variable: self.nonbasic[place],
            status: Status::towards(direction.into()),
            distance: bound.clone() - entering.resting_value().unwrap_or(&Integer::default()),
            rate: Integer::one(),
        });
        let rows = self.rows.iter().zip(basics).enumerate();
        let blocks = rows.filter_map(|(index, (row, basic))| {
            let moves = direction * row.entries[place].sign();
            if moves == 0 || moves == -basic.needs {
                return None;
            }
            // A violated variable stops at the bound that it violates.
            let side = if basic.needs == 0 { moves } else { -moves };
            let bound = self.variables[row.variable].bound(side)?;
            Some(Block {
                row: Some(index),
                variable: row.variable,
                status: Status::towards(side.into()),
                distance: bound * &row.denominator - &basic.numerator,
                rate: row.entries[place].clone(),
            })
        });
        blocks
            .chain(own)
            .reduce(|first, next| if next.precedes(&first) { next } else { first })
    }
}
