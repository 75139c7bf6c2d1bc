//! Released: whatever another build of Whittle accepts, this one accepts.
//!
//! The other build is a process, and so is asked only about what this one refuses. If it refuses
//! too, the part with *its* first error is cut out, so what is left tends to what it accepts.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;
use walkdir::WalkDir;
use whittle_driver::{Compilation, Disk, Options};
use whittle_report::Style;

use super::compiler::{ROUNDS_OF_CUTS, Settings, cut_at};
use super::harness::Harness;
use super::shrink::{Shrink, edits};
use super::syntax::Program;
use super::{Check, Fault, Verdict, any_program};

#[derive(Clone, Debug)]
pub(super) struct Case {
    program: Program,
    refine: bool,
}

impl Check for Case {
    const NAME: &str = "released";
    const LEAST_ACCEPTED: u64 = 25;

    fn generate(random: &mut Rng) -> Self {
        Self { program: any_program(random), refine: random.u8(..16) > 0 }
    }

    fn source(&self) -> String {
        self.program.to_string()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let other = harness.other_build.expect("this check is run only with another build");
        let settings = Settings { refine: self.refine, optimise: false };
        let (mut program, mut verdict) = (self.program.clone(), Verdict::Accepted);
        for _ in 0..=ROUNDS_OF_CUTS {
            let checked = harness.check(program.to_string(), settings);
            let Some(error) = checked.errors().next() else { return Ok(verdict) };
            let ask = || first_error(other, &checked.source, self.refine);
            match harness.watch.task(format!("asking the other build\n{}", checked.source), ask) {
                Ok(Some(offset)) => cut_at(&mut program, offset),
                Ok(None) => return Err(checked.unwanted("only in this build", error)),
                Err(failure) => {
                    return Err(checked.fault("the other build fails", failure.to_string()));
                }
            }
            verdict = Verdict::Mended;
        }
        Ok(Verdict::Refused)
    }
}

/// Runs `whittle check` on a file, which is `-` for `input`.
fn check_with(whittle: &Path, file: &Path, input: &str, refine: bool) -> Result<Output> {
    let mut command = Command::new(whittle);
    command.args(["check", "--jobs=1", "--message-format=json"]).arg(file);
    command.args((!refine).then_some("--no-refine"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child =
        command.spawn().with_context(|| format!("cannot start {}", whittle.display()))?;
    child.stdin.take().context("no way to write")?.write_all(input.as_bytes())?;
    let output = child.wait_with_output()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | 1)), "{}\n{errors}", output.status);
    Ok(output)
}

/// The offset of the first line of `source` in which a build finds an error, if it finds any.
fn first_error(whittle: &Path, source: &str, refine: bool) -> Result<Option<usize>> {
    let output = check_with(whittle, Path::new("-"), source, refine)?;
    if output.status.success() {
        return Ok(None);
    }
    let diagnostics = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let errors = diagnostics.flatten().filter(|it| it["severity"] == "error");
    let line = errors.filter_map(|it| it["labels"][0]["line"].as_u64()).min();
    let before = line.context("it refuses the program, and gives no error")? as usize - 1;
    Ok(Some(source.split_inclusive('\n').take(before).map(str::len).sum()))
}

/// Compares the builds on each file of the suite, and says whether this one loses none.
pub(super) fn compare_on_suite(other: &Path) -> Result<bool> {
    let (mut count, mut lost) = (0, 0);
    let mut options = Options::default();
    options.jobs = Some(NonZeroUsize::MIN);
    for entry in WalkDir::new(crate::workspace().join("test-suite")).sort_by_file_name() {
        let path = entry?.into_path();
        if !path.extension().is_some_and(|extension| extension == "roc" || extension == "let") {
            continue;
        }
        count += 1;
        let compilation = Compilation::new(&Disk, &[&path], options)?;
        if let Some(error) = compilation.diagnostics().iter().find(|it| it.is_error())
            && check_with(other, &path, "", true)?.status.success()
        {
            lost += 1;
            println!("FAILED {}: only this build refuses {}", Case::NAME, path.display());
            println!("{}", compilation.renderer().text(error, Style::Plain));
        }
    }
    println!("{}: {count} files of the suite, {lost} with faults", Case::NAME);
    Ok(lost == 0)
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| vec![&mut it.program])
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;
    use crate::fuzz::syntax::Expr;
    use crate::watch::Watch;

    #[test]
    fn a_refusal_is_a_fault_unless_the_other_build_refuses_too() {
        let folder = tempfile::tempdir().unwrap();
        let judge = |name: &str, ending: &str| {
            let build = folder.path().join(name);
            std::fs::write(&build, format!("#!/bin/sh\ncat >/dev/null\n{ending}\n")).unwrap();
            std::fs::set_permissions(&build, PermissionsExt::from_mode(0o755)).unwrap();
            let program = Program { probes: vec![Expr::name("absent")], ..Program::default() };
            let watch = &Watch::default();
            let harness = &mut Harness { watch, batch: None, other_build: Some(&build) };
            Case { program, refine: true }.judge(harness).map_err(|fault| fault.kind)
        };
        let refusal = r#"echo '{"severity":"error","labels":[{"line":1}]}'; exit 1"#;
        assert_eq!(judge("refuses", refusal), Ok(Verdict::Mended));
        assert_eq!(judge("accepts", "exit 0").unwrap_err(), "`unknown-name` only in this build");
        assert_eq!(judge("mute", "exit 1").unwrap_err(), "the other build fails");
    }
}
