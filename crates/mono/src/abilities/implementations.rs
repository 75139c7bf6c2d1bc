//! Finds the implementation of a member for a ground type.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;
use whittle_canonicalize::{Ability, BinderId, Body, DefinitionId, Expr, FieldValue};

use super::structure::Structure;
use crate::ground::{Ground, GroundList, Head};
use crate::input::{Unit, UnitId};
use crate::top_level::{Member, Referent, TopLevel};
use crate::typing::Typing;

/// The definition that lists the derived implementations of a module's ability.
const DERIVED: &str = "derived";
/// Its field for the function that takes a custom implementation to the library's own hasher or
/// formatter.
const BUILT_IN: &str = "built_in";

/// What a use of a member comes down to.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'a> {
    /// Anything but another member.
    Made(Referent<'a>),
    /// Nothing has decided the implementer of this member.
    Undecided(Member),
    /// The implementer lacks the ability of this member.
    Lacking(Member),
}

/// What has been found out about the implementations of a program.
#[derive(Default)]
pub(crate) struct Implementations<'a> {
    choices: FxHashMap<(Member, Ground), Choice<'a>>,
    /// Whether a type or any of its parts has a custom implementation.
    customised: FxHashMap<(Ground, Ability), bool>,
}

impl<'a> Implementations<'a> {
    /// What a member is at a type.
    pub(crate) fn choose(
        &mut self,
        typing: &mut Typing<'a>,
        top_level: &mut TopLevel<'a>,
        member: Member,
        ground: Ground,
    ) -> Choice<'a> {
        if let Some(&known) = self.choices.get(&(member, ground)) {
            return known;
        }
        let implementer = implementer(typing, member, ground);
        let is_undecided = typing.grounds.is_empty_union(implementer)
            || matches!(typing.grounds.head(implementer), Head::Defaults { .. });
        let structure = member.derivable.map(|ability| Structure::of(typing, implementer, ability));
        let name = match structure {
            Some(Structure::Custom(unit, name)) => Some((unit, name)),
            Some(structure) => {
                structure.field().and_then(|field| derived(typing, top_level, member.unit, &field))
            }
            None => custom(typing, member, implementer),
        };
        let choice = match name.and_then(|(unit, binder)| top_level.referent(unit, binder)) {
            // A derived implementation may be a member of a formatter, which is never derived.
            Some(Referent::Member(next)) => self.choose(typing, top_level, next, ground),
            Some(referent) => Choice::Made(referent),
            None if is_undecided => Choice::Undecided(member),
            None => Choice::Lacking(member),
        };
        self.choices.insert((member, ground), choice);
        choice
    }

    /// Whether a custom implementation has a say in some value of a type that is not recursive.
    pub(crate) fn is_customised(
        &mut self,
        typing: &mut Typing<'a>,
        ground: Ground,
        ability: Ability,
    ) -> bool {
        if let Some(&known) = self.customised.get(&(ground, ability)) {
            return known;
        }
        let parts: GroundList = match Structure::of(typing, ground, ability) {
            Structure::Custom(..) => return true,
            Structure::Undecided
            | Structure::Number(_)
            | Structure::Bool
            | Structure::Str
            | Structure::Function => return false,
            Structure::List(part)
            | Structure::Box(part)
            | Structure::Wrapper(part)
            | Structure::Hidden(part) => GroundList::from_slice(&[part]),
            Structure::Record | Structure::Tuple | Structure::Union => {
                typing.grounds.children(ground).into()
            }
        };
        // A tag that cannot be built may still hold a recursive type.
        self.customised.insert((ground, ability), false);
        let ask = |part| self.is_customised(typing, part, ability);
        let answer = ensure_stack(|| parts.into_iter().any(ask));
        self.customised.insert((ground, ability), answer);
        answer
    }

    /// The library's function that runs any implementation of `Hash` or `Inspect` on the hasher of
    /// `Dict` or the formatter of `Inspect.to_str`.
    pub(crate) fn built_in(
        typing: &Typing<'a>,
        top_level: &TopLevel<'a>,
        ability: Ability,
    ) -> Option<(UnitId, BinderId)> {
        let declares = |unit: &Unit<'_>| {
            unit.module.types.abilities.values().any(|declared| declared.builtin == Some(ability))
        };
        derived(typing, top_level, typing.units.iter().position(declares)?, BUILT_IN)
    }
}

/// The type that a member's implementer stands for when the member has the type `ground`.
fn implementer(typing: &mut Typing<'_>, member: Member, ground: Ground) -> Ground {
    let (solved, outer) = (typing.units[member.unit].solved, typing.module_scope(member.unit));
    let scope = typing.instantiate(outer, member.definition, solved.binders[member.binder], ground);
    typing.ground(scope, solved.members[&member.binder])
}

/// The name that an opaque type gives for a member.
fn custom(typing: &Typing<'_>, member: Member, opaque: Ground) -> Option<(UnitId, BinderId)> {
    let Head::Opaque(module, declaration) = typing.grounds.head(opaque) else { return None };
    let (unit, home) = (typing.units.id(module), typing.units[member.unit].solved.module);
    let implementations = &typing.units[unit].solved.opaques[&declaration].implementations;
    Some((unit, *implementations.get(&(home, member.binder))?))
}

/// The name in a field of a module's `derived = |{}| { ... }`.
fn derived(
    typing: &Typing<'_>,
    top_level: &TopLevel<'_>,
    unit: UnitId,
    field: &str,
) -> Option<(UnitId, BinderId)> {
    let module = typing.units[unit].module;
    let (_, table) = top_level.named(unit, DERIVED)?;
    let name = module.names.get(field)?;
    let value = fields_of(&module.body, table)?.iter().find(|field| field.name == name)?.value;
    let Expr::Variable(binder) = module.body.exprs[value] else { return None };
    Some((unit, binder))
}

fn fields_of(body: &Body, table: DefinitionId) -> Option<&[FieldValue]> {
    let Expr::Lambda { body: result, .. } = body.exprs[body.definitions[table].value] else {
        return None;
    };
    let Expr::Record(fields) = body.exprs[result] else { return None };
    Some(&body.fields[fields])
}
