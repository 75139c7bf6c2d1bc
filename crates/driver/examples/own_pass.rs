//! A pass of one's own, in the middle of Whittle's: it counts the calls of each of the user's
//! functions, by making each report its name as it starts.
//!
//! It runs before anything is inlined, and before references are counted, so it can make a string
//! with no thought for who frees it.

use std::collections::BTreeMap;
use std::error::Error;

use whittle_driver::ir::layout::LayoutId;
use whittle_driver::ir::{BlockId, Managed, Operation, Phase, Program, Report};
use whittle_driver::{CapturedHost, Compilation, Limits, Options, Pass};

const SOURCE: &str = "\
fibonacci : U64 -> U64
fibonacci = |n| if n < 2 then n else fibonacci(n - 1) + fibonacci(n - 2)

double : U64 -> U64
double = |n| 2 * n

main = double(fibonacci(10))
";

/// Starts each function that takes arguments with a report of its name.
fn trace(program: &mut Program) {
    for function in &mut program.functions {
        if function.is_library || function.parameters().is_empty() {
            continue;
        }
        let (name, origin) = (format!("enter {}", function.name), function.origin);
        let bytes = Managed::Bytes(name.as_bytes().into());
        let text = function.instruction(bytes, &[], LayoutId::STR, origin);
        let report = Operation::Report(Report::Value);
        let report = function.instruction(report, &[text.result], LayoutId::UNIT, origin);
        function[BlockId::ENTRY].instructions.splice(..0, [text, report]);
    }
}

fn profile() -> Result<String, Box<dyn Error>> {
    let compilation = Compilation::from_text("main.roc", SOURCE, Options::default());
    let mut pipeline = compilation.pipeline()?;
    pipeline.advance_to("inline")?;
    pipeline.apply(&[Pass::new("trace", Phase::Built, &trace)])?;

    let mut host = CapturedHost::default();
    pipeline.evaluate(Limits::default(), &mut host)?;

    let (mut calls, mut report) = (BTreeMap::<_, u32>::new(), String::new());
    for line in str::from_utf8(&host.output)?.lines() {
        match line.strip_prefix("enter ") {
            Some(name) => *calls.entry(name).or_default() += 1,
            None => report += &format!("the result is {line}\n"),
        }
    }
    report.extend(calls.iter().map(|(name, count)| format!("{count:>4} {name}\n")));
    Ok(report)
}

fn main() -> Result<(), Box<dyn Error>> {
    print!("{}", profile()?);
    Ok(())
}

#[test]
fn every_call_is_counted_although_some_are_inlined() {
    assert_eq!(profile().unwrap(), "the result is 110\n   1 double\n 177 fibonacci\n");
}
