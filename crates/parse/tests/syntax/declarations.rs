//! Headers, abilities, and the left and right sides of definitions.

use whittle_parse::Syntax;

use crate::{assert_expressions, outline, problems};

#[track_caller]
fn assert_files(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(problems(text, Syntax::Roc), [], "{text}");
        assert_eq!(outline(text, Syntax::Roc), *expected, "{text}");
    }
}

#[test]
fn every_kind_of_header_is_read() {
    let platform = "platform \"p\"\n    requires { Model } { f : U8, Model -> Str, g : Str, }\n    \
        exposes [A.B]\n    packages { platform: \"a.roc\" }\n    imports []\n    provides [main]";
    assert_files(&[
        (
            "module {\n    a,\n    b: { c },\n} -> [d]",
            "(module [d] parameters { a: a, b: { c: c } })",
        ),
        ("package [A, B.C,] { json: \"x\" }", "(package [A, B.C] package json \"x\")"),
        ("hosted [put!, T]\nput! : T", "hosted [put!, T] annotate put! : T"),
        (
            platform,
            "(platform [A.B] name \"p\" requires Model requires f : (U8, Model -> Str) \
             requires g : Str provides [main] package platform \"a.roc\")",
        ),
        (
            "import a.B { c } as D exposing [e]",
            "(import B from a (record (field c c)) as D exposing e)",
        ),
    ]);
}

#[test]
fn an_ability_has_members_below_it_or_beside_it() {
    assert_files(&[
        (
            "A implements f : a -> U8 where a implements A",
            "(ability A f : (a -> U8) where a implements A)",
        ),
        (
            "A a implements\n  f : B a\n    a\n  g! : a\nh = 1",
            "(ability A a f : (B a a) g! : a) (define h 1)",
        ),
        (
            "K := U8 implements [A { f, g: h, i: B.j }]",
            "(opaque K : U8 implements A { f: f, g: h, i: ... })",
        ),
    ]);
    assert_expressions(&[("Ok implements", "(apply Ok implements)")]);
}

#[test]
fn a_broken_ability_keeps_its_names() {
    let text = "A implements\n    f : ->\n    g : a\nh = 1";
    assert_eq!(problems(text, Syntax::Roc).len(), 1);
    assert_eq!(outline(text, Syntax::Roc), "(ability A f : <error> g : <error>) (define h 1)");
}

#[test]
fn one_expression_or_type_may_start_at_any_column() {
    assert_files(&[
        ("f :\nU8 -> U8\nf =\ng", "(define f : (U8 -> U8) g)"),
        ("f =\n    a =\n  1\n    a", "(define f (block (define a 1) a))"),
    ]);
    assert_expressions(&[("a :\nU8\na =\n1\na", "(block (define a : U8 1) a)")]);
}

#[test]
fn a_tag_pattern_starts_a_definition_or_its_annotation() {
    assert_expressions(&[
        ("Done = f\n1", "(block (define Done f) 1)"),
        ("Id(n) : T\nId(n) = f\nn", "(block (define Id(n) : T f) n)"),
        ("Id n : T\nId n = f\nn", "(block (define Id(n) : T f) n)"),
        ("Id n : T\nf(Id)", "(block (alias Id n : T) (call f Id))"),
        ("f[x]", "(apply f (list x))"),
    ]);
}
