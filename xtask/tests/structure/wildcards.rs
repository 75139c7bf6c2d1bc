//! Clippy refuses a wildcard arm that takes a known variant. These keep it from being evaded.

use std::fs;

use syn::visit::{self, Visit};
use walkdir::WalkDir;

use crate::{crate_names, crates_folder};

/// It is set in each crate and not for the workspace, since the examples match as embedders do.
const LINTS: &str =
    "#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]";

#[test]
fn every_crate_has_the_lints() {
    for name in crate_names() {
        let read = |root| fs::read_to_string(crates_folder().join(&name).join(root));
        let root = read("src/lib.rs").or_else(|_| read("src/main.rs")).unwrap();
        assert!(root.contains(LINTS), "`{name}` lacks {LINTS}");
    }
}

/// Whether a pattern such as `A | _` has been seen.
struct Search(bool);

impl Visit<'_> for Search {
    fn visit_pat_or(&mut self, pattern: &syn::PatOr) {
        self.0 |= pattern.cases.iter().any(|case| matches!(case, syn::Pat::Wild(_)));
        visit::visit_pat_or(self, pattern);
    }
}

fn hides_a_wildcard(source: &str) -> bool {
    let mut search = Search(false);
    search.visit_file(&syn::parse_file(source).unwrap());
    search.0
}

/// Clippy itself suggests `A | B | _`, and then no longer sees the wildcard.
#[test]
fn no_wildcard_hides_among_alternatives() {
    assert!(hides_a_wildcard("fn f() { match x { A => 1, B | _ => 2 } }"));
    for file in WalkDir::new(crates_folder()).into_iter().map(|entry| entry.unwrap().into_path()) {
        if file.extension().is_some_and(|extension| extension == "rs") {
            assert!(!hides_a_wildcard(&fs::read_to_string(&file).unwrap()), "{}", file.display());
        }
    }
}
