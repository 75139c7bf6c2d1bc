//! What the editor says that it can do, and what the server tells it in turn.

use std::path::PathBuf;

use lsp_types::{MarkupContent, MarkupKind};
use serde_json::{Value, json};

use super::uris::{path_of, standard};

/// The command that stands for a quick fix, in an editor that takes no edit as an action.
pub(super) const APPLY_EDIT: &str = "whittle.applyEdit";

/// An editor that says nothing at all about documents is taken to show whatever it is sent.
#[derive(Default)]
pub(super) struct Client {
    pub(super) hover_is_markdown: bool,
    pub(super) completion_is_markdown: bool,
    pub(super) takes_related_places: bool,
    pub(super) takes_diagnostic_tags: bool,
    pub(super) takes_edits_as_actions: bool,
    pub(super) nests_symbols: bool,
    prepares_renames: bool,
    pub(super) refreshes_hints: bool,
    pub(super) watches_files: bool,
    /// The folders that it has open.
    pub(super) folders: Vec<PathBuf>,
}

impl Client {
    /// Reads the parameters of `initialize`. What is malformed there counts as absent.
    pub(super) fn new(parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let is_on = |value: &Value| value.is_object() || *value == true;
        let shows = |value: &Value| document.is_null() || is_on(value);
        let prefers_markdown = |formats: &Value| document.is_null() || formats[0] == "markdown";
        let folders = parameters["workspaceFolders"].as_array().into_iter().flatten();
        let folders = folders.map(|folder| &folder["uri"]).chain([&parameters["rootUri"]]);
        let folders = folders.filter_map(|uri| standard(uri.as_str()?).parse().ok());
        Self {
            hover_is_markdown: prefers_markdown(&document["hover"]["contentFormat"]),
            completion_is_markdown: prefers_markdown(
                &document["completion"]["completionItem"]["documentationFormat"],
            ),
            takes_related_places: shows(&document["publishDiagnostics"]["relatedInformation"]),
            takes_diagnostic_tags: shows(&document["publishDiagnostics"]["tagSupport"]),
            takes_edits_as_actions: shows(&document["codeAction"]["codeActionLiteralSupport"]),
            nests_symbols: is_on(&document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]),
            prepares_renames: is_on(&document["rename"]["prepareSupport"]),
            refreshes_hints: is_on(&workspace["inlayHint"]["refreshSupport"]),
            watches_files: is_on(&workspace["didChangeWatchedFiles"]["dynamicRegistration"]),
            folders: folders.map(|uri| path_of(&uri)).collect(),
        }
    }

    /// The result of `initialize`.
    pub(super) fn introduction(&self) -> Value {
        let rename =
            if self.prepares_renames { json!({ "prepareProvider": true }) } else { json!(true) };
        json!({
            "serverInfo": { "name": "whittle", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": rename,
                "completionProvider": { "triggerCharacters": ["."] },
                "documentSymbolProvider": true,
                "documentFormattingProvider": true,
                "inlayHintProvider": true,
                "codeActionProvider": true,
                "executeCommandProvider": { "commands": [APPLY_EDIT] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        })
    }
}

pub(super) fn markup(is_markdown: bool, value: String) -> MarkupContent {
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value }
}
