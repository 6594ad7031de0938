//! The paper's second and third ways to update d̄ (section 3). Both price every column afresh
//! after each pivot and make no use of the pivot row.

use crate::control::{Options, Rule, UpdateScheme};
use crate::simplex::state::{Pivot, Tableau};
use crate::sparse::dot;

#[derive(Clone, Debug, Default)]
pub(super) struct Repricing {
    scheme: UpdateScheme,
    /// d̄ₛ / c̄ₛ for the pivot under way: the paper's μ/λ.
    ratio: f64,
    /// The second way: d̄ before the pivot. The third: d, as it was drawn. Empty after a draw.
    second_costs: Vec<f64>,
    /// The second way: c̄ before the pivot. The third: π before the pivot.
    before: Vec<f64>,
    /// σ, by row.
    multipliers: Vec<f64>,
}

impl Repricing {
    /// `None` unless the options ask for one of these two ways.
    pub(super) fn new(options: &Options) -> Option<Self> {
        let wanted =
            options.rule == Rule::Parametric1988 && options.update_scheme != UpdateScheme::PivotRow;
        wanted.then(|| Self {
            scheme: options.update_scheme,
            ..Self::default()
        })
    }

    pub(super) fn forget(&mut self) {
        self.second_costs.clear();
    }

    pub(super) fn before_pivot(
        &mut self,
        tableau: &mut Tableau,
        pivot: &Pivot,
        weight: f64,
        second_cost: impl Fn(&Tableau, usize) -> f64,
    ) {
        self.ratio = second_cost(tableau, pivot.entering) / tableau.reduced_costs[pivot.entering];
        if self.scheme == UpdateScheme::ReducedCosts || self.second_costs.is_empty() {
            let freedom = tableau.variables.freedom.iter().enumerate();
            self.second_costs.clear();
            self.second_costs.extend(freedom.map(|(variable, freedom)| {
                if freedom.can_move() {
                    second_cost(tableau, variable)
                } else {
                    0.0
                }
            }));
            self.multipliers.clear();
            self.multipliers.resize(tableau.rows(), 0.0);
        }
        self.before.clear();
        if self.scheme == UpdateScheme::ReducedCosts {
            self.before.extend_from_slice(&tableau.reduced_costs);
        } else {
            tableau.price(weight);
            self.before.extend_from_slice(tableau.prices());
        }
    }

    /// Gives `set` the new d̄ⱼ of every variable that can move.
    pub(super) fn after_pivot(
        &mut self,
        tableau: &mut Tableau,
        weight: f64,
        mut set: impl FnMut(usize, f64),
    ) {
        tableau.price(weight);
        let movable = (0..tableau.variables.len())
            .filter(|&variable| tableau.variables.freedom[variable].can_move());
        if self.scheme == UpdateScheme::ReducedCosts {
            for variable in movable {
                set(
                    variable,
                    self.second_costs[variable]
                        - self.ratio * (self.before[variable] - tableau.reduced_costs[variable]),
                );
            }
        } else {
            for ((multiplier, new), old) in self
                .multipliers
                .iter_mut()
                .zip(tableau.prices())
                .zip(&self.before)
            {
                *multiplier += self.ratio * (new - old);
            }
            for variable in movable {
                set(
                    variable,
                    self.second_costs[variable]
                        - dot(tableau.matrix.line(variable), &self.multipliers),
                );
            }
        }
    }
}
