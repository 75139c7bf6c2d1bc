//! What the protocol asks of any server, whatever its language.

use std::io::Write;
use std::process::{Command, Stdio};

use lsp_server::Message;
use serde_json::{Value, json};

use crate::{Editor, ROLES, range};

#[test]
fn a_uri_comes_back_as_the_editor_spelt_it() {
    let (mut editor, file) = (Editor::start(), "[id]^|é.roc");
    editor.open(file, "one = 1\nmain = one + two\n");
    assert_eq!(editor.codes(file), ["unknown-name"]);
    assert_eq!(editor.ask_at("definition", file, 1, 8)["uri"], editor.uri(file));
    let edit = editor.rename(file, 0, 0, "unit").unwrap();
    assert!(edit["changes"][editor.uri(file)].is_array(), "{edit}");
    editor.finish();
}

#[test]
fn a_message_that_cannot_be_decoded_is_refused_and_the_server_goes_on() {
    let mut editor = Editor::start();
    let mut refusal = |body: &[u8]| {
        editor.send_bytes(body);
        let answer = editor.receive_json();
        (answer["id"].clone(), answer["error"]["code"].clone())
    };
    assert_eq!(refusal(b"{ not json"), (Value::Null, json!(-32700)));
    assert_eq!(refusal(b"\xff\xfe"), (Value::Null, json!(-32700)));
    assert_eq!(refusal(b"[1]"), (Value::Null, json!(-32600)));
    assert_eq!(refusal(br#"{"id":7,"method":8}"#), (json!(7), json!(-32600)));
    editor.input.write_all(b"No-Length: 2\r\n\r\n{}").unwrap();

    let document = format!(
        r#"{{"uri":"{}","languageId":"","version":0,"text":"a = \"\ud83d\" + 1"}}"#,
        editor.uri("a.roc")
    );
    editor.send_bytes(
        format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{document}}}}}"#)
            .as_bytes(),
    );
    assert_eq!(editor.codes("a.roc"), ["type-mismatch"]);
    editor.finish();
}

#[test]
fn a_carriage_return_alone_ends_a_line() {
    let mut editor = Editor::start();
    editor.open("a.roc", "one = 1\rtwo = 2\r\nmain = on\r");
    assert_eq!(editor.diagnostics("a.roc")[0]["range"], range(2, 7, 9));
    editor.edit("a.roc", range(2, 9, 9), "e");
    assert!(editor.codes("a.roc").is_empty());
    editor.finish();
}

#[test]
fn hints_are_refreshed_when_an_import_changes_and_only_then() {
    let workspace = json!({
        "inlayHint": { "refreshSupport": true },
        "didChangeWatchedFiles": { "dynamicRegistration": true },
    });
    let mut editor = Editor::with(json!({ "workspace": workspace }));
    editor.open("Units.roc", "foot = 12\n");
    editor.open("main.roc", "import Units\nmain = Units.foot\n");
    editor.codes("main.roc");
    assert_eq!(editor.take_requests(), ["client/registerCapability"]);
    // An edit leaves alone what it cannot affect, even if it takes more from the library.
    editor.edit("main.roc", range(1, 7, 7), "List.sum([1]) + ");
    editor.codes("main.roc");
    assert_eq!(editor.take_requests(), [] as [&str; 0]);
    editor.edit("Units.roc", range(0, 7, 9), "13u8");
    editor.codes("main.roc");
    assert_eq!(editor.take_requests(), ["workspace/inlayHint/refresh"]);
    editor.finish();
}

#[test]
fn a_plain_editor_is_sent_only_what_it_can_show() {
    let mut editor =
        Editor::with(json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } }));
    editor.open(
        "a.roc",
        "a = 1\na = 2\nf : [A, B] -> U8\nf = |x|\n    spare = 1\n    when x is\n        A -> 1\n",
    );
    let diagnostics = editor.diagnostics("a.roc");
    assert_eq!(editor.codes("a.roc"), ["duplicate-name", "unused", "non-exhaustive"]);
    assert!(
        diagnostics.iter().all(|it| it["tags"].is_null() && it["relatedInformation"].is_null())
    );
    let hover = editor.ask_at("hover", "a.roc", 3, 5);
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "x : [A, B]" }));
    assert!(editor.ask("documentSymbol", "a.roc", json!({}))[0]["location"].is_object());

    let question = json!({ "range": range(5, 4, 4), "context": { "diagnostics": [] } });
    let command = editor.ask("codeAction", "a.roc", question)[0].clone();
    assert!(command["arguments"][0]["changes"].is_object(), "{command}");
    editor.request("workspace/executeCommand", command).unwrap();
    assert_eq!(editor.take_requests(), ["workspace/applyEdit"]);
    editor.finish();
}

#[cfg(unix)]
#[test]
fn an_import_through_a_link_finds_the_unsaved_buffer() {
    let mut editor = Editor::start();
    editor.save("shared/Units.roc", "foot = 12\n");
    std::os::unix::fs::symlink("shared", editor.folder.path().join("Lib")).unwrap();
    editor.open(
        "main.roc",
        "import Lib.Units\nimport Lib.New\nmain = Lib.Units.yard + Lib.New.new\n",
    );
    editor.open("shared/Units.roc", "yard = 36\n");
    editor.open("shared/New.roc", "new = 1\n");
    assert!(editor.codes("main.roc").is_empty());
    assert_eq!(
        editor.ask_at("definition", "main.roc", 2, 18)["uri"],
        editor.uri("shared/Units.roc")
    );
    editor.finish();
}

#[test]
fn a_request_before_initialize_is_refused_whatever_the_flags() {
    for flags in [&["--clientProcessId", "1"][..], &["--stdio", "--clientProcessId=1"]] {
        let mut editor = Editor::launch(flags);
        assert_eq!(editor.request("shutdown", Value::Null).unwrap_err().code, -32002);
        editor.request("initialize", json!({ "capabilities": {} })).unwrap();
        editor.finish();
    }
}

/// The messages are all in a file, so they have arrived long before the first check has ended.
#[test]
fn only_the_newest_text_of_a_burst_is_answered_for() {
    let document = |version: i32| json!({ "uri": "untitled:a", "version": version, "languageId": "", "text": ROLES });
    let hover = json!({ "textDocument": document(0), "position": { "line": 0, "character": 0 } });
    let mut messages = vec![
        json!({ "id": 0, "method": "initialize", "params": {} }),
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document(0) } }),
        json!({ "id": 1, "method": "any/request" }),
        json!({ "id": 2, "method": "textDocument/hover", "params": hover }),
        json!({ "id": 3, "method": "any/request" }),
    ];
    messages.extend((1..=300).map(|version| {
        let changes = json!([{ "text": format!("main = name_{version}") }]);
        json!({ "method": "textDocument/didChange", "params": { "textDocument": document(version), "contentChanges": changes } })
    }));
    messages.push(json!({ "method": "$/cancelRequest", "params": { "id": 3 } }));
    messages.push(json!({ "id": 4, "method": "shutdown" }));
    let mut input = tempfile::NamedTempFile::new().unwrap();
    for message in messages {
        serde_json::from_value::<Message>(message).unwrap().write(&mut input).unwrap();
    }
    let mut server = Command::new(env!("CARGO_BIN_EXE_whittle"));
    let output = server
        .arg("lsp")
        .stdin(input.reopen().unwrap())
        .stderr(Stdio::inherit())
        .output()
        .unwrap()
        .stdout;
    let mut output = &output[..];
    let answers = std::iter::from_fn(|| Message::read(&mut output).unwrap());
    let (mut versions, mut refusals) = (Vec::new(), Vec::new());
    for answer in answers.map(|answer| json!(answer)) {
        versions.extend(answer["params"]["version"].as_i64());
        refusals.extend(answer["error"]["code"].as_i64());
    }
    assert_eq!((versions, refusals), (vec![300], vec![-32601, -32801, -32800]));
}

#[test]
fn neovim_shows_an_error_and_renames() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a [1].roc");
    std::fs::write(&file, "total = 1\nmain = total + totl\n").unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/language_server/neovim.lua");
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "--clean", "-n", "-S", script]).arg(&file);
    for variable in ["XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"] {
        neovim.env(variable, folder.path());
    }
    match neovim.env("WHITTLE", env!("CARGO_BIN_EXE_whittle")).output() {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => {
            eprintln!("not run: Neovim is not installed");
        }
        ended => {
            let text = std::fs::read_to_string(file).unwrap();
            assert_eq!(text, "sum = 1\nmain = sum + sum\n", "{ended:?}");
        }
    }
}
