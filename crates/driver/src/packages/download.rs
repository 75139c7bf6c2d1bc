//! Downloads a package into Whittle's cache.
//!
//! The archive is decompressed into a file with no name, and hashed on the way. Only if the hash is
//! that of the URL is it read as an archive, checked, unpacked into a new folder, and that folder
//! renamed. So a package's folder is whole or absent, however many downloads run or are cut off.

mod archive;
mod transfer;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use whittle_report::FetchProblem;

use super::{Caches, PackageUrl};
use crate::{Disk, Sources};

/// The most bytes that an archive may have, both as it is sent and decompressed.
const LARGEST_ARCHIVE: u64 = 256 << 20;

/// The file system, and the network for the packages that are in no cache.
pub struct Downloader<'a> {
    caches: Option<Caches>,
    observer: &'a dyn Fn(Progress<'_>),
}

/// How far a download has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The package.
    pub url: PackageUrl<'a>,
    /// The bytes that have arrived.
    pub received: u64,
    /// The bytes that the server has announced.
    pub total: Option<u64>,
    /// Whether the download has ended, well or not. Nothing follows this report.
    pub has_ended: bool,
}

impl<'a> Downloader<'a> {
    /// A downloader with these caches, such as [`Caches::of_user`]. With none, downloads fail.
    pub fn new(caches: Option<Caches>) -> Self {
        Self { caches, observer: &|_| {} }
    }

    /// The same downloader, which tells `observer` of each download's start, progress and end.
    #[must_use]
    pub fn observed_by(self, observer: &'a dyn Fn(Progress<'_>)) -> Self {
        Self { observer, ..self }
    }

    /// The decompressed archive at `url`, in a file of `cache` that vanishes when it is closed.
    fn receive(&self, url: PackageUrl<'_>, cache: &Path) -> Result<File, FetchProblem> {
        let mut file = (fs::create_dir_all(cache).and_then(|()| tempfile::tempfile_in(cache)))
            .map_err(unwritable(cache))?;
        let mut progress = Progress { url, received: 0, total: None, has_ended: false };
        (self.observer)(progress);
        let hash = transfer::get(url, &mut |received, total| {
            progress = Progress { received, total, ..progress };
            (self.observer)(progress);
        })
        .and_then(|archive| store(archive, &mut file, cache));
        (self.observer)(Progress { has_ended: true, ..progress });
        match hash {
            _ if progress.received > LARGEST_ARCHIVE => {
                Err(FetchProblem::TooLarge(LARGEST_ARCHIVE))
            }
            Ok(hash) if hash == url.hash() => Ok(file),
            Ok(hash) => Err(FetchProblem::Hash(hash)),
            Err(problem) => Err(problem),
        }
    }
}

impl Sources for Downloader<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Disk.read(path)
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        Disk.list(folder)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        Disk.identity(path)
    }

    fn cached(&self, url: PackageUrl<'_>) -> Option<PathBuf> {
        self.caches.as_ref()?.find(url)
    }

    fn download(&self, url: PackageUrl<'_>) -> Result<PathBuf, FetchProblem> {
        let cache = self.caches.as_ref().ok_or(FetchProblem::NoCache)?.own();
        let archive = self.receive(url, cache)?;
        archive::check(&archive)?;
        let folder = cache.join(url.folder());
        install(&archive, cache, &folder).map_err(unwritable(cache))?;
        Ok(folder)
    }
}

/// Copies an archive to a file of `cache`, and gives its hash as a URL spells it.
fn store(mut archive: impl Read, file: &mut File, cache: &Path) -> Result<String, FetchProblem> {
    let mut hasher = blake3::Hasher::new();
    let mut buffer = vec![0; 1 << 16];
    loop {
        let chunk = match archive.read(&mut buffer) {
            Ok(0) => return Ok(URL_SAFE_NO_PAD.encode(hasher.finalize().as_bytes())),
            Ok(length) => &buffer[..length],
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            Err(cause) => return Err(FetchProblem::Transfer(cause.to_string())),
        };
        if hasher.update(chunk).count() > LARGEST_ARCHIVE {
            return Err(FetchProblem::TooLarge(LARGEST_ARCHIVE));
        }
        file.write_all(chunk).map_err(unwritable(cache))?;
    }
}

/// Makes `folder` of `cache` appear, with all the files of a checked archive, in one step.
fn install(archive: &File, cache: &Path, folder: &Path) -> io::Result<()> {
    let staging = tempfile::Builder::new().prefix(".unpacking-").tempdir_in(cache)?;
    let unpacked = staging.path().join("package");
    archive::unpack(archive, &unpacked)?;
    fs::create_dir_all(folder.parent().unwrap_or(cache))?;
    // A download that ran beside this one may have got there first, with the same files.
    fs::rename(unpacked, folder).or_else(|cause| if folder.is_dir() { Ok(()) } else { Err(cause) })
}

fn unwritable(cache: &Path) -> impl FnOnce(io::Error) -> FetchProblem {
    |cause| FetchProblem::Cache { folder: cache.to_owned(), cause }
}
