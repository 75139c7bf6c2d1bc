//! Resolves written types.
//!
//! An annotation introduces each variable that no enclosing annotation has. A declaration sees its
//! own parameters and nothing else.

use whittle_base::{Name, Slice, Span, ensure_stack};
use whittle_parse::tree::{self, Ident, Path, TypeKind};

use super::imports::Qualifier;
use super::scope::TypeMeaning;
use super::{Children, Resolver, UNKNOWN_SYNTAX, position, without};
use crate::{
    Abilities, Ability, AbilityProblem, AnnotationId, BuiltinType, FieldType, ImportKind, NameKind,
    ProblemKind, TagType, TypeDeclarationId, TypeExpr, TypeExprId, TypeName, TypeVariable,
    TypeVariableId,
};

/// What a written type is part of.
pub(super) struct Context {
    /// The declaration, or `None` for an annotation.
    declaration: Option<TypeDeclarationId>,
    /// The position of the first variable that may be used.
    first_variable: usize,
    /// The variables that an annotation has introduced, or that a declaration has used.
    pub(super) variables: Children<TypeVariableId>,
    side: Side,
}

/// Whether the caller of an annotated function makes values of a type, or gets them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    /// The whole of an annotation.
    Root,
    /// Part of a function's result, where unions are open.
    Result,
    /// Anywhere else.
    Other,
}

impl Context {
    fn annotation() -> Self {
        Self { declaration: None, first_variable: 0, variables: Children::new(), side: Side::Root }
    }

    pub(super) fn declaration(declaration: TypeDeclarationId, first_variable: usize) -> Self {
        Self {
            declaration: Some(declaration),
            first_variable,
            side: Side::Other,
            ..Self::annotation()
        }
    }
}

impl<'a> Resolver<'a> {
    /// Resolves an annotation, and leaves its variables in scope.
    pub(super) fn annotation(&mut self, written: &tree::Annotation<'a>) -> AnnotationId {
        self.annotation_of(&written.body, written.constraints)
    }

    pub(super) fn annotation_of(
        &mut self,
        body: &tree::Type<'a>,
        constraints: &[tree::Constraint<'a>],
    ) -> AnnotationId {
        let mut context = Context::annotation();
        let root = self.type_expr(body, &mut context);
        self.constraints(constraints, &context);
        let introduces = self.module.types.variable_lists.extend(context.variables);
        self.module.add_annotation(root, introduces)
    }

    pub(super) fn type_expr(
        &mut self,
        written: &tree::Type<'a>,
        context: &mut Context,
    ) -> TypeExprId {
        let side = context.side;
        let node = ensure_stack(|| self.type_node(written, context));
        context.side = side;
        self.module.add_type(node, written.span)
    }

    fn type_exprs(
        &mut self,
        written: &[tree::Type<'a>],
        context: &mut Context,
    ) -> Slice<TypeExprId> {
        let ids: Children<_> = written.iter().map(|item| self.type_expr(item, context)).collect();
        self.module.types.expr_lists.extend(ids)
    }

    fn type_node(&mut self, written: &tree::Type<'a>, context: &mut Context) -> TypeExpr {
        let (span, side) = (written.span, context.side);
        if side == Side::Root {
            context.side = Side::Other;
        }
        match written.kind {
            TypeKind::Error => {
                self.incomplete = true;
                TypeExpr::Error
            }
            TypeKind::Inferred => self.anonymous(TypeExpr::Inferred, span, context),
            TypeKind::Wildcard => self.anonymous(TypeExpr::Wildcard, span, context),
            TypeKind::Variable(text) => {
                let name = self.intern(text);
                self.type_variable(name, span, context)
            }
            TypeKind::Apply { head, arguments } => self.applied_type(head, arguments, context),
            TypeKind::Function { parameters, result, effectful } => {
                context.side = Side::Other;
                let parameters = self.type_exprs(parameters, context);
                context.side = if side == Side::Other { Side::Other } else { Side::Result };
                TypeExpr::Function {
                    parameters,
                    result: self.type_expr(result, context),
                    effectful,
                }
            }
            TypeKind::Record { fields, rest } => TypeExpr::Record {
                fields: self.field_types(fields, context),
                rest: rest.map(|rest| self.type_expr(rest, context)),
            },
            TypeKind::Tuple { elements, rest } => TypeExpr::Tuple {
                elements: self.type_exprs(elements, context),
                rest: rest.map(|rest| self.type_expr(rest, context)),
            },
            TypeKind::Union { tags, rest } => {
                if let Some(tree::Type { kind: TypeKind::Wildcard, span }) = rest
                    && side == Side::Result
                    && !tags.is_empty()
                {
                    self.report(ProblemKind::NeedlessWildcard, *span);
                }
                let tags = self.tag_types(tags, context);
                TypeExpr::Union { tags, rest: rest.map(|rest| self.type_expr(rest, context)) }
            }
            TypeKind::As { body, name, parameters } => {
                let Some(declaration) = self.declare_in_place(*name, parameters, body) else {
                    return TypeExpr::Error;
                };
                let arguments = self.own_parameters(declaration, 0, name.span, context);
                let arguments = self.module.types.expr_lists.extend(arguments);
                TypeExpr::Apply { head: TypeName::Declared(declaration), arguments }
            }
            _ => {
                self.report(UNKNOWN_SYNTAX, span);
                TypeExpr::Error
            }
        }
    }

    fn applied_type(
        &mut self,
        path: &Path<'a>,
        written: &[tree::Type<'a>],
        context: &mut Context,
    ) -> TypeExpr {
        let head = self.type_name(path, context);
        if !matches!(head, Some(TypeName::Builtin(_))) {
            context.side = Side::Other;
        }
        let mut arguments: Children<_> =
            written.iter().map(|argument| self.type_expr(argument, context)).collect();
        // A type that `as` named has parameters beyond those that are written.
        if let Some(TypeName::Declared(id)) = head
            && let Some(TypeMeaning::InPlace { declaration, written }) =
                self.scopes.types.get(self.module.types.declarations[id].name)
        {
            arguments.extend(self.own_parameters(
                declaration,
                written as usize,
                path.span,
                context,
            ));
        }
        let arguments = self.module.types.expr_lists.extend(arguments);
        head.map_or(TypeExpr::Error, |head| TypeExpr::Apply { head, arguments })
    }

    /// For each parameter of `declaration` but the first `skipped`, the variable of that name here.
    fn own_parameters(
        &mut self,
        declaration: TypeDeclarationId,
        skipped: usize,
        span: Span,
        context: &mut Context,
    ) -> Children<TypeExprId> {
        let mut arguments = Children::new();
        for parameter in
            self.module.types.declarations[declaration].parameters.indices().skip(skipped)
        {
            let types = &self.module.types;
            let variable = self.type_variable(
                types.variables[types.variable_lists[parameter]].name,
                span,
                context,
            );
            arguments.push(self.module.add_type(variable, span));
        }
        arguments
    }

    /// `*` or `_`, which a declaration cannot have.
    fn anonymous(&mut self, node: TypeExpr, span: Span, context: &Context) -> TypeExpr {
        let Some(declaration) = context.declaration else { return node };
        let name = self.spelling(self.module.types.declarations[declaration].name);
        let inferred = matches!(node, TypeExpr::Inferred);
        self.report(ProblemKind::UnboundInDeclaration { name, inferred }, span);
        TypeExpr::Error
    }

    pub(super) fn visible_variable(&self, name: Name, context: &Context) -> Option<TypeVariableId> {
        self.scopes.variables.get(name).filter(|&id| position(id) >= context.first_variable)
    }

    fn type_variable(&mut self, name: Name, span: Span, context: &mut Context) -> TypeExpr {
        let variable = match (self.visible_variable(name, context), context.declaration) {
            (Some(outer), None) => return TypeExpr::Variable(outer),
            (Some(parameter), Some(_)) => parameter,
            (None, None) => self.new_variable(name),
            (None, Some(_)) => {
                self.report_unknown(NameKind::TypeVariable, &self.spelling(name), span);
                return TypeExpr::Error;
            }
        };
        context.variables.push(variable);
        TypeExpr::Variable(variable)
    }

    pub(super) fn new_variable(&mut self, name: Name) -> TypeVariableId {
        let variable = TypeVariable { name, bounds: Slice::EMPTY, abilities: Abilities::NONE };
        let id = self.module.types.variables.alloc(variable);
        self.scopes.variables.insert(name, id);
        id
    }

    /// What a type name refers to. `None` has been reported.
    fn type_name(&mut self, path: &Path<'a>, context: &Context) -> Option<TypeName> {
        let &Path { module, name, span } = path;
        let import = match module
            .map_or(Some(Qualifier::Own), |module| self.qualifier(module, span))?
        {
            Qualifier::Own => return self.unqualified_type(name, span, context),
            Qualifier::Library(module) => match builtin_in(module, name) {
                Some(builtin) => return Some(TypeName::Builtin(builtin)),
                None if Ability::named(name).is_some() => return self.reject_ability(name, span),
                None => self.add_import(ImportKind::Library, module, span),
            },
            Qualifier::Import(import) => import,
        };
        let source = &self.module.imports[import];
        let builtin = builtin_in(&source.path, name).filter(|_| source.kind == ImportKind::Library);
        builtin
            .map(TypeName::Builtin)
            .or_else(|| Some(TypeName::External(self.external(import, name, span))))
    }

    fn unqualified_type(&mut self, text: &str, span: Span, context: &Context) -> Option<TypeName> {
        let Some(meaning) = self.type_meaning(text) else {
            self.report_unknown(NameKind::Type, text, span);
            return None;
        };
        Some(match meaning {
            TypeMeaning::Builtin(builtin) => TypeName::Builtin(builtin),
            TypeMeaning::Library(module) => {
                TypeName::External(self.library_external(module, text, span))
            }
            TypeMeaning::Imported(imported) => TypeName::External(self.imports.read(imported)),
            TypeMeaning::Declared(declaration) | TypeMeaning::InPlace { declaration, .. } => {
                self.declarations_used[position(declaration)] |=
                    context.declaration != Some(declaration);
                TypeName::Declared(declaration)
            }
            TypeMeaning::BuiltinAbility(_)
            | TypeMeaning::LibraryAbility(_)
            | TypeMeaning::DeclaredAbility(_) => return self.reject_ability(text, span),
            TypeMeaning::Unknown => return None,
        })
    }

    fn reject_ability(&mut self, name: &str, span: Span) -> Option<TypeName> {
        self.report_ability(name, AbilityProblem::UsedAsType, span);
        None
    }

    fn field_types(
        &mut self,
        written: &[tree::FieldType<'a>],
        context: &mut Context,
    ) -> Slice<FieldType> {
        let mut fields = Children::new();
        for field in written {
            let (name, value) =
                (self.intern(field.name.text), self.type_expr(&field.value, context));
            fields.push(FieldType { name, value, optional: field.optional });
        }
        let repeats = self.repeats(fields.iter().map(|field| field.name));
        for (&later, &earlier) in &repeats {
            let (Ident { text, span }, other) = (written[later].name, written[earlier].name.span);
            self.report(ProblemKind::DuplicateField { name: text.to_owned(), other }, span);
        }
        self.module.types.fields.extend(without(fields, |index| repeats.contains_key(&index)))
    }

    fn tag_types(
        &mut self,
        written: &[tree::TagType<'a>],
        context: &mut Context,
    ) -> Slice<TagType> {
        let mut tags = Children::new();
        for tag in written {
            let (name, payloads) =
                (self.intern(tag.name.text), self.type_exprs(tag.payloads, context));
            tags.push(TagType { name, payloads });
        }
        let repeats = self.repeats(tags.iter().map(|tag| tag.name));
        for (&later, &earlier) in &repeats {
            let (Ident { text, span }, other) = (written[later].name, written[earlier].name.span);
            self.report(ProblemKind::DuplicateTag { name: text.to_owned(), other }, span);
        }
        self.module.types.tags.extend(without(tags, |index| repeats.contains_key(&index)))
    }
}

/// The built-in type that `module.name` means, if any.
pub(super) fn builtin_in(module: &str, name: &str) -> Option<BuiltinType> {
    BuiltinType::named(name).filter(|builtin| builtin.module() == module)
}
