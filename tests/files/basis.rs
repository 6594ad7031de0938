//! MPS basis files.

use std::fs;

use inline_lp::{Basis, Model, Options, ReadError, ReadErrorKind, lp};

use crate::support::*;

/// Its optimum has a row at each limit, a column at each bound, and one of each in the basis.
const PLANT: &str = "\
min
 - 3 x - 2 y - z + w + idle
st
 below: x + y + idle <= 4
 slack: x + z <= 100
 band: -6 <= - x - 3 z <= 9
 equal: w - y = 1
bounds
 x <= 3
end";

const BASIS: &str = "\
NAME
 UL x         _dummy_
 XU y         below
 XL z         band
 XL w         equal
ENDATA
";

fn read_basis(folder: &str, model: &Model, text: &str) -> Result<Basis, ReadError> {
    let path = scratch(folder).join("plant.bas");
    fs::write(&path, text).unwrap();
    model.read_basis(path)
}

#[track_caller]
fn assert_is_optimal(model: &Model, basis: &Basis) {
    let best = model.solve_from(basis, &Options::default()).unwrap();
    assert_eq!(best.stats().iterations, 0);
    assert!((best.objective() - model.solve().unwrap().objective()).abs() < 1e-9);
}

#[test]
fn a_written_basis_needs_no_further_pivot() {
    let (model, path) = (read(PLANT), scratch("basis-written").join("plant.bas"));
    model
        .write_basis(&path, model.solve().unwrap().basis())
        .unwrap();
    // An equation is at both of its limits.
    let text = fs::read_to_string(&path).unwrap().replace("XU w", "XL w");
    assert_eq!(text, BASIS);
    assert_is_optimal(&model, &model.read_basis(&path).unwrap());
}

#[test]
fn other_spellings_give_the_same_basis() {
    let model = read(PLANT);
    let read = |text: &str| read_basis("basis-spelt", &model, text).unwrap();
    for (old, new) in [
        ("NAME\n", ""),
        ("NAME", "* from yesterday\r\n\r\nNAME  plant  VALUES"),
        ("_dummy_", ""),
        ("_dummy_", "_dummy_   3."),
        (" XU y         below", "xu\ty\tbelow\t1.0e+00"),
        ("band", "band $ its lower limit"),
        ("ENDATA", " LL idle\nendata\n* done"),
    ] {
        assert_eq!(read(&edit(BASIS, old, new)), read(BASIS), "{new}");
    }
    assert_is_optimal(
        &model,
        &read(&edit(BASIS, "ENDATA", " BS idle _dummy_ 0.0\nENDATA")),
    );
}

#[test]
fn names_that_mps_forbids_and_removed_rows_survive() {
    let plant = lp! {
        var make[i in 0..2, j in 0..2] >= 0;
        maximize sum((1 + i + 2 * j) as f64 * make[i, j] for i in 0..2, j in 0..2);
        gone: make[1, 1] <= 1;
        room[i in 0..2]: make[i, 0] + make[i, 1] <= 5;
    };
    let (mut model, path) = (plant.model, scratch("basis-names").join("plant.bas.gz"));
    let earlier = model.solve().unwrap();
    model.remove_constraint(plant.gone);
    model.write_basis(&path, earlier.basis()).unwrap();
    let best = model.solve_from(&model.read_basis(&path).unwrap(), &Options::default());
    model.write_basis(&path, best.unwrap().basis()).unwrap();
    assert_is_optimal(&model, &model.read_basis(&path).unwrap());
}

#[test]
fn a_name_with_a_space_is_found_however_it_is_spelt() {
    let model = read(
        "ROWS\n N  COST\n L  OAK 1\nCOLUMNS\n    SEAT 1    COST                -1   OAK 1                5\nENDATA",
    );
    for record in [" XU SEAT 1    OAK 1", " XU SEAT1 OAK1", " XU SEAT_1 OAK_1"] {
        let basis = read_basis("basis-fixed", &model, &format!("{record}\nENDATA"));
        assert_is_optimal(&model, &basis.unwrap());
    }
}

#[test]
fn a_mistake_is_named_with_its_line() {
    let model = read(PLANT);
    for (old, new, line, words) in [
        ("XU y", "XU q", 3, "no variable `q`"),
        ("band", "bond", 4, "no constraint `bond`"),
        ("XL w", "XL y", 5, "variable `y` is listed twice"),
        ("equal", "band", 5, "constraint `band` is listed twice"),
        ("below", "", 3, "a variable and a constraint"),
        ("x         _dummy_", "", 2, "needs the name of a variable"),
        ("_dummy_", "slack", 2, "found `slack`"),
        ("below", "below 1 2", 3, "found `2`"),
        ("NAME", "NAME\nROWS", 2, "expected XU, XL, UL or LL"),
        ("NAME", "    $ x", 1, "expected XU, XL, UL or LL"),
        ("ENDATA\n", "", 5, "truncated"),
        ("ENDATA", "ENDATA\n UL idle", 7, "nothing may follow"),
    ] {
        let error = read_basis("basis-bad", &model, &edit(BASIS, old, new)).unwrap_err();
        assert_eq!(
            (error.kind(), error.line()),
            (ReadErrorKind::Malformed, Some(line)),
            "{error}"
        );
        assert!(
            error.path().is_some() && error.to_string().contains(words),
            "{error}"
        );
    }
}
