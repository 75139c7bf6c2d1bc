//! As much of HTTP/1.1 as the page needs: one request a connection, bounded in size and in time.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const LARGEST_HEAD: usize = 16 << 10;
const LARGEST_BODY: usize = 256 << 10;
const MOST_HEADERS: usize = 64;
/// How long a client has to send its whole request, and again to take the whole response.
const TIMEOUT: Duration = Duration::from_secs(5);

/// The page may load and contact nothing but this server, and no other page may frame it.
const FIXED_HEADERS: &str = "\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n\
    Connection: close\r\n";

#[derive(Clone, Copy, Debug)]
pub(super) enum Status {
    Ok = 200,
    BadRequest = 400,
    Forbidden = 403,
    NotFound = 404,
    MethodNotAllowed = 405,
    RequestTimeout = 408,
    LengthRequired = 411,
    ContentTooLarge = 413,
    UnsupportedMediaType = 415,
    HeadersTooLarge = 431,
    ServiceUnavailable = 503,
}

impl Status {
    fn reason(self) -> &'static str {
        match self {
            Self::Ok => "OK",
            Self::BadRequest => "Bad Request",
            Self::Forbidden => "Forbidden",
            Self::NotFound => "Not Found",
            Self::MethodNotAllowed => "Method Not Allowed",
            Self::RequestTimeout => "Request Timeout",
            Self::LengthRequired => "Length Required",
            Self::ContentTooLarge => "Content Too Large",
            Self::UnsupportedMediaType => "Unsupported Media Type",
            Self::HeadersTooLarge => "Request Header Fields Too Large",
            Self::ServiceUnavailable => "Service Unavailable",
        }
    }
}

/// The head of a request.
pub(super) struct Request {
    pub(super) method: String,
    /// The target, without its query.
    pub(super) path: String,
    headers: Vec<(String, String)>,
}

impl Request {
    /// The value of each header called `name`.
    pub(super) fn header(&self, name: &str) -> impl Iterator<Item = &str> {
        let named = self.headers.iter().filter(move |(key, _)| key.eq_ignore_ascii_case(name));
        named.map(|(_, value)| value.as_str())
    }

    /// The request at the start of `bytes` and its length, once all of it is there.
    fn parse(bytes: &[u8]) -> Result<Option<(Self, usize)>, Status> {
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        let length = match parsed.parse(bytes) {
            Ok(httparse::Status::Complete(length)) => length,
            Ok(httparse::Status::Partial) => return Ok(None),
            Err(httparse::Error::TooManyHeaders) => return Err(Status::HeadersTooLarge),
            Err(_) => return Err(Status::BadRequest),
        };
        let owned = |header: &httparse::Header<'_>| {
            (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned())
        };
        let request = Self {
            method: parsed.method.unwrap_or_default().to_owned(),
            path: parsed
                .path
                .and_then(|target| target.split('?').next())
                .unwrap_or_default()
                .to_owned(),
            headers: parsed.headers.iter().map(owned).collect(),
        };
        Ok(Some((request, length)))
    }
}

pub(super) struct Response {
    status: Status,
    media_type: &'static str,
    body: String,
}

impl Response {
    pub(super) fn new(media_type: &'static str, body: impl Into<String>) -> Self {
        Self { status: Status::Ok, media_type, body: body.into() }
    }

    pub(super) fn json(value: &serde_json::Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    fn to_bytes(&self) -> Vec<u8> {
        let Self { status, media_type, body } = self;
        let (code, reason, length) = (*status as u16, status.reason(), body.len());
        let head =
            format!("HTTP/1.1 {code} {reason}\r\nContent-Type: {media_type}; charset=utf-8\r\n");
        format!("{head}Content-Length: {length}\r\n{FIXED_HEADERS}\r\n{body}").into_bytes()
    }
}

impl From<Status> for Response {
    fn from(status: Status) -> Self {
        Self { status, ..Self::new("text/plain", status.reason()) }
    }
}

/// A stream on which all reads and writes share one deadline, so a trickle cannot keep it open.
pub(super) struct Connection {
    stream: TcpStream,
    deadline: Instant,
    /// What has been read and not yet handed on.
    pending: Vec<u8>,
}

impl Connection {
    pub(super) fn new(stream: TcpStream) -> Self {
        Self { stream, deadline: Instant::now() + TIMEOUT, pending: Vec::new() }
    }

    pub(super) fn read_head(&mut self) -> Result<Request, Status> {
        loop {
            if let Some((request, length)) = Request::parse(&self.pending)? {
                self.pending.drain(..length);
                return Ok(request);
            }
            if self.pending.len() >= LARGEST_HEAD {
                return Err(Status::HeadersTooLarge);
            }
            self.read_more()?;
        }
    }

    pub(super) fn read_body(&mut self, request: &Request) -> Result<Vec<u8>, Status> {
        let length = request.header("content-length").next().ok_or(Status::LengthRequired)?;
        let length: u64 = length.parse().map_err(|_| Status::BadRequest)?;
        if length > LARGEST_BODY as u64 {
            return Err(Status::ContentTooLarge);
        }
        while self.pending.len() < length as usize {
            self.read_more()?;
        }
        Ok(self.pending.drain(..length as usize).collect())
    }

    /// Sends the response and closes. Nothing can be done about a client that has gone.
    pub(super) fn finish(mut self, response: &Response) {
        self.deadline = Instant::now() + TIMEOUT;
        if self.write_all(&response.to_bytes()).is_ok()
            && self.stream.shutdown(Shutdown::Write).is_ok()
        {
            // To close with input unread would reset the connection, and could lose the response.
            _ = io::copy(&mut self, &mut io::sink());
        }
    }

    fn read_more(&mut self) -> Result<(), Status> {
        let mut chunk = [0; 4096];
        match self.read(&mut chunk) {
            Ok(0) => Err(Status::BadRequest),
            Ok(count) => {
                self.pending.extend_from_slice(&chunk[..count]);
                Ok(())
            }
            Err(_) => Err(Status::RequestTimeout),
        }
    }

    fn time_left(&self) -> io::Result<Duration> {
        self.deadline
            .checked_duration_since(Instant::now())
            .ok_or_else(|| io::ErrorKind::TimedOut.into())
    }
}

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.stream.set_read_timeout(Some(self.time_left()?))?;
        self.stream.read(buffer)
    }
}

impl Write for Connection {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_write_timeout(Some(self.time_left()?))?;
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Refuses a connection without waiting for it: the response fits a new socket's buffer.
pub(super) fn turn_away(mut stream: TcpStream) {
    _ = stream.write(&Response::from(Status::ServiceUnavailable).to_bytes());
}
