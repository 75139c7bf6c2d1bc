//! What must hold for any file: it keeps its tree and its comments, and twice is once.
//!
//! `ROUNDS=100 cargo test -p whittle-format --test generated` tries a hundred times as many.

mod programs;

use std::fs;
use std::path::Path;

use fastrand::Rng;
use walkdir::WalkDir;
use whittle_format::{Error, format};
use whittle_parse::{Bump, Syntax, decode, dump_ungrouped, lexemes, parse};

/// The start of each comment that these tests add. A number follows.
const MARK: &str = "note-";

fn rounds() -> u64 {
    std::env::var("ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// The tree of a text that parses.
fn tree(text: &str) -> Option<String> {
    let arena = Bump::new();
    let parsed = parse(&arena, text, Syntax::Roc);
    parsed.problems.is_empty().then(|| dump_ungrouped(&parsed.file))
}

fn marks(text: &str) -> Vec<&str> {
    text.split(MARK).skip(1).map(|rest| rest.lines().next().unwrap().trim_end()).collect()
}

/// What goes wrong with a text that parses, if anything does.
fn fault(text: &str) -> Option<String> {
    let once = match format(text) {
        Ok(once) => once,
        Err(Error::Unfaithful { printed, .. }) => return Some(format!("refused:\n{printed}")),
        Err(error) => return Some(format!("refused: {error:?}")),
    };
    if tree(&once) != tree(text) || marks(&once) != marks(text) {
        return Some(format!("changed:\n{once}"));
    }
    let twice = format(&once).unwrap_or_else(|error| error.to_string());
    (twice != once).then(|| format!("once:\n{once}twice:\n{twice}"))
}

/// Cuts runs of tokens out of a faulty text, for as long as it stays one.
fn shrink(mut text: String) -> String {
    let mut length = lexemes(&text, Syntax::Roc).len();
    while length > 0 {
        let tokens = lexemes(&text, Syntax::Roc);
        let starts: Vec<_> = tokens.iter().map(|token| token.span.start as usize).collect();
        let cuts = (0..starts.len()).step_by(1 + length / 16).flat_map(|index| {
            let end = starts.get(index + length).copied().unwrap_or(text.len());
            let last = tokens[(index + length).min(tokens.len()) - 1].span.end as usize;
            [end, last].map(|end| format!("{}{}", &text[..starts[index]], &text[end..]))
        });
        match cuts.into_iter().find(|cut| tree(cut).is_some() && fault(cut).is_some()) {
            Some(cut) => text = cut,
            None => length = if length > 16 { length / 2 } else { length - 1 },
        }
    }
    text
}

/// Checks those of `texts` that parse, which must be at least `least_percent` of them.
fn check(texts: impl Iterator<Item = (String, String)>, least_percent: usize) {
    let (mut all, mut parsed, mut faults) = (0, 0, Vec::new());
    for (name, text) in texts {
        all += 1;
        if tree(&text).is_some() {
            parsed += 1;
            faults.extend(fault(&text).map(|_| (name, text)));
        }
    }
    for (name, text) in faults.iter().take(12) {
        let small = shrink(text.clone());
        println!("== {name}\n{small}\n{}", fault(&small).unwrap());
    }
    println!("{parsed} of {all} parse");
    assert!(faults.is_empty(), "{} of {parsed} have a fault", faults.len());
    assert!(parsed > 0 && parsed * 100 >= all * least_percent);
}

/// The Roc files of the suite and the library, and the formatter's own pairs.
fn files() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders = ["test-suite", "crates/driver/library", "crates/format/tests/pairs"];
    let entries = folders.iter().flat_map(|it| WalkDir::new(root.join(it)).sort_by_file_name());
    let read = |path: &Path| {
        let name = path.strip_prefix(&root).unwrap().to_str()?;
        let is_roc = path.is_file() && (name.ends_with(".roc") || name.ends_with(".before.txt"));
        is_roc.then(|| (name.to_owned(), decode(&fs::read(path).unwrap()).text.into_owned()))
    };
    entries.filter_map(|entry| read(entry.unwrap().path())).collect()
}

/// Puts up to `count` comments, blank lines and line breaks between the tokens of `text`, and joins
/// some lines. A change that gives it another tree is left out.
fn disturb(mut text: String, count: usize, random: &mut Rng) -> String {
    let meaning = tree(&text);
    for number in 0..count {
        let tokens = lexemes(&text, Syntax::Roc);
        let Some(pair) = random.choice(tokens.windows(2)) else { break };
        let (start, end) = (pair[0].span.end as usize, pair[1].span.start as usize);
        let line = text[..end].rsplit('\n').next().unwrap();
        let indentation = &line[..line.len() - line.trim_start().len()];
        let old = &text[start..end];
        let steps = if old.contains('\n') { 0 } else { random.usize(..4) };
        let next = format!("\n{indentation}{}", "  ".repeat(steps));
        let new = match random.u8(..7) {
            0 if old.contains('\n') => " ".to_owned(),
            0..=2 => format!("{old}{next}"),
            3 => format!("{old}\n\n{next}"),
            4 => format!(" #{MARK}{number}{next}"),
            5 => format!("{old}\n  ## {MARK}{number}{next}"),
            _ => format!(" # {MARK}{number}\n\n# {MARK}{number}b\n{next}"),
        };
        let changed = format!("{}{new}{}", &text[..start], &text[end..]);
        if tree(&changed) == meaning {
            text = changed;
        }
    }
    text
}

#[test]
fn the_files_of_the_project() {
    check(files().into_iter(), 80);
}

#[test]
fn a_file_with_a_mistake_is_refused() {
    let is_old = |text: &str| text.contains("imports") || text.contains("exposes");
    let broken: Vec<_> =
        files().into_iter().filter(|(_, text)| tree(text).is_none() && !is_old(text)).collect();
    assert!(!broken.is_empty());
    for (name, text) in broken {
        assert!(matches!(format(&text), Err(Error::Syntax(found)) if !found.is_empty()), "{name}");
    }
}

#[test]
fn those_files_with_random_gaps() {
    let files = files();
    let texts = (0..rounds()).flat_map(|seed| {
        files.iter().map(move |(name, text)| {
            // Each change parses the file again, so a long one gets fewer.
            let count = (40_000 / (text.len() + 1)).clamp(2, 20);
            let random = &mut Rng::with_seed(seed << 32 | text.len() as u64);
            (format!("{name}, seed {seed}"), disturb(text.clone(), count, random))
        })
    });
    check(texts, 80);
}

#[test]
fn random_programs() {
    let texts = (0..rounds() * 1500).map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let (text, count) = (programs::program(random), random.usize(..6));
        (format!("seed {seed}"), disturb(text, count, random))
    });
    check(texts, 90);
}
