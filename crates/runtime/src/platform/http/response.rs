//! Reads a response.

use std::io::{self, BufRead, ErrorKind, Read};

use super::{is_token, number};

/// The most bytes of a head, of a line between chunks, or of the trailers.
const LONGEST_HEAD: u64 = 1 << 20;

/// The status line and the headers.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Head {
    pub(super) status: u16,
    /// Names are in lower case, and a value that is not printable ASCII is empty.
    pub(super) headers: Vec<(String, String)>,
}

/// What marks the end of a body.
#[derive(Clone, Copy)]
pub(super) enum Framing {
    Length(u64),
    Chunks,
    Closing,
}

impl Head {
    /// Reads the final head, past any that only tell of progress.
    pub(super) fn read(connection: &mut impl BufRead) -> io::Result<Self> {
        let mut connection = connection.take(LONGEST_HEAD);
        loop {
            let status =
                status_in(&line(&mut connection)?).ok_or_else(|| invalid("status line"))?;
            let headers = headers(&mut connection)?;
            if status >= 200 || status == 101 {
                return Ok(Self { status, headers });
            }
        }
    }

    /// How the body ends, in answer to a request with this method.
    pub(super) fn framing(&self, method: &[u8]) -> io::Result<Framing> {
        if matches!((method, self.status), (b"HEAD", _) | (b"CONNECT", 200..300))
            || matches!(self.status, 101 | 204 | 304)
        {
            return Ok(Framing::Length(0));
        }
        if let Some(coding) = self.values("transfer-encoding").last() {
            let is_chunked = coding.eq_ignore_ascii_case("chunked");
            return Ok(if is_chunked { Framing::Chunks } else { Framing::Closing });
        }
        let mut lengths = self.values("content-length").map(|digits| number(digits, 10));
        match lengths.next() {
            None => Ok(Framing::Closing),
            Some(Some(first)) if lengths.all(|other| other == Some(first)) => {
                Ok(Framing::Length(first))
            }
            Some(_) => Err(invalid("content length")),
        }
    }

    /// The elements of a header that holds a list, and may be repeated.
    fn values(&self, wanted: &str) -> impl Iterator<Item = &str> {
        let found = self.headers.iter().filter(move |(name, _)| name == wanted);
        found.flat_map(|(_, value)| value.split(',')).map(str::trim)
    }
}

impl Framing {
    pub(super) fn read_body(self, connection: &mut impl BufRead) -> io::Result<Vec<u8>> {
        let mut body = Vec::new();
        match self {
            Self::Length(length) => append(connection, length, &mut body)?,
            Self::Chunks => while append_chunk(connection, &mut body)? {},
            Self::Closing => drop(connection.read_to_end(&mut body)?),
        }
        Ok(body)
    }
}

/// Reads a chunk, and says whether another follows.
fn append_chunk(connection: &mut impl BufRead, body: &mut Vec<u8>) -> io::Result<bool> {
    let heading = line(&mut connection.take(LONGEST_HEAD))?;
    let digits = heading.split(|&byte| byte == b';').next().unwrap_or_default().trim_ascii();
    let length = str::from_utf8(digits).ok().and_then(|digits| number(digits, 16));
    let length = length.ok_or_else(|| invalid("chunk size"))?;
    append(connection, length, body)?;
    let rest = &mut connection.take(LONGEST_HEAD);
    match length {
        0 => headers(rest).map(|_trailers| false),
        _ if line(rest)?.is_empty() => Ok(true),
        _ => Err(invalid("chunk")),
    }
}

/// The body grows as its bytes come, whatever length the server claims.
fn append(connection: &mut impl Read, length: u64, body: &mut Vec<u8>) -> io::Result<()> {
    let count = connection.take(length).read_to_end(body)?;
    if count as u64 == length { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
}

fn status_in(line: &[u8]) -> Option<u16> {
    let rest = line.strip_prefix(b"HTTP/1.1 ").or_else(|| line.strip_prefix(b"HTTP/1.0 "))?;
    let digits = rest.split(|&byte| byte == b' ').next().filter(|digits| digits.len() == 3)?;
    let status = number(str::from_utf8(digits).ok()?, 10).filter(|&status| status >= 100)?;
    Some(status as u16)
}

/// Reads up to an empty line.
fn headers(connection: &mut io::Take<impl BufRead>) -> io::Result<Vec<(String, String)>> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut headers = Vec::new();
    loop {
        let line = line(connection)?;
        if line.is_empty() {
            return Ok(headers);
        }
        let colon = line.iter().position(|&byte| byte == b':');
        let colon = colon.filter(|&at| is_token(&line[..at])).ok_or_else(|| invalid("header"))?;
        let value = line[colon + 1..].trim_ascii();
        let is_printable = value.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
        let value = if is_printable { value } else { &[] };
        headers.push((text(&line[..colon].to_ascii_lowercase()), text(value)));
    }
}

/// The next line, without its ending.
fn line(connection: &mut io::Take<impl BufRead>) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    connection.read_until(b'\n', &mut line)?;
    if line.pop() != Some(b'\n') {
        return Err(io::Error::other(match connection.limit() {
            0 => "the head of the response is too large",
            _ => "the connection closed before the response was complete",
        }));
    }
    line.pop_if(|last| *last == b'\r');
    Ok(line)
}

fn invalid(part: &str) -> io::Error {
    io::Error::other(format!("invalid {part} in the response"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn body_of(method: &str, mut response: &[u8]) -> io::Result<String> {
        let framing = Head::read(&mut response)?.framing(method.as_bytes())?;
        Ok(String::from_utf8(framing.read_body(&mut response)?).unwrap())
    }

    const CHUNKED: &[u8] = b"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 OK\r\n\
        Transfer-Encoding: gzip, Chunked\r\nContent-Length: 1\r\n\r\n\
        2;note=x\r\nab\r\nA\r\n0123456789\r\n0\r\nTrailer: 1\r\n\r\n";

    #[test]
    fn a_body_ends_where_its_head_says() {
        assert_eq!(body_of("GET", CHUNKED).unwrap(), "ab0123456789");
        let sized = b"HTTP/1.1 200\nContent-Length: 2, 2\n\nabc";
        assert_eq!(body_of("GET", sized).unwrap(), "ab");
        assert_eq!(body_of("HEAD", sized).unwrap(), "");
        assert_eq!(body_of("GET", b"HTTP/1.0 200 OK\r\n\r\nabc").unwrap(), "abc");
        assert_eq!(body_of("GET", b"HTTP/1.1 304 Same\r\n\r\nabc").unwrap(), "");
    }

    #[test]
    fn a_response_that_is_cut_anywhere_is_an_error() {
        for length in 0..CHUNKED.len() {
            assert!(body_of("GET", &CHUNKED[..length]).is_err(), "{length}");
        }
    }

    #[test]
    fn a_malformed_response_is_an_error() {
        let endless = "X: y\r\n".repeat(LONGEST_HEAD as usize / 6) + "\r\n";
        for rest in [
            "Content-Length: 1\r\nContent-Length: 2\r\n\r\nab",
            "Content-Length: +1\r\n\r\nab",
            "Content-Length: 18446744073709551615\r\n\r\nab",
            "No colon\r\n\r\n",
            "Transfer-Encoding: chunked\r\n\r\n1\r\nab\r\n0\r\n\r\n",
            &endless,
        ] {
            assert!(body_of("GET", format!("HTTP/1.1 200 OK\r\n{rest}").as_bytes()).is_err());
        }
        for line in ["HTTP/1.1 20 OK", "HTTP/1.1 099", "HTTP/2 200", "SSH-2.0"] {
            assert!(body_of("GET", format!("{line}\r\n\r\n").as_bytes()).is_err(), "{line}");
        }
    }
}
