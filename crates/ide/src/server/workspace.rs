//! The open documents, each checked as the root of a compilation of its own.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentItem, Uri,
};
use whittle_driver::{Compilation, Memory, Options};
use whittle_solve::ModuleId;

use super::files::{DocumentSources, path_of, uri_of};
use super::library::Library;
use crate::positions::Positions;

#[derive(Default)]
pub(super) struct Workspace {
    documents: BTreeMap<PathBuf, Document>,
    is_stale: bool,
    pub(super) library: Library,
}

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) text: String,
    analysis: Option<Analysis>,
}

/// A document and what it imports, checked.
pub(super) struct Analysis {
    pub(super) compilation: Compilation,
    /// What the editor calls each module. The slices of the library have no name there.
    uris: Vec<Option<Uri>>,
}

impl Workspace {
    pub(super) fn open(&mut self, parameters: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = parameters.text_document;
        let path = path_of(&uri);
        // The library uses primitives that a user's module may not, so it would be full of errors.
        if !self.library.holds(&path) {
            self.documents.insert(path, Document { uri, version, text, analysis: None });
            self.invalidate();
        }
    }

    pub(super) fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&path_of(&parameters.text_document.uri)) else {
            return;
        };
        document.version = parameters.text_document.version;
        for change in parameters.content_changes {
            match change.range {
                Some(range) => {
                    let replaced = Positions::new(&document.text).span(range);
                    document.text.replace_range(replaced.range(), &change.text);
                }
                None => document.text = change.text,
            }
        }
        self.invalidate();
    }

    pub(super) fn close(&mut self, parameters: DidCloseTextDocumentParams) {
        self.documents.remove(&path_of(&parameters.text_document.uri));
        self.invalidate();
    }

    pub(super) fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Checks the documents again if anything has changed, and says whether it has.
    pub(super) fn refresh(&mut self) -> bool {
        if !std::mem::take(&mut self.is_stale) {
            return false;
        }
        let mut buffers = Memory::default();
        for (path, document) in &self.documents {
            buffers.insert(path, document.text.as_str());
        }
        let analyses: Vec<_> = (self.documents.keys())
            .map(|document| self.analyse(&DocumentSources { buffers: &buffers, document }))
            .collect();
        for (document, analysis) in self.documents.values_mut().zip(analyses) {
            document.analysis = analysis;
        }
        true
    }

    fn analyse(&self, files: &DocumentSources<'_>) -> Option<Analysis> {
        let compilation = Compilation::new(files, &[files.document], Options::default()).ok()?;
        let uris = compilation.modules().iter().map(|module| {
            let path = (!module.is_library()).then(|| files.locate(module.path()))?;
            self.documents.get(&path).map(|open| open.uri.clone()).or_else(|| uri_of(&path))
        });
        Some(Analysis { uris: uris.collect(), compilation })
    }

    pub(super) fn get(&self, uri: &Uri) -> Option<(&Document, &Analysis)> {
        self.documents.get(&path_of(uri))?.analysed()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&Document, &Analysis)> {
        self.documents.values().filter_map(Document::analysed)
    }
}

impl Document {
    fn analysed(&self) -> Option<(&Self, &Analysis)> {
        Some((self, self.analysis.as_ref()?))
    }
}

impl Analysis {
    pub(super) fn root(&self) -> ModuleId {
        self.compilation.root().id()
    }

    pub(super) fn uri(&self, module: ModuleId) -> Option<&Uri> {
        self.uris[module.0 as usize].as_ref()
    }

    pub(super) fn positions(&self, module: ModuleId) -> Positions<'_> {
        Positions::new(self.compilation.module(module).source().text())
    }
}
