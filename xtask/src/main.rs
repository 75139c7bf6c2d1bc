//! Development tasks, run as `cargo xtask TASK`.

mod bench;
mod fuzz;
mod test;
mod watch;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;

/// The tasks compile in this process, so they get the allocator that the `whittle` binary has.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Debug, Parser)]
#[command(name = "cargo xtask", about = "Whittle's development tasks")]
enum Task {
    /// Run the crates' tests, then the test suite
    Test(test::Arguments),
    /// Check the compiler on generated programs
    Fuzz(fuzz::Arguments),
    /// Measure the release build beside OCaml
    Bench(bench::Arguments),
}

fn main() -> anyhow::Result<ExitCode> {
    let succeeded = match Task::parse() {
        Task::Test(arguments) => test::run(&arguments)?,
        Task::Fuzz(arguments) => fuzz::run(&arguments)?,
        Task::Bench(arguments) => bench::run(&arguments)?,
    };
    Ok(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The Cargo that started this program, to be run in the workspace.
fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(workspace());
    command
}
