//! What is kept of a broken statement.
//!
//! `fn area(shape) { ... }` is no Roc, but it plainly means to define `area`. Keeping that name
//! spares its uses a message each. Only the outline of the skipped tokens is consulted.

use std::ops::Range;

use crate::Habit;
use crate::diagnose::foreign_keyword;
use crate::parser::{Nodes, Parser};
use crate::token::Kind;
use crate::tree::{
    AbilityDeclaration, AbilityMember, Annotation, Definition, Expr, Ident, Pattern, PatternKind,
    Statement, StatementKind, Type, TypeDeclaration, TypeKind,
};

/// Where a statement stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    TopLevel,
    Local,
}

/// What a broken statement was meant to be.
enum Intent {
    /// A definition of the name at this position, whose left side has no mistake.
    Value(usize),
    /// A definition of the names at these positions.
    Names(Range<usize>),
    /// An annotation of the name at this position.
    Annotation(usize),
    /// A type, whose name and parameters are at these positions.
    Type(Range<usize>),
    /// An ability, with the positions of its name and of its first member.
    Ability(usize, usize),
    /// Nothing that has a name.
    Expression,
}

impl<'a> Parser<'a, '_> {
    /// Skips the broken statement that began at `start`, and gives one that stands for it.
    #[cold]
    pub(super) fn recover_statement(&mut self, start: usize, nesting: Nesting) -> Statement<'a> {
        self.skip_statement(start);
        while nesting == Nesting::TopLevel && self.token.is_paired_closer() {
            self.advance();
            self.skip_statement(self.position - 1);
        }
        let value = self.error_expr(start);
        let kind = match self.intent(start, nesting) {
            Intent::Value(name) => self.broken_definition(self.name_pattern(name), value),
            Intent::Names(names) => self.broken_definition(self.error_pattern(names), value),
            Intent::Annotation(name) => {
                let body = Type { kind: TypeKind::Error, span: value.span };
                let annotation = self.alloc(Annotation::new(body, &[]));
                let pattern = self.alloc(self.name_pattern(name));
                StatementKind::Annotation { pattern, annotation }
            }
            Intent::Type(head) => StatementKind::Type(self.alloc(self.broken_type(head))),
            Intent::Ability(name, members) => self.broken_ability(name, members),
            Intent::Expression => StatementKind::Expr(self.alloc(value)),
        };
        Statement { kind, span: value.span }
    }

    /// A definition of the parameters of the header that has just been skipped, if it has any.
    pub(super) fn module_parameters(&self) -> Option<Statement<'a>> {
        let braces = self.token_at(1);
        let end = braces.closed_at().filter(|&end| end < self.position)?;
        (braces.kind == Kind::OpenCurly && self.ident_at(0).text == "module").then(|| {
            let kind = self.broken_definition(self.error_pattern(1..end), self.error_expr(end));
            Statement { kind, span: braces.span }
        })
    }

    /// The intent of the tokens from `start` to the cursor.
    fn intent(&self, start: usize, nesting: Nesting) -> Intent {
        let is_top_level = nesting == Nesting::TopLevel;
        let head = self.after_foreign_keywords(start);
        if let Some(members) = self.ability_members(head) {
            return Intent::Ability(head, members);
        }
        let end = self.end_of_pattern(head).min(self.position);
        let (first, sign) = (self.token_at(head).kind, self.token_at(end).kind);
        let find = |kind| (head..self.position).find(|&at| self.token_at(at).kind == kind);
        let (has_keyword, is_one_word) = (head > start, end == start + 1);
        match (first, sign, find(Kind::Equals)) {
            (Kind::Upper, Kind::Colon | Kind::ColonEquals, _) => Intent::Type(head..end),
            // `type Color = ...`, or `Color [Red]`.
            (Kind::Upper, _, equals) if has_keyword || (is_top_level && equals.is_none()) => {
                Intent::Type(head..end)
            }
            (Kind::Upper, Kind::Equals, _) if is_one_word => Intent::Type(head..end),
            (Kind::Lower, Kind::Equals, _) if is_one_word => Intent::Value(head),
            (Kind::Lower, Kind::Colon, None) if is_one_word => Intent::Annotation(head),
            // `import "file" as name`.
            (Kind::Import, ..) => match find(Kind::As) {
                Some(word) => Intent::Names(word..self.position.min(word + 2)),
                None => Intent::Expression,
            },
            // `a, b = pair`.
            (_, Kind::Comma, Some(equals)) => Intent::Names(head..equals),
            // `add a b = ...`, or `fn add(a, b)`.
            (Kind::Lower, ..) if is_top_level || has_keyword => Intent::Names(head..head + 1),
            (Kind::Lower, Kind::Equals | Kind::Colon | Kind::ColonEquals | Kind::BackArrow, _) => {
                Intent::Names(head..head + 1)
            }
            // `Pair(a, b) = ...`.
            (_, Kind::Equals | Kind::BackArrow, _) => Intent::Names(head..end),
            // `(a, b = ...`.
            (.., Some(equals)) if first.opens().is_some() => Intent::Names(head..equals),
            (Kind::Lower, ..) => Intent::Names(head..head + 1),
            _ => Intent::Expression,
        }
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

    fn broken_definition(&self, pattern: Pattern<'a>, value: Expr<'a>) -> StatementKind<'a> {
        StatementKind::Definition(self.alloc(Definition { pattern, annotation: None, value }))
    }

    fn name_pattern(&self, position: usize) -> Pattern<'a> {
        let name = self.ident_at(position);
        Pattern { kind: PatternKind::Name(name.text), span: name.span }
    }

    fn broken_type(&self, head: Range<usize>) -> TypeDeclaration<'a> {
        let name = self.ident_at(head.start);
        let opaque = self.token_at(head.end).kind == Kind::ColonEquals;
        let parameters: Nodes<_> = (head.start + 1..head.end)
            .take_while(|&position| self.token_at(position).kind == Kind::Lower)
            .map(|position| Ident { text: "_", ..self.ident_at(position) })
            .collect();
        TypeDeclaration {
            name,
            parameters: self.slice(&parameters),
            body: Type { kind: TypeKind::Error, span: self.span_from(name.span) },
            constraints: &[],
            opaque,
            implements: &[],
        }
    }

    /// The ability at position `name`, with the members from position `first` on.
    fn broken_ability(&self, name: usize, first: usize) -> StatementKind<'a> {
        let is_member = |&position: &usize| {
            let token = self.token_at(position);
            let is_level = token.starts_line() && token.indent == self.token_at(first).indent;
            (is_level || position == first) && token.kind == Kind::Lower
        };
        let member = |position| {
            let name = self.ident_at(position);
            let body = Type { kind: TypeKind::Error, span: name.span };
            AbilityMember { name, annotation: Annotation::new(body, &[]) }
        };
        let members: Nodes<_> = (first..self.position).filter(is_member).map(member).collect();
        let (name, members) = (self.ident_at(name), self.slice(&members));
        StatementKind::Ability(self.alloc(AbilityDeclaration { name, parameters: &[], members }))
    }
}
