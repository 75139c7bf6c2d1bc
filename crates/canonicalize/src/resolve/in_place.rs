//! Finds the parameters of a type that is named in place.
//!
//! `[Nil, Cons a L] as L` leaves its parameter `a` out, so the body is searched for variables. An
//! `as` inside the body stands for its own parameters, so no node is searched twice.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Span, ensure_stack};
use whittle_parse::tree::{Ident, Type, TypeKind};

/// How many of its parameters `body as Name` may leave out. Each use of the name repeats them, so
/// without a limit the work would be quadratic.
pub(super) const MOST_IMPLICIT: usize = 16;

/// The implicit parameters of each `as` that has been searched, by the place of its name.
#[derive(Default)]
pub(super) struct ImplicitParameters<'a>(FxHashMap<Span, Option<Vec<Ident<'a>>>>);

impl<'a> ImplicitParameters<'a> {
    /// The variables of `body` that are not `written`, in source order. It is `None` if this `as`
    /// or one inside it has more than [`MOST_IMPLICIT`].
    pub(super) fn of(
        &mut self,
        name: Ident<'a>,
        written: &[Ident<'a>],
        body: &Type<'a>,
    ) -> Option<Vec<Ident<'a>>> {
        if let Some(known) = self.0.get(&name.span) {
            return known.clone();
        }
        let found = ensure_stack(|| self.variables_in(body)).and_then(|mut variables| {
            let mut seen: FxHashSet<_> = written.iter().map(|parameter| parameter.text).collect();
            variables.sort_unstable_by_key(|variable| variable.span);
            variables.retain(|variable| seen.insert(variable.text));
            (variables.len() <= MOST_IMPLICIT).then_some(variables)
        });
        self.0.insert(name.span, found.clone());
        found
    }

    fn variables_in(&mut self, root: &Type<'a>) -> Option<Vec<Ident<'a>>> {
        let mut found = Vec::new();
        let mut pending = vec![root];
        while let Some(&Type { kind, span }) = pending.pop() {
            match kind {
                TypeKind::Variable(text) => found.push(Ident { text, span }),
                TypeKind::Apply { arguments, .. } => pending.extend(arguments),
                TypeKind::Function { parameters, result, .. } => {
                    pending.extend(parameters.iter().chain([result]))
                }
                TypeKind::Record { fields, rest } => {
                    pending.extend(fields.iter().map(|field| &field.value).chain(rest))
                }
                TypeKind::Tuple { elements, rest } => pending.extend(elements.iter().chain(rest)),
                TypeKind::Union { tags, rest } => {
                    pending.extend(tags.iter().flat_map(|tag| tag.payloads).chain(rest))
                }
                TypeKind::As { body, name, parameters } => {
                    found.extend(parameters);
                    found.extend(self.of(*name, parameters, body)?);
                }
                TypeKind::Error | TypeKind::Inferred | TypeKind::Wildcard => {}
                _ => unreachable!("every `TypeKind` has an arm"),
            }
        }
        Some(found)
    }
}
