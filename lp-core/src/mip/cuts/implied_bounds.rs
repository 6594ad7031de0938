//! Implied bound cuts (Hoffman and Padberg, 1991): if x = 1 forces y ≤ 3 where y ≤ 10 otherwise,
//! then y ≤ 10 − 7x.

use super::Round;
use super::variable_bounds::VariableBound;
use crate::mip::domain::Literal;
use crate::mip::tolerance::LEAST_EFFICACY;

pub(super) fn separate(round: &mut Round<'_, '_>) {
    let mut violated = Vec::new();
    let columns = round.lp.fractional.iter();
    for literal in columns.flat_map(|&column| Literal::both(column as usize)) {
        let (excluded, bounds) = round.implications.of(literal);
        let implied = excluded.iter().map(|other| other.bound().negated());
        for bound in implied.chain(bounds.iter().copied()) {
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
        draft.add_view(bound.view, -1.0);
        draft.add(bound.integer as usize, bound.slope);
        draft.rhs.add(-bound.offset);
        round.work += 200;
        round.propose();
    }
}
