//! A basis that an open node keeps, in two bits for each variable.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Cut, Relaxation};
use crate::control::Monitor;
use crate::problem::Status;

const STATUSES: [Status; 4] = [Status::Basic, Status::Lower, Status::Upper, Status::Zero];

#[derive(Debug)]
pub(crate) struct StoredBasis {
    /// Of the columns and the program's rows, four to a byte.
    statuses: Box<[u8]>,
    /// The cuts whose logicals are off the basis. They may have left the LP by the time it is used.
    tight_cuts: Box<[Arc<Cut>]>,
}

impl StoredBasis {
    pub(crate) fn bytes(&self) -> usize {
        64 + self.statuses.len() + 8 * self.tight_cuts.len()
    }
}

impl Relaxation<'_> {
    pub(crate) fn store_basis(&self) -> Arc<StoredBasis> {
        let count = self.program.columns() + self.program.problem.rows();
        let mut statuses = vec![0_u8; count.div_ceil(4)];
        for variable in 0..count {
            let code: u8 = match self.engine.status(variable) {
                Status::Basic => 0,
                Status::Lower => 1,
                Status::Upper => 2,
                Status::Zero => 3,
            };
            statuses[variable / 4] |= code << (2 * (variable % 4));
        }
        let cuts = (count..).zip(self.cuts());
        let tight = cuts.filter(|&(logical, _)| self.engine.status(logical) != Status::Basic);
        Arc::new(StoredBasis {
            statuses: statuses.into(),
            tight_cuts: tight.map(|(_, cut)| Arc::clone(cut)).collect(),
        })
    }

    pub(crate) fn load_basis(&mut self, basis: &StoredBasis, monitor: &mut Monitor<'_>) {
        let mut is_tight = vec![false; self.cuts.len()];
        let places: HashMap<*const Cut, usize> = self.cuts().map(Arc::as_ptr).zip(0..).collect();
        let mut missing = Vec::new();
        for cut in &basis.tight_cuts {
            match places.get(&Arc::as_ptr(cut)) {
                Some(&place) => is_tight[place] = true,
                None => missing.push(Arc::clone(cut)),
            }
        }
        self.add_cuts(missing, monitor);
        is_tight.resize(self.cuts.len(), true);
        let count = self.program.columns() + self.program.problem.rows();
        let code = |variable: usize| basis.statuses[variable / 4] >> (2 * (variable % 4)) & 3;
        let statuses = (0..count).map(|variable| STATUSES[usize::from(code(variable))]);
        let cuts = is_tight
            .iter()
            .map(|&tight| if tight { Status::Upper } else { Status::Basic });
        self.engine.load_basis(statuses.chain(cuts));
        monitor.work += 6 * count as u64;
    }
}
