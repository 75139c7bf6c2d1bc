//! Searches, trims and quotes strings, which are UTF-8 already.

use super::format::display;
use super::utf8::is_continuation;

/// What a search gives when there is no match.
const NOT_FOUND: u64 = u64::MAX;

/// A search moves to an algorithm of linear time once it has compared this many bytes in vain,
/// beyond [`WASTE_PER_BYTE`] for each byte that it has passed.
const MOST_WASTED_BYTES: usize = 256;
const WASTE_PER_BYTE: usize = 4;

/// Most searches end within a few bytes, and are over before the standard library's searcher would
/// be set up. So this one starts naively, and hands over only when that turns out to be costly.
pub(super) fn find(haystack: &[u8], needle: &[u8], from: u64) -> u64 {
    let Some((first, others)) = needle.split_first() else {
        return from;
    };
    let (mut start, mut wasted) = (from as usize, 0);
    while wasted <= MOST_WASTED_BYTES + WASTE_PER_BYTE * (start - from as usize) {
        let rest = haystack.get(start..).unwrap_or_default();
        let Some(offset) = rest.iter().position(|byte| byte == first) else {
            return NOT_FOUND;
        };
        let matched = rest[offset + 1..].iter().zip(others).take_while(|(a, b)| a == b).count();
        if matched == others.len() {
            return (start + offset) as u64;
        }
        start += offset + 1;
        wasted += matched;
    }
    find_in_windows(haystack, needle, start - 1)
}

/// Decodes windows of doubling size, so that the cost follows the distance to the match.
fn find_in_windows(haystack: &[u8], needle: &[u8], start: usize) -> u64 {
    let rest = &haystack[start..];
    let mut size = 2 * needle.len();
    loop {
        let window = &rest[..size.min(rest.len())];
        match valid_prefix(window).find(valid_prefix(needle)) {
            Some(offset) => return (start + offset) as u64,
            None if window.len() == rest.len() => return NOT_FOUND,
            None => size *= 2,
        }
    }
}

/// Decodes windows as [`find_in_windows`] does, but from the end.
pub(super) fn find_last(haystack: &[u8], needle: &[u8]) -> u64 {
    if let [only] = needle {
        return haystack.iter().rposition(|byte| byte == only).map_or(NOT_FOUND, |at| at as u64);
    }
    let mut size = 2 * needle.len();
    loop {
        let cut = haystack.len().saturating_sub(size);
        let start = cut + haystack[cut..].iter().take_while(|&&byte| is_continuation(byte)).count();
        match valid_prefix(&haystack[start..]).rfind(valid_prefix(needle)) {
            Some(offset) => return (start + offset) as u64,
            None if cut == 0 => return NOT_FOUND,
            None => size *= 2,
        }
    }
}

pub(super) fn leading_space(text: &[u8]) -> u64 {
    let mut count = 0;
    while let Some(size) = (1..=3).find(|size| text.get(count..count + size).is_some_and(is_space))
    {
        count += size;
    }
    count as u64
}

pub(super) fn trailing_space(text: &[u8]) -> u64 {
    let mut end = text.len();
    while let Some(size) = (1..=end.min(3)).find(|size| is_space(&text[end - size..end])) {
        end -= size;
    }
    (text.len() - end) as u64
}

/// Whether some bytes encode one character of white space, or a mark of writing direction.
fn is_space(encoded: &[u8]) -> bool {
    matches!(
        encoded,
        [b'\t'..=b'\r' | b' ']
            | [0xC2, 0x85 | 0xA0]
            | [0xE1, 0x9A, 0x80]
            | [0xE2, 0x80, 0x80..=0x8A | 0x8E | 0x8F | 0xA8 | 0xA9 | 0xAF]
            | [0xE2, 0x81, 0x9F]
            | [0xE3, 0x80, 0x80]
    )
}

/// Quotes a string as `Inspect.to_str` does, which escapes only the invisible characters.
pub(super) fn inspect(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    valid_prefix(text).chars().for_each(|character| push(character, is_invisible(character), out));
    out.push(b'"');
}

/// Writes a string as a literal on one line that reads back the same.
pub(super) fn quote(text: &[u8], out: &mut Vec<u8>) {
    out.push(b'"');
    for (index, character) in valid_prefix(text).char_indices() {
        match character {
            '"' | '\\' => out.extend([b'\\', text[index]]),
            '$' if matches!(text.get(index + 1), Some(b'{' | b'(')) => out.extend(b"\\$"),
            '\n' => out.extend(b"\\n"),
            '\r' => out.extend(b"\\r"),
            '\t' => out.extend(b"\\t"),
            _ => push(character, character.is_control() || is_invisible(character), out),
        }
    }
    out.push(b'"');
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200d}' | '\u{feff}')
}

fn push(character: char, escaped: bool, out: &mut Vec<u8>) {
    if escaped {
        display(format_args!("\\u({:x})", u32::from(character)), out);
    } else {
        out.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
}

/// All of a string, or a window of one less the character that its end cuts in two.
pub(super) fn valid_prefix(bytes: &[u8]) -> &str {
    str::from_utf8(bytes)
        .unwrap_or_else(|error| str::from_utf8(&bytes[..error.valid_up_to()]).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_that_hands_over_still_finds_the_first_match() {
        let needle = "é".repeat(300) + "x";
        let haystack = "é".repeat(5000) + "xx" + &needle;
        assert_eq!(find(haystack.as_bytes(), needle.as_bytes(), 0), 9400);
        assert_eq!(find(haystack.as_bytes(), needle.as_bytes(), 9402), 10002);
        assert_eq!(find(&haystack.as_bytes()[..10000], needle.as_bytes(), 0), NOT_FOUND);
    }

    #[test]
    fn a_search_from_the_end_finds_the_last_match_at_any_distance() {
        for needle in ["", "b", "ab", "é€", "€€€", "missing"] {
            for distance in 0..40 {
                let haystack = "abé€abé€".to_owned() + &"€".repeat(distance);
                let expected = haystack.rfind(needle).map_or(NOT_FOUND, |index| index as u64);
                assert_eq!(find_last(haystack.as_bytes(), needle.as_bytes()), expected);
            }
        }
    }

    #[test]
    fn white_space_is_unicode_white_space_and_the_direction_marks() {
        for character in '\0'..='\u{3100}' {
            let expected =
                character.is_whitespace() || matches!(character, '\u{200e}' | '\u{200f}');
            assert_eq!(is_space(character.to_string().as_bytes()), expected, "{character:?}");
        }
    }

    #[test]
    fn a_quoted_string_escapes_what_a_literal_would_misread() {
        let mut out = Vec::new();
        quote("\"é\\ $5 ${x}\n\u{1}".as_bytes(), &mut out);
        assert_eq!(valid_prefix(&out), r#""\"é\\ $5 \${x}\n\u(1)""#);
    }
}
