//! An embedder who takes one stage does not get the rest of the compiler with it.

use std::process::Command;

/// The names of the packages that building `package` builds.
fn packages_behind(package: &str) -> Vec<String> {
    let tree = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--edges", "no-dev", "--prefix", "none", "--package", package])
        .output()
        .unwrap();
    assert!(tree.status.success(), "{}", String::from_utf8_lossy(&tree.stderr));
    let listing = String::from_utf8(tree.stdout).unwrap();
    listing.lines().filter_map(|line| line.split(' ').next()).map(str::to_owned).collect()
}

#[test]
fn exhaustiveness_uses_no_other_stage() {
    let mut packages = packages_behind("whittle-exhaustiveness");
    packages.retain(|name| name.starts_with("whittle") || name.starts_with("cranelift"));
    assert_eq!(packages, ["whittle-exhaustiveness"]);
}

#[test]
fn solve_brings_no_back_end_threads_or_command_line() {
    let packages = packages_behind("whittle-solve");
    assert!(packages.iter().any(|name| name == "whittle-canonicalize"), "{packages:?}");
    for unwanted in ["cranelift", "clap", "rayon", "whittle-mono", "whittle-driver"] {
        assert!(!packages.iter().any(|name| name.starts_with(unwanted)), "{packages:?}");
    }
}
