//! Development tasks, run as `cargo xtask TASK`.

mod bench;
mod fuzz;
mod test;

use std::process::ExitCode;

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
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Bench(arguments) => bench::run(&arguments)?,
    };
    Ok(if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
