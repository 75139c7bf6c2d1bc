//! A list with one owner changes in place, whatever it is kept in, optimised or not.

use whittle_driver::{CapturedHost, Compilation, Engine, Limits, Options};

/// Runs `change` 1,000 times on a state that holds 200,000 numbers, within far fewer steps than
/// 1,000 copies of them would take.
fn assert_in_place(start: &str, change: &str) {
    let start = start.replace("big", "List.repeat(0u64, 200_000)");
    let text = format!(
        "change = {change}\n\
         rounds = List.range({{ start: At(0u64), end: Length(1000) }})\n\
         main = List.len([List.walk(rounds, {start}, change)])"
    );
    let mut limits = Limits::default();
    limits.steps = Some(20_000_000);
    for optimise in [false, true] {
        let mut options = Options::default();
        options.optimise = optimise;
        let compilation = Compilation::from_text("main.roc", text.as_str(), options);
        let program = compilation.program().unwrap_or_else(|error| panic!("{text}\n{error}"));
        let outcome = program.run(Engine::Bounded(limits), &mut CapturedHost::default());
        assert!(matches!(outcome, Ok(0)), "{text}\noptimise: {optimise}\n{outcome:?}");
    }
}

#[test]
fn in_a_record() {
    let start = "{ a: \"a\", xs: big, z: 0 }";
    assert_in_place(start, "|r, n| { r & xs: List.set(r.xs, n, n) }");
    assert_in_place(start, "|r, n| { r & xs: List.set(r.xs, n, n), z: List.len(r.xs) }");
    assert_in_place(start, "|r, n| if n == 7 then r else { r & xs: List.append(r.xs, n) }");
    assert_in_place(start, "|{ xs } as r, n| { r & xs: List.append(xs, List.get(xs, n) ?? 0) }");
}

#[test]
fn in_a_nested_record() {
    let change =
        "|r, n|\n  inner = r.inner\n  { r & inner: { inner & xs: List.set(r.inner.xs, n, n) } }";
    assert_in_place("{ inner: { xs: big, ys: [1] }, name: \"a\" }", change);
}

#[test]
fn in_a_tuple() {
    assert_in_place("(big, 0)", "|(xs, sum), n| (List.set(xs, n, sum), sum + n)");
    assert_in_place("(big, big)", "|pair, n| (List.set(pair.1, n, n), pair.0)");
}

#[test]
fn in_a_union() {
    assert_in_place("Ok(big)", "|result, n| Ok(List.set(result?, n, n))");
    assert_in_place("Ok(big)", "|result, n| Result.map_ok(result, |xs| List.set(xs, n, n))");
    let change =
        "|state, n| when state is\n  A(xs) -> B(List.set(xs, n, n), \"b\")\n  B(xs, _) -> A(xs)";
    assert_in_place("A(big)", change);
}

#[test]
fn in_a_cell() {
    assert_in_place("Box.box(big)", "|boxed, n| Box.box(List.set(Box.unbox(boxed), n, n))");
    let change = "|chain, n| when chain is\n  End -> End\n  \
                  Link(xs, rest) -> Link(List.set(xs, n, n), change(rest, n))";
    assert_in_place("Link(big, Link(big, End))", change);
}

#[test]
fn in_a_closure_that_is_called_once() {
    assert_in_place("big", "|xs, n| Result.map_ok(Ok(n), |at| List.set(xs, at, n)) ?? []");
}

#[test]
fn after_a_match_on_the_list() {
    let change =
        "|xs, n| when xs is\n  [.. as rest, top] -> List.append(rest, top + n)\n  [] -> xs";
    assert_in_place("big", change);
}

#[test]
fn at_either_end() {
    assert_in_place("big", "List.prepend");
    assert_in_place("big", "|xs, n| xs |> List.prepend(n) |> List.append(n)");
}

#[test]
fn in_an_element_that_was_popped() {
    let from_the_back = "|rows, n| when rows is\n  [] -> []\n  \
                         [.. as rest, row] -> List.append(rest, List.set(row, n, n))";
    assert_in_place("[[], big]", from_the_back);
    let from_the_front = "|rows, n| when rows is\n  [] -> []\n  \
                          [row, .. as rest] -> List.prepend(rest, List.set(row, n, n))";
    assert_in_place("[big, []]", from_the_front);
}

#[test]
fn in_a_dictionary_in_a_record() {
    let start = "{ seen: Dict.with_capacity(100_000), name: \"a\" }";
    assert_in_place(start, "|r, n| { r & seen: Dict.insert(r.seen, n, Dict.len(r.seen)) }");
}

#[test]
fn through_the_functions_of_the_library() {
    for (start, change) in [
        ("big", "List.set(state, n, n)"),
        ("big", "List.swap(state, 0, n)"),
        ("big", "List.replace(state, n, n).list"),
        ("big", "state |> List.drop_last(1) |> List.append(n)"),
        ("big", "state |> List.drop_first(1) |> List.append(n)"),
        ("[big]", "List.update(state, 0, |row| List.set(row, n, n))"),
        ("[big]", "List.map(state, |row| List.append(row, n))"),
        ("[big]", "List.map_with_index(state, |row, i| List.set(row, i, n))"),
        (
            "Set.from_list(List.range({ start: At(0u64), end: Length(20_000) }))",
            "Set.remove(state, List.first(Set.to_list(state)) ?? n)",
        ),
        ("Str.repeat(\"0123456789abcdef\", 100_000)", "Str.concat(state, Num.to_str(n))"),
        ("Dict.with_capacity(100_000)", "state |> Dict.insert(n, n) |> Dict.remove(n // 2)"),
        ("Set.with_capacity(100_000)", "Set.insert(state, n)"),
        ("Dict.single(0, big)", "Dict.update(state, 0, |row| Ok(List.append(row ?? [], n)))"),
    ] {
        assert_in_place(start, &format!("|state, n| {change}"));
    }
}
