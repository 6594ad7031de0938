//! The tolerances of the factorisation, the simplex method and the final check.
//!
//! "Scaled" means the units of the scaled problem, where coefficients, costs and bounds are near 1.

pub(crate) use crate::sparse::NOISE;

/// Relative to the largest entry left in its column. An LU pivot must be at least this large,
/// which bounds the multipliers and leaves room to choose for sparsity.
pub(crate) const LU_THRESHOLD: f64 = 0.1;

/// The same threshold after a fresh factorisation has proved inaccurate.
pub(crate) const LU_STRICT_THRESHOLD: f64 = 0.7;

/// Relative to the largest entry in its column. A pivot of the crash basis must be this large.
pub(crate) const CRASH_THRESHOLD: f64 = 0.1;

/// Factors with no more updates than this are as accurate as fresh ones.
pub(crate) const FEW_UPDATES: usize = 24;

/// Scaled. A basis column with nothing larger left to pivot on depends on the others.
pub(crate) const LU_SINGULAR: f64 = 1e-11;

/// Scaled. The same for a basis that was only guessed, and is cheaper to repair than to suffer.
pub(crate) const LU_DOUBTFUL: f64 = 1e-2;

/// Scaled. A tableau entry this small cannot be told from a rounded zero, so it never blocks.
pub(crate) const PIVOT_ZERO: f64 = 1e-11;

/// Scaled. A tableau entry this small sets no limit to a sensitivity range. At a degenerate vertex
/// a rounded zero would otherwise close the range.
pub(crate) const RANGING_ZERO: f64 = 1e-9;

/// Scaled. For a sensitivity range, a basic variable this near a bound is on it.
pub(crate) const RANGING_ROOM: f64 = 1e-11;

/// Scaled. A pivot below this makes the next basis ill-conditioned, so other columns are tried first.
pub(crate) const PIVOT_SMALL: f64 = 1e-6;

/// Relative. The pivot is computed twice, from its column and from its row; a larger difference
/// means that the factors have lost accuracy.
pub(crate) const PIVOT_MISMATCH: f64 = 1e-7;

/// Relative to the largest pivot that a long step passes. A step is cut short rather than end on
/// a smaller pivot than this.
pub(crate) const PIVOT_BACK_OFF: f64 = 0.05;

/// A share of the working tolerance. The Harris ratio test may overstep a bound by this much. A
/// larger share saves no iterations, and leaves the point at a limit less surely feasible.
pub(crate) const HARRIS_SHARE: f64 = 0.02;

/// The same share for reduced costs, in the dual method.
pub(crate) const DUAL_HARRIS_SHARE: f64 = 0.02;

/// Scaled, and relative to 1 plus the cost. The dual method's perturbation of a cost is between
/// this and twice this: far above the tolerance, and too small to move most optima.
pub(crate) const PERTURBATION: f64 = 1e-6;

/// A share of the working tolerance. Once the costs are perturbed, a dual step this long is progress.
pub(crate) const PERTURBED_PROGRESS: f64 = 1e-4;

/// Scaled. A push of the crossover may overstep a limit by this much, which is below the error of
/// the estimate that it works on.
pub(crate) const PUSH_ALLOWANCE: f64 = 1e-4;

/// Relative. The pushes stop if a pivot's row and column disagree by more than this.
pub(crate) const PUSH_MISMATCH: f64 = 1e-5;

/// Scaled. A push passes over a smaller pivot than this, and leaves the consequences to the
/// simplex method.
pub(crate) const PUSH_PIVOT: f64 = 1e-3;

/// A share of the Harris allowance, granted afresh to a variable that has used all of it, so that
/// it cannot force a tiny pivot.
pub(crate) const HARRIS_RESERVE: f64 = 0.01;

/// A share of phase 1's slope. The slopes that it loses add up to all of it when the last
/// infeasibility goes, so starting with less keeps rounding from carrying the step past that point.
pub(crate) const SLOPE_SHARE: f64 = 1.0 - 1e-9;

/// Scaled and squared. An edge that moves no reference variable has length zero; this keeps its
/// score finite.
pub(crate) const LEAST_EDGE_WEIGHT: f64 = 1e-6;

/// Squared. A Devex estimate this many times the true weight has strayed, and all start again.
pub(crate) const DEVEX_STRAY: f64 = 9.0;

/// Scaled and squared. Keeps a dual weight positive when its update cancels.
pub(crate) const LEAST_ROW_WEIGHT: f64 = 1e-4;

/// A multiple of the working tolerance. Phase 2 puts up with this much drift, and leaves it to the
/// final clean-up, before it returns to phase 1.
pub(crate) const DRIFT: f64 = 10.0;

/// The factor by which the working tolerances shrink to polish an answer, or to mend one that
/// failed its check.
pub(crate) const TIGHTENING: f64 = 0.01;

/// Scaled. A variable does not start at a bound this far away if zero is within its bounds,
/// because the other values would be lost in its rounding.
pub(crate) const FAR_BOUND: f64 = 1e8;

/// Scaled. How far along a ray row sifting looks for the rows that end it.
pub(crate) const RAY_STEP: f64 = 1e6;

/// Scaled. A guessed basis with a value this far outside its bounds is ill-conditioned.
pub(crate) const AMPLIFIED: f64 = 1e3;

/// Scaled. A guessed basis with a value this far outside its bounds has too few good digits left.
pub(crate) const EXPLODED: f64 = 1e11;

/// Scaled. A value or dual this small is returned as the zero that it almost surely is, before
/// unscaling can magnify it. Each level is tried in turn until the answer passes its check.
pub(crate) const ZERO_TOLERANCES: [f64; 4] = [1e-13, 1e-11, 1e-9, 0.0];

/// Relative to the terms that were summed. In a certificate, a sum this small counts as zero: it
/// is what a solve with a moderately conditioned basis leaves of an exact cancellation.
pub(crate) const CANCELLATION: f64 = 1e-10;

/// Relative to the terms that were summed. A certificate must win by this much, which is far
/// above the rounding of the sum itself.
pub(crate) const PROOF_MARGIN: f64 = 1e-13;

/// Shares of a certificate's largest entry. Entries below one are dropped as noise, and each is
/// tried in turn, the cleanest certificate first.
pub(crate) const PROOF_NOISE: [f64; 4] = [1e-9, 1e-12, 1e-15, 0.0];

/// Relative to the terms that were summed. A miss this small is what rounding leaves, in computed
/// data or in the solve. The longer sums of a larger problem leave more.
pub(crate) fn rounding_level(rows: usize) -> f64 {
    f64::EPSILON * rows.clamp(8, 512) as f64
}

/// Relative to the terms that were summed. A miss this small, which could be neither repaired nor
/// refuted, does not cost the user an answer.
pub(crate) const CLOSE: f64 = 1e-12;

/// The ratio of a small problem's largest number to its least. Beyond it, a real miss can be lost
/// in rounding, so the answer is confirmed in exact arithmetic.
pub(crate) const WIDE_SPREAD: f64 = 1e9;

/// The ratio of a small problem's largest number to the last digit of any. Beyond it, the product
/// of two such digits can be lost in rounding, so the answer is refined.
pub(crate) const FINE_SPREAD: f64 = 1e7;

/// The same ratio, beyond which that product is below [`REFINED`] too, so the answer is confirmed
/// in exact arithmetic.
pub(crate) const FINEST_SPREAD: f64 = 1e12;

/// Relative to the terms that were summed. A sum this large is no rounded zero, and its sign is
/// known without doubled precision.
pub(crate) const SURELY_NONZERO: f64 = 1e-9;

/// Scaled. Refinement gives up on a basis with no larger pivot left.
pub(crate) const REFINEMENT_SINGULAR: f64 = 1e-14;

/// Relative to the solution. A solve is refined until its correction is this small.
pub(crate) const REFINED: f64 = 1e-24;

/// Relative to the solution. If the corrections stop shrinking above this, the solve has failed.
pub(crate) const REFINED_AT_WORST: f64 = 1e-18;

/// The least and the most by which a correction problem magnifies values and costs. The least
/// keeps its pivots from making new misses as large as the old.
pub(crate) const MAGNIFICATIONS: [f64; 2] = [1e3, 1e30];

/// Scaled. A larger cost in a correction problem would drown the others, and one this large
/// already keeps its variable where it is.
pub(crate) const LARGEST_CORRECTION_COST: f64 = 1e12;

/// A share of a typical cost, granted to every reduced cost of a sweep in case its terms are all
/// rounded zeros.
pub(crate) const SWEEP_LEAST_SIZE: f64 = 1e-3;

/// In optimality tolerances of θ. How far past a troublesome breakpoint a sweep tries a full solve.
pub(crate) const SWEEP_LEAPS: [f64; 4] = [100.0, 10.0, 1.0, 0.1];

/// Relative. The tolerance of both checks unless the options give another.
pub(crate) const USUAL: f64 = 1e-7;

/// Relative. The least that the options allow: tightened once, it is still above [`NOISE`].
pub(crate) const TIGHTEST: f64 = 1e-11;

/// Relative. The most that the options allow.
pub(crate) const LOOSEST: f64 = 1e-3;

/// How far values and reduced costs may be on the wrong side of their limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerances {
    pub(crate) primal: f64,
    pub(crate) dual: f64,
}

impl Tolerances {
    /// Any solution passes these.
    pub(crate) const LOOSEST: Self = Self {
        primal: LOOSEST,
        dual: LOOSEST,
    };

    pub(crate) fn tightened(self) -> Self {
        Self {
            primal: self.primal * TIGHTENING,
            dual: self.dual * TIGHTENING,
        }
    }
}
