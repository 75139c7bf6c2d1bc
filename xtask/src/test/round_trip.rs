//! Holds the IR's printer and its reader to each other.

use anyhow::{Context, Result, anyhow, ensure};
use whittle_driver::{Compilation, Error, ir};

use super::snapshot::diff;

/// The program that the text of `program` reads as, which must have the same text.
pub(super) fn read_back(program: &ir::Program) -> Result<ir::Program> {
    let text = program.to_string();
    let read: ir::Program = text.parse().map_err(|mistake: ir::ReadError| {
        let line = text.lines().nth(mistake.line - 1).unwrap_or_default();
        anyhow!("the IR does not read back: {mistake}\n{line}")
    })?;
    let again = read.to_string();
    ensure!(
        text == again,
        "the IR reads back otherwise:\n{}",
        diff(["printed", "read"], &text, &again)
    );
    Ok(read)
}

/// Reads a checked program back in each phase.
pub(super) fn check(compilation: &Compilation) -> Result<()> {
    let mut pipeline = match compilation.pipeline() {
        // The case's run or dump says whether that is right.
        Err(Error::Rejected(_)) => return Ok(()),
        outcome => outcome?,
    };
    read_back(pipeline.ir()).context("as built")?;
    pipeline.advance_to("expand")?;
    read_back(pipeline.ir()).context("once counted")?;
    pipeline.finish()?;
    read_back(pipeline.ir()).context("once expanded").map(drop)
}
