//! Names a value in a branch that has tested it, and uses that name in its place.
//!
//! | test | the value | becomes |
//! |---|---|---|
//! | `when x is .. _ ->` | `x` or `x.a` | `other ->`, and `other` or `other.a` |
//! | `when (x, y) is .. (A \| B, _) ->` | `x` | `(A \| B as matched, _) ->`, and `matched` |
//! | `when x.a is A -> ..; _ ->` | `x` | `when x is { a: A } -> ..; other ->`, and `other` |
//! | `if x == A then .. else` | as for a `when` | a `when`, and then as above |

use whittle_base::{Span, ensure_stack};
use whittle_canonicalize::{BinaryOperator, Branch, Expr, ExprId, Pattern, PatternId, WhenOrigin};
use whittle_parse::Syntax;
use whittle_solve::PlacedTag;

use super::comparison::Chain;
use super::draft::{Draft, Reason, Rewrite};
use super::outline::{Outline, Step};

/// How many expressions around a value are looked at for tests of it.
const FARTHEST_TEST: usize = 100;

const CATCH_ALL_NAMES: [&str; 2] = ["other", "rest"];
const AS_NAMES: [&str; 2] = ["matched", "same"];

/// A branch that is taken only for some values of a place.
#[derive(Clone)]
pub(super) struct Test {
    condition: ExprId,
    relation: Relation,
    construct: Construct,
    /// The position of the branch.
    arm: usize,
}

#[derive(Clone)]
enum Construct {
    When(ExprId),
    If(Chain),
}

/// How a condition holds a value, or a value holds the condition.
#[derive(Clone)]
struct Relation {
    /// The expressions whose value is to get a name, inside the branch or not.
    reads: Vec<ExprId>,
    /// The one that is in the condition.
    read: ExprId,
    /// The way from the value that the condition builds to `read`.
    inwards: Vec<Part>,
    /// The way from `read` to the part of it that the condition reads.
    beyond: Vec<Part>,
}

/// A step, and how many elements the tuple that it goes into is known to have.
#[derive(Clone, Copy)]
struct Part {
    step: Step,
    width: usize,
}

/// The branches around `value` that tell something of it, innermost first.
pub(super) fn tests_around(outline: &Outline<'_>, value: ExprId) -> Vec<Test> {
    let mut tests: Vec<Test> = Vec::new();
    let mut chained = Vec::new();
    for (parent, child) in outline.ancestors(value).take(FARTHEST_TEST) {
        let found = if let Expr::When { condition, origin: WhenOrigin::Written, .. } =
            outline.expr(parent)
        {
            let holds = |branch: &Branch| branch.body == child || branch.guard == Some(child);
            let arm = branches(outline, parent).iter().position(holds);
            arm.map(|arm| (condition, Construct::When(parent), arm))
        } else if !chained.contains(&parent)
            && let Some(chain) = Chain::through(outline, parent)
        {
            chained.clone_from(&chain.members);
            let arm = chain.arms.iter().rposition(|arm| arm.result == child);
            arm.map(|arm| (chain.subject, Construct::If(chain), arm))
        } else {
            None
        };
        if let Some((condition, construct, arm)) = found
            && let Some(relation) = relate(outline, condition, value)
        {
            tests.push(Test { condition, relation, construct, arm });
        }
    }
    tests
}

/// Points at an earlier comparison of `value` with one of the `extra` tags that it still has.
pub(super) fn futile_comparison(
    outline: &Outline<'_>,
    value: ExprId,
    extra: &[PlacedTag],
) -> Option<Reason> {
    use BinaryOperator::{Equal, NotEqual};
    let is_extra = |id| {
        let Expr::Tag { name, .. } = outline.expr(id) else { return false };
        extra.iter().any(|tag| tag.name == outline.module.names.text(name))
    };
    let compares = |&id: &ExprId| {
        matches!(outline.expr(id), Expr::Binary { operator: Equal | NotEqual, left, right } if is_extra(left) || is_extra(right))
            && outline.span(id).end <= outline.span(value).start
    };
    let place = outline.place(value)?;
    let comparison =
        outline.reads(&place).filter_map(|read| outline.parent(read)).filter(compares).last()?;
    let rule = "A comparison refines nothing, in an `if` or in a guard. Only a name that a branch of a \
                `when` binds is refined, by the patterns above it.";
    let label = (outline.span(comparison), "this does not remove the tag".to_owned());
    Some(Reason { label, rule: rule.to_owned() })
}

fn branches<'a>(outline: &Outline<'a>, when: ExprId) -> &'a [Branch] {
    let Expr::When { branches, .. } = outline.expr(when) else {
        unreachable!("only a `when` has branches")
    };
    &outline.body.branches[branches]
}

fn relate(outline: &Outline<'_>, condition: ExprId, value: ExprId) -> Option<Relation> {
    let whole =
        |reads| Relation { reads, read: condition, inwards: Vec::new(), beyond: Vec::new() };
    if let Expr::Call { .. } = outline.expr(condition) {
        let is_same = outline.source(condition) == outline.source(value) && outline.is_pure(value);
        return is_same.then(|| whole(vec![value]));
    }
    if let Some(tested) = outline.place(condition) {
        let place = outline.place(value)?;
        let mut spellings = outline.unaliased(&tested).into_iter().chain([tested.clone()]);
        if let Some(tested) = spellings.find(|tested| place.below(tested).is_some()) {
            return Some(whole(outline.reads(&tested).collect()));
        }
        let steps = tested.below(&place)?;
        let read = steps.iter().try_fold(condition, |part, _| Some(outline.access(part)?.0))?;
        let beyond = steps.iter().map(|&step| Part { step, width: 2 }).collect();
        return Some(Relation { read, beyond, ..whole(outline.reads(&place).collect()) });
    }
    let parts: Vec<_> = if let Expr::Tuple(elements) = outline.expr(condition) {
        (0..).map(Step::Element).zip(outline.body.expr_lists[elements].iter().copied()).collect()
    } else if let Expr::Record(fields) = outline.expr(condition) {
        outline.body.fields[fields].iter().map(|it| (Step::Field(it.name), it.value)).collect()
    } else {
        return None;
    };
    parts.iter().find_map(|&(step, part)| {
        let mut relation = ensure_stack(|| relate(outline, part, value))?;
        relation.inwards.insert(0, Part { step, width: parts.len() });
        relation.beyond.is_empty().then_some(relation)
    })
}

/// Names the value in each of `tests`, of which the innermost comes first.
pub(super) fn name_in(mut draft: Draft<'_, '_>, tests: &[Test]) -> Option<Rewrite> {
    let outline = draft.outline;
    // An inner test takes the reads in its branch, and leaves its own condition to the next.
    let mut chains = Vec::new();
    for test in tests {
        let (name, scope) = match &test.construct {
            Construct::When(when) => name_in_when(&mut draft, test, branches(outline, *when))?,
            Construct::If(chain) => {
                let mut chain = chain.clone();
                let patterns = chain.arms.iter_mut().map(|arm| &mut arm.pattern);
                let name = name_in_texts(&mut draft, test, patterns);
                let scope = outline.span(chain.arms[test.arm].result);
                chains.push((chain, outline.span(test.relation.read)));
                (name, scope)
            }
        };
        for &read in &test.relation.reads {
            if scope.contains(outline.span(read).start) {
                draft.replace_expr(read, &name);
            }
        }
    }
    for (chain, subject) in &chains {
        chain.write(&mut draft, *subject)?;
    }
    let when = if outline.syntax == Syntax::Let { "`match`" } else { "`when`" };
    let (title, rule) = match chains.is_empty() {
        true => (
            "Use a name that the branch binds",
            format!(
                "The condition of a {when} keeps its type in every branch. Only a name that the \
                 branch binds is refined."
            ),
        ),
        false => (
            "Test it with a `when`",
            "A value that an `if` tests keeps its type in both branches. Only a name that a branch \
             of a `when` binds is refined."
                .to_owned(),
        ),
    };
    let label = (outline.span(tests.first()?.condition), "testing this does not refine it".into());
    Some(draft.finish(title, Reason { label, rule }))
}

/// Edits the patterns of a `when`. Gives what stands for the place then, and where it does.
fn name_in_when(
    draft: &mut Draft<'_, '_>,
    test: &Test,
    branches: &[Branch],
) -> Option<(String, Span)> {
    let (outline, Relation { read, inwards, beyond, .. }) = (draft.outline, &test.relation);
    let Branch { pattern, guard, body } = branches[test.arm];
    let scope = outline.span(guard.unwrap_or(body)).to(outline.span(body));
    if beyond.is_empty() {
        return Some((name_in_pattern(draft, pattern, inwards, &mut None)?, scope));
    }
    let spans = || branches.iter().map(|branch| outline.module.spans.pattern(branch.pattern));
    let mut texts: Vec<_> = spans().map(|span| outline.text[span.range()].to_owned()).collect();
    let name = name_in_texts(draft, test, texts.iter_mut());
    for (span, text) in spans().zip(texts) {
        if text != outline.text[span.range()] {
            draft.replace(span, text);
        }
    }
    let (whole, read) = (outline.span(test.condition), outline.span(*read));
    if whole.start < read.start {
        draft.replace(Span::new(whole.start, read.start), String::new());
    }
    draft.replace(Span::new(read.end, whole.end), String::new());
    Some((name, scope))
}

/// Makes the texts of `patterns` match the whole place, and names it in that of the branch.
fn name_in_texts<'p>(
    draft: &mut Draft<'_, '_>,
    test: &Test,
    patterns: impl Iterator<Item = &'p mut String>,
) -> String {
    let mut name = String::new();
    for (arm, pattern) in patterns.enumerate() {
        let is_wildcard = pattern == "_";
        if !is_wildcard {
            *pattern = enclosed(draft.outline, &test.relation.beyond, pattern);
        }
        if arm == test.arm {
            name = draft.fresh_name(if is_wildcard { CATCH_ALL_NAMES } else { AS_NAMES });
            *pattern = if is_wildcard { name.clone() } else { format!("{pattern} as {name}") };
        }
    }
    name
}

/// What stands for the part at `path` of the value that `id` matches. If that takes a name, it is
/// the `fresh` one, which all alternatives share.
fn name_in_pattern(
    draft: &mut Draft<'_, '_>,
    id: PatternId,
    path: &[Part],
    fresh: &mut Option<String>,
) -> Option<String> {
    let outline = draft.outline;
    let (body, span) = (outline.body, outline.module.spans.pattern(id));
    let (inner, path) = match (body.patterns[id], path) {
        (Pattern::Bind(binder), _) | (Pattern::As { binder, .. }, []) => {
            let access = |part: &Part| match part.step {
                Step::Field(name) => format!(".{}", outline.module.names.text(name)),
                Step::Element(index) => format!(".{index}"),
            };
            let name = outline.module.binder_name(binder).to_owned();
            return Some(std::iter::once(name).chain(path.iter().map(access)).collect());
        }
        (Pattern::Wildcard, _) => {
            let name = fresh.get_or_insert_with(|| draft.fresh_name(CATCH_ALL_NAMES));
            return draft.replace(span, enclosed(outline, path, name)).then(|| name.clone());
        }
        (_, []) => {
            let name = fresh.get_or_insert_with(|| draft.fresh_name(AS_NAMES));
            let end = Span::new(span.end, span.end);
            return draft.replace(end, format!(" as {name}")).then(|| name.clone());
        }
        (Pattern::Or(alternatives), _) => {
            let alternatives = body.pattern_lists[alternatives].iter();
            let mut names =
                alternatives.map(|&one| ensure_stack(|| name_in_pattern(draft, one, path, fresh)));
            let first = names.next()??;
            return names.all(|name| name.as_ref() == Some(&first)).then_some(first);
        }
        (Pattern::As { pattern, .. }, _) => (pattern, path),
        (Pattern::Tuple(elements), [Part { step: Step::Element(index), .. }, path @ ..]) => {
            (*body.pattern_lists[elements].get(*index as usize)?, path)
        }
        (Pattern::Record(fields), [Part { step: Step::Field(name), .. }, path @ ..]) => {
            (body.field_patterns[fields].iter().find(|field| field.name == *name)?.pattern, path)
        }
        _ => return None,
    };
    ensure_stack(|| name_in_pattern(draft, inner, path, fresh))
}

/// A pattern that has `inner` at `path`, and takes anything elsewhere.
fn enclosed(outline: &Outline<'_>, path: &[Part], inner: &str) -> String {
    path.iter().rfold(inner.to_owned(), |inner, &Part { step, width }| match step {
        Step::Field(name) => format!("{{ {}: {inner} }}", outline.module.names.text(name)),
        Step::Element(index) => {
            let before = "_, ".repeat(index as usize);
            format!("({before}{inner}{})", ", _".repeat(width.saturating_sub(index as usize + 1)))
        }
    })
}
