//! Works out, once and for all compilations, what the driver embeds.

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod outline;
mod overlay;
#[cfg(feature = "native")]
mod runtime;

fn main() {
    outline::write_all();
    #[cfg(feature = "native")]
    runtime::write_object();
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name} for build scripts"))
}
