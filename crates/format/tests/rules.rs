//! The rules that the pairs do not show: faults of Roc's formatter, and what only Whittle accepts.

use whittle_format::{Error, format};

#[track_caller]
fn becomes(before: &str, after: &str) {
    assert_eq!(format(before).unwrap(), after);
    stays(after);
}

#[track_caller]
fn stays(text: &str) {
    assert_eq!(format(text).unwrap(), text);
}

#[test]
fn the_ends_of_a_file() {
    stays("");
    becomes("\n\n", "");
    becomes("\n\n#only a comment", "# only a comment\n");
    becomes("\n\nx = 1", "x = 1\n");
    becomes("x = 1\n\n\n", "x = 1\n\n");
    stays("#!/usr/bin/env whittle\nx = 1\n");
}

#[test]
fn tabs_become_spaces_outside_strings() {
    becomes(
        "f = |x|\n\ty =\t\"a\tb\"\n\t\"\"\"\n\t\tone\n\ttwo\n\t\"\"\"\n",
        "f = |x|\n    y = \"a\tb\"\n    \"\"\"\n    \tone\n    two\n    \"\"\"\n",
    );
}

#[test]
fn comments_that_roc_loses_stay() {
    becomes(
        "x = if a then 1 else # why\n  if b then 2 else 3\n",
        "x = if a then\n    1\nelse\n    # why\n    if b then 2 else 3\n",
    );
    stays("f :\n    Str # in\n    -> Str\n");
    stays("f :\n    (a -> b # why\n    )\n    -> c\n");
    stays("f = |v|\n    when v is\n        [a # one\n        ] -> 1\n");
    stays("module [] # nothing yet\n");
    stays("Id # why\n    := U8\n");
    stays("f : U8\n## how\nf = 1\n");
    becomes("a = (x # once\n)\n", "a = x # once\n");
    stays("f = |x|\n    {} = check(x)\n    x\n");
}

#[test]
fn a_break_after_a_colon_makes_a_record_tall() {
    becomes("r = { a:\n  1 }\n", "r = {\n    a: 1,\n}\n");
}

#[test]
fn return_keeps_its_gap_outside_an_if() {
    stays("f = |x|\n    return\n        x\n");
    stays("f = |x| x ?? return 1\n");
}

#[test]
fn parentheses_come_or_stay_where_the_tree_needs_them() {
    becomes("x = - 1\n", "x = -(1)\n");
    stays("f = |v|\n    (dbg v)\n    v\n");
    stays("(Done) = [1]\n");
    stays("Id n : [Id U8]\nId n = x\n");
    stays("f = |Ok (A | B), (C | D)| 1\n");
    stays("T : (a -> b, (c -> d), List (e as E))\n");
    becomes(
        "x = when v is\n  A if f 1\n    (2) + 3 -> 0\n",
        "x =\n    when v is\n        A if f\n            1\n            (2)\n        + 3 -> 0\n",
    );
    becomes(
        "x = when v is\n  A if a and\n    b -> 0\n",
        "x =\n    when v is\n        A if (\n            a\n            and\n            b\n        ) -> 0\n",
    );
}

#[test]
fn block_strings_keep_their_text() {
    becomes("x =\n  \"\"\"\n  one\n  \"\"\"\n", "x =\n    \"one\"\n");
    stays("x =\n    \"\"\"\n    a  \n\n\n\n      \n    # b\n\n    \"\"\"\n");
    becomes(
        "x = \"\"\"  \n  a  \n  b\u{feff}\n  \"\"\"\n",
        "x =\n    \"\"\"\n    a\n    b\\u(feff)\n    \"\"\"\n",
    );
    stays("x = \"${when v is A -> \"a\"}\"\n");
    becomes("x = ['\u{200b}', '\\u(5c)', '\\u(1B)']\n", "x = ['\\u(200b)', '\\\\', '\\u(1B)']\n");
}

#[test]
fn old_headers_keep_their_comments() {
    becomes(
        "interface A # a\n  exposes [b] # c\n  imports [D, # d\n    E.{}] # e\nb = 1\n",
        "module [b]\n\n# a\n# c\nimport D # d\nimport E\n\n# e\nb = 1\n",
    );
    becomes("package \"p\" exposes [A] packages {}\n", "package [A] {}\n");
    becomes("app \"a\" provides [main] to \"p.roc\"\n", "app [main] { pf: platform \"p.roc\" }\n");
    stays(
        "platform \"p\"\n    requires {} { main : U8 }\n    exposes []\n    packages {}\n    \
         imports [Task.{ Task }, pf.Arg]\n    provides [main_for_host]\n",
    );
}

#[test]
fn a_mistake_after_an_old_header_is_placed_in_the_given_text() {
    let text = "interface A exposes [b] imports [C]\nb = 1 +\n";
    let Err(Error::Syntax(problems)) = format(text) else { panic!("no syntax error") };
    assert!(problems[0].span.start as usize >= text.find('+').unwrap(), "{problems:?}");
    assert!(matches!(format("interface A exposes [1] imports []\n"), Err(Error::Syntax(_))));
    assert!(matches!(format("app \"a\" provides [main] to pf\n"), Err(Error::Syntax(_))));
}

/// Formats on a stack that a few hundred levels of plain recursion would fill.
fn on_small_stack(text: String) -> Result<String, Error> {
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    thread.spawn(move || format(&text)).unwrap().join().unwrap()
}

#[test]
fn depth_is_no_danger() {
    const DEPTH: usize = 7_000;
    let nest = |start: &str, open: &str, middle: &str, close: &str| {
        format!("{start}{}{middle}{}\n", open.repeat(DEPTH), close.repeat(DEPTH))
    };
    for text in [
        nest("x = ", "[", "1", "]"),
        nest("x = ", "f(", "1", ")"),
        nest("x = ", "{ a: ", "1", " }"),
        nest("x = ", "(1 + ", "1", ")"),
        nest("x = ", "|a| ", "1", ""),
        nest("x = ", "!", "a", ""),
        nest("x = ", "2 ^ ", "1", ""),
        nest("x = ", "", "a", " |> f"),
        nest("x = ", "", "a", ".b?"),
        nest("x = ", "if a then b else ", "c", ""),
        nest("", "A(", "x", ")").replace('\n', " = y\n"),
        nest("x : ", "List (", "List a", ")"),
        nest("x : ", "{ a : b -> ", "c", " }"),
    ] {
        // The blank line that goes makes the result differ, so that it is checked too.
        assert!(on_small_stack(format!("\n{text}")).unwrap() == text, "{}", &text[..20]);
    }
    assert_eq!(on_small_stack(nest("x = ", "(", "1", ")")).unwrap(), "x = 1\n");
    assert_eq!(on_small_stack(nest("x : ", "(", "a", ")")).unwrap(), "x : a\n");
    assert!(matches!(on_small_stack(nest("x = ", "[", "\n", "]")), Err(Error::TooLarge)));
    assert!(matches!(on_small_stack(nest("x = ", "[[[", "", "]]]")), Err(Error::Syntax(_))));
}
