//! Aliases and opaque types, as templates that applications fill.
//!
//! Declarations may refer to each other in any order, so all get their parameters first, then their
//! bodies. Only then can [`super::bounds`] ask abilities of them.

use whittle_base::Slice;
use whittle_canonicalize::TypeDeclarationId;

use super::converter::{Arguments, Conversion, Converter, Presences, Template};
use crate::solved::OpaqueBody;
use crate::types::{ERROR, GENERIC, OpaqueType, Type, TypeId, VariableKind};

impl Converter<'_> {
    /// Makes a template of every declaration, which also finds what is wrong with them.
    pub(crate) fn declare_types(&mut self) {
        loop {
            let with_choices = self.recursive_with_choices();
            self.for_each_declaration(Self::declare_head);
            self.for_each_declaration(Self::declare_body);
            // What is found of one type changes it, and may then hold of those that mention it.
            let has_more_choices = self.recursive_with_choices() > with_choices;
            if self.store.is_exhausted()
                || !(has_more_choices || self.find_row_parameters() || self.find_consumers())
            {
                break;
            }
            self.annotations.ground.clear();
            self.annotations.declared_bounds.clear();
        }
    }

    /// How many recursive types are known to have optional fields.
    fn recursive_with_choices(&self) -> usize {
        let is_recursive = |id: TypeDeclarationId| self.module.types.declarations[id].recursive;
        self.annotations
            .templates
            .iter()
            .filter(|&(id, it)| it.has_choices && is_recursive(id))
            .count()
    }

    /// Looks for opaque types that take values of their parameters in, and says whether any is new.
    /// One that is expanded shows that in its last argument.
    fn find_consumers(&mut self) -> bool {
        let known = self.annotations.consumers.len();
        for (id, declaration) in self.module.types.declarations.iter() {
            if !self.is_expanded(id)
                && !declaration.parameters.is_empty()
                && !self.store.input_variables(self.annotations.opaques[&id].wrapped).is_empty()
            {
                self.annotations.consumers.insert(id);
            }
        }
        self.annotations.consumers.len() > known
    }

    pub(super) fn for_each_declaration(&mut self, step: fn(&mut Self, TypeDeclarationId)) {
        for (id, _) in self.module.types.declarations.iter() {
            let had_steps = !self.store.is_exhausted();
            step(self, id);
            if had_steps {
                self.reporter.exhaustion(self.store, self.module.spans.declaration(id));
            }
        }
    }

    /// Makes the parameters, and for an opaque type that is known by them alone, the type.
    fn declare_head(&mut self, id: TypeDeclarationId) {
        let declaration = &self.module.types.declarations[id];
        let variables = self.module.types.variable_lists[declaration.parameters].iter();
        let arguments: Arguments =
            variables.map(|&id| self.type_variable(id, VariableKind::Flexible, GENERIC)).collect();
        let parameters = self.store.add_list(&arguments);
        let ty = if self.is_expanded(id) { ERROR } else { self.opaque_type(id, parameters) };
        let has_choices = self.annotations.templates.get(id).is_some_and(|it| it.has_choices);
        self.annotations.templates.insert(id, Template { parameters, ty, has_choices });
    }

    /// The opaque type of a declaration, applied to `arguments`.
    pub(super) fn opaque_type(
        &mut self,
        id: TypeDeclarationId,
        arguments: Slice<TypeId>,
    ) -> TypeId {
        let declaration = &self.module.types.declarations[id];
        let Some(opaque) = &declaration.opaque else { return ERROR };
        let (name, abilities) = (declaration.name, opaque.abilities);
        let takes_inputs = self.annotations.consumers.contains(&id);
        let opaque = OpaqueType { module: self.id, declaration: id, name, abilities, takes_inputs };
        let opaque = self.store.types.opaques.push(opaque);
        self.store.add(Type::Opaque { opaque, arguments })
    }

    fn declare_body(&mut self, id: TypeDeclarationId) {
        let arguments =
            Arguments::from_slice(self.store.list(self.annotations.templates[id].parameters));
        let mut conversion = Conversion::new(self.store, GENERIC, VariableKind::Flexible);
        if self.is_expanded(id) {
            self.annotations.templates[id].ty = self.expand(&mut conversion, id, arguments);
            self.annotations.templates[id].has_choices |= conversion.optional_fields > 0;
        } else {
            conversion.presences = Presences::OfModule;
            let wrapped = self.declaration_body(&mut conversion, id, &arguments);
            self.annotations.opaques.insert(id, OpaqueBody::new(arguments.to_vec(), wrapped));
        }
        self.finish_conversion(&mut conversion);
    }

    /// An opaque type of this module with fresh arguments, and what it wraps.
    pub(crate) fn instantiate_opaque(&mut self, id: TypeDeclarationId) -> (TypeId, TypeId) {
        if self.is_expanded(id) {
            return self.instantiate_with_rows(id);
        }
        let Some(wrapped) = self.annotations.opaques.get(&id).map(|body| body.wrapped) else {
            return (ERROR, ERROR);
        };
        let mut copier = self.store.copier(self.level);
        let opaque = self.store.copy(&mut copier, self.annotations.templates[id].ty);
        (opaque, self.store.copy(&mut copier, wrapped))
    }
}
