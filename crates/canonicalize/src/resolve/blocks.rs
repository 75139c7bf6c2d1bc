//! Resolves the statements of blocks and of the top level.

use rustc_hash::FxHashSet;
use whittle_base::{Span, ensure_stack};
use whittle_parse::Syntax;
use whittle_parse::tree::{self, ExprKind, PatternKind, StatementKind, TypeKind};

use super::exprs::is_function;
use super::order::Component;
use super::patterns::PendingDefault;
use super::scope::ValueMeaning;
use super::{Children, Resolver, added_since, position};
use crate::{
    Definition, DefinitionId, Expr, ExprId, ImportKind, ModuleKind, Pattern, PatternId,
    ProblemKind, Statement, TypeDeclarationId, UnusedKind,
};

/// A failed `expect` shows the names among this many nodes of its condition.
const SHOWN_NODES: usize = 4096;

/// What the first visit to a statement leaves for the second.
enum Declared<'a> {
    Nothing,
    Type(TypeDeclarationId),
    Pattern(PatternId, Vec<PendingDefault<'a>>),
}

/// A resolved statement, before sorting.
#[derive(Clone, Copy)]
enum Step {
    Nothing,
    Define(DefinitionId),
    Other(Statement),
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
        let statements = self.statements(written, false);
        let result = finish(self, result);
        self.dependencies.leave_block();
        self.scopes.restore(mark);
        Expr::Block { statements: self.module.body.statements.extend(statements), result }
    }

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
    pub(super) fn statements(
        &mut self,
        written: &'a [tree::Statement<'a>],
        top_level: bool,
    ) -> Children<Statement> {
        if self.options.syntax == Syntax::Let {
            return written.iter().filter_map(|statement| self.let_binding(statement)).collect();
        }
        let declared = self.declare_all(written);
        let mut acted = self.acts;
        let mut steps = Children::new();
        for (statement, declared) in written.iter().zip(declared) {
            self.acts = false;
            steps.push(self.statement(statement, declared));
            // Nothing runs in order at the top level, so nothing there has a reason to wait.
            self.dependencies.finish_statement(self.acts || top_level);
            acted |= self.acts;
        }
        self.acts = acted;
        self.sort(&steps)
    }

    /// A `let` sees only what stands before it, so it needs no sorting.
    fn let_binding(&mut self, statement: &tree::Statement<'a>) -> Option<Statement> {
        let definition = match statement.kind {
            StatementKind::Definition(definition) => definition,
            StatementKind::Expr(unparsed) => return Some(Statement::Discard(self.expr(unparsed))),
            _ => return None,
        };
        let annotation = definition.annotation.map(|annotation| self.annotation(annotation));
        let value = self.expr(&definition.value);
        let pattern = self.pattern(&definition.pattern, UnusedKind::Definition);
        let id = self.module.body.definitions.alloc(Definition { pattern, value, annotation });
        Some(Statement::Define(self.module.add_group([id], false)))
    }

    fn declare_all(&mut self, written: &'a [tree::Statement<'a>]) -> Children<Declared<'a>> {
        let first_binder = self.binders.len();
        let mut declared: Children<_> =
            written.iter().enumerate().map(|(index, next)| self.declare(next, index)).collect();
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
                self.declare_names(&definition.pattern, index, is_function(&definition.value))
            }
            StatementKind::Ingest(tree::Ingest { name, .. }) => {
                let pattern = tree::Pattern { kind: PatternKind::Name(name.text), span: name.span };
                self.declare_names(&pattern, index, false)
            }
            StatementKind::Type(declaration) => Declared::Type(self.declare_type(declaration)),
            StatementKind::Import(import) => {
                self.import(import, statement.span);
                Declared::Nothing
            }
            _ => Declared::Nothing,
        }
    }

    fn declare_names(
        &mut self,
        pattern: &tree::Pattern<'a>,
        index: usize,
        function: bool,
    ) -> Declared<'a> {
        let first_binder = self.binders.len();
        let (pattern, defaults) = self.declare_pattern(pattern, UnusedKind::Definition);
        for state in &mut self.binders[first_binder..] {
            state.definition = Some(self.dependencies.place(index));
            state.function = function;
        }
        Declared::Pattern(pattern, defaults)
    }

    /// Declares an annotation that has no definition, which only a primitive may be.
    fn declare_bodiless(
        &mut self,
        pattern: &tree::Pattern<'a>,
        annotation: &tree::Annotation<'a>,
        index: usize,
        first_binder: usize,
    ) -> Declared<'a> {
        if self.options.kind != ModuleKind::User {
            return self.declare_names(pattern, index, false);
        }
        let name = match pattern.kind {
            PatternKind::Name(text) => Some(tree::Ident { text, span: pattern.span }),
            _ => None,
        };
        let elsewhere = match name.and_then(|name| self.mention(name.text)) {
            Some(ValueMeaning::Binder(binder)) if position(binder) >= first_binder => {
                Some(self.module.spans.binder(binder))
            }
            _ => None,
        };
        self.unparsed_pattern(name.as_slice());
        if !matches!(annotation.body.kind, TypeKind::Error) {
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
                self.resolve_defaults(&defaults);
                if matches!(written.pattern.kind, PatternKind::Wildcard(_)) && !self.acts {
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
                self.define(pattern, Some(annotation), |this| this.primitive(pattern))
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
                self.acts = true;
                Step::Other(Statement::Discard(self.module.add_expr(dbg, statement.span)))
            }
            (StatementKind::Expr(expr), _) => {
                let expr = self.expr(expr);
                self.acts = true;
                Step::Other(match self.module.body.exprs[expr] {
                    Expr::Dbg(_) | Expr::Error => Statement::Discard(expr),
                    _ => Statement::Run(expr),
                })
            }
            _ => Step::Nothing,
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

    fn primitive(&mut self, pattern: PatternId) -> ExprId {
        let body = &self.module.body;
        let node = match body.patterns[pattern] {
            Pattern::Bind(binder) => Expr::Primitive(body.binders[binder].name),
            _ => Expr::Error,
        };
        self.module.add_expr(node, self.module.spans.pattern(pattern))
    }

    /// Resolves `expect condition`, which is at `span`. If the condition is a block, the test moves
    /// inside it, where it can show that block's names.
    fn expect(&mut self, condition: &tree::Expr<'a>, span: Span) -> ExprId {
        let id = self.test(condition);
        self.module.spans.exprs.insert(id, span);
        self.acts = true;
        id
    }

    fn test(&mut self, condition: &tree::Expr<'a>) -> ExprId {
        let node = ensure_stack(|| match condition.kind {
            ExprKind::Block { statements, result } => self.block(statements, result, Self::test),
            _ => self.expect_node(condition),
        });
        self.module.add_expr(node, condition.span)
    }

    fn expect_node(&mut self, condition: &tree::Expr<'a>) -> Expr {
        let (first_expr, outer_binders) = (self.module.body.exprs.len(), self.binders.len());
        let condition = self.expr(condition);
        let body = &mut self.module.body;
        let mut seen = FxHashSet::default();
        let nodes = added_since(&body.exprs, first_expr).take(SHOWN_NODES);
        let read = nodes.filter_map(|expr| match body.exprs[expr] {
            Expr::Variable(binder) if position(binder) < outer_binders => Some(binder),
            _ => None,
        });
        let shown =
            read.filter(|&binder| !self.binders[position(binder)].function && seen.insert(binder));
        Expr::Expect { condition, shown: body.binder_lists.extend(shown) }
    }

    fn sort(&mut self, steps: &[Step]) -> Children<Statement> {
        let mut sorted = Children::new();
        if self.dependencies.graph().is_in_order() {
            sorted.extend(steps.iter().filter_map(|&step| self.alone(step)));
            return sorted;
        }
        for component in self.dependencies.graph().sorted() {
            if component.recursive {
                self.recursive_group(&component, steps, &mut sorted);
            } else {
                sorted.extend(self.alone(steps[component.members[0]]));
            }
        }
        sorted
    }

    fn alone(&mut self, step: Step) -> Option<Statement> {
        match step {
            Step::Nothing => None,
            Step::Define(id) => Some(Statement::Define(self.module.add_group([id], false))),
            Step::Other(statement) => Some(statement),
        }
    }

    /// Groups definitions that refer to each other. Those that are not functions are reported, and
    /// lose their values, which breaks every cycle through them. Top-level values are spared if they
    /// refer back only from inside lambdas: their types will tell whether they are functions.
    fn recursive_group(
        &mut self,
        component: &Component,
        steps: &[Step],
        sorted: &mut Children<Statement>,
    ) {
        let definition = |member: usize| match steps[member] {
            Step::Define(id) => Some((member, id)),
            _ => None,
        };
        let is_function =
            |id| self.named_value(id).is_some_and(|value| matches!(value, Expr::Lambda { .. }));
        let members = component.members.iter().filter_map(|&member| definition(member));
        let is_delayed = self.dependencies.is_at_top_level()
            && members.clone().all(|(_, id)| self.named_value(id).is_some())
            && self.dependencies.graph().delays_values(component, |member| {
                definition(member).is_some_and(|(_, id)| is_function(id))
            });
        let (functions, values): (Children<_>, Children<_>) =
            members.partition(|&(_, id)| is_delayed || is_function(id));
        if let Some(&(start, _)) = values.first() {
            let cycle = self.dependencies.graph().cycle(start, component);
            let cycle: Vec<_> =
                cycle.into_iter().filter_map(definition).map(|(_, id)| self.describe(id)).collect();
            let span = cycle[0].1;
            self.report(ProblemKind::CyclicValue { cycle }, span);
        }
        for (_, id) in values {
            let value = self.module.body.definitions[id].value;
            self.module.body.exprs[value] = Expr::Error;
            sorted.extend(self.alone(Step::Define(id)));
        }
        if !functions.is_empty() {
            let group = self.module.add_group(functions.into_iter().map(|(_, id)| id), true);
            sorted.push(Statement::Define(group));
        }
    }

    /// The right side of a definition, if its left side is a plain name.
    fn named_value(&self, definition: DefinitionId) -> Option<Expr> {
        let body = &self.module.body;
        let Definition { pattern, value, .. } = body.definitions[definition];
        matches!(body.patterns[pattern], Pattern::Bind(_)).then_some(body.exprs[value])
    }

    /// The left side of a definition, as text, and its place.
    fn describe(&self, definition: DefinitionId) -> (String, Span) {
        let pattern = self.module.body.definitions[definition].pattern;
        (crate::dump::pattern(&self.module, pattern), self.module.spans.pattern(pattern))
    }
}
