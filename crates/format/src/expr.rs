//! Expressions, but for `if`, `when` and literals.
//!
//! Each rule starts at the first token of its expression, whose gap the caller has taken, and
//! leaves the gap after the last token to the caller too.

use whittle_base::ensure_stack;
use whittle_parse::tree::{BinaryOperator, Expr, ExprKind, FieldValue, Pattern, UnaryOperator};

use crate::brackets::{Brackets, Style};
use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::{Line, Space, Touch};
use crate::gap::{Gap, Part};
use crate::pattern::{self, pattern};
use crate::{branching, literal, statement};

/// What `expr` comes down to without the parentheses that a whole value does not need, and how
/// many pairs those are.
pub(crate) fn ungrouped<'a>(mut expr: &'a Expr<'a>) -> (&'a Expr<'a>, usize) {
    use ExprKind::*;
    let mut pairs = 0;
    while let Parenthesized(inner) = expr.kind
        && !matches!(inner.kind, Binary { .. } | If { .. } | Block { .. } | Return(_))
    {
        (expr, pairs) = (inner, pairs + 1);
    }
    (expr, pairs)
}

/// Prints a whole value, such as a body or an item, without the parentheses that it does not need.
pub(crate) fn value<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Part<'a> {
    let (inner, pairs) = ungrouped(written);
    (0..pairs).for_each(|_| cursor.skip());
    let part = cursor.part(|cursor| expr(cursor, inner));
    cursor.skip_closers(pairs);
    part
}

/// Whether `body`, the print of `written`, is a tall list or record that joins the line above.
pub(crate) fn is_pulled_up(written: &Expr<'_>, body: &Part<'_>) -> bool {
    matches!(ungrouped(written).0.kind, ExprKind::List(_) | ExprKind::Record(_))
        && body.doc.is_tall()
        && !body.gap.has_comments()
}

pub(crate) fn expr<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Doc<'a> {
    ensure_stack(|| match written.kind {
        ExprKind::Variable(_)
        | ExprKind::Qualified { .. }
        | ExprKind::Tag(_)
        | ExprKind::Opaque(_)
        | ExprKind::Accessor(_)
        | ExprKind::Updater(_)
        | ExprKind::Crash
        | ExprKind::Dbg
        | ExprKind::Try => cursor.tokens_to(written.span.end),
        ExprKind::Number(number) => literal::number(cursor, number),
        ExprKind::Text(_) => literal::string(cursor, &[]),
        ExprKind::Interpolation(parts) => literal::string(cursor, parts),
        ExprKind::List(items) | ExprKind::Tuple(items) => list(cursor, items),
        ExprKind::Parenthesized(inner) => parenthesized(cursor, inner),
        ExprKind::Record(fields) => Brackets::read(cursor, fields, field).print(Style::Record),
        ExprKind::Update { fields, .. } | ExprKind::Builder { fields, .. } => {
            let opener = cursor.token() + cursor.words(2);
            let opener = if fields.is_empty() { opener + Space } else { opener };
            Brackets::read_after(opener, cursor, fields, field).print(Style::Record)
        }
        ExprKind::Access { target, .. } | ExprKind::Propagate(target) => {
            expr(cursor, target) + cursor.token()
        }
        ExprKind::Call { callee, arguments, .. } => {
            let callee = expr(cursor, callee);
            call(cursor, callee, arguments)
        }
        ExprKind::Unary { operator, operand } => unary(cursor, operator, operand),
        ExprKind::Binary { .. } => chain(cursor, written),
        ExprKind::Lambda { parameters, body } => lambda(cursor, parameters, body),
        ExprKind::If { .. } => branching::conditional(cursor, written),
        ExprKind::When { condition, branches } => branching::when(cursor, condition, branches),
        ExprKind::Block { statements, result } => statement::block(cursor, statements, result),
        ExprKind::Return(result) => Line + returned(cursor, result),
        ExprKind::Error(_) => unreachable!("a file with a mistake is not formatted"),
        _ => unreachable!("every kind of expression is named above"),
    })
}

fn list<'a>(cursor: &mut Cursor<'a>, items: &'a [Expr<'a>]) -> Doc<'a> {
    Brackets::read(cursor, items, value).print(Style::List)
}

/// Prints `name` or `name: value`.
pub(crate) fn field<'a>(cursor: &mut Cursor<'a>, field: &'a FieldValue<'a>) -> Part<'a> {
    cursor.part(|cursor| {
        let name = cursor.token();
        if cursor.at(":") {
            let sign = cursor.token();
            let has_gap = !cursor.peek_gap().is_empty();
            (name + sign + field_value(cursor, &field.value).aligned()).tall_if(has_gap)
        } else {
            name
        }
    })
}

/// Prints what follows a field's sign. It continues at the level of the field.
pub(crate) fn field_value<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Doc<'a> {
    let is_block = matches!(written.kind, ExprKind::Block { .. });
    value(cursor, written).map_gap(Gap::comments_only).after(Space).deeper_if(is_block)
}

fn parenthesized<'a>(cursor: &mut Cursor<'a>, inner: &'a Expr<'a>) -> Doc<'a> {
    let opener = cursor.token();
    let content = value(cursor, inner);
    cursor.skip_comma();
    let last_gap = cursor.gap();
    let kind = ungrouped(inner).0.kind;
    let inside = if !content.gap.is_empty() || matches!(kind, ExprKind::When { .. }) {
        (content.after(Line) + last_gap).deeper()
    } else if matches!(kind, ExprKind::Lambda { .. }) {
        content.doc + last_gap
    } else {
        enclosed(content.doc + last_gap)
    };
    opener + inside + cursor.token()
}

/// What stands between the parentheses around `content`.
fn enclosed(content: Doc<'_>) -> Doc<'_> {
    if content.is_tall() { content.below() + Line } else { content }
}

pub(crate) fn in_parentheses(content: Doc<'_>) -> Doc<'_> {
    Doc::from("(") + enclosed(content) + ")"
}

/// Prints the arguments that follow `callee`, in the form that they are written in.
pub(crate) fn call<'a>(
    cursor: &mut Cursor<'a>,
    callee: Doc<'a>,
    arguments: &'a [Expr<'a>],
) -> Doc<'a> {
    use ExprKind::*;
    if cursor.at("(") && cursor.touches() {
        return callee + list(cursor, arguments);
    }
    let print = |argument| cursor.part(|cursor| expr(cursor, argument));
    let mut parts: Vec<_> = arguments.iter().map(print).collect();
    let (Some((last, others)), Some(written)) = (parts.split_last_mut(), arguments.last()) else {
        return callee;
    };
    let is_near = !last.gap.has_comments() && !last.gap.has_blank_line();
    let stays = !others.iter().any(Part::is_tall)
        && if matches!(written.kind, List(_) | Tuple(_) | Record(_)) && last.doc.is_tall() {
            is_near
        } else if matches!(written.kind, Lambda { .. }) {
            last.gap.is_empty() && !callee.is_tall()
        } else {
            !last.is_tall() && !callee.is_tall()
        };
    let print = |part: Part<'a>| if stays { Space + part.doc } else { part.after(Line).deeper() };
    parts.into_iter().fold(callee, |doc, part| doc + print(part))
}

fn unary<'a>(cursor: &mut Cursor<'a>, operator: UnaryOperator, operand: &'a Expr<'a>) -> Doc<'a> {
    let sign = cursor.token();
    // Without its space, `- 1` would be a literal.
    let is_number = cursor.current().starts_with(|first: char| first.is_ascii_digit());
    let operand = expr(cursor, operand);
    match (operator == UnaryOperator::Negate && is_number) || operand.starts_line() {
        true => sign + in_parentheses(operand),
        false => sign + operand,
    }
}

/// The operands of a chain after its first, each with the operator before it.
fn links<'a>(chain: &'a Expr<'a>) -> (&'a Expr<'a>, Vec<(BinaryOperator, &'a Expr<'a>)>) {
    let mut waiting = Vec::new();
    let leftmost = |mut operand: &'a Expr<'a>, waiting: &mut Vec<_>| {
        while let ExprKind::Binary { operator, left, right, .. } = operand.kind {
            waiting.push((operator, right));
            operand = left;
        }
        operand
    };
    let (first, mut links) = (leftmost(chain, &mut waiting), Vec::new());
    while let Some((operator, right)) = waiting.pop() {
        links.push((operator, leftmost(right, &mut waiting)));
    }
    (first, links)
}

/// Prints operators of any precedence as one sequence. If it is tall, each starts a line.
fn chain<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Doc<'a> {
    let (first, links) = links(written);
    let is_dbg = matches!(first.kind, ExprKind::Call { callee, parenthesized: false, .. }
        if matches!(callee.kind, ExprKind::Dbg));
    let first = operand(cursor, first);
    let link = |(operator, right): (BinaryOperator, _)| {
        cursor.part(|cursor| {
            let operator = cursor.respell(operator.symbol());
            operator + cursor.part(|cursor| operand(cursor, right)).after(Space)
        })
    };
    let links: Vec<_> = links.into_iter().map(link).collect();
    let spacing = if first.is_tall() || links.iter().any(Part::is_tall) { Line } else { Space };
    // At the start of a line, `dbg` would take the whole chain.
    let first = if is_dbg && spacing == Line { in_parentheses(first) } else { first };
    links.into_iter().fold(first, |doc, link| doc + link.after(spacing))
}

fn operand<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Doc<'a> {
    if let ExprKind::Return(result) = written.kind {
        return returned(cursor, result);
    }
    let is_negated = |expr: &Expr<'_>| {
        matches!(expr.kind, ExprKind::Unary { operator: UnaryOperator::Negate, .. })
    };
    let starts_negated = is_negated(written)
        || matches!(written.kind, ExprKind::Call { callee, .. } if is_negated(callee));
    let doc = expr(cursor, written);
    if starts_negated { in_parentheses(doc) } else { doc }
}

fn lambda<'a>(
    cursor: &mut Cursor<'a>,
    parameters: &'a [Pattern<'a>],
    written: &'a Expr<'a>,
) -> Doc<'a> {
    let opener = cursor.respell("|");
    let parameter = |parameter| {
        let part = pattern(cursor, parameter, pattern::Place::Parameter);
        cursor.skip_comma();
        part.map_gap(Gap::comments_only)
    };
    let parameters: Vec<_> = parameters.iter().map(parameter).collect();
    let last_gap = cursor.gap().comments_only();
    let is_tall = !last_gap.is_empty() || parameters.iter().any(Part::is_tall);
    let mut rest = Doc::default();
    for (index, parameter) in parameters.into_iter().enumerate() {
        rest += match index {
            0 => parameter.after(Touch),
            _ => Doc::from(",") + parameter.after(if is_tall { Line } else { Space }),
        };
    }
    rest += last_gap + if is_tall { Line } else { Touch } + cursor.respell("|");
    let body = value(cursor, written);
    rest += match body.is_tall() && !is_pulled_up(written, &body) {
        true => body.after(Line).deeper(),
        false => Space + body.doc,
    };
    opener + rest.deeper_if(is_tall)
}

/// Prints `return` and its value, which counts as one level deeper.
fn returned<'a>(cursor: &mut Cursor<'a>, result: &'a Expr<'a>) -> Doc<'a> {
    cursor.token() + value(cursor, result).after(Space).deeper()
}

/// Prints a body of an `if`. A `return` there pulls its value up.
pub(crate) fn outcome<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Part<'a> {
    let ExprKind::Return(result) = written.kind else { return value(cursor, written) };
    cursor.part(|cursor| {
        let (keyword, part) = (cursor.token(), value(cursor, result));
        // The lines of a chain are told from those of its operands by being level with its start.
        let is_chain = matches!(result.kind, ExprKind::Binary { .. }) && part.doc.is_tall();
        let part = if is_chain { part } else { part.map_gap(Gap::comments_only) };
        Line + keyword + part.after(Space).deeper()
    })
}
