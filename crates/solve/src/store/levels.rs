//! Lowering and generalising levels.
//!
//! In `f = |x| (g = |y| (x, y); g)`, `x` has level 2 and `y` level 3. Leaving `g` generalises what
//! is above 2, so `y` alone. Had the body of `g` unified `y` with `x`, it would have been lowered.

use whittle_base::ensure_stack;

use super::graph::Store;
use crate::types::{Flag, GENERIC, GROUND, Level, Type, TypeId, Unions};

/// Whether a search goes into the payloads of tags.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Payloads {
    Searched,
    Skipped,
}

impl Store {
    /// Brings every variable of a type down to `level` at most.
    #[inline]
    pub(crate) fn lower(&mut self, id: TypeId, level: Level) {
        if self.level(id) > level {
            self.lower_deeply(id, level);
        }
    }

    fn lower_deeply(&mut self, id: TypeId, level: Level) {
        let floor = self.stack.len();
        self.stack.push(id);
        while let Some(id) = self.pop_above(floor) {
            let id = self.find(id);
            self.spend(1);
            if self.level(id) > level {
                self.set_level(id, level);
                self.push_children(id);
            }
        }
    }

    /// Makes the variables above `outer` generic, and returns the type's new level.
    ///
    /// Parts that hold no such variable get their exact level, so that uses share them.
    pub(crate) fn generalise(&mut self, id: TypeId, outer: Level) -> Level {
        let id = self.find(id);
        let level = self.level(id);
        if level <= outer || level == GENERIC {
            return level;
        }
        self.set_level(id, GENERIC);
        if matches!(self.nodes[id], Type::Variable(_)) {
            return GENERIC;
        }
        let floor = self.stack.len();
        self.push_children(id);
        let mut highest = GROUND;
        ensure_stack(|| {
            while let Some(child) = self.pop_above(floor) {
                highest = highest.max(self.generalise(child, outer));
            }
        });
        self.types.facts[id.position()].level = highest;
        highest
    }

    /// Whether `variable` occurs in a type other than under a tag, which would make it infinite.
    pub(super) fn occurs_unguarded(&mut self, variable: TypeId, id: TypeId) -> bool {
        // Most types that a variable is bound to are unions or numbers, which need no walk.
        let mut end = self.tail::<Unions>(id);
        while let Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner) = self.nodes[end]
        {
            end = self.real(inner);
        }
        if let Type::Variable(_) = self.nodes[end] {
            return end == variable;
        }
        self.search(variable, end, Payloads::Skipped)
    }

    /// Whether the node `wanted` is part of a type.
    pub(crate) fn contains(&mut self, id: TypeId, wanted: TypeId) -> bool {
        self.search(self.real(wanted), id, Payloads::Searched)
    }

    #[inline]
    fn search(&mut self, wanted: TypeId, id: TypeId, payloads: Payloads) -> bool {
        let level = self.level(wanted);
        if self.level(id) < level {
            return false;
        }
        let (walk, floor) = (self.start_walk(), self.stack.len());
        self.stack.push(id);
        while let Some(id) = self.pop_above(floor) {
            let id = self.real(id);
            self.spend(1);
            if id == wanted {
                self.stack.truncate(floor);
                return true;
            }
            if self.level(id) >= level && self.visit(walk, id) {
                if let Type::Union { rest, .. } = self.nodes[id]
                    && payloads == Payloads::Skipped
                {
                    self.stack.push(rest)
                } else {
                    self.push_children(id)
                }
            }
        }
        false
    }

    /// The variables of a type, each once.
    pub(crate) fn variables(&mut self, ty: TypeId) -> Vec<TypeId> {
        let (walk, floor, mut found) = (self.start_walk(), self.stack.len(), Vec::new());
        self.stack.push(ty);
        while let Some(id) = self.pop_above(floor) {
            let id = self.real(id);
            if self.level(id) != GROUND && self.visit(walk, id) {
                found.extend(self.variable(id).map(|_| id));
                self.push_children(id);
            }
        }
        found
    }

    /// Whether a union holds itself, at any depth.
    pub(crate) fn is_recursive(&mut self, union: TypeId) -> bool {
        let union = self.real(union);
        if self.has(union, Flag::Cyclic) || self.has(union, Flag::Acyclic) {
            return self.has(union, Flag::Cyclic);
        }
        let ground = self.level(union) == GROUND;
        let (walk, floor) = (self.start_walk(), self.stack.len());
        self.push_children(union);
        let mut found = false;
        while let Some(id) = self.pop_above(floor) {
            let id = self.real(id);
            if id == union {
                found = true;
                self.stack.truncate(floor);
            } else if (ground || self.level(id) != GROUND) && self.visit(walk, id) {
                self.push_children(id);
            }
        }
        if ground {
            self.note(union, if found { Flag::Cyclic } else { Flag::Acyclic });
        }
        found
    }
}
