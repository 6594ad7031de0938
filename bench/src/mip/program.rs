//! Integer programs, and what is known of their answers.

use std::path::{Path, PathBuf};

use inline_lp::Model;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use crate::Result;
use crate::arrays::Arrays;
use crate::instance::read_references;
use crate::settings::Settings;

#[derive(Clone, Copy, Debug)]
pub enum Reference {
    /// The objective of a point that is within the gap of the optimum.
    Optimal(f64),
    BestKnown(f64),
    Infeasible,
}

/// A line of a data folder's reference.tsv.
pub struct Listing {
    pub name: String,
    pub path: PathBuf,
    pub reference: Reference,
    /// Every fourth problem of a table is kept aside while the search is tuned.
    pub is_held_out: bool,
}

/// The problems of a data folder that the command line leaves in.
pub fn listed(settings: &Settings, folder: &str) -> Result<Vec<Listing>> {
    read_references(settings, folder, |place, path, fields| {
        let reference = match fields {
            [_, _, _, _, "optimal", value, ..] => Reference::Optimal(value.parse().ok()?),
            [_, _, _, _, "best known", value, ..] => Reference::BestKnown(value.parse().ok()?),
            [_, _, _, _, "infeasible", ..] => Reference::Infeasible,
            _ => return None,
        };
        Some(Listing {
            name: fields[0].to_owned(),
            path,
            reference,
            is_held_out: place % 4 == 0,
        })
    })
}

/// What every solver is given, and what its answer is checked against.
pub struct Program {
    pub arrays: Arrays,
    /// By column: whether it must be whole.
    pub integer: Vec<bool>,
}

impl Program {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self::of(&Model::read(path)?))
    }

    pub fn of(model: &Model) -> Self {
        Self {
            arrays: Arrays::of(model),
            integer: model.variables().map(|v| model.is_integer(v)).collect(),
        }
    }

    pub fn to_model(&self) -> Model {
        let mut model = self.arrays.to_model();
        let variables: Vec<_> = model.variables().collect();
        for (variable, &integer) in variables.into_iter().zip(&self.integer) {
            model.set_integer(variable, integer);
        }
        model
    }

    /// The same program, with its rows and columns in a random order.
    pub fn permuted(self, seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut places: Vec<usize> = (0..self.arrays.rows.len()).collect();
        places.shuffle(&mut random);
        let mut rows = self.arrays.rows.clone();
        for (limits, &place) in self.arrays.rows.into_iter().zip(&places) {
            rows[place] = limits;
        }
        let mut columns: Vec<_> = self.arrays.columns.into_iter().zip(self.integer).collect();
        columns.shuffle(&mut random);
        for (column, _) in &mut columns {
            (column.entries.iter_mut()).for_each(|(row, _)| *row = places[*row]);
            column.entries.sort_by_key(|&(row, _)| row);
        }
        let (columns, integer) = columns.into_iter().unzip();
        let arrays = Arrays {
            constant: self.arrays.constant,
            rows,
            columns,
        };
        Self { arrays, integer }
    }
}
