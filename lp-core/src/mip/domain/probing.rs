//! What follows from each value of a binary, found by trying it (Savelsbergh, 1994).
//!
//! A *literal* is the side of a binary that a value tightens: 2j for xⱼ = 1, and 2j + 1 for xⱼ = 0.
//! The implications between literals are the conflict graph.

use std::ops::Range;

use super::{Bound, Domain};

/// No more implications than this are kept.
const CAPACITY: usize = 2_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Implications {
    /// By literal, once it is probed: its spans in the two lists below.
    spans: Vec<Option<[Range<u32>; 2]>>,
    /// Implied literals.
    literals: Vec<u32>,
    /// Implied bounds of the columns that are not binary.
    bounds: Vec<Bound>,
}

impl Bound {
    /// The bound that makes a literal true.
    pub(crate) fn of_literal(literal: u32) -> Self {
        Self {
            side: literal,
            value: f64::from(1 - literal % 2),
        }
    }
}

impl Implications {
    pub(crate) fn is_probed(&self, literal: u32) -> bool {
        self.spans
            .get(literal as usize)
            .is_some_and(Option::is_some)
    }

    fn span(&self, literal: u32, list: usize) -> Range<usize> {
        let spans = self.spans.get(literal as usize).and_then(Option::as_ref);
        spans.map_or(0..0, |spans| {
            spans[list].start as usize..spans[list].end as usize
        })
    }

    /// The literals that are known to follow from this one.
    pub(crate) fn literals(&self, literal: u32) -> &[u32] {
        &self.literals[self.span(literal, 0)]
    }

    /// The other bounds that are known to follow from it.
    pub(crate) fn bounds(&self, literal: u32) -> &[Bound] {
        &self.bounds[self.span(literal, 1)]
    }

    /// At the root, tries a literal unless that has been done. One that fails is made false.
    pub(crate) fn probe(&mut self, domain: &mut Domain, literal: u32) {
        debug_assert_eq!(domain.level(), 0);
        let is_full = self.literals.len() + 4 * self.bounds.len() > CAPACITY;
        if self.is_probed(literal) || is_full || !domain.is_binary(literal as usize / 2) {
            return;
        }
        self.spans.resize(domain.limits.len(), None);
        let bound = Bound::of_literal(literal);
        let starts = [self.literals.len() as u32, self.bounds.len() as u32];
        let feasible = domain.decide(bound);
        if feasible {
            for implied in domain.consequences().skip(1) {
                if domain.is_binary(implied.column()) {
                    self.literals.push(implied.side);
                } else if domain.limits[implied.side as usize] == implied.value {
                    self.bounds.push(implied);
                }
            }
        }
        let ends = [self.literals.len() as u32, self.bounds.len() as u32];
        self.spans[literal as usize] = Some([starts[0]..ends[0], starts[1]..ends[1]]);
        domain.backtrack(0);
        if !feasible {
            domain.assume(bound.negated());
            domain.propagate();
        }
    }
}
