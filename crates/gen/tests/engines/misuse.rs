//! A wrong call of the generator is an error.

use whittle_gen::{Code, Error, Generator, Options, Purpose};
use whittle_ir::layout::LayoutId;
use whittle_ir::{BlockId, Builder, FunctionId, Program, Terminator};

use crate::Bench;

fn compile(program: &Program, purpose: Purpose) -> (Generator<'_>, Vec<Code>) {
    let generator = Generator::new(program, Options::new(purpose)).unwrap();
    let code = (0..generator.unit_count()).map(|unit| generator.compile(unit).unwrap()).collect();
    (generator, code)
}

fn is_invalid<T>(outcome: Result<T, Error>) -> bool {
    matches!(outcome, Err(Error::Invalid(_)))
}

#[test]
fn a_program_must_be_expanded() {
    assert!(is_invalid(Generator::new(&Program::default(), Options::default())));
}

#[test]
fn loading_takes_every_unit_in_order_and_for_running() {
    let mut bench = Bench::new();
    bench.root(|_, _| {});
    let (generator, mut code) = compile(&bench.program, Purpose::Run);
    assert!(generator.load(&code).is_ok());
    assert!(is_invalid(generator.compile(code.len())));
    assert!(is_invalid(generator.load(&code[..1])));
    assert!(is_invalid(generator.load(&compile(&bench.program, Purpose::Object).1)));
    code.reverse();
    assert!(is_invalid(generator.load(&code)));
}

#[test]
fn an_object_file_starts_at_a_root() {
    let mut bench = Bench::new();
    let root = bench.root(|_, _| {});
    let (generator, code) = compile(&bench.program, Purpose::Object);
    assert!(generator.object(&code, root, &|_| String::new()).is_ok());
    assert!(is_invalid(generator.object(&code, FunctionId::new(1), &|_| String::new())));
}

#[test]
fn an_object_file_has_no_arguments_to_give_its_root() {
    let mut bench = Bench::new();
    let mut builder = Builder::new("identity", &[LayoutId::U32], LayoutId::U32);
    builder.end(Terminator::Return(builder.parameters(BlockId::ENTRY)[0]));
    let root = bench.define(builder);
    bench.program.roots.push(root);
    let (generator, code) = compile(&bench.program, Purpose::Object);
    assert!(is_invalid(generator.object(&code, root, &|_| String::new())));
}
