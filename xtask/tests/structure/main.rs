//! Pins the shape of the workspace: what depends on what, and what stays public.

mod crates;
mod modules;
mod released;
mod wildcards;

use std::path::{Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

/// The folder that holds the crates.
fn crates_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")
}

/// The name of each folder in `crates/`.
fn crate_names() -> Vec<String> {
    let entries = WalkDir::new(crates_folder()).min_depth(1).max_depth(1).sort_by_file_name();
    entries.into_iter().map(|entry| entry.unwrap().file_name().to_str().unwrap().into()).collect()
}

/// What a command prints. It must succeed.
fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn cargo(subcommand: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args([subcommand, "--offline"]);
    command
}
