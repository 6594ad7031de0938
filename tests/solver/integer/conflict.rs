//! Conflicts of integer models, against enumeration.

use inline_lp::{Conflict, Constraint, SolveError, lp};

use super::*;

const COLUMNS: usize = 3;

/// With such small coefficients, a feasible part has a point within this distance of zero.
const REACH: i32 = 24;

/// `lower ≤ coefficients · x ≤ upper`, for a row or a bound.
type Member = (i32, [i32; COLUMNS], i32);

fn has_point(members: &[Member]) -> bool {
    let line = || -REACH..=REACH;
    let holds = |[x, y, z]: [i32; COLUMNS]| {
        members
            .iter()
            .all(|&(lower, [a, b, c], upper)| (lower..=upper).contains(&(a * x + b * y + c * z)))
    };
    line().any(|x| line().any(|y| line().any(|z| holds([x, y, z]))))
}

/// Each column is from 0 to 2.
fn members(
    rows: impl Iterator<Item = Member>,
    lower: &[Variable],
    upper: &[Variable],
) -> Vec<Member> {
    let unit = |v: &Variable| std::array::from_fn(|column| i32::from(column == v.index()));
    let lower = lower.iter().map(|v| (0, unit(v), i32::MAX));
    rows.chain(lower)
        .chain(upper.iter().map(|v| (i32::MIN, unit(v), 2)))
        .collect()
}

#[test]
fn a_conflict_has_no_whole_point_and_has_one_without_any_member() {
    let (mut only_whole, mut irreducible, mut conflicts) = (0, 0, 0);
    for seed in 0..80 {
        let (mut model, mut random) = (Model::new(), Xoshiro256PlusPlus::seed_from_u64(seed));
        let columns =
            [(); COLUMNS].map(|()| model.add_variable(variable().min(0).max(2).integer()));
        let mut rows: Vec<Member> = Vec::new();
        for _ in 0..3 {
            let coefficients = columns.map(|_| random.random_range(-3..=3));
            let lower = coefficients.iter().sum::<i32>() + random.random_range(-2..=1);
            let upper = lower + random.random_range(0..=2);
            let sum: Expression = coefficients
                .into_iter()
                .zip(columns)
                .map(|(a, x)| f64::from(a) * x)
                .sum();
            model.add_constraint(sum.between(lower, upper));
            rows.push((lower, coefficients, upper));
        }
        let conflict = model.conflict().unwrap();
        let all = members(rows.iter().copied(), &columns, &columns);
        assert_eq!(conflict.is_none(), has_point(&all), "{model}");
        let Some(conflict) = conflict else { continue };
        let chosen = conflict.constraints().iter().map(|row| rows[row.index()]);
        let chosen = members(chosen, conflict.lower_bounds(), conflict.upper_bounds());
        assert!(!has_point(&chosen), "{conflict}");
        for place in (0..chosen.len()).filter(|_| conflict.is_irreducible()) {
            assert!(
                has_point(&[&chosen[..place], &chosen[place + 1..]].concat()),
                "{conflict}"
            );
        }
        if model.relaxed().solve().is_ok() {
            assert!(conflict.to_string().contains("must be whole"), "{conflict}");
            only_whole += 1;
        }
        conflicts += 1;
        irreducible += usize::from(conflict.is_irreducible());
    }
    assert!(
        only_whole >= 10 && conflicts > only_whole,
        "{only_whole} of {conflicts}"
    );
    assert!(
        10 * irreducible >= 9 * conflicts,
        "{irreducible} of {conflicts}"
    );
}

/// No number of vans and lorries carries exactly 7 crates.
fn delivery() -> (Model, Constraint) {
    let plan = lp! {
        var vans: integer >= 0; var lorries: integer >= 0; var fuel >= 0;
        minimize fuel;
        tank: fuel >= 2 * vans + 3 * lorries;
        crates: 3 * vans + 5 * lorries == 7;
    };
    (plan.model, plan.crates)
}

fn heading(conflict: &Conflict) -> String {
    conflict.to_string().lines().next().unwrap().to_owned()
}

#[test]
fn the_message_blames_integrality_only_where_it_takes_part() {
    let (mut model, crates) = delivery();
    let conflict = model.conflict().unwrap().unwrap();
    assert_eq!(conflict.constraints(), [crates]);
    assert_eq!(
        heading(&conflict),
        "1 constraint and 2 bounds cannot hold together when the integer variables must be whole:"
    );
    model.set_rhs(crates, -1);
    assert_eq!(
        heading(&model.conflict().unwrap().unwrap()),
        "1 constraint and 2 bounds cannot hold together:"
    );
    model.set_rhs(crates, 8);
    assert!(model.conflict().unwrap().is_none());

    let x = model.add_variable(variable().min(0.2).max(0.8).integer());
    let conflict = model.conflict().unwrap().unwrap();
    assert!(conflict.constraints().is_empty() && conflict.bounds() == [x]);
}

#[test]
fn a_limit_leaves_a_set_that_is_still_infeasible() {
    let (model, crates) = delivery();
    let conflict = model
        .conflict_with(&Options::default().node_limit(1))
        .unwrap()
        .unwrap();
    assert!(!conflict.is_irreducible() && conflict.constraints().contains(&crates));
    let undecided = Knapsacks::new(0)
        .model
        .conflict_with(&Options::default().presolve(false).node_limit(0));
    assert!(matches!(undecided, Err(SolveError::Limit(_))));
}
