//! Writing `abs`, `max` and `min` as helper variables and rows.

use std::ops::Range;
use std::sync::Arc;

use super::builder::Builder;
use super::value::Value;
use super::writer::Writer;
use crate::model::helpers::{Extremum, Helper};
use crate::model::names::{Block, Naming};
use crate::model::pending::Entry;

/// The arguments of one call, whose terms lie one after another in the writer.
pub struct Cases {
    function: Extremum,
    /// Where the first argument's terms begin.
    start: usize,
    /// For each argument, where its terms end, and its constant.
    ends: Vec<(usize, f64)>,
}

/// The rows that define a block's helper variables. They go after its other rows, so that the
/// members of a family of constraints stay consecutive.
#[derive(Default)]
pub(super) struct HelperRows {
    calls: Vec<Call>,
    /// For each row, its span in `entries`, and its limit.
    rows: Vec<(Range<usize>, f64)>,
    entries: Vec<Entry>,
}

struct Call {
    function: Extremum,
    column: usize,
    rows: Range<usize>,
    file: &'static str,
    line: u32,
}

impl HelperRows {
    /// Adds the row that compares a helper variable with `sign × (terms + constant)`.
    fn push(&mut self, column: usize, terms: &[Entry], constant: f64, sign: f64) {
        let start = self.entries.len();
        self.entries.extend(terms.iter().map(|term| Entry {
            column: term.column,
            value: -sign * term.value,
        }));
        self.entries.push(Entry {
            column: column as u32,
            value: 1.0,
        });
        self.rows
            .push((start..self.entries.len(), sign * constant + 0.0));
    }
}

impl Writer<'_, Builder> {
    /// Begins a call.
    pub fn cases(&self, function: Extremum) -> Cases {
        Cases {
            function,
            start: self.mark(),
            ends: Vec::new(),
        }
    }

    /// Ends an argument. The result is a zero of its kind.
    pub fn case<K>(&self, cases: &mut Cases, value: Value<K>) -> Value<K> {
        cases.ends.push((self.mark(), value.0));
        Value::new(0.0)
    }

    /// Ends a call, and puts `sign` times its helper variable in place of its arguments' terms. A
    /// call on numbers alone is worked out instead.
    pub fn extremum<K>(
        &mut self,
        Cases {
            function,
            start,
            ends,
        }: Cases,
        _kind: Value<K>,
        sign: f64,
        file: &'static str,
        line: u32,
    ) -> Value<K> {
        let signs: &[f64] = match function {
            Extremum::Abs => &[1.0, -1.0],
            _ => &[1.0],
        };
        if ends.is_empty() {
            self.fail(|| format!("takes the `{}` of an empty set", function.name()));
            return Value::new(0.0);
        }
        if self.mark() == start {
            let numbers = ends
                .iter()
                .flat_map(|end| signs.iter().map(|sign| sign * end.1));
            return Value::new(
                sign * numbers.fold(function.of_nothing(), |a, b| function.of(a, b)),
            );
        }

        let lower = if function == Extremum::Abs {
            0.0
        } else {
            f64::NEG_INFINITY
        };
        let column = self.sink.columns.push(lower, f64::INFINITY);
        let helpers = &mut self.sink.helper_rows;
        let (first_row, mut begin) = (helpers.rows.len(), start);
        for (end, constant) in ends {
            for &sign in signs {
                helpers.push(column, &self.terms.entries[begin..end], constant, sign);
            }
            begin = end;
        }
        helpers.calls.push(Call {
            function,
            column,
            rows: first_row..helpers.rows.len(),
            file,
            line,
        });
        let number = self.model.labels.helpers().len() + helpers.calls.len();
        let naming = Naming::Helper(function.name(), number);
        self.sink
            .columns
            .blocks
            .push(Block::new(column, 1, naming, file, line));

        self.terms.entries.truncate(start);
        self.terms.push(column as u32, sign);
        Value::new(0.0)
    }

    /// Writes the rows of every call, and tells the model of its new helper variables.
    pub(super) fn finish_helpers(&mut self) {
        let HelperRows {
            calls,
            rows,
            entries,
        } = std::mem::take(&mut self.sink.helper_rows);
        for call in calls {
            let first = self.sink.rows.end();
            for (span, limit) in &rows[call.rows.clone()] {
                let row = match call.function {
                    Extremum::Min => self.sink.rows.push(f64::NEG_INFINITY, *limit),
                    _ => self.sink.rows.push(*limit, f64::INFINITY),
                };
                self.terms.entries.extend_from_slice(&entries[span.clone()]);
                self.terms.end_row(row);
            }
            let helpers = Arc::make_mut(self.model.labels.helpers.get_or_insert_default());
            helpers.push(Helper {
                function: call.function,
                column: call.column,
                rows: first..self.sink.rows.end(),
            });
            let naming = Naming::HelperRows(call.function.name(), helpers.len());
            let block = Block::new(first, call.rows.len(), naming, call.file, call.line);
            self.sink.rows.blocks.push(block);
        }
    }
}
