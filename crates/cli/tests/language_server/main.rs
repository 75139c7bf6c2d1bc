//! Drives `whittle lsp` over its standard streams, as an editor would.

mod names;
mod protocol;

use std::collections::HashMap;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use tempfile::TempDir;

const ROLES: &str = "\
level : [User, Admin, Root] -> [Nobody, Admin, Root]
level = |role|
    when role is
        User -> Nobody
        other -> (\"😀\", other).1
";

struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    folder: TempDir,
    /// The last diagnostics that were published for each URI.
    published: HashMap<String, Value>,
    /// The methods of the requests that the server has sent.
    requests: Vec<String>,
    /// Serves as the id of requests and as the version of documents.
    counter: i32,
}

impl Editor {
    fn start() -> Self {
        Self::with(json!({}))
    }

    fn with(capabilities: Value) -> Self {
        let mut editor = Self::launch(&[]);
        let introduction =
            editor.request("initialize", json!({ "capabilities": capabilities })).unwrap();
        assert_eq!(introduction["capabilities"]["positionEncoding"], "utf-16");
        editor.notify("initialized", json!({}));
        editor
    }

    fn launch(flags: &[&str]) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_whittle"))
            .arg("lsp")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (input, output) = (server.stdin.take().unwrap(), server.stdout.take().unwrap());
        let folder = tempfile::Builder::new().prefix("project").tempdir().unwrap();
        let (output, published) = (BufReader::new(output), HashMap::new());
        Self { server, input, output, folder, published, requests: Vec::new(), counter: 0 }
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.folder.path().display()).replace(' ', "%20")
    }

    fn save(&self, file: &str, text: &str) {
        let path = self.folder.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.into(), parameters)).write(&mut self.input).unwrap();
    }

    fn request(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        self.counter += 1;
        let request = Request::new(self.counter.into(), method.into(), parameters);
        Message::from(request).write(&mut self.input).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                assert_eq!(response.id, self.counter.into());
                return response.response_result;
            }
        }
    }

    fn receive(&mut self) -> Message {
        let message = Message::read(&mut self.output).unwrap().expect("the server is running");
        if let Message::Notification(Notification { method, params }) = &message {
            assert_eq!(method, "textDocument/publishDiagnostics");
            self.published
                .insert(params["uri"].as_str().unwrap().into(), params["diagnostics"].clone());
        } else if let Message::Request(request) = &message {
            self.requests.push(request.method.clone());
        }
        message
    }

    fn take_requests(&mut self) -> Vec<String> {
        std::mem::take(&mut self.requests)
    }

    fn send_bytes(&mut self, body: &[u8]) {
        write!(self.input, "Content-Length: {}\r\n\r\n", body.len()).unwrap();
        self.input.write_all(body).unwrap();
    }

    /// The next message, which may have the null id that a [`Message`] cannot.
    fn receive_json(&mut self) -> Value {
        let head: Vec<_> = (&mut self.output).lines().take(2).map(Result::unwrap).collect();
        let length = head[0].strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        serde_json::from_reader((&mut self.output).take(length)).unwrap()
    }

    fn open(&mut self, file: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(file), "languageId": "roc", "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn edit(&mut self, file: &str, range: Value, text: &str) {
        self.counter += 1;
        let document = json!({ "uri": self.uri(file), "version": self.counter });
        let changes = json!([{ "range": range, "text": text }]);
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    fn close(&mut self, file: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    fn ask(&mut self, question: &str, file: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({ "uri": self.uri(file) });
        self.request(&format!("textDocument/{question}"), parameters).unwrap()
    }

    fn ask_at(&mut self, question: &str, file: &str, line: u32, character: u32) -> Value {
        self.ask(question, file, json!({ "position": { "line": line, "character": character } }))
    }

    fn rename(
        &mut self,
        file: &str,
        line: u32,
        character: u32,
        name: &str,
    ) -> Result<Value, ResponseError> {
        let (document, position) =
            (json!({ "uri": self.uri(file) }), json!({ "line": line, "character": character }));
        self.request(
            "textDocument/rename",
            json!({ "textDocument": document, "position": position, "newName": name }),
        )
    }

    /// A file's diagnostics. The server publishes what is due before it answers any request.
    fn diagnostics(&mut self, file: &str) -> Vec<Value> {
        self.ask_at("hover", file, 0, 0);
        self.published.get(&self.uri(file)).and_then(Value::as_array).cloned().unwrap_or_default()
    }

    fn codes(&mut self, file: &str) -> Vec<String> {
        self.diagnostics(file).iter().map(|one| one["code"].as_str().unwrap().into()).collect()
    }

    fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }

    fn finish(mut self) {
        assert_eq!(self.request("shutdown", Value::Null).unwrap(), Value::Null);
        assert_eq!(self.exit(), Some(0));
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    let position = |character: u32| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

#[test]
fn diagnostics_follow_edits_in_utf16_columns() {
    let mut editor = Editor::start();
    editor.open("my notes.roc", "total = 1\r\nmain = (\"😀é\", totl)\r\n");
    assert!(matches!(editor.receive(), Message::Notification(_)), "they come unasked");
    let [unknown] = &editor.diagnostics("my notes.roc")[..] else { panic!("one diagnostic") };
    assert_eq!((&unknown["code"], &unknown["range"]), (&json!("unknown-name"), &range(1, 15, 19)));
    assert!(unknown["message"].as_str().unwrap().contains("Did you mean `total`?"));

    editor.edit("my notes.roc", range(1, 18, 18), "a");
    assert!(editor.codes("my notes.roc").is_empty());
    editor.edit("my notes.roc", Value::Null, "main = (1");
    assert_eq!(editor.codes("my notes.roc"), ["syntax"]);
    editor.close("my notes.roc");
    assert!(editor.codes("my notes.roc").is_empty());
    editor.finish();
}

#[test]
fn hover_and_hints_show_refinement_even_beside_broken_code() {
    let mut editor = Editor::start();
    editor.open("main.roc", &format!("{ROLES}\nbroken = [1, 2\n\nwrong = 1 + \"one\"\n"));
    assert_eq!(editor.codes("main.roc"), ["syntax", "type-mismatch"]);

    let hover = editor.ask_at("hover", "main.roc", 4, 24);
    assert_eq!(hover["range"], range(4, 24, 29));
    let expected = "```roc\nother : [Admin, Root]\n```\n\nNarrowed: it cannot be `User`.\n\n\
                    Used here as `[Admin, Nobody, Root]`.\n\n\
                    - `Admin` stays: `Admin` gets here\n- `Root` stays: `Root` gets here\n\
                    - `User` is gone: taken at line 4";
    assert_eq!(hover["contents"]["value"], expected);
    assert_eq!(editor.ask_at("hover", "main.roc", 99, 99), Value::Null);

    let hints = editor.ask("inlayHint", "main.roc", json!({ "range": range(4, 0, 99) }));
    assert_eq!(hints.as_array().unwrap().len(), 1);
    assert_eq!(
        (&hints[0]["label"], &hints[0]["position"]),
        (&json!(": [Admin, Root]"), &range(4, 0, 13)["end"])
    );
    assert_eq!(editor.ask_at("definition", "main.roc", 4, 26)["range"], range(4, 8, 13));
    editor.finish();
}

#[test]
fn imports_come_from_unsaved_buffers_before_the_disk() {
    let mut editor = Editor::start();
    editor.save("Units.roc", "module [foot]\nfoot = 12\n");
    editor.open("main.roc", "import Units\nmain = Units.foot + 1\n");
    assert!(editor.codes("main.roc").is_empty());
    let found = editor.ask_at("definition", "main.roc", 1, 14);
    assert_eq!(found, json!({ "uri": editor.uri("Units.roc"), "range": range(1, 0, 4) }));

    editor.open("Units.roc", "module [foot]\nfoot = \"twelve\"\n");
    assert_eq!(editor.codes("main.roc"), ["type-mismatch"]);
    editor.close("Units.roc");
    assert!(editor.codes("main.roc").is_empty());

    editor.save("Units.roc", "module [foot]\nfoot = inches\n");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.codes("Units.roc"), ["unknown-name"]);
    editor.finish();
}

#[test]
fn a_nested_module_finds_its_imports_above_it() {
    let mut editor = Editor::start();
    editor.save("Units.roc", "module [Feet]\nFeet : U32\n");
    editor.open("Garden/Plot.roc", "import Units\nside : Units.Feet\nside = 3\n");
    assert!(editor.codes("Garden/Plot.roc").is_empty());
    let found = editor.ask_at("definition", "Garden/Plot.roc", 1, 14);
    assert_eq!(found, json!({ "uri": editor.uri("Units.roc"), "range": range(1, 0, 4) }));
    editor.finish();
}

#[test]
fn a_definition_in_the_library_is_in_a_file_that_lasts_as_long_as_the_server() {
    let mut editor = Editor::start();
    editor.open("main.roc", "main = List.sum([1, 2])\n");
    let found = editor.ask_at("definition", "main.roc", 0, 13);
    let uri = found["uri"].as_str().unwrap();
    let file = uri.strip_prefix("file://").unwrap();
    let text = fs::read_to_string(file).unwrap();
    let line = text.lines().position(|line| line.starts_with("sum =")).unwrap();
    assert_eq!(found["range"], range(line as u32, 0, 3));
    assert!(file.ends_with("/List.roc") && text.contains("\nreverse ="), "it is the whole module");

    let document = json!({ "uri": uri, "languageId": "roc", "version": 0, "text": text });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert!(editor.codes("main.roc").is_empty() && !editor.published.contains_key(uri));
    editor.finish();
    assert!(!fs::exists(file).unwrap());
}

#[test]
fn the_quick_fix_completes_a_match() {
    let mut editor = Editor::start();
    let text = "size : [Dot, Line U8, Box U8 U8] -> U8\n\
                size = |shape|\n    when shape is\n        Dot -> 0 # none\n";
    editor.open("main.roc", text);
    let diagnostics = editor.diagnostics("main.roc");
    let question =
        json!({ "range": diagnostics[0]["range"], "context": { "diagnostics": diagnostics } });
    let actions = editor.ask("codeAction", "main.roc", question);
    assert_eq!(actions[0]["diagnostics"][0]["code"], "non-exhaustive");
    let edit = &actions[0]["edit"]["changes"][editor.uri("main.roc")][0];
    let added = "\n        Box(_, _) -> crash \"todo\"\n        Line(_) -> crash \"todo\"";
    assert_eq!(edit, &json!({ "range": range(3, 23, 23), "newText": added }));

    editor.edit("main.roc", edit["range"].clone(), added);
    assert!(editor.codes("main.roc").is_empty());
    editor.finish();
}

#[test]
fn a_quick_fix_makes_the_rewrite_that_an_error_shows() {
    let mut editor = Editor::start();
    let text = "treat : Str, [Hot] -> Str\r\ntreat = |name, _| name\r\n\
                visit : [Fine, Hot] -> Str\r\n\
                visit = |x| Str.concat(\"🐌\", if x == Fine then \"é\" else treat(\"🐌\", x))\r\n";
    editor.open("main.roc", text);
    let diagnostics = editor.diagnostics("main.roc");
    let question =
        json!({ "range": diagnostics[0]["range"], "context": { "diagnostics": diagnostics } });
    let actions = editor.ask("codeAction", "main.roc", question);
    assert_eq!(actions[0]["title"], "Test it with a `when`");
    assert_eq!(actions[0]["diagnostics"][0]["code"], "type-mismatch");
    let written = "when x is\r\n    Fine -> \"é\"\r\n    other -> treat(\"🐌\", other)";
    let edits = &actions[0]["edit"]["changes"][editor.uri("main.roc")];
    assert_eq!(edits, &json!([{ "range": range(3, 29, 70), "newText": written }]));

    let elsewhere = json!({ "range": range(1, 0, 5), "context": { "diagnostics": [] } });
    assert_eq!(editor.ask("codeAction", "main.roc", elsewhere), json!([]));

    editor.edit("main.roc", edits[0]["range"].clone(), written);
    assert!(editor.codes("main.roc").is_empty());
    editor.finish();
}

#[test]
fn wrong_messages_are_refused_and_the_server_goes_on() {
    let mut editor = Editor::start();
    assert_eq!(editor.request("textDocument/absent", json!({})).unwrap_err().code, -32601);
    assert_eq!(editor.request("textDocument/hover", json!([1])).unwrap_err().code, -32602);
    editor.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    editor.edit("never opened.roc", range(0, 0, 0), "x");
    assert_eq!(editor.ask_at("hover", "never opened.roc", 0, 0), Value::Null);

    editor.request("shutdown", Value::Null).unwrap();
    assert_eq!(editor.request("textDocument/hover", json!({})).unwrap_err().code, -32600);
    assert_eq!(editor.exit(), Some(0));
}

#[test]
fn an_exit_without_a_shutdown_is_a_failure() {
    assert_eq!(Editor::start().exit(), Some(1));
}
