//! Unification: making two types equal, or saying where they differ.
//!
//! `[A]s` and `[B]t` become one type by `s = [B]u` and `t = [A]u`. Two unions are linked before
//! their payloads are compared, which is what ends the walk on a recursive type. Other nodes are
//! linked afterwards, so that the occurs check still sees both.
//!
//! Invariant: a unification that fails changes nothing.

use smallvec::SmallVec;
use whittle_base::{Slice, ensure_stack};

use super::clash::{ClashKind, Unified};
use super::constrain::Demand;
use super::graph::Store;
use crate::types::{
    ABSENT, EMPTY_UNION, ERROR, Entries, Field, Flag, GROUND, MODULE, Records, Row, RowKind,
    Tuples, Type, TypeId, Unions, Variable, VariableKind,
};

/// The entries of two rows, sorted by who has them.
struct Overlap<Kind: RowKind> {
    extra: Entries<Kind>,
    missing: Entries<Kind>,
    shared: SmallVec<[(Kind::Entry, Kind::Entry); 8]>,
}

impl<Kind: RowKind> Overlap<Kind> {
    fn of(found: &Row<Kind>, expected: &Row<Kind>) -> Self {
        let mut overlap = Self {
            extra: Default::default(),
            missing: Default::default(),
            shared: Default::default(),
        };
        let mut others = expected.entries.iter().copied().peekable();
        for &entry in &found.entries {
            let name = Kind::name(&entry);
            while let Some(other) = others.next_if(|other| Kind::name(other) < name) {
                overlap.missing.push(other);
            }
            match others.next_if(|other| Kind::name(other) == name) {
                Some(other) => overlap.shared.push((entry, other)),
                None => overlap.extra.push(entry),
            }
        }
        overlap.missing.extend(others);
        overlap
    }
}

impl Store {
    /// Makes the type that was `found` equal to the one that is `expected`.
    #[inline]
    pub(crate) fn unify(&mut self, found: TypeId, expected: TypeId) -> Unified {
        if found == expected {
            return Ok(());
        }
        self.transaction(|store| store.unify_types(found, expected))
    }

    /// Binds a flexible variable to a type that it is known to take.
    pub(crate) fn assign(&mut self, variable: TypeId, ty: TypeId) {
        let result = self.unify(variable, ty);
        debug_assert!(result.is_ok(), "a variable refused a type that it must take: {result:?}");
    }

    /// Ends a union at its `tail`, which is a flexible variable or an output.
    pub(crate) fn close(&mut self, tail: TypeId) {
        self.assign(tail, EMPTY_UNION);
    }

    /// Lets a hidden tail gain tags from now on, unless it has been closed or made another.
    pub(crate) fn release(&mut self, tail: TypeId) {
        if let Type::Variable(variable) = self.nodes[tail]
            && variable.is_output()
        {
            self.set(tail, Type::Variable(variable.released()));
        }
    }

    /// Runs `change`, and undoes it if it fails.
    #[inline]
    pub(super) fn transaction(&mut self, change: impl FnOnce(&mut Self) -> Unified) -> Unified {
        let checkpoint = self.checkpoint();
        let result = change(self);
        if result.is_err() {
            self.undo(checkpoint);
        }
        for (left, right) in self.assumed.drain(..) {
            let level = self.types.level(left).max(self.types.level(right));
            if result.is_err() || level != GROUND {
                self.equal.remove(&(left, right));
            }
        }
        result
    }

    /// Runs `change`, and undoes it. Only the nodes that it has added stay.
    pub(crate) fn tentatively<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let checkpoint = self.checkpoint();
        let result = change(self);
        self.undo(checkpoint);
        result
    }

    /// Whether two types could be made equal. It changes neither.
    pub(crate) fn could_unify(&mut self, left: TypeId, right: TypeId) -> bool {
        self.tentatively(|store| store.unify(left, right).is_ok())
    }

    pub(super) fn unify_types(&mut self, found: TypeId, expected: TypeId) -> Unified {
        let (left, right) = (self.real(found), self.real(expected));
        self.spend(1);
        if left == right || self.is_exhausted() {
            return Ok(());
        }
        match (self.nodes[left], self.nodes[right]) {
            (Type::Variable(first), Type::Variable(second)) => {
                self.merge((left, first), (right, second))
            }
            (Type::Variable(variable), _) if variable.is_flexible() => {
                self.bind(left, variable, expected)
            }
            (_, Type::Variable(variable)) if variable.is_flexible() => {
                self.bind(right, variable, found)
            }
            (Type::Error, _) | (_, Type::Error) => Ok(()),
            _ if self.known_equal(left, right) => Ok(()),
            _ => ensure_stack(|| self.unify_structures(left, right)).map_err(|mut clash| {
                // A message should speak of `U8` and of aliases, not of their insides.
                if let ClashKind::Types { found: inner, expected: other } = &mut clash.kind
                    && ((*inner, *other) == (left, right)
                        || matches!(self.nodes[left], Type::Num(_)))
                {
                    (*inner, *other) = (found, expected);
                }
                clash
            }),
        }
    }

    /// Whether two ground types have been found equal. If not, they are assumed so from now on.
    #[inline]
    fn known_equal(&mut self, left: TypeId, right: TypeId) -> bool {
        self.level(left) == GROUND && self.level(right) == GROUND && self.assume_equal(left, right)
    }

    /// Assumes that two nodes which are not to be linked are equal, and says whether that is known.
    fn assume_equal(&mut self, left: TypeId, right: TypeId) -> bool {
        let known = !self.equal.insert((left, right));
        if !known {
            self.assumed.push((left, right));
        }
        known
    }

    fn unify_structures(&mut self, left: TypeId, right: TypeId) -> Unified {
        match (self.nodes[left], self.nodes[right]) {
            (Type::List(found), Type::List(expected))
            | (Type::Box(found), Type::Box(expected))
            | (Type::Num(found), Type::Num(expected))
            | (Type::Integer(found), Type::Integer(expected))
            | (Type::Fraction(found), Type::Fraction(expected)) => {
                self.unify_types(found, expected)?
            }
            (
                Type::Opaque { opaque, arguments },
                Type::Opaque { opaque: other, arguments: more },
            ) if self.opaques[opaque] == self.opaques[other] => {
                self.unify_lists(arguments, more)?;
            }
            (
                Type::Function { parameters, result, effect },
                Type::Function { parameters: others, result: other, effect: allowed },
            ) => {
                let (found, expected) = (parameters.len(), others.len());
                if found != expected {
                    return Err(ClashKind::Parameters { found, expected }.into());
                }
                self.unify_lists(parameters, others)?;
                self.unify_types(result, other)?;
                self.unify_types(effect, allowed).map_err(|_| ClashKind::Effect)?;
            }
            (Type::Record { .. }, Type::Record { .. } | Type::EmptyRecord)
            | (Type::EmptyRecord, Type::Record { .. }) => {
                return self.unify_fields::<Records>(left, right);
            }
            (Type::Tuple { .. }, Type::Tuple { .. }) => {
                return self.unify_fields::<Tuples>(left, right);
            }
            (Type::Union { .. }, Type::Union { .. } | Type::EmptyUnion)
            | (Type::EmptyUnion, Type::Union { .. }) => return self.unify_unions(left, right),
            (Type::Union { .. }, Type::Function { .. }) if self.may_be_function(left) => {
                return self.make_constructor(left, right);
            }
            (Type::Function { .. }, Type::Union { .. }) if self.may_be_function(right) => {
                return self.make_constructor(right, left);
            }
            (Type::Variable(variable), Type::EmptyUnion) if variable.is_output() => {
                self.set(left, Type::Link(right));
                return Ok(());
            }
            (Type::EmptyUnion, Type::Variable(variable)) if variable.is_output() => {
                self.set(right, Type::Link(left));
                return Ok(());
            }
            // The body may close the row of a tuple, even if the annotation names it.
            (Type::Variable(_), Type::EmptyTuple) => {
                self.set(left, Type::Link(right));
                return Ok(());
            }
            (Type::EmptyTuple, Type::Variable(_)) => {
                self.set(right, Type::Link(left));
                return Ok(());
            }
            _ if self.is_bare_row(left, right) || self.is_bare_row(right, left) => return Ok(()),
            _ => return Err(ClashKind::Types { found: left, expected: right }.into()),
        }
        self.link(left, right);
        Ok(())
    }

    /// Whether `row` is nothing but `variable`, the row name of a record or tuple in an annotation.
    fn is_bare_row(&self, row: TypeId, variable: TypeId) -> bool {
        let (record, tuple) = (self.row::<Records>(row), self.row::<Tuples>(row));
        self.has(row, Flag::Bare)
            && record.entries.is_empty()
            && tuple.entries.is_empty()
            && [record.tail, tuple.tail].contains(&variable)
    }

    fn unify_lists(&mut self, found: Slice<TypeId>, expected: Slice<TypeId>) -> Unified {
        (found.indices().zip(expected.indices())).try_for_each(|(found, expected)| {
            self.unify_types(self.lists[found], self.lists[expected])
        })
    }

    /// Makes one node of two equal ones. The older stays, so that annotations keep their spelling.
    fn link(&mut self, left: TypeId, right: TypeId) {
        let (left, right) = (self.real(left), self.real(right));
        let (kept, dropped) = self.by_age(left, right);
        // A row that was linked to one of which it is the rest would have no end.
        if self.level(dropped) != GROUND && !self.is_suffix(dropped, kept) {
            self.set(dropped, Type::Link(kept));
            if self.has(dropped, Flag::Shared) {
                self.set_flag(kept, Flag::Shared, true);
            }
        }
    }

    #[inline]
    fn by_age(&self, left: TypeId, right: TypeId) -> (TypeId, TypeId) {
        let age = |id: TypeId| (self.level(id), id);
        if age(left) <= age(right) { (left, right) } else { (right, left) }
    }

    #[inline]
    fn bind(&mut self, id: TypeId, variable: Variable, target: TypeId) -> Unified {
        let target = self.find(target);
        if self.occurs_unguarded(id, target) {
            return Err(ClashKind::Infinite.into());
        }
        self.lower(target, self.level(id));
        self.set(id, Type::Link(target));
        if Demand::of(variable) == Demand::NONE {
            return Ok(());
        }
        self.impose(target, Demand::of(variable))
    }

    fn merge(&mut self, left: (TypeId, Variable), right: (TypeId, Variable)) -> Unified {
        use VariableKind::{Flexible, Optional, Output, Rigid};
        let keep_left = match (left.1.kind, right.1.kind) {
            (Flexible, Flexible) | (Output, Output) | (Optional, Optional) => {
                self.by_age(left.0, right.0).0 == left.0
            }
            (Rigid, Rigid) if self.may_join(left.0, right.0) => {
                self.join_rigid(left, right);
                return Ok(());
            }
            (_, Flexible) => true,
            (Flexible, _) => false,
            _ => return Err(ClashKind::Types { found: left.0, expected: right.0 }.into()),
        };
        let ((kept, _), (dropped, variable)) =
            if keep_left { (left, right) } else { (right, left) };
        if !self.has(dropped, Flag::MayBeFunction) {
            self.set_flag(kept, Flag::MayBeFunction, false);
        }
        if self.has(dropped, Flag::Listed) {
            self.set_flag(kept, Flag::Listed, true);
        }
        self.lower(kept, self.level(dropped));
        self.set(dropped, Type::Link(kept));
        self.impose(kept, Demand::of(variable))
    }

    /// Whether two rigid variables are of different annotations that are solved together.
    fn may_join(&mut self, left: TypeId, right: TypeId) -> bool {
        self.spend(self.joinable.len());
        let holds = |variables: &Slice<TypeId>, wanted| {
            self.list(*variables).iter().any(|&variable| self.real(variable) == wanted)
        };
        let mut found = self.joinable.iter().map(|all| (holds(all, left), holds(all, right)));
        self.level(left) == self.level(right)
            && found.clone().any(|found| found == (true, false))
            && found.clone().any(|found| found == (false, true))
            && !found.any(|found| found == (true, true))
    }

    /// Makes one variable of two rigid ones, with the abilities of both.
    fn join_rigid(
        &mut self,
        (kept, first): (TypeId, Variable),
        (dropped, second): (TypeId, Variable),
    ) {
        let abilities = first.abilities.union(second.abilities);
        let added: Vec<_> = self.bounds(second.bounds).collect();
        let bounds = added.into_iter().fold(first.bounds, |all, it| self.types.with_bound(all, it));
        self.set(kept, Type::Variable(Variable { abilities, bounds, ..first }));
        self.set(dropped, Type::Link(kept));
    }

    fn unify_unions(&mut self, left: TypeId, right: TypeId) -> Unified {
        let (found, expected) = (self.row::<Unions>(left), self.row::<Unions>(right));
        self.spend(found.entries.len() + expected.entries.len());
        let mut overlap = Overlap::of(&found, &expected);
        if self.has_empty_type {
            // A tag that cannot be built makes no difference to a union that cannot take it.
            for (tags, tail) in
                [(&mut overlap.extra, expected.tail), (&mut overlap.missing, found.tail)]
            {
                tags.retain(|tag| self.is_flexible(tail) || !self.has_empty_payload(*tag));
            }
        }
        let is_whole = 2 * overlap.shared.len() + overlap.extra.len() + overlap.missing.len()
            == found.entries.len() + expected.entries.len();
        if !self.exchange(&mut overlap, found.tail, expected.tail)? {
            let (extra, missing) = (overlap.extra.into_vec(), overlap.missing.into_vec());
            return Err(ClashKind::Tags { extra, missing, found: left, expected: right }.into());
        }
        // Code may mention a tag that only one of the two has, so then both nodes stay.
        if is_whole {
            self.link(left, right);
        } else if self.level(left).max(self.level(right)) != GROUND
            && self.assume_equal(left, right)
        {
            return Ok(());
        }
        for (found, expected) in overlap.shared {
            if found.payloads.len() != expected.payloads.len() {
                return Err(ClashKind::Payloads { found, expected }.into());
            }
            self.unify_lists(found.payloads, expected.payloads).map_err(|mut clash| {
                clash.under.get_or_insert((found, expected));
                clash
            })?;
        }
        Ok(())
    }

    fn unify_fields<Kind: RowKind<Entry = Field>>(
        &mut self,
        left: TypeId,
        right: TypeId,
    ) -> Unified {
        let (found, expected) = (self.row::<Kind>(left), self.row::<Kind>(right));
        self.spend(found.entries.len() + expected.entries.len());
        let mut overlap = Overlap::of(&found, &expected);
        let unshared = overlap.extra.len() + overlap.missing.len();
        for (fields, tail) in
            [(&mut overlap.extra, expected.tail), (&mut overlap.missing, found.tail)]
        {
            if tail == Kind::EMPTY {
                fields.retain(|field| !self.leave_out(field));
            }
        }
        let none_left_out = overlap.extra.len() + overlap.missing.len() == unshared;
        if !self.exchange(&mut overlap, found.tail, expected.tail)? {
            let names = |fields: &[Field]| fields.iter().map(|field| field.name).collect();
            let (extra, missing) = (names(&overlap.extra), names(&overlap.missing));
            return Err(ClashKind::Fields { extra, missing, found: left, expected: right }.into());
        }
        for (found, expected) in overlap.shared {
            self.unify_types(found.presence, expected.presence)
                .map_err(|_| ClashKind::Optional(found.name))?;
            self.unify_types(found.value, expected.value)?;
        }
        // The type of an absent field may be the other record, which would then hold itself.
        if none_left_out {
            self.link(left, right);
        }
        Ok(())
    }

    /// Makes an optional field absent, and says whether it now is.
    fn leave_out(&mut self, field: &Field) -> bool {
        let presence = self.real(field.presence);
        if self.is_flexible(presence) {
            self.set(presence, Type::Link(ABSENT));
        }
        self.real(presence) == ABSENT
    }

    /// Gives each tail what only the other row has. If one cannot take it, the result is `false`
    /// and `overlap` keeps the entries that are to blame.
    fn exchange<Kind: RowKind>(
        &mut self,
        overlap: &mut Overlap<Kind>,
        found: TypeId,
        expected: TypeId,
    ) -> Unified<bool> {
        let Overlap { extra, missing, .. } = overlap;
        if extra.is_empty() && missing.is_empty() {
            return match self.unify_types(found, expected) {
                Err(clash) if matches!(clash.kind, ClashKind::Types { .. }) => Ok(false),
                result => result.map(|()| true),
            };
        }
        let takes =
            |tail| found != expected && (self.is_flexible(tail) || self.nodes[tail] == Type::Error);
        let (found_takes, expected_takes) = (takes(found), takes(expected));
        if !(found_takes || missing.is_empty()) || !(expected_takes || extra.is_empty()) {
            extra.retain(|_| !expected_takes);
            missing.retain(|_| !found_takes);
            return Ok(false);
        }
        let rest = match (missing.is_empty(), extra.is_empty()) {
            // The two rows are about to be one, so neither tail may be left behind.
            _ if [found, expected].iter().any(|&tail| self.nodes[tail] == Type::Error) => ERROR,
            (true, _) => found,
            (_, true) => expected,
            _ => self.fresh(self.level(found).max(self.level(expected)).max(MODULE)),
        };
        let bare = self.has(found, Flag::MayBeFunction) && self.has(expected, Flag::MayBeFunction);
        self.set_flag(rest, Flag::MayBeFunction, bare);
        for (tail, entries) in [(found, missing), (expected, extra)] {
            let row = if entries.is_empty() { rest } else { self.add_row::<Kind>(entries, rest) };
            self.unify_types(tail, row)?;
        }
        Ok(true)
    }

    /// Whether a type is a union of bare tags that nothing has used as one.
    pub(crate) fn may_be_function(&self, union: TypeId) -> bool {
        let tail = self.tail::<Unions>(union);
        self.has(tail, Flag::MayBeFunction) && self.variable(tail) == Some(Variable::FLEXIBLE)
    }

    /// Turns a union of bare tags into `function`, whose parameters become their payloads.
    fn make_constructor(&mut self, union: TypeId, function: TypeId) -> Unified {
        let Type::Function { parameters, result, .. } = self.nodes[function] else { return Ok(()) };
        if self.contains(function, union) {
            return Err(ClashKind::Infinite.into());
        }
        let mut tags = self.row::<Unions>(union).entries;
        tags.iter_mut().for_each(|tag| tag.payloads = parameters);
        let level = self.level(union);
        self.lower(function, level);
        self.set(union, Type::Link(function));
        self.has_new_constructor = true;
        let rest = self.fresh(level);
        let built = self.add_row::<Unions>(&mut tags, rest);
        self.unify_types(built, result)
    }
}
