//! The dual ratio test, which flips the boxed variables that a long step passes (Fourer, 1994).

use crate::problem::Status;
use crate::problem::tolerance::{DUAL_HARRIS_SHARE, PIVOT_ZERO, Tolerances};
use crate::simplex::breakpoints::Breakpoints;
use crate::simplex::state::Tableau;
use crate::sparse::Packed;

#[derive(Clone, Debug, Default)]
pub(super) struct RatioTest {
    points: Breakpoints,
    flips: Vec<(u32, Status)>,
}

impl RatioTest {
    /// The entering variable and the dual step, for a leaving variable that is `excess` above its
    /// bound. There is none if the variables cannot bring it there.
    pub(super) fn run(
        &mut self,
        tableau: &Tableau,
        pivot_row: &Packed,
        excess: f64,
        tolerances: Tolerances,
    ) -> Option<(usize, f64)> {
        let (variables, starts) = (&tableau.variables, &tableau.matrix.starts[..]);
        let (freedom, reduced_costs) = (&variables.freedom[..], &tableau.reduced_costs[..]);
        // The leaving variable need only come within the tolerance of its bound.
        let slope = excess.abs() - 0.5 * tolerances.primal;
        let allowance = DUAL_HARRIS_SHARE * tolerances.dual;
        self.points.begin(slope, f64::INFINITY, allowance);
        for (variable, entry) in pivot_row.iter() {
            let direction = 1.0_f64.copysign(entry * excess);
            let (distance, rate) = (direction * reduced_costs[variable], entry.abs());
            let helps = freedom[variable].can_go(direction);
            if helps & self.points.is_in_reach(distance, rate) && rate > PIVOT_ZERO {
                let tag = 2 * variable as u32 + u32::from(direction > 0.0);
                // Among ties, a short column upsets fewer basic values and keeps the factors sparse.
                let appeal = 1.0 / (starts[variable + 1] - starts[variable]) as f32;
                let loss = rate * variables.room(variable, direction);
                self.points.add(distance, rate, loss, appeal, tag);
            }
        }
        let furthest = Some(self.points.furthest_step()).filter(|step| step.is_finite())?;
        let point = self.points.choose(furthest)?;
        self.flips.clear();
        self.flips
            .extend(self.points.passed_by(point.step).map(|passed| {
                let rises = passed.tag % 2 == 1;
                (
                    passed.tag / 2,
                    if rises { Status::Upper } else { Status::Lower },
                )
            }));
        Some((point.tag as usize / 2, point.step))
    }

    /// The variables that the last step passes, and the bounds that they move to.
    pub(super) fn flips(&self) -> &[(u32, Status)] {
        &self.flips
    }
}
