//! The push phases of a crossover (Megiddo, 1991; Bixby and Saltzman, 1994).
//!
//! An estimate is the exact optimum of a problem with slightly different costs and limits. The
//! pushes turn it into an optimal basis of that problem, with at most one pivot for each variable:
//! first every basic variable's reduced cost goes to zero, then every other variable to a bound.

use super::crossover::Guess;
use crate::control::{Iteration, Monitor, Phase};
use crate::lu::Solve;
use crate::problem::Status;
use crate::problem::tolerance::{PUSH_ALLOWANCE, PUSH_MISMATCH, PUSH_PIVOT};
use crate::simplex::SimplexHalt;
use crate::simplex::breakpoints::Breakpoints;
use crate::simplex::state::{Freedom, Pivot, PivotRow, Tableau, value_at};

/// How much a tie favours a variable that would otherwise need a push of its own.
const UNPUSHED_APPEAL: f32 = 10.0;

struct Pushes<'a, 'options> {
    tableau: &'a mut Tableau,
    monitor: &'a mut Monitor<'options>,
    inverse_row: Solve,
    pivot_row: PivotRow<f64>,
    points: Breakpoints,
    /// The estimate's objective, which the pushes keep.
    objective: f64,
}

/// Moves a factorised tableau to a basis that suits the guesses, which are by variable. Whatever
/// happens it leaves a basis, whose values are yet to be computed.
pub(super) fn push_to_vertex(tableau: &mut Tableau, guesses: &[Guess], monitor: &mut Monitor<'_>) {
    for (variable, guess) in guesses.iter().enumerate() {
        let variables = &mut tableau.variables;
        tableau.reduced_costs[variable] = guess.reduced_cost;
        if variables.freedom[variable] == Freedom::Basic {
            tableau.basics[tableau.positions[variable] as usize].value = guess.value;
        } else if guess.is_interior() {
            (variables.values[variable], variables.freedom[variable]) =
                (guess.value, Freedom::Both);
        } else {
            variables.place(variable, guess.status);
        }
    }
    tableau.row_copy.forget();
    let mut pushes = Pushes {
        inverse_row: tableau.factor.new_solve(tableau.rows()),
        pivot_row: PivotRow::new(tableau.rows()),
        points: Breakpoints::default(),
        objective: tableau.objective(),
        tableau,
        monitor,
    };
    // The simplex method goes on from wherever the pushes stop, and meets any limit again.
    let _ = pushes.run(guesses);
    for (variable, guess) in guesses.iter().enumerate() {
        if tableau.variables.freedom[variable] == Freedom::Both {
            tableau.variables.place(variable, guess.status);
        }
    }
    tableau.variables.settle();
}

impl Pushes<'_, '_> {
    fn run(&mut self, guesses: &[Guess]) -> Result<(), SimplexHalt> {
        for position in 0..self.tableau.rows() {
            let variable = self.tableau.basis[position] as usize;
            if guesses[variable].reduced_cost.abs() > PUSH_ALLOWANCE {
                self.prepare()?;
                self.push_reduced_cost(position, &guesses[variable])?;
            }
        }
        for (variable, guess) in guesses.iter().enumerate() {
            if self.tableau.variables.freedom[variable] == Freedom::Both {
                self.prepare()?;
                self.push_value(variable, guess.status);
            }
        }
        Ok(())
    }

    /// Factorises again if that is due, keeping the estimate's values.
    fn prepare(&mut self) -> Result<(), SimplexHalt> {
        self.monitor.permit()?;
        if self.tableau.factor.needs_refactorization(0) && self.tableau.factorize(self.monitor)? {
            return Err(SimplexHalt::Trouble("a push made the basis singular"));
        }
        Ok(())
    }

    fn solve_inverse_row(&mut self, position: usize) {
        let unit = std::iter::once((position, 1.0));
        self.tableau.factor.btran(unit, &mut self.inverse_row);
        self.charge(self.inverse_row.result.len());
    }

    fn solve_column(&mut self, variable: usize) {
        self.tableau.solve_column(variable);
        self.charge(self.tableau.column.result.len());
    }

    fn charge(&mut self, solved: usize) {
        self.monitor.work += (100 + solved * self.tableau.factor.work_per_nonzero()) as u64;
    }

    /// Moves the duals until the basic variable's reduced cost is zero, or another's is. In that
    /// case the other takes its place.
    fn push_reduced_cost(&mut self, position: usize, guess: &Guess) -> Result<(), SimplexHalt> {
        self.solve_inverse_row(position);
        let tableau = &mut *self.tableau;
        tableau.multiply(&self.inverse_row.result, &mut self.pivot_row);
        let row = &self.pivot_row.entries;
        self.monitor.work += (self.pivot_row.work + 4 * row.len()) as u64;
        let (sign, whole) = (guess.reduced_cost.signum(), guess.reduced_cost.abs());
        self.points.begin(1.0, whole, PUSH_ALLOWANCE);
        for (variable, entry) in row.iter() {
            let direction = 1.0_f64.copysign(entry * sign);
            let (distance, rate) = (direction * tableau.reduced_costs[variable], entry.abs());
            let freedom = tableau.variables.freedom[variable];
            if freedom.can_go(direction) & self.points.is_in_reach(distance, rate)
                && rate > PUSH_PIVOT
            {
                let appeal = match freedom {
                    Freedom::Both => UNPUSHED_APPEAL,
                    _ => 1.0,
                } / tableau.matrix.line(variable).0.len() as f32;
                (self.points).add(distance, rate, f64::INFINITY, appeal, variable as u32);
            }
        }
        let furthest = self.points.furthest_step();
        let blocking = self.points.choose(furthest).filter(|_| furthest < whole);
        let step = sign * blocking.map_or(whole, |point| point.step);
        if step != 0.0 {
            for (variable, entry) in row.iter() {
                tableau.reduced_costs[variable] -= step * entry;
            }
        }
        let Some(point) = blocking else {
            return Ok(());
        };
        tableau.reduced_costs[tableau.basis[position] as usize] = guess.reduced_cost - step;
        let entering = point.tag as usize;
        self.solve_column(entering);
        let element = self.tableau.column.result.get(position);
        if (element.abs() - point.rate).abs() > PUSH_MISMATCH * point.rate {
            return Err(SimplexHalt::Trouble("a push lost its accuracy"));
        }
        let pivot = Pivot {
            entering,
            position,
            element,
            leaves_at: guess.status,
        };
        self.exchange(&pivot, Phase::Dual);
        Ok(())
    }

    /// Moves a variable to the bound of its `status`, or until a basic variable meets a bound. In
    /// that case it takes the basic variable's place.
    fn push_value(&mut self, variable: usize, status: Status) {
        self.solve_column(variable);
        let tableau = &mut *self.tableau;
        let variables = &tableau.variables;
        let (lower, upper) = (variables.lower[variable], variables.upper[variable]);
        let change = value_at(status, lower, upper) - variables.values[variable];
        let (direction, whole) = (change.signum(), change.abs());
        self.points.begin(1.0, whole, PUSH_ALLOWANCE);
        let column = &tableau.column.result;
        for (place, (position, entry)) in column.iter().enumerate() {
            let (basic, falls) = (&tableau.basics[position], direction * entry > 0.0);
            let distance = match falls {
                true => basic.value - basic.lower,
                false => basic.upper - basic.value,
            };
            if self.points.is_in_reach(distance, entry.abs()) && entry.abs() > PUSH_PIVOT {
                let appeal = match basic.lower == basic.upper {
                    true => UNPUSHED_APPEAL,
                    false => 1.0,
                };
                (self.points).add(distance, entry.abs(), f64::INFINITY, appeal, place as u32);
            }
        }
        let furthest = self.points.furthest_step();
        let Some(point) = self.points.choose(furthest).filter(|_| furthest < whole) else {
            tableau.shift(variable, change);
            return tableau.variables.place(variable, status);
        };
        let element = column.values()[point.tag as usize];
        let pivot = Pivot {
            entering: variable,
            position: column.indices()[point.tag as usize] as usize,
            element,
            leaves_at: Status::towards(-direction * element),
        };
        tableau.shift(variable, direction * point.step);
        self.solve_inverse_row(pivot.position);
        self.exchange(&pivot, Phase::Feasibility);
    }

    fn exchange(&mut self, pivot: &Pivot, phase: Phase) {
        let tableau = &mut *self.tableau;
        tableau.swap_basic(pivot, 0.0);
        (tableau.factor).update(
            pivot.position,
            pivot.element,
            &tableau.column,
            &self.inverse_row,
        );
        self.monitor.record(Iteration {
            phase,
            blocked: false,
            theta: None,
            objective: self.objective,
            infeasibility: 0.0,
        });
    }
}
