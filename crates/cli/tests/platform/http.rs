//! `Http`, against servers on loopback.

use std::fs;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use rustls::pki_types::PrivateKeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::tcp::ClosedPort;
use crate::{Run, Script};

/// Starts a server that lasts as long as the tests, and gives its port.
pub(crate) fn serve(handle: impl Fn(TcpStream) -> io::Result<()> + Send + Sync + 'static) -> u16 {
    let (listener, handle) = (TcpListener::bind("localhost:0").unwrap(), Arc::new(handle));
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        for stream in listener.incoming() {
            let handle = handle.clone();
            thread::spawn(move || handle(stream?));
        }
    });
    port
}

/// Answers one request, as its path says.
pub(crate) fn answer(stream: impl Read + Write) -> io::Result<()> {
    let (mut reader, mut head) = (BufReader::new(stream), String::new());
    while reader.read_line(&mut head)? > "\r\n".len() {}
    let length = head.lines().find_map(|line| line.strip_prefix("content-length: "));
    let mut body = vec![0; length.map_or(0, |digits| digits.parse().unwrap())];
    reader.read_exact(&mut body)?;
    let sized = |status: u16, body: &[u8]| {
        let head = format!("HTTP/1.1 {status} Said\r\nContent-Length: {}\r\n\r\n", body.len());
        [head.as_bytes(), body].concat()
    };
    let path = head.split(' ').nth(1).unwrap_or_default();
    let response = match path {
        "/body" => sized(200, &body),
        "/binary" => sized(404, b"\xff"),
        "/moved" => b"HTTP/1.1 301 Moved\r\nLocation: /body\r\nX-Odd: \xe9\r\n\
                      Transfer-Encoding: chunked\r\n\r\n1\r\na\r\n1\r\nb\r\n0\r\n\r\n"
            .into(),
        "/unsized" => b"HTTP/1.0 200 OK\r\n\r\nto the end".into(),
        "/cut" => b"HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nshort".into(),
        "/nonsense" => b"hello\r\n\r\n".into(),
        "/trickle" => {
            reader.get_mut().write_all(b"HTTP/1.1 200 OK\r\n\r\n")?;
            loop {
                reader.get_mut().write_all(b".")?;
                thread::sleep(Duration::from_millis(5));
            }
        }
        _ => match path[1..].parse() {
            Ok(status) => sized(status, &body),
            Err(_) => sized(200, head.trim_end().replace("\r\n", "|").as_bytes()),
        },
    };
    reader.get_mut().write_all(&response)?;
    reader.get_mut().flush()
}

/// What each script can use: `at(path)` is a request, and `show!` sends one and gives it in brief.
fn prelude(origin: &str) -> String {
    format!(
        r#"
        at = |path| {{ Http.default_request & uri: "{origin}${{path}}" }}
        show! = |request| Http.send!(request) |> Result.map_ok(|it| (it.status, Str.from_utf8_lossy(it.body)))
        "#
    )
}

#[test]
fn a_request_arrives_as_it_was_made() {
    let port = serve(answer);
    let script = format!(
        r#"
        show!(at("/a?b#c")) ==> (Ok (200, "GET /a?b HTTP/1.1|content-type: text/plain|host: localhost:{port}"))
        headers = List.map([("Content-Type", "a/b"), ("X", "1"), ("X", ""), ("Host", "h")], Http.header)
        show!({{ at_root & method: POST, headers }}) ==> (Ok (200, "POST / HTTP/1.1|content-type: a/b|x: 1|x: |host: h|content-length: 0"))
        show!({{ at_root & method: EXTENSION("PURGE"), headers, body: [1] }}) ==> (Ok (200, "PURGE / HTTP/1.1|content-type: a/b|x: 1|x: |host: h|content-length: 1"))
        show!({{ at_root & method: HEAD, timeout_ms: TimeoutMilliseconds(0) }}) ==> (Ok (200, ""))
        show!({{ at_root & method: HEAD, timeout_ms: TimeoutMilliseconds(Num.max_u64) }}) ==> (Ok (200, ""))
        Http.send!(at("/moved")) ==> (Ok {{body: [97, 98], headers: [{{name: "location", value: "/body"}}, {{name: "x-odd", value: ""}}, {{name: "transfer-encoding", value: "chunked"}}], status: 301}})
        Http.get_utf8!(at("/unsized").uri) ==> (Ok "to the end")
        Http.get_utf8!(at("/binary").uri) ==> (Err (BadBody "Error in get_utf8!: failed to convert received body bytes into utf8:\n\t(BadUtf8 {{index: 0, problem: InvalidStartByte}})"))
        "#
    );
    let prelude = prelude(&format!("http://localhost:{port}"));
    Script::new(&format!("{prelude}at_root = at(\"\"){script}")).holds(|_| {});
}

#[test]
fn most_failures_are_responses_and_some_responses_are_failures() {
    let (port, closed) = (serve(answer), ClosedPort::new());
    let script = format!(
        r#"
        (trickle, plain) = (at("/trickle"), at("/"))
        echo! = |path, text| show!({{ plain & uri: at(path).uri, body: Str.to_utf8(text) }})
        show!(at("/cut")) ==> (Err (HttpErr BadBody))
        show!({{ trickle & timeout_ms: TimeoutMilliseconds(50) }}) ==> (Ok (408, "RequestTimeout"))
        show!(at("/a b")) ==> (Ok (500, "invalid character in the URI"))
        show!({{ plain & headers: [Http.header(("A", "1\r\nB: 2"))] }}) ==> (Ok (500, "invalid HTTP header value"))
        show!({{ plain & headers: [Http.header(("A:", "1"))] }}) ==> (Ok (500, "invalid HTTP header name"))
        show!({{ plain & method: EXTENSION("A B") }}) ==> (Ok (500, "invalid HTTP method"))
        show!(at("/nonsense")) ==> (Ok (500, "ERROR:\ninvalid status line in the response"))
        show!({{ plain & uri: "http://127.0.0.1:{}" }}) ==> (Ok (500, "ERROR:\nConnection refused (os error 111)"))
        echo!("/408", "Request Timeout") ==> (Err (HttpErr Timeout))
        echo!("/500", "Network Error") ==> (Err (HttpErr NetworkError))
        echo!("/500", "Bad Body") ==> (Err (HttpErr BadBody))
        echo!("/500", "OTHER ERROR\na") ==> (Err (HttpErr (Other [97])))
        echo!("/500", "OTHER ERROR\n") ==> (Ok (500, "OTHER ERROR\n"))
        echo!("/200", "Bad Body") ==> (Ok (200, "Bad Body"))
        "#,
        closed.number()
    );
    Script::new(&(prelude(&format!("http://localhost:{port}")) + &script)).holds(|_| {});
}

#[test]
fn older_failures_are_errors() {
    let (port, closed) = (serve(answer), ClosedPort::new());
    let script = format!(
        r#"
        Http.get_utf8!("http://127.0.0.1:{}") ==> (Err (HttpErr NetworkError))
        show!(at("/nonsense")) == Err(HttpErr(Other(Str.to_utf8("invalid status line in the response")))) ==> Bool.true
        Http.get_utf8!(at("/binary").uri) ==> (Err (BadBody "Invalid UTF-8"))
        "#,
        closed.number()
    );
    Script::older(&(prelude(&format!("http://localhost:{port}")) + &script)).holds(|_| {});
}

/// Starts a server with a new certificate for a name, and gives its port and that certificate.
fn serve_securely(name: &str) -> (u16, String) {
    let key = rcgen::KeyPair::generate().unwrap();
    let mut parameters = rcgen::CertificateParams::new([name.to_owned()]).unwrap();
    parameters.distinguished_name.push(rcgen::DnType::OrganizationName, name);
    let certificate = parameters.self_signed(&key).unwrap();
    let key = PrivateKeyDer::Pkcs8(key.serialize_der().into());
    #[expect(deprecated, reason = "it picks `ring`, the only provider that is built")]
    let builder = ServerConfig::builder().with_no_client_auth();
    let config = Arc::new(builder.with_single_cert(vec![certificate.der().clone()], key).unwrap());
    let port = serve(move |stream| {
        answer(StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), stream))
    });
    (port, certificate.pem())
}

fn trust(run: &mut Run, certificates: &[&str]) {
    fs::write(run.path("roots.pem"), certificates.concat()).unwrap();
    run.command.env("SSL_CERT_FILE", "roots.pem");
}

#[test]
fn a_trusted_server_is_reached_over_tls() {
    let (port, certificate) = serve_securely("localhost");
    let address = TcpListener::bind("localhost:0").unwrap().local_addr().unwrap();
    let (numbered_port, numbered) = serve_securely(&address.ip().to_string());
    let script = format!(
        r#"
        (large, trickle) = (at("/body"), at("/trickle"))
        body = Str.to_utf8(Str.repeat("0123456789", 30_000))
        Http.send!({{ large & method: PUT, body }})?.body == body ==> Bool.true
        show!(at("/unsized")) ==> (Ok (200, "to the end"))
        show!(at("/cut")) ==> (Err (HttpErr BadBody))
        show!({{ trickle & timeout_ms: TimeoutMilliseconds(300) }}) ==> (Ok (408, "RequestTimeout"))
        Http.get_utf8!("https://{}/unsized") ==> (Ok "to the end")
        "#,
        std::net::SocketAddr::new(address.ip(), numbered_port)
    );
    Script::new(&(prelude(&format!("https://localhost:{port}")) + &script))
        .holds(|run| trust(run, &[&certificate, &numbered]));
}

#[test]
fn a_server_that_cannot_prove_its_name_is_refused() {
    let (unknown, _) = serve_securely("localhost");
    let (misnamed, certificate) = serve_securely("other.test");
    let silent = serve(|mut stream| stream.read_to_end(&mut Vec::new()).map(drop));
    let script = format!(
        r#"
        refusal! = |port| Ok(Str.starts_with(show!(at(port))?.1, "ERROR:\nTLS failed: self"))
        refusal!("{unknown}") ==> (Ok Bool.true)
        show!(at("{misnamed}")) |> Result.map_ok(|(status, text)| (status, Str.with_ascii_lowercased(text))) ==> (Ok (500, "error:\ntls failed: hostname mismatch"))
        waiting = at("{silent}")
        show!({{ waiting & timeout_ms: TimeoutMilliseconds(50) }}) ==> (Ok (408, "RequestTimeout"))
        "#
    );
    Script::new(&(prelude("https://localhost:") + &script))
        .holds(|run| trust(run, &[&certificate]));
}
