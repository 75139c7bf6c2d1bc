//! Applies the name of a type to its arguments.
//!
//! An alias is expanded where it is used, under a node that keeps its name. With
//! `Chain a : [End, Link a (Chain a)]`, expanding `Chain U8` meets `Chain U8` again and reuses the
//! unfinished node, which ties the knot. The same memo makes an alias that holds another twice cost
//! no more than one that holds it once.

use whittle_base::Span;
use whittle_canonicalize::{Abilities, BuiltinType, TypeDeclarationId, TypeName};

use super::{Arguments, Conversion, Template};
use crate::solver::Solver;
use crate::store::{BOOL, ERROR, GROUND, Level, STR, number_type, precision_type};
use crate::{ProblemKind, Type, TypeId};

impl Solver<'_> {
    pub(super) fn apply(
        &mut self,
        conversion: &mut Conversion,
        head: TypeName,
        arguments: Arguments,
        span: Span,
    ) -> TypeId {
        let template = match head {
            TypeName::Builtin(builtin) => return self.apply_builtin(builtin, &arguments, span),
            TypeName::Declared(id) => self.written.templates.get(id),
            TypeName::External(id) => self.imports.templates.get(id),
            _ => None,
        };
        let Some(&template) = template else { return ERROR };
        if template.parameters.len() != arguments.len() {
            let name = match head {
                TypeName::Declared(id) => self.text(self.module.types.declarations[id].name),
                TypeName::External(id) => self.text(self.module.externals[id].name),
                _ => String::new(),
            };
            return self.wrong_arity(name, template.parameters.len(), arguments.len(), span);
        }
        if arguments.is_empty() && template.ty != ERROR && self.store.level(template.ty) == GROUND {
            return template.ty;
        }
        let outer = conversion.site;
        let site = *conversion.site.get_or_insert(span);
        for (&parameter, &argument) in self.store.list(template.parameters).iter().zip(&arguments) {
            let abilities = self.store.variable(parameter).map(|variable| variable.abilities);
            let abilities = abilities.filter(|&abilities| abilities != Abilities::NONE);
            conversion.bounds.extend(abilities.map(|abilities| (argument, abilities, site)));
        }
        let ty = match head {
            TypeName::Declared(id) if self.is_expanded(id) => {
                self.expand(conversion, id, arguments)
            }
            _ => self.fill(conversion, head, template, arguments, site),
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
                    _ => 1,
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
    fn recall(&self, conversion: &Conversion, key: &(TypeName, Arguments)) -> Option<TypeId> {
        conversion.expansions.get(key).or_else(|| self.written.ground.get(key)).copied()
    }

    fn highest_level(&self, arguments: &[TypeId]) -> Level {
        arguments.iter().map(|&argument| self.store.level(argument)).max().unwrap_or(GROUND)
    }

    /// Applies an alias of this module, or an opaque type that is [expanded](Self::is_expanded).
    pub(super) fn expand(
        &mut self,
        conversion: &mut Conversion,
        id: TypeDeclarationId,
        arguments: Arguments,
    ) -> TypeId {
        let key = (TypeName::Declared(id), arguments);
        if let Some(known) = self.recall(conversion, &key) {
            return known;
        }
        let declaration = &self.module.types.declarations[id];
        let ceiling = self.highest_level(&key.1);
        let alias = self.store.add_at(Type::Error, ceiling);
        conversion.expansions.insert(key.clone(), alias);

        let all_present = conversion.all_present;
        conversion.all_present |= declaration.recursive || declaration.opaque.is_some();
        let mut real = self.declaration_body(conversion, id, &key.1);
        conversion.all_present = all_present;
        if self.store.real(real) == alias {
            real = ERROR;
        }
        if declaration.opaque.is_some() {
            let arguments = self.opaque_arguments(id, &key.1, real);
            let arguments = self.store.add_list(&arguments);
            real = self.opaque_type(id, arguments);
        }
        let level = ceiling.max(self.store.level(real));
        let arguments = self.store.add_list(&key.1);
        self.store.finish(alias, Type::Alias { name: declaration.name, arguments, real }, level);
        if level == GROUND && (declaration.recursive || !all_present) {
            self.written.ground.insert(key, alias);
        }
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
        let variables = &mut self.written.variables;
        let shadowed: Arguments = (parameters.iter().zip(arguments))
            .map(|(&parameter, &argument)| variables.insert(parameter, argument).unwrap_or(ERROR))
            .collect();
        let body = self.convert(conversion, declaration.body);
        for (&parameter, previous) in parameters.iter().zip(shadowed) {
            self.written.variables.insert(parameter, previous);
        }
        body
    }

    /// Applies any other opaque type, or a type of another module.
    fn fill(
        &mut self,
        conversion: &mut Conversion,
        head: TypeName,
        template: Template,
        arguments: Arguments,
        site: Span,
    ) -> TypeId {
        let key = (head, arguments);
        if let Some(known) = self.recall(conversion, &key) {
            return known;
        }
        let mut copier = self.store.copier(conversion.level);
        copier.ceiling = self.highest_level(&key.1);
        copier.rows = Some(Vec::new());
        for (parameter, &argument) in template.parameters.indices().zip(&key.1) {
            self.store.substitute(&copier, self.store.lists[parameter], argument);
        }
        let ty = self.store.copy(&mut copier, template.ty);
        conversion.rows.extend(copier.rows.into_iter().flatten().map(|row| (row, site)));
        let ground = self.store.level(ty) == GROUND;
        if ground { &mut self.written.ground } else { &mut conversion.expansions }.insert(key, ty);
        ty
    }
}
