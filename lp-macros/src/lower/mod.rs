//! Lays out the column-major arrays of a model whose shape is known at compile time.

mod constant;
mod unroll;

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::ast::{Body, Header, Indices, KeyType, Kind, Relation, Sense, Sign};
use crate::errors::Extent;
use crate::ir::{Model, Node, Statement};
use constant::Evaluator;
pub(crate) use constant::{Constant, Integer};
pub(crate) use unroll::Linear;
use unroll::{Result, Unroller};

/// The most index values that are unrolled in one model, over all its families and sums.
pub(crate) const MAX_STEPS: usize = 4096;
/// The most operations that unrolling may repeat.
const MAX_WORK: usize = 64 * MAX_STEPS;

/// A model's arrays, with zeros where Rust values go.
#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) sense: Option<Sense>,
    pub(crate) constant: f64,
    pub(crate) costs: Vec<f64>,
    pub(crate) columns: Vec<(f64, f64)>,
    /// Whether each column is an integer, as far as the last that is.
    pub(crate) integers: Vec<bool>,
    pub(crate) rows: Vec<(f64, f64)>,
    pub(crate) starts: Vec<u32>,
    pub(crate) indices: Vec<u32>,
    pub(crate) values: Vec<f64>,
    /// For each term written at run time: its place in `values`, or its column if it has none.
    pub(crate) slots: Vec<u32>,
    /// One for each statement.
    pub(crate) placements: Vec<Placement>,
    /// The first Rust value. Without any, the arrays are finished.
    pub(crate) first_value: Option<Extent>,
}

/// What became of a statement.
#[derive(Default)]
pub(crate) struct Placement {
    /// Its first column or row.
    pub(crate) start: usize,
    /// Its keys, if it has indices.
    pub(crate) keys: Vec<Constant>,
    /// The first integer and the length of each axis, if the keys are a grid.
    pub(crate) axes: Vec<(Integer, usize)>,
    /// Its value, if it is a `let`.
    pub(crate) value: Linear,
    /// Whether it runs at run time, unless the whole model is finished.
    pub(crate) runs: bool,
}

/// The layout, or the piece of source that keeps the shape from being known.
pub(crate) fn lower(model: &Model) -> Result<Layout> {
    if let Header::In(target) = &model.header {
        return Err(target.extent());
    }
    if let Some(culprit) = model.needs_loops {
        return Err(culprit);
    }
    let mut lowering = Lowering {
        unroller: Unroller {
            evaluator: Evaluator {
                indices: Vec::new(),
                steps: MAX_STEPS,
                work: MAX_WORK,
            },
            columns: HashMap::new(),
            named: HashMap::new(),
            terms: Vec::new(),
            first_value: None,
        },
        layout: Layout::default(),
        entries: BTreeMap::new(),
        slots: Vec::new(),
        has_named_type: matches!(model.header, Header::Function { .. }),
    };
    for statement in &model.statements {
        lowering.statement(statement)?;
    }
    Ok(lowering.finish())
}

struct Lowering {
    unroller: Unroller,
    layout: Layout,
    /// The matrix by column and row. `None` is filled in at run time.
    entries: BTreeMap<(u32, u32), Option<f64>>,
    /// The column, and row if any, of each term written at run time.
    slots: Vec<(u32, Option<u32>)>,
    /// Whether the keys of a grid have to be `usize`. Only loops convert others.
    has_named_type: bool,
}

/// One variable, row, objective or `let`.
struct Member {
    value: Linear,
    bounds: (f64, f64),
}

impl Lowering {
    fn statement(&mut self, statement: &Statement) -> Result<()> {
        let mut placement = Placement::default();
        let mut members = Vec::new();
        self.unroller
            .for_each(statement.indices.as_ref(), &mut |unroller| {
                if let Some(indices) = &statement.indices {
                    placement.keys.push(current_key(unroller, indices)?);
                }
                members.push(member(unroller, statement)?);
                Ok(())
            })?;
        if let Some(indices) = statement
            .indices
            .as_ref()
            .filter(|_| statement.name.is_some())
        {
            placement.axes = self.axes(indices, &placement.keys)?;
            let is_usize = |(first, _): &(Integer, usize)| {
                first.value >= 0 && matches!(first.suffix, "" | "usize")
            };
            if self.has_named_type && !placement.axes.iter().all(is_usize) {
                return Err(indices.extent);
            }
        }
        let first_value = self.unroller.first_value.take();
        self.layout.first_value = self.layout.first_value.or(first_value);
        placement.runs = first_value.is_some();

        if statement.body.is_variable() {
            self.add_columns(statement, &members, &mut placement);
        } else if statement.body.is_constraint() {
            self.add_rows(members, &mut placement);
        } else if let Some(Member { value, .. }) = members.pop() {
            if let Body::Objective(sense, _) = statement.body {
                self.set_objective(sense, &value);
            } else {
                // Its terms hold handles, which a model with Rust values gets only at run time.
                placement.runs = true;
                self.unroller
                    .named
                    .insert(statement.id, (value.clone(), first_value));
            }
            if placement.runs {
                self.slots
                    .extend(value.terms.iter().map(|term| (term.0, None)));
            }
            placement.value = value;
        }
        self.layout.placements.push(placement);
        Ok(())
    }

    /// The axes of a family that is a grid, and none for any other.
    ///
    /// A repeated key is left for the loops to report, and an empty list for them to give a type.
    fn axes(&mut self, indices: &Indices, keys: &[Constant]) -> Result<Vec<(Integer, usize)>> {
        if !indices.is_grid() {
            let distinct: HashSet<_> = keys.iter().map(Constant::key_parts).collect();
            let usable = !keys.is_empty() && distinct.len() == keys.len();
            return usable.then(Vec::new).ok_or(indices.extent);
        }
        let axes =
            indices
                .clauses
                .iter()
                .map(|clause| match self.unroller.constant(&clause.set)? {
                    Constant::Range(first, len) => Ok((first, len)),
                    _ => Err(clause.set.extent()),
                });
        axes.collect()
    }

    fn add_columns(
        &mut self,
        statement: &Statement,
        members: &[Member],
        placement: &mut Placement,
    ) {
        placement.start = self.layout.columns.len();
        for (position, member) in members.iter().enumerate() {
            let key = placement.keys.get(position).and_then(Constant::key_parts);
            let column = self.layout.columns.len() as u32;
            self.unroller
                .columns
                .insert((statement.id, key.unwrap_or_default()), column);
            self.layout
                .columns
                .push(statement.kind.narrow(member.bounds));
            if statement.kind != Kind::Continuous {
                self.layout.integers.resize(column as usize, false);
                self.layout.integers.push(true);
            }
            self.layout.costs.push(0.0);
        }
    }

    fn add_rows(&mut self, members: Vec<Member>, placement: &mut Placement) {
        placement.start = self.layout.rows.len();
        for Member { value, bounds } in members {
            let row = self.layout.rows.len() as u32;
            // Adding zero turns -0 into 0.
            self.layout.rows.push((bounds.0 + 0.0, bounds.1 + 0.0));
            for (column, coefficient) in value.terms {
                let entry = self.entries.entry((column, row)).or_default();
                if placement.runs {
                    self.slots.push((column, Some(row)));
                } else {
                    *entry.get_or_insert(0.0) += coefficient;
                }
            }
        }
    }

    fn set_objective(&mut self, sense: Sense, objective: &Linear) {
        self.layout.sense = Some(sense);
        self.layout.constant = objective.constant + 0.0;
        for &(column, cost) in &objective.terms {
            self.layout.costs[column as usize] += cost;
        }
    }

    fn finish(mut self) -> Layout {
        self.entries.retain(|_, value| *value != Some(0.0));
        let places: Vec<_> = self.entries.keys().copied().collect();
        let place = |column, row| places.partition_point(|&place| place < (column, row)) as u32;
        let slot =
            |&(column, row): &(u32, Option<u32>)| row.map_or(column, |row| place(column, row));
        Layout {
            starts: (0..=self.layout.columns.len() as u32)
                .map(|column| place(column, 0))
                .collect(),
            indices: places.iter().map(|&(_, row)| row).collect(),
            values: self
                .entries
                .values()
                .map(|value| value.unwrap_or(0.0))
                .collect(),
            slots: self.slots.iter().map(slot).collect(),
            ..self.layout
        }
    }
}

/// The key that the indices have just now. As at run time, a float in a pattern is data.
fn current_key(unroller: &mut Unroller, indices: &Indices) -> Result<Constant> {
    let clauses = indices.clauses.iter();
    let shared =
        clauses.flat_map(|clause| clause.bindings.iter().map(|_| clause.bindings.len() > 1));
    let mut parts: Vec<_> = (unroller.evaluator.indices.iter().zip(shared))
        .filter(|((_, value), shared)| !(*shared && matches!(value, Constant::Float(_))))
        .map(|((_, value), _)| value.clone())
        .collect();
    if !indices.key.is_empty() {
        let chosen = indices.key.iter().map(|part| match part.key_type {
            KeyType::Inferred => unroller.constant(&part.value),
            _ => Err(part.value.extent()),
        });
        parts = chosen.collect::<Result<_>>()?;
    }
    let key = if parts.len() == 1 {
        parts.remove(0)
    } else {
        Constant::Tuple(parts)
    };
    key.key_parts().map(|_| key).ok_or(indices.extent)
}

fn member(unroller: &mut Unroller, statement: &Statement) -> Result<Member> {
    const FREE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
    let mut or = |bound: &Option<Node>, missing| {
        bound
            .as_ref()
            .map_or(Ok(missing), |bound| unroller.algebra(bound))
    };
    let (constant, bounds) = match &statement.body {
        Body::Variable { lower, upper } => (0.0, (or(lower, FREE.0)?, or(upper, FREE.1)?)),
        Body::Fixed(value) => (0.0, unroller.algebra(value).map(|value| (value, value))?),
        Body::Let(value) | Body::Objective(_, value) => (unroller.algebra(value)?, FREE),
        Body::Compare(left, relation, right) => {
            if !(left.linear || right.linear) {
                // Emitted code lets the compiler say that there is no variable.
                unroller.first_value.get_or_insert(statement.extent);
            }
            // With variables only on the right, the sides change places.
            let sign = if left.linear { Sign::Plus } else { Sign::Minus };
            let left = unroller.signed(sign, left)?;
            let rhs = -unroller.signed(sign.times(Sign::Minus), right)? - left;
            let bounds = match (relation, sign) {
                (Relation::Equal, _) => (rhs, rhs),
                (Relation::AtMost, Sign::Plus) | (Relation::AtLeast, Sign::Minus) => (FREE.0, rhs),
                _ => (rhs, FREE.1),
            };
            (0.0, bounds)
        }
        Body::Between {
            first,
            middle,
            last,
            rising,
        } => {
            if !middle.linear {
                unroller.first_value.get_or_insert(statement.extent);
            }
            let (first, middle, last) = (
                unroller.algebra(first)?,
                unroller.algebra(middle)?,
                unroller.algebra(last)?,
            );
            let (lower, upper) = if *rising {
                (first, last)
            } else {
                (last, first)
            };
            (0.0, (lower - middle, upper - middle))
        }
        Body::AddTo(..) | Body::AddToObjective(_) | Body::Unreadable(_) => {
            return Err(statement.extent);
        }
    };
    let terms = std::mem::take(&mut unroller.terms);
    Ok(Member {
        value: Linear { terms, constant },
        bounds,
    })
}
