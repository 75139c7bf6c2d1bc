//! Finds what a top-level name comes down to.
//!
//! `List.len` is `|list| Primitive.list_len(list)`, `Bool.true` is `Primitive.true`, and
//! `limit = 100` is a literal. None of them needs a function or a global of its own, so a use of
//! one is lowered as what it stands for, with or without the optimiser.

use rustc_hash::FxHashMap;
use whittle_base::{Slice, ensure_stack};
use whittle_canonicalize::{
    BinaryOperator, BinderId, Body, Definition, DefinitionId, Expr, ExprId, ExternalId, Pattern,
    PatternId,
};

use crate::Unit;
use crate::context::Context;
use crate::primitive::Primitive;
use crate::typing::UnitId;

/// What a use of a top-level name is lowered to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target<'a> {
    Primitive(Primitive<'a>),
    /// An expression with no parts, which is copied to each use.
    Literal(UnitId, ExprId),
    Function(UnitId, DefinitionId),
    /// A value that is computed on first use.
    Global(UnitId, DefinitionId),
    /// One of the names of such a value that is destructured.
    Part(UnitId, DefinitionId, BinderId),
}

/// The top-level names of a program.
pub(crate) struct Targets<'a> {
    definitions: FxHashMap<(UnitId, BinderId), DefinitionId>,
    resolved: FxHashMap<(UnitId, BinderId), Target<'a>>,
}

impl Targets<'_> {
    pub(crate) fn new(units: &[Unit<'_>]) -> Self {
        let mut definitions = FxHashMap::default();
        for (unit, Unit { module, .. }) in units.iter().enumerate() {
            let members =
                module.groups.iter().map(|group| &module.body.definition_lists[group.members]);
            for &definition in members.flatten() {
                let names = module.body.binders_of(module.body.definitions[definition].pattern);
                definitions.extend(names.into_iter().map(|binder| ((unit, binder), definition)));
            }
        }
        Self { definitions, resolved: FxHashMap::default() }
    }

    /// The top-level definition that binds a name, if there is one.
    pub(super) fn definition(&self, unit: UnitId, binder: BinderId) -> Option<DefinitionId> {
        self.definitions.get(&(unit, binder)).copied()
    }
}

impl<'a> Context<'a> {
    /// What an expression comes down to, if it is a top-level name of any module.
    pub(crate) fn target_of(&mut self, unit: UnitId, expr: ExprId) -> Option<Target<'a>> {
        match self.units[unit].module.body.exprs[expr] {
            Expr::Variable(binder) => self.target(unit, binder),
            Expr::External(external) => self.external_target(unit, external),
            _ => None,
        }
    }

    fn external_target(&mut self, unit: UnitId, external: ExternalId) -> Option<Target<'a>> {
        let &(module, binder) = self.units[unit].solved.externals.get(external)?;
        self.target(self.typing.unit(module), binder)
    }

    /// What a name comes down to, if it is at the top level.
    pub(crate) fn target(&mut self, unit: UnitId, binder: BinderId) -> Option<Target<'a>> {
        if let Some(&known) = self.targets.resolved.get(&(unit, binder)) {
            return Some(known);
        }
        let definition = self.targets.definition(unit, binder)?;
        let target = ensure_stack(|| self.resolve(unit, definition, binder));
        self.targets.resolved.insert((unit, binder), target);
        Some(target)
    }

    fn resolve(&mut self, unit: UnitId, definition: DefinitionId, binder: BinderId) -> Target<'a> {
        let module = self.units[unit].module;
        let Definition { pattern, value, .. } = module.body.definitions[definition];
        if !matches!(module.body.patterns[pattern], Pattern::Bind(_)) {
            return Target::Part(unit, definition, binder);
        }
        match module.body.exprs[value] {
            Expr::Primitive(name) => Target::Primitive(Primitive::Named(module.names.text(name))),
            Expr::Lambda { parameters, body } => {
                match self.wrapped_primitive(unit, parameters, body) {
                    Some(primitive) => Target::Primitive(primitive),
                    None => Target::Function(unit, definition),
                }
            }
            Expr::Number(_) | Expr::Text(_) => Target::Literal(unit, value),
            Expr::Tag { payloads, .. } if payloads.is_empty() => Target::Literal(unit, value),
            _ => self.target_of(unit, value).unwrap_or(Target::Global(unit, definition)),
        }
    }

    /// The primitive that a library function hands its parameters to, if that is all it does.
    fn wrapped_primitive(
        &mut self,
        unit: UnitId,
        parameters: Slice<PatternId>,
        result: ExprId,
    ) -> Option<Primitive<'a>> {
        let body = &self.units[unit].is_library.then_some(self.units[unit].module)?.body;
        let passes = |arguments: &[ExprId]| are_passed_on(body, parameters, arguments);
        match body.exprs[result] {
            Expr::Unary { operator, operand } if passes(&[operand]) => {
                Some(Primitive::Unary(operator))
            }
            Expr::Binary { operator: BinaryOperator::And | BinaryOperator::Or, .. } => None,
            Expr::Binary { operator, left, right } if passes(&[left, right]) => {
                Some(Primitive::Binary(operator))
            }
            // Only a name of another module is followed, since no cycle passes through one.
            Expr::Call { callee, arguments } if passes(&body.expr_lists[arguments]) => {
                let Expr::External(external) = body.exprs[callee] else { return None };
                match self.external_target(unit, external)? {
                    Target::Primitive(primitive) => Some(primitive),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

/// Whether the arguments are just the parameters, in order.
fn are_passed_on(body: &Body, parameters: Slice<PatternId>, arguments: &[ExprId]) -> bool {
    let is_same = |(&parameter, &argument): (&PatternId, &ExprId)| {
        matches!(
            (body.patterns[parameter], body.exprs[argument]),
            (Pattern::Bind(bound), Expr::Variable(read)) if bound == read
        )
    };
    parameters.len() == arguments.len()
        && body.pattern_lists[parameters].iter().zip(arguments).all(is_same)
}
