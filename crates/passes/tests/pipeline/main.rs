//! The pipeline, on programs that are built by hand.

mod mutations;
mod origins;
mod sample;

use whittle_eval::{Evaluator, Limits};
use whittle_ir::{Block, BlockId, Fault, Phase, Program, Terminator, Value, Values};
use whittle_passes::{Options, Pass, expand, finish, run};
use whittle_runtime::CapturedHost;

use crate::sample::{ANSWER, sample};

/// Options that verify after every pass or after none, in any build.
fn options(verify: bool) -> Options {
    let mut options = Options::default();
    options.verify = verify;
    options
}

fn run_named(program: &mut Program, names: &[&str]) -> Result<(), Fault> {
    let passes: Vec<_> = names.iter().map(|name| Pass::named(name).unwrap()).collect();
    run(program, &passes, options(true), |_, _| {})
}

/// Takes a program the rest of the way with no optimiser, and runs it with a check for leaks.
fn answer(mut program: Program) -> i32 {
    if program.phase == Phase::Built {
        run_named(&mut program, &["count"]).unwrap();
    }
    if program.phase == Phase::Counted {
        run_named(&mut program, &["expand"]).unwrap();
    }
    let mut evaluator = Evaluator::new(&program, Limits::default());
    let answer = evaluator.run(program.roots[0], &mut CapturedHost::default(), &mut |_, _, _| {});
    assert_eq!(evaluator.finish(), Ok(()));
    answer.unwrap()
}

fn first_line(fault: Fault) -> String {
    fault.to_string().lines().next().unwrap().to_owned()
}

#[test]
fn the_standard_passes_run_in_order_and_each_keeps_the_answer() {
    let optimised =
        "tidy inline specialise signatures ranges select sink hole hoist count reuse expand";
    for (optimise, expected) in [(false, "tidy hoist count expand"), (true, optimised)] {
        let (mut options, mut seen) = (options(true), Vec::new());
        options.optimise = optimise;
        let after_each = |pass: &Pass<'_>, program: &Program| {
            assert_eq!(answer(program.clone()), ANSWER, "after {pass:?}");
            seen.push(pass.name());
        };
        run(&mut sample(), &Pass::standard(options), options, after_each).unwrap();
        assert_eq!(seen.join(" "), expected);
    }
}

#[test]
fn each_pass_does_its_work_alone() {
    for pass in Pass::all() {
        let mut program = sample();
        match pass.name() {
            "tidy" => {}
            "reuse" | "expand" => run_named(&mut program, &["count"]).unwrap(),
            _ => run_named(&mut program, &["tidy"]).unwrap(),
        }
        let before = program.to_string();
        run_named(&mut program, &[pass.name()]).unwrap();
        assert_ne!(program.to_string(), before, "{pass:?} did nothing");
        assert_eq!((program.phase, answer(program)), (pass.gives(), ANSWER), "{pass:?}");
    }
}

#[test]
fn passes_run_in_any_order_and_any_number_of_times() {
    let early = Pass::all().filter(|pass| pass.gives() == Phase::Built);
    let early: Vec<_> = early.map(|pass| pass.name()).collect();
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut names: Vec<_> =
            (0..random.usize(1..10)).map(|_| *random.choice(&early).unwrap()).collect();
        names.push("count");
        names.extend(vec!["reuse"; random.usize(..3)]);
        let mut program = sample();
        run_named(&mut program, &names).unwrap_or_else(|fault| panic!("{names:?}: {fault}"));
        assert_eq!(answer(program), ANSWER, "{names:?}");
    }
}

/// Adds a needless jump at the start of each function, which leaves its blocks out of order.
fn shuffle(program: &mut Program) {
    for function in &mut program.functions {
        let entry = &mut function[BlockId::ENTRY];
        let mut body = Block::default();
        body.take_terminator(entry);
        body.instructions = std::mem::take(&mut entry.instructions);
        let body = function.new_block(body);
        function[BlockId::ENTRY].terminator = Terminator::Jump(body, Values::new());
    }
}

/// Makes the root return a value that does not exist.
fn spoil(program: &mut Program) {
    let root = program.roots[0];
    program[root][BlockId::ENTRY].terminator = Terminator::Return(Value::new(9999));
}

#[test]
fn a_pass_of_ones_own_goes_anywhere_and_need_not_be_tidy() {
    let standard = Pass::standard(options(true));
    for (position, next) in standard.iter().enumerate() {
        let (mut passes, mut program) = (standard.clone(), sample());
        passes.insert(position, Pass::new("shuffle", next.takes(), &shuffle));
        run(&mut program, &passes, options(true), |_, _| {}).unwrap();
        assert_eq!(answer(program), ANSWER, "before {next:?}");
    }
}

#[test]
fn a_pass_of_ones_own_is_blamed_for_what_it_breaks() {
    let standard = Pass::standard(options(false));
    for (position, last) in standard.iter().enumerate() {
        let (mut passes, mut shown) = (standard.clone(), 0);
        passes.insert(position + 1, Pass::new("spoil", last.gives(), &spoil));
        let fault = run(&mut sample(), &passes, options(false), |_, _| shown += 1).unwrap_err();
        assert_eq!((fault.pass(), shown), (Some("spoil"), position + 1));
    }
}

#[test]
fn the_input_is_verified_in_any_build() {
    let mut built = sample();
    let mut counted = sample();
    finish(&mut counted, options(false)).unwrap();
    [&mut built, &mut counted].into_iter().for_each(spoil);
    for outcome in [finish(&mut built, options(false)), expand(&mut counted, options(false))] {
        let fault = outcome.unwrap_err();
        assert_eq!(fault.pass(), None);
        assert!(first_line(fault).contains("a value does not exist"));
    }
}

#[test]
fn a_list_whose_phases_do_not_fit_changes_nothing() {
    let mut program = sample();
    let before = program.to_string();
    let fault = run_named(&mut program, &["inline", "count", "sink"]).unwrap_err();
    assert_eq!(first_line(fault), "malformed IR: `sink` takes the phase Built, not Counted");
    let fault = expand(&mut program, options(true)).unwrap_err();
    assert_eq!(first_line(fault), "malformed IR: `expand` takes the phase Counted, not Built");
    assert_eq!((program.phase, program.to_string()), (Phase::Built, before));
}
