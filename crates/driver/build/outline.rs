//! Resolves the names of each library module, and writes down which statement uses which.
//!
//! For `library/List.roc` it writes `List.rs`, an expression of the type `Outline` that
//! `src/library/outline.rs` defines.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use whittle_base::Span;
use whittle_canonicalize::{
    Expr, Module, ModuleKind, Options, Pattern, TypeDeclarationId, TypeExpr, TypeName, canonicalize,
};
use whittle_parse::tree::{File, StatementKind};
use whittle_parse::{Bump, Syntax, parse};

use crate::variable;

pub(crate) fn write_all() {
    println!("cargo::rerun-if-changed=library");
    let folders = [("library", ModuleKind::Library), ("library/platform", ModuleKind::Platform)];
    for (folder, kind) in folders {
        for entry in fs::read_dir(folder).expect("the library is in the package") {
            let path = entry.expect("the library can be listed").path();
            let file_name = path.file_name().and_then(|name| name.to_str());
            let Some(name) = file_name.and_then(|name| name.strip_suffix(".roc")) else { continue };
            let text = fs::read_to_string(&path).expect("the library is text");
            let output = Path::new(&variable("OUT_DIR")).join(format!("{name}.rs"));
            fs::write(output, outline(name, kind, &text)).expect("the build folder can be written");
        }
    }
}

/// The outline of one module, as Rust. Its mistakes are left for a compilation to report.
fn outline(name: &str, kind: ModuleKind, text: &str) -> String {
    let arena = Bump::new();
    let file = parse(&arena, text, Syntax::Roc).file;
    let module = canonicalize(&file, Options::new(kind, Syntax::Roc).named(name)).module;
    let statement_at = |place: Span| {
        let after = file.statements.partition_point(|one| one.span.start <= place.start);
        after.checked_sub(1).expect("every name is used and defined in a statement")
    };

    let mut used = vec![BTreeSet::new(); file.statements.len()];
    for (place, definition) in references(&module) {
        used[statement_at(place)].insert(statement_at(definition));
    }
    let (mut statements, mut uses) = (String::new(), Vec::new());
    for (statement, used) in file.statements.iter().zip(used) {
        let Span { start, end } = statement.span;
        let line_at = |offset: u32| text[..offset as usize].matches('\n').count();
        let (lines, first_use) = (line_at(start)..line_at(end), uses.len());
        uses.extend(used);
        statements += &format!(
            "Statement {{ text: {start}..{end}, lines: {lines:?}, uses: {first_use}..{} }},",
            uses.len()
        );
    }

    let is_import = |&at: &usize| matches!(file.statements[at].kind, StatementKind::Import(_));
    let imports: Vec<_> = (0..file.statements.len()).filter(is_import).collect();
    let export = |Span { start, end }| {
        let statement = statement_at(Span::new(start, end));
        format!("Export {{ name: {start}..{end}, statement: {statement} }},")
    };
    let exports: String = exposed(&file, &module, text).into_iter().map(export).collect();
    format!(
        "Outline {{ text: {text:?}, statements: &[{statements}], uses: &{uses:?}, \
         imports: &{imports:?}, exports: &[{exports}] }}"
    )
}

/// Where each name that other modules may use is defined, in the order of the names. An empty
/// header exposes the module's primitives.
fn exposed(file: &File<'_>, module: &Module, text: &str) -> Vec<Span> {
    let header = file.header.map_or(&[][..], |header| header.exposes);
    let values = module.exposed_values.iter().map(|&binder| module.spans.binder(binder));
    let types = module.exposed_types.iter().map(|&declared| module.spans.declaration(declared));
    let is_listed = |name: &Span| header.iter().any(|listed| listed.text == &text[name.range()]);
    let mut names: Vec<_> =
        values.chain(types).filter(|name| header.is_empty() || is_listed(name)).collect();
    names.sort_by_key(|name| &text[name.range()]);
    names
}

/// Each place that needs one of the module's own values or types, and where that is defined.
fn references(module: &Module) -> Vec<(Span, Span)> {
    let Module { body, types, spans, .. } = module;
    let declaration = |declared| spans.declaration(declared);
    let in_exprs = (body.exprs.iter())
        .filter_map(|(id, &expr)| Some((spans.expr(id), needed_by_expr(module, expr)?)));
    let in_patterns = body.patterns.iter().filter_map(|(id, &pattern)| {
        Some((spans.pattern(id), declaration(needed_by_pattern(pattern)?)))
    });
    let in_types = types.exprs.iter().filter_map(|(id, &written)| {
        Some((spans.type_expr(id), declaration(needed_by_type(written)?)))
    });
    // No expression names the function behind `==` or `Inspect.to_str`: it comes with its type.
    let through_abilities = types.declarations.iter().flat_map(|(id, declared)| {
        let implementations = declared.opaque.iter().flat_map(|opaque| &opaque.custom);
        implementations.map(move |&(_, function)| (declaration(id), spans.binder(function)))
    });
    in_exprs.chain(in_patterns).chain(in_types).chain(through_abilities).collect()
}

fn needed_by_expr(module: &Module, expr: Expr) -> Option<Span> {
    use Expr::*;
    match expr {
        Variable(binder) => Some(module.spans.binder(binder)),
        Wrap { opaque, .. } => Some(module.spans.declaration(opaque)),
        Error | Number(_) | Text(_) | External(_) | Primitive(_) | Ingested(_) => None,
        Member { .. } | Undefined(_) | Parameters => None,
        Interpolation(_) | List(_) | Tuple(_) | Record(_) | Tag { .. } | Lambda { .. } => None,
        Update { .. } | Field { .. } | Element { .. } | Unary { .. } | Binary { .. } => None,
        Call { .. } | If { .. } | When { .. } | Block { .. } => None,
        Return(_) | Crash(_) | Dbg(_) | Expect { .. } => None,
        _ => unreachable!("every `Expr` has an arm"),
    }
}

fn needed_by_pattern(pattern: Pattern) -> Option<TypeDeclarationId> {
    use Pattern::*;
    match pattern {
        Unwrap { opaque, .. } => Some(opaque),
        Error | Wildcard | Bind(_) | As { .. } | Or(_) | Number(_) | Text(_) => None,
        Tag { .. } | Tuple(_) | Record(_) | List { .. } => None,
        _ => unreachable!("every `Pattern` has an arm"),
    }
}

fn needed_by_type(written: TypeExpr) -> Option<TypeDeclarationId> {
    use TypeExpr::*;
    match written {
        Apply { head, .. } => match head {
            TypeName::Declared(declared) => Some(declared),
            TypeName::Builtin(_) | TypeName::External(_) => None,
            _ => unreachable!("every `TypeName` has an arm"),
        },
        Error | Inferred | Wildcard | Variable(_) => None,
        Function { .. } | Record { .. } | Tuple { .. } | Union { .. } => None,
        _ => unreachable!("every `TypeExpr` has an arm"),
    }
}
