//! Runs hand-built IR, most of it wrong on purpose.

use whittle_ir::layout::LayoutId;
use whittle_ir::{
    Binary, BlockId, Builder, Callee, Data, DataId, FunctionId, Operation, Program, Report, Symbol,
    Terminator, Unary, Value, Values,
};
use whittle_runtime::{CapturedHost, Failure};

use crate::{Evaluator, Fault, Limits, Resource, Stop, Trap};

const WORD: LayoutId = LayoutId::U64;
const UNIT: LayoutId = LayoutId::UNIT;

/// Adds a function that returns what `body` gives.
fn define(
    program: &mut Program,
    parameters: &[LayoutId],
    body: impl FnOnce(&mut Builder, FunctionId) -> Value,
) -> FunctionId {
    let id = program.declare();
    let mut builder = Builder::new("subject", parameters, WORD);
    let result = body(&mut builder, id);
    builder.end(Terminator::Return(result));
    program[id] = builder.finish();
    id
}

fn run_in(
    mut program: Program,
    limits: Limits,
    body: impl FnOnce(&mut Builder) -> Value,
) -> Result<i32, Stop> {
    let root = define(&mut program, &[], |builder, _| body(builder));
    let mut evaluator = Evaluator::new(&program, limits);
    let result = evaluator.run(root, &mut CapturedHost::default(), &mut |_, _, _| {})?;
    evaluator.finish().map(|()| result)
}

fn run(body: impl FnOnce(&mut Builder) -> Value) -> Result<i32, Stop> {
    run_in(Program::default(), Limits::default(), body)
}

fn trap(fault: Fault) -> Result<i32, Stop> {
    Err(Stop::Trap(Trap { fault, function: "subject".into(), cause: None }))
}

/// Allocates 16 bytes, and writes the first 8.
fn half_written(builder: &mut Builder) -> Value {
    let size = builder.word(16);
    let address = builder.emit(Operation::Allocate, &[size], WORD);
    builder.emit(Operation::Store(0), &[address, size], UNIT);
    address
}

fn free(builder: &mut Builder, address: Value, size: u64) -> Value {
    let size = builder.word(size);
    builder.emit(Operation::Deallocate, &[address, size], UNIT);
    size
}

/// Runs `body` for ever.
fn endless(builder: &mut Builder, body: impl FnOnce(&mut Builder)) -> Value {
    let start = builder.block(&[]);
    builder.jump(start, &[]);
    builder.enter(start);
    body(builder);
    builder.jump(start, &[]);
    builder.word(0)
}

#[test]
fn memory_that_is_used_well_does_not_trap() {
    let outcome = run(|builder| {
        let address = half_written(builder);
        let stored = builder.emit(Operation::Load(0), &[address], WORD);
        free(builder, address, 16);
        stored
    });
    assert_eq!(outcome, Ok(16));
}

#[test]
fn reads_trap_outside_what_was_written() {
    let read_at = |offset| {
        run(|builder| {
            let address = half_written(builder);
            builder.emit(Operation::Load(offset), &[address], WORD)
        })
    };
    assert_eq!(read_at(1), trap(Fault::UninitialisedRead));
    assert_eq!(read_at(9), trap(Fault::WildAccess));
    let from_a_number = run(|builder| {
        let address = builder.word(4096);
        builder.emit(Operation::Load(0), &[address], WORD)
    });
    assert_eq!(from_a_number, trap(Fault::WildAccess));
}

#[test]
fn moving_memory_keeps_track_of_what_was_written() {
    let read_at = |offset| {
        run(|builder| {
            let operands = [half_written(builder), builder.word(16), builder.word(64)];
            let moved = builder.emit(Operation::Reallocate, &operands, WORD);
            let stored = builder.emit(Operation::Load(offset), &[moved], WORD);
            free(builder, moved, 64);
            stored
        })
    };
    assert_eq!(read_at(0), Ok(16));
    assert_eq!(read_at(8), trap(Fault::UninitialisedRead));
}

#[test]
fn only_the_padding_of_a_record_may_be_unwritten() {
    let read_record = |writes_last_field| {
        let mut program = Program::default();
        let record = program.layouts.record(&[WORD, LayoutId::U8]).unwrap();
        run_in(program, Limits::default(), |builder| {
            let (address, byte) = (half_written(builder), builder.number(7, LayoutId::U8));
            if writes_last_field {
                builder.emit(Operation::Store(8), &[address, byte], UNIT);
            }
            builder.emit(Operation::Load(0), &[address], record);
            free(builder, address, 16)
        })
    };
    assert_eq!(read_record(true), Ok(16));
    assert_eq!(read_record(false), trap(Fault::UninitialisedRead));
}

#[test]
fn a_use_after_free_traps_even_once_the_memory_is_used_again() {
    for allocations_between in [0, 5000] {
        let outcome = run(|builder| {
            let stale = half_written(builder);
            free(builder, stale, 16);
            let others: Vec<_> = (0..allocations_between).map(|_| half_written(builder)).collect();
            for other in others {
                free(builder, other, 16);
            }
            half_written(builder);
            builder.emit(Operation::Load(0), &[stale], WORD)
        });
        assert_eq!(outcome, trap(Fault::UseAfterFree));
    }
}

#[test]
fn wrong_frees_trap() {
    let twice = run(|builder| {
        let address = half_written(builder);
        free(builder, address, 16);
        free(builder, address, 16)
    });
    assert_eq!(twice, trap(Fault::DoubleFree));
    let too_small = run(|builder| {
        let address = half_written(builder);
        free(builder, address, 8)
    });
    assert_eq!(too_small, trap(Fault::BadFree));
    let mut program = Program::default();
    program.data.push(Data { bytes: vec![0; 8], addresses: Vec::new() });
    let of_static_data = run_in(program, Limits::default(), |builder| {
        let address = builder.emit(Operation::Address(Symbol::Data(DataId::new(0))), &[], WORD);
        free(builder, address, 8)
    });
    assert_eq!(of_static_data, trap(Fault::BadFree));
}

#[test]
fn a_leak_names_a_function_that_allocated() {
    assert_eq!(run(half_written), trap(Fault::Leak { allocations: 1, bytes: 16 }));
}

#[test]
fn bad_tags_trap() {
    let mut program = Program::default();
    let union = program.layouts.union(&[vec![WORD], vec![WORD]]).unwrap();
    let read_variant = |variant| {
        run_in(program.clone(), Limits::default(), |builder| {
            let payload = builder.word(9);
            let value = builder.emit(Operation::Tag(1), &[payload], union);
            builder.emit(Operation::Payload { variant, field: 0 }, &[value], WORD)
        })
    };
    assert_eq!(read_variant(1), Ok(9));
    assert_eq!(read_variant(0), trap(Fault::BadTag));
    let no_such_variant = run(|builder| {
        let two = builder.number(2, LayoutId::U8);
        let value = builder.emit(Operation::Reinterpret, &[two], LayoutId::BOOL);
        let variant = builder.emit(Operation::Discriminant, &[value], LayoutId::U32);
        builder.emit(Unary::Convert, &[variant], WORD)
    });
    assert_eq!(no_such_variant, trap(Fault::BadTag));
}

#[test]
fn code_that_should_never_run_traps() {
    assert_eq!(run(|builder| builder.unreachable(WORD)), trap(Fault::Unreachable));
    let unknown = Operation::Runtime { name: "unknown".into(), has_effect: true };
    assert_eq!(run(|builder| builder.emit(unknown, &[], WORD)), trap(Fault::IllFormed));
    let call_of_a_number = run(|builder| {
        let address = builder.word(12);
        builder.emit(Operation::Call(Callee::Address), &[address], WORD)
    });
    assert_eq!(call_of_a_number, trap(Fault::BadCall));
}

#[test]
fn a_malformed_program_is_refused_before_any_of_it_runs() {
    let refusal = |body: fn(&mut Builder) -> Value| {
        let Err(Stop::Trap(trap)) = run(body) else { panic!("there is no trap") };
        assert_eq!((trap.fault, &*trap.function), (Fault::IllFormed, "subject"));
        trap.to_string().lines().next().unwrap().to_owned()
    };
    let unexpanded = refusal(|builder| {
        builder.text("never read");
        builder.unreachable(WORD)
    });
    assert_eq!(unexpanded, "malformed IR: line 1 of b0: the layouts do not fit the operation");
    let dangling = refusal(|_| Value::new(7));
    assert_eq!(dangling, "malformed IR: line 1 of b0: a value does not exist, in function 0");
}

#[test]
fn fields_that_straddle_words_survive() {
    let mut program = Program::default();
    let triple = program.layouts.record(&[LayoutId::U8; 3]).unwrap();
    let triples = program.layouts.record(&[triple; 3]).unwrap();
    for (outer, inner) in (0..3).flat_map(|outer| (0..3).map(move |inner| (outer, inner))) {
        let outcome = run_in(program.clone(), Limits::default(), |builder| {
            let parts = [10, 20, 30].map(|tens| {
                let bytes = [0, 1, 2].map(|units| builder.number(tens + units, LayoutId::U8));
                builder.emit(Operation::Record, &bytes, triple)
            });
            let whole = builder.emit(Operation::Record, &parts, triples);
            let part = builder.emit(Operation::Field(outer), &[whole], triple);
            let byte = builder.emit(Operation::Field(inner), &[part], LayoutId::U8);
            builder.emit(Unary::Convert, &[byte], WORD)
        });
        assert_eq!(outcome, Ok((10 * outer + 10 + inner) as i32));
    }
}

#[test]
fn a_jump_assigns_its_parameters_all_at_once() {
    let outcome = run(|builder| {
        let (head, again, done) =
            (builder.block(&[WORD; 2]), builder.block(&[]), builder.block(&[]));
        let start = [builder.word(3), builder.word(10)];
        builder.jump(head, &start);
        builder.enter(head);
        let [first, second] = builder.parameters(head).try_into().unwrap();
        let is_ascending = builder.binary(Binary::Less, first, second);
        builder.branch(is_ascending, again, done);
        builder.enter(again);
        builder.jump(head, &[second, first]);
        builder.enter(done);
        builder.binary(Binary::Subtract, first, second)
    });
    assert_eq!(outcome, Ok(7));
}

/// Counts down from 100,000 by recursion, with room for far fewer frames.
fn count_down(is_tail_call: bool) -> Result<i32, Stop> {
    let mut program = Program::default();
    let function = define(&mut program, &[WORD], |builder, itself| {
        let count = builder.parameters(BlockId::ENTRY)[0];
        let (more, done) = (builder.block(&[]), builder.block(&[]));
        builder.switch(count, vec![(0, done)], Some(more));
        builder.enter(more);
        let one = builder.word(1);
        let less = builder.binary(Binary::Subtract, count, one);
        let end = match is_tail_call {
            true => Terminator::TailCall(Callee::Function(itself), Values::from_slice(&[less])),
            false => Terminator::Return(builder.call(itself, &[less], WORD)),
        };
        builder.end(end);
        builder.enter(done);
        count
    });
    run_in(program, Limits { memory: Some(4096), ..Limits::default() }, |builder| {
        let start = builder.word(100_000);
        builder.call(function, &[start], WORD)
    })
}

#[test]
fn only_tail_calls_take_no_stack() {
    assert_eq!(count_down(true), Ok(0));
    assert_eq!(count_down(false), Err(Failure::StackOverflow.into()));
}

#[test]
fn each_limit_ends_an_endless_program() {
    let exhaust = |limits, body: fn(&mut Builder)| {
        run_in(Program::default(), limits, |builder| endless(builder, body)).unwrap_err()
    };
    let steps = exhaust(Limits { steps: Some(1000), ..Limits::default() }, |_| {});
    assert_eq!(steps, Stop::Exhausted(Resource::Steps));
    let memory = exhaust(Limits { memory: Some(1000), ..Limits::default() }, |builder| {
        half_written(builder);
    });
    assert_eq!(memory, Stop::Exhausted(Resource::Memory));
    let output = exhaust(Limits { output: Some(1000), ..Limits::default() }, |builder| {
        let number = builder.number(7, LayoutId::number(whittle_base::NumberType::U128));
        let to_text = Operation::Runtime { name: "u128_to_str".into(), has_effect: false };
        let text = builder.emit(to_text, &[number], LayoutId::STR);
        builder.emit(Operation::Report(Report::Value), &[text], UNIT);
    });
    assert_eq!(output, Stop::Exhausted(Resource::Output));
}

#[test]
fn empty_lines_count_as_output() {
    let mut program = Program::default();
    let status = program.layouts.record(&[LayoutId::U8, LayoutId::STR]).unwrap();
    let limits = Limits { steps: Some(1_000_000), output: Some(1000), ..Limits::default() };
    let outcome = run_in(program, limits, |builder| {
        let (zero, ends_line) = (builder.word(0), builder.boolean(true));
        let empty = builder.emit(Operation::Record, &[zero; 3], LayoutId::STR);
        endless(builder, |builder| {
            let write = Operation::Runtime { name: "stdout_write".into(), has_effect: true };
            builder.emit(write, &[empty, ends_line], status);
        })
    });
    assert_eq!(outcome, Err(Stop::Exhausted(Resource::Output)));
}

#[test]
fn moving_a_large_value_counts_as_many_steps() {
    let mut program = Program::default();
    let large = program.layouts.record(&[WORD; 1000]).unwrap();
    let pair = program.layouts.record(&[large; 2]).unwrap();
    let limits = Limits { steps: Some(10_000), ..Limits::default() };
    let copy = |times| {
        run_in(program.clone(), limits, |builder| {
            let zero = builder.word(0);
            let value = builder.emit(Operation::Record, &[zero; 1000], large);
            for _ in 0..times {
                builder.emit(Operation::Record, &[value; 2], pair);
            }
            zero
        })
    };
    assert_eq!(copy(10), Ok(0));
    assert_eq!(copy(100), Err(Stop::Exhausted(Resource::Steps)));
}
