//! Finds what a top-level name comes down to.
//!
//! `List.len` is `|list| Primitive.list_len(list)`, `Bool.true` is `Primitive.true`, and
//! `limit = 100` is a literal. None of them needs a function or a global of its own, so a use of
//! one is lowered as what it stands for, with or without the optimiser.

use rustc_hash::FxHashMap;
use whittle_base::{Slice, ensure_stack};
use whittle_canonicalize::{
    Ability, BinaryOperator, BinderId, Body, Definition, DefinitionId, Expr, ExprId, ExternalId,
    Pattern, PatternId, UnaryOperator,
};

use crate::input::{Unit, UnitId, Units};

/// Something that is called like a function, and has no body in Roc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive<'a> {
    Named(&'a str),
    Unary(UnaryOperator),
    /// Any operator but `and` and `or`.
    Binary(BinaryOperator),
}

impl<'a> Primitive<'a> {
    pub(crate) fn name(self) -> &'a str {
        match self {
            Self::Named(name) => name,
            Self::Unary(operator) => operator.symbol(),
            Self::Binary(operator) => operator.symbol(),
        }
    }
}

/// What a use of a top-level name is lowered to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Referent<'a> {
    Primitive(Primitive<'a>),
    /// An expression with no parts, which is copied to each use.
    Literal(UnitId, ExprId),
    Function(UnitId, DefinitionId),
    /// A value that is computed on first use.
    Global(UnitId, DefinitionId),
    /// One of the names of such a value that is destructured.
    Part(UnitId, DefinitionId, BinderId),
    /// A name whose meaning depends on its type.
    Member(Member),
}

impl Referent<'_> {
    /// The definition that has a copy for each type, if there is one.
    pub(crate) fn definition(self) -> Option<(UnitId, DefinitionId)> {
        match self {
            Self::Function(unit, definition)
            | Self::Global(unit, definition)
            | Self::Part(unit, definition, _) => Some((unit, definition)),
            Self::Primitive(_) | Self::Literal(..) | Self::Member(_) => None,
        }
    }
}

/// A member of an ability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Member {
    pub(crate) unit: UnitId,
    pub(crate) definition: DefinitionId,
    pub(crate) binder: BinderId,
    /// The ability, if it is built in.
    pub(crate) derivable: Option<Ability>,
}

/// The top-level names of a program.
pub(crate) struct TopLevel<'a> {
    units: &'a Units<'a>,
    definitions: FxHashMap<(UnitId, BinderId), DefinitionId>,
    resolved: FxHashMap<(UnitId, BinderId), Referent<'a>>,
}

impl<'a> TopLevel<'a> {
    pub(crate) fn new(units: &'a Units<'a>) -> Self {
        let mut definitions = FxHashMap::default();
        for (unit, Unit { module, .. }) in units.iter().enumerate() {
            let members =
                module.groups.iter().map(|group| &module.body.definition_lists[group.members]);
            for &definition in members.flatten() {
                let names = module.body.binders_of(module.body.definitions[definition].pattern);
                definitions.extend(names.into_iter().map(|binder| ((unit, binder), definition)));
            }
        }
        Self { units, definitions, resolved: FxHashMap::default() }
    }

    /// The top-level definition that binds a name, if there is one.
    pub(crate) fn definition(&self, unit: UnitId, binder: BinderId) -> Option<DefinitionId> {
        self.definitions.get(&(unit, binder)).copied()
    }

    /// The top-level name of a module that is spelt so, with its definition.
    pub(crate) fn named(&self, unit: UnitId, text: &str) -> Option<(BinderId, DefinitionId)> {
        let module = self.units[unit].module;
        let name = module.names.get(text)?;
        let mut binders = module.body.binders.iter().filter(|(_, binder)| binder.name == name);
        binders.find_map(|(binder, _)| Some((binder, self.definition(unit, binder)?)))
    }

    /// Whether a name is defined at the top level, and leads to its module's parameters.
    pub(crate) fn needs_parameters(&self, unit: UnitId, binder: BinderId) -> bool {
        let module = self.units[unit].module;
        module.parameters.is_some()
            && self.definition(unit, binder).is_some_and(|it| module.needs_parameters(it))
    }

    /// What an expression comes down to, if it is a top-level name of any module.
    pub(crate) fn referent_of(&mut self, unit: UnitId, expr: ExprId) -> Option<Referent<'a>> {
        let expr = self.units[unit].module.body.exprs[expr];
        if let Expr::Variable(binder) = expr {
            return self.referent(unit, binder);
        }
        let Expr::External(external) = expr else { return None };
        self.external(unit, external)
    }

    fn external(&mut self, unit: UnitId, external: ExternalId) -> Option<Referent<'a>> {
        let &(module, binder) = self.units[unit].solved.externals.get(external)?;
        self.referent(self.units.id(module), binder)
    }

    /// What a name comes down to, if it is at the top level.
    pub(crate) fn referent(&mut self, unit: UnitId, binder: BinderId) -> Option<Referent<'a>> {
        if let Some(&known) = self.resolved.get(&(unit, binder)) {
            return Some(known);
        }
        let definition = self.definition(unit, binder)?;
        let referent = ensure_stack(|| self.resolve(unit, definition, binder));
        self.resolved.insert((unit, binder), referent);
        Some(referent)
    }

    fn resolve(
        &mut self,
        unit: UnitId,
        definition: DefinitionId,
        binder: BinderId,
    ) -> Referent<'a> {
        let module = self.units[unit].module;
        let Definition { pattern, value, .. } = module.body.definitions[definition];
        if !matches!(module.body.patterns[pattern], Pattern::Bind(_)) {
            return Referent::Part(unit, definition, binder);
        }
        let expr = module.body.exprs[value];
        if let Expr::Primitive(name) = expr {
            Referent::Primitive(Primitive::Named(module.names.text(name)))
        } else if let Expr::Member { ability, .. } = expr {
            match module.types.abilities[ability].builtin {
                // `==` finds custom implementations by itself, since it must work with no library.
                Some(Ability::Eq) => Referent::Primitive(Primitive::Binary(BinaryOperator::Equal)),
                derivable => Referent::Member(Member { unit, definition, binder, derivable }),
            }
        } else if let Expr::Lambda { parameters, body } = expr {
            let primitive = self.wrapped_primitive(unit, parameters, body);
            primitive.map_or(Referent::Function(unit, definition), Referent::Primitive)
        } else if is_literal(expr) {
            Referent::Literal(unit, value)
        } else if matches!(expr, Expr::External(name) if module.arguments_of(name).is_some()) {
            // A referent does not say which import it came through.
            Referent::Global(unit, definition)
        } else {
            // Another name for a member may implement that member, so it has a value of its own.
            let other =
                self.referent_of(unit, value).filter(|it| !matches!(it, Referent::Member(_)));
            other.unwrap_or(Referent::Global(unit, definition))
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
        let result = body.exprs[result];
        if let Expr::Unary { operator, operand } = result {
            return passes(&[operand]).then_some(Primitive::Unary(operator));
        }
        if let Expr::Binary { operator, left, right } = result {
            let is_strict = !matches!(operator, BinaryOperator::And | BinaryOperator::Or);
            return (is_strict && passes(&[left, right])).then_some(Primitive::Binary(operator));
        }
        // Only a name of another module is followed, since no cycle passes through one.
        if let Expr::Call { callee, arguments } = result
            && passes(&body.expr_lists[arguments])
            && let Expr::External(external) = body.exprs[callee]
            && let Referent::Primitive(primitive) = self.external(unit, external)?
        {
            return Some(primitive);
        }
        None
    }
}

/// Whether an expression is a number, a string, a tag without payloads or a missing definition.
fn is_literal(expr: Expr) -> bool {
    matches!(expr, Expr::Number(_) | Expr::Text(_) | Expr::Undefined(_))
        || matches!(expr, Expr::Tag { payloads, .. } if payloads.is_empty())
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
