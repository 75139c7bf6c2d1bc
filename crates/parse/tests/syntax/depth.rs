//! The limit on the depth of the tree. Tests run on small stacks, which is part of what they show.

use whittle_parse::{Bump, MAX_DEPTH, ProblemKind, Syntax, dump, parse};

use crate::problems;

/// Ways to go deep: a file with a hole, then what opens a level, the core, and what closes one.
const NESTINGS: &[(Syntax, &str, [&str; 3])] = &[
    (Syntax::Roc, "x = HOLE", ["(", "1", ")"]),
    (Syntax::Roc, "x = HOLE", ["{ a: ", "1", " }"]),
    (Syntax::Roc, "x = HOLE", ["A(", "1", ")"]),
    (Syntax::Roc, "x = HOLE", ["!", "a", ""]),
    (Syntax::Roc, "x = HOLE", ["|_| ", "1", ""]),
    (Syntax::Roc, "x = HOLE", ["if a then 1 else ", "1", ""]),
    (Syntax::Roc, "x = HOLE", ["when a is _ -> ", "1", ""]),
    (Syntax::Roc, "x = HOLE", ["", "1", " + 1"]),
    (Syntax::Roc, "x = HOLE", ["", "1", " ^ 1"]),
    (Syntax::Roc, "x = HOLE", ["", "a", ".b"]),
    (Syntax::Roc, "f = |HOLE| 1", ["[", "b", "]"]),
    (Syntax::Roc, "x : HOLE", ["[A ", "b", "]"]),
    (Syntax::Roc, "x : HOLE", ["{}", "b", ""]),
    (Syntax::Let, "HOLE", ["A (", "B", ")"]),
    (Syntax::Let, "HOLE", ["match a with | A -> ", "B", ""]),
];

fn nest(file: &str, [opening, core, closing]: [&str; 3], levels: u32) -> String {
    let (opening, closing) = (opening.repeat(levels as usize), closing.repeat(levels as usize));
    file.replace("HOLE", &format!("{opening}{core}{closing}"))
}

#[test]
fn trees_within_the_limit_parse_and_dump_in_linear_size() {
    for &(syntax, file, nesting) in NESTINGS {
        let text = nest(file, nesting, MAX_DEPTH - 10);
        let arena = Bump::new();
        let parsed = parse(&arena, &text, syntax);
        assert_eq!(parsed.problems, [], "{nesting:?}");
        assert!(dump(&parsed.file).len() < 400 * MAX_DEPTH as usize, "{nesting:?}");
    }
}

#[test]
fn a_tree_past_the_limit_is_one_problem() {
    for &(syntax, file, nesting) in NESTINGS {
        let text = nest(file, nesting, MAX_DEPTH + 10);
        let kinds: Vec<_> = problems(&text, syntax).into_iter().map(|(kind, _)| kind).collect();
        assert_eq!(kinds, [ProblemKind::TooDeep], "{nesting:?}");
    }
}

#[test]
fn brackets_that_never_close_are_one_problem() {
    let text = format!("x = {}", "(".repeat(300_000));
    assert_eq!(problems(&text, Syntax::Roc), [(ProblemKind::TooDeep, "(")]);
}

#[test]
fn chains_add_up_when_nested_but_not_side_by_side() {
    let chain = " + 1".repeat(MAX_DEPTH as usize * 2 / 3);
    assert_eq!(problems(&format!("x = [1{chain}, 1{chain}]"), Syntax::Roc), []);
    let nested = format!("x = (1{chain}){chain}");
    assert_eq!(problems(&nested, Syntax::Roc), [(ProblemKind::TooDeep, "+")]);
}
