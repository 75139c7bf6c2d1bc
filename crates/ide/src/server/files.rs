//! How the editor's documents relate to files.

use std::io;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use whittle_driver::{Disk, Memory, Sources};

/// The bytes of a path that a URI escapes.
const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// The file that a URI names. A document that is no file gets a path that is its alone.
pub(super) fn path_of(uri: &Uri) -> PathBuf {
    if uri.scheme().is_some_and(|scheme| scheme.as_str().eq_ignore_ascii_case("file")) {
        percent_decode_str(uri.path().as_str()).decode_utf8_lossy().into_owned().into()
    } else {
        uri.as_str().into()
    }
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED)).parse().ok()
}

/// The files as one open document sees them, with unsaved buffers in front of the disk.
///
/// Imports start from the folder of a program's root file, but an editor opens modules on their
/// own. `Garden/Plot.roc` may be `Plot` or `Garden.Plot`, so what it imports is looked for in
/// `Garden/`, and then above, for as long as the folders are named like modules.
pub(super) struct DocumentSources<'a> {
    pub(super) buffers: &'a Memory,
    pub(super) document: &'a Path,
}

impl DocumentSources<'_> {
    /// The file that is meant by `path`.
    pub(super) fn locate(&self, path: &Path) -> PathBuf {
        let folder = self.document.parent().unwrap_or(self.document);
        let Ok(relative) = path.strip_prefix(folder) else { return path.to_owned() };
        let roots = std::iter::successors(Some(folder), |root| {
            root.parent().filter(|_| is_named_like_a_module(root))
        });
        let exists = |file: &PathBuf| file.is_file() || self.buffers.read(file).is_ok();
        roots.map(|root| root.join(relative)).find(exists).unwrap_or_else(|| path.to_owned())
    }
}

fn is_named_like_a_module(folder: &Path) -> bool {
    folder.file_name().is_some_and(|name| name.to_string_lossy().starts_with(char::is_uppercase))
}

impl Sources for DocumentSources<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.buffers.over(&Disk).read(&self.locate(path))
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.buffers.over(&Disk).list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(&self.locate(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_with_spaces_and_other_scripts_survive_a_round_trip() {
        let path = Path::new("/my files/日本/a#b.roc");
        let uri = uri_of(path).unwrap();
        assert_eq!(uri.as_str(), "file:///my%20files/%E6%97%A5%E6%9C%AC/a%23b.roc");
        assert_eq!(path_of(&uri), path);
    }
}
