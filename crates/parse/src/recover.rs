//! Carrying on after a mistake, so that each mistake gets one message.
//!
//! ```text
//! area = |shape|
//!     width = shape.width +* 2
//!     width * shape.height
//! ```
//!
//! The failure at `*` unwinds to the innermost statement or branch. The rest of that is skipped,
//! by layout, and its value becomes an error node. It still defines `width`, and the node lists
//! `shape`, so later stages find no unknown name and no unused one.
//!
//! Recovery never moves the cursor back, so no text is parsed twice.

use std::ops::Range;

use whittle_base::Span;

use crate::parser::{Failed, Nodes, Parse, Parser};
use crate::roc::Shape;
use crate::token::{Kind, Token};
use crate::tree::{Branch, Expr, ExprKind, Ident, Pattern, PatternKind};
use crate::{MAX_PROBLEMS, Problem, ProblemKind};

/// What keeps one mistake from causing more messages, or unbounded work.
#[derive(Default)]
pub(crate) struct Recovery {
    /// Where the last skip ended. A failure right there is the skip's doing, and is not reported.
    skipped_to: Option<usize>,
    /// How many error nodes the current top-level definition has been given.
    repairs: usize,
}

impl Recovery {
    /// Starts a statement or branch, whose mistakes are its own.
    pub(crate) fn begin(&mut self) {
        self.skipped_to = None;
    }

    /// Starts a top-level definition, which has a budget of repairs to itself.
    pub(crate) fn begin_definition(&mut self) {
        *self = Self::default();
    }

    /// Makes failures unwind to the top level.
    pub(crate) fn abandon_definition(&mut self) {
        self.repairs = MAX_PROBLEMS;
    }

    /// Asks to make an error node inside a definition. Each reads all the text that it stands for,
    /// and they can nest, so their number is bounded.
    pub(crate) fn permit_repair(&mut self) -> Parse<()> {
        self.repairs += 1;
        if self.repairs <= MAX_PROBLEMS { Ok(()) } else { Err(Failed) }
    }
}

/// What stands before the arrow of a branch.
#[derive(Clone, Copy)]
pub(crate) struct BranchHead<'a> {
    pub(crate) pattern: Pattern<'a>,
    pub(crate) guard: Option<&'a Expr<'a>>,
}

impl<'a> BranchHead<'a> {
    pub(crate) fn with_body(self, body: Expr<'a>) -> Branch<'a> {
        Branch { pattern: self.pattern, guard: self.guard, body }
    }
}

impl<'a> Parser<'a, '_> {
    /// Records a mistake that the parser can read past.
    #[cold]
    pub(crate) fn report(&mut self, kind: impl Into<ProblemKind>, span: Span) {
        if self.recovery.skipped_to != Some(self.position) {
            self.problems.push(Problem::new(kind, span));
        }
    }

    /// Records a mistake that ends the current statement or branch.
    #[cold]
    pub(crate) fn fail(&mut self, kind: impl Into<ProblemKind>, span: Span) -> Failed {
        self.report(kind, span);
        Failed
    }

    /// Skips the rest of the construct that began at `start`: up to the first token, outside its
    /// brackets and not before the cursor, that `ends` it or closes a bracket around it.
    pub(crate) fn skip_until(&mut self, start: usize, mut ends: impl FnMut(&Self, usize) -> bool) {
        let mut position = start;
        loop {
            let token = self.token_at(position);
            let is_end = position > start && ends(self, position);
            let is_outside = token.kind == Kind::End || token.is_paired_closer();
            if position >= self.position && (is_end || is_outside) {
                break;
            }
            position = self.position_after(position);
        }
        self.move_to(position);
        self.recovery.skipped_to = Some(self.position);
    }

    /// Skips the rest of the statement that began at `start`.
    pub(crate) fn skip_statement(&mut self, start: usize) {
        let level = self.token_at(start).indent;
        self.skip_until(start, |parser, position| {
            let token = parser.token_at(position);
            let carries_on = || {
                token.kind.only_continues()
                    || token.kind == Kind::Bar
                    || matches!(parser.text_of(token), "elif" | "elsif" | "elseif" | "end" | "in")
                    || parser.shape_at(position) == Shape::Branch
            };
            token.starts_line() && (token.indent < level || token.indent == level && !carries_on())
        });
    }

    /// Skips the broken branch that began at `start`, and adds what stands for it to `branches`.
    ///
    /// If its `head` was read, that stays, with an error node for a body, so that it still takes its
    /// values from later branches. The skipped text may hold other branches, so one with an error
    /// node for a pattern follows, and the match is not checked.
    #[cold]
    pub(crate) fn skip_branch(
        &mut self,
        start: usize,
        head: Option<BranchHead<'a>>,
        branches: &mut Nodes<Branch<'a>>,
        ends: impl FnMut(&Self, usize) -> bool,
    ) -> Parse<()> {
        self.recovery.permit_repair()?;
        self.skip_until(start, ends);
        let mut body = self.error_expr(start);
        if let Some(head) = head {
            branches.push(head.with_body(body));
            body.kind = ExprKind::Error(&[]);
        }
        branches.push(Branch { pattern: self.error_pattern(start..start), guard: None, body });
        Ok(())
    }

    /// An error node for the tokens from `start` to the cursor.
    pub(crate) fn error_expr(&self, start: usize) -> Expr<'a> {
        let kind = ExprKind::Error(self.names_in(start..self.position));
        Expr { kind, span: self.span_from(self.token_at(start).span) }
    }

    /// An error node for the tokens at `positions`, which binds the names among them.
    pub(crate) fn error_pattern(&self, positions: Range<usize>) -> Pattern<'a> {
        let first = self.token_at(positions.start).span;
        let last = self.token_at(positions.end.saturating_sub(1).max(positions.start)).span;
        Pattern { kind: PatternKind::Error(self.names_in(positions)), span: first.to(last) }
    }

    fn names_in(&self, positions: Range<usize>) -> &'a [Ident<'a>] {
        let mut names = Nodes::new();
        for &token in self.lexed.tokens.get(positions).unwrap_or_default() {
            match token.kind {
                Kind::Lower => names.push(Ident { text: self.text_of(token), span: token.span }),
                Kind::Invalid => names.extend(self.words_in(token)),
                _ => {}
            }
        }
        self.slice(&names)
    }

    /// The words in a broken string, which may be names in interpolations or after a lost quote.
    fn words_in(&self, token: Token) -> impl Iterator<Item = Ident<'a>> {
        let words =
            self.text_of(token).split(|next: char| !next.is_alphanumeric() && !"_!".contains(next));
        let names = words.filter(|word| word.starts_with(char::is_lowercase));
        names.map(move |text| Ident { text, span: token.span })
    }
}
