//! The conflict graph (Atamtürk, Nemhauser and Savelsbergh, 2000): the cliques that presolve found,
//! and what probing shows to follow from each value of a binary (Savelsbergh, 1994).

use std::ops::Range;

use super::{Bound, Domain, Literal};
use crate::sparse::Lists;

/// No more probed implications than this are kept.
const CAPACITY: usize = 2_000_000;

/// Sets of literals of which at most one is true.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cliques {
    /// By clique.
    pub(crate) members: Lists<Literal>,
    /// By literal: its cliques.
    pub(crate) memberships: Lists<u32>,
}

impl Cliques {
    /// Each pair is a clique's number and one of its members.
    pub(crate) fn new(pairs: &[(u32, Literal)], columns: usize) -> Self {
        let count = pairs.last().map_or(0, |pair| pair.0 as usize + 1);
        let by_literal = pairs
            .iter()
            .map(|&(clique, member)| (member.index(), clique));
        Self {
            members: Lists::group(count, pairs.iter().map(|&(k, member)| (k as usize, member))),
            memberships: Lists::group(2 * columns, by_literal),
        }
    }

    /// The members of each clique that holds a literal, which is itself among them.
    pub(crate) fn around(&self, literal: Literal) -> impl Iterator<Item = &[Literal]> {
        (self.memberships[literal.index()].iter()).map(|&clique| &self.members[clique as usize])
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Implications {
    pub(crate) cliques: Cliques,
    /// By literal, once it is probed: its spans in the two lists below.
    spans: Vec<Option<[Range<u32>; 2]>>,
    /// The literals that it makes false.
    excluded: Vec<Literal>,
    /// The bounds that it gives the columns that are not binary.
    bounds: Vec<Bound>,
}

impl Implications {
    pub(crate) fn new(cliques: Cliques) -> Self {
        Self {
            cliques,
            ..Self::default()
        }
    }

    pub(crate) fn is_probed(&self, literal: Literal) -> bool {
        self.spans.get(literal.index()).is_some_and(Option::is_some)
    }

    /// What probing has found: the literals that this one excludes, and the other bounds.
    pub(crate) fn of(&self, literal: Literal) -> (&[Literal], &[Bound]) {
        let Some(Some([excluded, bounds])) = self.spans.get(literal.index()) else {
            return (&[], &[]);
        };
        let wide = |span: &Range<u32>| span.start as usize..span.end as usize;
        (&self.excluded[wide(excluded)], &self.bounds[wide(bounds)])
    }

    /// The literals that this one excludes, by probing or else by its cliques. Some may repeat.
    pub(crate) fn excluded(&self, literal: Literal) -> impl Iterator<Item = Literal> {
        let (probed, is_probed) = (self.of(literal).0, self.is_probed(literal));
        let cliques = self.cliques.around(literal).take_while(move |_| !is_probed);
        (probed.iter().chain(cliques.flatten()).copied()).filter(move |&other| other != literal)
    }

    /// At the root, tries a literal unless that has been done. One that fails is made false.
    pub(crate) fn probe(&mut self, domain: &mut Domain, literal: Literal) {
        debug_assert_eq!(domain.level(), 0);
        let is_full = self.excluded.len() + 4 * self.bounds.len() > CAPACITY;
        if self.is_probed(literal) || is_full || !domain.is_binary(literal.column()) {
            return;
        }
        self.spans.resize(domain.limits.len(), None);
        let starts = [self.excluded.len() as u32, self.bounds.len() as u32];
        if domain.probe(literal) {
            for implied in domain.consequences().skip(1) {
                if domain.is_binary(implied.column()) {
                    self.excluded.push(Literal::excluded_by(implied));
                } else if domain.limits[implied.view as usize] == implied.value {
                    self.bounds.push(implied);
                }
            }
            domain.backtrack(0);
        }
        let ends = [self.excluded.len() as u32, self.bounds.len() as u32];
        self.spans[literal.index()] = Some([starts[0]..ends[0], starts[1]..ends[1]]);
    }
}

impl Domain {
    /// At the root, decides a literal. If that fails, it makes the literal false there instead.
    pub(crate) fn probe(&mut self, literal: Literal) -> bool {
        let feasible = self.decide(literal.bound());
        if !feasible {
            self.backtrack(0);
            self.assume(literal.bound().negated());
            self.propagate();
        }
        feasible
    }
}
