//! Files for the modules of the library, so that an editor can go to a definition there.
//!
//! The library is inside the compiler. A module that is asked for is written to a temporary folder,
//! which lasts as long as the server.

use std::cell::OnceCell;
use std::path::Path;
use std::{fs, io};

use lsp_types::Uri;
use tempfile::TempDir;
use whittle_driver::CompiledModule;

use super::uris::uri_of;

#[derive(Default)]
pub(super) struct Library {
    /// It is `None` if no folder can be made.
    folder: OnceCell<Option<TempDir>>,
}

impl Library {
    /// A file that holds the text of one of the library's modules.
    pub(super) fn uri(&self, module: &CompiledModule) -> Option<Uri> {
        let folder = self.folder.get_or_init(|| TempDir::with_prefix("whittle-library-").ok());
        let mut file = folder.as_ref()?.path().to_owned();
        file.extend(module.path().iter().skip(1));
        if !file.exists() {
            fs::create_dir_all(file.parent()?).ok()?;
            write_read_only(&file, module.source().text()).ok()?;
        }
        uri_of(&file)
    }

    /// Whether `file` is one of those written here. Editors may resolve links in the path to it.
    pub(super) fn holds(&self, file: &Path) -> bool {
        let Some(Some(folder)) = self.folder.get() else { return false };
        file.iter().any(|name| Some(name) == folder.path().file_name())
    }
}

fn write_read_only(file: &Path, text: &str) -> io::Result<()> {
    fs::write(file, text)?;
    let mut permissions = fs::metadata(file)?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(file, permissions)
}
