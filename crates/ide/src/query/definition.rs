//! Where a name is defined.

use whittle_base::Span;
use whittle_canonicalize::{
    Expr, ExternalId, Module, Pattern, TypeDeclarationId, TypeExpr, TypeName,
};
use whittle_driver::Compilation;
use whittle_solve::ModuleId;

use super::Checked;
use super::node::Node;

/// A place in some module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The module.
    pub module: ModuleId,
    /// The place.
    pub span: Span,
}

/// Where the value, type or imported module that is named at `offset` is defined.
///
/// A module is defined at the empty span at its start.
pub fn definition(compilation: &Compilation, module: ModuleId, offset: u32) -> Option<Location> {
    let search = Search { compilation, id: module, checked: Checked::new(compilation, module)? };
    search.written_type(offset).or_else(|| search.value(offset)).or_else(|| search.import(offset))
}

struct Search<'a> {
    compilation: &'a Compilation,
    id: ModuleId,
    checked: Checked<'a>,
}

impl Search<'_> {
    #[expect(clippy::wildcard_enum_match_arm, reason = "only a name leads anywhere")]
    fn value(&self, offset: u32) -> Option<Location> {
        let module = self.checked.module;
        let binder = match self.checked.node_at(offset)?.0 {
            Node::Binder(binder) => binder,
            Node::Expr(expr) => match module.body.exprs[expr] {
                Expr::Variable(binder) => binder,
                Expr::External(external) => return self.external(external),
                Expr::Wrap { opaque, .. } => return Some(self.declaration(opaque)),
                _ => return None,
            },
            Node::Pattern(pattern) => match module.body.patterns[pattern] {
                Pattern::Unwrap { opaque, .. } => return Some(self.declaration(opaque)),
                _ => return None,
            },
        };
        Some(Location { module: self.id, span: module.spans.binder(binder) })
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "only a name leads anywhere")]
    fn written_type(&self, offset: u32) -> Option<Location> {
        let module = self.checked.module;
        let around = module.spans.types.iter().filter(|(_, span)| span.contains(offset));
        let (innermost, _) = around.min_by_key(|(_, span)| span.range().len())?;
        match module.types.exprs[innermost] {
            TypeExpr::Apply { head: TypeName::Declared(id), .. } => Some(self.declaration(id)),
            TypeExpr::Apply { head: TypeName::External(external), .. } => self.external(external),
            _ => None,
        }
    }

    /// A name after `exposing`, or the module of an `import`.
    fn import(&self, offset: u32) -> Option<Location> {
        let module = self.checked.module;
        if let Some((external, _)) =
            module.externals.iter().find(|(_, one)| one.span.contains(offset))
        {
            return self.external(external);
        }
        let (import, _) = module.imports.iter().find(|(_, import)| import.span.contains(offset))?;
        let node = self.compilation.module(self.id).imported(import)?;
        Some(Location { module: node, span: Span::default() })
    }

    fn declaration(&self, declaration: TypeDeclarationId) -> Location {
        Location { module: self.id, span: self.checked.module.spans.declaration(declaration) }
    }

    fn external(&self, external: ExternalId) -> Option<Location> {
        let external = self.checked.module.externals[external];
        let wanted = self.checked.module.names.text(external.name);
        let id = self.compilation.module(self.id).imported(external.import)?;
        let span = exposed_definition(self.compilation.module(id).canonical()?, wanted)?;
        Some(Location { module: id, span })
    }
}

/// Where `module` defines the value, type or ability that it exposes as `wanted`.
pub(super) fn exposed_definition(module: &Module, wanted: &str) -> Option<Span> {
    let values = (module.exposed_values.iter())
        .map(|&value| (module.body.binders[value].name, module.spans.binder(value)));
    let types = (module.exposed_types.iter())
        .map(|&named| (module.types.declarations[named].name, module.spans.declaration(named)));
    let abilities = module.exposed_abilities.iter().map(|&id| &module.types.abilities[id]);
    let abilities = abilities.map(|ability| (ability.name, ability.span));
    let (_, span) = values
        .chain(types)
        .chain(abilities)
        .find(|&(name, _)| module.names.text(name) == wanted)?;
    Some(span)
}
