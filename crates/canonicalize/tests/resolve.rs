//! What the resolver makes of small programs, and that it copes with very large ones.

use std::fmt::Write;

use whittle_canonicalize::{
    Canonicalized, ModuleKind, Options, Problem, ProblemKind, canonicalize, dump,
};
use whittle_parse::{Bump, Syntax, parse};

fn resolve_as(text: &str, options: Options<'_>) -> Canonicalized {
    let arena = Bump::new();
    let parsed = parse(&arena, text, options.syntax);
    assert_eq!(parsed.problems, [], "{text}");
    canonicalize(&parsed.file, options)
}

fn resolve(text: &str) -> Canonicalized {
    resolve_as(text, Options::default())
}

/// The dump of a program that has no problems.
fn clean(text: &str) -> String {
    let result = resolve(text);
    assert_eq!(result.problems, [], "{text}");
    dump(&result.module)
}

/// Each problem's variant, with the text that it points at.
fn problems(text: &str) -> Vec<String> {
    let describe = |problem: Problem| {
        let kind = format!("{:?}", problem.kind);
        format!("{} {}", kind.split([' ', '(']).next().unwrap(), &text[problem.span.range()])
    };
    resolve(text).problems.into_iter().map(describe).collect()
}

#[test]
fn implementations_come_before_the_code_that_may_use_them() {
    let text =
        "first = 1\nT := U8 implements [Eq { is_eq: same }]\nsame = |_, _| yes\nyes = Bool.true\n";
    let dump = clean(text);
    let names = dump.lines().filter_map(|line| Some(line.split_once(" = ")?.0));
    assert_eq!(Vec::from_iter(names), ["yes", "same", "first"]);
}

#[test]
fn spellings_of_one_call_agree() {
    let body = |code: &str| clean(&format!("g = |f, x, a| {code}\n"));
    for plain in ["x |> f a", "x |> f(a)", "f x a", "(x |> f(a))"] {
        assert_eq!(body(plain), body("f(x, a)"), "{plain}");
    }
    let tried = [
        "f? x a",
        "try f x a",
        "try f(x, a)",
        "try(f(x, a))",
        "x |> f(a)?",
        "x |> f? a",
        "x |> try f a",
        "x |> try f(a)",
        "x |> f a |> try",
    ];
    for code in tried {
        assert_eq!(body(code), body("f(x, a)?"), "{code}");
    }
    assert_eq!(body("x |> (f a)"), body("f(a)(x)"));
    assert_eq!(body("f?(x, a)"), body("(f?)(x, a)"));
}

#[test]
fn effects_keep_their_order_around_a_forward_reference() {
    let text = "\
run! = |write!, read!|
    greet = |name| (prefix, name)
    write!(1)
    prefix = read!(2)
    write!(greet(3))
";
    let expected = "\
run! = |write!, read!|
    write!(1)
    prefix = read!(2)
    greet = |name| (prefix, name)
    write!(greet(3))
";
    assert!(clean(text).starts_with(expected));
}

#[test]
fn an_effect_brings_forward_what_it_reads() {
    let text = "run! = |write!|\n    write!(later)\n    write!(2)\n    later = 1\n    {}\n";
    assert!(clean(text).contains("later = 1\n    write!(later)\n    write!(2)\n"));
}

#[test]
fn one_mistake_is_one_problem() {
    for (text, expected) in [
        ("f = |total| totl", "UnknownName totl"),
        ("f = |n|\n    n = n + 1\n    n", "DuplicateName n"),
        ("f = |(a, a)| a", "DuplicateName a"),
        ("f = |{ a, a }| a", "DuplicateField a"),
        ("f = |@Absent(a)| a", "UnknownName @Absent"),
        ("f = |{ a, b ?? a }| (a, b)", "SiblingInDefault a"),
        ("{ a, b ?? a } = { a: 1 }", "SiblingInDefault a"),
        ("f = |r|\n    ({ a ?? b }, b) = r\n    a", "SiblingInDefault b"),
        ("f = |_a| _a", "IgnoredName _a"),
        ("a = b\nb = c\nc = a", "CyclicValue a"),
        ("f = |_| a\na = f(b)\nb = a", "CyclicValue a"),
        ("import A { f: |x| A.g(x) }", "CyclicValue A"),
        ("module { a } -> [a]", "ExposedButMissing a"),
        ("module { a } -> [f]\nf = |a| a", "DuplicateName a"),
        ("import A exposing [f]\nf = 1", "DuplicateName f"),
        ("f : a -> a where a implements Eq, a implements Encoding\nf = |x| x", "DuplicateBound a"),
        (
            "module { a } -> [T]\nT := U8 implements [Eq { is_eq }]\nis_eq = |_, _| a",
            "Ability is_eq",
        ),
        ("a = Absent.b\nc = Absent.d", "UnknownName Absent"),
        ("import json.Json exposing [B, c]\na : B\na = Json.d(c)", "Unsupported json.Json"),
        ("f : U8\ng = 1\nf = 2", "MissingDefinition f"),
        ("A : { b : B }\nB : List A", "CyclicType A"),
        ("A : [B]A", "CyclicType A"),
        ("A a : [B (A (List a))]", "IrregularRecursion (A (List a))"),
        ("A : List *", "UnboundInDeclaration *"),
        ("A : U8\nA : Str\nb : A\nb = 1", "DuplicateName A"),
        ("a = 1.5u8", "NumberRange 1.5u8"),
        ("a = 1e999", "NumberRange 1e999"),
        ("a = Ok(1)?", "OutsideFunction Ok(1)?"),
        ("a = { Absent.both <- b: 1, c: 2, d: 3 }", "UnknownName Absent"),
        ("f = |x|\n    when x is\n        A(y) | B -> y + y", "UnboundInAlternative y"),
    ] {
        assert_eq!(problems(text), [expected], "{text}");
    }
}

#[test]
fn the_binders_of_a_pattern_are_found_at_any_depth() {
    let module = resolve("(A(a) | B(a), { b, c: [d, .. as e] } as f, _, 1) = Value").module;
    let pattern = module.body.definitions.values().next().unwrap().pattern;
    let binders = module.body.binders_of(pattern).into_iter();
    let names: Vec<_> = binders.map(|binder| module.binder_name(binder)).collect();
    assert_eq!(names, ["a", "b", "d", "e", "f"]);
}

#[test]
fn a_function_that_only_calls_itself_is_unused() {
    assert_eq!(problems("module []\nspin = |n| spin(n)\n"), ["Unused spin"]);
}

#[test]
fn a_type_named_in_place_takes_the_variables_that_it_mentions() {
    let text = clean("f : ([Nil, Cons a L] as L) -> L\nf = |x| x\n");
    assert!(text.starts_with("recursive L a : [Nil, Cons a (L a)]\n\nf : L a -> L a\n"), "{text}");
}

#[test]
fn a_let_sees_only_what_stands_before_it() {
    let options = Options::new(ModuleKind::User, Syntax::Let);
    let result = resolve_as("let x = A in let x = B x in x", options);
    assert_eq!(result.problems, []);
    assert!(dump(&result.module).starts_with("x = A\n\nx = B(x)\n\nmain = x\n\nexposes [x, main]"));
    assert_eq!(resolve_as("let x = x in A", options).problems.len(), 1);
}

#[test]
fn only_the_library_has_primitives() {
    let text = "module [gone]\nlength : List * -> U64\nempty = |xs| Primitive.length(xs) == 0\n";
    let library = resolve_as(text, Options::new(ModuleKind::Library, Syntax::Roc));
    assert_eq!(library.problems, []);
    assert!(dump(&library.module).contains("length = #primitive(length)"));
    assert!(problems(text).contains(&"UnknownName Primitive".to_owned()));
}

#[test]
fn deep_code_is_safe_on_an_ordinary_thread() {
    let nested = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(5000), close.repeat(5000))
    };
    let text = format!(
        "a = {}\nb = |{}| x\nC : {}\nd = 1{}\n",
        nested("A(", "1", ")"),
        nested("A(", "x", ")"),
        nested("[A ", "U8", "]"),
        " |> A".repeat(5000),
    );
    assert!(clean(&text).len() > 4 * 5000);
}

/// The suggestions for each unknown name.
fn suggestions(result: Canonicalized) -> Vec<String> {
    let similar = |problem: Problem| match problem.kind {
        ProblemKind::UnknownName { similar, .. } => Some(similar.join(" ")),
        _ => None,
    };
    result.problems.into_iter().filter_map(similar).collect()
}

#[test]
fn suggestions_stop_before_they_take_quadratic_time() {
    let mut text = String::new();
    (0..5000).for_each(|n| writeln!(text, "value{n} = Value{n}(valeu{n})").unwrap());
    let similar = suggestions(resolve(&text));
    assert_eq!((&*similar[1], &*similar[4999]), ("value1", ""));
}

#[test]
fn hidden_names_count_against_the_budget_for_suggestions() {
    let text = "let value = valeu in\n".repeat(5000) + "value";
    let similar = suggestions(resolve_as(&text, Options::new(ModuleKind::User, Syntax::Let)));
    assert_eq!((&*similar[2], &*similar[4999]), ("value", ""));
}

#[test]
fn an_expect_that_leads_to_a_required_value_is_marked() {
    let text = "platform \"p\"\n    requires {} { main : U8 }\n    exposes []\n    packages {}\n    \
        imports []\n    provides [start]\nstart = main\nexpect start == 1\nexpect 1 == 1\n";
    let expects = resolve(text).module.expects;
    assert_eq!(Vec::from_iter(expects.iter().map(|it| it.needs_parameters)), [true, false]);
}
