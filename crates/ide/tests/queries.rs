//! The queries, asked at the `$` in small programs.

use whittle_base::Span;
use whittle_driver::{Compilation, Options};
use whittle_ide::{definition, hints, hover, missing_branches};

fn compile(file: &str, marked: &str) -> (Compilation, u32) {
    let offset = marked.find('$').expect("the program marks a place") as u32;
    (Compilation::from_text(file, marked.replacen('$', "", 1), Options::default()), offset)
}

fn hover_line(marked: &str) -> Option<String> {
    let (compilation, offset) = compile("main.roc", marked);
    hover(&compilation, compilation.root().id(), offset).map(|hover| hover.to_string())
}

/// The program from the definition of the marked name onwards.
fn from_definition(marked: &str) -> Option<String> {
    let (compilation, offset) = compile("main.roc", marked);
    let found = definition(&compilation, compilation.root().id(), offset)?;
    Some(compilation.module(found.module).source().text()[found.span.start as usize..].to_owned())
}

/// The program with the marked match completed, which leaves it with no diagnostics.
fn completed(file: &str, marked: &str) -> String {
    let (compilation, offset) = compile(file, marked);
    let fix =
        &missing_branches(&compilation, compilation.root().id(), Span::new(offset, offset))[0];
    let mut text = compilation.root().source().text().to_owned();
    text.insert_str(fix.offset as usize, &fix.text);
    assert_eq!(Compilation::from_text(file, text.as_str(), Options::default()).diagnostics(), []);
    text
}

#[test]
fn hover_describes_the_innermost_thing() {
    for (marked, expected) in [
        ("$same = |x| x\nmain = same(1u8)", "same : a -> a"),
        ("same = |x| x\nmain = $same(1u8)", "same : U8 -> U8"),
        ("main = [1u8$, 2]", "List U8"),
        ("main = List.$len([1u8])", "List.len : List U8 -> U64"),
        ("main = { a: 1u8 } |> $.a", "{ a : U8 } -> U8"),
        ("f : Result U8 [E] -> _\nf = |r| Ok(r$?)", "U8"),
        ("f : (U8, Str) -> U8\nf = |(n, $_)| n", "Str"),
        ("$main! = |_| Ok({})", "main! : * => [Ok {}]"),
    ] {
        assert_eq!(hover_line(marked).unwrap(), expected);
    }
    assert_eq!(hover_line("main = $absent"), None);
    assert_eq!(hover_line("# a $comment\nmain = 1"), None);
}

#[test]
fn hover_finds_a_name_in_each_alternative() {
    let program =
        "f : [A, B, C] -> [A, B, C]\nf = |t| when t is\n    (A as x) | (B as x) -> x\n    C -> A\n";
    for (offset, _) in program.match_indices("x)") {
        let marked = format!("{}${}", &program[..offset], &program[offset..]);
        assert_eq!(hover_line(&marked).unwrap(), "x : [A, B] (without C)");
    }
}

#[test]
fn a_branch_that_does_not_parse_removes_nothing() {
    let marked =
        "f : [A, B, C] -> _\nf = |t| when t is\n    A -> A\n    B(+ -> B\n    $rest -> rest\n";
    assert_eq!(hover_line(marked).unwrap(), "rest : [B, C] (without A)");
}

#[test]
fn only_names_that_lost_something_get_hints() {
    let program = "\
f : [A [P, Q], B], [C, D] -> _
f = |t, u|
    first = when t is
        A(P) -> B
        nested -> nested
    second = when u is
        whole -> whole
    (first, second)$
";
    let (compilation, end) = compile("main.roc", program);
    let found = hints(&compilation, compilation.root().id(), Span::new(0, end));
    let text = compilation.root().source().text();
    let found: Vec<_> =
        found.iter().map(|hint| (&text[hint.span.range()], &*hint.type_text)).collect();
    assert_eq!(found, [("nested", "[A [Q], B]")]);
}

#[test]
fn definitions_of_values_and_types_are_found() {
    assert_eq!(from_definition("main = $later\nlater = 1").unwrap(), "later = 1");
    assert_eq!(from_definition("a : List $Age\na = []\nAge : U8").unwrap(), "Age : U8");
    assert_eq!(from_definition("f = |$@Id(n)| n\nId := U8").unwrap(), "Id := U8");
    assert!(from_definition("main = List.$len([])").unwrap().starts_with("len"));
    assert_eq!(from_definition("main = $1"), None);
}

#[test]
fn added_branches_line_up_and_stay_inside_brackets() {
    assert_eq!(
        completed("main.roc", "f : [A, B] -> List U8\nf = |t| [$when t is\n\tA -> 1]\n"),
        "f : [A, B] -> List U8\nf = |t| [when t is\n\tA -> 1\n\tB -> crash \"todo\"]\n",
    );
    assert_eq!(
        completed("main.roc", "f : [A, B] -> U8\nf = |t| ($when t is\n    A -> (1))\n"),
        "f : [A, B] -> U8\nf = |t| (when t is\n    A -> (1)\n    B -> crash \"todo\")\n",
    );
    assert_eq!(
        completed("main.let", "let t : [A, B] = A in\n$match t with\n  | A -> D\n"),
        "let t : [A, B] = A in\nmatch t with\n  | A -> D\n  | B -> Todo\n",
    );
}

#[test]
fn answers_lie_within_the_text_however_much_of_it_has_been_typed() {
    let program = "Id := [Né U8, B]\nf = |@Id(t), { a ?? 1 }|\n    when t is\n        \
                   (Né(1) | B as é) -> \"😀${g(é)?}\"\ng = |x| x |> Ok\n";
    for (end, _) in program.char_indices() {
        let text = &program[..end];
        let compilation = Compilation::from_text("main.roc", text, Options::default());
        let (root, all) = (compilation.root().id(), Span::new(0, end as u32));
        let mut spans: Vec<_> =
            hints(&compilation, root, all).iter().map(|hint| hint.span).collect();
        spans.extend(
            missing_branches(&compilation, root, all).iter().map(|fix| Span::new(0, fix.offset)),
        );
        for offset in 0..=all.end {
            spans.extend(hover(&compilation, root, offset).map(|hover| hover.span));
            spans.extend(definition(&compilation, root, offset).map(|found| found.span));
        }
        assert!(spans.iter().all(|span| text.get(span.range()).is_some()), "{text}");
    }
}
