//! Resolves the names of each library module, and writes down which statement uses which.
//!
//! For `library/List.roc` it writes `List.rs`, an expression of the type `Outline` that
//! `src/library/outline.rs` defines.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fs, io};

use whittle_base::Span;
use whittle_canonicalize::{
    Ability, AbilityName, Expr, Implementation, Module, ModuleKind, Options, Pattern,
    TypeDeclarationId, TypeExpr, TypeName, canonicalize,
};
use whittle_parse::tree::{File, StatementKind};
use whittle_parse::{Bump, Syntax, parse};

use crate::{overlay, variable};

pub(crate) fn write_all() {
    println!("cargo::rerun-if-changed=library");
    let current = read_folder("library/platform");
    let older = overlay::apply(&read_folder("library/platform/0.19"), &current);
    write_folder("", ModuleKind::Library, &read_folder("library"));
    write_folder("platform", ModuleKind::Platform, &current);
    write_folder("platform/0.19", ModuleKind::Platform, &older);
}

/// The text of each module, by its name.
fn read_folder(folder: &str) -> BTreeMap<String, String> {
    let module = |entry: io::Result<fs::DirEntry>| {
        let path = entry.expect("the library can be listed").path();
        let name = path.file_name()?.to_str()?.strip_suffix(".roc")?.to_owned();
        Some((name, fs::read_to_string(&path).expect("the library is text")))
    };
    fs::read_dir(folder).expect("the library is in the package").filter_map(module).collect()
}

fn write_folder(folder: &str, kind: ModuleKind, modules: &BTreeMap<String, String>) {
    let folder = Path::new(&variable("OUT_DIR")).join(folder);
    fs::create_dir_all(&folder).expect("the build folder can be written");
    for (name, text) in modules {
        fs::write(folder.join(format!("{name}.rs")), outline(name, kind, text))
            .expect("the build folder can be written");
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
    let spare = |(declared, ability, implementation): (_, Ability, &Implementation)| {
        let start = implementation.span.end as usize;
        let end = start + text[start..].find('}').expect("a custom implementation has braces") + 1;
        let function = values_of(&module, implementation).next().expect("it names a function");
        let declaration = statement_at(module.spans.declaration(declared));
        format!(
            "Spare {{ ability: Ability::{ability:?}, braces: {start}..{end}, \
             declaration: {declaration}, function: {} }},",
            statement_at(function)
        )
    };
    let spares: String = implementations(&module)
        .filter_map(|(id, it)| Some(spare((id, spared_ability(&module, id, it)?, it))))
        .collect();
    let exports: String = exposed(&file, &module, text).into_iter().map(export).collect();
    format!(
        "Outline {{ text: {text:?}, statements: &[{statements}], uses: &{uses:?}, \
         imports: &{imports:?}, exports: &[{exports}], spares: &[{spares}] }}"
    )
}

/// Where each name that other modules may use is defined, in the order of the names. An empty
/// header exposes the module's primitives.
fn exposed(file: &File<'_>, module: &Module, text: &str) -> Vec<Span> {
    let header = file.header.map_or(&[][..], |header| header.exposes);
    let values = module.exposed_values.iter().map(|&binder| module.spans.binder(binder));
    let types = module.exposed_types.iter().map(|&declared| module.spans.declaration(declared));
    let abilities = module.exposed_abilities.iter().map(|&id| module.types.abilities[id].span);
    let is_listed = |name: &Span| header.iter().any(|listed| listed.text == &text[name.range()]);
    let mut names: Vec<_> = values
        .chain(types)
        .chain(abilities)
        .filter(|name| header.is_empty() || is_listed(name))
        .collect();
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
    let mut references: Vec<_> = in_exprs.chain(in_patterns).chain(in_types).collect();
    references.extend(through_abilities(module));
    references
}

/// The same for what abilities need. No expression names an implementation or a view, which come
/// with their type, nor the derived implementations, which come with their ability.
fn through_abilities(module: &Module) -> Vec<(Span, Span)> {
    let Module { types, spans, .. } = module;
    let declared = |ability| {
        let AbilityName::Declared(id) = ability else { return None };
        Some(types.abilities[id].span)
    };
    let bounds = types.variables.values().flat_map(|variable| &types.bounds[variable.bounds]);
    let mut references: Vec<_> =
        bounds.filter_map(|bound| Some((bound.span, declared(bound.ability)?))).collect();
    for (id, implementation) in implementations(module) {
        let is_spare = spared_ability(module, id, implementation).is_some();
        let values = values_of(module, implementation).filter(|_| !is_spare);
        let needed = values.chain(declared(implementation.ability)).chain(view(module, id));
        references.extend(needed.map(|needed| (spans.declaration(id), needed)));
    }
    let built_in = types.abilities.values().filter(|ability| ability.builtin.is_some());
    references.extend(built_in.filter_map(|it| Some((it.span, defined(module, "derived")?))));
    references
}

fn implementations(module: &Module) -> impl Iterator<Item = (TypeDeclarationId, &Implementation)> {
    module.types.declarations.iter().flat_map(|(id, declared)| {
        declared.opaque.iter().flat_map(|it| &it.implementations).map(move |it| (id, it))
    })
}

/// Where the names in the braces of an implementation are defined.
fn values_of(module: &Module, implementation: &Implementation) -> impl Iterator<Item = Span> {
    let members = implementation.members.iter().flatten();
    members.filter_map(|member| Some(module.spans.binder(member.value?)))
}

/// The ability of a custom implementation, if it is one that a view stands in for.
fn spared_ability(
    module: &Module,
    declared: TypeDeclarationId,
    implementation: &Implementation,
) -> Option<Ability> {
    let AbilityName::Builtin(ability @ (Ability::Hash | Ability::Inspect)) = implementation.ability
    else {
        return None;
    };
    implementation.members.as_ref()?;
    assert!(view(module, declared).is_some(), "a custom {} needs a view", ability.name());
    Some(ability)
}

/// Where the view of a type is defined, as `dict_view` is for `Dict`.
fn view(module: &Module, declared: TypeDeclarationId) -> Option<Span> {
    let name = module.names.text(module.types.declarations[declared].name);
    defined(module, &format!("{}_view", name.to_ascii_lowercase()))
}

fn defined(module: &Module, name: &str) -> Option<Span> {
    let mut binders = module.body.binders.iter().map(|(binder, _)| binder);
    Some(module.spans.binder(binders.find(|&binder| module.binder_name(binder) == name)?))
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
