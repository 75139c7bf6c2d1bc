//! The questions that the page asks about its text. Each is compiled afresh, from memory alone.

use std::ffi::OsString;
use std::io;

use lsp_types::Position;
use serde::Deserialize;
use serde_json::{Value, json};
use whittle_base::Span;
use whittle_driver::{
    After, CapturedHost, Compilation, Dump, DumpOptions, Engine, Error, Host, Limits, Options,
    Reply, Request, Stream,
};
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
    /// The pass after which to show it.
    after: Option<String>,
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
        "dump" => {
            let dump = Dump::from_word(&question.stage).ok_or(Status::NotFound)?;
            let mut options = DumpOptions::default();
            options.after = question.after.map_or(After::Stage, After::Pass);
            compilation.dump_with(dump, &options).map(dump_answer)
        }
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
        "reasons": refinement.map_or(&[][..], |refinement| &refinement.reasons),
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

/// A [`CapturedHost`] that also keeps the order of the writes to its two streams.
#[derive(Default)]
struct Recorder {
    inner: CapturedHost,
    /// Each run of writes to one stream.
    written: Vec<(Stream, Vec<u8>)>,
}

impl Recorder {
    fn record(&mut self, stream: Stream, bytes: &[u8]) {
        match self.written.last_mut() {
            Some((last, run)) if *last == stream => run.extend_from_slice(bytes),
            _ if bytes.is_empty() => {}
            _ => self.written.push((stream, bytes.to_vec())),
        }
    }

    /// All that was written to one stream.
    fn text_of(&self, wanted: Stream) -> String {
        let runs = self.written.iter().filter(|(stream, _)| *stream == wanted);
        String::from_utf8_lossy(&runs.flat_map(|(_, run)| run).copied().collect::<Vec<_>>()).into()
    }
}

impl Host for Recorder {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.record(stream, bytes);
        Ok(())
    }

    fn arguments(&self) -> &[OsString] {
        self.inner.arguments()
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        self.inner.perform(request)
    }
}

/// Runs `main` and then the expects. The host keeps what they print, and refuses them all files.
fn run(compilation: &Compilation, limits: Limits) -> Value {
    let mut host = Recorder::default();
    host.inner.arguments.push("playground".into());
    let outcome = execute(compilation, Engine::Bounded(limits), &mut host);
    let (exit_code, failure) = match outcome {
        Ok(exit_code) => (Some(exit_code), None),
        Err(error) => (None, Some(explain(compilation, &error))),
    };
    let written = host.written.iter().map(|(stream, run)| {
        let stream = if *stream == Stream::Output { "output" } else { "errors" };
        json!({ "stream": stream, "text": String::from_utf8_lossy(run) })
    });
    json!({
        "output": host.text_of(Stream::Output),
        "errors": host.text_of(Stream::Error),
        "written": Value::from_iter(written),
        "exitCode": exit_code,
        "stopped": failure,
    })
}

fn execute(compilation: &Compilation, engine: Engine, host: &mut Recorder) -> Result<i32, Error> {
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
    host.record(Stream::Error, render(compilation, &report.failures).as_bytes());
    host.record(Stream::Output, format!("{report}\n").as_bytes());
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
