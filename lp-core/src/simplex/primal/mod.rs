//! The bounded-variable primal simplex method, both phases in one loop.

mod phase;
mod pricer;
mod ratio;
mod repricing;
#[cfg(test)]
mod tests;
mod weights;

use super::breakpoints::Breakpoints;
use super::stall::{PARAMETRIC_PATIENCE, StallDetector};
use super::state::{Pivot, Tableau};
use super::{SimplexHalt, SimplexProof};
use crate::control::{Iteration, LimitReason, Monitor, Phase};
use crate::problem::Status;
use crate::problem::tolerance::{DRIFT, PIVOT_MISMATCH, PIVOT_SMALL, Tolerances};
use phase::PhaseCosts;
use pricer::Pricer;
use ratio::{Stop, ratio_test};

/// How often one run may be thrown back, by a singular basis or by losing feasibility.
const MOST_SETBACKS: u32 = 60;

/// The chosen column.
#[derive(Clone, Copy, Debug)]
struct Entering {
    variable: usize,
    /// +1 if it rises, −1 if it falls.
    direction: f64,
    theta: f64,
}

struct Primal<'a, 'options> {
    tableau: &'a mut Tableau,
    monitor: &'a mut Monitor<'options>,
    tolerances: Tolerances,
    costs: PhaseCosts,
    pricer: Pricer,
    points: Breakpoints,
    stall_detector: StallDetector,
    /// Whether the values and reduced costs were computed since the last step.
    fresh: bool,
    /// Whether a candidate has been passed over for its pivot since the last refresh.
    has_rejected: bool,
    /// Whether only such candidates are left, so that one must be taken.
    accept_small_pivots: bool,
    setbacks: u32,
    /// For reports.
    objective: f64,
    infeasibility: f64,
}

/// Runs from the tableau's basis, whose values must be fresh, until the problem is decided.
pub(crate) fn run(
    tableau: &mut Tableau,
    monitor: &mut Monitor<'_>,
    tolerances: Tolerances,
    pause_after: Option<u64>,
) -> Result<SimplexProof, SimplexHalt> {
    let mut costs = PhaseCosts::new(tableau.rows());
    costs.reset(tableau, tolerances.primal, tolerances.primal);
    if costs.phase() == Phase::Optimality && tableau.dual_infeasibility() <= tolerances.dual {
        tableau.feasible = true;
        return Ok(SimplexProof::Optimal);
    }
    let mut primal = Primal::new(tableau, monitor, tolerances, costs);
    let ending = loop {
        if let Some(ending) = primal.iterate().transpose() {
            break ending;
        }
        if primal.monitor.has_just_progressed()
            && pause_after.is_some_and(|after| primal.monitor.stats.iterations >= after)
        {
            break Err(SimplexHalt::Paused);
        }
    };
    primal.tableau.feasible = primal.costs.phase() == Phase::Optimality;
    primal.pricer.report(&mut primal.monitor.stats);
    ending
}

impl<'a, 'options> Primal<'a, 'options> {
    fn new(
        tableau: &'a mut Tableau,
        monitor: &'a mut Monitor<'options>,
        tolerances: Tolerances,
        costs: PhaseCosts,
    ) -> Self {
        let pricer = Pricer::new(tableau, monitor.options, tolerances.dual);
        let patience = if pricer.is_parametric() {
            PARAMETRIC_PATIENCE
        } else {
            1.0
        };
        Self {
            stall_detector: StallDetector::new(tableau.variables.len(), patience),
            objective: tableau.objective(),
            infeasibility: costs.infeasibility(&tableau.basics),
            tableau,
            monitor,
            tolerances,
            costs,
            pricer,
            points: Breakpoints::default(),
            fresh: true,
            has_rejected: false,
            accept_small_pivots: false,
            setbacks: 0,
        }
    }

    /// Price, solve for the column, ratio test, pivot. Returns the ending, once there is one.
    fn iterate(&mut self) -> Result<Option<SimplexProof>, SimplexHalt> {
        if self.tableau.needs_refactorization() {
            self.refresh()?;
        }
        let Some((variable, theta)) = self.pricer.choose() else {
            return self.conclude();
        };
        self.monitor.permit()?;
        self.tableau.solve_column(variable);
        let Some(direction) = self.confirm(variable) else {
            return Ok(None);
        };
        let entering = Entering {
            variable,
            direction,
            theta,
        };

        let sides = (self.costs.phase() == Phase::Feasibility).then(|| self.costs.sides());
        match ratio_test(
            self.tableau,
            &entering,
            sides,
            self.tolerances.primal,
            &mut self.points,
        ) {
            Stop::Pivot(step, pivot) => self.pivot(&entering, step, &pivot)?,
            Stop::Flip(step) => self.flip(&entering, step),
            Stop::Never if !self.fresh => self.refresh()?,
            // Phase 1 is bounded, so its gain came from entries too small to pivot on.
            Stop::Never if sides.is_some() => self.pricer.reject(variable),
            Stop::Never => {
                return Ok(Some(SimplexProof::Unbounded(
                    self.tableau.ray(variable, direction),
                )));
            }
        }
        Ok(None)
    }

    /// With no candidate left, ends the run if its numbers can be trusted.
    fn conclude(&mut self) -> Result<Option<SimplexProof>, SimplexHalt> {
        if !self.fresh
            && !self.has_rejected
            && self.costs.phase() == Phase::Optimality
            && self.tableau.factor.has_few_updates()
        {
            return Ok(Some(SimplexProof::Optimal));
        } else if !self.fresh {
            self.refresh()?;
        } else if self.has_rejected && !self.accept_small_pivots {
            self.accept_small_pivots = true;
            self.pricer.rescore_all(self.tableau);
        } else if self.costs.phase() == Phase::Optimality {
            return Ok(Some(SimplexProof::Optimal));
        } else {
            return Ok(Some(SimplexProof::Infeasible(self.tableau.vertex().duals)));
        }
        Ok(None)
    }

    /// Takes the reduced cost from the solved column, which is more accurate than the updated
    /// one. Returns the direction to move in, unless the variable is no candidate after all.
    fn confirm(&mut self, variable: usize) -> Option<f64> {
        let tableau = &mut *self.tableau;
        let basic_cost: f64 = tableau
            .column
            .result
            .iter()
            .map(|(position, entry)| tableau.basics[position].cost * entry)
            .sum();
        let reduced_cost = self.costs.weight() * tableau.variables.costs[variable] - basic_cost;
        let believed = std::mem::replace(&mut tableau.reduced_costs[variable], reduced_cost);
        if reduced_cost * believed.signum() > self.tolerances.dual {
            return Some(-believed.signum());
        }
        self.pricer.rescore(tableau, variable);
        None
    }

    fn flip(&mut self, entering: &Entering, step: f64) {
        let &Entering {
            variable,
            direction,
            ..
        } = entering;
        let blocked = step <= self.tolerances.primal;
        self.advance(entering, step);
        self.pricer.before_flip(self.tableau, variable, blocked);
        self.tableau
            .variables
            .place(variable, Status::towards(direction));
        self.pricer.after_flip(self.tableau, variable);
        self.finish(entering, blocked, None);
    }

    fn pivot(&mut self, entering: &Entering, step: f64, pivot: &Pivot) -> Result<(), SimplexHalt> {
        if pivot.element.abs() < PIVOT_SMALL && !self.accept_small_pivots {
            self.reject(pivot.entering);
            return Ok(());
        }
        self.pricer.measure(self.tableau, pivot.entering);
        self.tableau
            .solve_row(pivot.position, self.pricer.weights.projection());
        if self.tableau.mismatch(pivot) > PIVOT_MISMATCH {
            self.monitor.stats.recoveries += 1;
            if self.tableau.factor.updates() > 0 {
                return self.refresh();
            } else if !self.accept_small_pivots {
                self.tableau.factor.become_strict();
                self.reject(pivot.entering);
                return Ok(());
            }
        }

        let leaving = self.tableau.basis[pivot.position] as usize;
        let was_feasible = self.costs.sides()[pivot.position] == 0;
        let blocked = was_feasible && step * pivot.element.abs().max(1.0) <= self.tolerances.primal;
        let weight = self.costs.weight();
        self.advance(entering, step);
        self.pricer
            .before_pivot(self.tableau, pivot, blocked, weight);
        self.tableau
            .exchange(pivot, weight * self.tableau.variables.costs[pivot.entering]);
        let work = self.tableau.pivot_work();
        self.monitor.work += work[0];
        self.pricer.weights.charge(work);
        self.pricer.after_pivot(self.tableau, leaving, weight);
        self.finish(entering, blocked, Some((pivot.position, leaving)));
        self.pricer.restart_if_strayed(self.tableau);
        Ok(())
    }

    fn reject(&mut self, variable: usize) {
        self.pricer.reject(variable);
        self.has_rejected = true;
    }

    /// Moves along the edge.
    fn advance(&mut self, entering: &Entering, step: f64) {
        let (tableau, change) = (&mut *self.tableau, entering.direction * step);
        if self.monitor.is_watched() && step > 0.0 {
            let costs = &tableau.variables.costs;
            self.objective += change * costs[entering.variable];
            for (position, entry) in tableau.column.result.iter() {
                let mut basic = tableau.basics[position];
                self.objective -= change * entry * costs[tableau.basis[position] as usize];
                self.infeasibility -= basic.violation().max(0.0);
                basic.value -= change * entry;
                self.infeasibility += basic.violation().max(0.0);
            }
        }
        tableau.shift(entering.variable, change);
    }

    /// Reports the iteration, and lets the phase 1 costs follow it. `left` is the position and
    /// variable that left the basis.
    fn finish(&mut self, entering: &Entering, blocked: bool, left: Option<(usize, usize)>) {
        (self.fresh, self.accept_small_pivots) = (false, false);
        let phase = self.costs.phase();
        self.monitor.record(Iteration {
            phase,
            blocked,
            theta: self.pricer.is_parametric().then_some(entering.theta),
            objective: self.objective,
            infeasibility: if phase == Phase::Feasibility {
                self.infeasibility.max(0.0)
            } else {
                0.0
            },
        });
        if phase == Phase::Optimality || blocked {
            return;
        }
        let released = left.map(|(position, leaving)| (leaving, self.costs.release(position)));
        self.costs.follow_step(self.tableau, self.tolerances.primal);
        if self.costs.phase() == Phase::Optimality {
            return self.reprice(true);
        }
        if let Some((leaving, cost)) = released.filter(|&(_, cost)| cost != 0.0) {
            self.tableau.reduced_costs[leaving] -= cost;
            self.pricer.redraw(self.tableau);
            self.pricer.rescore(self.tableau, leaving);
        }
        if !self.costs.changes().is_empty() {
            self.tableau.change_basic_costs(self.costs.changes());
            self.pricer.redraw(self.tableau);
            self.pricer.rescore_row(self.tableau);
        }
    }

    /// Factorises the basis and computes everything that the iterations only update.
    fn refresh(&mut self) -> Result<(), SimplexHalt> {
        let (phase, repaired) = (self.costs.phase(), self.tableau.refactorize(self.monitor)?);
        if repaired {
            self.tableau.factor.become_strict();
            self.pricer.weights.restart(&self.tableau.variables.freedom);
        }
        self.reprice(repaired);
        (self.fresh, self.has_rejected) = (true, false);

        self.setbacks += u32::from(
            repaired || (phase, self.costs.phase()) == (Phase::Optimality, Phase::Feasibility),
        );
        if self.setbacks > MOST_SETBACKS {
            return Err(SimplexHalt::Trouble("the basis kept losing its accuracy"));
        }
        (self.objective, self.infeasibility) = (
            self.tableau.objective(),
            self.costs.infeasibility(&self.tableau.basics),
        );
        let measure = self.infeasibility + self.costs.weight() * self.objective;
        if !measure.is_finite() {
            return Err(SimplexHalt::Trouble("the values overflowed"));
        }
        // A rule with no safeguard may be idle because it cycles, which is reported as a stall.
        let is_idle = self.pricer.is_parametric() && self.stall_detector.is_idle(measure);
        if self
            .stall_detector
            .is_thrashing(self.monitor.stats.iterations, is_idle)
        {
            return Err(SimplexHalt::Trouble("the basis kept losing its accuracy"));
        }
        match self
            .stall_detector
            .is_stalled(measure, self.monitor.stats.iterations)
        {
            false => Ok(()),
            true if self.pricer.is_parametric() => Err(SimplexHalt::Trouble(
                "rounding kept the objective from improving",
            )),
            true => Err(SimplexHalt::Limit(LimitReason::Stall)),
        }
    }

    /// Computes the reduced costs and scores afresh. `new_costs` says that the cost row is known
    /// to differ from the one d̄ was drawn for.
    fn reprice(&mut self, new_costs: bool) {
        let (phase, tolerance) = (self.costs.phase(), self.tolerances.primal);
        if self.costs.reset(self.tableau, tolerance, DRIFT * tolerance) || new_costs {
            self.pricer.redraw(self.tableau);
        }
        if new_costs || phase != self.costs.phase() {
            self.stall_detector.restart(self.monitor.stats.iterations);
        }
        self.pricer.rescore_all(self.tableau);
    }
}
