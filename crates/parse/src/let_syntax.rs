//! The grammar of the let syntax.
//!
//! ```text
//! let x : [A, B] = A in
//! match x with
//! | A -> B
//! | other -> other
//! ```
//!
//! This gives the tree of a Roc file that defines `x`, and `main` as a `when`. Layout matters in
//! one place: a `|` that starts a line left of a match's first `|` ends that match.

use whittle_base::Span;

use crate::lex::column;
use crate::parser::{Nodes, Parse, Parser};
use crate::recover::BranchHead;
use crate::token::{Kind, Token};
use crate::tree::{
    Annotation, Branch, Definition, Expr, ExprKind, File, Pattern, PatternKind, Statement,
    StatementKind, TagType, Type, TypeKind,
};
use crate::{Bracket, Expected};

impl<'a> Parser<'a, '_> {
    pub(crate) fn let_file(&mut self) -> File<'a> {
        let mut statements = Vec::new();
        while self.at(Kind::Let) {
            self.recovery.begin_definition();
            let start = self.position;
            statements.push(self.binding().unwrap_or_else(|_| self.recover_binding(start)));
        }
        let start = self.position;
        let value = self.let_expr().and_then(|value| match self.token.kind {
            Kind::End => Ok(value),
            _ => Err(self.unexpected(Expected::EndOfFile)),
        });
        let value = value.unwrap_or_else(|_| {
            self.move_to(usize::MAX);
            self.error_expr(start)
        });
        let span = Span::new(value.span.start, value.span.start);
        let pattern = Pattern { kind: PatternKind::Name("main"), span };
        let main = self.alloc(Definition { pattern, annotation: None, value });
        statements.push(Statement { kind: StatementKind::Definition(main), span: value.span });
        File { header: None, statements: self.slice(&statements) }
    }

    /// Reads from `let` to `in`.
    fn binding(&mut self) -> Parse<Statement<'a>> {
        let keyword = self.advance();
        let name = self.name(&[Kind::Lower, Kind::Underscore], Expected::Name)?;
        let kind = match name.text.starts_with('_') {
            true => PatternKind::Wildcard(name.text),
            false => PatternKind::Name(name.text),
        };
        let mut annotation = None;
        if self.eat(Kind::Colon) {
            let body = self.closed_union()?;
            annotation = Some(self.alloc(Annotation::new(body, &[])));
        }
        self.expect(Kind::Equals, Expected::Word("="))?;
        let value = self.let_expr()?;
        let span = self.span_from(keyword.span);
        if !self.eat(Kind::In) {
            return Err(self.missing(Expected::Word("in")));
        }
        let definition =
            Definition { pattern: Pattern { kind, span: name.span }, annotation, value };
        Ok(Statement { kind: StatementKind::Definition(self.alloc(definition)), span })
    }

    /// Skips the broken binding that began at `start`, and gives one that defines its name.
    #[cold]
    fn recover_binding(&mut self, start: usize) -> Statement<'a> {
        let level = self.token_at(start).indent;
        let mut open = 0;
        self.skip_until(start, |parser, position| {
            let token = parser.token_at(position);
            let follows_equals = parser.token_at(position - 1).kind == Kind::Equals;
            let is_sibling = !token.reaches(level + 1) && !follows_equals;
            match token.kind {
                Kind::Let | Kind::Match if is_sibling => true,
                _ => closes_let(token, &mut open),
            }
        });
        let pattern = self.error_pattern(start + 1..(start + 2).min(self.position));
        let value = self.error_expr(start);
        if self.eat(Kind::In) {
            self.recovery.begin();
        }
        let definition = self.alloc(Definition { pattern, annotation: None, value });
        Statement { kind: StatementKind::Definition(definition), span: value.span }
    }

    fn let_expr(&mut self) -> Parse<Expr<'a>> {
        self.nested(|parser| {
            let (start, first) = (parser.position, parser.token);
            let kind = match first.kind {
                Kind::Let => {
                    let binding = parser.binding().or_else(|_| {
                        parser.recovery.permit_repair()?;
                        Ok(parser.recover_binding(start))
                    })?;
                    let result = parser.let_expr()?;
                    let statements = parser.slice(&[binding]);
                    ExprKind::Block { statements, result: parser.alloc(result) }
                }
                Kind::Match => parser.match_expr()?,
                Kind::Upper => parser.tag_application()?,
                _ => return parser.atom(),
            };
            Ok(Expr { kind, span: parser.span_from(first.span) })
        })
    }

    fn tag_application(&mut self) -> Parse<ExprKind<'a>> {
        let tag = self.atom()?;
        let mut payloads = Nodes::new();
        while matches!(self.token.kind, Kind::Lower | Kind::Upper | Kind::OpenRound) {
            payloads.push(self.atom()?);
        }
        if payloads.is_empty() {
            return Ok(tag.kind);
        }
        let (callee, arguments) = (self.alloc(tag), self.slice(&payloads));
        Ok(ExprKind::Call { callee, arguments, parenthesized: false })
    }

    fn atom(&mut self) -> Parse<Expr<'a>> {
        let first = self.token;
        let kind = match first.kind {
            Kind::Lower => ExprKind::Variable(self.ident().text),
            Kind::Upper => ExprKind::Tag(self.ident().text),
            Kind::OpenRound => {
                self.advance();
                let inner = self.let_expr()?;
                self.close_parenthesis(first)?;
                ExprKind::Parenthesized(self.alloc(inner))
            }
            _ => return Err(self.unexpected(Expected::Expression)),
        };
        Ok(Expr { kind, span: self.span_from(first.span) })
    }

    fn close_parenthesis(&mut self, opener: Token) -> Parse<Token> {
        match opener.closed_at() {
            Some(closer) if closer == self.position => Ok(self.advance()),
            Some(_) => Err(self.unexpected(Expected::Closing(Bracket::Round))),
            None => Err(self.unclosed(opener)),
        }
    }

    fn match_expr(&mut self) -> Parse<ExprKind<'a>> {
        self.advance();
        let condition = self.let_expr()?;
        if !self.eat(Kind::With) {
            return Err(self.missing(Expected::Word("with")));
        }
        if self.token.kind.starts_term() {
            return Err(self.unexpected(Expected::Word("|")));
        }
        let first = self.token;
        let mut level = first.starts_line().then_some(first.indent);
        let mut branches = Nodes::new();
        while self.at(Kind::Bar) {
            let first_column = || column(self.text, first.span.start as usize);
            if self.token.starts_line()
                && self.token.indent < *level.get_or_insert_with(first_column)
            {
                break;
            }
            self.recovery.begin();
            self.match_branch(&mut branches)?;
        }
        Ok(ExprKind::When { condition: self.alloc(condition), branches: self.slice(&branches) })
    }

    /// Adds a branch to `branches`. One with a mistake is skipped, and comes out with error nodes.
    fn match_branch(&mut self, branches: &mut Nodes<Branch<'a>>) -> Parse<()> {
        let start = self.position;
        let head = self.match_branch_head();
        match head.and_then(|head| Ok(head.with_body(self.let_expr()?))) {
            Ok(branch) => branches.push(branch),
            Err(_) => self.recover_match_branch(start, head.ok(), branches)?,
        }
        Ok(())
    }

    fn match_branch_head(&mut self) -> Parse<BranchHead<'a>> {
        self.advance();
        let pattern = self.pattern()?;
        if !self.eat(Kind::Arrow) {
            return Err(self.missing(Expected::BranchArrow));
        }
        Ok(BranchHead { pattern, guard: None })
    }

    #[cold]
    fn recover_match_branch(
        &mut self,
        start: usize,
        head: Option<BranchHead<'a>>,
        branches: &mut Nodes<Branch<'a>>,
    ) -> Parse<()> {
        let level = self.token_at(start).indent;
        let mut open = 0;
        self.skip_branch(start, head, branches, |parser, position| {
            let token = parser.token_at(position);
            closes_let(token, &mut open) || (token.kind == Kind::Bar && !token.reaches(level + 1))
        })
    }

    fn closed_union(&mut self) -> Parse<Type<'a>> {
        let first = self.token;
        if first.kind != Kind::OpenSquare {
            return Err(self.unexpected(Expected::Word("[")));
        }
        let tags = self.nested(|parser| parser.bracketed(Self::closed_tag))?;
        Ok(Type { kind: TypeKind::Union { tags, rest: None }, span: self.span_from(first.span) })
    }

    fn closed_tag(&mut self) -> Parse<TagType<'a>> {
        if !self.at(Kind::Upper) {
            return Err(self.unexpected_start(Expected::Tag));
        }
        let name = self.ident();
        let mut payloads = Nodes::new();
        while self.at(Kind::OpenSquare) {
            payloads.push(self.closed_union()?);
        }
        Ok(TagType { name, payloads: self.slice(&payloads) })
    }
}

/// Whether `token` is an `in` of none of the `open` lets that have been skipped, which it counts.
fn closes_let(token: Token, open: &mut usize) -> bool {
    match token.kind {
        Kind::Let => *open += 1,
        Kind::In if *open == 0 => return true,
        Kind::In => *open -= 1,
        _ => {}
    }
    false
}
