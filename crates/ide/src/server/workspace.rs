//! The open documents, checked as the roots of one compilation.
//!
//! Each compilation is made from the last, so only what an edit can affect is checked again. It has
//! the whole library, which then stays the same whatever an edit starts to use.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, TextDocumentItem, Uri,
};
use whittle_driver::{Compilation, CompiledModule, Options, Setup};
use whittle_solve::{ModuleId, Types};

use super::client::Client;
use super::files::{Buffers, identity, project_files};
use super::library::Library;
use super::uris::{path_of, uri_of};
use crate::positions::Positions;

#[derive(Default)]
pub(super) struct Workspace {
    pub(super) client: Client,
    pub(super) library: Library,
    documents: BTreeMap<PathBuf, Document>,
    /// There is none if no document is open.
    compilation: Option<Compilation>,
    is_stale: bool,
    /// How many times documents have been opened or changed.
    edits: u64,
    news: Option<News>,
}

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) text: String,
    identity: PathBuf,
    /// The number of its last edit. Where links let one file be open twice, the later text counts.
    edit: u64,
    /// Its module, unless the workspace is stale.
    module: ModuleId,
    /// Its types at the last check, unless it has been edited since.
    types: Option<Arc<Types>>,
}

/// What the checks have found that the editor has not been told.
#[derive(Default)]
pub(super) struct News {
    /// Whether a document that was not edited may have other types now.
    pub(super) has_stale_hints: bool,
}

/// One module of a compilation.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) compilation: &'a Compilation,
    pub(super) module: ModuleId,
}

impl Workspace {
    pub(super) fn new(client: Client) -> Self {
        Self { client, ..Self::default() }
    }

    pub(super) fn open(&mut self, parameters: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = parameters.text_document;
        let path = path_of(&uri);
        // The library uses primitives that a user's module may not, so it would be full of errors.
        if !self.library.holds(&path) {
            self.edits += 1;
            let (identity, edit, module) = (identity(&path), self.edits, ModuleId::default());
            let document = Document { uri, version, text, identity, edit, module, types: None };
            self.documents.insert(path, document);
            self.invalidate();
        }
    }

    pub(super) fn change(&mut self, parameters: DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(&path_of(&parameters.text_document.uri)) else {
            return;
        };
        self.edits += 1;
        (document.edit, document.types) = (self.edits, None);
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

    pub(super) fn change_folders(&mut self, parameters: DidChangeWorkspaceFoldersParams) {
        let (event, folders) = (parameters.event, &mut self.client.folders);
        folders.retain(|folder| event.removed.iter().all(|gone| path_of(&gone.uri) != *folder));
        folders.extend(event.added.iter().map(|folder| path_of(&folder.uri)));
    }

    pub(super) fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Checks the documents again if anything has changed.
    pub(super) fn refresh(&mut self) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        for (path, document) in &mut self.documents {
            document.identity = identity(path);
        }
        let earlier = self.compilation.take();
        self.compilation = self.compile(&[], &[], earlier);
        let news = self.news.get_or_insert_default();
        let roots = self.compilation.iter().flat_map(Compilation::roots);
        for (document, root) in self.documents.values_mut().zip(roots) {
            let types = root.solved().map(|solved| Arc::clone(&solved.types));
            let both = document.types.as_ref().zip(types.as_ref());
            news.has_stale_hints |= both.is_some_and(|(old, new)| !Arc::ptr_eq(old, new));
            (document.module, document.types) = (root.id(), types);
        }
    }

    pub(super) fn take_news(&mut self) -> Option<News> {
        self.news.take()
    }

    /// Checks the documents and then `others`, with the texts of some files `replaced`.
    fn compile(
        &self,
        others: &[PathBuf],
        replaced: &[(PathBuf, String)],
        earlier: Option<Compilation>,
    ) -> Option<Compilation> {
        let mut documents: Vec<_> = self.documents.values().collect();
        documents.sort_by_key(|document| document.edit);
        let open = documents.into_iter().map(|it| (it.identity.as_path(), it.text.as_str()));
        let replaced = replaced.iter().map(|(path, text)| (path.as_path(), text.as_str()));
        let buffers = Buffers(open.chain(replaced).collect());
        let roots: Vec<_> = self.documents.keys().chain(others).collect();
        let mut options = Options::default();
        options.whole_library = true;
        let setup = Setup::new(&buffers, options).reusing(earlier);
        (!roots.is_empty()).then(|| setup.compile(&roots).ok()).flatten()
    }

    /// Checks the whole project of a document, with the texts of some files `replaced`, each by its
    /// identity. It gives the document's module too.
    pub(super) fn project(
        &self,
        uri: &Uri,
        replaced: &[(PathBuf, String)],
        earlier: Option<Compilation>,
    ) -> Option<(Compilation, ModuleId)> {
        let path = path_of(uri);
        let compilation =
            self.compile(&project_files(&path, &self.client.folders), replaced, earlier)?;
        let module = self.module_of(&path, &compilation)?;
        Some((compilation, module))
    }

    /// Checks a document as if it had another text, until the next refresh.
    pub(super) fn probe(&mut self, uri: &Uri, text: String) -> Option<View<'_>> {
        let (path, earlier) = (path_of(uri), self.compilation.take());
        self.invalidate();
        self.documents.values_mut().for_each(|document| document.types = None);
        self.compilation = self.compile(&[], &[(identity(&path), text)], earlier);
        let compilation = self.compilation.as_ref()?;
        Some(View { compilation, module: self.module_of(&path, compilation)? })
    }

    fn module_of(&self, path: &Path, compilation: &Compilation) -> Option<ModuleId> {
        let mut roots = self.documents.keys().zip(compilation.roots());
        roots.find(|&(other, _)| other == path).map(|(_, root)| root.id())
    }

    pub(super) fn compilation(&self) -> Option<&Compilation> {
        self.compilation.as_ref()
    }

    pub(super) fn get(&self, uri: &Uri) -> Option<(&Document, View<'_>)> {
        let document = self.documents.get(&path_of(uri))?;
        Some((document, View { compilation: self.compilation()?, module: document.module }))
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = &Document> {
        self.documents.values()
    }

    /// The open document that a module was read from.
    pub(super) fn document_of(&self, module: &CompiledModule) -> Option<&Document> {
        let file = identity(module.path());
        self.documents().filter(|it| it.identity == file).max_by_key(|it| it.edit)
    }

    /// What the editor calls a module. Those of the library have no name there.
    pub(super) fn uri(&self, module: &CompiledModule) -> Option<Uri> {
        match self.document_of(module) {
            _ if module.is_library() => None,
            Some(document) => Some(document.uri.clone()),
            None => uri_of(module.path()),
        }
    }

    /// The identities of the files that are the user's to change, as seen from a document.
    pub(super) fn own_files(&self, uri: &Uri) -> BTreeSet<PathBuf> {
        let project = project_files(&path_of(uri), &self.client.folders);
        project.iter().chain(self.documents.keys()).map(|path| identity(path)).collect()
    }
}

impl Document {
    /// What ends its lines.
    pub(super) fn newline(&self) -> &'static str {
        ["\r\n", "\n", "\r"].into_iter().find(|&it| self.text.contains(it)).unwrap_or("\n")
    }
}

impl<'a> View<'a> {
    pub(super) fn text(self) -> &'a str {
        self.compilation.module(self.module).source().text()
    }

    pub(super) fn positions(self) -> Positions<'a> {
        Positions::new(self.text())
    }
}
