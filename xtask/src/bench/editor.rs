//! How soon the language server has the diagnostics for an edit, in a project of many modules.

use std::io::BufReader;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use super::compiler::{LINES, MODULES};
use super::table::{Row, Target, Unit};
use super::{Bench, measure, workload};

const NAME: &str = "editor/edit";

/// The edits that are timed for each run that is asked for.
const EDITS_PER_RUN: usize = 8;

/// With the root open, so that all modules are loaded, edits put an error into one and take it out.
pub(super) fn edit(bench: &mut Bench) -> Result<()> {
    if !bench.wants(NAME) {
        return Ok(());
    }
    let files = workload::modules(LINES, MODULES);
    files.iter().try_for_each(|(name, text)| bench.tools.write(name, text))?;
    let (check, _) =
        measure::compare(bench.runs, bench.tools.whittle(&["check", "modules.roc"]), None)?;

    let mut command = bench.tools.whittle(&["lsp"]);
    let folder = command.get_current_dir().context("the tools have a folder")?.to_owned();
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
    let mut output = BufReader::new(output);
    let mut send = |message: Message| message.write(&mut input);
    let notification =
        |method: &str, parameters| Notification::new(method.to_owned(), parameters).into();
    let uri = |name: &str| format!("file://{}", folder.join(name).display());
    // The number of diagnostics that are next published for a version of a file.
    let mut published = |name: &str, version: usize| loop {
        let message = json!(Message::read(&mut output)?.context("the server has ended")?);
        if message["params"]["uri"] == uri(name) && message["params"]["version"] == version {
            break message["params"]["diagnostics"].as_array().map(Vec::len).context("no list");
        }
    };

    send(Request::new(0.into(), "initialize".to_owned(), json!({ "capabilities": {} })).into())?;
    let (name, text) = &files[MODULES / 2];
    for (name, text) in [&files[MODULES], &files[MODULES / 2]] {
        let document = json!({ "uri": uri(name), "languageId": "roc", "version": 0, "text": text });
        send(notification("textDocument/didOpen", json!({ "textDocument": document })))?;
        published(name, 0)?;
    }
    let mut seconds = Vec::new();
    for version in 1..=EDITS_PER_RUN * bench.runs {
        let errors = version % 2;
        let changes = json!([{ "text": text.clone() + &"expect 1 == \"one\"\n".repeat(errors) }]);
        let edit = json!({ "textDocument": { "uri": uri(name), "version": version }, "contentChanges": changes });
        let start = Instant::now();
        send(notification("textDocument/didChange", edit))?;
        ensure!(published(name, version)? == errors, "the diagnostics are not those of the edit");
        seconds.push(start.elapsed().as_secs_f64());
    }
    send(Request::new(1.into(), "shutdown".to_owned(), Value::Null).into())?;
    send(notification("exit", Value::Null))?;
    ensure!(server.wait()?.success(), "the server has failed");

    bench.print(&Row {
        name: NAME.into(),
        measured: Unit::Seconds
            .of(measure::median(seconds.into_iter()), "an edit to its diagnostics"),
        baseline: Some(Unit::Seconds.of(check.seconds, "`check`")),
        target: Target::AtMost(0.1),
    });
    Ok(())
}
