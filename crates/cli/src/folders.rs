//! The files that a folder on the command line stands for.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use whittle_report::word_read_error;

use crate::console::Stop;

/// The `places`, with each folder replaced by the `.roc` files below it.
pub(crate) fn expand(places: &[PathBuf]) -> Result<Vec<PathBuf>, Stop> {
    let mut files = Vec::new();
    for place in places {
        if place.as_os_str() == "-" || !place.is_dir() {
            files.push(place.clone());
            continue;
        }
        let found = files_below(place)?;
        if found.is_empty() {
            return Err(Stop::wrong_call(format!(
                "there is no `.roc` file in `{}`",
                place.display()
            )));
        }
        files.extend(found.iter().map(|file| file.strip_prefix(".").unwrap_or(file).to_owned()));
    }
    Ok(files)
}

/// The `.roc` files at or below `root`, by name. It follows no link to a folder below that.
pub(crate) fn files_below(root: &Path) -> Result<Vec<PathBuf>, Stop> {
    let mut files = Vec::new();
    for entry in WalkDir::new(root).sort_by_file_name() {
        let entry = entry.map_err(|error| {
            let name = error.path().unwrap_or(root).display().to_string();
            Stop::wrong_call(format!("cannot read `{name}`: {}", word_read_error(&error.into())))
        })?;
        // On some disks, macOS keeps the attributes of `A.roc` in a file `._A.roc`.
        let name = entry.file_name().as_encoded_bytes();
        if name.ends_with(b".roc") && !name.starts_with(b"._") && entry.path().is_file() {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}
