//! `if` and `when`.

use whittle_parse::tree::{Branch, Expr, ExprKind};

use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::{Blank, Line, Space};
use crate::expr::{expr, in_parentheses, outcome, ungrouped, value};
use crate::gap::{Gap, Part};
use crate::pattern::alternatives;

/// A body of an `if`, and all that leads to it.
struct Arm<'a> {
    /// `if c then`, `else if c then` or `else`.
    head: Doc<'a>,
    body: Part<'a>,
    /// The gap before the next `else`.
    last_gap: Gap<'a>,
}

/// Prints an `if` with all its `else if`s, which are flat or tall together.
pub(crate) fn conditional<'a>(cursor: &mut Cursor<'a>, mut rest: &'a Expr<'a>) -> Doc<'a> {
    let (mut arms, mut head, mut is_tall) = (Vec::new(), Doc::default(), false);
    while let ExprKind::If { condition, then, otherwise } = rest.kind
        && !cursor.peek_gap().has_comments()
    {
        is_tall |= !cursor.gap().is_empty();
        head += test(cursor, condition);
        arms.push(Arm { head, body: outcome(cursor, then), last_gap: cursor.gap() });
        (head, rest) = (cursor.token() + Space, otherwise);
    }
    arms.push(Arm { head, body: outcome(cursor, rest), last_gap: Gap::default() });
    is_tall |=
        arms.iter().any(|arm| arm.head.is_tall() || arm.body.is_tall() || !arm.last_gap.is_empty());

    let mut doc = Doc::default();
    for (index, Arm { head, body, last_gap }) in arms.into_iter().enumerate() {
        if index > 0 {
            doc += if is_tall { Line } else { Space };
        }
        doc += head + if is_tall { on_own_lines(body, last_gap) } else { Space + body.doc };
    }
    doc
}

/// Puts `part` and the comments around it below, without blank lines.
fn on_own_lines<'a>(part: Part<'a>, last_gap: Gap<'a>) -> Doc<'a> {
    (part.gap.tight() + part.doc + last_gap.detached().tight()).below()
}

/// Prints `if c then` or `when c is`.
fn test<'a>(cursor: &mut Cursor<'a>, condition: &'a Expr<'a>) -> Doc<'a> {
    let (keyword, condition, last_gap) = (cursor.token(), value(cursor, condition), cursor.gap());
    let between = match condition.is_tall() || !last_gap.is_empty() {
        true => on_own_lines(condition, last_gap) + Line,
        false => Space + condition.doc + Space,
    };
    keyword + between + cursor.token()
}

/// Prints a `when`. One blank line follows each branch that takes several lines, and no other.
pub(crate) fn when<'a>(
    cursor: &mut Cursor<'a>,
    condition: &'a Expr<'a>,
    branches: &'a [Branch<'a>],
) -> Doc<'a> {
    let head = test(cursor, condition);
    let (mut doc, mut was_spread) = (Doc::default(), false);
    for (index, branch) in branches.iter().enumerate() {
        let (patterns, is_split) = alternatives(cursor, &branch.pattern);
        let gap = patterns.gap.tight();
        doc += match (was_spread, gap.trails()) {
            (true, true) => gap + Blank,
            (true, false) => Doc::from(Blank) + gap,
            (false, _) if index == 0 => Doc::from(Line) + gap,
            (false, _) => gap + Line,
        };
        doc += patterns.doc;
        if let Some(condition) = branch.guard {
            doc += cursor.words(1) + guard(cursor, condition).aligned();
        }
        doc += cursor.words(1);
        let body = value(cursor, &branch.body).map_gap(Gap::tight);
        was_spread = is_split || body.is_tall();
        doc += if body.is_tall() { body.after(Line).deeper().aligned() } else { Space + body.doc };
    }
    Line + head + doc.deeper()
}

/// Prints what stands between a branch's `if` and its arrow.
fn guard<'a>(cursor: &mut Cursor<'a>, written: &'a Expr<'a>) -> Doc<'a> {
    let is_open =
        matches!(ungrouped(written).0.kind, ExprKind::When { .. } | ExprKind::Lambda { .. });
    let keeps_parentheses = is_open || cursor.text[written.span.range()].contains('\n');
    let mut part = match keeps_parentheses {
        true => cursor.part(|cursor| expr(cursor, written)),
        false => value(cursor, written),
    };
    if part.doc.is_tall() && !ends_clearly(cursor.text, written) {
        part.doc = in_parentheses(part.doc);
    }
    let is_below = !part.gap.is_empty();
    part.after(Space).deeper_if(is_below)
}

/// Whether a tall guard can end in the arrow. If its last term starts a line, the two would be
/// read as a branch.
fn ends_clearly(text: &str, mut last: &Expr<'_>) -> bool {
    use ExprKind::*;
    loop {
        if let Binary { operator_span, right, .. } = last.kind {
            if text[operator_span.end as usize..right.span.start as usize].contains('\n') {
                return false;
            }
            last = right;
        } else if let Unary { operand, .. } = last.kind {
            last = operand;
        } else {
            let source = &text[last.span.range()];
            let is_spaced = matches!(last.kind, Call { parenthesized: false, .. });
            let may_spread = ["\n", "\"\"\"", "when "].iter().any(|sign| source.contains(sign));
            return !(matches!(last.kind, If { .. } | When { .. } | Lambda { .. } | Return(_))
                || source.starts_with("\"\"\"")
                || (is_spaced && may_spread));
        }
    }
}
