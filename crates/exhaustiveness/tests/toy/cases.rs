//! Worked cases, in the notation of [`crate::text`].

use whittle_exhaustiveness::{Analysis, Checker, Reason};

use crate::host::{Host, Lowered, Type};
use crate::text::{Plain, extent_text, name, reach_text, read_arms, read_type, witness_text};

fn ask<R>(host: &Host, arms: &str, question: impl FnOnce(&mut Analysis<'_, Host, u32>) -> R) -> R {
    let arms = read_arms(arms);
    question(&mut Checker::default().analyse(host, &Lowered::new(&arms).matrix, 0).unwrap())
}

fn missing(ty: &str, arms: &str) -> String {
    let coverage = ask(&read_type(ty), arms, |it| it.coverage().unwrap());
    coverage.missing.iter().map(witness_text).collect::<Vec<_>>().join("; ")
}

fn unreached(ty: &str, arms: &str) -> String {
    let coverage = ask(&read_type(ty), arms, |it| it.coverage().unwrap());
    let lines = coverage.unreached.iter().map(|it| {
        let reason = match it.reason {
            Reason::Redundant => "redundant".to_owned(),
            Reason::AbsentTag { tag, .. } => format!("no {tag}"),
            Reason::EmptyPayload { tag, .. } => format!("empty {tag}"),
            Reason::EmptyElement { .. } => "empty element".to_owned(),
            other => format!("{other:?}"),
        };
        format!("{}{} {reason}", it.arm, if it.alternative.is_some() { "|" } else { "" })
    });
    lines.collect::<Vec<_>>().join("; ")
}

fn narrowed(ty: &str, arms: &str) -> String {
    reach_text(&ask(&read_type(ty), arms, |it| it.narrow(name('x')).unwrap()))
}

#[test]
fn missing_cases_are_patterns() {
    assert_eq!(missing("([A, B], [X, Y])", "(A, X);"), "(A, Y); (B, _)");
    assert_eq!(missing("[A, B]*", "A;"), "B; *");
    assert_eq!(missing("[C(#)]", "C(0); C(1)?;"), "C(not [0, 1])");
    assert_eq!(missing("<#>", "<_>;"), "<>; <_, _, ._>");
    assert_eq!(missing("<[A, B]>", "<>; <A, ._>; <._, A>;"), "<B>; <B, ._, B>");
    assert_eq!(missing("[A]", "_?;"), "_");
}

#[test]
fn what_cannot_be_built_needs_no_arm() {
    assert_eq!(missing("[O(#), E([])]", "O(_);"), "");
    assert_eq!(missing("[O(#), E((#, [X([])]))]", "O(_);"), "");
    assert_eq!(missing("([A, B], [])", "(A, _);"), "");
    assert_eq!(missing("<[]>", "<>;"), "");
    assert_eq!(missing("[]", ""), "");
    assert_eq!(missing("[O, E([]*)]", "O;"), "E(_)");
}

#[test]
fn inhabitedness_ends_on_recursive_types() {
    assert_eq!(missing("[W(^)]", ""), "_");
    assert_eq!(missing("[W(^, [])]", ""), "");
}

#[test]
fn a_type_that_was_inhabited_only_by_assumption_is_examined_again() {
    let mut host = read_type("[A([P([Q(^)], [])]), B(#), C(#)]");
    host.types[2] = Type::Tuple(vec![1]);
    host.types[5] = Type::Tuple(vec![2]);
    assert!(ask(&host, "B(_);", |it| it.coverage().unwrap()).missing.is_empty());
}

#[test]
fn unreached_patterns_say_why() {
    assert_eq!(unreached("[A, B]", "A; A; B; _;"), "1 redundant; 3 redundant");
    assert_eq!(unreached("[A, B]", "A?; A; B | A;"), "2| redundant");
    assert_eq!(unreached("[A, B]", "A | A?; _;"), "0| redundant");
    assert_eq!(unreached("[W([A]), E([])]", "W(C); E(_); W(A | D);"), "0 no C; 1 empty E; 2| no D");
    assert_eq!(unreached("<[]>", "<_>; <>;"), "0 empty element");
    assert_eq!(unreached("[]", "A; _;"), "0 no A");
}

#[test]
fn narrowing_is_exact() {
    assert_eq!(narrowed("[A, B, C]", "A; x;"), "[B, C]");
    assert_eq!(narrowed("[A, B]*", "A; x;"), "[B]*");
    assert_eq!(narrowed("[A, B]*", "A | B @ x; _;"), "[A, B]");
    assert_eq!(narrowed("[A, B]", "A?; x;"), "_");
    assert_eq!(narrowed("[A, B]", "A; B; x;"), "[]");
    assert_eq!(narrowed("[C(#), D]", "C(0); x;"), "_");
    assert_eq!(narrowed("[O(#), E([N, M])]", "E(N); x;"), "[O(_), E([M])]");
    assert_eq!(narrowed("[P([A, B], [A, B])]", "P(A, A); x;"), "_");
    assert_eq!(narrowed("([A, B], [X, Y])", "(A, X); (x, _);"), "_");
    assert_eq!(narrowed("([A, B], [X, Y])", "(A, X); (x, X); _;"), "[B]");
    assert_eq!(narrowed("<[A, B]>", "<A, ._>; <x>; _;"), "[B]");
    assert_eq!(narrowed("<[A, B]>", "<A, ._>; <._, x>; _;"), "_");
}

#[test]
fn a_guarded_alternative_subtracts_nothing() {
    assert_eq!(narrowed("([A, B], [A, B])", "(y, A) | (_, x);"), "[B]");
    assert_eq!(narrowed("([A, B], [A, B])", "(y, A) | (_, x)?; _;"), "_");
}

#[test]
fn a_tag_that_cannot_be_built_is_no_narrowing() {
    assert_eq!(narrowed("[A, B([])]", "A?; x;"), "_");
    assert_eq!(narrowed("[A, B([]), C]", "A; x;"), "[C]");
}

#[test]
fn a_reach_stops_at_products_and_recursion_points() {
    assert_eq!(narrowed("[W(([A, B], #))]", "W((A, _)); x;"), "_");
    assert_eq!(narrowed("[N, C(#, ^)]", "N; C(_, N); x;"), "[C(_, _)]");
    assert_eq!(narrowed("[N, C(#, ^)]", "C(_, N); C(_, x); _;"), "_");
    let is_recursive =
        |arms| ask(&read_type("[N, C([A, B], ^)]"), arms, |it| it.is_recursive(name('x')).unwrap());
    assert!(!is_recursive("C(x, _); _;"));
    assert!(is_recursive("C(_, x); _;"));
    assert!(is_recursive("_; C(_, C(x, _));"));
}

#[test]
fn an_extent_goes_through_tested_fields() {
    let extent =
        |ty, arms| extent_text(&ask(&read_type(ty), arms, |it| it.extent(name('x')).unwrap()));
    assert_eq!(extent("(#, [A, B, C], [A, B])", "(_, A, _); x;"), "(1: -[B, C])");
    assert_eq!(extent("([N, S(#)], [N, S(#)])", "(N, _) | (_, N); x;"), "(0: -[S(_)], 1: -[S(_)])");
    assert_eq!(extent("([L, R], [L, R])", "(L, L); x;"), "(0: [L, R], 1: [L, R])");
    assert_eq!(extent("[W(([A, B]*, #)), V]", "W((A, _)); x;"), "[W((0: -[B]*)), V]");
    assert_eq!(extent("(#, [A, B])", "(0, _); x;"), "_");
    assert_eq!(extent("(#, [A, B])", "x; (_, A);"), "(1: [A, B])");
    assert_eq!(extent("(#, [A, B])", "(_, A) | (_, B); x;"), "nothing");
    assert_eq!(extent("(#, <[A, B]>)", "(_, <A>); x;"), "_");
    assert_eq!(extent("<(#, [A, B])>", "<(_, A), ._>; <._, x>; _;"), "(1: [A, B])");
    assert_eq!(
        extent("([A, B], [N, C(^)])", "(A, _); (_, C((B, _))); x;"),
        "(0: -[B], 1: [N, C(_)])"
    );
}

#[test]
fn a_whole_extent_shows_the_tested_fields_of_a_name_that_nothing_reaches() {
    let whole = |ty, arms| {
        extent_text(&ask(&read_type(ty), arms, |it| it.whole_extent(name('x')).unwrap()))
    };
    assert_eq!(whole("([A, B], [A, B])", "(_, A) | (_, B); x;"), "(1: [A, B])");
    assert_eq!(whole("(#, [A, B])", "_; x;"), "_");
}

#[test]
fn an_explanation_has_a_value_and_the_arms_that_fall_short() {
    let explain = |path: &[(char, u32)], tag| {
        let (host, arms) = (read_type("[O, E([C(#), D])]"), "O; E(C(0)); E(D); E(C(n))?; x;");
        let it = ask(&host, arms, |it| it.explain(name('x'), path, tag).unwrap())?;
        let overlapping: Vec<_> = it.overlapping.iter().map(|it| (it.arm, it.guarded)).collect();
        Some(format!("{} {overlapping:?}", witness_text(&it.value)))
    };
    assert_eq!(explain(&[('E', 0)], 'C').unwrap(), "E(C(not [0])) [(1, false), (3, true)]");
    assert_eq!(explain(&[('E', 0)], 'D'), None);
    assert_eq!(explain(&[], 'O'), None);
}

#[test]
fn patterns_that_do_not_fit_are_never_exhaustive() {
    let patterns = ["A(_, x)", "(A, x)", "(_, _, A(x))", "<x, A>", "<.x>", "0 @ x", "A(0 | <>)"];
    for ty in ["[A, B]", "[A(#)]", "(#, #)", "<#>", "#", "[]"] {
        for pattern in patterns {
            ask(&read_type(ty), &format!("{pattern}; 0; <>; A(_, _, _);"), |it| {
                let coverage = it.coverage().unwrap();
                assert!(!coverage.is_exhaustive(), "{pattern} on {ty}");
                it.narrow(name('x')).unwrap();
                it.explain(name('x'), &[('A', 3)], 'B').unwrap();
            });
        }
    }
    assert_eq!(missing("[A, B]", "A(_); B; (_, _); <._>;"), "A");
    assert_eq!(unreached("[A, B]", "A(_); A; A;"), "");
    assert_eq!(narrowed("[A, B]", "A; <>; x;"), "_");
}

#[test]
fn the_host_is_asked_only_about_what_matters() {
    let asked = |arms| {
        let host = read_type("[A, B([X, Y(<[Z]>)])]");
        ask(&host, arms, |it| (it.coverage().unwrap(), it.narrow(name('x')).unwrap()));
        host.asked.into_inner()
    };
    assert_eq!(asked("x;"), []);
    assert_eq!(asked("A; x;"), [0, 1]);
}

#[test]
fn a_tree_is_rendered_with_shared_nodes_once() {
    let host = read_type("([A, B, C], <#>)");
    let text =
        ask(&host, "(A | B, <0, .r, z>)?; (C, _); (x, _);", |it| it.tree().unwrap().render(&Plain));
    let expected = "\
#0: test it.0
  A -> #1
  B -> #1
  C -> arm 1
#1: test it.1
  length 0 -> arm 2 (x = it.0)
  length 1 -> arm 2 (x = it.0)
  _ -> #2
#2: test it.1[0]
  0 -> #3
  _ -> arm 2 (x = it.0)
#3: arm 0 (r = it.1[1..-1], z = it.1[-1]) if its guard holds, else arm 2 (x = it.0)
";
    assert_eq!(text, expected);
    assert_eq!(ask(&host, "x;", |it| it.tree().unwrap().render(&Plain)), "arm 0 (x = it)\n");
}

#[test]
fn a_flat_match_has_the_same_answers_with_and_without_its_tree() {
    for ty in ["[A(#, ^), B, C(#), D([])]", "[A(^, #), B]*", "[A(#, #), B, C]"] {
        ask(&read_type(ty), "B; A(y, z); x;", |it| {
            let answers = |it: &mut Analysis<'_, Host, u32>| {
                let names =
                    ['x', 'y', 'z'].map(name).map(|name| (it.narrow(name), it.is_recursive(name)));
                (it.coverage(), names)
            };
            let before = answers(it);
            it.tree().unwrap();
            assert_eq!(before, answers(it));
        });
    }
}

#[test]
fn a_question_after_the_budget_has_run_out_fails_too() {
    let host = read_type("[A([P([U, V]), Q(^)], #), B(<[U, V]>), C]");
    let arms = read_arms("A(P(U), 0); A(x, _)?; B(<y, ._>); B(<U, z>); A(Q(w), _);");
    let matrix = Lowered::new(&arms).matrix;
    let answers = |analysis: &mut Analysis<'_, Host, u32>| {
        let mut answers = vec![analysis.coverage().map(|it| format!("{it:?}"))];
        for name in ['x', 'y', 'z', 'w'].map(name) {
            answers.push(analysis.narrow(name).map(|it| reach_text(&it)));
            answers.push(analysis.explain(name, &[('P', 0)], 'V').map(|it| format!("{it:?}")));
            answers.push(analysis.is_recursive(name).map(|it| it.to_string()));
        }
        answers.push(analysis.tree().map(|tree| tree.render(&Plain)));
        answers
    };
    let right = answers(&mut Checker::default().analyse(&host, &matrix, 0).unwrap());
    for budget in 0.. {
        let mut checker = Checker::with_budget(budget);
        let Ok(mut analysis) = checker.analyse(&host, &matrix, 0) else { continue };
        let answers = answers(&mut analysis);
        let Some(failed) = answers.iter().position(Result::is_err) else { break };
        assert_eq!(answers[..failed], right[..failed], "with {budget} steps");
        assert!(answers[failed..].iter().all(Result::is_err), "with {budget} steps");
        assert_eq!(analysis.steps_left(), 0);
    }
}
