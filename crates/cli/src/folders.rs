//! The files that a folder on the command line stands for.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::console::Stop;

/// The `places`, with each folder replaced by the `.roc` files below it.
pub(crate) fn expand(places: &[PathBuf]) -> Result<Vec<PathBuf>, Stop> {
    let mut files = Vec::new();
    for place in places {
        if place.as_os_str() == "-" || !place.is_dir() {
            files.push(place.clone());
            continue;
        }
        let found = files_below(place).map_err(|cause| {
            Stop::wrong_call(format!("cannot read the folder `{}`: {cause}", place.display()))
        })?;
        if found.is_empty() {
            return Err(Stop::wrong_call(format!(
                "there is no `.roc` file in `{}`",
                place.display()
            )));
        }
        files.extend(found);
    }
    Ok(files)
}

/// The `.roc` files below a folder, in the order of their names. No link to a folder is followed.
fn files_below(folder: &Path) -> walkdir::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        // On some disks, macOS keeps the attributes of `A.roc` in a file `._A.roc`.
        let name = entry.file_name().as_encoded_bytes();
        if name.ends_with(b".roc") && !name.starts_with(b"._") && entry.path().is_file() {
            files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
        }
    }
    Ok(files)
}
