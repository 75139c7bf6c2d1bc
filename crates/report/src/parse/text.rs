//! Words the problems of encodings, characters and literals.

use whittle_base::Span;
use whittle_parse::LiteralProblem;

use super::syntax;
use crate::{Code, Diagnostic};

/// Characters that editors and keyboards put in the place of ASCII ones, with what they replace.
const LOOKALIKES: &[(&str, &str)] = &[
    ("‐‑‒–—−", "-"),
    ("×∗", "*"),
    ("÷", "/"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("→", "->"),
    ("⇒", "=>"),
    ("…", ".."),
    ("，、", ","),
    ("：", ":"),
    ("（", "("),
    ("）", ")"),
    ("＝", "="),
];

pub(super) fn invalid_utf8(at: Span, byte: u8) -> Diagnostic {
    Diagnostic::new(Code::Encoding, at, "this file is not valid UTF-8")
        .with_label(format!("the byte 0x{byte:02X} is not part of any character"))
        .with_note("It may be in an older encoding, such as Latin-1. Save it as UTF-8.")
}

pub(super) fn invalid_utf16(at: Span) -> Diagnostic {
    Diagnostic::new(Code::Encoding, at, "this file starts as UTF-16, but is not valid UTF-16")
        .with_label("half of a character")
        .with_note("The file may have been cut short. Save it as UTF-8.")
}

fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

pub(super) fn unusual_space(at: Span, character: char) -> Diagnostic {
    let (name, advice) = match character {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => {
            ("a no-break space", "replace it with an ordinary space")
        }
        '\u{feff}' => ("a byte-order mark", "delete it"),
        _ if character.is_whitespace() => ("a Unicode space", "replace it with an ordinary space"),
        _ => ("an invisible character", "delete it"),
    };
    syntax(at, format!("there is {name} ({}) in the code", code_point(character)), advice)
        .with_note("These come with text copied from a web page or a document, so look for more.")
}

pub(super) fn curly_quote(at: Span, quote: char) -> Diagnostic {
    let straight = if matches!(quote, '‘' | '’') { '\'' } else { '"' };
    let message = format!("`{quote}` is a curly quote ({})", code_point(quote));
    syntax(at, message, format!("use a straight `{straight}`")).with_note(
        "Word processors and chat programs curl quotes. Only straight ones make literals.",
    )
}

pub(super) fn stray_character(at: Span, character: char) -> Diagnostic {
    let code = code_point(character);
    let message = match character {
        _ if character.is_control() => format!("there is a control character ({code}) in the code"),
        _ if character.is_ascii() => format!("`{character}` has no meaning here"),
        _ => format!("`{character}` ({code}) has no meaning here"),
    };
    let diagnostic = syntax(at, message, "allowed only in strings and comments");
    match (character, LOOKALIKES.iter().find(|(unusual, _)| unusual.contains(character))) {
        (_, Some((_, usual))) => diagnostic.with_note(format!("Did you mean `{usual}`?")),
        ('@', _) => diagnostic.with_note("`@` goes right before an opaque type, as in `@Age(3)`."),
        ('$', _) => diagnostic.with_note("Interpolation, `${name}`, works only inside a string."),
        _ => diagnostic,
    }
}

pub(super) fn mixed_indentation(at: Span, tabs_first: bool, first: Span) -> Diagnostic {
    let (usual, other) = if tabs_first { ("tabs", "spaces") } else { ("spaces", "tabs") };
    let diagnostic = syntax(at, "this file mixes tabs and spaces in its indentation", "")
        .with_note(
            "How lines line up would depend on the width of a tab. Use one kind throughout.",
        );
    match at == first {
        true => diagnostic.with_label("indented with both"),
        false => diagnostic
            .with_label(format!("but there are {other} here"))
            .with_secondary(first, format!("this line is indented with {usual}")),
    }
}

pub(super) fn literal(at: Span, problem: LiteralProblem) -> Diagnostic {
    use LiteralProblem::*;
    let (message, label, note) = match problem {
        UnknownEscape(character) => return unknown_escape(at, character),
        InvalidDigit(radix) => return invalid_digit(at, radix),
        UnclosedString => (
            "this string is never closed",
            "expected a `\"` before the end of the line",
            "A string of several lines goes between `\"\"\"` and `\"\"\"`.",
        ),
        UnclosedBlockString => (
            "this block string is never closed",
            "opened here",
            "End it with `\"\"\"`, and indent every line at least as far as the opening quotes.",
        ),
        OutdentedLine => (
            "this line of a block string is not indented enough",
            "starts left of the opening `\"\"\"`",
            "Each line loses the indentation of the opening quotes, so it must have that much.",
        ),
        UnclosedInterpolation => (
            "this interpolation is never closed",
            "opened here",
            "Close it on the same line, as in `\"${name}\"`. For a dollar sign as text, write \
             `\\$`.",
        ),
        NestedInterpolation => (
            "an interpolation cannot hold another",
            "inside an interpolation",
            "Give the inner string a name on an earlier line, and use the name here.",
        ),
        NeedsPlainString => (
            "this string cannot have an interpolation",
            "must be known before the program runs",
            "In a branch, use a guard: `text if text == \"${name}\" -> ...`.",
        ),
        MalformedUnicodeEscape => (
            "this Unicode escape is malformed",
            "expected hexadecimal digits in parentheses",
            "For example, `\\u(E9)` is `é`.",
        ),
        InvalidCodePoint => (
            "this escape is not a Unicode character",
            "no such code point",
            "Code points go up to 10FFFF, without the surrogates from D800 to DFFF.",
        ),
        UnclosedCharacter => (
            "this character literal is never closed",
            "opened here",
            "A character is written `'a'`. A name cannot hold a `'`.",
        ),
        NotOneCharacter => (
            "single quotes hold exactly one character",
            "not one code point",
            "A string goes in double quotes, as in `\"hello\"`.",
        ),
        NumberSpelling => (
            "this number is not spelt as Roc spells it",
            "use small letters, and no `+`",
            "Write `0x1F`, `0o17` and `0b11`, and `1e3` or `1e-3`.",
        ),
        UnknownSuffix => (
            "this number has an unknown suffix",
            "neither a number nor a name",
            "The suffixes are `u8` to `u128`, `i8` to `i128`, `f32`, `f64` and `dec`. \
             A name cannot start with a digit.",
        ),
        _ => return syntax(at, "this literal is malformed", "not valid here"),
    };
    syntax(at, message, label).with_note(note)
}

fn unknown_escape(at: Span, character: char) -> Diagnostic {
    let message = match character {
        '\n' => "a backslash cannot end a line".to_owned(),
        _ => format!("`\\{}` is not an escape", character.escape_debug()),
    };
    syntax(at, message, "for a backslash as text, write `\\\\`").with_note(
        "The escapes are `\\n`, `\\r`, `\\t`, `\\\\`, `\\\"`, `\\'`, `\\$` and `\\u(hex)`.",
    )
}

fn invalid_digit(at: Span, radix: u32) -> Diagnostic {
    let (name, digits) = match radix {
        2 => ("binary", "0 and 1"),
        8 => ("octal", "0 to 7"),
        _ => ("hexadecimal", "0 to 9 and a to f"),
    };
    syntax(
        at,
        format!("this is not a valid {name} number"),
        format!("expected the digits {digits}"),
    )
}
