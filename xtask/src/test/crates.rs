//! Runs the unit tests, integration tests and doctests of every crate.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use anyhow::{Context, Result};

use super::Tally;

/// Runs `cargo test`, passes its output on, and adds up its results.
pub(super) fn test() -> Result<Tally> {
    let mut cargo = crate::cargo()
        .args(["test", "--workspace", "--no-fail-fast", "--quiet"])
        .stdout(Stdio::piped())
        .spawn()
        .context("cannot start cargo")?;
    let mut tally = Tally::default();
    for line in BufReader::new(cargo.stdout.take().context("no output from cargo")?).split(b'\n') {
        let line = String::from_utf8_lossy(&line?).into_owned();
        if line.starts_with("test result:") {
            tally.passed += count(&line, "passed");
            tally.failed += count(&line, "failed");
        }
        if !line.is_empty() {
            println!("{line}");
        }
    }
    // A crate that does not compile, or whose tests abort, prints no count.
    if !cargo.wait()?.success() {
        tally.failed = tally.failed.max(1);
    }
    Ok(tally)
}

/// The number before `word` in a line such as `test result: ok. 3 passed; 0 failed; ...`.
fn count(line: &str, word: &str) -> usize {
    let figure =
        line.split(';').find_map(|part| part.strip_suffix(word)?.split_whitespace().last());
    figure.and_then(|figure| figure.parse().ok()).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_come_from_the_summary_line() {
        let line = "test result: FAILED. 12 passed; 3 failed; 0 ignored; finished in 0.01s";
        assert_eq!((count(line, "passed"), count(line, "failed")), (12, 3));
    }
}
