//! Keeps the editor's diagnostics the same as the compiler's.

use std::collections::BTreeMap;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    PublishDiagnosticsParams, Uri,
};
use whittle_base::Span;
use whittle_driver::Compilation;
use whittle_report::{Code, Diagnostic, Severity};
use whittle_solve::ModuleId;

use super::workspace::Workspace;
use crate::positions::Positions;

/// Remembers what the editor has been told, by URI.
#[derive(Default)]
pub(super) struct Publisher {
    published: BTreeMap<String, PublishDiagnosticsParams>,
}

impl Publisher {
    /// What has changed since the last call. An open document is reported even if it has no problem.
    pub(super) fn updates(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let report =
            |uri: &Uri, version| PublishDiagnosticsParams::new(uri.clone(), Vec::new(), version);
        let open =
            workspace.documents().map(|it| (it.uri.to_string(), report(&it.uri, Some(it.version))));
        let mut current: BTreeMap<_, _> = open.collect();
        if let Some(compilation) = workspace.compilation() {
            let mut translator = Translator { workspace, compilation, files: BTreeMap::new() };
            for (uri, diagnostic) in
                compilation.diagnostics().iter().filter_map(|it| translator.translate(it))
            {
                current
                    .entry(uri.to_string())
                    .or_insert_with(|| report(&uri, None))
                    .diagnostics
                    .push(diagnostic);
            }
        }
        let mut earlier = std::mem::replace(&mut self.published, current);
        let changed =
            self.published.iter().filter(|&(key, now)| earlier.remove(key).as_ref() != Some(now));
        let mut updates: Vec<_> = changed.map(|(_, report)| report.clone()).collect();
        let cleared = |gone: PublishDiagnosticsParams| {
            PublishDiagnosticsParams::new(gone.uri, Vec::new(), None)
        };
        updates.extend(earlier.into_values().map(cleared));
        updates
    }
}

/// Puts diagnostics in the protocol's terms.
struct Translator<'a> {
    workspace: &'a Workspace,
    compilation: &'a Compilation,
    /// The URI and the lines of each module that has come up, if the editor has a name for it.
    files: BTreeMap<ModuleId, Option<(Uri, Positions<'a>)>>,
}

impl Translator<'_> {
    fn translate(&mut self, diagnostic: &Diagnostic) -> Option<(Uri, lsp_types::Diagnostic)> {
        let client = &self.workspace.client;
        let Location { uri, range } = self.locate(diagnostic.module, diagnostic.primary.span)?;
        let others = diagnostic.labels().skip(1).filter(|_| client.takes_related_places);
        let related = others.filter_map(|(module, label)| {
            let location = self.locate(module, label.span)?;
            Some(DiagnosticRelatedInformation { location, message: label.message.clone() })
        });
        let related: Vec<_> = related.collect();
        let lines =
            [&diagnostic.message, &diagnostic.primary.message].into_iter().chain(&diagnostic.notes);
        let lines: Vec<_> = lines.filter(|line| !line.is_empty()).map(String::as_str).collect();
        let is_needless = matches!(
            diagnostic.code,
            Code::Unused | Code::RedundantBranch | Code::UnmatchableBranch | Code::AbsentTag
        );
        let translated = lsp_types::Diagnostic {
            range,
            severity: Some(match diagnostic.severity() {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                _ => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(diagnostic.code.word().to_owned())),
            source: Some("whittle".to_owned()),
            message: lines.join("\n"),
            related_information: (!related.is_empty()).then_some(related),
            tags: (is_needless && client.takes_diagnostic_tags)
                .then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..lsp_types::Diagnostic::default()
        };
        Some((uri, translated))
    }

    fn locate(&mut self, id: ModuleId, span: Span) -> Option<Location> {
        let module = self.compilation.module(id);
        let file = || Some((self.workspace.uri(module)?, Positions::new(module.source().text())));
        let (uri, positions) = self.files.entry(id).or_insert_with(file).as_ref()?;
        Some(Location::new(uri.clone(), positions.range(span)))
    }
}
