//! Patterns.
//!
//! `as` binds loosest, but reaches back no further than the previous `as`: `A | B as x | C as x`
//! is read as `((A | B) as x) | (C as x)`.

use whittle_base::Span;

use crate::parser::{Nodes, Parse, Parser};
use crate::token::Kind;
use crate::tree::{FieldPattern, Pattern, PatternKind};
use crate::{Expected, Habit, ProblemKind};

/// What may follow `as`.
const BINDERS: &[Kind] = &[Kind::Lower, Kind::Underscore];

impl<'a> Parser<'a, '_> {
    /// Reads a pattern that may have alternatives.
    pub(crate) fn pattern(&mut self) -> Parse<Pattern<'a>> {
        let first = self.applied_pattern()?;
        if !matches!(self.token.kind, Kind::Bar | Kind::As) {
            return Ok(first);
        }
        let mut alternatives = Nodes::from_slice(&[first]);
        // The alternatives before this one end in an `as`, which no later one reaches past.
        let mut named = 0;
        loop {
            if self.at(Kind::As) {
                let unnamed = self.any_of(&alternatives[named..]);
                alternatives.truncate(named);
                alternatives.push(self.as_suffix(unnamed)?);
                named += 1;
            }
            let level = self.layout.continuation.saturating_sub(1);
            if !(self.token.reaches(level) && self.eat(Kind::Bar)) {
                return Ok(self.any_of(&alternatives));
            }
            if !self.token.reaches(level) {
                return Err(self.missing(Expected::Pattern));
            }
            alternatives.push(self.applied_pattern()?);
        }
    }

    /// Reads a pattern that has alternatives only inside brackets, since a bar may follow it.
    pub(super) fn parameter(&mut self) -> Parse<Pattern<'a>> {
        let pattern = self.applied_pattern()?;
        if self.at(Kind::As) { self.as_suffix(pattern) } else { Ok(pattern) }
    }

    /// The or-pattern of `alternatives`, or the only one.
    fn any_of(&self, alternatives: &[Pattern<'a>]) -> Pattern<'a> {
        match alternatives {
            [first, .., last] => Pattern {
                kind: PatternKind::Or(self.slice(alternatives)),
                span: first.span.to(last.span),
            },
            _ => alternatives[0],
        }
    }

    fn as_suffix(&mut self, pattern: Pattern<'a>) -> Parse<Pattern<'a>> {
        self.advance();
        let name = self.name(BINDERS, Expected::Name)?;
        let kind = PatternKind::As { pattern: self.alloc(pattern), name };
        Ok(Pattern { kind, span: pattern.span.to(name.span) })
    }

    /// Reads a pattern in which a tag may take payloads by spaces.
    fn applied_pattern(&mut self) -> Parse<Pattern<'a>> {
        let next = self.peek(1);
        let has_parentheses = next.kind == Kind::OpenRound && next.touches();
        if !matches!(self.token.kind, Kind::Upper | Kind::Opaque) || has_parentheses {
            return self.pattern_term();
        }
        let head = self.position;
        self.advance();
        let mut payloads = Nodes::new();
        while (self.token.kind.starts_term() || self.at_negative_number()) && self.continues() {
            payloads.push(self.pattern_term()?);
        }
        self.constructor(head, self.slice(&payloads))
    }

    /// The pattern for the tag or opaque type at `head`, whose payloads have just been read.
    fn constructor(&mut self, head: usize, payloads: &'a [Pattern<'a>]) -> Parse<Pattern<'a>> {
        let head = self.token_at(head);
        let (name, span) = (self.text_of(head), self.span_from(head.span));
        let kind = match (head.kind, payloads) {
            (Kind::Upper, _) => PatternKind::Tag { name, payloads },
            (_, [pattern]) => PatternKind::Opaque { name: &name[1..], pattern },
            _ => return Err(self.fail(ProblemKind::OpaquePayloads, span)),
        };
        Ok(Pattern { kind, span })
    }

    pub(super) fn pattern_term(&mut self) -> Parse<Pattern<'a>> {
        let first = self.token;
        let kind = match first.kind {
            Kind::Lower => PatternKind::Name(self.ident().text),
            Kind::Underscore => PatternKind::Wildcard(self.ident().text),
            Kind::Upper | Kind::Opaque => {
                let head = self.position;
                self.advance();
                let has_payloads = self.at(Kind::OpenRound) && self.token.touches();
                let payloads = if has_payloads { self.patterns(Self::pattern)? } else { &[] };
                return self.constructor(head, payloads);
            }
            Kind::Number | Kind::Character => PatternKind::Number(self.number()?),
            Kind::MINUS if self.at_negative_number() => PatternKind::Number(self.number()?),
            Kind::Text | Kind::OpenTemplate => PatternKind::Text(self.plain_string()?),
            Kind::OpenRound => match self.patterns(Self::pattern)? {
                [] => return Err(self.unit(first)),
                [inner] => return Ok(*inner),
                elements => PatternKind::Tuple(elements),
            },
            Kind::OpenSquare => {
                let mut rest = None;
                PatternKind::List(self.patterns(|parser| parser.list_item(&mut rest))?)
            }
            Kind::OpenCurly => PatternKind::Record(self.patterns(Self::field_pattern)?),
            Kind::QualifiedLower => {
                let kind = ProblemKind::QualifiedPattern(self.text_of(first).into());
                return Err(self.fail(kind, first.span));
            }
            Kind::QualifiedUpper => {
                let kind = ProblemKind::QualifiedTag(self.text_of(first).into());
                return Err(self.fail(kind, first.span));
            }
            _ => return Err(self.unexpected_start(Expected::Pattern)),
        };
        Ok(Pattern { kind, span: self.span_from(first.span) })
    }

    /// Reads the parts of a pattern, in brackets.
    fn patterns<T: Copy>(&mut self, part: impl FnMut(&mut Self) -> Parse<T>) -> Parse<&'a [T]> {
        self.nested(|parser| parser.bracketed(part))
    }

    /// Reads an item of a list pattern, in which `rest` is the place of the `..` so far.
    fn list_item(&mut self, rest: &mut Option<Span>) -> Parse<Pattern<'a>> {
        if !self.at(Kind::DotDot) {
            return self.pattern();
        }
        let dots = self.advance().span;
        if let Some(first) = rest.replace(dots) {
            return Err(self.fail(ProblemKind::SecondRest { first }, dots));
        }
        if self.at(Kind::Lower) {
            return Err(self.fail(Habit::RestName, dots.to(self.token.span)));
        }
        let name =
            if self.eat(Kind::As) { Some(self.name(BINDERS, Expected::Name)?) } else { None };
        Ok(Pattern { kind: PatternKind::Rest(name), span: self.span_from(dots) })
    }

    fn field_pattern(&mut self) -> Parse<FieldPattern<'a>> {
        let name = self.field_name()?;
        let pattern = match self.eat(Kind::Colon) {
            true => self.pattern()?,
            false => Pattern { kind: PatternKind::Name(name.text), span: name.span },
        };
        let mut default = None;
        if matches!(self.token.kind, Kind::DOUBLE_QUESTION | Kind::QUESTION) {
            if !matches!(pattern.kind, PatternKind::Name(_) | PatternKind::Wildcard(_)) {
                return Err(self.fail(ProblemKind::PatternWithDefault, pattern.span));
            }
            self.advance();
            let value = self.expr()?;
            default = Some(self.alloc(value));
        }
        Ok(FieldPattern { name, pattern, default })
    }
}
