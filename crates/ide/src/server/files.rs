//! The files as the editor has them: unsaved buffers in front of the disk.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};
use whittle_driver::{Disk, PackageUrl, Sources};

/// The texts that stand in for files, by the [`identity`] of those. It never downloads.
#[derive(Default)]
pub(super) struct Buffers<'a>(pub(super) BTreeMap<&'a Path, &'a str>);

impl Sources for Buffers<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.0.get(&*identity(path)).map_or_else(|| Disk.read(path), |&text| Ok(text.into()))
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let real = identity(folder);
        let unsaved = self.0.keys().filter(|path| path.parent() == Some(&real));
        unsaved.map(|&path| path.to_owned()).chain(Disk.list(folder)).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        identity(path)
    }

    fn cached(&self, url: PackageUrl<'_>) -> Option<PathBuf> {
        Disk.cached(url)
    }
}

/// The path of a file through no link, even if the file has never been saved.
pub(super) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| match path.parent().zip(path.file_name()) {
        Some((folder, name)) => identity(folder).join(name),
        None => Disk.identity(path),
    })
}

/// The `.roc` files of the project that a document is in: those below the editor's folder that
/// holds it, or else below the nearest `main.roc`, or else beside it.
pub(super) fn project_files(document: &Path, folders: &[PathBuf]) -> Vec<PathBuf> {
    let Some(own) = document.parent().filter(|folder| folder.is_absolute()) else {
        return Vec::new();
    };
    let open = folders.iter().map(PathBuf::as_path).find(|folder| document.starts_with(folder));
    let walk = match open.or_else(|| own.ancestors().find(|it| it.join("main.roc").is_file())) {
        Some(top) => WalkDir::new(top),
        None => WalkDir::new(own).max_depth(1),
    };
    let is_shown = |entry: &DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let paths = walk
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_shown)
        .flatten()
        .map(DirEntry::into_path);
    paths.filter(|path| path.extension() == Some("roc".as_ref()) && path.is_file()).collect()
}
