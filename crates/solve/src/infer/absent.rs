//! Finds branches for tags that the matched call never gives.
//!
//! Each call of `load : Str -> Result U8 [NotFound]` has a result whose unions are open, so the
//! pattern `Err(NotFuond)` just adds a tag. The type of `load` itself still tells what was written:
//! there, the unions end in the tails that opened them, to which its body could add nothing. So the
//! patterns are laid over that type.

use whittle_base::{Name, ensure_stack};
use whittle_canonicalize::{Expr, ExprId, Pattern, PatternId, TypeDeclarationId, WhenOrigin};

use super::state::Inference;
use crate::problem::{ProblemKind, Unreached};
use crate::reporter::ENTRY_COST;
use crate::types::{ERROR, Flag, Type, TypeId, Unions};

/// A part of the result in the type of a function.
#[derive(Clone, Copy)]
struct Declared<'a> {
    callee: ExprId,
    ty: TypeId,
    /// The innermost opaque type whose declaration `ty` is from.
    opaque: Option<&'a Unwrapped<'a>>,
}

/// An opaque type that a pattern looks into.
struct Unwrapped<'a> {
    declaration: TypeDeclarationId,
    whole: Declared<'a>,
}

impl Declared<'_> {
    fn at(self, ty: TypeId) -> Self {
        Self { ty, ..self }
    }
}

impl Inference<'_, '_> {
    /// Warns of each tag in `patterns` that an annotation rules out of the value of `condition`.
    pub(super) fn report_absent_tags(&mut self, condition: ExprId, patterns: &[PatternId]) {
        if let Some(declared) = self.declared(condition) {
            patterns.iter().for_each(|&pattern| self.lay_over(pattern, declared));
        } else if let Expr::Tuple(_) | Expr::Record(_) = self.body.exprs[condition] {
            for &pattern in patterns {
                ensure_stack(|| self.lay_over_literal(pattern, condition));
            }
        }
    }

    /// The declared type of a call, or of what a `?` or a field takes from one.
    fn declared(&self, value: ExprId) -> Option<Declared<'static>> {
        let (expr, store) = (self.body.exprs[value], &*self.store);
        let part = |whole, name: Name| {
            let whole = ensure_stack(|| self.declared(whole))?;
            Some(whole.at(store.field(whole.ty, name)?.value))
        };
        if let Expr::Call { callee, .. } = expr {
            let Type::Function { result, .. } = store.shape(self.declared_function(callee)?) else {
                return None;
            };
            Some(Declared { callee, ty: result, opaque: None })
        } else if let Expr::When { condition, origin: WhenOrigin::Try, .. } = expr {
            let result = ensure_stack(|| self.declared(condition))?;
            let ok = store.entry::<Unions>(result.ty, store.names.get("Ok")?)?;
            Some(result.at(*store.list(ok.payloads).first()?))
        } else if let Expr::Field { record, field } = expr {
            part(record, field)
        } else if let Expr::Element { tuple, index } = expr {
            part(tuple, *store.digits.get(index as usize)?)
        } else {
            None
        }
    }

    fn declared_function(&self, callee: ExprId) -> Option<TypeId> {
        if let Expr::Variable(binder) = self.body.exprs[callee] {
            Some(self.binder_type(binder))
        } else if let Expr::External(external) = self.body.exprs[callee] {
            self.imports.schemes.get(external).map(|imported| imported.ty)
        } else {
            None
        }
    }

    /// Follows a pattern into the tuple or record that `value` builds, to the calls in it.
    fn lay_over_literal(&mut self, pattern: PatternId, value: ExprId) {
        let body = self.body;
        match (body.patterns[pattern], body.exprs[value]) {
            (Pattern::As { pattern, .. }, _) => self.report_absent_tags(value, &[pattern]),
            (Pattern::Or(all), _) => self.report_absent_tags(value, &body.pattern_lists[all]),
            (Pattern::Tuple(patterns), Expr::Tuple(values)) => {
                for (&pattern, &value) in
                    body.pattern_lists[patterns].iter().zip(&body.expr_lists[values])
                {
                    self.report_absent_tags(value, &[pattern]);
                }
            }
            (Pattern::Record(patterns), Expr::Record(values)) => {
                for field in &body.field_patterns[patterns] {
                    self.store.spend(values.len());
                    if let Some(it) = body.fields[values].iter().find(|it| it.name == field.name) {
                        self.report_absent_tags(it.value, &[field.pattern]);
                    }
                }
            }
            _ => {}
        }
    }

    fn lay_over(&mut self, id: PatternId, declared: Declared<'_>) {
        ensure_stack(|| self.lay_parts_over(id, self.substituted(declared)));
    }

    fn lay_parts_over(&mut self, id: PatternId, declared: Declared<'_>) {
        let body = self.body;
        match body.patterns[id] {
            Pattern::As { pattern, .. } => self.lay_over(pattern, declared),
            Pattern::Or(all) => {
                body.pattern_lists[all].iter().for_each(|&one| self.lay_over(one, declared));
            }
            Pattern::Tag { name, payloads } => {
                let Some(tag) = self.store.entry::<Unions>(declared.ty, name) else {
                    return self.report_if_unlisted(id, name, declared);
                };
                for (&payload, ty) in
                    body.pattern_lists[payloads].iter().zip(tag.payloads.indices())
                {
                    self.lay_over(payload, declared.at(self.store.lists[ty]));
                }
            }
            Pattern::Tuple(elements) => {
                for (index, &element) in body.pattern_lists[elements].iter().enumerate() {
                    let name = self.store.element_name(index);
                    self.lay_over_field(element, name, declared);
                }
            }
            Pattern::Record(fields) => {
                for field in &body.field_patterns[fields] {
                    self.lay_over_field(field.pattern, field.name, declared);
                }
            }
            Pattern::List { items, .. } => {
                if let Type::List(item) = self.store.shape(declared.ty) {
                    let items = body.pattern_lists[items].iter();
                    items.for_each(|&pattern| self.lay_over(pattern, declared.at(item)));
                }
            }
            Pattern::Unwrap { opaque: declaration, pattern } => {
                if let Some(ty) = self.annotations.opaques.get(&declaration).map(|it| it.wrapped) {
                    let opaque = Some(&Unwrapped { declaration, whole: declared });
                    self.lay_over(pattern, Declared { ty, opaque, ..declared });
                } else if let Type::Opaque { arguments, .. } = self.store.shape(declared.ty)
                    && let Some(&wrapped) = self.store.list(arguments).last()
                {
                    // A type with a row parameter has no body apart: what it wraps is an argument.
                    self.lay_over(pattern, declared.at(wrapped));
                }
            }
            Pattern::Error
            | Pattern::Wildcard
            | Pattern::Bind(_)
            | Pattern::Number(_)
            | Pattern::Text(_) => {}
            unknown => unreachable!("no rule covers the pattern {unknown:?}"),
        }
    }

    fn lay_over_field(&mut self, pattern: PatternId, name: Name, product: Declared<'_>) {
        if let Some(field) = self.store.field(product.ty, name) {
            self.lay_over(pattern, product.at(field.value));
        }
    }

    /// The argument that a parameter of an opaque type stands for. Any other type is itself.
    fn substituted<'d>(&self, mut declared: Declared<'d>) -> Declared<'d> {
        while let Some(&Unwrapped { declaration, whole }) = declared.opaque
            && let Type::Opaque { arguments, .. } = self.store.shape(whole.ty)
            && let Some((_, &argument)) = (self.annotations.opaques[&declaration].parameters.iter())
                .zip(self.store.list(arguments))
                .find(|&(&parameter, _)| self.store.real(parameter) == self.store.real(declared.ty))
        {
            declared = whole.at(argument);
        }
        declared
    }

    fn report_if_unlisted(&mut self, pattern: PatternId, tag: Name, union: Declared<'_>) {
        let tail = self.store.tail::<Unions>(union.ty);
        let is_hidden = self.store.is_output(tail) || self.imports.outputs.contains(&tail);
        // The body may have tied it to an input, by which other tags can come.
        let callee = self.declared_function(union.callee).unwrap_or(ERROR);
        if !is_hidden
            || self.store.has(tail, Flag::Live)
            || self.store.input_variables(callee).contains(&tail)
        {
            return;
        }
        let tags = self.store.union(union.ty).0;
        self.store.spend(ENTRY_COST * tags.len());
        let listed = self.store.sorted_names(tags.iter().map(|tag| tag.name));
        let unlisted =
            Unreached::Unlisted { tag: self.store.text(tag), callee: union.callee, listed };
        let span = self.module.spans.pattern(pattern);
        self.reporter.report(self.store, span, ProblemKind::Unreached(unlisted));
    }
}
