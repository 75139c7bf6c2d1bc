//! Types, with their `where` clauses. They keep only the parentheses that they need.

use whittle_base::ensure_stack;
use whittle_parse::tree::{Annotation, Constraint, FieldType, TagType, Type, TypeKind};

use crate::brackets::{Brackets, Style};
use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::{Line, Space, Touch};
use crate::gap::{Gap, Part};

/// Where a type stands, from the place that needs the fewest parentheses to the one with the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// After a colon, or first in a tuple.
    Whole,
    /// In a function type, or later in a tuple.
    Operand,
    /// Before `as`.
    Named,
    /// After the name of a type or a tag, or after a closing bracket.
    Argument,
}

/// Prints a type and its `where` clause.
pub(crate) fn annotation<'a>(cursor: &mut Cursor<'a>, written: &'a Annotation<'a>) -> Part<'a> {
    let mut part = typed(cursor, &written.body, Place::Whole);
    part.doc += constraints(cursor, written.constraints);
    part
}

/// Prints what follows the `:` or `:=` of a statement.
pub(crate) fn declared<'a>(
    cursor: &mut Cursor<'a>,
    body: &'a Type<'a>,
    clauses: &[Constraint<'_>],
) -> Doc<'a> {
    let mut part = typed(cursor, body, Place::Whole);
    let is_pulled_up = is_bracketed(body) && part.doc.is_tall() && !part.gap.has_comments();
    part.doc += constraints(cursor, clauses);
    if part.is_tall() && !is_pulled_up { part.after(Line).deeper() } else { Space + part.doc }
}

fn constraints<'a>(cursor: &mut Cursor<'a>, clauses: &[Constraint<'_>]) -> Doc<'a> {
    let mut doc = Doc::default();
    for (index, clause) in clauses.iter().enumerate() {
        doc += if index == 0 { cursor.words(1) } else { Doc::from(",") };
        cursor.skip_comma();
        // The variable and `implements`, then the abilities with a `&` between each two.
        doc += cursor.words(1 + 2 * clause.abilities.len());
    }
    doc
}

fn is_bracketed(written: &Type<'_>) -> bool {
    use TypeKind::*;
    matches!(written.kind, Record { .. } | Tuple { .. } | Union { .. })
}

/// Drops the opening parentheses that only group `written`, and counts them.
fn skip_groups(cursor: &mut Cursor<'_>, written: &Type<'_>) -> usize {
    let (mut pairs, mut end) = (0, written.span.end);
    let is_tuple = |cursor: &Cursor<'_>| {
        let start = cursor.next_span().start;
        matches!(written.kind, TypeKind::Tuple { elements, .. } if elements[0].span.start == start)
    };
    while let Some((contents, whole)) = cursor.parentheses()
        && whole == end
        && !is_tuple(cursor)
    {
        cursor.skip();
        (pairs, end) = (pairs + 1, contents);
    }
    pairs
}

fn typed<'a>(cursor: &mut Cursor<'a>, written: &'a Type<'a>, place: Place) -> Part<'a> {
    let pairs = skip_groups(cursor, written);
    let (mut part, grouped_from) = ensure_stack(|| bare(cursor, written));
    let is_grouped = grouped_from.is_some_and(|from| place >= from);
    let has_comments = is_grouped && pairs > 0 && cursor.peek_gap().has_comments();
    let last_gap = if has_comments { cursor.gap().tight() } else { Gap::default() };
    cursor.skip_closers(pairs);
    if is_grouped {
        part.doc = Doc::from("(") + (part.doc + last_gap).deeper() + ")";
    }
    part
}

/// Prints a type without parentheses, and gives the first place where it needs them.
fn bare<'a>(cursor: &mut Cursor<'a>, written: &'a Type<'a>) -> (Part<'a>, Option<Place>) {
    match written.kind {
        TypeKind::Inferred
        | TypeKind::Wildcard
        | TypeKind::Variable(_)
        | TypeKind::Apply { arguments: [], .. } => (cursor.part(Cursor::token), None),
        TypeKind::Apply { arguments, .. } => {
            (cursor.part(|cursor| applied(cursor, arguments, true)), Some(Place::Argument))
        }
        TypeKind::Function { parameters, result, .. } => {
            (function(cursor, parameters, result), Some(Place::Operand))
        }
        TypeKind::Record { fields, rest } => (bracketed(cursor, fields, rest, field), None),
        TypeKind::Union { tags, rest } => (bracketed(cursor, tags, rest, tag), None),
        TypeKind::Tuple { elements, rest } => {
            let mut place = Place::Whole;
            let element = |cursor: &mut Cursor<'a>, element| {
                typed(cursor, element, std::mem::replace(&mut place, Place::Operand))
            };
            (bracketed(cursor, elements, rest, element), None)
        }
        TypeKind::As { body, parameters, .. } => {
            let mut part = typed(cursor, body, Place::Named);
            part.doc += cursor.words(2 + parameters.len());
            (part, Some(Place::Named))
        }
        TypeKind::Error => unreachable!("a file with a mistake is not formatted"),
        _ => unreachable!("every kind of type is named above"),
    }
}

fn bracketed<'a, T>(
    cursor: &mut Cursor<'a>,
    nodes: &'a [T],
    rest: Option<&'a Type<'a>>,
    item: impl FnMut(&mut Cursor<'a>, &'a T) -> Part<'a>,
) -> Part<'a> {
    let mut part = cursor.part(|cursor| Brackets::read(cursor, nodes, item).print(Style::Type));
    if let Some(rest) = rest {
        // An extension touches its bracket, so it keeps the parentheses that hold a gap off.
        let has_parentheses = cursor.at("(");
        let rest = typed(cursor, rest, Place::Argument).map_gap(Gap::comments_only);
        part.doc += match has_parentheses && !rest.gap.is_empty() {
            true => Doc::from("(") + rest.after(Touch).deeper() + ")",
            false => rest.doc,
        };
    }
    part
}

/// Prints `name : type` or `name ?? type`. The type continues at the level of the field.
pub(crate) fn field<'a>(cursor: &mut Cursor<'a>, field: &'a FieldType<'a>) -> Part<'a> {
    cursor.part(|cursor| {
        let head = cursor.token() + Space + cursor.respell(if field.optional { "??" } else { ":" });
        head + typed(cursor, &field.value, Place::Whole).after(Space)
    })
}

fn tag<'a>(cursor: &mut Cursor<'a>, tag: &'a TagType<'a>) -> Part<'a> {
    cursor.part(|cursor| applied(cursor, tag.payloads, false))
}

/// Prints a name and its arguments, which count as one level deeper. If it `may_hug`, brackets
/// that come last and hold the only line breaks do not.
fn applied<'a>(cursor: &mut Cursor<'a>, arguments: &'a [Type<'a>], may_hug: bool) -> Doc<'a> {
    let (name, mut doc, mut hugs) = (cursor.token(), Doc::default(), false);
    for argument in arguments {
        let part = typed(cursor, argument, Place::Argument);
        hugs = may_hug && !doc.is_tall() && part.gap.is_empty() && is_bracketed(argument);
        doc += part.after(Space);
    }
    name + doc.deeper_if(!hugs)
}

/// Prints a function type. If it is tall, each parameter and the arrow start a line.
fn function<'a>(
    cursor: &mut Cursor<'a>,
    parameters: &'a [Type<'a>],
    result: &'a Type<'a>,
) -> Part<'a> {
    let mut first = typed(cursor, &parameters[0], Place::Operand);
    let mut others = Vec::new();
    cursor.skip_comma();
    for parameter in &parameters[1..] {
        others.push((",", typed(cursor, parameter, Place::Operand)));
        cursor.skip_comma();
    }
    let arrow = cursor.part(|cursor| {
        cursor.token() + typed(cursor, result, Place::Operand).map_gap(Gap::tight).after(Space)
    });
    others.push(("", arrow));
    let is_tall = first.doc.is_tall() || others.iter().any(|(_, part)| part.is_tall());
    for (comma, part) in others {
        let part = part.map_gap(Gap::tight);
        first.doc += Doc::from(comma) + part.after(if is_tall { Line } else { Space });
    }
    first
}
