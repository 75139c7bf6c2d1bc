//! The outline of a module.

use whittle_base::Span;
use whittle_driver::Compilation;
use whittle_solve::ModuleId;

use super::Checked;
use super::written::annotated_name;

/// A top-level definition, a type or an ability.
pub(crate) struct Symbol {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// The type of a definition.
    pub(crate) detail: Option<String>,
    pub(crate) name_span: Span,
    /// All of it, with its annotation.
    pub(crate) span: Span,
}

pub(crate) enum Kind {
    Value,
    Function,
    Type,
    Ability,
}

/// The symbols of a module, in source order.
pub(crate) fn symbols(compilation: &Compilation, module: ModuleId) -> Option<Vec<Symbol>> {
    let checked = Checked::new(compilation, module)?;
    let Checked { text, module, .. } = checked;
    let (mut symbols, brief) = (Vec::new(), checked.solved.brief());
    let mut add = |name: &str, kind, detail, name_span: Span, parts: &[Span]| {
        let parts = parts.iter().filter(|part| !part.range().is_empty());
        let span = parts.fold(name_span, |all, part| {
            Span::new(all.start.min(part.start), all.end.max(part.end))
        });
        symbols.push(Symbol { name: name.to_owned(), kind, detail, name_span, span });
    };
    for definition in checked.top_level() {
        let annotated = annotated_name(text, module, definition).unwrap_or_default();
        let parts = [annotated, module.spans.expr(definition.value)];
        for binder in checked.written_binders(definition.pattern) {
            let kind = if checked.is_function(binder) { Kind::Function } else { Kind::Value };
            let (name, span) = (module.binder_name(binder), module.spans.binder(binder));
            add(name, kind, Some(brief.show_binder(binder)), span, &parts);
        }
    }
    for (id, declaration) in module.types.declarations.iter() {
        let (name, body) =
            (module.names.text(declaration.name), module.spans.type_expr(declaration.body));
        add(name, Kind::Type, None, module.spans.declaration(id), &[body]);
    }
    for ability in module.types.abilities.values() {
        add(module.names.text(ability.name), Kind::Ability, None, ability.span, &[]);
    }
    symbols.retain(|symbol| !symbol.name_span.range().is_empty());
    symbols.sort_by_key(|symbol| symbol.name_span);
    Some(symbols)
}
