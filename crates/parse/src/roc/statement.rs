//! Single statements: definitions, annotations, types, imports and expressions.

use super::Shape;
use crate::parser::{Failed, Layout, Nodes, Parse, Parser};
use crate::token::{Kind, Token};
use crate::tree::{
    AbilityDeclaration, AbilityMember, Annotation, Definition, Expr, ExprKind, Statement,
    StatementKind, TypeDeclaration,
};
use crate::{Expected, Habit, ProblemKind};

impl<'a> Parser<'a, '_> {
    pub(super) fn top_level_statement(&mut self) -> Parse<Statement<'a>> {
        let is_declaration = matches!(self.shape(), Shape::Definition | Shape::Declaration)
            || self.ability_members(self.position).is_some();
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
        if !self.starts_expr() || matches!(next.kind, Kind::Equals | Kind::Colon) {
            let expected =
                if next.kind == Kind::Colon { Expected::Name } else { Expected::Expression };
            return self.unexpected_start(expected);
        }
        // The outdented result of the block above has been reported as missing from it.
        let is_result = self.problems.last().is_some_and(|last| {
            last.kind == ProblemKind::MissingResult && last.span.end == self.previous().span.end
        });
        if is_result {
            return Failed;
        }
        let is_call = next.kind == Kind::OpenRound && next.touches();
        if matches!(first.kind, Kind::Lower | Kind::Upper) && !is_call && !next.starts_line() {
            if self.advance().kind == Kind::Lower {
                return self.unexpected(Expected::Equals);
            }
            self.type_parameters();
            return self.unexpected(Expected::Word(":"));
        }
        let end = (self.position + 1..).find(|&at| self.token_at(at).starts_line());
        let last = self.token_at(end.unwrap_or_default() - 1);
        self.fail(ProblemKind::TopLevelExpression, first.span.to(last.span))
    }

    /// The position after the `Name implements` that stands at `start`, if one does.
    pub(super) fn ability_members(&self, start: usize) -> Option<usize> {
        let first = self.token_at(start);
        if first.kind != Kind::Upper {
            return None;
        }
        let is_word = |&position: &usize| {
            let token = self.token_at(position);
            token.kind == Kind::Lower && token.reaches(first.indent + 1)
        };
        let mut words = (start + 1..).take_while(is_word);
        let members = words.find(|&position| self.ident_at(position).text == "implements")? + 1;
        // In a block, it may be a tag whose payload is a value called `implements`.
        (first.indent == 0 || self.token_at(members + 1).kind == Kind::Colon && is_word(&members))
            .then_some(members)
    }

    /// Reads a statement, and checks that nothing is left of its lines.
    pub(crate) fn statement(&mut self) -> Parse<Statement<'a>> {
        let first = self.token;
        let kind = match (first.kind, self.shape()) {
            (Kind::Import, _) => self.with_layout(Layout::under(first), Self::import)?,
            (Kind::Expect, _) => StatementKind::Expect(self.keyword_and_body()?),
            (Kind::Dbg, _) if !self.peek(1).touches() => {
                StatementKind::Dbg(self.keyword_and_body()?)
            }
            (Kind::Upper, _) if self.ability_members(self.position).is_some() => {
                self.with_layout(Layout::under(first), Self::ability_declaration)?
            }
            (_, Shape::Definition) => self.definition()?,
            (_, Shape::Declaration) => self.with_layout(Layout::under(first), Self::declaration)?,
            (_, Shape::Branch | Shape::Other) => {
                let expr = self.expr()?;
                expression_statement(self.alloc(expr))
            }
        };
        let may_end_block = match kind {
            StatementKind::Expr(_) => true,
            StatementKind::Dbg(_) | StatementKind::Expect(_) => first.indent > 0,
            StatementKind::Definition(_)
            | StatementKind::Annotation { .. }
            | StatementKind::Type(_)
            | StatementKind::Ability(_)
            | StatementKind::Import(_)
            | StatementKind::Ingest(_) => false,
        };
        self.end_statement(may_end_block)?;
        Ok(Statement { kind, span: self.span_from(first.span) })
    }

    /// Checks what follows a statement. One that `may_end_block` leaves more to what is around.
    fn end_statement(&mut self, may_end_block: bool) -> Parse<()> {
        if self.at(Kind::Bar) && self.text_of(self.previous()) == "with" {
            return Err(self.fail_unless_foreign(Habit::Match, self.token.span));
        }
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
        if first.kind == Kind::Upper && next.kind == Kind::Equals && self.at_type_equation() {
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
        let value = self.with_layout(layout, |parser| parser.right_side(first))?;
        Ok(StatementKind::Definition(self.alloc(Definition { pattern, annotation: None, value })))
    }

    /// Whether what follows the `Name =` at the cursor looks like a type, and is no value that the
    /// tag `Name` could match.
    fn at_type_equation(&self) -> bool {
        let value = self.peek(2);
        match value.kind {
            Kind::OpenSquare | Kind::OpenCurly | Kind::QualifiedUpper | Kind::Bar => true,
            Kind::Upper => self.text_of(value) != self.text_of(self.token),
            _ => false,
        }
    }

    /// Reads what follows the `=` of the definition that began at `first`. One expression may
    /// start a line at any column.
    fn right_side(&mut self, first: Token) -> Parse<Expr<'a>> {
        let is_outside = !self.token.reaches(first.indent + 1)
            && self.starts_expr()
            && self.shape() == Shape::Other;
        if is_outside {
            self.with_layout(Layout::under(first), Self::expr)
        } else {
            self.body(first)
        }
    }

    fn declaration(&mut self) -> Parse<StatementKind<'a>> {
        if self.at(Kind::Upper) && !self.at_annotated_tag() {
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

    /// Whether the declaration at the cursor, such as `Id n : [Id U8]`, is no alias but the
    /// annotation of a tag pattern: one that starts the next statement, a definition.
    fn at_annotated_tag(&self) -> bool {
        let mut next = self.end_of_pattern(self.position);
        if self.token_at(next).kind != Kind::Colon {
            return false;
        }
        while self.token_at(next).reaches(self.layout.continuation) {
            next = self.position_after(next);
        }
        self.text_of(self.token_at(next)) == self.text_of(self.token)
            && self.shape_at(next) == Shape::Definition
    }

    fn ability_declaration(&mut self) -> Parse<StatementKind<'a>> {
        let name = self.ident();
        let parameters = self.type_parameters();
        self.expect_word("implements")?;
        let mut members = Nodes::new();
        while members.is_empty() || (self.token.starts_line() && self.continues()) {
            let layout = Layout::under(self.token);
            let name = self.name(&[Kind::Lower], Expected::Member)?;
            self.expect(Kind::Colon, Expected::MemberType)?;
            let annotation = self.with_layout(layout, Self::annotation)?;
            members.push(AbilityMember { name, annotation });
        }
        let declaration = AbilityDeclaration { name, parameters, members: self.slice(&members) };
        Ok(StatementKind::Ability(self.alloc(declaration)))
    }

    fn type_declaration(&mut self) -> Parse<StatementKind<'a>> {
        let name = self.ident();
        let parameters = self.type_parameters();
        let opaque = self.eat(Kind::ColonEquals);
        if !opaque {
            self.expect(Kind::Colon, Expected::Colon)?;
        }
        let Annotation { body, constraints, .. } = self.annotation()?;
        let implements = if opaque { self.implements()? } else { &[] };
        let declaration =
            TypeDeclaration { name, parameters, body, constraints, opaque, implements };
        Ok(StatementKind::Type(self.alloc(declaration)))
    }
}

/// The statement that `expr` is when it stands alone: `dbg(x)` drops its value, whatever that is.
fn expression_statement<'a>(expr: &'a Expr<'a>) -> StatementKind<'a> {
    if let ExprKind::Call { callee: Expr { kind: ExprKind::Dbg, .. }, arguments: [value], .. } =
        expr.kind
    {
        StatementKind::Dbg(value)
    } else {
        StatementKind::Expr(expr)
    }
}
