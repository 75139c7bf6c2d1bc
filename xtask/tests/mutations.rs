//! Damaged copies of the suite's files must each get an answer that can be printed.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::panic::catch_unwind;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use rayon::prelude::*;
use walkdir::WalkDir;
use whittle_driver::{Compilation, Options};
use whittle_report::Style;

/// How many damaged copies of each file are checked, unless `MUTATIONS` gives another number.
const COPIES: u64 = 6;

/// Text to put in. Whole tokens get further into the compiler than random bytes do.
const FRAGMENTS: &str = "( ) [ ] { } , | \\ -> => = : := ? ?? |> .. _ * - ! & <- . .0 \" \"\"\" ${ ' \
                         # @A A a 1 0x 1.5 if then else when is as expect return import where \
                         let in match with \n \t \u{a0} é";

#[test]
fn truncated_and_mutated_files_get_an_answer() {
    let copies = std::env::var("MUTATIONS").map_or(COPIES, |count| count.parse().unwrap());
    let files = suite_files();
    assert!(!files.is_empty(), "the suite has no files");
    let check_copies = |path: &PathBuf| {
        let original = std::fs::read(path).unwrap();
        (0..copies).find_map(|seed| {
            let bytes = damage(&original, &mut Rng::with_seed(seed << 32 | original.len() as u64));
            let failure = catch_unwind(|| check(path, &bytes)).err();
            failure.map(|_| format!("{} as:\n{}", path.display(), String::from_utf8_lossy(&bytes)))
        })
    };
    let failures: Vec<_> = files.par_iter().filter_map(check_copies).collect();
    assert!(failures.is_empty(), "{} files failed, first {}", failures.len(), failures[0]);
}

fn suite_files() -> Vec<PathBuf> {
    let suite = WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-suite"));
    let paths = suite.sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|end| end == "roc" || end == "let")).collect()
}

fn check(path: &Path, bytes: &[u8]) {
    let mut options = Options::default();
    options.jobs = NonZeroUsize::new(1);
    let compilation = Compilation::from_text(path, bytes, options);
    let renderer = compilation.renderer();
    for diagnostic in compilation.diagnostics() {
        for (module, label) in diagnostic.labels() {
            let text = compilation.module(module).source().text();
            assert!(text.get(label.span.range()).is_some(), "{label:?} is outside its file");
        }
        assert!(renderer.text(diagnostic, Style::Plain).contains(diagnostic.code.word()));
    }
    compilation.types();
}

fn damage(original: &[u8], random: &mut Rng) -> Vec<u8> {
    let fragments: Vec<_> = FRAGMENTS.split(' ').chain([" ", "\n    "]).collect();
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..=bytes.len());
        let word = around(&bytes, at, u8::is_ascii_alphanumeric);
        let line = around(&bytes, at, |&byte| byte != b'\n');
        let elsewhere = random.usize(..=bytes.len());
        let (place, replacement) = match random.u8(..8) {
            0 => (at..bytes.len(), &[][..]),
            1 => (at..bytes.len().min(at + random.usize(1..8)), &[][..]),
            2 => (at..at, &[random.u8(..)][..]),
            3 | 4 => (word, fragments[random.usize(..fragments.len())].as_bytes()),
            5 => (line, &bytes[around(&bytes, elsewhere, |&byte| byte != b'\n')]),
            _ => (word, &bytes[around(&bytes, elsewhere, u8::is_ascii_alphanumeric)]),
        };
        bytes = [&bytes[..place.start], replacement, &bytes[place.end..]].concat();
    }
    bytes
}

/// The run of bytes around offset `at` that all `belong`.
fn around(bytes: &[u8], at: usize, belong: impl Fn(&u8) -> bool) -> Range<usize> {
    let before = bytes[..at].iter().rev().take_while(|byte| belong(byte)).count();
    at - before..at + bytes[at..].iter().take_while(|byte| belong(byte)).count()
}
