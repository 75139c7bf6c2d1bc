//! What the derived functions have in common: walking the parts of a value.

use whittle_canonicalize::{Ability, BinderId, Expr};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Operation, Terminator, Value, Values};

use crate::abilities::{Implementations, Structure, View};
use crate::emit::Emitter;
use crate::ground::{Ground, Grounds, Head};
use crate::input::UnitId;
use crate::top_level::{Referent, TopLevel};
use crate::work::{Derived, Item, WorkList};

/// An emitter that can ask for further functions.
pub(crate) struct Deriver<'d, 'a> {
    pub(crate) emitter: Emitter<'d, 'a>,
    pub(crate) top_level: &'d mut TopLevel<'a>,
    pub(crate) implementations: &'d mut Implementations<'a>,
    pub(crate) work: &'d mut WorkList<'a>,
}

/// One field of a record, or one payload of a variant.
#[derive(Clone, Copy)]
pub(super) struct Part {
    variant: Option<u32>,
    pub(super) index: usize,
    pub(super) ground: Ground,
}

pub(super) fn result_of(derived: Derived) -> LayoutId {
    match derived {
        Derived::Equal => LayoutId::BOOL,
        Derived::Hash => LayoutId::U64,
        Derived::Show(_) => LayoutId::STR,
    }
}

impl<'a> Deriver<'_, 'a> {
    pub(crate) fn grounds(&self) -> &Grounds {
        self.emitter.grounds()
    }

    /// Records the fault that a type has no derived function of its own, and ends the block.
    pub(super) fn underived(&mut self, ground: Ground) {
        let sketch = self.grounds().sketch(ground);
        self.emitter.typing.fault(format!("the type {sketch} has no derived function"));
        self.emitter.builder.end(Terminator::Unreachable);
    }

    pub(super) fn structure(&mut self, ground: Ground, ability: Ability) -> Structure {
        Structure::of(self.emitter.typing, ground, ability)
    }

    pub(super) fn view(&mut self, ground: Ground) -> Option<View<'a>> {
        View::of(self.emitter.typing, self.top_level, ground)
    }

    /// What a view gives for a value of its type.
    pub(super) fn contents(&mut self, view: View<'a>, value: Value, ground: Ground) -> Value {
        self.call_named(view.function, &[ground, view.contents], &[value])
    }

    /// The name of a type, if it is opaque.
    pub(super) fn opaque_name(&self, ground: Ground) -> Option<&'a str> {
        let (unit, declaration) = self.emitter.typing.declaration(ground)?;
        Some(self.emitter.typing.units[unit].module.names.text(declaration.name))
    }

    /// Whether no custom implementation has a say in a type, so that its bytes may stand for it.
    pub(super) fn is_structural(&mut self, ground: Ground, ability: Ability) -> bool {
        !self.implementations.is_customised(self.emitter.typing, ground, ability)
    }

    /// The unsigned integer that can stand for the values of a type, if it is a packed union.
    pub(super) fn packed(&mut self, ground: Ground, ability: Ability) -> Option<LayoutId> {
        self.emitter.packed_integer(ground).filter(|_| self.is_structural(ground, ability))
    }

    /// Whether a type has no two values that an ability tells apart.
    pub(super) fn is_trivial(&mut self, ground: Ground, ability: Ability) -> bool {
        let layout = self.emitter.layout(ground);
        let is_empty = self.emitter.representations.layouts()[layout].size == 0;
        (is_empty || layout == LayoutId::FUNCTION) && self.is_structural(ground, ability)
    }

    /// The fields of a record or tuple.
    pub(super) fn fields(&self, record: Ground) -> Vec<Part> {
        let fields = self.grounds().children(record).iter().enumerate();
        fields.map(|(index, &ground)| Part { variant: None, index, ground }).collect()
    }

    /// For each variant of a union, the position of its tag and its payloads.
    pub(super) fn payloads(&mut self, union: Ground) -> Vec<(usize, Vec<Part>)> {
        let tags = self.emitter.represent(union).tags.clone();
        let payloads = |(variant, &position): (u32, &usize)| {
            let part = |(index, &ground)| Part { variant: Some(variant), index, ground };
            let payloads = self.grounds().members(union, position);
            (position, payloads.iter().enumerate().map(part).collect())
        };
        (0..).zip(&tags).map(payloads).collect()
    }

    /// The parts that are worth a look, with those that may lead back to their holder last.
    pub(super) fn in_tail_order(&mut self, mut parts: Vec<Part>, ability: Ability) -> Vec<Part> {
        parts.retain(|part| !self.is_trivial(part.ground, ability));
        parts.sort_by_key(|part| self.emitter.representations[part.ground].on_cycle);
        parts
    }

    pub(super) fn part(&mut self, holder: Value, part: Part) -> Value {
        match part.variant {
            Some(variant) => self.emitter.payload(holder, variant, part.index, part.ground),
            None => self.emitter.emit(Operation::Field(part.index as u32), &[holder], part.ground),
        }
    }

    /// The type and the value of what a box holds.
    pub(super) fn unbox(&mut self, value: Value, ground: Ground) -> (Value, Ground) {
        let content = self.grounds().children(ground)[0];
        (self.emitter.emit(Managed::Unbox, &[value], content), content)
    }

    /// A value of a type, if it is a function that can never be called, or one that gives such a
    /// function. That is all that a member needs to be for a type that has no values.
    pub(crate) fn vacuous(&mut self, ground: Ground) -> Option<Value> {
        let function = self.emitter.represent(ground).structure;
        let mut last = function;
        loop {
            if self.grounds().head(last) != Head::Function {
                return None;
            }
            let (parameters, result) = self.grounds().signature(last);
            if parameters.iter().any(|&parameter| !self.emitter.is_inhabited(parameter)) {
                break;
            }
            last = self.emitter.represent(result).structure;
        }
        let function = self.work.request(Item::Vacuous(function));
        Some(self.emitter.emit(Managed::Closure(function), &[], ground))
    }

    /// A call of the derived function for a type.
    pub(super) fn call_derived(
        &mut self,
        derived: Derived,
        ground: Ground,
        arguments: [Value; 2],
    ) -> Value {
        let function = self.work.request(Item::Derived(derived, ground));
        self.emitter.builder.call(function, &arguments, result_of(derived))
    }

    /// A call of a top-level name at the type with these parameters and this result.
    pub(super) fn call_named(
        &mut self,
        (unit, name): (UnitId, BinderId),
        signature: &[Ground],
        arguments: &[Value],
    ) -> Value {
        let Some(referent) = self.top_level.referent(unit, name) else {
            self.emitter.typing.fault("an implementation is not at the top level");
            return self.emitter.builder.unreachable(LayoutId::NEVER);
        };
        self.call(referent, signature, arguments)
    }

    /// The same for what a name comes down to.
    pub(super) fn call(
        &mut self,
        referent: Referent<'a>,
        signature: &[Ground],
        arguments: &[Value],
    ) -> Value {
        let ground = self.emitter.typing.grounds.intern(Head::Function, signature);
        let result = self.emitter.layout(self.grounds().signature(ground).1);
        let (item, is_value) = match referent {
            Referent::Function(unit, definition) | Referent::Global(unit, definition) => {
                let outer = self.emitter.typing.module_scope(unit);
                let is_value = matches!(referent, Referent::Global(..));
                (Item::Definition { outer, definition, ground }, is_value)
            }
            Referent::Part(unit, definition, binder) => {
                let outer = self.emitter.typing.module_scope(unit);
                (Item::Part { outer, definition, binder, ground }, true)
            }
            Referent::Primitive(primitive) => (Item::Primitive(primitive, ground), false),
            Referent::Literal(unit, written)
                if let Expr::Undefined(name) =
                    self.emitter.typing.units[unit].module.body.exprs[written] =>
            {
                (Item::Undefined(unit, name, ground), false)
            }
            Referent::Literal(..) | Referent::Member(_) => {
                self.emitter.typing.fault("derived code calls what is not a function");
                return self.emitter.builder.unreachable(result);
            }
        };
        let function = self.work.request(item);
        if !is_value {
            return self.emitter.builder.call(function, arguments, result);
        }
        let value = self.emitter.emit(Managed::Global(function), &[], ground);
        self.emitter.builder.call_closure(value, arguments, result)
    }

    /// A state of the library's own hasher or formatter, after the custom implementation of a type.
    pub(super) fn call_custom(
        &mut self,
        ability: Ability,
        state: (Value, Head),
        value: Value,
        ground: Ground,
    ) -> Value {
        let (state, of_state) = (state.0, self.emitter.typing.grounds.leaf(state.1));
        let Some(bridge) = Implementations::built_in(self.emitter.typing, self.top_level, ability)
        else {
            self.emitter.typing.fault(format!("the library's {} is missing", ability.name()));
            return state;
        };
        self.call_named(bridge, &[of_state, ground, of_state], &[state, value])
    }

    /// The value that `case` gives for the variant that a union is, out of `count`.
    pub(super) fn by_variant(
        &mut self,
        union: Value,
        count: usize,
        result: LayoutId,
        mut case: impl FnMut(&mut Self, usize) -> Value,
    ) -> Value {
        let blocks: Vec<_> = (0..count).map(|_| self.emitter.builder.block(&[])).collect();
        let join = self.emitter.builder.block(&[result]);
        self.emitter.builder.switch(union, (0..).zip(blocks.iter().copied()).collect(), None);
        for (variant, block) in blocks.into_iter().enumerate() {
            self.emitter.builder.enter(block);
            let value = case(self, variant);
            self.emitter.builder.jump(join, &[value]);
        }
        self.emitter.builder.enter(join);
        self.emitter.builder.parameters(join)[0]
    }

    /// Ends the current block with a switch on a union, and lowers each variant that has parts
    /// with `variant`. The others share a block, which is current afterwards.
    pub(super) fn for_each_variant(
        &mut self,
        value: Value,
        union: Ground,
        ability: Ability,
        mut variant: impl FnMut(&mut Self, Vec<Part>),
    ) {
        let (start, others) = (self.emitter.builder.current(), self.emitter.builder.block(&[]));
        let (mut cases, variants) = (Vec::new(), self.payloads(union));
        let count = variants.len();
        for (number, (_, parts)) in (0..).zip(variants) {
            let parts = self.in_tail_order(parts, ability);
            if !parts.is_empty() {
                let block = self.emitter.builder.block(&[]);
                cases.push((number, block));
                self.emitter.builder.enter(block);
                variant(self, parts);
            }
        }
        self.emitter.builder.enter(start);
        let default = (cases.len() < count).then_some(others);
        self.emitter.builder.switch(value, cases, default);
        self.emitter.builder.enter(others);
    }

    /// Runs `body` for each index below `length`, with the state that the turn before gave.
    pub(super) fn for_each_index(
        &mut self,
        length: Value,
        state: &[Value],
        body: impl FnOnce(&mut Self, Value, &[Value]) -> Values,
    ) -> Values {
        let layouts: Vec<_> =
            state.iter().map(|&value| self.emitter.builder.layout(value)).collect();
        let head = self.emitter.builder.block(&layouts);
        let turn = self.emitter.builder.block(&[]);
        let done = self.emitter.builder.block(&[]);
        let carried: Values = self.emitter.builder.parameters(head).into();
        let (index, zero) =
            (self.emitter.builder.add_parameter(head, LayoutId::U64), self.emitter.builder.word(0));
        self.emitter.builder.jump(head, &[state, &[zero]].concat());

        self.emitter.builder.enter(head);
        let more = self.emitter.builder.binary(Binary::Less, index, length);
        self.emitter.builder.branch(more, turn, done);

        self.emitter.builder.enter(turn);
        let mut next = body(self, index, &carried);
        let one = self.emitter.builder.word(1);
        next.push(self.emitter.builder.binary(Binary::AddWrapping, index, one));
        self.emitter.builder.jump(head, &next);

        self.emitter.builder.enter(done);
        carried
    }
}
