//! What the derived functions have in common: walking the members of a value.

use whittle_canonicalize::{Ability, BinderId, TypeDeclaration};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Operation, Terminator, Value, Values};

use crate::emit::Emitter;
use crate::ground::{Ground, Grounds, Head};
use crate::input::UnitId;
use crate::top_level::{Referent, TopLevel};
use crate::work::{Derived, Item, WorkList};

/// An emitter that can ask for further functions.
pub(crate) struct Deriver<'d, 'a> {
    pub(crate) emitter: Emitter<'d, 'a>,
    pub(crate) top_level: &'d mut TopLevel<'a>,
    pub(crate) work: &'d mut WorkList<'a>,
}

/// One field of a record, or one payload of a variant.
#[derive(Clone, Copy)]
pub(super) struct Member {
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

    /// The declaration of a type, if it is opaque.
    pub(super) fn declaration(&self, ground: Ground) -> Option<(UnitId, &'a TypeDeclaration)> {
        let Head::Opaque(module, declaration) = self.grounds().head(ground) else { return None };
        let unit = self.emitter.typing.units.id(module);
        Some((unit, &self.emitter.typing.units[unit].module.types.declarations[declaration]))
    }

    /// The function that an opaque type names for an ability.
    pub(super) fn custom(&self, ground: Ground, ability: Ability) -> Option<(UnitId, BinderId)> {
        let (unit, declaration) = self.declaration(ground)?;
        let custom = &declaration.opaque.as_ref()?.custom;
        custom.iter().find(|&&(named, _)| named == ability).map(|&(_, function)| (unit, function))
    }

    /// The first type inside that is not opaque, or that has its own function for an ability.
    pub(super) fn implementor(&mut self, mut ground: Ground, ability: Ability) -> Ground {
        while self.custom(ground, ability).is_none()
            && let Some(wrapped) = self.emitter.typing.wrapped(ground)
        {
            ground = wrapped;
        }
        ground
    }

    /// Whether two values of a type are equal exactly if their bytes are, and take some.
    pub(super) fn is_plain(&mut self, ground: Ground) -> bool {
        let number = self.emitter.layout(ground).as_number();
        number.is_some_and(|number| !number.is_float())
            || self.emitter.packed_integer(ground).is_some()
    }

    /// Whether a type has no two values to tell apart.
    pub(super) fn is_trivial(&mut self, ground: Ground) -> bool {
        let layout = self.emitter.layout(ground);
        self.emitter.representations.layouts()[layout].size == 0 || layout == LayoutId::FUNCTION
    }

    /// The fields of a record or tuple.
    pub(super) fn fields(&self, record: Ground) -> Vec<Member> {
        let fields = self.grounds().children(record).iter().enumerate();
        fields.map(|(index, &ground)| Member { variant: None, index, ground }).collect()
    }

    /// For each variant of a union, the position of its tag and its payloads.
    pub(super) fn payloads(&mut self, union: Ground) -> Vec<(usize, Vec<Member>)> {
        let tags = self.emitter.represent(union).tags.clone();
        let payloads = |(variant, &position): (u32, &usize)| {
            let member = |(index, &ground)| Member { variant: Some(variant), index, ground };
            let payloads = self.grounds().members(union, position);
            (position, payloads.iter().enumerate().map(member).collect())
        };
        (0..).zip(&tags).map(payloads).collect()
    }

    /// The members that are worth a look, with those that may lead back to their holder last.
    pub(super) fn in_tail_order(&mut self, mut members: Vec<Member>) -> Vec<Member> {
        members.retain(|member| !self.is_trivial(member.ground));
        members.sort_by_key(|member| self.emitter.representations[member.ground].on_cycle);
        members
    }

    pub(super) fn member(&mut self, holder: Value, member: Member) -> Value {
        match member.variant {
            Some(variant) => self.emitter.payload(holder, variant, member.index, member.ground),
            None => {
                self.emitter.emit(Operation::Field(member.index as u32), &[holder], member.ground)
            }
        }
    }

    /// The type and the value of what a box holds.
    pub(super) fn unbox(&mut self, value: Value, ground: Ground) -> (Value, Ground) {
        let content = self.grounds().children(ground)[0];
        (self.emitter.emit(Managed::Unbox, &[value], content), content)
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

    /// A call of a top-level function at the type with these parameters and this result.
    pub(super) fn call_named(
        &mut self,
        (unit, name): (UnitId, BinderId),
        signature: &[Ground],
        arguments: &[Value],
    ) -> Value {
        let ground = self.emitter.typing.grounds.intern(Head::Function, signature);
        let (_, result) = self.grounds().signature(ground);
        let function = match self.top_level.referent(unit, name) {
            Some(Referent::Function(unit, definition)) => {
                self.work.request_definition(self.emitter.typing, unit, definition, ground)
            }
            Some(Referent::Primitive(primitive)) => {
                self.work.request(Item::Primitive(primitive, ground))
            }
            Some(Referent::Literal(..) | Referent::Global(..) | Referent::Part(..)) | None => {
                self.emitter.typing.fault("an ability is implemented by what is not a function");
                return self.emitter.unreachable(result);
            }
        };
        let result = self.emitter.layout(result);
        self.emitter.builder.call(function, arguments, result)
    }

    /// Ends the current block with a switch on a union, and lowers each variant that has members
    /// with `variant`. The others share a block, which is current afterwards.
    pub(super) fn for_each_variant(
        &mut self,
        value: Value,
        union: Ground,
        mut variant: impl FnMut(&mut Self, Vec<Member>),
    ) {
        let (start, others) = (self.emitter.builder.current(), self.emitter.builder.block(&[]));
        let (mut cases, variants) = (Vec::new(), self.payloads(union));
        let count = variants.len();
        for (number, (_, members)) in (0..).zip(variants) {
            let members = self.in_tail_order(members);
            if !members.is_empty() {
                let block = self.emitter.builder.block(&[]);
                cases.push((number, block));
                self.emitter.builder.enter(block);
                variant(self, members);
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
