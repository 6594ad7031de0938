//! The bounds, costs and values of the variables: the columns, then one logical for each row.

use crate::problem::tolerance::FAR_BOUND;
use crate::problem::{Problem, Status, Vertex};
use crate::sparse::larger;

/// The ways in which a variable may move if it enters the basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Freedom {
    /// Off the basis, with equal bounds.
    Fixed = 0,
    /// At its lower bound.
    Up = 1,
    /// At its upper bound.
    Down = 2,
    /// Off the basis and between its bounds.
    Both = 3,
    Basic = 4,
}

impl Freedom {
    pub(crate) fn can_rise(self) -> bool {
        self as u8 & 1 != 0
    }

    pub(crate) fn can_fall(self) -> bool {
        self as u8 & 2 != 0
    }

    #[inline(always)]
    pub(crate) fn can_move(self) -> bool {
        self as u8 & 3 != 0
    }

    /// Whether the variable can move with this sign.
    #[inline(always)]
    pub(crate) fn can_go(self, direction: f64) -> bool {
        self as u8 & (1 + u8::from(direction.is_sign_negative())) != 0
    }

    /// How fast the objective improves if the variable moves its best way; not positive if it
    /// cannot improve it.
    #[inline(always)]
    pub(crate) fn gain(self, reduced_cost: f64) -> f64 {
        // A table, because a branch on the freedom cannot be predicted.
        const SIGNS: [[f64; 2]; 5] = [[0.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [-1.0, 1.0], [0.0, 0.0]];
        let [rising, falling] = SIGNS[self as usize];
        larger(rising * reduced_cost, falling * reduced_cost)
    }
}

/// What the ratio test needs of the variable at one basis position, in one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct Basic {
    pub(crate) value: f64,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    /// The cost in the current phase.
    pub(crate) cost: f64,
}

impl Basic {
    /// The distance outside the bounds; not positive within them.
    #[inline(always)]
    pub(crate) fn violation(&self) -> f64 {
        larger(self.lower - self.value, self.value - self.upper)
    }
}

/// A logical's value is its row's activity, and its bounds are the row's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
    pub(crate) costs: Vec<f64>,
    /// Meaningful off the basis. A variable that leaves after overstepping its bound within the
    /// tolerance keeps its value, so that the equations stay exact, until [`Self::settle`].
    pub(crate) values: Vec<f64>,
    pub(crate) freedom: Vec<Freedom>,
}

impl Variables {
    /// Every variable starts as basic, until it is placed.
    pub(super) fn new(problem: &Problem<'_>) -> Self {
        let count = problem.columns() + problem.rows();
        let mut costs = Vec::with_capacity(count);
        costs.extend_from_slice(&problem.costs);
        costs.resize(count, 0.0);
        Self {
            lower: [&problem.column_lower[..], &problem.row_lower[..]].concat(),
            upper: [&problem.column_upper[..], &problem.row_upper[..]].concat(),
            costs,
            values: vec![0.0; count],
            freedom: vec![Freedom::Basic; count],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.costs.len()
    }

    /// Puts a variable off the basis where `status` says, or where it rests if it has no such bound.
    pub(crate) fn place(&mut self, variable: usize, status: Status) {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        let status = match status {
            Status::Lower if lower.is_finite() => status,
            Status::Upper if upper.is_finite() => status,
            _ => resting_status(lower, upper),
        };
        self.values[variable] = value_at(status, lower, upper);
        self.freedom[variable] = match status {
            _ if lower == upper => Freedom::Fixed,
            Status::Lower => Freedom::Up,
            Status::Upper => Freedom::Down,
            _ => Freedom::Both,
        };
    }

    /// Puts a variable off the basis at zero, which must be between its bounds.
    pub(crate) fn place_at_zero(&mut self, variable: usize) {
        (self.values[variable], self.freedom[variable]) = (0.0, Freedom::Both);
    }

    /// Moves each variable that is on a far bound to where it would rest in a cold start.
    pub(crate) fn leave_far_bounds(&mut self) {
        for variable in 0..self.len() {
            if self.values[variable].abs() >= FAR_BOUND {
                self.place(variable, Status::Zero);
            }
        }
    }

    pub(crate) fn status(&self, variable: usize) -> Status {
        match self.freedom[variable] {
            Freedom::Basic => Status::Basic,
            Freedom::Fixed | Freedom::Up => Status::Lower,
            Freedom::Down => Status::Upper,
            Freedom::Both => Status::Zero,
        }
    }

    /// How far a variable off the basis can move in a direction before it meets a bound.
    #[inline]
    pub(crate) fn room(&self, variable: usize, direction: f64) -> f64 {
        if direction > 0.0 {
            self.upper[variable] - self.values[variable]
        } else {
            self.values[variable] - self.lower[variable]
        }
    }

    /// Puts every variable off the basis exactly on its bound. Returns whether any moved.
    pub(crate) fn settle(&mut self) -> bool {
        let mut moved = false;
        for variable in 0..self.len() {
            let exact = value_at(
                self.status(variable),
                self.lower[variable],
                self.upper[variable],
            );
            moved |= std::mem::replace(&mut self.values[variable], exact) != exact;
        }
        moved
    }

    pub(crate) fn as_basic(&self, variable: usize, value: f64, cost: f64) -> Basic {
        Basic {
            value,
            lower: self.lower[variable],
            upper: self.upper[variable],
            cost,
        }
    }
}

/// Where a variable starts: at the bound nearer to zero, or at zero if both are far from it.
pub(crate) fn resting_status(lower: f64, upper: f64) -> Status {
    if lower <= -FAR_BOUND && upper >= FAR_BOUND {
        Status::Zero
    } else if lower.abs() <= upper.abs() {
        Status::Lower
    } else {
        Status::Upper
    }
}

/// The vertex with every column where it rests and every logical in the basis.
pub(crate) fn resting_vertex(problem: &Problem<'_>) -> Vertex {
    let bounds = problem.column_lower.iter().zip(problem.column_upper.iter());
    let (column_status, values) = bounds
        .map(|(&lower, &upper)| {
            let status = resting_status(lower, upper);
            (status, value_at(status, lower, upper))
        })
        .unzip();
    Vertex {
        values,
        duals: vec![0.0; problem.rows()],
        column_status,
        row_status: vec![Status::Basic; problem.rows()],
    }
}

/// The value of a variable off the basis, and zero for one in it.
pub(crate) fn value_at(status: Status, lower: f64, upper: f64) -> f64 {
    match status {
        Status::Lower => lower,
        Status::Upper => upper,
        Status::Zero | Status::Basic => 0.0,
    }
}
