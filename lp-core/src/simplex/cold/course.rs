//! The ways in which a cold solve can proceed, and the choice of the first.

use super::row_sifting::RowSifting;
use crate::control::{Method, Monitor, Options, Rule};
use crate::problem::tolerance::{FAR_BOUND, Tolerances};
use crate::problem::{Problem, Status};
use crate::simplex::crash::{crash, resting_statuses};
use crate::simplex::plan::{Opening, Plan};
use crate::simplex::sifting::{Sifting, is_wide};
use crate::simplex::state::{Tableau, value_at};
use crate::simplex::{SimplexHalt, SimplexRun};

/// With this many columns for each row, pricing them all at each dual pivot costs more than the
/// dual method's fewer pivots save.
const VERY_WIDE: usize = 20;

/// If fewer than one column in this many has a cost, the dual method has little but ties to go by.
const FEW_COSTS: usize = 20;

/// With this many columns for each row that want their other bound, the primal method would spend
/// its iterations on flips that the dual method makes at once.
const MANY_FLIPS: usize = 8;

/// A solve under way, which can be stopped and taken up again.
pub(super) enum Course<'a> {
    /// On the whole problem.
    Whole(Box<(Tableau, Plan)>),
    /// By the primal method, on a working set of columns.
    Columns(Box<Sifting<'a>>),
    /// By the dual method, on a working set of rows.
    Rows(Box<RowSifting<'a>>),
}

/// Whether the options allow working sets and PDHG.
pub(super) fn may_take_shortcuts(options: &Options) -> bool {
    options.partial_pricing && matches!(options.rule, Rule::Parametric | Rule::SteepestEdge)
}

impl<'a> Course<'a> {
    pub(super) fn whole(tableau: Tableau, opening: Opening) -> Self {
        Self::Whole(Box::new((tableau, Plan::new(opening))))
    }

    /// The course that the options ask for, or that the problem's structure suggests.
    pub(super) fn first(problem: &'a Problem<'a>, options: &Options) -> Self {
        let may_sift = may_take_shortcuts(options);
        let dual = match options.method {
            Method::Auto => may_sift && options.rule == Rule::Parametric && suits_dual(problem),
            method => method == Method::Dual,
        };
        if dual && may_sift && RowSifting::suits(problem) {
            let start = dual_start(problem);
            Self::Rows(Box::new(RowSifting::new(problem, start, options)))
        } else if dual {
            let start = dual_start(problem).into_iter();
            Self::whole(Tableau::new(problem, start), Opening::Dual)
        } else {
            Self::primal(problem, options)
        }
    }

    /// The primal method from a crash basis.
    pub(super) fn primal(problem: &'a Problem<'a>, options: &Options) -> Self {
        if may_take_shortcuts(options) && is_wide(problem) {
            let mut sifting = Sifting::cheapest(problem, options.seed);
            let part = sifting.part();
            sifting.start(
                Tableau::new(&part, crash(&part).into_iter()),
                Opening::Primal,
            );
            Self::Columns(Box::new(sifting))
        } else {
            let start = crash(problem).into_iter();
            Self::whole(Tableau::new(problem, start), Opening::Primal)
        }
    }

    /// Whether the course has yet to leave the dual method.
    pub(super) fn is_dual(&self) -> bool {
        match self {
            Self::Whole(whole) => whole.1.opening == Opening::Dual,
            Self::Columns(_) => false,
            Self::Rows(_) => true,
        }
    }

    /// How many infeasibilities the method has still to remove, if it is in its last phase and
    /// has them in view.
    pub(super) fn infeasibilities(&self, tolerances: Tolerances) -> Option<usize> {
        match self {
            Self::Whole(whole) => whole.1.infeasibilities(&whole.0, tolerances),
            Self::Columns(_) => None,
            Self::Rows(sifting) => Some(sifting.violated),
        }
    }

    /// Runs until the problem is decided or the monitor halts it. There is no outcome if the work
    /// ran out with only some of the rows in view.
    pub(super) fn run(
        &mut self,
        tolerances: Tolerances,
        monitor: &mut Monitor<'_>,
    ) -> Option<SimplexRun> {
        match self {
            Self::Whole(whole) => Some(whole.1.solve(&mut whole.0, tolerances, monitor)),
            Self::Columns(sifting) => Some(sifting.solve(tolerances, monitor)),
            Self::Rows(sifting) => {
                if sifting.run(tolerances, monitor) == Err(SimplexHalt::OutOfWork) {
                    return None;
                }
                *self = Self::whole(sifting.whole_tableau(), Opening::ShiftedDual);
                self.run(tolerances, monitor)
            }
        }
    }
}

/// Whether the dual method is likely to be the quicker. Unless the problem is wide, that is so
/// if its phase 1 has at most half as many infeasibilities to remove as the primal method's.
fn suits_dual(problem: &Problem<'_>) -> bool {
    let (rows, columns) = (problem.rows(), problem.columns());
    let (lower, upper) = (&problem.column_lower[..], &problem.column_upper[..]);
    let (mut priced, mut flips, mut dual_infeasible, mut boxed) = (0, 0, 0, 0);
    for ((&cost, &lower), &upper) in problem.costs.iter().zip(lower).zip(upper) {
        let (wanted, other) = if cost > 0.0 {
            (lower, upper)
        } else {
            (upper, lower)
        };
        let (is_priced, is_missing) = (cost != 0.0, wanted.abs() >= FAR_BOUND);
        boxed += usize::from(upper - lower < FAR_BOUND);
        priced += usize::from(is_priced);
        dual_infeasible += usize::from(is_priced & is_missing);
        flips += usize::from(is_priced & !is_missing & (wanted.abs() > other.abs()));
    }
    let has_few_costs = FEW_COSTS * priced < columns;
    if is_wide(problem) && (columns > VERY_WIDE * rows || has_few_costs) {
        return flips > MANY_FLIPS * rows;
    }
    if has_few_costs && 2 * boxed > columns && !RowSifting::suits(problem) {
        return false;
    }
    let resting = resting_statuses(problem).into_iter().enumerate();
    let values = resting.map(|(column, status)| value_at(status, lower[column], upper[column]));
    let activities = problem.activities(&values.collect::<Vec<f64>>());
    let is_violated = |&row: &usize| {
        !(problem.row_lower[row]..=problem.row_upper[row]).contains(&activities[row])
    };
    2 * dual_infeasible <= (0..rows).filter(is_violated).count()
}

/// The basis of logicals, with each column on the bound that its cost prefers.
fn dual_start(problem: &Problem<'_>) -> Vec<Status> {
    let mut statuses = resting_statuses(problem);
    for (column, (status, &cost)) in statuses.iter_mut().zip(problem.costs.iter()).enumerate() {
        if cost > 0.0 && problem.column_lower[column] > -FAR_BOUND {
            *status = Status::Lower;
        } else if cost < 0.0 && problem.column_upper[column] < FAR_BOUND {
            *status = Status::Upper;
        }
    }
    statuses.resize(problem.columns() + problem.rows(), Status::Basic);
    statuses
}
