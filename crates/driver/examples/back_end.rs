//! What another back end would do: give the driver sources from memory, stop after any stage, and
//! walk what that stage has made.
//!
//! `cargo run --example back_end -- solve` stops after `parse`, `canonicalize`, `solve` or `mono`.

use std::error::Error;
use std::fmt::Write;

use whittle_driver::{Compilation, CompiledModule, Memory, Options, Stage};
use whittle_mono::ir::{Callee, Operation, Program, Terminator};
use whittle_solve::Type;

const MAIN: &str = "\
import Fare

main = Fare.price(Senior) + 1
";

const FARE: &str = "\
module [price]

price : [Adult, Child, Senior] -> U8
price = |rider| when rider is
    Adult -> 10
    reduced -> discounted(reduced)

discounted : [Child, Senior] -> U8
discounted = |rider| when rider is
    Child -> 3
    Senior -> 5
";

type Outcome<Output = ()> = Result<Output, Box<dyn Error>>;

/// Describes as much of a module as the stages so far have made.
fn walk_module(module: &CompiledModule, report: &mut String) -> Outcome {
    writeln!(report, "{}", module.source().name())?;
    let Some(canonical) = module.canonical() else { return Ok(()) };

    for &binder in &canonical.exposed_values {
        writeln!(report, "  exposes {}", canonical.binder_name(binder))?;
    }

    let Some(solved) = module.solved() else { return Ok(()) };
    for (binder, _) in canonical.body.binders.iter() {
        let Some(narrowing) = solved.narrowings.get(&binder) else { continue };
        let types = &solved.types;
        if let Type::Union { tags, .. } = types.get(types.real(narrowing.narrowed)) {
            let tags: Vec<_> =
                types.tags(tags).iter().map(|tag| types.names().text(tag.name)).collect();
            writeln!(report, "  {} is {}", canonical.binder_name(binder), tags.join(" or "))?;
        }
    }
    Ok(())
}

/// Describes each function of `Fare`: the sizes of its parameters, its switches and its calls.
fn walk_ir(program: &Program, report: &mut String) -> Outcome {
    for function in program.functions.iter().filter(|function| function.name.starts_with("Fare.")) {
        let size = |&parameter| program.layouts[function.layout(parameter)].size;
        let sizes: Vec<_> = function.parameters().iter().map(size).collect();
        writeln!(report, "fn {} takes bytes {sizes:?}", function.name)?;
        for block in &function.blocks {
            for instruction in &block.instructions {
                if let Operation::Call(Callee::Function(callee)) = instruction.operation {
                    writeln!(report, "  calls {}", program[callee].name)?;
                }
            }
            match block.terminator {
                Terminator::Switch { .. } => writeln!(report, "  switches")?,
                Terminator::TailCall(Callee::Function(callee), _) => {
                    writeln!(report, "  ends in {}", program[callee].name)?;
                }
                _ => {}
            }
        }
    }
    Ok(())
}

fn report(last_stage: &str) -> Outcome<String> {
    let mut options = Options::default();
    // The optimiser would leave nothing of so small a program but its answer.
    options.optimise = false;
    options.stop_after = match last_stage {
        "parse" => Stage::Parse,
        "canonicalize" => Stage::Canonicalize,
        "solve" | "mono" => Stage::Solve,
        _ => return Err("the stages are parse, canonicalize, solve and mono".into()),
    };
    let sources = Memory::default().with("main.roc", MAIN).with("Fare.roc", FARE);
    let compilation = Compilation::new(&sources, &["main.roc"], options)?;

    let mut report = String::new();
    for module in compilation.modules().iter().filter(|module| !module.is_library()) {
        walk_module(module, &mut report)?;
    }
    if last_stage == "mono" {
        walk_ir(&compilation.ir()?, &mut report)?;
    }
    Ok(report)
}

fn main() -> Outcome {
    print!("{}", report(std::env::args().nth(1).as_deref().unwrap_or("mono"))?);
    Ok(())
}

#[test]
fn each_stage_adds_to_the_last() {
    let mut expected = "main.roc\n".to_owned();
    for (stage, more) in [
        ("parse", ""),
        ("canonicalize", "  exposes main\nFare.roc\n  exposes price\n"),
        ("solve", "  reduced is Child or Senior\n"),
        (
            "mono",
            "fn Fare.price takes bytes [1]\n  switches\n  ends in Fare.discounted\n\
             fn Fare.discounted takes bytes [1]\n  switches\n",
        ),
    ] {
        expected += more;
        assert_eq!(report(stage).unwrap(), expected);
    }
}
