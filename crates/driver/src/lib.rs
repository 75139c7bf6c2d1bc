//! The Whittle compiler as a library: from source files to checked and running programs.
//!
//! A [`Compilation`] reads files from some [`Sources`], follows their imports and checks them. It
//! can then be inspected, dumped stage by stage, or compiled to a [`Program`] or to [`Tests`].
//! A [`Pipeline`] takes passes and IR of your own.
//!
//! ```
//! use whittle_driver::{CapturedHost, Compilation, Engine, Memory, Options};
//!
//! let sources = Memory::default()
//!     .with("Light.roc", "dim = |light| when light is\n    Glaring -> Bright\n    other -> other")
//!     .with("main.roc", "import Light\nmain = List.map([Glaring, Off], Light.dim)");
//! let compilation = Compilation::new(&sources, &["main.roc"], Options::default())?;
//! assert!(compilation.diagnostics().is_empty());
//! assert_eq!(compilation.types(), "main : List [Bright, Off]\n");
//!
//! let mut host = CapturedHost::default();
//! let exit_code = compilation.program()?.run(Engine::default(), &mut host)?;
//! assert_eq!((exit_code, host.output.as_slice()), (0, b"[Bright, Off]\n".as_slice()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each stage's crate is re-exported as a module, so this is the only dependency that you need.
//!
//! Without the default feature `native` the crate does not depend on Cranelift, and programs run on
//! the evaluator alone. Without the default feature `download` it has no `Downloader`, which is the
//! only one of its [`Sources`] that uses the network.

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub mod calls;
mod check;
mod compilation;
mod crashes;
mod cycles;
mod dump;
mod engine;
mod error;
mod expects;
mod fixes;
#[cfg(feature = "native")]
mod generate;
mod library;
#[cfg(feature = "native")]
mod link;
mod load;
mod lower;
mod module;
mod options;
mod packages;
mod pipeline;
mod program;
mod reuse;
mod session;
mod setup;
mod sources;
mod timings;
mod workers;

pub use compilation::Compilation;
pub use dump::{After, Dump, DumpOptions, Functions};
pub use engine::Engine;
pub use error::{Error, ReadError};
pub use expects::{TestReport, Tests};
#[cfg(feature = "native")]
pub use link::LinkError;
pub use module::CompiledModule;
pub use options::{Options, Stage};
pub use packages::{Caches, PackageUrl};
#[cfg(feature = "download")]
pub use packages::{Downloader, Progress};
pub use pipeline::Pipeline;
pub use program::Program;
pub use session::{Session, Typed};
pub use setup::Setup;
pub use sources::{Disk, Memory, Sources, read_source};
pub use timings::Timing;
pub use whittle_canonicalize::{ImportId, Module};
pub use whittle_eval::{Limits, Resource, Stop};
#[cfg(feature = "native")]
pub use whittle_gen::Error as GenerateError;
pub use whittle_mono::Description;
pub use whittle_passes::Pass;
pub use whittle_report::{Diagnostic, FetchProblem, Renderer, SourceFile, Style, UrlProblem};
pub use whittle_runtime::{
    CapturedHost, Failure, Fields, Host, Reply, Request, Stream, SystemHost,
};
pub use whittle_solve::{ModuleId, Solved};

// What those types lead to in turn is in the crates of the stages.
pub use {
    whittle_base as base, whittle_canonicalize as canonicalize, whittle_eval as eval,
    whittle_ir as ir, whittle_mono as mono, whittle_parse as parse, whittle_passes as passes,
    whittle_report as report, whittle_runtime as runtime, whittle_solve as solve,
};
