//! Modules that another front end has built, rightly and wrongly.

use whittle_base::{NumberType, Slice, Span};
use whittle_canonicalize::{
    Ability, Builder, BuiltinType, Entry, Expr, ExprId, ImportKind, Pattern, TypeExpr, TypeName,
    validate,
};
use whittle_driver::{Compilation, Error, Options, Stage};

use crate::{codes, messages, output};

/// Checks the module whose `main` is what `value` makes.
fn with_main(value: impl FnOnce(&mut Builder) -> ExprId) -> Compilation {
    let mut builder = Builder::default();
    let (value, main) = (value(&mut builder), builder.binder("main"));
    builder.define(main, None, value);
    Compilation::from_module(builder.finish(), Options::default())
}

#[track_caller]
fn assert_refused(message: &str, value: impl FnOnce(&mut Builder) -> ExprId) {
    let compilation = with_main(value);
    let messages = messages(&compilation);
    assert!(messages.contains(message), "{messages}");
    assert!(matches!(compilation.program(), Err(Error::Rejected(_))));
}

/// A call of a primitive that is declared as a function on `U8`s, with these arguments.
fn primitive(builder: &mut Builder, name: &str, arguments: &[i128]) -> ExprId {
    let byte = builder.apply(TypeName::Builtin(BuiltinType::Number(NumberType::U8)), &[]);
    let written = builder.function_type(&vec![byte; arguments.len()], byte, false);
    let (function, name) = (builder.binder("function"), builder.name(name));
    let body = builder.expr(Expr::Primitive(name));
    builder.define(function, Some(written), body);
    let arguments = Vec::from_iter(arguments.iter().map(|&value| builder.integer(value)));
    let callee = builder.variable(function);
    builder.call(callee, &arguments)
}

#[test]
fn a_primitive_is_checked_against_the_library() {
    assert_eq!(output(&with_main(|it| primitive(it, "add_wrap", &[200, 57]))), "1\n");
    assert_eq!(codes(&with_main(|it| primitive(it, "add_wrap", &[200]))), ["type-mismatch"]);
    assert!(codes(&with_main(|it| primitive(it, "f64_sqrt", &[4]))).contains(&"type-mismatch"));
    assert_refused("`Primitive.reinterpret` cannot", |it| primitive(it, "reinterpret", &[4]));
    assert_refused("`Primitive.list_get` cannot", |it| it.library("Primitive", "list_get"));
}

#[test]
fn a_name_is_read_only_in_its_scope() {
    assert_refused("`inner` is not in scope", |builder| {
        let inner = builder.binder("inner");
        let [inside, outside] = [(); 2].map(|()| builder.variable(inner));
        let lambda = builder.lambda(&[inner], inside);
        builder.call(lambda, &[outside])
    });
    assert_refused("`some` is not in scope", |builder| {
        let some = builder.binder("some");
        let payload = builder.bind(some);
        let tags = [builder.tag_pattern("A", &[payload]), builder.tag_pattern("B", &[])];
        let alternatives = builder.module().body.pattern_lists.extend(tags);
        let branch = (builder.pattern(Pattern::Or(alternatives)), builder.variable(some));
        let condition = builder.tag("B", &[]);
        builder.when(condition, &[branch])
    });
    assert_refused("`a` is not in scope", |builder| {
        let (variable, name) = (builder.type_variable("a", &[]), builder.binder("name"));
        let (written, value) =
            (builder.type_expr(TypeExpr::Variable(variable)), builder.integer(1));
        builder.define(name, Some(written), value);
        builder.variable(name)
    });
}

#[test]
fn recursion_is_marked_and_passes_through_a_lambda() {
    assert_refused("whether `again` is recursive", |builder| {
        let [again, x] = ["again", "x"].map(|name| builder.binder(name));
        let body = builder.variable(again);
        let lambda = builder.lambda(&[x], body);
        builder.define(again, None, lambda);
        builder.integer(1)
    });
    assert_refused("needs itself at once", |builder| {
        let again = builder.binder("again");
        let value = builder.variable(again);
        let definition = builder.definition(again, None, value);
        builder.group(&[definition], true);
        builder.integer(1)
    });
}

#[test]
fn nodes_and_places_belong_where_they_are() {
    assert_refused("two parents", |builder| {
        let one = builder.integer(1);
        builder.list(&[one, one])
    });
    assert_refused("does not have", |builder| builder.expr(Expr::List(Slice::new(7, 1))));
    assert_refused("outside the source", |it| it.source("é", "é").at(Span::new(0, 1)).integer(1));
    assert_refused("a `return` cannot", |builder| {
        let one = builder.integer(1);
        builder.expr(Expr::Return(one))
    });
    assert_refused("an error node", |builder| builder.expr(Expr::Error));
    assert_refused("`Range` cannot", |builder| {
        builder.import(ImportKind::Library, "Range");
        builder.integer(1)
    });
}

#[test]
fn an_entry_with_effects_gives_an_exit_code() {
    let mut builder = Builder::default();
    let [start, unit] = ["start", "unit"].map(|name| builder.binder(name));
    let text = builder.text("no number");
    let lambda = builder.lambda(&[unit], text);
    builder.define(start, None, lambda);
    builder.module().entry = Some(Entry::Effects(start));
    let compilation = Compilation::from_module(builder.finish(), Options::default());
    assert!(matches!(compilation.program(), Err(Error::Fault(_))));
}

#[test]
fn a_declared_type_may_recur_and_derive() {
    let compilation = with_main(|builder| {
        let peano = builder.opaque("Peano", &[], &[Ability::Inspect]);
        let inner = builder.apply(TypeName::Declared(peano), &[]);
        let body = builder.union(&[("Zero", &[]), ("Next", &[inner])]);
        builder.define_type(peano, body);
        let zero = builder.tag("Zero", &[]);
        let zero = builder.expr(Expr::Wrap { opaque: peano, value: zero });
        let one = builder.tag("Next", &[zero]);
        let one = builder.expr(Expr::Wrap { opaque: peano, value: one });
        let show = builder.library("Inspect", "to_str");
        builder.call(show, &[one])
    });
    assert!(output(&compilation).contains("(@Peano (Next (@Peano Zero)))"));
}

/// The rules must ask no more than name resolution gives.
#[test]
fn every_module_of_the_suite_that_resolves_is_valid() {
    let suite = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test-suite");
    let folders = suite.read_dir().unwrap().flat_map(|it| it.unwrap().path().read_dir()).flatten();
    let mut options = Options::default();
    options.stop_after = Stage::Canonicalize;
    let mut checked = 0;
    for path in folders.map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|it| it == "roc" || it == "let") {
            let compilation = Compilation::new(&whittle_driver::Disk, &[&path], options).unwrap();
            if let (false, Some(module)) =
                (compilation.has_errors(), compilation.root().canonical())
            {
                assert_eq!(validate(module), Ok(()), "{}", path.display());
                checked += 1;
            }
        }
    }
    assert!(checked > 300, "only {checked} modules were found");
}
