//! Answers the requests that are about names: completion, symbols, references and renaming.

use std::collections::BTreeMap;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionTextEdit, DocumentSymbolParams,
    DocumentSymbolResponse, Documentation, Location, PrepareRenameResponse, ReferenceParams,
    RenameParams, SymbolKind, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};
use serde_json::json;
use whittle_driver::Compilation;
use whittle_solve::ModuleId;

use super::client::markup;
use super::files::identity;
use super::workspace::{View, Workspace};
use crate::query::completion::{Cursor, Kind};
use crate::query::references::{Mention, mention_at, mentions_of};
use crate::query::symbols::{self, Symbol};

pub(super) fn complete(
    workspace: &mut Workspace,
    parameters: CompletionParams,
) -> Option<Vec<CompletionItem>> {
    let place = parameters.text_document_position;
    let (_, view) = workspace.get(&place.text_document.uri)?;
    let positions = view.positions();
    let cursor = Cursor::new(view.text(), positions.offset(place.position))?;
    let (range, is_markdown) =
        (positions.range(cursor.typed), workspace.client.completion_is_markdown);
    let view = match cursor.probe(view.text()) {
        Some(text) => workspace.probe(&place.text_document.uri, text)?,
        None => view,
    };
    let items = cursor.candidates(view.compilation, view.module)?.into_iter().map(|candidate| {
        CompletionItem {
            kind: Some(match candidate.kind {
                Kind::Value => CompletionItemKind::VARIABLE,
                Kind::Function => CompletionItemKind::FUNCTION,
                Kind::Type => CompletionItemKind::STRUCT,
                Kind::Module => CompletionItemKind::MODULE,
                Kind::Field => CompletionItemKind::FIELD,
                Kind::Tag => CompletionItemKind::ENUM_MEMBER,
                Kind::Keyword => CompletionItemKind::KEYWORD,
            }),
            detail: candidate.detail,
            documentation: candidate
                .documentation
                .map(|it| Documentation::MarkupContent(markup(is_markdown, it))),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, candidate.name.clone()))),
            label: candidate.name,
            ..CompletionItem::default()
        }
    });
    Some(items.collect())
}

pub(super) fn symbols(
    workspace: &Workspace,
    parameters: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let (document, view) = workspace.get(&parameters.text_document.uri)?;
    let positions = view.positions();
    let describe = |Symbol { name, kind, detail, name_span, span }| {
        let kind = match kind {
            symbols::Kind::Value => SymbolKind::CONSTANT,
            symbols::Kind::Function => SymbolKind::FUNCTION,
            symbols::Kind::Type => SymbolKind::STRUCT,
            symbols::Kind::Ability => SymbolKind::INTERFACE,
        };
        let (range, selection) = (positions.range(span), positions.range(name_span));
        match workspace.client.nests_symbols {
            true => {
                json!({ "name": name, "kind": kind, "detail": detail, "range": range, "selectionRange": selection })
            }
            false => {
                json!({ "name": name, "kind": kind, "location": { "uri": document.uri, "range": range } })
            }
        }
    };
    // The protocol's own structs cannot be built without naming a deprecated field.
    serde_json::from_value(
        symbols::symbols(view.compilation, view.module)?.into_iter().map(describe).collect(),
    )
    .ok()
}

pub(super) fn references(
    workspace: &Workspace,
    parameters: ReferenceParams,
) -> Option<Vec<Location>> {
    let place = parameters.text_document_position;
    let (compilation, module) = workspace.project(&place.text_document.uri, &[], None)?;
    let offset = View { compilation: &compilation, module }.positions().offset(place.position);
    let mut locations = Vec::new();
    for (module, mentions) in mentions_of(&compilation, module, offset)? {
        let Some(uri) = workspace.uri(compilation.module(module)) else { continue };
        let positions = View { compilation: &compilation, module }.positions();
        let wanted =
            mentions.iter().filter(|it| parameters.context.include_declaration || !it.declares);
        locations.extend(wanted.map(|it| Location::new(uri.clone(), positions.range(it.span))));
    }
    Some(locations)
}

pub(super) fn prepare_rename(
    workspace: &Workspace,
    place: TextDocumentPositionParams,
) -> Option<PrepareRenameResponse> {
    let (_, view) = workspace.get(&place.text_document.uri)?;
    let positions = view.positions();
    let (mention, home) =
        mention_at(view.compilation, view.module, positions.offset(place.position))?;
    let is_own = !view.compilation.module(home).is_library();
    is_own.then(|| PrepareRenameResponse::Range(positions.range(mention.span)))
}

/// Renames a value or a type in all of its project, once that has been checked with the new name.
pub(super) fn rename(
    workspace: &Workspace,
    parameters: RenameParams,
) -> Result<WorkspaceEdit, String> {
    let RenameParams { text_document_position: place, new_name, .. } = parameters;
    let (uri, nothing) =
        (&place.text_document.uri, || "there is no value or type here to rename".to_owned());
    let (before, module) = workspace.project(uri, &[], None).ok_or_else(nothing)?;
    let view = View { compilation: &before, module };
    let offset = view.positions().offset(place.position);
    let (mention, home) = mention_at(&before, module, offset).ok_or_else(nothing)?;
    let old_name = view.text()[mention.span.range()].to_owned();
    if !is_like(&new_name, &old_name) {
        return Err(format!("`{new_name}` is not the same sort of name as `{old_name}`"));
    } else if !workspace.own_files(uri).contains(&identity(before.module(home).path())) {
        return Err(format!("`{old_name}` is defined outside this project"));
    }

    let replacement = |mention: &Mention| match mention.is_pun {
        true => format!("{old_name}: {new_name}"),
        false => new_name.clone(),
    };
    let found = mentions_of(&before, module, offset).ok_or_else(nothing)?;
    let (mut changes, mut texts, mut new_offset) = (Vec::new(), Vec::new(), offset);
    for (&other, mentions) in &found {
        let (view, file) = (View { module: other, ..view }, identity(before.module(other).path()));
        let (positions, mut text) = (view.positions(), view.text().to_owned());
        mentions.iter().rev().for_each(|it| text.replace_range(it.span.range(), &replacement(it)));
        if file == identity(before.module(module).path()) {
            let earlier = mentions.iter().take_while(|it| it.span.start <= mention.span.start);
            new_offset = earlier.fold(mention.span.end, |end, it| {
                end + replacement(it).len() as u32 - old_name.len() as u32
            });
        }
        let edits =
            mentions.iter().map(|it| TextEdit::new(positions.range(it.span), replacement(it)));
        changes.extend(workspace.uri(before.module(other)).map(|uri| (uri, edits.collect())));
        texts.push((file, text));
    }

    let count =
        |found: &BTreeMap<ModuleId, Vec<Mention>>| found.values().map(Vec::len).sum::<usize>();
    let old_errors = errors(&before);
    let (after, module) = workspace.project(uri, &texts, Some(before)).ok_or_else(nothing)?;
    let new_errors = errors(&after);
    if new_errors.len() > old_errors.len() {
        let new = new_errors.iter().find(|it| !old_errors.contains(it)).unwrap_or(&new_errors[0]);
        Err(format!("renaming `{old_name}` would bring an error: {new}"))
    } else if mentions_of(&after, module, new_offset).as_ref().map(count) != Some(count(&found)) {
        Err(format!("`{new_name}` would hide, or be hidden by, another name"))
    } else {
        Ok(WorkspaceEdit::new(changes.into_iter().collect()))
    }
}

fn errors(compilation: &Compilation) -> Vec<String> {
    let errors = compilation.diagnostics().iter().filter(|diagnostic| diagnostic.is_error());
    errors.map(|error| error.message.clone()).collect()
}

/// Whether `new` is one word, and starts with a capital just if `old` does.
fn is_like(new: &str, old: &str) -> bool {
    let stem = new.strip_suffix('!').unwrap_or(new);
    stem.starts_with(char::is_alphabetic)
        && stem.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
        && new.starts_with(char::is_uppercase) == old.starts_with(char::is_uppercase)
}
