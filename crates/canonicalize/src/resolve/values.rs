//! Binding and reading the names of values.

use whittle_base::{Name, Span};
use whittle_parse::Syntax;
use whittle_parse::tree::Ident;

use super::order::StatementId;
use super::scope::ValueMeaning;
use super::{Resolver, position};
use crate::{Binder, BinderId, Expr, ExternalId, NameKind, ProblemKind, UnusedKind};

/// What the walk knows of a binder.
#[derive(Clone, Copy)]
pub(super) struct BinderState {
    /// How it is bound, for as long as nothing has read it.
    pub(super) unused: Option<UnusedKind>,
    /// The statement that defines it, if one does.
    pub(super) definition: Option<StatementId>,
    pub(super) access: Access,
    /// Whether the pattern being resolved has bound it, in the alternative that it is in. It is
    /// set again while the defaults of that pattern are resolved, which must not read it.
    pub(super) matched: bool,
    /// Whether it is defined as a function, which a failed `expect` does not show.
    pub(super) is_function: bool,
    pub(super) role: Role,
}

/// What a binder is to its module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Ordinary,
    /// A member of an ability.
    Member,
    /// A parameter of the module.
    Parameter,
}

/// Whether a binder can be read.
#[derive(Clone, Copy)]
pub(super) enum Access {
    Readable,
    /// The alternative of an or-pattern at this place does not bind it.
    MissingFrom(Span),
    /// A mistake that has been reported leaves its meaning in doubt.
    Poisoned,
}

impl Resolver<'_> {
    pub(super) fn state(&mut self, binder: BinderId) -> &mut BinderState {
        &mut self.binders[position(binder)]
    }

    fn new_binder(&mut self, binder: Binder, unused: Option<UnusedKind>, span: Span) -> BinderId {
        let access = Access::Readable;
        self.binders.push(BinderState {
            unused,
            definition: None,
            access,
            matched: false,
            is_function: false,
            role: Role::Ordinary,
        });
        self.module.add_binder(binder, span)
    }

    /// A binder for a desugaring. It is in no scope, so it clashes with nothing.
    pub(super) fn synthetic(&mut self, name: &str, span: Span) -> BinderId {
        let name = self.intern(name);
        self.new_binder(Binder { name, synthetic: true }, None, span)
    }

    /// A binder that the user has named, but that is in no scope.
    pub(super) fn unscoped(&mut self, name: Name, span: Span) -> BinderId {
        self.new_binder(Binder { name, synthetic: false }, None, span)
    }

    /// Brings a top-level name into scope that is never called unused.
    pub(super) fn bind_used(&mut self, Ident { text, span }: Ident<'_>) -> BinderId {
        let name = self.intern(text);
        let binder = self.bind(name, UnusedKind::Definition, span);
        self.state(binder).unused = None;
        binder
    }

    /// Brings a new binder into scope.
    pub(super) fn bind(&mut self, name: Name, kind: UnusedKind, span: Span) -> BinderId {
        let binder = self.new_binder(Binder { name, synthetic: false }, Some(kind), span);
        if self.enter_value(name, ValueMeaning::Binder(binder), span) {
            self.state(binder).unused = None;
            // In `count = count + 1`, either meaning of the read would bring more errors.
            if kind == UnusedKind::Definition {
                self.state(binder).access = Access::Poisoned;
            }
        }
        binder
    }

    /// Gives `name` a meaning, and says whether that clashes with the one it had.
    pub(super) fn enter_value(&mut self, name: Name, meaning: ValueMeaning, span: Span) -> bool {
        let Some(hidden) = self.scopes.values.insert(name, meaning) else { return false };
        let other = match hidden {
            _ if self.options.syntax == Syntax::Let => return false,
            ValueMeaning::Unknown => return false,
            ValueMeaning::Binder(binder) => self.module.spans.binder(binder),
            ValueMeaning::Imported(imported) => self.imports.span(imported),
        };
        if other.start < self.entry_start {
            return false;
        }
        self.mark_used(hidden);
        self.report_duplicate(NameKind::Value, name, span, other);
        true
    }

    pub(super) fn report_duplicate(&mut self, kind: NameKind, name: Name, span: Span, other: Span) {
        self.report(ProblemKind::DuplicateName { kind, name: self.spelling(name), other }, span);
    }

    /// Resolves a read of an unqualified name.
    pub(super) fn read(&mut self, text: &str, span: Span) -> Expr {
        self.has_effect |= text.ends_with('!');
        let name = self.intern(text);
        match self.scopes.values.get(name) {
            Some(ValueMeaning::Binder(binder)) => self.read_binder(binder, span),
            Some(ValueMeaning::Imported(imported)) => {
                let external = self.imports.read(imported);
                self.read_external(external)
            }
            Some(ValueMeaning::Unknown) => Expr::Error,
            None if text.starts_with('_') => {
                self.report_expr(ProblemKind::IgnoredName { name: text.to_owned() }, span)
            }
            None => {
                self.report_unknown(NameKind::Value, text, span);
                Expr::Error
            }
        }
    }

    /// A read of a value of another module, which needs the arguments of its import.
    pub(super) fn read_external(&mut self, external: ExternalId) -> Expr {
        let arguments = self.module.arguments_of(external);
        if let Some(statement) = arguments.and_then(|binder| self.state(binder).definition) {
            self.dependencies.read(statement, self.in_function);
        }
        Expr::External(external)
    }

    fn read_binder(&mut self, binder: BinderId, span: Span) -> Expr {
        let state = &mut self.binders[position(binder)];
        let from_itself =
            state.definition.is_some_and(|statement| self.dependencies.is_inside(statement));
        // A function that only calls itself is still unused.
        if !(from_itself && state.is_function) {
            state.unused = None;
        }
        let name = self.module.body.binders[binder].name;
        match state.access {
            Access::Poisoned => Expr::Error,
            _ if state.matched => {
                self.report_expr(ProblemKind::SiblingInDefault { name: self.spelling(name) }, span)
            }
            Access::MissingFrom(alternative) => {
                state.access = Access::Poisoned;
                let name = self.spelling(name);
                self.report_expr(ProblemKind::UnboundInAlternative { name, alternative }, span)
            }
            Access::Readable => {
                if let Some(statement) = state.definition {
                    self.dependencies.read(statement, self.in_function);
                }
                Expr::Variable(binder)
            }
        }
    }

    pub(super) fn mark_used(&mut self, meaning: ValueMeaning) {
        match meaning {
            ValueMeaning::Binder(binder) => self.state(binder).unused = None,
            ValueMeaning::Imported(imported) => _ = self.imports.read(imported),
            ValueMeaning::Unknown => {}
        }
    }

    /// Counts the value called `text` as used, if there is one, and returns it.
    pub(super) fn mention(&mut self, text: &str) -> Option<ValueMeaning> {
        let meaning = self.scopes.values.get(self.module.names.get(text)?)?;
        self.mark_used(meaning);
        Some(meaning)
    }

    /// Accounts for an expression that did not parse, and that mentions `names`.
    pub(super) fn unparsed_expr(&mut self, names: &[Ident<'_>]) -> Expr {
        self.incomplete = true;
        self.has_effect = true;
        for name in names {
            self.mention(name.text);
        }
        Expr::Error
    }

    /// Accounts for a pattern that did not parse, and that may have been meant to bind `names`.
    pub(super) fn unparsed_pattern(&mut self, names: &[Ident<'_>]) {
        self.incomplete = true;
        for name in names {
            if self.mention(name.text).is_none() {
                let name = self.intern(name.text);
                self.scopes.values.insert(name, ValueMeaning::Unknown);
            }
        }
    }
}
