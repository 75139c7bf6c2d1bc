//! The solver by itself, as an embedder calls it. `test-suite/solve/` has the rules of the types.

use whittle_canonicalize::{Module, canonicalize};
use whittle_parse::{Bump, Syntax, parse};
use whittle_solve::{Difference, Limit, ModuleId, Options, ProblemKind, Solution, Type, solve};

fn module(text: &str) -> Module {
    let arena = Bump::new();
    canonicalize(&parse(&arena, text, Syntax::Roc).file, Default::default()).module
}

fn solution(module: &Module) -> Solution {
    solve(module, ModuleId(0), &|_| None, Options::default())
}

#[test]
fn a_narrowing_has_the_narrowed_type_and_the_type_of_each_use() {
    let module = module(
        "cool : [Boiling, Cold] -> [Cold, Warm]\n\
         cool = |water| when water is\n    Boiling -> Warm\n    rest -> rest\n",
    );
    let Solution { solved, problems, .. } = solution(&module);
    assert!(problems.is_empty());
    let tags = |ty| {
        let tags = solved.types.union(ty).0.into_iter();
        let mut names: Vec<_> = tags.map(|tag| solved.types.names().text(tag.name)).collect();
        names.sort_unstable();
        names
    };
    let [(&rest, narrowing)] = Vec::from_iter(&solved.narrowings)[..] else { panic!("one name") };
    assert_eq!(tags(narrowing.narrowed), ["Cold"]);
    assert_eq!(tags(solved.exprs[narrowing.uses[0]]), ["Cold", "Warm"]);
    assert_eq!(solved.removed_tags(rest), ["Boiling"]);
}

#[test]
fn an_import_that_failed_has_an_error_type_and_no_problem() {
    let module = module("import Missing\nanswer = Missing.answer\n");
    let Solution { solved, problems, .. } = solution(&module);
    assert!(problems.is_empty());
    assert_eq!(solved.types.get(solved.binders[module.exposed_values[0]]), Type::Error);
}

#[test]
fn a_mismatch_lists_every_tag_that_does_not_fit() {
    let tags: Vec<_> = (0..1_000).map(|n| format!("T{n}")).collect();
    let text = format!("narrow : [{}] -> [T0]\nnarrow = |tag| tag\n", tags.join(", "));
    let problems = solution(&module(&text)).problems;
    let ProblemKind::Mismatch(mismatch) = &problems[0].kind else { panic!("{problems:?}") };
    assert!(matches!(&mismatch.difference, Difference::Tags { extra, .. } if extra.len() == 999));
}

#[test]
fn declarations_alone_can_pass_the_limit() {
    let aliases = (1..40).map(|n| format!("T{n} a : T{0} (T{0} a)\n", n - 1));
    let text = format!("T0 a : (a, a)\n{}", aliases.collect::<String>());
    let problems = solution(&module(&text)).problems;
    assert_eq!(problems.len(), 1);
    assert!(matches!(problems[0].kind, ProblemKind::Limit(Limit::TypeSize)));
    assert!(text[problems[0].span.range()].starts_with('T'));
}
