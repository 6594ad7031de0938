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
    let folder = settings.data.join(folder);
    let table = folder.join("reference.tsv");
    let text = std::fs::read_to_string(&table)
        .map_err(|error| format!("{}: {error}; --data names the folder", table.display()))?;
    let mut listings = Vec::new();
    for line in text.lines().skip(1) {
        let [name, rows, _, _, _, optimum, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("{}: too few fields in `{line}`", table.display()).into());
        };
        if settings.wants_problem(name) {
            listings.push(Listing {
                name: name.to_owned(),
                path: folder.join(format!("{name}.mps.gz")),
                rows: rows.parse()?,
                optimum: optimum.parse()?,
            });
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
