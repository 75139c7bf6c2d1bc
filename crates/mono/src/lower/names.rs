//! Lowers local definitions, and the uses of names.

use std::rc::Rc;

use whittle_canonicalize::{BinderId, DefinitionId, Expr, ExprId, Group, Pattern, Statement};
use whittle_solve::TypeId;

use super::Lowerer;
use super::captures::Local;
use crate::ground::{Ground, Head};
use crate::ir::{Managed, Value};
use crate::specialise::{Item, Target};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Define(group) => self.define(group),
            Statement::Run(expr) | Statement::Discard(expr) => _ = self.expression(expr),
            _ => {}
        }
    }

    fn define(&mut self, group: Group) {
        let mut functions = Vec::new();
        for &definition in &self.body.definition_lists[group.members] {
            let written = self.body.definitions[definition];
            match (self.body.patterns[written.pattern], self.body.exprs[written.value]) {
                (Pattern::Bind(binder), Expr::Lambda { .. }) => {
                    functions.push((binder, definition))
                }
                (Pattern::Bind(binder), Expr::Number(_)) => {
                    let local = Local::Number(written.value);
                    self.context.locals.insert((self.unit, binder), local);
                }
                _ => {
                    let value = self.expression(written.value);
                    self.destructure(written.pattern, value);
                }
            }
        }
        self.define_functions(&functions);
    }

    /// Notes what a group of functions captures, which is the same in every specialisation.
    fn define_functions(&mut self, functions: &[(BinderId, DefinitionId)]) {
        if functions.first().is_none_or(|&(binder, _)| self.local(binder).is_some()) {
            return;
        }
        let value = |&(_, definition): &(_, DefinitionId)| self.body.definitions[definition].value;
        let lambdas: Vec<ExprId> = functions.iter().map(value).collect();
        let (captures, depth) = (self.captures(&lambdas), self.scopes.len());
        for &(binder, definition) in functions {
            let local = Local::Function { definition, depth, captures: Rc::clone(&captures) };
            self.context.locals.insert((self.unit, binder), local);
        }
    }

    pub(super) fn local(&self, binder: BinderId) -> Option<Local> {
        self.context.locals.get(&(self.unit, binder)).cloned()
    }

    /// A use of a name, of this module or another.
    pub(super) fn reference(&mut self, expr: ExprId) -> Value {
        if let Expr::Variable(binder) = self.body.exprs[expr] {
            self.describe_use(binder, expr);
            return self.variable(binder, self.solved.exprs[expr]);
        }
        let ground = self.ground(expr);
        match self.context.target_of(self.unit, expr) {
            Some(target) => self.top_level(target, ground),
            None => self.unsupported(expr, "a name that its module does not expose"),
        }
    }

    /// The value of one of this module's names, at a type that it may be used at.
    pub(super) fn variable(&mut self, binder: BinderId, node: TypeId) -> Value {
        if let Some(&value) = self.values.get(&binder) {
            return self.refined_use(binder, value, node);
        }
        let ground = self.ground_type(node);
        match (self.local(binder), self.context.target(self.unit, binder)) {
            (Some(Local::Number(literal)), _) => self.literal(self.unit, literal, ground),
            (Some(Local::Function { definition, depth, captures }), _) => {
                let function = self.lifted(definition, depth, &captures, ground);
                self.close(function, &captures)
            }
            (None, Some(target)) => self.top_level(target, ground),
            // The pattern that binds the name matches no value of its type.
            (None, None) => self.emitter().unreachable(ground),
        }
    }

    fn top_level(&mut self, target: Target<'a>, ground: Ground) -> Value {
        let operation = match target {
            Target::Function(unit, definition) => {
                Managed::Closure(self.context.request_definition(unit, definition, ground))
            }
            Target::Global(unit, definition) => {
                Managed::Global(self.context.request_definition(unit, definition, ground))
            }
            Target::Part(unit, definition, binder) => {
                let part = Item::Part { unit, definition, binder, ground };
                Managed::Global(self.context.request(part))
            }
            Target::Literal(unit, literal) => return self.literal(unit, literal, ground),
            Target::Primitive(primitive)
                if self.context.grounds().head(ground) == Head::Function =>
            {
                Managed::Closure(self.context.request(Item::Primitive(primitive, ground)))
            }
            Target::Primitive(constant) => return self.emitter().primitive(constant, ground, &[]),
        };
        self.emitter().emit(operation, &[], ground)
    }
}
