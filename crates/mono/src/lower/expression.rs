//! The walk over expressions.
//!
//! A condition is lowered to jumps, so `if a and !b` makes no `Bool` beyond `a` and `b`. Where the
//! value of `a and b` is wanted, `b` is that value as it stands, which keeps a call there a tail
//! call.

use whittle_base::{Slice, ensure_stack};
use whittle_canonicalize::{
    BinaryOperator, BinderId, Expr, ExprId, FieldValue, Group, Pattern, Statement, UnaryOperator,
};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, BlockId, Managed, Terminator, Value, Values};

use super::decision::{Expressions, Subject};
use super::lowerer::Lowerer;
use super::refined::Unconverted;
use super::scoped::Mark;
use crate::derive::PerPart;
use crate::ground::Ground;
use crate::locals::{Local, unwrapped};
use crate::primitive;
use crate::top_level::{Primitive, Referent};
use crate::work::Item;

/// The most items of a list, or parts of a string, that are all computed before any is stored.
/// Allocating registers takes time in proportion to the live values at every branch.
const LONGEST_RUN: usize = 256;
/// How many fields an update copies for the cost of lowering an expression.
const FIELDS_PER_EXPRESSION: usize = 4;
const MISSING_FIELD: &str = "reading a field that a record may lack";

impl Expressions for Lowerer<'_, '_> {
    fn expression(&mut self, expr: ExprId) -> Value {
        self.parts.budget.spend(1);
        if self.parts.has_failed() {
            return self.builder.unreachable(LayoutId::NEVER);
        }
        self.visit(expr);
        self.at(expr, |this| this.dispatch(expr))
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "any other condition is lowered as a value")]
    fn test(&mut self, condition: ExprId, if_true: BlockId, if_false: BlockId) -> Mark {
        ensure_stack(|| match self.body.exprs[condition] {
            Expr::Unary { operator: UnaryOperator::Not, operand } => {
                let always = self.test(operand, if_false, if_true);
                self.conversions.rewind(always);
                always
            }
            Expr::Binary { operator: BinaryOperator::And, left, right } => {
                let next = self.builder.block(&[]);
                let always = self.test(left, next, if_false);
                self.builder.enter(next);
                self.test(right, if_true, if_false);
                always
            }
            Expr::Binary { operator: BinaryOperator::Or, left, right } => {
                let next = self.builder.block(&[]);
                let always = self.test(left, if_true, next);
                self.conversions.rewind(always);
                self.builder.enter(next);
                self.test(right, if_true, if_false);
                self.conversions.rewind(always);
                always
            }
            _ => {
                let truth = self.expression(condition);
                self.builder.branch(truth, if_true, if_false);
                self.conversions.mark()
            }
        })
    }
}

impl<'a> Lowerer<'_, 'a> {
    fn expressions(&mut self, exprs: Slice<ExprId>) -> Values {
        self.body.expr_lists[exprs].iter().map(|&expr| self.expression(expr)).collect()
    }

    fn dispatch(&mut self, expr: ExprId) -> Value {
        match self.body.exprs[expr] {
            Expr::Number(_) | Expr::Text(_) | Expr::Undefined(_) => {
                let ground = self.ground(expr);
                self.literal(self.unit, expr, ground)
            }
            Expr::Interpolation(parts) => self.concatenate(parts, LayoutId::STR, Self::join),
            Expr::Ingested(import) => self.ingested(expr, import),
            Expr::Variable(_) | Expr::External(_) => self.reference(expr),
            Expr::List(items) => self.list(expr, items),
            Expr::Tuple(elements) => {
                let (elements, ground) = (self.expressions(elements), self.ground(expr));
                self.emitter().record(&elements, ground)
            }
            Expr::Record(fields) => {
                let (fields, ground) = (self.fields(expr, fields), self.ground(expr));
                self.emitter().record(&fields, ground)
            }
            Expr::Update { record, fields } => self.update(record, fields),
            Expr::Field { .. } | Expr::Element { .. } => {
                let field = self.unconverted_value(expr);
                self.convert_and_describe(&field, self.solved.exprs[expr])
            }
            Expr::Tag { name, payloads } => {
                let (payloads, ground) = (self.expressions(payloads), self.ground(expr));
                self.tag(self.unit, name, &payloads, ground)
            }
            Expr::Wrap { value, .. } => self.expression(value),
            Expr::Lambda { .. } => self.closure(expr),
            Expr::Call { callee, arguments } => self.call(expr, callee, arguments),
            Expr::Unary { operator, operand } => {
                self.operator(Primitive::Unary(operator), &[operand])
            }
            Expr::Binary { operator, left, right } => self.binary(operator, left, right),
            Expr::If { condition, then, otherwise } => {
                self.conditional(expr, condition, then, otherwise)
            }
            Expr::When { condition, branches, .. } => {
                let subject = self.subject(condition);
                self.when(expr, condition, subject, branches)
            }
            Expr::Block { statements, result } => {
                self.body.statements[statements].iter().for_each(|&step| self.statement(step));
                self.expression(result)
            }
            Expr::Return(value) => {
                let exit_code = self.exit_code;
                self.leave(expr, value, |value| Terminator::Return(exit_code.unwrap_or(value)))
            }
            Expr::Crash(message) => self.leave(expr, message, Terminator::Crash),
            Expr::Dbg(operand) => {
                let value = self.expression(operand);
                self.debug(operand, value)
            }
            Expr::Expect { condition, shown } => self.expect(expr, condition, shown),
            Expr::Error => self.unsupported(expr, "an expression with an error in it"),
            Expr::Member { .. } => self.unsupported(expr, "a member that is not at the top level"),
            Expr::Parameters => {
                let ground = self.ground(expr);
                self.parameters(ground)
            }
            Expr::Primitive(_) => {
                self.unsupported(expr, "a primitive that is not at the top level")
            }
            unknown => {
                self.parts.typing.fault(format!("{unknown:?} is an unknown kind of expression"));
                self.builder.unreachable(LayoutId::NEVER)
            }
        }
    }

    fn statement(&mut self, statement: Statement) {
        match statement {
            Statement::Define(group) => self.define(group),
            Statement::Run(expr) | Statement::Discard(expr) => _ = self.expression(expr),
            unknown => {
                self.parts.typing.fault(format!("{unknown:?} is an unknown kind of statement"))
            }
        }
    }

    fn define(&mut self, group: Group) {
        let mut functions = Vec::new();
        for &definition in &self.body.definition_lists[group.members] {
            let written = self.body.definitions[definition];
            let value = self.body.exprs[unwrapped(self.body, written.value)];
            match (self.body.patterns[written.pattern], value) {
                (Pattern::Bind(binder), Expr::Lambda { .. }) => {
                    functions.push((binder, definition))
                }
                (Pattern::Bind(binder), Expr::Number(_) | Expr::Undefined(_)) => {
                    let local = Local::Literal(written.value);
                    self.parts.locals.insert(self.unit, binder, local);
                }
                _ => {
                    let value = self.expression(written.value);
                    self.destructure(written.pattern, value);
                }
            }
        }
        self.define_functions(&functions);
    }

    /// A callee that is a name of a function is called directly, with what it captures after the
    /// arguments, and one that comes down to a primitive is no call at all. Anything else is
    /// evaluated to a function value first.
    fn call(&mut self, expr: ExprId, callee: ExprId, arguments: Slice<ExprId>) -> Value {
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
        match self.callee(callee) {
            Some(Referent::Primitive(Primitive::Named(name)))
                if let Some(intrinsic) = PerPart::named(name) =>
            {
                self.per_part(expr, intrinsic, callee, arguments)
            }
            Some(Referent::Primitive(primitive)) => {
                let (arguments, ground) = (self.expressions(arguments), self.ground(callee));
                primitive::call(&mut self.deriver(), primitive, ground, &arguments)
            }
            Some(Referent::Function(unit, definition)) => {
                let ground = self.ground(callee);
                let home = self.home(unit, definition, self.arguments_of(callee));
                let item = Item::Definition { outer: home.outer, definition, ground };
                let function = self.request_at(item, home);
                let mut arguments = self.expressions(arguments);
                arguments.extend(home.passed);
                self.builder.call(function, &arguments, result)
            }
            Some(
                Referent::Literal(..)
                | Referent::Global(..)
                | Referent::Part(..)
                | Referent::Member(_),
            )
            | None => {
                let (function, arguments) = (self.expression(callee), self.expressions(arguments));
                self.builder.call_closure(function, &arguments, result)
            }
        }
    }

    /// A call of an intrinsic whose last argument is the name of a generic function.
    fn per_part(
        &mut self,
        expr: ExprId,
        intrinsic: PerPart,
        callee: ExprId,
        arguments: Slice<ExprId>,
    ) -> Value {
        let split = self.body.expr_lists[arguments].split_last();
        let Some((function, others)) = split.and_then(|(&last, others)| {
            Some((self.parts.top_level.referent_of(self.unit, last)?, others))
        }) else {
            return self.unsupported(expr, "a function for each part that is no top-level name");
        };
        let values: Values = others.iter().map(|&argument| self.expression(argument)).collect();
        let ground = self.ground(callee);
        self.deriver().per_part(intrinsic, ground, &values, function)
    }

    /// An operator that evaluates all its operands.
    fn operator(&mut self, operator: Primitive<'a>, operands: &[ExprId]) -> Value {
        let values: Values = operands.iter().map(|&operand| self.expression(operand)).collect();
        let operand = self.ground(operands[0]);
        primitive::operator(&mut self.deriver(), operator, operand, &values)
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "`primitive` knows every other operator")]
    fn binary(&mut self, operator: BinaryOperator, left: ExprId, right: ExprId) -> Value {
        let right_value = |this: &mut Self| this.expression(right);
        match operator {
            BinaryOperator::And => {
                self.fork(left, LayoutId::BOOL, right_value, |this| this.builder.boolean(false))
            }
            BinaryOperator::Or => {
                self.fork(left, LayoutId::BOOL, |this| this.builder.boolean(true), right_value)
            }
            _ => {
                let values = [self.expression(left), self.expression(right)];
                self.strict(operator, [left, right], values)
            }
        }
    }

    /// An `if`.
    fn conditional(
        &mut self,
        expr: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    ) -> Value {
        if let Some(truth) = self.known_truth(condition) {
            return self.expression(if truth { then } else { otherwise });
        }
        let layout = self.layout(expr);
        self.fork(
            condition,
            layout,
            |this| this.expression(then),
            |this| this.expression(otherwise),
        )
    }

    /// The value of one of two pieces of code.
    fn fork(
        &mut self,
        condition: ExprId,
        layout: LayoutId,
        then: impl FnOnce(&mut Self) -> Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (if_true, if_false) = (self.builder.block(&[]), self.builder.block(&[]));
        let join = self.builder.block(&[layout]);
        let always = self.test(condition, if_true, if_false);
        self.builder.enter(if_true);
        let value = then(self);
        self.builder.jump(join, &[value]);
        self.conversions.rewind(always);
        self.builder.enter(if_false);
        let value = otherwise(self);
        self.builder.jump(join, &[value]);
        self.conversions.rewind(always);
        self.builder.enter(join);
        self.builder.parameters(join)[0]
    }

    /// The answer to a question that the library asks about a type. The arm that it rules out may
    /// make no sense at that type, and must not be lowered.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other condition is tested at run time")]
    fn known_truth(&mut self, condition: ExprId) -> Option<bool> {
        match self.is_library().then_some(self.body.exprs[condition])? {
            Expr::Unary { operator: UnaryOperator::Not, operand } => {
                Some(!self.known_truth(operand)?)
            }
            Expr::Binary { operator: BinaryOperator::And, left, right } => {
                if self.known_truth(left)? { self.known_truth(right) } else { Some(false) }
            }
            Expr::Binary { operator: BinaryOperator::Or, left, right } => {
                if self.known_truth(left)? { Some(true) } else { self.known_truth(right) }
            }
            Expr::Binary { operator: BinaryOperator::Equal, left, right } => {
                let (Expr::Number(width), ("bit_width", ground)) =
                    (self.body.exprs[right], self.intrinsic_call(left)?)
                else {
                    return None;
                };
                Some(
                    self.body.numbers[width].digits
                        == primitive::bit_width(&self.parts.typing.grounds, ground).into(),
                )
            }
            _ => {
                let (name, ground) = self.intrinsic_call(condition)?;
                primitive::type_test(&mut self.emitter(), name, ground)
            }
        }
    }

    /// The name and the type of the primitive that an expression calls, if it calls one.
    fn intrinsic_call(&mut self, expr: ExprId) -> Option<(&'a str, Ground)> {
        let Expr::Call { callee, .. } = self.body.exprs[expr] else { return None };
        let referent = self.parts.top_level.referent_of(self.unit, callee)?;
        let Referent::Primitive(Primitive::Named(name)) = referent else { return None };
        Some((name, self.ground(callee)))
    }

    /// `return` or `crash`.
    fn leave(&mut self, expr: ExprId, operand: ExprId, way: impl Fn(Value) -> Terminator) -> Value {
        let (value, layout) = (self.expression(operand), self.layout(expr));
        self.builder.end(way(value));
        self.builder.unreachable(layout)
    }

    fn expect(&mut self, expr: ExprId, condition: ExprId, shown: Slice<BinderId>) -> Value {
        let span = self.module.spans.expr(expr);
        if self.exit_code.is_some() {
            return self.expect_in_test(span, condition, shown);
        }
        let failed = |this: &mut Self| this.report_failure(span, shown, None);
        self.fork(condition, LayoutId::UNIT, |this| this.builder.unit(), failed)
    }

    /// What a `when` matches. A literal tuple or record is not built.
    fn subject(&mut self, condition: ExprId) -> Subject {
        let written = self.body.exprs[condition];
        if let Expr::Tuple(elements) = written {
            Subject::Fields(self.expressions(elements))
        } else if let Expr::Record(fields) = written {
            Subject::Fields(self.fields(condition, fields))
        } else {
            Subject::Whole(self.expression(condition))
        }
    }

    /// Evaluates the fields of a record literal in the order of the source, and gives them in the
    /// order of its type.
    fn fields(&mut self, literal: ExprId, fields: Slice<FieldValue>) -> Values {
        let ground = self.ground(literal);
        self.placed_fields(fields, ground).into_iter().flatten().collect()
    }

    /// Evaluates fields, and puts each at its position in a record type.
    fn placed_fields(&mut self, fields: Slice<FieldValue>, record: Ground) -> Vec<Option<Value>> {
        let mut placed = vec![None; self.parts.typing.grounds.width(record)];
        for field in &self.body.fields[fields] {
            let value = self.expression(field.value);
            let name = self.parts.typing.name(self.unit, field.name);
            if let Some(position) = self.parts.typing.grounds.position(record, name) {
                placed[position] = Some(value);
            }
        }
        placed
    }

    /// `{ record & fields }`. The fields that stay are read before the new ones are computed, so
    /// that the old record is dead by then and a list in it can change in place.
    fn update(&mut self, record: ExprId, fields: Slice<FieldValue>) -> Value {
        let (old, ground) = (self.unconverted_value(record), self.ground(record));
        self.describe(&old, self.solved.exprs[record]);
        let mut kept = vec![true; self.parts.typing.grounds.width(ground)];
        self.parts.budget.spend(kept.len() / FIELDS_PER_EXPRESSION);
        for field in &self.body.fields[fields] {
            let name = self.parts.typing.name(self.unit, field.name);
            if let Some(position) = self.parts.typing.grounds.position(ground, name) {
                kept[position] = false;
            }
        }
        let read = |(position, kept): (usize, bool)| {
            let (name, field) = kept.then(|| self.parts.typing.grounds.entry(ground, position))?;
            Some(match self.read_field(old.clone(), name) {
                Some(old) => self.convert(&old, field[0]),
                None => self.unsupported(record, MISSING_FIELD),
            })
        };
        let kept: Vec<Option<Value>> = kept.into_iter().enumerate().map(read).collect();
        let new = self.placed_fields(fields, ground);
        let all: Values =
            new.into_iter().zip(kept).filter_map(|(new, kept)| new.or(kept)).collect();
        self.emitter().record(&all, ground)
    }

    /// The value of an expression that is a field, or that fields are read from.
    fn unconverted_value(&mut self, expr: ExprId) -> Unconverted {
        let written = self.body.exprs[expr];
        let (holder, name) = if let Expr::Field { record, field } = written {
            (record, self.parts.typing.name(self.unit, field))
        } else if let Expr::Element { tuple, index } = written {
            (tuple, self.parts.typing.element_name(index as usize))
        } else if let Expr::Variable(binder) = written
            && let Some(refined) = self.refined_product(binder, expr)
        {
            return refined;
        } else {
            return Unconverted::plain(self.expression(expr), self.ground(expr));
        };
        self.parts.budget.spend(1);
        self.visit(holder);
        let holder = ensure_stack(|| self.unconverted_value(holder));
        self.read_field(holder, name).unwrap_or_else(|| {
            Unconverted::plain(self.unsupported(expr, MISSING_FIELD), self.ground(expr))
        })
    }

    /// A list literal. One of numbers and strings alone is static data, however long it is.
    fn list(&mut self, expr: ExprId, items: Slice<ExprId>) -> Value {
        let layout = self.layout(expr);
        let build = |this: &mut Self, run| {
            let items = this.expressions(run);
            this.builder.emit(Managed::List, &items, layout)
        };
        let is_literal =
            |&item: &ExprId| matches!(self.body.exprs[item], Expr::Number(_) | Expr::Text(_));
        if self.body.expr_lists[items].iter().all(is_literal) {
            return build(self, items);
        }
        self.concatenate(items, layout, build)
    }

    /// Builds a list or string from each run of `exprs`, and puts them end to end.
    fn concatenate(
        &mut self,
        exprs: Slice<ExprId>,
        layout: LayoutId,
        build: impl Fn(&mut Self, Slice<ExprId>) -> Value,
    ) -> Value {
        let mut runs = exprs.chunks(LONGEST_RUN);
        let first = build(self, runs.next().unwrap_or_default());
        runs.fold(first, |whole, run| {
            let next = build(self, run);
            self.builder.emit(Managed::ListConcat, &[whole, next], layout)
        })
    }

    /// Joins strings with at most one allocation, and none if the first has room and no other
    /// owner.
    fn join(&mut self, parts: Slice<ExprId>) -> Value {
        let parts = self.expressions(parts);
        let Some((&first, rest)) = parts.split_first() else { return self.builder.text("") };
        let mut joined = first;
        if let [second, others @ ..] = rest
            && !others.is_empty()
        {
            let mut extra = self.emitter().length(*second);
            for &part in others {
                let length = self.emitter().length(part);
                extra = self.builder.binary(Binary::AddWrapping, extra, length);
            }
            joined = self.builder.emit(Managed::ListReserve, &[first, extra], LayoutId::STR);
        }
        for &part in rest {
            joined = self.builder.emit(Managed::ListConcat, &[joined, part], LayoutId::STR);
        }
        joined
    }
}
