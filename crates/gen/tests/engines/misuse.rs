//! A wrong call of the generator is an error.

use whittle_gen::{Code, Error, Generator, Image, Options, Purpose};
use whittle_ir::layout::LayoutId;
use whittle_ir::{BlockId, Builder, FunctionId, Program, Terminator};

use crate::{Bench, run};

fn compile(program: &Program, purpose: Purpose) -> (Generator<'_>, Vec<Code>) {
    let generator = Generator::new(program, Options::new(purpose)).unwrap();
    let code = (0..generator.unit_count()).map(|unit| generator.compile(unit).unwrap()).collect();
    (generator, code)
}

fn load(generator: &Generator<'_>, code: &[Code]) -> Result<Image, Error> {
    // SAFETY: no image is run.
    unsafe { generator.load_unchecked(code) }
}

fn is_invalid<T>(outcome: Result<T, Error>) -> bool {
    matches!(outcome, Err(Error::Invalid(_)))
}

#[test]
fn a_program_must_be_expanded() {
    assert!(is_invalid(Generator::new(&Program::default(), Options::default())));
}

#[test]
fn a_program_must_pass_the_verifier() {
    let mut bench = Bench::new();
    bench.root(|_, builder| _ = builder.call(FunctionId::new(7), &[], LayoutId::U32));
    let complaint = "malformed IR: line 1 of b0: a function does not exist, in function 0";
    let error = Generator::new(&bench.program, Options::default()).err();
    assert_eq!(error, Some(Error::Invalid(complaint.into())));
}

#[test]
fn blocks_may_come_in_any_order() {
    let mut bench = Bench::new();
    let root = bench.root(|bench, builder| {
        let [reads, defines] = [(); 2].map(|()| builder.block(&[]));
        builder.jump(defines, &[]);
        builder.enter(defines);
        let letter = builder.number(b'a'.into(), LayoutId::U8);
        builder.jump(reads, &[]);
        builder.enter(reads);
        bench.show(builder, letter);
    });
    assert_eq!(run(&mut bench.load(true), root), (Ok(0), b"a\n".to_vec()));
}

#[test]
#[expect(deprecated, reason = "it has to go on working")]
fn the_deprecated_way_to_load_gives_an_image_that_runs() {
    let mut bench = Bench::new();
    let root = bench.root(|_, _| {});
    let (generator, code) = compile(&bench.program, Purpose::Run);
    assert_eq!(run(&mut generator.load(&code).unwrap(), root), (Ok(0), Vec::new()));
}

#[test]
fn loading_takes_every_unit_in_order_and_for_running() {
    let mut bench = Bench::new();
    bench.root(|_, _| {});
    let (generator, mut code) = compile(&bench.program, Purpose::Run);
    assert!(load(&generator, &code).is_ok());
    assert!(is_invalid(generator.compile(code.len())));
    assert!(is_invalid(load(&generator, &code[..1])));
    assert!(is_invalid(load(&generator, &compile(&bench.program, Purpose::Object).1)));
    code.reverse();
    assert!(is_invalid(load(&generator, &code)));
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
