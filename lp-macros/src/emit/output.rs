//! The value of `lp!`: a struct with the model and its handles.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::handle_type;
use crate::ast::{Body, Header};
use crate::fragment::generated;
use crate::ir::{Model, Statement};

/// The inside of the struct expression.
pub(super) fn fields<'a>(
    model: Option<TokenStream>,
    handles: impl Iterator<Item = (&'a Ident, TokenStream)>,
) -> TokenStream {
    let model = model.iter();
    let handles = handles.map(|(name, handle)| quote!(#name: #handle,));
    quote!(#(model: #model,)* #(#handles)*)
}

/// A value of the named type, or else of a new struct that is generic in the types that only
/// inference knows.
pub(super) fn value(library: &TokenStream, model: &Model, fields: &TokenStream) -> TokenStream {
    if fields.is_empty() {
        return TokenStream::new();
    }
    if let Header::Function { type_name, .. } = &model.header {
        return quote!(#type_name { #fields });
    }
    let (mut parameters, mut declarations) = (Vec::new(), Vec::new());
    for (name, statement) in model.fields() {
        let (field, kind) = (field(name), handle_type(statement));
        declarations.push(
            if statement.indices.is_some()
                || !statement.branches.is_empty()
                || matches!(statement.body, Body::Let(_))
            {
                let parameter = format_ident!("T{}", parameters.len());
                parameters.push(parameter.clone());
                quote!(#field: #parameter)
            } else {
                quote!(#field: __lp::#kind)
            },
        );
    }
    let generics = quote!(<#(#parameters),*>);
    let definition = if let Header::In(_) = model.header {
        quote!(#[derive(Clone, Copy, Debug)] struct Lp #generics { #(#declarations),* })
    } else {
        let methods = methods(library, &generics, &quote!(Lp));
        quote!(#[derive(Clone)] struct Lp #generics { model: __lp::Model, #(#declarations),* } #methods)
    };
    quote!({ #definition Lp { #fields } })
}

/// The type of a `static` model, or the one that a function returns.
pub(super) fn named_type(
    library: &TokenStream,
    model: &Model,
    visibility: &TokenStream,
    type_name: &Ident,
    name: &Ident,
    key_type: impl Fn(&Statement) -> TokenStream,
) -> TokenStream {
    let declarations = model.fields().map(|(name, statement)| {
        let (name, kind) = (field(name), handle_type(statement));
        let mut handle = quote!(#library::#kind);
        if statement.indices.is_some() {
            let key = key_type(statement);
            handle = quote!(#library::Family<#key, #handle>);
        }
        if !statement.branches.is_empty() {
            handle = quote!(::core::option::Option<#handle>);
        }
        let about = format!("The handle of `{name}`.");
        quote!(#[doc = #about] #visibility #name: #handle)
    });
    let methods = methods(library, &TokenStream::new(), &quote!(#type_name));
    let about = format!("The model and handles of [`{name}`].");
    quote! {
        #[doc = #about]
        #[derive(Clone)]
        #visibility struct #type_name {
            /// The model.
            #visibility model: #library::Model,
            #(#declarations),*
        }
        #methods
    }
}

/// A field's name where it is declared, so that lints on unused or capitalised fields pass it by.
fn field(name: &Ident) -> Ident {
    let mut field = name.clone();
    field.set_span(generated(name.span()));
    field
}

fn methods(library: &TokenStream, generics: &TokenStream, name: &TokenStream) -> TokenStream {
    let outcome = quote!(::core::result::Result<#library::Solution, #library::SolveError>);
    let formats = [quote!(Display), quote!(Debug)];
    quote! {
        impl #generics #name #generics {
            /// Solves the model with the default options.
            pub fn solve(&self) -> #outcome {
                self.model.solve()
            }

            /// Solves the model.
            pub fn solve_with(&self, __lp_options: &#library::Options) -> #outcome {
                self.model.solve_with(__lp_options)
            }
        }
        #(impl #generics ::core::fmt::#formats for #name #generics {
            fn fmt(&self, __lp_f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::#formats::fmt(&self.model, __lp_f)
            }
        })*
    }
}
