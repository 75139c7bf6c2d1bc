//! Compiles the runtime into one object file, which `whittle build` links into every executable.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::variable;

pub(crate) fn write_object() {
    // The runtime's own build script says where its source is, in a checkout or in a package.
    let source = PathBuf::from(variable("DEP_WHITTLE_RUNTIME_SOURCE"));
    println!("cargo::rerun-if-changed={}", source.display());
    let object = Path::new(&variable("OUT_DIR")).join("runtime.o");
    compile(&source.join("lib.rs"), &object);
    strip(&object);
}

/// Link-time optimisation leaves one object with only the parts of `std` that the runtime uses.
/// It runs only on the way to a library, which is thrown away.
fn compile(root: &Path, object: &Path) {
    let status = Command::new(variable("RUSTC"))
        .arg(root)
        .args(["--crate-name=runtime", "--crate-type=staticlib", "--emit=obj,link"])
        .args(["--edition=2024", "--cfg=whittle_executable", "--cap-lints=allow"])
        .args(["-Clto=fat", "-Ccodegen-units=1", "-Cpanic=abort", "-Cdebug-assertions=off"])
        .arg(format!("-Copt-level={}", variable("OPT_LEVEL")))
        .args(["--target", &variable("TARGET"), "--out-dir", &variable("OUT_DIR")])
        .status()
        .expect("rustc can be started");
    assert!(status.success(), "the runtime does not compile by itself");
    fs::remove_file(object.with_file_name("libruntime.a")).expect("rustc wrote the library");
}

/// Most of the object is the debug information of `std`, which a partial link drops. Where that
/// fails, as it does when cross-compiling, the object is only larger.
fn strip(object: &Path) {
    let stripped = object.with_extension("stripped.o");
    let mut linker = Command::new(env::var_os("RUSTC_LINKER").unwrap_or_else(|| "cc".into()));
    linker.args(["-r", "-nostdlib", "-Wl,-S", "-o"]).args([&stripped, object]);
    if linker.output().is_ok_and(|output| output.status.success()) {
        fs::rename(stripped, object).expect("the build folder can be written");
    }
}
