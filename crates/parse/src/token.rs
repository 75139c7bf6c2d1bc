//! Tokens, which carry what the layout rules need to know about their lines.

use whittle_base::Span;

use crate::Bracket;
use crate::tree::BinaryOperator;

/// The [`Token::link`] of a bracket that has no partner.
pub(crate) const UNPAIRED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub span: Span,
    /// For a bracket, its partner's position. For other kinds, what their own comments say.
    pub link: u32,
    /// The indentation of the line that the token is on.
    pub indent: u16,
    pub kind: Kind,
    pub gap: Gap,
}

/// What separates a token from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `name` or `name!`.
    Lower,
    /// `Name`.
    Upper,
    /// `_` or `_name`.
    Underscore,
    /// `Module.name`.
    QualifiedLower,
    /// `Module.Name`.
    QualifiedUpper,
    /// `@Name`.
    Opaque,
    /// `.name`.
    DotLower,
    /// `.Name` or `.Module.Name`, as after a package's prefix.
    DotUpper,
    /// `.0`.
    DotNumber,
    Number,
    /// The link is the code point.
    Character,
    /// A string without interpolation, or a piece of one with. The link indexes the texts.
    Text,
    /// The quotes that open a string with interpolation. The link is the closing ones' position.
    OpenTemplate,
    CloseTemplate,
    /// The `${` or `$(` in a template.
    OpenInterpolation,
    CloseInterpolation,
    OpenRound,
    OpenSquare,
    OpenCurly,
    CloseRound,
    CloseSquare,
    CloseCurly,
    /// An infix operator. `-`, `*` and `?` have other uses too.
    Operator(BinaryOperator),
    Ampersand,
    Arrow,
    BackArrow,
    Backslash,
    Bang,
    Bar,
    Colon,
    ColonEquals,
    Comma,
    Dot,
    DotDot,
    Equals,
    FatArrow,
    As,
    Crash,
    Dbg,
    Else,
    Expect,
    If,
    Import,
    Is,
    Return,
    Then,
    When,
    /// A keyword of the let syntax only, like the next three.
    Let,
    In,
    Match,
    With,
    /// Text that is no token. The link indexes the faults.
    Invalid,
    /// The last token, which counts as the start of an unindented line.
    End,
}

impl Token {
    pub(crate) fn starts_line(self) -> bool {
        self.gap == Gap::Line
    }

    /// Whether nothing separates it from the token before.
    pub(crate) fn touches(self) -> bool {
        self.gap == Gap::None
    }

    /// Whether it is not the first on its line, or its line is indented by at least `indent`.
    pub(crate) fn reaches(self, indent: u16) -> bool {
        !self.starts_line() || self.indent >= indent
    }

    /// The position of the token that closes it, if it opens something that is closed.
    pub(crate) fn closed_at(self) -> Option<usize> {
        let opens = self.kind.opens().is_some() || self.kind == Kind::OpenTemplate;
        (opens && self.link != UNPAIRED).then_some(self.link as usize)
    }

    /// Whether it closes something that is open.
    pub(crate) fn is_paired_closer(self) -> bool {
        self.kind == Kind::CloseInterpolation
            || (self.kind.closes().is_some() && self.link != UNPAIRED)
    }
}

impl Kind {
    pub(crate) const MINUS: Self = Self::Operator(BinaryOperator::Subtract);
    pub(crate) const STAR: Self = Self::Operator(BinaryOperator::Multiply);
    pub(crate) const QUESTION: Self = Self::Operator(BinaryOperator::MapError);
    pub(crate) const DOUBLE_QUESTION: Self = Self::Operator(BinaryOperator::Default);

    pub(crate) fn opens(self) -> Option<Bracket> {
        match self {
            Self::OpenRound => Some(Bracket::Round),
            Self::OpenSquare => Some(Bracket::Square),
            Self::OpenCurly => Some(Bracket::Curly),
            _ => None,
        }
    }

    pub(crate) fn closes(self) -> Option<Bracket> {
        match self {
            Self::CloseRound => Some(Bracket::Round),
            Self::CloseSquare => Some(Bracket::Square),
            Self::CloseCurly => Some(Bracket::Curly),
            _ => None,
        }
    }

    /// Whether it is a name, a literal or an opening bracket: what patterns and expressions share.
    pub(crate) fn starts_term(self) -> bool {
        matches!(
            self,
            Self::Lower
                | Self::Upper
                | Self::Underscore
                | Self::QualifiedLower
                | Self::QualifiedUpper
                | Self::Opaque
                | Self::Number
                | Self::Character
                | Self::Text
                | Self::OpenTemplate
                | Self::OpenRound
                | Self::OpenSquare
                | Self::OpenCurly
        )
    }

    /// Whether it can only carry on something that began before it.
    pub(crate) fn only_continues(self) -> bool {
        match self {
            Self::Operator(operator) => operator != BinaryOperator::Subtract,
            Self::Then | Self::Else | Self::Is | Self::Comma | Self::Arrow | Self::FatArrow => true,
            _ => self.closes().is_some(),
        }
    }
}

/// The kind of a word that starts with a small letter.
#[inline]
pub(crate) fn word_kind(word: &[u8]) -> Kind {
    match word {
        b"and" => Kind::Operator(BinaryOperator::And),
        b"as" => Kind::As,
        b"crash" => Kind::Crash,
        b"dbg" => Kind::Dbg,
        b"else" => Kind::Else,
        b"expect" => Kind::Expect,
        b"if" => Kind::If,
        b"import" => Kind::Import,
        b"is" => Kind::Is,
        b"or" => Kind::Operator(BinaryOperator::Or),
        b"return" => Kind::Return,
        b"then" => Kind::Then,
        b"when" => Kind::When,
        _ => Kind::Lower,
    }
}

/// The kind of such a word in the let syntax.
pub(crate) fn let_word_kind(word: &[u8]) -> Kind {
    match word {
        b"as" => Kind::As,
        b"in" => Kind::In,
        b"let" => Kind::Let,
        b"match" => Kind::Match,
        b"with" => Kind::With,
        _ => Kind::Lower,
    }
}
