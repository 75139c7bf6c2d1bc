//! The IR's reader on damaged text: it gives a located error, or a program that the passes take.

use std::num::NonZeroUsize;
use std::path::Path;

use fastrand::Rng;
use walkdir::WalkDir;
use whittle_driver::{CapturedHost, Limits, Options, Pass, Pipeline, ir};

/// The text of each `.wir` case of the suite, and of what each leaves.
fn corpus() -> Vec<String> {
    let suite = Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-suite");
    let paths =
        WalkDir::new(suite).sort_by_file_name().into_iter().map(|it| it.unwrap().into_path());
    let is_ir =
        |path: &Path| [".wir", ".ir.snap"].iter().any(|end| path.to_string_lossy().ends_with(end));
    paths.filter(|path| is_ir(path)).map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// Words, and each other character alone.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(rest.len());
        let token;
        (token, rest) = rest.split_at(word.max(first.len_utf8()));
        tokens.push(token);
    }
    tokens
}

fn damaged(text: &str, donor: &str, random: &mut Rng) -> String {
    const ODD: [&str; 8] =
        ["\u{0}", "é", "\r", "\\", "\"", "4294967295", "-1", "99999999999999999999"];
    let is_by_line = random.u8(..4) == 0;
    let [mut pieces, others] = [text, donor]
        .map(|it| if is_by_line { it.split_inclusive('\n').collect() } else { tokens(it) });
    let [one, other] = [(); 2].map(|()| random.usize(..pieces.len()));
    let is_word = |piece: &str| piece.starts_with(char::is_alphanumeric);
    match random.u8(..8) {
        0 => pieces.truncate(one),
        1 => _ = pieces.remove(one),
        2 => pieces.swap(one, other),
        3 => pieces.insert(one, random.choice(others).unwrap()),
        4 => pieces[one] = random.choice(ODD).unwrap(),
        // A word for a word leaves the syntax whole, and so gets as far as the verifier.
        _ => {
            let words: Vec<_> = (0..pieces.len()).filter(|&it| is_word(pieces[it])).collect();
            if let [Some(&to), Some(&from)] = [(); 2].map(|()| random.choice(&words)) {
                pieces[to] = pieces[from];
            }
        }
    }
    pieces.concat()
}

/// Runs a program for a short while. It may do anything, but the passes must keep it well formed.
fn run(program: ir::Program) {
    let mut options = Options::default();
    options.verify = true;
    options.jobs = Some(NonZeroUsize::MIN);
    let mut pipeline = Pipeline::new(program, options).unwrap();
    pipeline.finish().unwrap();
    let mut limits = Limits::default();
    (limits.steps, limits.memory) = (Some(10_000), Some(1 << 20));
    let _ = pipeline.evaluate(limits, &mut CapturedHost::default());
}

#[test]
fn damaged_text_is_refused_in_place_or_reads_back_and_compiles() {
    let seeds = std::env::var("MUTATIONS").map_or(100, |count| count.parse().unwrap());
    let corpus = corpus();
    let (mut refused, mut read) = (0, 0);
    for seed in 0..seeds * corpus.len() {
        let mut random = Rng::with_seed(seed as u64);
        let donor = random.choice(&corpus).unwrap();
        let text = damaged(&corpus[seed % corpus.len()], donor, &mut random);
        let outcome = std::panic::catch_unwind(|| match text.parse::<ir::Program>() {
            Ok(program) => {
                let printed = program.to_string();
                assert_eq!(printed.parse::<ir::Program>().map(|it| it.to_string()), Ok(printed));
                run(program);
                true
            }
            Err(mistake) => {
                let line = text.lines().nth(mistake.line - 1).unwrap();
                assert!((1..=line.chars().count() + 1).contains(&mistake.column), "{mistake}");
                false
            }
        });
        *(if outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")) {
            &mut read
        } else {
            &mut refused
        }) += 1;
    }
    assert!(read > refused / 20 && refused > read, "{read} read, {refused} refused");
}

#[test]
fn a_layout_may_nest_to_any_depth() {
    let text =
        format!("fn f(x: {}U8{}) -> U8\n    unreachable", "{".repeat(50_000), "}".repeat(50_000));
    assert!(text.parse::<ir::Program>().unwrap().to_string().contains("layout L1 = {{{"));
}

#[test]
fn every_pass_has_cases() {
    let corpus = corpus();
    for name in Pass::all().map(|pass| pass.name()) {
        let directive = format!("#@ passes {name}\n");
        assert!(corpus.iter().any(|text| text.contains(&directive)), "no case runs `{name}` alone");
    }
}
