//! What is left of a file with mistakes.

use whittle_parse::Syntax;

use crate::{outline, problems};

/// Checks the places of the problems of `text`, and its outline.
#[track_caller]
fn assert_recovers(text: &str, syntax: Syntax, places: &[&str], expected: &str) {
    let found: Vec<_> = problems(text, syntax).into_iter().map(|(_, place)| place).collect();
    assert_eq!((found.as_slice(), outline(text, syntax).as_str()), (places, expected));
}

#[test]
fn each_definition_has_its_own_message_and_keeps_its_name() {
    assert_recovers(
        "a = (1 + 2\nb : U8\nb = 3 +* 4\nc = 5)\nd = 6",
        Syntax::Roc,
        &["(", "*", ")"],
        "(define a error) (define b : U8 error) (define c error) (define d 6)",
    );
}

#[test]
fn so_does_each_local_definition_and_branch() {
    assert_recovers(
        "f = |x|\n  a = [1,, 2]\n  when x is\n    A -> 1 +\n    B( -> 2\n    C -> a",
        Syntax::Roc,
        &[",", "+", "->"],
        "(define f (lambda x (block (define a error) \
         (when x (branch A error) (branch <error> error) (branch <error> error) (branch C a)))))",
    );
}

#[test]
fn indentation_finds_the_bracket_at_fault() {
    let expected = "(define f (call map (lambda x (block (define a error) a))))";
    assert_recovers("f = map(|x|\n  a = g[1, x\n  a\n)", Syntax::Roc, &["["], expected);
    assert_recovers("f = map(|x|\n  a = g(1, x\n  a\n)", Syntax::Roc, &["("], expected);
    assert_recovers("f = map(|x|\n  a = g(1, x))\n  a\n)", Syntax::Roc, &[")"], expected);
}

#[test]
fn a_foreign_definition_keeps_its_name() {
    assert_recovers(
        "pub fn add(a) {\n  a\n}\ntype Pair a = [P a]\nx, y = 1\nn : List<U8>\nn = []",
        Syntax::Roc,
        &["pub", "type", ",", "<"],
        "(define <error: add> error) (alias Pair _ : <error>) (define <error: x, y> error) \
         (define n : <error> list)",
    );
}

#[test]
fn the_let_syntax_recovers_at_bindings_and_branches() {
    assert_recovers(
        "let a : [A,, B] = A in\nlet b = A\nlet c = B in\nmatch c with\n| A -> )\n| B -> a",
        Syntax::Let,
        &[",", "A", ")"],
        "(define <error: a> error) (define <error: b> error) (define c B) \
         (define main (when c (branch A error) (branch <error> error) (branch B a)))",
    );
}

#[test]
fn problems_are_capped_but_later_names_are_kept() {
    let text = "a = ;\n".repeat(500) + "last = 1";
    assert_eq!(problems(&text, Syntax::Roc).len(), 100);
    assert!(outline(&text, Syntax::Roc).ends_with("(define last 1)"));
}
