//! The passage through a module, one top-level group at a time.
//!
//! Each is solved once, after those that it uses. So the type of a function depends on its body and
//! on the types that it uses, and on nothing else.

use whittle_base::{NumberType, Span};
use whittle_canonicalize::Module;

use super::state::{Inference, Tables};
use crate::flows::Settled;
use crate::mismatch::Expected;
use crate::problem::Context;
use crate::refine::Mark;
use crate::types::{GROUND, STR, number_type};

impl Inference<'_, '_> {
    /// Checks the whole module. With the tables come the flows that are left among the types of
    /// values that are not generalised.
    pub(crate) fn run(mut self) -> (Tables, Settled) {
        self.converter().declare_types();
        self.list_implementations();
        self.converter().bound_declarations();
        // What declarations ask of the arguments of implementations comes up again where they are used.
        self.store.postponed.clear();
        self.store.commit();
        let settled = self.definitions().map(|()| self.settle_values()).unwrap_or_default();
        (self.tables, settled)
    }

    /// Gives `None` if the budget runs out.
    fn definitions(&mut self) -> Option<()> {
        let Module { body, spans, groups, expects, .. } = self.module;
        for &group in groups {
            let problems = self.reporter.len();
            self.top_level_group(group);
            let first = body.definition_lists[group.members].first();
            self.end_definition(
                first.map(|&id| spans.pattern(body.definitions[id].pattern)).unwrap_or_default(),
                problems,
            )?;
        }
        for expect in expects {
            let problems = self.reporter.len();
            self.top_level_expect(expect.body);
            self.end_definition(expect.span, problems)?;
        }
        Some(())
    }

    /// Gives `None` if the budget has run out, which is then blamed on `span`.
    fn end_definition(&mut self, span: Span, first_problem: usize) -> Option<()> {
        self.end_abilities(span, first_problem);
        self.refinements.end_definition(self.store, &mut self.tables.binders);
        self.matches.end_definition();
        self.flows.end_definition(self.store);
        self.annotations.end_definition();
        self.store.commit();
        self.reporter.exhaustion(self.store, span);
        (!self.store.is_exhausted()).then_some(())
    }

    /// Decides what the values that are not generalised have left to the module.
    fn settle_values(&mut self) -> Settled {
        self.decide_ingested_files();
        self.check_postponed();
        self.annotations.decide_presences(self.store);
        let exposed = self.module.exposed_values.iter().map(|&binder| self.binder_type(binder));
        let mut roots: Vec<_> = exposed.collect();
        roots.extend(self.parameters_as_input());
        let settled = self.settle(Mark::default(), &roots, GROUND);
        self.reporter.exhaustion(self.store, Span::default());
        settled
    }

    /// An embedded file is a `Str` unless its uses have made it a `List U8`.
    fn decide_ingested_files(&mut self) {
        let bytes = self.store.list_of(number_type(NumberType::U8));
        for id in std::mem::take(&mut self.ingested) {
            let ty = self.tables.exprs[id];
            if self.store.is_flexible(ty) || self.store.unify(bytes, ty).is_err() {
                self.meet(id, STR, Some(Expected::new(ty, Context::Ingested)));
            }
        }
    }
}
