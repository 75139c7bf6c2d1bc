//! Lowers the expressions that evaluate no others: names, literals and function values.

use std::rc::Rc;

use smallvec::SmallVec;
use whittle_base::Name;
use whittle_canonicalize::{BinderId, DefinitionId, Expr, ExprId, ImportId};
use whittle_ir::layout::LayoutId;
use whittle_ir::{FunctionId, Managed, Operation, Terminator, Value, Values};
use whittle_solve::TypeId;

use super::lowerer::Lowerer;
use crate::abilities::Choice;
use crate::ground::{Ground, Head};
use crate::input::UnitId;
use crate::locals::Local;
use crate::parts::Parts;
use crate::primitive;
use crate::problem::ProblemKind;
use crate::top_level::Referent;
use crate::work::{Capture, Environment, Item};

/// How many scopes are copied for the cost of lowering an expression.
const SCOPES_PER_EXPRESSION: usize = 8;

impl<'a> Lowerer<'_, 'a> {
    /// Notes what a group of functions captures, which is the same in every specialisation.
    pub(super) fn define_functions(&mut self, functions: &[(BinderId, DefinitionId)]) {
        if functions.first().is_none_or(|&(binder, _)| self.local(binder).is_some()) {
            return;
        }
        let value = |&(_, definition): &(_, DefinitionId)| self.body.definitions[definition].value;
        let lambdas: Vec<ExprId> = functions.iter().map(value).collect();
        let (captures, depth) = (self.captures(&lambdas), self.scopes.len());
        for &(binder, definition) in functions {
            let local = Local::Function { definition, depth, captures: Rc::clone(&captures) };
            self.parts.locals.insert(self.unit, binder, local);
        }
    }

    pub(super) fn local(&self, binder: BinderId) -> Option<Local> {
        self.parts.locals.get(self.unit, binder).cloned()
    }

    /// A use of a name, of this module or another.
    pub(super) fn reference(&mut self, expr: ExprId) -> Value {
        if let Expr::Variable(binder) = self.body.exprs[expr] {
            let node = self.solved.exprs[expr];
            return match self.refined_use(binder, self.module.spans.expr(expr)) {
                Some(held) => self.convert_and_describe(&held, node),
                None => self.variable(binder, node),
            };
        }
        let ground = self.ground(expr);
        match self.parts.top_level.referent_of(self.unit, expr) {
            Some(referent) => self.top_level(referent, self.arguments_of(expr), ground),
            None => self.unsupported(expr, "a name that its module does not expose"),
        }
    }

    /// The arguments of the import that a name comes through, if it has any.
    pub(super) fn arguments_of(&self, name: ExprId) -> Option<BinderId> {
        let Expr::External(external) = self.body.exprs[name] else { return None };
        self.module.arguments_of(external)
    }

    /// The value of one of this module's names, at a type that it may be used at.
    pub(super) fn variable(&mut self, binder: BinderId, node: TypeId) -> Value {
        if let Some(held) = self.refined_use(binder, self.module.spans.binder(binder)) {
            let ground = self.ground_type(node);
            return self.convert(&held, ground);
        }
        if let Some(&value) = self.values.get(&binder) {
            return value;
        }
        let ground = self.ground_type(node);
        match (self.local(binder), self.parts.top_level.referent(self.unit, binder)) {
            (Some(Local::Literal(written)), _) => {
                let (mut literal, mut ground) = (written, ground);
                while let Expr::Wrap { value, .. } = self.body.exprs[literal]
                    && let Some(wrapped) = self.parts.typing.wrapped(ground)
                {
                    (literal, ground) = (value, wrapped);
                }
                self.literal(self.unit, literal, ground)
            }
            (Some(Local::Function { definition, depth, captures }), _) => {
                let function = self.lifted(definition, depth, &captures, ground);
                self.close(function, &captures)
            }
            (None, Some(referent)) => self.top_level(referent, None, ground),
            // The pattern that binds the name matches no value of its type.
            (None, None) => self.emitter().unreachable(ground),
        }
    }

    /// The value of a top-level name, which may come through an import with `arguments`.
    fn top_level(
        &mut self,
        referent: Referent<'a>,
        arguments: Option<BinderId>,
        ground: Ground,
    ) -> Value {
        match referent {
            Referent::Function(unit, definition) => {
                let home = self.home(unit, definition, arguments);
                let item = Item::Definition { outer: home.outer, definition, ground };
                let function = Managed::Closure(self.request_at(item, home));
                self.emitter().emit(function, home.passed.as_slice(), ground)
            }
            Referent::Global(unit, definition) => {
                let home = self.home(unit, definition, arguments);
                let item = Item::Definition { outer: home.outer, definition, ground };
                self.computed(item, home, ground)
            }
            Referent::Part(unit, definition, binder) => {
                let home = self.home(unit, definition, arguments);
                let item = Item::Part { outer: home.outer, definition, binder, ground };
                self.computed(item, home, ground)
            }
            Referent::Literal(unit, literal) => self.literal(unit, literal, ground),
            Referent::Member(member) => match self.choose(member, ground) {
                Choice::Made(implementation) => self.top_level(implementation, None, ground),
                Choice::Undecided(member) => self.undecided(member, ground),
                Choice::Lacking(member) => self.lacking(member, ground),
            },
            Referent::Primitive(primitive)
                if self.parts.typing.grounds.head(ground) == Head::Function =>
            {
                let function = self.parts.work.request(Item::Primitive(primitive, ground));
                self.close(function, &[])
            }
            Referent::Primitive(constant) => {
                primitive::call(&mut self.deriver(), constant, ground, &[])
            }
        }
    }

    /// A number, a string, a bare tag or a missing definition that is written in any module.
    pub(super) fn literal(&mut self, unit: UnitId, expr: ExprId, ground: Ground) -> Value {
        let module = self.parts.units[unit].module;
        let literal = module.body.exprs[expr];
        if let Expr::Number(number) = literal {
            let site = self.parts.units.site(unit, module.spans.expr(expr));
            let target = self.parts.typing.number(ground);
            let bits = self.parts.problems.check_range(site, module.body.numbers[number], target);
            self.emitter().emit(Operation::Number(bits), &[], ground)
        } else if let Expr::Text(text) = literal {
            self.builder.text(&module.body.texts[text])
        } else if let Expr::Tag { name, .. } = literal {
            self.tag(unit, name, &[], ground)
        } else if let Expr::Undefined(binder) = literal {
            if self.parts.typing.grounds.head(ground) != Head::Function {
                return self.crash_undefined(unit, binder, ground);
            }
            let function = self.parts.work.request(Item::Undefined(unit, binder, ground));
            self.close(function, &[])
        } else {
            unreachable!("nothing else is copied to its uses")
        }
    }

    /// Ends the program for want of a definition, where a value of the type `ground` is needed.
    pub(super) fn crash_undefined(
        &mut self,
        unit: UnitId,
        binder: BinderId,
        ground: Ground,
    ) -> Value {
        let unit = &self.parts.units[unit];
        let name = unit.module.binder_name(binder);
        let dot = if unit.name.is_empty() { "" } else { "." };
        let message = match unit.module.hosted.contains(&binder) {
            true => {
                format!("`{}{dot}{name}` is a hosted function, and no host supplies it", unit.name)
            }
            false => format!("`{name}` has an annotation, but no definition"),
        };
        let message = self.builder.text(&message);
        self.builder.end(Terminator::Crash(message));
        self.emitter().unreachable(ground)
    }

    pub(super) fn tag(
        &mut self,
        unit: UnitId,
        name: Name,
        payloads: &[Value],
        ground: Ground,
    ) -> Value {
        let name = self.parts.typing.name(unit, name);
        if self.parts.typing.grounds.head(ground) == Head::Function {
            let constructor = self.parts.work.request(Item::Constructor(name, ground));
            return self.close(constructor, &[]);
        }
        self.emitter().tag(ground, name, payloads)
    }

    /// The contents of an embedded file.
    pub(super) fn ingested(&mut self, expr: ExprId, import: ImportId) -> Value {
        let files = &self.parts.units[self.unit].files;
        let Some(&(_, bytes)) = files.iter().find(|&&(file, _)| file == import) else {
            return self.unsupported(expr, "an embedded file whose contents were not given");
        };
        let ground = self.ground(expr);
        let layout = self.emitter().layout(ground);
        if !layout.is_like(LayoutId::STR) {
            return self.unsupported(expr, "embedding a file as anything but `Str` or `List U8`");
        }
        if self.parts.typing.grounds.head(ground) == Head::Str
            && let Err(error) = std::str::from_utf8(bytes)
        {
            let kind = ProblemKind::EmbeddedText { offset: error.valid_up_to() };
            self.report(self.module.spans.expr(expr), kind);
        }
        self.builder.emit(Managed::Bytes(bytes.into()), &[], layout)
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
        self.parts.budget.spend(captures.len() + depth / SCOPES_PER_EXPRESSION);
        self.parts.work.request_within(item, || {
            let capture = |&binder| Capture {
                binder,
                layout: self.builder.layout(self.values[&binder]),
                held: self.held.get(&binder).copied(),
            };
            Environment {
                name: Some(Rc::clone(&self.name)),
                scopes: SmallVec::from_slice(&self.scopes[..depth]),
                captures: captures.iter().map(capture).collect(),
            }
        })
    }

    /// The value of a function, with what it captures from here.
    fn close(&mut self, function: FunctionId, captures: &[BinderId]) -> Value {
        let captured: Values = self.captured(captures).collect();
        self.builder.emit(Managed::Closure(function), &captured, LayoutId::FUNCTION)
    }

    pub(super) fn captured(&self, captures: &[BinderId]) -> impl Iterator<Item = Value> {
        captures.iter().map(|binder| self.values[binder])
    }

    /// The names in scope whose values some lambdas need.
    fn captures(&mut self, lambdas: &[ExprId]) -> Rc<[BinderId]> {
        if self.values.is_empty() {
            return Rc::default();
        }
        let Parts { locals, typing, top_level, budget, .. } = self.parts;
        let captures = locals.captures(typing, top_level, self.unit, lambdas, |name| {
            self.values.contains_key(&name)
        });
        budget.spend(captures.len());
        captures
    }
}
