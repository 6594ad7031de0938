//! Removing constraints and replacing coefficients.

use inline_lp::{Constraint, Expression, Model, Options, Variable, lp};

/// A row as plain numbers, with its handle in the model under test.
struct Row {
    handle: Constraint,
    name: String,
    coefficients: Vec<f64>,
    limit: f64,
}

fn add(model: &mut Model, x: &[Variable], name: &str, row: &[f64], limit: f64) -> Constraint {
    let sum: Expression = x.iter().zip(row).map(|(x, a)| a * x).sum();
    model.add_constraint(sum.leq(limit).name(name))
}

fn without_rows(width: usize) -> (Model, Vec<Variable>) {
    let mut model = Model::new();
    let x: Vec<_> = (0..width).map(|_| model.add_variable(0..=9)).collect();
    model.maximize(x.iter().sum::<Expression>());
    (model, x)
}

#[test]
fn any_sequence_of_revisions_gives_the_model_written_afresh() {
    const WIDTH: usize = 6;
    let mut state = 1_u64;
    let mut below = move |limit: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % limit
    };
    let (mut model, x) = without_rows(WIDTH);
    let mut rows: Vec<Row> = Vec::new();
    for step in 0..6000 {
        // The model grows and shrinks by turns, so that every kind of revision gets stored.
        let growing = step / 1000 % 2 == 0;
        let (pick, column, value) = (below(rows.len().max(1)), below(WIDTH), below(4) as f64);
        match below(10) {
            choice if rows.is_empty() || choice < if growing { 4 } else { 1 } => {
                let coefficients: Vec<_> = (0..WIDTH).map(|_| below(3) as f64).collect();
                let (name, limit) = (format!("r{step}"), 5.0 + value);
                let handle = add(&mut model, &x, &name, &coefficients, limit);
                rows.push(Row {
                    handle,
                    name,
                    coefficients,
                    limit,
                });
            }
            0..=4 => model.remove_constraint(rows.remove(pick).handle),
            5..=7 => {
                model.set_coefficient(rows[pick].handle, x[column], value);
                rows[pick].coefficients[column] = value;
            }
            8 => {
                let (row, x) = (rows[pick].handle, x[column]);
                lp! { in &mut model; row += value * x; };
                rows[pick].coefficients[column] += value;
            }
            _ => {
                model.set_rhs(rows[pick].handle, value);
                rows[pick].limit = value;
            }
        }
        if step % 37 == 0 {
            let (mut afresh, y) = without_rows(WIDTH);
            for row in &rows {
                add(&mut afresh, &y, &row.name, &row.coefficients, row.limit);
            }
            assert_eq!(format!("{model:#}"), format!("{afresh:#}"));
            assert_eq!(model, afresh);
            assert!(model.constraints().eq(rows.iter().map(|row| row.handle)));
            let (best, expected) = (model.solve().unwrap(), afresh.solve().unwrap());
            for (row, twin) in rows.iter().zip(afresh.constraints()) {
                assert_eq!(best.activity(row.handle), expected.activity(twin));
                assert_eq!(model.constraint_by_name(&row.name), Some(row.handle));
            }
        }
    }
}

#[test]
fn a_removed_handle_is_refused_and_an_earlier_solution_still_reads_it() {
    let mut plan = lp! { var x >= 0; maximize x + 1; tight: x <= 1; loose: x <= 5; };
    let before = plan.solve().unwrap();
    plan.model.remove_constraint(plan.tight);
    assert_eq!(before.dual(plan.tight), 1.0);
    let after = plan.solve().unwrap();
    assert!(after.dual(plan.tight).is_nan());
    assert_eq!(after.value(plan.model.objective()), 6.0);
    assert_eq!(plan.model.constraint_by_name("tight"), None);

    plan.model.set_rhs(plan.loose, f64::NAN);
    let message = plan.solve().unwrap_err().to_string();
    assert!(message.starts_with("constraint loose"), "{message}");
    plan.model.remove_constraint(plan.tight);
    assert_eq!(
        plan.solve().unwrap_err().to_string(),
        "`remove_constraint` uses a constraint that has been removed"
    );
}

#[test]
fn a_basis_fits_the_rows_that_remain() {
    let mut plan = lp! {
        var x >= 0;
        var y >= 0;
        maximize 2 * x + 3 * y;
        idle: x + y <= 100;
        first: x + 2 * y <= 14;
        spare: x - y <= 50;
        second: 3 * x + y <= 12;
    };
    let mut best = plan.solve().unwrap();
    for slack in [plan.idle, plan.spare] {
        plan.model.remove_constraint(slack);
        best = plan
            .model
            .solve_from(best.basis(), &Options::default())
            .unwrap();
        assert_eq!(best.stats().iterations, 0);
    }
    plan.model.remove_constraint(plan.second);
    let best = plan.model.solve_from(best.basis(), &Options::default());
    assert_eq!(best.unwrap().objective(), 28.0);
}

#[test]
fn a_name_that_two_blocks_use_finds_nothing() {
    let mut model = Model::new();
    let first = lp! { in &mut model; var x >= 0; cap: x <= 1; };
    assert_eq!(model.variable_by_name("x"), Some(first.x));
    let second = lp! { in &mut model; var x >= 0; cap: x <= 2; };
    assert_eq!(model.variable_by_name("x"), None);
    assert_eq!(model.constraint_by_name("cap"), None);
    model.remove_constraint(first.cap);
    assert_eq!(model.constraint_by_name("cap"), Some(second.cap));

    model.add_constraint(first.x.leq(3).name("cap"));
    assert_eq!(model.constraint_by_name("cap"), None);
}
