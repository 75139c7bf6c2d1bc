//! Makes written types and their declarations.

use whittle_base::Slice;

use super::{Builder, node};
use crate::{
    Abilities, Ability, AbilityName, AnnotationId, Bound, FieldType, Implementation, Opaque,
    TagType, TypeDeclaration, TypeDeclarationId, TypeExpr, TypeExprId, TypeName, TypeVariable,
    TypeVariableId,
};

/// A written type may have any number of parents.
impl Builder {
    /// Any written type.
    pub fn type_expr(&mut self, type_expr: TypeExpr) -> TypeExprId {
        self.module.add_type(type_expr, self.span)
    }

    /// A new type variable that has `abilities`, for one annotation or declaration to introduce.
    /// [`TypeExpr::Variable`] mentions it, as a type or as the rest of a row.
    pub fn type_variable(&mut self, name: &str, abilities: &[Ability]) -> TypeVariableId {
        let (name, abilities, span) = (self.name(name), set_of(abilities), self.span);
        let bound = |ability| Bound { ability: AbilityName::Builtin(ability), span };
        let bounds = self.module.types.bounds.extend(abilities.iter().map(bound));
        self.module.types.variables.alloc(TypeVariable { name, bounds, abilities })
    }

    /// A type's name with its arguments, such as `List U8`.
    pub fn apply(&mut self, head: TypeName, arguments: &[TypeExprId]) -> TypeExprId {
        let arguments = self.module.types.expr_lists.extend(arguments.iter().copied());
        self.type_expr(TypeExpr::Apply { head, arguments })
    }

    /// `parameters -> result`, or `parameters => result` if it is `effectful`.
    pub fn function_type(
        &mut self,
        parameters: &[TypeExprId],
        result: TypeExprId,
        effectful: bool,
    ) -> TypeExprId {
        let parameters = self.module.types.expr_lists.extend(parameters.iter().copied());
        self.type_expr(TypeExpr::Function { parameters, result, effectful })
    }

    /// The closed union of `tags`, each with its payloads.
    pub fn union(&mut self, tags: &[(&str, &[TypeExprId])]) -> TypeExprId {
        let tags = self.tags(tags);
        self.type_expr(TypeExpr::Union { tags, rest: None })
    }

    /// `[tags]rest`.
    pub fn open_union(&mut self, tags: &[(&str, &[TypeExprId])], rest: TypeExprId) -> TypeExprId {
        let tags = self.tags(tags);
        self.type_expr(TypeExpr::Union { tags, rest: Some(rest) })
    }

    fn tags(&mut self, tags: &[(&str, &[TypeExprId])]) -> Slice<TagType> {
        let (names, types) = (&mut self.module.names, &mut self.module.types);
        types.tags.extend(tags.iter().map(|&(name, payloads)| TagType {
            name: names.intern(name),
            payloads: types.expr_lists.extend(payloads.iter().copied()),
        }))
    }

    /// `{ name : value }`, which is open if it has a `rest`.
    pub fn record_type(
        &mut self,
        fields: &[(&str, TypeExprId)],
        rest: Option<TypeExprId>,
    ) -> TypeExprId {
        let names = &mut self.module.names;
        let field = |&(name, value): &(&str, _)| FieldType {
            name: names.intern(name),
            value,
            optional: false,
        };
        let fields = self.module.types.fields.extend(fields.iter().map(field));
        self.type_expr(TypeExpr::Record { fields, rest })
    }

    /// The written type of a definition. The variables that it `introduces` are in scope there and
    /// in the annotations inside that definition.
    pub fn annotation(&mut self, introduces: &[TypeVariableId], root: TypeExprId) -> AnnotationId {
        let introduces = self.module.types.variable_lists.extend(introduces.iter().copied());
        self.module.add_annotation(root, introduces)
    }

    /// Declares and exposes an alias. Its body comes later, by [`define_type`](Self::define_type), so
    /// that it may recur.
    pub fn alias(&mut self, name: &str, parameters: &[TypeVariableId]) -> TypeDeclarationId {
        self.declare(name, parameters, None)
    }

    /// Declares and exposes an opaque type that derives `abilities`, likewise.
    pub fn opaque(
        &mut self,
        name: &str,
        parameters: &[TypeVariableId],
        abilities: &[Ability],
    ) -> TypeDeclarationId {
        let (abilities, span) = (set_of(abilities), self.span);
        let derived = |ability| Implementation {
            ability: AbilityName::Builtin(ability),
            span,
            members: None,
            builtin_member: None,
        };
        let implementations = abilities.iter().map(derived).collect();
        self.declare(
            name,
            parameters,
            Some(Opaque { implementations, abilities, custom: Vec::new() }),
        )
    }

    fn declare(
        &mut self,
        name: &str,
        parameters: &[TypeVariableId],
        opaque: Option<Opaque>,
    ) -> TypeDeclarationId {
        let declaration = TypeDeclaration {
            name: self.name(name),
            parameters: self.module.types.variable_lists.extend(parameters.iter().copied()),
            body: self.type_expr(TypeExpr::Error),
            opaque,
            recursive: false,
        };
        let id = self.module.types.declarations.alloc(declaration);
        self.module.spans.declarations.insert(id, self.span);
        self.module.exposed_types.push(id);
        id
    }

    /// Says what a declared type stands for, or wraps. Until then that is an error node.
    pub fn define_type(&mut self, declaration: TypeDeclarationId, body: TypeExprId) {
        let types = &mut self.module.types;
        if node(&types.declarations, declaration).is_some() {
            types.declarations[declaration].body = body;
        } else {
            // Validation finds the index there.
            self.module.exposed_types.push(declaration);
        }
    }
}

fn set_of(abilities: &[Ability]) -> Abilities {
    abilities.iter().copied().map(Abilities::only).fold(Abilities::NONE, Abilities::union)
}
