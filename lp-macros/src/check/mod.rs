//! Resolves names and finds every mistake that the tokens alone can show.

mod additions;
mod algebra;
mod extremum;
mod key_types;
mod rust;
mod scope;
mod subscripts;

use std::collections::HashMap;

use syn::visit::Visit;

use crate::ast::{
    self, Algebra, Body, Branch, Conditional, Header, KeyType, Kind, Source, exclusive,
};
use crate::errors::{Errors, Extent, Result};
use crate::fragment::Bindings;
use crate::ir::{Model, Node, Statement};
use additions::Targets;
use rust::Position;
use scope::Scope;

/// The statements that have no mistake, in the order to run them.
pub(crate) fn check(source: Source, errors: &mut Errors) -> Model {
    let grows = matches!(source.header, Header::In(_));
    let mut checker = Checker {
        scope: Scope::new(&source.statements, errors),
        targets: Targets::new(&source.statements, grows),
        errors,
        conditionals: &source.conditionals,
        checked_conditions: HashMap::new(),
        grows,
        key_types: matches!(source.header, Header::Function { .. }).then(HashMap::new),
        objectives: Vec::new(),
        needs_loops: source
            .conditionals
            .first()
            .map(|first| first.keyword.into()),
    };
    let header = match source.header {
        Header::In(model) if checker.valid_rust(&model).is_err() => Header::New,
        header => header,
    };
    let mut statements = Vec::new();
    for (id, statement) in source.statements.into_iter().enumerate() {
        let name = statement
            .name
            .clone()
            .filter(|_| !statement.body.is_constraint());
        let checked = checker.statement(id, statement);
        let outcome = checked.as_ref().map_err(|reported| *reported);
        if let Some(name) = name {
            checker.scope.define(name, outcome);
        }
        if let Err(reported) = outcome {
            checker.scope.failed.insert(id, reported);
        }
        statements.extend(checked);
    }
    statements.sort_by_key(|statement| !statement.runs_early());
    Model {
        header,
        statements,
        needs_loops: checker.needs_loops,
        conditionals: source.conditionals,
    }
}

struct Checker<'a> {
    scope: Scope,
    targets: Targets,
    errors: &'a mut Errors,
    conditionals: &'a [Conditional],
    /// The verdict on the conditions of each `if` that has been met.
    checked_conditions: HashMap<usize, Result<()>>,
    /// Whether this adds to an existing model.
    grows: bool,
    /// If the model has a named type, the parts of each family's key so far.
    key_types: Option<HashMap<usize, Vec<KeyType>>>,
    /// The branches that each objective so far is in.
    objectives: Vec<Vec<Branch>>,
    needs_loops: Option<Extent>,
}

impl Checker<'_> {
    fn statement(&mut self, id: usize, statement: ast::Statement) -> Result<Statement> {
        let ast::Statement {
            extent,
            anchor,
            name,
            mut indices,
            kind,
            branches,
            body,
        } = statement;
        self.scope.begin(id, body.is_variable());
        let entered = self.enter(&branches);
        let is_let = matches!(body, Body::Let(_));
        if !branches.is_empty() && (is_let || body.is_variable()) {
            return Err(self.errors.add(
                extent,
                "a `var` or `let` cannot be inside an `if`",
                "move it above the `if`; a bound can switch a variable off: \
                 `var 0 <= x <= if wanted { 10 } else { 0 };`",
            ));
        }
        let mut declared = Ok(());
        if let Some(indices) = &mut indices {
            declared = self.indices(indices, name.is_some());
            if name.is_some() {
                self.settle_key_types(id, indices, is_let);
            }
            if is_let {
                self.needs_loops.get_or_insert(indices.extent);
            }
        }
        let target = self.target(id, &body, extent);
        let is_target = self.targets.contains(id);
        let body = self.body(body, extent)?;
        self.refuse_misplaced(&body)?;
        self.refuse_impossible(&body, kind, is_target, extent)?;
        if let Body::Objective(..) = body {
            self.claim_objective(&branches, extent)?;
        }
        entered.and(declared).and(self.scope.is_well_named(id))?;
        Ok(Statement {
            id,
            extent,
            anchor,
            name,
            indices,
            kind,
            branches,
            field: self.scope.field(id)?,
            target: target?,
            is_target,
            body,
        })
    }

    /// Checks the conditions around a statement, and brings what `if let` binds into scope.
    fn enter(&mut self, branches: &[Branch]) -> Result<()> {
        for branch in branches {
            let conditions = &self.conditionals[branch.conditional].conditions;
            if !self.checked_conditions.contains_key(&branch.conditional) {
                let mut written = conditions.iter().flatten();
                let verdict =
                    written.try_for_each(|condition| self.rust(condition, Position::Condition));
                self.checked_conditions.insert(branch.conditional, verdict);
            }
            let mut bindings = Bindings::default();
            if let Some(condition) = conditions[branch.position]
                .as_ref()
                .and_then(|own| own.expr())
            {
                bindings.visit_expr(condition);
            }
            self.scope
                .indices
                .extend(bindings.0.into_iter().map(|name| (name, false)));
        }
        branches
            .iter()
            .try_for_each(|branch| self.checked_conditions[&branch.conditional])
    }

    fn claim_objective(&mut self, branches: &[Branch], extent: Extent) -> Result<()> {
        if !self
            .objectives
            .iter()
            .all(|other| exclusive(other, branches))
        {
            let hint = "add the two up with weights, or make one of them a constraint";
            return Err(self.errors.add(
                extent,
                "a model has one objective, and this is a second",
                hint,
            ));
        }
        self.objectives.push(branches.to_vec());
        Ok(())
    }

    fn body(&mut self, body: Body<Algebra>, extent: Extent) -> Result<Body<Node>> {
        Ok(match body {
            Body::Variable { lower, upper } => {
                let [lower, upper] =
                    [lower, upper].map(|side| side.map(|side| self.bound(side)).transpose());
                Body::Variable {
                    lower: lower?,
                    upper: upper?,
                }
            }
            Body::Fixed(value) => Body::Fixed(self.bound(value)?),
            Body::Let(value) => Body::Let(self.algebra(value)?),
            Body::Objective(sense, objective) => Body::Objective(sense, self.algebra(objective)?),
            Body::Compare(left, relation, right) => {
                let (left, right) = (self.algebra(left), self.algebra(right));
                Body::Compare(left?, relation, right?)
            }
            Body::Between {
                first,
                middle,
                last,
                rising,
            } => {
                let (first, middle, last) =
                    (self.bound(first), self.algebra(middle), self.bound(last));
                Body::Between {
                    first: first?,
                    middle: middle?,
                    last: last?,
                    rising,
                }
            }
            Body::AddTo(target, terms) => Body::AddTo(target, self.algebra(terms)?),
            Body::AddToObjective(_) if !self.grows => {
                let hint = "begin with `in &mut model;`, or write the terms in the objective";
                return Err(self.errors.add(
                    extent,
                    "this adds to the objective of a model that already exists",
                    hint,
                ));
            }
            Body::AddToObjective(terms) => Body::AddToObjective(self.algebra(terms)?),
            Body::Unreadable(reported) => return Err(reported),
        })
    }

    /// Refuses literal bounds that no value meets, and a constraint of literals alone.
    fn refuse_impossible(
        &mut self,
        body: &Body<Node>,
        kind: Kind,
        is_target: bool,
        extent: Extent,
    ) -> Result<()> {
        let literal =
            |bound: Option<&Node>, missing| bound.and_then(Node::number).unwrap_or(missing);
        let (lower, upper) = match body {
            Body::Variable { lower, upper } => (lower.as_ref(), upper.as_ref()),
            Body::Fixed(value) => (Some(value), Some(value)),
            Body::Compare(left, _, right) if !is_target => {
                return self.refuse_numbers(&[left, right], extent);
            }
            Body::Between {
                first,
                middle,
                last,
                rising,
            } => {
                if !is_target {
                    self.refuse_numbers(&[middle], extent)?;
                }
                if *rising {
                    (Some(first), Some(last))
                } else {
                    (Some(last), Some(first))
                }
            }
            _ => return Ok(()),
        };
        let (lower, upper) = (
            literal(lower, f64::NEG_INFINITY),
            literal(upper, f64::INFINITY),
        );
        let (least, most) = kind.narrow((lower, upper));
        let (message, hint) = match kind {
            _ if lower > upper => (
                format!("these bounds cross: no value is at least {lower} and at most {upper}"),
                "exchange the two numbers",
            ),
            Kind::Integer if least.ceil() > most => (
                format!("no whole number is at least {lower} and at most {upper}"),
                "widen the bounds, or remove `: integer`",
            ),
            Kind::Binary if least.ceil() > most => (
                "these bounds allow neither 0 nor 1".to_owned(),
                "a `binary` needs no bounds; for larger whole numbers, write `: integer`",
            ),
            _ => return Ok(()),
        };
        Err(self.errors.add(extent, &message, hint))
    }

    fn bound(&mut self, bound: Algebra) -> Result<Node> {
        let bound = self.algebra(bound)?;
        if bound.linear {
            let hint = "compare variables in a constraint of their own, such as `x <= y;`";
            return Err(self.errors.add(
                bound.extent,
                "a bound cannot have a variable in it",
                hint,
            ));
        }
        Ok(bound)
    }

    /// Where a side has Rust values, their types decide and the compiler gives this message.
    fn refuse_numbers(&mut self, sides: &[&Node], extent: Extent) -> Result<()> {
        if sides.iter().all(|side| side.number().is_some()) {
            let hint = "declare the unknowns with `var`, or remove the constraint";
            return Err(self
                .errors
                .add(extent, "this constraint has no variable", hint));
        }
        Ok(())
    }
}
