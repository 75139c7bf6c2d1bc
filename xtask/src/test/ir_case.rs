//! A case in the IR's own text: it runs some passes, and snapshots what they leave.
//!
//! ```text
//! #@ passes simplify       the passes to run
//! #@ exit 42               what the program gives, before them and after
//! fn main() -> I32
//!     ...
//! ```

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use whittle_driver::{CapturedHost, Limits, Options, Pass, Pipeline, ir};

use super::case::first_word;
use super::round_trip::read_back;
use super::snapshot;

/// What the comments of a `.wir` file say.
#[derive(Default)]
struct Claims {
    passes: Vec<Pass<'static>>,
    prints: String,
    exit_code: i32,
    /// The mistake that reading must find, as `LINE:COLUMN: message`.
    error: Option<String>,
}

impl Claims {
    fn parse(text: &str) -> Result<Self> {
        let mut claims = Self::default();
        for line in text.lines().filter(|line| line.starts_with("#:") || line.starts_with("#@")) {
            match (&line[..2], first_word(line[2..].trim_start())) {
                ("#@", ("passes", names)) => {
                    for name in names.split_whitespace() {
                        let pass = Pass::named(name);
                        claims.passes.push(pass.with_context(|| format!("no pass is `{name}`"))?);
                    }
                }
                ("#@", ("exit", code)) => claims.exit_code = code.parse()?,
                ("#:", ("prints", line)) => claims.prints.extend([line, "\n"]),
                ("#:", ("error", mistake)) => claims.error = Some(mistake.to_owned()),
                _ => bail!("a case in the IR cannot say `{line}`"),
            }
        }
        Ok(claims)
    }

    /// Runs a program without the optimiser, so that only the case's own passes have changed it.
    fn check_run(&self, program: &ir::Program) -> Result<()> {
        let mut host = CapturedHost::default();
        let exit_code = pipeline(program)?.evaluate(Limits::default(), &mut host)?;
        let (output, errors) = (String::from_utf8(host.output)?, String::from_utf8(host.errors)?);
        ensure!(exit_code == self.exit_code, "the exit code is {exit_code}\n{errors}");
        ensure!(output == self.prints, "it prints:\n{output}");
        Ok(())
    }
}

/// The file that holds what the passes of a case leave, unless it is a case of an error.
pub(super) fn snapshot_path(case: &Path) -> Option<PathBuf> {
    let text = std::fs::read_to_string(case).unwrap_or_default();
    let is_error = Claims::parse(&text).is_ok_and(|claims| claims.error.is_some());
    (!is_error).then(|| case.with_extension("ir.snap"))
}

/// Holds the case in a `.wir` file to all that it says.
pub(super) fn check(case: &Path, bless: bool) -> Result<()> {
    let text = std::fs::read_to_string(case)?;
    let claims = Claims::parse(&text)?;
    let program = match (text.parse::<ir::Program>(), &claims.error) {
        (Ok(program), None) => program,
        (Err(found), Some(stated)) if found.to_string() == *stated => return Ok(()),
        (Err(found), _) => bail!("{found}"),
        (Ok(_), Some(_)) => bail!("it reads without an error"),
    };
    claims.check_run(&program).context("before the passes")?;
    let mut pipeline = pipeline(&program)?;
    pipeline.apply(&claims.passes)?;
    claims.check_run(&read_back(pipeline.ir())?).context("after the passes")?;
    let snapshot = snapshot_path(case).context("the case has changed")?;
    snapshot::compare(&snapshot, &pipeline.ir().to_string(), bless)
}

fn pipeline(program: &ir::Program) -> Result<Pipeline<'static>> {
    let mut options = Options::default();
    options.optimise = false;
    options.verify = true;
    options.jobs = Some(NonZeroUsize::MIN);
    Ok(Pipeline::new(program.clone(), options)?)
}
