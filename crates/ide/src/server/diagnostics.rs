//! Keeps the editor's diagnostics the same as the compiler's.

use std::collections::BTreeMap;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    PublishDiagnosticsParams, Range,
};
use whittle_base::Span;
use whittle_report::{Code, Diagnostic, Severity};
use whittle_solve::ModuleId;

use super::workspace::{Analysis, Workspace};
use crate::positions::Positions;

/// Remembers what the editor has been told, by URI.
#[derive(Default)]
pub(super) struct Publisher {
    published: BTreeMap<String, PublishDiagnosticsParams>,
}

impl Publisher {
    /// What has changed since the last call. An open document is reported from its own analysis,
    /// and a file that is only imported from that of the first document to import it.
    pub(super) fn updates(&mut self, workspace: &Workspace) -> Vec<PublishDiagnosticsParams> {
        let mut current = BTreeMap::new();
        for (document, analysis) in workspace.iter() {
            for (module, diagnostics) in Translator::new(analysis).by_module() {
                let Some(uri) = analysis.uri(module) else { continue };
                let key = uri.as_str().to_owned();
                let mut report = PublishDiagnosticsParams::new(uri.clone(), diagnostics, None);
                if module == analysis.root() {
                    report.version = Some(document.version);
                    current.insert(key, report);
                } else {
                    current.entry(key).or_insert(report);
                }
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

/// Puts the diagnostics of one analysis in the protocol's terms.
struct Translator<'a> {
    analysis: &'a Analysis,
    positions: BTreeMap<ModuleId, Positions<'a>>,
}

impl<'a> Translator<'a> {
    fn new(analysis: &'a Analysis) -> Self {
        Self { analysis, positions: BTreeMap::new() }
    }

    /// The diagnostics of the root, even if it has none, and of each other module that has some.
    fn by_module(mut self) -> BTreeMap<ModuleId, Vec<lsp_types::Diagnostic>> {
        let analysis = self.analysis;
        let mut modules = BTreeMap::from([(analysis.root(), Vec::new())]);
        for diagnostic in analysis.compilation.diagnostics() {
            modules.entry(diagnostic.module).or_default().push(self.translate(diagnostic));
        }
        modules
    }

    fn translate(&mut self, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let related = diagnostic.labels().skip(1).filter_map(|(module, label)| {
            let location =
                Location::new(self.analysis.uri(module)?.clone(), self.range(module, label.span));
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
        lsp_types::Diagnostic {
            range: self.range(diagnostic.module, diagnostic.primary.span),
            severity: Some(match diagnostic.severity() {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                _ => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(diagnostic.code.word().to_owned())),
            source: Some("whittle".to_owned()),
            message: lines.join("\n"),
            related_information: (!related.is_empty()).then_some(related),
            tags: is_needless.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..lsp_types::Diagnostic::default()
        }
    }

    fn range(&mut self, module: ModuleId, span: Span) -> Range {
        self.positions.entry(module).or_insert_with(|| self.analysis.positions(module)).range(span)
    }
}
