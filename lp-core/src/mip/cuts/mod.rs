//! Cutting planes. Each separator proposes cuts to a pool, which chooses the ones for the LP.
//!
//! Every cut is derived from the bounds at the root, so it holds at every node.

mod aggregation;
mod base_row;
mod clique;
mod cover;
mod flow_cover;
mod gomory;
mod implied_bounds;
mod mir;
mod pool;
mod tidy;
mod variable_bounds;
mod zero_half;

use std::sync::Arc;

pub(super) use tidy::usual_length;

use super::census;
use super::domain::{Domain, Implications};
use super::program::Program;
use super::relaxation::{Cut, Relaxation};
use super::settings::{Feature, Settings};
use crate::control::{LimitReason, Monitor};
use base_row::BaseRow;
use pool::Pool;
use tidy::Draft;
use variable_bounds::VariableBounds;

/// A method that proposes cuts, and stops when the round's `work` passes its `work_limit`.
type Separator = fn(&mut Round<'_, '_>);

const SEPARATORS: [(Feature, Separator); 5] = [
    (Feature::ImpliedBoundCuts, implied_bounds::separate),
    (Feature::CliqueCuts, clique::separate),
    (Feature::AggregationCuts, aggregation::separate),
    (Feature::GomoryCuts, gomory::separate),
    (Feature::ZeroHalfCuts, zero_half::separate),
];

/// What is kept from one round of separation to the next.
#[derive(Clone, Debug)]
pub(super) struct Cutter {
    pool: Pool,
    implications: Implications,
    variable_bounds: VariableBounds,
    base: BaseRow,
    draft: Draft,
}

/// One round of separation, at the LP's present optimum.
struct Round<'r, 'a> {
    program: &'a Program,
    settings: &'r Settings,
    domain: &'r mut Domain,
    lp: &'r mut Relaxation<'a>,
    cutter: &'r mut Cutter,
    work: u64,
    work_limit: u64,
}

impl Round<'_, '_> {
    fn is_spent(&self) -> bool {
        self.work + self.domain.work > self.work_limit
    }

    /// Tidies the cut in the cutter's draft, and gives it to the pool if it is safe and violated.
    fn propose(&mut self) -> bool {
        self.work += 10 * self.cutter.draft.len() as u64;
        let cut = self
            .cutter
            .draft
            .finish(self.program, self.domain, &self.lp.values);
        cut.is_some_and(|cut| self.cutter.pool.add(cut))
    }
}

impl Cutter {
    pub(super) fn new(program: &Program) -> Self {
        Self {
            pool: Pool::default(),
            implications: Implications::default(),
            variable_bounds: VariableBounds::new(program),
            base: BaseRow::default(),
            draft: Draft::new(program.columns()),
        }
    }

    /// Runs every separator, each for about `effort`. At the root this may tighten the domain.
    pub(super) fn separate<'a>(
        &mut self,
        (program, settings): (&'a Program, &Settings),
        domain: &mut Domain,
        lp: &mut Relaxation<'a>,
        effort: u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), LimitReason> {
        monitor.work += std::mem::take(&mut domain.work);
        let mut round = Round {
            program,
            settings,
            domain,
            lp,
            cutter: self,
            work: 0,
            work_limit: effort,
        };
        round.probe_fractional();
        (round.cutter.draft).measure(program, round.domain, &round.lp.values);
        round
            .cutter
            .variable_bounds
            .choose(round.domain, &round.lp.values);
        for (feature, separator) in SEPARATORS {
            monitor.work +=
                std::mem::take(&mut round.work) + std::mem::take(&mut round.domain.work);
            monitor.poll()?;
            if settings.allows(feature) && !round.domain.is_exhausted {
                let known = round.cutter.pool.len();
                separator(&mut round);
                if round.cutter.pool.len() > known {
                    census::note(feature);
                }
            }
        }
        monitor.work += round.work;
        Ok(())
    }

    /// The best of the pool's cuts that the point violates. The `limits` are on their number and on
    /// the terms of each.
    pub(super) fn select(
        &mut self,
        values: &[f64],
        limits: (usize, usize),
        monitor: &mut Monitor<'_>,
    ) -> Vec<Arc<Cut>> {
        self.pool.select(values, limits, &mut monitor.work)
    }

    /// Says whether new cuts may be longer than usual.
    pub(super) fn allow_dense(&mut self, allowed: bool) {
        self.draft.may_be_dense = allowed;
    }

    /// Every cut in the pool.
    pub(super) fn cuts(&self) -> impl Iterator<Item = &Cut> {
        self.pool.cuts()
    }
}

impl Round<'_, '_> {
    /// At the root, finds the implications of the fractional binaries.
    fn probe_fractional(&mut self) {
        if self.domain.level() > 0 || !self.settings.allows(Feature::Implications) {
            return;
        }
        for place in 0..2 * self.lp.fractional.len() {
            let literal = 2 * self.lp.fractional[place / 2] + place as u32 % 2;
            if self.is_spent() || self.domain.is_exhausted {
                break;
            } else if !self.cutter.implications.is_probed(literal) {
                census::note(Feature::Implications);
                self.cutter.implications.probe(self.domain, literal);
                for &bound in self.cutter.implications.bounds(literal) {
                    self.cutter
                        .variable_bounds
                        .add_implication(self.domain, literal, bound);
                }
            }
        }
    }
}
