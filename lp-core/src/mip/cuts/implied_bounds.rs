//! Implied bound cuts (Hoffman and Padberg, 1991): if x = 1 forces y ≤ 3 where y ≤ 10 otherwise,
//! then y ≤ 10 − 7x.

use super::Round;
use super::variable_bounds::VariableBound;
use crate::mip::domain::Bound;
use crate::mip::tolerance::LEAST_EFFICACY;

pub(super) fn separate(round: &mut Round<'_, '_>) {
    let mut violated = Vec::new();
    for literal in round
        .lp
        .fractional
        .iter()
        .flat_map(|&column| [2 * column, 2 * column + 1])
    {
        let implications = &round.implications;
        let literals = implications
            .literals(literal)
            .iter()
            .map(|&implied| Bound::of_literal(implied));
        for bound in literals.chain(implications.bounds(literal).iter().copied()) {
            round.work += 3;
            if bound.violation(&round.lp.values) > LEAST_EFFICACY {
                let implied = VariableBound::implied(round.domain, literal, bound);
                violated.extend(
                    implied.filter(|bound| bound.distance(&round.lp.values) < -LEAST_EFFICACY),
                );
            }
        }
    }
    for bound in violated {
        if round.is_spent() {
            break;
        }
        let draft = &mut *round.draft;
        draft.add_side(bound.side, -1.0);
        draft.add(bound.integer as usize, bound.slope);
        draft.rhs.add(-bound.offset);
        round.work += 200;
        round.propose();
    }
}
