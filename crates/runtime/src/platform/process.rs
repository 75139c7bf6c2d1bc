//! Child processes.

use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, ExitStatus, Stdio};

use super::os_str;
use crate::{Fields, Reply};

/// Runs a child on this process's streams, and gives its ending.
pub(super) fn status(arguments: &mut Fields<'_>) -> io::Result<Reply> {
    command(arguments)?.status().map(ending)
}

/// Runs a child with no input, and gives its ending, its output and its errors.
pub(super) fn output(arguments: &mut Fields<'_>) -> io::Result<Reply> {
    let output = command(arguments)?.stdin(Stdio::null()).output()?;
    Ok(ending(output.status).bytes(output.stdout).bytes(output.stderr))
}

/// Reads the program, its arguments, its variables, and whether it inherits the others.
fn command(arguments: &mut Fields<'_>) -> io::Result<Command> {
    let mut command = Command::new(os_str(arguments)?);
    command.args(arguments.list()?.map(OsStr::from_bytes));
    let variables = arguments.list()?.pairs();
    if arguments.number()? == 0 {
        command.env_clear();
    }
    command
        .envs(variables.map(|(name, value)| (OsStr::from_bytes(name), OsStr::from_bytes(value))));
    Ok(command)
}

/// The exit code, or an empty field for a child that a signal killed.
fn ending(status: ExitStatus) -> Reply {
    status.code().map_or_else(|| Reply::default().bytes([]), |code| Reply::default().number(code))
}
