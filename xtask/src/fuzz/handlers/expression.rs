//! The bodies of handlers, apart from `when`.

use super::tags::{Flow, Kind, Tag, TagSet, tag_name};
use super::{Generator, Handler};
use crate::fuzz::syntax::{Definition, Expr, Operator, Product};

/// An expression, and the tags that it may hold.
pub(super) type Flowing = (Expr, Flow);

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
    pub(super) fn block(&mut self, kind: Kind, depth: u32) -> Flowing {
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
                (Expr::If([condition, yes.0, no.0].into()), yes.1.join(no.1))
            }
            58..66 => self.value_then(kind, inner),
            66..76 => self.function_then(kind, inner),
            76..84 => self.recurse(kind, inner),
            84..86 => {
                let (condition, early) = (self.condition(), self.simple(self.frame.result, 1));
                self.frame.escapes = self.frame.escapes.join(early.1);
                let (rest, flow) = self.block(kind, inner);
                (Expr::If([condition, Expr::Return(early.0.into()), rest].into()), flow)
            }
            _ => self.simple(kind, 2),
        }
    }

    /// Defines a variable, and goes on with a block that can see it.
    fn bind_then(&mut self, (value, flow): Flowing, own: Kind, kind: Kind, depth: u32) -> Flowing {
        let annotation = (own == Kind::Row && self.percent(15)).then(|| self.annotate_value(flow));
        self.scoped(|this| {
            let name = this.declare(own, flow);
            let (rest, flow) = this.block(kind, depth);
            (Expr::Let(Definition { name, annotation, value }.into(), rest.into()), flow)
        })
    }

    fn value_then(&mut self, kind: Kind, depth: u32) -> Flowing {
        let value = self.block(Kind::Row, depth);
        self.bind_then(value, Kind::Row, kind, depth)
    }

    fn try_then(&mut self, kind: Kind, depth: u32) -> Flowing {
        let (result, flow) = self.simple(Kind::Result, 2);
        self.frame.escapes = self.frame.escapes.join(flow);
        self.bind_then((Expr::Try(result.into()), Flow::INNER), self.success, kind, depth - 1)
    }

    fn function_then(&mut self, kind: Kind, depth: u32) -> Flowing {
        self.scoped(|this| {
            let mut handler = this.plan('g');
            if this.percent(70) {
                handler.result = kind;
            }
            // A local function has fuel of its own, which says nothing of the calls around it.
            let unfinished = std::mem::take(&mut this.unfinished);
            let definition = this.define(handler, depth.max(1));
            this.unfinished = unfinished;
            let (rest, flow) = match this.handlers.last().cloned() {
                Some(local) if local.result == kind && this.percent(60) => {
                    let subject = this.simple(local.subject, 2);
                    this.call(&local, subject)
                }
                _ => this.block(kind, depth),
            };
            (Expr::Let(definition.into(), rest.into()), flow)
        })
    }

    /// Calls a function that is not finished, if there is fuel left.
    fn recurse(&mut self, kind: Kind, depth: u32) -> Flowing {
        let (base, base_flow) = self.block(kind, depth);
        let suitable: Vec<_> =
            self.unfinished.iter().filter(|it| it.result == kind).cloned().collect();
        let Some(handler) = self.random.choice(suitable) else { return (base, base_flow) };
        let subject = self.simple(handler.subject, 2);
        let fuel = self.frame.fuel.clone();
        let less = fuel.clone().operate(Operator::Subtract, Expr::Number(1, ""));
        let (again, flow) = self.call_with(&handler, subject, less);
        let has_fuel = fuel.operate(Operator::Greater, Expr::Number(0, ""));
        (Expr::If([has_fuel, again, base].into()), flow.join(base_flow))
    }

    pub(super) fn condition(&mut self) -> Expr {
        match self.random.u8(..10) {
            0 => self.simple(Kind::Row, 1).0.operate(Operator::Equal, self.simple(Kind::Row, 1).0),
            1..4 => self.simple(Kind::Small, 1).0.operate(Operator::Greater, Expr::Number(10, "")),
            _ => self
                .frame
                .fuel
                .clone()
                .operate(Operator::Equal, Expr::Number(self.random.u64(..2), "")),
        }
    }

    /// Something to match on.
    fn subject(&mut self) -> (Flowing, Kind) {
        let has = |kind| self.variables.iter().any(|variable| variable.kind == kind);
        let mut kinds = vec![Kind::Row, Kind::Row, Kind::Row, Kind::Row, Kind::Row, Kind::Pair];
        kinds.extend(
            [Kind::Rows, Kind::Record, Kind::Pair, Kind::Result].into_iter().filter(|&it| has(it)),
        );
        if self.handlers.iter().any(|handler| handler.result == Kind::Result) {
            kinds.extend([Kind::Result; 2]);
        }
        let kind = kinds[self.random.usize(..kinds.len())];
        let variable = if self.percent(50) { self.variable(kind) } else { None };
        (variable.unwrap_or_else(|| self.simple(kind, 2)), kind)
    }

    fn variable(&mut self, kind: Kind) -> Option<Flowing> {
        let suitable: Vec<_> =
            self.variables.iter().filter(|it| it.kind == kind).cloned().collect();
        let variable = &suitable[self.recent(suitable.len())?];
        Some((Expr::name(&variable.name), variable.flow))
    }

    /// An expression that fits on a line.
    pub(super) fn simple(&mut self, kind: Kind, depth: u32) -> Flowing {
        if depth > 0
            && !self.variables.is_empty()
            && self.percent(if kind == Kind::Result { 45 } else { 25 })
            && let Some(handler) = self.handler(|handler| handler.result == kind)
        {
            let subject = self.simple(handler.subject, depth - 1);
            return self.call(&handler, subject);
        }
        let variable = if self.percent(70) { self.variable(kind) } else { None };
        match (kind, variable) {
            (Kind::Small | Kind::Large, Some((number, _))) if self.percent(60) => {
                (number.operate(Operator::Add, Expr::Number(1, "")), Flow::NONE)
            }
            (Kind::Text, Some((text, _))) if self.percent(60) => {
                (Expr::counted_text(text), Flow::NONE)
            }
            (_, Some(variable)) => variable,
            (_, None) => self.build(kind, depth),
        }
    }

    fn build(&mut self, kind: Kind, depth: u32) -> Flowing {
        let inner = depth.saturating_sub(1);
        let plain = |expr| (expr, Flow::NONE);
        match kind {
            Kind::Row => {
                let tag = self.tag_among(if depth > 1 || depth == 1 && self.slips > 0 {
                    TagSet::NAMED
                } else {
                    TagSet::LEAVES
                });
                self.construct(tag, inner)
            }
            Kind::Result if self.percent(35) => {
                plain(Expr::Tag("Ok".to_owned(), vec![self.simple(self.success, inner).0]))
            }
            Kind::Result => {
                let (error, flow) = self.simple(Kind::Row, depth);
                (Expr::Tag("Err".to_owned(), vec![error]), flow)
            }
            Kind::Small => plain(Expr::Number(self.random.u64(..20), "u8")),
            Kind::Large => plain(Expr::Number(self.random.u64(1 << 40..1 << 41), "u64")),
            Kind::Text => {
                plain(Expr::counted_text(Expr::Text(self.random.lowercase().to_string())))
            }
            Kind::Texts => plain(Expr::List(vec![self.simple(Kind::Text, inner).0])),
            Kind::Rows => {
                let count = self.random.usize(..3);
                plain(Expr::List((0..count).map(|_| self.simple(Kind::Row, inner).0).collect()))
            }
            Kind::Pair | Kind::Record => {
                let (product, second) = if kind == Kind::Pair {
                    (Product::Tuple, Kind::Row)
                } else {
                    (Product::Record, Kind::Text)
                };
                let (first, second) = (self.simple(Kind::Row, inner), self.simple(second, inner));
                (Expr::Product(product, vec![first.0, second.0]), first.1.join(second.1))
            }
        }
    }

    pub(super) fn construct(&mut self, tag: Tag, depth: u32) -> Flowing {
        let payloads =
            self.payloads_of(tag).into_iter().map(|kind| self.simple(kind, depth).0).collect();
        (Expr::Tag(tag_name(tag), payloads), Flow::adding(TagSet::of(tag)))
    }

    pub(super) fn call(&mut self, handler: &Handler, subject: Flowing) -> Flowing {
        self.call_with(handler, subject, self.frame.fuel.clone())
    }

    fn call_with(
        &mut self,
        handler: &Handler,
        (subject, mut flow): Flowing,
        fuel: Expr,
    ) -> Flowing {
        let mut arguments = vec![subject];
        if handler.has_second {
            let second = self.simple(Kind::Row, 1);
            arguments.push(second.0);
            flow = flow.join(second.1);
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
        (call, flow.through(handler.flow))
    }
}
