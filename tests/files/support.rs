//! What the tests of files share.

use std::fs;
use std::path::{Path, PathBuf};

use inline_lp::{Format, Model, ReadError, ReadErrorKind, ReadOptions, variable};

pub(crate) const INF: f64 = f64::INFINITY;
pub(crate) const FORMATS: [Format; 3] = [Format::Mps, Format::FixedMps, Format::Lp];

pub(crate) const SHOP_MPS: &str = "\
NAME shop
OBJSENSE
    MAX
ROWS
 N profit
 L wood
 L labour
COLUMNS
 chairs profit 45 wood 5
 chairs labour 10
 tables profit 80 wood 20
 tables labour 15
RHS
 rhs wood 400 labour 450
BOUNDS
 UP bnd tables 40
ENDATA
";

pub(crate) const SHOP_LP: &str = "\
Maximize
 profit: 45 chairs + 80 tables
Subject To
 wood: 5 chairs + 20 tables <= 400
 labour: 10 chairs + 15 tables <= 450
Bounds
 tables <= 40
End
";

/// The model of both texts, built with no reader.
pub(crate) fn shop() -> Model {
    let mut model = Model::new();
    let chairs = model.add_variable(variable().min(0).name("chairs"));
    let tables = model.add_variable(variable().min(0).max(40).name("tables"));
    model.maximize(45 * chairs + 80 * tables);
    model.add_constraint((5 * chairs + 20 * tables).leq(400).name("wood"));
    model.add_constraint((10 * chairs + 15 * tables).leq(450).name("labour"));
    model
}

/// The model, and its warnings with a line for each.
pub(crate) fn try_read(bytes: impl AsRef<[u8]>, relax: bool) -> Result<(Model, String), ReadError> {
    let options = ReadOptions::default().relax(relax);
    let (model, warnings) = Model::read_from(bytes.as_ref(), &options)?;
    let lines: Vec<_> = warnings.iter().map(ToString::to_string).collect();
    Ok((model, lines.join("\n")))
}

/// Reads a file that must raise no warning.
#[track_caller]
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Model {
    let (model, warnings) = try_read(bytes, false).unwrap();
    assert_eq!(warnings, "");
    model
}

/// Reads a file that must raise a warning with these words.
#[track_caller]
pub(crate) fn read_warned(bytes: impl AsRef<[u8]>, words: &str) -> Model {
    let (model, warnings) = try_read(bytes, true).unwrap();
    assert!(warnings.contains(words), "{words:?} is not in {warnings:?}");
    model
}

#[track_caller]
pub(crate) fn assert_refused(text: &str, kind: ReadErrorKind, line: usize, words: &str) {
    let Err(error) = try_read(text, false) else {
        panic!("this was read:\n{text}");
    };
    assert_eq!((error.kind(), error.line()), (kind, Some(line)), "{error}");
    let message = error.to_string();
    let cause = message.lines().next().unwrap();
    assert!(cause.contains(words), "{words:?} is not in {message}");
}

/// `text` with the first `old` replaced.
#[track_caller]
pub(crate) fn edit(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old:?} is not in the text");
    text.replacen(old, new, 1)
}

pub(crate) fn written(model: &Model, format: Format) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, format).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub(crate) fn bounds(model: &Model, name: &str) -> (f64, f64) {
    model.bounds(model.variable_by_name(name).unwrap())
}

/// The names of the integer variables.
pub(crate) fn integers(model: &Model) -> Vec<String> {
    let whole = model.variables().filter(|&v| model.is_integer(v));
    whole.map(|v| model.variable_name(v).into()).collect()
}

pub(crate) fn row_limits(model: &Model) -> Vec<(f64, f64)> {
    model
        .constraints()
        .map(|row| model.constraint_bounds(row))
        .collect()
}

/// Checks that every format gives `model` back, with each number the same to the last bit.
#[track_caller]
pub(crate) fn assert_round_trips(model: &Model) {
    let bits = |model: &Model| {
        let limits = model
            .variables()
            .map(|v| model.bounds(v))
            .chain(row_limits(model));
        let numbers = limits.flat_map(<[f64; 2]>::from);
        let numbers = numbers.chain(model.variables().map(|v| model.cost(v)));
        let numbers = numbers.chain([model.objective_constant() + 0.0]);
        numbers.map(f64::to_bits).collect::<Vec<_>>()
    };
    for format in FORMATS {
        let text = written(model, format);
        let shown = if text.len() < 4000 { &text } else { "(long)" };
        for options in [
            ReadOptions::default(),
            ReadOptions::default().format(format),
        ] {
            let (back, _) = Model::read_from(text.as_bytes(), &options).expect(shown);
            assert!(
                back == *model && bits(&back) == bits(model),
                "{format:?} differs:\n{shown}"
            );
        }
    }
}

pub(crate) fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cases")
        .join(name)
}

/// An empty folder of this name, under the build's own.
pub(crate) fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("files")
        .join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();
    folder
}
