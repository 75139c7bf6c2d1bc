//! Turns a file's bytes into the one form of text that the parsers read.
//!
//! The bytes `FF FE 61 00 0D 00 0A 00` become `a\n`: the text has no byte-order mark, and every
//! line ends in a line feed, so that a file means the same however it was saved.

use std::borrow::Cow;

use whittle_base::Span;

use crate::{Problem, ProblemKind};

/// A file's text, as [`decode`] gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decoded<'a> {
    /// The text that spans refer to. What could not be decoded is U+FFFD in it.
    pub text: Cow<'a, str>,
    /// The first place that could not be decoded. The text is then fit only to show it.
    pub problem: Option<Problem>,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and with any kind of line end.
pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    let (text, fault) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_utf8(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        // A program starts with an ASCII character, which shows the byte order.
        [1..0x80, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => from_utf8(bytes),
    };
    let problem = fault.map(|(offset, kind)| {
        let start = with_line_feeds(text[..offset].into()).len();
        let end = start + char::REPLACEMENT_CHARACTER.len_utf8();
        match u32::try_from(end) {
            Ok(end) => Problem::new(kind, Span::new(start as u32, end)),
            Err(_) => Problem::new(ProblemKind::TooLong, Span::default()),
        }
    });
    Decoded { text: with_line_feeds(text), problem }
}

/// Text, and the offset in it of the first character that stands for undecodable bytes.
type Lossy<'a> = (Cow<'a, str>, Option<(usize, ProblemKind)>);

fn from_utf8(bytes: &[u8]) -> Lossy<'_> {
    match str::from_utf8(bytes) {
        Ok(text) => (text.into(), None),
        Err(error) => {
            let offset = error.valid_up_to();
            let kind = ProblemKind::InvalidUtf8(bytes[offset]);
            (String::from_utf8_lossy(bytes), Some((offset, kind)))
        }
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Lossy<'static> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let mut text = String::with_capacity(pairs.len());
    let mut fault = None;
    for character in characters.chain(odd_byte.iter().map(|_| None)) {
        if character.is_none() && fault.is_none() {
            fault = Some((text.len(), ProblemKind::InvalidUtf16));
        }
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text.into(), fault)
}

fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_saved_form_gives_the_clean_text() {
        let clean = "a = \"é🐌\"\nb = 1\n";
        for line_end in ["\n", "\r\n", "\r"] {
            for mark in ["", "\u{feff}"] {
                let saved = format!("{mark}{}", clean.replace('\n', line_end));
                let little = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [little, big, saved.into_bytes()] {
                    let decoded = decode(&bytes);
                    assert_eq!((&*decoded.text, decoded.problem), (clean, None));
                }
            }
        }
    }

    #[test]
    fn a_bad_byte_is_placed_in_the_clean_text() {
        let decoded = decode(b"a\r\n\"caf\xE9\"");
        let problem = decoded.problem.unwrap();
        assert_eq!(problem.kind, ProblemKind::InvalidUtf8(0xE9));
        assert_eq!(&decoded.text[problem.span.range()], "\u{fffd}");
    }

    #[test]
    fn half_a_utf16_character_is_a_problem() {
        for bytes in [&b"\xFF\xFEa\0b"[..], b"\xFF\xFEa\0\x00\xD8b\0"] {
            let expected = Problem::new(ProblemKind::InvalidUtf16, Span::new(1, 4));
            assert_eq!(decode(bytes).problem, Some(expected));
        }
    }
}
