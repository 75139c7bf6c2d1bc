//! Lowers calls and function values.
//!
//! A callee that is a name of a function is called directly, with what it captures after the
//! arguments, and one that comes down to a primitive is no call at all. Anything else is evaluated
//! to a function value first.

use std::rc::Rc;

use smallvec::SmallVec;
use whittle_base::Slice;
use whittle_canonicalize::{BinderId, DefinitionId, Expr, ExprId};

use super::captures::Local;
use super::{Capture, Lowerer, Surroundings};
use crate::ground::Ground;
use crate::ir::{FunctionId, Managed, Value, Values};
use crate::layout::LayoutId;
use crate::primitive::Primitive;
use crate::specialise::{Item, Target};

/// How many scopes are copied for the cost of lowering an expression.
const SCOPES_PER_EXPRESSION: usize = 8;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn call(&mut self, expr: ExprId, callee: ExprId, arguments: Slice<ExprId>) -> Value {
        let result = self.layout(expr);
        if let Expr::Variable(binder) = self.body.exprs[callee]
            && let Some(Local::Function { definition, depth, captures }) = self.local(binder)
        {
            let ground = self.ground(callee);
            let function = self.lifted(definition, depth, &captures, ground);
            let mut arguments = self.expressions(arguments);
            arguments.extend(self.captured(&captures));
            return self.builder.call(function, &arguments, result);
        }
        match self.context.target_of(self.unit, callee) {
            Some(Target::Primitive(primitive)) => {
                let (arguments, ground) = (self.expressions(arguments), self.ground(callee));
                self.emitter().primitive(primitive, ground, &arguments)
            }
            Some(Target::Function(unit, definition)) => {
                let ground = self.ground(callee);
                let function = self.context.request_definition(unit, definition, ground);
                let arguments = self.expressions(arguments);
                self.builder.call(function, &arguments, result)
            }
            _ => {
                let (function, arguments) = (self.expression(callee), self.expressions(arguments));
                self.builder.call_closure(function, &arguments, result)
            }
        }
    }

    /// An operator that evaluates all its operands.
    pub(super) fn operator(&mut self, operator: Primitive<'a>, operands: &[ExprId]) -> Value {
        let values: Values = operands.iter().map(|&operand| self.expression(operand)).collect();
        let operand = self.ground(operands[0]);
        self.emitter().operator(operator, operand, &values)
    }

    /// The function value of a lambda with no name.
    pub(super) fn closure(&mut self, lambda: ExprId) -> Value {
        let captures = self.captures(&[lambda]);
        let item = Item::Lambda { scope: self.scope, lambda };
        let function = self.request_local(item, self.scopes.len(), &captures);
        self.close(function, &captures)
    }

    /// The specialisation of a named local function.
    pub(super) fn lifted(
        &mut self,
        definition: DefinitionId,
        depth: usize,
        captures: &[BinderId],
        ground: Ground,
    ) -> FunctionId {
        let item = Item::Definition { outer: self.scopes[depth - 1], definition, ground };
        self.request_local(item, depth, captures)
    }

    /// Asks for a function that is written inside the outermost `depth` definitions around here.
    fn request_local(&mut self, item: Item<'a>, depth: usize, captures: &[BinderId]) -> FunctionId {
        self.context.spend(captures.len() + depth / SCOPES_PER_EXPRESSION);
        self.context.request_within(item, || {
            let capture = |&binder| Capture {
                binder,
                layout: self.builder.layout(self.values[&binder]),
                held: self.held.get(&binder).copied(),
            };
            Surroundings {
                name: Some(Rc::clone(&self.name)),
                scopes: SmallVec::from_slice(&self.scopes[..depth]),
                captures: captures.iter().map(capture).collect(),
            }
        })
    }

    /// The value of a function, with what it captures from here.
    pub(super) fn close(&mut self, function: FunctionId, captures: &[BinderId]) -> Value {
        let captured: Values = self.captured(captures).collect();
        self.builder.emit(Managed::Closure(function), &captured, LayoutId::FUNCTION)
    }

    fn captured(&self, captures: &[BinderId]) -> impl Iterator<Item = Value> {
        captures.iter().map(|binder| self.values[binder])
    }
}
