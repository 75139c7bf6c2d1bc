//! Every public path of a release still resolves.
//!
//! Each path of `released.txt` becomes a function that names it, and `rustc` judges them from
//! outside the workspace.

use std::process::Command;
use std::{env, fs};

use serde_json::Value;

use crate::{cargo, output_of};

/// The errors for a generic item that is named without its types. They show that it resolves.
const NEEDS_TYPES: [&str; 4] = ["E0282", "E0283", "E0284", "E0790"];

/// A statement for each path of a listing, which names it.
fn statements(listing: &str) -> Vec<String> {
    let mut item = "";
    let statement = |word| match str::split_once(word, '.') {
        None if word.starts_with("whittle_") => {
            item = word;
            format!("use {item};")
        }
        None if word.starts_with("::") => format!("let _ = {item}{word};"),
        None => format!("use {item}::{word};"),
        Some(("", field)) => format!("let it @ {item} {{ .. }} = todo!(); let _ = it.{field};"),
        Some((variant, field)) => {
            format!("if let {item}::{variant} {{ {field}: _, .. }} = todo!() {{}}")
        }
    };
    let lines = listing.lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_whitespace).map(statement).collect()
}

/// The flags that give a crate all of the workspace's libraries.
fn library_flags() -> Vec<String> {
    let messages =
        output_of(cargo("build").args(["--workspace", "--lib", "--message-format=json"]));
    let flag = |line| {
        let message: Value = serde_json::from_str(line).ok()?;
        let name = message["target"]["name"].as_str().filter(|it| it.starts_with("whittle_"))?;
        // The copies that build scripts use have a hash in their names.
        let file = message["filenames"][0].as_str()?;
        file.ends_with(&format!("lib{name}.rlib")).then(|| format!("--extern={name}={file}"))
    };
    let beside_this_test = env::current_exe().unwrap().with_file_name("");
    let search = format!("-Ldependency={}", beside_this_test.display());
    messages.lines().filter_map(flag).chain([search]).collect()
}

/// What `rustc` says of the paths of a listing that an embedder cannot name.
fn complaints(listing: &str, flags: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("released.rs");
    let function = |(number, statement)| format!("fn path{number}() {{ {statement} }}\n");
    let functions: String = statements(listing).into_iter().enumerate().map(function).collect();
    fs::write(&source, functions).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.arg(source).args(flags).arg("--out-dir").arg(folder.path());
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=short"]);
    let errors =
        String::from_utf8(rustc.arg("--cap-lints=allow").output().unwrap().stderr).unwrap();
    let is_complaint = |line: &&str| {
        line.contains("error[") && !NEEDS_TYPES.iter().any(|code| line.contains(code))
    };
    errors.lines().filter(is_complaint).map(str::to_owned).collect()
}

#[test]
fn every_released_path_resolves() {
    let (released, flags) = (include_str!("released.txt"), library_flags());
    assert_eq!(complaints(released, &flags), [""; 0]);

    // Each kind of loss is seen, even among the errors that do not count.
    let members = "whittle_base::Pool ::absent whittle_driver::Compilation .options ::user_modules \
        whittle_canonicalize::Expr Call.absent";
    assert_eq!(complaints(&format!("{released}{members}"), &flags).len(), 4);
    assert_eq!(complaints("whittle_driver::Absent whittle_driver::Stage Absent", &flags).len(), 2);
}
