//! Takes any bytes through the front end, in both syntaxes. A panic or a hang is a finding.

#![no_main]

use whittle_canonicalize::{ModuleKind, Options, canonicalize};
use whittle_parse::{Bump, Syntax, decode, dump, parse};
use whittle_solve::{ModuleId, list_types, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes).text;
    check(&text, Syntax::Roc);
    check(&text, Syntax::Let);
});

fn check(text: &str, syntax: Syntax) {
    let arena = Bump::new();
    let parsed = parse(&arena, text, syntax);
    for problem in &parsed.problems {
        assert!(text.get(problem.span.range()).is_some(), "{problem:?} is outside the text");
    }
    let printed = dump(&parsed.file);
    let has_error_node = printed.contains("<error") && !text.contains("error");
    assert!(!has_error_node || !parsed.problems.is_empty(), "an error node has no problem");

    let canonicalized = canonicalize(&parsed.file, Options::new(ModuleKind::User, syntax));
    for problem in &canonicalized.problems {
        assert!(text.get(problem.span.range()).is_some(), "{problem:?} is outside the text");
    }

    let module = &canonicalized.module;
    let solution = solve(module, ModuleId(0), &|_| None, whittle_solve::Options::default());
    for problem in &solution.problems {
        assert!(text.get(problem.span.range()).is_some(), "{problem:?} is outside the text");
    }
    list_types(module, &solution.solved, &|offset| (1, offset));
}
