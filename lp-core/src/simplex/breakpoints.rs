//! The long-step Harris ratio test, shared by primal phase 1 and the dual simplex.
//!
//! Along the step, the objective is piecewise linear: it improves at some slope, and each
//! breakpoint takes part of that slope away. The step ends where the slope is used up.

use crate::problem::tolerance::{HARRIS_RESERVE, PIVOT_BACK_OFF};
use crate::sparse::larger;

/// A point at which some quantity reaches a limit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Breakpoint {
    /// The step that reaches the limit, or zero if it is already overstepped.
    pub(super) step: f64,
    /// The step that oversteps it by the Harris allowance.
    pub(super) relaxed_step: f64,
    /// The magnitude of the pivot.
    pub(super) rate: f64,
    /// The slope that is lost here; infinite if the point cannot be passed.
    loss: f64,
    /// How much more than its size says the caller would like this pivot.
    appeal: f32,
    /// The caller's name for the point.
    pub(super) tag: u32,
}

/// The breakpoints of one step.
#[derive(Clone, Debug, Default)]
pub(super) struct Breakpoints {
    points: Vec<Breakpoint>,
    slope: f64,
    allowance: f64,
    /// No step can be longer than this.
    reach: f64,
}

impl Breakpoints {
    /// Starts a test whose objective improves at `slope`, for a step of at most `reach` that
    /// may overstep a limit by the `allowance`.
    pub(super) fn begin(&mut self, slope: f64, reach: f64, allowance: f64) {
        self.points.clear();
        (self.slope, self.reach, self.allowance) = (slope, reach, allowance);
    }

    /// Whether a limit `distance` away, approached at `rate`, can matter.
    #[inline(always)]
    pub(super) fn is_in_reach(&self, distance: f64, rate: f64) -> bool {
        distance < self.reach * rate
    }

    /// Adds a limit that [`Self::is_in_reach`].
    #[inline(always)]
    pub(super) fn add(&mut self, distance: f64, rate: f64, loss: f64, appeal: f32, tag: u32) {
        let inverse = 1.0 / rate;
        let relaxed_step =
            larger(distance + self.allowance, HARRIS_RESERVE * self.allowance) * inverse;
        if loss >= self.slope && relaxed_step < self.reach {
            self.reach = relaxed_step;
        }
        self.points.push(Breakpoint {
            step: larger(distance, 0.0) * inverse,
            relaxed_step,
            rate,
            loss,
            appeal,
            tag,
        });
    }

    /// The step at which the slope is used up, or the given reach if that comes first.
    pub(super) fn furthest_step(&mut self) -> f64 {
        let reach = self.reach;
        let mut passed = 0;
        for place in 0..self.points.len() {
            if self.points[place].relaxed_step < reach {
                self.points.swap(passed, place);
                passed += 1;
            }
        }
        // A weighted median, by halving: linear in the number of points.
        let (mut points, mut slope) = (&mut self.points[..passed], self.slope);
        if points.iter().map(|point| point.loss).sum::<f64>() < slope {
            return reach;
        }
        let mut last = reach;
        while !points.is_empty() {
            let middle = points.len() / 2;
            let (nearer, median, further) = points
                .select_nth_unstable_by(middle, |a, b| a.relaxed_step.total_cmp(&b.relaxed_step));
            let loss: f64 = nearer.iter().map(|point| point.loss).sum();
            last = median.relaxed_step;
            if loss >= slope {
                points = nearer;
            } else if loss + median.loss >= slope {
                break;
            } else {
                (points, slope) = (further, slope - loss - median.loss);
            }
        }
        last
    }

    /// The best point to pivot on for a step of at most `furthest`: the largest pivot among those
    /// tied there, or an earlier one if that is far larger.
    pub(super) fn choose(&self, furthest: f64) -> Option<Breakpoint> {
        let reached = self.points.iter().filter(|point| point.step <= furthest);
        let largest = reached
            .clone()
            .fold(0.0, |largest, point| larger(point.rate, largest));
        let merit = |point: &Breakpoint| {
            (
                point.relaxed_step.min(furthest),
                point.rate * f64::from(point.appeal),
            )
        };
        let sound = reached.filter(|point| point.rate >= PIVOT_BACK_OFF * largest);
        sound
            .reduce(|best, point| {
                if merit(point) > merit(best) {
                    point
                } else {
                    best
                }
            })
            .copied()
    }

    /// The points that a step of this length oversteps by more than the allowance.
    pub(super) fn passed_by(&self, step: f64) -> impl Iterator<Item = &Breakpoint> {
        self.points
            .iter()
            .filter(move |point| point.relaxed_step < step)
    }
}
