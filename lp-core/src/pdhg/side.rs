//! The columns' side and the rows' side of the saddle point.
//!
//! Each holds its iterates as moves from the last restart. The moves shrink as the method
//! converges, so single precision keeps enough digits of them.

use super::sliced::{Order, padded};
use crate::sparse::vectorized;

/// Adding and subtracting this rounds away numbers that are about to become subnormal, which some
/// processors multiply slowly.
const FLUSH: f32 = 1e-18;

/// Every vector is by place in the side's [`Order`].
pub(super) struct Side {
    pub(super) order: Order,
    /// x or π at the last restart.
    pub(super) origin: Vec<f32>,
    /// The bounds, less the column's value or the row's activity at the last restart.
    pub(super) lower: Vec<f32>,
    pub(super) upper: Vec<f32>,
    /// The sum of the magnitudes in each line.
    pub(super) norms: Vec<f32>,
    steps: Vec<f32>,
    /// The iterate.
    pub(super) current: Vec<f32>,
    /// The last step's result, which is within the bounds.
    pub(super) projected: Vec<f32>,
    /// The product of the matrix with a vector from the other side.
    pub(super) products: Vec<f32>,
}

#[inline(always)]
pub(super) fn within(value: f32, lower: f32, upper: f32) -> f32 {
    let raised = if value > lower { value } else { lower };
    if raised < upper { raised } else { upper }
}

impl Side {
    /// A side at zero. The bounds and norms are by line.
    pub(super) fn new(order: Order, (lower, upper): (&[f64], &[f64]), norms: &[f64]) -> Self {
        let norms = order.arranged(norms);
        let step = |&norm: &f32| if norm > 0.0 { 1.0 / norm } else { 1.0 };
        let zeros = || vec![0.0; padded(lower.len())];
        Self {
            origin: vec![0.0; lower.len()],
            lower: order.arranged(lower),
            upper: order.arranged(upper),
            steps: norms.iter().map(step).collect(),
            norms,
            current: zeros(),
            projected: zeros(),
            products: zeros(),
            order,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.origin.len()
    }

    /// Steps the columns against their reduced costs, and leaves the reflection in `products`.
    /// `keep` is the share of it that Halpern's anchor leaves to the iterate.
    pub(super) fn step_columns(&mut self, reduced_costs: &[f32], scale: f32, keep: f32) {
        let len = self.len();
        let (current, projected) = (&mut self.current[..len], &mut self.projected[..len]);
        let (lower, upper, steps) = (&self.lower[..len], &self.upper[..len], &self.steps[..len]);
        let (products, reduced_costs) = (&mut self.products[..len], &reduced_costs[..len]);
        vectorized(
            #[inline(always)]
            || {
                for k in 0..len {
                    let aim = current[k] - scale * steps[k] * (reduced_costs[k] - products[k]);
                    let new = within(aim, lower[k], upper[k]);
                    let reflected = (2.0 * new - current[k] + FLUSH) - FLUSH;
                    (projected[k], products[k], current[k]) = (new, reflected, keep * reflected);
                }
            },
        );
    }

    /// Steps the duals towards the rows' violations.
    pub(super) fn step_rows(&mut self, scale: f32, keep: f32) {
        let len = self.len();
        let (current, projected) = (&mut self.current[..len], &mut self.projected[..len]);
        let (lower, upper, steps) = (&self.lower[..len], &self.upper[..len], &self.steps[..len]);
        let (products, origin) = (&self.products[..len], &self.origin[..len]);
        vectorized(
            #[inline(always)]
            || {
                for k in 0..len {
                    let towards =
                        |limit: f32| current[k] + scale * steps[k] * (limit - products[k]);
                    let new = within(-origin[k], towards(lower[k]), towards(upper[k]));
                    let reflected = (2.0 * new - current[k] + FLUSH) - FLUSH;
                    (projected[k], current[k]) = (new, keep * reflected);
                }
            },
        );
    }

    /// The squared length of the last step, which was made with this `keep`.
    pub(super) fn residual(&self, keep: f32) -> f32 {
        let (len, inverse) = (self.len(), 1.0 / keep);
        let (current, projected) = (&self.current[..len], &self.projected[..len]);
        let norms = &self.norms[..len];
        sum(len, |k| {
            (inverse * current[k] - projected[k]).powi(2) * norms[k]
        })
    }

    /// Makes the last step's result the origin, and returns how far that moves it.
    pub(super) fn restart(&mut self) -> f32 {
        for (origin, change) in self.origin.iter_mut().zip(&self.projected) {
            *origin += change;
        }
        self.current.fill(0.0);
        let len = self.len();
        let (projected, norms) = (&self.projected[..len], &self.norms[..len]);
        sum(len, |k| projected[k].powi(2) * norms[k]).sqrt()
    }
}

/// The sum of the first `len` terms, in eight parts so that it can be vectorised.
#[inline(always)]
pub(super) fn sum(len: usize, term: impl Fn(usize) -> f32) -> f32 {
    let mut sums = [0.0; 8];
    for chunk in 0..len / 8 {
        for (k, sum) in sums.iter_mut().enumerate() {
            *sum += term(8 * chunk + k);
        }
    }
    sums.into_iter().chain((len / 8 * 8..len).map(term)).sum()
}
