//! Checks that every index, name and place in a module points at something.
//!
//! All tables are read from end to end, so a node that nothing uses is checked too.

use la_arena::Idx;
use whittle_base::{Name, Slice, Span};

use super::{Checked, require};
use crate::arena::position;
use crate::{
    Ability, AbilityDeclaration, AbilityMember, AbilityName, Annotation, Binder, BinderId, Bound,
    Branch, Definition, DefinitionId, Entry, Expr, ExprId, External, FieldPattern, FieldType,
    FieldValue, Flaw, Group, Implementation, ImplementedMember, Import, ListRest, Module, Number,
    Opaque, Parameters, Pattern, PatternId, Statement, TagType, TopLevelExpect, TypeDeclaration,
    TypeExpr, TypeExprId, TypeName, TypeVariable, TypeVariableId,
};

/// Something that points into a module.
trait Link {
    /// Whether all that it points at directly is there.
    fn holds(&self, module: &Module) -> bool;
}

macro_rules! arenas {
    ($($node:ty => $($path:ident).+,)*) => {$(
        impl Link for Idx<$node> {
            fn holds(&self, module: &Module) -> bool {
                position(*self) < module.$($path).+.len()
            }
        }
    )*};
}

arenas! {
    Expr => body.exprs,
    Pattern => body.patterns,
    Binder => body.binders,
    Definition => body.definitions,
    Number => body.numbers,
    Box<str> => body.texts,
    Import => imports,
    External => externals,
    TypeExpr => types.exprs,
    TypeVariable => types.variables,
    Annotation => types.annotations,
    TypeDeclaration => types.declarations,
    AbilityDeclaration => types.abilities,
}

macro_rules! pools {
    ($($item:ty => $($path:ident).+,)*) => {
        $(impl Link for Slice<$item> {
            fn holds(&self, module: &Module) -> bool {
                module.$($path).+.get(*self).is_some()
            }
        })*

        fn pools_hold(module: &Module) -> bool {
            $(module.$($path).+.iter().all(|(_, item)| item.holds(module)))&&*
        }
    };
}

pools! {
    ExprId => body.expr_lists,
    PatternId => body.pattern_lists,
    BinderId => body.binder_lists,
    DefinitionId => body.definition_lists,
    FieldValue => body.fields,
    FieldPattern => body.field_patterns,
    Branch => body.branches,
    Statement => body.statements,
    TypeExprId => types.expr_lists,
    TypeVariableId => types.variable_lists,
    FieldType => types.fields,
    TagType => types.tags,
    Bound => types.bounds,
}

/// Whether each of some links holds.
macro_rules! all {
    ($module:ident: $($link:expr),+) => { $($link.holds($module))&&+ };
}

macro_rules! structs {
    ($($node:ty: $($field:ident)+,)*) => {$(
        impl Link for $node {
            fn holds(&self, module: &Module) -> bool {
                all!(module: $(self.$field),+)
            }
        }
    )*};
}

structs! {
    Binder: name,
    Definition: pattern value annotation,
    Group: members,
    FieldValue: name value,
    FieldPattern: name pattern default,
    Branch: pattern guard body,
    Import: arguments span,
    External: import name span,
    Annotation: root introduces,
    TypeVariable: name bounds,
    FieldType: name value,
    TagType: name payloads,
    Bound: ability span,
    Implementation: ability span members builtin_member,
    AbilityDeclaration: name span members,
    TypeDeclaration: name parameters body opaque,
    Opaque: implementations custom,
    AbilityMember: binder implementer,
    ImplementedMember: name span value,
    ListRest: pattern,
    Parameters: definition record dependents,
    TopLevelExpect: body span,
}

impl Link for Name {
    fn holds(&self, module: &Module) -> bool {
        self.index() < module.names.len()
    }
}

/// Without a source, a place is only a pair of numbers that diagnostics hand back.
impl Link for Span {
    fn holds(&self, module: &Module) -> bool {
        let is_in = |text: &str| text.get(self.range()).is_some();
        self.start <= self.end && module.source.as_ref().is_none_or(|source| is_in(&source.text))
    }
}

impl<T: Link> Link for Option<T> {
    fn holds(&self, module: &Module) -> bool {
        self.as_ref().is_none_or(|link| link.holds(module))
    }
}

impl<T: Link> Link for Vec<T> {
    fn holds(&self, module: &Module) -> bool {
        self.iter().all(|link| link.holds(module))
    }
}

impl Link for (Ability, BinderId) {
    fn holds(&self, module: &Module) -> bool {
        self.1.holds(module)
    }
}

impl Link for AbilityName {
    fn holds(&self, module: &Module) -> bool {
        match self {
            Self::Builtin(_) => true,
            Self::Declared(ability) => ability.holds(module),
            Self::External(external) => external.holds(module),
        }
    }
}

impl Link for Entry {
    fn holds(&self, module: &Module) -> bool {
        let (Self::Value(main) | Self::Effects(main)) = self;
        main.holds(module)
    }
}

impl Link for Statement {
    fn holds(&self, module: &Module) -> bool {
        match self {
            Self::Define(group) => group.holds(module),
            Self::Run(expr) | Self::Discard(expr) => expr.holds(module),
        }
    }
}

impl Link for Expr {
    fn holds(&self, module: &Module) -> bool {
        match self {
            Self::Error | Self::Parameters => true,
            Self::Number(number) => number.holds(module),
            Self::Text(text) => text.holds(module),
            Self::Variable(binder) | Self::Undefined(binder) => binder.holds(module),
            Self::External(external) => external.holds(module),
            Self::Primitive(name) => name.holds(module),
            Self::Ingested(import) => import.holds(module),
            Self::Member { ability, .. } => ability.holds(module),
            Self::Interpolation(parts) | Self::List(parts) | Self::Tuple(parts) => {
                parts.holds(module)
            }
            Self::Record(fields) => fields.holds(module),
            Self::Element { tuple: inner, .. }
            | Self::Unary { operand: inner, .. }
            | Self::Return(inner)
            | Self::Crash(inner)
            | Self::Dbg(inner) => inner.holds(module),
            Self::Update { record, fields } => all!(module: record, fields),
            Self::Field { record, field } => all!(module: record, field),
            Self::Tag { name, payloads } => all!(module: name, payloads),
            Self::Wrap { opaque, value } => all!(module: opaque, value),
            Self::Lambda { parameters, body } => all!(module: parameters, body),
            Self::Call { callee, arguments } => all!(module: callee, arguments),
            Self::Binary { left, right, .. } => all!(module: left, right),
            Self::If { condition, then, otherwise } => all!(module: condition, then, otherwise),
            Self::When { condition, branches, .. } => all!(module: condition, branches),
            Self::Block { statements, result } => all!(module: statements, result),
            Self::Expect { condition, shown } => all!(module: condition, shown),
        }
    }
}

impl Link for Pattern {
    fn holds(&self, module: &Module) -> bool {
        match self {
            Self::Error | Self::Wildcard => true,
            Self::Bind(binder) => binder.holds(module),
            Self::Number(number) => number.holds(module),
            Self::Text(text) => text.holds(module),
            Self::Or(parts) | Self::Tuple(parts) => parts.holds(module),
            Self::Record(fields) => fields.holds(module),
            Self::As { pattern, binder } => all!(module: pattern, binder),
            Self::Tag { name, payloads } => all!(module: name, payloads),
            Self::Unwrap { opaque, pattern } => all!(module: opaque, pattern),
            Self::List { items, rest } => all!(module: items, rest),
        }
    }
}

impl Link for TypeExpr {
    fn holds(&self, module: &Module) -> bool {
        match self {
            Self::Error | Self::Inferred | Self::Wildcard => true,
            Self::Variable(variable) => variable.holds(module),
            Self::Apply { head: TypeName::Builtin(_), arguments } => arguments.holds(module),
            Self::Apply { head: TypeName::Declared(head), arguments } => {
                all!(module: head, arguments)
            }
            Self::Apply { head: TypeName::External(head), arguments } => {
                all!(module: head, arguments)
            }
            Self::Function { parameters, result, .. } => all!(module: parameters, result),
            Self::Record { fields, rest } => all!(module: fields, rest),
            Self::Tuple { elements, rest } => all!(module: elements, rest),
            Self::Union { tags, rest } => all!(module: tags, rest),
        }
    }
}

pub(super) fn check(module: &Module) -> Checked {
    fn each<'m, T: Link + 'm>(module: &Module, mut links: impl Iterator<Item = &'m T>) -> bool {
        links.all(|link| link.holds(module))
    }
    let Module { body, types, spans, .. } = module;
    let places = (spans.exprs.values().chain(spans.patterns.values()))
        .chain(spans.binders.values().chain(spans.types.values()))
        .chain(spans.declarations.values());
    require(each(module, places), || Flaw::BadSpan, Span::default())?;
    for (id, expr) in body.exprs.iter() {
        require(expr.holds(module), || Flaw::Dangling("an expression"), spans.expr(id))?;
    }
    for (id, pattern) in body.patterns.iter() {
        require(pattern.holds(module), || Flaw::Dangling("a pattern"), spans.pattern(id))?;
    }
    for (id, written) in types.exprs.iter() {
        require(written.holds(module), || Flaw::Dangling("a type"), spans.type_expr(id))?;
    }
    let whole = all!(module: module.groups, module.expects, module.entry, module.parameters)
        && all!(module: module.exposed_values, module.exposed_types, module.exposed_abilities)
        && module.hosted.holds(module);
    let tables = [
        ("a list of parts", pools_hold(module)),
        ("a binder", each(module, body.binders.values())),
        ("a definition", each(module, body.definitions.values())),
        (
            "an import",
            each(module, module.imports.values()) && each(module, module.externals.values()),
        ),
        ("an annotation", each(module, types.annotations.values())),
        ("a type variable", each(module, types.variables.values())),
        ("a type declaration", each(module, types.declarations.values())),
        ("an ability", each(module, types.abilities.values())),
        ("the top level", whole),
    ];
    (tables.into_iter())
        .try_for_each(|(sort, holds)| require(holds, || Flaw::Dangling(sort), Span::default()))
}
