//! Prints written types and their declarations.

use whittle_base::{Slice, ensure_stack};

use super::Printer;
use crate::{
    AbilityName, AnnotationId, FieldType, ImplementedMember, Opaque, TagType, TypeExpr, TypeExprId,
    TypeName, TypeVariableId,
};

impl Printer<'_> {
    pub(super) fn declarations(&mut self) {
        let types = &self.module.types;
        for declaration in types.declarations.values() {
            self.paragraph();
            if declaration.recursive {
                self.show("recursive ");
            }
            self.name(declaration.name);
            for &parameter in &types.variable_lists[declaration.parameters] {
                self.show(" ");
                self.name(types.variables[parameter].name);
            }
            self.show(if declaration.opaque.is_some() { " := " } else { " : " });
            self.type_expr(declaration.body);
            self.where_clause(declaration.parameters);
            if let Some(opaque) = &declaration.opaque {
                self.implementations(opaque);
            }
        }
    }

    pub(super) fn annotation(&mut self, annotation: AnnotationId) {
        let types = &self.module.types;
        let annotation = types.annotations[annotation];
        self.type_expr(annotation.root);
        self.where_clause(annotation.introduces);
    }

    fn where_clause(&mut self, variables: Slice<TypeVariableId>) {
        let types = &self.module.types;
        let mut bounded = types.variable_lists[variables].to_vec();
        bounded.retain(|&variable| !types.variables[variable].bounds.is_empty());
        if !bounded.is_empty() {
            self.bracketed(" where ", &bounded, "", Self::bound);
        }
    }

    fn bound(&mut self, variable: TypeVariableId) {
        let types = &self.module.types;
        let variable = types.variables[variable];
        self.name(variable.name);
        self.show(" implements ");
        self.separated(&types.bounds[variable.bounds], " & ", |printer, bound| {
            printer.ability(bound.ability);
        });
    }

    fn ability(&mut self, ability: AbilityName) {
        match ability {
            AbilityName::Builtin(builtin) => self.show(builtin.name()),
            AbilityName::Declared(id) => self.name(self.module.types.abilities[id].name),
            AbilityName::External(external) => self.external(external),
        }
    }

    fn implementations(&mut self, opaque: &Opaque) {
        if opaque.implementations.is_empty() {
            return;
        }
        let list = Vec::from_iter(&opaque.implementations);
        self.bracketed(" implements [", &list, "]", |printer, implementation| {
            printer.ability(implementation.ability);
            if let Some(members) = &implementation.members {
                printer.bracketed(" { ", members, " }", Self::implemented_member);
            }
        });
    }

    fn implemented_member(&mut self, member: ImplementedMember) {
        self.name(member.name);
        self.show(": ");
        match member.value {
            Some(value) => self.binder(value),
            None => self.show("<error>"),
        }
    }

    fn type_expr(&mut self, type_expr: TypeExprId) {
        ensure_stack(|| self.type_node(self.module.types.exprs[type_expr]));
    }

    fn type_node(&mut self, type_expr: TypeExpr) {
        let types = &self.module.types;
        match type_expr {
            TypeExpr::Error => self.show("<error>"),
            TypeExpr::Inferred => self.show("_"),
            TypeExpr::Wildcard => self.show("*"),
            TypeExpr::Variable(variable) => self.name(types.variables[variable].name),
            TypeExpr::Apply { head, arguments } => {
                match head {
                    TypeName::Builtin(builtin) => self.show(builtin.name()),
                    TypeName::Declared(declared) => self.name(types.declarations[declared].name),
                    TypeName::External(external) => self.external(external),
                }
                self.type_arguments(arguments);
            }
            TypeExpr::Function { parameters, result, effectful } => {
                self.separated(&types.expr_lists[parameters], ", ", Self::type_item);
                self.show(if effectful { " => " } else { " -> " });
                self.type_item(result);
            }
            TypeExpr::Record { fields, rest } => {
                let (open, close) = if fields.is_empty() { ("{", "}") } else { ("{ ", " }") };
                self.bracketed(open, &types.fields[fields], close, Self::field_type);
                self.extension(rest);
            }
            TypeExpr::Tuple { elements, rest } => {
                self.bracketed("(", &types.expr_lists[elements], ")", Self::type_item);
                self.extension(rest);
            }
            TypeExpr::Union { tags, rest } => {
                self.bracketed("[", &types.tags[tags], "]", Self::tag_type);
                self.extension(rest);
            }
        }
    }

    fn field_type(&mut self, field: FieldType) {
        self.name(field.name);
        self.show(if field.optional { " ? " } else { " : " });
        self.type_item(field.value);
    }

    fn tag_type(&mut self, tag: TagType) {
        self.name(tag.name);
        self.type_arguments(tag.payloads);
    }

    fn extension(&mut self, rest: Option<TypeExprId>) {
        if let Some(rest) = rest {
            self.type_argument(rest);
        }
    }

    fn type_arguments(&mut self, arguments: Slice<TypeExprId>) {
        for &argument in &self.module.types.expr_lists[arguments] {
            self.show(" ");
            self.type_argument(argument);
        }
    }

    /// Prints a type that stands among others with only spaces between them.
    fn type_argument(&mut self, argument: TypeExprId) {
        if let TypeExpr::Apply { arguments, .. } = self.module.types.exprs[argument]
            && !arguments.is_empty()
        {
            self.bracketed("(", &[argument], ")", Self::type_expr);
        } else {
            self.type_item(argument)
        }
    }

    /// Prints a type that stands next to a comma or an arrow.
    fn type_item(&mut self, item: TypeExprId) {
        if let TypeExpr::Function { .. } = self.module.types.exprs[item] {
            self.bracketed("(", &[item], ")", Self::type_expr)
        } else {
            self.type_expr(item)
        }
    }
}
