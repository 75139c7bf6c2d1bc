//! The smallest expressions: names, literals, and whatever brackets or bars enclose.

use super::Shape;
use super::expr::TermOrder;
use crate::parser::{Failed, Layout, Nodes, Parse, Parser};
use crate::token::{Kind, Token};
use crate::tree::{Expr, ExprKind, FieldValue, Member, StringPart};
use crate::{Bracket, Expected, Habit, ProblemKind};

impl<'a> Parser<'a, '_> {
    pub(super) fn term(&mut self) -> Parse<Expr<'a>> {
        let first = self.token;
        let kind = match first.kind {
            Kind::Lower | Kind::Underscore => match self.ident().text {
                "try" => ExprKind::Try,
                name => ExprKind::Variable(name),
            },
            Kind::QualifiedLower => {
                let path = self.path();
                ExprKind::Qualified { module: path.module.unwrap_or_default(), name: path.name }
            }
            Kind::Upper => ExprKind::Tag(self.ident().text),
            Kind::Opaque => ExprKind::Opaque(&self.ident().text[1..]),
            Kind::Number | Kind::Character | Kind::MINUS => ExprKind::Number(self.number()?),
            Kind::Text => ExprKind::Text(self.plain_string()?),
            Kind::OpenTemplate => ExprKind::Interpolation(self.template()?),
            Kind::OpenSquare => ExprKind::List(self.bracketed(Self::item)?),
            Kind::OpenRound => self.parenthesized()?,
            Kind::OpenCurly => self.record()?,
            Kind::DotLower | Kind::DotNumber => ExprKind::Accessor(self.member()),
            Kind::Ampersand if self.starts_expr() => {
                self.advance();
                ExprKind::Updater(self.ident().text)
            }
            Kind::Crash | Kind::Dbg if self.peek(1).kind != Kind::Equals => {
                if self.advance().kind == Kind::Crash { ExprKind::Crash } else { ExprKind::Dbg }
            }
            Kind::QualifiedUpper => {
                let kind = ProblemKind::QualifiedTag(self.text_of(first).into());
                return Err(self.fail(kind, first.span));
            }
            _ => return Err(self.unexpected_start(Expected::Expression)),
        };
        Ok(Expr { kind, span: self.span_from(first.span) })
    }

    /// Reads `.field` or `.0`. A position too large to count is one that no tuple has.
    pub(super) fn member(&mut self) -> Member<'a> {
        let is_field = self.at(Kind::DotLower);
        let text = &self.ident().text[1..];
        if is_field {
            Member::Field(text)
        } else {
            Member::Element(text.parse().unwrap_or(u32::MAX))
        }
    }

    /// Reads an argument or a list's item. It is a block only if it starts with a definition, so
    /// that a forgotten comma does not make a statement of the item before.
    pub(super) fn item(&mut self) -> Parse<Expr<'a>> {
        if self.token.starts_line() && self.at_definition() { self.block(0) } else { self.expr() }
    }

    fn at_definition(&mut self) -> bool {
        match self.shape() {
            Shape::Definition => true,
            Shape::Declaration => !self.peek(1).touches(),
            Shape::Branch | Shape::Other => self.at(Kind::Expect),
        }
    }

    fn parenthesized(&mut self) -> Parse<ExprKind<'a>> {
        let opener = self.token;
        let element = |parser: &mut Self| {
            // Only a closed bracket bounds the look along the line.
            let is_block = parser.token.starts_line()
                || (opener.closed_at().is_some() && parser.shape() == Shape::Definition);
            if is_block { parser.block(0) } else { parser.expr() }
        };
        match self.bracketed(element)? {
            [] => Err(self.unit(opener)),
            [inner] => Ok(ExprKind::Parenthesized(inner)),
            elements => Ok(ExprKind::Tuple(elements)),
        }
    }

    /// Reports the `()` that has just been read.
    pub(super) fn unit(&mut self, opener: Token) -> Failed {
        let is_parameters = matches!(self.token.kind, Kind::Arrow | Kind::FatArrow);
        let habit = if is_parameters { Habit::NoParameters } else { Habit::Unit };
        self.fail(habit, self.span_from(opener.span))
    }

    fn record(&mut self) -> Parse<ExprKind<'a>> {
        let opener = self.advance();
        let sign = self.peek(1).kind;
        let has_head = matches!(self.token.kind, Kind::Lower | Kind::QualifiedLower)
            && matches!(sign, Kind::Ampersand | Kind::BackArrow);
        if !has_head {
            let is_block = self.starts_expr() && !self.at(Kind::Lower) && sign != Kind::Colon;
            if is_block && opener.closed_at().is_some() {
                return Err(self.fail_unless_foreign(Habit::Braces, opener.span));
            }
            return Ok(ExprKind::Record(
                self.items(opener, |parser| parser.field(&[Kind::Lower]))?,
            ));
        }
        let head = self.term()?;
        let head = self.alloc(head);
        self.advance();
        if sign == Kind::Ampersand {
            let fields = self.items(opener, |parser| parser.field(&[Kind::Lower]))?;
            return Ok(ExprKind::Update { record: head, fields });
        }
        let fields = self.items(opener, |parser| parser.field(&[Kind::Lower, Kind::Underscore]))?;
        Ok(ExprKind::Builder { combiner: head, fields })
    }

    pub(super) fn field(&mut self, name_kinds: &[Kind]) -> Parse<FieldValue<'a>> {
        let first = self.token;
        if !name_kinds.contains(&first.kind) {
            return Err(self.unexpected_start(Expected::FieldName));
        }
        let name = self.ident();
        let value = if !self.eat(Kind::Colon) {
            Expr { kind: ExprKind::Variable(name.text), span: name.span }
        } else if self.token.starts_line() && self.continues() {
            self.block(first.indent + 1)?
        } else {
            self.expr()?
        };
        Ok(FieldValue { name, value })
    }

    fn template(&mut self) -> Parse<&'a [StringPart<'a>]> {
        self.advance();
        let mut parts = Nodes::new();
        while !self.eat(Kind::CloseTemplate) {
            if self.at(Kind::Text) {
                parts.push(StringPart::Text(self.plain_string()?));
                continue;
            }
            let is_curly = self.ident().text.ends_with('{');
            parts.push(StringPart::Value(self.expr()?));
            let bracket = if is_curly { Bracket::Curly } else { Bracket::Round };
            self.expect(Kind::CloseInterpolation, Expected::Closing(bracket))?;
        }
        Ok(self.slice(&parts))
    }

    pub(super) fn lambda(&mut self, order: TermOrder) -> Parse<Expr<'a>> {
        let opener = self.advance();
        let mut parameters = Nodes::new();
        loop {
            if !self.token.reaches(opener.indent.max(1)) {
                return Err(self.missing(Expected::Pattern));
            }
            parameters.push(self.parameter()?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        let (closer, expected) = match opener.kind {
            Kind::Bar => (Kind::Bar, Expected::ClosingBar),
            _ => (Kind::Arrow, Expected::LambdaArrow),
        };
        if !self.eat(closer) {
            return Err(self.missing(expected));
        }
        // A trailing lambda leaves an operator that is level with its line to the pipeline.
        let joining = match order {
            TermOrder::Leading => self.layout.joining,
            TermOrder::Trailing => opener.indent + 1,
        };
        let layout = Layout { joining, ..self.layout };
        let body = self.with_layout(layout, |parser| parser.body(opener))?;
        let kind = ExprKind::Lambda { parameters: self.slice(&parameters), body: self.alloc(body) };
        Ok(Expr { kind, span: opener.span.to(body.span) })
    }

    pub(super) fn return_expr(&mut self) -> Parse<Expr<'a>> {
        let keyword = self.keyword()?;
        let value = self.body(keyword)?;
        Ok(Expr { kind: ExprKind::Return(self.alloc(value)), span: keyword.span.to(value.span) })
    }

    /// Passes the keyword at the cursor, unless it stands where a name would.
    pub(super) fn keyword(&mut self) -> Parse<Token> {
        if matches!(self.peek(1).kind, Kind::Equals | Kind::Colon) {
            return Err(self.unexpected_start(Expected::Name));
        }
        Ok(self.advance())
    }
}
