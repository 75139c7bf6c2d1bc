//! Programs far larger than people write. Each compiles on one ordinary thread, with no help from
//! a large stack, and gives its value or a `limit` diagnostic.

use std::num::NonZeroUsize;

use whittle_driver::{CapturedHost, Compilation, Engine, Error, Options};
use whittle_parse::MAX_DEPTH;
use whittle_report::{Code, Diagnostic};

/// The stack that Rust gives a new thread.
const ORDINARY_STACK: usize = 2 << 20;

/// What `main` prints, or the codes of the errors that keep it from running.
fn outcome(text: String) -> Result<String, Vec<Code>> {
    let thread = std::thread::Builder::new().stack_size(ORDINARY_STACK);
    thread.spawn(|| run(text)).unwrap().join().unwrap()
}

fn run(text: String) -> Result<String, Vec<Code>> {
    let mut options = Options::default();
    options.jobs = NonZeroUsize::new(1);
    let compilation = Compilation::from_text("main.roc", text, options);
    if compilation.has_errors() {
        return Err(error_codes(compilation.diagnostics()));
    }
    let program = match compilation.program() {
        Ok(program) => program,
        Err(Error::Rejected(diagnostics)) => return Err(error_codes(&diagnostics)),
        Err(other) => panic!("{other}"),
    };
    let mut host = CapturedHost::default();
    assert_eq!(program.run(Engine::Native, &mut host).unwrap(), 0);
    Ok(String::from_utf8(host.output).unwrap().trim_end().to_owned())
}

fn error_codes(diagnostics: &[Diagnostic]) -> Vec<Code> {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    errors.map(|diagnostic| diagnostic.code).collect()
}

#[track_caller]
fn assert_prints(text: String, expected: &str) {
    assert_eq!(outcome(text).as_deref(), Ok(expected));
}

#[track_caller]
fn assert_prints_or_is_limited(text: String, expected: &str) {
    match outcome(text) {
        Ok(printed) => assert_eq!(printed, expected),
        Err(codes) => assert_eq!(codes, [Code::Limit]),
    }
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn nested(levels: usize, opening: &str, core: &str, closing: &str) -> String {
    format!("{}{core}{}", opening.repeat(levels), closing.repeat(levels))
}

#[test]
fn a_match_on_ten_thousand_tags_ends_in_a_refined_name() {
    let tags = joined(10_000, ", ", |n| format!("T{n}"));
    let branches = joined(9_998, "\n", |n| format!("    T{n} -> {n}"));
    let text = format!(
        "last = |tag| when tag is\n    T9998 -> -1\n    T9999 -> -2\n\
         rank : [{tags}] -> I64\nrank = |tag| when tag is\n{branches}\n    other -> last(other)\n\
         main = List.map([T5000, T9999], rank)"
    );
    assert_prints(text, "[5000, -2]");
}

#[test]
fn a_match_has_65536_literal_branches() {
    let branches = joined(65_536, "\n", |n| format!("    {n} -> {}", n * 7 % 1000));
    let text = format!(
        "code = |n| when n is\n{branches}\n    _ -> -1\nmain = List.map([65535, 65536], code)"
    );
    assert_prints(text, "[745, -1]");
}

#[test]
fn forty_branches_each_test_another_column() {
    let row = |hit: usize, other: &str| {
        joined(40, ", ", |column| if column == hit { "On".into() } else { other.into() })
    };
    let branches = joined(40, "\n", |n| format!("    ({}) -> {n}", row(n, "_")));
    let text = format!(
        "first = |row| when row is\n{branches}\n    _ -> -1\nmain = first(({}))",
        row(33, "Off")
    );
    assert_prints(text, "33");
}

#[test]
fn a_pipeline_has_five_thousand_steps() {
    let steps = "\n    |> bump".repeat(5_000);
    assert_prints(format!("bump = |n| n + 1\nmain =\n    0{steps}"), "5000");
}

#[test]
fn an_else_if_chain_has_ten_thousand_arms() {
    let arms = joined(10_000, "\n    else ", |n| format!("if n == {n} then {}", n * 2));
    let text =
        format!("twice = |n|\n    {arms}\n    else -1\nmain = List.map([9999, 10000], twice)");
    assert_prints(text, "[19998, -1]");
}

#[test]
fn a_list_has_two_hundred_thousand_elements() {
    let items = joined(200_000, ", ", |n| n.to_string());
    assert_prints(format!("main = List.sum([{items}])"), "19999900000");
}

#[test]
fn a_long_list_and_a_long_string_are_computed() {
    let items = joined(1_000, ", ", |n| format!("n + {n}"));
    let parts = joined(1_000, "", |n| format!("${{s}}{n}"));
    let text = format!(
        "items = |n| [{items}]\nparts = |s| \"{parts}\"\n\
         main = (items(1) == List.range({{ start: At(1), end: At(1000) }}), parts(\"-\"))"
    );
    let expected = joined(1_000, "", |n| format!("-{n}"));
    assert_prints(text, &format!("(Bool.true, \"{expected}\")"));
}

#[test]
fn nesting_past_the_limit_is_one_diagnostic() {
    for expression in [
        nested(200_000, "(", "1", ")"),
        nested(200_000, "A(", "1", ")"),
        nested(200_000, "A (", "1", ")"),
        nested(499_999, "", "1", " + 1"),
    ] {
        assert_eq!(outcome(format!("main = {expression}")), Err(vec![Code::Limit]));
    }
}

#[test]
fn nesting_just_within_the_limit_gets_an_answer() {
    let levels = MAX_DEPTH as usize - 10;
    let tags = nested(levels, "A(", "1", ")");
    let sum = (levels + 1).to_string();
    assert_prints(format!("main = {}", nested(levels, "(", "1", ")")), "1");
    assert_prints(format!("main = {}", nested(levels, "", "1", " + 1")), &sum);
    assert_prints_or_is_limited(format!("main = {tags}"), &tags);
}

#[test]
fn forty_functions_each_double_a_type() {
    for body in ["PREVIOUS((x, x))", "(PREVIOUS(x), PREVIOUS(x))"] {
        let function =
            |n| format!("f{} = |x| {}", n + 1, body.replace("PREVIOUS", &format!("f{n}")));
        let functions = joined(40, "\n", function);
        let text = format!("f0 = |x| (x, x)\n{functions}\nmain = List.len([f40(1)])");
        assert_prints_or_is_limited(text, "1");
    }
}

#[test]
fn two_hundred_handlers_each_call_the_one_before_twice() {
    let handlers = joined(200, "\n", |n| format!("h{} = |x| h{n}(h{n}(x))", n + 1));
    let text = format!(
        "h0 = |x| when x is\n    Stale -> Retry\n    rest -> rest\n{handlers}\n\
         main = if List.is_empty([h200]) then Retry else h3(Late(1))"
    );
    assert_prints(text, "Late(1)");
}

#[test]
fn forty_aliases_each_hold_the_one_before_twice() {
    let aliases = joined(40, "\n", |n| format!("T{} : [Leaf, Node T{n} T{n}]", n + 1));
    let text = format!(
        "T0 : [A, B]\n{aliases}\nprune : T40 -> [Node T39 T39, Pruned]\n\
         prune = |tree| when tree is\n    Leaf -> Pruned\n    rest -> rest"
    );
    assert_eq!(check(text), []);
}

/// Aliases `{name}1` to `{name}{count}`, each of which holds the one before twice.
fn doubling(name: &str, count: usize, body: impl Fn(String) -> String) -> String {
    joined(count, "\n", |n| format!("{name}{} : {}", n + 1, body(format!("{name}{n}"))))
}

fn check(text: String) -> Vec<Code> {
    error_codes(Compilation::from_text("main.roc", text, Options::default()).diagnostics())
}

#[test]
fn two_towers_of_forty_aliases_join() {
    let [left, right] =
        ["L", "R"].map(|name| doubling(name, 40, |inner| format!("[Left {inner}, Right {inner}]")));
    let text = format!(
        "L0 : [A]\nR0 : [B]\n{left}\n{right}\neither : L40, R40 -> _\n\
         either = |l, r| when (l, r) is\n    (x, y) -> if Bool.true then x else y"
    );
    assert_eq!(check(text), []);
}

#[test]
fn mentions_of_an_alias_widen_apart_until_the_result_is_too_large() {
    let program = |depth: usize| {
        let aliases = doubling("P", depth, |inner| format!("({inner}, {inner})"));
        let path = ".1".repeat(depth - 2);
        format!(
            "P0 : [Red]\n{aliases}\nmake : U8 -> P{depth}\nmake = |_| crash \"unused\"\n\
             use = |n|\n    p = make(n)\n    [p.1.0{path} == Blue(1), p.1.1{path} == Blue]"
        )
    };
    assert_eq!(check(program(10)), []);
    assert_eq!(check(program(30)), [Code::Limit]);
}

#[test]
fn mentions_of_an_alias_have_their_own_optional_fields_until_there_are_too_many() {
    let program = |count: usize| {
        let types = joined(count, ", ", |_| "Settings".into());
        let values = joined(count - 1, ", ", |_| "{}".into());
        format!(
            "Settings : {{ depth ? U8 }}\ntake : ({types}) -> U8\ntake = |_| 0\n\
             main = take(({values}, {{ depth: 1 }}))"
        )
    };
    assert_eq!(check(program(1_000)), []);
    assert_eq!(check(program(5_000)), [Code::Limit]);
}

#[test]
fn polymorphic_recursion_ends_in_a_message() {
    let text = "grow : a, U8 -> U8\ngrow = |x, n| if n == 0 then 0 else grow([x], n - 1)\n\
                main = grow(1, 3)";
    let codes = outcome(text.into()).unwrap_err();
    assert!(matches!(codes[..], [Code::TypeMismatch | Code::Limit]), "{codes:?}");
}

#[test]
fn a_type_named_in_place_finds_its_variable_among_any_number_of_tags() {
    let tags: String = (0..5_000).map(|tag| format!(", T{tag} U8")).collect();
    let text = format!("one : [First a, Next Chain{tags}] as Chain -> U8\none = |_| 1\n");
    assert_prints(text + "main = one(Next(First(2)))", "1");
}

#[test]
fn a_type_named_in_place_leaves_out_at_most_sixteen_variables() {
    let program = |count: usize| {
        let variables: String = (0..count).map(|variable| format!(" v{variable}")).collect();
        format!("one : [End, Link Chain{variables}] as Chain -> U8\none = |_| 1\nmain = one(End)")
    };
    assert_prints(program(16), "1");
    assert_eq!(outcome(program(17)), Err(vec![Code::Limit]));
}

/// A program that has the test suite's small format, and the rest of its text.
fn with_format(rest: &str) -> String {
    let format = include_str!("../../../test-suite/abilities/Tick.roc");
    let (_, definitions) = format.split_once("read]").unwrap();
    format!("{definitions}\n{rest}")
}

#[test]
fn a_record_of_a_thousand_fields_is_written_and_read() {
    let fields = joined(1000, ", ", |n| format!("f{n} : {}", ["U16", "Str"][n % 2]));
    let value = |n| if n % 2 == 0 { format!("f{n}: {n}") } else { format!("f{n}: \"{n}\"") };
    let rest = format!(
        "wide : {{ {fields} }}\nwide = {{ {} }}\nmain = read(write(wide)) == Ok(wide)",
        joined(1000, ", ", value)
    );
    assert_prints(with_format(&rest), "Bool.true");
}

#[test]
fn a_union_of_two_thousand_tags_is_written() {
    let tags = joined(2000, ", ", |n| format!("T{n} U8"));
    let rest = format!("wide : [{tags}]\nwide = T1234(5)\nmain = write(wide)");
    assert_prints(with_format(&rest), "\"<'5:T12345u8;>\"");
}

#[test]
fn forty_aliases_that_double_are_written_and_read() {
    let aliases = joined(40, "\n", |n| format!("T{} : (List T{n}, List T{n})", n + 1));
    let rest = format!(
        "T0 : U8\n{aliases}\ndeep : T40\ndeep = ([([], [])], [])\n\
         main = read(write(deep)) == Ok(deep)"
    );
    assert_prints(with_format(&rest), "Bool.true");
}

#[test]
fn an_implementation_that_needs_itself_at_ever_larger_types_ends_in_a_message() {
    let text = "Size implements\n    size : a -> U64 where a implements Size\n\
                Deep a := a implements [Size { size: deep_size }]\n\
                deep_size : Deep a -> U64\ndeep_size = |deep| size(@Deep(deep))\n\
                main = size(@Deep(1))";
    assert_eq!(outcome(text.to_owned()), Err(vec![Code::Limit]));
}
