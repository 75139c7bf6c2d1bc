//! The functions that follow from the structure of a type: equality, hashing and showing.
//!
//! ```text
//! fn equal(a: [Cons Str Chain, Nil] as Chain, b)
//!     if discriminant a != discriminant b: return false
//!     Nil:  return true
//!     Cons: if !equal_bytes(a.0, b.0): return false; return equal(a.1, b.1)
//! ```
//!
//! Numbers, strings and packed unions are dealt with where they are met. Any other type gets a
//! function that handles one level and calls those of its parts, so the code is as large as the
//! type's graph. A part that leads back to the type comes last, which makes its call a tail call,
//! and a linked list of any length takes no stack. An opaque type of the library may name a
//! function of its own instead.

mod equal;
mod hash;
mod show;

use whittle_canonicalize::{Ability, BinderId, TypeDeclaration};

pub(crate) use self::show::Style;
use crate::context::Context;
use crate::emit::Emitter;
use crate::ground::{Ground, Head};
use crate::ir::{Binary, Builder, Function, Managed, Operation, Value, Values};
use crate::layout::LayoutId;
use crate::specialise::{Item, Target};
use crate::typing::UnitId;

/// A function that every type has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Derived {
    /// `a, a -> Bool`.
    Equal,
    /// `U64, a -> U64`, which mixes a value into a state.
    Hash,
    /// `Str, a -> Str`, which adds a value to some text.
    Show(Style),
}

impl Derived {
    fn result(self) -> LayoutId {
        match self {
            Self::Equal => LayoutId::BOOL,
            Self::Hash => LayoutId::U64,
            Self::Show(_) => LayoutId::STR,
        }
    }
}

/// One field of a record, or one payload of a variant.
#[derive(Clone, Copy)]
struct Member {
    variant: Option<u32>,
    index: usize,
    ground: Ground,
}

impl<'a> Context<'a> {
    pub(crate) fn derive(&mut self, derived: Derived, ground: Ground) -> Function {
        let layout = self.layout(ground);
        self.spend(self.grounds().children(ground).len());
        let (name, first) = match derived {
            Derived::Equal => ("equal", layout),
            Derived::Hash => ("hash", LayoutId::U64),
            Derived::Show(_) => ("show", LayoutId::STR),
        };
        let mut builder = Builder::new(name, &[first, layout], derived.result());
        let emitter = &mut Emitter { context: self, builder: &mut builder };
        let parameters = emitter.parameters();
        match derived {
            Derived::Equal => emitter.define_equal(parameters[0], parameters[1], ground),
            Derived::Hash => emitter.define_hash(parameters[0], parameters[1], ground),
            Derived::Show(style) => {
                emitter.define_show(style, parameters[0], parameters[1], ground)
            }
        }
        builder.finish()
    }

    /// The declaration of a type, if it is opaque.
    fn declaration(&self, ground: Ground) -> Option<(UnitId, &'a TypeDeclaration)> {
        let Head::Opaque(module, declaration) = self.grounds().head(ground) else { return None };
        let unit = self.typing.unit(module);
        Some((unit, &self.units[unit].module.types.declarations[declaration]))
    }

    /// The function that an opaque type names for an ability.
    fn custom(&self, ground: Ground, ability: Ability) -> Option<(UnitId, BinderId)> {
        let (unit, declaration) = self.declaration(ground)?;
        let custom = &declaration.opaque.as_ref()?.custom;
        custom.iter().find(|&&(named, _)| named == ability).map(|&(_, function)| (unit, function))
    }

    /// The first type inside that is not opaque, or that has its own function for an ability.
    fn implementor(&mut self, mut ground: Ground, ability: Ability) -> Ground {
        while self.custom(ground, ability).is_none()
            && let Some(wrapped) = self.typing.wrapped(ground)
        {
            ground = wrapped;
        }
        ground
    }

    /// Whether two values of a type are equal exactly if their bytes are, and take some.
    fn is_plain(&mut self, ground: Ground) -> bool {
        let number = self.layout(ground).as_number();
        number.is_some_and(|number| !number.is_float()) || self.packed_integer(ground).is_some()
    }

    /// Whether a type has no two values to tell apart.
    fn is_trivial(&mut self, ground: Ground) -> bool {
        let layout = self.layout(ground);
        self.program.layouts[layout].size == 0 || layout == LayoutId::FUNCTION
    }

    /// The fields of a record or tuple.
    fn fields(&self, record: Ground) -> Vec<Member> {
        let fields = self.grounds().children(record).iter().enumerate();
        fields.map(|(index, &ground)| Member { variant: None, index, ground }).collect()
    }

    /// For each variant of a union, the position of its tag and its payloads.
    fn payloads(&mut self, union: Ground) -> Vec<(usize, Vec<Member>)> {
        let tags = self.represent(union).tags.clone();
        let payloads = |(variant, &position): (u32, &usize)| {
            let member = |(index, &ground)| Member { variant: Some(variant), index, ground };
            let payloads = self.grounds().members(union, position);
            (position, payloads.iter().enumerate().map(member).collect())
        };
        (0..).zip(&tags).map(payloads).collect()
    }

    /// The members that are worth a look, with those that may lead back to their holder last.
    fn in_tail_order(&mut self, mut members: Vec<Member>) -> Vec<Member> {
        members.retain(|member| !self.is_trivial(member.ground));
        members.sort_by_key(|member| self.representations[&member.ground].on_cycle);
        members
    }
}

impl Emitter<'_, '_> {
    fn member(&mut self, holder: Value, member: Member) -> Value {
        match member.variant {
            Some(variant) => self.payload(holder, variant, member.index, member.ground),
            None => self.emit(Operation::Field(member.index as u32), &[holder], member.ground),
        }
    }

    /// The type and the value of what a box holds.
    fn unbox(&mut self, value: Value, ground: Ground) -> (Value, Ground) {
        let content = self.grounds().children(ground)[0];
        (self.emit(Managed::Unbox, &[value], content), content)
    }

    /// A call of the derived function for a type.
    fn call_derived(&mut self, derived: Derived, ground: Ground, arguments: [Value; 2]) -> Value {
        let function = self.context.request(Item::Derived(derived, ground));
        self.builder.call(function, &arguments, derived.result())
    }

    /// A call of a top-level function at the type with these parameters and this result.
    fn call_named(
        &mut self,
        (unit, name): (UnitId, BinderId),
        signature: &[Ground],
        arguments: &[Value],
    ) -> Value {
        let ground = self.context.typing.grounds.intern(Head::Function, signature);
        let (_, result) = self.grounds().signature(ground);
        match self.context.target(unit, name) {
            Some(Target::Function(unit, definition)) => {
                let result = self.context.layout(result);
                let function = self.context.request_definition(unit, definition, ground);
                self.builder.call(function, arguments, result)
            }
            Some(Target::Primitive(primitive)) => self.primitive(primitive, ground, arguments),
            _ => unreachable!("the library implements its abilities with functions"),
        }
    }

    /// Ends the current block with a switch on a union, and lowers each variant that has members
    /// with `variant`. The others share a block, which is current afterwards.
    fn for_each_variant(
        &mut self,
        value: Value,
        union: Ground,
        mut variant: impl FnMut(&mut Self, Vec<Member>),
    ) {
        let (start, others) = (self.builder.current(), self.builder.block(&[]));
        let (mut cases, variants) = (Vec::new(), self.context.payloads(union));
        let count = variants.len();
        for (number, (_, members)) in (0..).zip(variants) {
            let members = self.context.in_tail_order(members);
            if !members.is_empty() {
                let block = self.builder.block(&[]);
                cases.push((number, block));
                self.builder.enter(block);
                variant(self, members);
            }
        }
        self.builder.enter(start);
        let default = (cases.len() < count).then_some(others);
        self.builder.switch(value, cases, default);
        self.builder.enter(others);
    }

    /// Runs `body` for each index below `length`, with the state that the turn before gave.
    fn for_each_index(
        &mut self,
        length: Value,
        state: &[Value],
        body: impl FnOnce(&mut Self, Value, &[Value]) -> Values,
    ) -> Values {
        let layouts: Vec<_> = state.iter().map(|&value| self.builder.layout(value)).collect();
        let head = self.builder.block(&layouts);
        let turn = self.builder.block(&[]);
        let done = self.builder.block(&[]);
        let carried: Values = self.builder.parameters(head).into();
        let (index, zero) = (self.builder.add_parameter(head, LayoutId::U64), self.builder.word(0));
        self.builder.jump(head, &[state, &[zero]].concat());

        self.builder.enter(head);
        let more = self.builder.binary(Binary::Less, index, length);
        self.builder.branch(more, turn, done);

        self.builder.enter(turn);
        let mut next = body(self, index, &carried);
        let one = self.builder.word(1);
        next.push(self.builder.binary(Binary::AddWrapping, index, one));
        self.builder.jump(head, &next);

        self.builder.enter(done);
        carried
    }
}
