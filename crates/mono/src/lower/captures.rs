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

use super::Lowerer;
use crate::typing::UnitId;

/// The local definitions that are lowered at their uses, of all the blocks met so far.
pub(crate) type Locals = FxHashMap<(UnitId, BinderId), Local>;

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

impl Lowerer<'_, '_> {
    /// The names in scope whose values some lambdas need, in an order that the source decides.
    pub(super) fn captures(&mut self, lambdas: &[ExprId]) -> Rc<[BinderId]> {
        if self.values.is_empty() {
            return Rc::default();
        }
        let (mut captures, mut seen) = (Vec::new(), FxHashSet::default());
        let mut walk = Walk { body: self.body, pending: lambdas.to_vec(), read: Vec::new() };
        while let Some(expr) = walk.pending.pop() {
            walk.expression(expr);
            self.context.typing.grounds.spend(1);
        }
        while let Some(binder) = walk.read.pop() {
            if !seen.insert(binder) {
                continue;
            }
            match self.context.locals.get(&(self.unit, binder)) {
                Some(Local::Function { captures, .. }) => walk.read.extend(captures.iter().rev()),
                _ if self.values.contains_key(&binder) => captures.push(binder),
                _ => {}
            }
        }
        self.context.spend(captures.len());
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
            _ => {}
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
            _ => {}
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
