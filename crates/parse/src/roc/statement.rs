//! Single statements, and what is kept of a broken one.

use super::Shape;
use crate::diagnose::foreign_keyword;
use crate::parser::{Failed, Layout, Parse, Parser};
use crate::token::Kind;
use crate::tree::{
    Annotation, Definition, Expr, ExprKind, Ident, Pattern, PatternKind, Statement, StatementKind,
    Type, TypeDeclaration, TypeKind,
};
use crate::{Expected, Feature, Habit, ProblemKind};

impl<'a> Parser<'a, '_> {
    pub(super) fn top_level_statement(&mut self) -> Parse<Statement<'a>> {
        let is_declaration = matches!(self.shape(), Shape::Definition | Shape::Declaration);
        if !is_declaration && !matches!(self.token.kind, Kind::Expect | Kind::Import) {
            return Err(self.not_a_definition());
        }
        self.statement()
    }

    /// Reports a line of the top level that defines nothing.
    #[cold]
    fn not_a_definition(&mut self) -> Failed {
        let (first, next) = (self.token, self.peek(1));
        if self.at_header() && next.kind == Kind::OpenSquare {
            return self.fail(ProblemKind::LateHeader, first.span);
        }
        if self.at_ability() {
            let kind = ProblemKind::Unsupported(Feature::AbilityDeclaration);
            return self.fail(kind, first.span.to(next.span));
        }
        if !self.starts_expr() || matches!(next.kind, Kind::Equals | Kind::Colon) {
            let expected =
                if next.kind == Kind::Colon { Expected::Name } else { Expected::Expression };
            return self.unexpected_start(expected);
        }
        let is_result = self.problems.last().is_some_and(|last| {
            last.kind == ProblemKind::MissingResult && last.span.end == self.previous().span.end
        });
        if is_result {
            return Failed;
        }
        let is_call = next.kind == Kind::OpenRound && next.touches();
        if first.kind == Kind::Lower && !is_call && !next.starts_line() {
            self.advance();
            return self.unexpected(Expected::Equals);
        }
        let end = (self.position + 1..).find(|&at| self.token_at(at).starts_line());
        let last = self.token_at(end.unwrap_or_default() - 1);
        self.fail(ProblemKind::TopLevelExpression, first.span.to(last.span))
    }

    fn at_ability(&self) -> bool {
        self.at(Kind::Upper) && self.text_of(self.peek(1)) == "implements"
    }

    /// Reads a statement, and checks that nothing is left of its lines.
    pub(super) fn statement(&mut self) -> Parse<Statement<'a>> {
        let first = self.token;
        let kind = match (first.kind, self.shape()) {
            (Kind::Import, _) => self.with_layout(Layout::under(first), Self::import)?,
            (Kind::Expect, _) => StatementKind::Expect(self.keyword_and_body()?),
            (Kind::Dbg, _) if !self.peek(1).touches() => {
                StatementKind::Dbg(self.keyword_and_body()?)
            }
            (_, Shape::Definition) => self.definition()?,
            (_, Shape::Declaration) => self.with_layout(Layout::under(first), Self::declaration)?,
            (_, Shape::Branch | Shape::Other) => {
                let expr = self.expr()?;
                expression_statement(self.alloc(expr))
            }
        };
        let is_local_value = first.indent > 0
            && matches!(
                kind,
                StatementKind::Expr(_) | StatementKind::Dbg(_) | StatementKind::Expect(_)
            );
        self.end_statement(is_local_value || matches!(kind, StatementKind::Expr(_)))?;
        Ok(Statement { kind, span: self.span_from(first.span) })
    }

    /// Checks what follows a statement. One that `may_end_block` leaves more to what is around.
    fn end_statement(&mut self, may_end_block: bool) -> Parse<()> {
        if !self.continues() || self.at(Kind::End) || self.token.is_paired_closer() {
            return Ok(());
        }
        if may_end_block && self.at_end_of_body() {
            return Ok(());
        }
        if !self.token.starts_line() {
            return Err(self.unexpected(Expected::EndOfLine));
        }
        match self.shape() {
            Shape::Definition | Shape::Declaration => Ok(()),
            Shape::Branch if may_end_block => Ok(()),
            Shape::Branch => {
                Err(self.fail_unless_foreign(ProblemKind::StrayBranch, self.token.span))
            }
            Shape::Other if self.starts_expr() || self.at(Kind::Expect) => {
                Err(self.fail_unless_foreign(ProblemKind::MisalignedLine, self.token.span))
            }
            Shape::Other => Err(self.unexpected_start(Expected::Expression)),
        }
    }

    fn keyword_and_body(&mut self) -> Parse<&'a Expr<'a>> {
        let keyword = self.keyword()?;
        let body = self.body(keyword)?;
        Ok(self.alloc(body))
    }

    fn definition(&mut self) -> Parse<StatementKind<'a>> {
        let (first, next) = (self.token, self.peek(1));
        if first.kind == Kind::Upper && next.kind == Kind::Equals {
            return Err(self.fail(Habit::TypeDefinition, first.span.to(next.span)));
        }
        let pattern = self.parameter()?;
        if first.kind == Kind::Lower && self.token.kind.starts_term() {
            let last = self.token_at(self.end_of_pattern(self.position) - 1);
            let span = first.span.to(last.span);
            return Err(self.fail_unless_foreign(Habit::FunctionDefinition, span));
        }
        self.expect(Kind::Equals, Expected::Equals)?;
        // Only at the top level may an operator be level with the name.
        let joining = if first.indent == 0 { 0 } else { self.layout.continuation };
        let layout = Layout { joining, ..self.layout };
        let value = self.with_layout(layout, |parser| parser.body(first))?;
        Ok(StatementKind::Definition(self.alloc(Definition { pattern, annotation: None, value })))
    }

    fn declaration(&mut self) -> Parse<StatementKind<'a>> {
        if self.at(Kind::Upper) {
            return self.type_declaration();
        }
        let pattern = self.parameter()?;
        if self.at(Kind::ColonEquals) {
            return Err(self.fail(Habit::ColonEquals, self.token.span));
        }
        self.expect(Kind::Colon, Expected::Colon)?;
        let annotation = self.annotation()?;
        if self.at(Kind::Equals) {
            return Err(self.fail(Habit::InlineAnnotation, self.token.span));
        }
        let (pattern, annotation) = (self.alloc(pattern), self.alloc(annotation));
        Ok(StatementKind::Annotation { pattern, annotation })
    }

    fn type_declaration(&mut self) -> Parse<StatementKind<'a>> {
        if self.at_ability() {
            return Err(self.not_a_definition());
        }
        let name = self.ident();
        let parameters = self.type_parameters();
        let opaque = self.eat(Kind::ColonEquals);
        if !opaque {
            self.expect(Kind::Colon, Expected::Colon)?;
        }
        let Annotation { body, constraints } = self.annotation()?;
        let implements = if opaque { self.implements()? } else { &[] };
        let declaration =
            TypeDeclaration { name, parameters, body, constraints, opaque, implements };
        Ok(StatementKind::Type(self.alloc(declaration)))
    }

    /// Skips the broken statement that began at `start`, and gives one that defines what it
    /// seems to have meant to.
    #[cold]
    pub(super) fn recover_statement(&mut self, start: usize, is_top_level: bool) -> Statement<'a> {
        if is_top_level && self.position == start {
            self.advance();
        }
        self.skip_statement(start);
        while is_top_level && self.token.is_paired_closer() {
            self.advance();
            self.skip_statement(self.position - 1);
        }
        let value = self.error_expr(start);
        let kind = self.salvage(start, value, is_top_level);
        Statement { kind: kind.unwrap_or(StatementKind::Expr(self.alloc(value))), span: value.span }
    }

    fn salvage(
        &self,
        start: usize,
        value: Expr<'a>,
        is_top_level: bool,
    ) -> Option<StatementKind<'a>> {
        let head = self.after_foreign_keywords(start);
        let end = self.end_of_pattern(head).min(self.position);
        let (first, sign) = (self.token_at(head), self.token_at(end).kind);
        let name = Ident { text: self.text_of(first), span: first.span };
        let is_declaration = matches!(sign, Kind::Colon | Kind::ColonEquals);
        let has_equals = (end..self.position).any(|at| self.token_at(at).kind == Kind::Equals);
        let bound = match first.kind {
            Kind::Upper if self.text_of(self.token_at(head + 1)) == "implements" => {
                return Some(self.salvage_members(head, value));
            }
            Kind::Upper
                if is_declaration || head > start || (sign == Kind::Equals && end == head + 1) =>
            {
                return Some(self.salvage_type(name, head + 1..end, sign == Kind::ColonEquals));
            }
            Kind::Lower if sign == Kind::Colon && end == start + 1 && !has_equals => {
                let pattern = Pattern { kind: PatternKind::Name(name.text), span: name.span };
                let body = Type { kind: TypeKind::Error, span: value.span };
                let annotation = self.alloc(Annotation { body, constraints: &[] });
                return Some(StatementKind::Annotation {
                    pattern: self.alloc(pattern),
                    annotation,
                });
            }
            Kind::Import => {
                let word = (head..self.position).find(|&at| self.token_at(at).kind == Kind::As)?;
                word + 1..(word + 2).min(self.position)
            }
            Kind::Lower if is_top_level || head > start || is_declaration => head..head + 1,
            Kind::Lower if matches!(sign, Kind::Equals | Kind::BackArrow) => head..head + 1,
            _ if matches!(sign, Kind::Equals | Kind::BackArrow) => head..end,
            _ if has_equals && (sign == Kind::Comma || first.kind.opens().is_some()) => {
                head..(head..).find(|&at| self.token_at(at).kind == Kind::Equals)?
            }
            _ => return None,
        };
        let pattern = match (first.kind, sign, end - start) {
            (Kind::Lower, Kind::Equals, 1) => {
                Pattern { kind: PatternKind::Name(name.text), span: name.span }
            }
            _ => self.error_pattern(bound),
        };
        Some(StatementKind::Definition(self.alloc(Definition { pattern, annotation: None, value })))
    }

    /// The position of the name in `let mut name` or `pub fn name`, or else `start`.
    fn after_foreign_keywords(&self, start: usize) -> usize {
        let is_keyword = |position: usize| {
            let (word, next) = (self.text_of(self.token_at(position)), self.token_at(position + 1));
            let defines = matches!(
                foreign_keyword(word),
                Some(Habit::Let | Habit::FunctionDefinition | Habit::TypeDefinition)
            );
            (defines || matches!(word, "mut" | "rec" | "alias"))
                && next.kind.starts_term()
                && !next.starts_line()
        };
        (start..self.position).find(|&position| !is_keyword(position)).unwrap_or(start)
    }

    fn salvage_type(
        &self,
        name: Ident<'a>,
        parameters: std::ops::Range<usize>,
        opaque: bool,
    ) -> StatementKind<'a> {
        let tokens = parameters.map(|position| self.token_at(position));
        let variables = tokens.take_while(|token| token.kind == Kind::Lower);
        let parameters: Vec<_> =
            variables.map(|token| Ident { text: "_", span: token.span }).collect();
        let parameters = self.slice(&parameters);
        let body = Type { kind: TypeKind::Error, span: self.span_from(name.span) };
        let (constraints, implements) = (&[][..], &[][..]);
        let declaration =
            TypeDeclaration { name, parameters, body, constraints, opaque, implements };
        StatementKind::Type(self.alloc(declaration))
    }

    /// A definition of the members of the ability that is declared at `head`.
    fn salvage_members(&self, head: usize, value: Expr<'a>) -> StatementKind<'a> {
        let members = (head + 2..self.position).filter_map(|position| {
            let token = self.token_at(position);
            let leads = token.starts_line() || position == head + 2;
            (leads && token.kind == Kind::Lower && self.token_at(position + 1).kind == Kind::Colon)
                .then(|| Ident { text: self.text_of(token), span: token.span })
        });
        let kind = PatternKind::Error(self.slice(&members.collect::<Vec<_>>()));
        let pattern = Pattern { kind, span: self.token_at(head).span };
        StatementKind::Definition(self.alloc(Definition { pattern, annotation: None, value }))
    }
}

/// The statement that `expr` is when it stands alone: `dbg(x)` drops its value, whatever that is.
fn expression_statement<'a>(expr: &'a Expr<'a>) -> StatementKind<'a> {
    match expr.kind {
        ExprKind::Call { callee: Expr { kind: ExprKind::Dbg, .. }, arguments: [value], .. } => {
            StatementKind::Dbg(value)
        }
        _ => StatementKind::Expr(expr),
    }
}
