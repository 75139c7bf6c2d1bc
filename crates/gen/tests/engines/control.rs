//! Switches, the depth of the stack, and going on after a failure.

use whittle_base::NumberType::{I128, U8, U32, U64};
use whittle_ir::layout::LayoutId;
use whittle_ir::{
    Binary, BlockId, Builder, Callee, FunctionId, Operation, Symbol, Terminator, Value,
};
use whittle_runtime::Failure;

use crate::{Bench, run};

/// A function of a count and `extra` more words, which gives its last parameter when the count is
/// 0. Otherwise it ends as `go_on` says, given itself and the parameters with the count lowered.
fn countdown(
    bench: &mut Bench,
    extra: usize,
    go_on: impl FnOnce(&mut Builder, FunctionId, Vec<Value>) -> Terminator,
) -> FunctionId {
    let id = bench.program.declare();
    let mut builder = Builder::new("countdown", &vec![LayoutId::U64; 1 + extra], LayoutId::U64);
    let mut parameters = builder.parameters(BlockId::ENTRY).to_vec();
    let (done, more) = (builder.block(&[]), builder.block(&[]));
    builder.switch(parameters[0], vec![(0, done)], Some(more));
    builder.enter(done);
    builder.end(Terminator::Return(parameters[extra]));
    builder.enter(more);
    let one = builder.word(1);
    parameters[0] = builder.binary(Binary::Subtract, parameters[0], one);
    let terminator = go_on(&mut builder, id, parameters);
    builder.end(terminator);
    bench.program[id] = builder.finish();
    id
}

/// A root that shows what a function gives for these words.
fn calling(
    bench: &mut Bench,
    function: FunctionId,
    words: impl IntoIterator<Item = u64>,
) -> FunctionId {
    bench.root(|bench, builder| {
        let arguments: Vec<_> = words.into_iter().map(|word| builder.word(word)).collect();
        let result = builder.call(function, &arguments, LayoutId::U64);
        bench.show(builder, result);
    })
}

fn shown(word: u64) -> crate::Outcome {
    (Ok(0), [&word.to_le_bytes()[..], b"\n"].concat())
}

#[test]
fn a_million_frames_fit_and_endless_recursion_fails_only_its_own_run() {
    let mut bench = Bench::new();
    let depth = countdown(&mut bench, 0, |builder, id, arguments| {
        let (below, one) = (builder.call(id, &arguments, LayoutId::U64), builder.word(1));
        Terminator::Return(builder.binary(Binary::Add, below, one))
    });
    let [deep, endless] = [1_000_000, u64::MAX].map(|count| calling(&mut bench, depth, [count]));
    let mut image = bench.load(true);
    assert_eq!(run(&mut image, endless).0, Err(Failure::StackOverflow));
    assert_eq!(run(&mut image, deep), shown(1_000_000));
}

#[test]
fn a_tail_call_through_an_address_with_many_arguments_takes_no_stack() {
    let mut bench = Bench::new();
    let rotate = countdown(&mut bench, 20, |builder, id, mut operands| {
        operands[1..].rotate_left(1);
        operands.push(builder.emit(Operation::Address(Symbol::Function(id)), &[], LayoutId::U64));
        Terminator::TailCall(Callee::Address, operands.into())
    });
    // As calls, these would need twice the stack that there is.
    let root = calling(&mut bench, rotate, [10_000_003].into_iter().chain(1..=20));
    assert_eq!(run(&mut bench.load(true), root), shown(3));
}

#[test]
fn running_out_of_memory_fails_only_its_own_run() {
    let mut bench = Bench::new();
    let [greedy, modest] = [u64::MAX, 24].map(|size| {
        bench.root(|bench, builder| {
            let size = builder.word(size);
            let block = builder.emit(Operation::Allocate, &[size], LayoutId::U64);
            builder.emit(Operation::Store(16), &[block, size], LayoutId::UNIT);
            let stored = builder.emit(Operation::Load(16), &[block], LayoutId::U64);
            builder.emit(Operation::Deallocate, &[block, size], LayoutId::UNIT);
            bench.show(builder, stored);
        })
    });
    let mut image = bench.load(true);
    assert_eq!(run(&mut image, greedy).0, Err(Failure::OutOfMemory));
    assert_eq!(run(&mut image, modest), shown(24));
}

#[test]
fn a_very_long_block_still_checks_each_sum() {
    let mut bench = Bench::new();
    let [fits, overflows] = [0, u64::MAX - 5999].map(|start| {
        bench.root(|bench, builder| {
            let (start, one) = (builder.word(start), builder.word(1));
            let sum = (0..6000).fold(start, |sum, _| builder.binary(Binary::Add, sum, one));
            bench.show(builder, sum);
        })
    });
    let mut image = bench.load(false);
    assert_eq!(run(&mut image, fits), shown(6000));
    assert_eq!(run(&mut image, overflows), (Err(Failure::Overflow), Vec::new()));
}

#[test]
fn a_switch_finds_dense_and_sparse_cases_and_nothing_between() {
    for number in [U8, U32, U64, I128] {
        let (layout, largest) = (LayoutId::number(number), u128::MAX >> (128 - number.size() * 8));
        let cases: Vec<u128> = (1..8)
            .chain((100..130).step_by(3))
            .chain([largest / 3 * 2])
            .chain(largest - 9..=largest)
            .collect();
        let mut builder = Builder::new("position", &[layout], LayoutId::U64);
        let targets: Vec<_> = (0..=cases.len()).map(|_| builder.block(&[])).collect();
        let subject = builder.parameters(BlockId::ENTRY)[0];
        builder.switch(
            subject,
            cases.iter().copied().zip(targets.clone()).collect(),
            targets.last().copied(),
        );
        for (position, &target) in (0..).zip(&targets) {
            builder.enter(target);
            let position = builder.word(position);
            builder.end(Terminator::Return(position));
        }

        let mut bench = Bench::new();
        let function = bench.define(builder);
        let near = |&case: &u128| {
            [case - 1, case, case ^ 1 << 32, case ^ 1 << 64].map(|bits| bits & largest)
        };
        let mut expected = Vec::new();
        let root = bench.root(|bench, builder| {
            for bits in cases.iter().flat_map(near) {
                let argument = builder.number(bits, layout);
                let result = builder.call(function, &[argument], LayoutId::U64);
                bench.show(builder, result);
                expected.extend(shown(cases.binary_search(&bits).unwrap_or(cases.len()) as u64).1);
            }
        });
        assert_eq!(run(&mut bench.load(true), root), (Ok(0), expected), "{number:?}");
    }
}
