//! One message to the user, before it is printed.

use whittle_base::Span;
use whittle_solve::ModuleId;

use crate::{Code, Fix, Severity, closest};

/// A problem in words, with the places that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The kind of problem.
    pub code: Code,
    /// The headline: one line, with no capital and no full stop.
    pub message: String,
    /// The module that has the problem.
    pub module: ModuleId,
    /// The place of the problem.
    pub primary: Label,
    /// Places that help to explain it.
    pub secondary: Vec<Label>,
    /// Explanations and advice, in whole sentences. A note may have several lines.
    pub notes: Vec<String>,
    /// Changes that each remove the error and bring no other. The notes show them too.
    pub fixes: Vec<Fix>,
}

/// A remark on a piece of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The module, if it is not the diagnostic's own.
    pub elsewhere: Option<ModuleId>,
    /// The text.
    pub span: Span,
    /// The remark, which may be empty.
    pub message: String,
}

impl Diagnostic {
    /// A diagnostic about `span` in the first module. [`Self::in_module`] moves it to another.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            module: ModuleId(0),
            primary: Label { elsewhere: None, span, message: String::new() },
            secondary: Vec::new(),
            notes: Vec::new(),
            fixes: Vec::new(),
        }
    }

    /// Says which module has the problem.
    #[must_use]
    pub fn in_module(mut self, module: ModuleId) -> Self {
        self.module = module;
        self
    }

    /// Sets the remark on the place of the problem.
    #[must_use]
    pub fn with_label(mut self, message: impl Into<String>) -> Self {
        self.primary.message = message.into();
        self
    }

    /// Adds a remark on another place in the same module.
    #[must_use]
    pub fn with_secondary(mut self, span: Span, message: impl Into<String>) -> Self {
        self.secondary.push(Label { elsewhere: None, span, message: message.into() });
        self
    }

    /// Adds a remark on a place in another module.
    #[must_use]
    pub fn with_secondary_in(
        mut self,
        module: ModuleId,
        span: Span,
        message: impl Into<String>,
    ) -> Self {
        self.secondary.push(Label { elsewhere: Some(module), span, message: message.into() });
        self
    }

    /// Adds a note.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds some notes, or none.
    pub(crate) fn with_notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    /// Adds a note that offers the candidate [`closest`] to `wrong`, if any is close.
    #[must_use]
    pub fn with_suggestion<'name>(
        self,
        wrong: &str,
        candidates: impl IntoIterator<Item = &'name str>,
    ) -> Self {
        match closest(wrong, candidates) {
            Some(name) => self.with_note(format!("Did you mean `{name}`?")),
            None => self,
        }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// Whether this stops the program from running.
    pub fn is_error(&self) -> bool {
        self.severity() == Severity::Error
    }

    /// Every label with its module, the primary one first.
    pub fn labels(&self) -> impl Iterator<Item = (ModuleId, &Label)> {
        std::iter::once(&self.primary)
            .chain(&self.secondary)
            .map(|label| (label.elsewhere.unwrap_or(self.module), label))
    }
}
