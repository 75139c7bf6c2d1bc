//! Finds the values that a local function takes from around it.
//!
//! ```text
//! step = 2
//! even = |n| n == 0 or odd(n - step)
//! odd = |n| n != 0 and even(n - 1)
//! List.map(xs, |x| even(x))
//! ```
//!
//! A named local function is no value: it is lifted to the top level, once for each type that it
//! is used at, with what it captures as further parameters. `even` and `odd` both capture `step`,
//! and so does the lambda, which needs it to call `even`. No closure ever points to itself.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_canonicalize::{BinderId, Body, DefinitionId, Expr, ExprId};

use crate::children::push_children;
use crate::input::UnitId;
use crate::top_level::TopLevel;
use crate::typing::Typing;

/// The local definitions that are lowered at their uses, of all the blocks met so far.
#[derive(Default)]
pub(crate) struct Locals(FxHashMap<(UnitId, BinderId), Local>);

/// A local name that may have another type at each use.
#[derive(Clone)]
pub(crate) enum Local {
    /// A number literal or a missing definition, which is copied to each use. Opaque types may
    /// wrap the number.
    Literal(ExprId),
    /// A lambda, which opaque types may wrap.
    Function {
        definition: DefinitionId,
        /// How many definitions are around it.
        depth: usize,
        captures: Rc<[BinderId]>,
    },
}

impl Locals {
    pub(crate) fn get(&self, unit: UnitId, binder: BinderId) -> Option<&Local> {
        self.0.get(&(unit, binder))
    }

    pub(crate) fn insert(&mut self, unit: UnitId, binder: BinderId, local: Local) {
        self.0.insert((unit, binder), local);
    }

    /// The names in scope whose values some lambdas need, in an order that the source decides.
    pub(crate) fn captures(
        &self,
        typing: &mut Typing<'_>,
        top_level: &TopLevel<'_>,
        unit: UnitId,
        lambdas: &[ExprId],
        is_in_scope: impl Fn(BinderId) -> bool,
    ) -> Rc<[BinderId]> {
        let (mut captures, mut seen) = (Vec::new(), FxHashSet::default());
        let module = typing.units[unit].module;
        let body = &module.body;
        let (mut pending, mut read) = (lambdas.to_vec(), Vec::new());
        while let Some(expr) = pending.pop() {
            if let Expr::Variable(binder) = body.exprs[expr] {
                read.push(binder);
            } else if let Expr::External(external) = body.exprs[expr] {
                read.extend(module.arguments_of(external));
            } else if let Expr::Expect { shown, .. } = body.exprs[expr] {
                read.extend(&body.binder_lists[shown]);
            }
            push_children(body, expr, &mut pending);
            typing.grounds.spend(1);
        }
        while let Some(binder) = read.pop() {
            if !seen.insert(binder) {
                continue;
            }
            if let Some(Local::Function { captures, .. }) = self.get(unit, binder) {
                read.extend(captures.iter().rev());
            } else if is_in_scope(binder) {
                captures.push(binder);
            } else if top_level.needs_parameters(unit, binder) {
                read.extend(module.parameters.as_ref().map(|parameters| parameters.record));
            }
        }
        captures.into()
    }
}

/// The expression inside any number of `@Name(...)`, which leave no trace in a value.
pub(crate) fn unwrapped(body: &Body, mut expr: ExprId) -> ExprId {
    while let Expr::Wrap { value, .. } = body.exprs[expr] {
        expr = value;
    }
    expr
}
