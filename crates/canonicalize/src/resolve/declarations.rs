//! Resolves the declarations of aliases and opaque types.
//!
//! A type that is named in place becomes an alias too: `[Nil, Cons a L] as L` declares
//! `L a : [Nil, Cons a (L a)]`, and stands for `L a`.

use whittle_base::{Name, Slice, Span};
use whittle_parse::tree::{self, Ident};

use super::in_place::MOST_IMPLICIT;
use super::scope::TypeMeaning;
use super::types::Context;
use super::{Children, Resolver, position};
use crate::{
    NameKind, Opaque, ProblemKind, TypeDeclaration, TypeDeclarationId, TypeExpr, TypeVariableId,
    UnusedKind,
};

impl<'a> Resolver<'a> {
    /// Brings a type's name into scope. Its body is left for [`Self::define_type`].
    pub(super) fn declare_type(
        &mut self,
        written: &tree::TypeDeclaration<'a>,
    ) -> TypeDeclarationId {
        let id = self.new_declaration(written.name, written.opaque.then(Opaque::default));
        let name = self.module.types.declarations[id].name;
        self.enter_type(name, TypeMeaning::Declared(id), written.name.span);
        id
    }

    /// Declares the `name` of `body as name`, which stays in scope for the rest of its definition.
    /// `None` has been reported.
    pub(super) fn declare_in_place(
        &mut self,
        name: Ident<'a>,
        parameters: &[Ident<'a>],
        body: &tree::Type<'a>,
    ) -> Option<TypeDeclarationId> {
        let Some(implicit) = self.implicit_parameters.of(name, parameters, body) else {
            self.report(ProblemKind::TooManyImplicitParameters { most: MOST_IMPLICIT }, name.span);
            let name = self.intern(name.text);
            self.scopes.types.insert(name, TypeMeaning::Unknown);
            self.incomplete = true;
            return None;
        };
        let declaration = self.new_declaration(name, None);
        self.declarations_used[position(declaration)] = true;
        let meaning = TypeMeaning::InPlace { declaration, written: parameters.len() as u32 };
        self.scopes.types.insert(self.module.types.declarations[declaration].name, meaning);
        self.define_body(declaration, &[parameters, &implicit].concat(), body, &[]);
        Some(declaration)
    }

    fn new_declaration(&mut self, name: Ident<'a>, opaque: Option<Opaque>) -> TypeDeclarationId {
        let declaration = TypeDeclaration {
            name: self.intern(name.text),
            parameters: Slice::EMPTY,
            body: self.module.add_type(TypeExpr::Error, Span::default()),
            opaque,
            recursive: false,
        };
        let id = self.module.types.declarations.alloc(declaration);
        self.module.spans.declarations.insert(id, name.span);
        self.declarations_used.push(false);
        id
    }

    /// Gives a type name a meaning. After a clash it has none that could bring more errors.
    pub(super) fn enter_type(&mut self, name: Name, meaning: TypeMeaning, span: Span) {
        let other = match self.scopes.types.insert(name, meaning) {
            None | Some(TypeMeaning::Unknown) => return,
            Some(
                TypeMeaning::Builtin(_)
                | TypeMeaning::Library(_)
                | TypeMeaning::BuiltinAbility(_)
                | TypeMeaning::LibraryAbility(_),
            ) => None,
            Some(TypeMeaning::DeclaredAbility(other)) => {
                Some(self.module.types.abilities[other].span)
            }
            Some(
                TypeMeaning::Declared(other) | TypeMeaning::InPlace { declaration: other, .. },
            ) => Some(self.module.spans.declaration(other)),
            Some(TypeMeaning::Imported(other)) => Some(self.imports.span(other)),
        };
        match other {
            Some(other) if other.start < self.entry_start => return,
            Some(other) => self.report_duplicate(NameKind::Type, name, span, other),
            None => self.report(ProblemKind::BuiltinRedeclared { name: self.spelling(name) }, span),
        }
        self.scopes.types.insert(name, TypeMeaning::Unknown);
        self.incomplete = true;
    }

    pub(super) fn define_type(
        &mut self,
        id: TypeDeclarationId,
        written: &tree::TypeDeclaration<'a>,
    ) {
        let mark = self.scopes.types.mark();
        let used = self.define_body(id, written.parameters, &written.body, written.constraints);
        self.scopes.types.restore(mark);
        if written.opaque {
            self.module.types.declarations[id].opaque =
                Some(self.implementations(id, written.implements));
        } else if !self.incomplete {
            self.check_parameters_used(id, written.parameters, used);
        }
    }

    /// Resolves the parameters and body of a declaration, and returns the parameters that it uses.
    fn define_body(
        &mut self,
        id: TypeDeclarationId,
        parameters: &[Ident<'a>],
        body: &tree::Type<'a>,
        constraints: &[tree::Constraint<'a>],
    ) -> Children<TypeVariableId> {
        let mark = self.scopes.variables.mark();
        let mut context = Context::declaration(id, self.module.types.variables.len());
        self.module.types.declarations[id].parameters = self.parameters(parameters);
        let body = self.type_expr(body, &mut context);
        self.constraints(constraints, &context);
        self.scopes.variables.restore(mark);
        self.module.types.declarations[id].body = body;
        context.variables
    }

    fn parameters(&mut self, written: &[Ident<'a>]) -> Slice<TypeVariableId> {
        let names: Children<_> = written.iter().map(|name| self.intern(name.text)).collect();
        for (later, earlier) in self.repeats(names.iter().copied()) {
            if !written[later].text.starts_with('_') {
                let (span, other) = (written[later].span, written[earlier].span);
                self.report_duplicate(NameKind::TypeVariable, names[later], span, other);
                self.incomplete = true;
            }
        }
        let ids: Children<_> = names.iter().map(|&name| self.new_variable(name)).collect();
        self.module.types.variable_lists.extend(ids)
    }

    fn check_parameters_used(
        &mut self,
        id: TypeDeclarationId,
        written: &[Ident<'a>],
        mut used: Children<TypeVariableId>,
    ) {
        used.sort_unstable();
        let parameters = self.module.types.declarations[id].parameters;
        for (parameter, &Ident { text, span }) in parameters.indices().zip(written) {
            let variable = self.module.types.variable_lists[parameter];
            if !text.starts_with('_') && used.binary_search(&variable).is_err() {
                let (kind, name) = (UnusedKind::TypeParameter, text.to_owned());
                self.report(ProblemKind::Unused { kind, name }, span);
            }
        }
    }

    /// The opaque type that `@text` wraps or unwraps. `None` has been reported.
    pub(super) fn opaque(&mut self, text: &str, span: Span) -> Option<TypeDeclarationId> {
        let imported = match self.type_meaning(text) {
            Some(TypeMeaning::Declared(id) | TypeMeaning::InPlace { declaration: id, .. }) => {
                self.declarations_used[position(id)] = true;
                if self.module.types.declarations[id].opaque.is_some() {
                    return Some(id);
                }
                false
            }
            Some(TypeMeaning::Imported(_) | TypeMeaning::Library(_) | TypeMeaning::Builtin(_)) => {
                true
            }
            Some(TypeMeaning::Unknown) => return None,
            Some(
                TypeMeaning::BuiltinAbility(_)
                | TypeMeaning::LibraryAbility(_)
                | TypeMeaning::DeclaredAbility(_),
            )
            | None => {
                self.report_unknown(NameKind::Opaque, text, span);
                return None;
            }
        };
        self.incomplete = true;
        self.report(ProblemKind::NotOpaque { name: text.to_owned(), imported }, span);
        None
    }
}
