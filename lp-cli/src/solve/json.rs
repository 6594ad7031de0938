//! An answer as one JSON object.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use lp_core::{Constraint, LimitReason, Model, SolveError, Variable};
use serde::Serialize;

use super::Answer;
use crate::exit;
use crate::input::has_integers;

#[derive(Serialize)]
struct Report<'m> {
    status: &'static str,
    objective: Option<f64>,
    #[serde(flatten)]
    search: Option<Search>,
    iterations: u64,
    blocked: u64,
    solve_seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(flatten)]
    evidence: Option<Evidence>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Conflict<'m>>,
    statistics: Statistics,
    variables: Vec<Column<'m>>,
    constraints: Vec<Row<'m>>,
}

/// What only a model with integer variables has.
#[derive(Serialize)]
struct Search {
    bound: Option<f64>,
    gap: Option<f64>,
    nodes: u64,
}

/// Its arrays run parallel to `constraints` and to `variables`.
#[derive(Serialize)]
#[serde(untagged)]
enum Evidence {
    Infeasible { farkas: Vec<f64> },
    Unbounded { ray: Vec<f64> },
    Limit { limit: &'static str, feasible: bool },
}

#[derive(Serialize)]
struct Conflict<'m> {
    constraints: Vec<Cow<'m, str>>,
    bounds: Vec<Cow<'m, str>>,
    irreducible: bool,
}

#[derive(Serialize)]
struct Statistics {
    phase1_iterations: u64,
    phase2_iterations: u64,
    dual_iterations: u64,
    parametric_pivots: u64,
    longest_stall: u64,
    redraws: u64,
    repairs: u64,
    factorizations: u64,
    recoveries: u64,
}

#[derive(Serialize)]
struct Column<'m> {
    name: Cow<'m, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reduced_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_range: Option<Range>,
}

#[derive(Serialize)]
struct Row<'m> {
    name: Cow<'m, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    activity: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dual: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rhs_range: Option<Range>,
}

type Range = [Option<f64>; 2];

pub(super) fn write(out: &mut impl Write, answer: &Answer<'_>) -> io::Result<()> {
    let Answer {
        model,
        result,
        stats,
        ..
    } = answer;
    let report = Report {
        status: exit::status(result).0,
        objective: exit::objective(result).map(plain),
        search: has_integers(model).then(|| {
            let (bound, gap) = exit::bound_and_gap(result).unzip();
            Search {
                bound: bound.and_then(finite),
                gap: gap.and_then(finite),
                nodes: stats.nodes,
            }
        }),
        iterations: stats.iterations,
        blocked: stats.blocked,
        solve_seconds: stats.time.as_secs_f64(),
        message: result.as_ref().err().map(ToString::to_string),
        evidence: result
            .as_ref()
            .err()
            .and_then(|error| evidence(model, error)),
        conflict: answer.conflict.as_ref().map(|conflict| Conflict {
            constraints: conflict
                .constraints()
                .iter()
                .map(|&c| model.constraint_name(c))
                .collect(),
            bounds: conflict
                .bounds()
                .iter()
                .map(|&v| model.variable_name(v))
                .collect(),
            irreducible: conflict.is_irreducible(),
        }),
        statistics: Statistics {
            phase1_iterations: stats.phase1_iterations,
            phase2_iterations: stats.phase2_iterations,
            dual_iterations: stats.dual_iterations,
            parametric_pivots: stats.parametric_pivots,
            longest_stall: stats.longest_stall,
            redraws: stats.redraws,
            repairs: stats.repairs,
            factorizations: stats.factorizations,
            recoveries: stats.recoveries,
        },
        variables: model.variables().map(|v| column(answer, v)).collect(),
        constraints: rows(model).map(|c| row(answer, c)).collect(),
    };
    serde_json::to_writer(&mut *out, &report)?;
    writeln!(out)
}

/// The constraints that are not free.
fn rows(model: &Model) -> impl Iterator<Item = Constraint> {
    let free = (f64::NEG_INFINITY, f64::INFINITY);
    model
        .constraints()
        .filter(move |&row| model.constraint_bounds(row) != free)
}

fn evidence(model: &Model, error: &SolveError) -> Option<Evidence> {
    match error {
        SolveError::Infeasible(proof) if proof.has_certificate() => Some(Evidence::Infeasible {
            farkas: rows(model).map(|c| plain(proof.multiplier(c))).collect(),
        }),
        SolveError::Unbounded(proof) => Some(Evidence::Unbounded {
            ray: model.variables().map(|v| plain(proof.ray(v))).collect(),
        }),
        SolveError::Limit(limit) => Some(Evidence::Limit {
            limit: match limit.reason() {
                LimitReason::Time => "time",
                LimitReason::Iterations => "iterations",
                LimitReason::Nodes => "nodes",
                LimitReason::Memory => "memory",
                LimitReason::Stall => "stall",
                _ => "cancelled",
            },
            feasible: limit.is_feasible(),
        }),
        _ => None,
    }
}

fn column<'m>(answer: &Answer<'m>, variable: Variable) -> Column<'m> {
    let value = match &answer.result {
        Err(SolveError::Limit(limit)) => Some(limit.value(variable)),
        Err(SolveError::Unbounded(proof)) => Some(proof.value(variable)),
        result => exit::solution(result).map(|solution| solution.value(variable)),
    };
    let (solution, ranges) = (answer.result.as_ref().ok(), answer.ranges());
    Column {
        name: answer.model.variable_name(variable),
        value: value.map(plain),
        reduced_cost: solution.map(|solution| plain(solution.reduced_cost(variable))),
        cost_range: ranges.map(|ranges| ends(ranges.cost_range(variable))),
    }
}

fn row<'m>(answer: &Answer<'m>, constraint: Constraint) -> Row<'m> {
    let activity = match &answer.result {
        Err(SolveError::Limit(limit)) => Some(limit.activity(constraint)),
        result => exit::solution(result).map(|solution| solution.activity(constraint)),
    };
    let (solution, ranges) = (answer.result.as_ref().ok(), answer.ranges());
    Row {
        name: answer.model.constraint_name(constraint),
        activity: activity.map(plain),
        dual: solution.map(|solution| plain(solution.dual(constraint))),
        rhs_range: ranges.map(|ranges| ends(ranges.rhs_range(constraint))),
    }
}

fn ends(range: RangeInclusive<f64>) -> Range {
    <[f64; 2]>::from(range.into_inner()).map(finite)
}

fn finite(number: f64) -> Option<f64> {
    number.is_finite().then(|| plain(number))
}

/// `number`, with −0 as 0.
fn plain(number: f64) -> f64 {
    number + 0.0
}
