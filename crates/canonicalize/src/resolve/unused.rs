//! Warns of what nothing uses, once the whole file has been seen.

use super::order::StatementId;
use super::{Resolver, at_position};
use crate::{ModuleKind, ProblemKind, UnusedKind};

impl Resolver<'_> {
    pub(super) fn report_unused(&mut self) {
        self.report_unused_values();
        if self.options.kind == ModuleKind::User && !self.incomplete {
            self.report_unused_types();
            self.problems.extend(self.imports.unused(&self.module));
        }
    }

    fn report_unused_values(&mut self) {
        let is_library = self.options.kind != ModuleKind::User;
        for index in 0..self.binders.len() {
            let state = &self.binders[index];
            let Some(kind) = state.unused else { continue };
            if is_library && state.definition.is_some_and(StatementId::is_top_level) {
                continue;
            }
            let binder = at_position(index);
            let name = self.module.binder_name(binder).to_owned();
            self.report(ProblemKind::Unused { kind, name }, self.module.spans.binder(binder));
        }
    }

    fn report_unused_types(&mut self) {
        for index in 0..self.declarations_used.len() {
            if !self.declarations_used[index] {
                let declaration = at_position(index);
                let name = self.spelling(self.module.types.declarations[declaration].name);
                let span = self.module.spans.declaration(declaration);
                self.report(ProblemKind::Unused { kind: UnusedKind::Type, name }, span);
            }
        }
    }
}
