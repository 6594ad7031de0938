//! What the dual method's cost perturbation is worth, and how many pivots it leaves to the
//! parametric rule.

use std::cell::Cell;

use inline_lp::Stats;

use crate::Result;
use crate::instance::{Instance, listed};
use crate::report::{Table, figure, geometric_mean};
use crate::settings::Settings;
use crate::solvers::ours;
use crate::timing::{Entrant, race, timed};

/// In the order of the columns.
pub const SETTINGS: [bool; 2] = [true, false];

/// The counts of one solve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pivots {
    pub all: u64,
    pub parametric: u64,
}

impl Pivots {
    pub fn of(stats: &Stats) -> Self {
        Self {
            all: stats.iterations,
            parametric: stats.parametric_pivots,
        }
    }

    fn cells(self, time: String) -> [String; 3] {
        let share = (self.all > 0).then(|| 100.0 * self.parametric as f64 / self.all as f64);
        [time, self.all.to_string(), figure(share)]
    }
}

/// One problem under one setting.
pub struct Trial {
    /// The time in the table's unit, or why there is no right answer.
    pub time: std::result::Result<f64, String>,
    pub pivots: Pivots,
}

/// A line for each problem, with both settings side by side.
pub struct Sheet(Table);

impl Sheet {
    pub fn new(unit: &str) -> Self {
        let (on, off) = (
            format!("Perturbed ({unit})"),
            format!("Unperturbed ({unit})"),
        );
        let (count, share) = ("Iterations", "Parametric (%)");
        Self(Table::new(&[
            "Problem", &on, count, share, &off, count, share,
        ]))
    }

    fn line(&self, name: &str, cells: [[String; 3]; 2]) {
        self.0
            .row(&[&[name.to_owned()], cells.as_flattened()].concat());
    }

    pub fn add(&self, name: &str, trials: &[Trial; 2]) {
        let cells = trials.each_ref().map(|trial| {
            let time = trial.time.clone().map(|time| figure(Some(time)));
            trial.pivots.cells(time.unwrap_or_else(|failure| failure))
        });
        self.line(name, cells);
    }

    /// The totals and the ratio are over the problems that both settings solved. `shift` is added to
    /// each time in the ratio.
    pub fn summarise(&self, problems: &[[Trial; 2]], shift: f64) {
        let times =
            |[on, off]: &[Trial; 2]| Some([*on.time.as_ref().ok()?, *off.time.as_ref().ok()?]);
        let both = || {
            problems
                .iter()
                .filter_map(|trials| Some((times(trials)?, trials)))
        };
        let total = |side: usize| {
            let (mut time, mut pivots) = (0.0, Pivots::default());
            for (times, trials) in both() {
                time += times[side];
                pivots.all += trials[side].pivots.all;
                pivots.parametric += trials[side].pivots.parametric;
            }
            pivots.cells(figure(Some(time)))
        };
        self.line("Total, where both solve", [0, 1].map(total));
        let [on, off] = [0, 1].map(|side| {
            problems
                .iter()
                .filter(|trials| trials[side].time.is_ok())
                .count()
        });
        let ratio = geometric_mean(both().map(|([on, off], _)| (off + shift) / (on + shift)));
        println!(
            "\nOf {} problems, {on} are solved with perturbation and {off} without. Where both solve, \
             the time without it is {} times the time with it (geometric mean).\n",
            problems.len(),
            figure(ratio)
        );
    }
}

pub fn netlib(settings: &Settings) -> Result<()> {
    let (listings, mut problems) = (listed(settings, "netlib")?, Vec::new());
    let sheet = Sheet::new("ms");
    for listing in &listings {
        let trials = compare(&Instance::read(listing)?, settings);
        sheet.add(&listing.name, &trials);
        problems.push(trials);
    }
    sheet.summarise(&problems, 0.0);
    Ok(())
}

fn compare(instance: &Instance, settings: &Settings) -> [Trial; 2] {
    let counts: [Cell<Pivots>; 2] = Default::default();
    let mut entrants = [0, 1].map(|side| -> Entrant<'_> {
        let (options, count) = (
            settings.options.clone().perturbation(SETTINGS[side]),
            &counts[side],
        );
        Box::new(move || {
            let solved = timed(|| instance.model.solve_with(&options));
            if let Ok(best) = &solved.0 {
                count.set(Pivots::of(best.stats()));
            }
            instance.check(ours::answer(&instance.model, solved)?)
        })
    });
    let outcomes = race(settings, &mut entrants);
    [0, 1].map(|side| Trial {
        time: outcomes[side].clone().map(|run| 1e3 * run.seconds),
        pivots: counts[side].get(),
    })
}
