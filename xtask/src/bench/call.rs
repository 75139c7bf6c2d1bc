//! The cost of a call from Rust into compiled code.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::Bench;
use super::table::{Row, Target, Unit};

/// Measures the row `call`, by way of the driver's own benchmark.
pub(super) fn from_rust(bench: &mut Bench<'_>) -> Result<()> {
    if !bench.wants("call") {
        return Ok(());
    }
    let output = Command::new(env!("CARGO"))
        .args(["bench", "--quiet", "--package", "whittle-driver", "--bench", "call"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "the driver's benchmark `call` has failed");
    let text = String::from_utf8(output.stdout)?;
    let (compiled, pointer) = text.trim().split_once(' ').context("it gives two times")?;
    bench.print(&Row {
        name: "call".to_owned(),
        measured: Unit::Seconds.of(compiled.parse()?, "two integers from Rust"),
        baseline: Some(Unit::Seconds.of(pointer.parse()?, "a Rust function pointer")),
        target: Target::Below(20.0),
    });
    Ok(())
}
