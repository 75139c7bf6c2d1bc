//! `Tcp`, against servers on loopback.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;

use crate::Script;

/// A port that refuses connections. It is that of a client, so nothing else can take it meanwhile.
pub(crate) struct ClosedPort {
    _server: TcpListener,
    client: TcpStream,
}

impl ClosedPort {
    pub(crate) fn new() -> Self {
        let server = TcpListener::bind("127.0.0.1:0").unwrap();
        Self { client: TcpStream::connect(server.local_addr().unwrap()).unwrap(), _server: server }
    }

    pub(crate) fn number(&self) -> u16 {
        self.client.local_addr().unwrap().port()
    }
}

/// Holds a script whose `connect!({})` reaches a server that does `serve` once for each run.
fn against(script: &str, serve: impl Fn(&TcpListener) + Send + 'static) {
    let listener = TcpListener::bind("localhost:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let server = thread::spawn(move || (0..3).for_each(|_| serve(&listener)));
    let connect = format!(r#"connect! = |{{}}| Tcp.connect!("localhost", {port})"#);
    Script::new(&format!("{connect}{script}")).holds(|_| {});
    server.join().unwrap();
}

#[test]
fn reads_share_a_buffer_and_end_with_the_connection() {
    let script = r#"
        stream = connect!({})?
        Tcp.write!(stream, [0, 255]) ==> (Ok {})
        Tcp.write_utf8!(stream, "é") ==> (Ok {})
        Tcp.read_line!(stream) ==> (Ok "line\n")
        Tcp.read_line!(stream) ==> (Err (TcpReadBadUtf8 (BadUtf8 {index: 0, problem: InvalidStartByte})))
        Tcp.read_up_to!(stream, 0) ==> (Ok [])
        Tcp.read_up_to!(stream, 1) ==> (Ok [97])
        Tcp.read_until!(stream, ',') ==> (Ok [98, 44])
        Tcp.read_exactly!(stream, 2) ==> (Ok [99, 100])
        Tcp.read_exactly!(stream, Num.max_u64) ==> (Err TcpUnexpectedEOF)
        (Tcp.read_up_to!(stream, Num.max_u64), Tcp.read_until!(stream, 0)) ==> ((Ok []), (Ok []))
        "#;
    against(script, |listener| {
        let (mut stream, mut request) = (listener.accept().unwrap().0, [0; 4]);
        stream.read_exact(&mut request).unwrap();
        assert_eq!(&request, b"\0\xff\xc3\xa9");
        stream.write_all(b"line\n\xff\nab,cdrest").unwrap();
        stream.shutdown(Shutdown::Write).unwrap();
    });
}

#[test]
fn a_connection_closes_with_its_last_copy() {
    let script = r#"
        first = connect!({})?
        List.for_each_try!([first, first], |copy| Tcp.write_utf8!(copy, "hi"))?
        Tcp.read_line!(connect!({})?) ==> (Ok "hihi")
        "#;
    against(script, |listener| {
        let mut all = Vec::new();
        listener.accept().unwrap().0.read_to_end(&mut all).unwrap();
        listener.accept().unwrap().0.write_all(&all).unwrap();
    });
}

#[test]
fn a_broken_connection_fails_reads_and_writes() {
    let script = r#"
        stream = connect!({})?
        Tcp.write_utf8!(stream, "unread")?
        Tcp.read_up_to!(stream, 1) ==> (Err (TcpReadErr ConnectionReset))
        Tcp.write!(stream, [1]) ==> (Err (TcpWriteErr BrokenPipe))
        List.map([BrokenPipe, Unrecognized("Odd")], Tcp.stream_err_to_str) ==> ["BrokenPipe", "Unrecognized Error: Odd"]
        "#;
    against(script, |listener| assert!(listener.accept().unwrap().0.peek(&mut [0]).unwrap() > 0));
}

#[test]
fn a_refusal_has_no_wrapping_tag_in_either_version() {
    let port = ClosedPort::new();
    let script = format!(
        r#"
        Tcp.connect!("127.0.0.1", {0}) ==> (Err ConnectionRefused)
        Result.map_err(Tcp.connect!("127.0.0.1", {0}), Tcp.connect_err_to_str) ==> (Err "ConnectionRefused")
        Tcp.connect!("\u(0)", {0}) ==> (Err (Unrecognized "InvalidInput"))
        "#,
        port.number()
    );
    Script::new(&script).holds(|_| {});
    Script::older(&script).holds(|_| {});
}
