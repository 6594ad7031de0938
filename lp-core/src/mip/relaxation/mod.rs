//! The LP relaxation of a node: the engine, the cuts that are in it, and its solution.

mod basis;
mod proof;

use std::sync::Arc;

pub(super) use basis::StoredBasis;
pub(super) use proof::Proof;

use super::domain::Domain;
use super::program::Program;
use super::tolerance::{INTEGRALITY, fractionality};
use crate::control::{Limited, Monitor};
use crate::lp::{Engine, Line, Termination};
use crate::problem::Status;
use crate::problem::tolerance::TIGHTEST;
use crate::scale::Scaling;
use crate::simplex::Budget;

/// An inequality that holds at every point worth finding: the sum is at most `rhs`.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    /// Rising.
    pub(super) indices: Vec<u32>,
    pub(super) values: Vec<f64>,
    pub(super) rhs: f64,
    /// Whether the sum and `rhs` are always whole.
    pub(super) is_whole: bool,
}

impl Cut {
    pub(super) fn line(&self) -> Line<'_> {
        Line {
            indices: &self.indices,
            values: &self.values,
            lower: f64::NEG_INFINITY,
            upper: self.rhs,
        }
    }
}

/// What a solve says about the node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LpStatus {
    Optimal,
    /// It is proved to hold no point that beats the cutoff.
    Empty,
    Unbounded,
    /// The iterations ran out.
    Unfinished,
    /// Rounding has left nothing that can be relied on.
    Failed,
}

/// What a solve is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// An optimum, after as many attempts as it takes.
    Node,
    /// An estimate, within this many iterations.
    Estimate(u64),
}

#[derive(Clone, Debug)]
pub(super) struct Relaxation<'a> {
    program: &'a Program,
    pub(super) engine: Engine,
    /// The rows after the program's, each with the number of solves for which it has been slack.
    cuts: Vec<(Arc<Cut>, u32)>,
    /// The last optimum, by column.
    pub(super) values: Vec<f64>,
    /// The integers that are not whole there.
    pub(super) fractional: Vec<u32>,
    pub(super) objective: f64,
    pub(super) proof: Proof,
    is_cold: bool,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(program: &'a Program, monitor: &mut Monitor<'_>) -> Self {
        let (problem, options) = (&program.problem, monitor.options);
        let scaling = match options.scaling {
            true => Scaling::choose(problem, &monitor.deadline),
            false => Scaling::none(problem),
        };
        monitor.work += 30 * program.size();
        Self {
            program,
            engine: Engine::new(problem, &scaling, options.tolerances(), options.seed),
            cuts: Vec::new(),
            values: vec![0.0; program.columns()],
            fractional: Vec::new(),
            objective: f64::NEG_INFINITY,
            proof: Proof::new(program),
            is_cold: true,
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.engine.rows()
    }

    pub(super) fn row(&self, row: usize) -> Line<'_> {
        line(self.program, &self.cuts, row)
    }

    /// Whether the row's slack is always whole.
    pub(super) fn is_whole_row(&self, row: usize) -> bool {
        match row.checked_sub(self.program.problem.rows()) {
            Some(cut) => self.cuts[cut].0.is_whole,
            None => self.program.whole_rows[row],
        }
    }

    pub(super) fn activity(&self, row: usize) -> f64 {
        self.engine.value(self.program.columns() + row)
    }

    pub(super) fn cuts(&self) -> impl ExactSizeIterator<Item = &Arc<Cut>> {
        self.cuts.iter().map(|(cut, _)| cut)
    }

    pub(super) fn add_cuts(&mut self, cuts: Vec<Arc<Cut>>, monitor: &mut Monitor<'_>) {
        if !cuts.is_empty() {
            self.engine
                .add_rows(&cuts.iter().map(|cut| cut.line()).collect::<Vec<_>>());
            self.cuts.extend(cuts.into_iter().map(|cut| (cut, 0)));
            monitor.work += 10_000 + 8 * self.program.size();
        }
    }

    /// Counts one more solve against each cut that is slack.
    pub(super) fn age_cuts(&mut self) {
        let first = self.program.columns() + self.program.problem.rows();
        for (logical, (_, age)) in (first..).zip(&mut self.cuts) {
            *age = if self.engine.status(logical) == Status::Basic {
                *age + 1
            } else {
                0
            };
        }
    }

    /// Deletes the cuts that are slack and at least this old, if there are `fewest` of them.
    pub(super) fn drop_cuts(&mut self, age: u32, fewest: usize, monitor: &mut Monitor<'_>) {
        let first = self.program.columns() + self.program.problem.rows();
        let stays: Vec<bool> = (first..)
            .zip(&self.cuts)
            .map(|(logical, cut)| cut.1 < age || self.engine.status(logical) != Status::Basic)
            .collect();
        if stays.iter().filter(|&&stays| !stays).count() >= fewest {
            self.retain_cuts(|place, _| stays[place], monitor);
        }
    }

    /// Deletes each cut that does not pass the test, which is also told its place among them.
    pub(super) fn retain_cuts(
        &mut self,
        stays: impl Fn(usize, &Cut) -> bool,
        monitor: &mut Monitor<'_>,
    ) {
        let rows = self.program.problem.rows();
        let cuts = self
            .cuts()
            .enumerate()
            .map(|(place, cut)| stays(place, cut));
        let kept: Vec<bool> = std::iter::repeat_n(true, rows).chain(cuts).collect();
        if kept.contains(&false) {
            self.engine.delete_rows(&kept);
            let mut kept = kept[rows..].iter();
            self.cuts.retain(|_| kept.next() == Some(&true));
            monitor.work += 10_000 + 8 * self.program.size();
        }
    }

    /// Gives the engine the domain's bounds. A continuous column keeps its own unless it is fixed,
    /// since bounds that the rows imply only make the LP degenerate.
    pub(super) fn follow(&mut self, domain: &mut Domain) {
        let (engine, program) = (&mut self.engine, self.program);
        domain.drain_changed(|column, lower, upper| {
            if program.integer_or_implied[column] || lower == upper {
                engine.set_bounds(column, lower, upper);
            } else {
                let problem = &program.problem;
                engine.set_bounds(
                    column,
                    problem.column_lower[column],
                    problem.column_upper[column],
                );
            }
        });
    }

    /// Solves within the domain's bounds. An empty node is believed only on a proof that holds
    /// whatever the error in the duals, and the domain learns from that proof.
    pub(super) fn solve(
        &mut self,
        domain: &mut Domain,
        cutoff: f64,
        purpose: Purpose,
        monitor: &mut Monitor<'_>,
    ) -> Limited<LpStatus> {
        self.follow(domain);
        monitor.work += std::mem::take(&mut domain.work);
        let mut budget = Budget {
            cutoff,
            careful: false,
            ..Budget::UNLIMITED
        };
        for attempt in 0..4 {
            let termination = match purpose {
                _ if std::mem::take(&mut self.is_cold) || attempt == 3 => {
                    self.engine.solve_cold(monitor)
                }
                Purpose::Node => self.engine.solve(budget, monitor),
                Purpose::Estimate(iterations) => self.engine.probe(
                    Budget {
                        iterations,
                        ..budget
                    },
                    monitor,
                ),
            };
            self.objective = self.engine.objective();
            let is_empty = match termination {
                Termination::Limit(reason) => return Err(reason),
                Termination::Infeasible => self.prove_infeasible(domain, monitor),
                Termination::Trouble | Termination::Unbounded => false,
                _ => self.objective > cutoff && self.prove_bound(domain, monitor) > cutoff,
            };
            match termination {
                _ if is_empty => {
                    let offset = if termination == Termination::Infeasible {
                        0.0
                    } else {
                        cutoff
                    };
                    domain.learn_from_proof(&self.proof.row.terms, self.proof.row.rhs + offset);
                    return Ok(LpStatus::Empty);
                }
                Termination::Optimal => {
                    self.read_solution(domain, monitor);
                    return Ok(LpStatus::Optimal);
                }
                Termination::Unbounded => return Ok(LpStatus::Unbounded),
                Termination::OutOfIterations => return Ok(LpStatus::Unfinished),
                Termination::Cutoff => budget.cutoff = f64::INFINITY,
                _ if purpose != Purpose::Node => break,
                _ => {
                    monitor.stats.recoveries += 1;
                    budget.careful = true;
                    self.engine.distrust();
                }
            }
        }
        Ok(LpStatus::Failed)
    }

    /// Has the engine pivot on the small reduced costs of the wrong sign that it usually leaves, since
    /// on an unbounded column they leave no bound. Returns false if it does so already.
    pub(super) fn sharpen(&mut self) -> bool {
        std::mem::replace(&mut self.engine.tolerances.dual, TIGHTEST) > TIGHTEST
    }

    /// Reads `values` and `fractional` from the engine's optimum.
    fn read_solution(&mut self, domain: &Domain, monitor: &mut Monitor<'_>) {
        self.engine.write_values(&mut self.values);
        self.fractional.clear();
        for &variable in self.engine.basis() {
            let column = variable as usize;
            if self.program.integer.get(column) == Some(&true) {
                self.values[column] = domain.clamp(column, self.values[column]);
                if fractionality(self.values[column]) > INTEGRALITY {
                    self.fractional.push(variable);
                }
            }
        }
        monitor.work += (self.values.len() + 3 * self.rows()) as u64;
    }
}

fn line<'a>(program: &'a Program, cuts: &'a [(Arc<Cut>, u32)], row: usize) -> Line<'a> {
    match row.checked_sub(program.problem.rows()) {
        Some(cut) => cuts[cut].0.line(),
        None => program.row(row),
    }
}
