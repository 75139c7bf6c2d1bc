//! `cargo xtask bench`: measures the release build beside OCaml, and prints the table that
//! `docs/performance.md` holds.
//!
//! Every figure but that of `call` is of a whole process. Whatever has a twin must give the same answer as its twin
//! before it is timed, and the commands that are compared take turns, so that a slow spell of the
//! machine falls on both.

mod call;
mod compiler;
mod editor;
mod measure;
mod refinement;
mod run_time;
mod table;
mod tools;
mod workload;

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use self::table::Row;
use self::tools::Tools;

/// Which rows to measure, and how carefully.
#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// Measure only the rows whose name holds one of these texts, such as `check` or `code/tree`
    filters: Vec<String>,
    /// How many times to run each command
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Measure this `whittle` binary, and do not make the release build
    #[arg(long, value_name = "PATH")]
    whittle: Option<PathBuf>,
    /// Only run this command once, and print its time and memory
    #[arg(last = true, hide = true)]
    observed: Vec<OsString>,
}

/// The tools, the choice of rows, and the count of those printed.
struct Bench<'a> {
    tools: Tools,
    filters: &'a [String],
    runs: usize,
    rows: usize,
}

/// Measures and prints the chosen rows. A missed target is shown, and is not a failure.
pub(crate) fn run(arguments: &Arguments) -> Result<bool> {
    if let [program, rest @ ..] = &*arguments.observed {
        return measure::observe(program, rest);
    }
    let (filters, runs) = (&arguments.filters, arguments.runs.into());
    let tools = Tools::prepare(arguments.whittle.as_deref())?;
    let mut bench = Bench { tools, filters, runs, rows: 0 };
    compiler::check(&mut bench)?;
    compiler::growth(&mut bench)?;
    compiler::cores(&mut bench)?;
    compiler::start_up(&mut bench)?;
    editor::edit(&mut bench)?;
    run_time::programs(&mut bench)?;
    refinement::conversions(&mut bench)?;
    call::from_rust(&mut bench)?;
    ensure!(bench.rows > 0, "no row was measured; `docs/performance.md` lists their names");
    Ok(true)
}

impl Bench<'_> {
    fn wants(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    fn print(&mut self, row: &Row) {
        if self.rows == 0 {
            println!("{}", table::HEADER);
        }
        self.rows += 1;
        println!("{row}");
    }
}
