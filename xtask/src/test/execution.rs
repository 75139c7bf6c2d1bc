//! Runs a case in every way that there is, and insists that all ways agree.

use std::io::{self, Seek, Write};
use std::process::Command;
use std::sync::{Mutex, PoisonError};
use std::{fmt, fs};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;
use whittle_driver::{CapturedHost, Compilation, Engine, Host, Program, Reply, Request, Stream};

use super::case::Case;
use super::snapshot::{diff, render};

/// The evaluator goes first: it traps where machine code would take the test runner down.
const ENGINES: [(Engine, &str); 2] = [(Engine::Eval, "eval"), (Engine::Native, "native")];

/// A case as it is compiled at one level of optimisation.
#[derive(Clone, Copy)]
pub(super) struct Level<'a> {
    pub(super) name: &'static str,
    pub(super) compilation: &'a Compilation,
}

/// What a run of `main` did.
#[derive(Debug)]
pub(super) struct Run {
    pub(super) output: String,
    pub(super) errors: String,
    pub(super) exit_code: i32,
}

/// What the expects did.
#[derive(Debug)]
pub(super) struct Tested {
    pub(super) passed: usize,
    pub(super) failed: usize,
    transcript: String,
}

/// Runs `main` at each level, on each engine, and as an executable if the case asks.
pub(super) fn run(case: &Case, levels: &[Level<'_>]) -> Result<Run> {
    let mut runs = Vec::new();
    for &Level { name: level, compilation } in levels {
        let (program, first) = (compilation.program().context(level)?, runs.len());
        for (engine, name) in ENGINES {
            let way = format!("{name}, {level}");
            let mut host = Sandbox::new(case)?;
            let exit_code = program.run(engine, &mut host).context(way.clone())?;
            runs.push((way, Run::new(&host.streams.output, &host.streams.errors, exit_code)));
        }
        if case.executable {
            runs.push((format!("executable, {level}"), run_executable(case, &program)?));
        }
        agree_on_traces(&runs[first..])?;
    }
    agreed(runs)
}

/// Runs the expects at each level, on each engine.
pub(super) fn test(case: &Case, levels: &[Level<'_>]) -> Result<Tested> {
    let mut results = Vec::new();
    for &Level { name: level, compilation } in levels {
        let (tests, first) = (compilation.tests().context(level)?, results.len());
        for (engine, name) in ENGINES {
            let way = format!("{name}, {level}");
            let mut host = Sandbox::new(case)?;
            let report = tests.run(engine, &mut host).context(way.clone())?;
            let printed = Run::new(&host.streams.output, &host.streams.errors, 0);
            let transcript =
                format!("{printed}{}{report}\n", render(compilation, &report.failures));
            let (passed, failed) = (report.passed, report.failures.len());
            results.push((way, Tested { passed, failed, transcript }));
        }
        agree_on_traces(&results[first..])?;
    }
    agreed(results)
}

fn run_executable(case: &Case, program: &Program) -> Result<Run> {
    // A process that starts while an executable is being written holds that file open for a moment,
    // during which it cannot be run. So only one thread at a time links and starts anything.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
    let sandbox = Sandbox::new(case)?;
    let executable = sandbox.folder.path().join("program");
    program.build(&executable)?;
    let mut input = tempfile::tempfile()?;
    input.write_all(case.input.as_bytes())?;
    input.rewind()?;
    let mut command = Command::new(executable);
    let ended = command.args(&case.arguments).current_dir(&sandbox.folder).stdin(input).output()?;
    let exit_code = ended.status.code().with_context(|| format!("executable: {}", ended.status))?;
    Ok(Run::new(&ended.stdout, &ended.stderr, exit_code))
}

/// The result that every way gave. The calls that led to a crash may differ, since one in tail
/// position is known only where it was inlined.
fn agreed<Outcome: fmt::Display>(results: Vec<(String, Outcome)>) -> Result<Outcome> {
    compare(&results, |text| {
        let is_trace = |line: &str| {
            let rest = line.strip_prefix("  ").map(str::trim_start);
            rest.is_some_and(|rest| ["│ ", "at ", "... "].iter().any(|it| rest.starts_with(it)))
        };
        text.split_inclusive('\n').filter(|line| !is_trace(line)).collect()
    })?;
    Ok(results.into_iter().next().context("nothing was run")?.1)
}

/// At one level those calls are the same too, unless the engines ran out of room at their own limits.
fn agree_on_traces(results: &[(String, impl fmt::Display)]) -> Result<()> {
    compare(results, |text| {
        let ran_out = text.contains("stack overflow") || text.contains("out of memory");
        if ran_out { String::new() } else { text }
    })
}

fn compare(results: &[(String, impl fmt::Display)], view: fn(String) -> String) -> Result<()> {
    let [(first_way, first), others @ ..] = results else { return Ok(()) };
    for (way, other) in others {
        let (expected, actual) = (view(first.to_string()), view(other.to_string()));
        if expected != actual {
            bail!("two runs disagree:\n{}", diff([first_way, way], &expected, &actual));
        }
    }
    Ok(())
}

impl Run {
    fn new(output: &[u8], errors: &[u8], exit_code: i32) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self { output: text(output), errors: text(errors), exit_code }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.output)?;
        if !self.errors.is_empty() {
            write!(formatter, "--- standard error\n{}", self.errors)?;
        }
        if self.exit_code != 0 {
            writeln!(formatter, "--- exit code {}", self.exit_code)?;
        }
        Ok(())
    }
}

impl fmt::Display for Tested {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.transcript)
    }
}

/// A host whose streams are captured, and whose working folder is a fresh one.
struct Sandbox {
    streams: CapturedHost,
    folder: TempDir,
}

impl Sandbox {
    fn new(case: &Case) -> Result<Self> {
        let mut streams = CapturedHost::default();
        streams.input = io::Cursor::new(case.input.clone().into_bytes());
        streams.arguments.push(case.path.clone().into());
        streams.arguments.extend(case.arguments.iter().map(Into::into));
        let folder = tempfile::tempdir()?;
        for name in &case.files {
            let copy = folder.path().join(name);
            copy.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::copy(case.path.with_file_name(name), copy)
                .with_context(|| format!("cannot copy `{name}`"))?;
        }
        Ok(Self { streams, folder })
    }
}

impl Host for Sandbox {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.streams.write(stream, bytes)
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        self.streams.read_line(line)
    }

    fn read_to_end(&mut self, rest: &mut Vec<u8>) -> io::Result<()> {
        self.streams.read_to_end(rest)
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        fs::read(self.folder.path().join(path))
    }

    fn write_file(&mut self, path: &str, contents: &[u8]) -> io::Result<()> {
        fs::write(self.folder.path().join(path), contents)
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        if request.name() != "Dir.list" {
            return Err(request.refusal());
        }
        let folder = String::from_utf8_lossy(request.arguments().bytes()?);
        let path = |entry: fs::DirEntry| format!("{folder}/{}", entry.file_name().display());
        fs::read_dir(self.folder.path().join(&*folder))?.map(|entry| entry.map(path)).collect()
    }

    fn arguments(&self) -> &[std::ffi::OsString] {
        self.streams.arguments()
    }
}
