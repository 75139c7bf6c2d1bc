//! Opaque types with a parameter that extends a union.
//!
//! In `Widget r := [Click]r -> [Render]r`, the two `r`s cannot be one variable, for the reason that
//! [`super::family`] gives. An annotation that mentions `Widget r` has to see those unions too, to
//! tell which tail is which. So such a type is expanded like an alias, and what it wraps takes the
//! place of its row parameters, as its last argument:
//!
//! ```text
//! Widget [Key]    is an alias of    Widget ([Click, Key] -> [Key, Render])
//! ```

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Name;
use whittle_canonicalize::{TypeDeclarationId, TypeVariableId};

use super::Arguments;
use crate::solver::Solver;
use crate::store::{ERROR, GENERIC, GROUND};
use crate::{OpaqueBody, Type, TypeId};

/// Where the variables of a type stand.
#[derive(Default)]
struct Occurrences {
    /// At the end of a union.
    as_tail: FxHashSet<TypeId>,
    /// Anywhere else.
    alone: FxHashSet<TypeId>,
}

impl<'a> Solver<'a> {
    /// Whether a declaration is an alias, or an opaque type with a row parameter.
    pub(super) fn is_expanded(&self, id: TypeDeclarationId) -> bool {
        self.module.types.declarations[id].opaque.is_none()
            || self.parameters_of(id).iter().any(|id| self.written.row_parameters.contains(id))
    }

    fn parameters_of(&self, id: TypeDeclarationId) -> &'a [TypeVariableId] {
        &self.module.types.variable_lists[self.module.types.declarations[id].parameters]
    }

    /// Looks for row parameters in the bodies of opaque types, and says whether it found new ones.
    pub(super) fn find_row_parameters(&mut self) -> bool {
        let known = self.written.row_parameters.len();
        for (id, declaration) in self.module.types.declarations.iter() {
            if declaration.opaque.is_none() || self.is_expanded(id) {
                continue;
            }
            let tails = self.occurrences(self.written.opaques[&id].wrapped).as_tail;
            let variables = self.store.list(self.written.templates[id].parameters);
            let rows =
                self.parameters_of(id).iter().zip(variables).filter(|(_, ty)| tails.contains(ty));
            self.written.row_parameters.extend(rows.map(|(&parameter, _)| parameter));
            if self.is_expanded(id) {
                self.wrap_last_argument(id);
            }
        }
        self.written.row_parameters.len() > known
    }

    fn occurrences(&mut self, ty: TypeId) -> Occurrences {
        let (walk, mut work) = (self.store.start_walk(), vec![ty]);
        let mut found = Occurrences::default();
        while let Some(id) = work.pop().filter(|_| !self.store.is_exhausted()) {
            let id = self.store.real(id);
            if self.store.level(id) == GROUND || !self.store.visit(walk, id) {
                continue;
            }
            let mut node = self.store.nodes[id];
            match &mut node {
                Type::Variable(_) => drop(found.alone.insert(id)),
                Type::Union { rest, .. } => {
                    found.as_tail.insert(self.store.real(std::mem::replace(rest, ERROR)));
                }
                _ => {}
            }
            self.store.each_child(node, |child| work.push(child));
        }
        found
    }

    /// Records that an opaque type wraps whatever its last argument is.
    fn wrap_last_argument(&mut self, id: TypeDeclarationId) {
        let wrapped = self.store.fresh(GENERIC);
        let written = self.store.list(self.written.templates[id].parameters);
        let parameters = self.opaque_arguments(id, written, wrapped).into_vec();
        self.written.opaques.insert(id, OpaqueBody { parameters, wrapped });
    }

    /// The `written` arguments of an opaque type less those that are rows, and then `wrapped`.
    pub(super) fn opaque_arguments(
        &self,
        id: TypeDeclarationId,
        written: &[TypeId],
        wrapped: TypeId,
    ) -> Arguments {
        let kept = self.parameters_of(id).iter().zip(written);
        let kept = kept.filter(|(parameter, _)| !self.written.row_parameters.contains(parameter));
        kept.map(|(_, &argument)| argument).chain([wrapped]).collect()
    }

    /// Like [`Self::instantiate_opaque`], with a tail for each set of tags in front of a parameter.
    pub(super) fn instantiate_with_rows(&mut self, id: TypeDeclarationId) -> (TypeId, TypeId) {
        let mut copier = self.store.copier(self.level);
        copier.rows = Some(Vec::new());
        let ty = self.store.copy(&mut copier, self.written.templates[id].ty);
        let taken = self.occurrences(ty).alone;
        self.separate_tails(&copier.rows.unwrap_or_default(), taken);
        match self.store.shape(ty) {
            Type::Opaque { arguments, .. } => {
                (ty, self.store.lists[arguments.at(arguments.len() - 1)])
            }
            _ => (ERROR, ERROR),
        }
    }

    /// Lets two of `rows` share a tail only if they have the same tags. The first to have one keeps
    /// it, unless it is `taken`, so that the alias above them prints what they hold.
    fn separate_tails(&mut self, rows: &[TypeId], mut taken: FxHashSet<TypeId>) {
        let mut by_front = FxHashMap::<(TypeId, Vec<Name>), TypeId>::default();
        for &row in rows {
            if let Type::Union { tags, rest } = self.store.nodes[row]
                && self.store.is_flexible(rest)
            {
                let front = self.store.tags(tags).iter().map(|tag| tag.name).collect();
                let tail = || if taken.insert(rest) { rest } else { self.store.fresh(self.level) };
                let rest = *by_front.entry((rest, front)).or_insert_with(tail);
                self.store.finish(row, Type::Union { tags, rest }, self.level);
            }
        }
    }
}
