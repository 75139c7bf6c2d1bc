//! One HTTP/1.1 exchange on a connection of its own.
//!
//! The kind of an error tells `Http.roc` how far the exchange got:
//!
//! | kind | means |
//! |---|---|
//! | `InvalidInput` | the URI, the method or a header is malformed |
//! | `NotConnected` | there is no connection, or no trusted one |
//! | `InvalidData` | the server did not answer with the head of a response |
//! | `UnexpectedEof` | the body broke off |
//! | `TimedOut` | the time ran out, at any point |
//! | `Unsupported` | the system has no TLS library |

mod outgoing;
mod response;
mod socket;
mod tls;

use std::io::{self, BufReader, ErrorKind, Read, Write};

use self::outgoing::Outgoing;
use self::response::Head;
use self::socket::{Deadline, Socket};
use crate::{Fields, Reply};

/// Takes a method, a URI, the headers, a body and a timeout in milliseconds, of which 0 is none.
/// Gives the status, the body, and then each header's name and value.
pub(super) fn send(arguments: &mut Fields<'_>) -> io::Result<Reply> {
    let (method, uri) = (arguments.bytes()?, String::from_utf8_lossy(arguments.bytes()?));
    let (headers, body) = (arguments.list()?.pairs(), arguments.bytes()?);
    let deadline = Deadline::after(arguments.number()?);
    let outgoing = Outgoing::new(method, &uri, headers, body)
        .map_err(|reason| io::Error::new(ErrorKind::InvalidInput, reason))?;

    let library = outgoing.is_secure.then(tls::Library::load).transpose()?;
    let failed = |kind| {
        move |cause: io::Error| {
            io::Error::new(if deadline.has_passed() { ErrorKind::TimedOut } else { kind }, cause)
        }
    };
    let socket = Socket::connect(outgoing.host, outgoing.port, deadline);
    let connection = socket.and_then(|socket| -> io::Result<Box<dyn Connection>> {
        Ok(match library {
            Some(library) => Box::new(library.connect(outgoing.host, socket)?),
            None => Box::new(socket),
        })
    });
    let mut connection = BufReader::new(connection.map_err(failed(ErrorKind::NotConnected))?);

    // A server may answer and hang up before it has read the whole request.
    let sent = connection.get_mut().write_all(&outgoing.bytes);
    let head = Head::read(&mut connection).map_err(|unread| sent.err().unwrap_or(unread));
    let head = head.map_err(failed(ErrorKind::InvalidData))?;
    let framing = head.framing(method).map_err(failed(ErrorKind::InvalidData))?;
    let body = framing.read_body(&mut connection).map_err(failed(ErrorKind::UnexpectedEof))?;
    let reply = Reply::default().number(head.status).bytes(body);
    Ok(head.headers.iter().fold(reply, |reply, (name, value)| reply.bytes(name).bytes(value)))
}

trait Connection: Read + Write {}

impl<Stream: Read + Write> Connection for Stream {}

/// Whether some bytes can be a method or the name of a header.
fn is_token(bytes: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(byte);
    !bytes.is_empty() && bytes.iter().all(is_allowed)
}

/// The value of some digits, with no sign and no space.
fn number(digits: &str, radix: u32) -> Option<u64> {
    u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
}
