//! The programs that the benchmarks run, and the folder that they run in.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::measure::output;

pub(super) struct Tools {
    whittle: PathBuf,
    folder: TempDir,
    has_ocaml: bool,
}

impl Tools {
    /// Makes the release build, unless another is given, and looks for OCaml.
    pub(super) fn prepare(whittle: Option<&Path>) -> Result<Self> {
        let whittle = match whittle {
            Some(path) => path.canonicalize().with_context(|| format!("cannot find {path:?}"))?,
            None => release_build()?,
        };
        let has_ocaml = is_installed("ocamlopt");
        if !has_ocaml {
            eprintln!(
                "OCaml is not installed, so there are only Whittle's own figures. \
                 To compare, run `apt install ocaml-nox` or `brew install ocaml`."
            );
        }
        Ok(Self { whittle, folder: tempfile::tempdir()?, has_ocaml })
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(super) fn write(&self, name: &str, text: &str) -> Result<()> {
        fs::write(self.path(name), text).with_context(|| format!("cannot write {name}"))
    }

    pub(super) fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.folder);
        command
    }

    pub(super) fn whittle(&self, arguments: &[&str]) -> Command {
        self.command(&self.whittle, arguments)
    }

    /// One of OCaml's programs, if it is installed.
    pub(super) fn ocaml(&self, program: &str, arguments: &[&str]) -> Option<Command> {
        self.has_ocaml.then(|| self.command(program, arguments))
    }

    /// Writes `NAME.roc`, and builds it into an executable.
    pub(super) fn build(&self, name: &str, source: &str) -> Result<PathBuf> {
        let file = format!("{name}.roc");
        self.write(&file, source)?;
        output(&mut self.whittle(&["build", &file, "-o", name]))?;
        Ok(self.path(name))
    }

    /// Writes `NAME.ml` and, if OCaml is installed, builds it into an executable.
    pub(super) fn build_twin(&self, name: &str, source: &str) -> Result<Option<PathBuf>> {
        let (file, executable) = (format!("{name}.ml"), format!("{name}.twin"));
        self.write(&file, source)?;
        let compiler = self.ocaml("ocamlopt", &["-O3", &file, "-o", &executable]);
        compiler
            .map(|mut compiler| output(&mut compiler).map(|_| self.path(&executable)))
            .transpose()
    }
}

fn release_build() -> Result<PathBuf> {
    let built = crate::cargo()
        .args(["build", "--release", "--quiet"])
        .status()
        .context("cannot start cargo")?;
    ensure!(built.success(), "the release build failed");
    let this_program = env::current_exe()?;
    let target = this_program.ancestors().nth(2).context("xtask is not in a target folder")?;
    Ok(target.join("release/whittle"))
}

pub(super) fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok()
}
