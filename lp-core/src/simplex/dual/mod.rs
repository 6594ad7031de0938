//! The dual simplex method, for a basis that is optimal but no longer feasible.
//!
//! It only has to get close: whenever it meets trouble it stops, and the primal method, which can
//! start anywhere, goes on from its basis.

mod pricer;

use super::breakpoints::Breakpoints;
use super::monitor::{Iteration, Monitor, StallDetector};
use super::state::{Pivot, Tableau};
use super::{Ending, Halt};
use crate::control::Phase;
use crate::problem::Status;
use crate::problem::tolerance::{
    DRIFT, FAR_BOUND, PIVOT_MISMATCH, PIVOT_SMALL, PIVOT_ZERO, Tolerances,
};
use crate::sparse::RhsPair;
use pricer::RowPricer;

/// What one pass of the loop came to.
enum Pass {
    Continue,
    /// The numbers must be computed afresh before anything is concluded.
    Doubtful,
    Feasible,
    Infeasible(Vec<f64>),
}

struct Dual<'a, 'options> {
    tableau: &'a mut Tableau,
    monitor: &'a mut Monitor<'options>,
    tolerances: Tolerances,
    pricer: RowPricer,
    points: Breakpoints,
    flips: Vec<(u32, Status)>,
    moved: Vec<u32>,
    objective: f64,
}

/// Runs from the tableau's basis, whose values must be fresh, if it can be made dual feasible.
/// Returns the ending if it is sure of one. Otherwise it leaves the values fresh.
pub(super) fn run(
    tableau: &mut Tableau,
    monitor: &mut Monitor<'_>,
    tolerances: Tolerances,
) -> Result<Option<Ending>, Halt> {
    if !make_dual_feasible(tableau, DRIFT * tolerances.dual) {
        return Ok(None);
    }
    tableau.feasible = false;
    // Giving up only hands over to the primal method, so it comes early.
    let mut stall_detector = StallDetector::new(tableau.variables.len(), 0.4);
    let mut dual = Dual {
        pricer: RowPricer::new(tableau, monitor.options.seed, tolerances.primal),
        objective: 0.0,
        tableau,
        monitor,
        tolerances,
        points: Breakpoints::default(),
        flips: Vec::new(),
        moved: Vec::new(),
    };
    loop {
        dual.objective = dual.tableau.objective();
        if !dual.objective.is_finite()
            || stall_detector.is_stalled(-dual.objective, dual.monitor.stats.iterations)
        {
            return Ok(None);
        }
        for position in 0..dual.tableau.rows() {
            dual.pricer
                .rescore(dual.tableau, position, &mut dual.monitor.stats);
        }
        while !dual.tableau.needs_refactorization() {
            match dual.iterate()? {
                Pass::Continue => {}
                Pass::Doubtful if dual.tableau.factor.updates() > 0 => break,
                Pass::Feasible if dual.is_surely_optimal() => {
                    dual.tableau.feasible = true;
                    return Ok(Some(Ending::Optimal));
                }
                Pass::Doubtful | Pass::Feasible => {
                    return dual.tableau.refactorize(dual.monitor).map(|_| None);
                }
                Pass::Infeasible(multipliers) => return Ok(Some(Ending::Infeasible(multipliers))),
            }
        }
        if dual.tableau.refactorize(dual.monitor)? {
            return Ok(None);
        }
        dual.tableau.price_objective();
    }
}

/// Prices the objective, and moves variables whose reduced costs have the wrong sign to their
/// other bounds. Returns false, having moved nothing, if one of them has no other bound.
fn make_dual_feasible(tableau: &mut Tableau, tolerance: f64) -> bool {
    tableau.price_objective();
    let variables = &tableau.variables;
    let mut flips = Vec::new();
    for (variable, &reduced_cost) in tableau.reduced_costs.iter().enumerate() {
        if variables.freedom[variable].gain(reduced_cost) > tolerance {
            if variables.room(variable, -reduced_cost) > FAR_BOUND {
                return false;
            }
            flips.push((variable as u32, Status::towards(-reduced_cost)));
        }
    }
    if !flips.is_empty() {
        tableau.flip_all(&flips);
    }
    true
}

impl Dual<'_, '_> {
    /// Choose the row, solve for it, ratio test, solve for the column, pivot.
    fn iterate(&mut self) -> Result<Pass, Halt> {
        let Some((position, theta)) = self.pricer.choose() else {
            return Ok(Pass::Feasible);
        };
        self.monitor.permit()?;
        let basic = self.tableau.basics[position];
        let (leaves_at, bound) = if basic.value < basic.lower {
            (Status::Lower, basic.lower)
        } else {
            (Status::Upper, basic.upper)
        };
        let excess = basic.value - bound;

        self.tableau.solve_inverse_row(position, &[]);
        if !self
            .pricer
            .confirm(self.tableau, position, &mut self.monitor.stats)
        {
            return Ok(Pass::Continue);
        }
        self.tableau.price_inverse_row();
        let Some((entering, dual_step)) = self.ratio_test(excess) else {
            return Ok(self.infeasibility(excess));
        };
        self.tableau.solve_column(entering);
        let element = self
            .tableau
            .column
            .result
            .iter()
            .find(|&(other, _)| other == position)
            .map_or(0.0, |(_, entry)| entry);
        let pivot = Pivot {
            entering,
            position,
            element,
            leaves_at,
        };
        if element.abs() < PIVOT_SMALL || self.tableau.mismatch(&pivot) > PIVOT_MISMATCH {
            return Ok(Pass::Doubtful);
        }

        let blocked =
            self.flips.is_empty() && dual_step * element.abs().max(1.0) <= self.tolerances.dual;
        self.pivot(&pivot, bound, dual_step, blocked);
        let iteration = Iteration {
            phase: Phase::Dual,
            blocked,
            theta: Some(theta),
            objective: self.objective,
            infeasibility: 0.0,
        };
        self.monitor.record(iteration);
        Ok(Pass::Continue)
    }

    /// Whether a feasible basis came in so few pivots that its updated numbers can be trusted.
    fn is_surely_optimal(&self) -> bool {
        self.tableau.factor.has_few_updates()
            && self.tableau.dual_infeasibility() <= self.tolerances.dual
    }

    /// The bound-flipping ratio test, for a leaving variable that is `excess` above its bound.
    /// Returns the entering variable and the dual step, and lists the variables to flip.
    fn ratio_test(&mut self, excess: f64) -> Option<(usize, f64)> {
        let Tableau {
            matrix,
            variables,
            reduced_costs,
            pivot_row,
            ..
        } = &*self.tableau;
        // The leaving variable need only come within the tolerance of its bound.
        self.points.begin(
            excess.abs() - 0.5 * self.tolerances.primal,
            f64::INFINITY,
            self.tolerances.dual,
        );
        for (variable, RhsPair([entry, _])) in pivot_row.entries.iter() {
            let direction = 1.0_f64.copysign(entry * excess);
            let (distance, rate) = (direction * reduced_costs[variable], entry.abs());
            let helps = variables.freedom[variable].gain(-direction) > 0.0;
            if helps & self.points.is_in_reach(distance, rate) && rate > PIVOT_ZERO {
                let tag = 2 * variable as u32 + u32::from(direction > 0.0);
                // Among ties, a short column upsets fewer basic values and keeps the factors sparse.
                let appeal = 1.0 / matrix.line(variable).0.len() as f32;
                self.points.add(
                    distance,
                    rate,
                    rate * variables.room(variable, direction),
                    appeal,
                    tag,
                );
            }
        }
        let furthest = Some(self.points.furthest_step()).filter(|step| step.is_finite())?;
        let point = self.points.choose(furthest)?;
        self.flips.clear();
        let passed = self.points.passed_by(point.step);
        self.flips.extend(passed.map(|point| {
            (
                point.tag / 2,
                if point.tag % 2 == 1 {
                    Status::Upper
                } else {
                    Status::Lower
                },
            )
        }));
        Some((point.tag as usize / 2, point.step))
    }

    /// No variable can bring the leaving one to its bound, so its row of B⁻¹ is a certificate.
    fn infeasibility(&self, excess: f64) -> Pass {
        if self.tableau.factor.updates() > 0 {
            return Pass::Doubtful;
        }
        let mut multipliers = vec![0.0; self.tableau.rows()];
        for (row, RhsPair([entry, _])) in self.tableau.inverse_row.result.iter() {
            multipliers[row] = entry * excess.signum();
        }
        Pass::Infeasible(multipliers)
    }

    fn pivot(&mut self, pivot: &Pivot, bound: f64, dual_step: f64, blocked: bool) {
        let tableau = &mut *self.tableau;
        if dual_step == 0.0 {
            // A reduced cost that is wrong within the tolerance must not turn the step around.
            tableau.reduced_costs[pivot.entering] = 0.0;
        }
        self.moved.clear();
        if !self.flips.is_empty() {
            for &(variable, status) in &self.flips {
                let direction = if status == Status::Upper { 1.0 } else { -1.0 };
                self.objective += tableau.reduced_costs[variable as usize]
                    * direction
                    * tableau.variables.room(variable as usize, direction);
            }
            self.moved.extend_from_slice(tableau.flip_all(&self.flips));
        }
        let change = (tableau.basics[pivot.position].value - bound) / pivot.element;
        self.objective += tableau.reduced_costs[pivot.entering] * change;
        tableau.shift(pivot.entering, change);
        tableau.basics[pivot.position].value = bound;

        self.pricer.before_pivot(tableau, pivot, blocked);
        tableau.exchange(pivot, tableau.variables.costs[pivot.entering]);
        self.pricer.after_pivot(tableau, &mut self.monitor.stats);
        for &position in &self.moved {
            self.pricer
                .rescore(tableau, position as usize, &mut self.monitor.stats);
        }
    }
}
