//! How far each cost and each right-hand side can move before the optimal basis changes.

mod exact;
mod ranging;

use std::fmt;
use std::ops::RangeInclusive;

use lp_output::Table;

use crate::control::{Monitor, Options};
use crate::exact::Effort;
use crate::mip::with_integers_fixed;
use crate::model::{Constraint, InvalidModel, Labels, Model, Sense, Variable};
use crate::problem::tolerance::{CANCELLATION, REFINEMENT_SINGULAR, Tolerances};
use crate::problem::{Problem, Status, Vertex};
use crate::scale::Scaling;
use crate::simplex::Tableau;
use crate::solution::{Solution, SolveError};
use crate::solve::minimizing;
use crate::verify::{CheckedAnswer, Fault, Spread, check_optimum, has_computed_numbers};

/// The range of each cost and each right-hand side over which a solution's basis stays optimal,
/// when that one number changes and the others do not. [`Model::sensitivity`] computes it.
///
/// It prints as a table, shortened if it is huge; `{:#}` prints all of it. A handle from another
/// model reads as NaN.
#[derive(Clone, Debug)]
pub struct Sensitivity {
    labels: Labels,
    costs: Ranges,
    right_hand_sides: Ranges,
}

/// Numbers of one kind, each with the least and the most it may be.
#[derive(Clone, Debug, Default)]
struct Ranges {
    current: Vec<f64>,
    low: Vec<f64>,
    high: Vec<f64>,
}

impl Ranges {
    /// Adds a number, and the changes to it that the basis bears.
    fn push(&mut self, current: f64, [fall, rise]: [f64; 2]) {
        let end = |change: f64| match current + change {
            _ if change.is_infinite() => change,
            end if end.abs() <= CANCELLATION * change.abs() => 0.0,
            end => end,
        };
        self.current.push(current);
        self.low.push(end(-fall));
        self.high.push(end(rise));
    }

    fn get(&self, index: Option<usize>) -> RangeInclusive<f64> {
        index.map_or(f64::NAN..=f64::NAN, |index| {
            self.low[index]..=self.high[index]
        })
    }
}

/// How far the numbers of a minimisation may fall and rise, in its own units.
struct Changes {
    costs: Vec<[f64; 2]>,
    /// Each with the limit that counts as the row's right-hand side.
    limits: Vec<(f64, [f64; 2])>,
}

impl Changes {
    /// The changes that an optimal basis bears, by the first means that can be trusted with it.
    fn at(
        problem: &Problem<'_>,
        statuses: &[Status],
        values: &[f64],
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Fault> {
        // In computed data, exact arithmetic would take the residue of a cancellation for a limit.
        let needs_exactness = Effort::SECOND_OPINION.admits(problem)
            && Spread::of(problem, values) == Spread::Wide
            && !has_computed_numbers(problem);
        if needs_exactness
            && let Some(changes) = exact::changes(problem, statuses, Effort::SECOND_OPINION)
        {
            return Ok(changes);
        }
        let scaling = Scaling::choose(problem, &monitor.deadline);
        Self::scaled(problem, statuses, &scaling, monitor)
            .or_else(|fault| exact::changes(problem, statuses, Effort::LAST_RESORT).ok_or(fault))
            .or_else(|_| {
                let scaling = Scaling::choose_quickly(problem, &monitor.deadline);
                Self::scaled(problem, statuses, &scaling, monitor)
            })
            .or_else(|_| Self::scaled(problem, statuses, &Scaling::none(problem), monitor))
    }

    /// In floating point, if the basis gives an optimum under this scaling.
    fn scaled(
        problem: &Problem<'_>,
        statuses: &[Status],
        scaling: &Scaling,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Fault> {
        let mut tableau = Tableau::new(&scaling.apply(problem), statuses.iter().copied());
        // Bounds that the solve took for far may not look so under this scaling.
        for variable in (0..statuses.len()).filter(|&variable| statuses[variable] == Status::Zero) {
            tableau.variables.place_at_zero(variable);
        }
        tableau.factor.pivoting.least = REFINEMENT_SINGULAR;
        if tableau.refactorize(monitor) != Ok(false) {
            return Err(Fault::Abandoned("the solution's basis is singular"));
        }
        tableau.price_objective();
        let mut vertex = tableau.vertex();
        scaling.unscale(&mut vertex);
        check_optimum(problem, vertex, Tolerances::LOOSEST).map_err(|(fault, _)| fault)?;

        let costs = ranging::cost_changes(&mut tableau).into_iter();
        let costs = costs
            .zip(&scaling.columns)
            .map(|(changes, unit)| changes.map(|change| change / (unit * scaling.objective)));
        let limits = scaling.rows.iter().enumerate().map(|(row, unit)| {
            let (limit, changes) = ranging::limit_changes(&mut tableau, row);
            (limit / unit, changes.map(|change| change / unit))
        });
        Ok(Self {
            costs: costs.collect(),
            limits: limits.collect(),
        })
    }
}

impl Sensitivity {
    /// The values of the variable's cost for which the solution's point stays optimal with the same
    /// basis. An end with no limit is infinite.
    pub fn cost_range(&self, variable: Variable) -> RangeInclusive<f64> {
        self.costs.get(self.labels.column(variable))
    }

    /// The values of the constraint's right-hand side for which the basis stays optimal, so that
    /// the objective moves at the rate of the [dual](Solution::dual). An end with no limit is
    /// infinite.
    ///
    /// For `a <= … <= b` this is the range of `a` if the basis holds the constraint there, and
    /// otherwise of `b`. [`Model::set_constraint_bounds`] moves either.
    pub fn rhs_range(&self, constraint: Constraint) -> RangeInclusive<f64> {
        self.right_hand_sides.get(self.labels.row(constraint))
    }
}

impl Model {
    /// The ranges of costs and right-hand sides around a solution of this model.
    ///
    /// At a degenerate vertex the point or the duals may hold beyond the range, under another basis.
    ///
    /// ```
    /// # use lp_core::Model;
    /// let mut model = Model::new();
    /// let [chairs, tables] = [(); 2].map(|()| model.add_variable(0..));
    /// model.maximize(45 * chairs + 80 * tables);
    /// let wood = model.add_constraint((5 * chairs + 20 * tables).leq(400));
    /// model.add_constraint((10 * chairs + 15 * tables).leq(450));
    ///
    /// let ranges = model.sensitivity(&model.solve()?)?;
    /// // The plan stands while a table sells for 67.5 to 180.
    /// assert!(ranges.cost_range(tables).contains(&179.0));
    /// assert!(!ranges.cost_range(tables).contains(&67.0));
    /// // Wood keeps its price from 225 units to 600.
    /// assert_eq!(ranges.rhs_range(wood).end().round(), 600.0);
    /// # Ok::<(), lp_core::SolveError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`SolveError::InvalidModel`] if the solution is from another model, or an edit has made it
    /// out of date, and [`SolveError::Numerical`] if its basis no longer gives an optimum.
    pub fn sensitivity(&self, solution: &Solution) -> Result<Sensitivity, SolveError> {
        let whole = minimizing(self.arrays()?, self.sense());
        let problem = match self.integrality() {
            _ if !self.is_source_of(solution) => None,
            Some(integer) => with_integers_fixed(&whole, &integer, &solution.values),
            None => Some(whole.borrowed()),
        };
        let is_optimal = |problem: &Problem<'_>| {
            check_optimum(problem, self.vertex_of(solution), solution.tolerances).is_ok()
        };
        let Some(problem) = problem.filter(is_optimal) else {
            let message = "`sensitivity` was given a solution that is not this model's optimum: \
                           solve the model again after changing it";
            return Err(InvalidModel::new(message.to_owned()).into());
        };
        let options = Options::default();
        let mut monitor = Monitor::new(&options);
        let statuses = solution.basis.fitted_to(&problem, &solution.labels);
        let changes = Changes::at(&problem, &statuses, &solution.values, &mut monitor)
            .map_err(|fault| self.failure(CheckedAnswer::Numerical(fault), &problem, &monitor))?;

        let (mut costs, mut right_hand_sides) = (Ranges::default(), Ranges::default());
        for (cost, mut changes) in problem.costs.iter().zip(changes.costs) {
            if self.sense() == Sense::Maximize {
                changes.reverse();
            }
            costs.push(self.sense().sign() * cost, changes);
        }
        for (limit, changes) in changes.limits {
            right_hand_sides.push(limit, changes);
        }
        Ok(Sensitivity {
            labels: self.labels(),
            costs,
            right_hand_sides,
        })
    }

    /// A solution's vertex, with its duals as the minimisation has them.
    fn vertex_of(&self, solution: &Solution) -> Vertex {
        let sign = self.sense().sign();
        Vertex {
            values: solution.values.clone(),
            duals: solution.duals.iter().map(|dual| sign * dual).collect(),
            column_status: solution.basis.column_status.clone(),
            row_status: solution.basis.row_status.clone(),
        }
    }

    /// Whether the solution has exactly this model's handles.
    fn is_source_of(&self, solution: &Solution) -> bool {
        let (labels, mut variables, mut constraints) =
            (&solution.labels, self.variables(), self.constraints());
        (solution.values.len(), solution.duals.len()) == (variables.len(), constraints.len())
            && variables.all(|variable| labels.column(variable).is_some())
            && constraints.all(|constraint| labels.row(constraint).is_some())
    }
}

impl fmt::Display for Sensitivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn figures(ranges: &Ranges) -> [&[f64]; 3] {
            [&ranges.current, &ranges.low, &ranges.high]
        }
        f.write_str("ranges over which the basis stays optimal")?;
        let labels = &self.labels;
        let (costs, limits) = (figures(&self.costs), figures(&self.right_hand_sides));
        let variables = Table {
            headings: &["variable", "cost", "from", "to"],
            numbers: &costs,
            noise: None,
            name: &|column| (!labels.is_helper_column(column)).then(|| labels.column_name(column)),
        };
        let constraints = Table {
            headings: &["constraint", "right-hand side", "from", "to"],
            numbers: &limits,
            noise: None,
            name: &|row| (!labels.is_helper_row(row)).then(|| labels.row_name(row)),
        };
        variables.fmt(f).and_then(|()| constraints.fmt(f))
    }
}
