//! Growing a model whose shape is known only at run time.

use std::borrow::Cow;
use std::ops::Range;

use lp_output::Escaped;

use super::extremum::HelperRows;
use super::value::Value;
use super::writer::{Sink, Writer};
use crate::model::family::axis::{Axis, GridKey, volume};
use crate::model::family::keys::Keys;
use crate::model::family::log::KeyLog;
use crate::model::family::members::Run;
use crate::model::family::subscript::Key;
use crate::model::handle::{Handle, Member};
use crate::model::mistake::{MAX_SIZE, Place};
use crate::model::names::{Block, Naming, spell};
use crate::model::pending::{Entry, PendingRows};
use crate::model::{Constraint, Expression, Family, Model, Sense, Variable};

const REPEATED_KEY: &str = "is declared twice: its key is repeated in the index set";

/// The additions to a model. They are kept apart until the end, so that a `?` or a panic in the
/// middle of `lp!` leaves the model as it was.
pub struct Builder {
    pub(super) columns: Lines,
    pub(super) rows: Lines,
    pub(super) helper_rows: HelperRows,
    /// The columns of each `var` that is `integer` or `binary`.
    integers: Vec<Range<usize>>,
    objective: Option<(Sense, Vec<f64>)>,
    /// What `objective +=` added, and the constant of the whole objective.
    pub(super) extra_costs: Vec<Entry>,
    pub(super) constant: Option<f64>,
    /// The constants that `+=` added to rows.
    pub(super) shifts: Vec<(usize, f64)>,
}

/// New columns, or new rows.
#[derive(Default)]
pub struct Lines {
    /// How many the model had before.
    old: usize,
    lower: Vec<f64>,
    upper: Vec<f64>,
    pub(super) blocks: Vec<Block>,
}

impl Lines {
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.old + self.lower.len()
    }

    #[inline]
    pub(super) fn push(&mut self, lower: f64, upper: f64) -> usize {
        self.lower.push(lower);
        self.upper.push(upper);
        self.end() - 1
    }

    fn repeat(&mut self, count: usize, lower: f64, upper: f64) {
        for (bounds, bound) in [(&mut self.lower, lower), (&mut self.upper, upper)] {
            if bounds.is_empty() {
                // Zeros then come from the allocator, with nothing to write.
                *bounds = vec![bound; count];
            } else {
                bounds.resize(bounds.len() + count, bound);
            }
        }
    }
}

/// A handle, as the way to choose between columns and rows.
pub trait Line: Handle {
    fn lines(builder: &mut Builder) -> &mut Lines;
    fn at(model: &Model, index: usize) -> Self;
    fn place(index: usize) -> Place;
}

macro_rules! lines {
    ($($handle:ident $lines:ident $at:ident $place:ident)*) => {$(
        impl Line for $handle {
            fn lines(builder: &mut Builder) -> &mut Lines {
                &mut builder.$lines
            }

            fn at(model: &Model, index: usize) -> Self {
                model.labels.$at(index)
            }

            fn place(index: usize) -> Place {
                Place::$place(index)
            }
        }
    )*};
}

lines!(Variable columns variable Column Constraint rows constraint_with_id Row);

impl Builder {
    /// A writer that adds to `model`.
    pub fn writer(model: &mut Model) -> Writer<'_, Self> {
        model.claim_identity();
        let after = |old| Lines {
            old,
            ..Lines::default()
        };
        let builder = Self {
            columns: after(model.arrays.columns()),
            rows: after(model.arrays.rows()),
            helper_rows: HelperRows::default(),
            integers: Vec::new(),
            objective: None,
            extra_costs: Vec::new(),
            constant: None,
            shifts: Vec::new(),
        };
        Writer::new(model, builder)
    }
}

impl Sink for Builder {
    #[inline]
    fn column(&mut self, _: &mut Model, lower: f64, upper: f64) -> usize {
        self.columns.push(lower, upper)
    }

    #[inline]
    fn row(&mut self, _: &mut Model, terms: &mut PendingRows, bounds: (f64, f64)) -> usize {
        let row = self.rows.push(bounds.0, bounds.1);
        terms.end_row(row);
        row
    }

    fn name_columns(&mut self, _: &mut [Entry]) {}

    fn objective(&mut self, _: &mut Model, sense: Sense, costs: Vec<f64>, constant: f64) {
        self.objective = Some((sense, costs));
        self.extra_costs.clear();
        self.constant = Some(constant);
    }

    fn columns(&self, _: &Model) -> usize {
        self.columns.end()
    }
}

/// A family over `N` integer ranges.
///
/// Whatever borrows one is inlined, so that the optimiser knows it constant in the user's loops.
#[derive(Clone, Copy)]
pub struct Grid<H, const N: usize> {
    pub(super) run: Run<H>,
    pub(super) axes: [Axis; N],
}

impl<H: Handle, const N: usize> Grid<H, N> {
    /// Whether there are members to write.
    pub fn has_members(&self) -> bool {
        self.run.len > 0
    }

    /// The family, with keys of the same type as `_example`.
    #[inline]
    pub fn family<K: GridKey>(&self, _example: K) -> Family<K, H> {
        self.run.with_keys(Keys::Grid(self.axes.into(), K::at))
    }
}

impl Writer<'_, Builder> {
    /// Appends a term in a variable of this `lp!`.
    #[inline]
    pub fn term(&mut self, variable: Variable, coefficient: f64) {
        if variable.index != Variable::MISSING.index {
            self.terms.push(variable.index, coefficient);
        }
    }

    /// Appends the terms of a `let`, times `sign`.
    pub fn named<K>(
        &mut self,
        (expression, value): &(Expression, Value<K>),
        sign: f64,
    ) -> Value<K> {
        for (variable, coefficient) in expression.written() {
            self.term(variable, sign * coefficient);
        }
        Value::new(sign * value.0)
    }

    /// Names the single column or row that comes next.
    pub fn single<H: Line>(&mut self, name: &'static str, file: &'static str, line: u32) -> H {
        self.open(1, Naming::Single(name), file, line).first
    }

    /// Names the grid of columns or rows that comes next.
    pub fn grid<H: Line, const N: usize>(
        &mut self,
        name: &'static str,
        mut axes: [Axis; N],
        file: &'static str,
        line: u32,
    ) -> Grid<H, N> {
        if volume(&axes) > MAX_SIZE.saturating_sub(self.sink.columns.end() + self.sink.rows.end()) {
            let fault = format!("has too many members: a model holds at most {MAX_SIZE}");
            let name = if name.is_empty() { "lp!" } else { name };
            self.mistakes.record(Place::Named(name), &fault);
            axes[0].len = 0;
        }
        let len = volume(&axes);
        let run = self.open(len, Naming::Grid(name, axes.into()), file, line);
        Grid { run, axes }
    }

    /// Ends every variable of a grid, with the same bounds.
    #[inline]
    pub fn fill<const N: usize>(&mut self, grid: &Grid<Variable, N>, lower: f64, upper: f64) {
        self.sink.columns.repeat(grid.run.len, lower, upper);
    }

    fn open<H: Line>(
        &mut self,
        len: usize,
        naming: Naming,
        file: &'static str,
        line: u32,
    ) -> Run<H> {
        let start = H::lines(&mut self.sink).end();
        self.name(start, len, naming, file, line)
    }

    fn name<H: Line>(
        &mut self,
        start: usize,
        len: usize,
        naming: Naming,
        file: &'static str,
        line: u32,
    ) -> Run<H> {
        let name = naming.stem();
        H::lines(&mut self.sink)
            .blocks
            .push(Block::new(start, len, naming, file, line));
        Run {
            name,
            first: H::at(self.model, start),
            len,
        }
    }

    /// Names the columns or rows that were just written, one for each key in the log.
    pub fn logged<H: Line>(
        &mut self,
        name: &'static str,
        log: KeyLog,
        file: &'static str,
        line: u32,
    ) -> Run<H> {
        let len = log.keys();
        let start = H::lines(&mut self.sink).end() - len;
        self.name(start, len, Naming::Logged(name, log.into()), file, line)
    }

    /// Like [`logged`](Self::logged), and makes them a family.
    pub fn keyed<H: Line, K: Key>(
        &mut self,
        name: &'static str,
        log: KeyLog,
        keys: Gathered<K>,
        file: &'static str,
        line: u32,
    ) -> Family<K, H> {
        let start = H::lines(&mut self.sink).end() - keys.len();
        let (keys, repeat) = Keys::index(keys, log.bounds());
        if let Some(position) = repeat {
            self.mistakes
                .record(H::place(start + position), REPEATED_KEY);
        }
        self.logged(name, log, file, line).with_keys(keys)
    }

    /// Makes a family of the members of a `let`, one for each key in the log.
    pub fn expressions<K: Key>(
        &mut self,
        name: &'static str,
        log: &KeyLog,
        keys: Gathered<K>,
        members: Gathered<Expression>,
    ) -> Family<K, Expression> {
        let (keys, repeat) = Keys::index(keys, log.bounds());
        if let Some(position) = repeat {
            let key = spell("", log.parts(position));
            let fault = format!("with key {} {REPEATED_KEY}", Escaped(&key));
            self.mistakes.record(Place::Named(name), &fault);
        }
        Family::listed(name, keys, members)
    }

    /// Requires whole numbers of the variables that the last `var` made.
    pub fn make_integer(&mut self) {
        let last = self.sink.columns.blocks.last();
        self.sink.integers.extend(last.map(Block::span));
    }

    /// Adds up the repeats in a `let` that was made of several others, so that a chain of them
    /// cannot double in length at every link.
    pub fn shorten<K>(
        &self,
        (mut expression, value): (Expression, Value<K>),
    ) -> (Expression, Value<K>) {
        expression.merge_if_long(expression.len());
        (expression, value)
    }

    /// Adds everything to the model.
    pub fn finish(mut self) {
        self.finish_helpers();
        let Self {
            model,
            sink,
            terms,
            mistakes,
            ..
        } = self;
        let (arrays, labels) = (&mut model.arrays, &mut model.labels);
        let (width, height) = (sink.columns.end(), sink.rows.end());
        append(&mut arrays.column_lower, sink.columns.lower);
        append(&mut arrays.column_upper, sink.columns.upper);
        append(&mut arrays.row_lower, sink.rows.lower);
        append(&mut arrays.row_upper, sink.rows.upper);
        append(&mut labels.columns.blocks, sink.columns.blocks);
        append(&mut labels.rows.blocks, sink.rows.blocks);
        (labels.columns.len, labels.rows.len) = (width, height);

        if let Some((sense, costs)) = sink.objective {
            model.sense = sense;
            model.mistakes.forget_objective();
            arrays.costs = costs.into();
        }
        if arrays.costs.len() < width {
            arrays.costs.to_mut().resize(width, 0.0);
        }
        for Entry { column, value } in sink.extra_costs {
            arrays.costs.to_mut()[column as usize] += value;
        }
        arrays.constant = sink.constant.unwrap_or(arrays.constant);
        for (row, shift) in sink.shifts {
            arrays.row_lower.to_mut()[row] -= shift;
            arrays.row_upper.to_mut()[row] -= shift;
        }
        for column in sink.integers.into_iter().flatten() {
            model.integers.insert(column);
        }
        model.mistakes.extend(mistakes);
        model.add_coefficients(terms);
    }
}

/// The keys of a family, as they are met.
pub type Gathered<K> = Vec<K>;

fn append<T: Clone>(array: &mut Cow<'static, [T]>, mut more: Vec<T>) {
    if array.is_empty() {
        more.shrink_to_fit();
        *array = more.into();
    } else if !more.is_empty() {
        array.to_mut().append(&mut more);
    }
}
