//! What it costs to write a model: at run time here, and at compile time in `compile`.

pub mod compile;
mod flow;
mod heap;
mod transportation;

use crate::Result;
use crate::report::{Table, figure, milliseconds, ratio, targets};
use crate::settings::Settings;
use crate::timing::{Entrant, Outcome, Run, race, timed};
use flow::Network;
use transportation::Data;

/// The sides of the square models. Each has ten times the variables of the one before.
const SIDES: [usize; 3] = [316, 1000, 3162];
/// The place in `SIDES` of the model that the targets speak of.
const MAIN: usize = 1;

/// The numbers of edges in the flow models.
const EDGES: [usize; 2] = [100_000, 1_000_000];

pub fn run(settings: &Settings) -> Result<()> {
    let table = Table::new(&[
        "Transportation model",
        "lp! (ms)",
        "By hand (ms)",
        "good_lp (ms)",
    ]);
    let mut outcomes = Vec::new();
    for (place, side) in SIDES.into_iter().enumerate() {
        let data = Data::new(side);
        if !data.by_hand().is(&data.with_macro()) {
            return Err("lp! and the hand-written loop made different models".into());
        }
        let mut entrants = vec![entrant(|| data.with_macro()), entrant(|| data.by_hand())];
        // On the largest model good_lp needs gigabytes.
        if place <= MAIN && settings.wants_peer("good_lp") {
            entrants.push(entrant(|| data.with_good_lp()));
        }
        let mut runs = race(settings, &mut entrants);
        runs.resize(3, Err("-".to_owned()));
        let mut cells = vec![format!("{side}×{side}")];
        cells.extend(runs.iter().map(milliseconds));
        table.row(&cells);
        outcomes.push(runs);
    }

    let data = Data::new(SIDES[MAIN]);
    let (peak, kept) = heap::measure(|| data.with_macro());
    let megabytes = |bytes: usize| figure(Some(bytes as f64 / 1e6));
    println!(
        "\nlp! holds {} MB at its peak, and its model {} MB.",
        megabytes(peak),
        megabytes(kept)
    );
    let main: &[Outcome] = &outcomes[MAIN];
    targets(&[
        ("Time against good_lp", ratio(&main[0], &main[2]), 0.1),
        (
            "Time against the hand-written loop",
            ratio(&main[0], &main[1]),
            4.0,
        ),
        (
            "Peak memory against the finished model",
            Some(peak as f64 / kept as f64),
            2.0,
        ),
        (
            "Time for ten times the size",
            ratio(&outcomes[MAIN + 1][0], &main[0]),
            15.0,
        ),
    ]);
    flow_balance(settings)
}

fn flow_balance(settings: &Settings) -> Result<()> {
    println!();
    let table = Table::new(&[
        "Flow model, edges",
        "Edge by edge (ms)",
        "With adjacency lists (ms)",
    ]);
    let mut outcomes = Vec::new();
    for edges in EDGES {
        let network = Network::new(edges);
        if network.edge_by_edge() != network.with_lists() {
            return Err("the two ways to write flow balance made different models".into());
        }
        let mut entrants = vec![
            entrant(|| network.edge_by_edge()),
            entrant(|| network.with_lists()),
        ];
        let runs = race(settings, &mut entrants);
        let mut cells = vec![edges.to_string()];
        cells.extend(runs.iter().map(milliseconds));
        table.row(&cells);
        outcomes.push(runs);
    }
    targets(&[(
        "Time against adjacency lists",
        ratio(&outcomes[0][0], &outcomes[0][1]),
        2.0,
    )]);
    Ok(())
}

/// Times `build`, but not the dropping of its result.
///
/// Every run starts on fresh pages, as a program's first model does. The allocator would otherwise
/// recycle a small model's memory and not a large one's, and the sizes could not be compared.
fn entrant<'a, T>(build: impl Fn() -> T + 'a) -> Entrant<'a> {
    Box::new(move || {
        #[cfg(target_env = "gnu")]
        // SAFETY: this only hands free memory back to the system.
        unsafe {
            libc::malloc_trim(0);
        }
        let (_, seconds) = timed(&build);
        Ok(Run {
            seconds,
            iterations: None,
        })
    })
}
