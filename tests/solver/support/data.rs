//! The published collections, which are kept outside the repository.

use std::path::PathBuf;

use inline_lp::Model;

/// The problems of Dantzig's paper that are in Netlib.
pub(crate) const PAPER: [&str; 7] = [
    "kb2", "tuff", "degen2", "wood1p", "woodw", "degen3", "cycle",
];

/// One folder of problems, with its table of answers.
pub(crate) struct Collection {
    folder: PathBuf,
    /// Each name, with the optimum if there is one.
    reference: Vec<(String, Option<f64>)>,
}

impl Collection {
    /// Panics unless the folder is there with this many problems.
    pub(crate) fn open(name: &str, count: usize) -> Self {
        let folder = PathBuf::from(std::env::var("INLINE_LP_DATA").unwrap()).join(name);
        let table = std::fs::read_to_string(folder.join("reference.tsv"))
            .unwrap_or_else(|error| panic!("{}: {error}; set INLINE_LP_DATA", folder.display()));
        let entry = |line: &str| {
            let fields: Vec<&str> = line.split('\t').collect();
            (fields[0].to_owned(), fields[5].parse().ok())
        };
        let reference: Vec<_> = table.lines().skip(1).map(entry).collect();
        assert_eq!(reference.len(), count);
        Self { folder, reference }
    }

    pub(crate) fn netlib() -> Self {
        Self::open("netlib", 91)
    }

    pub(crate) fn infeasible() -> Self {
        Self::open("infeasible", 29)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.reference.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn read(&self, name: &str) -> Model {
        Model::read(self.folder.join(format!("{name}.mps.gz"))).unwrap()
    }

    pub(crate) fn optimum(&self, name: &str) -> f64 {
        self.listed(name).expect("a listed optimum")
    }

    /// `None` for a problem that has no optimum.
    pub(crate) fn listed(&self, name: &str) -> Option<f64> {
        let entry = self.reference.iter().find(|entry| entry.0 == name);
        entry.and_then(|entry| entry.1)
    }
}
