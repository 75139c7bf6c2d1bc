//! Sequences of statements: blocks, and the top level of a file.
//!
//! ```text
//! area = |shape|
//!     width : U32
//!     width = shape.right - shape.left
//!     width * shape.height
//! ```
//!
//! A block ends at a line no deeper than the one that opened it, or at a token that belongs to
//! something around it, such as `else`, a comma or a closing bracket. An annotation is joined to
//! the definition after it here.

use whittle_base::Span;

use super::Shape;
use super::salvage::Nesting;
use crate::lex::column;
use crate::parser::{Layout, Nodes, Parse, Parser};
use crate::token::{Kind, Token};
use crate::tree::{
    Annotation, Definition, Expr, ExprKind, File, Header, Pattern, PatternKind, Statement,
    StatementKind,
};
use crate::{Expected, Problem, ProblemKind};

impl<'a> Parser<'a, '_> {
    pub(crate) fn roc_file(&mut self) -> File<'a> {
        let header = self.header();
        let statements =
            Vec::from_iter(header.is_none().then(|| self.module_parameters()).flatten());
        self.roc_statements(header, statements, Self::top_level_statement)
    }

    /// Has `read` add to `statements` until the text ends.
    pub(crate) fn roc_statements(
        &mut self,
        header: Option<Header<'a>>,
        mut statements: Vec<Statement<'a>>,
        read: impl Fn(&mut Self) -> Parse<Statement<'a>>,
    ) -> File<'a> {
        let mut level = self.token.indent;
        let mut was_aligned = true;
        while !self.at(Kind::End) {
            self.recovery.begin_definition();
            let (start, first, earlier_problems) = (self.position, self.token, self.problems.len());
            let layout = Layout { joining: first.indent, ..Layout::under(first) };
            let statement = self.with_layout(layout, &read);
            let statement =
                statement.unwrap_or_else(|_| self.recover_statement(start, Nesting::TopLevel));
            if let Some(statement) = self.join_annotation(statements.last_mut(), statement) {
                statements.push(statement);
            }
            if first.indent > level {
                // A run of such lines is one mistake, such as a block that has lost its head.
                self.problems.truncate(earlier_problems);
                let problem = Problem::new(ProblemKind::MisalignedLine, first.span);
                self.problems.extend(was_aligned.then_some(problem));
            }
            was_aligned = first.indent <= level;
            level = level.min(first.indent);
        }
        File { header, statements: self.slice(&statements) }
    }

    /// Reads what follows `=`, `->`, `then` or their kin, in a construct that began at `opener`:
    /// an expression on the same line, or a block on the lines below.
    pub(super) fn body(&mut self, opener: Token) -> Parse<Expr<'a>> {
        if !self.token.starts_line() {
            return self.expr();
        }
        if self.token.indent > opener.indent || (self.continues() && !self.at(Kind::End)) {
            return self.block(opener.indent + 1);
        }
        if self.starts_expr() && self.shape() == Shape::Other && self.token.indent == opener.indent
        {
            // The line can only be the body, so it is read as one.
            self.report(ProblemKind::NotIndented, self.token.span);
            return self.with_layout(Layout::under(self.token), Self::expr);
        }
        Err(self.missing(Expected::Expression))
    }

    /// Reads a block. A line that starts with an operator belongs to it from indentation `joining`.
    pub(super) fn block(&mut self, joining: u16) -> Parse<Expr<'a>> {
        self.nested(|parser| parser.statements(joining))
    }

    fn statements(&mut self, joining: u16) -> Parse<Expr<'a>> {
        let start = self.position;
        let level = match self.token.starts_line() {
            true => self.token.indent,
            false => column(self.text, self.token.span.start as usize),
        };
        let mut statements = Nodes::new();
        let mut layout = Layout { continuation: level + 1, joining };
        // A line left of `level` is accepted, but takes the blame if the block has no result.
        let mut outdented = None;
        loop {
            let earlier_problems = self.problems.len();
            let statement = self.local_statement(layout)?;
            if let Some(statement) = self.join_annotation(statements.last_mut(), statement) {
                statements.push(statement);
            }
            let has_result = gives_result(&statement);
            if !self.at_statement(level, joining, has_result) {
                if has_result || self.problems.len() > earlier_problems {
                    return self.finish_block(start, statements);
                }
                match outdented {
                    Some(span) => self.report(ProblemKind::MisalignedLine, span),
                    None => self.report(ProblemKind::MissingResult, statement.span),
                }
                // Some line was taken for what it is not, so the statements would mislead.
                self.recovery.permit_repair()?;
                return Ok(self.error_expr(start));
            }
            self.recovery.begin();
            if self.token.indent < level {
                outdented = Some(self.token.span);
            } else if self.token.indent >= layout.continuation.max(level + 1) {
                self.report(ProblemKind::MisalignedLine, self.token.span);
            }
            layout.continuation = self.token.indent + 1;
        }
    }

    /// Reads a statement of a block. One with a mistake is skipped, and comes out with error nodes.
    fn local_statement(&mut self, layout: Layout) -> Parse<Statement<'a>> {
        let start = self.position;
        self.with_layout(layout, Self::statement).or_else(|_| {
            self.recovery.permit_repair()?;
            Ok(self.recover_statement(start, Nesting::Local))
        })
    }

    /// Whether one more statement of the block at `level` starts at the cursor. A block that
    /// `has_result` could end here, so it takes a line less readily.
    fn at_statement(&mut self, level: u16, joining: u16, has_result: bool) -> bool {
        let token = self.token;
        let is_inside = token.indent >= joining.max(1).min(level);
        if !token.starts_line() || !is_inside || self.at(Kind::End) || token.is_paired_closer() {
            return false;
        }
        let is_outdented = token.indent < level;
        if !has_result {
            return !(is_outdented && (self.at_end_of_body() || self.shape() == Shape::Branch));
        }
        if token.kind.only_continues() || (self.at(Kind::MINUS) && !self.at_sign()) {
            return false;
        }
        match self.shape() {
            Shape::Other => !is_outdented || self.starts_expr() || self.at(Kind::Expect),
            Shape::Branch => false,
            // After a finished block, this is more likely an outer definition that has slipped.
            Shape::Definition | Shape::Declaration => {
                !is_outdented || self.previous().kind == Kind::QUESTION
            }
        }
    }

    /// Whether the current token is one that a construct around a body may be waiting for.
    pub(super) fn at_end_of_body(&self) -> bool {
        self.token.is_paired_closer()
            || matches!(self.token.kind, Kind::Comma | Kind::Then | Kind::Else | Kind::Is)
    }

    /// Builds the block that began at `start`.
    fn finish_block(
        &mut self,
        start: usize,
        mut statements: Nodes<Statement<'a>>,
    ) -> Parse<Expr<'a>> {
        let last = statements[statements.len() - 1];
        let end = Span::new(last.span.end, last.span.end);
        let result = match last.kind {
            StatementKind::Expr(result) => {
                statements.pop();
                result
            }
            StatementKind::Dbg(value) => {
                statements.pop();
                let word = Span::new(last.span.start, last.span.start + "dbg".len() as u32);
                let callee = self.alloc(Expr { kind: ExprKind::Dbg, span: word });
                let arguments = std::slice::from_ref(value);
                let kind = ExprKind::Call { callee, arguments, parenthesized: false };
                self.alloc(Expr { kind, span: last.span })
            }
            StatementKind::Expect(_) => self.alloc(Expr { kind: ExprKind::Record(&[]), span: end }),
            StatementKind::Definition(_)
            | StatementKind::Annotation { .. }
            | StatementKind::Type(_)
            | StatementKind::Ability(_)
            | StatementKind::Import(_)
            | StatementKind::Ingest(_) => {
                self.recovery.permit_repair()?;
                self.alloc(Expr { span: end, ..self.error_expr(start) })
            }
        };
        let Some(first) = statements.first() else { return Ok(*result) };
        let kind = ExprKind::Block { statements: self.slice(&statements), result };
        Ok(Expr { kind, span: first.span.to(last.span) })
    }

    /// Puts `next` in the place of `last` if that is its annotation, and else gives it back.
    fn join_annotation(
        &self,
        last: Option<&mut Statement<'a>>,
        next: Statement<'a>,
    ) -> Option<Statement<'a>> {
        let (Some(last), StatementKind::Definition(definition)) = (last, next.kind) else {
            return Some(next);
        };
        let StatementKind::Annotation { pattern, annotation } = last.kind else {
            return Some(next);
        };
        if let Some(pattern) = annotated_pattern(pattern, definition.pattern) {
            let joined = Definition { pattern, annotation: Some(annotation), ..*definition };
            let kind = StatementKind::Definition(self.alloc(joined));
            *last = Statement { kind, span: last.span.to(next.span) };
            return None;
        }
        let gap = self.text.get(last.span.end as usize..next.span.start as usize);
        if gap.is_some_and(|gap| gap.matches('\n').count() == 1) {
            let annotation = self.alloc(Annotation { is_above_another: true, ..*annotation });
            last.kind = StatementKind::Annotation { pattern, annotation };
        }
        Some(next)
    }
}

/// Whether a block can end in `statement`.
fn gives_result(statement: &Statement<'_>) -> bool {
    use StatementKind::*;
    matches!(statement.kind, Expr(_) | Dbg(_) | Expect(_))
}

/// The left side of a definition, if `subject` is what stands before the `:` of its annotation.
fn annotated_pattern<'a>(subject: &Pattern<'a>, defined: Pattern<'a>) -> Option<Pattern<'a>> {
    use PatternKind::*;
    match (subject.kind, defined.kind) {
        (Name(wanted), Name(name)) => (wanted == name).then_some(defined),
        (Name(wanted), Error(names)) => {
            let name = names.iter().find(|name| name.text == wanted)?;
            Some(Pattern { kind: Name(wanted), span: name.span })
        }
        (Name(_), _) | (_, Name(_)) => None,
        _ => Some(defined),
    }
}
