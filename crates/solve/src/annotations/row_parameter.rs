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

use whittle_canonicalize::{TypeDeclarationId, TypeVariableId};

use super::converter::{Arguments, Converter};
use crate::solved::OpaqueBody;
use crate::types::{ERROR, GENERIC, Type, TypeId};

impl<'a> Converter<'a> {
    /// Whether a declaration is an alias, or an opaque type with a row parameter.
    pub(super) fn is_expanded(&self, id: TypeDeclarationId) -> bool {
        self.module.types.declarations[id].opaque.is_none()
            || self.parameters_of(id).iter().any(|id| self.annotations.row_parameters.contains(id))
    }

    fn parameters_of(&self, id: TypeDeclarationId) -> &'a [TypeVariableId] {
        &self.module.types.variable_lists[self.module.types.declarations[id].parameters]
    }

    /// Looks for row parameters in the bodies of opaque types, and says whether it found new ones.
    pub(super) fn find_row_parameters(&mut self) -> bool {
        let known = self.annotations.row_parameters.len();
        for (id, declaration) in self.module.types.declarations.iter() {
            if declaration.opaque.is_none() || self.is_expanded(id) {
                continue;
            }
            let tails = self.union_tails(self.annotations.opaques[&id].wrapped);
            let variables = self.store.list(self.annotations.templates[id].parameters);
            let rows =
                self.parameters_of(id).iter().zip(variables).filter(|(_, ty)| tails.contains(ty));
            self.annotations.row_parameters.extend(rows.map(|(&parameter, _)| parameter));
            if self.is_expanded(id) {
                self.wrap_last_argument(id);
            }
        }
        self.annotations.row_parameters.len() > known
    }

    /// Records that an opaque type wraps whatever its last argument is.
    fn wrap_last_argument(&mut self, id: TypeDeclarationId) {
        let wrapped = self.store.fresh(GENERIC);
        let written = self.store.list(self.annotations.templates[id].parameters);
        let parameters = self.opaque_arguments(id, written, wrapped).into_vec();
        self.annotations.opaques.insert(id, OpaqueBody::new(parameters, wrapped));
    }

    /// The `written` arguments of an opaque type less those that are rows, and then `wrapped`.
    pub(super) fn opaque_arguments(
        &self,
        id: TypeDeclarationId,
        written: &[TypeId],
        wrapped: TypeId,
    ) -> Arguments {
        let kept = self.parameters_of(id).iter().zip(written);
        let kept =
            kept.filter(|(parameter, _)| !self.annotations.row_parameters.contains(parameter));
        kept.map(|(_, &argument)| argument).chain([wrapped]).collect()
    }

    /// What [`Self::instantiate_opaque`] does for a type with a row parameter.
    pub(super) fn instantiate_with_rows(&mut self, id: TypeDeclarationId) -> (TypeId, TypeId) {
        let mut copier = self.store.copier(self.level);
        let ty = self.store.copy(&mut copier, self.annotations.templates[id].ty);
        self.separate_tails(ty);
        let Type::Opaque { arguments, .. } = self.store.shape(ty) else { return (ERROR, ERROR) };
        (ty, self.store.list(arguments).last().copied().unwrap_or(ERROR))
    }
}
