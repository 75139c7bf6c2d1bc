use crate::layout::LayoutId;
use crate::{
    Binary, BlockId, Builder, Callee, Data, DataId, Fault, FunctionId, Managed, Operation, Origin,
    Phase, Position, Program, Routine, Symbol, Terminator, Value, Values, verify,
};

/// What the verifier says of a function from a `Bool` and a `Str` to a `Str`.
fn complaint(phase: Phase, body: impl FnOnce(&mut Builder, Value, Value) -> Value) -> String {
    let mut builder = Builder::new("f", &[LayoutId::BOOL, LayoutId::STR], LayoutId::STR);
    let &[flag, text] = builder.parameters(BlockId::ENTRY) else { unreachable!() };
    let result = body(&mut builder, flag, text);
    builder.end(Terminator::Return(result));
    let mut program = Program { phase, functions: vec![builder.finish()], ..Program::default() };
    program.functions[0].sort_blocks();
    verify(&program).map_or_else(placed, |()| "nothing".into())
}

/// Runs some code only if a flag is set.
fn when<T>(builder: &mut Builder, flag: Value, body: impl FnOnce(&mut Builder) -> T) -> T {
    let [then, after] = [(); 2].map(|()| builder.block(&[]));
    builder.branch(flag, then, after);
    builder.enter(then);
    let outcome = body(builder);
    builder.jump(after, &[]);
    builder.enter(after);
    outcome
}

fn count(builder: &mut Builder, operation: Managed, value: Value) -> Value {
    builder.emit(operation, &[value], LayoutId::UNIT);
    value
}

#[test]
fn balanced_counts_pass() {
    let found = complaint(Phase::Counted, |builder, _, text| {
        count(builder, Managed::Retain, text);
        count(builder, Managed::Release, text)
    });
    assert_eq!(found, "nothing");
}

#[test]
fn a_definition_must_dominate_its_uses() {
    let found = complaint(Phase::Built, |builder, flag, _| when(builder, flag, |it| it.text("a")));
    assert_eq!(found, "line 1 of b2: a value is not defined on every path");
}

#[test]
fn layouts_must_fit() {
    let found = complaint(Phase::Built, |builder, _, text| builder.binary(Binary::Add, text, text));
    assert_eq!(found, "line 1 of b0: the layouts do not fit the operation");
    let found = complaint(Phase::Built, |_, flag, _| flag);
    assert_eq!(found, "line 1 of b0: the layouts do not fit the terminator");
}

#[test]
fn nothing_managed_survives_expansion() {
    let found = complaint(Phase::Expanded, |builder, _, _| builder.text("a"));
    assert_eq!(found, "line 1 of b0: the layouts do not fit the operation");
}

#[test]
fn a_leak_is_found() {
    let found = complaint(Phase::Counted, |builder, _, text| count(builder, Managed::Retain, text));
    assert_eq!(found, "line 2 of b0: a reference is leaked");
}

#[test]
fn a_part_dies_with_its_whole() {
    let found = complaint(Phase::Counted, |builder, _, text| {
        let part = builder.emit(Operation::Reinterpret, &[text], LayoutId::STR);
        count(builder, Managed::Release, text);
        count(builder, Managed::Retain, part)
    });
    assert_eq!(found, "line 3 of b0: a value is read after its last reference is gone");
}

#[test]
fn a_literal_must_be_retained_to_be_given_away() {
    let found = complaint(Phase::Counted, |builder, _, text| {
        count(builder, Managed::Release, text);
        builder.text("a")
    });
    assert_eq!(found, "line 3 of b0: a reference is given up twice");
}

#[test]
fn paths_must_agree() {
    let found = complaint(Phase::Counted, |builder, flag, text| {
        when(builder, flag, |builder| count(builder, Managed::Retain, text))
    });
    assert_eq!(found, "line 2 of b1: paths meet holding different references");
}

#[test]
fn only_what_is_there_is_opened_or_discarded() {
    let found =
        complaint(Phase::Counted, |builder, _, text| count(builder, Managed::Open(1), text));
    assert_eq!(found, "line 1 of b0: the layouts do not fit the operation");
    let found = complaint(Phase::Counted, |builder, _, text| {
        let word = builder.word(8);
        count(builder, Managed::Discard, word);
        text
    });
    assert_eq!(found, "line 2 of b0: a spare cell does not come from an open");
}

#[test]
fn counts_do_not_come_before_counting() {
    let found = complaint(Phase::Built, |builder, _, text| count(builder, Managed::Retain, text));
    assert_eq!(found, "line 1 of b0: the layouts do not fit the operation");
}

/// A sound program of one function from source, which takes a word and crashes by way of `b2` and
/// then `b1`.
fn crashing() -> Program {
    let mut program = Program::default();
    let routine = Routine { name: "f".into(), file: "f.x".into(), is_library: false };
    let routine = program.origins.routine(routine);
    let origin = program.origins.at(Position { routine, line: 1, column: 1 });
    let mut builder = Builder::new("f", &[LayoutId::U64], LayoutId::STR).defined_at(origin);
    let [last, middle] = [(); 2].map(|()| builder.block(&[]));
    builder.jump(middle, &[]);
    builder.enter(middle);
    let text = builder.text("no");
    builder.jump(last, &[]);
    builder.enter(last);
    builder.end(Terminator::Crash(text));
    program.functions.push(builder.finish());
    program
}

fn complaint_after(spoil: impl FnOnce(&mut Program)) -> String {
    let mut program = crashing();
    assert_eq!(verify(&program), Ok(()));
    spoil(&mut program);
    placed(verify(&program).unwrap_err())
}

#[test]
fn a_lost_origin_is_found_under_the_number_that_its_block_has() {
    let found =
        complaint_after(|it| it.functions[0].blocks[2].instructions[0].origin = Origin::NONE);
    assert_eq!(found, "line 1 of b2: the origin is lost");
    let found = complaint_after(|it| it.functions[0].blocks[1].terminator_origin = Origin::NONE);
    assert_eq!(found, "line 1 of b1: the origin is lost");
}

#[test]
fn what_is_named_must_exist() {
    let (function, data) = (FunctionId::new(9), DataId::new(9));
    for (terminator, what) in [
        (Terminator::Return(Value::new(9)), "a value"),
        (Terminator::Jump(BlockId::new(9), Values::new()), "a block"),
        (Terminator::TailCall(Callee::Function(function), Values::new()), "a function"),
    ] {
        let found = complaint_after(|it| it.functions[0].blocks[1].terminator = terminator);
        assert_eq!(found, format!("line 1 of b1: {what} does not exist"));
    }
    for (operation, what) in [
        (Managed::Global(function).into(), "a function"),
        (Operation::Address(Symbol::Data(data)), "some static data"),
    ] {
        let found =
            complaint_after(|it| it.functions[0].blocks[2].instructions[0].operation = operation);
        assert_eq!(found, format!("line 1 of b2: {what} does not exist"));
    }
    let foreign = Program::default().layouts.list(LayoutId::U64);
    let found = complaint_after(|it| it.functions[0].result = foreign);
    assert_eq!(found, "line 1 of b0: a layout does not exist");
    let found = complaint_after(|it| it.origins = Default::default());
    assert_eq!(found, "line 1 of b0: an origin does not exist");
    let found = complaint_after(|it| it.roots.push(function));
    assert_eq!(found, "a root or the cleanup does not exist");
}

#[test]
fn an_address_must_fit_in_its_data() {
    let found = complaint_after(|program| {
        let addresses = vec![(1, Symbol::Data(DataId::new(0)))];
        program.data.push(Data { bytes: vec![0; 8], addresses });
        program.phase = Phase::Expanded;
    });
    assert_eq!(found, "an address lies outside its static data, or is of nothing");
}

#[test]
fn nothing_jumps_to_the_entry() {
    let jump = Terminator::Jump(BlockId::ENTRY, Values::from_slice(&[Value::new(0)]));
    let found = complaint_after(|it| it.functions[0].blocks[1].terminator = jump);
    assert_eq!(found, "line 1 of b1: control goes back to the entry");
}

/// What a fault says, from its place to the end of its complaint.
fn placed(fault: Fault) -> String {
    let place =
        fault.place().map(|(_, block, step)| format!("line {} of b{}: ", step + 1, block.index()));
    place.unwrap_or_default() + fault.complaint()
}
