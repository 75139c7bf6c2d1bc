//! An HTTPS server on loopback, with a certificate of its own.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{ServerConfig, ServerConnection, StreamOwned};

/// What writes the whole answer to a request for a path.
type Handler = dyn Fn(&str, &mut dyn Write) -> io::Result<()> + Send + Sync;

/// It serves until the process ends.
pub(crate) struct Server {
    /// The address and the port.
    pub(crate) host: String,
    /// The certificate, in PEM.
    pub(crate) certificate: String,
    connections: Arc<AtomicUsize>,
}

impl Server {
    pub(crate) fn new(
        handler: impl Fn(&str, &mut dyn Write) -> io::Result<()> + Send + Sync + 'static,
    ) -> Self {
        let identity = rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
        let key = PrivatePkcs8KeyDer::from(identity.signing_key.serialize_der());
        #[expect(deprecated, reason = "it picks `ring`, the provider that the client has")]
        let config = ServerConfig::builder().with_no_client_auth();
        let config =
            config.with_single_cert(vec![identity.cert.der().clone()], key.into()).unwrap();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            host: listener.local_addr().unwrap().to_string(),
            certificate: identity.cert.pem(),
            connections: Arc::default(),
        };
        let (config, handler) = (Arc::new(config), Arc::new(handler));
        let connections = Arc::clone(&server.connections);
        thread::spawn(move || {
            for socket in listener.incoming().flatten() {
                connections.fetch_add(1, Ordering::SeqCst);
                let (config, handler) = (Arc::clone(&config), Arc::clone(&handler));
                thread::spawn(move || serve(socket, config, &*handler));
            }
        });
        server
    }

    /// A server that gives this body for any path, after these lines of header.
    pub(crate) fn giving(headers: &'static str, body: Vec<u8>) -> Self {
        Self::new(move |_, stream| answer(stream, "200 OK", headers, &body))
    }

    pub(crate) fn connections(&self) -> usize {
        self.connections.load(Ordering::SeqCst)
    }
}

fn serve(socket: TcpStream, config: Arc<ServerConfig>, handler: &Handler) -> io::Result<()> {
    let mut stream = StreamOwned::new(ServerConnection::new(config).unwrap(), socket);
    let lines = BufReader::new(&mut stream).lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    if let Some(path) = head.first().and_then(|line| line.split(' ').nth(1)) {
        handler(path, &mut stream)?;
    }
    stream.conn.send_close_notify();
    stream.flush()
}

pub(crate) fn answer(
    stream: &mut dyn Write,
    status: &str,
    headers: &str,
    body: &[u8],
) -> io::Result<()> {
    let length = body.len();
    write!(
        stream,
        "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n"
    )?;
    stream.write_all(body)
}
