//! Numbers, characters and strings.

use std::borrow::Cow;

use whittle_parse::block_string_margin;
use whittle_parse::tree::{Number, NumberForm, StringPart};

use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::Line;
use crate::expr::value;

const BLOCK_QUOTES: &str = "\"\"\"";
const BLANKS: [char; 2] = [' ', '\t'];

/// The characters that a reader would not see, and that are therefore escaped.
const INVISIBLE: [char; 4] = ['\u{200a}', '\u{200b}', '\u{200c}', '\u{feff}'];

/// Prints a number as it is written, or a character in its plainest spelling.
pub(crate) fn number<'a>(cursor: &mut Cursor<'a>, number: &Number) -> Doc<'a> {
    let sign = if number.negative { cursor.token() } else { Doc::default() };
    let code = number.digits.filter(|_| number.form == NumberForm::Character);
    let Some(character) = code.and_then(|code| char::from_u32(code as u32)) else {
        return sign + cursor.token();
    };
    let spelling = match character {
        '\'' | '\\' | '\n' | '\r' | '\t' => format!("'{}'", character.escape_default()),
        _ if !character.is_control() && !INVISIBLE.contains(&character) => format!("'{character}'"),
        _ if cursor.current().starts_with("'\\") => return cursor.token(),
        _ => format!("'{}'", escaped(character)),
    };
    cursor.respell(Cow::from(spelling))
}

fn escaped(character: char) -> String {
    format!("\\u({:x})", u32::from(character))
}

fn visible(text: &str) -> Doc<'_> {
    let mut text = Cow::from(text);
    for character in INVISIBLE {
        if text.contains(character) {
            text = text.replace(character, &escaped(character)).into();
        }
    }
    text.into()
}

/// The text of a string as it is written, and the code between its pieces.
struct Contents<'a> {
    /// The text before, between and after the interpolations: one more than there are of those.
    pieces: Vec<&'a str>,
    /// Each with its `${` and `}`.
    values: Vec<Doc<'a>>,
}

/// Prints a string whose interpolations are among `parts`.
pub(crate) fn string<'a>(cursor: &mut Cursor<'a>, parts: &'a [StringPart<'a>]) -> Doc<'a> {
    let start = cursor.span().start as usize;
    let quotes = if cursor.current().starts_with(BLOCK_QUOTES) { BLOCK_QUOTES } else { "\"" };
    let (comments, contents) = (cursor.gap().comments_only(), contents(cursor, parts, quotes));
    let doc = if quotes == BLOCK_QUOTES {
        let is_one_line = !contents.pieces.iter().any(|piece| piece.contains('\n'));
        block(contents, if is_one_line { 0 } else { block_string_margin(cursor.text, start) })
    } else {
        let mut values = contents.values.into_iter();
        let add = |doc, piece| doc + visible(piece) + values.next().unwrap_or_default();
        contents.pieces.into_iter().fold(Doc::from(quotes), add) + quotes
    };
    let has_comments = comments.has_comments();
    (comments + doc).deeper_if(has_comments)
}

fn contents<'a>(
    cursor: &mut Cursor<'a>,
    parts: &'a [StringPart<'a>],
    quotes: &str,
) -> Contents<'a> {
    let mut contents = Contents { pieces: Vec::new(), values: Vec::new() };
    let mut opener = quotes.len();
    for part in parts {
        let StringPart::Value(written) = part else { continue };
        let token = cursor.current();
        contents.pieces.push(&token[opener..token.len() - "${".len()]);
        cursor.skip();
        // An interpolation cannot leave its line.
        let doc = Some(value(cursor, written).doc).filter(|doc| !doc.is_tall());
        let doc = doc.unwrap_or_else(|| cursor.text[written.span.range()].into());
        contents.values.push(Doc::from("${") + doc + "}");
        opener = "}".len();
    }
    let token = cursor.current();
    contents.pieces.push(&token[opener..token.len() - quotes.len()]);
    cursor.skip();
    contents
}

/// Prints a block string, whose lines lose `margin` blanks, with its quotes on lines of their own.
fn block(Contents { mut pieces, values }: Contents<'_>, margin: usize) -> Doc<'_> {
    let first_line = pieces[0].split_once('\n').map(|(line, _)| line);
    let opening = first_line.filter(|line| line.trim_matches(BLANKS).is_empty());
    // Blanks after the opening quotes show that those at the ends of lines are no text.
    let is_padded = opening.is_some_and(|blanks| !blanks.is_empty());
    pieces[0] = &pieces[0][opening.map_or(0, str::len)..];

    // Each line is its pieces of text, with an interpolation between each two.
    let mut lines = vec![Vec::new()];
    for piece in pieces {
        let mut texts = piece.split('\n').enumerate().peekable();
        while let Some((index, mut text)) = texts.next() {
            if index > 0 {
                let blanks = text.len() - text.trim_start_matches(BLANKS).len();
                text = &text[blanks.min(margin)..];
                lines.push(Vec::new());
            }
            if is_padded && texts.peek().is_some() {
                text = text.trim_end_matches(BLANKS);
            }
            let last = lines.len() - 1;
            lines[last].push(text);
        }
    }
    // The quotes may have had lines of their own, which are no part of the text.
    let mut lines = &lines[usize::from(opening.is_some())..];
    if let [others @ .., last] = lines
        && !others.is_empty()
        && *last == [""]
    {
        lines = others;
    }

    if let [line] = lines
        && let [text] = line[..]
        && !text.is_empty()
        && !text.contains(['"', '\\'])
    {
        return Doc::from("\"") + visible(text) + "\"";
    }
    let (mut doc, mut values) = (Doc::from(Line) + BLOCK_QUOTES, values.into_iter());
    for line in lines {
        if *line == [""] {
            doc += Doc::empty_line();
            continue;
        }
        doc += Line + visible(line[0]);
        for text in &line[1..] {
            doc += values.next().unwrap_or_default() + visible(text);
        }
    }
    doc + Line + BLOCK_QUOTES
}
