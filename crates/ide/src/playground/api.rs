//! The questions that the page asks about its text. Each is compiled afresh, from memory alone.

use lsp_types::Position;
use serde::Deserialize;
use serde_json::{Value, json};
use whittle_base::Span;
use whittle_driver::{CapturedHost, Compilation, Dump, Engine, Error, Limits, Options};
use whittle_report::{Diagnostic, Style};

use super::http::{Response, Status};
use super::picture::picture;
use crate::positions::Positions;
use crate::query;

/// The most diagnostics and hints that the page is given.
const MOST_MARKS: usize = 200;
/// The most bytes of a dump that the page is given.
const LONGEST_DUMP: usize = 1 << 20;

#[derive(Deserialize)]
struct Question {
    source: String,
    #[serde(default)]
    syntax: Syntax,
    /// The place to describe, for `hover`.
    #[serde(default)]
    position: Position,
    /// The stage to show, for `dump`.
    #[serde(default)]
    stage: String,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Syntax {
    #[default]
    Roc,
    Let,
}

/// Answers `POST /api/{topic}`.
pub(super) fn answer(topic: &str, body: &[u8], limits: Limits) -> Result<Response, Status> {
    let question: Question = serde_json::from_slice(body).map_err(|_| Status::BadRequest)?;
    let file = match question.syntax {
        Syntax::Roc => "main.roc",
        Syntax::Let => "main.let",
    };
    let compilation = Compilation::from_text(file, question.source, Options::default());
    let answer = match topic {
        "check" => Ok(check(&compilation)),
        "hover" => Ok(hover(&compilation, question.position)),
        "dump" if question.stage == "types" => Ok(dump_answer(compilation.types())),
        "dump" => compilation
            .dump(Dump::from_word(&question.stage).ok_or(Status::NotFound)?)
            .map(dump_answer),
        "picture" => compilation.describe().map(|description| picture(&description)),
        "run" => Ok(run(&compilation, limits)),
        _ => return Err(Status::NotFound),
    };
    let answer = answer.unwrap_or_else(|error| json!({ "failure": explain(&compilation, &error) }));
    Ok(Response::json(&answer))
}

fn check(compilation: &Compilation) -> Value {
    let root = compilation.root();
    let positions = Positions::new(root.source().text());
    let own = compilation.diagnostics().iter().filter(|diagnostic| diagnostic.module == root.id());
    let diagnostics = own.take(MOST_MARKS).map(|diagnostic| {
        json!({
            "range": positions.range(diagnostic.primary.span),
            "severity": diagnostic.severity().word(),
            "message": diagnostic.message,
            "rendered": compilation.renderer().text(diagnostic, Style::Plain),
        })
    });
    let hints = query::hints(compilation, root.id(), Span::new(0, u32::MAX));
    let hints = (hints.iter().take(MOST_MARKS))
        .map(|hint| json!({ "range": positions.range(hint.span), "type": hint.type_text }));
    json!({ "diagnostics": Value::from_iter(diagnostics), "hints": Value::from_iter(hints) })
}

fn hover(compilation: &Compilation, position: Position) -> Value {
    let root = compilation.root();
    let offset = Positions::new(root.source().text()).offset(position);
    let Some(hover) = query::hover(compilation, root.id(), offset) else { return Value::Null };
    let refinement = hover.refinement.as_ref();
    json!({
        "line": hover.to_string(),
        "signature": hover.signature(),
        "removed": refinement.map_or(&[][..], |refinement| &refinement.removed),
        "usedAs": refinement.and_then(|refinement| refinement.used_as.as_ref()),
    })
}

fn dump_answer(mut text: String) -> Value {
    if text.len() > LONGEST_DUMP {
        text.truncate(text.floor_char_boundary(LONGEST_DUMP));
        text.push_str("\n… and more. `whittle dump` prints all of it.\n");
    }
    json!({ "text": text })
}

/// Runs `main` and then the expects. The host keeps what they print, and refuses them all files.
fn run(compilation: &Compilation, limits: Limits) -> Value {
    let mut host = CapturedHost::default();
    host.arguments.push("playground".into());
    let outcome = execute(compilation, Engine::Bounded(limits), &mut host);
    let (exit_code, failure) = match outcome {
        Ok(exit_code) => (Some(exit_code), None),
        Err(error) => (None, Some(explain(compilation, &error))),
    };
    json!({
        "output": String::from_utf8_lossy(&host.output),
        "errors": String::from_utf8_lossy(&host.errors),
        "exitCode": exit_code,
        "stopped": failure,
    })
}

fn execute(
    compilation: &Compilation,
    engine: Engine,
    host: &mut CapturedHost,
) -> Result<i32, Error> {
    let root = compilation.root().canonical();
    let has_expects = root.is_some_and(|module| !module.expects.is_empty());
    let has_main = root.is_some_and(|module| module.entry.is_some());
    // With neither, asking for the program gets the message that there is no `main`.
    let exit_code =
        if has_main || !has_expects { compilation.program()?.run(engine, host)? } else { 0 };
    if !has_expects {
        return Ok(exit_code);
    }
    let report = compilation.tests()?.run(engine, host)?;
    host.errors.extend(render(compilation, &report.failures).bytes());
    host.output.extend(format!("{report}\n").bytes());
    Ok(if report.failures.is_empty() { exit_code } else { 1 })
}

fn explain(compilation: &Compilation, error: &Error) -> String {
    match error {
        Error::Rejected(_) if compilation.has_errors() => {
            "Fix the errors in the program first.".to_owned()
        }
        Error::Rejected(diagnostics) => render(compilation, diagnostics),
        Error::Exhausted(_)
        | Error::Generate(_)
        | Error::Link(_)
        | Error::Fault(_)
        | Error::Trap(_)
        | Error::Malformed(_)
        | Error::Unavailable(_) => error.to_string(),
        _ => unreachable!("every `Error` has an arm"),
    }
}

fn render(compilation: &Compilation, diagnostics: &[Diagnostic]) -> String {
    let shown = diagnostics.iter().take(MOST_MARKS);
    shown.map(|diagnostic| compilation.renderer().text(diagnostic, Style::Plain)).collect()
}
