//! Checks and unpacks a tar archive.
//!
//! An archive may hold only files and folders, at relative paths with no `..`. Since no link is
//! ever made, such a path stays inside the new folder that it is unpacked into. Owners, modes and
//! times are ignored.

use std::fs::{self, File};
use std::io::{self, BufReader, Seek};
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;
use tar::{Archive, EntryType};
use whittle_report::FetchProblem;

/// The most files and folders that an archive may make.
const MOST_ENTRIES: usize = 10_000;

/// The most bytes in the path of an entry.
const LONGEST_PATH: usize = 1024;

/// Refuses an archive that [`unpack`] may not be given. It writes nothing.
pub(super) fn check(file: &File) -> Result<(), FetchProblem> {
    let malformed = |cause: io::Error| FetchProblem::Malformed(cause.to_string());
    let mut archive = open(file).map_err(malformed)?;
    // Whether each path that unpacking makes is a folder.
    let mut made = FxHashMap::<PathBuf, bool>::default();
    for (position, entry) in archive.entries().map_err(malformed)?.enumerate() {
        let mut entry = entry.map_err(malformed)?;
        let kind = entry.header().entry_type();
        if entry.path_bytes().len() > LONGEST_PATH {
            return Err(FetchProblem::Malformed(format!("a path is over {LONGEST_PATH} bytes")));
        }
        let path = inside(&entry.path().map_err(malformed)?)?;
        if kind == EntryType::XGlobalHeader {
            continue;
        } else if !kind.is_file() && !kind.is_dir() {
            return Err(FetchProblem::NotAFile(path));
        } else if io::copy(&mut entry, &mut io::sink()).map_err(malformed)? < entry.size() {
            return Err(FetchProblem::Malformed(format!("`{}` is cut off", path.display())));
        }
        for (height, path) in path.ancestors().enumerate() {
            let is_folder = height > 0 || kind.is_dir();
            let was_folder = made.insert(path.to_owned(), is_folder);
            if was_folder.unwrap_or(is_folder || path.as_os_str().is_empty()) != is_folder {
                let path = path.display();
                return Err(FetchProblem::Malformed(format!("`{path}` is a file and a folder")));
            }
        }
        // The package's own folder is among those made, and does not count.
        if position >= MOST_ENTRIES || made.len() > MOST_ENTRIES + 1 {
            return Err(FetchProblem::TooManyEntries(MOST_ENTRIES));
        }
    }
    Ok(())
}

/// Writes the files of an archive that has passed [`check`] to a new `folder`.
pub(super) fn unpack(file: &File, folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    for entry in open(file)?.entries()? {
        let mut entry = entry?;
        if entry.header().entry_type().is_file() {
            let path = folder.join(inside(&entry.path()?).map_err(io::Error::other)?);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            let mut output = File::create(path)?;
            io::copy(&mut entry, &mut output)?;
            // Otherwise a loss of power could keep the folder's renaming and not its files.
            output.sync_data()?;
        }
    }
    Ok(())
}

fn open(mut file: &File) -> io::Result<Archive<BufReader<&File>>> {
    file.rewind()?;
    Ok(Archive::new(BufReader::new(file)))
}

/// The path of an entry without its `.` steps, if it stays inside the package's folder.
fn inside(path: &Path) -> Result<PathBuf, FetchProblem> {
    let step = |component| match component {
        Component::CurDir => None,
        Component::Normal(name) => Some(Ok(name)),
        Component::ParentDir | Component::RootDir | Component::Prefix(_) => {
            Some(Err(FetchProblem::Escapes(path.to_owned())))
        }
    };
    path.components().filter_map(step).collect()
}
