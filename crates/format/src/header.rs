//! Headers and imports.

use whittle_parse::tree::{ExprKind, Header, Import, Ingest, PatternKind, Platform};

use crate::brackets::{Brackets, Style};
use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::{Line, Space};
use crate::gap::{Gap, Part};
use crate::{expr, literal, pattern, types};

pub(crate) fn header<'a>(cursor: &mut Cursor<'a>, written: &'a Header<'a>) -> Doc<'a> {
    let keyword = cursor.token();
    if let Some(written_platform) = written.platform {
        return keyword + platform(cursor, written_platform, written.span.end).deeper();
    }
    let mut parts = Vec::new();
    if let Some(parameters) = written.parameters
        && let PatternKind::Record(fields) = parameters.kind
    {
        parts.push(cursor.part(|cursor| {
            let doc = Brackets::read(cursor, fields, pattern::field).print_payloads();
            if doc.is_tall() { Line + doc } else { doc }
        }));
    }
    while cursor.span().start < written.span.end {
        parts.push(word_or_list(cursor));
    }
    // The parts share a line, until a comment or tall parameters put the rest below.
    let (mut doc, mut is_below) = (keyword, false);
    for part in parts {
        is_below |= part.gap.has_comments() || part.doc.starts_line();
        doc += part.map_gap(Gap::comments_only).after(Space).deeper_if(is_below);
    }
    doc
}

fn word_or_list<'a>(cursor: &mut Cursor<'a>) -> Part<'a> {
    cursor.part(|cursor| match cursor.current() {
        "[" | "{" => Brackets::read_tokens(cursor).print(Style::List),
        _ => cursor.token(),
    })
}

/// Prints what follows the word `platform`, up to offset `end`. The gaps between its parts stay.
fn platform<'a>(cursor: &mut Cursor<'a>, written: &'a Platform<'a>, end: u32) -> Doc<'a> {
    // The name, `requires` and the types.
    let mut doc = (0..3).fold(Doc::default(), |doc, _| doc + word_or_list(cursor).after(Space));
    let values = cursor.part(|cursor| {
        Brackets::read(cursor, written.required_values, types::field).print(Style::List)
    });
    doc += values.after(Space);
    while cursor.span().start < end {
        doc += word_or_list(cursor).after(Space);
    }
    doc
}

/// Prints an import that ends at offset `end`. The gaps between its parts stay.
pub(crate) fn import<'a>(cursor: &mut Cursor<'a>, written: &'a Import<'a>, end: u32) -> Doc<'a> {
    let keyword = cursor.token();
    let mut parts = vec![cursor.part(|cursor| cursor.tokens_to(written.module.span.end))];
    if let Some(arguments) = written.arguments
        && let ExprKind::Record(fields) = arguments.kind
    {
        parts.push(
            cursor.part(|cursor| Brackets::read(cursor, fields, expr::field).print(Style::List)),
        );
    }
    let (has_tall_arguments, mut is_deeper) = (parts.iter().any(Part::is_tall), false);
    while cursor.span().start < end {
        is_deeper |= has_tall_arguments && cursor.at("exposing");
        parts.push(word_or_list(cursor));
    }
    is_deeper |= parts.iter().any(|part| !part.gap.is_empty());
    let rest = parts.into_iter().fold(Doc::default(), |doc, part| doc + part.after(Space));
    keyword + rest.deeper_if(is_deeper)
}

/// Prints `import "path" as name : Type`.
pub(crate) fn ingest<'a>(cursor: &mut Cursor<'a>, written: &'a Ingest<'a>) -> Doc<'a> {
    let keyword = cursor.token();
    let mut rest = cursor.part(|cursor| literal::string(cursor, &[])).after(Space);
    rest += word_or_list(cursor).after(Space) + word_or_list(cursor).after(Space);
    if let Some(annotation) = written.annotation {
        rest += word_or_list(cursor).after(Space);
        rest += types::annotation(cursor, annotation).after(Space);
    }
    keyword + rest.deeper()
}
