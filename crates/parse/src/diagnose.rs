//! Chooses the problem to report where the grammar fails.
//!
//! In `if ready { go }` the grammar only knows that `then` is missing. The tokens nearby show a
//! habit from another language, which makes for a better message. None of this runs on valid code.

use std::ops::Range;

use whittle_base::Span;

use crate::parser::{Failed, Parser};
use crate::token::{Kind, Token, UNPAIRED, word_kind};
use crate::tree::BinaryOperator;
use crate::{Bracket, Expected, Found, Habit, Problem, ProblemKind};

/// How many tokens before a failure are searched for its cause.
const LOOK_BACK: usize = 48;

impl Parser<'_, '_> {
    /// Reports that the current token is not what the grammar needs.
    #[cold]
    pub(crate) fn unexpected(&mut self, expected: Expected) -> Failed {
        let is_absent = self.token.starts_line() && !self.continues() || self.at(Kind::End);
        self.diagnose(expected, is_absent)
    }

    /// Reports the current token, which starts a statement, a branch or an item, wherever it is.
    #[cold]
    pub(crate) fn unexpected_start(&mut self, expected: Expected) -> Failed {
        self.diagnose(expected, self.at(Kind::End))
    }

    /// Reports that the line before the cursor ends too soon, or else the current token.
    #[cold]
    pub(crate) fn missing(&mut self, expected: Expected) -> Failed {
        self.diagnose(expected, self.token.starts_line())
    }

    /// Reports that the condition at position `start` has no `then` or `is`. The lines below it
    /// have been read as arguments, so the word is missing where the first of them begins.
    #[cold]
    pub(crate) fn missing_after_condition(&mut self, start: usize, expected: Expected) -> Failed {
        let below = self.positions(start..self.position).skip(1).find(|&position| {
            let token = self.token_at(position);
            token.starts_line() && !token.kind.only_continues()
        });
        let Some(below) = below else { return self.missing(expected) };
        let kind = ProblemKind::Unexpected { expected, found: Found::EndOfLine };
        self.fail(kind, self.token_at(below - 1).span)
    }

    /// Reports a likely cause of the failure, or else that `expected` is not there. If `is_absent`,
    /// the current token belongs to something else, and the fault is at the end of the line before.
    fn diagnose(&mut self, expected: Expected, is_absent: bool) -> Failed {
        let cause = self.foreign_word(is_absent).or_else(|| match is_absent {
            true => self.cause_before(expected),
            false => self.cause_here(expected).or_else(|| self.cause_before(expected)),
        });
        let problem = cause.unwrap_or_else(|| {
            let (found, token) = match self.token.kind {
                Kind::End => (Found::EndOfFile, self.previous()),
                _ if is_absent => (Found::EndOfLine, self.previous()),
                Kind::Text | Kind::OpenTemplate => (Found::String, self.token),
                _ => (Found::Token(self.text_of(self.token).into()), self.token),
            };
            Problem::new(ProblemKind::Unexpected { expected, found }, token.span)
        });
        self.fail(problem.kind, problem.span)
    }

    /// Reports `kind`, unless another language's keyword nearby explains the failure better.
    #[cold]
    pub(crate) fn fail_unless_foreign(
        &mut self,
        kind: impl Into<ProblemKind>,
        span: Span,
    ) -> Failed {
        let problem = self.foreign_word(self.token.starts_line());
        let problem = problem.unwrap_or_else(|| Problem::new(kind, span));
        self.fail(problem.kind, problem.span)
    }

    /// Reports that the partner of `opener` is not at the cursor, where its contents have ended.
    #[cold]
    pub(crate) fn unclosed(&mut self, opener: Token) -> Failed {
        let bracket = opener.kind.opens().unwrap_or(Bracket::Round);
        if self.token.kind.closes().is_some() && self.token.link == UNPAIRED {
            let kind = ProblemKind::Mismatched { bracket, opening: opener.span };
            return self.fail(kind, self.token.span);
        }
        self.fail(ProblemKind::Unclosed { bracket, end: self.previous().span }, opener.span)
    }

    /// Reports what follows an item inside `opener`, which is neither a comma nor its partner.
    #[cold]
    pub(crate) fn after_item(&mut self, opener: Token) -> Failed {
        let bracket = opener.kind.opens().unwrap_or(Bracket::Round);
        let (previous, token) = (self.previous(), self.token);
        let is_over =
            token.starts_line() || token.kind.only_continues() || token.is_paired_closer();
        if opener.closed_at().is_none() && is_over {
            return self.unclosed(opener);
        }
        let follows_field = bracket == Bracket::Curly && previous.kind == Kind::Lower;
        let is_first = self.token_at(self.position.saturating_sub(2)).span == opener.span;
        match token.kind {
            Kind::Colon if follows_field => self.fail(ProblemKind::MissingComma, previous.span),
            Kind::Equals if follows_field && self.holds_statements(opener) => {
                self.fail(Habit::Braces, opener.span)
            }
            Kind::Equals if follows_field => self.fail(Habit::EqualsInRecord, token.span),
            Kind::Bar | Kind::DotLower if follows_field && is_first && self.is_update(opener) => {
                self.fail(Habit::RecordUpdate, previous.span.to(token.span))
            }
            _ if follows_field && self.at_word("with") => {
                self.fail(Habit::RecordUpdate, token.span)
            }
            _ if follows_field && is_first && !token.starts_line() => {
                let is_field = token.kind.starts_term() && !token.touches();
                match is_field || token.kind == Kind::Invalid {
                    true => self.unexpected_start(Expected::Colon),
                    false => self.fail(Habit::Braces, opener.span),
                }
            }
            kind if kind.starts_term() => self.fail(ProblemKind::MissingComma, token.span),
            _ => self.unexpected_start(Expected::CommaOrClosing(bracket)),
        }
    }

    /// The positions in `range`, without what its brackets enclose.
    fn positions(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&position| Some(self.position_after(position)))
            .take_while(move |&position| position < range.end)
    }

    /// The tokens from the cursor on that stand directly inside `opener`.
    fn rest_inside(&self, opener: Token) -> impl Iterator<Item = Token> {
        let end = opener.closed_at().unwrap_or(self.position);
        self.positions(self.position..end).map(|position| self.token_at(position))
    }

    /// Whether a line starts inside `opener` with no comma before it.
    fn holds_statements(&self, opener: Token) -> bool {
        let mut pairs = self.rest_inside(opener).zip(self.rest_inside(opener).skip(1));
        pairs.any(|(last, next)| {
            next.starts_line() && last.kind != Kind::Comma && next.kind != Kind::Comma
        })
    }

    /// Whether the braces at `opener` look like another language's record update.
    fn is_update(&self, opener: Token) -> bool {
        self.rest_inside(opener).any(|token| matches!(token.kind, Kind::Ampersand | Kind::Bar))
    }

    /// The positions on the line that has failed, last first, up to the cursor.
    fn line_behind(&self, is_absent: bool) -> impl Iterator<Item = usize> {
        let end = self.position + usize::from(!is_absent);
        let mut has_started = false;
        (0..end).rev().take(LOOK_BACK).take_while(move |&position| {
            !std::mem::replace(&mut has_started, self.token_at(position).starts_line())
        })
    }

    /// Another language's keyword, standing on the failed line as it would in that language.
    fn foreign_word(&self, is_absent: bool) -> Option<Problem> {
        let found = self.line_behind(is_absent).filter_map(|position| {
            let (word, next) = (self.token_at(position), self.token_at(position + 1));
            let habit = foreign_keyword(self.text_of(word)).filter(|_| word.kind == Kind::Lower)?;
            let before = self.token_at(position.saturating_sub(1)).kind;
            let leads = word.starts_line()
                || matches!(before, Kind::Equals | Kind::Bar | Kind::Arrow)
                || habit == Habit::Lambda;
            let has_operand = next.kind.starts_term() && !next.starts_line() && !next.touches();
            (leads && has_operand).then(|| Problem::new(habit, word.span))
        });
        found.last()
    }

    /// A cause that the current token shows.
    fn cause_here(&self, expected: Expected) -> Option<Problem> {
        let (previous, token, next) = (self.previous(), self.token, self.peek(1));
        let text = self.text_of(token);
        let wants_value = matches!(expected, Expected::Expression | Expected::Operand(_));
        let wants_name = matches!(expected, Expected::Name | Expected::FieldName)
            || (expected == Expected::Pattern && next.kind == Kind::Bar)
            || next.kind == Kind::Equals;
        let kind: ProblemKind = match token.kind {
            Kind::Invalid => return Some(self.lexed.faults[token.link as usize].clone()),
            kind if token.link == UNPAIRED && kind.closes().is_some() => {
                ProblemKind::Unopened(kind.closes()?)
            }
            _ if wants_name
                && word_kind(text.as_bytes()) == token.kind
                && token.kind != Kind::Lower =>
            {
                ProblemKind::ReservedWord(text.into())
            }
            Kind::Operator(BinaryOperator::DivideTruncating) if wants_value => {
                Habit::Comment.into()
            }
            Kind::Operator(BinaryOperator::Or) if wants_value && text == "||" => {
                Habit::NoParameters.into()
            }
            Kind::Operator(BinaryOperator::Less)
                if previous.kind == Kind::Upper && token.touches() =>
            {
                Habit::AngleBrackets.into()
            }
            Kind::Operator(operator) if token.starts_line() && expected == Expected::Expression => {
                ProblemKind::DanglingOperator(operator)
            }
            Kind::Arrow | Kind::FatArrow if wants_value && previous.kind == Kind::Bar => {
                Habit::ArrowAfterBars.into()
            }
            Kind::Arrow if expected == Expected::ClosingBar && self.line_starts_with(Kind::Bar) => {
                Habit::Match.into()
            }
            Kind::FatArrow if expected == Expected::BranchArrow => Habit::FatArrow.into(),
            Kind::Arrow | Kind::FatArrow if is_end_of_value(expected) => Habit::Lambda.into(),
            Kind::FatArrow if expected == Expected::LambdaArrow => Habit::Lambda.into(),
            Kind::Equals if matches!(expected, Expected::Then | Expected::BranchArrow) => {
                let has_condition = self.line_has(Kind::If) || expected == Expected::Then;
                has_condition.then_some(Habit::EqualsInCondition)?.into()
            }
            Kind::Equals if self.line_has(Kind::Expect) => Habit::EqualsInCondition.into(),
            Kind::Equals if previous.kind == Kind::DotLower => Habit::Assignment.into(),
            Kind::Colon if self.line_has(Kind::QUESTION) => Habit::Ternary.into(),
            Kind::BackArrow if !token.touches() => Habit::Backpassing.into(),
            Kind::DotDot if is_end_of_value(expected) => Habit::Range.into(),
            Kind::DotDot if wants_value || wants_name => Habit::Spread.into(),
            _ => return None,
        };
        Some(Problem::new(kind, token.span))
    }

    /// A cause in what was read last: braces that were taken for a record.
    fn cause_before(&self, expected: Expected) -> Option<Problem> {
        let previous = self.previous();
        let is_braced = previous.kind == Kind::CloseCurly && previous.link != UNPAIRED;
        (is_braced && expected == Expected::Then)
            .then(|| Problem::new(Habit::Braces, self.token_at(previous.link as usize).span))
    }

    fn line_starts_with(&self, kind: Kind) -> bool {
        self.line_behind(false).last().is_some_and(|position| self.token_at(position).kind == kind)
    }

    fn line_has(&self, kind: Kind) -> bool {
        self.line_behind(false).any(|position| self.token_at(position).kind == kind)
    }
}

fn is_end_of_value(expected: Expected) -> bool {
    matches!(expected, Expected::EndOfLine | Expected::CommaOrClosing(_))
}

/// The habit that `word` shows, if it is a keyword elsewhere.
pub(crate) fn foreign_keyword(word: &str) -> Option<Habit> {
    Some(match word {
        "let" | "var" | "val" | "const" => Habit::Let,
        "def" | "fn" | "fun" | "func" | "function" | "pub" => Habit::FunctionDefinition,
        "type" | "enum" | "struct" | "class" | "data" => Habit::TypeDefinition,
        "match" | "case" | "switch" => Habit::Match,
        "elif" | "elsif" | "elseif" => Habit::ElseIf,
        "for" | "while" => Habit::Loop,
        "from" | "use" => Habit::Import,
        "lambda" => Habit::Lambda,
        _ => return None,
    })
}
