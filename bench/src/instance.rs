//! A problem with its known optimum.

use std::path::PathBuf;
use std::rc::Rc;

use inline_lp::{Model, Solution};

use crate::Result;
use crate::arrays::{Arrays, agree};
use crate::settings::Settings;
use crate::solvers::{Answer, Point};
use crate::timing::Outcome;

/// A line of a data folder's reference.tsv.
pub struct Listing {
    pub name: String,
    pub path: PathBuf,
    pub rows: usize,
    pub optimum: f64,
}

/// The problems of a data folder that the command line leaves in.
pub fn listed(settings: &Settings, folder: &str) -> Result<Vec<Listing>> {
    read_references(settings, folder, |_, path, fields| {
        let [name, rows, _, _, _, optimum, ..] = fields else {
            return None;
        };
        Some(Listing {
            name: name.to_string(),
            path,
            rows: rows.parse().ok()?,
            optimum: optimum.parse().ok()?,
        })
    })
}

/// Reads the wanted lines of a folder's reference.tsv. `parse` is given each one's number, its
/// problem's file and its fields.
pub fn read_references<T>(
    settings: &Settings,
    folder: &str,
    parse: impl Fn(usize, PathBuf, &[&str]) -> Option<T>,
) -> Result<Vec<T>> {
    let folder = settings.data.join(folder);
    let table = folder.join("reference.tsv");
    let text = std::fs::read_to_string(&table)
        .map_err(|error| format!("{}: {error}; --data names the folder", table.display()))?;
    let mut listings = Vec::new();
    for (place, line) in text.lines().enumerate().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        if settings.wants_problem(fields[0]) {
            let listing = parse(place, folder.join(format!("{}.mps.gz", fields[0])), &fields);
            listings.push(listing.ok_or(format!("{}: cannot read `{line}`", table.display()))?);
        }
    }
    Ok(listings)
}

/// One problem, as our model and as the arrays that the peers start from.
pub struct Instance {
    pub model: Rc<Model>,
    pub arrays: Arrays,
    pub optimum: f64,
}

impl Instance {
    /// The problem in a file, without any integrality.
    pub fn read(listing: &Listing) -> Result<Self> {
        let model = Model::read(&listing.path)?.relaxed();
        Ok(Self {
            arrays: Arrays::of(&model),
            model: Rc::new(model),
            optimum: listing.optimum,
        })
    }

    /// A problem with no published optimum. `solution` gives it, once its point and duals have
    /// been shown here to prove it.
    pub fn proved_by(model: Model, solution: &Solution) -> Result<Self> {
        let arrays = Arrays::of(&model);
        let values: Vec<f64> = model.variables().map(|v| solution.value(v)).collect();
        let duals: Vec<f64> = model.constraints().map(|c| solution.dual(c)).collect();
        let optimum = arrays
            .feasible_objective(&values)
            .filter(|&objective| agree(arrays.dual_bound(&duals), objective))
            .ok_or("inline-lp returned a solution whose duals do not prove it optimal")?;
        Ok(Self {
            model: Rc::new(model),
            arrays,
            optimum,
        })
    }

    /// The answer's run, if the answer is feasible and reaches the optimum.
    pub fn check(&self, answer: Answer) -> Outcome {
        let objective = match answer.point {
            Point::Values(values) => self.arrays.feasible_objective(&values),
            Point::Objective(objective) => Some(objective),
        };
        match objective {
            Some(objective) if agree(objective, self.optimum) => Ok(answer.run),
            _ => Err("WRONG".to_owned()),
        }
    }
}
