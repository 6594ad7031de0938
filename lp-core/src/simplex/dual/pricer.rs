//! The choice of the leaving row: dual steepest edge (Forrest and Goldfarb, 1992) under the mirrored parametric rule.
//!
//! A draw widens the bounds of each variable then basic by θpᵢ, with pᵢ = wᵢ(1 + εᵢ), so that the
//! basis is feasible for a large θ. As θ falls, the first row to become infeasible leaves. The
//! widening only steers this choice: no bound is ever changed.

use super::sampling::correct_weights;
use crate::control::{Monitor, Stats};
use crate::lu::Solve;
use crate::problem::Status;
use crate::problem::tolerance::LEAST_ROW_WEIGHT;
use crate::simplex::pricing::{Candidates, NARROW_SPREAD, Schedule, jitters};
use crate::simplex::state::{Freedom, Pivot, Tableau};
use crate::sparse::{Packed, RhsPair, kept_if, larger};

/// An estimated weight that is too small by this factor may have chosen the wrong row.
const MISLEADING: f64 = 16.0;

/// The exact update of the weights needs one more solve, and gains little while most of them are
/// still first guesses. This many pivots go without it, which is all that most runs take.
const ESTIMATED_PIVOTS: u32 = 20;

/// Doubtful weights are sampled at each factorisation, until fewer than one in this many is wrong.
const FEW_WRONG: usize = 50;

#[derive(Clone, Debug)]
pub(super) struct RowPricer {
    tolerance: f64,
    /// θ² for each infeasible position.
    candidates: Candidates,
    /// The squared norm of each row of B⁻¹. They start as estimates of 1, and each is made exact
    /// when its row is chosen.
    pub(super) squares: Vec<f64>,
    /// B⁻¹ times the entering column and, beside it, B⁻¹ times the chosen row of B⁻¹.
    pair: Solve<RhsPair>,
    /// The second of those (τ), for each entry of the tableau's `column`.
    overlaps: Vec<f64>,
    /// (1 + εᵢ)², by position.
    jitter: Vec<f64>,
    /// p, for the variables at positions that a pivot has touched since the draw.
    widening: Vec<f64>,
    widened: Vec<u32>,
    /// How each basic value changes with θ, or NaN at a position that is as drawn.
    drift: Vec<f64>,
    touched: Vec<u32>,
    schedule: Schedule,
    /// Whether the pivot under way ends in a draw.
    drawing: bool,
    carried: bool,
    /// How many more pivots only estimate the weights.
    estimated_pivots: u32,
    /// Whether many weights may be far from the truth.
    doubtful: bool,
    sampling_is_due: bool,
}

impl RowPricer {
    pub(super) fn new(tableau: &Tableau, seed: u64) -> Self {
        let rows = tableau.rows();
        Self {
            tolerance: 0.0,
            candidates: Candidates::new(rows),
            squares: vec![1.0; rows],
            pair: tableau.factor.new_solve(rows),
            overlaps: Vec::new(),
            jitter: jitters(NARROW_SPREAD, seed).take(rows).collect(),
            widening: vec![0.0; tableau.variables.len()],
            widened: Vec::new(),
            drift: vec![f64::NAN; rows],
            touched: Vec::new(),
            schedule: Schedule::default(),
            drawing: false,
            carried: false,
            estimated_pivots: ESTIMATED_PIVOTS,
            doubtful: true,
            sampling_is_due: false,
        }
    }

    pub(super) fn trust(&mut self, trusted: bool) {
        self.estimated_pivots = if trusted { 0 } else { ESTIMATED_PIVOTS };
        (self.doubtful, self.sampling_is_due) = (!trusted, false);
    }

    pub(super) fn is_trusted(&self) -> bool {
        !self.doubtful
    }

    /// Asks for doubtful weights to be sampled, once they are being updated exactly.
    pub(super) fn request_sampling(&mut self) {
        self.sampling_is_due = self.doubtful && self.estimated_pivots == 0;
    }

    /// Corrects the weights by sampling if that is due. It waits for a fresh draw, since the rule
    /// needs the weights of a carried one.
    pub(super) fn sample_if_due(&mut self, tableau: &mut Tableau, monitor: &mut Monitor<'_>) {
        if self.sampling_is_due && !self.carried {
            let seed = monitor.options.seed ^ monitor.stats.iterations;
            let wrong = correct_weights(tableau, &mut self.squares, seed);
            (self.doubtful, self.sampling_is_due) = (FEW_WRONG * wrong > tableau.rows(), false);
            self.redraw();
            self.rescore_all(tableau, &mut monitor.stats);
            monitor.work += (8 * tableau.rows() * tableau.factor.work_per_nonzero()) as u64;
        }
    }

    /// Starts a run, with a fresh draw.
    pub(super) fn begin(&mut self, tolerance: f64) {
        (self.tolerance, self.schedule) = (tolerance, Schedule::default());
        self.redraw();
    }

    /// Draws afresh from the current weights. The caller must score the rows again.
    pub(super) fn redraw(&mut self) {
        for variable in self.widened.drain(..) {
            self.widening[variable as usize] = 0.0;
        }
        for position in self.touched.drain(..) {
            self.drift[position as usize] = f64::NAN;
        }
        self.carried = false;
    }

    /// Whether the draw has been carried through a pivot, so that the parametric rule proper chooses.
    pub(super) fn is_carried(&self) -> bool {
        self.carried
    }

    /// Passes over a row until it is next scored.
    pub(super) fn reject(&mut self, position: usize) {
        self.candidates.set(position, 0.0);
    }

    pub(super) fn rescore_all(&mut self, tableau: &Tableau, stats: &mut Stats) {
        self.rescore_each(tableau, 0..tableau.rows(), stats);
    }

    #[inline(always)]
    fn rescore_each(
        &mut self,
        tableau: &Tableau,
        positions: impl Iterator<Item = usize>,
        stats: &mut Stats,
    ) {
        if self.carried {
            return positions.for_each(|position| self.rescore(tableau, position, stats));
        }
        let (basics, squares, jitter) = (&tableau.basics[..], &self.squares[..], &self.jitter[..]);
        self.candidates.set_all(positions.map(|position| {
            let violation = basics[position].violation();
            let score = violation * violation / (squares[position] * jitter[position]);
            (position, kept_if(violation > self.tolerance, score))
        }));
    }

    /// The leaving position and its θ, or `None` if the basis is feasible.
    pub(super) fn choose(&mut self) -> Option<(usize, f64)> {
        self.candidates
            .best()
            .map(|(position, score)| (position, score.sqrt()))
    }

    fn rescore(&mut self, tableau: &Tableau, position: usize, stats: &mut Stats) {
        let basic = &tableau.basics[position];
        let violation = basic.violation();
        if violation <= self.tolerance {
            return self.candidates.set(position, 0.0);
        }
        let mut square = self.squares[position] * self.jitter[position];
        if !self.drift[position].is_nan() {
            let inward = if basic.value < basic.lower {
                self.drift[position]
            } else {
                -self.drift[position]
            };
            let widening = &mut self.widening[tableau.basis[position] as usize];
            if *widening + inward <= 0.0 {
                *widening = square.sqrt() - inward;
                stats.repairs += 1;
            }
            square = (*widening + inward).powi(2);
        }
        self.candidates
            .set(position, violation * violation / square);
    }

    /// Takes a position's weight from its solved row of B⁻¹. Returns false if the estimate was so
    /// far below that the choice should be made again.
    pub(super) fn confirm(
        &mut self,
        tableau: &Tableau,
        position: usize,
        inverse_row: &Packed,
        stats: &mut Stats,
    ) -> bool {
        let square: f64 = inverse_row.values().iter().map(|entry| entry * entry).sum();
        // An untouched row has had no part in the pivots since the draw, so it may still be widened.
        let misled = square > MISLEADING * self.squares[position] && self.drift[position].is_nan();
        if !misled {
            // The draw must keep the weight that gave this row its θ.
            self.touch(tableau, position);
        }
        self.squares[position] = larger(square, LEAST_ROW_WEIGHT);
        if misled {
            self.rescore(tableau, position, stats);
        }
        !misled
    }

    /// Fixes a position's part of the draw, before its weight changes.
    fn touch(&mut self, tableau: &Tableau, position: usize) {
        if self.drift[position].is_nan() {
            self.drift[position] = 0.0;
            self.widening[tableau.basis[position] as usize] =
                (self.squares[position] * self.jitter[position]).sqrt();
            self.touched.push(position as u32);
            self.widened.push(tableau.basis[position]);
        }
    }

    /// Solves for the entering column and, in the same pass, for what the weights' update needs.
    pub(super) fn solve_column(
        &mut self,
        tableau: &mut Tableau,
        entering: usize,
        inverse_row: &Packed,
    ) {
        if self.estimated_pivots > 0 {
            return tableau.solve_column(entering);
        }
        let column = tableau
            .matrix
            .entries(entering)
            .map(|(row, entry)| (row, RhsPair([entry, 0.0])));
        let beside = inverse_row
            .iter()
            .map(|(row, entry)| (row, RhsPair([0.0, entry])));
        tableau.factor.ftran(column.chain(beside), &mut self.pair);
        self.pair.split(&mut tableau.column, &mut self.overlaps);
    }

    /// Call with the row and column solved, before the basis changes. Returns how many nonzeros
    /// it solved for.
    pub(super) fn before_pivot(
        &mut self,
        tableau: &Tableau,
        pivot: &Pivot,
        blocked: bool,
    ) -> usize {
        self.drawing = self.schedule.is_due(blocked);
        if !self.drawing {
            self.carry_drift(tableau, pivot);
        }
        let leaving = self.squares[pivot.position] / (pivot.element * pivot.element);
        let mut solved = 0;
        if self.estimated_pivots > 0 {
            self.estimated_pivots -= 1;
            self.request_sampling();
            for (position, entry) in tableau.column.result.iter() {
                self.squares[position] = larger(entry * entry * leaving, self.squares[position]);
            }
        } else {
            self.update_exactly(tableau, pivot);
            solved = self.pair.result.len() - tableau.column.result.len() / 2;
        }
        self.squares[pivot.position] = larger(leaving, LEAST_ROW_WEIGHT);
        solved
    }

    /// Updates the weight of every position but the pivot's.
    fn update_exactly(&mut self, tableau: &Tableau, pivot: &Pivot) {
        let (square, inverse) = (self.squares[pivot.position], 1.0 / pivot.element);
        // A new row of B⁻¹ times the leaving column gives −ratio, so the row cannot be shorter than
        // the ratio over that column's length.
        let leaving = tableau
            .matrix
            .line(tableau.basis[pivot.position] as usize)
            .1;
        let least = 1.0 / leaving.iter().map(|entry| entry * entry).sum::<f64>();
        let squares = &mut self.squares[..];
        for ((position, entry), overlap) in tableau.column.result.iter().zip(&self.overlaps) {
            let ratio = entry * inverse;
            let updated = squares[position] + ratio * (ratio * square - 2.0 * overlap);
            squares[position] = larger(updated, larger(least * ratio * ratio, LEAST_ROW_WEIGHT));
        }
    }

    /// Applies the pivot to the θ-terms of the basic values, as it applies to the values.
    fn carry_drift(&mut self, tableau: &Tableau, pivot: &Pivot) {
        for &position in tableau.column.result.indices() {
            self.touch(tableau, position as usize);
        }
        let leaving_widening = self.widening[tableau.basis[pivot.position] as usize];
        let target = if pivot.leaves_at == Status::Lower {
            -leaving_widening
        } else {
            leaving_widening
        };
        let step = (self.drift[pivot.position] - target) / pivot.element;
        for (position, entry) in tableau.column.result.iter() {
            self.drift[position] -= step * entry;
        }
        let start = match tableau.variables.freedom[pivot.entering] {
            Freedom::Up => -self.widening[pivot.entering],
            Freedom::Down => self.widening[pivot.entering],
            _ => 0.0,
        };
        self.drift[pivot.position] = start + step;
        self.widened.push(pivot.entering as u32);
        self.carried = true;
    }

    /// Call once the basis has changed. Flips have `moved` some positions besides the column's.
    pub(super) fn after_pivot(&mut self, tableau: &Tableau, moved: &[u32], stats: &mut Stats) {
        fn positions(list: &[u32]) -> impl Iterator<Item = usize> {
            list.iter().map(|&position| position as usize)
        }
        if self.drawing {
            stats.redraws += 1;
            let touched = std::mem::take(&mut self.touched);
            positions(&touched).for_each(|position| self.drift[position] = f64::NAN);
            self.redraw();
            self.rescore_each(tableau, positions(&touched), stats);
            self.touched = touched;
            self.touched.clear();
        }
        self.rescore_each(tableau, positions(tableau.column.result.indices()), stats);
        self.rescore_each(tableau, positions(moved), stats);
    }
}
