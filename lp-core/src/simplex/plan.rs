//! Runs the primal and the dual method in turn on one tableau, until the problem is decided.

use super::dual::{self, Budget, Dual};
use super::{SimplexHalt, SimplexProof, SimplexRun, Tableau, Termination, primal};
use crate::control::Monitor;
use crate::problem::tolerance::{DRIFT, Tolerances};

/// Which method goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opening {
    /// The primal method, and no other.
    PrimalOnly,
    /// The primal method. The dual method removes what infeasibility it leaves.
    Primal,
    /// The dual method if the basis is dual feasible, and otherwise the primal method.
    DualIfSuited,
    /// The dual method, by way of its phase 1, from the basis of logicals.
    Dual,
    /// The dual method with costs shifted to suit the basis, which is near the optimum.
    ShiftedDual,
}

/// How to solve on a tableau. After a [`SimplexHalt`], the same plan goes on from where it stopped.
pub(super) struct Plan {
    pub(super) opening: Opening,
    /// The iteration count after which the primal method pauses at its next progress.
    pub(super) pause_after: Option<u64>,
    /// The dual method's weights, for as long as no other method has pivoted.
    dual: Option<Dual>,
}

impl Plan {
    pub(super) fn new(opening: Opening) -> Self {
        Self {
            opening,
            pause_after: None,
            dual: None,
        }
    }

    /// [`Self::decide`], with the vertex at which that ends.
    pub(super) fn solve(
        &mut self,
        tableau: &mut Tableau,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> SimplexRun {
        let ending = self.decide(tableau, tolerances, monitor);
        SimplexRun {
            rough: ending == Ok(SimplexProof::Optimal) && tableau.is_rough(tolerances),
            ending,
            vertex: tableau.vertex(),
            feasible: tableau.feasible,
        }
    }

    /// Runs the two methods in turn. An optimum counts only if it is still feasible with every
    /// variable off the basis exactly on its bound.
    pub(super) fn decide(
        &mut self,
        tableau: &mut Tableau,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> Result<SimplexProof, SimplexHalt> {
        const MOST_ROUNDS: usize = 8;
        tableau.refactorize(monitor)?;
        for _ in 0..MOST_ROUNDS {
            let use_dual = match self.opening {
                Opening::PrimalOnly | Opening::Primal => false,
                Opening::Dual => true,
                _ => self.dual.is_some() || tableau.primal_infeasibility() > tolerances.primal,
            };
            let mut ending = None;
            if use_dual {
                ending = self.run_dual(tableau, tolerances, monitor)?;
            }
            self.dual = None;
            self.open_with(Opening::Primal);
            let ending = match ending {
                Some(ending) => ending,
                None => primal::run(tableau, monitor, tolerances, self.pause_after)?,
            };
            if ending != SimplexProof::Optimal {
                return Ok(ending);
            }
            if tableau.variables.settle() {
                tableau.compute_values();
            }
            if tableau.primal_infeasibility() <= tolerances.primal {
                break;
            }
            self.open_with(Opening::DualIfSuited);
        }
        Ok(SimplexProof::Optimal)
    }

    /// After a halt, how many reduced costs the primal method, or values the dual method, has still
    /// to bring within their limits. `None` in primal phase 1.
    pub(super) fn infeasibilities(
        &self,
        tableau: &Tableau,
        tolerances: Tolerances,
    ) -> Option<usize> {
        if self.dual.is_some() {
            let violations = tableau.basics.iter().map(|basic| basic.violation());
            return Some(violations.filter(|&by| by > tolerances.primal).count());
        }
        let variables = tableau.variables.freedom.iter().zip(&tableau.reduced_costs);
        let gains = variables.map(|(freedom, &reduced_cost)| freedom.gain(reduced_cost));
        (tableau.feasible).then(|| gains.filter(|&gain| gain > tolerances.dual).count())
    }

    fn open_with(&mut self, opening: Opening) {
        if self.opening != Opening::PrimalOnly {
            self.opening = opening;
        }
    }

    /// Runs the dual method, and returns the ending if it is sure of one. Otherwise it leaves fresh
    /// values for the primal method to go on from.
    fn run_dual(
        &mut self,
        tableau: &mut Tableau,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<SimplexProof>, SimplexHalt> {
        tableau.price_objective();
        let suits = dual::is_dual_feasible_after_flips(tableau, DRIFT * tolerances.dual);
        let mut budget = Budget::UNLIMITED;
        match self.opening {
            Opening::DualIfSuited if !suits && self.dual.is_none() => return Ok(None),
            Opening::DualIfSuited => {}
            _ => budget.perturb_after = 0,
        }
        let is_cold = self.opening == Opening::Dual;
        let dual = self.dual.get_or_insert_with(|| {
            let mut dual = Dual::new(tableau, monitor.options.seed);
            // At the basis of logicals, the first weights are exact.
            dual.trust_weights(is_cold);
            dual
        });
        let mut phase1 = Ok(());
        if self.opening == Opening::ShiftedDual {
            dual.shift_to_feasibility(tableau, tolerances.dual, monitor.options);
        } else if !suits {
            phase1 = dual.run_phase1(tableau, monitor, tolerances, budget);
        }
        match phase1.and_then(|()| dual.run(tableau, monitor, tolerances, budget)) {
            Ok(Termination::Infeasible) => {
                let mut multipliers = vec![0.0; tableau.rows()];
                for (row, entry) in dual.farkas() {
                    multipliers[row] = entry;
                }
                Ok(Some(SimplexProof::Infeasible(multipliers)))
            }
            Ok(_)
                if !dual.was_shifted
                    && tableau.factor.has_few_updates()
                    && tableau.dual_infeasibility() <= tolerances.dual =>
            {
                Ok(Some(SimplexProof::Optimal))
            }
            Ok(_) if tableau.factor.has_few_updates() => {
                tableau.compute_values();
                Ok(None)
            }
            // A cold solve has a better basis for the primal method than this nearly singular one.
            Err(trouble @ SimplexHalt::Trouble(_)) if is_cold => Err(trouble),
            Ok(_) | Err(SimplexHalt::Trouble(_)) => tableau.refactorize(monitor).map(|_| None),
            Err(halt) => Err(halt),
        }
    }
}
