//! The primal ratio test: how far the entering variable moves, and what stops it.

use super::Entering;
use crate::problem::Status;
use crate::problem::tolerance::{HARRIS_SHARE, PIVOT_ZERO, SLOPE_SHARE};
use crate::simplex::breakpoints::Breakpoints;
use crate::simplex::state::{Basic, Pivot, Tableau};

/// A fixed variable never returns to the basis, so among tied rows it leaves first unless its
/// pivot is this many times smaller.
const FIXED_APPEAL: f32 = 10.0;

/// What ends a step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// A basic variable reaches a bound after a step of this length.
    Pivot(f64, Pivot),
    /// The entering variable reaches its own bound after a step of this length.
    Flip(f64),
    /// Nothing does.
    Never,
}

/// With `sides` (phase 1), the step passes the points where variables become feasible, for as long
/// as the sum of infeasibilities falls. No feasible variable becomes infeasible.
pub(super) fn ratio_test(
    tableau: &Tableau,
    entering: &Entering,
    sides: Option<&[i8]>,
    tolerance: f64,
    points: &mut Breakpoints,
) -> Stop {
    let direction = entering.direction;
    let room = tableau.variables.room(entering.variable, direction);
    points.begin(
        SLOPE_SHARE * tableau.reduced_costs[entering.variable].abs(),
        room,
        HARRIS_SHARE * tolerance,
    );
    let column = &tableau.column.result;
    // A tag is the place in the column, then one bit that is set for the upper bound.
    let mut consider = |place: usize, basic: &Basic, fall: f64, at_upper: bool, passable: bool| {
        let distance = (basic.value - if at_upper { basic.upper } else { basic.lower })
            * 1.0_f64.copysign(fall);
        let rate = fall.abs();
        if points.is_in_reach(distance, rate) && rate > PIVOT_ZERO {
            let appeal = if basic.lower == basic.upper {
                FIXED_APPEAL
            } else {
                1.0
            };
            let loss = if passable { rate } else { f64::INFINITY };
            points.add(
                distance,
                rate,
                loss,
                appeal,
                (2 * place + usize::from(at_upper)) as u32,
            );
        }
    };
    if let Some(sides) = sides {
        for (place, (position, entry)) in column.iter().enumerate() {
            let (basic, fall) = (&tableau.basics[position], direction * entry);
            let side = sides[position];
            if side != 0 {
                if (side > 0) != (fall > 0.0) {
                    continue;
                }
                consider(place, basic, fall, side > 0, true);
            }
            consider(place, basic, fall, fall < 0.0, false);
        }
    } else {
        for (place, (position, entry)) in column.iter().enumerate() {
            let fall = direction * entry;
            consider(place, &tableau.basics[position], fall, fall < 0.0, false);
        }
    }

    let furthest = points.furthest_step();
    if room <= furthest && room.is_finite() {
        return Stop::Flip(room);
    }
    let Some(point) = points.choose(furthest) else {
        return Stop::Never;
    };
    let place = point.tag as usize / 2;
    let pivot = Pivot {
        entering: entering.variable,
        position: column.indices()[place] as usize,
        element: column.values()[place],
        leaves_at: if point.tag % 2 == 1 {
            Status::Upper
        } else {
            Status::Lower
        },
    };
    Stop::Pivot(point.step, pivot)
}
