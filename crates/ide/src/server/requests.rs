//! Answers the editor's requests with the queries.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, GotoDefinitionParams,
    GotoDefinitionResponse, HoverContents, HoverParams, InlayHint, InlayHintKind, InlayHintLabel,
    InlayHintParams, Location, MarkupContent, MarkupKind, NumberOrString, TextEdit, WorkspaceEdit,
};
use whittle_base::Span;
use whittle_report::{Code, listed};

use super::workspace::Workspace;
use crate::{Hover, Insertion, Refinement, query};

/// The most characters of a type that an inlay hint shows.
const LONGEST_HINT: usize = 60;

pub(super) fn hover(workspace: &Workspace, parameters: HoverParams) -> Option<lsp_types::Hover> {
    let place = parameters.text_document_position_params;
    let (_, analysis) = workspace.get(&place.text_document.uri)?;
    let positions = analysis.positions(analysis.root());
    let hover =
        query::hover(&analysis.compilation, analysis.root(), positions.offset(place.position))?;
    let contents = MarkupContent { kind: MarkupKind::Markdown, value: markdown(&hover) };
    Some(lsp_types::Hover {
        contents: HoverContents::Markup(contents),
        range: Some(positions.range(hover.span)),
    })
}

fn markdown(hover: &Hover) -> String {
    let mut paragraphs = vec![format!("```roc\n{}\n```", hover.signature())];
    if let Some(Refinement { removed, used_as, reasons }) = &hover.refinement {
        if !removed.is_empty() {
            paragraphs.push(format!("Narrowed: it cannot be {}.", listed(removed, "or")));
        }
        paragraphs.extend(used_as.iter().map(|widened| format!("Used here as `{widened}`.")));
        let reasons: Vec<_> = reasons.iter().map(|reason| format!("- {reason}")).collect();
        paragraphs.extend((!reasons.is_empty()).then(|| reasons.join("\n")));
    }
    paragraphs.join("\n\n")
}

pub(super) fn definition(
    workspace: &Workspace,
    parameters: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let place = parameters.text_document_position_params;
    let (_, analysis) = workspace.get(&place.text_document.uri)?;
    let offset = analysis.positions(analysis.root()).offset(place.position);
    let at = |offset| query::definition(&analysis.compilation, analysis.root(), offset);
    // A cursor stands between characters, and may be just after the name.
    let found = at(offset).or_else(|| at(offset.checked_sub(1)?))?;
    let module = analysis.compilation.module(found.module);
    if module.is_library() {
        return workspace.library.locate(module, found.span).map(Into::into);
    }
    let range = analysis.positions(found.module).range(found.span);
    Some(Location::new(analysis.uri(found.module)?.clone(), range).into())
}

pub(super) fn inlay_hints(
    workspace: &Workspace,
    parameters: InlayHintParams,
) -> Option<Vec<InlayHint>> {
    let (_, analysis) = workspace.get(&parameters.text_document.uri)?;
    let positions = analysis.positions(analysis.root());
    let hints =
        query::hints(&analysis.compilation, analysis.root(), positions.span(parameters.range));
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
    let (document, analysis) = workspace.get(&parameters.text_document.uri)?;
    let positions = analysis.positions(analysis.root());
    let newline = if document.text.contains("\r\n") { "\r\n" } else { "\n" };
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
    let (compilation, module) = (&analysis.compilation, analysis.root());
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
    Some(actions.into_iter().map(Into::into).collect())
}
