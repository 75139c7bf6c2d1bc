//! Answers the editor's requests with the queries.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Command,
    DocumentFormattingParams, GotoDefinitionParams, GotoDefinitionResponse, HoverContents,
    HoverParams, InlayHint, InlayHintKind, InlayHintLabel, InlayHintParams, Location,
    NumberOrString, TextEdit, WorkspaceEdit,
};
use serde_json::json;
use whittle_base::Span;
use whittle_report::{Code, listed};

use super::client::{APPLY_EDIT, markup};
use super::workspace::Workspace;
use crate::positions::Positions;
use crate::query::names::is_roc;
use crate::{Hover, Insertion, Refinement, query};

/// The most characters of a type that an inlay hint shows.
const LONGEST_HINT: usize = 60;

pub(super) fn hover(workspace: &Workspace, parameters: HoverParams) -> Option<lsp_types::Hover> {
    let place = parameters.text_document_position_params;
    let (_, view) = workspace.get(&place.text_document.uri)?;
    let positions = view.positions();
    let hover = query::hover(view.compilation, view.module, positions.offset(place.position))?;
    let is_markdown = workspace.client.hover_is_markdown;
    let contents = markup(is_markdown, describe(&hover, is_markdown));
    Some(lsp_types::Hover {
        contents: HoverContents::Markup(contents),
        range: Some(positions.range(hover.span)),
    })
}

fn describe(hover: &Hover, is_markdown: bool) -> String {
    let signature = hover.signature();
    let mut paragraphs =
        vec![if is_markdown { format!("```roc\n{signature}\n```") } else { signature }];
    if let Some(Refinement { removed, used_as, reasons }) = &hover.refinement {
        if !removed.is_empty() {
            paragraphs.push(format!("Narrowed: it cannot be {}.", listed(removed, "or")));
        }
        paragraphs.extend(used_as.iter().map(|widened| format!("Used here as `{widened}`.")));
        let reasons: Vec<_> = reasons.iter().map(|reason| format!("- {reason}")).collect();
        paragraphs.extend((!reasons.is_empty()).then(|| reasons.join("\n")));
    }
    paragraphs.extend(hover.documentation.clone());
    paragraphs.join("\n\n")
}

pub(super) fn definition(
    workspace: &Workspace,
    parameters: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let place = parameters.text_document_position_params;
    let (_, view) = workspace.get(&place.text_document.uri)?;
    let offset = view.positions().offset(place.position);
    let at = |offset| query::definition(view.compilation, view.module, offset);
    // A cursor stands between characters, and may be just after the name.
    let found = at(offset).or_else(|| at(offset.checked_sub(1)?))?;
    let module = view.compilation.module(found.module);
    let uri =
        if module.is_library() { workspace.library.uri(module) } else { workspace.uri(module) };
    Some(Location::new(uri?, Positions::new(module.source().text()).range(found.span)).into())
}

/// One edit that formats a whole document, unless it has syntax errors or is in the let syntax.
pub(super) fn format(
    workspace: &Workspace,
    parameters: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let (document, view) = workspace.get(&parameters.text_document.uri)?;
    let decoded = whittle_parse::decode(document.text.as_bytes());
    let is_fit = decoded.problem.is_none() && is_roc(view.compilation.module(view.module));
    let formatted = whittle_format::format(is_fit.then_some(&decoded.text)?).ok()?;
    let whole = Positions::new(&document.text).range(Span::new(0, document.text.len() as u32));
    let edit = || TextEdit::new(whole, formatted.replace('\n', document.newline()));
    Some((formatted != decoded.text).then(edit).into_iter().collect())
}

pub(super) fn inlay_hints(
    workspace: &Workspace,
    parameters: InlayHintParams,
) -> Option<Vec<InlayHint>> {
    let (_, view) = workspace.get(&parameters.text_document.uri)?;
    let positions = view.positions();
    let hints = query::hints(view.compilation, view.module, positions.span(parameters.range));
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: positions.position(hint.span.end),
        label: InlayHintLabel::String(match hint.type_text.char_indices().nth(LONGEST_HINT) {
            Some((cut, _)) => format!(": {}…", &hint.type_text[..cut]),
            None => format!(": {}", hint.type_text),
        }),
        kind: Some(InlayHintKind::TYPE),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    });
    Some(hints.collect())
}

pub(super) fn code_actions(
    workspace: &Workspace,
    parameters: CodeActionParams,
) -> Option<CodeActionResponse> {
    let (document, view) = workspace.get(&parameters.text_document.uri)?;
    let positions = view.positions();
    let newline = document.newline();
    let range = positions.span(parameters.range);
    // An action for the diagnostics with `code` that start in `subject`.
    let action = |title: &str,
                  code: Code,
                  subject: Span,
                  edits: &mut dyn Iterator<Item = (Span, &str)>| {
        let code = Some(NumberOrString::String(code.word().to_owned()));
        let mended = (parameters.context.diagnostics.iter())
            .filter(|one| one.code == code && subject.contains(positions.offset(one.range.start)));
        let edits = edits
            .map(|(span, text)| TextEdit::new(positions.range(span), text.replace('\n', newline)));
        CodeAction {
            title: title.to_owned(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(mended.cloned().collect()),
            edit: Some(WorkspaceEdit::new([(document.uri.clone(), edits.collect())].into())),
            ..CodeAction::default()
        }
    };
    let (compilation, module) = (view.compilation, view.module);
    let mut actions = Vec::new();
    for (diagnostic, fix) in query::fixes(compilation, module, range) {
        let mut edits = fix.edits.iter().map(|edit| (edit.span, edit.text.as_str()));
        actions.push(action(&fix.title, diagnostic.code, diagnostic.primary.span, &mut edits));
    }
    for Insertion { subject, offset, text } in query::missing_branches(compilation, module, range) {
        let mut edits = std::iter::once((Span::new(offset, offset), text.as_str()));
        actions.push(action("Add the missing branches", Code::NonExhaustive, subject, &mut edits));
    }
    if let Some(first) = actions.first_mut() {
        first.is_preferred = Some(true);
    }
    let offered = actions.into_iter().map(|action| match workspace.client.takes_edits_as_actions {
        true => action.into(),
        false => {
            Command::new(action.title, APPLY_EDIT.to_owned(), Some(vec![json!(action.edit)])).into()
        }
    });
    Some(offered.collect())
}
