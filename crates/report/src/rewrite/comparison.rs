//! Reads a chain of `if`s that compare one value with tags, and writes it as a `when`.
//!
//! ```text
//! if x == A or x == B then 1          when x is
//! else if x != C then f(x)      =>        A | B -> 1
//! else 2                                  C -> 2
//!                                         _ -> f(x)
//! ```

use whittle_base::{Span, ensure_stack};
use whittle_canonicalize::{BinaryOperator, Expr, ExprId, UnaryOperator};

use super::draft::Draft;
use super::outline::Outline;

/// How many `if`s above one, and how many below, are rewritten with it. The rest stay as they are.
const LONGEST_REACH: usize = 32;

/// The most bytes of a condition that is read as a pattern.
const LONGEST_CONDITION: usize = 1000;

/// A condition that only asks whether a value matches a pattern.
struct Comparison {
    subject: ExprId,
    pattern: String,
    /// Whether it holds if the value matches.
    is_positive: bool,
}

/// One `if` of a chain.
struct Link {
    subject: ExprId,
    arms: Vec<Arm>,
    /// The result for the values that `arms` leave.
    rest: ExprId,
}

/// A branch of the `when` that a chain becomes.
#[derive(Clone)]
pub(super) struct Arm {
    pub(super) pattern: String,
    /// The text of what else the condition asks.
    pub(super) guard: Option<Span>,
    pub(super) result: ExprId,
}

impl Arm {
    fn catch_all(guard: Option<Span>, result: ExprId) -> Self {
        Self { pattern: "_".to_owned(), guard, result }
    }
}

/// Some `if`s on one value, each in the branch where the one before has not matched.
#[derive(Clone)]
pub(super) struct Chain {
    /// The `if`s, outermost first.
    pub(super) members: Vec<ExprId>,
    pub(super) subject: ExprId,
    /// The last is a catch-all. A short result may be that of two.
    pub(super) arms: Vec<Arm>,
}

impl Chain {
    /// The chain that holds `member`, if that is such an `if`.
    pub(super) fn through(outline: &Outline<'_>, member: ExprId) -> Option<Self> {
        let place = outline.place(link(outline, member)?.subject);
        let on_place = |id| link(outline, id).filter(|link| outline.place(link.subject) == place);
        let leads_on = |&(parent, child): &_| on_place(parent).is_some_and(|it| it.rest == child);
        let above = outline.ancestors(member).take(LONGEST_REACH).take_while(leads_on).last();
        let mut next = above.map_or(member, |(first, _)| first);
        let subject = on_place(next)?.subject;
        let (mut members, mut arms) = (Vec::new(), Vec::new());
        while let Some(link) = on_place(next).filter(|_| members.len() <= 2 * LONGEST_REACH) {
            members.push(std::mem::replace(&mut next, link.rest));
            arms.extend(link.arms);
        }
        arms.push(Arm::catch_all(None, next));
        Some(Self { members, subject, arms })
    }

    /// Replaces the chain with a `when` on the text at `subject`, and keeps the edits and comments
    /// in its results. Gives `None` if that would change a string of several lines.
    pub(super) fn write(&self, draft: &mut Draft<'_, '_>, subject: Span) -> Option<()> {
        let outline = draft.outline;
        let (whole, source) = (self.span(outline), outline.source(self.members[0]));
        if source.contains("\"\"\"") {
            return None;
        }
        let margin = margin_at(outline, whole.start);
        let unit = if outline.text.contains("\n\t") { "\t" } else { "    " };
        let (branch, block) = (format!("\n{margin}{unit}"), format!("\n{margin}{unit}{unit}"));

        let mut text = format!("when {} is", draft.take(subject));
        for (index, Arm { pattern, guard, result }) in self.arms.iter().enumerate() {
            if self.arms[..index].iter().all(|earlier| earlier.result != *result) {
                text.extend(
                    self.comments_on(outline, *result).into_iter().flat_map(|it| [&branch, it]),
                );
            }
            let guard = guard.map_or(String::new(), |guard| format!(" if {}", draft.take(guard)));
            text += &format!("{branch}{pattern}{guard} ->");
            let span = outline.span(*result);
            let result = draft.take(span);
            let separator = if result.contains('\n') { &block } else { " " };
            let old_margin = margin_at(outline, span.start);
            for line in result.lines() {
                let line = line.strip_prefix(old_margin).unwrap_or(line);
                text += &if line.trim().is_empty() {
                    "\n".into()
                } else {
                    format!("{separator}{line}")
                };
            }
        }
        // The branches must not be taken for those of a `when` that starts on the same line.
        if source.starts_with('(') || outline.line_before(whole.start).contains(" is ") {
            text = format!("({text})");
        }
        draft.take(whole);
        draft.replace(whole, text).then_some(())
    }

    /// The text of the chain. If its last result is to move, so is a comment at the end of that.
    fn span(&self, outline: &Outline<'_>) -> Span {
        let whole = outline.span(self.members[0]);
        let stays = self.arms.last().is_some_and(|arm| outline.span(arm.result).end == whole.end);
        let line = outline.text[whole.end as usize..].lines().next().unwrap_or_default();
        let comment = if !stays && line.trim_start().starts_with('#') { line.len() } else { 0 };
        Span::new(whole.start, whole.end + comment as u32)
    }

    /// The comments of the chain that are in no result, and nearer to `result` than to any other.
    fn comments_on<'a>(&self, outline: &Outline<'a>, result: ExprId) -> Vec<&'a str> {
        let (own, whole) = (outline.span(result), self.span(outline));
        let others = || self.arms.iter().map(|arm| outline.span(arm.result));
        let start = others().map(|span| span.end).filter(|&end| end <= own.start).max();
        let end = others().map(|span| span.start).filter(|&start| start >= own.end).min();
        let before = &outline.text[Span::new(start.unwrap_or(whole.start), own.start).range()];
        let after = &outline.text[Span::new(own.end, end.unwrap_or(whole.end)).range()];
        // A comment at the end of a result's line belongs to that result.
        let above = before.lines().skip(usize::from(start.is_some()));
        let below = after.lines().take(if end.is_some() { 1 } else { usize::MAX });
        above.chain(below).filter_map(|line| line.find('#').map(|hash| &line[hash..])).collect()
    }
}

/// The indentation of the line that holds `offset`.
fn margin_at<'a>(outline: &Outline<'a>, offset: u32) -> &'a str {
    let line = outline.line_before(offset);
    &line[..line.len() - line.trim_start().len()]
}

fn link(outline: &Outline<'_>, id: ExprId) -> Option<Link> {
    let Expr::If { condition, then, otherwise } = outline.expr(id) else { return None };
    if outline.source(condition).len() > LONGEST_CONDITION {
        return None;
    }
    if let Some(Comparison { subject, pattern, is_positive }) = comparison(outline, condition) {
        let (result, rest) = if is_positive { (then, otherwise) } else { (otherwise, then) };
        return Some(Link { subject, arms: vec![Arm { pattern, guard: None, result }], rest });
    }
    let (Comparison { subject, pattern, is_positive }, operator, guard) =
        guarded(outline, condition)?;
    let guard = Some(guard);
    let is_short = |result| !outline.source(result).contains(['\n', '#']);
    let arms = match (operator, is_positive) {
        (BinaryOperator::And, true) => vec![Arm { pattern, guard, result: then }],
        (BinaryOperator::And, false) if is_short(otherwise) => {
            vec![Arm { pattern, guard: None, result: otherwise }, Arm::catch_all(guard, then)]
        }
        (BinaryOperator::Or, true) if is_short(then) => {
            vec![Arm { pattern, guard: None, result: then }, Arm::catch_all(guard, then)]
        }
        _ => return None,
    };
    Some(Link { subject, arms, rest: otherwise })
}

/// Splits a condition of one line that starts or ends with a comparison, as `x == A and b and c`
/// does, into that, the operator and the rest.
fn guarded(outline: &Outline<'_>, condition: ExprId) -> Option<(Comparison, BinaryOperator, Span)> {
    use BinaryOperator::{And, Or};
    let Expr::Binary { operator: outer @ (And | Or), left: front, right: last } =
        outline.expr(condition)
    else {
        return None;
    };
    if outline.source(condition).contains(['\n', '#']) {
        return None;
    }
    let (mut first, mut rest) = (condition, None);
    while let Expr::Binary { operator, left, right } = outline.expr(first)
        && operator == outer
    {
        let right = outline.span(right);
        let guard = *rest.insert(rest.map_or(right, |rest| right.to(rest)));
        if let Some(comparison) = comparison(outline, left) {
            return Some((comparison, operator, guard));
        }
        first = left;
    }
    let last = comparison(outline, last).filter(|_| outline.is_pure(front))?;
    Some((last, outer, outline.span(front)))
}

#[expect(clippy::wildcard_enum_match_arm, reason = "any other condition is no comparison")]
fn comparison(outline: &Outline<'_>, id: ExprId) -> Option<Comparison> {
    use BinaryOperator::{And, Equal, NotEqual, Or};
    let inner = |id| ensure_stack(|| comparison(outline, id));
    let of = |subject, pattern: &str, is_positive| {
        outline.place(subject).map(|_| Comparison { subject, pattern: pattern.into(), is_positive })
    };
    match outline.expr(id) {
        Expr::Binary { operator: operator @ (Equal | NotEqual), left, right } => {
            let (subject, tag) =
                if is_pattern(outline, left) { (right, left) } else { (left, right) };
            let is_tag = matches!(outline.expr(tag), Expr::Tag { .. }) && is_pattern(outline, tag);
            of(subject, outline.source(tag), operator == Equal).filter(|_| is_tag)
        }
        Expr::Binary { operator: operator @ (And | Or), left, right } => {
            let (left, right) = (inner(left)?, inner(right)?);
            let is_one_test = outline.place(left.subject) == outline.place(right.subject)
                && [left.is_positive, right.is_positive] == [operator == Or; 2];
            let pattern = format!("{} | {}", left.pattern, right.pattern);
            is_one_test.then_some(Comparison { pattern, ..left })
        }
        Expr::Unary { operator: UnaryOperator::Not, operand } => {
            inner(operand).map(|inner| Comparison { is_positive: !inner.is_positive, ..inner })
        }
        Expr::Call { callee, arguments } => {
            let Expr::External(function) = outline.expr(callee) else { return None };
            let &[subject] = &outline.body.expr_lists[arguments] else { return None };
            match outline.module.qualified_name(function).as_str() {
                "Result.is_ok" => of(subject, "Ok(_)", true),
                "Result.is_err" => of(subject, "Err(_)", true),
                _ => None,
            }
        }
        _ => None,
    }
}

/// Whether the text of an expression, as a pattern, matches just its value.
fn is_pattern(outline: &Outline<'_>, id: ExprId) -> bool {
    let expr = outline.expr(id);
    if let Expr::Tag { payloads: parts, .. } | Expr::Tuple(parts) = expr {
        outline.body.expr_lists[parts]
            .iter()
            .all(|&part| ensure_stack(|| is_pattern(outline, part)))
    } else {
        matches!(expr, Expr::Number(_) | Expr::Text(_))
    }
}
