//! `whittle format`: finds the files, and replaces or lists those that are not formatted.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use clap::Args;
use tempfile::NamedTempFile;
use whittle_driver::{Disk, Sources, read_source};
use whittle_parse::{Problem, decode};
use whittle_report::{Renderer, SourceFile, escaped, word_parse, word_read_error};

use crate::console::{Stop, print, print_error, style};
use crate::folders::files_below;

#[derive(Debug, Args)]
pub(crate) struct Format {
    /// Change nothing, and fail with a list of the files that would change
    #[arg(long)]
    check: bool,
    /// Read standard input; needs --check or --stdout
    #[arg(long, conflicts_with = "paths")]
    stdin: bool,
    /// Change nothing, and print the results
    #[arg(long)]
    stdout: bool,
    /// The files, and the folders to search for `.roc` files [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
}

/// What is formatted.
enum Input {
    Stdin,
    File(PathBuf),
}

impl Format {
    pub(crate) fn execute(self) -> Result<(), Stop> {
        let mut outcome = Ok(());
        for input in self.inputs()? {
            let name = input.name();
            let bytes = input.read().map_err(|cause| unreadable(&name, &cause))?;
            let text = formatted(&name, &bytes)?;
            match input {
                _ if self.stdout => print(&text)?,
                _ if text.as_bytes() == bytes => {}
                Input::File(path) if !self.check => replace(&path, &text)
                    .map_err(|cause| Stop::wrong_call(format!("cannot write `{name}`: {cause}")))?,
                Input::File(_) | Input::Stdin => {
                    print_error(&format!("{} is not formatted\n", escaped(&name)));
                    outcome = Err(Stop::Reported);
                }
            }
        }
        outcome
    }

    /// All that is to be formatted, so that a wrong path is found before any file changes.
    fn inputs(&self) -> Result<Vec<Input>, Stop> {
        let mut inputs = Vec::from_iter(self.stdin.then_some(Input::Stdin));
        if self.paths.is_empty() && !self.stdin && !self.stdout {
            inputs.extend(files_below(Path::new("."))?.into_iter().map(Input::File));
        }
        for path in &self.paths {
            match path.as_os_str() == "-" {
                true => inputs.push(Input::Stdin),
                false => inputs.extend(files_below(path)?.into_iter().map(Input::File)),
            }
        }
        if !self.check && !self.stdout && inputs.iter().any(|it| matches!(it, Input::Stdin)) {
            let message = "standard input cannot be rewritten; add `--stdout` or `--check`";
            return Err(Stop::wrong_call(message));
        }
        Ok(inputs)
    }
}

impl Input {
    fn name(&self) -> String {
        match self {
            Self::Stdin => "<stdin>".to_owned(),
            Self::File(path) => path.strip_prefix(".").unwrap_or(path).display().to_string(),
        }
    }

    fn read(&self) -> io::Result<Vec<u8>> {
        match self {
            Self::Stdin => read_source(io::stdin().lock()),
            Self::File(path) => Disk.read(path),
        }
    }
}

fn unreadable(name: &str, cause: &io::Error) -> Stop {
    Stop::wrong_call(format!("cannot read `{name}`: {}", word_read_error(cause)))
}

/// The formatted text of the file called `name`. Its mistakes, if it has any, are reported.
fn formatted(name: &str, bytes: &[u8]) -> Result<String, Stop> {
    let decoded = decode(bytes);
    let report = |problems: &[Problem]| {
        let files = [SourceFile::new(name, &*decoded.text)];
        let (renderer, style) = (Renderer::new(&files), style(&io::stderr()));
        problems.iter().for_each(|it| print_error(&renderer.text(&word_parse(it), style)));
        Stop::Reported
    };
    if let Some(problem) = &decoded.problem {
        return Err(report(std::slice::from_ref(problem)));
    }
    whittle_format::format(&decoded.text).map_err(|error| {
        if let whittle_format::Error::Syntax(problems) = &error {
            return report(problems);
        }
        Stop::Failed(format!("cannot format `{name}`: {error}"))
    })
}

/// Replaces the file that `path` leads to in one step, so that no reader or crash sees half of it.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    // Renaming needs only the folder's permission, and must not get round the file's.
    let old = OpenOptions::new().write(true).open(&target)?.metadata()?;
    let mut new = NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    new.write_all(text.as_bytes())?;
    // Only root may give a file away, so anyone else becomes its owner, as with an editor.
    let _ = fchown(&new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(&new, None, Some(old.gid())));
    new.as_file().set_permissions(old.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&target)?;
    Ok(())
}
