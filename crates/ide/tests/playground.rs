//! The playground's answers and guards, each on a server of the test's own.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::thread;

use serde_json::{Value, json};
use whittle_ide::Playground;

struct Server(SocketAddr);

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Server {
    fn start() -> Self {
        let mut playground = Playground::bind(0).unwrap();
        // An unoptimised evaluator takes too long to reach the usual limit.
        playground.limits_mut().steps = Some(3_000_000);
        let address = playground.address();
        thread::spawn(move || playground.serve());
        Self(address)
    }

    fn connect(&self, start: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.0).unwrap();
        stream.write_all(start.as_bytes()).unwrap();
        stream
    }

    fn send(&self, request: &str) -> Reply {
        receive(self.connect(request))
    }

    fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: {}\r\n\r\n", self.0))
    }

    fn post(&self, topic: &str, headers: &str, body: &str) -> Reply {
        self.send(&format!("POST /api/{topic} HTTP/1.1\r\nHost: {}\r\n{headers}\r\n{body}", self.0))
    }

    fn post_json(&self, topic: &str, headers: &str, body: &str) -> Reply {
        let length = body.len();
        self.post(
            topic,
            &format!("Content-Type: application/json\r\nContent-Length: {length}\r\n{headers}"),
            body,
        )
    }

    fn ask(&self, topic: &str, question: &Value) -> Value {
        let reply = self.post_json(topic, "", &question.to_string());
        assert_eq!(reply.status, 200, "{topic} {question}");
        serde_json::from_str(&reply.body).unwrap()
    }

    fn run(&self, source: &str) -> Value {
        self.ask("run", &json!({ "source": source }))
    }
}

fn receive(mut stream: TcpStream) -> Reply {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
}

fn says(value: &Value, part: &str) -> bool {
    value.as_str().is_some_and(|text| text.contains(part))
}

#[test]
fn every_example_checks_runs_and_shows_every_stage() {
    let server = Server::start();
    let setup: Value = serde_json::from_str(&server.get("/setup.json").body).unwrap();
    for example in setup["examples"].as_array().unwrap() {
        let marks = server.ask("check", example);
        assert_eq!(marks["diagnostics"], json!([]), "{}", example["title"]);
        assert_ne!(marks["hints"], json!([]), "{}", example["title"]);
        assert_eq!(server.ask("run", example)["exitCode"], 0, "{}", example["title"]);
        assert!(server.ask("picture", example)["conversions"][0]["kind"].is_string());
    }
    let mut question = setup["examples"][0].clone();
    for stage in setup["stages"].as_array().unwrap() {
        question["stage"] = stage.clone();
        assert!(says(&server.ask("dump", &question)["text"], "\n"), "{stage}");
    }
    question["stage"] = json!("mono");
    for pass in setup["passes"].as_array().unwrap() {
        question["after"] = pass.clone();
        assert!(says(&server.ask("dump", &question)["text"], "main"), "{pass}");
    }
}

#[test]
fn the_picture_places_tags_and_payloads() {
    let source = "main : [A U16 U8, B]\nmain = B\n";
    let union = &Server::start().ask("picture", &json!({ "source": source }))["unions"][0];
    assert_eq!(
        (&union["size"], &union["discriminant"]),
        (&json!(4), &json!({ "offset": 24, "width": 8 }))
    );
    assert_eq!(union["tags"][0]["payloads"][1], json!({ "type": "U8", "offset": 16, "width": 8 }));
}

#[test]
fn it_listens_on_loopback_and_forbids_the_page_any_other_source() {
    let server = Server::start();
    assert!(server.0.ip().is_loopback());
    let page = server.get("/");
    assert!(page.body.starts_with("<!doctype html>"));
    assert!(page.head.contains("Content-Security-Policy: default-src 'none'; script-src 'self';"));
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = Server::start();
    let port = server.0.port();
    let with_host = |host: &str| server.send(&format!("GET / HTTP/1.1\r\n{host}\r\n")).status;
    assert_eq!(with_host(&format!("Host: localhost:{port}\r\n")), 200);
    assert_eq!(with_host(&format!("Host: other.test:{port}\r\n")), 403);
    assert_eq!(with_host(&format!("Host: localhost.other.test:{port}\r\n")), 403);
    assert_eq!(with_host(&format!("Host: localhost:{port}\r\nHost: other.test\r\n")), 403);
    assert_eq!(with_host("Host: localhost\r\n"), 403);
    assert_eq!(with_host(""), 403);

    let from = |origin: &str| {
        server.post_json("check", &format!("Origin: {origin}\r\n"), r#"{"source":""}"#).status
    };
    assert_eq!(from(&format!("http://127.0.0.1:{port}")), 200);
    for origin in
        ["http://other.test", "null", "http://127.0.0.1:1", &format!("https://localhost:{port}")]
    {
        assert_eq!(from(origin), 403, "{origin}");
    }
}

#[test]
fn large_and_malformed_requests_are_refused() {
    let server = Server::start();
    let json = "Content-Type: application/json\r\n";
    let large = json!({ "source": "#".repeat(300 << 10) }).to_string();
    assert_eq!(server.post_json("check", "", &large).status, 413);
    assert_eq!(
        server.post("check", &format!("{json}Content-Length: {}\r\n", u64::MAX), "").status,
        413
    );
    assert_eq!(
        server.post("check", &format!("{json}Transfer-Encoding: chunked\r\n"), "0\r\n\r\n").status,
        411
    );
    assert_eq!(server.get(&"/long".repeat(8000)).status, 431);
    assert_eq!(
        server.post("check", "Content-Type: text/plain\r\nContent-Length: 2\r\n", "{}").status,
        415
    );
    assert_eq!(server.post_json("check", "", "{").status, 400);
    assert_eq!(server.send("no request at all\r\n\r\n").status, 400);
    assert_eq!(server.get("/api/check").status, 405);
    assert_eq!(server.get("/").status, 200);
}

#[test]
fn a_stalled_client_holds_up_nobody_and_is_dropped() {
    let server = Server::start();
    let stalled = server.connect("GET / HTTP/1.1\r\nHost: ");
    assert_eq!(server.get("/").status, 200);
    assert_eq!(receive(stalled).status, 408);
}

#[test]
fn the_number_of_connections_is_capped() {
    let server = Server::start();
    let _idle: Vec<_> = (0..32).map(|_| server.connect("")).collect();
    assert_eq!(receive(server.connect("")).status, 503);
}

#[test]
fn no_file_is_served_imported_read_or_written() {
    let server = Server::start();
    let folder = tempfile::tempdir().unwrap();
    let (present, absent) = (folder.path().join("present.txt"), folder.path().join("absent.txt"));
    std::fs::write(&present, "contents").unwrap();
    assert_eq!(server.get(present.to_str().unwrap()).status, 404);
    assert_eq!(server.get("/Cargo.toml").status, 404);

    let ingest = json!({ "source": format!("import {present:?} as text : Str\nmain = text\n") });
    assert!(says(&server.ask("check", &ingest)["diagnostics"][0]["rendered"], "error[import]"));

    let source = format!(
        "import pf.File\nimport pf.Stdout\nmain! = |_|\n    \
         read = File.read_utf8!({present:?})\n    \
         written = File.write_utf8!(\"text\", {absent:?})\n    \
         Stdout.line!(Inspect.to_str((Result.is_ok(read), Result.is_ok(written))))\n"
    );
    assert_eq!(server.run(&source)["output"], "(Bool.false, Bool.false)\n");
    assert!(!absent.exists());
}

#[test]
fn runs_are_limited_in_steps_memory_and_output() {
    let server = Server::start();
    let endless = "spin : U64 -> U64\nspin = |n| spin(n)\n";
    assert!(says(&server.run(&format!("{endless}main = spin(0)"))["stopped"], "steps"));
    assert!(says(&server.run(&format!("{endless}expect spin(0) == 0"))["stopped"], "steps"));
    assert!(says(&server.run("main = List.repeat(0u64, 100_000_000)")["stopped"], "memory"));
    let chatty = "import pf.Stdout\nmain! = |arguments|\n    \
                  Stdout.line!(Str.repeat(\"many words \", 999))?\n    main!(arguments)\n";
    assert!(says(&server.run(chatty)["stopped"], "output"));
    assert_eq!(server.run("main = 1 + 1")["output"], "2\n");
}

#[test]
fn the_two_streams_keep_their_order() {
    let source = "import pf.Stdout\nimport pf.Stderr\nmain! = |_|\n    Stdout.line!(\"a\")?\n    \
                  Stderr.line!(\"b\")?\n    Stdout.line!(\"c\")?\n    Stdout.line!(\"d\")\n";
    let ran = Server::start().run(source);
    let run = |stream, text| json!({ "stream": stream, "text": text });
    let runs = [run("output", "a\n"), run("errors", "b\n"), run("output", "c\nd\n")];
    assert_eq!(ran["written"], json!(runs));
    assert_eq!((&ran["output"], &ran["errors"]), (&json!("a\nc\nd\n"), &json!("b\n")));
}

#[test]
fn crashes_failed_expects_and_errors_are_told_apart() {
    let server = Server::start();
    let crashed = server.run("main : U8\nmain = crash \"no luck\"");
    assert!(crashed["exitCode"] == 1 && says(&crashed["errors"], "no luck"));
    let tested = server.run("expect 1 == 1\nexpect 1 == 2");
    assert_eq!(
        (&tested["exitCode"], &tested["output"]),
        (&json!(1), &json!("1 passed, 1 failed\n"))
    );
    assert!(says(&server.run("main = absent")["stopped"], "errors"));
}
