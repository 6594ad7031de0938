//! The dual simplex method, after Koberstein, *The Dual Simplex Method: Techniques for a Fast and
//! Stable Implementation* (2005).
//!
//! It starts from any basis. A reduced cost of the wrong sign is mended by moving its variable to
//! the other bound, by phase 1, or by shifting its cost until the run is over.

mod phase1;
mod pricer;
mod ratio;
mod sampling;
mod shifts;
#[cfg(test)]
mod tests;

use super::stall::{PARAMETRIC_PATIENCE, StallDetector};
use super::state::{Pivot, PivotRow, Tableau};
use super::{SimplexHalt, Termination};
use crate::control::{Iteration, Monitor, Options, Phase};
use crate::lu::Solve;
use crate::problem::Status;
use crate::problem::tolerance::{
    FAR_BOUND, PERTURBED_PROGRESS, PIVOT_MISMATCH, PIVOT_SMALL, Tolerances,
};
use pricer::RowPricer;
use ratio::RatioTest;
pub(super) use shifts::CostPerturbation;
use shifts::CostShifts;

/// How often one run may be thrown back by a singular basis.
const MOST_SETBACKS: u32 = 30;

/// A run gives up once its doubtful pivots, small or inaccurate, exceed this many and one in
/// [`PIVOTS_PER_DOUBT`]. The basis is then nearly singular, and the primal method is the safer.
const MOST_DOUBTS: u64 = 40;
const PIVOTS_PER_DOUBT: u64 = 50;

/// In stall limits. Perturbed costs leave next to no true stall, so a long one is due to rounding.
const PERTURBED_PATIENCE: f64 = 2.0;

/// When a run may end before it has reached a feasible basis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// An objective at which the answer is of no more interest.
    pub(crate) cutoff: f64,
    pub(crate) iterations: u64,
    /// The costs are perturbed once a stall has lasted this many pivots, if the options allow it.
    pub(crate) perturb_after: u64,
    /// Whether infeasibility must be seen on fresh factors. A caller that checks the certificate
    /// cheaply can do without.
    pub(crate) careful: bool,
}

impl Budget {
    pub(crate) const UNLIMITED: Self = Self {
        cutoff: f64::INFINITY,
        iterations: u64::MAX,
        perturb_after: 16,
        careful: true,
    };
}

/// The weights and workspace of the method, which are worth keeping between runs on one tableau.
#[derive(Clone, Debug)]
pub(crate) struct Dual {
    pricer: RowPricer,
    /// The leaving position's row of B⁻¹.
    inverse_row: Solve,
    pivot_row: PivotRow<f64>,
    ratio_test: RatioTest,
    shifts: CostShifts,
    /// The positions that the flips of the pivot under way have moved.
    moved: Vec<u32>,
    /// How far the last leaving variable was above its bound.
    excess: f64,
    /// The objective at the current basis, without the constant.
    pub(crate) objective: f64,
    /// Whether the last run shifted costs, so that the reduced costs are not the objective's.
    pub(crate) was_shifted: bool,
}

struct Run<'a, 'options> {
    dual: &'a mut Dual,
    tableau: &'a mut Tableau,
    monitor: &'a mut Monitor<'options>,
    tolerances: Tolerances,
    budget: Budget,
    stall_detector: StallDetector,
    stall: u64,
    /// Whether a row has been rejected for its pivot since the last refresh.
    has_rejected: bool,
    /// Whether only such rows are left, so that one must be taken.
    accept_small_pivots: bool,
    setbacks: u32,
    doubts: u64,
    pivots: u64,
}

impl Dual {
    pub(crate) fn new(tableau: &Tableau, seed: u64) -> Self {
        Self {
            pricer: RowPricer::new(tableau, seed),
            inverse_row: tableau.factor.new_solve(tableau.rows()),
            pivot_row: PivotRow::new(tableau.rows()),
            ratio_test: RatioTest::default(),
            shifts: CostShifts::new(seed),
            moved: Vec::new(),
            excess: 0.0,
            objective: 0.0,
            was_shifted: false,
        }
    }

    /// The steepest-edge weights, squared, by position.
    pub(crate) fn weights(&mut self) -> &mut [f64] {
        &mut self.pricer.squares
    }

    /// Says whether the weights are near enough to the truth to be worth updating exactly.
    pub(crate) fn trust_weights(&mut self, trusted: bool) {
        self.pricer.trust(trusted);
    }

    pub(crate) fn has_trusted_weights(&self) -> bool {
        self.pricer.is_trusted()
    }

    /// Shifts every cost whose reduced cost has the wrong sign, for the next run. Unlike a move to
    /// the other bound, that keeps a nearly feasible point as it is.
    pub(super) fn shift_to_feasibility(
        &mut self,
        tableau: &mut Tableau,
        tolerance: f64,
        options: &Options,
    ) {
        for variable in 0..tableau.variables.len() {
            let freedom = tableau.variables.freedom[variable];
            if freedom.gain(tableau.reduced_costs[variable]) > tolerance {
                self.shifts.mend(tableau, variable, options);
            }
        }
    }

    /// Runs phase 2 from the tableau's values and reduced costs, which must be up to date. The
    /// costs are the true ones again when it returns, unless it ran out of work and so may be resumed.
    /// If costs [were shifted](Self::was_shifted), `Optimal` holds only for the shifted ones.
    pub(crate) fn run(
        &mut self,
        tableau: &mut Tableau,
        monitor: &mut Monitor<'_>,
        tolerances: Tolerances,
        budget: Budget,
    ) -> Result<Termination, SimplexHalt> {
        let mut run = Run::new(self, tableau, monitor, tolerances, budget);
        let end = loop {
            if let Some(end) = run.iterate().transpose() {
                break end;
            }
        };
        if end != Err(SimplexHalt::OutOfWork) {
            self.was_shifted = self.shifts.remove(&mut tableau.variables.costs);
        }
        tableau.feasible = end == Ok(Termination::Optimal);
        end
    }

    /// The multipliers, by row, that prove the last run's infeasibility: no variable can bring the
    /// leaving one to its bound, so they are its row of B⁻¹.
    pub(crate) fn farkas(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let sign = self.excess.signum();
        let entries = self.inverse_row.result.iter();
        entries.map(move |(row, entry)| (row, sign * entry))
    }
}

/// Whether every reduced cost of the wrong sign belongs to a variable with another bound to go to.
pub(super) fn is_dual_feasible_after_flips(tableau: &Tableau, tolerance: f64) -> bool {
    let variables = &tableau.variables;
    let mut reduced_costs = tableau.reduced_costs.iter().enumerate();
    reduced_costs.all(|(variable, &reduced_cost)| {
        variables.freedom[variable].gain(reduced_cost) <= tolerance
            || variables.room(variable, -reduced_cost) <= FAR_BOUND
    })
}

impl<'a, 'options> Run<'a, 'options> {
    fn new(
        dual: &'a mut Dual,
        tableau: &'a mut Tableau,
        monitor: &'a mut Monitor<'options>,
        tolerances: Tolerances,
        mut budget: Budget,
    ) -> Self {
        budget.iterations = budget.iterations.saturating_add(monitor.stats.iterations);
        let mut patience = PERTURBED_PATIENCE;
        if !monitor.options.perturbation {
            (budget.perturb_after, patience) = (u64::MAX, PARAMETRIC_PATIENCE);
        }
        let mut stall_detector = StallDetector::new(tableau.variables.len(), patience);
        stall_detector.restart(monitor.stats.iterations);
        dual.pricer.begin(tolerances.primal);
        let mut run = Self {
            dual,
            tableau,
            monitor,
            tolerances,
            budget,
            stall_detector,
            stall: 0,
            has_rejected: false,
            accept_small_pivots: false,
            setbacks: 0,
            doubts: 0,
            pivots: 0,
        };
        run.make_dual_feasible();
        run
    }

    /// Choose the row, solve for it, ratio test, solve for the column, pivot. Returns the end, once
    /// there is one.
    fn iterate(&mut self) -> Result<Option<Termination>, SimplexHalt> {
        if self.tableau.needs_refactorization() {
            self.refresh()?;
        }
        self.dual.pricer.sample_if_due(self.tableau, self.monitor);
        let Some((position, theta)) = self.dual.pricer.choose() else {
            return Ok(self.conclude());
        };
        if self.dual.objective > self.budget.cutoff {
            return Ok(Some(Termination::Cutoff));
        } else if self.monitor.stats.iterations >= self.budget.iterations {
            return Ok(Some(Termination::OutOfIterations));
        }
        self.monitor.permit()?;
        if self.stall >= self.budget.perturb_after {
            self.perturb();
        }
        let (dual, tableau) = (&mut *self.dual, &mut *self.tableau);
        let basic = tableau.basics[position];
        let (leaves_at, bound) = if basic.value < basic.lower {
            (Status::Lower, basic.lower)
        } else {
            (Status::Upper, basic.upper)
        };
        dual.excess = basic.value - bound;

        let unit = std::iter::once((position, 1.0));
        tableau.factor.btran(unit, &mut dual.inverse_row);
        let (inverse_row, stats) = (&dual.inverse_row.result, &mut self.monitor.stats);
        if !dual.pricer.confirm(tableau, position, inverse_row, stats) {
            return Ok(None);
        }
        tableau.multiply(inverse_row, &mut dual.pivot_row);
        let row = &dual.pivot_row.entries;
        let Some((entering, step)) =
            dual.ratio_test
                .run(tableau, row, dual.excess, self.tolerances)
        else {
            // Fresh factors that keep finding a way on are no better than the updated ones.
            if self.budget.careful && tableau.factor.updates() > 0 && self.doubts < MOST_DOUBTS {
                self.doubts += 1;
                return self.refresh().map(|()| None);
            }
            return Ok(Some(Termination::Infeasible));
        };
        (dual.pricer).solve_column(tableau, entering, &dual.inverse_row.result);
        let pivot = Pivot {
            entering,
            position,
            element: tableau.column.result.get(position),
            leaves_at,
        };
        if self.is_sound(&pivot)? {
            self.pivot(&pivot, bound, step, theta);
        }
        Ok(None)
    }

    /// With no candidate left, ends the run unless rejected rows are waiting.
    fn conclude(&mut self) -> Option<Termination> {
        if !std::mem::take(&mut self.has_rejected) {
            return Some(Termination::Optimal);
        }
        self.accept_small_pivots = true;
        let stats = &mut self.monitor.stats;
        self.dual.pricer.rescore_all(self.tableau, stats);
        None
    }

    /// Whether to take the pivot. If not, the factors are renewed or its row is rejected for now.
    fn is_sound(&mut self, pivot: &Pivot) -> Result<bool, SimplexHalt> {
        let from_row = self.dual.pivot_row.entry(pivot.entering);
        let mismatch = ((from_row - pivot.element) / from_row).abs();
        let accurate = mismatch <= PIVOT_MISMATCH;
        if accurate && pivot.element.abs() >= PIVOT_SMALL {
            return Ok(true);
        }
        self.doubts += u64::from(!accurate || self.accept_small_pivots);
        if self.doubts > MOST_DOUBTS + self.pivots / PIVOTS_PER_DOUBT {
            return Err(SimplexHalt::Trouble(
                "the pivots kept losing their accuracy",
            ));
        } else if accurate && self.accept_small_pivots {
            return Ok(true);
        }
        self.monitor.stats.recoveries += u64::from(!accurate);
        if !accurate && self.tableau.factor.updates() > 0 {
            self.refresh()?;
        } else if !self.accept_small_pivots {
            if !accurate {
                self.tableau.factor.become_strict();
            }
            self.dual.pricer.reject(pivot.position);
            self.has_rejected = true;
        } else if mismatch < 0.5 {
            return Ok(true);
        } else {
            return Err(SimplexHalt::Trouble("no pivot could be told from zero"));
        }
        Ok(false)
    }

    fn pivot(&mut self, pivot: &Pivot, bound: f64, step: f64, theta: f64) {
        let (dual, tableau) = (&mut *self.dual, &mut *self.tableau);
        let flips = dual.ratio_test.flips();
        let share = if dual.shifts.is_perturbed() {
            PERTURBED_PROGRESS
        } else {
            1.0
        };
        let blocked =
            flips.is_empty() && step * pivot.element.abs().max(1.0) <= share * self.tolerances.dual;
        if step == 0.0 {
            // A reduced cost that is wrong within the tolerance must not turn the step around.
            tableau.reduced_costs[pivot.entering] = 0.0;
        }
        dual.moved.clear();
        if !flips.is_empty() {
            for &(variable, _) in flips {
                let variable = variable as usize;
                let range = tableau.variables.upper[variable] - tableau.variables.lower[variable];
                dual.objective += tableau.reduced_costs[variable].abs() * range.min(FAR_BOUND);
            }
            dual.moved.extend_from_slice(tableau.flip_all(flips));
        }
        let change = (tableau.basics[pivot.position].value - bound) / pivot.element;
        dual.objective += tableau.reduced_costs[pivot.entering] * change;
        tableau.shift(pivot.entering, change);
        tableau.basics[pivot.position].value = bound;

        let stats = &mut self.monitor.stats;
        stats.parametric_pivots += u64::from(dual.pricer.is_carried());
        let inverse_row = &dual.inverse_row;
        let solved = (dual.pricer).before_pivot(tableau, pivot, blocked);
        tableau.update_reduced_costs(pivot, &dual.pivot_row.entries);
        tableau.swap_basic(pivot, tableau.variables.costs[pivot.entering]);
        (tableau.factor).update(pivot.position, pivot.element, &tableau.column, inverse_row);
        dual.pricer.after_pivot(tableau, &dual.moved, stats);

        let solved =
            solved + inverse_row.result.len() + tableau.column.result.len() + dual.moved.len();
        let row = dual.pivot_row.work + 8 * dual.pivot_row.entries.len() + 50 * flips.len();
        let scans = (tableau.variables.len() + 4 * tableau.rows()) / 32;
        self.monitor.work +=
            (500 + scans + solved * tableau.factor.work_per_nonzero() + row) as u64;
        self.pivots += 1;
        self.stall = if blocked { self.stall + 1 } else { 0 };
        self.accept_small_pivots = false;
        self.monitor.record(Iteration {
            phase: Phase::Dual,
            blocked,
            theta: Some(theta),
            objective: dual.objective,
            infeasibility: 0.0,
        });
    }

    fn perturb(&mut self) {
        if !self.dual.shifts.is_perturbed() {
            self.dual.shifts.perturb(self.tableau);
            self.monitor.work += 4 * self.tableau.variables.len() as u64;
        }
    }

    /// Factorises the basis and computes everything that the iterations only update.
    fn refresh(&mut self) -> Result<(), SimplexHalt> {
        if self.tableau.refactorize(self.monitor)? {
            self.tableau.factor.become_strict();
            self.dual.pricer.redraw();
            self.setbacks += 1;
        }
        self.dual.pricer.request_sampling();
        self.tableau.price_objective();
        self.make_dual_feasible();
        let (objective, iterations) = (self.dual.objective, self.monitor.stats.iterations);
        if self.setbacks > MOST_SETBACKS || self.stall_detector.is_thrashing(iterations, false) {
            Err(SimplexHalt::Trouble("the basis kept losing its accuracy"))
        } else if !objective.is_finite() {
            Err(SimplexHalt::Trouble("the values overflowed"))
        } else if self.stall_detector.is_stalled(-objective, iterations) {
            Err(SimplexHalt::Trouble(
                "rounding kept the objective from improving",
            ))
        } else {
            Ok(())
        }
    }

    /// Moves each variable whose reduced cost has the wrong sign to its other bound, or shifts its
    /// cost if it has none. Then scores every row.
    fn make_dual_feasible(&mut self) {
        let (dual, tableau) = (&mut *self.dual, &mut *self.tableau);
        if tableau.dual_infeasibility() > self.tolerances.dual {
            let mut flips = Vec::new();
            for variable in 0..tableau.variables.len() {
                let reduced_cost = tableau.reduced_costs[variable];
                if tableau.variables.freedom[variable].gain(reduced_cost) <= self.tolerances.dual {
                } else if tableau.variables.room(variable, -reduced_cost) <= FAR_BOUND {
                    flips.push((variable as u32, Status::towards(-reduced_cost)));
                } else {
                    dual.shifts.mend(tableau, variable, self.monitor.options);
                }
            }
            if !flips.is_empty() {
                tableau.flip_all(&flips);
                dual.pricer.redraw();
            }
        }
        dual.objective = tableau.objective() - dual.shifts.offset();
        dual.pricer.rescore_all(tableau, &mut self.monitor.stats);
        self.has_rejected = false;
        self.monitor.work += (tableau.variables.len() + 2 * tableau.rows()) as u64;
    }
}
