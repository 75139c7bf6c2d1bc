//! Resolves the statements of blocks and of the top level.
//!
//! The first visit declares every name of the block, so that `a = b + 1` may stand above `b = 2`.
//! The second resolves the right sides, and then the statements are [sorted](super::order).

use whittle_base::Span;
use whittle_parse::Syntax;
use whittle_parse::tree::{self, ExprKind, HeaderKind, PatternKind, StatementKind, TypeKind};

use super::exprs::is_function;
use super::groups::Step;
use super::patterns::PendingDefault;
use super::scope::ValueMeaning;
use super::{Children, Resolver, UNKNOWN_SYNTAX, position};
use crate::{
    AbilityId, AnnotationId, BinderId, Definition, Expr, ExprId, ImportKind, ModuleKind, Pattern,
    PatternId, ProblemKind, Statement, TypeDeclarationId, UnusedKind,
};

/// What the first visit to a statement leaves for the second.
enum Declared<'a> {
    Nothing,
    Type(TypeDeclarationId),
    Ability(AbilityId),
    Pattern(PatternId, Vec<PendingDefault<'a>>),
}

impl<'a> Resolver<'a> {
    /// Resolves a block, whose result `finish` resolves.
    pub(super) fn block(
        &mut self,
        written: &'a [tree::Statement<'a>],
        result: &tree::Expr<'a>,
        finish: fn(&mut Self, &tree::Expr<'a>) -> ExprId,
    ) -> Expr {
        self.check_reachable(written, result.span);
        let mark = self.scopes.mark();
        self.dependencies.enter_block();
        let statements = self.statements(written);
        let result = finish(self, result);
        self.dependencies.leave_block();
        self.scopes.restore(mark);
        Expr::Block { statements: self.module.body.statements.extend(statements), result }
    }

    /// Warns of the statements after a `return`.
    fn check_reachable(&mut self, written: &[tree::Statement<'a>], result: Span) {
        let exit = written.iter().position(|statement| {
            matches!(
                statement.kind,
                StatementKind::Expr(tree::Expr { kind: ExprKind::Return(_), .. })
            )
        });
        if let Some(exit) = exit {
            let rest = written.get(exit + 1).map_or(result, |next| next.span.to(result));
            self.report(ProblemKind::Unreachable { exit: written[exit].span }, rest);
        }
    }

    /// Resolves and sorts the statements of the innermost block, and leaves its names in scope.
    pub(super) fn statements(&mut self, written: &'a [tree::Statement<'a>]) -> Children<Statement> {
        if self.options.syntax == Syntax::Let {
            return written.iter().filter_map(|statement| self.let_binding(statement)).collect();
        }
        let steps = self.steps(written);
        self.sort(&steps)
    }

    /// Resolves the statements of the innermost block in source order.
    pub(super) fn steps(&mut self, written: &'a [tree::Statement<'a>]) -> Children<Step> {
        let declared = self.declare_all(written);
        let mut had_effect = self.has_effect;
        let mut steps = Children::new();
        for (statement, declared) in written.iter().zip(declared) {
            self.has_effect = false;
            steps.push(self.statement(statement, declared));
            self.dependencies.finish_statement(self.has_effect);
            had_effect |= self.has_effect;
        }
        self.has_effect = had_effect;
        steps
    }

    /// A `let` sees only what stands before it, so it needs no sorting.
    pub(super) fn let_binding(&mut self, statement: &tree::Statement<'a>) -> Option<Statement> {
        let definition = match statement.kind {
            StatementKind::Definition(definition) => definition,
            StatementKind::Expr(unparsed) => return Some(Statement::Discard(self.expr(unparsed))),
            StatementKind::Annotation { .. }
            | StatementKind::Type(_)
            | StatementKind::Ability(_)
            | StatementKind::Import(_)
            | StatementKind::Ingest(_)
            | StatementKind::Expect(_)
            | StatementKind::Dbg(_) => return None,
            _ => unreachable!("every `StatementKind` has an arm"),
        };
        let annotation = definition.annotation.map(|annotation| self.annotation(annotation));
        let value = self.expr(&definition.value);
        let pattern = self.pattern(&definition.pattern, UnusedKind::Definition);
        let id = self.module.body.definitions.alloc(Definition { pattern, value, annotation });
        Some(Statement::Define(self.module.add_group([id], false)))
    }

    fn declare_all(&mut self, written: &'a [tree::Statement<'a>]) -> Children<Declared<'a>> {
        let first_binder = self.binders.len();
        // Abilities come first, so that a definition can be seen to have the name of a member.
        let mut declared: Children<_> = (written.iter())
            .map(|statement| {
                let StatementKind::Ability(ability) = statement.kind else {
                    return Declared::Nothing;
                };
                self.declare_ability(ability).map_or(Declared::Nothing, Declared::Ability)
            })
            .collect();
        for (index, statement) in written.iter().enumerate() {
            if let Declared::Nothing = declared[index] {
                declared[index] = self.declare(statement, index);
            }
        }
        // These come last, to find the definitions that they have been parted from.
        for (index, statement) in written.iter().enumerate() {
            if let StatementKind::Annotation { pattern, annotation } = statement.kind {
                declared[index] = self.declare_bodiless(pattern, annotation, index, first_binder);
            }
        }
        declared
    }

    fn declare(&mut self, statement: &tree::Statement<'a>, index: usize) -> Declared<'a> {
        match statement.kind {
            StatementKind::Definition(definition) => {
                self.declare_names(&definition.pattern, index, Some(&definition.value))
            }
            StatementKind::Ingest(tree::Ingest { name, .. }) => {
                let pattern = tree::Pattern { kind: PatternKind::Name(name.text), span: name.span };
                self.declare_names(&pattern, index, None)
            }
            StatementKind::Type(declaration) => Declared::Type(self.declare_type(declaration)),
            StatementKind::Import(import) => self.declare_import(import, index, statement.span),
            StatementKind::Annotation { .. }
            | StatementKind::Ability(_)
            | StatementKind::Expect(_)
            | StatementKind::Dbg(_)
            | StatementKind::Expr(_) => Declared::Nothing,
            _ => unreachable!("every `StatementKind` has an arm"),
        }
    }

    /// Declares what the import at `index` names, and a synthetic name for its arguments.
    fn declare_import(
        &mut self,
        import: &tree::Import<'a>,
        index: usize,
        span: Span,
    ) -> Declared<'a> {
        let name = import.alias.unwrap_or(import.module);
        let arguments = import.arguments.map(|_| self.synthetic(name.text, name.span));
        self.import(import, arguments, span);
        let Some(binder) = arguments else { return Declared::Nothing };
        self.state(binder).definition = Some(self.dependencies.statement(index));
        Declared::Pattern(self.module.add_pattern(Pattern::Bind(binder), name.span), Vec::new())
    }

    /// Declares the names on the left of the statement at `index`, whose right side is `value`.
    fn declare_names(
        &mut self,
        pattern: &tree::Pattern<'a>,
        index: usize,
        value: Option<&tree::Expr<'a>>,
    ) -> Declared<'a> {
        let first_binder = self.binders.len();
        let (pattern, defaults) = if let PatternKind::Name(text) = pattern.kind
            && self.dependencies.is_at_top_level()
            && let Some(binder) = self.declare_namesake(text, pattern.span)
        {
            (self.module.add_pattern(Pattern::Bind(binder), pattern.span), Vec::new())
        } else {
            self.declare_pattern(pattern, UnusedKind::Definition)
        };
        for state in &mut self.binders[first_binder..] {
            state.definition = Some(self.dependencies.statement(index));
            state.is_function = value.is_some_and(is_function);
        }
        Declared::Pattern(pattern, defaults)
    }

    /// Declares an annotation that has no definition, unless it seems to have missed one.
    fn declare_bodiless(
        &mut self,
        pattern: &tree::Pattern<'a>,
        annotation: &tree::Annotation<'a>,
        index: usize,
        first_binder: usize,
    ) -> Declared<'a> {
        if self.options.kind != ModuleKind::User {
            return self.declare_names(pattern, index, None);
        }
        let name = if let PatternKind::Name(text) = pattern.kind {
            Some(tree::Ident { text, span: pattern.span })
        } else {
            None
        };
        let defined = name.and_then(|name| {
            let name = self.intern(name.text);
            if let Some(namesake) = self.namesake(name).filter(|&it| position(it) >= first_binder) {
                return Some(namesake);
            }
            let ValueMeaning::Binder(binder) = self.scopes.values.get(name)? else { return None };
            let is_here =
                position(binder) >= first_binder && self.state(binder).definition.is_some();
            is_here.then_some(binder)
        });
        let elsewhere = defined.map(|binder| self.module.spans.binder(binder));
        let is_broken = matches!(annotation.body.kind, TypeKind::Error);
        if name.is_some() && elsewhere.is_none() && !annotation.is_above_another && !is_broken {
            return self.declare_names(pattern, index, None);
        }
        self.unparsed_pattern(name.as_slice());
        if !is_broken {
            let name = name.map(|name| name.text.to_owned());
            self.report(ProblemKind::MissingDefinition { name, elsewhere }, pattern.span);
        }
        Declared::Nothing
    }

    fn statement(&mut self, statement: &tree::Statement<'a>, declared: Declared<'a>) -> Step {
        match (statement.kind, declared) {
            (StatementKind::Definition(written), Declared::Pattern(pattern, defaults)) => {
                let step =
                    self.define(pattern, written.annotation, |this| this.expr(&written.value));
                self.resolve_defaults(pattern, &defaults);
                if matches!(written.pattern.kind, PatternKind::Wildcard(_)) && !self.has_effect {
                    self.report(ProblemKind::DiscardedValue, statement.span);
                }
                step
            }
            (StatementKind::Ingest(ingest), Declared::Pattern(pattern, _)) => {
                let file = self.add_import(ImportKind::File, ingest.path, ingest.path_span);
                let contents = self.module.add_expr(Expr::Ingested(file), ingest.path_span);
                self.define(pattern, ingest.annotation, |_| contents)
            }
            (StatementKind::Annotation { annotation, .. }, Declared::Pattern(pattern, _)) => {
                self.define(pattern, Some(annotation), |this| this.absent_body(pattern))
            }
            (
                StatementKind::Import(tree::Import { arguments: Some(record), .. }),
                Declared::Pattern(pattern, _),
            ) => self.define(pattern, None, |this| this.expr(record)),
            (StatementKind::Ability(written), Declared::Ability(ability)) => {
                self.define_ability(ability, written);
                Step::Nothing
            }
            (StatementKind::Type(written), Declared::Type(declaration)) => {
                self.define_type(declaration, written);
                Step::Nothing
            }
            (StatementKind::Expect(condition), _) => {
                Step::Other(Statement::Run(self.expect(condition, statement.span)))
            }
            (StatementKind::Dbg(value), _) => {
                let dbg = Expr::Dbg(self.expr(value));
                self.has_effect = true;
                Step::Other(Statement::Discard(self.module.add_expr(dbg, statement.span)))
            }
            (StatementKind::Expr(expr), _) => {
                let expr = self.expr(expr);
                self.has_effect = true;
                Step::Other(if let Expr::Dbg(_) | Expr::Error = self.module.body.exprs[expr] {
                    Statement::Discard(expr)
                } else {
                    Statement::Run(expr)
                })
            }
            (
                StatementKind::Import(_)
                | StatementKind::Annotation { .. }
                | StatementKind::Ability(_),
                _,
            ) => Step::Nothing,
            _ => {
                self.report(UNKNOWN_SYNTAX, statement.span);
                Step::Nothing
            }
        }
    }

    /// Makes a definition, whose value sees the type variables of its annotation.
    fn define(
        &mut self,
        pattern: PatternId,
        annotation: Option<&tree::Annotation<'a>>,
        value: impl FnOnce(&mut Self) -> ExprId,
    ) -> Step {
        let mark = self.scopes.mark();
        let annotation = annotation.map(|annotation| self.annotation(annotation));
        let value = value(self);
        self.scopes.restore(mark);
        Step::Define(self.module.body.definitions.alloc(Definition { pattern, value, annotation }))
    }

    /// Makes a top-level definition that no statement stands for, as the next group.
    pub(super) fn define_alone(
        &mut self,
        binder: BinderId,
        annotation: Option<AnnotationId>,
        value: Expr,
    ) {
        let module = &mut self.module;
        let span = module.spans.binder(binder);
        let (pattern, value) =
            (module.add_pattern(Pattern::Bind(binder), span), module.add_expr(value, span));
        let definition = module.body.definitions.alloc(Definition { pattern, value, annotation });
        let group = module.add_group([definition], false);
        module.groups.push(group);
    }

    /// The body of a name that has an annotation alone. In the library, it is a primitive.
    fn absent_body(&mut self, pattern: PatternId) -> ExprId {
        let span = self.module.spans.pattern(pattern);
        let Pattern::Bind(binder) = self.module.body.patterns[pattern] else {
            return self.module.add_expr(Expr::Error, span);
        };
        if self.options.kind != ModuleKind::User {
            let name = self.module.body.binders[binder].name;
            return self.module.add_expr(Expr::Primitive(name), span);
        }
        if self.header == Some(HeaderKind::Hosted) && self.dependencies.is_at_top_level() {
            self.module.hosted.push(binder);
        }
        self.module.add_expr(Expr::Undefined(binder), span)
    }
}
