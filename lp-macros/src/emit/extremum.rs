//! `abs`, `max` and `min` as code.

use proc_macro2::TokenStream;
use quote::quote;

use super::algebra::{Emitter, Role, zero};
use super::{float, location_of};
use crate::ast::{Extremum, Indices, Sign};
use crate::ir::Node;

impl Emitter {
    /// The `Value` of `sign` times a call. Its helper variable is appended as a term.
    pub(super) fn extremum(
        &self,
        call: &Node,
        function: Extremum,
        arguments: &[Node],
        indices: Option<&Indices>,
        sign: Sign,
    ) -> TokenStream {
        let mut cases = arguments.iter().map(|argument| {
            let value = self.value(argument, Sign::Plus);
            quote!({ let __lp_value = #value; __lp_out.case(&mut __lp_cases, __lp_value) })
        });
        // The cases add up to a zero whose type says whether any of them has variables.
        let kind = if let Some(indices) = indices {
            let case = cases.next();
            let loops = self.loops(indices, &quote!(__lp_total.accumulate(#case);));
            quote!({ let mut __lp_total = __lp::Value::new(0.0); #loops __lp_total })
        } else {
            let zero = zero(call.linear);
            quote!(#zero #(.plus(#cases))*)
        };
        let (function, sign) = (path(function), float(sign.apply(1.0)));
        let location = location_of(call.extent.first);
        quote!({
            let mut __lp_cases = __lp_out.cases(#function);
            let __lp_kind = #kind;
            __lp_out.extremum(__lp_cases, __lp_kind, #sign, #location)
        })
    }

    /// An `f64` expression for a call on numbers.
    pub(super) fn extremum_of_numbers(
        &self,
        function: Extremum,
        arguments: &[Node],
        indices: Option<&Indices>,
        role: Role,
    ) -> TokenStream {
        let numbers = arguments.iter().map(|argument| self.number(argument, role));
        if function == Extremum::Abs {
            return quote!(::core::primitive::f64::abs(#(#numbers)*));
        }
        let function = path(function);
        let steps = quote!(#(__lp_best = #function.of(__lp_best, #numbers);)*);
        let steps = indices.map_or_else(|| steps.clone(), |indices| self.loops(indices, &steps));
        quote!(({ let mut __lp_best = #function.of_nothing(); #steps __lp_best }))
    }
}

fn path(function: Extremum) -> TokenStream {
    match function {
        Extremum::Abs => quote!(__lp::Extremum::Abs),
        Extremum::Max => quote!(__lp::Extremum::Max),
        Extremum::Min => quote!(__lp::Extremum::Min),
    }
}
