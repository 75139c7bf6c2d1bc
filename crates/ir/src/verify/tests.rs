use crate::layout::LayoutId;
use crate::{Binary, BlockId, Builder, Managed, Operation, Phase, Program, Terminator, Value};

/// What the verifier says of a function from a `Bool` and a `Str` to a `Str`.
fn complaint(phase: Phase, body: impl FnOnce(&mut Builder, Value, Value) -> Value) -> String {
    let mut builder = Builder::new("f", &[LayoutId::BOOL, LayoutId::STR], LayoutId::STR);
    let &[flag, text] = builder.parameters(BlockId::ENTRY) else { unreachable!() };
    let result = body(&mut builder, flag, text);
    builder.end(Terminator::Return(result));
    let mut program = Program { phase, functions: vec![builder.finish()], ..Program::default() };
    program.functions[0].sort_blocks();
    super::verify(&program).map_or_else(|fault| fault.complaint, |()| "nothing".into())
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
