//! Finds the values that may have given an expression its type.
//!
//! For `retry(wrapped)`, after `wrapped = Failed(job.why)`, they are `wrapped` and then `job.why`.

use std::collections::{HashSet, VecDeque};

use whittle_canonicalize::{Expr, ExprId, WhenOrigin};
use whittle_solve::Context;

use super::outline::{Outline, children};

/// The most values that one search gives. The nearest are the likeliest.
const MOST_SUSPECTS: usize = 8;

/// The names, fields and calls whose values go into those of `roots`, nearest first.
pub(super) fn sources(
    outline: &Outline<'_>,
    roots: impl IntoIterator<Item = ExprId>,
) -> Vec<ExprId> {
    let (mut work, mut seen) = (VecDeque::from_iter(roots), HashSet::new());
    let mut found = Vec::new();
    while let Some(id) = work.pop_front().filter(|_| found.len() < MOST_SUSPECTS) {
        if !seen.insert(id) {
            continue;
        }
        let expr = outline.expr(id);
        match expr {
            Expr::Variable(binder) => {
                found.extend(outline.place(id).map(|_| id));
                // An annotation decides the type, whatever the value is.
                let definition = outline.definitions.get(&binder);
                work.extend(definition.filter(|it| it.annotation.is_none()).map(|it| it.value));
            }
            Expr::Field { .. } | Expr::Element { .. } | Expr::External(_) => found.push(id),
            Expr::Call { .. }
            | Expr::When { origin: WhenOrigin::Try | WhenOrigin::Default, .. } => {
                found.push(id);
                work.extend(children(outline.body, expr));
            }
            Expr::If { .. } | Expr::When { .. } | Expr::Block { .. } => {
                work.extend(outline.results(id));
            }
            Expr::Lambda { body, .. } => {
                work.push_back(body);
                work.extend(early_returns(outline, body));
            }
            Expr::List(_)
            | Expr::Tuple(_)
            | Expr::Record(_)
            | Expr::Update { .. }
            | Expr::Tag { .. }
            | Expr::Wrap { .. }
            | Expr::Return(_)
            | Expr::Dbg(_) => work.extend(children(outline.body, expr)),
            Expr::Error
            | Expr::Number(_)
            | Expr::Text(_)
            | Expr::Interpolation(_)
            | Expr::Primitive(_)
            | Expr::Member { .. }
            | Expr::Undefined(_)
            | Expr::Parameters
            | Expr::Ingested(_)
            | Expr::Unary { .. }
            | Expr::Binary { .. }
            | Expr::Crash(_)
            | Expr::Expect { .. } => {}
            _ => unreachable!("every `Expr` has an arm"),
        }
    }
    found
}

/// The values of the `return`s that leave the function with this `body`.
fn early_returns(outline: &Outline<'_>, body: ExprId) -> Vec<ExprId> {
    let (mut work, mut found) = (vec![body], Vec::new());
    while let Some(id) = work.pop() {
        let expr = outline.expr(id);
        if let Expr::Return(value) = expr {
            found.push(value);
        }
        if !matches!(expr, Expr::Lambda { .. }) {
            work.extend(children(outline.body, expr).into_iter().rev());
        }
    }
    found
}

/// The code that may have decided the type which is expected in `context`.
#[expect(clippy::wildcard_enum_match_arm, reason = "other contexts expect a type of their own")]
pub(super) fn peers(outline: &Outline<'_>, context: Context) -> Vec<ExprId> {
    match context {
        Context::Branch(first) | Context::Item(first) => Vec::from_iter(outline.parent(first)),
        Context::Operand { left, .. } => Vec::from_iter(left),
        Context::Result(function) | Context::Try(function) => vec![function],
        Context::Argument { callee, .. } => {
            let call = outline.parent(callee).into_iter();
            call.flat_map(|call| children(outline.body, outline.expr(call))).collect()
        }
        _ => Vec::new(),
    }
}
