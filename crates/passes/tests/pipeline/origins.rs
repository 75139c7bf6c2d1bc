//! What becomes of origins on the way through the passes.

use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Operation, Origin, Program, Terminator};
use whittle_passes::{Pass, expand, finish, run};

use crate::sample::{WORD, define, sample};
use crate::{options, run_named};

/// `outer` calls `middle`, which calls `inner`, which squares its argument and crashes on zero.
fn nested() -> Program {
    let mut program = Program::default();
    let mut last = define(&mut program, "inner", ([WORD], WORD), |builder, _, [number]| {
        let square = builder.binary(Binary::Multiply, number, number);
        let [zero, other] = [(); 2].map(|()| builder.block(&[]));
        builder.switch(square, vec![(0, zero)], Some(other));
        builder.enter(zero);
        let message = builder.text("zero");
        builder.end(Terminator::Crash(message));
        builder.enter(other);
        builder.end(Terminator::Return(square));
    });
    for name in ["middle", "outer"] {
        last = define(&mut program, name, ([WORD], WORD), |builder, _, [number]| {
            let result = builder.call(last, &[number], WORD);
            builder.end(Terminator::Return(result));
        });
    }
    program.roots.push(last);
    program
}

fn places(program: &Program, origin: Origin) -> Vec<(u32, u32)> {
    program.origins.chain(origin).map(|position| (position.line, position.column)).collect()
}

#[test]
fn inlined_code_keeps_its_chain_of_calls_to_the_end() {
    let mut program = nested();
    finish(&mut program, options(true)).unwrap();
    let expected = r#"phase counted
file "sample.x": outer, inner, middle

fn outer(v0: U64) -> U64                        @ 3:1
    v1: U64 = multiply v0, v0                   @ inner:1:2 < middle:2:2 < 3:2
    switch v1 [0 -> b1, _ -> b2]
  b1:
    v2: Str = "zero"                            @ inner:1:3 < middle:2:2 < 3:2
    crash v2                                    @ inner:1:4 < middle:2:2 < 3:2
  b2:
    return v1
"#;
    assert_eq!(program.to_string(), expected);

    expand(&mut program, options(true)).unwrap();
    let root = &program[program.roots[0]];
    let product = root.instructions().find(|it| it.operation == Binary::Multiply.into()).unwrap();
    assert_eq!(places(&program, product.origin), [(1, 2), (2, 2), (3, 2)]);
    let crash =
        root.blocks.iter().find(|it| matches!(it.terminator, Terminator::Crash(_))).unwrap();
    assert_eq!(places(&program, crash.terminator_origin), [(1, 4), (2, 2), (3, 2)]);
}

#[test]
fn a_tail_call_keeps_the_origin_of_its_call() {
    let mut program = nested();
    run_named(&mut program, &["count", "expand"]).unwrap();
    let entry = &program[program.roots[0]].blocks[0];
    assert!(matches!(entry.terminator, Terminator::TailCall(..)));
    assert_eq!(places(&program, entry.terminator_origin), [(3, 2)]);
}

#[test]
fn origins_do_not_depend_on_the_order_of_tasks() {
    let mut backwards = options(true);
    backwards.scheduler = |tasks, work| tasks.iter_mut().rev().for_each(work);
    let [first, second] = [options(true), backwards].map(|options| {
        let mut program = sample();
        run(&mut program, &Pass::standard(options), options, |_, _| {}).unwrap();
        (format!("{:?}", program.functions), program.to_string())
    });
    assert_eq!(first, second);
}

/// Each level runs the one below inside itself, so the calls around `k` double at every level.
#[test]
fn a_chain_of_exponential_length_takes_little_room() {
    let mut program = Program::default();
    let signature = ([WORD, LayoutId::FUNCTION], WORD);
    let mut level = define(&mut program, "level", signature, |builder, _, [number, k]| {
        let result = builder.call_closure(k, &[number], WORD);
        builder.end(Terminator::Return(result));
    });
    for _ in 0..50 {
        let inner = define(&mut program, "lambda", signature, |builder, _, arguments| {
            let result = builder.call(level, &arguments, WORD);
            builder.end(Terminator::Return(result));
        });
        level = define(&mut program, "level", signature, |builder, _, [number, k]| {
            let wrapped = builder.emit(Managed::Closure(inner), &[k], LayoutId::FUNCTION);
            let result = builder.call(level, &[number, wrapped], WORD);
            builder.end(Terminator::Return(result));
        });
    }
    program.roots.push(level);
    run_named(&mut program, &["inline", "tidy"]).unwrap();
    let [call] = &program[program.roots[0]].blocks[0].instructions[..] else { panic!("{program}") };
    assert!(matches!(call.operation, Operation::Call(_)));
    assert!(program.origins.chain(call.origin).nth(100_000).is_some());
    assert!(program.to_string().len() < 10_000);
}
