//! The top level of an interactive session, whose entries come one after another.
//!
//! ```text
//! x = 1
//! f = |n| n + x      # keeps this `x`, and its `n` may hide an earlier name
//! x = x + 1          # a value that is defined again reads the old one
//! f(x)               # where the module starts
//! ```
//!
//! Within one entry, the rules are those of a file.

use whittle_parse::tree::{self, PatternKind, StatementKind};

use super::exprs::is_function;
use super::scope::ValueMeaning;
use super::{Children, Resolver, at_position};
use crate::{Definition, Entry, Expr, Pattern, Statement};

/// What listings call the value of an expression. It is in no scope.
const RESULT: &str = "it";

impl<'a> Resolver<'a> {
    /// Resolves `written` as entries of the given `lengths`. Only the last runs anything.
    pub(super) fn session(
        &mut self,
        mut written: &'a [tree::Statement<'a>],
        lengths: &[usize],
    ) -> Children<Statement> {
        let mut statements = Children::new();
        for &length in lengths {
            let entry;
            (entry, written) = written.split_at(length);
            statements.retain(|statement| matches!(statement, Statement::Define(_)));
            self.entry_start = entry.first().map_or(self.entry_start, |first| first.span.start);
            let is_shown = |last: &tree::Statement<'_>| {
                matches!(last.kind, StatementKind::Expr(_) | StatementKind::Dbg(_))
            };
            let (definitions, shown) =
                entry.split_at(length - usize::from(entry.last().is_some_and(is_shown)));
            statements.extend(self.session_definitions(definitions));
            if let ([shown], []) = (shown, written) {
                statements.push(self.session_result(shown));
            }
        }
        // A later entry may yet use any type or import.
        self.incomplete = true;
        statements
    }

    fn session_definitions(&mut self, written: &'a [tree::Statement<'a>]) -> Children<Statement> {
        let first_binder = self.binders.len();
        let statements = match written {
            [only] if self.reads_what_it_hides(only) => {
                let marks = (self.scopes.types.mark(), self.scopes.variables.mark());
                let statement = self.let_binding(only);
                self.scopes.types.restore(marks.0);
                self.scopes.variables.restore(marks.1);
                statement.into_iter().collect()
            }
            _ => self.statements(written),
        };
        // What follows is sorted apart from this, and may yet use any of its names.
        self.dependencies.leave_block();
        self.dependencies.enter_block();
        for binder in (first_binder..self.binders.len()).map(at_position) {
            let meaning = self.scopes.values.get(self.module.body.binders[binder].name);
            let state = self.state(binder);
            state.definition = None;
            if matches!(meaning, Some(ValueMeaning::Binder(own)) if own == binder) {
                state.unused = None;
            }
        }
        statements
    }

    /// Whether `statement` defines a value that is no function, and so is not recursive, anew.
    fn reads_what_it_hides(&mut self, statement: &tree::Statement<'a>) -> bool {
        let StatementKind::Definition(definition) = statement.kind else { return false };
        let PatternKind::Name(text) = definition.pattern.kind else { return true };
        let name = self.intern(text);
        !is_function(&definition.value) && self.scopes.values.get(name).is_some()
    }

    fn session_result(&mut self, shown: &tree::Statement<'a>) -> Statement {
        let (StatementKind::Expr(written) | StatementKind::Dbg(written)) = shown.kind else {
            unreachable!("only these are shown");
        };
        let mut value = self.expr(written);
        if let StatementKind::Dbg(_) = shown.kind {
            value = self.module.add_expr(Expr::Dbg(value), shown.span);
        }
        let name = self.intern(RESULT);
        let binder = self.unscoped(name, shown.span);
        self.module.entry = Some(Entry::Value(binder));
        let pattern = self.module.add_pattern(Pattern::Bind(binder), shown.span);
        let definition = Definition { pattern, value, annotation: None };
        let id = self.module.body.definitions.alloc(definition);
        Statement::Define(self.module.add_group([id], false))
    }
}
