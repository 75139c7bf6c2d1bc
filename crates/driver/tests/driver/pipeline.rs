//! Passes and IR of an embedder's own.

use whittle_driver::ir::{Phase, Program};
use whittle_driver::{CapturedHost, Error, Limits, Options, Pass, Pipeline};

use crate::compile;

const SOURCE: [(&str, &str); 1] =
    [("main.roc", "main = dbg(List.map([\"a\", \"b\"], |text| Str.concat(text, \"!\")))")];

#[test]
fn a_pass_runs_before_any_standard_one_and_the_rest_follow() {
    let compilation = compile(&SOURCE);
    for next in compilation.pipeline().unwrap().remaining() {
        let mut pipeline = compilation.pipeline().unwrap();
        pipeline.advance_to(next.name()).unwrap();
        assert_eq!(pipeline.remaining()[0].name(), next.name());
        let reread = |program: &mut Program| *program = program.to_string().parse().unwrap();
        pipeline.apply(&[Pass::new("reread", next.takes(), &reread)]).unwrap();
        let mut host = CapturedHost::default();
        assert_eq!(pipeline.evaluate(Limits::default(), &mut host).unwrap(), 0);
        assert_eq!(host.output, b"[\"a!\", \"b!\"]\n", "before {next:?}");
        assert!(host.errors.starts_with(b"[main.roc:1:"));
        assert!(pipeline.timings().iter().any(|timing| timing.name == "reread"));
    }
}

#[test]
fn what_a_pass_breaks_is_blamed_on_it_and_never_runs() {
    let compilation = compile(&SOURCE);
    let mut pipeline = compilation.pipeline().unwrap();
    let spoil = |program: &mut Program| _ = program.declare();
    let outcome = pipeline.apply(&[Pass::new("spoil", Phase::Built, &spoil)]);
    assert!(matches!(outcome, Err(Error::Malformed(fault)) if fault.pass() == Some("spoil")));
    for _ in 0..2 {
        let outcome = pipeline.evaluate(Limits::default(), &mut CapturedHost::default());
        assert!(matches!(outcome, Err(Error::Malformed(_))));
    }
    let outcome = Pipeline::new(pipeline.into_ir(), Options::default());
    assert!(matches!(outcome, Err(Error::Malformed(_))));
}

#[test]
#[expect(unsafe_code, reason = "machine code from IR of one's own is what is tested")]
fn ir_of_ones_own_runs_on_both_engines() {
    let text = "fn main() -> I32\n text: Str = \"hi\"\n report text\n code: I32 = 3\n return code";
    let mut pipeline = Pipeline::new(text.parse().unwrap(), Options::default()).unwrap();
    let mut host = CapturedHost::default();
    assert_eq!(pipeline.evaluate(Limits::default(), &mut host).unwrap(), 3);
    // SAFETY: the program touches no memory but its literal, and the evaluator has just checked it.
    assert_eq!(unsafe { pipeline.run_natively(&mut host) }.unwrap(), 3);
    assert_eq!(host.output, b"hi\nhi\n");
}
