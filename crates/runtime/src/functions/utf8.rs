//! Says what is wrong with bytes that are not UTF-8, and repairs them.

/// A tag of `Utf8Problem`, numbered in the order in which `Str.roc` writes them.
#[derive(Clone, Copy)]
enum Problem {
    InvalidStartByte = 1,
    UnexpectedEndOfSequence,
    ExpectedContinuation,
    OverlongEncoding,
    CodepointTooLarge,
    EncodesSurrogateHalf,
}

/// The index and problem of the first bad sequence, or zeros.
pub(super) fn check(bytes: &[u8]) -> (u64, u8) {
    match first_error(bytes) {
        Some(index) => (index as u64, diagnose(&bytes[index..]).0 as u8),
        None => (0, 0),
    }
}

/// Copies bytes, with U+FFFD for each bad sequence.
pub(super) fn repair(mut bytes: &[u8], out: &mut Vec<u8>) {
    while let Some(index) = first_error(bytes) {
        out.extend(&bytes[..index]);
        out.extend("\u{fffd}".as_bytes());
        bytes = &bytes[index + diagnose(&bytes[index..]).1..];
    }
    out.extend(bytes);
}

pub(super) fn is_continuation(byte: u8) -> bool {
    byte >> 6 == 0b10
}

fn first_error(bytes: &[u8]) -> Option<usize> {
    str::from_utf8(bytes).err().map(|error| error.valid_up_to())
}

/// The problem and the length of the bad sequence that `bytes` starts with.
fn diagnose(bytes: &[u8]) -> (Problem, usize) {
    let length = bytes[0].leading_ones() as usize;
    let smallest = match length {
        2 => 0x80,
        3 => 0x800,
        4 => 0x10000,
        _ => return (Problem::InvalidStartByte, 1),
    };
    let continuations =
        bytes[1..].iter().take(length - 1).take_while(|&&byte| is_continuation(byte));
    let present = 1 + continuations.clone().count();
    let start = u32::from(bytes[0] & (0x7F >> length));
    let problem = match continuations.fold(start, |code, byte| code << 6 | u32::from(byte & 0x3F)) {
        _ if bytes.len() < length => Problem::UnexpectedEndOfSequence,
        _ if present < length => Problem::ExpectedContinuation,
        code if code < smallest => Problem::OverlongEncoding,
        0xD800..=0xDFFF => Problem::EncodesSurrogateHalf,
        _ => Problem::CodepointTooLarge,
    };
    (problem, present)
}
