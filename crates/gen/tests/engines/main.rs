//! Runs hand-built IR as native code, and compares it with the evaluator or with known answers.

#![expect(unsafe_code, reason = "the tests load the code that they compile")]

mod aggregates;
mod control;
mod misuse;
mod numbers;

use whittle_eval::{Evaluator, Limits, Stop};
use whittle_gen::{Generator, Image, Options};
use whittle_ir::layout::LayoutId;
use whittle_ir::{
    Builder, Data, DataId, FunctionId, Operation, Phase, Program, Report, Symbol, Terminator, Value,
};
use whittle_runtime::{CapturedHost, Failure, Host, Stream};

/// What one run gives, and what it reports.
type Outcome = (Result<i32, Failure>, Vec<u8>);

/// A program under construction.
struct Bench {
    program: Program,
    /// Room for a number that is being reported.
    scratch: DataId,
}

impl Bench {
    fn new() -> Self {
        let mut bench = Self { program: Program::default(), scratch: DataId::new(0) };
        bench.program.phase = Phase::Expanded;
        bench.scratch = bench.data(vec![0; 16]);
        bench
    }

    fn data(&mut self, bytes: Vec<u8>) -> DataId {
        self.program.data.push(Data { bytes, addresses: Vec::new() });
        DataId::new(self.program.data.len() - 1)
    }

    fn define(&mut self, builder: Builder) -> FunctionId {
        let id = self.program.declare();
        self.program[id] = builder.finish();
        id
    }

    /// Adds a root that does what `body` builds, and then gives 0.
    fn root(&mut self, body: impl FnOnce(&mut Self, &mut Builder)) -> FunctionId {
        let mut builder = Builder::new("root", &[], LayoutId::U32);
        body(self, &mut builder);
        let zero = builder.number(0, LayoutId::U32);
        builder.end(Terminator::Return(zero));
        let id = self.define(builder);
        self.program.roots.push(id);
        id
    }

    /// Reports the bytes of a value that has no padding.
    fn show(&self, builder: &mut Builder, value: Value) {
        let start = address(builder, self.scratch);
        builder.emit(Operation::Store(0), &[start, value], LayoutId::UNIT);
        let size = builder.word(self.program.layouts[builder.layout(value)].size.into());
        let text = builder.emit(Operation::Record, &[start, size, start], LayoutId::STR);
        builder.emit(Operation::Report(Report::Value), &[text], LayoutId::UNIT);
    }

    /// Compiles the program with all the care there is, or else with the least.
    fn load(&self, optimise: bool) -> Image {
        let mut program = self.program.clone();
        program.functions.iter_mut().for_each(|function| function.set_outside_loops(!optimise));
        let mut options = Options::default();
        (options.optimise, options.verify) = (optimise, true);
        let generator = Generator::new(&program, options).unwrap();
        let code = (0..generator.unit_count()).map(|unit| generator.compile(unit).unwrap());
        // SAFETY: the tests build only programs that keep to the rules of the IR.
        unsafe { generator.load_unchecked(&code.collect::<Vec<_>>()) }.unwrap()
    }

    /// Makes these runs on both engines, which must agree.
    fn compare(&self, runs: &[FunctionId], about: &str) {
        let mut evaluator = Evaluator::new(&self.program, Limits::default());
        let mut images = [self.load(true), self.load(false)];
        for (position, &root) in runs.iter().enumerate() {
            let mut host = CapturedHost::default();
            let result = evaluator.run(root, &mut host, &mut print).map_err(|stop| match stop {
                Stop::Failure(failure) => failure,
                other => panic!("{about}: {other}"),
            });
            let expected = (result, host.output);
            for image in &mut images {
                assert_eq!(run(image, root), expected, "{about}, run {position}");
            }
        }
    }
}

fn run(image: &mut Image, root: FunctionId) -> Outcome {
    let mut host = CapturedHost::default();
    (image.run(root, &mut host, &mut print), host.output)
}

fn print(host: &mut dyn Host, _: whittle_runtime::Report, text: &[u8]) {
    host.write(Stream::Output, &[text, b"\n"].concat()).unwrap();
}

fn address(builder: &mut Builder, data: DataId) -> Value {
    builder.emit(Operation::Address(Symbol::Data(data)), &[], LayoutId::U64)
}
