//! What belongs to what in valid code.

use whittle_parse::Syntax;

use crate::{assert_expressions, outline, problems};

#[test]
fn operators_group_by_precedence() {
    assert_expressions(&[
        ("a - b - c", "(- (- a b) c)"),
        ("a ^ b ^ c", "(^ a (^ b c))"),
        ("-a ^ 2", "(^ (prefix - a) 2)"),
        ("a // b * c", "(// a (* b c))"),
        ("r ?? 1 + 10", "(+ (?? r 1) 10)"),
        ("x |> f ?? 0", "(|> x (?? f 0))"),
        ("a + b |> f == c", "(== (|> (+ a b) f) c)"),
        ("a == b < c", "(< (== a b) c)"),
        ("a || b and c", "(or a (and b c))"),
        ("1 + if a then b else c + 2", "(+ 1 (if a b (+ c 2)))"),
    ]);
}

#[test]
fn spaces_decide_between_calls_arguments_and_operators() {
    assert_expressions(&[
        ("f g(x) y", "(apply f (call g x) y)"),
        ("f (a, b)", "(apply f (tuple a b))"),
        ("[a - b, a-b, a- b]", "(list (- a b) (- a b) (- a b))"),
        ("a -b -1", "(apply a (prefix - b) -1)"),
        ("!f x", "(apply (prefix ! f) x)"),
        ("r.a .b", "(apply (access .a r) .b)"),
        ("t.0.1", "(access .1 (access .0 t))"),
        ("f? x", "(apply (suffix ? f) x)"),
        ("f ? X", "(? f X)"),
        ("a!=b", "(!= a b)"),
        ("f &x", "(apply f &x)"),
    ]);
}

#[test]
fn indentation_decides_where_a_line_belongs() {
    assert_expressions(&[
        ("f\n  x", "(apply f x)"),
        ("f\nx", "(block (run f) x)"),
        ("a\n- 1", "(- a 1)"),
        ("a\n-1", "(block (run a) -1)"),
        ("a +\nb", "(+ a b)"),
        ("a\n|> f \\x -> x\n|> g", "(|> (|> a (apply f (lambda x x))) g)"),
        ("a\n|> f \\x -> x\n  |> g", "(|> a (apply f (lambda x (|> x g))))"),
        ("f(|x|\n  x\n, 2)", "(call f (lambda x x) 2)"),
        ("f(a,\n        b) |x|\n  x", "(apply (call f a b) (lambda x x))"),
        ("if a then\n  b\n  else\nc = 1\nc", "(if a b (block (define c 1) c))"),
        ("if a\nthen b\nelse if c\nthen d\nelse e", "(if a b (if c d e))"),
        ("x = when a is\nA -> 1\nx", "(block (define x (when a (branch A 1))) x)"),
        ("when a is A -> 1\n          B -> 2", "(when a (branch A 1) (branch B 2))"),
        ("when a is\n  A if b and\n    c -> 1", "(when a (branch A (guard (and b c)) 1))"),
        ("(x = 1\n x)", "(group (block (define x 1) x))"),
        (
            "|_|\n    f(1)?\n  x = 1\n  x",
            "(lambda _ (block (run (suffix ? (call f 1))) (define x 1) x))",
        ),
        ("dbg a + 1\ndbg(b)\ndbg c", "(block (dbg (+ a 1)) (dbg b) (apply dbg c))"),
    ]);
}

#[test]
fn a_guard_marks_a_branch_that_is_level_with_its_when() {
    for (branch, expected) in [
        ("B if b and\n  c -> 2", "B (guard (and b c))"),
        ("B\n  if b -> 2", "B (guard b)"),
        ("B\n| C\n  if b -> 2", "(B | C) (guard b)"),
        ("B if f \\x -> x -> 2", "B (guard (apply f (lambda x x)))"),
        ("B if f |x, y| x -> 2", "B (guard (apply f (lambda x, y x)))"),
    ] {
        let expected = format!("(when a (branch A 1) (branch {expected} 2))");
        assert_expressions(&[(&format!("when a is\nA -> 1\n{branch}"), &expected)]);
    }
    assert_expressions(&[(
        "when a is\nA -> 1\nB\n  if b then 2 else 3",
        "(block (run (when a (branch A 1))) (apply B (if b 2 3)))",
    )]);
}

#[test]
fn as_reaches_back_to_the_previous_as() {
    assert_expressions(&[
        ("when a is\n  A _ | B as x -> 1", "(when a (branch ((A(_) | B) as x) 1))"),
        (
            "when a is\n  A as x | B | C as x -> 1",
            "(when a (branch ((A as x) | ((B | C) as x)) 1))",
        ),
        ("|D _ (A | B as x)| 1", "(lambda D(_, ((A | B) as x)) 1)"),
    ]);
}

#[test]
fn defaults_are_dumped_below_their_pattern() {
    assert_expressions(&[
        (
            "|{ a ?? 1 + 2 }, A({ b: { c: _ ? d } })| a",
            "(lambda { a: a ?? ... }, A({ b: { c: _ ?? ... } }) (default a (+ 1 2)) (default c d) a)",
        ),
        (
            "when r is\n  [{ a ?? 1 }] as all if b -> a",
            "(when r (branch ([{ a: a ?? ... }] as all) (default a 1) (guard b) a))",
        ),
        ("{ a ?? 1 } = r\na", "(block (define { a: a ?? ... } (default a 1) r) a)"),
        ("{ a ?? 1 } : R\na", "(block (annotate { a: a ?? ... } : R (default a 1)) a)"),
    ]);
}

#[test]
fn an_arrow_claims_the_types_before_it() {
    for (written, expected) in [
        ("a, List b => c", "(a, (List b) => c)"),
        ("(a, b -> c)", "(a, b -> c)"),
        ("(a -> b, c)", "((a -> b), c)"),
        ("{ f : a, b -> c, g ?? d }r", "{ f : (a, b -> c), g ?? d }r"),
        ("[A(b, c), D e f]*", "[A (b, c), D e f]*"),
        ("[Z, S N] as N", "([Z, S N] as N)"),
        ("List a where a implements Eq & Hash", "(List a) where a implements Eq & Hash"),
    ] {
        let text = format!("it : {written}");
        assert_eq!(problems(&text, Syntax::Roc), []);
        assert_eq!(outline(&text, Syntax::Roc), format!("annotate it : {expected}"));
    }
}

#[test]
fn words_that_are_not_reserved_can_be_names() {
    let text = "module = 1\nwhere = { implements: 1, try: 2 }\nexposing = module";
    assert_eq!(problems(text, Syntax::Roc), []);
}

#[test]
fn an_outdented_bar_ends_an_inner_match() {
    let text = "let is = A in match is with\n| A -> match b with | C -> C\n| B -> D\n  | E -> F";
    assert_eq!(problems(text, Syntax::Let), []);
    assert_eq!(
        outline(text, Syntax::Let),
        "(define is A) (define main (when is (branch A (when b (branch C C))) (branch B D) (branch E F)))"
    );
}
