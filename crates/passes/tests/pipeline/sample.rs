//! A program that gives every pass something to do, as a front end would build it.
//!
//! Each function is a routine that takes one line of `sample.x`, and each instruction a column.

use whittle_ir::layout::LayoutId;
use whittle_ir::{
    Binary, BlockId, Builder, Callee, FunctionId, Managed, Operation, Origin, Position, Program,
    Routine, Terminator, Value, Values,
};

pub(crate) const WORD: LayoutId = LayoutId::U64;
const CONS: u32 = 0;
const NIL: u32 = 1;

/// What the root of [`sample`] gives: the sum of 7, 7, 7, 7, 8, 9, 10, 11, 12 and 13.
pub(crate) const ANSWER: i32 = 91;

/// Adds a function from source, which is passed its own name and its parameters.
pub(crate) fn define<const COUNT: usize>(
    program: &mut Program,
    name: &str,
    (parameters, result): ([LayoutId; COUNT], LayoutId),
    body: impl FnOnce(&mut Builder, FunctionId, [Value; COUNT]),
) -> FunctionId {
    let id = program.declare();
    let routine = Routine { name: name.into(), file: "sample.x".into(), is_library: false };
    let (routine, line) = (program.origins.routine(routine), id.index() as u32 + 1);
    let mut at = |column| program.origins.at(Position { routine, line, column });
    let mut builder = Builder::new(name, &parameters, result).defined_at(at(1));
    let parameters = builder.parameters(BlockId::ENTRY).try_into().unwrap();
    body(&mut builder, id, parameters);
    let mut function = builder.finish();
    let origins = function.blocks.iter_mut().flat_map(|block| block.origins_mut());
    origins.zip(2..).for_each(|(origin, column): (&mut Origin, _)| *origin = at(column));
    program[id] = function;
    id
}

/// Ends the block with a choice, of which each side returns.
fn choose(
    builder: &mut Builder,
    (value, case): (Value, u32),
    if_case: impl FnOnce(&mut Builder) -> Value,
    otherwise: impl FnOnce(&mut Builder) -> Value,
) {
    let [first, second] = [(); 2].map(|()| builder.block(&[]));
    builder.switch(value, vec![(case.into(), first)], Some(second));
    builder.enter(first);
    let result = if_case(builder);
    builder.end(Terminator::Return(result));
    builder.enter(second);
    let result = otherwise(builder);
    builder.end(Terminator::Return(result));
}

/// Gives one of two values, by way of a block that takes it as a parameter.
fn join(
    builder: &mut Builder,
    condition: Value,
    side: impl Fn(&mut Builder, bool) -> Value,
    layout: LayoutId,
) -> Value {
    let (after, [yes, no]) = (builder.block(&[layout]), [(); 2].map(|()| builder.block(&[])));
    builder.branch(condition, yes, no);
    for (block, truth) in [(yes, true), (no, false)] {
        builder.enter(block);
        let value = side(builder, truth);
        builder.jump(after, &[value]);
    }
    builder.enter(after);
    builder.parameters(after)[0]
}

/// Sums `max(n + 3, 7)` over a linked list of the numbers up to 10.
pub(crate) fn sample() -> Program {
    let mut program = Program::default();
    let list = program.layouts.declare_recursive();
    program.layouts.define_recursive(list, &[vec![WORD, list], vec![]]).unwrap();
    let pair = program.layouts.record(&[WORD, list]).unwrap();
    let words = program.layouts.record(&[WORD; 2]).unwrap();
    let uncons = |builder: &mut Builder, cell| {
        [(0, WORD), (1, list)].map(|(field, layout)| {
            builder.emit(Operation::Payload { variant: CONS, field }, &[cell], layout)
        })
    };
    let nil = |builder: &mut Builder| builder.emit(Operation::Tag(NIL), &[], list);

    let up_to = define(&mut program, "up_to", ([WORD], list), |builder, itself, [count]| {
        let one = builder.word(1);
        let is_done = builder.binary(Binary::Less, count, one);
        choose(builder, (is_done, 1), nil, |builder| {
            let less = builder.binary(Binary::Subtract, count, one);
            let rest = builder.call(itself, &[less], list);
            builder.emit(Operation::Tag(CONS), &[count, rest], list)
        });
    });
    let signature = ([list, LayoutId::FUNCTION], list);
    let map = define(&mut program, "map", signature, |builder, itself, [cell, change]| {
        choose(builder, (cell, NIL), nil, |builder| {
            let [first, rest] = uncons(builder, cell);
            let first = builder.call_closure(change, &[first], WORD);
            let rest = builder.call(itself, &[rest, change], list);
            builder.emit(Operation::Tag(CONS), &[first, rest], list)
        });
    });
    let raise = define(&mut program, "raise", ([WORD; 2], WORD), |builder, _, [number, by]| {
        let (sum, least) = (builder.binary(Binary::Add, number, by), builder.word(7));
        let is_less = builder.binary(Binary::Less, sum, least);
        let greater = join(builder, is_less, |_, truth| if truth { least } else { sum }, WORD);
        let result = builder.binary(Binary::Or, greater, greater);
        builder.end(Terminator::Return(result));
    });
    let sum = define(&mut program, "sum", ([pair], WORD), |builder, itself, [state]| {
        let cell = builder.emit(Operation::Field(1), &[state], list);
        let total = |builder: &mut Builder| builder.emit(Operation::Field(0), &[state], WORD);
        choose(builder, (cell, NIL), total, |builder| {
            let [first, rest] = uncons(builder, cell);
            let state = [total(builder), rest];
            let state = builder.emit(Operation::Record, &state, pair);
            let others = builder.call(itself, &[state], WORD);
            builder.binary(Binary::Add, first, others)
        });
    });
    let identity = define(&mut program, "identity", ([WORD], WORD), |builder, _, [number]| {
        let zero = builder.word(0);
        let is_zero = builder.binary(Binary::Equal, number, zero);
        let record = |builder: &mut Builder, truth| {
            builder.emit(Operation::Record, &[if truth { zero } else { number }, zero], words)
        };
        let boxed = join(builder, is_zero, record, words);
        let unused = builder.emit(Operation::Record, &[number, number], words);
        let again = join(builder, is_zero, Builder::boolean, LayoutId::BOOL);
        let first = |record| {
            move |builder: &mut Builder| builder.emit(Operation::Field(0), &[record], WORD)
        };
        choose(builder, (again, 1), first(unused), first(boxed));
    });
    let root = define(&mut program, "main", ([], WORD), |builder, _, []| {
        let [zero, three, ten] = [0, 3, 10].map(|number| builder.word(number));
        let ten = builder.binary(Binary::Add, ten, zero);
        let numbers = builder.call(up_to, &[ten], list);
        let change = builder.emit(Managed::Closure(raise), &[three], LayoutId::FUNCTION);
        let raised = builder.call(map, &[numbers, change], list);
        let state = builder.emit(Operation::Record, &[zero, raised], pair);
        let total = builder.call(sum, &[state], WORD);
        builder.end(Terminator::TailCall(Callee::Function(identity), Values::from_slice(&[total])));
    });
    program.roots.push(root);
    program
}
