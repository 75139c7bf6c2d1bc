//! The cursor over tokens that both grammars drive: layout, brackets and the depth of the tree.
//!
//! The parsers descend recursively and never go back. Where the first token does not decide, as
//! between `{ a } = b` and `{ a }`, they look along the line, stepping over brackets by their
//! links. A function that fails has reported why, and leaves the cursor at the mistake for
//! [recovery](crate::recover) to start from.

use bumpalo::Bump;
use smallvec::SmallVec;
use whittle_base::{Span, ensure_stack};

use crate::lex::Lexed;
use crate::number::read_number;
use crate::recover::Recovery;
use crate::roc::Shape;
use crate::token::{Kind, Token};
use crate::tree::{Ident, Number, NumberForm, Path};
use crate::{Expected, LiteralProblem, MAX_DEPTH, Problem, ProblemKind};

/// The sign that a mistake has been reported.
#[derive(Clone, Copy)]
pub(crate) struct Failed;

pub(crate) type Parse<T> = Result<T, Failed>;

/// Nodes on their way to the arena.
pub(crate) type Nodes<T> = SmallVec<[T; 4]>;

/// Which later lines belong to the construct that is being read.
///
/// ```text
/// total =
///     List.map    # `continuation` is 5 and `joining` is 1
///         items   # deep enough to be an argument
///         double
///     |> List.sum # too shallow for that, but an operator joins
/// ```
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The least indentation of a line that may start with anything.
    pub continuation: u16,
    /// The least indentation of a line that starts with an operator, `then`, `else` or `is`.
    pub joining: u16,
}

impl Layout {
    /// Every line belongs.
    pub(crate) const FREE: Self = Self { continuation: 0, joining: 0 };

    /// The lines deeper than that of `first` belong.
    pub(crate) fn under(first: Token) -> Self {
        Self { continuation: first.indent + 1, joining: first.indent + 1 }
    }
}

/// A parser whose tree borrows the text and the arena for `'a`, and which reads tokens for `'t`.
pub(crate) struct Parser<'a, 't> {
    pub arena: &'a Bump,
    pub text: &'a str,
    pub lexed: &'t Lexed<'a>,
    /// The current token, and its position.
    pub token: Token,
    pub position: usize,
    pub layout: Layout,
    pub problems: Vec<Problem>,
    pub recovery: Recovery,
    /// The last answer of [`Self::shape`], by position. Every construct that ends there asks again.
    pub last_shape: Option<(usize, Shape)>,
    /// How many nodes are open around the cursor.
    depth: u32,
    /// The depth of the deepest node in the innermost chain.
    deepest: u32,
}

impl<'a, 't> Parser<'a, 't> {
    pub(crate) fn new(arena: &'a Bump, text: &'a str, lexed: &'t Lexed<'a>) -> Self {
        Self {
            arena,
            text,
            lexed,
            token: lexed.tokens[0],
            position: 0,
            layout: Layout::FREE,
            problems: Vec::new(),
            recovery: Recovery::default(),
            last_shape: None,
            depth: 0,
            deepest: 0,
        }
    }

    /// The token at `position`, or the `End` past that.
    #[inline]
    pub(crate) fn token_at(&self, position: usize) -> Token {
        let tokens = &self.lexed.tokens;
        tokens[position.min(tokens.len() - 1)]
    }

    #[inline]
    pub(crate) fn peek(&self, ahead: usize) -> Token {
        self.token_at(self.position + ahead)
    }

    #[inline]
    pub(crate) fn previous(&self) -> Token {
        self.lexed.tokens[self.position.saturating_sub(1)]
    }

    /// The position after the token at `position`, and after all that it encloses.
    #[inline]
    pub(crate) fn position_after(&self, position: usize) -> usize {
        self.token_at(position).closed_at().unwrap_or(position) + 1
    }

    #[inline]
    pub(crate) fn move_to(&mut self, position: usize) {
        self.position = position.min(self.lexed.tokens.len() - 1);
        self.token = self.lexed.tokens[self.position];
    }

    /// Passes the current token, and gives it.
    #[inline]
    pub(crate) fn advance(&mut self) -> Token {
        let token = self.token;
        self.move_to(self.position + 1);
        token
    }

    #[inline]
    pub(crate) fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// Whether the current token is a word that is special only in some places.
    pub(crate) fn at_word(&self, word: &str) -> bool {
        self.at(Kind::Lower) && self.text_of(self.token) == word
    }

    /// Whether the current token belongs to the construct that is being read.
    #[inline]
    pub(crate) fn continues(&self) -> bool {
        self.token.reaches(self.layout.continuation)
    }

    #[inline]
    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    /// Passes `word`, if it is next and belongs to the construct that is being read.
    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        self.continues() && self.at_word(word) && self.eat(Kind::Lower)
    }

    pub(crate) fn expect_word(&mut self, word: &'static str) -> Parse<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.unexpected(Expected::Word(word))) }
    }

    pub(crate) fn expect(&mut self, kind: Kind, expected: Expected) -> Parse<Token> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    /// Reads a token of one of `kinds` that belongs to the construct that is being read.
    pub(crate) fn name(&mut self, kinds: &[Kind], expected: Expected) -> Parse<Ident<'a>> {
        if !kinds.contains(&self.token.kind) || !self.continues() {
            return Err(self.unexpected(expected));
        }
        Ok(self.ident())
    }

    /// Reads the current token as a name.
    #[inline]
    pub(crate) fn ident(&mut self) -> Ident<'a> {
        let token = self.advance();
        Ident { text: self.text_of(token), span: token.span }
    }

    /// The token at `position`, as a name.
    pub(crate) fn ident_at(&self, position: usize) -> Ident<'a> {
        let token = self.token_at(position);
        Ident { text: self.text_of(token), span: token.span }
    }

    /// Reads the current token as a name that may be qualified.
    pub(crate) fn path(&mut self) -> Path<'a> {
        let Ident { text, span } = self.ident();
        match text.bytes().rposition(|byte| byte == b'.') {
            Some(dot) => Path { module: Some(&text[..dot]), name: &text[dot + 1..], span },
            None => Path { module: None, name: text, span },
        }
    }

    /// Whether the current token is a minus sign on a number.
    pub(crate) fn at_negative_number(&self) -> bool {
        self.at(Kind::MINUS) && self.peek(1).kind == Kind::Number && self.peek(1).touches()
    }

    /// Reads a number with its sign, or a character.
    pub(crate) fn number(&mut self) -> Parse<&'a Number> {
        let negative = self.eat(Kind::MINUS);
        let number = if self.at(Kind::Character) {
            let digits = Some(self.token.link.into());
            Number { negative, digits, exponent: 0, form: NumberForm::Character, suffix: None }
        } else {
            read_number(self.text_of(self.token), negative)
                .map_err(|problem| self.fail(problem, self.token.span))?
        };
        self.advance();
        Ok(self.alloc(number))
    }

    /// Reads a string without interpolation.
    pub(crate) fn plain_string(&mut self) -> Parse<&'a str> {
        if self.at(Kind::OpenTemplate) {
            let span = self.token.span.to(self.token_at(self.token.link as usize).span);
            return Err(self.fail(LiteralProblem::NeedsPlainString, span));
        }
        let token = self.expect(Kind::Text, Expected::String)?;
        Ok(self.lexed.texts[token.link as usize])
    }

    #[inline]
    pub(crate) fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.span.range()]
    }

    /// The place from the start of `first` to the end of the last token that was passed.
    #[inline]
    pub(crate) fn span_from(&self, first: Span) -> Span {
        Span::new(first.start, self.previous().span.end.max(first.start))
    }

    #[inline]
    pub(crate) fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    #[inline]
    pub(crate) fn slice<T: Copy>(&self, nodes: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(nodes)
    }

    #[inline]
    pub(crate) fn with_layout<T>(
        &mut self,
        layout: Layout,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.layout, layout);
        let result = read(self);
        self.layout = outer;
        result
    }

    /// Reads a node one level down. Every recursion of the grammars passes through here.
    #[inline]
    pub(crate) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth == MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let result = ensure_stack(|| read(self));
        self.deepest = self.deepest.max(outer);
        self.depth -= 1;
        result
    }

    /// Counts a new parent over all that the innermost [`nested`](Self::nested) call has read, as
    /// each `+` in `a + b + c` is. Such a chain deepens the tree without any recursion here.
    #[inline]
    pub(crate) fn lengthen_chain(&mut self) -> Parse<()> {
        if self.deepest >= MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.deepest += 1;
        Ok(())
    }

    /// Reads the opening bracket at the cursor, items with commas between, and the closing one.
    pub(crate) fn bracketed<T: Copy>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<&'a [T]> {
        let opener = self.advance();
        self.items(opener, item)
    }

    /// Reads items up to the partner of `opener`, and that too.
    pub(crate) fn items<T: Copy>(
        &mut self,
        opener: Token,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<&'a [T]> {
        let closer = opener.closed_at();
        let mut items = Nodes::new();
        while Some(self.position) != closer {
            let is_outside = !self.token.reaches(opener.indent + 1);
            if closer.is_none() && (is_outside || self.token.kind.closes().is_some()) {
                return Err(self.unclosed(opener));
            }
            let layout = Layout { joining: 0, ..Layout::under(self.token) };
            items.push(self.with_layout(layout, &mut item)?);
            if !self.eat(Kind::Comma) && Some(self.position) != closer {
                return Err(self.after_item(opener));
            }
        }
        self.advance();
        Ok(self.slice(&items))
    }

    #[cold]
    fn too_deep(&mut self) -> Failed {
        self.recovery.abandon_definition();
        let span = if self.at(Kind::End) { self.previous().span } else { self.token.span };
        self.fail(ProblemKind::TooDeep, span)
    }
}
