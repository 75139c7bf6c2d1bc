//! What only the text says about a definition: where its annotation starts, and its doc comment.

use whittle_base::Span;
use whittle_canonicalize::{Definition, Module, Pattern};

/// The name in front of the annotation of a definition.
pub(super) fn annotated_name(text: &str, module: &Module, definition: &Definition) -> Option<Span> {
    let Pattern::Bind(binder) = module.body.patterns[definition.pattern] else { return None };
    let name = module.binder_name(binder);
    let root = module.types.annotations[definition.annotation?].root;
    let before = text.get(..module.spans.type_expr(root).start as usize)?;
    // The type may start some lines after its colon, with only comments between.
    let mut lines = before.rsplit('\n').scan(before.len() + 1, |next, line| {
        *next -= line.len() + 1;
        Some((*next, line.split('#').next().unwrap_or_default().trim_end_matches([' ', '\t', '('])))
    });
    let (start, line) = lines.find(|(_, code)| !code.is_empty())?;
    let end = start + line.strip_suffix(':')?.trim_end().len();
    text[..end].ends_with(name).then(|| Span::new((end - name.len()) as u32, end as u32))
}

/// The `##` lines just above the definition, or its annotation, whose name is at `span`.
pub(super) fn documentation(text: &str, module: &Module, span: Span) -> Option<String> {
    let mut definitions = module.body.definitions.values();
    let definition = definitions.find(|it| module.spans.pattern(it.pattern) == span);
    let first = definition.and_then(|it| annotated_name(text, module, it)).unwrap_or(span);
    let mut lines = text.get(..first.start as usize)?.rsplit('\n').map(str::trim_start);
    // A comment above a line is about what starts it, and not about a parameter further on.
    lines.next().filter(|margin| margin.is_empty())?;
    let comments =
        lines.map_while(|line| line.strip_prefix("##").filter(|it| !it.starts_with('#')));
    let mut lines: Vec<_> =
        comments.map(|it| it.strip_prefix(' ').unwrap_or(it).trim_end()).collect();
    lines.reverse();
    (!lines.is_empty()).then(|| lines.join("\n"))
}
