//! Writes the Rust that builds a model, in one of three ways.
//!
//! The emitted code reaches the library as `__lp`, and its local names begin with `__lp_`.

mod algebra;
mod arrays;
mod conditional;
mod extremum;
mod keys;
mod limits;
mod lookup;
mod output;
mod statement;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use crate::ast::{Body, Header};
use crate::errors::{Errors, Extent};
use crate::fragment::{generated, plain};
use crate::ir::{Model, Statement};
use crate::lower::Layout;
use algebra::Emitter;

/// A model of literals: static arrays, and nothing to run.
pub(crate) fn literal(
    library: &TokenStream,
    model: &Model,
    layout: &Layout,
    identity: u32,
) -> TokenStream {
    let data = arrays::data(model, layout, identity);
    let placed = || model.statements.iter().zip(&layout.placements);
    let handles = placed().filter_map(|(statement, placement)| {
        Some((
            statement.name.as_ref()?,
            arrays::constant_handle(statement, placement, identity),
        ))
    });
    let fields = output::fields(Some(quote!(__lp::Constant::<__LpData>::MODEL)), handles);
    let imports = imports(library);
    if let Header::Static {
        attributes,
        visibility,
        name,
        type_name,
    } = &model.header
    {
        let keys = |id| {
            let placement = placed().find(|(statement, _)| statement.id == id);
            placement
                .map(|(_, placement)| arrays::key_type(placement))
                .unwrap_or_default()
        };
        let definition =
            output::named_type(library, model, visibility, type_name, name, |statement| {
                keys(statement.id)
            });
        return quote! {
            #definition
            #[allow(clippy::approx_constant)]
            #attributes #visibility static #name: #type_name = { #imports #data #type_name { #fields } };
        };
    }
    let value = output::value(library, model, &fields);
    whole(library, model, &quote!(#imports #data #value))
}

/// A fixed shape: static arrays, and code that writes Rust values into their slots.
pub(crate) fn slots(library: &TokenStream, model: &Model, layout: &Layout) -> TokenStream {
    let emitter = Emitter {
        has_slots: true,
        ..Emitter::default()
    };
    let (imports, data, names) = (
        imports(library),
        arrays::data(model, layout, 0),
        suggestions(model),
    );
    let slots = layout
        .slots
        .iter()
        .map(|&slot| Literal::u32_unsuffixed(slot));
    let placed = || model.statements.iter().zip(&layout.placements);
    let (early, late): (Vec<_>, Vec<_>) = placed()
        .filter(|(_, placement)| placement.runs)
        .partition(|(statement, _)| statement.runs_early());
    let [early, late] = [early, late].map(|part| {
        let code = part
            .into_iter()
            .map(|(statement, placement)| emitter.slot_statement(statement, placement.start));
        code.collect::<TokenStream>()
    });
    let handles = placed().filter_map(|(statement, placement)| {
        Some((
            statement.name.as_ref()?,
            arrays::fresh_handle(statement, placement),
        ))
    });
    let value = output::value(
        library,
        model,
        &output::fields(Some(quote!(__lp_model)), handles),
    );
    whole(
        library,
        model,
        &quote! {
            #imports #data
            let mut __lp_model = __lp::Constant::<__LpData>::MODEL;
            let mut __lp_out = __lp::Slots::writer(&mut __lp_model, &[#(#slots),*]);
            #early #names #late
            let __lp_handles = __lp_out.finish();
            #value
        },
    )
}

/// Sets sized at run time: loops that write into flat arrays.
pub(crate) fn loops(library: &TokenStream, model: &Model) -> TokenStream {
    let body = loop_statements(library, model);
    let handles = model
        .fields()
        .map(|(name, statement)| (name, statement::finished_handle(statement)));
    let own_model = (!matches!(model.header, Header::In(_))).then(|| quote!(__lp_model));
    let value = output::value(library, model, &output::fields(own_model, handles));
    whole(library, model, &quote!(#body #value))
}

/// The mistakes, after the sound statements so that the compiler finds its own in those too.
pub(crate) fn failure(library: &TokenStream, model: &Model, errors: Errors) -> TokenStream {
    let errors = errors.into_tokens();
    if let Header::Static {
        attributes,
        visibility,
        name,
        ..
    } = &model.header
        && let Some((first, rest)) = errors.split_first()
    {
        // A type that is itself an error makes the compiler accept every use of the static.
        return quote!(#(#rest)* #attributes #visibility static #name: [(); #first] = #first;);
    }
    let body = loop_statements(library, model);
    if let Header::Function {
        signature,
        visibility,
        type_name,
        ..
    } = &model.header
        && let Some((first, rest)) = errors.split_first()
    {
        return quote! {
            #(#rest)*
            #visibility type #type_name = [(); #first];
            #[allow(unused)] #signature { #body ::core::unreachable!() }
        };
    }
    quote!({ #body #(#errors)* })
}

fn loop_statements(library: &TokenStream, model: &Model) -> TokenStream {
    let (start, grows) = match &model.header {
        Header::In(target) => (
            quote!(let mut __lp_out = __lp::Builder::writer(#target);),
            true,
        ),
        _ => {
            let start = quote! {
                let mut __lp_model = __lp::Model::new();
                let mut __lp_out = __lp::Builder::writer(&mut __lp_model);
            };
            (start, false)
        }
    };
    let emitter = Emitter {
        grows,
        has_named_type: matches!(model.header, Header::Function { .. }),
        ..Emitter::default()
    };
    let (early, late) = model
        .statements
        .split_at(model.statements.partition_point(Statement::runs_early));
    let [early, late] = [early, late].map(|part| emitter.sequence(model, part, 0));
    let (imports, names) = (imports(library), suggestions(model));
    let optional = conditional::optional_handles(model);
    quote!(#imports #start #early #names #optional #late __lp_out.finish();)
}

/// The whole expansion. One lint looks inside macros, and would take a coefficient for a poor π.
fn whole(library: &TokenStream, model: &Model, code: &TokenStream) -> TokenStream {
    let block = quote!({ #[allow(clippy::approx_constant)] { #code } });
    let Header::Function {
        signature,
        visibility,
        name,
        type_name,
    } = &model.header
    else {
        return block;
    };
    let definition = output::named_type(
        library,
        model,
        visibility,
        type_name,
        name,
        keys::declared_type,
    );
    quote!(#definition #signature #block)
}

fn imports(library: &TokenStream) -> TokenStream {
    quote!(use #library::__private::{self as __lp, fallbacks::*};)
}

/// Binds the variables' names to nothing, so that the compiler can suggest one for a misspelling.
fn suggestions(model: &Model) -> TokenStream {
    // A shorter name is never suggested, and a capital could be a constant's and so a pattern.
    let suitable = |name: &&Ident| {
        let text = plain(name);
        text.len() > 2
            && !text.contains("__")
            && text
                .bytes()
                .all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
    };
    let variables = model
        .statements
        .iter()
        .filter(|statement| statement.body.is_variable());
    let names: Vec<_> = variables
        .filter_map(|statement| statement.name.as_ref())
        .filter(suitable)
        .collect();
    let count = names.len();
    if count == 0 {
        return TokenStream::new();
    }
    quote! {
        #[allow(clippy::all, clippy::pedantic, clippy::shadow_unrelated, clippy::shadow_reuse)]
        let [#(#names),*] = [(); #count];
        let _ = [#(#names),*];
    }
}

/// The local that holds a statement's handle.
fn local(id: usize) -> Ident {
    format_ident!("__lp_{id}")
}

/// The local that holds the kind of a `let` with indices: a zero `Value`.
fn kind_of(id: usize) -> Ident {
    format_ident!("__lp_{id}_kind")
}

/// The type of the handles that a statement makes.
fn handle_type(statement: &Statement) -> TokenStream {
    match &statement.body {
        Body::Let(_) => quote!(Expression),
        body if body.is_variable() => quote!(Variable),
        _ => quote!(Constraint),
    }
}

/// The name of a statement as text, which is empty if it has none.
fn stem(statement: &Statement) -> String {
    statement.name.as_ref().map(plain).unwrap_or_default()
}

/// `file!(), line!()` for a statement.
fn location(statement: &Statement) -> TokenStream {
    location_of(statement.anchor)
}

fn location_of(token: Span) -> TokenStream {
    quote_spanned!(token=> ::core::file!(), ::core::line!())
}

fn float(value: f64) -> TokenStream {
    match value {
        f64::INFINITY => quote!(__lp::INFINITY),
        f64::NEG_INFINITY => quote!(-__lp::INFINITY),
        _ if value.is_nan() => quote!(__lp::NAN),
        _ => {
            let magnitude = syn::LitFloat::new(&format!("{:?}", value.abs()), Span::call_site());
            if value < 0.0 {
                quote!(-#magnitude)
            } else {
                quote!(#magnitude)
            }
        }
    }
}

/// `&(value)`, spanning the user's tokens so that a type error underlines them.
fn borrowed(value: impl quote::ToTokens, extent: Extent) -> TokenStream {
    let inner = quote_spanned!(generated(extent.last)=> (#value));
    quote_spanned!(generated(extent.first)=> &#inner)
}

/// A value of the emitted code, made to span the user's tokens that it came from.
fn blamed(value: &TokenStream, extent: Extent) -> TokenStream {
    let argument = quote_spanned!(generated(extent.last)=> (#value));
    quote_spanned!(generated(extent.first)=> __lp::identity #argument)
}

/// An identifier of the emitted code that errors will place at `span`.
fn placed(name: &str, span: Span) -> Ident {
    Ident::new(name, generated(span))
}
