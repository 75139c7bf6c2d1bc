//! Warns of what nothing uses, once the whole file has been seen.

use super::{Resolver, at_position};
use crate::{ModuleKind, ProblemKind, UnusedKind};

impl Resolver<'_> {
    pub(super) fn report_unused(&mut self) {
        let is_users = self.options.kind == ModuleKind::User;
        self.report_unused_values(is_users);
        if is_users && !self.incomplete {
            self.report_unused_types();
            self.problems.extend(self.imports.unused(&self.module));
        }
    }

    fn report_unused_values(&mut self, at_top_level_too: bool) {
        for index in 0..self.binders.len() {
            let state = &self.binders[index];
            let Some(kind) = state.unused else { continue };
            if !at_top_level_too && state.definition.is_some_and(|place| place.is_top_level()) {
                continue;
            }
            let binder = at_position(index);
            let name = self.spelling(self.module.body.binders[binder].name);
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
