//! Makes modules node by node, for front ends of other languages.

mod types;

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;
use whittle_base::{Name, Slice, Span};

use crate::arena::{at_position, position};
use crate::recursion::Recursion;
use crate::validate::{has_sound_declarations, validate};
use crate::{
    AnnotationId, Binder, BinderId, Branch, Definition, DefinitionId, Entry, Expr, ExprId,
    External, ExternalId, FieldValue, Import, ImportId, ImportKind, Module, Number, NumberClass,
    Pattern, PatternId, Problem, Source, Statement, TopLevelExpect, TypeExprId, WhenOrigin,
};

/// Builds a [`Module`] from something other than Roc's syntax.
///
/// The caller does what name resolution would: it gives each expression and pattern one parent,
/// reads a binder only where that is in scope, and adds each group after those that it refers to.
/// No method panics if it does not: [`try_finish`](Self::try_finish) says which rule is broken. The
/// common nodes have methods of their own, and [`expr`](Self::expr), [`pattern`](Self::pattern),
/// [`type_expr`](Self::type_expr) and [`module`](Self::module) make the others.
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
    imports: FxHashMap<(ImportKind, Box<str>), ImportId>,
    externals: FxHashMap<(ImportId, Name), ExternalId>,
}

impl Builder {
    /// The module so far, whose pools take the lists that other nodes need.
    pub fn module(&mut self) -> &mut Module {
        &mut self.module
    }

    /// Gives the text that places point into, for diagnostics to quote under `name`.
    pub fn source(&mut self, name: impl Into<String>, text: impl Into<String>) -> &mut Self {
        self.module.source = Some(Source { name: name.into(), text: text.into() });
        self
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

    /// A module to take names from, such as the library's `List` or the platform's `Stdout`.
    pub fn import(&mut self, kind: ImportKind, path: &str) -> ImportId {
        *self.imports.entry((kind, path.into())).or_insert_with(|| {
            let (path, span) = (path.into(), self.span);
            self.module.imports.alloc(Import { kind, path, package: None, arguments: None, span })
        })
    }

    /// A value of an imported module or, if `name` starts with a capital, a type.
    pub fn external(&mut self, import: ImportId, name: &str) -> ExternalId {
        let external = External { import, name: self.name(name), span: self.span };
        let add = || self.module.externals.alloc(external);
        *self.externals.entry((import, external.name)).or_insert_with(add)
    }

    /// A read of `module.name`, from the standard library.
    pub fn library(&mut self, module: &str, name: &str) -> ExprId {
        let import = self.import(ImportKind::Library, module);
        let external = self.external(import, name);
        self.expr(Expr::External(external))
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

    /// `[items]`.
    pub fn list(&mut self, items: &[ExprId]) -> ExprId {
        let items = self.module.add_exprs(items);
        self.expr(Expr::List(items))
    }

    /// `{ name: value }`.
    pub fn record(&mut self, fields: &[(&str, ExprId)]) -> ExprId {
        let Module { names, body, .. } = &mut self.module;
        let field = |&(name, value): &(&str, _)| FieldValue { name: names.intern(name), value };
        let fields = body.fields.extend(fields.iter().map(field));
        self.expr(Expr::Record(fields))
    }

    /// `statements`, and then `result`.
    pub fn block(&mut self, statements: &[Statement], result: ExprId) -> ExprId {
        let statements = self.module.body.statements.extend(statements.iter().copied());
        self.expr(Expr::Block { statements, result })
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

    /// `binder = value`, for a block or for [`group`](Self::group). Its written type, if it has
    /// one, introduces no variables.
    pub fn definition(
        &mut self,
        binder: BinderId,
        written: Option<TypeExprId>,
        value: ExprId,
    ) -> DefinitionId {
        let pattern = self.bind(binder);
        let annotation = written.map(|root| self.module.add_annotation(root, Slice::EMPTY));
        self.annotated(pattern, annotation, value)
    }

    /// `pattern = value`, with an [`annotation`](Self::annotation) that may introduce variables.
    pub fn annotated(
        &mut self,
        pattern: PatternId,
        annotation: Option<AnnotationId>,
        value: ExprId,
    ) -> DefinitionId {
        self.module.body.definitions.alloc(Definition { pattern, value, annotation })
    }

    /// Definitions for a [`block`](Self::block): one alone, or, if `recursive`, lambdas that call
    /// each other.
    pub fn local_group(&mut self, members: &[DefinitionId], recursive: bool) -> Statement {
        Statement::Define(self.module.add_group(members.iter().copied(), recursive))
    }

    /// Adds definitions to the top level, and exposes them. They are one alone, or, if `recursive`,
    /// functions that call each other. One called `main` is what the module runs.
    pub fn group(&mut self, members: &[DefinitionId], recursive: bool) {
        let group = self.module.add_group(members.iter().copied(), recursive);
        self.module.groups.push(group);
        for &member in members {
            let Some((binder, name)) = self.defined_name(member) else { continue };
            self.module.exposed_values.push(binder);
            if Some(name) == self.module.names.get("main") {
                self.module.entry = Some(Entry::Value(binder));
            }
        }
    }

    /// The binder that a definition binds alone, if all these nodes are of this module.
    fn defined_name(&self, definition: DefinitionId) -> Option<(BinderId, Name)> {
        let body = &self.module.body;
        let pattern = node(&body.definitions, definition)?.pattern;
        let &Pattern::Bind(binder) = node(&body.patterns, pattern)? else { return None };
        Some((binder, node(&body.binders, binder)?.name))
    }

    /// Adds a top-level definition that does not refer to itself.
    pub fn define(&mut self, binder: BinderId, written: Option<TypeExprId>, value: ExprId) {
        let definition = self.definition(binder, written, value);
        self.group(&[definition], false);
    }

    /// Adds a top-level `expect`.
    pub fn expect(&mut self, condition: ExprId) {
        let body = self.expr(Expr::Expect { condition, shown: Slice::EMPTY });
        self.module.expects.push(TopLevelExpect { body, span: self.span, needs_parameters: false });
    }

    /// The finished module, which has not been checked. The driver does that when it is given one.
    pub fn finish(mut self) -> Module {
        if !self.module.types.declarations.is_empty() && has_sound_declarations(&self.module) {
            for member in Recursion::of(&self.module).cycles.into_iter().flat_map(|it| it.0) {
                self.module.types.declarations[at_position(member)].recursive = true;
            }
        }
        self.module
    }

    /// The finished module, if it is [valid](validate()).
    ///
    /// # Errors
    ///
    /// The first rule that it breaks.
    pub fn try_finish(self) -> Result<Module, Problem> {
        let module = self.finish();
        validate(&module).map(|()| module)
    }
}

/// A node of an arena, unless `id` is from a larger one.
fn node<T>(arena: &Arena<T>, id: Idx<T>) -> Option<&T> {
    (position(id) < arena.len()).then(|| &arena[id])
}
