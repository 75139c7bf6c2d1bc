//! Checks a request, and writes it as it is sent.

use std::net::Ipv6Addr;

use super::{is_token, number};

/// A request that is ready to go.
pub(super) struct Outgoing<'a> {
    pub(super) is_secure: bool,
    /// A name or an address, without brackets. It is never empty.
    pub(super) host: &'a str,
    pub(super) port: u16,
    pub(super) bytes: Vec<u8>,
}

impl<'a> Outgoing<'a> {
    /// Fails with the reason if any part is malformed, so that none can add a line to the request.
    pub(super) fn new(
        method: &[u8],
        uri: &'a str,
        headers: impl Iterator<Item = (&'a [u8], &'a [u8])>,
        body: &[u8],
    ) -> Result<Self, &'static str> {
        if !is_token(method) {
            return Err("invalid HTTP method");
        }
        let uri = Uri::parse(uri)?;
        let target = match method {
            b"CONNECT" => uri.authority.to_owned(),
            _ => uri.target,
        };
        let mut bytes = [method, b" ", target.as_bytes(), b" HTTP/1.1\r\n"].concat();
        let length = body.len().to_string();
        let has_length = !body.is_empty() || matches!(method, b"POST" | b"PUT" | b"PATCH");
        let mut lines = Vec::new();
        for (name, value) in headers {
            if !is_token(name) {
                return Err("invalid HTTP header name");
            }
            if value.iter().any(|&byte| byte.is_ascii_control() && byte != b'\t') {
                return Err("invalid HTTP header value");
            }
            lines.push((name.to_ascii_lowercase(), value));
        }
        // Only the body itself can say where it ends.
        lines.retain(|(name, _)| name != b"content-length" && name != b"transfer-encoding");
        lines.extend(has_length.then(|| (b"content-length".into(), length.as_bytes())));
        for (name, value) in [("content-type", "text/plain"), ("host", uri.authority)] {
            if !lines.iter().any(|(given, _)| given == name.as_bytes()) {
                lines.push((name.into(), value.as_bytes()));
            }
        }
        for (name, value) in lines {
            bytes.extend([&name[..], b": ", value, b"\r\n"].concat());
        }
        bytes.extend(b"\r\n");
        bytes.extend(body);
        Ok(Self { is_secure: uri.is_secure, host: uri.host, port: uri.port, bytes })
    }
}

struct Uri<'a> {
    is_secure: bool,
    /// The host, with the port if that is not the scheme's own.
    authority: &'a str,
    host: &'a str,
    port: u16,
    /// The path and the query, in ASCII.
    target: String,
}

impl<'a> Uri<'a> {
    fn parse(text: &'a str) -> Result<Self, &'static str> {
        if text.contains(|character: char| character == ' ' || character.is_ascii_control()) {
            return Err("invalid character in the URI");
        }
        let (is_secure, usual_port, rest) = match text.split_once("://") {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("http") => (false, 80, rest),
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("https") => (true, 443, rest),
            _ => return Err("the URI does not start with `http://` or `https://`"),
        };
        let rest = rest.split_once('#').map_or(rest, |(before, _)| before);
        let (authority, target) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        let authority = authority.rsplit_once('@').map_or(authority, |(_, after)| after);
        let (name, digits) = (authority.rsplit_once(':'))
            .filter(|_| !authority.ends_with(']'))
            .unwrap_or((authority, ""));
        let port = match digits {
            "" => Some(usual_port),
            _ => number(digits, 10).and_then(|port| port.try_into().ok()),
        };
        let port = port.ok_or("invalid port in the URI")?;
        Ok(Self {
            is_secure,
            authority: if port == usual_port { name } else { authority },
            host: host_in(name).ok_or("invalid host in the URI")?,
            port,
            target: in_ascii(target),
        })
    }
}

fn host_in(name: &str) -> Option<&str> {
    if let Some(bracketed) = name.strip_prefix('[') {
        return bracketed.strip_suffix(']').filter(|inner| inner.parse::<Ipv6Addr>().is_ok());
    }
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
    (!name.is_empty() && !name.starts_with('.') && name.bytes().all(is_allowed)).then_some(name)
}

fn in_ascii(target: &str) -> String {
    let mut text = String::from(if target.starts_with('/') { "" } else { "/" });
    for byte in target.bytes() {
        if byte.is_ascii() { text.push(byte.into()) } else { text += &format!("%{byte:02X}") }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(text: &str) -> Result<String, &'static str> {
        let Uri { authority, host, port, target, .. } = Uri::parse(text)?;
        Ok(format!("{authority} {host} {port} {target}"))
    }

    #[test]
    fn a_uri_gives_where_to_connect_and_what_to_ask_for() {
        assert_eq!(parts("http://a.test").unwrap(), "a.test a.test 80 /");
        assert_eq!(parts("HTTPS://me:pw@a.test:443?q#f").unwrap(), "a.test a.test 443 /?q");
        assert_eq!(parts("http://a.test:81/é@:").unwrap(), "a.test:81 a.test 81 /%C3%A9@:");
        assert_eq!(parts("http://[::1]/").unwrap(), "[::1] ::1 80 /");
        assert_eq!(parts("https://[::1]:8").unwrap(), "[::1]:8 ::1 8 /");
    }

    #[test]
    fn a_malformed_uri_is_refused() {
        let hosts = ["", ":80", "a:65536", "a:+1", "a:b:1", "[a]", "[::1", ".a", "a/b c", "a/\r\n"];
        for text in hosts.map(|host| format!("https://{host}")) {
            assert!(parts(&text).is_err(), "{text}");
        }
        assert!(parts("ftp://a.test").is_err() && parts("").is_err());
    }
}
