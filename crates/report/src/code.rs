//! The kinds of diagnostic.

use std::fmt;

/// Whether a diagnostic stops the program from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program still runs.
    Warning,
    /// The program does not run.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Declares each code once: its variant, its word, its severity and what it means.
macro_rules! codes {
    ($($variant:ident $word:literal $severity:ident $summary:literal,)*) => {
        /// The kind of a diagnostic, which scripts may depend on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The code as users see it, such as `unknown-name`.
            pub fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }

            /// Whether diagnostics with this code are errors or warnings.
            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }

            /// What the code means, in one sentence.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Self::$variant => $summary,)*
                }
            }
        }
    };
}

codes! {
    Encoding "encoding" Error "The file is not text in a known encoding.",
    Syntax "syntax" Error "The text does not follow the grammar.",
    UnknownName "unknown-name" Error "A name is not defined, or not exposed by its module.",
    DuplicateName "duplicate-name" Error "A name is defined twice.",
    DuplicateTag "duplicate-tag" Error "A union type lists a tag twice.",
    CyclicDefinition "cyclic-definition" Error "A value or a type is defined in terms of itself.",
    NumberRange "number-range" Error "A number literal does not fit its type.",
    Import "import" Error "A module or a file cannot be imported.",
    UnboundInAlternative "unbound-in-alternative" Error
        "A branch reads a name that only some of its patterns bind.",
    TypeMismatch "type-mismatch" Error "A value does not have the type that its place needs.",
    NonExhaustive "non-exhaustive" Error "A match has no branch for some values.",
    NoMain "no-main" Error "A file that is run or built defines neither `main` nor `main!`.",
    FailedExpect "failed-expect" Error "An `expect` did not hold, or crashed.",
    Limit "limit" Error "The program is past one of the compiler's limits.",
    Unsupported "unsupported" Error "The program uses a part of Roc that Whittle does not have.",
    Unused "unused" Warning "Something is written that has no effect on the program.",
    EffectName "effect-name" Warning "The `!` of a function's name is missing or needless.",
    EffectInExpect "effect-in-expect" Warning "A top-level `expect` calls an effectful function.",
    RedundantBranch "redundant-branch" Warning "Earlier branches take every value of a branch.",
    UnmatchableBranch "unmatchable-branch" Warning "A branch is for a value that cannot exist.",
    AbsentTag "absent-tag" Warning "A branch is for a tag that the matched call never gives.",
    Ability "ability" Error "An ability is declared, named or implemented wrongly.",
    Repeated "repeated" Warning "An ability, a member or an implementation is given twice.",
    TryInExpect "try-in-expect" Warning "A `?` stands directly in a top-level `expect`.",
}

impl Code {
    /// The code that users know as `word`.
    pub fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.word() == word)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.word())
    }
}
