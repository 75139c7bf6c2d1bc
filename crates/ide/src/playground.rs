//! The playground: one page, and the requests that it makes, served on loopback.
//!
//! Any web page that the user visits can make their browser send requests to loopback. So a request
//! must name this server as its `Host`, which defeats DNS rebinding, and as its `Origin` if it has
//! one. No request can read a file, and a program runs on the evaluator within limits.

mod api;
mod assets;
mod http;
mod picture;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use whittle_driver::Limits;

use self::http::{Request, Response, Status};

/// The most connections that are served at once. Others are told to come back later.
const MOST_CONNECTIONS: usize = 32;

// What one run may use, unless the embedder sets other limits.
const MOST_STEPS: u64 = 100_000_000;
const MOST_HEAP_BYTES: u64 = 64 << 20;
const MOST_OUTPUT_BYTES: u64 = 256 << 10;

/// How long to wait after a failure to accept, such as having no file descriptor to spare.
const ACCEPT_PAUSE: Duration = Duration::from_millis(50);

/// A playground that is listening, but not yet answering.
#[derive(Debug)]
pub struct Playground {
    listener: TcpListener,
    site: Site,
}

/// What a connection needs to know.
#[derive(Debug)]
struct Site {
    address: SocketAddr,
    limits: Limits,
}

impl Playground {
    /// Listens on `port` of the loopback interface, or on any free one if `port` is 0.
    ///
    /// # Errors
    ///
    /// If the port is taken or forbidden.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let mut limits = Limits::default();
        limits.steps = Some(MOST_STEPS);
        limits.memory = Some(MOST_HEAP_BYTES);
        limits.output = Some(MOST_OUTPUT_BYTES);
        Ok(Self { site: Site { address: listener.local_addr()?, limits }, listener })
    }

    /// The limits on each run, to read or change.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.site.limits
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.site.address
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://{}/", self.site.address)
    }

    /// Answers requests, each on a thread of its own, for as long as the process lives.
    pub fn serve(self) -> ! {
        // Each connection holds a clone, so the count of references is the count of connections.
        let site = Arc::new(self.site);
        loop {
            match self.listener.accept() {
                Ok((stream, _)) if Arc::strong_count(&site) > MOST_CONNECTIONS => {
                    http::turn_away(stream)
                }
                Ok((stream, _)) => {
                    let site = Arc::clone(&site);
                    // If no thread can start, the connection is closed, and the page says so.
                    _ = thread::Builder::new().spawn(move || site.serve(stream));
                }
                Err(_) => thread::sleep(ACCEPT_PAUSE),
            }
        }
    }
}

impl Site {
    fn serve(&self, stream: TcpStream) {
        let mut connection = http::Connection::new(stream);
        let response = self.respond(&mut connection).unwrap_or_else(Response::from);
        connection.finish(&response);
    }

    fn respond(&self, connection: &mut http::Connection) -> Result<Response, Status> {
        let request = connection.read_head()?;
        if !self.is_own(&request) {
            return Err(Status::Forbidden);
        }
        match (request.method.as_str(), request.path.strip_prefix("/api/")) {
            ("GET", None) => assets::find(&request.path).ok_or(Status::NotFound),
            ("POST", Some(topic)) => {
                // A browser asks permission before it sends this type to another site.
                if !request.header("content-type").any(|kind| kind.starts_with("application/json"))
                {
                    return Err(Status::UnsupportedMediaType);
                }
                api::answer(topic, &connection.read_body(&request)?, self.limits)
            }
            _ => Err(Status::MethodNotAllowed),
        }
    }

    fn is_own(&self, request: &Request) -> bool {
        let is_own_origin = |origin: &str| {
            origin.strip_prefix("http://").is_some_and(|host| self.is_own_host(host))
        };
        request.header("host").next().is_some()
            && request.header("host").all(|host| self.is_own_host(host))
            && request.header("origin").all(is_own_origin)
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
            && port.parse() == Ok(self.address.port())
    }
}
