//! The files of the page, which travel inside the binary.

use serde_json::{Value, json};
use whittle_driver::{Dump, Pass, passes};

use super::http::Response;

/// Each file's path, media type and contents.
const FILES: &[(&str, &str, &str)] = &[
    ("/", "text/html", include_str!("page/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/page.css", "text/css", include_str!("page/page.css")),
    ("/api.js", "text/javascript", include_str!("page/api.js")),
    ("/dom.js", "text/javascript", include_str!("page/dom.js")),
    ("/editor.js", "text/javascript", include_str!("page/editor.js")),
    ("/highlight.js", "text/javascript", include_str!("page/highlight.js")),
    ("/main.js", "text/javascript", include_str!("page/main.js")),
    ("/picture.js", "text/javascript", include_str!("page/picture.js")),
    ("/programs.js", "text/javascript", include_str!("page/programs.js")),
    ("/sheet.js", "text/javascript", include_str!("page/sheet.js")),
    ("/undo.js", "text/javascript", include_str!("page/undo.js")),
];

/// Each example's title, syntax and text.
const EXAMPLES: &[(&str, &str, &str)] = &[
    ("Errors, handled in layers", "roc", include_str!("examples/layers.roc")),
    ("Open rows", "roc", include_str!("examples/open_rows.roc")),
    ("Unions in four bits", "roc", include_str!("examples/packed.roc")),
    ("A recursive type", "roc", include_str!("examples/recursive.roc")),
    ("The let syntax", "let", include_str!("examples/nested.let")),
];

pub(super) fn find(path: &str) -> Option<Response> {
    if path == "/setup.json" {
        return Some(Response::json(&setup()));
    }
    let &(_, media_type, contents) = FILES.iter().find(|&&(name, ..)| name == path)?;
    Some(Response::new(media_type, contents))
}

fn setup() -> Value {
    let examples = (EXAMPLES.iter()).map(
        |(title, syntax, source)| json!({ "title": title, "syntax": syntax, "source": source }),
    );
    let stages = std::iter::once("types").chain(Dump::ALL.iter().map(|dump| dump.word()));
    let standard = Pass::standard(passes::Options::default());
    let passes = std::iter::once("lower").chain(standard.iter().map(Pass::name));
    json!({
        "examples": Value::from_iter(examples),
        "stages": Value::from_iter(stages),
        "passes": Value::from_iter(passes),
    })
}
