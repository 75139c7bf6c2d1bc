//! Types that disagree end in a fault, and never in a program.
//!
//! The checker gives no such types, so each test changes one of its answers.

use whittle_canonicalize::{BinderId, Module};
use whittle_mono::{Options, Roots, Unit, compile};
use whittle_parse::{Bump, Syntax, parse};
use whittle_solve::{ModuleId, Solved, solve};

fn binder(module: &Module, name: &str) -> BinderId {
    let mut binders = module.body.binders.iter().map(|(binder, _)| binder);
    binders.find(|&binder| module.binder_name(binder) == name).expect("the text binds the name")
}

/// The fault in a sound program once the only use of `name` is given the type of `impostor`.
fn fault(text: &str, name: &str, impostor: &str) -> String {
    let arena = Bump::new();
    let tree = parse(&arena, text, Syntax::Roc).file;
    let module = whittle_canonicalize::canonicalize(&tree, Default::default()).module;
    let mut solved = solve(&module, ModuleId(0), &|_| None, Default::default()).solved;
    let compiled = |solved: &Solved| {
        let mut unit = Unit::new(&module, solved);
        (unit.file, unit.text) = ("main.roc", text);
        // The verifier is off in a release build, so it must not be what finds the fault.
        let mut options = Options::default();
        options.verify = false;
        compile(&[unit], Roots::Main(ModuleId(0)), options)
    };
    assert!(compiled(&solved).program.is_some());

    let used = binder(&module, name);
    let is_use = |expr: &_| matches!(*expr, whittle_canonicalize::Expr::Variable(it) if it == used);
    let (expr, _) = module.body.exprs.iter().find(|(_, expr)| is_use(expr)).expect("it is used");
    solved.exprs.insert(expr, solved.binders[binder(&module, impostor)]);
    let broken = compiled(&solved);
    assert!(broken.program.is_none());
    broken.fault.expect("there is a fault").to_string()
}

#[test]
fn a_conversion_that_would_lose_a_tag() {
    let text = "\
drop_a : [A, B, C], [B] -> [B, C]
drop_a = |value, small| when value is
    A -> B
    rest -> rest
main = drop_a(C, B)
";
    assert_eq!(
        fault(text, "rest", "small"),
        "malformed IR after lower: the type Union(A, B, C) does not convert to Union(B), \
         in drop_a, reached from main.roc:4:13"
    );
}

#[test]
fn a_variable_that_would_stand_for_two_types() {
    let text = "\
first : a, a -> a
first = |one, _| one
mixed : Str, {} -> Str
mixed = |text, _| text
main = first(\"a\", \"b\")
";
    let fault = fault(text, "first", "mixed");
    assert!(fault.contains("the type Str does not join with Record(), in first"), "{fault}");
}

#[test]
fn a_definition_at_a_type_that_it_lacks() {
    let text = "\
same : List a -> List a
same = |list| list
other : Str -> Str
other = |text| text
main = same([\"a\"])
";
    let fault = fault(text, "same", "other");
    assert!(fault.contains("the type Str does not fit List, in same"), "{fault}");
}
