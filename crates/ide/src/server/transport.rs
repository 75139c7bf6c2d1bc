//! The protocol's framing. A message that cannot be decoded costs that message, and no other.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";

/// A message that is not one of the protocol's.
#[derive(Debug)]
pub(super) struct Malformed {
    code: ErrorCode,
    /// The id that it has, or null.
    id: Value,
    reason: String,
}

impl Malformed {
    pub(super) fn response(&self) -> Value {
        json!({ "id": self.id, "error": { "code": self.code as i32, "message": self.reason } })
    }
}

/// The next message, unless the stream has ended.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // After a frame with no length, or too short a one, its text is in front of the next header.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once(LENGTH) {
            length = value.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
            return Ok(is_whole.then(|| decode(&body)));
        }
    }
}

/// What is not Unicode becomes U+FFFD, since dropping an edit would put all later ones astray.
fn decode(body: &[u8]) -> Result<Message, Malformed> {
    let text = String::from_utf8_lossy(body);
    let value: Value = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
        .map_err(|cause| Malformed {
            code: ErrorCode::ParseError,
            id: Value::Null,
            reason: cause.to_string(),
        })?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    match (serde_json::from_value(value), id) {
        (Ok(message @ (Message::Request(_) | Message::Response(_))), _) | (Ok(message), None) => {
            Ok(message)
        }
        (_, id) => Err(Malformed {
            code: ErrorCode::InvalidRequest,
            id: id.unwrap_or_default(),
            reason: "this is no request, response or notification".to_owned(),
        }),
    }
}

/// JSON in which each escape of half a surrogate pair is that of U+FFFD.
fn without_lone_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    while let Some(start) = json.find('\\') {
        mended.push_str(&json[..start]);
        json = &json[start..];
        let (kept, length) = match (unit(json), json.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (&json[..12], 12),
            (Some(0xd800..0xe000), _) => ("\\ufffd", 6),
            _ if json.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended.push_str(kept);
        json = &json[length..];
    }
    mended + json
}

/// Writes a message, which is a JSON object, to standard output.
pub(super) fn write(message: &Value) -> io::Result<()> {
    let body = message.to_string().replacen('{', r#"{"jsonrpc":"2.0","#, 1);
    let mut output = io::stdout().lock();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_halves_of_pairs_are_replaced() {
        let json = r#""\ud83d\ude00 \ud83d \\ud83d \ude00\n""#;
        assert_eq!(without_lone_surrogates(json), r#""\ud83d\ude00 \ufffd \\ud83d \ufffd\n""#);
    }
}
