//! The examples of `whittle explain` do what their text says.

use whittle_driver::{CapturedHost, Compilation, Engine, Error, Options};
use whittle_report::{Code, explain};

/// The codes that a program gets from checking, testing and, if it is to be run, compiling.
fn codes_of(example: &str, is_run: bool) -> Vec<Code> {
    let bytes = example.split(r"\xE9").map(str::as_bytes).collect::<Vec<_>>().join(&0xE9);
    let compilation = Compilation::from_text("main.roc", bytes, Options::default());
    let mut diagnostics = compilation.diagnostics().to_vec();
    if let Ok(tests) = compilation.tests() {
        diagnostics.extend(tests.run(Engine::Eval, &mut CapturedHost::default()).unwrap().failures);
    }
    if is_run && let Err(Error::Rejected(more)) = compilation.program() {
        diagnostics.extend(more);
    }
    diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

#[test]
fn the_first_example_has_the_problem_and_the_last_has_none() {
    for &code in Code::ALL {
        let text = explain(code);
        let blocks = text.split("```roc\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let [wrong, .., right] = blocks.collect::<Vec<_>>()[..] else {
            panic!("`{code}` needs two examples");
        };
        let is_run = right.contains("main");
        assert_eq!(codes_of(wrong, is_run), [code], "{wrong}");
        assert_eq!(codes_of(right, is_run), [], "{right}");
    }
}
