//! Tells the build scripts of dependent packages where this crate's source is, so that the driver
//! can compile it for stand-alone executables wherever Cargo has put it.

fn main() {
    let root = std::env::var("CARGO_MANIFEST_DIR").expect("Cargo names the package's folder");
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(whittle_executable)");
    println!("cargo::metadata=source={root}/src");
}
