//! `whittle ir`: reads the IR's text, applies passes, and prints or runs the result.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use whittle_driver::{Error, Limits, Options, Pass, Pipeline, SystemHost, ir};
use whittle_report::{escaped, word_read_error};

use crate::console::{Stop, print, print_error};
use crate::timings::print_timings;

#[derive(Clone, Debug, Args)]
pub(crate) struct IrCommand {
    /// The IR's text, as `dump --stage mono --whole` prints it
    file: PathBuf,
    /// The passes to apply, in this order
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = pass_parser())]
    passes: Vec<Pass<'static>>,
    /// Then finish the program and run it on the evaluator, instead of printing it
    #[arg(long)]
    run: bool,
    /// The program's arguments
    #[arg(last = true, value_name = "ARG", requires = "run")]
    arguments: Vec<OsString>,
}

impl IrCommand {
    pub(crate) fn execute(&self, mut options: Options, shows_timings: bool) -> Result<(), Stop> {
        options.verify = true;
        let mut pipeline = Pipeline::new(self.read()?, options).map_err(failure)?;
        let outcome = self.apply(&mut pipeline);
        if shows_timings {
            print_timings(&pipeline.timings());
        }
        outcome
    }

    fn read(&self) -> Result<ir::Program, Stop> {
        let (name, bytes) = match self.file.to_str() {
            Some("-") => ("<stdin>".into(), whittle_driver::read_source(io::stdin().lock())),
            _ => {
                let file = std::fs::File::open(&self.file);
                (self.file.to_string_lossy(), file.and_then(whittle_driver::read_source))
            }
        };
        let bytes = bytes.map_err(|cause| {
            Stop::wrong_call(format!("cannot read `{name}`: {}", word_read_error(&cause)))
        })?;
        let text = String::from_utf8(bytes).map_err(|cause| {
            let valid = &cause.as_bytes()[..cause.utf8_error().valid_up_to()];
            let line = valid.split(|&byte| byte == b'\n').count();
            Stop::Failed(format!("{name}:{line}: this line is not UTF-8"))
        })?;
        text.parse().map_err(|mistake| Stop::Failed(format!("{name}:{mistake}")))
    }

    fn apply(&self, pipeline: &mut Pipeline<'_>) -> Result<(), Stop> {
        pipeline.apply(&self.passes).map_err(failure)?;
        if !self.run {
            return print(&pipeline.ir().to_string());
        }
        let name = self.file.clone().into();
        let mut host = SystemHost::new(std::iter::once(name).chain(self.arguments.clone()));
        let exit_code = pipeline.evaluate(Limits::default(), &mut host).map_err(failure)?;
        match exit_code {
            0 => Ok(()),
            code => Err(Stop::Exited(code as u8)),
        }
    }
}

/// What is wrong here is the text's fault, or a pass's, so it is not called a bug in the compiler.
fn failure(error: Error) -> Stop {
    let text = if let Error::Trap(trap) = &error { trap.to_string() } else { error.to_string() };
    let lines: String = text.lines().map(|line| format!("{}\n", escaped(line))).collect();
    print_error(&format!("error: {lines}"));
    Stop::Reported
}

fn pass_parser() -> impl TypedValueParser<Value = Pass<'static>> {
    PossibleValuesParser::new(Pass::all().map(|pass| pass.name()))
        .try_map(|name| Pass::named(&name).ok_or("no such pass"))
}
