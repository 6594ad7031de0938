//! The result of a sweep.

use std::fmt;
use std::ops::RangeInclusive;

use lp_output::{Table, rounded};

use crate::control::Stats;
use crate::model::{Evaluate, Labels};

/// The optimal vertices of `objective + θ × second` over an interval of θ: the exact trade-off
/// between the two. [`Model::sweep`](crate::Model::sweep) computes it.
///
/// It prints as a table, shortened if it is huge; `{:#}` prints all of it.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// Never empty.
    pub(super) segments: Vec<Segment>,
    pub(super) unbounded_below: Option<f64>,
    pub(super) unbounded_above: Option<f64>,
    pub(super) stats: Stats,
}

/// One vertex of a [`Sweep`], and the values of θ for which it is optimal.
#[derive(Clone, Debug)]
pub struct Segment {
    pub(super) labels: Labels,
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) first_objective: f64,
    pub(super) second_objective: f64,
    pub(super) values: Vec<f64>,
}

impl Sweep {
    /// The segments in order of rising θ. There is at least one, and each begins where the one
    /// before it ends.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The values of θ at which one segment gives way to the next, in rising order. Both are
    /// optimal there, and so is every mixture of the two.
    pub fn breakpoints(&self) -> impl ExactSizeIterator<Item = f64> + DoubleEndedIterator + Clone {
        self.segments[1..].iter().map(|segment| segment.from)
    }

    /// A segment that is optimal at `theta`, unless that is outside the interval or unbounded.
    pub fn at(&self, theta: f64) -> Option<&Segment> {
        let place = self.segments.partition_point(|segment| segment.to < theta);
        self.segments
            .get(place)
            .filter(|segment| segment.from <= theta)
    }

    /// The θ below which the objective is unbounded, if the interval reaches below it.
    pub fn unbounded_below(&self) -> Option<f64> {
        self.unbounded_below
    }

    /// The θ above which the objective is unbounded, if the interval reaches above it.
    pub fn unbounded_above(&self) -> Option<f64> {
        self.unbounded_above
    }

    /// The work of the whole sweep, the first solve included.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

impl Segment {
    /// The values of θ, within the interval swept, for which this vertex is optimal.
    pub fn theta(&self) -> RangeInclusive<f64> {
        self.from..=self.to
    }

    /// The value of a variable or an expression at this vertex.
    pub fn value(&self, item: impl Evaluate) -> f64 {
        item.evaluate(&self.labels, &self.values)
    }

    /// The model's own objective at this vertex.
    pub fn first_objective(&self) -> f64 {
        self.first_objective
    }

    /// The second objective at this vertex.
    pub fn second_objective(&self) -> f64 {
        self.second_objective
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("optimal vertices of first + θ second")?;
        for (side, theta) in [
            ("below", self.unbounded_below),
            ("above", self.unbounded_above),
        ] {
            if let Some(theta) = theta {
                write!(f, "\nunbounded {side} θ = {}", rounded(theta))?;
            }
        }
        let figures: [fn(&Segment) -> f64; 4] = [
            |segment| segment.from,
            |segment| segment.to,
            Segment::first_objective,
            Segment::second_objective,
        ];
        let figures = figures.map(|figure| self.segments.iter().map(figure).collect::<Vec<_>>());
        let table = Table {
            headings: &["segment", "θ from", "to", "first", "second"],
            numbers: &figures.each_ref().map(Vec::as_slice),
            noise: None,
            name: &|index| Some(index.to_string().into()),
        };
        table.fmt(f)
    }
}
