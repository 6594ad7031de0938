//! The choice of the entering column, under any of the four rules.
//!
//! Every rule enters the largest |c̄ⱼ| / |d̄ⱼ| among the variables that improve the objective. Fresh
//! from a draw, |d̄ⱼ| = wⱼ(1 + εⱼ). The parametric rules then carry d̄ through pivots as a second
//! cost row; the baselines have no ε and never do.

use super::repricing::Repricing;
use super::weights::Weights;
use crate::control::{Options, Rule, Stats};
use crate::simplex::pricing::{Candidates, NARROW_SPREAD, Schedule, jitters};
use crate::simplex::state::{Freedom, Pivot, Tableau};
use crate::sparse::{RhsPair, kept_if, vectorized};

#[derive(Clone, Debug)]
pub(super) struct Pricer {
    rule: Rule,
    tolerance: f64,
    /// θ² for each candidate.
    candidates: Candidates,
    pub(super) weights: Weights,
    /// (1 + εⱼ)².
    jitter: Vec<f64>,
    /// d̄, or zero for an entry that no pivot has touched since the draw. Such an entry is still
    /// what its weight gives, so a draw costs only as much as the touches before it.
    second_costs: Vec<f64>,
    touched: Vec<u32>,
    schedule: Schedule,
    repricing: Option<Repricing>,
    /// Whether the pivot under way ends in a draw.
    drawing: bool,
    /// Whether d̄ has been carried through a pivot, so that the parametric rule proper chooses.
    carried: bool,
    /// Whether the weights should start again at the next draw.
    strayed: bool,
    parametric_pivots: u64,
    redraws: u64,
    repairs: u64,
}

impl Pricer {
    pub(super) fn new(tableau: &Tableau, options: &Options, tolerance: f64) -> Self {
        let count = tableau.variables.len();
        let spread = match options.rule {
            Rule::Parametric => NARROW_SPREAD,
            Rule::Parametric1988 => 1.0,
            Rule::Dantzig | Rule::SteepestEdge => 0.0,
        };
        let mut pricer = Self {
            rule: options.rule,
            tolerance,
            candidates: Candidates::new(count),
            weights: Weights::new(tableau, options),
            jitter: jitters(spread, options.seed).take(count).collect(),
            second_costs: vec![0.0; count],
            touched: Vec::new(),
            schedule: Schedule::default(),
            repricing: Repricing::new(options),
            drawing: false,
            carried: false,
            strayed: false,
            parametric_pivots: 0,
            redraws: 0,
            repairs: 0,
        };
        pricer.redraw(tableau);
        pricer.rescore_all(tableau);
        pricer
    }

    pub(super) fn is_parametric(&self) -> bool {
        matches!(self.rule, Rule::Parametric | Rule::Parametric1988)
    }

    /// The entering variable and its θ, or `None` at an optimum.
    pub(super) fn choose(&mut self) -> Option<(usize, f64)> {
        self.candidates
            .best()
            .map(|(variable, score)| (variable, score.sqrt()))
    }

    /// Passes over a variable until it is next scored.
    pub(super) fn reject(&mut self, variable: usize) {
        self.candidates.set(variable, 0.0);
    }

    /// d̄ⱼ. A drawn entry has the sign that makes moving the variable look dear.
    pub(super) fn second_cost(&self, tableau: &Tableau, variable: usize) -> f64 {
        if self.second_costs[variable] != 0.0 {
            return self.second_costs[variable];
        }
        let size = (self.weights.squares[variable] * self.jitter[variable]).sqrt();
        match tableau.variables.freedom[variable] {
            Freedom::Down => -size,
            Freedom::Both => size.copysign(-tableau.reduced_costs[variable]),
            _ => size,
        }
    }

    #[inline(always)]
    fn set_second_cost(&mut self, variable: usize, value: f64) {
        if std::mem::replace(&mut self.second_costs[variable], value) == 0.0 {
            self.touched.push(variable as u32);
        }
    }

    /// Scores a variable whose d̄ⱼ is as drawn.
    #[inline(always)]
    fn score_drawn(&mut self, tableau: &Tableau, variable: usize) {
        let gain = tableau.variables.freedom[variable].gain(tableau.reduced_costs[variable]);
        self.candidates.set(
            variable,
            drawn_score(
                gain,
                self.weights.squares[variable] * self.jitter[variable],
                self.tolerance,
            ),
        );
    }

    #[inline(always)]
    pub(super) fn rescore(&mut self, tableau: &Tableau, variable: usize) {
        let (reduced_cost, second_cost) =
            (tableau.reduced_costs[variable], self.second_costs[variable]);
        if second_cost == 0.0 {
            return self.score_drawn(tableau, variable);
        }
        let candidate = tableau.variables.freedom[variable].gain(reduced_cost) > self.tolerance;
        let theta = -reduced_cost / second_cost;
        if candidate & (theta <= 0.0) {
            // Rounding has broken the invariant, or a free variable now wants to go the other way.
            self.second_costs[variable] = 0.0;
            self.repairs += 1;
            return self.score_drawn(tableau, variable);
        }
        self.candidates
            .set(variable, f64::from(u8::from(candidate)) * theta * theta);
    }

    pub(super) fn rescore_all(&mut self, tableau: &Tableau) {
        (0..tableau.variables.len()).for_each(|variable| self.rescore(tableau, variable));
    }

    /// Scores the variables in the tableau's `pivot_row`.
    pub(super) fn rescore_row(&mut self, tableau: &Tableau) {
        let variables = tableau
            .pivot_row
            .entries
            .indices()
            .iter()
            .map(|&variable| variable as usize);
        vectorized(
            #[inline(always)]
            || {
                if self.touched.is_empty() {
                    let (squares, jitter) = (&self.weights.squares[..], &self.jitter[..]);
                    let (freedom, reduced_costs) =
                        (&tableau.variables.freedom[..], &tableau.reduced_costs[..]);
                    self.candidates.set_all(variables.map(
                        #[inline(always)]
                        |variable| {
                            let gain = freedom[variable].gain(reduced_costs[variable]);
                            (
                                variable,
                                drawn_score(
                                    gain,
                                    squares[variable] * jitter[variable],
                                    self.tolerance,
                                ),
                            )
                        },
                    ));
                } else {
                    for variable in variables {
                        self.rescore(tableau, variable);
                    }
                }
            },
        );
    }

    /// Draws d̄ afresh from the current weights.
    pub(super) fn redraw(&mut self, tableau: &Tableau) {
        self.redraws += u64::from(self.is_parametric());
        self.carried = false;
        while let Some(variable) = self.touched.pop() {
            self.second_costs[variable as usize] = 0.0;
            self.score_drawn(tableau, variable as usize);
        }
        if let Some(repricing) = &mut self.repricing {
            repricing.forget();
        }
    }

    fn plan_draw(&mut self, blocked: bool) {
        self.drawing = match self.rule {
            Rule::Parametric => self.schedule.is_due(blocked),
            Rule::Parametric1988 => false,
            Rule::Dantzig | Rule::SteepestEdge => true,
        };
        self.parametric_pivots += u64::from(std::mem::replace(&mut self.carried, true));
    }

    /// Takes the entering variable's weight from its solved column.
    pub(super) fn measure(&mut self, tableau: &Tableau, entering: usize) {
        // The draw must keep the weight that gave this column its θ.
        if self.rule == Rule::Parametric {
            self.set_second_cost(entering, self.second_cost(tableau, entering));
        }
        self.strayed |= self.weights.measure(tableau, entering);
    }

    /// Starts the weights again if they have strayed, but only where a draw has just been made.
    pub(super) fn restart_if_strayed(&mut self, tableau: &Tableau) {
        if self.drawing && std::mem::take(&mut self.strayed) {
            self.weights.restart(&tableau.variables.freedom);
            self.rescore_all(tableau);
        }
    }

    /// Call before a variable moves to its other bound. Its d̄ⱼ keeps its sign through that.
    pub(super) fn before_flip(&mut self, tableau: &Tableau, variable: usize, blocked: bool) {
        self.plan_draw(blocked);
        self.set_second_cost(variable, self.second_cost(tableau, variable));
    }

    pub(super) fn after_flip(&mut self, tableau: &Tableau, variable: usize) {
        if self.drawing {
            self.redraw(tableau);
        }
        self.rescore(tableau, variable);
    }

    /// Call with the pivot row solved, before the basis changes.
    pub(super) fn before_pivot(
        &mut self,
        tableau: &mut Tableau,
        pivot: &Pivot,
        blocked: bool,
        weight: f64,
    ) {
        self.plan_draw(blocked);
        if let Some(mut repricing) = self.repricing.take() {
            repricing.before_pivot(tableau, pivot, weight, |tableau, variable| {
                self.second_cost(tableau, variable)
            });
            self.repricing = Some(repricing);
        } else if !self.drawing {
            // The paper's first way. Drawn entries are fixed here, while the weights are still the draw's.
            let step = self.second_cost(tableau, pivot.entering) / pivot.element;
            for (variable, RhsPair([entry, _])) in tableau.pivot_row.entries.iter() {
                self.set_second_cost(variable, self.second_cost(tableau, variable) - step * entry);
            }
            self.set_second_cost(tableau.basis[pivot.position] as usize, -step);
        }
        vectorized(
            #[inline(always)]
            || self.weights.update(tableau, pivot),
        );
    }

    /// Call once the basis has changed. `weight` is the objective's in the cost row.
    pub(super) fn after_pivot(&mut self, tableau: &mut Tableau, leaving: usize, weight: f64) {
        if let Some(mut repricing) = self.repricing.take() {
            repricing.after_pivot(tableau, weight, |variable, value| {
                self.set_second_cost(variable, value)
            });
            self.repricing = Some(repricing);
            return self.rescore_all(tableau);
        }
        if self.drawing {
            self.redraw(tableau);
        }
        self.rescore_row(tableau);
        self.rescore(tableau, leaving);
    }

    /// Moves its counts into `stats`.
    pub(super) fn report(&mut self, stats: &mut Stats) {
        stats.parametric_pivots += std::mem::take(&mut self.parametric_pivots);
        stats.redraws += std::mem::take(&mut self.redraws);
        stats.repairs += std::mem::take(&mut self.repairs);
    }
}

/// θ², given d̄ⱼ², or zero for a gain within the tolerance.
#[inline(always)]
fn drawn_score(gain: f64, second_cost_squared: f64, tolerance: f64) -> f64 {
    kept_if(gain > tolerance, gain * gain / second_cost_squared)
}
