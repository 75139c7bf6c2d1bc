//! What the caller knows about a file that its tree does not say.

use whittle_parse::Syntax;

/// How to read a file.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Whose module it is.
    pub kind: ModuleKind,
    /// The syntax that the tree came from. A `let` sees only earlier names, and may hide them.
    pub syntax: Syntax,
    /// The module's dotted name, by which it may qualify its own values and types.
    pub name: Option<&'a str>,
    /// Whether every `import shorthand.Name` is an [`ImportKind::Package`](crate::ImportKind), for
    /// the caller to look up. By default only the built-in platform has a shorthand.
    pub keeps_shorthands: bool,
    /// Whether `main!` is handed to the built-in platform's host, as it is by default.
    pub hosts_main: bool,
    /// For an interactive session, how many of the statements each entry has, in order. An entry
    /// sees only the earlier ones and may hide their names. If the last ends in an expression, the
    /// module starts there.
    pub entries: Option<&'a [usize]>,
}

impl<'a> Options<'a> {
    /// The options for a module that has no name.
    pub fn new(kind: ModuleKind, syntax: Syntax) -> Self {
        Self { kind, syntax, name: None, keeps_shorthands: false, hosts_main: true, entries: None }
    }

    /// The same options, for a module called `name`.
    pub fn named(self, name: &'a str) -> Self {
        Self { name: Some(name), ..self }
    }
}

/// A user's module in Roc's syntax.
impl Default for Options<'_> {
    fn default() -> Self {
        Self::new(ModuleKind::User, Syntax::Roc)
    }
}

/// Whose a module is.
///
/// The compiler's own modules may name `Primitive`, declare primitives by an annotation alone, and
/// declare the built-in abilities. They may be cut down to what a program needs, so their headers
/// may list names that are gone, and nothing at their top level counts as unused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModuleKind {
    /// The user's.
    User,
    /// Part of the standard library.
    Library,
    /// Part of the built-in platform, where `import Name` means another such module.
    Platform,
}
