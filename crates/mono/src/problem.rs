//! What can go wrong only once types are concrete.

use rustc_hash::FxHashSet;
use whittle_base::{NumberType, Span};
use whittle_canonicalize::Number;
use whittle_solve::ModuleId;

use crate::input::Site;

/// An error that specialisation found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The module that it is in.
    pub module: ModuleId,
    /// Its place there.
    pub span: Span,
    /// What is wrong.
    pub kind: ProblemKind,
}

/// What is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A literal of a polymorphic definition does not fit the type that a use gives it.
    #[non_exhaustive]
    NumberRange {
        /// The literal.
        literal: Number,
        /// The type that it does not fit.
        target: NumberType,
    },
    /// A file that is embedded as a `Str` is not UTF-8.
    #[non_exhaustive]
    EmbeddedText {
        /// The offset of the first bad byte.
        offset: usize,
    },
    /// The program is past a limit.
    Limit(Limit),
    /// The program needs something that the back end does not have, which is named.
    Unsupported(Box<str>),
    /// A member would have to make a value of a type that nothing decides.
    #[non_exhaustive]
    UndecidedImplementer {
        /// The member.
        member: Box<str>,
    },
    /// A member is used at a type that lacks its ability.
    #[non_exhaustive]
    MissingImplementation {
        /// The member.
        member: Box<str>,
    },
    /// Generic code reaches an implementation at types that its member allows and it does not.
    #[non_exhaustive]
    NarrowImplementation {
        /// The name of the implementation.
        implementation: Box<str>,
    },
}

/// A bound on the work that a program may ask of the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The expressions in the second and later copies of polymorphic definitions.
    Specialisations,
    /// The steps taken to make types concrete.
    TypeSize,
    /// The bytes of one value, without what it keeps on the heap.
    ValueSize,
    /// The size of one decision tree.
    MatchSize,
}

/// The problems found so far. A place gets one message, however many copies of it have a problem.
#[derive(Default)]
pub(crate) struct Problems {
    list: Vec<Problem>,
    reported: FxHashSet<Site>,
    has_clash: bool,
}

impl Problems {
    pub(crate) fn report(&mut self, site: Site, kind: ProblemKind) {
        self.has_clash |= matches!(kind, ProblemKind::NarrowImplementation { .. });
        if self.reported.insert(site) || matches!(kind, ProblemKind::Limit(_)) {
            self.list.push(Problem { module: site.module, span: site.span, kind });
        }
    }

    /// Whether a function has been asked for at a type that it cannot have.
    pub(crate) fn has_clash(&self) -> bool {
        self.has_clash
    }

    /// The bits of a number literal at a type. It is a problem if the literal does not fit.
    pub(crate) fn check_range(&mut self, site: Site, literal: Number, target: NumberType) -> u128 {
        literal.bits(target).unwrap_or_else(|| {
            self.report(site, ProblemKind::NumberRange { literal, target });
            0
        })
    }

    pub(crate) fn finish(self) -> Vec<Problem> {
        self.list
    }
}
