//! The bodies of handlers, apart from `when`.

use super::tags::{Flow, Kind, Tag, TagSet, tag_name};
use super::{Generator, Handler, Term};
use crate::fuzz::pick;
use crate::fuzz::syntax::{Definition, Expr, Operator, Product};

/// Functions that take a handler as a value.
pub(super) fn helpers() -> [Definition; 2] {
    let call = |subject| Expr::call("handler", [subject, Expr::name("fuel")]);
    let once = call(Expr::name("subject"));
    [("once", once.clone()), ("twice", call(once))].map(|(name, body)| Definition {
        name: name.to_owned(),
        annotation: None,
        value: Expr::lambda(&["handler", "subject", "fuel"], body),
    })
}

impl Generator<'_> {
    /// An expression of any form, for a place where it has lines of its own.
    pub(super) fn block(&mut self, kind: Kind, depth: u32) -> Term {
        let Some(inner) = depth.checked_sub(1) else { return self.simple(kind, 2) };
        match self.random.u8(..100) {
            0..30 if self.frame.result == Kind::Result => self.try_then(kind, depth),
            0..50 => {
                let (subject, subject_kind) = self.subject();
                self.when(subject, subject_kind, kind, depth)
            }
            50..58 => {
                let condition = self.condition();
                let (yes, no) = (self.block(kind, inner), self.block(kind, inner));
                Term::new(Expr::If([condition, yes.expr, no.expr].into()), yes.flow.join(no.flow))
            }
            58..66 => self.value_then(kind, inner),
            66..76 => self.function_then(kind, inner),
            76..84 => self.recurse(kind, inner),
            84..86 => self.return_or(kind, inner),
            _ => self.simple(kind, 2),
        }
    }

    /// Returns early on some condition, and otherwise goes on with a block.
    fn return_or(&mut self, kind: Kind, depth: u32) -> Term {
        let (condition, early) = (self.condition(), self.simple(self.frame.result, 1));
        self.frame.escapes = self.frame.escapes.join(early.flow);
        let rest = self.block(kind, depth);
        Term::new(
            Expr::If([condition, Expr::Return(early.expr.into()), rest.expr].into()),
            rest.flow,
        )
    }

    /// Defines a variable of the kind `own`, and goes on with a block that can see it.
    fn bind_then(&mut self, value: Term, own: Kind, kind: Kind, depth: u32) -> Term {
        let Term { expr: value, flow } = value;
        let annotation = (own == Kind::Row && self.percent(15)).then(|| self.annotate_value(flow));
        self.scoped(|this| {
            let name = this.declare(own, flow);
            let rest = this.block(kind, depth);
            let definition = Definition { name, annotation, value };
            Term::new(Expr::Let(definition.into(), rest.expr.into()), rest.flow)
        })
    }

    fn value_then(&mut self, kind: Kind, depth: u32) -> Term {
        let value = self.block(Kind::Row, depth);
        self.bind_then(value, Kind::Row, kind, depth)
    }

    fn try_then(&mut self, kind: Kind, depth: u32) -> Term {
        let result = self.simple(Kind::Result, 2);
        self.frame.escapes = self.frame.escapes.join(result.flow);
        let value = Term::new(Expr::Try(result.expr.into(), None), Flow::INNER);
        self.bind_then(value, self.success, kind, depth - 1)
    }

    fn function_then(&mut self, kind: Kind, depth: u32) -> Term {
        self.scoped(|this| {
            let mut handler = this.plan('g');
            if this.percent(70) {
                handler.result = kind;
            }
            // A local function has fuel of its own, which says nothing of the calls around it.
            let unfinished = std::mem::take(&mut this.unfinished);
            let definition = this.define(handler, depth.max(1));
            this.unfinished = unfinished;
            let rest = match this.handlers.last().cloned() {
                Some(local) if local.result == kind && this.percent(60) => {
                    let subject = this.simple(local.subject, 2);
                    this.call(&local, subject)
                }
                _ => this.block(kind, depth),
            };
            Term::new(Expr::Let(definition.into(), rest.expr.into()), rest.flow)
        })
    }

    /// Calls a function that is not finished, if there is fuel left.
    fn recurse(&mut self, kind: Kind, depth: u32) -> Term {
        let base = self.block(kind, depth);
        let suitable: Vec<_> =
            self.unfinished.iter().filter(|it| it.result == kind).cloned().collect();
        let Some(handler) = self.random.choice(suitable) else { return base };
        let subject = self.simple(handler.subject, 2);
        let fuel = self.frame.fuel.clone();
        let less = fuel.clone().operate(Operator::Subtract, Expr::number(1));
        let again = self.call_with(&handler, subject, less);
        let has_fuel = fuel.operate(Operator::Greater, Expr::number(0));
        Term::new(Expr::If([has_fuel, again.expr, base.expr].into()), again.flow.join(base.flow))
    }

    pub(super) fn condition(&mut self) -> Expr {
        match self.random.u8(..10) {
            0 => self
                .simple(Kind::Row, 1)
                .expr
                .operate(Operator::Equal, self.simple(Kind::Row, 1).expr),
            1..4 => self.simple(Kind::Small, 1).expr.operate(Operator::Greater, Expr::number(10)),
            _ => {
                self.frame.fuel.clone().operate(Operator::Equal, Expr::number(self.random.u64(..2)))
            }
        }
    }

    /// Something to match on.
    fn subject(&mut self) -> (Term, Kind) {
        let has = |kind| self.variables.iter().any(|variable| variable.kind == kind);
        let mut kinds = vec![Kind::Row, Kind::Row, Kind::Row, Kind::Row, Kind::Row, Kind::Pair];
        kinds.extend(
            [Kind::Rows, Kind::Record, Kind::Pair, Kind::Result].into_iter().filter(|&it| has(it)),
        );
        if self.handlers.iter().any(|handler| handler.result == Kind::Result) {
            kinds.extend([Kind::Result; 2]);
        }
        let kind = pick(self.random, &kinds);
        let variable = if self.percent(50) { self.variable(kind) } else { None };
        (variable.unwrap_or_else(|| self.simple(kind, 2)), kind)
    }

    fn variable(&mut self, kind: Kind) -> Option<Term> {
        let suitable: Vec<_> =
            self.variables.iter().filter(|it| it.kind == kind).cloned().collect();
        let variable = &suitable[self.recent(suitable.len())?];
        Some(Term::new(Expr::name(&variable.name), variable.flow))
    }

    /// An expression that fits on a line.
    pub(super) fn simple(&mut self, kind: Kind, depth: u32) -> Term {
        if depth > 0
            && !self.variables.is_empty()
            && self.percent(if kind == Kind::Result { 45 } else { 25 })
            && let Some(handler) = self.handler(|handler| handler.result == kind)
        {
            let subject = self.simple(handler.subject, depth - 1);
            return self.call(&handler, subject);
        }
        if self.percent(30)
            && let Some(term) = self.part_or_update(kind)
        {
            return term;
        }
        let variable = if self.percent(70) { self.variable(kind) } else { None };
        match (kind, variable) {
            (Kind::Small | Kind::Large, Some(number)) if self.percent(60) => {
                Term::plain(number.expr.operate(Operator::Add, Expr::number(1)))
            }
            (Kind::Text, Some(text)) if self.percent(60) => {
                Term::plain(Expr::counted_text(text.expr))
            }
            (_, Some(variable)) => variable,
            (_, None) => self.build(kind, depth),
        }
    }

    /// A value of some kind that is made from a variable for a record or tuple, if there is one.
    fn part_or_update(&mut self, kind: Kind) -> Option<Term> {
        let whole = pick(self.random, &[Kind::Record, Kind::Pair]);
        let Term { expr: Expr::Name(name), flow } = self.variable(whole)? else { return None };
        let expr = match (whole, kind) {
            (Kind::Pair, Kind::Row) => Expr::Part(name, Product::Tuple, self.random.usize(..2)),
            (Kind::Record, Kind::Row) => Expr::Part(name, Product::Record, 0),
            (Kind::Record, Kind::Text) => {
                return Some(Term::plain(Expr::Part(name, Product::Record, 1)));
            }
            (Kind::Record, Kind::Record) => {
                Expr::Update(name, 1, self.simple(Kind::Text, 0).expr.into())
            }
            _ => return None,
        };
        Some(Term::new(expr, flow))
    }

    /// A new value of some kind, written out.
    fn build(&mut self, kind: Kind, depth: u32) -> Term {
        let inner = depth.saturating_sub(1);
        let plain = Term::plain;
        match kind {
            Kind::Row => {
                let may_nest = depth > 1 || depth == 1 && self.slip_chance > 0;
                let tag = self.tag_among(if may_nest { TagSet::NAMED } else { TagSet::LEAVES });
                self.construct(tag, inner)
            }
            Kind::Result if self.percent(35) => {
                plain(Expr::tag("Ok", [self.simple(self.success, inner).expr]))
            }
            Kind::Result => {
                let error = self.simple(Kind::Row, depth);
                Term::new(Expr::tag("Err", [error.expr]), error.flow)
            }
            Kind::Small => plain(Expr::Number(self.random.u64(..20), "u8")),
            Kind::Large => plain(Expr::Number(self.random.u64(1 << 40..1 << 41), "u64")),
            Kind::Text => {
                plain(Expr::counted_text(Expr::Text(self.random.lowercase().to_string())))
            }
            Kind::Texts => plain(Expr::List(vec![self.simple(Kind::Text, inner).expr])),
            Kind::Rows => {
                let count = self.random.usize(..3);
                plain(Expr::List((0..count).map(|_| self.simple(Kind::Row, inner).expr).collect()))
            }
            Kind::Pair | Kind::Record => {
                let (product, second) = if kind == Kind::Pair {
                    (Product::Tuple, Kind::Row)
                } else {
                    (Product::Record, Kind::Text)
                };
                let (first, second) = (self.simple(Kind::Row, inner), self.simple(second, inner));
                Term::new(
                    Expr::Product(product, vec![first.expr, second.expr]),
                    first.flow.join(second.flow),
                )
            }
        }
    }

    pub(super) fn construct(&mut self, tag: Tag, depth: u32) -> Term {
        let payloads =
            self.payloads_of(tag).into_iter().map(|kind| self.simple(kind, depth).expr).collect();
        Term::new(Expr::Tag(tag_name(tag), payloads), Flow::adding(TagSet::of(tag)))
    }

    pub(super) fn call(&mut self, handler: &Handler, subject: Term) -> Term {
        self.call_with(handler, subject, self.frame.fuel.clone())
    }

    fn call_with(&mut self, handler: &Handler, subject: Term, fuel: Expr) -> Term {
        let (mut arguments, mut flow) = (vec![subject.expr], subject.flow);
        if handler.has_second {
            let second = self.simple(Kind::Row, 1);
            arguments.push(second.expr);
            flow = flow.join(second.flow);
        }
        arguments.push(fuel);
        self.frame.accepts = self.frame.accepts & (handler.accepts | !flow.passed);
        self.frame.named = self.frame.named | flow.passed & !handler.flow.passed & handler.accepts;
        let call = if !handler.has_second && self.percent(10) {
            let can_repeat = handler.subject == handler.result;
            arguments.insert(0, Expr::name(&handler.name));
            Expr::call(if can_repeat && self.percent(40) { "twice" } else { "once" }, arguments)
        } else {
            Expr::call(&handler.name, arguments)
        };
        Term::new(call, flow.through(handler.flow))
    }
}
