//! One row name behind different tags.
//!
//! In `[Boiling]r -> [Warm]r` the caller's rest may hold `Warm`, so the two `r`s cannot be one
//! variable. Each set of tags in front of the name gets a tail of its own, and each tail that
//! values come in by flows into every other union of the *family*:
//!
//! ```text
//! [Boiling]r1 -> [Warm]r2    with  r1 ⊆ [Warm]r2
//! ```
//!
//! Callers must satisfy these flows, and the body may assume them.

use rustc_hash::FxHashMap;
use whittle_base::Name;

use crate::store::Store;
use crate::types::{FlowKind, Tag, TailFlow, Type, TypeId, Types, Unions};

/// The unions of the annotations in scope that end in one row name.
#[derive(Default)]
pub(crate) struct Family {
    members: Vec<Member>,
}

struct Member {
    union: TypeId,
    tail: TypeId,
    /// The tags in front of the tail.
    front: Vec<Name>,
    /// Whether values come into the definition by this union.
    input: bool,
}

#[derive(Default)]
pub(crate) struct Families {
    all: Vec<Family>,
    by_tail: FxHashMap<TypeId, usize>,
}

impl Families {
    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.by_tail.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    /// Whether two tails stand for one row name.
    pub(crate) fn related(&self, left: TypeId, right: TypeId) -> bool {
        self.by_tail.get(&left).is_some_and(|family| self.by_tail.get(&right) == Some(family))
    }

    /// The family of `tail`, if its flows into the other members may be assumed.
    pub(crate) fn of_input(&self, tail: TypeId) -> Option<&Family> {
        let family = &self.all[*self.by_tail.get(&tail)?];
        family.members.iter().any(|member| member.tail == tail && member.input).then_some(family)
    }
}

impl Family {
    /// The tag `name` as each union of the family shows it.
    pub(crate) fn shown<'a>(
        &'a self,
        types: &'a Types,
        name: Name,
    ) -> impl Iterator<Item = Tag> + 'a {
        self.members.iter().filter_map(move |member| types.entry::<Unions>(member.union, name))
    }

    /// The flows from each other input tail into `target`.
    fn flows_into<'a>(&'a self, target: &'a Member) -> impl Iterator<Item = TailFlow> + 'a {
        let sources = self.members.iter().enumerate().filter(|&(index, source)| {
            let repeats = |earlier: &Member| earlier.input && earlier.tail == source.tail;
            source.input && source.tail != target.tail && !self.members[..index].iter().any(repeats)
        });
        sources.map(|(_, source)| TailFlow {
            tail: source.tail,
            full: source.union,
            target: target.union,
            kind: FlowKind::Written,
        })
    }
}

impl Families {
    /// Puts a union of an annotation, which ends in a rigid variable, in that variable's family.
    ///
    /// Families from `first_own` on belong to this annotation. A new tail among them is returned.
    pub(super) fn join(
        &mut self,
        store: &mut Store,
        union: TypeId,
        input: bool,
        first_own: usize,
        to_check: &mut Vec<TailFlow>,
    ) -> Option<TypeId> {
        let Type::Union { tags, rest } = store.nodes[union] else { return None };
        let written = store.real(rest);
        let Families { all, by_tail } = self;
        let index = *by_tail.entry(written).or_insert_with(|| {
            all.push(Family::default());
            all.len() - 1
        });
        let own = index >= first_own;
        let members = &mut all[index].members;
        store.spend(members.len());
        let front: Vec<_> = store.tags(tags).iter().map(|tag| tag.name).collect();
        let known = members.iter().find(|member| member.front == front).map(|member| member.tail);
        let level = store.level(written);
        let tail = match known {
            Some(tail) => tail,
            None if members.is_empty() => written,
            None if own => store.add_at(store.nodes[written], level),
            // Callers of the enclosing definition know nothing of this union, so the body does not
            // get to assume its flows: they are left `to_check`.
            None => store.fresh(level),
        };
        store.finish(union, Type::Union { tags, rest: tail }, store.level(union));
        let member = Member { union, tail, front, input };
        if own {
            by_tail.insert(tail, index);
            members.push(member);
        } else if known.is_none() {
            to_check.extend(all[index].flows_into(&member));
        }
        (own && known.is_none() && tail != written).then_some(tail)
    }

    /// The flows that callers must satisfy for the families from `first` on.
    pub(super) fn flows(&self, store: &mut Store, first: usize) -> Vec<TailFlow> {
        let mut flows = Vec::new();
        for family in &self.all[first..] {
            store.spend(family.members.len().pow(3));
            if !store.is_exhausted() {
                flows.extend(family.members.iter().flat_map(|member| family.flows_into(member)));
            }
        }
        flows
    }
}
