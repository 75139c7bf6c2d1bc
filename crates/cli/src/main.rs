//! The `whittle` command.

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod arguments;
mod checked;
mod commands;
mod console;
mod dump;
mod folders;
mod format;
mod ir;
mod progress;
mod repl;
mod timings;
mod watch;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    match commands::execute(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(stop) => stop.announce(),
    }
}
