//! Links a program's object file with the runtime, through the system's C compiler.
//!
//! Invariant: the output is replaced in one step by a finished executable, or not touched at all.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, error, fmt, fs, io};

use whittle_mono::ir::{Instruction, Operation, Program};
use whittle_runtime::Function;
use whittle_runtime::native::Executable;

/// The runtime, as the build script compiled it.
static RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// The libraries that the runtime needs, and what keeps an executable small.
const FLAGS: &[&str] = if cfg!(target_os = "macos") {
    &["-Wl,-dead_strip"]
} else {
    &["-Wl,--gc-sections,--as-needed,-z,noexecstack", "-pthread", "-lm", "-ldl"]
};

const WHAT_TO_INSTALL: &str = if cfg!(target_os = "macos") {
    "Install Apple's command line tools with `xcode-select --install`"
} else {
    "Install gcc or clang (`apt install build-essential`, `dnf install gcc`)"
};

/// Why an executable could not be made.
#[derive(Debug)]
#[non_exhaustive]
pub enum LinkError {
    /// The linker cannot be started.
    #[non_exhaustive]
    Missing {
        /// The command that was tried.
        linker: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The linker ran and failed.
    #[non_exhaustive]
    Failed {
        /// The command.
        linker: String,
        /// What it printed.
        output: String,
    },
    /// A file cannot be written.
    #[non_exhaustive]
    Io {
        /// The executable, or the folder for temporary files.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

/// The function of the runtime that is to be the C `main` of a program.
pub(crate) fn main_for(program: &Program) -> &'static str {
    let performs = |instruction: &Instruction| {
        matches!(&instruction.operation, Operation::Runtime { name, .. }
            if Function::named(name) == Some(Function::Perform))
    };
    let blocks = program.functions.iter().flat_map(|function| &function.blocks);
    Executable::main_symbol(blocks.flat_map(|block| &block.instructions).any(performs))
}

/// Writes an executable that runs the program in `object`. The linker is `$CC`, or else `cc`.
pub(crate) fn link(object: &[u8], main: &str, output: &Path) -> Result<(), LinkError> {
    let linker =
        env::var_os("CC").filter(|linker| !linker.as_encoded_bytes().trim_ascii().is_empty());
    link_with(&linker.unwrap_or_else(|| OsString::from("cc")), object, main, output)
}

fn link_with(linker: &OsStr, object: &[u8], main: &str, output: &Path) -> Result<(), LinkError> {
    let in_scratch = |cause| LinkError::Io { path: env::temp_dir(), cause };
    let scratch = tempfile::tempdir().map_err(in_scratch)?;
    let mut command = command(linker);
    for (name, bytes) in [("program.o", object), ("runtime.o", RUNTIME)] {
        let path = scratch.path().join(name);
        fs::write(&path, bytes).map_err(in_scratch)?;
        command.arg(path);
    }
    command.arg(match cfg!(target_os = "macos") {
        true => format!("-Wl,-alias,_{main},_main"),
        false => format!("-Wl,--defsym=main={main}"),
    });
    let executable = scratch.path().join("program");
    command.arg("-o").arg(&executable).args(FLAGS).stdin(Stdio::null());

    let linker = linker.to_string_lossy().into_owned();
    match command.output() {
        Err(cause) => Err(LinkError::Missing { linker, cause }),
        Ok(finished) if !finished.status.success() || !executable.exists() => {
            let printed = [finished.stdout, finished.stderr].concat();
            Err(LinkError::Failed {
                linker,
                output: String::from_utf8_lossy(&printed).into_owned(),
            })
        }
        Ok(_) => install(&executable, output)
            .map_err(|cause| LinkError::Io { path: output.to_owned(), cause }),
    }
}

/// `CC` is a path, or words such as `ccache gcc`.
fn command(linker: &OsStr) -> Command {
    let words = linker.to_str().filter(|_| !Path::new(linker).exists()).unwrap_or_default();
    let mut words = words.split_whitespace().map(OsStr::new);
    let mut command = Command::new(words.next().unwrap_or(linker));
    command.args(words);
    command
}

/// Copies the executable next to `output`, and renames it into place.
fn install(executable: &Path, output: &Path) -> io::Result<()> {
    if output.metadata().is_ok_and(|existing| !existing.is_file()) {
        // A device such as /dev/null is written to, not replaced, and a folder refuses.
        return fs::write(output, fs::read(executable)?);
    }
    let output = output.canonicalize().or_else(|_| std::path::absolute(output))?;
    let folder = output.parent().unwrap_or(&output);
    // The temporary file's name would only confuse whoever reads the error.
    let staged = tempfile::NamedTempFile::new_in(folder).map_err(|error| error.kind())?;
    fs::copy(executable, &staged)?;
    staged.into_temp_path().persist(&output).map_err(|refused| refused.error)
}

impl fmt::Display for LinkError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { linker, cause } => write!(
                formatter,
                "cannot start the linker `{linker}`: {cause}\n\
                 {WHAT_TO_INSTALL}, or set CC to a C compiler. `whittle run` needs no linker."
            ),
            Self::Failed { linker, output } => {
                write!(formatter, "the linker `{linker}` failed")?;
                output.lines().try_for_each(|line| write!(formatter, "\n  {line}"))
            }
            Self::Io { path, cause } if cause.kind() == io::ErrorKind::NotFound => {
                write!(formatter, "cannot write `{}`: there is no such folder", path.display())
            }
            Self::Io { path, cause } => {
                write!(formatter, "cannot write `{}`: {cause}", path.display())
            }
        }
    }
}

impl error::Error for LinkError {}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error from linking something that is no object file over an existing output.
    fn failure(linker: &str) -> LinkError {
        let folder = tempfile::tempdir().unwrap();
        let output = folder.path().join("program");
        fs::write(&output, "the last build").unwrap();
        let main = Executable::main_symbol(false);
        let error = link_with(linker.as_ref(), b"no object", main, &output).unwrap_err();
        assert_eq!(fs::read_to_string(&output).unwrap(), "the last build");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        error
    }

    #[test]
    fn a_missing_linker_is_named_with_what_to_install() {
        let message = failure("no-such-linker --flag").to_string();
        assert!(
            message.starts_with("cannot start the linker `no-such-linker --flag`"),
            "{message}"
        );
        assert!(message.contains(WHAT_TO_INSTALL), "{message}");
    }

    #[test]
    fn a_failed_link_keeps_the_old_output_and_shows_what_the_linker_said() {
        let LinkError::Failed { output, .. } = failure("cc") else { panic!("cc should start") };
        assert!(output.contains("program.o"), "{output}");
    }

    #[test]
    fn a_linker_that_writes_nothing_has_failed() {
        assert!(matches!(failure("true"), LinkError::Failed { .. }));
    }
}
