//! Where a compilation gets its files from.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::{Caches, FetchProblem, PackageUrl};

/// The most bytes that are read from one file, so that a device with no end is an error.
const LARGEST_FILE: u64 = 1 << 30;

/// A tree of files. It is all that a compilation reads.
pub trait Sources {
    /// The contents of a file. One that does not exist is [`io::ErrorKind::NotFound`].
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The files in a folder, in any order. They are only used to suggest a module's name.
    fn list(&self, _folder: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    /// A path that is the same for all spellings of one file, which is then compiled once.
    fn identity(&self, path: &Path) -> PathBuf {
        normalise(path)
    }

    /// The folder that holds the package at a URL, if that is among these files.
    fn cached(&self, _url: PackageUrl<'_>) -> Option<PathBuf> {
        None
    }

    /// Fetches a package that is not [cached](Self::cached), and gives its folder.
    ///
    /// # Errors
    ///
    /// If it cannot be had. Of this crate's sources, only `Downloader` tries.
    fn download(&self, _url: PackageUrl<'_>) -> Result<PathBuf, FetchProblem> {
        Err(FetchProblem::Offline)
    }
}

/// The file system, with the packages in [the user's caches](Caches::of_user). It never downloads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Sources for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = fs::File::open(path)?;
        let expected = file.metadata()?.len();
        if expected > LARGEST_FILE {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        read_into(file, Vec::with_capacity(expected as usize))
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten();
        entries.flatten().map(|entry| entry.path()).collect()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| normalise(path))
    }

    fn cached(&self, url: PackageUrl<'_>) -> Option<PathBuf> {
        Caches::of_user()?.find(url)
    }
}

/// All that a stream holds.
///
/// # Errors
///
/// If the stream fails, or holds more than the 1 GiB that [`Disk`] reads from one file.
pub fn read_source(stream: impl Read) -> io::Result<Vec<u8>> {
    read_into(stream, Vec::new())
}

fn read_into(stream: impl Read, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    if stream.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Memory {
    /// These files and one more.
    #[must_use]
    pub fn with(mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Self {
        self.insert(path, contents);
        self
    }

    /// Adds a file, or replaces its contents.
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.files.insert(normalise(path.as_ref()), contents.into());
    }

    /// Forgets a file.
    pub fn remove(&mut self, path: impl AsRef<Path>) {
        self.files.remove(&normalise(path.as_ref()));
    }

    /// These files in front of others, as an editor's unsaved buffers are in front of the disk.
    pub fn over<'a>(&'a self, below: &'a dyn Sources) -> impl Sources + 'a {
        Overlay { above: self, below }
    }
}

impl Sources for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.get(&normalise(path)).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let folder = normalise(folder);
        self.files.keys().filter(|path| path.parent() == Some(&folder)).cloned().collect()
    }
}

struct Overlay<'a> {
    above: &'a Memory,
    below: &'a dyn Sources,
}

impl Sources for Overlay<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.above.read(path).or_else(|_| self.below.read(path))
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        [self.above.list(folder), self.below.list(folder)].concat()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.below.identity(path)
    }

    fn cached(&self, url: PackageUrl<'_>) -> Option<PathBuf> {
        self.below.cached(url)
    }

    fn download(&self, url: PackageUrl<'_>) -> Result<PathBuf, FetchProblem> {
        self.below.download(url)
    }
}

/// The folder that a file is in.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// `path` without the steps that cancel out: `./a/../b` is `b`.
#[expect(clippy::wildcard_enum_match_arm, reason = "any other component stays")]
pub(crate) fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}
