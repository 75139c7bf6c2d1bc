//! Turns the resolved statements of a block into sorted groups, and reports cyclic values.
//!
//! ```text
//! even = |n| n == 0 or odd(n - 1)     # one recursive group
//! odd = |n| n != 0 and even(n - 1)
//! size = size + 1                     # reported, and its value becomes an error node
//! ```
//!
//! Afterwards every cycle lies within one recursive group.

use whittle_base::Span;

use super::order::Component;
use super::{Children, Resolver};
use crate::{Definition, DefinitionId, Expr, Pattern, ProblemKind, Statement};

/// A resolved statement, before sorting.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A statement that leaves no code in its block, such as a type.
    Nothing,
    Define(DefinitionId),
    Other(Statement),
}

impl Resolver<'_> {
    /// The `steps` of the innermost block as statements, each after those that it reads.
    pub(super) fn sort(&mut self, steps: &[Step]) -> Children<Statement> {
        let mut sorted = Children::new();
        if self.dependencies.graph().is_in_order() {
            sorted.extend(steps.iter().filter_map(|&step| self.single_statement(step)));
            return sorted;
        }
        for component in self.dependencies.graph().sorted() {
            if component.recursive {
                self.recursive_group(&component, steps, &mut sorted);
            } else {
                sorted.extend(self.single_statement(steps[component.members[0]]));
            }
        }
        sorted
    }

    fn single_statement(&mut self, step: Step) -> Option<Statement> {
        match step {
            Step::Nothing => None,
            Step::Define(id) => Some(Statement::Define(self.module.add_group([id], false))),
            Step::Other(statement) => Some(statement),
        }
    }

    /// Groups definitions that refer to each other. Those that are not functions are reported, and
    /// lose their values, which breaks every cycle through them. Top-level values are spared if
    /// each cycle enters the body of a lambda: their types will tell whether they are functions.
    fn recursive_group(
        &mut self,
        component: &Component,
        steps: &[Step],
        sorted: &mut Children<Statement>,
    ) {
        let definition = |member: usize| {
            if let Step::Define(id) = steps[member] { Some((member, id)) } else { None }
        };
        let is_function =
            |id| self.named_value(id).is_some_and(|value| matches!(value, Expr::Lambda { .. }));
        let members = component.members.iter().filter_map(|&member| definition(member));
        let graph = self.dependencies.graph();
        let may_wait = self.dependencies.is_at_top_level()
            && members.clone().all(|(_, id)| self.named_value(id).is_some());
        let immediate = may_wait.then(|| graph.immediate_cycle(component)).flatten();
        let is_delayed = may_wait && immediate.is_none();
        let (functions, values): (Children<_>, Children<_>) =
            members.partition(|&(_, id)| is_delayed || is_function(id));
        if let Some(&(start, _)) = values.first() {
            let cycle = immediate.unwrap_or_else(|| graph.cycle(start, component));
            let cycle: Vec<_> =
                cycle.into_iter().filter_map(definition).map(|(_, id)| self.describe(id)).collect();
            let span = cycle[0].1;
            self.report(ProblemKind::CyclicValue { cycle }, span);
        }
        for (_, id) in values {
            let value = self.module.body.definitions[id].value;
            self.module.body.exprs[value] = Expr::Error;
            sorted.extend(self.single_statement(Step::Define(id)));
        }
        if !functions.is_empty() {
            let group = self.module.add_group(functions.into_iter().map(|(_, id)| id), true);
            sorted.push(Statement::Define(group));
        }
    }

    /// The right side of a definition, if its left side is a plain name that the user wrote.
    fn named_value(&self, definition: DefinitionId) -> Option<Expr> {
        let body = &self.module.body;
        let Definition { pattern, value, .. } = body.definitions[definition];
        matches!(body.patterns[pattern], Pattern::Bind(binder) if !body.binders[binder].synthetic)
            .then_some(body.exprs[value])
    }

    /// The left side of a definition, as text, and its place.
    fn describe(&self, definition: DefinitionId) -> (String, Span) {
        let pattern = self.module.body.definitions[definition].pattern;
        // The arguments of an import have a synthetic name, which is that of the module.
        let text = crate::dump::pattern(&self.module, pattern).replace('#', "");
        (text, self.module.spans.pattern(pattern))
    }
}
