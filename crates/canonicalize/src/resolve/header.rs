//! The names that a header brings: a module's parameters, and what a platform requires.
//!
//! ```text
//! module { rise, start ?? 0 } -> [height]     ⟹   { rise, start ?? 0 } = #parameters
//!
//! requires { Model } { init : Model }         ⟹   init : App.Model
//!                                                 init = App.init
//! ```

use rustc_hash::FxHashSet;
use whittle_parse::tree;

use super::Resolver;
use super::groups::Step;
use super::values::Role;
use crate::{Definition, Expr, ExprId, ImportKind, Parameters, Statement, UnusedKind};

/// What the import of [`ImportKind::App`] is called.
const APP: &str = "app";

impl<'a> Resolver<'a> {
    /// Resolves the top level of a module with `parameters`, whose definition counts as one more
    /// statement. With the steps come the bodies of the expects that lead to it.
    pub(super) fn parameterised_steps(
        &mut self,
        parameters: &tree::Pattern<'a>,
        written: &'a [tree::Statement<'a>],
    ) -> (Vec<Step>, FxHashSet<ExprId>) {
        let (first_binder, statement) =
            (self.binders.len(), self.dependencies.statement(written.len()));
        let (pattern, defaults) = self.declare_pattern(parameters, UnusedKind::Argument);
        for state in &mut self.binders[first_binder..] {
            (state.definition, state.role) = (Some(statement), Role::Parameter);
        }
        let mut steps = self.steps(written).into_vec();
        self.resolve_defaults(pattern, &defaults);
        self.dependencies.finish_statement(false);
        let value = self.module.add_expr(Expr::Parameters, parameters.span);
        let definition = Definition { pattern, value, annotation: None };
        let definition = self.module.body.definitions.alloc(definition);
        steps.push(Step::Define(definition));

        let needs = self.dependencies.graph().leading_to(statement);
        self.report_parameterised(|statement| needs[statement.index()]);
        let mut dependents = Vec::new();
        for (&step, _) in steps.iter().zip(&needs).filter(|&(_, &needs)| needs) {
            if let Step::Define(dependent) = step {
                dependents.push(dependent);
            }
        }
        dependents.sort_unstable();
        let record = self.synthetic("parameters", parameters.span);
        self.module.parameters = Some(Parameters { definition, record, dependents });
        let expects = expects_among(&steps, &needs);
        (steps, expects)
    }

    /// Resolves the top level of a `platform`, whose required values count as one more statement.
    /// With the steps come the bodies of the expects that lead to those.
    pub(super) fn platform_steps(
        &mut self,
        platform: &tree::Platform<'a>,
        written: &'a [tree::Statement<'a>],
    ) -> (Vec<Step>, FxHashSet<ExprId>) {
        let statement = self.dependencies.statement(written.len());
        let app = self.add_import(ImportKind::App, APP, platform.name_span);
        self.import_required_types(app, platform.required_types);
        let required = platform.required_values;
        let binders: Vec<_> = required.iter().map(|value| self.bind_used(value.name)).collect();
        binders.iter().for_each(|&binder| self.state(binder).definition = Some(statement));
        let mut steps = self.steps(written).into_vec();
        // Their types may use what the body imports.
        for (binder, tree::FieldType { name, value, .. }) in binders.into_iter().zip(required) {
            let mark = self.scopes.mark();
            let annotation = self.annotation_of(value, &[]);
            self.scopes.restore(mark);
            let value = Expr::External(self.external(app, name.text, name.span));
            self.define_alone(binder, Some(annotation), value);
        }
        self.dependencies.finish_statement(false);
        steps.push(Step::Nothing);
        let expects = expects_among(&steps, &self.dependencies.graph().leading_to(statement));
        (steps, expects)
    }
}

/// The bodies of the expects among the `steps` that are `chosen`.
fn expects_among(steps: &[Step], chosen: &[bool]) -> FxHashSet<ExprId> {
    let body = |(step, &is_chosen): (&Step, &bool)| {
        let Step::Other(Statement::Run(body)) = *step else { return None };
        is_chosen.then_some(body)
    };
    steps.iter().zip(chosen).filter_map(body).collect()
}
