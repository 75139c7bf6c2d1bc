//! Applies the name of a type to its arguments.
//!
//! An alias is expanded where it is used, under a node that keeps its name. With
//! `Chain a : [End, Link a (Chain a)]`, expanding `Chain U8` meets `Chain U8` again and reuses the
//! unfinished node, which ties the knot. The same memo makes an alias that holds another twice cost
//! no more than one that holds it once.

use whittle_base::Span;
use whittle_canonicalize::{AbilityProblem, BuiltinType, TypeDeclarationId, TypeName};

use super::converter::{
    Application, Argument, Arguments, Conversion, Converter, Presences, Template,
};
use crate::problem::ProblemKind;
use crate::store::Demand;
use crate::types::{
    BOOL, ERROR, GENERIC, GROUND, Level, STR, Type, TypeId, number_type, precision_type,
};

/// How many optional fields of one written type each get a presence of their own. After that, two
/// mentions of an alias share them, which keeps aliases of aliases from taking exponential time,
/// and code that would tell the two apart is past [`crate::Limit::AliasMentions`].
const MOST_SEPARATE_FIELDS: usize = 4_000;

impl Converter<'_> {
    pub(super) fn apply(
        &mut self,
        conversion: &mut Conversion,
        head: TypeName,
        arguments: Arguments,
        span: Span,
    ) -> TypeId {
        let (name, template) = match head {
            TypeName::Builtin(builtin) => return self.apply_builtin(builtin, &arguments, span),
            TypeName::Declared(id) => {
                (self.module.types.declarations[id].name, self.annotations.templates.get(id))
            }
            TypeName::External(id) if self.annotations.imported_abilities.contains_key(&id) => {
                self.report_misnamed(id, AbilityProblem::UsedAsType, span);
                return ERROR;
            }
            TypeName::External(id) => {
                (self.module.externals[id].name, self.annotations.imported.get(id))
            }
            unknown => unreachable!("no rule covers the type name {unknown:?}"),
        };
        let Some(&template) = template else { return ERROR };
        if template.parameters.len() != arguments.len() {
            let name = self.store.text(name);
            return self.wrong_arity(name, template.parameters.len(), arguments.len(), span);
        }
        if arguments.is_empty() && template.ty != ERROR && self.store.level(template.ty) == GROUND {
            return template.ty;
        }
        let outer = conversion.site;
        let site = *conversion.site.get_or_insert(span);
        for (&parameter, &argument) in self.store.list(template.parameters).iter().zip(&arguments) {
            // While declarations are being read, their parameters may still gain bounds.
            let is_bounded =
                |variable| conversion.level == GENERIC || Demand::of(variable) != Demand::NONE;
            if self.store.variable(parameter).is_some_and(is_bounded) {
                conversion.bounds.push(Argument { ty: argument, parameter, span: site });
            }
        }
        let ty = if let TypeName::Declared(id) = head
            && self.is_expanded(id)
        {
            self.expand(conversion, id, arguments)
        } else {
            let key = Application { head, arguments, presences: conversion.presences };
            self.fill(conversion, key, template, site)
        };
        conversion.site = outer;
        ty
    }

    fn apply_builtin(&mut self, builtin: BuiltinType, arguments: &[TypeId], span: Span) -> TypeId {
        use BuiltinType as Builtin;
        match (builtin, arguments) {
            (Builtin::Number(number), []) => number_type(number),
            (Builtin::Bool, []) => BOOL,
            (Builtin::Str, []) => STR,
            (Builtin::List, &[element]) => self.store.list_of(element),
            (Builtin::Box, &[inner]) => self.store.add(Type::Box(inner)),
            (Builtin::Num, &[inner]) => self.store.add(Type::Num(inner)),
            (Builtin::Integer, &[inner]) => self.store.add(Type::Integer(inner)),
            (Builtin::FloatingPoint, &[inner]) => self.store.add(Type::Fraction(inner)),
            (Builtin::Precision(number), []) => precision_type(number),
            (Builtin::Int | Builtin::Frac, &[inner]) => {
                let kind = if builtin == Builtin::Int { Type::Integer } else { Type::Fraction };
                let kind = self.store.add(kind(inner));
                self.store.add(Type::Num(kind))
            }
            (Builtin::Result, &[ok, err]) => {
                let origin = self.origin(span);
                self.result_type(ok, err, origin)
            }
            _ => {
                let expected = match builtin {
                    Builtin::Number(_) | Builtin::Precision(_) | Builtin::Bool | Builtin::Str => 0,
                    Builtin::Result => 2,
                    Builtin::Num
                    | Builtin::Int
                    | Builtin::Frac
                    | Builtin::Integer
                    | Builtin::FloatingPoint
                    | Builtin::List
                    | Builtin::Box => 1,
                    unknown => unreachable!("no rule covers the type {unknown:?}"),
                };
                self.wrong_arity(builtin.name().to_owned(), expected, arguments.len(), span)
            }
        }
    }

    fn wrong_arity(&mut self, name: String, expected: usize, found: usize, span: Span) -> TypeId {
        self.report_written(span, ProblemKind::TypeArity { name, expected, found });
        ERROR
    }

    /// The type of an application that has been made before.
    fn recall(&self, conversion: &Conversion, key: &Application) -> Option<TypeId> {
        conversion.expansions.get(key).or_else(|| self.annotations.ground.get(key)).copied()
    }

    /// Keeps the type of an application for later mentions, unless they are to have optional fields
    /// of their own. `optional_before` is how many of those there were when it started.
    fn remember(
        &mut self,
        conversion: &mut Conversion,
        key: Application,
        ty: TypeId,
        optional_before: usize,
    ) {
        let has_choices =
            conversion.optional_fields > optional_before && key.presences == Presences::Separate;
        if self.store.level(ty) == GROUND {
            self.annotations.ground.insert(key, ty);
        } else if has_choices && conversion.optional_fields <= MOST_SEPARATE_FIELDS {
            conversion.expansions.remove(&key);
        } else {
            if has_choices {
                self.store.mark_shared(ty);
            }
            conversion.expansions.insert(key, ty);
        }
    }

    /// A level that no variable of an application exceeds. The nodes that close a cycle need one
    /// before the rest of it is made.
    fn ceiling(&self, conversion: &Conversion, template: Template, arguments: &[TypeId]) -> Level {
        let own = if template.has_choices { conversion.level } else { GROUND };
        arguments.iter().map(|&argument| self.store.level(argument)).fold(own, Level::max)
    }

    /// Applies an alias of this module, or an opaque type that is [expanded](Self::is_expanded).
    pub(super) fn expand(
        &mut self,
        conversion: &mut Conversion,
        id: TypeDeclarationId,
        arguments: Arguments,
    ) -> TypeId {
        let declaration = &self.module.types.declarations[id];
        let is_joint = declaration.recursive || declaration.opaque.is_some();
        let own = if is_joint { Presences::Joint } else { Presences::Separate };
        let presences = conversion.presences.max(own);
        let key = Application { head: TypeName::Declared(id), arguments, presences };
        if let Some(known) = self.recall(conversion, &key) {
            return known;
        }
        let ceiling = self.ceiling(conversion, self.annotations.templates[id], &key.arguments);
        let optional_before = conversion.optional_fields;
        let alias = self.store.add_at(Type::Error, ceiling);
        conversion.expansions.insert(key.clone(), alias);

        let outer = std::mem::replace(&mut conversion.presences, presences);
        let mut real = self.declaration_body(conversion, id, &key.arguments);
        conversion.presences = outer;
        if self.store.real(real) == alias {
            real = ERROR;
        }
        if declaration.opaque.is_some() {
            let arguments = self.opaque_arguments(id, &key.arguments, real);
            let arguments = self.store.add_list(&arguments);
            real = self.opaque_type(id, arguments);
        }
        let level = ceiling.max(self.store.level(real));
        let arguments = self.store.add_list(&key.arguments);
        self.store.finish(alias, Type::Alias { name: declaration.name, arguments, real }, level);
        self.remember(conversion, key, alias, optional_before);
        alias
    }

    pub(super) fn declaration_body(
        &mut self,
        conversion: &mut Conversion,
        id: TypeDeclarationId,
        arguments: &[TypeId],
    ) -> TypeId {
        let declaration = &self.module.types.declarations[id];
        let parameters = &self.module.types.variable_lists[declaration.parameters];
        let variables = &mut self.annotations.variables;
        let shadowed: Arguments = (parameters.iter().zip(arguments))
            .map(|(&parameter, &argument)| variables.insert(parameter, argument).unwrap_or(ERROR))
            .collect();
        let body = self.convert(conversion, declaration.body);
        for (&parameter, previous) in parameters.iter().zip(shadowed) {
            self.annotations.variables.insert(parameter, previous);
        }
        body
    }

    /// Applies any other opaque type, or a type of another module.
    fn fill(
        &mut self,
        conversion: &mut Conversion,
        key: Application,
        template: Template,
        site: Span,
    ) -> TypeId {
        if let Some(known) = self.recall(conversion, &key) {
            return known;
        }
        let mut copier = self.store.copier(conversion.level);
        copier.ceiling = self.ceiling(conversion, template, &key.arguments);
        copier.rows = Some(Vec::new());
        for (parameter, &argument) in template.parameters.indices().zip(&key.arguments) {
            self.store.substitute(&copier, self.store.lists[parameter], argument);
        }
        let optional_before = conversion.optional_fields;
        let ty = self.store.copy(&mut copier, template.ty);
        for row in copier.rows.into_iter().flatten() {
            conversion.rows.push((row, site));
            self.convert_copied_fields(conversion, row);
        }
        self.remember(conversion, key, ty, optional_before);
        ty
    }

    /// Treats the optional fields of a row from a template as if they were written here.
    fn convert_copied_fields(&mut self, conversion: &mut Conversion, row: TypeId) {
        let Type::Record { fields, .. } = self.store.nodes[row] else { return };
        for field in fields.indices() {
            let presence = self.store.real(self.store.types.fields[field].presence);
            if self.store.is_flexible(presence) && self.store.level(presence) == conversion.level {
                let own = self.presence(conversion);
                self.store.finish(presence, Type::Link(own), conversion.level);
            }
        }
    }
}
