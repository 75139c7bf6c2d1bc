//! Files, blocks and their statements. The gaps between statements are kept.

use whittle_parse::tree::{
    AbilityDeclaration, Annotation, Definition, Expr, ExprKind, File, Implementation, Implements,
    PatternKind, Statement, StatementKind, TypeDeclaration,
};

use crate::brackets::{Brackets, Style};
use crate::cursor::Cursor;
use crate::doc::Spacing::{Line, Space};
use crate::doc::{Doc, Page};
use crate::expr::{call, expr, field_value, is_pulled_up, ungrouped, value};
use crate::gap::{Gap, Part};
use crate::pattern::{Place, pattern};
use crate::{Error, header, types};

pub(crate) fn file<'a>(
    cursor: &mut Cursor<'a>,
    file: &'a File<'a>,
    page: &mut Page,
) -> Result<(), Error> {
    if let Some(written) = &file.header {
        page.write(cursor.gap().tight() + header::header(cursor, written))?;
    }
    for written in file.statements {
        page.write(statement(cursor, written).after(Line))?;
    }
    page.write(cursor.gap().into())
}

/// Prints a block, which starts a line.
pub(crate) fn block<'a>(
    cursor: &mut Cursor<'a>,
    statements: &'a [Statement<'a>],
    result: &'a Expr<'a>,
) -> Doc<'a> {
    let mut doc = Doc::from(Line);
    for (index, written) in statements.iter().enumerate() {
        let part = statement(cursor, written);
        doc += if index == 0 { part.map_gap(Gap::tight) } else { part }.after(Line);
    }
    // A block that ends in an `expect` has a result that is not written.
    if !result.span.range().is_empty() {
        doc += expression(cursor, result).after(Line);
    }
    doc
}

fn statement<'a>(cursor: &mut Cursor<'a>, written: &'a Statement<'a>) -> Part<'a> {
    let end = written.span.end;
    match written.kind {
        StatementKind::Definition(written) => definition(cursor, written),
        StatementKind::Annotation { annotation, .. } => annotated(cursor, annotation),
        StatementKind::Type(written) => {
            cursor.part(|cursor| type_declaration(cursor, written, end))
        }
        StatementKind::Ability(written) => cursor.part(|cursor| ability(cursor, written)),
        StatementKind::Import(written) => {
            cursor.part(|cursor| header::import(cursor, written, end))
        }
        StatementKind::Ingest(written) => cursor.part(|cursor| header::ingest(cursor, written)),
        StatementKind::Expect(condition) => cursor.part(|cursor| {
            let (keyword, part) = (cursor.token(), value(cursor, condition).map_gap(Gap::tight));
            keyword + if part.is_tall() { part.after(Line).below() } else { Space + part.doc }
        }),
        StatementKind::Dbg(shown) => cursor.part(|cursor| {
            let keyword = cursor.token();
            call(cursor, keyword, std::slice::from_ref(shown))
        }),
        StatementKind::Expr(written) => expression(cursor, written),
        _ => unreachable!("every kind of statement is named above"),
    }
}

fn expression<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Part<'a> {
    // Without its parentheses, `(dbg x)` would be a `dbg` statement.
    let (inner, pairs) = ungrouped(written);
    match pairs > 0 && cursor.text[inner.span.range()].starts_with("dbg") {
        true => cursor.part(|cursor| expr(cursor, written)),
        false => value(cursor, written),
    }
}

/// Prints `name : type`. The tree does not keep what an annotation repeats of its definition.
fn annotated<'a>(cursor: &mut Cursor<'a>, annotation: &'a Annotation<'a>) -> Part<'a> {
    cursor.part(|cursor| {
        let head = cursor.tokens_before(":") + cursor.words(1);
        head + types::declared(cursor, &annotation.body, annotation.constraints).aligned()
    })
}

fn definition<'a>(cursor: &mut Cursor<'a>, written: &'a Definition<'a>) -> Part<'a> {
    let annotation = written.annotation.map(|annotation| annotated(cursor, annotation));
    let mut part = defined(cursor, written);
    part.doc += cursor.words(1);
    let body = value(cursor, &written.value);
    let is_chain = matches!(written.value.kind, ExprKind::Binary { .. }) && body.doc.is_tall();
    let is_below = !body.gap.is_empty() || body.doc.starts_line() || is_chain;
    let body = match is_below && !is_pulled_up(&written.value, &body) {
        true => body.after(Line).deeper(),
        false => Space + body.doc,
    };
    part.doc += body.aligned();
    let Some(Part { gap, doc }) = annotation else { return part };
    Part { gap, doc: doc + part.map_gap(|gap| gap.tight().evenly_padded()).after(Line) }
}

/// Prints the left side of a definition, so that a tag there is not taken for a type.
fn defined<'a>(cursor: &mut Cursor<'a>, written: &'a Definition<'a>) -> Part<'a> {
    let PatternKind::Tag { payloads, .. } = written.pattern.kind else {
        return pattern(cursor, &written.pattern, Place::Payload);
    };
    match (cursor.at("("), payloads.is_empty(), written.annotation) {
        // `Id n : T` is an alias, unless the next statement starts with the same word.
        (false, _, Some(_)) => pattern(cursor, &written.pattern, Place::Whole),
        // `Done = [..]` looks like an alias with the wrong sign.
        (true, true, _) => {
            let Part { gap, doc } = pattern(cursor, &written.pattern, Place::Whole);
            Part { gap, doc: Doc::from("(") + doc + ")" }
        }
        _ => pattern(cursor, &written.pattern, Place::Payload),
    }
}

/// Prints an alias or an opaque type that ends at offset `end`.
fn type_declaration<'a>(
    cursor: &mut Cursor<'a>,
    written: &'a TypeDeclaration<'a>,
    end: u32,
) -> Doc<'a> {
    let head = cursor.token() + cursor.words(written.parameters.len() + 1);
    let body = types::declared(cursor, &written.body, written.constraints);
    let is_below = body.is_tall() || !written.constraints.is_empty();
    let mut doc = head + body.aligned();
    if cursor.span().start < end {
        let clause = cursor.part(|cursor| {
            let keyword = cursor.token() + Space;
            keyword + Brackets::read(cursor, written.implements, implements).print(Style::List)
        });
        doc += clause.after(if is_below { Line } else { Space }).deeper();
    }
    doc
}

/// Prints `Eq` or `Eq { is_eq: f }`.
fn implements<'a>(cursor: &mut Cursor<'a>, written: &'a Implements<'a>) -> Part<'a> {
    cursor.part(|cursor| {
        let ability = cursor.token();
        let Some(members) = written.custom else { return ability };
        ability + Space + Brackets::read(cursor, members, implementation).print(Style::List)
    })
}

fn implementation<'a>(cursor: &mut Cursor<'a>, written: &'a Implementation<'a>) -> Part<'a> {
    cursor.part(|cursor| match written.expression {
        Some(function) => cursor.token() + cursor.token() + field_value(cursor, function),
        None => cursor.tokens_before(","),
    })
}

fn ability<'a>(cursor: &mut Cursor<'a>, written: &'a AbilityDeclaration<'a>) -> Doc<'a> {
    let mut doc = cursor.token() + cursor.words(written.parameters.len() + 1);
    for member in written.members {
        let part = cursor.part(|cursor| {
            let head = cursor.token() + cursor.words(1);
            head + types::annotation(cursor, &member.annotation).after(Space).deeper()
        });
        let stays = written.members.len() == 1 && !part.is_tall();
        doc += part.after(if stays { Space } else { Line }).deeper();
    }
    doc
}
