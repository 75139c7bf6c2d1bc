//! Patterns. Their line breaks go, and they keep only the parentheses that they need.

use whittle_base::ensure_stack;
use whittle_parse::tree::{FieldPattern, Pattern, PatternKind};

use crate::brackets::Brackets;
use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::{Line, Space};
use crate::expr::field_value;
use crate::gap::{Gap, Part};
use crate::literal;

/// Where a pattern stands, which decides whether it has parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// Alone, or as an item in brackets.
    Whole,
    /// As one alternative, or before `as`.
    Alternative,
    /// Between a lambda's bars.
    Parameter,
    /// After a tag and a space, or before `=`.
    Payload,
}

/// Whether the cursor is at a parenthesis that encloses all of `written`.
fn at_group(cursor: &Cursor<'_>, written: &Pattern<'_>) -> bool {
    cursor.span().start < written.span.start
        && cursor.parentheses().is_some_and(|(_, end)| end > written.span.end)
}

pub(crate) fn pattern<'a>(
    cursor: &mut Cursor<'a>,
    written: &'a Pattern<'a>,
    place: Place,
) -> Part<'a> {
    let mut pairs = 0;
    while at_group(cursor, written) {
        cursor.skip();
        pairs += 1;
    }
    let needs_parentheses = match written.kind {
        PatternKind::Or(_) | PatternKind::As { .. } => place != Place::Whole,
        PatternKind::Tag { payloads: [_, ..], .. } | PatternKind::Opaque { .. } => {
            place == Place::Payload && !has_bracketed_payloads(cursor)
        }
        PatternKind::Error(_)
        | PatternKind::Wildcard(_)
        | PatternKind::Name(_)
        | PatternKind::Number(_)
        | PatternKind::Text(_)
        | PatternKind::Tag { .. }
        | PatternKind::Tuple(_)
        | PatternKind::Record(_)
        | PatternKind::List(_)
        | PatternKind::Rest(_) => false,
        _ => unreachable!("every kind of pattern is named above"),
    };
    let Part { gap, doc } = ensure_stack(|| bare(cursor, written));
    let doc = doc.aligned();
    cursor.skip_closers(pairs);
    Part { gap, doc: if needs_parentheses { Doc::from("(") + doc + ")" } else { doc } }
}

/// Whether the tag at the cursor is written as `Tag(a, b)`.
fn has_bracketed_payloads(cursor: &Cursor<'_>) -> bool {
    cursor.text[cursor.span().end as usize..].starts_with('(')
}

fn item<'a>(cursor: &mut Cursor<'a>, written: &'a Pattern<'a>) -> Part<'a> {
    pattern(cursor, written, Place::Whole)
}

/// Prints a pattern whose parentheses have been dropped.
fn bare<'a>(cursor: &mut Cursor<'a>, written: &'a Pattern<'a>) -> Part<'a> {
    match written.kind {
        PatternKind::Wildcard(_) | PatternKind::Name(_) => cursor.part(Cursor::token),
        PatternKind::Rest(name) => {
            cursor.part(|cursor| cursor.token() + cursor.words(name.map_or(0, |_| 2)))
        }
        PatternKind::Number(number) => cursor.part(|cursor| literal::number(cursor, number)),
        PatternKind::Text(_) => cursor.part(|cursor| literal::string(cursor, &[])),
        PatternKind::Tag { payloads, .. } => cursor.part(|cursor| tag(cursor, payloads)),
        PatternKind::Opaque { pattern, .. } => {
            cursor.part(|cursor| tag(cursor, std::slice::from_ref(pattern)))
        }
        PatternKind::Tuple(items) | PatternKind::List(items) => {
            cursor.part(|cursor| Brackets::read(cursor, items, item).print_pattern())
        }
        PatternKind::Record(fields) => {
            cursor.part(|cursor| Brackets::read(cursor, fields, field).print_pattern())
        }
        PatternKind::Or(_) | PatternKind::As { .. } => {
            let mut parts = Vec::new();
            gather(cursor, written, &mut parts);
            join(parts, |part| part.map_gap(Gap::comments_only).after(Space))
        }
        PatternKind::Error(_) => unreachable!("a file with a mistake is not formatted"),
        _ => unreachable!("every kind of pattern is named above"),
    }
}

fn tag<'a>(cursor: &mut Cursor<'a>, payloads: &'a [Pattern<'a>]) -> Doc<'a> {
    let is_bracketed = has_bracketed_payloads(cursor);
    let name = cursor.token();
    if is_bracketed {
        return name + Brackets::read(cursor, payloads, item).print_payloads();
    }
    payloads.iter().fold(name, |doc, payload| {
        let part = pattern(cursor, payload, Place::Payload).map_gap(Gap::comments_only);
        let is_below = !part.gap.is_empty() || part.doc.starts_line();
        doc + part.after(Space).deeper_if(is_below)
    })
}

/// Prints `name`, `name: pattern` or `name ?? default`.
pub(crate) fn field<'a>(cursor: &mut Cursor<'a>, field: &'a FieldPattern<'a>) -> Part<'a> {
    cursor.part(|cursor| {
        let mut doc = cursor.token();
        if cursor.at(":") {
            doc += cursor.token();
            doc += item(cursor, &field.pattern).map_gap(Gap::comments_only).after(Space);
        }
        if let Some(default) = field.default {
            doc += Space + cursor.respell("??") + field_value(cursor, default).aligned();
        }
        doc
    })
}

/// Adds the alternatives of `written` to `parts`, each with the `as` that follows it.
fn gather<'a>(cursor: &mut Cursor<'a>, written: &'a Pattern<'a>, parts: &mut Vec<Part<'a>>) {
    let is_open = !at_group(cursor, written);
    if let (PatternKind::Or(alternatives), true) = (written.kind, is_open) {
        for (index, alternative) in alternatives.iter().enumerate() {
            if index > 0 {
                cursor.skip();
            }
            gather(cursor, alternative, parts);
        }
    } else if let (PatternKind::As { pattern, .. }, true) = (written.kind, is_open) {
        gather(cursor, pattern, parts);
        let last = parts.len() - 1;
        parts[last].doc += cursor.words(2);
    } else {
        parts.push(pattern(cursor, written, Place::Alternative));
    }
}

/// Puts a bar before each alternative but the first, and has `place` put it after its gap.
fn join<'a>(parts: Vec<Part<'a>>, place: impl Fn(Part<'a>) -> Doc<'a>) -> Part<'a> {
    let add = |first: Part<'a>, next: Part<'a>| {
        let next = Part { doc: Doc::from("|") + Space + next.doc, ..next };
        Part { doc: first.doc + place(next), ..first }
    };
    parts.into_iter().reduce(add).expect("a pattern has an alternative")
}

/// Prints the pattern of a branch, and says whether its alternatives have a line each.
pub(crate) fn alternatives<'a>(
    cursor: &mut Cursor<'a>,
    written: &'a Pattern<'a>,
) -> (Part<'a>, bool) {
    let mut parts = Vec::new();
    match at_group(cursor, written) {
        true => parts.push(item(cursor, written)),
        false => gather(cursor, written, &mut parts),
    }
    let is_split = parts.iter().skip(1).any(|part| !part.gap.is_empty());
    let spacing = if is_split { Line } else { Space };
    (join(parts, |part| part.map_gap(Gap::tight).after(spacing)), is_split)
}
