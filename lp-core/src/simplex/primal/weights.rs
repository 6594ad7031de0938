//! The weights wⱼ that reduced costs are measured against. They are stored squared.

use crate::control::{ColumnNorm, Options, Rule};
use crate::problem::tolerance::{DEVEX_STRAY, LEAST_EDGE_WEIGHT};
use crate::simplex::state::{Freedom, Pivot, Tableau};
use crate::sparse::{RhsPair, larger, largest_magnitude};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// The weights never change.
    Constant,
    /// The length of each edge in the reference variables, updated exactly (Forrest and Goldfarb).
    Steepest,
    /// An estimate of the same, which needs no second solve (Harris).
    Devex,
}

#[derive(Clone, Debug)]
pub(super) struct Weights {
    kind: Kind,
    pub(super) squares: Vec<f64>,
    /// 1 for each variable that counts towards an edge's length, and 0 for the rest.
    reference: Vec<u8>,
    /// The entering column's entries for reference variables, by position.
    projection: Vec<(u32, f64)>,
    /// The work of the pivots in this period, with the second solve and without, and their number.
    work: [u64; 2],
    pivots: u32,
}

impl Weights {
    pub(super) fn new(tableau: &Tableau, options: &Options) -> Self {
        let count = tableau.variables.len();
        let mut weights = Self {
            kind: Kind::Constant,
            squares: vec![1.0; count],
            reference: Vec::new(),
            projection: Vec::new(),
            work: [0; 2],
            pivots: 0,
        };
        match options.rule {
            Rule::Dantzig => {}
            Rule::Parametric1988 => {
                for (variable, square) in weights.squares.iter_mut().enumerate() {
                    *square = norm(tableau.matrix.line(variable).1, options.column_norm).powi(2);
                }
            }
            Rule::Parametric | Rule::SteepestEdge => {
                weights.kind = Kind::Steepest;
                weights.restart(&tableau.variables.freedom);
            }
        }
        weights
    }

    /// Takes the variables now off the basis as the reference, which makes every weight 1.
    pub(super) fn restart(&mut self, freedom: &[Freedom]) {
        if self.kind != Kind::Constant {
            self.squares.fill(1.0);
            self.reference.clear();
            self.reference.extend(
                freedom
                    .iter()
                    .map(|&freedom| u8::from(freedom != Freedom::Basic)),
            );
        }
    }

    /// Takes the entering variable's weight from its solved column. Returns whether the weights
    /// have strayed so far that they should restart.
    pub(super) fn measure(&mut self, tableau: &Tableau, entering: usize) -> bool {
        if self.kind == Kind::Constant {
            return false;
        }
        let column = &tableau.column.result;
        let mut square = f64::from(self.reference[entering]);
        self.projection.resize(column.len() + 1, (0, 0.0));
        let mut kept = 0;
        for (position, entry) in column.iter() {
            let counts = self.reference[tableau.basis[position] as usize];
            square += f64::from(counts) * entry * entry;
            self.projection[kept] = (position as u32, entry);
            kept += usize::from(counts);
        }
        self.projection
            .truncate(if self.kind == Kind::Steepest { kept } else { 0 });
        let square = larger(square, LEAST_EDGE_WEIGHT);
        let estimate = std::mem::replace(&mut self.squares[entering], square);
        self.kind == Kind::Devex && estimate > DEVEX_STRAY * square.max(1.0)
    }

    /// Counts a pivot's work, with the second solve and without, and changes to Devex for good if
    /// that solve costs more than exact weights save.
    pub(super) fn charge(&mut self, work: [u64; 2]) {
        /// Pivots between judgements.
        const PERIOD: u32 = 100;
        /// The ratio of counted work above which Devex takes less time, for all its extra pivots.
        const BREAK_EVEN: u64 = 4;
        self.work = [self.work[0] + work[0], self.work[1] + work[1]];
        self.pivots += 1;
        if self.pivots == PERIOD {
            if self.kind == Kind::Steepest && self.work[0] > BREAK_EVEN * self.work[1] {
                self.kind = Kind::Devex;
            }
            (self.work, self.pivots) = ([0; 2], 0);
        }
    }

    /// The right-hand side of the second solve that [`Self::update`] needs beside the pivot row.
    pub(super) fn projection(&self) -> &[(u32, f64)] {
        &self.projection
    }

    /// Follows a pivot, before the basis changes.
    #[inline(always)]
    pub(super) fn update(&mut self, tableau: &Tableau, pivot: &Pivot) {
        let (inverse, entering_square) = (1.0 / pivot.element, self.squares[pivot.entering]);
        let (squares, entries) = (&mut self.squares[..], tableau.pivot_row.entries.iter());
        match self.kind {
            Kind::Constant => return,
            Kind::Steepest => {
                let entering_counts = f64::from(self.reference[pivot.entering]);
                for (variable, RhsPair([entry, overlap])) in entries {
                    let ratio = entry * inverse;
                    let least = f64::from(self.reference[variable])
                        + entering_counts * ratio * ratio
                        + LEAST_EDGE_WEIGHT;
                    squares[variable] = larger(
                        squares[variable] + ratio * (ratio * entering_square - 2.0 * overlap),
                        least,
                    );
                }
            }
            Kind::Devex => {
                for (variable, RhsPair([entry, _])) in entries {
                    let ratio = entry * inverse;
                    squares[variable] = larger(ratio * ratio * entering_square, squares[variable]);
                }
            }
        }
        let least = if self.kind == Kind::Devex {
            1.0
        } else {
            LEAST_EDGE_WEIGHT
        };
        squares[tableau.basis[pivot.position] as usize] =
            larger(entering_square * inverse * inverse, least);
    }
}

/// One of the norms of the paper's section 4, or a positive stand-in where that is zero.
fn norm(column: &[f64], kind: ColumnNorm) -> f64 {
    let entries = column.iter().copied();
    let largest = largest_magnitude(column);
    let norm = match kind {
        ColumnNorm::Euclidean => entries.map(|entry| entry * entry).sum::<f64>().sqrt(),
        ColumnNorm::PositiveSum => entries.filter(|&entry| entry > 0.0).sum(),
        ColumnNorm::LargestPositive => entries.fold(0.0, larger),
        ColumnNorm::LargestMagnitude => largest,
    };
    [norm, largest]
        .into_iter()
        .find(|&norm| norm > 0.0)
        .unwrap_or(1.0)
}
