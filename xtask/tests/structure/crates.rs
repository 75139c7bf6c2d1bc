//! An embedder who takes one stage does not get the rest of the compiler with it.

use crate::{cargo, crate_names, output_of};

const FRONT_END: &str = "base exhaustiveness parse canonicalize solve";
const BACK_END: &str = "base ir runtime";

/// Each crate, and all the crates that building it may build.
const LAYERS: &[(&str, &[&str])] = &[
    ("base", &[]),
    ("exhaustiveness", &[]),
    ("parse", &["base"]),
    ("format", &["base parse"]),
    ("canonicalize", &["base parse"]),
    ("solve", &[FRONT_END]),
    ("ir", &["base"]),
    ("passes", &["base ir"]),
    ("mono", &[FRONT_END, "ir passes"]),
    ("runtime", &[]),
    ("eval", &[BACK_END]),
    ("gen", &[BACK_END]),
    ("report", &[FRONT_END, "ir passes mono"]),
    ("driver", &[FRONT_END, BACK_END, "passes mono eval gen report"]),
    ("ide", &[FRONT_END, BACK_END, "passes mono eval gen report driver format"]),
];

/// The names of the other packages that building a crate builds.
fn packages_behind(name: &str, flags: &[&str]) -> Vec<String> {
    let package = format!("whittle-{name}");
    let mut tree = cargo("tree");
    tree.args(["--edges", "no-dev", "--prefix", "none", "--package", &package]).args(flags);
    let listing = output_of(&mut tree);
    listing.lines().skip(1).filter_map(|line| line.split(' ').next()).map(str::to_owned).collect()
}

fn holds_any(packages: &[String], prefixes: &[&str]) -> bool {
    packages.iter().any(|package| prefixes.iter().any(|prefix| package.starts_with(prefix)))
}

#[test]
fn every_crate_keeps_to_its_layer() {
    // Nothing depends on the command line, which may use them all.
    for name in crate_names().iter().filter(|&name| name != "cli") {
        let layer = LAYERS.iter().find(|(listed, _)| listed == name);
        let (_, allowed) = layer.unwrap_or_else(|| panic!("`{name}` needs a row in `LAYERS`"));
        let packages = packages_behind(name, &[]);
        for used in packages.iter().filter_map(|package| package.strip_prefix("whittle-")) {
            let is_allowed = allowed.iter().flat_map(|names| names.split(' ')).any(|it| it == used);
            assert!(is_allowed, "`{name}` depends on `{used}`");
        }
        let drives = ["driver", "ide"].contains(&name.as_str());
        assert_eq!(holds_any(&packages, &["rayon"]), drives, "threads in `{name}`");
        assert_eq!(holds_any(&packages, &["cranelift"]), drives || name == "gen", "`{name}`");
        assert!(!holds_any(&packages, &["clap"]), "a command line in `{name}`");
    }
}

#[test]
fn the_driver_can_do_without_cranelift_or_the_network() {
    let packages = packages_behind("driver", &["--no-default-features"]);
    assert!(holds_any(&packages, &["whittle-eval"]), "{packages:?}");
    assert!(!holds_any(&packages, &["cranelift", "whittle-gen", "ureq", "rustls"]), "{packages:?}");
}

#[test]
fn the_queries_can_do_without_the_servers() {
    let servers = ["lsp-", "httparse", "cranelift"];
    assert!(holds_any(&packages_behind("ide", &[]), &servers));
    let packages = packages_behind("ide", &["--no-default-features"]);
    assert!(!holds_any(&packages, &servers), "{packages:?}");
}
