//! A pure function serves where an effectful one is wanted, at any depth of a value.
//!
//! Effects have no bearing on values, so this converts nothing. It gives the one use a copy of the
//! value's type with other arrows, and leaves the type itself as it is for the other uses.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;

use super::clash::{ClashKind, Unified};
use super::graph::Store;
use crate::types::{EFFECTFUL, Level, PURE, Type, TypeId, Unions};

/// A type, the one that is wanted in its place, and whether values go into it and not out.
type Comparison = (TypeId, TypeId, bool);

impl Store {
    /// Unifies two types, but for the effects of `found` that serve for those of `expected`. Gives
    /// the type that `found` is then taken to be.
    #[inline]
    pub(crate) fn serve_as(&mut self, found: TypeId, expected: TypeId) -> Unified<TypeId> {
        match self.unify(found, expected) {
            Err(clash) if matches!(clash.kind, ClashKind::Effect) => {
                let weakened = self.weakened(&mut FxHashMap::default(), (found, expected, false));
                self.unify(weakened, expected).map(|()| weakened)
            }
            result => result.map(|()| found),
        }
    }

    /// A type like the first, with the effects of the second wherever its own serve for those.
    fn weakened(&mut self, known: &mut FxHashMap<Comparison, TypeId>, pair: Comparison) -> TypeId {
        let (found, expected, is_input) = (self.real(pair.0), self.real(pair.1), pair.2);
        if (found, expected) == if is_input { (EFFECTFUL, PURE) } else { (PURE, EFFECTFUL) } {
            return expected;
        }
        let wanted = self.counterparts(found, expected);
        if found == expected || wanted.is_empty() || self.is_exhausted() {
            return pair.0;
        }
        if let Some(&copy) = known.get(&(found, expected, is_input)) {
            return copy;
        }
        let (node, level) = (self.nodes[found], self.level(found));
        let copy = self.add_at(Type::Error, level);
        known.insert((found, expected, is_input), copy);
        let inputs =
            if let Type::Function { parameters, .. } = node { parameters.len() } else { 0 };
        let mut wanted = wanted.into_iter().enumerate();
        let node = self.map_children(node, |store, part| match wanted.next() {
            Some((index, Some(wanted))) => {
                ensure_stack(|| store.weakened(known, (part, wanted, is_input != (index < inputs))))
            }
            _ => part,
        });
        self.finish(copy, node, level);
        copy
    }

    /// For each type that the node `found` holds, what `expected` has in its place. There are none
    /// for an opaque type, which may use its arguments either way round.
    fn counterparts(&self, found: TypeId, expected: TypeId) -> SmallVec<[Option<TypeId>; 4]> {
        let mut parts = SmallVec::new();
        match (self.nodes[found], self.nodes[expected]) {
            (Type::List(_), Type::List(inner)) | (Type::Box(_), Type::Box(inner)) => {
                parts.push(Some(inner));
            }
            (Type::Function { parameters: own, .. }, node @ Type::Function { parameters, .. })
                if own.len() == parameters.len() =>
            {
                self.each_child(node, |part| parts.push(Some(part)));
            }
            (Type::Record { fields, .. } | Type::Tuple { fields, .. }, _) => {
                for field in self.fields(fields) {
                    parts.extend([self.field(expected, field.name).map(|it| it.value), None]);
                }
                parts.push(Some(expected));
            }
            (Type::Union { tags, .. }, _) => {
                for tag in self.tags(tags) {
                    let other = self.entry::<Unions>(expected, tag.name);
                    let payloads = other.map_or(&[][..], |other| self.list(other.payloads));
                    parts.extend((0..tag.payloads.len()).map(|at| payloads.get(at).copied()));
                }
                parts.push(Some(expected));
            }
            _ => {}
        }
        parts
    }

    /// Lets each use of a value that is not generalised choose the effects that nothing has decided,
    /// and brings its other variables down to `outer`. Says whether there were any such effects.
    pub(crate) fn generalise_effects(&mut self, ty: TypeId, outer: Level) -> bool {
        let (walk, mut work) = (self.start_walk(), vec![ty]);
        let mut effects = SmallVec::<[TypeId; 4]>::new();
        let mut nodes = Vec::new();
        while let Some(id) = work.pop() {
            let id = self.find(id);
            if self.level(id) <= outer || !self.visit(walk, id) {
                continue;
            }
            if let Type::Function { effect, .. } = self.nodes[id] {
                effects.extend(self.is_flexible(effect).then(|| self.find(effect)));
            }
            nodes.push(id);
            self.each_child(self.nodes[id], |child| work.push(child));
        }
        effects.retain(|effect| self.level(*effect) > outer);
        if effects.is_empty() {
            self.lower(ty, outer);
            return false;
        }
        effects.sort_unstable();
        for id in nodes {
            if matches!(self.nodes[id], Type::Variable(_)) && effects.binary_search(&id).is_err() {
                self.set_level(id, outer);
            }
        }
        self.generalise(ty, outer);
        true
    }
}
