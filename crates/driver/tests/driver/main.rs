//! The driver, as an embedder uses it.

mod calls;
mod embedding;
mod explanations;
mod hand_built;
mod hosts;
mod in_place;
mod modules;
mod packages;
mod pipeline;
mod random_modules;
mod reuse;
mod saved_files;
mod slicing;

use whittle_driver::{CapturedHost, Compilation, Engine, Memory, Options};
use whittle_report::Style;

/// Files in memory, from their paths and texts.
fn sources(files: &[(&str, &str)]) -> Memory {
    files.iter().fold(Memory::default(), |memory, &(path, text)| memory.with(path, text))
}

/// Checks some files, of which the first is the root.
fn compile(files: &[(&str, &str)]) -> Compilation {
    Compilation::new(&sources(files), &[files[0].0], Options::default()).unwrap()
}

/// The diagnostics, as text.
fn messages(compilation: &Compilation) -> String {
    let diagnostics = compilation.diagnostics().iter();
    diagnostics.map(|diagnostic| compilation.renderer().text(diagnostic, Style::Plain)).collect()
}

/// The words of the diagnostics' codes.
fn codes(compilation: &Compilation) -> Vec<&'static str> {
    compilation.diagnostics().iter().map(|diagnostic| diagnostic.code.word()).collect()
}

/// What a program with no diagnostics prints.
fn output(compilation: &Compilation) -> String {
    assert_eq!(messages(compilation), "");
    let mut host = CapturedHost::default();
    let exit_code = compilation.program().unwrap().run(Engine::Native, &mut host).unwrap();
    assert_eq!((exit_code, String::from_utf8(host.errors).unwrap()), (0, String::new()));
    String::from_utf8(host.output).unwrap()
}
