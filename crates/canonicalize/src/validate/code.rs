//! Checks definitions, expressions and patterns: each has one parent and a shape that its kind
//! allows, and reads only what is in scope.

use rustc_hash::FxHashMap;
use whittle_base::{Slice, Span, ensure_stack};

use super::types::{Checker, Site, check_distinct, check_external};
use super::{Checked, Marks, malformed, require};
use crate::cycles::cycles;
use crate::resolve::is_library_module;
use crate::{
    BinderId, Body, Definition, DefinitionId, Entry, Expr, ExprId, FieldValue, Flaw, Group,
    ImportKind, Module, Pattern, PatternId, Problem, ProblemKind, Statement, TypeDeclarationId,
    WhenOrigin,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    TopLevel,
    Local,
}

/// What a pattern binds.
#[derive(Default)]
struct Bound {
    /// Every binder, in ascending order.
    all: Vec<BinderId>,
    /// Those that every alternative binds.
    readable: Vec<BinderId>,
}

struct Walk<'w, 'm> {
    module: &'m Module,
    body: &'m Body,
    types: &'w mut Checker<'m>,
    exprs: Marks,
    patterns: Marks,
    /// The binders that some pattern has bound, and those that are in scope.
    bound: Marks,
    in_scope: Marks,
    /// Those that are in scope, innermost last.
    scope: Vec<BinderId>,
    in_lambda: bool,
    in_test: bool,
    /// What has been read outside all lambdas.
    read_at_once: Vec<BinderId>,
}

pub(super) fn check<'m>(module: &'m Module, types: &mut Checker<'m>) -> Checked {
    let body = &module.body;
    let mut walk = Walk {
        module,
        body,
        types,
        exprs: Marks::new(body.exprs.len()),
        patterns: Marks::new(body.patterns.len()),
        bound: Marks::new(body.binders.len()),
        in_scope: Marks::new(body.binders.len()),
        scope: Vec::new(),
        in_lambda: false,
        in_test: false,
        read_at_once: Vec::new(),
    };
    for import in module.imports.values() {
        let is_offered = (import.kind != ImportKind::Library || is_library_module(&import.path))
            && (import.kind != ImportKind::Package || import.package.is_some());
        require(is_offered, || Flaw::Unavailable(import.path.to_string()), import.span)?;
    }
    module.groups.iter().try_for_each(|&group| walk.group(group, Nesting::TopLevel))?;
    walk.in_test = true;
    for expect in &module.expects {
        walk.expr(expect.body)?;
    }
    top_level_names(module).try_for_each(|binder| walk.read(binder, module.spans.binder(binder)))
}

/// The binders that the module's tables take to be defined at its top level.
fn top_level_names(module: &Module) -> impl Iterator<Item = BinderId> {
    let entry = module.entry.map(|(Entry::Value(main) | Entry::Effects(main))| main);
    let members = module.types.abilities.values().flat_map(|ability| &ability.members);
    let opaques = || module.types.declarations.values().flat_map(|declared| &declared.opaque);
    let implementations = opaques().flat_map(|opaque| &opaque.implementations);
    (module.exposed_values.iter().chain(&module.hosted).copied())
        .chain(entry)
        .chain(members.map(|member| member.binder))
        .chain(opaques().flat_map(|opaque| &opaque.custom).map(|&(_, value)| value))
        .chain(implementations.flat_map(|it| &it.members).flatten().filter_map(|it| it.value))
}

impl Walk<'_, '_> {
    fn name(&self, binder: BinderId) -> String {
        self.module.binder_name(binder).to_owned()
    }

    fn read(&mut self, binder: BinderId, span: Span) -> Checked {
        if !self.in_lambda {
            self.read_at_once.push(binder);
        }
        require(self.in_scope.has(binder), || Flaw::OutOfScope(self.name(binder)), span)
    }

    /// Checks some code, and takes what it binds out of scope again.
    fn scoped(&mut self, check: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let outer = self.scope.len();
        check(self)?;
        self.scope.drain(outer..).for_each(|binder| _ = self.in_scope.set(binder, false));
        Ok(())
    }

    /// Checks a group, and leaves its names in scope.
    fn group(&mut self, group: Group, nesting: Nesting) -> Checked {
        let members = &self.body.definition_lists[group.members];
        require(!members.is_empty(), || Flaw::Misshapen("a group"), Span::default())?;
        let definition = |&member: &DefinitionId| self.body.definitions[member];
        let patterns: Vec<_> = members.iter().map(|member| definition(member).pattern).collect();
        if !group.recursive {
            let values = members.iter().try_for_each(|&member| self.definition(member, nesting));
            values.map_err(|problem| self.blame_group(problem, &patterns))?;
            return patterns.into_iter().try_for_each(|pattern| self.bind(pattern));
        }
        let mut positions = FxHashMap::default();
        for (position, Definition { pattern, value, .. }) in
            members.iter().map(definition).enumerate()
        {
            let may_recur = nesting == Nesting::TopLevel
                || matches!(self.body.exprs[value], Expr::Lambda { .. });
            let (Pattern::Bind(binder), true) = (self.body.patterns[pattern], may_recur) else {
                let flaw = Flaw::Misshapen("a recursive group");
                return Err(malformed(flaw, self.module.spans.pattern(pattern)));
            };
            positions.insert(binder, position);
        }
        patterns.iter().try_for_each(|&pattern| self.bind(pattern))?;
        let mut needs = Vec::new();
        for &member in members {
            let before = self.read_at_once.len();
            self.definition(member, nesting)?;
            let read = self.read_at_once[before..].iter();
            needs.push(Vec::from_iter(read.filter_map(|binder| positions.get(binder).copied())));
        }
        let Some(cycle) = cycles(needs.len(), |member| needs[member].iter().copied()).pop() else {
            return Ok(());
        };
        let span = self.module.spans.pattern(patterns[cycle[0]]);
        Err(malformed(Flaw::Misplaced("a value that needs itself at once"), span))
    }

    /// Turns a read that is out of scope into the likely mistake, if it is of one of `patterns`.
    fn blame_group(&self, mut problem: Problem, patterns: &[PatternId]) -> Problem {
        let is_member = |name: &str| {
            patterns.iter().any(|&pattern| {
                matches!(self.body.patterns[pattern], Pattern::Bind(it) if self.module.binder_name(it) == name)
            })
        };
        if let ProblemKind::Malformed(flaw) = &mut problem.kind
            && let Flaw::OutOfScope(name) = flaw
            && is_member(name)
        {
            *flaw = Flaw::WrongRecursion(std::mem::take(name));
        }
        problem
    }

    /// Checks the annotation and the value of a definition.
    fn definition(&mut self, id: DefinitionId, nesting: Nesting) -> Checked {
        let Definition { value, annotation, .. } = self.body.definitions[id];
        let annotation = annotation.map(|annotation| self.module.types.annotations[annotation]);
        if let Some(annotation) = annotation {
            self.types
                .enter(annotation.introduces, self.module.spans.type_expr(annotation.root))?;
            self.types.written(annotation.root, Site::Annotation)?;
        }
        if self.is_given_body(id, nesting) { self.claim(value) } else { self.expr(value) }?;
        annotation.into_iter().for_each(|annotation| self.types.leave(annotation.introduces));
        Ok(())
    }

    /// Whether the value of a definition is one that the compiler supplies, and is in its place.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other expression stands anywhere")]
    fn is_given_body(&self, id: DefinitionId, nesting: Nesting) -> bool {
        let Definition { pattern, value, annotation } = self.body.definitions[id];
        let binds =
            |binder| matches!(self.body.patterns[pattern], Pattern::Bind(it) if it == binder);
        match self.body.exprs[value] {
            Expr::Undefined(binder) => binds(binder),
            _ if nesting == Nesting::Local => false,
            Expr::Primitive(_) => matches!(self.body.patterns[pattern], Pattern::Bind(_)),
            Expr::Member { ability, index } => {
                let member = self.module.types.abilities[ability].members.get(index as usize);
                annotation.is_some() && member.is_some_and(|member| binds(member.binder))
            }
            Expr::Parameters => {
                self.module.parameters.as_ref().is_some_and(|it| it.definition == id)
            }
            _ => false,
        }
    }

    fn claim(&mut self, id: ExprId) -> Checked {
        require(
            self.exprs.set(id, true),
            || Flaw::Shared("an expression"),
            self.module.spans.expr(id),
        )
    }

    fn expr(&mut self, id: ExprId) -> Checked {
        self.claim(id)?;
        ensure_stack(|| self.node(self.body.exprs[id], self.module.spans.expr(id)))
    }

    fn exprs(&mut self, exprs: Slice<ExprId>) -> Checked {
        self.body.expr_lists[exprs].iter().try_for_each(|&expr| self.expr(expr))
    }

    fn node(&mut self, expr: Expr, span: Span) -> Checked {
        let (module, body) = (self.module, self.body);
        let shape = |fits, sort| require(fits, || Flaw::Misshapen(sort), span);
        let place = |fits, sort| require(fits, || Flaw::Misplaced(sort), span);
        match expr {
            Expr::Error => {
                self.types.error_node.get_or_insert(span);
                Ok(())
            }
            Expr::Number(_) | Expr::Text(_) => Ok(()),
            Expr::Primitive(_) => place(false, "a primitive"),
            Expr::Member { .. } => place(false, "the body of a member"),
            Expr::Undefined(_) => place(false, "a missing definition"),
            Expr::Parameters => place(false, "the record of parameters"),
            Expr::Variable(binder) => self.read(binder, span),
            Expr::External(external) => {
                check_external(module, external, false, span)?;
                module.arguments_of(external).map_or(Ok(()), |record| self.read(record, span))
            }
            Expr::Ingested(file) => {
                shape(module.imports[file].kind == ImportKind::File, "an embedded file")
            }
            Expr::List(parts) | Expr::Tag { payloads: parts, .. } => self.exprs(parts),
            Expr::Interpolation(parts) => {
                shape(!parts.is_empty(), "an interpolation").and_then(|()| self.exprs(parts))
            }
            Expr::Tuple(parts) => {
                shape(!parts.is_empty(), "a tuple").and_then(|()| self.exprs(parts))
            }
            Expr::Record(fields) => self.fields(fields, span),
            Expr::Update { record, fields } => {
                self.expr(record).and_then(|()| self.fields(fields, span))
            }
            Expr::Field { record: inner, .. }
            | Expr::Element { tuple: inner, .. }
            | Expr::Unary { operand: inner, .. }
            | Expr::Crash(inner)
            | Expr::Dbg(inner) => self.expr(inner),
            Expr::Wrap { opaque, value } => {
                self.opaque(opaque, span).and_then(|()| self.expr(value))
            }
            Expr::Return(value) => {
                place(self.in_lambda || self.in_test, "a `return`")?;
                self.expr(value)
            }
            Expr::Lambda { parameters, body: result } => {
                shape(!parameters.is_empty(), "a lambda")?;
                let outer = std::mem::replace(&mut self.in_lambda, true);
                self.scoped(|this| {
                    body.pattern_lists[parameters].iter().try_for_each(|&it| this.bind(it))?;
                    this.expr(result)
                })?;
                self.in_lambda = outer;
                Ok(())
            }
            Expr::Call { callee, arguments } => {
                self.expr(callee).and_then(|()| self.exprs(arguments))
            }
            Expr::Binary { left, right, .. } => self.expr(left).and_then(|()| self.expr(right)),
            Expr::If { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().try_for_each(|part| self.expr(part))
            }
            Expr::When { condition, branches, origin } => {
                let tags = body.branches[branches].iter().map(|branch| {
                    let Pattern::Tag { name, payloads } = body.patterns[branch.pattern] else {
                        return None;
                    };
                    (payloads.len() == 1 && branch.guard.is_none()).then(|| module.names.text(name))
                });
                shape(
                    origin == WhenOrigin::Written || tags.eq([Some("Ok"), Some("Err")]),
                    "a `?` or `??`",
                )?;
                self.expr(condition)?;
                body.branches[branches].iter().try_for_each(|branch| {
                    self.scoped(|this| {
                        this.bind(branch.pattern)?;
                        branch
                            .guard
                            .into_iter()
                            .chain([branch.body])
                            .try_for_each(|it| this.expr(it))
                    })
                })
            }
            Expr::Block { statements, result } => self.scoped(|this| {
                body.statements[statements].iter().try_for_each(|statement| match *statement {
                    Statement::Define(group) => this.group(group, Nesting::Local),
                    Statement::Run(expr) | Statement::Discard(expr) => this.expr(expr),
                })?;
                this.expr(result)
            }),
            Expr::Expect { condition, shown } => {
                body.binder_lists[shown].iter().try_for_each(|&binder| self.read(binder, span))?;
                self.expr(condition)
            }
        }
    }

    fn fields(&mut self, fields: Slice<FieldValue>, span: Span) -> Checked {
        let fields = &self.body.fields[fields];
        check_distinct(self.module, fields.iter().map(|field| field.name), span)?;
        fields.iter().try_for_each(|field| self.expr(field.value))
    }

    fn opaque(&self, id: TypeDeclarationId, span: Span) -> Checked {
        let is_opaque = self.module.types.declarations[id].opaque.is_some();
        require(is_opaque, || Flaw::Misplaced("an `@` of an alias"), span)
    }

    /// Checks a whole pattern, and brings its names into scope.
    fn bind(&mut self, pattern: PatternId) -> Checked {
        let Bound { all, readable } = self.pattern(pattern)?;
        for binder in all {
            let span = self.module.spans.pattern(pattern);
            require(
                self.bound.set(binder, true),
                || Flaw::Twice(self.module.binder_name(binder).into()),
                span,
            )?;
        }
        readable.iter().for_each(|&binder| _ = self.in_scope.set(binder, true));
        self.scope.extend(readable);
        Ok(())
    }

    fn pattern(&mut self, id: PatternId) -> Checked<Bound> {
        let span = self.module.spans.pattern(id);
        require(self.patterns.set(id, true), || Flaw::Shared("a pattern"), span)?;
        let (body, mut own) = (self.body, None);
        let shape = |fits, sort| require(fits, || Flaw::Misshapen(sort), span);
        let is_plain =
            |id| matches!(body.patterns[id], Pattern::Bind(_) | Pattern::Wildcard | Pattern::Error);
        let mut parts = Vec::new();
        match body.patterns[id] {
            Pattern::Error => _ = self.types.error_node.get_or_insert(span),
            Pattern::Wildcard | Pattern::Number(_) | Pattern::Text(_) => {}
            Pattern::Bind(binder) => own = Some(binder),
            Pattern::As { pattern, binder } => (own, parts) = (Some(binder), vec![pattern]),
            Pattern::Or(alternatives) => {
                shape(!alternatives.is_empty(), "an or-pattern")?;
                return ensure_stack(|| self.alternatives(&body.pattern_lists[alternatives]));
            }
            Pattern::Tag { payloads, .. } => parts.extend(&body.pattern_lists[payloads]),
            Pattern::Unwrap { opaque, pattern } => {
                self.opaque(opaque, span)?;
                parts.push(pattern);
            }
            Pattern::Tuple(elements) => {
                shape(!elements.is_empty(), "a tuple pattern")?;
                parts.extend(&body.pattern_lists[elements]);
            }
            Pattern::Record(fields) => {
                let fields = &body.field_patterns[fields];
                check_distinct(self.module, fields.iter().map(|field| field.name), span)?;
                for field in fields {
                    shape(
                        field.default.is_none() || is_plain(field.pattern),
                        "a field with a default",
                    )?;
                    field.default.map_or(Ok(()), |default| self.expr(default))?;
                    parts.push(field.pattern);
                }
            }
            Pattern::List { items, rest } => {
                let fits = rest
                    .is_none_or(|it| it.position as usize <= items.len() && is_plain(it.pattern));
                shape(fits, "a list pattern")?;
                parts.extend(
                    body.pattern_lists[items].iter().copied().chain(rest.map(|it| it.pattern)),
                );
            }
        }
        let mut bound = Bound { all: Vec::from_iter(own), readable: Vec::from_iter(own) };
        for part in parts {
            let Bound { all, readable } = ensure_stack(|| self.pattern(part))?;
            bound.all.extend(all);
            bound.readable.extend(readable);
        }
        bound.all.sort();
        match bound.all.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(malformed(Flaw::Twice(self.name(pair[0])), span)),
            None => Ok(bound),
        }
    }

    fn alternatives(&mut self, alternatives: &[PatternId]) -> Checked<Bound> {
        let (mut bound, mut counts) = (Bound::default(), FxHashMap::<_, usize>::default());
        for &alternative in alternatives {
            let Bound { all, readable } = self.pattern(alternative)?;
            bound.all.extend(all);
            readable.iter().for_each(|&binder| *counts.entry(binder).or_default() += 1);
            bound.readable = readable;
        }
        bound.all.sort();
        bound.all.dedup();
        bound.readable.retain(|binder| counts[binder] == alternatives.len());
        Ok(bound)
    }
}
