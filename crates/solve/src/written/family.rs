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
use whittle_base::{Name, Span};

use crate::refine::{Cause, TailFlow};
use crate::solver::Solver;
use crate::store::Unions;
use crate::{Tag, Type, TypeId, Types};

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
        self.members.iter().filter_map(move |member| types.row::<Unions>(member.union).get(name))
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
        })
    }
}

impl Solver<'_> {
    /// Puts a union of an annotation, which ends in a rigid variable, in that variable's family.
    ///
    /// Families from `first_own` on belong to this annotation. A new tail among them is returned.
    pub(super) fn join_family(
        &mut self,
        union: TypeId,
        input: bool,
        first_own: usize,
        span: Span,
    ) -> Option<TypeId> {
        let Type::Union { tags, rest } = self.store.nodes[union] else { return None };
        let written = self.store.real(rest);
        let Families { all, by_tail } = &mut self.written.families;
        let index = *by_tail.entry(written).or_insert_with(|| {
            all.push(Family::default());
            all.len() - 1
        });
        let own = index >= first_own;
        let members = &mut all[index].members;
        self.store.spend(members.len());
        let front: Vec<_> = self.store.tags(tags).iter().map(|tag| tag.name).collect();
        let known = members.iter().find(|member| member.front == front).map(|member| member.tail);
        let level = self.store.level(written);
        let tail = match known {
            Some(tail) => tail,
            None if members.is_empty() => written,
            None if own => self.store.add_at(self.store.nodes[written], level),
            // Callers of the enclosing definition know nothing of this union, so the body does not
            // get to assume its flows: they are checked like any others.
            None => self.store.fresh(level),
        };
        self.store.finish(union, Type::Union { tags, rest: tail }, self.store.level(union));
        let member = Member { union, tail, front, input };
        if own {
            by_tail.insert(tail, index);
            members.push(member);
        } else if known.is_none() {
            let flows: Vec<_> = all[index].flows_into(&member).collect();
            flows.into_iter().for_each(|flow| self.flows.reopen(flow, Cause::annotation(span)));
        }
        (own && known.is_none() && tail != written).then_some(tail)
    }

    /// The flows that callers must satisfy for the families from `first` on.
    pub(super) fn family_flows(&mut self, first: usize) -> Vec<TailFlow> {
        let mut flows = Vec::new();
        for family in &self.written.families.all[first..] {
            self.store.spend(family.members.len().pow(3));
            if !self.store.is_exhausted() {
                flows.extend(family.members.iter().flat_map(|member| family.flows_into(member)));
            }
        }
        flows
    }
}
