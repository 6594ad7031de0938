//! From a combination of rows to a cut, by way of a mixed knapsack (Marchand and Wolsey, 2001).
//!
//! Each variable is replaced by its distance from a bound, which may be a variable bound. That
//! leaves Σ aⱼ zⱼ ≤ b + s in whole zⱼ ≥ 0 and a continuous s ≥ 0, which the rounding methods take.

use super::{Round, cover, flow_cover, mir};
use crate::mip::census;
use crate::mip::domain::signed;
use crate::mip::settings::Feature;
use crate::mip::tolerance::{CUT_ROUNDING, FAR, INTEGRALITY, fractionality, rounding};
use crate::sparse::Sum;

/// Relative to the largest coefficient. A smaller one on a column with no bound is dropped, and paid for.
const NOISE: f64 = 1e-12;

/// A variable of the knapsack.
#[derive(Clone, Copy, Debug)]
pub(super) enum Distance {
    /// Of a view from its limit at the root.
    Limit(u32),
    /// Of a view from its nearest variable bound.
    VariableBound(u32),
    /// Of a row from its lower limit (2i) or its upper limit (2i + 1).
    Slack(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    distance: Distance,
    pub(super) coefficient: f64,
    /// At the LP's point.
    pub(super) value: f64,
    pub(super) range: f64,
}

/// Σ coefficient × item ≤ `rhs` + `error`. The continuous items have negative coefficients.
#[derive(Clone, Debug, Default)]
pub(super) struct Knapsack {
    pub(super) integers: Vec<Item>,
    pub(super) continuous: Vec<Item>,
    pub(super) rhs: f64,
    /// The most that rounding can add, that of the rounding methods included. It is kept apart, as
    /// one more continuous slack, so that it does not disturb coefficients that should be whole.
    pub(super) error: f64,
}

impl Knapsack {
    /// Measures a bounded integer from its other end.
    pub(super) fn complement(&mut self, place: usize) {
        let item = &mut self.integers[place];
        self.rhs -= item.coefficient * item.range;
        (item.coefficient, item.value) = (-item.coefficient, item.range - item.value);
        let (Distance::Limit(view) | Distance::VariableBound(view) | Distance::Slack(view)) =
            &mut item.distance;
        *view ^= 1;
    }

    /// The sum of the continuous terms at the LP's point, and of the squares of the coefficients
    /// that take part in it.
    pub(super) fn continuous_part(&self) -> (f64, f64) {
        self.continuous
            .iter()
            .fold((0.0, 0.0), |(sum, square), item| {
                let counted = if item.value > INTEGRALITY {
                    item.coefficient
                } else {
                    0.0
                };
                (
                    sum + item.coefficient * item.value,
                    square + counted * counted,
                )
            })
    }

    /// How far the LP's point violates it, over the norm of the coefficients of its nonzeros.
    fn efficacy(&self) -> f64 {
        let (mut activity, mut square) = self.continuous_part();
        for item in self.integers.iter().filter(|item| item.value > INTEGRALITY) {
            activity += item.coefficient * item.value;
            square += item.coefficient * item.coefficient;
        }
        (activity - self.rhs - self.error) / square.max(1e-12).sqrt()
    }

    fn copy_from(&mut self, other: &Self) {
        self.integers.clone_from(&other.integers);
        self.continuous.clone_from(&other.continuous);
        (self.rhs, self.error) = (other.rhs, other.error);
    }
}

/// The workspace.
#[derive(Clone, Debug, Default)]
pub(super) struct BaseRow {
    /// The combination is the equation: `terms` + `slacks` = `rhs`.
    pub(super) terms: Vec<(u32, f64)>,
    slacks: Vec<(Item, bool)>,
    rhs: Sum,
    /// The most by which rounding can make the two sides differ.
    error: f64,
    whole_terms: Vec<(u32, f64)>,
    /// Whether the other substitution would give another knapsack than the nearest did.
    has_outflows: bool,
    knapsack: Knapsack,
    trial: Knapsack,
    best: Knapsack,
}

/// Which bound each continuous column is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Substitution {
    Nearest,
    /// The same, but a flow with a positive coefficient is measured from zero and so drops out.
    /// Where capacities are big Ms, this gives the cut that some arc into a set must be open.
    DropOutflows,
}

/// A way to round a knapsack into a cut, in place. It returns false if it has none.
type Rounding = fn(&mut Knapsack) -> bool;

impl Round<'_, '_> {
    /// Makes the base row the sum of these multiples of the LP's rows.
    pub(super) fn combine(&mut self, multipliers: &[(usize, f64)]) {
        let (base, draft) = (&mut *self.base, &mut *self.draft);
        base.slacks.clear();
        draft.depth = multipliers.len();
        for &(row, multiplier) in multipliers {
            let (line, activity) = (self.lp.row(row), self.lp.activity(row));
            line.entries()
                .for_each(|(column, value)| draft.add(column, multiplier * value));
            self.work += 20 + 3 * line.indices.len() as u64;
            let from_upper = line.upper - activity < activity - line.lower;
            let limit = if from_upper { line.upper } else { line.lower };
            draft.rhs.add(multiplier * limit);
            if line.lower < line.upper {
                let slack = Item {
                    distance: Distance::Slack(2 * row as u32 + u32::from(from_upper)),
                    coefficient: if from_upper { multiplier } else { -multiplier },
                    value: (activity - limit).abs(),
                    range: line.upper - line.lower,
                };
                base.slacks.push((slack, self.lp.is_whole_row(row)));
            }
        }
        (base.rhs, base.error) = draft.drain_into(&mut base.terms);
    }

    /// Proposes the best cut from `sign` × the base row. Returns whether there was one.
    pub(super) fn cut_base_row(&mut self, sign: f64) -> bool {
        let nearest = self.cut_knapsack(sign, Substitution::Nearest);
        let has_outflows = self.base.has_outflows;
        nearest | (has_outflows && self.cut_knapsack(sign, Substitution::DropOutflows))
    }

    fn cut_knapsack(&mut self, sign: f64, substitution: Substitution) -> bool {
        self.work += 100 + 8 * self.base.terms.len() as u64;
        if self.make_knapsack(sign, substitution).is_none() {
            return false;
        }
        let BaseRow {
            knapsack,
            trial,
            best,
            ..
        } = &mut *self.base;
        let mut best_efficacy = 10.0 * INTEGRALITY;
        let mut found = None;
        let is_binary = knapsack.integers.iter().all(|item| item.range == 1.0);
        let lifting: (Feature, Rounding) = match knapsack.continuous.is_empty() {
            true => (Feature::CoverCuts, cover::round),
            false => (Feature::FlowCoverCuts, flow_cover::round),
        };
        let roundings = [lifting, (Feature::MirCuts, mir::round)];
        for &(feature, round) in &roundings[usize::from(!is_binary)..] {
            trial.copy_from(knapsack);
            if self.settings.allows(feature)
                && round(trial)
                && let efficacy = trial.efficacy()
                && efficacy > best_efficacy
            {
                // The lifted inequalities come first and win ties, being facets more often.
                (best_efficacy, found) = (efficacy * 1.001, Some(feature));
                std::mem::swap(trial, best);
            }
        }
        self.work += 300 + 30 * knapsack.integers.len() as u64;
        found.is_some_and(|feature| {
            census::note(feature);
            self.substitute_back();
            self.propose()
        })
    }

    /// `None` if a column has no bound, or if every integer is whole, so that no cut is violated.
    fn make_knapsack(&mut self, sign: f64, substitution: Substitution) -> Option<()> {
        let (limits, values) = (self.domain.global_limits(), &self.lp.values[..]);
        let (base, draft) = (&mut *self.base, &mut *self.draft);
        let knapsack = &mut base.knapsack;
        knapsack.integers.clear();
        knapsack.continuous.clear();
        let largest = base
            .terms
            .iter()
            .fold(0.0, |most: f64, term| most.max(term.1.abs()));
        let from_limit = |view: u32, coefficient: f64| Item {
            distance: Distance::Limit(view),
            coefficient: signed(view, coefficient),
            value: signed(view, values[view as usize / 2]) - limits[view as usize],
            range: -limits[view as usize ^ 1] - limits[view as usize],
        };
        let (mut is_bounded, mut dropped) = (true, 0.0);
        draft.depth = base.terms.len();
        base.has_outflows = false;
        draft.rhs = Sum {
            value: sign * base.rhs.value,
            ..base.rhs
        };
        for &(column, coefficient) in &base.terms {
            let coefficient = sign * coefficient;
            if self.program.integer_or_implied[column as usize] {
                draft.add(column as usize, coefficient);
                continue;
            }
            // The view with a positive coefficient comes first and wins ties, since it drops out.
            let first = 2 * column + u32::from(coefficient < 0.0);
            let is_open = limits[first as usize] < -limits[first as usize ^ 1];
            // A view's distance from its nearest bound, and that bound unless it is the limit.
            let measure = |view: u32| {
                let value = signed(view, values[column as usize]) - limits[view as usize];
                match self.variable_bounds.nearest(view as usize) {
                    Some((bound, own)) if own <= value + INTEGRALITY && is_open => {
                        (own, Some(bound))
                    }
                    _ => (value, None),
                }
            };
            let (near, far) = (measure(first), measure(first ^ 1));
            let margin = if far.1.is_some() && near.1.is_none() {
                -INTEGRALITY
            } else {
                INTEGRALITY
            };
            let is_outflow =
                far.1.is_some() && limits[first as usize] == 0.0 && first.is_multiple_of(2);
            let is_near = near.0 <= far.0 + margin;
            base.has_outflows |= is_outflow && !is_near;
            let (view, (value, bound)) =
                match is_near || is_outflow && substitution == Substitution::DropOutflows {
                    true => (first, near),
                    false => (first ^ 1, far),
                };
            let mut item = from_limit(view, coefficient);
            if bound.is_some() {
                (item.distance, item.value) = (Distance::VariableBound(view), value);
            }
            if item.value >= FAR {
                is_bounded &= coefficient.abs() <= NOISE * largest;
                dropped += coefficient.abs() * draft.extents[column as usize];
                continue;
            }
            let offset = bound.map_or(limits[view as usize], |bound| bound.offset);
            draft.rhs.add(-item.coefficient * offset);
            if let Some(bound) = bound {
                draft.add(bound.integer as usize, item.coefficient * bound.slope);
            }
            if item.coefficient < 0.0 && item.range > 0.0 {
                knapsack.continuous.push(item);
            }
        }
        let (mut rhs, error) = draft.drain_into(&mut base.whole_terms);
        for &(column, coefficient) in &base.whole_terms {
            let lower = from_limit(2 * column, coefficient);
            let upper = from_limit(2 * column + 1, coefficient);
            let (view, item) = if lower.value <= upper.value {
                (2 * column, lower)
            } else {
                (2 * column + 1, upper)
            };
            if item.value >= FAR {
                is_bounded &= coefficient.abs() <= NOISE * largest;
                dropped += coefficient.abs() * draft.extents[column as usize];
                continue;
            }
            rhs.add(-item.coefficient * limits[view as usize]);
            if item.range > 0.0 {
                knapsack.integers.push(item);
            }
        }
        for &(slack, is_whole) in &base.slacks {
            let item = Item {
                coefficient: sign * slack.coefficient,
                ..slack
            };
            if is_whole {
                knapsack.integers.push(item);
            } else if item.coefficient < 0.0 {
                knapsack.continuous.push(item);
            }
        }
        knapsack.rhs = rhs.value;
        knapsack.error = (1.0 + CUT_ROUNDING / rounding(0)) * (base.error + error) + dropped;
        let is_fractional = |item: &Item| fractionality(item.value) > 100.0 * INTEGRALITY;
        (is_bounded && rhs.size < 1e9 * largest && knapsack.integers.iter().any(is_fractional))
            .then_some(())
    }

    /// Writes the best cut into the draft, in the columns.
    fn substitute_back(&mut self) {
        let (cut, draft) = (&self.base.best, &mut *self.draft);
        draft.rhs.add(cut.rhs + cut.error);
        draft.depth = cut.integers.len() + cut.continuous.len();
        for item in cut.integers.iter().chain(&cut.continuous) {
            let coefficient = item.coefficient;
            match item.distance {
                _ if coefficient == 0.0 => {}
                Distance::Limit(view) => {
                    draft.add_view(view, coefficient);
                    draft
                        .rhs
                        .add(coefficient * self.domain.global_limits()[view as usize]);
                }
                Distance::VariableBound(view) => {
                    let bound = self.variable_bounds.nearest(view as usize);
                    let (bound, _) = bound.expect("the item was measured from it");
                    draft.add_view(view, coefficient);
                    draft.add(bound.integer as usize, -coefficient * bound.slope);
                    draft.rhs.add(coefficient * bound.offset);
                }
                Distance::Slack(view) => {
                    let (line, factor) =
                        (self.lp.row(view as usize / 2), signed(view, coefficient));
                    line.entries()
                        .for_each(|(column, value)| draft.add(column, factor * value));
                    draft.rhs.add(
                        factor
                            * if view % 2 == 0 {
                                line.lower
                            } else {
                                line.upper
                            },
                    );
                    self.work += 3 * line.indices.len() as u64;
                }
            }
        }
    }
}
