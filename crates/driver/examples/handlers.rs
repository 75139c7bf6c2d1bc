//! A front end for a small language of error handlers, with a syntax and diagnostics of its own.
//!
//! `on Timeout give 0` is a handler: it recovers from one error, and passes on every other. Its
//! written type says so with an open row, and one handler then serves any set of errors:
//!
//! ```text
//! on_timeout : Outcome [Timeout]rest -> Outcome []rest
//! ```
//!
//! `raise Timeout Denied` makes the list of failures that the handlers are applied to, and `done`
//! claims that no error is left. Whittle checks that claim, and quotes the script if it is false.

use std::error::Error;

use whittle_base::{NumberType, Span};
use whittle_canonicalize::{
    BinderId, Builder, BuiltinType, ExprId, Module, TypeDeclarationId, TypeExpr, TypeName,
};
use whittle_driver::{CapturedHost, Compilation, Engine, Options};
use whittle_report::Style;

const SCRIPT: &str = "\
raise Timeout Denied Timeout
on Timeout give 0
on Denied give 403
done
";

struct Translator {
    builder: Builder,
    /// `Outcome error : Result I64 error`.
    outcome: TypeDeclarationId,
}

impl Translator {
    fn new(script: &str) -> Self {
        let mut builder = Builder::default();
        builder.source("script.handlers", script);
        let error = builder.type_variable("error", &[]);
        let outcome = builder.alias("Outcome", &[error]);
        let number = builder.apply(TypeName::Builtin(BuiltinType::Number(NumberType::I64)), &[]);
        let error = builder.type_expr(TypeExpr::Variable(error));
        let result = builder.apply(TypeName::Builtin(BuiltinType::Result), &[number, error]);
        builder.define_type(outcome, result);
        Self { builder, outcome }
    }

    /// `[Err(A), Err(B)]`.
    fn raise(&mut self, errors: &[&str]) -> ExprId {
        let builder = &mut self.builder;
        let mut failures = Vec::new();
        for error in errors {
            let error = builder.tag(error, &[]);
            failures.push(builder.tag("Err", &[error]));
        }
        builder.list(&failures)
    }

    /// Defines `|outcome| when outcome is Err(Error) -> Ok(value); other -> other`.
    fn handler(&mut self, error: &str, value: i128) -> BinderId {
        let builder = &mut self.builder;
        let name = format!("on_{}", error.to_lowercase());
        let [handler, outcome, other] = [&name, "outcome", "other"].map(|it| builder.binder(it));
        let (handled, value) = (builder.tag_pattern(error, &[]), builder.integer(value));
        let recover = (builder.tag_pattern("Err", &[handled]), builder.tag("Ok", &[value]));
        let pass_on = (builder.bind(other), builder.variable(other));
        let condition = builder.variable(outcome);
        let body = builder.when(condition, &[recover, pass_on]);
        let lambda = builder.lambda(&[outcome], body);

        let variable = builder.type_variable("rest", &[]);
        let rest = builder.type_expr(TypeExpr::Variable(variable));
        let errors = [builder.open_union(&[(error, &[])], rest), builder.open_union(&[], rest)];
        let [before, after] =
            errors.map(|it| builder.apply(TypeName::Declared(self.outcome), &[it]));
        let written = builder.function_type(&[before], after, false);
        let (pattern, annotation) =
            (builder.bind(handler), builder.annotation(&[variable], written));
        let definition = builder.annotated(pattern, Some(annotation), lambda);
        builder.group(&[definition], false);
        handler
    }

    /// `List.map(outcomes, handler)`.
    fn apply(&mut self, outcomes: ExprId, handler: BinderId) -> ExprId {
        let (map, handler) = (self.builder.library("List", "map"), self.builder.variable(handler));
        self.builder.call(map, &[outcomes, handler])
    }

    /// Defines `main : List (Outcome [])`.
    fn done(&mut self, outcomes: ExprId) {
        let builder = &mut self.builder;
        let none = builder.union(&[]);
        let outcome = builder.apply(TypeName::Declared(self.outcome), &[none]);
        let written = builder.apply(TypeName::Builtin(BuiltinType::List), &[outcome]);
        let main = builder.binder("main");
        builder.define(main, Some(written), outcomes);
    }
}

fn translate(script: &str) -> Result<Module, Box<dyn Error>> {
    let mut translator = Translator::new(script);
    let (mut outcomes, mut start) = (None, 0);
    for line in script.lines() {
        let end = start + line.len() as u32;
        translator.builder.at(Span::new(start, end));
        start = end + 1;
        match (&Vec::from_iter(line.split(' '))[..], outcomes.take()) {
            (["raise", errors @ ..], None) => outcomes = Some(translator.raise(errors)),
            (["on", error, "give", value], Some(so_far)) => {
                let handler = translator.handler(error, value.parse()?);
                outcomes = Some(translator.apply(so_far, handler));
            }
            (["done"], Some(so_far)) => translator.done(so_far),
            _ => return Err(format!("`{line}` cannot stand here").into()),
        }
    }
    Ok(translator.builder.finish())
}

/// The diagnostics of a script or, if it has no errors, its types and what it prints.
fn report(script: &str) -> Result<String, Box<dyn Error>> {
    let compilation = Compilation::from_module(translate(script)?, Options::default());
    if compilation.has_errors() {
        let render = |diagnostic| compilation.renderer().text(diagnostic, Style::Plain);
        return Ok(compilation.diagnostics().iter().map(render).collect());
    }
    let root = compilation.root();
    let (module, solved) = root.canonical().zip(root.solved()).ok_or("not solved")?;
    let mut report = String::new();
    for &binder in &module.exposed_values {
        report += &format!("{} : {}\n", module.binder_name(binder), solved.show_binder(binder));
    }
    let mut host = CapturedHost::default();
    compilation.program()?.run(Engine::Native, &mut host)?;
    Ok(report + str::from_utf8(&host.output)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", report(SCRIPT)?);
    print!("{}", report(&SCRIPT.replace("on Denied give 403\n", ""))?);
    Ok(())
}

#[test]
fn each_handler_takes_its_own_error_from_the_row() {
    let expected = "\
on_timeout : Outcome [Timeout]a -> Outcome []a
on_denied : Outcome [Denied]a -> Outcome []a
main : List (Outcome [])
[Ok(0), Ok(403), Ok(0)]
";
    assert_eq!(report(SCRIPT).unwrap(), expected);
}

#[test]
fn an_error_that_is_left_is_reported_in_the_script() {
    let report = report("raise Timeout Denied\non Timeout give 0\ndone\n").unwrap();
    for part in ["error[type-mismatch]", "script.handlers:", "Denied"] {
        assert!(report.contains(part), "{report}");
    }
}
