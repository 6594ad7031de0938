//! Postsolve: turns a vertex of the reduced problem into one of the original.
//!
//! The steps of the postsolve stack are undone from last to first. Each keeps as many variables basic as
//! there are rows, keeps the basis nonsingular, and keeps a primal or dual feasible vertex so.

pub(super) mod stack;
mod undo;

use crate::presolve::PostsolveStack;
use crate::problem::{Problem, Status, Vertex};
use crate::reduce::Interval;
use undo::Restorer;

/// The vertex of `original` that `reduced` stands for. It need not be optimal or feasible.
pub(crate) fn postsolve(original: &Problem, stack: &PostsolveStack, reduced: Vertex) -> Vertex {
    let (height, width) = (original.rows(), original.columns());
    let vertex = Vertex {
        values: spread(reduced.values, &stack.columns, width, 0.0),
        duals: spread(reduced.duals, &stack.rows, height, 0.0),
        column_status: spread(reduced.column_status, &stack.columns, width, Status::Lower),
        row_status: spread(reduced.row_status, &stack.rows, height, Status::Basic),
    };
    let mut restorer = Restorer::new(vertex, &stack.bounds);
    for (step, saved) in stack.backwards() {
        restorer.undo(step, saved);
    }
    let mut vertex = restorer.vertex;

    // A bound that presolve moved about comes back with rounding.
    for (column, &status) in vertex.column_status.iter().enumerate() {
        if matches!(status, Status::Lower | Status::Upper) {
            vertex.values[column] = Interval::of_column(original, column).at(status);
        }
    }
    vertex
}

/// A vector of `length` with `items` at `places`, and `filler` elsewhere.
fn spread<T: Copy>(items: Vec<T>, places: &[u32], length: usize, filler: T) -> Vec<T> {
    let mut spread = vec![filler; length];
    for (&place, item) in places.iter().zip(items) {
        spread[place as usize] = item;
    }
    spread
}
