//! Checks written types: their variables are in scope, and their rows name nothing twice.
//!
//! Unlike an expression, a written type may have several parents.

use rustc_hash::FxHashSet;
use whittle_base::{Name, Slice, Span};

use super::{Checked, Marks, malformed, require};
use crate::{
    AbilityName, ExternalId, Flaw, ImportKind, Module, TypeExpr, TypeExprId, TypeName,
    TypeVariableId,
};

/// How many nodes of written types any module may have, if a shared one counts for each parent.
const STEPS: usize = 1_000_000;
/// How many more each node of its own allows it.
const STEPS_PER_NODE: usize = 16;

/// What a written type is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Site {
    Annotation,
    Declaration,
}

pub(super) struct Checker<'m> {
    module: &'m Module,
    introduced: Marks,
    in_scope: Marks,
    steps_left: usize,
    /// The place of the first error node that has been met, in a type or in code.
    pub(super) error_node: Option<Span>,
}

impl<'m> Checker<'m> {
    pub(super) fn new(module: &'m Module) -> Self {
        let (count, nodes) = (module.types.variables.len(), module.types.exprs.len());
        let steps_left = STEPS + STEPS_PER_NODE * (nodes + module.body.exprs.len());
        Self {
            module,
            introduced: Marks::new(count),
            in_scope: Marks::new(count),
            steps_left,
            error_node: None,
        }
    }

    pub(super) fn declarations(&mut self) -> Checked {
        for (id, declared) in self.module.types.declarations.iter() {
            let span = self.module.spans.declaration(id);
            self.enter(declared.parameters, span)?;
            self.written(declared.body, Site::Declaration)?;
            self.leave(declared.parameters);
            let mut listed = declared.opaque.iter().flat_map(|opaque| &opaque.implementations);
            listed.try_for_each(|implementation| self.ability(implementation.ability, span))?;
        }
        Ok(())
    }

    /// Brings into scope some variables, which nothing else may introduce.
    pub(super) fn enter(&mut self, variables: Slice<TypeVariableId>, span: Span) -> Checked {
        let types = &self.module.types;
        for &variable in &types.variable_lists[variables] {
            require(
                self.introduced.set(variable, true),
                || Flaw::Twice(spell(self.module, variable)),
                span,
            )?;
            self.in_scope.set(variable, true);
            let mut bounds = types.bounds[types.variables[variable].bounds].iter();
            bounds.try_for_each(|bound| self.ability(bound.ability, span))?;
        }
        Ok(())
    }

    pub(super) fn leave(&mut self, variables: Slice<TypeVariableId>) {
        for &variable in &self.module.types.variable_lists[variables] {
            self.in_scope.set(variable, false);
        }
    }

    fn ability(&self, ability: AbilityName, span: Span) -> Checked {
        let AbilityName::External(external) = ability else { return Ok(()) };
        check_external(self.module, external, true, span)
    }

    pub(super) fn written(&mut self, root: TypeExprId, site: Site) -> Checked {
        let (module, types) = (self.module, &self.module.types);
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            let (span, before) = (module.spans.type_expr(id), pending.len());
            match types.exprs[id] {
                TypeExpr::Error => _ = self.error_node.get_or_insert(span),
                TypeExpr::Inferred | TypeExpr::Wildcard => {
                    require(site == Site::Annotation, || Flaw::Misplaced("a `*` or `_`"), span)?;
                }
                TypeExpr::Variable(variable) => {
                    let flaw = || Flaw::OutOfScope(spell(module, variable));
                    require(self.in_scope.has(variable), flaw, span)?;
                }
                TypeExpr::Apply { head, arguments } => {
                    if let TypeName::External(external) = head {
                        check_external(module, external, true, span)?;
                    }
                    pending.extend(&types.expr_lists[arguments]);
                }
                TypeExpr::Function { parameters, result, .. } => {
                    require(!parameters.is_empty(), || Flaw::Misshapen("a function type"), span)?;
                    pending.extend(types.expr_lists[parameters].iter().chain([&result]));
                }
                TypeExpr::Record { fields, rest } => {
                    let fields = &types.fields[fields];
                    check_distinct(module, fields.iter().map(|field| field.name), span)?;
                    pending.extend(fields.iter().map(|field| field.value).chain(rest));
                }
                TypeExpr::Tuple { elements, rest } => {
                    require(!elements.is_empty(), || Flaw::Misshapen("a tuple type"), span)?;
                    pending.extend(types.expr_lists[elements].iter().chain(&rest));
                }
                TypeExpr::Union { tags, rest } => {
                    let tags = &types.tags[tags];
                    check_distinct(module, tags.iter().map(|tag| tag.name), span)?;
                    self.spend(tags.len(), span)?;
                    let payloads = tags.iter().flat_map(|tag| &types.expr_lists[tag.payloads]);
                    pending.extend(payloads.chain(&rest));
                }
            }
            self.spend(pending.len() - before, module.spans.type_expr(root))?;
        }
        Ok(())
    }

    fn spend(&mut self, steps: usize, span: Span) -> Checked {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.ok_or_else(|| malformed(Flaw::EndlessType, span))?;
        Ok(())
    }
}

fn spell(module: &Module, variable: TypeVariableId) -> String {
    module.names.text(module.types.variables[variable].name).to_owned()
}

/// Checks that no field or tag occurs twice.
pub(super) fn check_distinct(
    module: &Module,
    mut names: impl Iterator<Item = Name>,
    span: Span,
) -> Checked {
    let mut seen = FxHashSet::default();
    names.try_for_each(|name| {
        require(seen.insert(name), || Flaw::Twice(module.names.text(name).to_owned()), span)
    })
}

/// Checks that a name of another module is a type or an ability if `is_type`, and else a value.
pub(super) fn check_external(
    module: &Module,
    id: ExternalId,
    is_type: bool,
    span: Span,
) -> Checked {
    let external = module.externals[id];
    let fits = module.names.text(external.name).starts_with(char::is_uppercase) == is_type
        && module.imports[external.import].kind != ImportKind::File;
    require(fits, || Flaw::Unavailable(module.qualified_name(id)), span)
}
