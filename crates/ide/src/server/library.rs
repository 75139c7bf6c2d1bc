//! Gives the standard library files, so that an editor can go to its definitions.
//!
//! The library is inside the binary, and a document's compilation has only slices of it. The first
//! request for a place in it resolves all of it, and each module that is asked for is then written
//! to a temporary folder, which lasts as long as the server.

use std::cell::OnceCell;
use std::path::Path;
use std::{fs, io};

use tempfile::TempDir;
use whittle_base::Span;
use whittle_driver::{Compilation, CompiledModule, Options, Stage};

use super::files::uri_of;
use crate::positions::Positions;
use crate::query::exposed_definition;

#[derive(Default)]
pub(super) struct Library {
    whole: OnceCell<Compilation>,
    /// It is `None` if no folder can be made.
    folder: OnceCell<Option<TempDir>>,
}

impl Library {
    /// The place in a file for the name at `span` in a library module's slice. For an empty span,
    /// which stands for the module itself, that is the start of the file.
    pub(super) fn locate(&self, slice: &CompiledModule, span: Span) -> Option<lsp_types::Location> {
        let modules = self.whole.get_or_init(whole_library).modules();
        let module = modules.iter().find(|module| module.path() == slice.path())?;
        let span = match slice.source().text().get(span.range())? {
            "" => Span::default(),
            name => exposed_definition(module.canonical()?, name)?,
        };

        let folder = self.folder.get_or_init(|| TempDir::with_prefix("whittle-library-").ok());
        let file = folder.as_ref()?.path().join(module.path().file_name()?);
        let text = module.source().text();
        if !file.exists() {
            write_read_only(&file, text).ok()?;
        }
        Some(lsp_types::Location::new(uri_of(&file)?, Positions::new(text).range(span)))
    }

    /// Whether `file` is one of those written here. Editors may resolve links in the path to it.
    pub(super) fn holds(&self, file: &Path) -> bool {
        let Some(Some(folder)) = self.folder.get() else { return false };
        file.parent().and_then(Path::file_name) == folder.path().file_name()
    }
}

fn whole_library() -> Compilation {
    let mut options = Options::default();
    options.whole_library = true;
    options.stop_after = Stage::Canonicalize;
    Compilation::from_text("main.roc", "", options)
}

fn write_read_only(file: &Path, text: &str) -> io::Result<()> {
    fs::write(file, text)?;
    let mut permissions = fs::metadata(file)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(file, permissions)
}
