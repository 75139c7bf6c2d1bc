//! Compilations are values: they move between threads, and do not touch each other.

use std::num::NonZeroUsize;
use std::thread;

use whittle_driver::{
    CapturedHost, Compilation, Dump, Engine, Error, Limits, Memory, Options, Program, ReadError,
    Resource, Stage, TestReport, Tests,
};

use crate::{codes, compile, messages, output, sources};

#[test]
fn results_can_be_sent_and_shared() {
    fn crosses_threads<Result: Send + Sync>() {}
    crosses_threads::<(Compilation, Program<'_>, Tests<'_>, TestReport, Error, ReadError)>();
    crosses_threads::<(whittle_canonicalize::Canonicalized, whittle_solve::Solution)>();
    crosses_threads::<(whittle_mono::Compiled, whittle_gen::Code)>();
}

#[test]
fn compilations_on_several_threads_do_not_touch_each_other() {
    let work = |n: usize| {
        let value = format!("module [value]\nvalue = Tag{n}(List.repeat({n}, 2))");
        let compilation =
            compile(&[("main.roc", "import A\nmain = A.value"), ("A.roc", value.as_str())]);
        // One thread makes it, and another runs it.
        thread::spawn(move || output(&compilation)).join().unwrap()
    };
    let threads: Vec<_> = (0..4).map(|n| thread::spawn(move || work(n))).collect();
    for (n, thread) in threads.into_iter().enumerate() {
        assert_eq!(thread.join().unwrap(), format!("Tag{n}([{n}, {n}])\n"));
    }
}

#[test]
fn a_program_starts_afresh_at_each_run() {
    let compilation = compile(&[("main.roc", "shown = dbg(List.repeat(7, 1))\nmain = shown")]);
    let program = compilation.program().unwrap();
    for engine in [Engine::Native, Engine::Eval, Engine::Native] {
        let mut host = CapturedHost::default();
        assert_eq!(program.run(engine, &mut host).unwrap(), 0);
        assert_eq!(host.errors, b"[main.roc:1:13] List.repeat(7, 1) = [7]\n");
    }
}

#[test]
fn each_stage_finds_its_own_problems() {
    let text = "one = )\n\ntwo = missing\n\nthree = 1 + \"\"\n";
    let expected = ["syntax", "unknown-name", "type-mismatch"];
    for (position, stage) in [Stage::Parse, Stage::Canonicalize, Stage::Solve].iter().enumerate() {
        let mut options = Options::default();
        options.stop_after = *stage;
        let compilation = Compilation::from_text("main.roc", text, options);
        assert_eq!(codes(&compilation), expected[..=position]);
        assert!(matches!(compilation.ir(), Err(Error::Rejected(_))));
    }
}

#[test]
fn an_overlay_hides_the_file_below() {
    let below = sources(&[("main.roc", "import A\nmain = A.value"), ("A.roc", "value = 1")]);
    let run = |above: &Memory| {
        output(&Compilation::new(&above.over(&below), &["main.roc"], Options::default()).unwrap())
    };
    let mut above = Memory::default().with("./A.roc", "value = 2");
    assert_eq!(run(&above), "2\n");
    above.remove("A.roc");
    assert_eq!(run(&above), "1\n");
}

#[test]
fn a_bounded_run_ends_an_endless_loop() {
    let compilation =
        compile(&[("main.roc", "spin : U8 -> U8\nspin = |n| spin(n)\nmain = spin(0)")]);
    let mut limits = Limits::default();
    limits.steps = Some(10_000);
    let ending =
        compilation.program().unwrap().run(Engine::Bounded(limits), &mut CapturedHost::default());
    assert!(matches!(ending, Err(Error::Exhausted(Resource::Steps))), "{ending:?}");
}

#[test]
fn the_number_of_jobs_changes_nothing() {
    // Enough text that every stage is worth spreading over threads.
    let padding = format!("# {}\n", "-".repeat(10_000));
    let mut files = Memory::default();
    let mut main = String::new();
    for n in 0..12 {
        let import = if n < 3 { String::new() } else { format!("import M{}\n", n / 3) };
        let rest = if n < 3 { "other".to_owned() } else { format!("M{}.step(other, 0)", n / 3) };
        let step =
            format!("step = |state, unused| when state is\n    S{n} -> Done\n    other -> {rest}");
        files.insert(format!("M{n}.roc"), format!("{import}{padding}{step}\n"));
        main += &format!("import M{n}\nexpect M{n}.step(S{n}, 0) == Done\n");
    }
    files.insert("main.roc", main);

    let everything = |jobs| {
        let mut options = Options::default();
        options.jobs = NonZeroUsize::new(jobs);
        options.optimise = false;
        let compilation = Compilation::new(&files, &["main.roc"], options).unwrap();
        assert_eq!(codes(&compilation), ["unused"; 12]);
        let dumps = Dump::ALL.iter().map(|&dump| compilation.dump(dump).unwrap());
        dumps.chain([messages(&compilation)]).collect::<Vec<_>>()
    };
    let alone = everything(1);
    assert_eq!(everything(4), alone);
    assert_eq!(everything(0), alone);
}
