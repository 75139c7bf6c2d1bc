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
use whittle_base::Slice;
use whittle_canonicalize::{
    BinderId, Body, DefinitionId, Expr, ExprId, FieldValue, Pattern, PatternId, Statement,
};

use crate::input::UnitId;
use crate::typing::Typing;

/// The local definitions that are lowered at their uses, of all the blocks met so far.
#[derive(Default)]
pub(crate) struct Locals(FxHashMap<(UnitId, BinderId), Local>);

/// A local name that may have another type at each use.
#[derive(Clone)]
pub(crate) enum Local {
    /// A number literal, which is copied to each use.
    Number(ExprId),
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
        unit: UnitId,
        lambdas: &[ExprId],
        is_in_scope: impl Fn(BinderId) -> bool,
    ) -> Rc<[BinderId]> {
        let (mut captures, mut seen) = (Vec::new(), FxHashSet::default());
        let body = &typing.units[unit].module.body;
        let mut walk = Walk { body, pending: lambdas.to_vec(), read: Vec::new() };
        while let Some(expr) = walk.pending.pop() {
            walk.expression(expr);
            typing.grounds.spend(1);
        }
        while let Some(binder) = walk.read.pop() {
            if !seen.insert(binder) {
                continue;
            }
            if let Some(Local::Function { captures, .. }) = self.get(unit, binder) {
                walk.read.extend(captures.iter().rev());
            } else if is_in_scope(binder) {
                captures.push(binder);
            }
        }
        captures.into()
    }
}

/// Collects the names that some expressions read.
struct Walk<'a> {
    body: &'a Body,
    pending: Vec<ExprId>,
    read: Vec<BinderId>,
}

impl Walk<'_> {
    fn expression(&mut self, expr: ExprId) {
        let body = self.body;
        match body.exprs[expr] {
            Expr::Variable(binder) => self.read.push(binder),
            Expr::Interpolation(parts)
            | Expr::List(parts)
            | Expr::Tuple(parts)
            | Expr::Tag { payloads: parts, .. } => self.pending.extend(&body.expr_lists[parts]),
            Expr::Record(fields) => self.fields(fields),
            Expr::Update { record, fields } => {
                self.pending.push(record);
                self.fields(fields);
            }
            Expr::Field { record: inner, .. }
            | Expr::Element { tuple: inner, .. }
            | Expr::Wrap { value: inner, .. }
            | Expr::Unary { operand: inner, .. }
            | Expr::Return(inner)
            | Expr::Crash(inner)
            | Expr::Dbg(inner) => self.pending.push(inner),
            Expr::Lambda { parameters, body: result } => {
                body.pattern_lists[parameters].iter().for_each(|&pattern| self.defaults(pattern));
                self.pending.push(result);
            }
            Expr::Call { callee, arguments } => {
                self.pending.push(callee);
                self.pending.extend(&body.expr_lists[arguments]);
            }
            Expr::Binary { left, right, .. } => self.pending.extend([left, right]),
            Expr::If { condition, then, otherwise } => {
                self.pending.extend([condition, then, otherwise])
            }
            Expr::When { condition, branches, .. } => {
                self.pending.push(condition);
                for branch in &body.branches[branches] {
                    self.defaults(branch.pattern);
                    self.pending.extend(branch.guard.into_iter().chain([branch.body]));
                }
            }
            Expr::Block { statements, result } => {
                body.statements[statements].iter().for_each(|&statement| self.statement(statement));
                self.pending.push(result);
            }
            Expr::Expect { condition, shown } => {
                self.read.extend(&body.binder_lists[shown]);
                self.pending.push(condition);
            }
            Expr::Error
            | Expr::Number(_)
            | Expr::Text(_)
            | Expr::External(_)
            | Expr::Primitive(_)
            | Expr::Member { .. }
            | Expr::Undefined(_)
            | Expr::Parameters
            | Expr::Ingested(_) => {}
            unknown => unreachable!("{unknown:?} is an unknown kind of expression"),
        }
    }

    fn fields(&mut self, fields: Slice<FieldValue>) {
        self.pending.extend(self.body.fields[fields].iter().map(|field| field.value));
    }

    fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Define(group) => {
                for &member in &self.body.definition_lists[group.members] {
                    self.defaults(self.body.definitions[member].pattern);
                    self.pending.push(self.body.definitions[member].value);
                }
            }
            Statement::Run(expr) | Statement::Discard(expr) => self.pending.push(expr),
            unknown => unreachable!("{unknown:?} is an unknown kind of statement"),
        }
    }

    /// Goes on to the default values of the optional fields in a pattern.
    fn defaults(&mut self, pattern: PatternId) {
        self.body.each_pattern(pattern, |pattern| {
            if let Pattern::Record(fields) = pattern {
                let fields = &self.body.field_patterns[fields];
                self.pending.extend(fields.iter().filter_map(|field| field.default));
            }
        });
    }
}
