//! The shape of the command line. The doc comments are the text of `--help`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use whittle_driver::{Engine, Options};

use crate::dump::DumpFlags;
use crate::ir::IrCommand;

/// The file that a command takes if it is given none.
const DEFAULT_FILE: &str = "main.roc";

/// A compiler for the Roc language, with union refinement.
#[derive(Debug, Parser)]
#[command(name = "whittle", version, after_help = "A FILE of `-` is standard input.")]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) settings: Settings,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Report the problems of some files and of what they import
    Check {
        /// The files to check, or folders of them
        #[arg(default_value = DEFAULT_FILE, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// How to print problems
        #[arg(long, value_name = "FORMAT", default_value = "text")]
        message_format: MessageFormat,
        /// Check again whenever a file that was read changes
        #[arg(long)]
        watch: bool,
    },
    /// Run `main!`, or print the value of `main`
    Run {
        /// The program
        #[arg(default_value = DEFAULT_FILE)]
        file: PathBuf,
        /// What runs the program
        #[arg(long, default_value = "native")]
        engine: EngineName,
        /// Start again whenever a file that was read changes
        #[arg(long)]
        watch: bool,
        /// The program's arguments
        #[arg(last = true, value_name = "ARG")]
        arguments: Vec<OsString>,
    },
    /// Run the top-level expects of some files and of the modules that they import
    Test {
        /// The files to test, or folders of them
        #[arg(default_value = DEFAULT_FILE, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// What runs the expects
        #[arg(long, default_value = "native")]
        engine: EngineName,
        /// Run only the expects whose place, source or comment above holds this text
        #[arg(long, value_name = "TEXT")]
        filter: Option<String>,
        /// Test again whenever a file that was read changes
        #[arg(long)]
        watch: bool,
    },
    /// Write an executable that does what `run` does
    Build {
        /// The program
        #[arg(default_value = DEFAULT_FILE)]
        file: PathBuf,
        /// Where to write the executable
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
    },
    /// Print the type of each definition, each refined name and each use of one
    Types {
        /// The file to list
        file: PathBuf,
    },
    /// Print what one stage of the compiler makes of a file
    Dump {
        #[command(flatten)]
        flags: DumpFlags,
        /// The file to dump
        file: PathBuf,
    },
    /// Lay out Roc files in the standard way
    Format(crate::format::Format),
    /// Evaluate definitions and expressions as they are entered
    Repl(crate::repl::Repl),
    /// Read and verify the text of the IR, apply passes to it, and print or run it
    Ir(IrCommand),
    /// Describe the code of a diagnostic, or list all codes
    Explain {
        /// A code, such as `non-exhaustive`
        code: Option<String>,
    },
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Likewise. The server ends when its input does, and so when that process does
        #[arg(long = "clientProcessId", hide = true, value_name = "PID")]
        client_process_id: Option<String>,
    },
    /// Serve a page to try the language in, on this machine only
    Playground {
        /// The port to listen on, or 0 for any that is free
        #[arg(long, default_value_t = 8642)]
        port: u16,
    },
}

/// What every command that compiles takes.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Compiler options")]
pub(crate) struct Settings {
    /// How many threads to compile with [default: one for each core]
    #[arg(short, long, global = true, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How much to optimise: 0 turns the optimiser off
    #[arg(long, global = true, value_name = "LEVEL", default_value_t = 1)]
    opt: u8,
    /// Check as Roc does, without narrowing the names that patterns bind
    #[arg(long, global = true)]
    no_refine: bool,
    /// Fail if there is any warning
    #[arg(long, global = true)]
    pub(crate) deny_warnings: bool,
    /// Where a lone module's packages are declared [default: the nearest main.roc]
    #[arg(long, global = true, value_name = "FILE")]
    pub(crate) main: Option<PathBuf>,
    /// Never download: a package must be on disk or in a cache
    #[arg(long, global = true)]
    pub(crate) offline: bool,
    /// Print the time of each stage and pass to standard error
    #[arg(long, global = true)]
    pub(crate) timings: bool,
}

impl Settings {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.jobs = self.jobs;
        options.optimise = self.opt > 0;
        options.refine = !self.no_refine;
        options
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum MessageFormat {
    /// With source lines, on standard error
    #[value(alias = "human")]
    Text,
    /// One object a line, on standard output
    Json,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum EngineName {
    /// Machine code from Cranelift
    Native,
    /// A slow evaluator that checks every use of memory
    Eval,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Self {
        match name {
            EngineName::Native => Self::Native,
            EngineName::Eval => Self::Eval,
        }
    }
}
