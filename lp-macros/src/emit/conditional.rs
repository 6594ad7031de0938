//! Statements inside an `if`, whose handles are `Option`s.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::algebra::{Emitter, test};
use super::local;
use crate::ir::{Model, Statement};

/// The local that holds the handle of a statement inside an `if`, once the `if` is over.
pub(super) fn optional(statement: &Statement) -> Ident {
    format_ident!("__lp_{}_optional", statement.field)
}

/// Declares each of those locals.
pub(super) fn optional_handles(model: &Model) -> TokenStream {
    let inside = model
        .fields()
        .filter(|(_, statement)| !statement.branches.is_empty());
    let locals = inside.map(|(_, statement)| optional(statement));
    quote!(#(let mut #locals = ::core::option::Option::None;)*)
}

impl Emitter {
    /// Statements that all lie in the same `depth` outermost branches.
    pub(super) fn sequence(
        &self,
        model: &Model,
        statements: &[Statement],
        depth: usize,
    ) -> TokenStream {
        let conditional = |statement: &Statement| {
            statement
                .branches
                .get(depth)
                .map(|branch| branch.conditional)
        };
        let groups = statements
            .chunk_by(|a, b| conditional(a).is_some() && conditional(a) == conditional(b));
        let code = groups.map(|mut group| {
            let Some(conditional) = conditional(&group[0]) else {
                return self.kept(&group[0]);
            };
            let conditions = model.conditionals[conditional].conditions.iter();
            let branches = conditions.enumerate().map(|(position, condition)| {
                let inside;
                (inside, group) =
                    group.split_at(group.partition_point(|statement| {
                        statement.branches[depth].position == position
                    }));
                let (test, code) = (
                    condition.as_ref().map(test),
                    self.sequence(model, inside, depth + 1),
                );
                quote!(#test { #code })
            });
            quote!(#(#branches)else*)
        });
        code.collect()
    }

    /// A statement whose handle outlives its branch.
    fn kept(&self, statement: &Statement) -> TokenStream {
        let code = self.loop_statement(statement);
        if statement.branches.is_empty() || statement.name.is_none() {
            return code;
        }
        let (optional, handle) = (optional(statement), local(statement.id));
        quote!(#code #optional = ::core::option::Option::Some(::core::clone::Clone::clone(&#handle));)
    }
}
