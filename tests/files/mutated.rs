//! Files with random slips: each is refused in printable words, or read as a model that every
//! format gives back.

use std::fs;

use inline_lp::{Format, WriteError};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::support::*;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", "\n", "\n ", "-", "+", "*", "$", ":", "^", "[", "]", "(", "1", "2e", "7 ", ".", "é", "≤",
    "<=", "\\", "end", "gen", "bin", "st", "bound", "free", "~constant", "~range1", "SOS", "RHS",
];

#[test]
fn no_slip_causes_a_panic_or_a_model_that_cannot_be_read_back() {
    let mut paths: Vec<_> = fs::read_dir(case(""))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut read_count = 0;
    paths.retain(|path| path.is_file() && !path.ends_with("reference.tsv"));
    for path in &paths {
        let original = fs::read_to_string(path).unwrap();
        for _ in 0..300 {
            let mut text = original.clone();
            for _ in 0..random.random_range(1..4) {
                let places: Vec<_> = text.char_indices().map(|(offset, _)| offset).collect();
                let start = random.random_range(0..places.len());
                let end = (start + random.random_range(0..3)).min(places.len() - 1);
                text.replace_range(
                    places[start]..places[end],
                    PIECES[random.random_range(0..PIECES.len())],
                );
            }
            match try_read(&text, false) {
                Err(error) => assert!(
                    !error
                        .to_string()
                        .contains(|c: char| c.is_control() && c != '\n')
                ),
                Ok((model, _)) => {
                    let written = model.write_to(std::io::sink(), Format::Mps);
                    if !matches!(written, Err(WriteError::Inexpressible { .. })) {
                        assert_round_trips(&model);
                        read_count += 1;
                    }
                }
            }
        }
    }
    assert!(read_count > 500, "{read_count}");
}
