//! Unions that a declaration's parameter has given one tail.
//!
//! With `Handler r : [Click]r -> [Render]r`, the type `Handler _` has one variable behind two tags.
//! Binding it to `[Render Str]` for the parameter's sake would bring `Render` to the result a
//! second time. So each set of tags gets a tail of its own, and inference finds what flows between
//! them. [`super::family`] does the like for the rigid variables of an annotation.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, Slice};

use super::converter::Converter;
use crate::types::{EMPTY_UNION, GROUND, Tag, Type, TypeId};

/// A union that ends in a flexible variable.
struct OpenUnion {
    id: TypeId,
    tags: Slice<Tag>,
    tail: TypeId,
}

/// Where the variables of a type stand.
#[derive(Default)]
struct Occurrences {
    unions: Vec<OpenUnion>,
    /// The variables that stand anywhere but at the end of a union.
    alone: FxHashSet<TypeId>,
}

impl Converter<'_> {
    /// The flexible variables that end a union in a written type.
    pub(super) fn union_tails(&mut self, ty: TypeId) -> FxHashSet<TypeId> {
        self.occurrences(ty).unions.iter().map(|union| union.tail).collect()
    }

    /// Lets two unions of a new written type share a flexible tail only if they have the same tags.
    pub(super) fn separate_tails(&mut self, ty: TypeId) {
        let Occurrences { unions, alone: mut taken } = self.occurrences(ty);
        let mut by_front = FxHashMap::<(TypeId, Vec<Name>), TypeId>::default();
        for OpenUnion { id, tags, tail } in unions {
            let front = self.store.tags(tags).iter().map(|tag| tag.name).collect();
            // The first keeps the variable, so that an alias above it prints what it comes to hold.
            let own = || if taken.insert(tail) { tail } else { self.store.fresh(self.level) };
            let rest = *by_front.entry((tail, front)).or_insert_with(own);
            self.store.finish(id, Type::Union { tags, rest }, self.level);
        }
    }

    fn occurrences(&mut self, ty: TypeId) -> Occurrences {
        let (walk, mut work) = (self.store.start_walk(), vec![ty]);
        let mut found = Occurrences::default();
        while let Some(id) = work.pop().filter(|_| !self.store.is_exhausted()) {
            let id = self.store.real(id);
            if self.store.level(id) == GROUND || !self.store.visit(walk, id) {
                continue;
            }
            let mut inside = self.store.nodes[id];
            if let Type::Variable(_) = inside {
                found.alone.insert(id);
            } else if let Type::Union { tags, rest } = inside
                && self.store.is_flexible(rest)
            {
                found.unions.push(OpenUnion { id, tags, tail: self.store.real(rest) });
                inside = Type::Union { tags, rest: EMPTY_UNION };
            }
            // Backwards, so that the unions are found from left to right.
            let first = work.len();
            self.store.each_child(inside, |child| work.push(child));
            work[first..].reverse();
        }
        found
    }
}
