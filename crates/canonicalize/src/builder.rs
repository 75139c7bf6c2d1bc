//! Makes modules node by node, for front ends that have no source text.

use whittle_base::{Name, Slice, Span};

use crate::{
    Binder, BinderId, Branch, Definition, DefinitionId, Entry, Expr, ExprId, Module, Number,
    NumberClass, Pattern, PatternId, TagType, TypeExpr, TypeExprId, WhenOrigin,
};

/// Builds a [`Module`] with no source text.
///
/// The caller does what name resolution would: it gives each node one parent, reads a binder only
/// where that is in scope, and adds each group after those that it refers to. The common nodes have
/// methods of their own; [`expr`](Self::expr), [`pattern`](Self::pattern) and
/// [`module`](Self::module) make the other expressions and patterns. There is no way to make an
/// import, a type declaration or a named type variable.
///
/// ```
/// use whittle_canonicalize::{Builder, dump};
///
/// let mut builder = Builder::default();
/// let (wrap, value) = (builder.binder("wrap"), builder.binder("value"));
/// let read = builder.variable(value);
/// let wrapped = builder.tag("Some", &[read]);
/// let function = builder.lambda(&[value], wrapped);
/// builder.define(wrap, None, function);
/// assert_eq!(dump(&builder.finish()), "wrap = |value| Some(value)\n\nexposes [wrap]\n");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    module: Module,
    span: Span,
}

impl Builder {
    /// The module so far, whose pools take the lists that other nodes need.
    pub fn module(&mut self) -> &mut Module {
        &mut self.module
    }

    /// Gives the nodes made from now on a place, which problems about them will carry.
    pub fn at(&mut self, span: Span) -> &mut Self {
        self.span = span;
        self
    }

    /// The name of a tag or field.
    pub fn name(&mut self, text: &str) -> Name {
        self.module.names.intern(text)
    }

    /// A new named value, for one pattern or definition to bind.
    pub fn binder(&mut self, name: &str) -> BinderId {
        let name = self.name(name);
        self.module.add_binder(Binder { name, synthetic: false }, self.span)
    }

    /// Any expression.
    pub fn expr(&mut self, expr: Expr) -> ExprId {
        self.module.add_expr(expr, self.span)
    }

    /// A read of `binder`.
    pub fn variable(&mut self, binder: BinderId) -> ExprId {
        self.expr(Expr::Variable(binder))
    }

    /// An integer literal, which may have any number type that it fits.
    pub fn integer(&mut self, value: i128) -> ExprId {
        let (negative, digits) = (value < 0, value.unsigned_abs());
        let number = Number { negative, digits, exponent: 0, class: NumberClass::Any };
        let number = self.module.body.numbers.alloc(number);
        self.expr(Expr::Number(number))
    }

    /// A string literal.
    pub fn text(&mut self, text: &str) -> ExprId {
        let text = self.module.body.texts.alloc(text.into());
        self.expr(Expr::Text(text))
    }

    /// `name(payloads)`.
    pub fn tag(&mut self, name: &str, payloads: &[ExprId]) -> ExprId {
        let (name, payloads) = (self.name(name), self.module.add_exprs(payloads));
        self.expr(Expr::Tag { name, payloads })
    }

    /// `callee(arguments)`.
    pub fn call(&mut self, callee: ExprId, arguments: &[ExprId]) -> ExprId {
        let arguments = self.module.add_exprs(arguments);
        self.expr(Expr::Call { callee, arguments })
    }

    /// `|parameters| body`.
    pub fn lambda(&mut self, parameters: &[BinderId], body: ExprId) -> ExprId {
        let parameters: Vec<_> = parameters.iter().map(|&binder| self.bind(binder)).collect();
        let parameters = self.module.add_patterns(&parameters);
        self.expr(Expr::Lambda { parameters, body })
    }

    /// `when condition is`, with a pattern and a result for each branch.
    pub fn when(&mut self, condition: ExprId, branches: &[(PatternId, ExprId)]) -> ExprId {
        let branches =
            branches.iter().map(|&(pattern, body)| Branch { pattern, guard: None, body });
        let branches = self.module.body.branches.extend(branches);
        self.expr(Expr::When { condition, branches, origin: WhenOrigin::Written })
    }

    /// Any pattern.
    pub fn pattern(&mut self, pattern: Pattern) -> PatternId {
        self.module.add_pattern(pattern, self.span)
    }

    /// The pattern that binds `binder` to the whole value.
    pub fn bind(&mut self, binder: BinderId) -> PatternId {
        self.pattern(Pattern::Bind(binder))
    }

    /// The pattern `name(payloads)`.
    pub fn tag_pattern(&mut self, name: &str, payloads: &[PatternId]) -> PatternId {
        let (name, payloads) = (self.name(name), self.module.add_patterns(payloads));
        self.pattern(Pattern::Tag { name, payloads })
    }

    /// Any written type.
    pub fn type_expr(&mut self, type_expr: TypeExpr) -> TypeExprId {
        self.module.add_type(type_expr, self.span)
    }

    /// The closed union of `tags`, each with its payloads.
    pub fn union(&mut self, tags: &[(&str, &[TypeExprId])]) -> TypeExprId {
        let Module { names, types, .. } = &mut self.module;
        let tags = types.tags.extend(tags.iter().map(|&(name, payloads)| TagType {
            name: names.intern(name),
            payloads: types.expr_lists.extend(payloads.iter().copied()),
        }));
        self.type_expr(TypeExpr::Union { tags, rest: None })
    }

    /// `binder = value`, for a block or for [`group`](Self::group). Its written type, if it has
    /// one, has no named variables.
    pub fn definition(
        &mut self,
        binder: BinderId,
        written: Option<TypeExprId>,
        value: ExprId,
    ) -> DefinitionId {
        let pattern = self.bind(binder);
        let annotation = written.map(|root| self.module.add_annotation(root, Slice::EMPTY));
        self.module.body.definitions.alloc(Definition { pattern, value, annotation })
    }

    /// Adds definitions to the top level, and exposes them. They are one alone, or, if `recursive`,
    /// functions that call each other. One called `main` is what the module runs.
    pub fn group(&mut self, members: &[DefinitionId], recursive: bool) {
        let module = &mut self.module;
        let group = module.add_group(members.iter().copied(), recursive);
        module.groups.push(group);
        for &member in members {
            let pattern = module.body.definitions[member].pattern;
            if let Pattern::Bind(binder) = module.body.patterns[pattern] {
                module.exposed_values.push(binder);
                if module.binder_name(binder) == "main" {
                    module.entry = Some(Entry::Value(binder));
                }
            }
        }
    }

    /// Adds a top-level definition that does not refer to itself.
    pub fn define(&mut self, binder: BinderId, written: Option<TypeExprId>, value: ExprId) {
        let definition = self.definition(binder, written, value);
        self.group(&[definition], false);
    }

    /// The finished module.
    pub fn finish(self) -> Module {
        self.module
    }
}
