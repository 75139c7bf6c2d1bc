//! The names that a module defines and imports, as completion, symbols and references need them.

use whittle_canonicalize::{BinderId, Definition, PatternId};
use whittle_driver::CompiledModule;
use whittle_parse::tree::{File, Ident, StatementKind};
use whittle_parse::{Bump, Syntax};
use whittle_solve::{ModuleId, Type};

use super::Checked;

impl<'a> Checked<'a> {
    pub(super) fn top_level(self) -> impl Iterator<Item = &'a Definition> {
        let body = &self.module.body;
        let members = self.module.groups.iter().flat_map(|it| &body.definition_lists[it.members]);
        members.map(|&member| &body.definitions[member])
    }

    /// The names that a pattern binds, less those that a desugaring made.
    pub(super) fn written_binders(self, pattern: PatternId) -> impl Iterator<Item = BinderId> {
        let body = &self.module.body;
        body.binders_of(pattern).into_iter().filter(|&binder| !body.binders[binder].synthetic)
    }

    pub(super) fn is_function(self, binder: BinderId) -> bool {
        let (ty, types) = (self.solved.binders.get(binder), &self.solved.types);
        ty.is_some_and(|&ty| matches!(types.get(types.real(ty)), Type::Function { .. }))
    }
}

/// Whether a character can be part of a name.
pub(super) fn is_name_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The tree of a module, for its header and its imports. The let syntax has neither.
pub(super) fn parse<'a>(arena: &'a Bump, module: &'a CompiledModule) -> File<'a> {
    let text = if is_roc(module) { module.source().text() } else { "" };
    whittle_parse::parse(arena, text, Syntax::Roc).file
}

pub(crate) fn is_roc(module: &CompiledModule) -> bool {
    module.path().extension().is_none_or(|extension| extension != "let")
}

/// An import at the top level that leads to a module.
pub(super) struct Imported<'a> {
    /// What the module is called here.
    pub(super) name: &'a str,
    pub(super) module: ModuleId,
    pub(super) exposing: &'a [Ident<'a>],
}

pub(super) fn imports<'a>(
    file: &File<'a>,
    compiled: &CompiledModule,
) -> impl Iterator<Item = Imported<'a>> {
    file.statements.iter().filter_map(|statement| {
        let StatementKind::Import(written) = statement.kind else { return None };
        let key = (written.package.map(|it| it.text), written.module.text);
        let mut all = compiled.canonical()?.imports.iter();
        let (id, _) = all.find(|(_, it)| (it.package.as_deref(), &*it.path) == key)?;
        let name = written.alias.unwrap_or(written.module).text;
        Some(Imported { name, module: compiled.imported(id)?, exposing: written.exposing })
    })
}
