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
use crate::{
    BinderId, Definition, Expr, ExprId, ImportId, ImportKind, Parameters, Statement, UnusedKind,
};

/// What the import of [`ImportKind::App`] is called.
const APP: &str = "app";

/// The values that a platform requires, which are in scope but not yet defined.
pub(super) struct Requirements<'a> {
    app: ImportId,
    values: Vec<(BinderId, &'a tree::FieldType<'a>)>,
}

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
        let (mut dependents, mut expects) = (Vec::new(), FxHashSet::default());
        for (&step, _) in steps.iter().zip(needs).filter(|&(_, needs)| needs) {
            match step {
                Step::Define(dependent) => dependents.push(dependent),
                Step::Other(Statement::Run(body)) => _ = expects.insert(body),
                Step::Other(_) | Step::Nothing => {}
            }
        }
        dependents.sort_unstable();
        let record = self.synthetic("parameters", parameters.span);
        self.module.parameters = Some(Parameters { definition, record, dependents });
        (steps, expects)
    }

    /// Brings what a platform requires into scope.
    pub(super) fn declare_requirements(
        &mut self,
        platform: &tree::Platform<'a>,
    ) -> Requirements<'a> {
        let app = self.add_import(ImportKind::App, APP, platform.name_span);
        self.import_required_types(app, platform.required_types);
        let values = platform.required_values.iter();
        Requirements { app, values: values.map(|it| (self.bind_used(it.name), it)).collect() }
    }

    /// Defines the required values, whose types may use what the platform's body imports.
    pub(super) fn define_requirements(&mut self, Requirements { app, values }: Requirements<'a>) {
        for (binder, required) in values {
            let mark = self.scopes.mark();
            let annotation = self.annotation_of(&required.value, &[]);
            self.scopes.restore(mark);
            let value = Expr::External(self.external(app, required.name.text, required.name.span));
            self.define_alone(binder, Some(annotation), value);
        }
    }
}
