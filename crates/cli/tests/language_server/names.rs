//! Completion, references, renaming, symbols, doc comments and formatting.

use serde_json::{Value, json};

use crate::{Editor, range};

const SHAPES: &str = "\
module [Shape, area, origin]

## A figure.
Shape : [Dot, Line U8, Box U8 U8]

## The room
## that it takes.
area :
    # In cells.
    Shape -> U8
area = |shape|
    when shape is
        Box(width, height) | Box(height, width) -> width * height
        _ -> 0

origin = { area, corner: { x: 0u8, y: 0u8 } }
";

/// The labels that are offered where a text has `‸`.
fn offered(editor: &mut Editor, text: &str) -> Vec<String> {
    let before = text.split('‸').next().unwrap();
    let (line, column) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len());
    editor.open("main.roc", &text.replace('‸', ""));
    let items = editor.ask_at("completion", "main.roc", line as u32, column as u32);
    let items = items.as_array().into_iter().flatten();
    items.map(|item| item["label"].as_str().unwrap().to_owned()).collect()
}

/// A text of ASCII after some edits, each within a line.
fn edited(text: &str, edits: &Value) -> String {
    let mut lines: Vec<_> = text.split('\n').map(str::to_owned).collect();
    for edit in edits.as_array().unwrap().iter().rev() {
        let number = |end: &str, what: &str| edit["range"][end][what].as_u64().unwrap() as usize;
        let columns = number("start", "character")..number("end", "character");
        lines[number("start", "line")].replace_range(columns, edit["newText"].as_str().unwrap());
    }
    lines.join("\n")
}

#[test]
fn completion_offers_what_fits() {
    let mut editor = Editor::start();
    editor.save("Shapes.roc", SHAPES);
    let import = "import Shapes as S exposing [Shape, area]\nimport pf.Stdout\n";
    let mut offer = |text: &str| offered(&mut editor, &format!("{import}{text}"));
    let has = |labels: &[String], wanted: &str| labels.iter().any(|label| label == wanted);

    assert_eq!(offer("main = S.‸"), ["Shape", "area", "origin"]);
    assert!(has(&offer("main = \"${List.ke‸}\""), "keep_if"));
    assert!(has(&offer("main! = |_| Stdout.‸"), "line!"));
    assert_eq!(offer("main = S.origin.‸"), ["area", "corner"]);
    assert_eq!(offer("main =\n    point = S.origin.corner\n    point.x‸ + 1"), ["x", "y"]);
    assert_eq!(offer("f : { a : U8, b : Str } -> U8\nf = |r| r.‸\n"), ["a", "b"]);

    let names = offer("g = |hidden| hidden\nf = |given|\n    local = 1\n    local + ‸\n");
    for name in ["area", "f", "g", "given", "local", "S", "List", "when"] {
        assert!(has(&names, name), "{name} in {names:?}");
    }
    assert!(!has(&names, "hidden") && !has(&names, "origin") && !has(&names, "Shape"));
    let types = offer("f : Sh‸ -> U8\nf = |_| 1");
    assert!(has(&types, "Shape") && has(&types, "U8") && !has(&types, "area"), "{types:?}");

    let when = "f : Shape -> U8\nf = |shape|\n    when shape is\n";
    assert_eq!(offer(&format!("{when}        ‸")), ["Box", "Dot", "Line"]);
    assert_eq!(offer(&format!("{when}        Dot -> 0\n        L‸ # next\n")), ["Box", "Line"]);
    assert_eq!(
        offer(&format!("{when}        ‸\n        Box(_, _) -> 1\n        _ -> 2")),
        ["Dot", "Line"]
    );
    let nested =
        "f : Result U8 [A, B] -> U8\nf = |r|\n    when r is\n        Err(A) -> 1\n        Err(‸)";
    assert_eq!(offer(nested), ["B"]);
    for nothing in ["# area‸", "main = \"a‸\"", "main = 1.‸"] {
        assert!(offer(nothing).is_empty(), "{nothing}");
    }

    offer("main = S.origin.corner.x‸");
    assert!(
        editor.codes("main.roc").iter().all(|code| code == "unused"),
        "the probe has left no trace"
    );
    editor.finish();
}

#[test]
fn references_and_renaming_reach_files_that_are_not_open() {
    let mut editor = Editor::start();
    let main = "import Shapes exposing [area]\nmain = (Dot |> area, (Shapes.area)(Dot), Shapes.origin.area)\n";
    let other = "import Shapes\nsize : Shapes.Shape\nsize = Dot\narea = 1\n";
    editor.save("main.roc", main);
    editor.save("Deep/Other.roc", other);
    editor.open("Shapes.roc", SHAPES);
    let mut count = |include| {
        let question = json!({ "position": { "line": 10, "character": 4 }, "context": { "includeDeclaration": include } });
        editor.ask("references", "Shapes.roc", question).as_array().unwrap().len()
    };
    assert_eq!((count(true), count(false)), (7, 5));

    let edits = editor.rename("Shapes.roc", 10, 0, "room").unwrap()["changes"].take();
    assert_eq!(edits.as_object().unwrap().len(), 2);
    let expected = SHAPES.replace("area", "room").replace("{ room,", "{ area: room,");
    assert_eq!(edited(SHAPES, &edits[editor.uri("Shapes.roc")]), expected);
    assert_eq!(edited(main, &edits[editor.uri("main.roc")]), main.replacen("area", "room", 3));

    let edits = editor.rename("Shapes.roc", 3, 0, "Form").unwrap()["changes"].take();
    assert_eq!(edited(SHAPES, &edits[editor.uri("Shapes.roc")]), SHAPES.replace("Shape", "Form"));
    assert_eq!(
        edited(other, &edits[editor.uri("Deep/Other.roc")]),
        other.replace(".Shape", ".Form")
    );
    let edits = editor.rename("Shapes.roc", 12, 13, "w").unwrap()["changes"].take();
    assert_eq!(edited(SHAPES, &edits[editor.uri("Shapes.roc")]), SHAPES.replace("width", "w"));
    editor.finish();
}

#[test]
fn renaming_keeps_fields_and_follows_implementations() {
    let mut editor = Editor::start();
    let text = "Id := U8 implements [Eq { is_eq }]\nis_eq = |@Id(a), @Id(b)| a == b\nf = |{ n } as all| (\"${n}\", all, @Id(1))\n";
    editor.open("a.roc", text);
    for (line, column, name, expected) in [
        (1, 0, "same", text.replace("{ is_eq", "{ is_eq: same").replace("is_eq =", "same =")),
        (0, 0, "Key", text.replace("Id", "Key")),
        (2, 7, "m", text.replace("{ n }", "{ n: m }").replace("${n}", "${m}")),
        (2, 15, "whole", text.replace("all", "whole")),
    ] {
        let edit = editor.rename("a.roc", line, column, name).unwrap();
        assert_eq!(edited(text, &edit["changes"][editor.uri("a.roc")]), expected);
    }
    editor.finish();
}

#[test]
fn a_renaming_that_would_break_the_program_is_refused() {
    let mut editor = Editor::start();
    editor.open("a.roc", "one = 1\nf = |n| List.len([n, one])\n");
    editor.open("b.let", "let a = A in\nlet b = B in\na\n");
    for (file, line, column, name, reason) in [
        ("a.roc", 0, 0, "n", "would bring an error"),
        ("a.roc", 0, 0, "when", "would bring an error"),
        ("a.roc", 0, 0, "One", "not the same sort"),
        ("a.roc", 0, 0, "a b", "not the same sort"),
        ("a.roc", 1, 14, "size", "outside this project"),
        ("a.roc", 0, 6, "two", "no value or type"),
        ("b.let", 0, 4, "b", "hide"),
    ] {
        let refusal = editor.rename(file, line, column, name).unwrap_err();
        assert!(refusal.message.contains(reason), "{name}: {refusal:?}");
    }
    assert_eq!(editor.ask_at("prepareRename", "a.roc", 1, 22), range(1, 21, 24));
    assert_eq!(editor.ask_at("prepareRename", "a.roc", 1, 14), Value::Null);
    editor.finish();
}

#[test]
fn symbols_are_the_top_level_in_order() {
    let symbols = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let mut editor = Editor::with(json!({ "textDocument": symbols }));
    editor.open("Shapes.roc", SHAPES);
    let symbols = editor.ask("documentSymbol", "Shapes.roc", json!({}));
    let outline = symbols.as_array().unwrap().iter().map(|it| json!([it["name"], it["kind"]]));
    assert_eq!(outline.collect::<Value>(), json!([["Shape", 23], ["area", 12], ["origin", 14]]));
    assert_eq!(
        (&symbols[1]["selectionRange"], &symbols[1]["detail"]),
        (&range(10, 0, 4), &json!("Shape -> U8"))
    );
    assert_eq!(
        [&symbols[1]["range"]["start"]["line"], &symbols[1]["range"]["end"]["line"]],
        [7, 13]
    );
    editor.finish();
}

#[test]
fn hover_shows_doc_comments_and_brief_types() {
    let mut editor = Editor::start();
    editor.save("Shapes.roc", SHAPES);
    let text = "\
import Shapes
import pf.Stdout
a = Shapes.area(Dot) + Num.abs(1)
say! = |text|
    when Stdout.line!(text) is
        Ok({}) -> Ok(1u8)
        Err(error) -> Err(error)
pass = |result| when result is
    Ok(n) -> Ok(n + 1u8)
    Err(e) -> Err(e)
    other -> other
";
    editor.open("main.roc", text);
    let mut hover =
        |line, column| editor.ask_at("hover", "main.roc", line, column)["contents"]["value"].take();
    assert_eq!(hover(2, 12), "```roc\nShapes.area : Shape -> U8\n```\n\nThe room\nthat it takes.");
    assert!(hover(2, 28).as_str().unwrap().contains("```\n\n"), "the library has them too");
    assert_eq!(hover(3, 0), "```roc\nsay! : Str => Result U8 [StdoutErr IOErr]\n```");
    assert!(!hover(7, 0).as_str().unwrap().contains("Result"), "that would hide the other tags");
    editor.finish();
}

#[test]
fn formatting_keeps_line_ends_and_leaves_broken_text_alone() {
    let mut editor = Editor::start();
    let mut format = |text: &str| {
        editor.open("a.roc", text);
        editor.ask(
            "formatting",
            "a.roc",
            json!({ "options": { "tabSize": 2, "insertSpaces": true } }),
        )
    };
    let whole =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 1, "character": 0 } });
    assert_eq!(format("a=[1,2]\r\n"), json!([{ "range": whole, "newText": "a = [1, 2]\r\n" }]));
    assert_eq!(format("a = [1, 2]\n"), json!([]));
    assert_eq!(format("a = [1, 2\n"), Value::Null);
    editor.finish();
}
